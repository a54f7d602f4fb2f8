"""A table's cells as text, before anyone knows which are headers."""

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


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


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
        return (
            f"{self.block_name}, row {self.row}"
            if self.table and not self.line
            else self.block_name
        )


class SheetDoubt(NamedTuple):
    id: str
    message: str
    factor: float = 1.0


@dataclass(frozen=True)
class Sheet:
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
        """The file's own name, which is the device's if the table gives none."""
        return PurePath(re.sub(r"\[[^\[]*\]$", "", self.name)).stem

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def without(self, skipped: Collection[int]) -> "Sheet":
        kept = [row for row, line in enumerate(self.lines) if line not in skipped]
        moved = {old: new for new, old in enumerate(kept)}
        return replace(
            self,
            rows=[self.rows[row] for row in kept],
            lines=[self.lines[row] for row in kept],
            marks={(moved[r], c): mark for (r, c), mark in self.marks.items() if r in moved},
            notes=(
                *self.notes,
                *(
                    ReadingEntry(f"skipped: row {line}", f"{line}:{line}", "harmless")
                    for line in skipped
                ),
            ),
        )

    def edited(self, edits: Mapping[tuple[int, int], str]) -> "Sheet":
        """With cells retyped, by their line and column."""
        rows, marks, notes = list(self.rows), dict(self.marks), list(self.notes)
        for row, line in enumerate(self.lines if edits else ()):
            if own := {column: text for (at, column), text in edits.items() if at == line}:
                width = max(len(rows[row]), max(own) + 1)
                notes += (
                    ReadingEntry(f"{self.row_name(row)}: '{self.cell(row, n)}' retyped as '{text}'")
                    for n, text in own.items()
                )
                rows[row] = [
                    own[n].strip() if n in own else self.cell(row, n) for n in range(width)
                ]
                marks = {
                    spot: mark
                    for spot, mark in marks.items()
                    if spot[0] != row or spot[1] not in own
                }
        return replace(self, rows=rows, marks=marks, notes=tuple(notes))

    def source_of(self, row: int, column: int) -> tuple[int, int]:
        """A cell's line and column in the file."""
        return (self.lines[column], row) if self.is_transposed else (self.lines[row], column)

    def key_of(self, row: int) -> int:
        """What names a row, whichever others are skipped."""
        return row if self.is_transposed else self.lines[row]

    def transposed(self) -> "Sheet":
        rows = list(zip_longest(*self.rows, fillvalue=""))
        marks = {(c, r): m._replace(copies=m.copies[::-1]) for (r, c), m in self.marks.items()}
        return replace(self, rows=rows, marks=marks, is_transposed=True)

    def place(self, row: int, column: int = 0) -> Place:
        if origin := self.origin(row):
            place = place_in(self.name, self.lines[row], self.rows[row], column)
            return place._replace(cell=str(origin), page=origin.page, row=origin.row)
        if not self.is_transposed:
            return place_in(self.name, self.lines[row], self.rows[row], column)
        return place_in(
            self.name, self.lines[column], [r[column] for r in self.rows[: row + 9]], row
        )

    def origin(self, row: int) -> Origin | None:
        return self.origins.get(self.lines[row]) if self.origins else None

    def is_prose(self, row: int) -> bool:
        return (origin := self.origin(row)) is not None and not origin.table

    def mark(self, row: int, column: int) -> CellInfo:
        return self.marks.get((row, column), _UNMARKED)

    def own_cells(self, row: int) -> list[str]:
        """With a merged cell only where it starts."""
        return ["" if self.mark(row, c).copies[1] else t for c, t in enumerate(self.rows[row])]

    def span(self, top: int, bottom: int, column: int | None = None) -> str:
        """Whole rows, or their cells in a column, as a spreadsheet names them."""
        if origin := self.origin(top):
            return f"page {origin.page}" + (f", column {column + 1}" if column is not None else "")
        if self.is_transposed:
            line = "" if column is None else self.lines[column]
            return f"{column_letters(top)}{line}:{column_letters(bottom)}{line}"
        letters = "" if column is None else column_letters(column)
        return f"{letters}{self.lines[top]}:{letters}{self.lines[bottom]}"

    def row_name(self, row: int) -> str:
        if origin := self.origin(row):
            return str(origin)
        return f"column {column_letters(row)}" if self.is_transposed else f"row {self.lines[row]}"


def place_in(name: str, line: int, cells: Sequence[str], column: int) -> Place:
    shown = [" ".join(cell[:60].split()) for cell in cells[max(0, column - 20) : column + 9]]
    shown += [""] * (min(column, 20) + 1 - len(shown))
    start = sum(len(cell) + 3 for cell in shown[: min(column, 20)])
    cell = f"cell {column_letters(column)}{line}"
    return Place(name, line, start + 1, len(shown[min(column, 20)]), " | ".join(shown), cell)


def row_text(cells: Sequence[str]) -> str:
    return " | ".join(filter(None, cells))[:200]
