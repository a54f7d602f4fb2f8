"""What a changed formula does to its values, on a sample of transmitters."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..base.units import UNITS, convert
from ..formulas.arrays import FALSE, TRUE
from ..formulas.syntax import Expression
from ..judging.breakpoints import breakpoints
from ..judging.ranges import around
from ..judging.scope import Scope
from ..model.inputs import INPUTS, MEASUREMENTS, Columns
from ..model.ruleset import Ruleset
from .changes import SAME_VALUES, effect_on, signature
from .equivalence import is_equivalent
from .tiers import Pair, Tiers

_ROWS = 20_000
_DECADES = {"frequency": (-3, 6), "distance": (-2, 5), "duty_cycle": (-4, 0), "antennas": (0, 0)}
_OFTEN_MISSING = ("stated_eirp", "stated_erp", "field_strength", "antenna_spacing", *MEASUREMENTS)


def sample_columns(rulesets: Sequence[Ruleset], size: int) -> Columns:
    """Seeded transmitters of every kind, some of them on each edge of the rulesets."""
    random = np.random.default_rng(0)
    columns: Columns = {}
    for name, item in INPUTS.items():
        values = 10 ** random.uniform(*_DECADES.get(name, (-3, 4)), size)
        if item.words:
            values = random.integers(len(item.words), size=size).astype(float)
        elif edges := [edge for ruleset in rulesets for edge in breakpoints(ruleset, name)]:
            values = np.where(random.random(size) < 0.3, random.choice(around(edges), size), values)
        missing = 0.7 if name in _OFTEN_MISSING else 0 if name == "frequency" else 0.1
        columns[name] = np.where(random.random(size) < missing, item.default, values)
    columns["antennas"] = random.choice([1.0, 1.0, 2.0, 4.0], size)
    return columns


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
