"""The characters of a PDF page, each with its place and style."""

import ctypes
import math
import unicodedata
from collections import Counter
from contextlib import closing
from functools import lru_cache
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from ..content import PRIVATE_SIGNS, sign_in_font
from .geometry import Area, Point, View

_SPACE = 0x20
_SKIPPED_CODES = (0x0A, 0x0D, 0x200B)
_HYPHEN_CODES = (0x02, 0xAD, 0xFFFE)  # PDFium gives these for a hyphen that ends a line
_HIGH_SURROGATES = range(0xD800, 0xDC00)
_LOW_SURROGATES = range(0xDC00, 0xE000)
_MATH_LETTERS = range(0x1D400, 0x1D800)
_WHITE = (255, 255, 255, 255)
_UNPAINTED_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


class Style(NamedTuple):
    size: float
    angle: int = 0  # in degrees
    font: str = ""
    is_bold: bool = False
    is_faint: bool = False  # grey or half transparent, as a watermark is
    may_be_invisible: bool = False  # white, transparent or not painted


class Glyph(NamedTuple):
    """A character, or a line of a form field. A struck one keeps its place and has no text."""

    text: str
    left: float
    right: float
    base: float
    centre: Point
    size: float
    style: Style
    text_object: int = 0  # the address of the object that draws it
    is_turned: bool = False  # by a right angle, as in a narrow cell
    is_field: bool = False

    @property
    def middle(self) -> float:
        return self.centre[1]

    @property
    def area(self) -> Area:
        return Area(self.left, self.middle - self.size / 2, self.right, self.middle + self.size / 2)


# Its position in the text of the page, its code, its style and the address of its text object.
_Character = tuple[int, int, Style, int]


def glyphs_inside(glyphs: list[Glyph], area: Area) -> list[Glyph]:
    """Return the glyphs whose centres lie in an area."""
    left, top, right, bottom = area
    inside = []
    for glyph in glyphs:
        x, y = glyph.centre
        if left <= x <= right and top <= y <= bottom:
            inside.append(glyph)
    return inside


def address_of(handle: Any) -> int:
    """Return a number that identifies one of PDFium's objects."""
    return ctypes.addressof(handle.contents)


def read_glyphs(page: pdfium.PdfPage) -> tuple[list[Glyph], View]:
    """Return the characters, seen or not, and the view in which most of them are upright."""
    with closing(page.get_textpage()) as text_page:
        characters = _characters(text_page.raw)
        view = View(_main_angle(characters, page.get_rotation()), page.get_bbox())
        return _glyphs(text_page.raw, characters, view), view


def _characters(text_page: Any) -> list[_Character]:
    style_reader = _StyleReader(text_page)
    styles: dict[int, Style] = {}
    characters: list[_Character] = []
    for position in range(raw.FPDFText_CountChars(text_page)):
        code = raw.FPDFText_GetUnicode(text_page, position)
        if code in _SKIPPED_CODES:
            continue
        # PDFium generates only spaces and line breaks.
        if code == _SPACE and raw.FPDFText_IsGenerated(text_page, position):
            continue
        if code in _LOW_SURROGATES and characters:
            first_position, high, style, address = characters[-1]
            if high in _HIGH_SURROGATES:
                letter = (chr(high) + chr(code)).encode("utf-16", "surrogatepass").decode("utf-16")
                characters[-1] = first_position, ord(letter), style, address
                continue
        text_object = raw.FPDFText_GetTextObject(text_page, position)
        if not text_object:
            continue
        address = address_of(text_object)
        if address not in styles:
            styles[address] = style_reader.read(position, text_object)
        characters.append((position, code, styles[address], address))
    return characters


class _StyleReader:
    """Keeps PDFium's buffers between calls, as many files have a text object for each letter."""

    def __init__(self, text_page: Any) -> None:
        self._text_page = text_page
        self._matrix = raw.FS_MATRIX()
        self._font = ctypes.create_string_buffer(100)
        self._channels = [ctypes.c_uint() for _ in range(4)]
        self._channels_out = [ctypes.byref(channel) for channel in self._channels]

    def read(self, position: int, text_object: Any) -> Style:
        text_page, matrix, font = self._text_page, self._matrix, self._font
        raw.FPDFText_GetMatrix(text_page, position, matrix)
        font.value = b""  # PDFium writes no name that is too long
        raw.FPDFText_GetFontInfo(text_page, position, font, len(font), None)
        red, green, blue, alpha = self._channels
        colour = _WHITE
        if raw.FPDFText_GetFillColor(text_page, position, *self._channels_out):
            colour = red.value, green.value, blue.value, alpha.value
        return _style(
            (matrix.a, matrix.b, matrix.c, matrix.d),
            raw.FPDFText_GetFontSize(text_page, position),
            font.value,
            colour,
            raw.FPDFTextObj_GetTextRenderMode(text_object),
        )


@lru_cache(maxsize=1024)
def _style(
    matrix: tuple[float, ...], font_size: float, font: bytes, rgba: tuple[int, ...], mode: int
) -> Style:
    a, b, c, d = matrix
    size = abs(font_size) * math.sqrt(abs(a * d - b * c))
    angle = round(math.degrees(math.atan2(b, a))) % 360
    name = font.decode("latin-1")
    *colour, alpha = rgba
    is_faint = alpha < 150 or (min(colour) > 110 and max(colour) < 250)
    may_be_invisible = mode in _UNPAINTED_MODES or alpha < 25 or min(colour) > 230
    return Style(size, angle, name, "bold" in name.lower(), is_faint, may_be_invisible)


def _main_angle(characters: list[_Character], page_rotation: int) -> int:
    angles = Counter(style.angle for _, _, style, _ in characters)
    right_angles = [angle for angle in angles if angle % 90 == 0]
    return max(right_angles, key=lambda angle: angles[angle], default=page_rotation)


def _glyphs(text_page: Any, characters: list[_Character], view: View) -> list[Glyph]:
    box, x, y = raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    # ctypes is quicker with a reference that is made once.
    box_out, x_out, y_out = ctypes.byref(box), ctypes.byref(x), ctypes.byref(y)
    is_upright = view.angle == 0
    glyphs: list[Glyph] = []
    for position, code, style, address in characters:
        raw.FPDFText_GetLooseCharBox(text_page, position, box_out)
        raw.FPDFText_GetCharOrigin(text_page, position, x_out, y_out)
        if is_upright:  # as nearly every page is, and this loop is most of the work
            left, top, right, bottom, base = box.left, -box.top, box.right, -box.bottom, -y.value
        else:
            left, top, right, bottom = view.area(box.left, box.bottom, box.right, box.top)
            _, base = view.point(x.value, y.value)
        if left > right:
            left, right = right, left

        is_turned = 45 < (style.angle - view.angle) % 360 < 315
        middle = (top + bottom) / 2 if is_turned else base - 0.3 * style.size
        centre = (left + right) / 2, middle
        text = _text(code, style.font)
        glyph = Glyph(text, left, right, base, centre, style.size, style, address, is_turned)
        # Word gives each letter of an equation twice, at one place.
        if code in _MATH_LETTERS and glyphs and glyph == glyphs[-1]:
            continue
        glyphs.append(glyph)
    return glyphs


@lru_cache(maxsize=4096)
def _text(code: int, font: str) -> str:
    if code in _HYPHEN_CODES:
        return "-"
    if code in PRIVATE_SIGNS:
        return sign_in_font(code, font)
    if code in _MATH_LETTERS:
        return unicodedata.normalize("NFKC", chr(code))
    if not 0 < code < 0x110000 or code in _HIGH_SURROGATES or code in _LOW_SURROGATES:
        return "\ufffd"
    return chr(code)
