"""Finds which rows transmit simultaneously, from a column that lists each row's groups."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base.array_types import Indices
from ...model.doubts import Doubt
from ...model.grouping import Membership, RowIndex, simultaneous_groups, split_by_position
from ..columns.cells import Cells
from ..recognise.vocabulary import name_identity, pattern, says
from .positions import Positions, position_warnings

SIMULTANEOUS = "simultaneous"
# The ids of warnings about groups.
GROUPS_UNREAD = "groups-unread"
IN_NO_GROUP = "in-no-group"

_YES = "yes"  # the name of the one group of a column that only says yes or no
_WHOLE_DEVICE = 0  # the code of the group that has all rows of a device
# What stands between the groups of "1, 2", "A/B", "1 and 2", "1 2" or "1.2".
_GROUP_SEPARATOR = re.compile(r"[,;/&+\n]| and |(?<=\d) (?=\d)|(?<=\d)\.(?=\d)")


class SimultaneousGroups(NamedTuple):
    """The groups of one or more devices, with the warnings about them."""

    members: Membership
    owners: Indices  # by group: its device
    doubts: list[Doubt]


def find_simultaneous_groups(roster: RowIndex, cells: Cells | None) -> SimultaneousGroups:
    """Return the groups that a column lists.

    In a device that has no such cell, or one that is not understood, all radios are summed.
    """
    if cells is None or not cells.texts:
        members = roster.members
        return SimultaneousGroups(members, np.arange(members.size), [])
    label = cells.heading.label
    names_by_text = groups_in_column(cells.texts)
    is_summed_whole = np.bincount(roster.devices, weights=cells.codes >= 0) == 0  # by device
    code_by_name: dict[str, int] = {}
    doubts = []
    # An entry is one row in one group. These two lists hold the entries in runs.
    entry_rows = []
    entry_groups = []
    for text_code, rows in cells.rows_of(range(len(names_by_text))):
        names = names_by_text[text_code]
        if names is None:
            is_summed_whole[roster.devices[rows]] = True
            doubts.append(_unread_groups_warning(label, cells.texts[text_code], rows))
            continue
        for name in names:
            code = code_by_name.setdefault(name, len(code_by_name) + 1)
            entry_rows.append(rows)
            entry_groups.append(np.full(len(rows), code))
    is_in_whole_sum = is_summed_whole[roster.devices]  # by row
    ungrouped_rows = np.flatnonzero((cells.codes < 0) & ~is_in_whole_sum)
    if len(ungrouped_rows):
        doubts.append(_no_group_warning(label, ungrouped_rows))
    rows_in_whole_sum = np.flatnonzero(is_in_whole_sum)
    entry_rows.append(rows_in_whole_sum)
    entry_groups.append(np.full(len(rows_in_whole_sum), _WHOLE_DEVICE, np.intp))
    rows = np.concatenate(entry_rows)
    groups = np.concatenate(entry_groups)
    is_needed = (groups == _WHOLE_DEVICE) | ~is_in_whole_sum[rows]
    members, devices = simultaneous_groups(roster, rows[is_needed], groups[is_needed])
    return SimultaneousGroups(members, devices, doubts)


def _unread_groups_warning(label: str, text: str, rows: Indices) -> Doubt:
    message = (
        f"'{label}' gives '{text}', which is not a list of groups, "
        "so all radios are summed. Number the groups, as in 1, 2."
    )
    return Doubt(GROUPS_UNREAD, message, rows)


def _no_group_warning(label: str, rows: Indices) -> Doubt:
    message = (
        f"'{label}' puts this row in no group, so it is not in any total exposure "
        "ratio. Give its groups in a Simultaneous column, or write 'alone' there."
    )
    return Doubt(IN_NO_GROUP, message, rows)


def at_each_position(
    groups: SimultaneousGroups, roster: RowIndex, positions: Positions
) -> SimultaneousGroups:
    """Return the groups split into one for each position."""
    if not positions.texts:
        return groups
    members, origins = split_by_position(groups.members, positions.codes)
    doubts = position_warnings(roster, groups.members, positions)
    return SimultaneousGroups(members, groups.owners[origins], groups.doubts + doubts)


def groups_in_column(texts: Sequence[str]) -> list[list[str] | None]:
    """Return the groups that each cell of a column lists, or None for one that is not clear."""
    names_by_text = [groups_in(text) for text in texts]
    has_named_groups = any(names and names != [_YES] for names in names_by_text)
    if has_named_groups:
        # Among named groups, a yes does not say with which.
        return [None if names == [_YES] else names for names in names_by_text]
    return names_by_text


def groups_in(text: str) -> list[str] | None:
    """Return the groups that a cell lists, or None if it may name other transmitters instead."""
    if says("no", text):
        return []
    if says("yes", text):
        return [_YES]
    names = []
    for part in _GROUP_SEPARATOR.split(text):
        group = pattern("group").fullmatch(name_identity(part))
        if group is None:
            return None
        names.append(group[1].lstrip("0") or "0")
    return list(dict.fromkeys(names))
