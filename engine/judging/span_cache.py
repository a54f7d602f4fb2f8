"""Rows of a portfolio differ in power and gain, and share a few bands and distances."""

import ast

import numpy as np

from ..base.array_types import Values
from ..formulas import spans
from ..formulas.syntax import Expression, names_in
from ..model.columns import take_rows
from .scope import Locals, Scope
from .span_scope import SpanScope, resting_on

_SAMPLE = 512
_WORTH = 8  # rows for each distinct one


def span_scope(fixed: Scope, variable: str, low: Values, high: Values) -> SpanScope:
    if len(low) < _SAMPLE or not (_repeats(low) and _repeats(high)):
        return SpanScope(fixed, variable, low, high)
    return _SharingScope(fixed, variable, low, high)


def _repeats(column: Values) -> bool:
    return len(np.unique(column[:: len(column) // _SAMPLE])) * _WORTH <= _SAMPLE


def number_distinct_rows(columns: list[Values]) -> Values:
    """Numbers the rows from 0 without a gap, like rows alike."""
    kinds = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        distinct = np.unique(column)
        kinds = kinds * len(distinct) + np.searchsorted(distinct, column)
        if kinds.max() > len(kinds):
            kinds = np.unique(kinds, return_inverse=True)[1]
    return (np.cumsum(np.bincount(kinds) > 0) - 1)[kinds]


class _SharingScope(SpanScope):
    """Works out once for like rows each part of a formula that reads only what they share."""

    def __init__(self, fixed: Scope, variable: str, low: Values, high: Values) -> None:
        super().__init__(fixed, variable, low, high)
        columns = {n: own for n, own in fixed.columns.items() if n != variable and np.ndim(own)}
        apart = [name for name, column in columns.items() if not _repeats(column)]
        self._own = {name for source in apart for name in resting_on(self.ruleset, source)}
        self._kinds = number_distinct_rows(
            [low, high, *(c for name, c in columns.items() if name not in apart)]
        )
        rows = np.empty(self._kinds.max() + 1, np.intp)
        rows[self._kinds] = np.arange(len(low))
        few = Scope(self.ruleset, self.tier, take_rows(fixed.columns, rows))
        self._shared = SpanScope(few, variable, low[rows], high[rows])

    def _run(self, node: ast.expr, owner: Expression, local: Locals) -> Values:
        read = (owner.bindings[n].quantity for n in names_in(node) if n in owner.bindings)
        if self._own.isdisjoint(read) and local.keys().isdisjoint(names_in(node)):
            return spans.take(self._shared._run(node, owner, local), self._kinds)
        return super()._run(node, owner, local)
