"""Builds the columns and cells of the browser's grid, for a typed device or a file as read."""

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
    evaluated = state.evaluated
    cell_marks = marks(evaluated, state.without_paths)
    if evaluated.grid:
        return _typed_sheet(evaluated.grid, keys, cell_marks)
    if evaluated.table:
        return _FileSheet(state, keys, cell_marks).sheet(evaluated.table)
    return None


def _marks_at(place: Place, cell_marks: Marks) -> list[Json]:
    return [{"kind": mark.kind, "text": mark.text} for mark in cell_marks.get(place, ())]


def _typed_column(name: str, unit: str, keys: Vocabulary) -> Json:
    title = column_title(name)
    if unit:
        title += f" ({with_signs(unit)})"
    help_text = _HELP.get(name, "")
    key = keys.typed.get(name)
    if key:
        help_text = key.help or f"{capitalised(key.meaning)}."
        if key.words:
            help_text += f" One of: {', '.join(key.words)}."
    units = unit_choices(name, keys)
    return {"key": name, "title": title, "unit": unit, "units": units, "help": help_text}


def _typed_sheet(grid: DeviceGrid, keys: Vocabulary, cell_marks: Marks) -> Json:
    columns = [_typed_column(name, grid.units.get(name, ""), keys) for name in grid.columns]
    rows = []
    for number in range(max(len(grid.rows) + _SPARE_ROWS, _LEAST_ROWS)):
        texts = grid.rows[number] if number < len(grid.rows) else {}
        cells = []
        for key in grid.columns:
            text = _without_unit(texts.get(key, ""), grid.units.get(key, ""))
            cells.append({"text": text, "marks": _marks_at(cell_place(number, key), cell_marks)})
        rows.append({"label": str(number + 1), "name": f"row {number + 1}", "cells": cells})
    return {"isTyped": True, "columns": columns, "rows": rows}


def _without_unit(text: str, unit: str) -> str:
    number = text.removesuffix(f" {unit}")
    return number if is_bare(number) else text


def _with_header_as_titles(rows: list[Json], columns: list[Json]) -> list[Json]:
    """Move the only header into the columns' titles, and its marks to the first row under it."""
    data_rows = [row for row in rows if row["kind"] == "data"]
    if not data_rows:
        return rows
    for row in rows:
        if row["kind"] != "header":
            continue
        for column, cell, below in zip(columns, row["cells"], data_rows[0]["cells"], strict=False):
            if "note" in cell:
                column |= {"title": cell.get("header", column["title"]), "note": cell["note"]}
            if cell.get("marks"):
                below["marks"] = [*cell["marks"], *below.get("marks", ())]
    return [row for row in rows if row["kind"] != "header"]


class _FileSheet:
    """A table or a report, with the role of each column. An edit goes to its line and column."""

    def __init__(self, state: State, keys: Vocabulary, cell_marks: Marks) -> None:
        self.state = state
        self.keys = keys
        self.cell_marks = cell_marks
        self.headers = Headers(keys)

    def sheet(self, table: Preview) -> Json:
        columns = [{"title": column_letters(number)} for number in range(table.width)]
        rows = [self._row(row, table) for row in table.rows]
        headers = [row for row in table.rows if row.roles]
        if len(headers) == 1:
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
        kind = "data" if row.is_data else "line"
        if row.is_header:
            kind = "header"
        return {
            "label": f"p. {page}" if page else row.name.rpartition(" ")[2],
            "name": row.name,
            "kind": kind,
            "page": page,
            "line": row.key if table.can_skip and not row.is_header else None,
            "cells": cells,
        }

    def _cell(self, row: PreviewRow, cell: PreviewCell, number: int) -> Json:
        line, column = cell.source
        source = f"{line},{column}"
        content: Json = {
            "text": self.state.get("edits", {}).get(source, " ".join(cell.text.split())),
            "path": None if row.is_header else ["edits", source],
            "source": source,
            "origin": cell.place.cell,
            "marks": _marks_at(cell.place, self.cell_marks),
        }
        if cell.label:
            content["header"] = cell.label
            content["hasUnit"] = bool(self.headers.interpret(cell.label).unit)
            content["readAs"] = column_title(cell.key) if cell.key else "Not used"
        if number < len(row.roles) and row.roles[number].label:
            unit = with_signs(row.roles[number].unit)
            content["note"] = ", ".join(filter(None, [content.get("readAs"), unit]))
        if cell.key:
            content["rivals"] = self._overruling_keys(cell.key)
        if cell.key in _OUR_COLUMNS:
            # Of a table's own Radio cell and ours beside it, the one that is typed last counts.
            content["replaces"] = ["grouping", f"{row.key},{cell.key}"]
        return content

    def _overruling_keys(self, name: str) -> list[str]:
        """Return the keys whose answers would overrule a cell. An edit of it takes them back."""
        key = self.keys.typed.get(name)
        if key is None:
            return []
        if key.role != "source" and key.form != "tolerance":
            return [key.name]
        power_keys = [*self.keys.with_role("source"), self.keys.with_form("tolerance")]
        return [power_key.name for power_key in power_keys]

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
                if key not in self.keys.typed:
                    continue
                for unit in unit_choices(key, self.keys):
                    title = f"{column_title(key)}, {with_signs(unit)}"
                    value = key_with_unit(key, unit)
                    yield {"group": group, "value": value, "title": title, "hasUnit": True}
