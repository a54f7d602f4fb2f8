"""Places on a PDF page, in points. They run to the right and down, with the text upright."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ..content import Block

RUNNING_MARGIN = 0.14  # the share of a page's height, at either end, that holds running lines

Point = tuple[float, float]


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def size(self) -> float:
        return max(self.width, 0) * max(self.height, 0)

    @property
    def corners(self) -> list[Point]:
        return [
            (self.left, self.top),
            (self.right, self.top),
            (self.left, self.bottom),
            (self.right, self.bottom),
        ]

    def contains(self, point: Point) -> bool:
        x, y = point
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def joined(self, other: "Area") -> "Area":
        return area_around(self.corners + other.corners)

    def within(self, other: "Area") -> "Area":
        """Return the part that lies in the other area. Its size is 0 if there is none."""
        return Area(
            max(self.left, other.left),
            max(self.top, other.top),
            min(self.right, other.right),
            min(self.bottom, other.bottom),
        )

    def is_in_margin(self, page: "Area", share: float) -> bool:
        """Tell whether it lies wholly in that share of the page's height, at the top or bottom."""
        margin = share * page.height
        return self.bottom < page.top + margin or self.top > page.bottom - margin


def area_around(points: Iterable[Point]) -> Area:
    xs, ys = zip(*points, strict=True)
    return Area(min(xs), min(ys), max(xs), max(ys))


class PlacedBlock(NamedTuple):
    block: Block
    area: Area


class RuledLine(NamedTuple):
    """A straight line that is level or upright."""

    is_level: bool
    at: float  # its y if it is level, and its x if it is upright
    start: float
    end: float

    def reaches(self, position: float, tolerance: float) -> bool:
        return self.start - tolerance <= position <= self.end + tolerance

    def crosses(self, other: "RuledLine", tolerance: float) -> bool:
        return self.reaches(other.at, tolerance) and other.reaches(self.at, tolerance)


class View:
    """Turns the coordinates of a PDF page so that text at the given angle is upright."""

    def __init__(self, angle: int, crop_box: tuple[float, float, float, float]) -> None:
        self.angle = angle
        self._cos = round(math.cos(math.radians(angle)))
        self._sin = round(math.sin(math.radians(angle)))
        self.page = self.area(*crop_box)

    def point(self, x: float, y: float) -> Point:
        return x * self._cos + y * self._sin, x * self._sin - y * self._cos

    def area(self, left: float, bottom: float, right: float, top: float) -> Area:
        x0, y0 = self.point(left, bottom)
        x1, y1 = self.point(right, top)
        if x0 > x1:
            x0, x1 = x1, x0
        if y0 > y1:
            y0, y1 = y1, y0
        return Area(x0, y0, x1, y1)
