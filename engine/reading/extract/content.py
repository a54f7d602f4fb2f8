"""A document as lines, tables and pictures, whatever its format."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from ...base.files import MEGABYTE
from ...base.units import find_unit

MAX_DOCUMENT_BYTES = 300 * MEGABYTE
MAX_PAGES = 2000

PictureKind = Literal["scan", "figure", "photo", "logo"]
Region = tuple[float, float, float, float]  # left, top, right and bottom, on a page of a PDF
_Span = tuple[float, float]  # the left and right edges of a cell

_WORD_AFTER_NUMBER = re.compile(r"(?<![\w.-])-?\d[\d.,-]{0,30} ?\(?([A-Za-zµμ%][A-Za-zµμ/]*[2²]?)")

# Word, and the PDFs that it writes, keep the signs of these fonts in a private range of Unicode.
PRIVATE_SIGNS = range(0xF020, 0xF100)
_SYMBOL_FONT = {
    **dict(enumerate(" !∀#∃%&∋()*+,-./0123456789:;<=>?", 0x20)),
    **dict(enumerate("≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_", 0x40)),
    **dict(enumerate("‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}~", 0x60)),
    **dict(enumerate("€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…", 0xA0)),
    **dict(enumerate("®©™∏√·", 0xD2)),
    0xE5: "∑",
    0xF2: "∫",
}
_WINGDINGS_FONT = {0x6F: "☐", 0xA8: "☐", 0x78: "☒", 0xFD: "☒", 0xFE: "☒", 0xFB: "✗", 0xFC: "✓"}
_WINGDINGS_2_FONT = {0xA3: "☐", 0x52: "☒", 0x53: "☒", 0x54: "☒", 0x4F: "✗", 0x50: "✓"}


class Line(NamedTuple):
    """A line of text, or a paragraph. Two spaces stand for a wide gap in it."""

    text: str
    page: int
    is_heading: bool = False
    is_comment: bool = False
    number: int = 0  # of the line in a text file


class Picture(NamedTuple):
    """A picture, or another object whose content cannot be read.

    A scan fills a page that has no text. A figure is large enough to hold a row of a table.
    A photo has continuous tones. A logo is anything small or decorative.
    """

    page: int
    kind: PictureKind


class Box(NamedTuple):
    """A cell in one of the rows that it covers."""

    left: float
    right: float
    text: str
    down: int = 0  # how many rows above it starts
    area: Region | None = None


class Cell(NamedTuple):
    text: str
    copies: tuple[int, int] = (0, 0)  # how far down and across it lies in a merged range
    area: Region | None = None


class Row(NamedTuple):
    cells: Sequence[Cell]
    page: int
    number: int  # in its table on that page, from 1

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


class Table(NamedTuple):
    rows: Sequence[Row]
    number: int = 0  # among the document's tables on its page, from 1
    is_in_text: bool = False  # its rows are numbered as the lines of a text file

    @property
    def page(self) -> int:
        return self.rows[0].page

    @property
    def name(self) -> str:
        last_page = self.rows[-1].page
        if last_page > self.page:
            return f"page {self.page} to {last_page}, table {self.number}"
        return f"page {self.page}, table {self.number}"


Block = Line | Table | Picture


class Content(NamedTuple):
    blocks: list[Block]  # in reading order
    text: str  # all of it, also from pages that were not taken apart
    pages: int


def numbered(blocks: Sequence[Block]) -> list[Block]:
    """Give each table its number among the tables of its page."""
    tables_on_page: Counter[int] = Counter()
    result = []
    for block in blocks:
        if isinstance(block, Table):
            tables_on_page[block.page] += 1
            block = block._replace(number=tables_on_page[block.page])
        result.append(block)
    return result


def text_of(blocks: Iterable[Block]) -> str:
    """Return the text of the blocks, with a line for each row. A merged cell appears once."""
    lines = []
    for block in blocks:
        if isinstance(block, Line):
            lines.append(block.text)
        elif isinstance(block, Table):
            for row in block.rows:
                texts = [cell.text for cell in row.cells if cell.text and cell.copies == (0, 0)]
                lines.append("  ".join(texts))
    return "\n".join(lines)


def has_quantity(text: str) -> bool:
    """Tell whether the text holds a number with a unit."""
    for word in _WORD_AFTER_NUMBER.findall(text):
        spelling = word.replace("²", "2").replace("µ", "u").replace("μ", "u")
        if find_unit(spelling):
            return True
    return False


def sign_in_font(code: int, font: str) -> str:
    """Return the sign that a font of symbols shows for a code, which may be a private one."""
    position = code & 0xFF
    name = font.lower().replace(" ", "")
    if "dings" not in name or position == ord(" "):
        return _SYMBOL_FONT.get(position, chr(code))
    if "wingdings2" in name:
        return _WINGDINGS_2_FONT.get(position, "•")
    return _WINGDINGS_FONT.get(position, "•")


def table_of(rows: Sequence[Sequence[Box]], pages: Sequence[int]) -> Table:
    """Build a table from the boxes of each row, and the page that each row is on."""
    cells_by_row = []
    # The columns may change after a row that is one cell across the table.
    for _, group in groupby(rows, key=lambda boxes: len(boxes) > 1):
        section = list(group)
        columns = _columns(section)
        for boxes in section:
            cells_by_row.append(_cells(boxes, columns))

    rows_on_page: Counter[int] = Counter()
    table_rows = []
    for cells, page in zip(cells_by_row, pages, strict=True):
        rows_on_page[page] += 1
        table_rows.append(Row(cells, page, rows_on_page[page]))
    return Table(table_rows)


def _overlap(one: _Span, other: _Span) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])


def _columns(rows: Sequence[Sequence[Box]]) -> list[_Span]:
    """The row with most cells sets the columns, as others may be ruled a little differently."""
    layouts: Counter[tuple[_Span, ...]] = Counter()
    for boxes in rows:
        layouts[tuple((box.left, box.right) for box in boxes)] += 1
    finest = max(layouts, key=lambda layout: (len(layout), layouts[layout]))
    columns = list(finest)

    # A column that only other rows have is kept.
    for layout in layouts:
        for span in layout:
            if all(_overlap(span, column) <= 0 for column in columns):
                columns.append(span)
    return sorted(columns)


def _cells(boxes: Sequence[Box], columns: list[_Span]) -> list[Cell]:
    cells = [Cell("")] * len(columns)
    for box in boxes:
        for across, number in enumerate(_covered_columns(box, columns)):
            earlier_text = cells[number].text
            if earlier_text:
                cells[number] = Cell(f"{earlier_text} {box.text}".strip(), area=box.area)
            else:
                cells[number] = Cell(box.text, (box.down, across), box.area)
    return cells


def _covered_columns(box: Box, columns: list[_Span]) -> list[int]:
    """Return the columns that are mostly under the box, or else the one that is most so."""
    span = (box.left, box.right)
    if span in columns:
        return [columns.index(span)]
    shares = [_overlap(span, (left, right)) / (right - left) for left, right in columns]
    covered = [number for number, share in enumerate(shares) if share > 0.5]
    return covered or [shares.index(max(shares))]
