"""The limit tables of a rule file, and how a limit is looked up in them.

A `LimitTable` has a row of formulas for each band of one input. A `LimitGrid` has a number for each
pair of points of two inputs.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from ..base.array_types import Floats, Indices, Values
from ..base.errors import BadValueError, Place
from ..base.units import TOLERANCE
from ..formulas.arrays import NAN, NO_ROW, RowSelection, select
from ..formulas.spans import SpanOrArray
from ..formulas.syntax import Binding, Expression

_NUMBER = r"\d+(?:\.\d+)?(?:[eE][+-]?\d{1,2})?"
_BAND = re.compile(
    rf"(?P<above>above )?(?P<low>{_NUMBER})(?: to (?P<under>under )?(?P<high>{_NUMBER}))?", re.ASCII
)

RunOnRows = Callable[[Expression, RowSelection], Floats]
Weight = TypeVar("Weight", Floats, SpanOrArray)


class Band(NamedTuple):
    """The range of the input to which one row of a table applies."""

    low: float
    high: float
    has_low: bool  # whether `low` itself is within it
    has_high: bool
    text: str

    def holds(self, point: float) -> bool:
        is_above_low = point > self.low or (point == self.low and self.has_low)
        is_below_high = point < self.high or (point == self.high and self.has_high)
        return is_above_low and is_below_high


def parse_band(text: str) -> Band:
    match = _BAND.fullmatch(" ".join(text.split()))
    if not match:
        remedy = "write '30 to 300', 'above 30 to under 300' or one number"
        raise BadValueError(f"cannot read the band '{text}'", remedy)
    low = high = float(match["low"])
    if match["high"]:
        high = float(match["high"])
        if low >= high:
            raise BadValueError(f"the band '{text}' runs backwards", "put the lower end first")
    return Band(low, high, has_low=not match["above"], has_high=not match["under"], text=match[0])


@dataclass(frozen=True, eq=False)
class LimitRow:
    """The limits of a table in one band."""

    band: Band
    cells: Mapping[str, Expression]  # by column; one that has no limit here is left out
    plane_wave: bool  # its power density is marked as a plane-wave equivalent
    jumps: Mapping[str, float]  # by column: the declared step at this row's lower edge
    place: Place


class Segments(NamedTuple):
    """An axis cut at every band edge: even segments lie between edges, odd ones are the edges."""

    edges: list[float]
    rows: list[list[LimitRow]]  # by segment: the rows of the table that apply in it

    def locate(self, points: Floats) -> Values:
        """Return the segment of each point, in a small type of integer. NaN is in the first."""
        segment = np.zeros(np.shape(points), np.uint8 if len(self.rows) < 256 else np.uint16)
        for edge in self.edges:
            # Reaching an edge moves a point on by one segment, and so does passing it.
            segment += (points >= edge * (1 - TOLERANCE)).view(np.uint8)
            segment += (points > edge * (1 + TOLERANCE)).view(np.uint8)
        return segment


@dataclass(frozen=True, eq=False)
class LimitTable:
    """Limits by tier and by band of one input, which is usually the frequency."""

    id: str
    title: str
    cite: str
    evidence: str
    column_evidence: Mapping[str, str]  # where it differs from that of the table
    key_name: str  # the input that the bands run over, as the file names it
    key: Binding
    edges: Literal["stricter", "lower-included", "upper-included"]  # where two rows meet
    columns: Mapping[str, str]  # name to unit
    rows: Mapping[str, tuple[LimitRow, ...]]  # by tier
    place: Place
    columns_differ: float = 0.0  # the fraction by which the regulation's E, H and S disagree

    def evidence_for(self, column: str) -> str:
        return self.column_evidence.get(column, self.evidence)

    @cached_property
    def segments(self) -> dict[str, Segments]:
        """The segments of each tier."""
        return {tier: self._cut_at_edges(rows) for tier, rows in self.rows.items()}

    def _cut_at_edges(self, rows: tuple[LimitRow, ...]) -> Segments:
        edges = sorted({row.band.low for row in rows} | {row.band.high for row in rows})
        rows_by_segment: list[list[LimitRow]] = [[]]  # Nothing applies below the first edge
        for low, high in pairwise(edges):
            rows_by_segment.append(self._rows_at(rows, low))
            rows_by_segment.append(self._rows_at(rows, (low + high) / 2))
        rows_by_segment.append(self._rows_at(rows, edges[-1]))
        rows_by_segment.append([])  # Nor above the last
        return Segments(edges, rows_by_segment)

    def _rows_at(self, rows: tuple[LimitRow, ...], point: float) -> list[LimitRow]:
        candidates = [row for row in rows if row.band.holds(point)]
        preferred = []
        if self.edges == "lower-included":
            preferred = [row for row in candidates if row.band.low == point]
        elif self.edges == "upper-included":
            preferred = [row for row in candidates if row.band.high == point]
        return preferred or candidates

    def look_up(self, column: str, tier: str, segment: Values, run: RunOnRows) -> Floats:
        """Return the limit in one column for each transmitter, given the segment that it is in.

        `run` evaluates a cell for some of the transmitters.
        """
        table_rows = self.segments[tier].rows
        first, last = int(segment.min()), int(segment.max())
        if first == last:
            return _lowest_limit(_cells(table_rows[first], column), slice(None), run)
        # One pass over the transmitters serves all segments whose limit is a constant.
        constant_limits = [NAN] * (last + 1)
        formulas_by_segment = {}
        for index in range(first, last + 1):
            cells = _cells(table_rows[index], column)
            if any(cell.bindings for cell in cells):
                formulas_by_segment[index] = cells
            else:
                constant_limits[index] = _lowest_limit(cells, None, run)
        limits: Floats = np.array(constant_limits).take(segment)
        for index, cells in formulas_by_segment.items():
            transmitters = np.flatnonzero(segment == index)
            if len(transmitters):
                limits[transmitters] = _lowest_limit(cells, transmitters, run)
        return limits


def _cells(rows: list[LimitRow], column: str) -> list[Expression]:
    return [row.cells[column] for row in rows if column in row.cells]


def _lowest_limit(cells: list[Expression], transmitters: RowSelection, run: RunOnRows) -> Floats:
    """Evaluate the cells of one segment. Where two rows meet, the lower limit applies."""
    limits = [run(cell, transmitters) for cell in cells]
    if not limits:
        return NAN
    if len(limits) == 1:
        return limits[0]
    lowest: Floats = np.min(np.broadcast_arrays(*limits), axis=0)
    return lowest


class AxisPosition(NamedTuple, Generic[Weight]):
    """Where values lie on an axis of a grid."""

    lower: Indices  # the points on either side
    upper: Indices
    weight: Weight  # that of the upper point, from 0 to 1; NaN outside the axis


class Axis(NamedTuple):
    """One of the two inputs of a grid, with the points at which the grid has a value."""

    key_name: str  # the input, as the file names it
    key: Binding
    points: tuple[float, ...]
    between: Literal["interpolate", "next-smaller"]
    holds_below: bool  # the first point also stands for all below it
    holds_above: bool

    def position(self, values: Floats) -> AxisPosition[Floats]:
        points = np.array(self.points)
        clipped_values = np.clip(values, points[0], points[-1])
        lower = np.searchsorted(points, clipped_values * (1 + TOLERANCE), side="right") - 1
        upper = np.minimum(lower + 1, len(points) - 1)
        spacing = np.where(upper > lower, points[upper] - points[lower], np.inf)
        weight = np.maximum((clipped_values - points[lower]) / spacing, 0)
        if self.between != "interpolate":
            weight = weight * 0  # NaN stays NaN
        is_outside = NO_ROW
        if not self.holds_below:
            is_outside = values < points[0] * (1 - TOLERANCE)
        if not self.holds_above:
            is_outside = is_outside | (values > points[-1] * (1 + TOLERANCE))
        return AxisPosition(lower, upper, select(is_outside, NAN, weight))


@dataclass(frozen=True, eq=False)
class LimitGrid:
    """Limits by two inputs, such as the SAR exemption limits by frequency and distance."""

    name: str
    unit: str
    title: str
    cite: str
    evidence: str
    axes: tuple[Axis, Axis]  # down, across
    figures: tuple[tuple[float, ...], ...]  # a row for each point of the first axis
    row_places: tuple[Place, ...]
    place: Place

    def look_up(self, down: Floats, across: Floats) -> Floats:
        down_axis, across_axis = self.axes
        return self.between(down_axis.position(down), across_axis.position(across))

    def between(self, down: AxisPosition[Weight], across: AxisPosition[Weight]) -> Weight:
        """Interpolate between the four limits around a position, first across and then down."""
        limits = np.array(self.figures)
        row_above, row_below, down_weight = down
        left, right, across_weight = across
        above = _interpolate(limits[row_above, left], limits[row_above, right], across_weight)
        below = _interpolate(limits[row_below, left], limits[row_below, right], across_weight)
        return _interpolate(above, below, down_weight)


def _interpolate(start: Weight, end: Weight, weight: Weight) -> Weight:
    return start + (end - start) * weight
