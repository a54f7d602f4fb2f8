"""Reads CSV and TSV, with whatever delimiter they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ...base.errors import InputError, Place, Problem
from ...base.typed_numbers import Notation
from ...model.doubts import ReadingEntry
from ..recognise.headers import Headers
from ..recognise.shapes import HEADER_SEARCH, header_keys
from .sheet import MAX_CELLS, MAX_ROWS, Sheet, too_large

DELIMITERS = ",;\t|"
_SAMPLE_CHARACTERS = 200_000
# Excel names the delimiter in a first line, as in "sep=;".
_DECLARED = re.compile(r'\A"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)


def records(
    text: str, delimiter: str, name: str, first_line: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row that is not empty, with the line that it starts on."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = first_line
    try:
        for cells in reader:
            # A stray quote, closed by another further down, would swallow the rows between.
            if any(swallows_rows(cell, delimiter, len(cells)) for cell in cells if "\n" in cell):
                raise csv.Error("a quoted cell runs over whole rows")
            stripped = [cell.strip() for cell in cells]
            if any(stripped):
                yield line, stripped
            line = first_line + reader.line_num
    except csv.Error as error:
        remedy = 'close the quote that opens on this line, or write a quote in a cell as ""'
        raise InputError(Problem(f"cannot parse: {error}", remedy, Place(name, line))) from None


def swallows_rows(cell: str, delimiter: str, width: int) -> bool:
    """Tell whether a quoted cell holds whole rows. Prose has fewer commas before numbers."""
    figures = re.findall(rf"{re.escape(delimiter)} ?[-+]?\d", cell)
    return cell.count(delimiter) >= max(2, width - 1) and len(figures) >= 2


def _delimiter(text: str, known: Headers) -> str:
    """Return the delimiter that gives most known headers, and then splits most rows."""

    def score(delimiter: str) -> tuple[int, int]:
        try:
            lines = io.StringIO(text[:_SAMPLE_CHARACTERS], newline="")
            rows = list(islice(csv.reader(lines, delimiter=delimiter), HEADER_SEARCH))
        except csv.Error:
            return 0, 0
        split_rows = [row for row in rows if len(row) > 1]
        # In a transposed table, the headers are in the first or the second column.
        first_column = [row[0] for row in split_rows]
        second_column = [row[1] for row in split_rows]
        candidates = [*split_rows, first_column, second_column]
        return max(len(header_keys(cells, known)) for cells in candidates), len(split_rows)

    return max(DELIMITERS, key=score)


def read_delimited(text: str, name: str, known: Headers, notes: list[str]) -> Sheet:
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared and declared[1] in DELIMITERS else _delimiter(text, known)
    lines, rows = [], []
    for line, cells in islice(records(text, delimiter, name), MAX_ROWS + 1):
        lines.append(line)
        rows.append(cells)
    width = max(map(len, rows), default=0)
    if len(rows) > MAX_ROWS or len(rows) * width > MAX_CELLS:
        raise too_large(name)
    notation = Notation(semicolons=delimiter == ";", commas=delimiter == ",")
    return Sheet(
        name, rows, lines, notation, notes=tuple(map(ReadingEntry, notes)), delimiter=delimiter
    )
