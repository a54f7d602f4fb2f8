"""Turns the paragraphs and tables of a Word file into blocks, and keeps count of its pages."""

from typing import NamedTuple

from ....base.typed_numbers import is_number
from ..content import Block, Box, Line, Picture, table_of, text_of
from .drawings import DrawingClassifier
from .markup import Element
from .package import PackagePart, WordPackage
from .paragraphs import DRAWINGS, note_mark, read_paragraph
from .styles import WordStyles
from .tabbed import tidy_spaces, with_tabbed_tables

BLOCK_TAGS = ("w:p", "w:tbl", "w:altChunk")
MAX_COLUMNS = 200  # Word itself allows 63

_DEFAULT_COLUMN_WIDTH = 1000  # twentieths of a point
# For each kind of reference: the kind of part that it points into, and the tag of a note there.
_NOTE_KINDS = {
    "w:footnoteReference": ("footnotes", "w:footnote"),
    "w:endnoteReference": ("endnotes", "w:endnote"),
    "w:commentReference": ("comments", "w:comment"),
}


class _Note(NamedTuple):
    element: Element
    part: PackagePart


class BlockReader:
    def __init__(self, package: WordPackage, document: PackagePart) -> None:
        self.page = 1
        self._budget = package.budget
        self._drawings = DrawingClassifier(package)
        styles = package.related_part(document, "styles")
        self._styles = WordStyles(styles.root if styles else None)
        # Word records where it last broke the pages. Other programs leave only the forced breaks.
        self._is_laid_out = document.root.has("w:lastRenderedPageBreak")

        self._unread_notes: dict[tuple[str, str], _Note] = {}
        for reference_tag, (kind, tag) in _NOTE_KINDS.items():
            part = package.related_part(document, kind)
            if part:
                for note in part.root.find(tag):
                    self._unread_notes[reference_tag, note.get("w:id")] = _Note(note, part)

    def read_all(self, container: Element, part: PackagePart) -> list[Block]:
        """Read what a header, a note, a text box or a cell holds."""
        blocks = []
        for element in container.find(*BLOCK_TAGS):
            blocks += self.read(element, part)
        return blocks

    def read(self, element: Element, part: PackagePart) -> list[Block]:
        """Read a paragraph or a table, and what is attached to it. Lines keep their tabs."""
        if element.tag == "w:altChunk":
            return [Picture(self.page, "figure")]
        if element.tag == "w:p":
            lines, attached = self._paragraph(element, part)
            return [*lines, *attached]
        if _is_frame(element):
            return self.read_all(element, part)
        return self._table(element, part)

    def _paragraph(self, element: Element, part: PackagePart) -> tuple[list[Line], list[Block]]:
        paragraph = read_paragraph(element, self._styles, self._is_laid_out)
        first_page = self.page
        self.page += paragraph.breaks_before_text

        lines = []
        if paragraph.text.strip() or not paragraph.attachments:
            for text in paragraph.text.split("\n"):
                lines.append(Line(text, self.page, paragraph.is_heading))
        attached = []
        for attachment in paragraph.attachments:
            if attachment.tag in DRAWINGS:
                attached += self._drawing(attachment, part)
            else:
                attached += self._note(attachment)

        self.page = first_page + paragraph.breaks
        if not self._is_laid_out and _ends_page_with_section(element):
            self.page += 1
        return lines, attached

    def _drawing(self, drawing: Element, part: PackagePart) -> list[Block]:
        kind = self._drawings.kind(drawing, part)
        blocks: list[Block] = [Picture(self.page, kind)] if kind else []
        for text_box in drawing.find("w:txbxContent"):
            blocks += self.read_all(text_box, part)
        return blocks

    def _note(self, reference: Element) -> list[Block]:
        """Return a note or a comment as one line, followed by its tables and pictures."""
        note = self._unread_notes.pop((reference.tag, reference.get("w:id")), None)
        if note is None:
            return []
        blocks = with_tabbed_tables(self.read_all(note.element, note.part))
        others: list[Block] = [block for block in blocks if not isinstance(block, Line)]
        lines = [block for block in blocks if isinstance(block, Line)]
        text = tidy_spaces(text_of(lines))
        if not text:
            return others
        if reference.tag == "w:commentReference":
            return [Line(text, self.page, is_comment=True), *others]
        return [Line(f"{note_mark(reference)} {text}", self.page), *others]

    def _table(self, table: Element, part: PackagePart) -> list[Block]:
        edges = _column_edges(table)
        rows: list[list[Box]] = []
        pages = []
        left_edges: set[float] = set()
        attached: list[Block] = []
        above: dict[float, Box] = {}
        for row in _rows(table):
            first_page = last_page = self.page
            boxes: list[Box] = []
            for cell, start, end in self._placed_cells(row):
                # Every cell of a row may record the same break.
                self.page = first_page
                text, cell_blocks = self._cell(cell, part)
                last_page = max(last_page, self.page)
                attached += cell_blocks
                box = Box(edges[start], edges[end], text)
                if cell.setting("w:tcPr", "w:vMerge") in ("", "continue") and box.left in above:
                    box = above[box.left]._replace(down=above[box.left].down + 1)
                if cell.setting("w:tcPr", "w:hMerge") in ("", "continue") and boxes:
                    box = boxes.pop()._replace(right=box.right)
                boxes.append(box)
            self.page = last_page
            above = {box.left: box for box in boxes}
            left_edges.update(above)
            if any(box.text and not box.down for box in boxes):
                rows.append(_with_kept_merges(boxes, rows))
                pages.append(self.page)

        if not rows:
            return attached
        self._budget.spend("table cells", len(rows) * len(left_edges))
        return [table_of(rows, pages), *attached]

    def _placed_cells(self, row: Element) -> list[tuple[Element, int, int]]:
        """Return each cell with the first column that it covers, and the one after its last."""
        placed = []
        start = max(int(row.setting("w:trPr", "w:gridBefore") or 0), 0)
        for cell in row.find("w:tc"):
            end = start + max(int(cell.setting("w:tcPr", "w:gridSpan") or 1), 1)
            if end > MAX_COLUMNS:
                self._budget.refuse("columns in a table", MAX_COLUMNS)
            placed.append((cell, start, end))
            start = end
        return placed

    def _cell(self, cell: Element, part: PackagePart) -> tuple[str, list[Block]]:
        """Return the text of a cell, and the blocks in it that must follow its table."""
        texts = []
        blocks: list[Block] = []
        for element in cell.find(*BLOCK_TAGS):
            if element.tag != "w:p":
                blocks += self.read(element, part)
                continue
            lines, attached = self._paragraph(element, part)
            texts += [" ".join(line.text.split()) for line in lines if line.text.strip()]
            blocks += attached
        is_list_of_numbers = len(texts) > 1 and all(map(is_number, texts))
        separator = "\n" if is_list_of_numbers else " "
        return separator.join(texts), blocks


def _with_kept_merges(boxes: list[Box], earlier_rows: list[list[Box]]) -> list[Box]:
    """Count how far down a merged cell reaches in the rows that were kept, not the empty ones."""
    above = {box.left: box for box in earlier_rows[-1]} if earlier_rows else {}
    result = []
    for box in boxes:
        if box.down:
            down = min(box.down, above[box.left].down + 1) if box.left in above else 0
            box = box._replace(down=down)
        result.append(box)
    return result


def _rows(table: Element) -> list[Element]:
    return [row for row in table.find("w:tr") if row.child("w:trPr", "w:del") is None]


def _column_edges(table: Element) -> list[float]:
    """Return the edges of as many columns as a table may have, as its grid can be too short."""
    grid = table.child("w:tblGrid")
    edges = [0.0]
    for column in grid.children if grid else []:
        width = column.get("w:w")
        edges.append(edges[-1] + (max(int(width), 1) if width.isdecimal() else 1))
    while len(edges) <= MAX_COLUMNS:
        edges.append(edges[-1] + _DEFAULT_COLUMN_WIDTH)
    return edges


def _is_frame(table: Element) -> bool:
    """A table of one column only draws a border, if it holds tables or lines with tabs."""
    for row in table.find("w:tr"):
        if len(list(row.find("w:tc"))) > 1 or row.child("w:trPr", "w:del"):
            return False
    return table.has("w:tbl") or any(run.child("w:tab") for run in table.find("w:r"))


def _ends_page_with_section(paragraph: Element) -> bool:
    section = paragraph.child("w:pPr", "w:sectPr")
    return section is not None and section.setting("w:type") not in ("continuous", "nextColumn")
