"""Lays out the limit tables and grids of a ruleset as rows of text."""

from collections.abc import Iterator
from typing import NamedTuple

from ...base.formatting import MISSING, exact, value_heading
from ...model.limits import LimitGrid, LimitRow, LimitTable
from ...model.nodes import LimitColumn
from ...model.ruleset import Ruleset

_PLANE_WAVE_NOTE = "* plane-wave equivalent"
_EDGE_NOTES = {
    "stricter": "Where two rows meet, the lower value applies.",
    "lower-included": "A row includes its lower edge.",
    "upper-included": "A row includes its upper edge.",
}


class PrintedTable(NamedTuple):
    headings: list[str]
    rows: list[list[str]]


def tables_by_tier(ruleset: Ruleset) -> Iterator[tuple[LimitTable, str]]:
    """Yield each table with each tier, except where a later file has replaced that tier's rows."""
    for table in ruleset.tables:
        for tier in ruleset.tiers:
            if _gives_a_limit(table, tier, ruleset):
                yield table, tier


def _gives_a_limit(table: LimitTable, tier: str, ruleset: Ruleset) -> bool:
    for name in table.columns:
        node = ruleset.nodes[name]
        if isinstance(node, LimitColumn) and node.tables.get(tier) is table:
            return True
    return False


def band_text(row: LimitRow) -> str:
    """Write the band of a row, with a star if its limit is a plane-wave equivalent."""
    return f"{row.band.text} *" if row.plane_wave else row.band.text


def table_layout(table: LimitTable, tier: str) -> PrintedTable:
    """Return the rows of one tier, without the columns that are empty in it."""
    headings = [f"{table.key_name} ({table.key.unit})"]
    columns = []
    for name, unit in table.columns.items():
        if any(name in row.cells for row in table.rows[tier]):
            columns.append(name)
            headings.append(value_heading(name, unit))
    rows = []
    for row in table.rows[tier]:
        limits = [row.cells[name].compact if name in row.cells else MISSING for name in columns]
        rows.append([band_text(row), *limits])
    return PrintedTable(headings, rows)


def reading_notes(table: LimitTable, tier: str) -> list[str]:
    """Return what a reader needs to know to use a table."""
    notes = []
    if len(table.rows[tier]) > 1:
        notes.append(_EDGE_NOTES[table.edges])
    if any(row.plane_wave for row in table.rows[tier]):
        notes.append(_PLANE_WAVE_NOTE)
    return notes


def grid_layout(grid: LimitGrid) -> PrintedTable:
    down, across = grid.axes
    headings = [f"{down.key.unit} \\ {across.key.unit}", *map(exact, across.points)]
    rows = []
    for point, limits in zip(down.points, grid.figures, strict=True):
        rows.append([exact(point), *map(exact, limits)])
    return PrintedTable(headings, rows)
