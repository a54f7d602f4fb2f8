"""Turns a column of Polars into cells."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import polars as pl

from ...base.errors import BadValueError
from ...base.typed_numbers import Notation
from ...base.units import UNITS
from ...model.keys import Key
from ..account.notes import grows_with_its_figure
from ..columns.cells import Cells, Heading
from ..columns.table_columns import WEIGHED
from ..recognise.headers import Headers
from ..recognise.shapes import LONGEST_BLANK, is_blank
from .column_rules import MOST_WEIGHED, empty_test, takes_plain_numbers

_COMMA_NUMBER = r"^[+-]?\d+(,\d+)?$"
_DISTANCE = r"\d ?\(?(mm|cm|m|ft|in)"


def row_texts(values: Iterable[object]) -> list[str]:
    """Return the cells of one row as a sheet has them."""
    texts = []
    for value in values:
        if isinstance(value, float):
            texts.append(str(value).removesuffix(".0"))
        else:
            texts.append("" if value is None else str(value))
    return texts


def words_of(column: pl.Series, is_empty: Callable[[str], bool] = is_blank) -> pl.Series:
    """Return a column as text, with null for an empty cell."""
    text = column.cast(pl.String)
    if column.dtype.is_float():
        text = text.str.strip_suffix(".0")
    short = text.filter(text.str.len_bytes() <= LONGEST_BLANK).unique()
    blanks = [word for word in short if word is not None and is_empty(word)]
    return text.set(text.is_in(blanks).fill_null(False), None) if blanks else text


def cells_of(
    heading: Heading, known: Headers, column: pl.Series, notation: Notation
) -> Iterator[Cells]:
    """Plain numbers are cast all at once. Each distinct other text goes to the cell reader."""
    if takes_plain_numbers(heading, known):
        key = known.inputs.get(heading.key)
        heading_with_unit, digits = _plain_numbers(heading, key, column, notation)
        numbers = digits.cast(pl.Float64, strict=False).fill_nan(None)
        if numbers.null_count() < len(numbers):
            yield Cells(heading_with_unit, numbers=numbers.to_numpy(), digits=digits)
        if numbers.null_count() == column.null_count():
            return
        column = column.cast(pl.String).set(numbers.is_not_null(), None)
    words = words_of(column, empty_test(heading, known))
    is_weighed = heading.key in WEIGHED and grows_with_its_figure(heading)
    if is_weighed and words.n_unique() > MOST_WEIGHED:
        words = _highest_of_each_shape(words)
    yield coded_cells(heading, words)


def _highest_of_each_shape(words: pl.Series) -> pl.Series:
    """Of texts that differ only in the digits of their numbers, let the highest stand for all."""
    text = pl.col(words.name)
    shape = text.str.replace_all(r"\d", "1").alias("shape")
    # A lone digit is part of a word, as in 2x2, and must stay.
    wording = text.str.replace_all(r"\d[\d.,]*\d", "#").alias("wording")
    highest = text.max().over(shape, wording)
    # Of distances, the lowest would be the worst.
    worst = pl.when(text.str.contains(_DISTANCE)).then(text).otherwise(highest)
    return words.to_frame().select(worst).to_series()


def coded_cells(heading: Heading, words: pl.Series) -> Cells:
    texts = words.drop_nulls().unique(maintain_order=True)
    codes = words.cast(pl.Enum(texts)).to_physical().cast(pl.Int64).fill_null(-1)
    return Cells(heading, texts.to_list(), codes.to_numpy())


def _plain_numbers(
    heading: Heading, key: Key | None, column: pl.Series, notation: Notation
) -> tuple[Heading, pl.Series]:
    """Return the digits of each cell that may be a number, alone or with the first cell's unit."""
    if column.dtype != pl.String:
        return heading, column
    cell = pl.col(column.name)
    ending = re.search(r"[\d ]([A-Za-z%][\w/]*)$", next(iter(column.head(100).drop_nulls()), ""))
    if key and heading.unit is None and ending and ending[1] in UNITS:
        with suppress(BadValueError):
            heading = heading._replace(unit=key.read_unit(ending[1]))
            bare = cell.str.strip_suffix(ending[1]).str.strip_chars_end()
            cell = pl.when(cell.str.ends_with(ending[1])).then(bare)
    if notation.seen == {","} and not (key and key.form == "gains"):
        cell = pl.when(cell.str.contains(_COMMA_NUMBER)).then(
            cell.str.replace(",", ".", literal=True)
        )
    elif "," in notation.seen or (notation.semicolons and not notation.seen):
        cell = pl.when(~cell.str.contains(".", literal=True)).then(cell)
    return heading, column.to_frame().select(cell).to_series()
