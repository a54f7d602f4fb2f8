"""Reads a PDF. In a long one, only the pages that could matter are taken apart."""

import threading
from collections.abc import Callable
from contextlib import closing
from itertools import islice
from pathlib import Path

import pypdfium2 as pdfium
from pypdfium2 import raw

from ....base.files import file_error
from ...options import Progress
from ..content import MAX_PAGES, Content, numbered, text_of
from .drawing import MAX_OBJECTS, PageObject, page_objects
from .layout import PageLayout, take_apart
from .letterheads import Letterheads
from .running import body_blocks
from .selection import FIRST_PAGES, NEIGHBOURS, has_heading, has_table, may_matter

MAX_CHARACTERS = 50_000  # on a page
MAX_ANNOTATIONS = 5000  # on a page
PAGES_OF_SHORT_DOCUMENT = 30

_SHORTEN = "print the pages with the results to a new PDF"
PDFIUM_LOCK = threading.Lock()  # PDFium is not safe in two threads


def read(
    path: Path, data: bytes, progress: Progress, is_wanted: Callable[[str], bool] | None = None
) -> Content:
    """`is_wanted` judges the plain text of a page. Without it, every page is taken apart."""
    try:
        with PDFIUM_LOCK, closing(pdfium.PdfDocument(data)) as document:
            document.init_forms()
            return _PdfReader(path, document).read(progress, is_wanted)
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            remedy = "open it with the password, print it to a new PDF, and give that"
            raise file_error(path, "this PDF needs a password", remedy) from None
        remedy = "download it again, or ask the lab for a new copy"
        raise file_error(path, "this PDF is damaged", remedy) from None


class _PdfReader:
    def __init__(self, path: Path, document: pdfium.PdfDocument) -> None:
        self._path, self._document = path, document
        self._count = len(document)
        self._is_long = self._count > PAGES_OF_SHORT_DOCUMENT
        self._letterheads = Letterheads(document)
        self._texts: dict[int, str] = {}
        self._layouts: dict[int, PageLayout] = {}

    def read(self, progress: Progress, is_wanted: Callable[[str], bool] | None) -> Content:
        if self._count > MAX_PAGES:
            message = f"{self._count:,} pages are over the limit of {MAX_PAGES:,}"
            raise file_error(self._path, message, _SHORTEN)

        chosen = self._read_in_order(progress, is_wanted if self._is_long else None)
        self._read_backwards(chosen)
        for number, layout in self._layouts.items():
            in_order = sorted(layout.blocks, key=lambda placed: placed.area.top)
            self._texts[number] = text_of(placed.block for placed in in_order)
        blocks = numbered(body_blocks(self._layouts, self._count))
        return Content(blocks, "\n".join(self._texts.values()), self._count)

    def _read_in_order(
        self, progress: Progress, is_wanted: Callable[[str], bool] | None
    ) -> set[int]:
        """Return the chosen pages. Those that a later page asks for are not yet taken apart."""
        chosen = set(range(1, FIRST_PAGES + 1))
        for number in range(1, self._count + 1):
            with closing(self._document[number - 1]) as page:
                objects = self._checked_objects(page, number)
                text = self._texts[number] = self._checked_text(page, number)
                if is_wanted is None or may_matter(page, objects, text, is_wanted):
                    chosen.add(number)
                    chosen.update(number + step for step in NEIGHBOURS)
                if number in chosen:
                    self._take_apart(page, objects, number)
                    if has_table(self._layouts[number]):
                        chosen.add(number + 1)  # the table may go on without its header
            progress(number, self._count)
        return chosen

    def _read_backwards(self, chosen: set[int]) -> None:
        """Take apart the rest of the chosen pages, and those back to the heading of each."""
        lacks_heading = False
        for number in range(self._count, 0, -1):
            if number not in chosen and not lacks_heading:
                continue
            if number in self._layouts:
                lacks_heading = True  # whatever heading it has may stand below what matters
                continue
            with closing(self._document[number - 1]) as page:
                self._take_apart(page, list(page_objects(page)), number)
            if has_heading(self._layouts[number]):
                lacks_heading = False

    def _take_apart(self, page: pdfium.PdfPage, objects: list[PageObject], number: int) -> None:
        if self._is_long:
            self._letterheads.reduce(page, objects, number)
        self._layouts[number] = take_apart(page, objects, number)

    def _checked_objects(self, page: pdfium.PdfPage, number: int) -> list[PageObject]:
        self._check(number, raw.FPDFPage_GetAnnotCount(page), MAX_ANNOTATIONS, "annotations")
        objects = list(islice(page_objects(page), MAX_OBJECTS + 1))
        self._check(number, len(objects), MAX_OBJECTS, "shapes")
        return objects

    def _checked_text(self, page: pdfium.PdfPage, number: int) -> str:
        with closing(page.get_textpage()) as text_page:
            self._check(number, text_page.count_chars(), MAX_CHARACTERS, "characters")
            return str(text_page.get_text_range())

    def _check(self, number: int, amount: int, limit: int, things: str) -> None:
        """Refuse a page that would be too much work."""
        if amount > limit:
            message = f"page {number} is over the limit of {limit:,} {things}"
            raise file_error(self._path, message, _SHORTEN)
