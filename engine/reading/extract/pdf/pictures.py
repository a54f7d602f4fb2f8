"""Finds the pictures of a PDF page, and says what kind each is."""

import zlib
from typing import NamedTuple

import pypdfium2 as pdfium

from ..content import PictureKind
from ..pixels import MOST_CHARACTERS_ON_SCAN, SCAN_SHARE, has_ink, is_small, kind_by_pixels
from .drawing import CurvedPath, Drawing
from .geometry import RUNNING_MARGIN, Area, View, area_around
from .glyphs import Glyph, glyphs_inside
from .rendering import Rendering, left_out

_STRIP_GAP = 1.5  # points
_OUTLINE_GAP = 30  # points, between lines of one text
SEGMENTS_OF_A_LINE = 400  # about twenty letters
_NARROW_MARGIN = 0.085  # the body of a page does not start within this share of its height
_MOST_PICTURES_ACROSS = 50
_CHARACTERS_ON_BACKGROUND = 400


class PagePicture(NamedTuple):
    kind: PictureKind
    area: Area
    checksum: int = 0  # of its pixels or its outlines, if they were looked at


def find_pictures(
    page: pdfium.PdfPage, view: View, drawing: Drawing, seen: list[Glyph], hidden: list[Glyph]
) -> list[PagePicture]:
    """Return the pictures, given the glyphs that are seen on the page and the hidden ones."""
    if not (drawing.images or drawing.outlines):
        return []
    finder = _PictureFinder(page, view, drawing, seen, hidden)
    return finder.outlined_texts() + finder.images()


class _PictureFinder:
    def __init__(
        self,
        page: pdfium.PdfPage,
        view: View,
        drawing: Drawing,
        seen: list[Glyph],
        hidden: list[Glyph],
    ) -> None:
        self._page = page
        self._view = view
        self._drawing = drawing
        self._hidden = hidden
        self._areas = joined_strips(drawing.images)
        margin = RUNNING_MARGIN * view.page.height
        self._body = view.page._replace(
            top=view.page.top + margin, bottom=view.page.bottom - margin
        )
        letters = [glyph for glyph in seen if glyph.text.strip()]
        self._body_letters = glyphs_inside(letters, self._body)

    def outlined_texts(self) -> list[PagePicture]:
        pictures = []
        for area, segments in _joined_outlines(self._drawing.outlines, self._view.page):
            kind = "scan" if self._fills_page(area) else kind_by_place(area, self._view.page)
            pictures.append(PagePicture(kind, area, segments))
        return pictures

    def images(self) -> list[PagePicture]:
        large = [area for area in self._areas if not self._is_logo(area)]
        pictures = {}
        if large:
            # One rendering serves them all.
            region = area_around(corner for area in large for corner in area.corners)
            texts = [text_object.handle for text_object in self._drawing.text_objects.values()]
            with left_out(texts + self._drawing.paths):
                images_alone = Rendering(self._page, self._view, region)
            pictures = {area: self._image(area, images_alone) for area in large}
        return [pictures.get(area, PagePicture("logo", area)) for area in self._areas]

    def _is_logo(self, area: Area) -> bool:
        """Tell whether an image is decoration, whatever its pixels are."""
        if kind_by_place(area, self._view.page) == "logo":
            return True
        return len(glyphs_inside(self._body_letters, area)) >= _CHARACTERS_ON_BACKGROUND

    def _image(self, area: Area, images_alone: Rendering) -> PagePicture:
        if self._is_background(area, images_alone):
            return PagePicture("logo", area)

        pixels = images_alone.crop(area)
        kind = kind_by_pixels(pixels)
        has_ocr_text = len(glyphs_inside(self._hidden, area)) > MOST_CHARACTERS_ON_SCAN
        if self._fills_page(area) and (has_ocr_text or kind != "photo"):
            kind = "scan"
        elif has_ocr_text:
            kind = "figure"
        return PagePicture(kind, area, zlib.crc32(pixels.tobytes()))

    def _fills_page(self, area: Area) -> bool:
        has_text = len(self._body_letters) > MOST_CHARACTERS_ON_SCAN
        return not has_text and area.size >= SCAN_SHARE * self._view.page.size

    def _is_background(self, area: Area, images_alone: Rendering) -> bool:
        """A few words may be typed over a scanned table, so a background must also be pale."""
        letters = glyphs_inside(self._body_letters, area)
        overlaid = [other for other in self._areas if other != area and other.within(area) == other]
        has_large_picture = any(not is_small(other.width, other.height) for other in overlaid)
        if not (letters or has_large_picture):
            return False
        return not has_ink(images_alone.crop(area.within(self._body), blanked=overlaid))


def kind_by_place(area: Area, page: Area) -> PictureKind:
    """Return "logo" for what is small or in a margin, and else "figure"."""
    if is_small(area.width, area.height):
        return "logo"
    # A table of two rows at the top of the body is as high on the page as a large letterhead.
    margin = RUNNING_MARGIN if area.width < 0.4 * page.width else _NARROW_MARGIN
    return "logo" if area.is_in_margin(page, margin) else "figure"


def joined_strips(images: list[Area]) -> list[Area]:
    """Printer drivers slice one picture into strips or tiles that touch."""
    rows: list[Area] = []
    for image in sorted(images, key=lambda area: (round(area.top), area.left)):
        if rows and _is_beside(rows[-1], image):
            rows[-1] = rows[-1].joined(image)
        else:
            rows.append(image)

    pictures: list[Area] = []
    for row in rows:
        for number in reversed(range(len(pictures))[-_MOST_PICTURES_ACROSS:]):
            if _is_below(pictures[number], row):
                pictures[number] = pictures[number].joined(row)
                break
        else:
            pictures.append(row)
    return pictures


def _is_beside(first: Area, second: Area) -> bool:
    is_in_line = max(abs(first.top - second.top), abs(first.bottom - second.bottom)) < _STRIP_GAP
    return is_in_line and second.left - first.right < _STRIP_GAP


def _is_below(upper: Area, lower: Area) -> bool:
    if upper == lower:
        return True  # a scanner may store one page as several layers
    is_above = upper.left < lower.right and lower.left < upper.right
    return is_above and abs(lower.top - upper.bottom) < _STRIP_GAP


def _joined_outlines(outlines: list[CurvedPath], page: Area) -> list[CurvedPath]:
    """Join outlines that follow each other down the page, and keep what could be text."""
    groups: list[CurvedPath] = []
    for outline in sorted(outlines, key=lambda outline: outline.area.top):
        if outline.area.within(page).size == 0:
            continue
        if groups and outline.area.top - groups[-1].area.bottom < _OUTLINE_GAP:
            area, segments = groups[-1]
            groups[-1] = CurvedPath(area.joined(outline.area), segments + outline.segments)
        else:
            groups.append(outline)
    return [group for group in groups if group.segments >= SEGMENTS_OF_A_LINE]
