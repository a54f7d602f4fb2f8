"""Compares two formulas by their values for a sample of transmitters."""

from functools import cached_property

import numpy as np

from ...base.array_types import Values
from ...base.units import UNITS, convert
from ...formulas.arrays import FALSE, TRUE
from ...formulas.syntax import Expression
from ...judging.scope import Scope
from ...model.ruleset import Ruleset
from ..samples import sample_columns
from .changes import LOWER_OR_HIGHER, SAME_VALUES, Change, Section, compare_text, describe_effect
from .equivalence import NO_UNITS, Likeness, likeness_of
from .pairing import Pair

_SAMPLE_ROWS = 20_000


class FormulaComparer:
    """Compares formulas of two rulesets, all on one sample that is made when first needed."""

    def __init__(self, rulesets: Pair[Ruleset], tier_pairs: list[Pair[str]]) -> None:
        self.rulesets = rulesets
        self.tier_pairs = tier_pairs

    def compare(
        self,
        section: Section,
        where: str,
        subject: str,
        old: Expression | None,
        new: Expression | None,
        units: Pair[str] = NO_UNITS,
    ) -> list[Change]:
        """Return one change unless the formulas are identical. `units` are their results'."""
        if old is None or new is None:
            return compare_text(section, where, subject, formula_text(old), formula_text(new))
        likeness = likeness_of([old], [new], units)
        if likeness is Likeness.IDENTICAL:
            return []
        effect = SAME_VALUES if likeness is Likeness.EQUIVALENT else self._effect(old, new, units)
        if old.text != new.text and units.old == units.new:
            return [Change(section, where, subject, old.text, new.text, effect)]
        # The text alone would not show what has changed.
        old_text = _text_with_units(old, units.old)
        new_text = _text_with_units(new, units.new)
        return [Change(section, where, subject, old_text, new_text, effect)]

    def _effect(self, old: Expression, new: Expression, units: Pair[str]) -> str:
        """Say how the values differ. The text is empty where no percentage can be given."""
        old_unit = UNITS[units.old]
        if old_unit.dimension != UNITS[units.new].dimension or old_unit.decibels:
            return ""
        if not self.tier_pairs:
            return ""
        old_values = _evaluate(old, self._scopes.old)
        new_values = _evaluate(new, self._scopes.new)
        if old_values.dtype.kind != "f" or new_values.dtype.kind != "f":
            return ""  # a condition is no number
        new_values = convert(new_values, units.new, units.old)
        return describe_effect(old_values, new_values, LOWER_OR_HIGHER)

    @cached_property
    def _scopes(self) -> Pair[list[Scope]]:
        """Return the sample transmitters under each side's rules, with a scope for each tier."""
        columns = sample_columns(self.rulesets, _SAMPLE_ROWS)
        return Pair(
            [Scope(self.rulesets.old, tiers.old, columns) for tiers in self.tier_pairs],
            [Scope(self.rulesets.new, tiers.new, columns) for tiers in self.tier_pairs],
        )


def _evaluate(formula: Expression, scopes: list[Scope]) -> Values:
    """Return a formula's values in all the scopes, one after another."""
    # A term of a sum may read these two, which are no quantities of the ruleset.
    term_inputs = {
        "ratio": np.geomspace(1e-3, 1e3, _SAMPLE_ROWS),
        "passed": np.resize([FALSE, TRUE], _SAMPLE_ROWS),
    }
    by_scope = [np.broadcast_to(scope.run(formula, term_inputs), _SAMPLE_ROWS) for scope in scopes]
    return np.concatenate(by_scope)


def formula_text(formula: Expression | None) -> str | None:
    return formula.text if formula else None


def _text_with_units(formula: Expression, result_unit: str) -> str:
    meanings = []
    for name, binding in formula.bindings.items():
        if binding.unit:
            meanings.append(f"{name}: {binding.quantity} in {binding.unit}")
    if result_unit:
        meanings.append(f"result in {result_unit}")
    return f"{formula.text} ({', '.join(meanings)})"
