"""Gives rows their positions, and warns where a sum may have been split by mistake."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...model.device import Group
from ...model.doubts import Doubt
from ...model.grouping import Membership, RowIndex, coded, first_rows, paired, split_by_position
from ..recognise.positions import is_everywhere, spelling_of

UNCLEAR = "position-unclear"
_MOST_COMPARED = 60  # positions of one device; any more are all in doubt


class Positions(NamedTuple):
    texts: Sequence[str]
    codes: Values  # by row: an index in `texts`, or -1 for a row that is at every position
    is_stated: bool = True  # the user has said that these are positions of the person or the probe

    def by_row(self) -> list[str | None]:
        return [self.texts[code] if code >= 0 else None for code in self.codes.tolist()]


def settle_positions(written: Positions, devices: Values, names: Values) -> Positions:
    """Give each position of a device its first spelling. `devices` and `names` are codes by row.

    Where no transmitter is at two positions, a column may say where the antennas are mounted.
    Those rows get no position, and stay in one sum.
    """
    if not written.texts:
        return written
    is_one_position = np.array([*(not is_everywhere(text) for text in written.texts), False])
    written = written._replace(codes=np.where(is_one_position[written.codes], written.codes, -1))
    spellings = [spelling_of(text) for text in written.texts]
    places = np.append(coded(item.place for item in spellings)[1], -1)[written.codes]
    qualifiers = np.append(coded(item.qualifier for item in spellings)[1], -1)[written.codes]
    transmitters = first_rows(paired(devices, names))
    in_device = first_rows(paired(devices, places))
    # A transmitter at both Bottom face and Bottom edge shows that they are two.
    of_transmitter = first_rows(paired(transmitters, places))
    is_two = np.bincount(in_device, qualifiers != qualifiers[of_transmitter])[in_device] > 0
    codes = written.codes[first_rows(paired(in_device, np.where(is_two, qualifiers, -1)))]
    if not written.is_stated:
        first = first_rows(paired(transmitters, np.minimum(codes, 0)))
        is_moved = np.bincount(devices + 1, codes != codes[first])[devices + 1] > 0
        codes = np.where(is_moved, codes, -1)
    return written._replace(codes=codes)


def split_groups(groups: Sequence[Group], positions: Positions) -> tuple[Group, ...]:
    """Return the groups of each position at which two or more radios meet."""
    if not groups or not positions.texts:
        return tuple(group for group in groups if len(group) > 1)
    whole = Membership.of([list(group.values()) for group in groups])
    members, origins = split_by_position(whole, positions.codes)
    rows_by_group: list[set[int]] = [set() for _ in origins]
    for row, slot in zip(members.rows.tolist(), members.slots.tolist(), strict=True):
        rows_by_group[members.groups[slot]].add(row)
    split = []
    for origin, present in zip(origins, rows_by_group, strict=True):
        group = {}
        for name, rows in groups[origin].items():
            if kept := [row for row in rows if row in present]:
                group[name] = kept
        if len(group) > 1:
            split.append(group)
    return tuple(split)


def doubt_positions(roster: RowIndex, members: Membership, positions: Positions) -> list[Doubt]:
    """`members` are not yet split by position."""
    if not positions.texts or not members.size:
        return []
    has_sum = np.bincount(members.groups, minlength=members.size) > 1
    rows = np.unique(members.rows[has_sum[members.groups[members.slots]]])
    rows = _in_devices_with_gaps(roster, positions.codes, rows[positions.codes[rows] >= 0])
    if not len(rows):
        return []
    rows = rows[np.argsort(roster.devices[rows], kind="stable")]
    doubts: list[Doubt] = []
    for of_device in np.split(rows, np.flatnonzero(np.diff(roster.devices[rows])) + 1):
        doubts += _doubts_of_device(roster, positions, of_device)
    return doubts


def _in_devices_with_gaps(roster: RowIndex, codes: Values, rows: Values) -> Values:
    """Keep the rows of the devices in which some radio lacks a position that another has."""
    if not len(rows):
        return rows
    devices, slots, codes = roster.devices[rows], roster.slots[rows], codes[rows]

    def count_by_device(kinds: Values) -> Values:
        return np.bincount(devices, first_rows(kinds) == np.arange(len(rows)))

    complete = count_by_device(slots) * count_by_device(paired(devices, codes))
    return rows[(count_by_device(paired(slots, codes)) < complete)[devices]]


def _doubts_of_device(roster: RowIndex, positions: Positions, rows: Values) -> Iterator[Doubt]:
    transmitters: dict[int, set[int]] = {}  # by position
    radios: dict[int, set[int]] = {}
    for row, code in zip(rows.tolist(), positions.codes[rows].tolist(), strict=True):
        transmitters.setdefault(code, set()).add(int(roster.transmitters[row]))
        radios.setdefault(code, set()).add(int(roster.slots[row]))
    if alike := _may_be_one(positions.texts, transmitters, radios):
        message = (
            f"The positions {_listed(positions.texts, alike)} are taken as different places, "
            "so their rows are not summed. If two are one place, give them one name."
        )
        yield Doubt(UNCLEAR, message, rows[np.isin(positions.codes[rows], alike)], len(alike))
        return
    shared = set().union(*(present for present in radios.values() if len(present) > 1))
    if apart := [code for code, present in radios.items() if present.isdisjoint(shared)]:
        message = (
            f"No other radio is given at {_listed(positions.texts, apart)}, so those rows are not "
            "summed with the other positions. A position is where the person or the probe is, "
            "and not where an antenna is mounted."
        )
        # At worst every position is one place.
        factor = 1 if positions.is_stated else len(radios)
        yield Doubt(UNCLEAR, message, rows, factor)


def _may_be_one(
    texts: Sequence[str], transmitters: dict[int, set[int]], radios: dict[int, set[int]]
) -> list[int]:
    """Return the positions that may be another's second name, where that would join two radios."""
    if len(radios) > _MOST_COMPARED:
        return list(radios)
    found = set()
    for one, other in combinations(radios, 2):
        if radios[one] == radios[other] or transmitters[one] & transmitters[other]:
            continue
        if not spelling_of(texts[one]).plainly_differs(spelling_of(texts[other])):
            found |= {one, other}
    return [code for code in radios if code in found]


def _listed(texts: Sequence[str], codes: list[int]) -> str:
    return ", ".join(f"'{texts[code]}'" for code in codes[:_MOST_COMPARED])
