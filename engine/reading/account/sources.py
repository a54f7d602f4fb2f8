"""Finds where each value that was used stands in a report, so that the page can point at it."""

from typing import NamedTuple

from ...base.errors import Place
from ..assemble.table import TableLayout
from ..extract.sheet import Sheet
from ..recognise.headers import CLAIMED


class ValueSource(NamedTuple):
    key: str  # of an input, or of a reported value
    text: str
    place: Place
    cell: tuple[int, int]  # its line and column in the report's sheet
    row_texts: tuple[str, ...]  # as the document has them
    earlier: int  # how many rows above it on its page have the same texts
    is_prose: bool


def value_sources(layout: TableLayout, original: Sheet) -> list[ValueSource]:
    """Return the sources. `original` is the report before any cell or row was changed."""
    sheet = layout.sheet
    sources = {}
    rows = {line: row for row, line in enumerate(sheet.lines)}
    values = [(CLAIMED + total.value, total.text, total.place) for _, total in layout.totals]
    for transmitter in layout.rows:
        for heading, (text, place) in transmitter.cells.items():
            if heading.key in layout.known.inputs or heading.key.startswith(CLAIMED):
                values.append((heading.key, text, place))
    for key, text, place in dict.fromkeys(values):
        if place.page and place.line in rows:
            column = _column_of(text, place, sheet, rows[place.line])
            if column is not None:
                sources[place.line, column, text] = _source(key, text, place, column, original)
    return list(sources.values())


def _column_of(text: str, place: Place, sheet: Sheet, row: int) -> int | None:
    """Return the column that holds a value. An assumed value has a row, and no column."""
    columns = []
    for column, cell in enumerate(sheet.rows[row]):
        if _letters_and_digits(text) in _letters_and_digits(cell):
            columns.append(column)
    stated = [column for column in columns if sheet.place(row, column) == place]
    if stated:
        return stated[0]
    return columns[0] if len(columns) == 1 and place != sheet.place(row) else None


def _letters_and_digits(text: str) -> str:
    return "".join(character for character in text if character.isalnum()).casefold()


def _source(key: str, text: str, place: Place, column: int, original: Sheet) -> ValueSource:
    row = original.lines.index(place.line)
    texts, earlier = original.rows[row], 0
    for above in range(row - 1, -1, -1):
        if original.origins[original.lines[above]].page != place.page:
            break
        if original.rows[above] == texts:
            earlier += 1
    cell = place.line, column
    return ValueSource(key, text, place, cell, tuple(texts), earlier, original.is_prose(row))
