"""Tables of bands and grids of figures, and how a value is looked up in them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.errors import BadValueError, Place
from ..base.units import TOLERANCE
from ..formulas.arrays import NAN, select
from ..formulas.syntax import Binding, Expression

_NUMBER = r"\d+(?:\.\d+)?(?:[eE][+-]?\d{1,2})?"
_BAND = re.compile(rf"(above )?({_NUMBER})(?: to (under )?({_NUMBER}))?", re.ASCII)


class Band(NamedTuple):
    low: float
    high: float
    has_low: bool
    has_high: bool
    text: str

    def holds(self, point: float) -> bool:
        above = point > self.low or (point == self.low and self.has_low)
        return above and (point < self.high or (point == self.high and self.has_high))


def parse_band(text: str) -> Band:
    found = _BAND.fullmatch(" ".join(text.split()))
    if not found:
        remedy = "write '30 to 300', 'above 30 to under 300' or one number"
        raise BadValueError(f"cannot read the band '{text}'", remedy)
    low, high = float(found[2]), float(found[4] or found[2])
    if found[4] and low >= high:
        raise BadValueError(f"the band '{text}' runs backwards", "put the lower end first")
    return Band(low, high, not found[1], not found[3], found[0])


@dataclass(frozen=True, eq=False)
class LimitRow:
    band: Band
    cells: Mapping[str, Expression]  # a column with no figure here is left out
    plane_wave: bool
    jumps: Mapping[str, float]  # by column: the declared step at this row's lower edge
    place: Place


class Segments(NamedTuple):
    """An axis cut at every band edge: even segments lie between edges, odd ones are the edges."""

    edges: list[float]
    rows: list[list[LimitRow]]

    def locate(self, points: Values) -> Values:
        segment = np.zeros(np.shape(points), np.uint8 if len(self.rows) < 256 else np.uint16)
        for edge in self.edges:
            segment += (points >= edge * (1 - TOLERANCE)).view(np.uint8)
            segment += (points > edge * (1 + TOLERANCE)).view(np.uint8)
        return segment


@dataclass(frozen=True, eq=False)
class LimitTable:
    id: str
    title: str
    cite: str
    evidence: str
    column_evidence: Mapping[str, str]
    key_name: str
    key: Binding
    edges: Literal["stricter", "lower-included", "upper-included"]
    columns: Mapping[str, str]  # name to unit
    rows: Mapping[str, tuple[LimitRow, ...]]  # by tier
    place: Place
    columns_differ: float = 0.0  # the share by which the law's own E, H and S are apart

    def evidence_for(self, column: str) -> str:
        return self.column_evidence.get(column, self.evidence)

    @cached_property
    def segments(self) -> dict[str, Segments]:
        return {tier: self._cut(rows) for tier, rows in self.rows.items()}

    def _cut(self, rows: tuple[LimitRow, ...]) -> Segments:
        edges = sorted({end for row in rows for end in (row.band.low, row.band.high)})
        points = [p for low, high in pairwise(edges) for p in (low, (low + high) / 2)]
        return Segments(edges, [[], *(self._owners(rows, p) for p in [*points, edges[-1]]), []])

    def _owners(self, rows: tuple[LimitRow, ...], point: float) -> list[LimitRow]:
        holding = [row for row in rows if row.band.holds(point)]
        if self.edges == "lower-included":
            return [row for row in holding if row.band.low == point] or holding
        if self.edges == "upper-included":
            return [row for row in holding if row.band.high == point] or holding
        return holding

    def look_up(
        self, column: str, tier: str, segment: Values, run: Callable[[Expression, Values], Values]
    ) -> Values:
        """The column's figures, the lower where rows meet. `run` evaluates a cell on rows."""
        cells = [
            [row.cells[column] for row in rows if column in row.cells]
            for rows in self.segments[tier].rows
        ]

        def lowest(index: int, rows: Values) -> Values:
            figures = [run(cell, rows) for cell in cells[index]] or [NAN]
            return figures[0] if len(figures) == 1 else np.min(np.broadcast_arrays(*figures), 0)

        first, last = int(segment.min()), int(segment.max())
        if first == last:
            return lowest(first, slice(None))
        varying = [i for i in range(first, last + 1) if any(cell.bindings for cell in cells[i])]
        fixed = [NAN if i in varying or i < first else lowest(i, None) for i in range(last + 1)]
        result = np.array(fixed).take(segment)
        for index in varying:
            if len(rows := np.flatnonzero(segment == index)):
                result[rows] = lowest(index, rows)
        return result


class Axis(NamedTuple):
    key_name: str
    key: Binding
    points: tuple[float, ...]
    between: Literal["interpolate", "next-smaller"]
    holds_below: bool  # the first point also stands for all below it
    holds_above: bool

    def position(self, values: Values) -> tuple[Values, Values, Values]:
        """The points on either side, and the weight of the upper one: NaN off the axis."""
        points = np.array(self.points)
        inside = np.clip(values, points[0], points[-1])
        lower = np.searchsorted(points, inside * (1 + TOLERANCE), side="right") - 1
        upper = np.minimum(lower + 1, len(points) - 1)
        span = np.where(upper > lower, points[upper] - points[lower], np.inf)
        weight = np.maximum((inside - points[lower]) / span, 0) * (self.between == "interpolate")
        off = (values < points[0] * (1 - TOLERANCE)) & (not self.holds_below)
        off |= (values > points[-1] * (1 + TOLERANCE)) & (not self.holds_above)
        return lower, upper, select(off, NAN, weight)


@dataclass(frozen=True, eq=False)
class LimitGrid:
    name: str
    unit: str
    title: str
    cite: str
    evidence: str
    axes: tuple[Axis, Axis]  # down, across
    figures: tuple[tuple[float, ...], ...]
    row_places: tuple[Place, ...]
    place: Place

    def look_up(self, down: Values, across: Values) -> Values:
        return self.between(self.axes[0].position(down), self.axes[1].position(across))

    def between(self, *positions: tuple[Values, Values, Values]) -> Values:
        figures = np.array(self.figures)
        (above, below, down_weight), (left, right, across_weight) = positions

        def along(row: Values) -> Values:
            return figures[row, left] + (figures[row, right] - figures[row, left]) * across_weight

        return along(above) + (along(below) - along(above)) * down_weight
