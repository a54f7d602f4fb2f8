"""Tells which stretches of a range must be cut again, because their ends may not show the worst.

Each public function takes the quantities of a ruleset along some stretches, and returns a mask of
those in which a condition may change, or a ratio may peak, between the two ends.
"""

import ast
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.array_types import Mask, same_in_every_row
from ..formulas import spans
from ..formulas.arrays import FALSE, NAN, NO_ROW, TRUE, is_absent
from ..formulas.spans import Span, SpanOrArray, either, first_of, is_always, may_jump
from ..model.ruleset import BaseRoute, Route, Ruleset
from .masks import union
from .span_scope import SpanScope

_PEAK = 1e-7  # how closely a ratio's highest point is found, as a share of it
_RISE = 1e-3  # how much a term of a sum may rise with distance in one stretch, as a share of it
_ZERO = same_in_every_row(np.float64(0))
# Where no ratio tells the worst frequency, these values do. The sign makes larger worse.
TIE_BREAKS = {"min_distance": 1, "limit": -1, "threshold": -1}


class _SpanAttempt(NamedTuple):
    """A route along the stretches."""

    route: Route
    conditions: SpanOrArray
    ratio: SpanOrArray  # NaN where the route is ruled out
    passed: SpanOrArray


def in_results(scope: SpanScope, *, terms: bool, cautions: bool, verdict_only: bool) -> Mask:
    """Return the stretches in which the result of a row may be worse than at both ends."""
    conditions = list(_conditions_of_cautions(scope, every_caution=cautions))
    attempts = list(_attempts(scope))
    numbers = []
    for attempt in attempts:
        conditions.append(attempt.conditions)
        if attempt.route.gives_way:
            conditions.append(scope.run(attempt.route.gives_way))
        numbers.append(attempt.ratio)
        if terms:
            numbers += _terms_other_than_ratio(scope, attempt)
    if terms:
        conditions += [_conditions_of(route, scope) for route in scope.ruleset.group_routes]
    if all(_is_absent(number) for number in numbers):
        numbers = list(_tie_breaks(scope))

    varying = [number for number in numbers if isinstance(number, Span)]
    masks = [_has_hidden_change_of_verdict(scope.ruleset, attempts, varying, verdict_only)]
    masks += [may_jump(condition) for condition in conditions]
    masks += [_may_peak(span) for span in varying]
    masks += [_may_cross(one, other) for one, other in combinations(varying, 2)]
    if terms and not scope.in_frequency:
        # The terms of a sum share their distance, so one that rises may peak with one that falls.
        for span in varying:
            first, last = span.ends
            masks.append(last > first * (1 + _RISE))
    return union(masks)


def in_regions(scope: SpanScope) -> Mask:
    """Return the stretches in which the ratio in a region of a dish may peak between the ends."""
    ruleset = scope.ruleset
    masks = []
    for route in ruleset.routes:
        values = {**ruleset.values, **route.values}
        for region in ruleset.regions:
            if region.value in values and region.limit in values:
                exposure, limit = scope.read(values[region.value]), scope.read(values[region.limit])
                ratio = spans.operate(ast.Div, exposure, limit)
                if isinstance(ratio, Span):
                    masks.append(_may_peak(ratio))
    return union(masks)


def in_market(scope: SpanScope) -> Mask:
    """Return the stretches in which a condition of a market may change."""
    return union(may_jump(scope.run(test)) for test in scope.ruleset.deciding_expressions())


def _conditions_of(route: BaseRoute, scope: SpanScope) -> SpanOrArray:
    return scope.all_hold([condition.test for condition in route.conditions])


def _conditions_of_cautions(scope: SpanScope, every_caution: bool) -> Iterator[SpanOrArray]:
    """Yield the conditions of every caution, or only of those that stop a pass."""
    for rule in scope.ruleset.cautions:
        if rule.when and (every_caution or rule.stops):
            yield scope.run(rule.when)
    if every_caution:
        for cap in scope.ruleset.power_caps:
            yield scope.run(cap.is_exceeded)


def _attempts(scope: SpanScope) -> Iterator[_SpanAttempt]:
    """Yield each route that may matter somewhere in the stretches."""
    for route in scope.ruleset.routes:
        is_measurement = route.kind == "measurement"
        if is_measurement and _is_absent(scope.run(route.ratio)):
            continue
        conditions = _conditions_of(route, scope)
        # A measurement over its limit counts even where its conditions are not met.
        is_ruled_out = NO_ROW if is_measurement else is_always(conditions, FALSE)
        if is_ruled_out.all():
            continue
        ratio = either(is_ruled_out, NAN, scope.run(route.ratio))
        is_usable = spans.compare(ast.GtE(), ratio, _ZERO)
        is_within = scope.run(route.passes, {"ratio": ratio})
        passed = spans.joined(True, is_usable, is_within, eager=True)
        yield _SpanAttempt(route, conditions, ratio, passed)


def _terms_other_than_ratio(scope: SpanScope, attempt: _SpanAttempt) -> Iterator[SpanOrArray]:
    names = {"ratio": attempt.ratio, "passed": attempt.passed}
    for group_route in scope.ruleset.group_routes:
        for total in group_route.sums:
            term = total.terms.get(attempt.route.id)
            if term and term.text != "ratio":
                has_ratio = spans.call("given", attempt.ratio)
                yield spans.choose(has_ratio, scope.run(term, names), NAN)


def _tie_breaks(scope: SpanScope) -> Iterator[SpanOrArray]:
    ruleset = scope.ruleset
    for values in (ruleset.values, *(route.values for route in ruleset.routes)):
        for name in TIE_BREAKS:
            if name in values:
                yield scope.read(values[name])


def _is_absent(value: SpanOrArray) -> bool:
    return not isinstance(value, Span) and is_absent(value)


def _has_hidden_change_of_verdict(
    ruleset: Ruleset, attempts: list[_SpanAttempt], varying: list[Span], verdict_only: bool
) -> Mask:
    """Return the stretches where a route starts or stops passing, unless an end shows the worst."""
    changes = [may_jump(attempt.passed) for attempt in attempts]
    one_changes = union(changes)
    if not one_changes.any():
        return NO_ROW
    several_change = _in_several(changes)
    some_rise = union(span.slope[1] > 0 for span in varying)
    some_fall = union(span.slope[0] < 0 for span in varying)
    run_both_ways = some_rise & some_fall

    may_change_twice = measurement_changes = NO_ROW
    for attempt, rows in zip(attempts, changes, strict=True):
        if attempt.route.kind == "measurement":
            measurement_changes = measurement_changes | rows
        if isinstance(attempt.ratio, Span) and rows.any():
            lowest, _ = attempt.ratio.bounds
            changes_once = attempt.ratio.is_monotone & (lowest >= 0)
            may_change_twice = may_change_twice | (rows & ~changes_once)

    if verdict_only:
        # Where all ratios run one way, one end is the worst, unless a route in between is stopped.
        if any(rule.stops and rule.routes for rule in ruleset.cautions):
            return may_change_twice | several_change
        return may_change_twice | (several_change & run_both_ways)
    # The highest ratio of a verdict is at the change, if another route takes over there.
    may_pass = []
    for attempt, rows in zip(attempts, changes, strict=True):
        may_pass.append(rows | (first_of(attempt.passed) == TRUE))
    another_takes_over = one_changes & (_in_several(may_pass) | run_both_ways)
    return may_change_twice | several_change | measurement_changes | another_takes_over


def _in_several(masks: list[Mask]) -> Mask:
    """Return the rows that are in two or more of the masks."""
    in_one = in_several = NO_ROW
    for mask in masks:
        in_several = in_several | (in_one & mask)
        in_one = in_one | mask
    return in_several


def _may_peak(span: Span) -> Mask:
    """Return the stretches in which a value may go noticeably beyond what it is at the ends."""
    if span.is_monotone.all():
        return NO_ROW
    low, high = span.bounds
    first, last = span.ends
    beyond_ends = high - low - np.abs(last - first)
    is_negligible: Mask = beyond_ends <= _PEAK * np.abs(high)
    return ~(span.is_monotone | is_negligible)


def _may_cross(one: Span, other: Span) -> Mask:
    """Return the stretches in which one ratio rises through another that falls.

    The lower of the two peaks there.
    """
    gap_at_first, gap_at_last = one.ends - other.ends
    first, last = one.ends
    other_first, other_last = other.ends
    rise, other_rise = last - first, other_last - other_first
    is_slight = np.minimum(np.abs(rise), np.abs(other_rise)) <= _PEAK * np.abs(first)
    crosses: Mask = (gap_at_first * gap_at_last < 0) & (rise * other_rise < 0) & ~is_slight
    return crosses
