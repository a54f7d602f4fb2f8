"""Spreads frequency ranges into points, and finds the worst point of each."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Values

STEP = 0.001  # between neighbouring points, as a share of the frequency
_BESIDE = 1e-9  # a point this far from an edge belongs to the band on that side


class Scan(NamedTuple):
    rows: Values  # the row that each point belongs to, rising
    frequencies: Values
    starts: Values  # the first point of each row

    def worst(self, keys: Iterable[Values]) -> Values:
        """Each row's point with the largest first key; later keys break ties. NaN is least."""
        best = np.ones(len(self.rows), bool)
        for key in keys:
            if np.ndim(key) and np.count_nonzero(best) > len(self.starts):
                score = np.where(best & ~np.isnan(key), key, -np.inf)
                best &= score == np.maximum.reduceat(score, self.starts)[self.rows]
        points = np.flatnonzero(best)
        return points[np.searchsorted(points, self.starts)]

    def reduce(self, function: np.ufunc, values: Values) -> Values:
        return function.reduceat(values, self.starts) if np.ndim(values) else values


def around(edges: Iterable[float]) -> Values:
    return np.sort(np.outer(list(edges), [1 - _BESIDE, 1, 1 + _BESIDE]), axis=None)


def step_counts(low: Values, high: Values, step: float) -> Values:
    return np.ceil((np.log(high) - np.log(low)) / step).astype(np.intp)


def spread(low: Values, high: Values, edges: Iterable[float], step: float) -> Scan:
    """Both ends, even steps between them, and every edge inside with a point on either side."""
    marks = around(edges)
    steps = step_counts(low, high, step)
    first_mark = np.searchsorted(marks, low, side="right")
    mark_counts = np.maximum(np.searchsorted(marks, high, side="left") - first_mark, 0)
    counts = steps + 1 + mark_counts
    starts = np.cumsum(counts) - counts
    rows = np.repeat(np.arange(len(low)), counts)
    position = np.arange(len(rows)) - starts[rows]
    growth = (np.log(high) - np.log(low)) / np.maximum(steps, 1)
    frequencies = low[rows] * np.exp(growth[rows] * position)
    frequencies[starts + steps] = high
    marked = np.flatnonzero(position > steps[rows])
    frequencies[marked] = marks[position[marked] + (first_mark - steps - 1)[rows[marked]]]
    return Scan(rows, frequencies, starts)
