"""Prints the limit tables and the two-way tables of a ruleset, with a box for each row."""

from collections.abc import Iterator, Sequence

from ...base.formatting import MISSING, exact
from ...model.limits import Axis, LimitGrid, LimitRow
from ..exhibit.document import Block, DocumentTable
from ..exhibit.typesetting import capitalised, inline, spoken, with_signs
from ..text.limit_tables import band_text
from .checklist import BOX, evidence_text, item_heading
from .expressions import indented, legend
from .items import ProofOutline, TierTable

# Wider tables are printed in several pieces, so that their type stays legible.
_MOST_LIMIT_COLUMNS = 4
_MOST_GRID_COLUMNS = 10
_EDGES = {
    "stricter": "Where two rows meet, the lower value applies.",
    "lower-included": "Where two rows meet, the row that starts there applies.",
    "upper-included": "Where two rows meet, the row that ends there applies.",
}
_BETWEEN = {
    "interpolate": "values are interpolated linearly",
    "next-smaller": "the value of the lower heading applies",
}


def limit_table(number: str, rule: TierTable, outline: ProofOutline) -> Iterator[Block]:
    table, rows = rule.table, rule.table.rows[rule.tier]
    yield item_heading(number, f"{table.title}; tier “{rule.tier}”", table.cite, table.evidence)
    key_title = f"{capitalised(spoken(table.key.quantity))} {table.key_name}"
    key_heading = _heading(key_title, table.key.unit)
    for start in range(0, len(rule.columns), _MOST_LIMIT_COLUMNS):
        columns = rule.columns[start : start + _MOST_LIMIT_COLUMNS]
        headings = [_heading(capitalised(spoken(name)), table.columns[name]) for name in columns]
        printed_rows = [_limit_row(row, columns) for row in rows]
        yield DocumentTable([key_heading, *headings, "Checked"], printed_rows)
    if notes := list(_limit_notes(rule)):
        yield indented(" ".join(notes), is_note=True)
    # The first heading explains the name that the rows run over, so only other names need a legend.
    cells = []
    for row in rows:
        for name, cell in row.cells.items():
            if name in rule.columns and cell.bindings.keys() - {table.key_name}:
                cells.append(cell)
    yield from legend(cells, outline)


def _heading(name: str, unit: str) -> str:
    return f"{name} ({with_signs(unit)})" if unit else name


def _limit_row(row: LimitRow, columns: Sequence[str]) -> list[str]:
    cells = [band_text(row)]
    for name in columns:
        cells.append(inline(row.cells[name].text) if name in row.cells else MISSING)
    return [*cells, BOX]


def _limit_notes(rule: TierTable) -> Iterator[str]:
    rows = rule.table.rows[rule.tier]
    if len(rows) > 1:
        yield _EDGES[rule.table.edges]
    if any(row.plane_wave for row in rows):
        yield "* Plane-wave equivalent power density."
    for name, level in rule.table.column_evidence.items():
        if name in rule.columns:
            yield f"Evidence for {spoken(name)}: {evidence_text(level)}."


def grid_table(number: str, grid: LimitGrid) -> Iterator[Block]:
    title = f"{grid.title}: {_heading(spoken(grid.name), grid.unit)}"
    yield item_heading(number, title, grid.cite, grid.evidence)
    down, across = grid.axes
    key_heading = _heading(capitalised(spoken(down.key.quantity)), down.key.unit)
    for start in range(0, len(across.points), _MOST_GRID_COLUMNS):
        piece = slice(start, start + _MOST_GRID_COLUMNS)
        headings = [_point_text(point, across) for point in across.points[piece]]
        rows = []
        for point, values in zip(down.points, grid.figures, strict=True):
            rows.append([exact(point), *map(exact, values[piece]), BOX])
        number_columns = list(range(len(headings) + 1))
        yield DocumentTable([key_heading, *headings, "Checked"], rows, right=number_columns)
    yield indented(_axis_note("Rows", down), " ", _axis_note("Columns", across), is_note=True)


def _point_text(point: float, axis: Axis) -> str:
    return f"{exact(point)} {with_signs(axis.key.unit)}".strip()


def _axis_note(direction: str, axis: Axis) -> str:
    first, last = _point_text(axis.points[0], axis), _point_text(axis.points[-1], axis)
    below = "the first value applies" if axis.holds_below else "there is no value"
    above = "the last value applies" if axis.holds_above else "there is no value"
    return (
        f"{direction}: {spoken(axis.key.quantity)}. Between two headings, "
        f"{_BETWEEN[axis.between]}. Below {first}, {below}. Above {last}, {above}."
    )
