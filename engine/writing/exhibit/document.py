"""What a report is made of. Every string is plain text, never markup."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Literal, NamedTuple

Paper = Literal["a4", "letter"]
PictureFormat = Literal["svg", "png", "pdf"]
USED_MARK = "►"


class Math(NamedTuple):
    """A formula as a tree. Leaves have `text`; the rest have `parts`."""

    kind: Literal["name", "word", "number", "sign", "row", "fraction", "power", "root", "brackets"]
    text: str = ""
    parts: tuple["Math", ...] = ()


class Heading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    text: str
    is_note: bool = False
    keeps_with_next: bool = False


class Verdict(NamedTuple):
    text: str
    remarks: Sequence[str]


class Table(NamedTuple):
    headings: Sequence[str]  # empty for a list of labels and facts
    rows: Sequence[Sequence[str]]  # a row of one cell is a subheading
    right: Sequence[int] = ()  # columns of figures
    marked: Sequence[int] = ()  # rows

    @property
    def shares(self) -> list[float]:
        """Each column's share of the width: room for its longest word, and more for long texts."""
        columns = zip(*(row for row in (self.headings, *self.rows) if len(row) > 1), strict=True)
        needs = [
            max(min(max(map(len, cell.split()), default=0), 22) for cell in cells)
            + min(sum(map(len, cells)) / len(cells), 70)
            + (3 if any(cells[bool(self.headings) :]) else 20)
            for cells in columns
        ]
        return [need / sum(needs) for need in needs]


class Equation(NamedTuple):
    math: Math
    label: str


class Picture(NamedTuple):
    draw: Callable[[PictureFormat], bytes]
    caption: str


class Signature(NamedTuple):
    roles: Sequence[str]
    fields: Sequence[str]

    def as_table(self) -> Table:
        return Table(
            ["", *self.fields], [[role, *("" for _ in self.fields)] for role in self.roles]
        )


Block = Heading | Paragraph | Verdict | Table | Equation | Picture | Signature


class Document(NamedTuple):
    title: str
    day: date
    paper: Paper
    logo: bytes | None  # PNG
    blocks: Sequence[Block]
    footer: str
