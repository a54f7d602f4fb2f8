"""What a PDF page draws besides characters: rules, fills, images and outlines of letters."""

import ctypes
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from .geometry import Area, Point, RuledLine, View, area_around
from .glyphs import address_of

MAX_OBJECTS = 200_000  # on a page

_THICKEST_RULE = 2.5  # points; a thicker shape is the shading of a cell
_MOST_SLANT = 0.5  # points, between the ends of a stroked rule
_MOST_SEGMENTS = 5000  # of a path that may hold rules
_DEEPEST_FORM = 40
_TALLEST_LETTER = 30  # points
SEGMENTS_OF_A_LETTER = 10
_SEGMENTS_OF_A_WORD = 200


class CoveringShape(NamedTuple):
    """A fill or an image, which may hide the text that was drawn before it."""

    area: Area
    order: int


class TextObject(NamedTuple):
    handle: Any
    order: int


class CurvedPath(NamedTuple):
    """A filled path with curves, which may be a letter or many letters."""

    area: Area
    segments: int


@dataclass
class Drawing:
    rules: list[RuledLine] = field(default_factory=list)
    white_rules: set[RuledLine] = field(default_factory=set)
    covers: list[CoveringShape] = field(default_factory=list)
    images: list[Area] = field(default_factory=list)
    outlines: list[CurvedPath] = field(default_factory=list)
    text_objects: dict[int, TextObject] = field(default_factory=dict)  # by address
    paths: list[Any] = field(default_factory=list)  # PDFium's handles


class PageObject(NamedTuple):
    handle: Any
    kind: int  # one of PDFium's FPDF_PAGEOBJ constants
    form_matrix: pdfium.PdfMatrix | None  # of the form XObjects around it


def page_objects(page: pdfium.PdfPage) -> Iterator[PageObject]:
    """Yield each object in drawing order. pypdfium2's own walk is much slower."""
    count = raw.FPDFPage_CountObjects(page.raw)
    handles = map(partial(raw.FPDFPage_GetObject, page.raw), range(count))
    return _objects(handles, None, 1)


def _objects(
    handles: Iterable[Any], form_matrix: pdfium.PdfMatrix | None, depth: int
) -> Iterator[PageObject]:
    for handle in handles:
        if not handle:
            raise pdfium.PdfiumError("an object of the page is missing")
        item = PageObject(handle, raw.FPDFPageObj_GetType(handle), form_matrix)
        yield item
        if item.kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(handle)
            inner = map(partial(raw.FPDFFormObj_GetObject, handle), range(count))
            yield from _objects(inner, matrix_of(item), depth + 1)


def matrix_of(item: PageObject) -> pdfium.PdfMatrix:
    """Return the matrix from an object's own coordinates to those of the page."""
    values = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item.handle, values)
    matrix = pdfium.PdfMatrix.from_raw(values)
    return matrix.multiply(item.form_matrix) if item.form_matrix else matrix


def area_of(item: PageObject, view: View) -> Area:
    left, bottom, right, top = (
        ctypes.c_float(),
        ctypes.c_float(),
        ctypes.c_float(),
        ctypes.c_float(),
    )
    raw.FPDFPageObj_GetBounds(item.handle, left, bottom, right, top)
    bounds = left.value, bottom.value, right.value, top.value
    if item.form_matrix:
        bounds = item.form_matrix.on_rect(*bounds)
    return view.area(*bounds)


def read_drawing(objects: Iterable[PageObject], view: View) -> Drawing:
    drawing = Drawing()
    for order, item in enumerate(objects):
        if item.kind == raw.FPDF_PAGEOBJ_TEXT:
            drawing.text_objects[address_of(item.handle)] = TextObject(item.handle, order)
        elif item.kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, item, order, view)
        elif item.kind == raw.FPDF_PAGEOBJ_IMAGE:
            area = area_of(item, view)
            if area.within(view.page).size > 0:
                drawing.images.append(area.within(view.page))
                drawing.covers.append(CoveringShape(area, order))
    return drawing


def _add_path(drawing: Drawing, item: PageObject, order: int, view: View) -> None:
    path = item.handle
    drawing.paths.append(path)
    fill_mode, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill_mode, stroke)
    is_filled, is_stroked = bool(fill_mode.value), bool(stroke.value)

    subpaths = _subpaths(path, matrix_of(item), view)
    rules = []
    for points in subpaths:
        if is_stroked:
            for ends in pairwise(points):
                rules += _rule_in(area_around(ends), _MOST_SLANT)
        elif is_filled:
            rules += _rule_in(area_around(points), _THICKEST_RULE)
    drawing.rules += rules
    if rules and _is_white(path, is_stroked):
        drawing.white_rules.update(rules)

    if not is_filled:
        return
    area = area_of(item, view)
    if area.width > _THICKEST_RULE and area.height > _THICKEST_RULE:
        drawing.covers.append(CoveringShape(area, order))
    if subpaths:
        return
    segments = raw.FPDFPath_CountSegments(path)
    is_letter = segments >= SEGMENTS_OF_A_LETTER and area.height <= _TALLEST_LETTER
    if is_letter or segments >= _SEGMENTS_OF_A_WORD:
        drawing.outlines.append(CurvedPath(area, segments))


def _is_white(path: Any, is_stroked: bool) -> bool:
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint()
    if is_stroked:
        raw.FPDFPageObj_GetStrokeColor(path, red, green, blue, alpha)
    else:
        raw.FPDFPageObj_GetFillColor(path, red, green, blue, alpha)
    return alpha.value == 0 or min(red.value, green.value, blue.value) > 230


def _subpaths(path: Any, matrix: pdfium.PdfMatrix, view: View) -> list[list[Point]]:
    """Return the corners of each part. A path with curves, or a very long one, gives none."""
    count = raw.FPDFPath_CountSegments(path)
    if count > _MOST_SEGMENTS:
        return []
    x, y = ctypes.c_float(), ctypes.c_float()
    x_out, y_out = ctypes.byref(x), ctypes.byref(y)
    subpaths: list[list[Point]] = []
    for number in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, number)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return []
        if kind == raw.FPDF_SEGMENT_MOVETO or not subpaths:
            subpaths.append([])
        points = subpaths[-1]
        raw.FPDFPathSegment_GetPoint(segment, x_out, y_out)
        points.append(view.point(*matrix.on_point(x.value, y.value)))
        if raw.FPDFPathSegment_GetClose(segment):
            points.append(points[0])
    return subpaths


def _rule_in(area: Area, thickest: float) -> list[RuledLine]:
    """Return the rule that a thin area is, or nothing."""
    if area.height <= thickest and area.width > area.height:
        return [RuledLine(True, (area.top + area.bottom) / 2, area.left, area.right)]
    if area.width <= thickest and area.height > area.width:
        return [RuledLine(False, (area.left + area.right) / 2, area.top, area.bottom)]
    return []
