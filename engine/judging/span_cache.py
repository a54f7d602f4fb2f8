"""Bounds a formula only once for all the rows that have the same inputs to it.

The rows of a portfolio differ in power and gain, but share a few bands and distances.
"""

import ast

import numpy as np

from ..base.array_types import Floats, Indices, Values
from ..formulas import spans
from ..formulas.spans import SpanOrArray
from ..formulas.syntax import Expression, names_in
from ..model.columns import take_rows
from .scope import Scope
from .span_scope import SpanLocals, SpanScope, resting_on

_SAMPLE_ROWS = 512
_ROWS_PER_DISTINCT_VALUE = 8  # with fewer, the cache costs more than it saves


def span_scope(fixed: Scope, variable: str, low: Floats, high: Floats) -> SpanScope:
    """Return a scope for these stretches, with a cache if they repeat."""
    if len(low) >= _SAMPLE_ROWS and _repeats(low) and _repeats(high):
        return _CachingSpanScope(fixed, variable, low, high)
    return SpanScope(fixed, variable, low, high)


def _repeats(column: Floats) -> bool:
    sample = column[:: len(column) // _SAMPLE_ROWS]
    return len(np.unique(sample)) * _ROWS_PER_DISTINCT_VALUE <= _SAMPLE_ROWS


def number_distinct_rows(columns: list[Values]) -> Indices:
    """Number the rows from 0 without a gap. Rows that are equal in all columns share a number."""
    numbers = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        distinct = np.unique(column)
        numbers = numbers * len(distinct) + np.searchsorted(distinct, column)
        if numbers.max() > len(numbers):
            _, numbers = np.unique(numbers, return_inverse=True)
    is_used = np.bincount(numbers) > 0
    without_gaps: Indices = np.cumsum(is_used) - 1
    return without_gaps[numbers]


class _CachingSpanScope(SpanScope):
    """Runs each part of a formula that reads only repeating inputs on one row of each kind."""

    def __init__(self, fixed: Scope, variable: str, low: Floats, high: Floats) -> None:
        super().__init__(fixed, variable, low, high)
        self._differing_quantities: set[str] = set()
        repeating_columns = [low, high]
        for name, column in fixed.columns.items():
            if name == variable or column.ndim == 0:
                continue
            if _repeats(column):
                repeating_columns.append(column)
            else:
                self._differing_quantities |= resting_on(self.ruleset, name)
        self._kind_of_row = number_distinct_rows(repeating_columns)
        row_of_kind = np.empty(self._kind_of_row.max() + 1, np.intp)
        row_of_kind[self._kind_of_row] = np.arange(len(low))
        kinds = Scope(self.ruleset, self.tier, take_rows(fixed.columns, row_of_kind))
        self._of_kinds = SpanScope(kinds, variable, low[row_of_kind], high[row_of_kind])

    def run_part(self, part: ast.expr, expression: Expression, local: SpanLocals) -> SpanOrArray:
        for name in names_in(part):
            if name in local or expression.bindings[name].quantity in self._differing_quantities:
                return super().run_part(part, expression, local)
        return spans.take(self._of_kinds.run_part(part, expression, local), self._kind_of_row)
