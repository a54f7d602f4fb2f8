"""Gives rows their test positions, and warns where a sum may have been split by mistake.

A batch may have millions of rows, so this works on codes, as `model/grouping.py` does.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...base.array_types import Indices, Mask, Values
from ...model.device import Group
from ...model.doubts import Doubt
from ...model.grouping import Membership, RowIndex, coded, first_rows, paired, split_by_position
from ..recognise.positions import is_everywhere, spelling_of

_POSITION_UNCLEAR = "position-unclear"
_MAX_POSITIONS_COMPARED = 60  # of one device; if it has more, the warning is about all of them


class Positions(NamedTuple):
    """The test position of each row."""

    texts: Sequence[str]
    codes: Indices  # by row: an index in `texts`, or -1 for a row that is at every position
    is_stated: bool = True  # the user has said that these are positions of the person or the probe

    def by_row(self) -> list[str | None]:
        return [self.texts[code] if code >= 0 else None for code in self.codes.tolist()]


def settle_positions(written: Positions, devices: Indices, names: Indices) -> Positions:
    """Give each position of a device its first spelling. `devices` and `names` are codes by row.

    Where no transmitter is at two positions, a column may say where the antennas are mounted.
    Those rows get no position, and stay in one sum.
    """
    if not written.texts:
        return written
    is_one_position = [not is_everywhere(text) for text in written.texts]
    is_one_position.append(False)  # for the code -1
    codes = np.where(np.array(is_one_position)[written.codes], written.codes, -1)
    transmitters = first_rows(paired(devices, names))
    codes = _first_spellings(written.texts, codes, devices, transmitters)
    if not written.is_stated:
        # The minimum keeps a transmitter's rows that have a position apart from those without.
        first_of_transmitter = first_rows(paired(transmitters, np.minimum(codes, 0)))
        is_at_second_position = codes != codes[first_of_transmitter]
        has_test_positions = _any_with_same_code(devices + 1, is_at_second_position)
        codes = np.where(has_test_positions, codes, -1)
    return written._replace(codes=codes)


def _first_spellings(
    texts: Sequence[str], codes: Indices, devices: Indices, transmitters: Indices
) -> Indices:
    """Return, for each row, the code with which its device first names the same position."""
    spellings = [spelling_of(text) for text in texts]
    places = _recoded(codes, [spelling.place for spelling in spellings])
    qualifiers = _recoded(codes, [spelling.qualifier for spelling in spellings])
    device_places = first_rows(paired(devices, places))
    # A transmitter at both Bottom face and Bottom edge shows that they are two.
    transmitter_places = first_rows(paired(transmitters, places))
    has_second_qualifier = qualifiers != qualifiers[transmitter_places]
    do_qualifiers_count = _any_with_same_code(device_places, has_second_qualifier)
    positions = paired(device_places, np.where(do_qualifiers_count, qualifiers, -1))
    return codes[first_rows(positions)]


def _recoded(codes: Indices, texts: Sequence[str]) -> Indices:
    """Return new codes, which are equal where the old ones select equal texts. A -1 stays."""
    _, new_codes = coded(texts)
    return np.append(new_codes, -1)[codes]


def _any_with_same_code(codes: Indices, mask: Mask) -> Mask:
    """Return the rows whose code is that of some row of the mask."""
    return np.bincount(codes, weights=mask)[codes] > 0


def split_groups(groups: Sequence[Group], positions: Positions) -> tuple[Group, ...]:
    """Return the groups of each position at which two or more radios meet."""
    if not groups or not positions.texts:
        return tuple(group for group in groups if len(group) > 1)
    members, origins = split_by_position(membership_of(groups), positions.codes)
    rows_by_group: list[set[int]] = [set() for _ in origins]
    for row, slot in zip(members.rows.tolist(), members.slots.tolist(), strict=True):
        rows_by_group[members.groups[slot]].add(row)
    new_groups = []
    for origin, rows in zip(origins, rows_by_group, strict=True):
        group = _restricted_to(groups[origin], rows)
        if len(group) > 1:
            new_groups.append(group)
    return tuple(new_groups)


def membership_of(groups: Sequence[Group]) -> Membership:
    return Membership.of([list(group.values()) for group in groups])


def _restricted_to(group: Group, rows: set[int]) -> Group:
    """Return a group with only these rows, and only the radios that have some of them."""
    restricted = {}
    for radio, modes in group.items():
        remaining_modes = [row for row in modes if row in rows]
        if remaining_modes:
            restricted[radio] = remaining_modes
    return restricted


def position_warnings(
    row_index: RowIndex, members: Membership, positions: Positions
) -> list[Doubt]:
    """Warn where positions keep apart radios that may belong in one sum.

    `members` must not yet be split by position.
    """
    if not positions.texts or not members.size:
        return []
    has_sum = np.bincount(members.groups, minlength=members.size) > 1
    entry_groups = members.groups[members.slots]
    rows = np.unique(members.rows[has_sum[entry_groups]])
    rows = rows[positions.codes[rows] >= 0]
    rows = _in_devices_with_gaps(row_index, positions, rows)
    if not len(rows):
        return []
    rows = rows[np.argsort(row_index.devices[rows], kind="stable")]
    device_starts = np.flatnonzero(np.diff(row_index.devices[rows])) + 1
    doubts: list[Doubt] = []
    for device_rows in np.split(rows, device_starts):
        doubts += _warnings_of_device(row_index, positions, device_rows)
    return doubts


def _in_devices_with_gaps(row_index: RowIndex, positions: Positions, rows: Indices) -> Indices:
    """Keep the rows of the devices in which some radio lacks a position that another has."""
    if not len(rows):
        return rows
    devices = row_index.devices[rows]
    radios = row_index.slots[rows]
    position_codes = positions.codes[rows]

    def count_distinct_by_device(codes: Indices) -> Values:
        is_first = first_rows(codes) == np.arange(len(rows))
        return np.bincount(devices, weights=is_first)

    radio_counts = count_distinct_by_device(radios)
    position_counts = count_distinct_by_device(paired(devices, position_codes))
    pair_counts = count_distinct_by_device(paired(radios, position_codes))
    has_gap: Mask = pair_counts < radio_counts * position_counts
    return rows[has_gap[devices]]


def _warnings_of_device(
    row_index: RowIndex, positions: Positions, rows: Indices
) -> Iterator[Doubt]:
    transmitters_at: dict[int, set[int]] = {}  # by the code of a position
    radios_at: dict[int, set[int]] = {}
    for row, code in zip(rows.tolist(), positions.codes[rows].tolist(), strict=True):
        transmitters_at.setdefault(code, set()).add(int(row_index.transmitters[row]))
        radios_at.setdefault(code, set()).add(int(row_index.slots[row]))
    if synonyms := _possible_synonyms(positions.texts, transmitters_at, radios_at):
        message = (
            f"The positions {_quoted_list(positions.texts, synonyms)} are taken as different "
            "places, so their rows are not summed. If two are one place, give them one name."
        )
        affected_rows = rows[np.isin(positions.codes[rows], synonyms)]
        yield Doubt(_POSITION_UNCLEAR, message, affected_rows, len(synonyms))
    elif isolated := _positions_of_unsummed_radios(radios_at):
        message = (
            f"No other radio is given at {_quoted_list(positions.texts, isolated)}, so those rows "
            "are not summed with the other positions. A position is where the person or the probe "
            "is, and not where an antenna is mounted."
        )
        # At worst every position is one place.
        factor = 1 if positions.is_stated else len(radios_at)
        yield Doubt(_POSITION_UNCLEAR, message, rows, factor)


def _possible_synonyms(
    texts: Sequence[str], transmitters_at: dict[int, set[int]], radios_at: dict[int, set[int]]
) -> list[int]:
    """Return the positions that may be another's second name, where that would join two radios."""
    if len(radios_at) > _MAX_POSITIONS_COMPARED:
        return list(radios_at)
    synonyms = set()
    for one, other in combinations(radios_at, 2):
        if radios_at[one] == radios_at[other] or transmitters_at[one] & transmitters_at[other]:
            continue
        if not spelling_of(texts[one]).plainly_differs(spelling_of(texts[other])):
            synonyms |= {one, other}
    return [code for code in radios_at if code in synonyms]


def _positions_of_unsummed_radios(radios_at: dict[int, set[int]]) -> list[int]:
    """Return the positions whose radio meets no other, at any position."""
    summed_radios: set[int] = set()
    for radios in radios_at.values():
        if len(radios) > 1:
            summed_radios |= radios
    return [code for code, radios in radios_at.items() if radios.isdisjoint(summed_radios)]


def _quoted_list(texts: Sequence[str], codes: list[int]) -> str:
    return ", ".join(f"'{texts[code]}'" for code in codes[:_MAX_POSITIONS_COMPARED])
