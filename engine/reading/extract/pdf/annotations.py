"""What lies over a PDF page: form fields, comments, strikes and stamps."""

import ctypes
import html
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from .geometry import Area, View
from .glyphs import Glyph, Style

_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# A popup repeats the comment that it belongs to, and the contents of a link describe its target.
_WITHOUT_COMMENT = (raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_LINK)
_TICKED_FIELDS = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_LIST_FIELDS = (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_FIELD_PADDING = 2  # points


class PlacedText(NamedTuple):
    text: str
    area: Area


@dataclass
class Annotations:
    fields: list[PlacedText] = field(default_factory=list)
    comments: list[PlacedText] = field(default_factory=list)
    struck_areas: list[Area] = field(default_factory=list)
    stamps: list[Area] = field(default_factory=list)


def read_annotations(page: pdfium.PdfPage, view: View) -> Annotations:
    annotations = Annotations()
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        if not annotation:
            continue
        try:
            if not raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
                _add_annotation(annotations, annotation, page, view)
        finally:
            raw.FPDFPage_CloseAnnot(annotation)
    return annotations


def with_fields(glyphs: list[Glyph], fields: list[PlacedText], size: float) -> list[Glyph]:
    """Add the values of form fields to the glyphs of a page, as text of the given size."""
    # A field often lies on a blank that is typed as underscores, and is a little longer.
    blanks = []
    for _, area in fields:
        blanks.append(area._replace(left=area.left - 2 * size, right=area.right + 2 * size))
    result = []
    for glyph in glyphs:
        is_blank = glyph.text == "_" and any(blank.contains(glyph.centre) for blank in blanks)
        if not is_blank:
            result.append(glyph)

    for text, area in fields:
        lines = text.splitlines()
        for number, line in enumerate(lines):
            middle = area.top + area.height * (number + 0.5) / len(lines)
            left = area.left + _FIELD_PADDING
            right = min(left + len(line) * size / 2, area.right)
            base = middle + 0.3 * size
            centre = (left + right) / 2, middle
            result.append(Glyph(line, left, right, base, centre, size, Style(size), is_field=True))
    return result


def _add_annotation(
    annotations: Annotations, annotation: Any, page: pdfium.PdfPage, view: View
) -> None:
    box = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, box)
    area = view.area(box.left, box.bottom, box.right, box.top)
    is_on_page = area.within(view.page).size > 0
    subtype = raw.FPDFAnnot_GetSubtype(annotation)

    if subtype == raw.FPDF_ANNOT_WIDGET:
        value = _field_value(annotation, page.formenv).strip()
        if value and is_on_page:
            annotations.fields.append(PlacedText(value, area))
        return
    if subtype == raw.FPDF_ANNOT_STRIKEOUT:
        annotations.struck_areas += _marked_areas(annotation, view) or [area]
    if subtype == raw.FPDF_ANNOT_STAMP and is_on_page:
        annotations.stamps.append(area)
    if subtype not in _WITHOUT_COMMENT:
        comment = _comment(annotation)
        if comment:
            annotations.comments.append(PlacedText(comment, area))


def _string(getter: Callable[..., int], *arguments: Any) -> str:
    """Call one of PDFium's functions that first give a length, and then UTF-16 text."""
    length = getter(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(length)
    getter(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), length)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")


def _comment(annotation: Any) -> str:
    text = _string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")
    if not text.strip():
        rich_text = _string(raw.FPDFAnnot_GetStringValue, annotation, b"RC")
        text = html.unescape(re.sub(r"<[^<>]*>", " ", rich_text))
    return " ".join(text.split())


def _field_value(annotation: Any, form: Any) -> str:
    kind = raw.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
    if kind < 0:
        # Programs that merge PDFs often keep the fields and lose the form that lists them.
        return _string(raw.FPDFAnnot_GetStringValue, annotation, b"V")
    if kind in _TICKED_FIELDS:
        return "☒" if raw.FPDFAnnot_IsChecked(form, annotation) else "☐"
    if kind in _LIST_FIELDS:
        labels = []
        for option in range(raw.FPDFAnnot_GetOptionCount(form, annotation)):
            if raw.FPDFAnnot_IsOptionSelected(form, annotation, option):
                labels.append(_string(raw.FPDFAnnot_GetOptionLabel, form, annotation, option))
        if labels:
            return "\n".join(labels)
    return _string(raw.FPDFAnnot_GetFormFieldValue, form, annotation)


def _marked_areas(annotation: Any, view: View) -> list[Area]:
    """Return an area for each line of text that the annotation marks."""
    areas = []
    for number in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        quad = raw.FS_QUADPOINTSF()
        raw.FPDFAnnot_GetAttachmentPoints(annotation, number, quad)
        xs = (quad.x1, quad.x2, quad.x3, quad.x4)
        ys = (quad.y1, quad.y2, quad.y3, quad.y4)
        areas.append(view.area(min(xs), min(ys), max(xs), max(ys)))
    return areas
