"""Parts the transmitters of a long table from its notes, totals and repeated headers."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import polars as pl

from ...base.errors import InputError
from ..recognise.outline import kind_of
from ..recognise.shapes import dittos
from ..recognise.stacking import identities
from .series import row_texts, words_of
from .sources import TOO_LONG, TablePart, TableSource


class TextRow(NamedTuple):
    """A note, a total or a lone name among the rows."""

    line: int
    cells: list[str]


def split_rows(
    source: TableSource, part: TablePart, transmitter_lines: Collection[int]
) -> tuple[TablePart, list[TextRow]]:
    """Return the transmitters of a part, and its rows of text.

    `transmitter_lines` look like text, but are known to be transmitters that lack their values.
    """
    layout = source.layout
    header = layout.blocks[0].header
    header_rows = [identities(layout.sheet.rows[row]) for row in header.rows]
    # A table with named columns has no header of its own to tell its inputs.
    inputs = header.inputs or [column for column, _ in layout.with_key(*layout.known.inputs)]
    is_kept = ~np.isin(part.lines, source.skip_rows)
    text_rows = []
    for row, *values in _unclear_rows(part.cells, inputs).iter_rows():
        line = int(part.lines[row])
        if not is_kept[row] or line in transmitter_lines:
            continue
        cells = row_texts(values)
        kind = kind_of(cells, inputs, layout.known)
        if not any(cells) or identities(cells) in header_rows:
            is_kept[row] = False
        elif kind == "header":
            raise InputError(TOO_LONG.at(source.place(part, row, 0)))
        elif kind != "data":
            is_kept[row] = False
            text_rows.append(TextRow(line, cells))
    if not is_kept.all():
        part = part._replace(cells=part.cells.filter(is_kept), lines=part.lines[is_kept])
    return part, text_rows


def _unclear_rows(cells: pl.DataFrame, inputs: list[int]) -> pl.DataFrame:
    """Return, after their positions, the rows that `kind_of` might not call transmitters.

    It is sure to call one any row that has a value for an input, another cell, and no label.
    """
    has_label = pl.lit(False)
    for name in cells.columns[: max(inputs) + 1]:
        if cells[name].dtype == pl.String:
            has_label |= pl.col(name).str.ends_with(":").fill_null(False)
    numbers = [_starts_with_digit(cells.to_series(column)) for column in inputs]
    rows = cells.with_row_index("row").filter(has_label | (pl.sum_horizontal(numbers) < 2))
    if rows.is_empty():
        return rows

    # Few tables come this far with many rows, so this test may cost more.
    values = list(numbers)
    for column in inputs:
        values.append(pl.col(str(column)).cast(pl.String).is_in(list(dittos())).fill_null(False))
    filled = [pl.lit(words_of(rows[name]).is_not_null()) for name in cells.columns]
    return rows.filter(has_label | ~pl.any_horizontal(values) | (pl.sum_horizontal(filled) < 2))


def _starts_with_digit(column: pl.Series) -> pl.Expr:
    cell = pl.col(column.name)
    if column.dtype != pl.String:
        return cell.is_not_null()
    # This is quicker than a pattern. The colon comes after the digits.
    return (cell.is_between(pl.lit("0"), pl.lit(":"), "left")).fill_null(False)
