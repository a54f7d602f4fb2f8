"""Reduces a large image that page after page repeats, so that it is decoded only once.

PDFium decodes an image anew for each page, and a letterhead or a watermark often has millions of
pixels. The pages that show it share it, so all get the reduced one. The file is not changed.
"""

import math
from collections.abc import Iterable
from contextlib import closing
from itertools import islice

import pypdfium2 as pdfium
from pypdfium2 import raw

from ..pixels import SCAN_SHARE
from .drawing import MAX_OBJECTS, PageObject, area_of, matrix_of, page_objects
from .geometry import Area, View
from .rendering import scale_of

_FEWEST_PIXELS = 1_000_000
_LEAST_REDUCTION = 1.2  # of the width
_MOST_REDUCED = 8  # each stays in memory

_Signature = tuple[Area, int]  # an image's place, and the length of its data


class Letterheads:
    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document
        self._reduced = 0

    def reduce(self, page: pdfium.PdfPage, objects: Iterable[PageObject], number: int) -> None:
        """Reduce each large image of a page that the next page has at the same place."""
        if number == len(self._document) or self._reduced >= _MOST_REDUCED:
            return
        images = _large_images(page, objects)
        if not images:
            return
        with closing(self._document[number]) as following:
            repeated = set(_large_images(following, islice(page_objects(following), MAX_OBJECTS)))
        for signature, item in images.items():
            if signature in repeated and self._reduced < _MOST_REDUCED:
                _reduce(page, item, signature[0])
                self._reduced += 1


def _large_images(
    page: pdfium.PdfPage, objects: Iterable[PageObject]
) -> dict[_Signature, PageObject]:
    view = View(0, page.get_bbox())
    images = {}
    for item in objects:
        if item.kind != raw.FPDF_PAGEOBJ_IMAGE:
            continue
        width, height = pdfium.PdfImage(item.handle, page=page).get_px_size()
        if width * height < _FEWEST_PIXELS:
            continue
        area = area_of(item, view)
        if area.size < SCAN_SHARE * view.page.size:
            continue  # another page may show it much larger
        shown_width, shown_height = _rendered_size(area, view.page)
        if 0 < _LEAST_REDUCTION * shown_width < width and 0 < shown_height <= height:
            length = raw.FPDFImageObj_GetImageDataRaw(item.handle, None, 0)
            images[area, length] = item
    return images


def _reduce(page: pdfium.PdfPage, item: PageObject, area: Area) -> None:
    """Give an image the pixels that a rendering of the page has of it."""
    image = pdfium.PdfImage(item.handle, page=page, pdf=page.pdf)
    placing = matrix_of(item)
    # Transparency that the page adds would be applied twice, and a stencil would keep one colour.
    if placing.b or placing.c or raw.FPDFPageObj_HasTransparency(item.handle):
        return
    if image.get_metadata().bits_per_pixel <= 1:
        return
    width, height = _rendered_size(area, View(0, page.get_bbox()).page)

    matrix = image.get_matrix()
    image.set_matrix(pdfium.PdfMatrix(width, 0, 0, height))
    try:
        pixels = image.get_bitmap(render=True, scale_to_original=False).to_pil()
    finally:
        image.set_matrix(matrix)
    if pixels.getchannel("A").getextrema() == (255, 255):
        pixels = pixels.convert("RGB")
    with closing(pdfium.PdfBitmap.from_pil(pixels)) as bitmap:
        image.set_bitmap(bitmap)


def _rendered_size(area: Area, page: Area) -> tuple[int, int]:
    scale = scale_of(page)
    width = _pixels_over(area.left - page.left, area.right - page.left, page.width, scale)
    height = _pixels_over(area.top - page.top, area.bottom - page.top, page.height, scale)
    return width, height


def _pixels_over(start: float, end: float, side: float, scale: float) -> int:
    """PDFium stretches a page to whole pixels, and an image to all the pixels that it touches."""
    pixels_per_point = math.ceil(side * scale) / side
    return math.ceil(end * pixels_per_point) - math.floor(start * pixels_per_point)
