"""Shows the rows of a device as radios, with the edits that confirm, split or join them."""

from collections.abc import Mapping
from typing import NamedTuple

from .fields import Path
from .marks import grid_rows
from .state import State

_MOST_ROWS, _MOST_RADIOS = 60, 12  # with more, the Radio column serves better
Edits = list[tuple[Path, str]]


class Radio(NamedTuple):
    name: str
    modes: list[str]
    split: Edits  # makes each of its rows a radio
    joins: dict[str, Edits]  # by the radio whose modes its rows would become


class RadioGroups(NamedTuple):
    radios: list[Radio]
    confirm: Edits  # empty unless they were inferred from the names and frequencies


class _RadioRow(NamedTuple):
    name: str
    radio: str  # empty for a row that is a radio by itself
    path: Path

    @property
    def group(self) -> str:
        return self.radio or self.name


def radio_groups(state: State) -> RadioGroups | None:
    rows = _rows(state)
    members: dict[str, list[_RadioRow]] = {}
    for row in rows:
        members.setdefault(row.group, []).append(row)
    if len({row.name for row in rows}) < 2 or len(rows) > _MOST_ROWS or len(members) > _MOST_RADIOS:
        return None

    def edits(new_names: Mapping[str, str]) -> Edits:
        """Return an edit for every row, so that no radio is left to be inferred anew."""
        return [(row.path, new_names.get(row.group, row.radio)) for row in rows]

    taken = {row.name for row in rows} | set(members)
    number = 1
    while f"Radio {number}" in taken:
        number += 1
    radios = []
    for name, modes in members.items():
        joins = {}
        for other, others in members.items():
            if other != name:
                joined_name = others[0].radio or f"Radio {number}"
                joins[other] = edits({name: joined_name, other: joined_name})
        names = list(dict.fromkeys(row.name for row in modes))
        radios.append(Radio(name, names, edits({name: ""}), joins))
    return RadioGroups(radios, edits({}) if _are_inferred(state, rows) else [])


def _rows(state: State) -> list[_RadioRow]:
    """Return every transmitter with where its radio is kept, or none if some cannot be edited."""
    evaluated = state.evaluated
    rows = []
    transmitters = evaluated.device.transmitters if evaluated.device else ()
    if evaluated.grid:
        for transmitter, number in zip(transmitters, grid_rows(evaluated), strict=True):
            rows.append(
                _RadioRow(
                    transmitter.name, transmitter.radio or "", ["grid", "rows", number, "radio"]
                )
            )
    elif evaluated.table:
        for row in evaluated.table.rows:
            if row.transmitter is not None:
                transmitter = transmitters[row.transmitter]
                rows.append(
                    _RadioRow(
                        transmitter.name, transmitter.radio or "", ["grouping", f"{row.key},radio"]
                    )
                )
    is_whole = {row.name for row in rows} == {transmitter.name for transmitter in transmitters}
    return rows if is_whole else []


def _are_inferred(state: State, rows: list[_RadioRow]) -> bool:
    table = state.evaluated.table
    if table is None or any(address.endswith(",radio") for address in state.get("grouping", {})):
        return False
    for table_row in table.rows:
        if any(role.key == "radio" for role in table_row.roles):
            return False
    return any(row.radio for row in rows)
