"""What a report is made of. Every string is plain text, never markup."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

Paper = Literal["a4", "letter"]
PictureFormat = Literal["svg", "png", "pdf"]
USED_MARK = "►"
TEXT_WIDTH, LANDSCAPE_WIDTH = 174, 243  # mm, on either paper
LEAST_SIZE = 8  # points
_MM_PER_CHARACTER = 0.176  # and point of the type's size
_LONGEST_WORD, _PADDING = 16, 1.6


class Math(NamedTuple):
    """A formula as a tree. Leaves have `text`; the rest have `parts`."""

    kind: Literal[
        "name", "word", "number", "sign", "row", "fraction", "power", "index", "root", "brackets"
    ]
    text: str = ""
    parts: tuple["Math", ...] = ()


class SectionHeading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    text: str | Sequence[str | Math]
    is_note: bool = False
    keeps_with_next: bool = False
    mark: str = ""  # that it hangs from, as an item of a list does

    @property
    def parts(self) -> Sequence[str | Math]:
        return [self.text] if isinstance(self.text, str) else self.text


class Verdict(NamedTuple):
    sentences: Sequence[str]
    remarks: Sequence[str]


def _width(word: str) -> float:
    """In digits, as bold type sets it."""
    return sum(
        1.45 if c in "mw%" or c.isupper() else 0.65 if c in "ijlft.,()/" else 1.03 for c in word
    )


class DocumentTable(NamedTuple):
    headings: Sequence[str]  # empty for a list of labels and facts
    rows: Sequence[Sequence[str]]  # a row of one cell is a subheading
    right: Sequence[int] = ()  # columns of figures
    marked: Sequence[int] = ()  # rows
    is_note: bool = False

    def _columns(self) -> list[tuple[float, float]]:
        """In characters: the least width of each, so that no word breaks, and what it could use."""
        found = []
        for column in zip(*(r for r in (self.headings, *self.rows) if len(r) > 1), strict=True):
            cells = column[bool(self.headings) :]
            words = (word for cell in column for word in cell.split(" "))
            least = min(max(map(_width, words)), _LONGEST_WORD) + _PADDING
            wanted = min(max(map(len, cells), default=0), 70) + _PADDING if any(cells) else 20
            found.append((least, max(least, wanted, len(column[0]) / 2)))
        return found

    def _greatest_size(self, width: float) -> float:
        return width / _MM_PER_CHARACTER / sum(least for least, _ in self._columns())

    def fits(self, width: float) -> bool:
        """Whether it is legible at a width in mm, with no word broken."""
        return self._greatest_size(width) >= LEAST_SIZE

    def size(self, width: float) -> float:
        """Of its type, in points, for a width in mm."""
        if self.is_note:
            return LEAST_SIZE
        return round(max(LEAST_SIZE, min(9, self._greatest_size(width))), 1)

    def shares(self, width: float) -> list[float]:
        """Each column's share of the width. Room that is left goes to those with long texts."""
        columns = self._columns()
        room = width / _MM_PER_CHARACTER / self.size(width) - sum(least for least, _ in columns)
        met = min(1, max(room, 0) / (sum(wanted - least for least, wanted in columns) or 1))
        needs = [least + met * (wanted - least) for least, wanted in columns]
        return [need / sum(needs) for need in needs]


class Equation(NamedTuple):
    math: Math
    label: str
    keeps_with_next: bool = False


class DocumentPicture(NamedTuple):
    draw: Callable[[PictureFormat], bytes]
    caption: str


class SignatureBlock(NamedTuple):
    roles: Sequence[str]
    fields: Sequence[str]

    def as_table(self) -> DocumentTable:
        return DocumentTable(
            ["", *self.fields], [[role, *("" for _ in self.fields)] for role in self.roles]
        )


Block = (
    SectionHeading
    | Paragraph
    | Verdict
    | DocumentTable
    | Equation
    | DocumentPicture
    | SignatureBlock
)


class Document(NamedTuple):
    title: str
    day: date
    paper: Paper
    logo: bytes | None  # PNG
    blocks: Sequence[Block]
    footer: str
    stem: str = "exhibit"  # of its file's name

    @property
    def is_landscape(self) -> bool:
        """The pages are turned where a table would otherwise need smaller type."""
        tables = (
            block for block in self.blocks if isinstance(block, DocumentTable) and block.headings
        )
        return not all(table.fits(TEXT_WIDTH) for table in tables)

    @property
    def text_width(self) -> float:
        return LANDSCAPE_WIDTH if self.is_landscape else TEXT_WIDTH


def with_texts(node: Any, change: Callable[[str], str]) -> Any:
    """Return a document, or a part of one, with a change made to every text."""
    if isinstance(node, str):
        return change(node)
    if isinstance(node, list | tuple):
        parts = [with_texts(part, change) for part in node]
        return type(node)(*parts) if hasattr(node, "_fields") else tuple(parts)
    return node


class Rendered(NamedTuple):
    content: bytes
    beside: Mapping[str, bytes] = MappingProxyType({})  # further files, by name
