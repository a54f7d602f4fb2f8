"""The columns and cells that the browser's grid shows, for a typed device or for a file as read."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..engine.base.errors import Place
from ..engine.model.keys import Vocabulary
from ..engine.reading.account.preview import Preview, PreviewCell, PreviewRow
from ..engine.reading.assemble.simultaneous import SIMULTANEOUS
from ..engine.reading.device_files.grids import (
    DeviceGrid,
    cell_place,
    is_bare,
    key_with_unit,
    unit_choices,
)
from ..engine.reading.extract.sheet import column_letters
from ..engine.reading.recognise.headers import CLAIMED, Headers
from ..engine.writing.exhibit.typesetting import capitalised, spoken, with_signs
from .marks import CellMark, marks
from .state import State

Json = dict[str, Any]
Marks = Mapping[Place | None, list[CellMark]]
_SPARE_ROWS, _LEAST_ROWS = 2, 6
_OUR_COLUMNS = ("radio", SIMULTANEOUS)
_HELP = {
    "radio": "Rows with the same radio are its modes. They never transmit simultaneously.",
    SIMULTANEOUS: (
        "Leave this empty if all radios transmit simultaneously. Otherwise number the groups "
        "that each row is in, as in 1, 2, or write alone."
    ),
    "position": "Where the person or the probe is. Each position has its own sum.",
}


def column_title(key: str) -> str:
    if key == SIMULTANEOUS:
        return "Groups"
    return capitalised(spoken(key.replace(CLAIMED, "reported_")))


def reported_keys(keys: Vocabulary) -> list[str]:
    """Return the key of a column for each value that a report may print."""
    return [CLAIMED + name for name in (*keys.values, "ratio")]


def sheet_of(state: State, keys: Vocabulary) -> Json | None:
    sitting = state.sitting
    found = marks(sitting, state.without_paths)
    if sitting.grid:
        return _typed(sitting.grid, keys, found)
    return _AsRead(state, keys, found).sheet(sitting.table) if sitting.table else None


def _marks_at(place: Place, found: Marks) -> list[Json]:
    return [{"kind": mark.kind, "text": mark.text} for mark in found.get(place, ())]


def _typed(grid: DeviceGrid, keys: Vocabulary, found: Marks) -> Json:
    columns = []
    for key in grid.columns:
        unit, title = grid.units.get(key, ""), column_title(key)
        about = keys.typed.get(key)
        words = f" One of: {', '.join(about.words)}." if about and about.words else ""
        hint = (about.help or f"{capitalised(about.meaning)}.") if about else _HELP.get(key, "")
        column = {"key": key, "title": f"{title} ({with_signs(unit)})" if unit else title}
        columns.append(
            column | {"unit": unit, "units": unit_choices(key, keys), "help": hint + words}
        )
    rows = []
    for number in range(max(len(grid.rows) + _SPARE_ROWS, _LEAST_ROWS)):
        texts = grid.rows[number] if number < len(grid.rows) else {}
        cells = []
        for key in grid.columns:
            text = _without_unit(texts.get(key, ""), grid.units.get(key, ""))
            cells.append({"text": text, "marks": _marks_at(cell_place(number, key), found)})
        rows.append({"label": str(number + 1), "name": f"row {number + 1}", "cells": cells})
    return {"isTyped": True, "columns": columns, "rows": rows}


def _without_unit(text: str, unit: str) -> str:
    number = text.removesuffix(f" {unit}")
    return number if is_bare(number) else text


def _with_header_as_titles(rows: list[Json], columns: list[Json]) -> list[Json]:
    """Move the only header into the columns' titles, and its marks to the first row under it."""
    first = next((row for row in rows if row["kind"] == "data"), None)
    if first is None:
        return rows
    for header in (row for row in rows if row["kind"] == "header"):
        for column, cell, below in zip(columns, header["cells"], first["cells"], strict=False):
            if "note" in cell:
                column |= {"title": cell.get("header", column["title"]), "note": cell["note"]}
            if cell.get("marks"):
                below["marks"] = [*cell["marks"], *below.get("marks", ())]
    return [row for row in rows if row["kind"] != "header"]


class _AsRead:
    """A table or a report, with the role of each column. An edit goes to its line and column."""

    def __init__(self, state: State, keys: Vocabulary, found: Marks) -> None:
        self.state, self.keys, self.found, self.known = state, keys, found, Headers(keys)

    def sheet(self, table: Preview) -> Json:
        columns = [{"title": column_letters(number)} for number in range(table.width)]
        rows = [self._row(row, table) for row in table.rows]
        if sum(1 for row in table.rows if row.roles) == 1:
            rows = _with_header_as_titles(rows, columns)
        columns += ({"title": column_title(key), "help": _HELP[key]} for key in _OUR_COLUMNS)
        return {
            "isTyped": False,
            "columns": columns,
            "rows": rows,
            "roles": list(self._roles()),
        }

    def _row(self, row: PreviewRow, table: Preview) -> Json:
        cells = [self._cell(row, cell, number) for number, cell in enumerate(row.cells)]
        cells += ({"text": ""} for _ in range(table.width - len(cells)))
        for key, text in zip(_OUR_COLUMNS, (row.radio, row.groups), strict=True):
            address = f"{row.key},{key}"
            text = self.state.get("grouping", {}).get(address, text)
            is_transmitter = row.is_data or row.transmitter is not None
            cells.append({"text": text, "path": ["grouping", address] if is_transmitter else None})
        page = row.cells[0].place.page if row.cells else 0
        kind = "header" if row.is_header else "data" if row.is_data else "line"
        return {
            "label": f"p. {page}" if page else row.name.rpartition(" ")[2],
            "name": row.name,
            "kind": kind,
            "page": page,
            "line": row.key if table.can_skip and not row.is_header else None,
            "cells": cells,
        }

    def _cell(self, row: PreviewRow, cell: PreviewCell, number: int) -> Json:
        source = f"{cell.source[0]},{cell.source[1]}"
        found: Json = {
            "text": self.state.get("edits", {}).get(source, " ".join(cell.text.split())),
            "path": None if row.is_header else ["edits", source],
            "source": source,
            "origin": cell.place.cell,
            "marks": _marks_at(cell.place, self.found),
        }
        if cell.label:
            found["header"] = cell.label
            found["hasUnit"] = bool(self.known.interpret(cell.label).unit)
            found["readAs"] = column_title(cell.key) if cell.key else "Not used"
        if number < len(row.roles) and row.roles[number].label:
            unit = with_signs(row.roles[number].unit)
            found["note"] = ", ".join(filter(None, [found.get("readAs"), unit]))
        if key := self.keys.typed.get(cell.key):
            # An answer to a question would overrule this cell, so an edit takes it back.
            is_power = key.role == "source" or key.form == "tolerance"
            rivals = [*self.keys.with_role("source"), self.keys.with_form("tolerance")]
            found["rivals"] = [rival.name for rival in rivals] if is_power else [key.name]
        elif cell.key:
            found["rivals"] = []
        if cell.key in _OUR_COLUMNS:
            # Of a table's own Radio cell and ours beside it, the one that is typed last counts.
            found["replaces"] = ["grouping", f"{row.key},{cell.key}"]
        return found

    def _roles(self) -> Iterator[Json]:
        """Yield what a column can be read as. One with a unit is for a header that has none."""
        names = ["name", "label", "radio", "position", SIMULTANEOUS, "band", "device", "ignore"]
        identifiers = [key.name for key in self.keys.with_role("identifier")]
        groups = {
            "Names": names,
            "Inputs": list(self.keys.typed),
            "Reported values": reported_keys(self.keys),
            "Of the device": ["ruleset", "tier", *identifiers],
        }
        for group, members in groups.items():
            for key in members:
                yield {"group": group, "value": key, "title": column_title(key)}
                for unit in unit_choices(key, self.keys) if key in self.keys.typed else ():
                    title = f"{column_title(key)}, {with_signs(unit)}"
                    value = key_with_unit(key, unit)
                    yield {"group": group, "value": value, "title": title, "hasUnit": True}
