"""Parts of a PDF page as grey pixels, for the questions that only its appearance can answer."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from .geometry import Area, View

_PIXELS_PER_POINT = 1.5
_MOST_PIXELS_ACROSS = 2500
_SPARE = 3  # pixels; an area in the region may be rounded further out than the region is


class Rendering:
    """A region of the page, without its annotations and without the objects that are switched off.

    An image outside the region is not decoded, which is most of the work of a whole page.
    """

    def __init__(self, page: pdfium.PdfPage, view: View, region: Area) -> None:
        self._page_area = view.page
        self._scale = scale = scale_of(view.page)
        rotation = (view.angle - page.get_rotation()) % 360
        width, height = (math.ceil(side * scale) for side in page.get_size())
        if rotation in (90, 270):
            width, height = height, width

        left, top, right, bottom = self._box_on_page(region)
        self._left = max(min(left, width - 1), 0)
        self._top = max(min(top, height - 1), 0)
        right, bottom = max(right, self._left) + _SPARE, max(bottom, self._top) + _SPARE
        cut_off = (self._left, max(height - bottom, 0), max(width - right, 0), self._top)
        # pypdfium2 takes these in points, and rounds them up to pixels.
        crop = [(pixels - 0.5) / scale for pixels in cut_off]
        bitmap = page.render(scale, rotation, crop, may_draw_forms=False, draw_annots=False)
        with closing(bitmap):
            self._image: Image.Image = bitmap.to_pil().convert("L")

    def crop(self, area: Area, blanked: Sequence[Area] = ()) -> Image.Image:
        """Return the pixels of an area, at least one. Those of the blanked areas are white."""
        image = self._image.copy() if blanked else self._image
        for blank in blanked:
            image.paste(255, self._box(blank))
        return image.crop(self._box(area))

    def _box(self, area: Area) -> tuple[int, int, int, int]:
        left, top, right, bottom = self._box_on_page(area)
        return left - self._left, top - self._top, right - self._left, bottom - self._top

    def _box_on_page(self, area: Area) -> tuple[int, int, int, int]:
        area = area.within(self._page_area)
        left = math.floor((area.left - self._page_area.left) * self._scale)
        top = math.floor((area.top - self._page_area.top) * self._scale)
        width = max(round(area.width * self._scale), 1)
        height = max(round(area.height * self._scale), 1)
        return left, top, left + width, top + height


def scale_of(page: Area) -> float:
    """Return the pixels per point at which a page is rendered."""
    longest_side = max(page.width, page.height, 1)
    return min(_PIXELS_PER_POINT, _MOST_PIXELS_ACROSS / longest_side)


@contextmanager
def left_out(handles: Sequence[Any]) -> Iterator[None]:
    """Switch objects of a page off for a while."""
    set_drawn(handles, False)
    try:
        yield
    finally:
        set_drawn(handles, True)


def set_drawn(handles: Sequence[Any], is_drawn: bool) -> None:
    """Switch objects of a page on or off. The file is not changed."""
    for handle in handles:
        raw.FPDFPageObj_SetIsActive(handle, is_drawn)
