"""Holds the cells of a table as text, before it is known which are headers."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import PurePath
from typing import NamedTuple

from ...base.errors import BadValueError, InputError, Place
from ...base.files import file_error
from ...base.typed_numbers import Notation
from ...model.doubts import ReadingEntry

MAX_ROWS = 20_000
MAX_CELLS = 500_000
# An error quotes this much of the row around its cell.
_CELLS_BEFORE, _CELLS_AFTER = 20, 8
_LONGEST_CELL, _LONGEST_ROW = 60, 200
_SEPARATOR = " | "
_SHEET_TITLE = re.compile(r"\[[^\[]*\]$")  # as in "book.xlsx[Sheet1]"


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0: A, B, ... Z, AA."""
    earlier, last = divmod(index, 26)
    prefix = column_letters(earlier - 1) if earlier else ""
    return prefix + chr(ord("A") + last)


def too_large(name: str) -> InputError:
    message = f"over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
    return file_error(name, message, "save it as CSV and use 'rfcomply batch'")


class CellInfo(NamedTuple):
    """What a workbook knows of a cell besides its text."""

    error: BadValueError | None = None  # it cannot be read
    doubt: str = ""  # it may show something other than it holds
    comment: str = ""
    copies: tuple[int, int] = (0, 0)  # how far down and across it lies in a merged range
    struck: str = ""  # its text that is struck through, and so left out


_UNMARKED = CellInfo()


class Origin(NamedTuple):
    """Where a row stands in a document. A line of text is in no table."""

    page: int
    table: int = 0
    row: int = 0
    kind: str = "row"  # or "line", "heading", "comment", or the kind of a picture
    block: int = 0  # the rows of one table share it
    line: int = 0  # in a text file, which has no pages to name

    @property
    def block_name(self) -> str:
        if self.line:
            return f"line {self.line}"
        return f"page {self.page}, table {self.table}" if self.table else f"page {self.page}"

    def __str__(self) -> str:
        if self.table and not self.line:
            return f"{self.block_name}, row {self.row}"
        return self.block_name


class SheetDoubt(NamedTuple):
    id: str
    message: str
    factor: float = 1.0


@dataclass(frozen=True)
class Sheet:
    """Rows of texts. A `row` is a position in `rows`, and a `line` is its number in the file."""

    name: str
    rows: Sequence[Sequence[str]]  # without the empty ones, until it is transposed
    lines: Sequence[int]  # the file's line or the workbook's row, for each
    notation: Notation = field(default_factory=Notation)
    marks: Mapping[tuple[int, int], CellInfo] = field(default_factory=dict)
    notes: tuple[ReadingEntry, ...] = ()
    is_transposed: bool = False
    delimiter: str = ""
    origins: Mapping[int, Origin] = field(default_factory=dict)  # by line, for a document
    doubts: tuple[SheetDoubt, ...] = ()  # about all of it

    @property
    def stem(self) -> str:
        """The name of the file, which is the device's if the table gives none."""
        return PurePath(_SHEET_TITLE.sub("", self.name)).stem

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def without(self, skipped_lines: Collection[int]) -> "Sheet":
        kept = [row for row, line in enumerate(self.lines) if line not in skipped_lines]
        new_rows = {old: new for new, old in enumerate(kept)}
        marks = {}
        for (row, column), mark in self.marks.items():
            if row in new_rows:
                marks[new_rows[row], column] = mark
        notes = list(self.notes)
        for line in skipped_lines:
            notes.append(ReadingEntry(f"skipped: row {line}", f"{line}:{line}", "harmless"))
        rows, lines = [self.rows[row] for row in kept], [self.lines[row] for row in kept]
        return replace(self, rows=rows, lines=lines, marks=marks, notes=tuple(notes))

    def edited(self, edits: Mapping[tuple[int, int], str]) -> "Sheet":
        """Return the sheet with some cells retyped. They are given by their line and column."""
        edits_by_line: dict[int, dict[int, str]] = {}
        for (line, column), text in edits.items():
            edits_by_line.setdefault(line, {})[column] = text
        rows, marks, notes = list(self.rows), dict(self.marks), list(self.notes)
        for row, line in enumerate(self.lines):
            if line not in edits_by_line:
                continue
            cells = list(rows[row])
            for column, text in edits_by_line[line].items():
                note = f"{self.row_name(row)}: '{self.cell(row, column)}' retyped as '{text}'"
                notes.append(ReadingEntry(note))
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text.strip()
                marks.pop((row, column), None)
            rows[row] = cells
        return replace(self, rows=rows, marks=marks, notes=tuple(notes))

    def source_of(self, row: int, column: int) -> tuple[int, int]:
        """Return a cell's line and column in the file."""
        return (self.lines[column], row) if self.is_transposed else (self.lines[row], column)

    def key_of(self, row: int) -> int:
        """Return a number for a row that stays the same whichever others are skipped."""
        return row if self.is_transposed else self.lines[row]

    def transposed(self) -> "Sheet":
        rows = list(zip_longest(*self.rows, fillvalue=""))
        marks = {}
        for (row, column), mark in self.marks.items():
            down, across = mark.copies
            marks[column, row] = mark._replace(copies=(across, down))
        return replace(self, rows=rows, marks=marks, is_transposed=True)

    def place(self, row: int, column: int = 0) -> Place:
        origin = self.origin(row)
        if origin:
            place = place_in(self.name, self.lines[row], self.rows[row], column)
            return place._replace(cell=str(origin), page=origin.page, row=origin.row)
        if not self.is_transposed:
            return place_in(self.name, self.lines[row], self.rows[row], column)
        line_in_file = [cells[column] for cells in self.rows[: row + _CELLS_AFTER + 1]]
        return place_in(self.name, self.lines[column], line_in_file, row)

    def origin(self, row: int) -> Origin | None:
        return self.origins.get(self.lines[row]) if self.origins else None

    def is_prose(self, row: int) -> bool:
        origin = self.origin(row)
        return origin is not None and not origin.table

    def mark(self, row: int, column: int) -> CellInfo:
        return self.marks.get((row, column), _UNMARKED)

    def own_cells(self, row: int) -> list[str]:
        """Return the texts of a row, with that of a merged cell only where it starts."""
        texts = []
        for column, text in enumerate(self.rows[row]):
            _, across = self.mark(row, column).copies
            texts.append("" if across else text)
        return texts

    def span(self, top: int, bottom: int, column: int | None = None) -> str:
        """Return a spreadsheet's name for some rows, or for their cells in one column."""
        origin = self.origin(top)
        if origin and column is None:
            return f"page {origin.page}"
        if origin and column is not None:
            return f"page {origin.page}, column {column + 1}"
        if self.is_transposed:
            line = "" if column is None else self.lines[column]
            return f"{column_letters(top)}{line}:{column_letters(bottom)}{line}"
        letters = "" if column is None else column_letters(column)
        return f"{letters}{self.lines[top]}:{letters}{self.lines[bottom]}"

    def row_name(self, row: int) -> str:
        origin = self.origin(row)
        if origin:
            return str(origin)
        return f"column {column_letters(row)}" if self.is_transposed else f"row {self.lines[row]}"


def place_in(name: str, line: int, cells: Sequence[str], column: int) -> Place:
    """Return the place of a cell, with an excerpt of its row in which it can be underlined."""
    first = max(0, column - _CELLS_BEFORE)
    shown = []
    for cell in cells[first : column + _CELLS_AFTER + 1]:
        shown.append(" ".join(cell[:_LONGEST_CELL].split()))
    position = column - first
    shown += [""] * (position + 1 - len(shown))
    start = sum(len(cell) + len(_SEPARATOR) for cell in shown[:position])
    cell_name = f"cell {column_letters(column)}{line}"
    return Place(name, line, start + 1, len(shown[position]), _SEPARATOR.join(shown), cell_name)


def row_text(cells: Sequence[str]) -> str:
    return _SEPARATOR.join(filter(None, cells))[:_LONGEST_ROW]
