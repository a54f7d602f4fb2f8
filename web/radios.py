"""The rows of a device as radios, with the edits that confirm, split or join them."""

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
    radio: str  # empty for a row that is a radio of its own
    path: Path


def radio_groups(state: State) -> RadioGroups | None:
    rows = _rows(state)
    members: dict[str, list[_RadioRow]] = {}
    for row in rows:
        members.setdefault(row.radio or row.name, []).append(row)
    if len({row.name for row in rows}) < 2 or len(rows) > _MOST_ROWS or len(members) > _MOST_RADIOS:
        return None

    def edits(new_names: Mapping[str, str]) -> Edits:
        """Every row is written, so that no radio is left to be inferred anew."""
        return [(row.path, new_names.get(row.radio or row.name, row.radio)) for row in rows]

    taken = {row.name for row in rows} | set(members)
    spare = next(f"Radio {n}" for n in range(1, len(taken) + 2) if f"Radio {n}" not in taken)
    radios = []
    for name, modes in members.items():
        joins = {}
        for other, others in members.items():
            if other != name:
                joins[other] = edits(dict.fromkeys((name, other), others[0].radio or spare))
        names = list(dict.fromkeys(row.name for row in modes))
        radios.append(Radio(name, names, edits({name: ""}), joins))
    return RadioGroups(radios, edits({}) if _are_inferred(state, rows) else [])


def _rows(state: State) -> list[_RadioRow]:
    sitting, rows = state.sitting, []
    transmitters = sitting.device.transmitters if sitting.device else ()
    if sitting.grid:
        for item, number in zip(transmitters, grid_rows(sitting), strict=True):
            rows.append(_RadioRow(item.name, item.radio or "", ["grid", "rows", number, "radio"]))
    elif sitting.table:
        for row in sitting.table.rows:
            if row.transmitter is not None:
                item = transmitters[row.transmitter]
                rows.append(
                    _RadioRow(item.name, item.radio or "", ["grouping", f"{row.key},radio"])
                )
    is_whole = {row.name for row in rows} == {item.name for item in transmitters}
    return rows if is_whole else []


def _are_inferred(state: State, rows: list[_RadioRow]) -> bool:
    table = state.sitting.table
    if table is None or any(address.endswith(",radio") for address in state.get("grouping", {})):
        return False
    has_column = any(role.key == "radio" for row in table.rows for role in row.roles)
    return not has_column and any(row.radio for row in rows)
