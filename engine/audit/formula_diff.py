"""Tells a formula that was only rewritten from one that gives other values."""

import ast

import numpy as np

from ..evaluation.ranges import around
from ..evaluation.scope import Scope
from ..expressions.arrays import FALSE, TRUE
from ..expressions.syntax import Expression
from ..inputs import INPUTS, MEASUREMENTS, Columns
from ..rulesets.breakpoints import breakpoints
from ..units import UNITS, convert
from .changes import SAME_VALUES, effect_on, signature
from .limit_diff import Pair

_ROWS = 20_000
_DECADES = {"frequency": (-3, 6), "distance": (-2, 5), "duty_cycle": (-4, 0), "antennas": (0, 0)}
_OFTEN_MISSING = ("stated_eirp", "stated_erp", "field_strength", "antenna_spacing", *MEASUREMENTS)


def sample_columns(pair: Pair) -> Columns:
    """Seeded transmitters of every kind, some of them on each edge of either ruleset."""
    random = np.random.default_rng(0)
    columns: Columns = {}
    for name, item in INPUTS.items():
        values = 10 ** random.uniform(*_DECADES.get(name, (-3, 4)), _ROWS)
        if item.words:
            values = random.integers(len(item.words), size=_ROWS).astype(float)
        elif edges := [edge for ruleset in pair for edge in breakpoints(ruleset, name)]:
            values = np.where(
                random.random(_ROWS) < 0.3, random.choice(around(edges), _ROWS), values
            )
        missing = 0.7 if name in _OFTEN_MISSING else 0 if name == "frequency" else 0.1
        columns[name] = np.where(random.random(_ROWS) < missing, item.default, values)
    columns["antennas"] = random.choice([1.0, 1.0, 2.0, 4.0], _ROWS)
    return columns


class FormulaComparer:
    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        self._scopes: list[tuple[Scope, Scope]] | None = None

    def scopes(self) -> list[tuple[Scope, Scope]]:
        if self._scopes is None:
            (old, new), columns = self.pair, sample_columns(self.pair)
            shared = [tier for tier in old.tiers if tier in new.tiers]
            self._scopes = [(Scope(old, t, columns), Scope(new, t, columns)) for t in shared]
        return self._scopes

    def effect(
        self, old: Expression, new: Expression, units: tuple[str, str] = ("", "")
    ) -> str | None:
        """None for no change at all; empty where the effect cannot be put as a share."""
        if signature(old) == signature(new) and units[0] == units[1]:
            return None
        if UNITS[units[0]].dimension != UNITS[units[1]].dimension or not self.scopes():
            return ""
        local = {"ratio": np.geomspace(1e-3, 1e3, _ROWS), "passed": np.resize([FALSE, TRUE], _ROWS)}
        before, after = (
            np.concatenate(
                [np.broadcast_to(s[side].run(item, local), _ROWS) for s in self.scopes()]
            )
            for side, item in enumerate((old, new))
        )
        if before.dtype.kind != "f" or after.dtype.kind != "f":
            is_same = before.dtype == after.dtype and (before == after).all()
        elif effect := effect_on(before, convert(after, units[1], units[0]), ("lower", "higher")):
            return "" if UNITS[units[0]].decibels else effect
        else:
            is_same = not np.isnan(before).all()
        # A sample can miss the one point where two comparisons part.
        return SAME_VALUES if is_same and _comparisons(old) == _comparisons(new) else ""


def _comparisons(expression: Expression) -> set[str]:
    nodes = ast.walk(expression.tree)
    return {signature(expression, node) for node in nodes if isinstance(node, ast.Compare)}
