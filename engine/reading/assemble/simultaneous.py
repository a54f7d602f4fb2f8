"""Who is on air together, by a column that lists each row's groups."""

import re
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...model.doubts import Doubt
from ...model.grouping import Membership, RowIndex, simultaneous_groups, split_by_position
from ..columns.cells import Cells
from ..recognise.vocabulary import name_identity, pattern, says
from .positions import Positions, doubt_positions

SIMULTANEOUS = "simultaneous"
YES = "yes"


class SimultaneousGroups(NamedTuple):
    members: Membership
    owners: Values  # by group: its device
    doubts: list[Doubt]


def find_simultaneous_groups(roster: RowIndex, cells: Cells | None) -> SimultaneousGroups:
    """A device that has no such cell, or one that is not understood, is summed whole."""
    if cells is None or not cells.texts:
        members = roster.members
        return SimultaneousGroups(members, np.arange(members.size), [])
    label, listed = cells.heading.label, list(map(groups_in, cells.texts))
    if any(names and names != [YES] for names in listed):
        listed = [None if names == [YES] else names for names in listed]  # with which group?
    numbers: dict[str, int] = {}
    doubts, rows, groups = [], [], []
    is_summed = np.bincount(roster.devices, cells.codes >= 0) == 0
    for code, own in cells.rows_of(range(len(listed))):
        if (names := listed[code]) is None:
            is_summed[roster.devices[own]] = True
            message = (
                f"'{label}' gives '{cells.texts[code]}', which is not a list of groups, "
                "so all radios are summed. Number the groups, as in 1, 2."
            )
            doubts.append(Doubt("groups-unread", message, own))
        for name in names or ():
            rows.append(own)
            groups.append(np.full(len(own), numbers.setdefault(name, len(numbers) + 1)))
    if len(empty := np.flatnonzero((cells.codes < 0) & ~is_summed[roster.devices])):
        message = (
            f"'{label}' puts this row in no group, so it is not in any total exposure "
            "ratio. Give its groups in a Simultaneous column, or write 'alone' there."
        )
        doubts.append(Doubt("in-no-group", message, empty))
    rows.append(whole := np.flatnonzero(is_summed[roster.devices]))
    groups.append(np.zeros(len(whole), np.intp))
    entries, codes = np.concatenate(rows), np.concatenate(groups)
    kept = (codes == 0) | ~is_summed[roster.devices[entries]]
    return SimultaneousGroups(*simultaneous_groups(roster, entries[kept], codes[kept]), doubts)


def at_each_position(
    found: SimultaneousGroups, roster: RowIndex, positions: Positions
) -> SimultaneousGroups:
    """Return the same, with a group for each position."""
    if not positions.texts:
        return found
    members, origins = split_by_position(found.members, positions.codes)
    doubts = doubt_positions(roster, found.members, positions)
    return SimultaneousGroups(members, found.owners[origins], found.doubts + doubts)


def groups_in(text: str) -> list[str] | None:
    """None for what may name other transmitters rather than groups."""
    if says("no", text):
        return []
    if says("yes", text):
        return [YES]
    names = [
        pattern("group").fullmatch(name_identity(name))
        for name in re.split(r"[,;/&+\n]| and |(?<=\d) (?=\d)|(?<=\d)\.(?=\d)", text)
    ]
    return (
        list(dict.fromkeys(name[1].lstrip("0") or "0" for name in names if name))
        if all(names)
        else None
    )
