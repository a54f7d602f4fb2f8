"""The term that each transmitter brings to each sum."""

from typing import NamedTuple

import numpy as np

from ..expressions.arrays import NAN, TRUE, Values, select
from ..rulesets.model import GroupRoute, Sum
from .cautions import CautionFinder
from .routes import Trial, conditions_of, usable
from .scope import Scope
from .verdicts import NO_WAY


class Terms(NamedTuple):
    ratio: Values  # NaN where the transmitter has no term
    is_whole: Values  # false also where only a part of a frequency range has one
    route: Values
    frequency: Values
    cautions: Values


def all_terms(scope: Scope, trials: list[Trial], finder: CautionFinder | None) -> list[Terms]:
    """One entry for each sum of each group route, in order."""
    ways = scope.ruleset.group_routes
    return [_terms(scope, trials, finder, way, total) for way in ways for total in way.sums]


def _terms(
    scope: Scope, trials: list[Trial], finder: CautionFinder | None, way: GroupRoute, total: Sum
) -> Terms:
    allowed = conditions_of(way, scope) == TRUE
    # A sum of measurements can only fail, so it takes every reading, and the worst of them.
    vetoes = way.kind == "measurement"
    ratio, route, cautions = NAN, NO_WAY, finder.book.none if finder else np.uint8(0)
    for index, trial in enumerate(trials):
        rows = allowed & (trial.attempt.binds if vetoes else trial.attempt.applies)
        if trial.route.id not in total.terms or not rows.any():
            continue
        expression, local = total.terms[trial.route.id], trial.own_names()
        term = usable(scope.run(expression, local))
        rows = rows & ~np.isnan(term) & ~(ratio >= term if vetoes else ratio <= term)
        ratio, route = select(rows, term, ratio), select(rows, np.int8(index), route)
        if finder:
            bits = finder.of_route(trial) | finder.of_figures(expression, local)
            cautions = select(rows, bits, cautions)
    return Terms(ratio, ~np.isnan(ratio), route, scope.value("frequency"), cautions)
