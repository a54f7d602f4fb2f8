"""Says what kind of picture each drawing or embedded object of a Word file is."""

import io
import re
import warnings

from PIL import Image

from ....base.files import MEGABYTE
from ..content import PictureKind
from ..pixels import SCAN_SHARE, has_ink, is_small, kind_by_pixels
from .markup import Element
from .package import PackagePart, WordPackage

_EMU_PER_POINT = 12_700
_POINTS_PER_UNIT = {"pt": 1, "in": 72, "cm": 28.35, "mm": 2.835, "px": 0.75, "": 0.75}
_A4_PAGE = 595 * 842  # square points
_EQUATION_PROGRAM = re.compile(r"(?i)equation|mathtype|dsmt")

# A picture beyond these limits is not decoded, and counts as a figure.
_MOST_IMAGE_BYTES = 30 * MEGABYTE
_MOST_PIXELS = 25_000_000
_MOST_PIXELS_IN_FILE = 500_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF")
_SAMPLE_SIZE = (600, 600)


class DrawingClassifier:
    def __init__(self, package: WordPackage) -> None:
        self._package = package
        self._kinds: dict[tuple[str, bool], PictureKind] = {}
        self._pixels_left = _MOST_PIXELS_IN_FILE

    def kind(self, drawing: Element, part: PackagePart) -> PictureKind | None:
        """Return None for a shape or a text box, and "scan" for a figure the size of a page."""
        embedded = next(drawing.find("OLEObject", "w:objectEmbed"), None)
        if embedded:
            program = embedded.get("ProgID") or embedded.get("w:progId")
            return "logo" if _EQUATION_PROGRAM.search(program) else "figure"

        contents = _pictured_contents(drawing)
        if not contents:
            return None
        size = _size_in_points(drawing)
        if size and is_small(*size):
            return "logo"
        anchor = drawing.child("anchor")
        is_behind_text = anchor is not None and anchor.get("behindDoc") in ("1", "true")
        kinds = {self._content_kind(content, part, is_behind_text) for content in contents}
        if "figure" in kinds:
            is_page_sized = size and size[0] * size[1] >= SCAN_SHARE * _A4_PAGE
            return "scan" if is_page_sized else "figure"
        return "photo" if "photo" in kinds else "logo"

    def _content_kind(
        self, content: Element, part: PackagePart, is_behind_text: bool
    ) -> PictureKind:
        relationship = part.relationships.get(content.get("r:embed") or content.get("r:id"))
        if relationship is None or relationship.kind != "image":
            return "figure"
        key = (relationship.target, is_behind_text)
        if key not in self._kinds:
            pixels = self._grey_pixels(relationship.target)
            if pixels is None:
                self._kinds[key] = "figure"
            elif is_behind_text and not has_ink(pixels):
                self._kinds[key] = "logo"
            else:
                self._kinds[key] = kind_by_pixels(pixels)
        return self._kinds[key]

    def _grey_pixels(self, name: str) -> Image.Image | None:
        """Return a sample of the pixels on white paper, or None if they cannot be decoded."""
        data = self._package.read_bytes(name, _MOST_IMAGE_BYTES)
        try:
            with warnings.catch_warnings(action="ignore"):
                image = Image.open(io.BytesIO(data), formats=_FORMATS)
                image.draft("L", _SAMPLE_SIZE)
                pixels = image.width * image.height
                if pixels > min(_MOST_PIXELS, self._pixels_left):
                    return None
                self._pixels_left -= pixels
                sample = image.resize(_SAMPLE_SIZE, Image.Resampling.NEAREST).convert("RGBA")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            return None
        # Sampling costs the same for a tiny picture, of which a file may have very many.
        self._pixels_left -= sample.width * sample.height
        paper = Image.new("RGBA", sample.size, "white")
        return Image.alpha_composite(paper, sample).convert("L")


def _pictured_contents(drawing: Element) -> list[Element]:
    """Return the images, charts and diagrams. Those in a text box are read with its text."""
    found = drawing.find("blip", "imagedata", "chart", "relIds", "w:txbxContent")
    return [element for element in found if element.tag != "w:txbxContent"]


def _size_in_points(drawing: Element) -> tuple[float, float] | None:
    extent = next(drawing.find("extent"), None)
    if extent:
        width, height = float(extent.get("cx") or 0), float(extent.get("cy") or 0)
        return width / _EMU_PER_POINT, height / _EMU_PER_POINT

    # Older files give the size in a style, as "width:96pt;height:1.5in".
    shape = next(drawing.find("group", "shape", "rect"), None)
    style = shape.get("style") if shape else ""
    lengths = {}
    for name, number, unit in re.findall(r"(?<!-)(width|height):\s*(\d*\.?\d+)([a-z]*)", style):
        if unit in _POINTS_PER_UNIT:
            lengths[name] = float(number) * _POINTS_PER_UNIT[unit]
    if len(lengths) < 2:
        return None
    return lengths["width"], lengths["height"]
