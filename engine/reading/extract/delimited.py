"""CSV and TSV, with whatever delimiter they were saved."""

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
_DECLARED = re.compile(r'\A"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)


def records(
    text: str, delimiter: str, name: str, first_line: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the line that it starts on."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = first_line
    try:
        for cells in reader:
            # A stray quote, closed by another further down, would swallow the rows between.
            if any(swallows_rows(cell, delimiter, len(cells)) for cell in cells if "\n" in cell):
                raise csv.Error("a quoted cell runs over whole rows")
            if any(stripped := [cell.strip() for cell in cells]):
                yield line, stripped
            line = first_line + reader.line_num
    except csv.Error as error:
        remedy = 'close the quote that opens on this line, or write a quote in a cell as ""'
        raise InputError(Problem(f"cannot parse: {error}", remedy, Place(name, line))) from None


def swallows_rows(cell: str, delimiter: str, width: int) -> bool:
    """Prose has commas too, but not so many before figures."""
    figures = re.findall(rf"{re.escape(delimiter)} ?[-+]?\d", cell)
    return cell.count(delimiter) >= max(2, width - 1) and len(figures) >= 2


def _delimiter(text: str, known: Headers) -> str:
    def score(delimiter: str) -> tuple[int, int]:
        try:
            lines = io.StringIO(text[:200_000], newline="")
            rows = list(islice(csv.reader(lines, delimiter=delimiter), HEADER_SEARCH))
        except csv.Error:
            return 0, 0
        wide = [row for row in rows if len(row) > 1]
        labels = [[row[column] for row in wide] for column in (0, 1)]
        return max(len(header_keys(row, known)) for row in [*wide, *labels]), len(wide)

    return max(DELIMITERS, key=score)


def read_delimited(text: str, name: str, known: Headers, notes: list[str]) -> Sheet:
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared and declared[1] in DELIMITERS else _delimiter(text, known)
    found = list(islice(records(text, delimiter, name), MAX_ROWS + 1))
    if len(found) > MAX_ROWS or len(found) * max((len(r) for _, r in found), default=0) > MAX_CELLS:
        raise too_large(name)
    lines, rows = [line for line, _ in found], [cells for _, cells in found]
    notation = Notation(semicolons=delimiter == ";", commas=delimiter == ",")
    return Sheet(
        name, rows, lines, notation, notes=tuple(map(ReadingEntry, notes)), delimiter=delimiter
    )
