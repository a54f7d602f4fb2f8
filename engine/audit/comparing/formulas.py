"""What a changed formula does to its values, on a sample of transmitters."""

from functools import cached_property

import numpy as np

from ...base.units import UNITS, convert
from ...formulas.arrays import FALSE, TRUE
from ...formulas.syntax import Expression
from ...judging.scope import Scope
from ..samples import sample_columns
from .changes import SAME_VALUES, effect_on, signature
from .equivalence import is_equivalent
from .tiers import Pair, Tiers

_ROWS = 20_000


class FormulaComparer:
    def __init__(self, pair: Pair, tiers: list[Tiers]) -> None:
        self.pair, self.tiers = pair, tiers

    @cached_property
    def scopes(self) -> list[tuple[Scope, Scope]]:
        (old, new), columns = self.pair, sample_columns(self.pair, _ROWS)
        return [(Scope(old, one, columns), Scope(new, other, columns)) for one, other in self.tiers]

    def effect(
        self, old: Expression, new: Expression, units: tuple[str, str] = ("", "")
    ) -> str | None:
        """None for no change at all; empty where the effect cannot be put as a share."""
        if signature(old) == signature(new) and units[0] == units[1]:
            return None
        if is_equivalent(old, new, units):
            return SAME_VALUES
        one, other = (UNITS[unit] for unit in units)
        if one.dimension != other.dimension or one.decibels or not self.scopes:
            return ""
        local = {"ratio": np.geomspace(1e-3, 1e3, _ROWS), "passed": np.resize([FALSE, TRUE], _ROWS)}
        before, after = (
            np.concatenate([np.broadcast_to(s[side].run(item, local), _ROWS) for s in self.scopes])
            for side, item in enumerate((old, new))
        )
        if before.dtype.kind != "f" or after.dtype.kind != "f":
            return ""
        return effect_on(before, convert(after, units[1], units[0]), ("lower", "higher"))
