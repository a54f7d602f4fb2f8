"""Chooses the pages of a long PDF to take apart. A page in doubt is taken apart."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import pypdfium2 as pdfium
from pypdfium2 import raw

from ..content import PRIVATE_SIGNS, Line, Table, sign_in_font
from .annotations import read_annotations
from .drawing import SEGMENTS_OF_A_LETTER, PageObject, area_of
from .geometry import View
from .layout import PageLayout
from .pictures import SEGMENTS_OF_A_LINE, joined_strips, kind_by_place
from .running import may_be_running

# A caption, a note or a sentence may cross to the next page. A running header is known by its
# like two pages away, so these steps give each of the pages one.
NEIGHBOURS = (-2, -1, 1)
FIRST_PAGES = 4  # these name the product and the report

_NUMBER = re.compile(r"(?<!\S)[-−+±<>≤≥(]?[.,]?\d[\d.,eE~/–-]*[)*]?(?!\S)")
_PAGE_NUMBER = re.compile(r"(?i)(page|seite) *:? *\d+( *(of|von|/) *\d+)?|^\s*\d+ *(of|/) *\d+\s*$")
_SIGNS = {code: sign_in_font(code, "Symbol") for code in PRIVATE_SIGNS}


def may_matter(
    page: pdfium.PdfPage,
    objects: Sequence[PageObject],
    text: str,
    is_wanted: Callable[[str], bool],
) -> bool:
    """Tell whether a page has wanted text, rows of numbers, or content that its text lacks."""
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    if is_wanted(text) or _may_have_row_of_numbers(text):
        return True
    annotations = read_annotations(page, View(0, page.get_bbox()))
    if annotations.fields or annotations.comments or annotations.stamps:
        return True
    return _may_have_figure(page, objects) or _may_have_outlined_text(objects)


def _may_have_row_of_numbers(text: str) -> bool:
    """In plain text, the cells of a row are on one line or each on its own."""
    numbers_alone = 0
    for line in text.splitlines():
        numbers = _NUMBER.findall(_PAGE_NUMBER.sub("", line))
        if len(numbers) > 1:
            return True
        if numbers == [line.strip()]:
            numbers_alone += 1
    return numbers_alone > 1


def _may_have_figure(page: pdfium.PdfPage, objects: Sequence[PageObject]) -> bool:
    images = [item for item in objects if item.kind == raw.FPDF_PAGEOBJ_IMAGE]
    for angle in (0, 90):  # which way up the text stands is not yet known
        view = View(angle, page.get_bbox())
        for area in joined_strips([area_of(image, view) for image in images]):
            if kind_by_place(area, view.page) != "logo":
                return True
    return False


def _may_have_outlined_text(objects: Sequence[PageObject]) -> bool:
    total = 0
    for item in objects:
        if item.kind == raw.FPDF_PAGEOBJ_PATH:
            segments = raw.FPDFPath_CountSegments(item.handle)
            if segments >= SEGMENTS_OF_A_LETTER:
                total += segments
    return total >= SEGMENTS_OF_A_LINE


def has_table(layout: PageLayout) -> bool:
    for placed in layout.blocks:
        if isinstance(placed.block, Table) and not may_be_running(placed, layout):
            return True
    return False


def has_heading(layout: PageLayout) -> bool:
    for placed in layout.blocks:
        is_heading = isinstance(placed.block, Line) and placed.block.is_heading
        if is_heading and not may_be_running(placed, layout):
            return True
    return False
