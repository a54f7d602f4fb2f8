"""Finds the quantities of a ruleset that results report under a given name."""

from ..formulas.syntax import Binding
from ..model.ruleset import Ruleset


def value_bindings(ruleset: Ruleset, name: str) -> list[Binding]:
    """Return each quantity that the ruleset, or one of its routes, reports as this value."""
    bindings = []
    if name in ruleset.values:
        bindings.append(ruleset.values[name])
    for route in ruleset.routes:
        if name in route.values:
            bindings.append(route.values[name])
    return bindings
