"""A page of a PDF as a picture, with the place of each cell and each line on it."""

import io
import re
from collections.abc import Sequence
from contextlib import closing

import pypdfium2 as pdfium

from ..content import Line, Row, Table
from .drawing import page_objects
from .geometry import Area
from .glyphs import read_glyphs
from .layout import take_apart
from .lines import lines_of
from .pages import PDFIUM_LOCK

_LONGEST_SIDE = 1600  # pixels
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


class PageView:
    """For a file that has been read, and so is within the limits on a page's content."""

    def __init__(self, data: bytes, number: int) -> None:
        with PDFIUM_LOCK, closing(pdfium.PdfDocument(data)) as document:
            document.init_forms()
            with closing(document[number - 1]) as page:
                glyphs, view = read_glyphs(page)
                scale = _LONGEST_SIDE / max(view.page.width, view.page.height, 1)
                rotation = (view.angle - page.get_rotation()) % 360
                with closing(page.render(scale, rotation)) as bitmap:
                    bitmap.to_pil().save(picture := io.BytesIO(), "PNG", compress_level=1)
                blocks = take_apart(page, list(page_objects(page)), number).blocks
        self.png, self.area = picture.getvalue(), view.page
        self._blocks = sorted(blocks, key=lambda placed: placed.area.top)
        self._lines = lines_of(glyph for glyph in glyphs if not glyph.is_turned)

    def cell(self, texts: Sequence[str], earlier: int, column: int) -> Area | None:
        """Return where a cell is, in the row with these texts that has `earlier` like it above."""
        rows: list[Row] = []
        for block, _ in self._blocks:
            if isinstance(block, Table):
                rows += (row for row in block.rows if row.texts == list(texts))
        area = rows[earlier].cells[column].area if earlier < len(rows) else None
        return area and Area(*area)

    def value(self, sentence: str, earlier: int, value: str) -> Area | None:
        """Return where a value is in a line of text, or else where that line is."""
        areas = []
        for block, area in self._blocks:
            if isinstance(block, Line) and sentence in block.text:
                areas.append(area)
        if earlier >= len(areas):
            return None
        words = self._words_with(value, areas[earlier])
        return words[0] if len(words) == 1 else areas[earlier]

    def _words_with(self, value: str, region: Area) -> list[Area]:
        wanted, found = _NUMBER.findall(value)[:1], []
        for line in self._lines:
            if not region.top <= line.base <= region.bottom:
                continue
            for word in line.words:
                if wanted and wanted[0] in _NUMBER.findall(word.text):
                    found.append(line.area_of(word.left, word.right))
        return found
