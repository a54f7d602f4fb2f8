"""Finds the term that each transmitter brings to each sum for simultaneous transmission."""

from typing import NamedTuple

import numpy as np

from ..base.array_types import Bits, Codes, Floats, Mask, same_in_every_row
from ..formulas.arrays import NAN, TRUE, select
from ..model.ruleset import GroupRoute, Sum
from .cautions import NO_CAUTIONS, CautionFinder
from .routes import RouteTrial, conditions_of, usable
from .scope import Scope
from .verdicts import NO_ROUTE


class Terms(NamedTuple):
    """The terms of one sum, with a value for each row."""

    ratio: Floats  # NaN where the transmitter has no term
    is_whole: Mask  # false also where only a part of a frequency range has one
    route: Codes
    frequency: Floats
    cautions: Bits


class _RowTerm(NamedTuple):
    ratio: Floats
    route: Codes
    cautions: Bits

    def replaced_in(self, rows: Mask, other: "_RowTerm") -> "_RowTerm":
        return _RowTerm(
            select(rows, other.ratio, self.ratio),
            select(rows, other.route, self.route),
            select(rows, other.cautions, self.cautions),
        )


def all_terms(scope: Scope, trials: list[RouteTrial], finder: CautionFinder | None) -> list[Terms]:
    """Return the terms of each sum of each group route, in order."""
    no_cautions = finder.caution_table.none if finder else NO_CAUTIONS
    no_term = _RowTerm(NAN, NO_ROUTE, no_cautions)
    frequency = scope.value("frequency")
    terms = []
    for group_route in scope.ruleset.group_routes:
        for total in group_route.sums:
            offers = _offered_terms(scope, trials, finder, group_route, total)
            term = _highest_measurement(offers, no_term)
            if group_route.kind != "measurement":
                term = _lowest_term(offers, term, no_term)
            has_term = ~np.isnan(term.ratio)
            terms.append(Terms(term.ratio, has_term, term.route, frequency, term.cautions))
    return terms


def _offered_terms(
    scope: Scope,
    trials: list[RouteTrial],
    finder: CautionFinder | None,
    group_route: GroupRoute,
    total: Sum,
) -> list[tuple[RouteTrial, _RowTerm]]:
    """Return the term of each route that the sum admits, and that some row can use."""
    is_allowed = conditions_of(group_route, scope) == TRUE
    offers = []
    for position, trial in enumerate(trials):
        if trial.route.id not in total.terms:
            continue
        rows = is_allowed & trial.attempt.binds
        if not rows.any():
            continue
        expression, names = total.terms[trial.route.id], trial.term_names()
        ratio = select(rows, usable(scope.run_whole(expression, names)), NAN)
        cautions = NO_CAUTIONS
        if finder:
            cautions = finder.of_route(trial) | finder.of_unconfirmed_values(expression, names)
        route = same_in_every_row(np.int8(position))
        offers.append((trial, _RowTerm(ratio, route, cautions)))
    return offers


def _highest_measurement(offers: list[tuple[RouteTrial, _RowTerm]], no_term: _RowTerm) -> _RowTerm:
    highest = no_term
    for trial, term in offers:
        if trial.route.kind == "measurement":
            is_higher = ~np.isnan(term.ratio) & ~(highest.ratio >= term.ratio)
            highest = highest.replaced_in(is_higher, term)
    return highest


def _lowest_term(
    offers: list[tuple[RouteTrial, _RowTerm]], measured: _RowTerm, no_term: _RowTerm
) -> _RowTerm:
    """Return the lowest term among the routes that apply."""
    lowest = no_term
    for trial, term in offers:
        if trial.route.kind != "exemption":
            # Even a measurement that cannot show compliance shows that the exposure is no lower.
            term = term.replaced_in(measured.ratio > term.ratio, measured)
        has_term = trial.attempt.applies & ~np.isnan(term.ratio)
        lowest = lowest.replaced_in(has_term & ~(lowest.ratio <= term.ratio), term)
    return lowest
