"""Finds which rows form one radio, one device and one group of simultaneous transmission.

A batch may have millions of rows, so all of this works on arrays of integers. A *code* is a number
that stands for a text, with -1 for none. Two codes become one as `first * width + second`, where
the width exceeds every second code.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Codes, Indices, Mask, Values
from ..base.errors import BadValueError

# Each is a message and its remedy.
NAME_FAULTS = (
    ("{} is the name of two transmitters", "give each transmitter its own name"),
    ("{} names a radio and a transmitter outside it", "rename one, or give it that radio"),
    ("{} has another radio at another position", "give it one radio"),
)
_REPEATED_NAME, _NAME_OF_A_RADIO, _TWO_RADIOS = range(len(NAME_FAULTS))
_NO_FAULT = -1
_MAX_CODES_PER_ROW = 8  # with sparser codes, a table that has a place for each would be too large


class Membership(NamedTuple):
    """Which rows transmit simultaneously.

    An *entry* is one row in one group. A *slot* is one radio in one group: its entries are the
    modes of that radio, of which only one transmits at a time.
    """

    rows: Indices  # by entry
    slots: Indices  # by entry
    groups: Indices  # by slot
    size: int  # how many groups

    @classmethod
    def of(cls, groups: Sequence[Sequence[Sequence[int]]]) -> "Membership":
        """Build it from groups, each a list of radios, each a list of rows."""
        entry_rows: list[int] = []
        entry_slots: list[int] = []
        slot_groups: list[int] = []
        for group_number, radios in enumerate(groups):
            for radio_rows in radios:
                slot = len(slot_groups)
                slot_groups.append(group_number)
                entry_rows.extend(radio_rows)
                entry_slots.extend([slot] * len(radio_rows))
        return cls(
            rows=np.array(entry_rows, np.intp),
            slots=np.array(entry_slots, np.intp),
            groups=np.array(slot_groups, np.intp),
            size=len(groups),
        )

    def repeated(self, groups: Indices) -> tuple[Indices, "Membership"]:
        """Copy the listed groups, any of them many times, giving each copied entry a new row.

        Return the original entry of each new one, and the copies. The entries must be in the order
        of their groups.
        """
        old_entries, entry_copies = _find_all(self.groups[self.slots], groups)
        old_slots, slot_copies = _find_all(self.groups, groups)
        # All slots of one copy are renumbered by the same shift as its first slot.
        first_slots = np.searchsorted(slot_copies, np.arange(len(groups)))
        shift_by_copy = first_slots - old_slots[first_slots]
        copies = Membership(
            rows=np.arange(len(old_entries)),
            slots=self.slots[old_entries] + shift_by_copy[entry_copies],
            groups=slot_copies,
            size=len(groups),
        )
        return old_entries, copies

    def by_group(self, function: np.ufunc, by_row: Values, start: Values) -> Values:
        """Reduce the values of each group's rows with a function such as `np.maximum`."""
        result = np.full(self.size, start)
        function.at(result, self.groups[self.slots], by_row[self.rows])
        return result


def _find_all(sorted_codes: Indices, wanted: Indices) -> tuple[Indices, Indices]:
    """Find every occurrence of each wanted code.

    Return two arrays by occurrence: its position in `sorted_codes`, and its position in `wanted`.
    """
    starts = np.searchsorted(sorted_codes, wanted)
    counts = np.searchsorted(sorted_codes, wanted, "right") - starts
    wanted_positions = np.repeat(np.arange(len(wanted)), counts)
    starts_in_result = np.cumsum(counts) - counts
    positions = np.arange(len(wanted_positions)) + (starts - starts_in_result)[wanted_positions]
    return positions, wanted_positions


class RowIndex(NamedTuple):
    """The device, radio and transmitter of each row, and what is wrong with its name."""

    devices: Indices  # numbered from 0, as they first appear
    slots: Indices  # likewise, one for each radio of each device
    name_faults: Codes  # a position in NAME_FAULTS, or -1
    is_ambiguous: Mask  # a name made from labels that needs its row's number
    transmitters: Indices  # the first row of its transmitter, which may be at several positions

    @property
    def members(self) -> Membership:
        """The groups in which all radios of each device transmit simultaneously."""
        device_by_slot = np.empty(self.slots.max() + 1, np.intp)
        device_by_slot[self.slots] = self.devices
        rows = np.arange(len(self.slots))
        return Membership(rows, self.slots, device_by_slot, self.devices.max() + 1)


def name_fault(position: int, name: str | None) -> BadValueError:
    """Return the error at a position in `NAME_FAULTS`, about a name if one is given."""
    message, remedy = NAME_FAULTS[position]
    subject = "this" if name is None else f"'{name}'"
    return BadValueError(message.format(subject), remedy)


def coded(texts: Iterable[str | None]) -> tuple[list[str], Indices]:
    """Return the distinct texts, and the position of each text among them, or -1 for None."""
    code_by_text: dict[str, int] = {}
    codes = []
    for text in texts:
        if text is None:
            codes.append(-1)
        else:
            codes.append(code_by_text.setdefault(text, len(code_by_text)))
    return list(code_by_text), np.array(codes, np.intp)


def index_rows(
    devices: Indices, labels: Indices, is_named: Mask, positions: Indices | None = None
) -> RowIndex:
    """Find the device, radio and transmitter of each row, from the codes of its texts.

    `labels` has every row's name, and then every row's radio, so that the two share their codes.
    `is_named` is false where the name was made from other cells.
    """
    rows = np.arange(len(devices))
    devices = _number_from_zero(first_rows(devices + 1))
    labels = _number_from_one(labels)
    names, radios = np.split(labels, 2)
    has_radio = radios > 0
    # Rows of different devices may use the same label for different things.
    device_offsets = devices * (labels.max() + 1)
    device_names = device_offsets + names
    device_radios = device_offsets + radios

    # A given name and a made-up name are different names, even if they read the same.
    namesakes = first_rows(2 * device_names + is_named)
    is_repeated = repeated_rows(namesakes, positions)
    has_no_label = names == 0
    if positions is not None:
        has_no_label &= positions < 0
    is_ambiguous = ~is_named & (_any_namesake(namesakes, is_repeated) | has_no_label)
    transmitters = rows if positions is None else np.where(is_ambiguous, rows, namesakes)

    faults = np.full(len(rows), _NO_FAULT, np.int8)
    # A quick test over all devices at once leaves few rows for the test within their device.
    may_name_a_radio = np.isin(names, radios[has_radio]) & (names != radios) & ~is_ambiguous
    suspects = np.flatnonzero(may_name_a_radio)
    if len(suspects):
        faults[suspects[np.isin(device_names[suspects], device_radios)]] = _NAME_OF_A_RADIO
    faults[is_named & is_repeated] = _REPEATED_NAME

    slots = transmitters  # A transmitter that names no radio is a radio by itself
    if has_radio.any():
        slots = first_rows(np.where(has_radio, first_rows(device_radios), len(rows) + transmitters))
        faults[(radios != radios[transmitters]) & (faults == _NO_FAULT)] = _TWO_RADIOS
    return RowIndex(devices, _number_from_zero(slots), faults, is_ambiguous, transmitters)


def repeated_rows(namesakes: Indices, positions: Indices | None) -> Mask:
    """Return the rows whose name an earlier row has, at a position that both are at.

    `namesakes` gives, for each row, the first row of the same name.
    """
    first_alike = namesakes
    if positions is not None:
        is_at_every_position = _any_namesake(namesakes, positions < 0)
        first_at_position = first_rows(paired(namesakes, positions))
        first_alike = np.where(is_at_every_position, namesakes, first_at_position)
    is_repeated: Mask = first_alike != np.arange(len(namesakes))
    return is_repeated


def _any_namesake(namesakes: Indices, mask: Mask) -> Mask:
    """Return the rows whose name belongs to some row of the mask."""
    return np.bincount(namesakes, weights=mask)[namesakes] > 0


def paired(first: Indices, second: Indices) -> Indices:
    """Return one code for each pair of codes."""
    width = int(second.max()) + 2
    return (first.astype(np.int64) + 1) * width + second + 1


def first_rows(codes: Indices) -> Indices:
    """Return, for each row, the first row that has the same code. No code may be negative."""
    if codes.max() > _MAX_CODES_PER_ROW * len(codes):
        _, codes = np.unique(codes, return_inverse=True)
    first_by_code = np.full(codes.max() + 1, len(codes))
    np.minimum.at(first_by_code, codes, np.arange(len(codes)))
    return first_by_code[codes]


def _number_from_zero(first_alike: Indices) -> Indices:
    """Turn the result of `first_rows` into numbers without gaps, in the order of appearance."""
    is_first = first_alike == np.arange(len(first_alike))
    numbers: Indices = np.cumsum(is_first) - 1
    return numbers[first_alike]


def _number_from_one(codes: Indices) -> Indices:
    """Renumber codes so that they are positive and have no gaps, with 0 in place of -1."""
    is_used = np.bincount(codes + 1, minlength=1) > 0
    numbers: Indices = np.cumsum(is_used)
    numbers[0] = 0
    return numbers[codes + 1]


def simultaneous_groups(
    roster: RowIndex, rows: Indices, groups: Indices
) -> tuple[Membership, Indices]:
    """Return the groups that a table lists, and the device of each group.

    `rows` and `groups` give the row of each entry and the code of its group. The rows that have no
    entry form a group for each of their radios, which thus transmits alone.
    """
    unlisted_rows = np.setdiff1d(np.arange(len(roster.slots)), rows)
    first_free_code = groups.max(initial=0) + 1
    codes = np.concatenate([groups, first_free_code + roster.slots[unlisted_rows]])
    rows = np.concatenate([rows, unlisted_rows])
    # The same code in two devices stands for two groups.
    width = codes.max() + 1
    group_codes, entry_groups = np.unique(roster.devices[rows] * width + codes, return_inverse=True)
    slots, slot_groups = _assign_slots(entry_groups, roster.slots[rows], roster.slots.max() + 1)
    return Membership(rows, slots, slot_groups, len(group_codes)), group_codes // width


def split_by_position(members: Membership, positions: Indices) -> tuple[Membership, Indices]:
    """Return a group for each position of each group, and the group that each comes from.

    `positions` has a code for each row. A row with -1 is at every position of its group.
    """
    entry_groups = members.groups[members.slots]
    entry_positions = positions[members.rows]
    has_position = entry_positions >= 0
    is_split = np.bincount(entry_groups, weights=has_position, minlength=members.size) > 0
    is_at_every_position = ~has_position & is_split[entry_groups]

    # An entry that has a position, or whose group has no positions, goes to one new group.
    single_entries = np.flatnonzero(~is_at_every_position)
    width = int(positions.max()) + 2
    codes = entry_groups[single_entries] * width + entry_positions[single_entries] + 1
    group_codes, groups_of_singles = np.unique(codes, return_inverse=True)
    origins = group_codes // width

    # Any other entry is copied to every new group that comes from its old one.
    shared_entries = np.flatnonzero(is_at_every_position)
    groups_of_copies, copy_sources = _find_all(origins, entry_groups[shared_entries])

    entries = np.concatenate([single_entries, shared_entries[copy_sources]])
    new_groups = np.concatenate([groups_of_singles, groups_of_copies])
    slots, slot_groups = _assign_slots(new_groups, members.slots[entries], len(members.groups))
    return Membership(members.rows[entries], slots, slot_groups, len(group_codes)), origins


def _assign_slots(groups: Indices, radios: Indices, radio_count: int) -> tuple[Indices, Indices]:
    """From the group and the radio of each entry, return its slot, and the group of each slot."""
    slot_codes, slots = np.unique(groups * radio_count + radios, return_inverse=True)
    return slots, slot_codes // radio_count
