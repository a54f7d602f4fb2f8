"""Tells the stretches in which a result may differ from those at their ends."""

import ast
from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..formulas import spans
from ..formulas.arrays import FALSE, NAN, NO_ROW, TRUE, is_absent
from ..formulas.spans import Span, either, first_of, is_always, may_jump
from ..model.ruleset import BaseRoute, Route
from .span_scope import SpanScope

_PEAK = 1e-7  # how closely a ratio's highest point is found, as a share of it
_RISE = 1e-3
# Where no ratio tells the worst frequency, these do; the sign makes larger worse.
TIE_BREAKS = {"min_distance": 1, "limit": -1, "threshold": -1}


class _SpanAttempt(NamedTuple):
    route: Route
    passed: Values
    ratio: Values


def _any(masks: Iterator[Values] | list[Values]) -> Values:
    return reduce(np.logical_or, masks, NO_ROW)


def _conditions(scope: SpanScope, way: BaseRoute) -> Values:
    return scope.all_hold([condition.test for condition in way.conditions])


def _open_routes(scope: SpanScope) -> Iterator[tuple[Route, Values, Values]]:
    """Each with its conditions, and its ratio where that counts."""
    for route in scope.ruleset.routes:
        is_measured = route.kind == "measurement"
        if is_measured and _is_absent(scope.run(route.ratio)):
            continue
        holds = _conditions(scope, route)
        if not (is_shut := is_always(holds, FALSE) & (not is_measured)).all():
            yield route, holds, either(is_shut, NAN, scope.run(route.ratio))


def _is_absent(value: Values) -> bool:
    return not isinstance(value, Span) and is_absent(value)


def _passes(scope: SpanScope, route: Route, ratio: Values) -> Values:
    is_usable = spans.compare(ast.GtE(), ratio, np.float64(0))
    return spans.joined(True, is_usable, scope.run(route.passes, {"ratio": ratio}), eager=True)


def _cautions(scope: SpanScope, every: bool) -> Iterator[Values]:
    rules = (rule for rule in scope.ruleset.cautions if every or rule.stops)
    yield from (scope.run(rule.when) if rule.when else TRUE for rule in rules)
    yield from (scope.run(cap.is_exceeded) for cap in scope.ruleset.power_caps if every)


def in_results(scope: SpanScope, *, terms: bool, cautions: bool, verdict_only: bool) -> Values:
    tests, attempts, numbers = list(_cautions(scope, cautions)), [], []
    ways = scope.ruleset.group_routes if terms else ()
    for route, holds, ratio in _open_routes(scope):
        local = {"ratio": ratio, "passed": _passes(scope, route, ratio)}
        own = (total.terms.get(route.id) for way in ways for total in way.sums)
        counts = spans.call("given", ratio)
        others = (scope.run(term, local) for term in own if term and term.text != "ratio")
        numbers += [ratio, *(spans.choose(counts, term, NAN) for term in others)]
        tests.append(holds)
        if route.gives_way:
            tests.append(scope.run(route.gives_way))
        attempts.append(_SpanAttempt(route, local["passed"], ratio))
    if all(map(_is_absent, numbers)):
        offered = (scope.ruleset.values, *(route.values for route in scope.ruleset.routes))
        numbers = [scope.read(own[name]) for own in offered for name in TIE_BREAKS if name in own]
    tests += (_conditions(scope, way) for way in ways)
    varying = [number for number in numbers if isinstance(number, Span)]
    crossings = (_cross(*pair) for pair in combinations(varying, 2))
    # The terms of a sum share their distance, so one that rises may peak with one that falls.
    steep = (
        s.ends[1] > s.ends[0] * (1 + _RISE) for s in varying if terms and not scope.in_frequency
    )
    flips = _telling_flips(scope, attempts, varying, verdict_only)
    return _any([flips, *steep, *map(may_jump, tests), *map(_bends, varying), *crossings])


def _telling_flips(
    scope: SpanScope, attempts: list[_SpanAttempt], varying: list[Span], verdict_only: bool
) -> Values:
    """Where a route starts or stops passing, and the ends do not show the worst of that."""
    flipping = [(own, rows) for own in attempts if (rows := may_jump(own.passed)).any()]
    if not flipping:
        return NO_ROW
    rises, falls = _any([s.slope[1] > 0 for s in varying]), _any([s.slope[0] < 0 for s in varying])
    is_odd = _any(
        rows & ~(own.ratio.is_monotone & (own.ratio.bounds[0] >= 0))
        for own, rows in flipping
        if isinstance(own.ratio, Span)
    )
    count = sum(rows for _, rows in flipping)
    if verdict_only:
        # Where all ratios run one way, one end is the worst, unless a route in between is stopped.
        stops_a_route = any(rule.stops and rule.routes for rule in scope.ruleset.cautions)
        return is_odd | ((count > 1) & (stops_a_route | (rises & falls)))
    # The highest ratio of a verdict is at the flip, if another route takes over there.
    may_pass = sum(may_jump(own.passed) | (first_of(own.passed) == TRUE) for own in attempts)
    is_measured = _any([rows for own, rows in flipping if own.route.kind == "measurement"])
    is_handed_on = (count > 0) & ((may_pass > 1) | (rises & falls))
    return is_odd | (count > 1) | is_measured | is_handed_on


def _bends(span: Span) -> Values:
    if (is_monotone := span.is_monotone).all():
        return NO_ROW
    (low, high), (first, last) = span.bounds, span.ends
    beyond = high - low - np.abs(last - first)
    return ~(is_monotone | (beyond <= _PEAK * np.abs(high)))


def _cross(one: Span, other: Span) -> Values:
    """The lower of two ratios peaks where one rises through the other as that falls."""
    before, after = one.ends - other.ends
    rise, other_rise = (span.ends[1] - span.ends[0] for span in (one, other))
    is_slight = np.minimum(np.abs(rise), np.abs(other_rise)) <= _PEAK * np.abs(one.ends[0])
    return (before * after < 0) & (rise * other_rise < 0) & ~is_slight


def in_regions(scope: SpanScope) -> Values:
    """Where a region's figure, as a share of its limit, may peak between the ends."""
    common = scope.ruleset.values
    offered = ({**common, **route.values} for route in scope.ruleset.routes)
    shares = (
        spans.operate(ast.Div, scope.read(own[region.value]), scope.read(own[region.limit]))
        for own in offered
        for region in scope.ruleset.regions
        if region.value in own and region.limit in own
    )
    return _any([_bends(share) for share in shares if isinstance(share, Span)])


def in_market(scope: SpanScope) -> Values:
    return _any([may_jump(scope.run(test)) for test in scope.ruleset.deciding_expressions()])
