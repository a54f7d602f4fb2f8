"""Finds the points at which a range of frequency or distance must be judged.

A range is first cut at the edges of the rules' bands. Each stretch in which the result may differ
from that at its ends is then cut again, until no such stretch is left.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Indices, Mask, Values
from ..model.columns import take_rows
from .breakpoints import breakpoints
from .scope import Scope
from .span_cache import span_scope
from .span_scope import SpanScope

MAX_POINTS = 20_000  # in one range
_MAX_POINTS_AT_ONCE = 8_000_000
_BESIDE = 1.5e-12  # as a share: just too far from an edge to count as on it
_FINEST = 1.6e-12  # as a share: a stretch this narrow is not cut
_CUTS_AT_ONCE = 4096  # a call costs as much as these, so few stretches are cut more finely
_FEWEST_PARTS, _MOST_PARTS = 4, 128
_STRETCHES_AT_ONCE = 1 << 16
_DIGITS_OF_A_ROUND_NUMBER = 10

NeedsCutting = Callable[[SpanScope], Mask]


class Scan(NamedTuple):
    """The points of the ranges of some rows."""

    rows: Indices  # the row that each point belongs to, rising
    points: Floats
    starts: Indices  # by row: its first point
    is_unshown: Mask  # by row: it would take too many points

    def worst(self, scores: Iterable[Values]) -> Indices:
        """Return each row's point with the highest first score. Later scores break ties."""
        candidates = np.arange(len(self.rows))
        for score in scores:
            has_ties = len(candidates) > len(self.starts)
            if not (has_ties and _varies(score)):
                continue
            rows = self.rows[candidates]
            values = np.fmax(score[candidates], -np.inf)  # NaN is the lowest
            highest = np.full(len(self.starts), -np.inf)
            np.maximum.at(highest, rows, values)
            candidates = candidates.compress(values == highest[rows])
        return candidates[_first_of_each(self.rows[candidates])]

    def reduce(self, function: np.ufunc, values: Values) -> Values:
        """Return one value for each row from those at its points, such as their minimum."""
        reduced: Values = (
            function.reduceat(values, self.starts) if _varies(values) else values.flat[0]
        )
        return reduced


class _Stretches(NamedTuple):
    rows: Indices
    low: Floats
    high: Floats

    def only(self, kept: Mask | slice) -> "_Stretches":
        return _Stretches(self.rows[kept], self.low[kept], self.high[kept])


def _varies(values: Values) -> bool:
    """Tell whether an array is neither a scalar nor a view of one."""
    return any(values.strides)


def _first_of_each(rows: Indices) -> Indices:
    return np.flatnonzero(np.append(True, rows[1:] != rows[:-1]))


def points_around(edges: Iterable[float]) -> Floats:
    """Return each edge with a point just below it and one just above, in order."""
    return np.sort(np.outer(list(edges), [1 - _BESIDE, 1, 1 + _BESIDE]), axis=None)


def is_wide(low: Floats | float, high: Floats | float) -> Mask:
    """Tell whether anything lies between two points."""
    wide: Mask = np.greater(high, low * (1 + _FINEST))
    return wide


def scan(
    scope: Scope, variable: str, low: Floats, high: Floats, needs_cutting: NeedsCutting | None
) -> Scan:
    """Return the points of each row's range. Without `needs_cutting`, only its ends and edges."""
    rows, points = _ends_and_edges(low, high, points_around(breakpoints(scope.ruleset, variable)))
    is_unshown = np.zeros(len(low), bool)
    if needs_cutting is None:
        return Scan(rows, points, _first_of_each(rows), is_unshown)

    point_counts = np.bincount(rows)
    all_rows, all_points = [rows], [points]
    has_next = np.flatnonzero(rows[1:] == rows[:-1])
    stretches = _Stretches(rows[has_next], points[has_next], points[has_next + 1])
    while True:
        stretches = stretches.only(is_wide(stretches.low, stretches.high))
        if len(stretches.rows):
            stretches = stretches.only(_examine(scope, variable, stretches, needs_cutting))
        if not len(stretches.rows):
            break
        parts = int(np.clip(_CUTS_AT_ONCE // len(stretches.rows), _FEWEST_PARTS, _MOST_PARTS))
        point_counts += np.bincount(stretches.rows, minlength=len(point_counts)) * (parts - 1)
        most_points = MAX_POINTS if point_counts.sum() < _MAX_POINTS_AT_ONCE else 0
        has_too_many = point_counts[stretches.rows] > most_points
        is_unshown[stretches.rows[has_too_many]] = True
        stretches = stretches.only(~has_too_many)

        cuts = _cuts(stretches, parts)
        has_round_number, round_numbers = _round_numbers(stretches)
        all_rows += [stretches.rows[has_round_number], np.repeat(stretches.rows, parts - 1)]
        all_points += [round_numbers[has_round_number], cuts[:, 1:-1].ravel()]
        stretches = _Stretches(
            np.repeat(stretches.rows, parts), cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
        )

    if len(all_rows) > 1:
        rows, points = np.concatenate(all_rows), np.concatenate(all_points)
        order = np.lexsort((points, rows))
        rows, points = rows[order], points[order]
    return Scan(rows, points, _first_of_each(rows), is_unshown)


def _ends_and_edges(low: Floats, high: Floats, edges: Floats) -> tuple[Indices, Floats]:
    """Return the rows and the points: each range's lower end, the edges inside, its upper end."""
    first_edge = np.searchsorted(edges, low, side="right")
    edge_counts = np.maximum(np.searchsorted(edges, high, side="left") - first_edge, 0)
    counts = edge_counts + np.where(high > low, 2, 1)
    ends = np.cumsum(counts)
    starts = ends - counts
    rows = np.repeat(np.arange(len(low)), counts)
    # Every point first takes an edge, and then the two ends are put in.
    edge_of_point = np.arange(len(rows)) + (first_edge - starts - 1)[rows]
    points = np.append(edges, 0.0).take(edge_of_point, mode="clip")
    points[ends - 1] = high
    points[starts] = low
    return rows, points


def _examine(
    scope: Scope, variable: str, stretches: _Stretches, needs_cutting: NeedsCutting
) -> Mask:
    """Return the stretches that must be cut."""
    must_cut = np.empty(len(stretches.rows), bool)
    for start in range(0, len(must_cut), _STRETCHES_AT_ONCE):
        block = slice(start, start + _STRETCHES_AT_ONCE)
        rows, low, high = stretches.only(block)
        block_scope = Scope(scope.ruleset, scope.tier, take_rows(scope.columns, rows))
        with np.errstate(all="ignore"):
            must_cut[block] = needs_cutting(span_scope(block_scope, variable, low, high))
    return must_cut


def _cuts(stretches: _Stretches, parts: int) -> Floats:
    """Return a line for each stretch, with its two ends and the cuts between them."""
    cuts: Floats = np.geomspace(stretches.low, stretches.high, parts + 1, axis=1)
    # Each cut is rounded to few digits, so that a change at a round number is met exactly.
    steps = cuts[:, 1:-1] - cuts[:, :-2]
    scale = 10.0 ** np.ceil(-np.log10(steps / 2))
    cuts[:, 1:-1] = np.clip(np.round(cuts[:, 1:-1] * scale) / scale, cuts[:, :1], cuts[:, -1:])
    return cuts


def _round_numbers(stretches: _Stretches) -> tuple[Mask, Floats]:
    """Return the very narrow stretches that hold a round number, and those numbers.

    A formula may divide by zero at a round number. That is a single point, which no cut need meet.
    """
    _, low, high = stretches
    scale = 10.0 ** (_DIGITS_OF_A_ROUND_NUMBER - np.ceil(np.log10(low)))
    numbers = np.ceil(low * scale) / scale
    return (low < numbers) & (numbers < high) & (high - low < 1 / scale), numbers
