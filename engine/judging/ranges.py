"""Cuts a range of frequency or distance into stretches in which nothing happens unseen."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..model.columns import take_rows
from .breakpoints import breakpoints
from .scope import Scope
from .span_cache import span_scope
from .span_scope import SpanScope

MAX_POINTS = 20_000  # in one range
_MAX_POINTS_AT_ONCE = 8_000_000
_BESIDE = 1.5e-12  # just too far from an edge to count as on it
_FINEST = 1.6e-12
_CUTS_AT_ONCE = 4096  # a call costs as much as these, so few stretches are cut more finely
_CHUNK = 1 << 16

Watch = Callable[[SpanScope], Values]  # gives the stretches that must be cut further


class Scan(NamedTuple):
    rows: Values  # the row that each point belongs to, rising
    points: Values
    starts: Values  # the first point of each row
    is_unshown: Values  # by row: it would take too many points

    def worst(self, keys: Iterable[Values]) -> Values:
        """Each row's point with the largest first key; later keys break ties. NaN is least."""
        points = np.arange(len(self.rows))
        for key in filter(_varies, keys):
            if len(points) > len(self.starts):
                rows, score = self.rows[points], np.fmax(key[points], -np.inf)
                highest = np.full(len(self.starts), -np.inf)
                np.maximum.at(highest, rows, score)
                points = points.compress(score == highest[rows])
        return points[_starts(self.rows[points])]

    def reduce(self, function: np.ufunc, values: Values) -> Values:
        return function.reduceat(values, self.starts) if _varies(values) else values.flat[0]


def _varies(values: Values) -> bool:
    """Not a scalar, nor one that is spread over the rows."""
    return any(values.strides)


def _starts(rows: Values) -> Values:
    return np.flatnonzero(np.append(True, rows[1:] != rows[:-1]))


def points_around(edges: Iterable[float]) -> Values:
    return np.sort(np.outer(list(edges), [1 - _BESIDE, 1, 1 + _BESIDE]), axis=None)


def is_wide(low: Values, high: Values) -> Values:
    """Whether anything lies between two points."""
    return high > low * (1 + _FINEST)


def scan(fixed: Scope, variable: str, low: Values, high: Values, watch: Watch | None) -> Scan:
    """The ends of each row's range and the edges inside it, and then what `watch` asks for."""
    rows, points = _seeds(low, high, points_around(breakpoints(fixed.ruleset, variable)))
    counts, found = np.bincount(rows), [(rows, points)]
    is_unshown = np.zeros(len(low), bool)
    inner = np.flatnonzero(rows[1:] == rows[:-1])
    rows, low, high = rows[inner], points[inner], points[inner + 1]
    has_room = is_wide(low, high)
    while watch and len(rows := rows[has_room]):
        low, high = low[has_room], high[has_room]
        is_open = _watched(fixed, variable, rows, low, high, watch)
        parts = int(np.clip(_CUTS_AT_ONCE // max(is_open.sum(), 1), 4, 128))
        counts += np.bincount(rows[is_open], minlength=len(counts)) * (parts - 1)
        is_spent = counts[rows] > (MAX_POINTS if counts.sum() < _MAX_POINTS_AT_ONCE else 0)
        is_unshown[rows[is_open & is_spent]] = True
        is_open &= ~is_spent
        cuts = np.geomspace(low[is_open], high[is_open], parts + 1, axis=1)
        cuts[:, 1:-1] = _rounded(cuts[:, 1:-1], cuts[:, :1], cuts[:, -1:])
        # A pole at a round figure is a single point, which no cut need meet.
        digits = 10.0 ** (10 - np.ceil(np.log10(cuts[:, 0])))
        poles = np.ceil(cuts[:, 0] * digits) / digits
        is_pole = (
            (cuts[:, 0] < poles) & (poles < cuts[:, -1]) & (cuts[:, -1] - cuts[:, 0] < 1 / digits)
        )
        found.append((rows[is_open][is_pole], poles[is_pole]))
        found.append((np.repeat(rows[is_open], parts - 1), cuts[:, 1:-1].ravel()))
        rows, low, high = (
            np.repeat(rows[is_open], parts),
            cuts[:, :-1].ravel(),
            cuts[:, 1:].ravel(),
        )
        has_room = is_wide(low, high)
    rows, points = (np.concatenate(own) for own in zip(*found, strict=True))
    order = np.lexsort((points, rows)) if len(rows) > len(found[0][0]) else slice(None)
    rows, points = rows[order], points[order]
    return Scan(rows, points, _starts(rows), is_unshown)


def _seeds(low: Values, high: Values, marks: Values) -> tuple[Values, Values]:
    first = np.searchsorted(marks, low, side="right")
    counts = np.maximum(np.searchsorted(marks, high, side="left") - first, 0) + 1 + (high > low)
    ends = np.cumsum(counts)
    rows = np.repeat(np.arange(len(low)), counts)
    points = np.append(marks, 0.0).take(
        np.arange(len(rows)) + (first - ends + counts - 1)[rows], mode="clip"
    )
    points[ends - 1], points[ends - counts] = high, low
    return rows, points


def _watched(
    fixed: Scope, variable: str, rows: Values, low: Values, high: Values, watch: Watch
) -> Values:
    found = np.empty(len(rows), bool)
    for start in range(0, len(rows), _CHUNK):
        part = slice(start, start + _CHUNK)
        own = Scope(fixed.ruleset, fixed.tier, take_rows(fixed.columns, rows[part]))
        with np.errstate(all="ignore"):
            found[part] = watch(span_scope(own, variable, low[part], high[part]))
    return found


def _rounded(cuts: Values, low: Values, high: Values) -> Values:
    """To few digits, so that a turn at a round figure is met exactly."""
    scale = 10.0 ** np.ceil(-np.log10((cuts - np.hstack([low, cuts[:, :-1]])) / 2))
    return np.clip(np.round(cuts * scale) / scale, low, high)
