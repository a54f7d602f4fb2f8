"""The term that each transmitter brings to each sum."""

from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import NAN, TRUE, select
from ..model.ruleset import GroupRoute, Sum
from .cautions import CautionFinder
from .routes import RouteTrial, conditions_of, usable
from .scope import Scope
from .verdicts import NO_WAY


class Terms(NamedTuple):
    ratio: Values  # NaN where the transmitter has no term
    is_whole: Values  # false also where only a part of a frequency range has one
    route: Values
    frequency: Values
    cautions: Values


def all_terms(scope: Scope, trials: list[RouteTrial], finder: CautionFinder | None) -> list[Terms]:
    """One entry for each sum of each group route, in order."""
    ways = scope.ruleset.group_routes
    return [_terms(scope, trials, finder, way, total) for way in ways for total in way.sums]


class _RowTerm(NamedTuple):
    ratio: Values
    route: Values
    cautions: Values

    def unless(self, rows: Values, other: "_RowTerm") -> "_RowTerm":
        return _RowTerm(*(select(rows, new, old) for new, old in zip(other, self, strict=True)))


def _terms(
    scope: Scope,
    trials: list[RouteTrial],
    finder: CautionFinder | None,
    way: GroupRoute,
    total: Sum,
) -> Terms:
    allowed = conditions_of(way, scope) == TRUE
    none = _RowTerm(NAN, NO_WAY, finder.caution_table.none if finder else np.uint8(0))
    offers = []
    for index, trial in enumerate(trials):
        if trial.route.id in total.terms and (allowed & trial.attempt.binds).any():
            expression, local = total.terms[trial.route.id], trial.term_names()
            ratio = select(
                allowed & trial.attempt.binds, usable(scope.run_whole(expression, local)), NAN
            )
            bits = none.cautions
            if finder:
                bits = finder.of_route(trial) | finder.of_figures(expression, local)
            offers.append((trial, _RowTerm(ratio, np.int8(index), bits)))
    # Even a reading that cannot show compliance by itself shows that exposure is no lower.
    reading = none
    for trial, term in offers:
        if trial.route.kind == "measurement":
            reading = reading.unless(~np.isnan(term.ratio) & ~(reading.ratio >= term.ratio), term)
    best = reading if way.kind == "measurement" else none
    for trial, term in offers if way.kind != "measurement" else ():
        if trial.route.kind != "exemption":
            term = term.unless(reading.ratio > term.ratio, reading)
        rows = trial.attempt.applies & ~np.isnan(term.ratio)
        best = best.unless(rows & ~(best.ratio <= term.ratio), term)
    frequency = scope.value("frequency")
    return Terms(best.ratio, ~np.isnan(best.ratio), best.route, frequency, best.cautions)
