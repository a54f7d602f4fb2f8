"""Which rows are one radio and one device, and whether their names tell them apart."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.errors import BadValueError

NAME_FAULTS = (
    ("{} is the name of two transmitters", "give each transmitter its own name"),
    ("{} names a radio and a transmitter outside it", "rename one, or give it that radio"),
    ("{} has another radio at another position", "give it one radio"),
)


class Membership(NamedTuple):
    """Who is on air with whom. An entry is a row in a group; a slot is a radio in a group."""

    rows: Values  # by entry
    slots: Values  # by entry
    groups: Values  # by slot
    size: int  # how many groups

    @classmethod
    def of(cls, groups: Sequence[Sequence[Sequence[int]]]) -> "Membership":
        """From groups of radios of rows."""
        radios = [(number, rows) for number, group in enumerate(groups) for rows in group]
        return cls(
            np.array([row for _, rows in radios for row in rows], np.intp),
            np.array([slot for slot, (_, rows) in enumerate(radios) for _ in rows], np.intp),
            np.array([number for number, _ in radios], np.intp),
            len(groups),
        )

    def repeated(self, groups: Values) -> tuple[Values, "Membership"]:
        """Some of the groups, any of them many times, each entry with a new row of its own.

        Also gives the old entry of each. The entries must be in the order of their groups.
        """
        entries, owners = _runs(self.groups[self.slots], groups)
        slots, slot_owners = _runs(self.groups, groups)
        shift = (np.arange(len(slots)) - slots)[
            np.searchsorted(slot_owners, np.arange(len(groups)))
        ]
        own_slots = self.slots[entries] + shift[owners]
        return entries, Membership(np.arange(len(entries)), own_slots, slot_owners, len(groups))

    def by_group(self, function: np.ufunc, by_row: Values, start: Values) -> Values:
        result = np.full(self.size, start)
        function.at(result, self.groups[self.slots], by_row[self.rows])
        return result


def _runs(codes: Values, wanted: Values) -> tuple[Values, Values]:
    """The positions of each wanted code among rising ones, and whose each position is."""
    starts = np.searchsorted(codes, wanted)
    counts = np.searchsorted(codes, wanted, "right") - starts
    owners = np.repeat(np.arange(len(wanted)), counts)
    return np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners], owners


class RowIndex(NamedTuple):
    """All by row."""

    devices: Values  # numbered from 0, as they first appear
    slots: Values  # likewise, one for each radio of each device
    name_faults: Values  # a position in NAME_FAULTS, or -1
    is_ambiguous: Values  # a name made from labels that needs its row's number
    transmitters: Values  # the first row of the same transmitter, which may be at several positions

    @property
    def members(self) -> Membership:
        """Each device as one group."""
        by_slot = np.empty(self.slots.max() + 1, np.intp)
        by_slot[self.slots] = self.devices
        return Membership(np.arange(len(self.slots)), self.slots, by_slot, self.devices.max() + 1)


def name_fault(position: int, name: str | None) -> BadValueError:
    message, remedy = NAME_FAULTS[position]
    return BadValueError(message.format("this" if name is None else f"'{name}'"), remedy)


def coded(texts: Iterable[str | None]) -> tuple[list[str], Values]:
    """The distinct texts, and each one's position among them, or -1 for none."""
    known: dict[str, int] = {}
    codes = [-1 if text is None else known.setdefault(text, len(known)) for text in texts]
    return list(known), np.array(codes, np.intp)


def index_rows(
    devices: Values, labels: Values, is_named: Values, positions: Values = None
) -> RowIndex:
    """From codes, with -1 for none. `labels` has every row's name, and then every row's radio."""
    rows, devices = np.arange(len(devices)), _dense(first_rows(devices + 1))
    labels = np.cumsum(np.bincount(labels + 1, minlength=1) > 0)[labels + 1] * (labels >= 0)
    names, radios = np.split(labels, 2)  # now without gaps, and with 0 for none
    own_names, own_radios = (devices * (labels.max() + 1) + codes for codes in (names, radios))
    namesakes = first_rows(2 * own_names + is_named)
    is_repeated = repeated_rows(namesakes, positions)
    is_ambiguous = ~is_named & (np.bincount(namesakes, is_repeated)[namesakes] > 0)
    if positions is None:
        is_ambiguous |= ~is_named & (names == 0)
    else:
        is_ambiguous |= ~is_named & (names == 0) & (positions < 0)
    has_radio, faults = radios > 0, np.full(len(rows), -1, np.int8)
    is_suspect = np.isin(names, radios[has_radio]) & (names != radios) & ~is_ambiguous
    if len(suspects := np.flatnonzero(is_suspect)):
        faults[suspects[np.isin(own_names[suspects], own_radios)]] = 1
    faults[is_named & is_repeated] = 0
    slots = transmitters = rows if positions is None else np.where(is_ambiguous, rows, namesakes)
    if has_radio.any():
        slots = first_rows(np.where(has_radio, first_rows(own_radios), len(rows) + transmitters))
        faults[(radios != radios[transmitters]) & (faults < 0)] = 2
    return RowIndex(devices, _dense(slots), faults, is_ambiguous, transmitters)


def repeated_rows(namesakes: Values, positions: Values) -> Values:
    """Return the rows whose name an earlier row has, at a position that both are at."""
    rows = np.arange(len(namesakes))
    if positions is None:
        return namesakes != rows
    is_everywhere = np.bincount(namesakes, positions < 0)[namesakes] > 0
    return np.where(is_everywhere, namesakes, first_rows(paired(namesakes, positions))) != rows


def paired(first: Values, second: Values) -> Values:
    """Return one code for each pair of codes."""
    return (first.astype(np.int64) + 1) * (int(second.max()) + 2) + second + 1


def first_rows(codes: Values) -> Values:
    """For each row, the first that has its code."""
    if codes.max() > 8 * len(codes):
        codes = np.unique(codes, return_inverse=True)[1]
    first = np.full(codes.max() + 1, len(codes))
    np.minimum.at(first, codes, np.arange(len(codes)))
    return first[codes]


def _dense(first: Values) -> Values:
    return (np.cumsum(first == np.arange(len(first))) - 1)[first]


def simultaneous_groups(
    roster: RowIndex, rows: Values, groups: Values
) -> tuple[Membership, Values]:
    """From entries of a row and its group's code. Gives each group's device too.

    A row with no entry is on air alone.
    """
    alone = np.setdiff1d(np.arange(len(roster.slots)), rows)
    groups = np.concatenate([groups, groups.max(initial=0) + 1 + roster.slots[alone]])
    rows = np.concatenate([rows, alone])
    devices, width = roster.devices[rows], groups.max() + 1
    codes, groups = np.unique(devices * width + groups, return_inverse=True)
    radios = roster.slots.max() + 1
    pairs, slots = np.unique(groups * radios + roster.slots[rows], return_inverse=True)
    return Membership(rows, slots, pairs // radios, len(codes)), codes // width


def split_by_position(members: Membership, positions: Values) -> tuple[Membership, Values]:
    """Return a group for each position of each group, and the group that each comes from.

    `positions` has a code for each row. A row with -1 is at every position of its group.
    """
    group_of, position_of = members.groups[members.slots], positions[members.rows]  # by entry
    width = int(positions.max()) + 2
    has_position = position_of >= 0
    is_plain = np.bincount(group_of, has_position, members.size) == 0
    stays = np.flatnonzero(has_position | is_plain[group_of])
    codes, groups = np.unique(group_of[stays] * width + position_of[stays] + 1, return_inverse=True)
    origins = codes // width
    everywhere = np.flatnonzero(~has_position & ~is_plain[group_of])
    further_groups, copied = _runs(origins, group_of[everywhere])
    entries = np.concatenate([stays, everywhere[copied]])
    groups = np.concatenate([groups, further_groups])
    radios = len(members.groups)
    pairs, slots = np.unique(groups * radios + members.slots[entries], return_inverse=True)
    return Membership(members.rows[entries], slots, pairs // radios, len(codes)), origins
