"""The document model that every format renders. Every string in it is plain text, never markup.

`formats/template.typ` reads the blocks by the names of their classes and fields.
"""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cache
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

Paper = Literal["a4", "letter"]
PictureFormat = Literal["svg", "png", "pdf"]
SHORT_HASH_LENGTH = 16
TEXT_WIDTH, LANDSCAPE_WIDTH = 174, 243  # mm, on either paper

_SMALLEST_TYPE, _LARGEST_TYPE = 8, 9  # of a table, in points
_MM_PER_CHARACTER = 0.176  # for each point of the type size
# These widths are in characters.
_LONGEST_WORD = 16  # a longer one may be broken
_LONGEST_CELL = 70  # a longer one is wrapped
_CELL_PADDING = 1.6
_EMPTY_COLUMN_WIDTH = 20  # room to write in


class Math(NamedTuple):
    """A formula as a tree. Its leaves have `text`, and its other nodes have `parts`."""

    kind: Literal[
        "name", "word", "number", "sign", "row", "fraction", "power", "index", "root", "brackets"
    ]
    text: str = ""
    parts: tuple["Math", ...] = ()


class SectionHeading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    """Running text, which may have formulas in it."""

    text: str | Sequence[str | Math]
    is_note: bool = False  # it is set in small type
    keeps_with_next: bool = False  # no page may break after it
    mark: str = ""  # a number or a bullet, beside which the text is indented

    @property
    def parts(self) -> Sequence[str | Math]:
        return [self.text] if isinstance(self.text, str) else self.text


class VerdictBox(NamedTuple):
    """A framed conclusion, with its sentences in bold and its remarks below them."""

    sentences: Sequence[str]
    remarks: Sequence[str]


class _WidthRange(NamedTuple):
    """The widths that a column may take, in characters."""

    least: float  # so that no word is broken
    wanted: float  # so that no cell is wrapped


@cache
def _character_width(character: str) -> float:
    """Return the width of a character in bold type, where that of a digit is about 1."""
    if character in "mw%" or character.isupper():
        return 1.45
    if character in "ijlft.,()/":
        return 0.65
    return 1.03


def _width_range(column: Sequence[str], has_heading: bool) -> _WidthRange:
    words = " ".join(column).split(" ")
    widest_word = max(sum(map(_character_width, word)) for word in words)
    least = min(widest_word, _LONGEST_WORD) + _CELL_PADDING
    cells = column[1:] if has_heading else column
    wanted: float = _EMPTY_COLUMN_WIDTH
    if any(cells):
        wanted = min(max(map(len, cells)), _LONGEST_CELL) + _CELL_PADDING
    heading_on_two_lines = len(column[0]) / 2
    return _WidthRange(least, max(least, wanted, heading_on_two_lines))


class DocumentTable(NamedTuple):
    """A table, which finds the type size and the column widths that suit it.

    Its methods take the width of the text on the page, in mm.
    """

    headings: Sequence[str]  # empty for a list of labels and facts
    rows: Sequence[Sequence[str]]  # a row of one cell is a subheading
    right: Sequence[int] = ()  # the columns that are aligned to the right
    marked: Sequence[int] = ()  # the rows that are highlighted
    is_note: bool = False

    def _width_ranges(self) -> list[_WidthRange]:
        full_rows = [row for row in (self.headings, *self.rows) if len(row) > 1]
        columns = zip(*full_rows, strict=True)
        return [_width_range(column, has_heading=bool(self.headings)) for column in columns]

    def _largest_type_size(self, width: float) -> float:
        characters = sum(column.least for column in self._width_ranges())
        return width / _MM_PER_CHARACTER / characters

    def fits(self, width: float) -> bool:
        """Tell whether it is legible at this width, with no word broken."""
        return self._largest_type_size(width) >= _SMALLEST_TYPE

    def type_size(self, width: float) -> float:
        """Return the size of its type, in points."""
        if self.is_note:
            return _SMALLEST_TYPE
        size = min(_LARGEST_TYPE, self._largest_type_size(width))
        return round(max(_SMALLEST_TYPE, size), 1)

    def column_fractions(self, width: float) -> list[float]:
        """Return each column's fraction of the width. Spare room goes to those with long texts."""
        columns = self._width_ranges()
        characters = width / _MM_PER_CHARACTER / self.type_size(width)
        spare_room = max(characters - sum(column.least for column in columns), 0)
        extra_wanted = sum(column.wanted - column.least for column in columns)
        fraction_granted = min(1, spare_room / (extra_wanted or 1))
        widths = [least + fraction_granted * (wanted - least) for least, wanted in columns]
        return [column_width / sum(widths) for column_width in widths]


class Equation(NamedTuple):
    """A formula on a separate line, with a label such as its citation."""

    math: Math
    label: str
    keeps_with_next: bool = False


class DocumentPicture(NamedTuple):
    """A plot, which is drawn only when a writer asks for it in the format that it needs."""

    draw: Callable[[PictureFormat], bytes]
    caption: str


class SignatureBlock(NamedTuple):
    """A table to fill in by hand, with a row for each role and a column for each field."""

    roles: Sequence[str]
    fields: Sequence[str]

    def as_table(self) -> DocumentTable:
        blanks = [""] * len(self.fields)
        return DocumentTable(["", *self.fields], [[role, *blanks] for role in self.roles])


Block = (
    SectionHeading
    | Paragraph
    | VerdictBox
    | DocumentTable
    | Equation
    | DocumentPicture
    | SignatureBlock
)


class Document(NamedTuple):
    """An exhibit or a proof, ready to be rendered in any format."""

    title: str
    day: date
    paper: Paper
    logo: bytes | None  # PNG
    blocks: Sequence[Block]
    footer: str
    stem: str = "exhibit"  # of its file's name

    @property
    def is_landscape(self) -> bool:
        """Whether the pages are turned, because a table would otherwise need too small a type."""
        for block in self.blocks:
            if isinstance(block, DocumentTable) and block.headings and not block.fits(TEXT_WIDTH):
                return True
        return False

    @property
    def text_width(self) -> float:
        return LANDSCAPE_WIDTH if self.is_landscape else TEXT_WIDTH


def with_texts(node: Any, change: Callable[[str], str]) -> Any:
    """Return a document, or a part of one, with a change made to every text."""
    if isinstance(node, str):
        return change(node)
    if not isinstance(node, list | tuple):
        return node
    parts = [with_texts(part, change) for part in node]
    is_named_tuple = hasattr(node, "_fields")
    return type(node)(*parts) if is_named_tuple else tuple(parts)


class RenderedDocument(NamedTuple):
    """The content of a document's file, and of any pictures that are saved beside it."""

    content: bytes
    other_files: Mapping[str, bytes] = MappingProxyType({})  # by name
