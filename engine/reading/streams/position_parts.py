"""Repeats the rows of a long table for the positions that have columns of their own."""

import polars as pl

from ...base.array_types import Indices
from ...model.keys import DISTANCE
from ..assemble.table import TableLayout
from ..recognise.position_columns import PositionColumns
from ..recognise.positions import POSITION
from ..recognise.shapes import is_blank
from .series import words_of
from .sources import TablePart


def at_positions(
    part: TablePart, columns: PositionColumns, layout: TableLayout
) -> tuple[TablePart, pl.Series, Indices]:
    """Return the new rows, the position of each, and the row of `part` that it comes from."""
    is_given = {}
    for column, heading in layout.roles:
        if heading in columns.inputs:
            cells = part.cells.to_series(column)
            is_filled = words_of(cells, is_blank).is_not_null()
            if heading.key == DISTANCE.name:
                # A dash leaves a position out. An empty distance is one that is missing.
                is_filled |= cells.cast(pl.String).fill_null("") == ""
            is_given[heading] = is_filled.to_numpy()
    rows, indices = columns.spread(is_given)
    table = part.cells[rows]
    for column, heading in layout.roles:
        if heading in columns.of_heading:
            is_here = pl.Series(indices == columns.of_heading[heading])
            name = table.columns[column]
            table = table.with_columns(pl.when(is_here).then(pl.col(name)).alias(name))
    positions = pl.Series(POSITION, [*columns.names, None], pl.String).gather(indices)
    return part._replace(cells=table, lines=part.lines[rows]), positions, rows
