"""Tries each route of a ruleset on transmitters at single frequencies."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Mask, Truths, Values
from ..formulas.arrays import (
    EVERY_ROW,
    FALSE,
    NAN,
    NO_ROW,
    TRUE,
    both,
    is_absent,
    joined,
    select,
)
from ..formulas.syntax import Binding
from ..model.ruleset import BaseRoute, CautionRule, Route
from .masks import union
from .scope import Scope, is_known
from .verdicts import INCONCLUSIVE, NO_ROUTE, PASS, Attempt, Decision, decide, within


class RouteTrial(NamedTuple):
    """One route, tried on every row."""

    route: Route
    attempt: Attempt
    is_open: Mask  # where nothing rules the route out, though an input may be missing
    has_given_way: Mask = NO_ROW  # where the rules let another measurement decide

    def term_names(self) -> dict[str, Values]:
        """Return what `ratio` and `passed` mean in this route's term of a sum."""
        ratio = self.attempt.ratio
        passed = select(within(self.route, ratio), TRUE, FALSE)
        return {"ratio": ratio, "passed": passed}


def conditions_of(route: BaseRoute, scope: Scope) -> Truths:
    """Return whether all the conditions of a route are met."""
    are_met = TRUE
    for condition in route.conditions:
        are_met = joined(True, are_met, scope.run_whole(condition.test))
        if are_met.ndim == 0 and are_met == FALSE:
            break
    return are_met


def usable(ratio: Floats) -> Floats:
    """A negative ratio comes from a slip in a rule, and must not pass."""
    return select(ratio < 0, NAN, ratio)


def measurement_trials(trials: Iterable[RouteTrial]) -> list[RouteTrial]:
    return [trial for trial in trials if trial.route.kind == "measurement"]


def try_routes(scope: Scope) -> tuple[list[RouteTrial], Decision]:
    """Return a trial for each route of the ruleset, in order, and the verdict that they give."""
    trials = []
    for route in scope.ruleset.routes:
        if route.kind == "measurement":
            trials.append(_try_measurement(route, scope))
        else:
            trials.append(_try_calculation(route, scope))

    is_measured = union(trial.attempt.applies for trial in measurement_trials(trials))
    if is_measured.any():
        trials = [_superseded_by_measurement(trial, is_measured) for trial in trials]

    decision = decide([trial.attempt for trial in trials])
    may_not_pass = _rows_that_may_not_pass(scope, trials, decision)
    if may_not_pass.any():
        loses_pass = may_not_pass & (decision.rank == PASS)
        decision = decision.overruled(loses_pass, INCONCLUSIVE, int(NO_ROUTE), NAN)
    return trials, decision


def _rows_that_may_not_pass(scope: Scope, trials: list[RouteTrial], decision: Decision) -> Mask:
    """Return the rows with a measurement that could not be judged, or a caution that stops them."""
    masks = list(unjudged_measurements(scope, trials).values())
    if scope.ruleset.required:
        for trial in measurement_trials(trials):
            masks.append(awaits_key(trial.route, scope))
    for _, rows in stopping_cautions(scope, decision):
        masks.append(rows)
    return union(masks)


def stopping_cautions(scope: Scope, decision: Decision) -> Iterator[tuple[CautionRule, Mask]]:
    """Yield each caution that lets nothing pass, with its rows."""
    route_ids = [route.id for route in scope.ruleset.routes]
    for rule in scope.ruleset.cautions:
        if not rule.stops:
            continue
        rows = EVERY_ROW
        if rule.when:
            rows = scope.run(rule.when) != FALSE
        if rule.routes:
            stopped_routes = np.flatnonzero([route_id in rule.routes for route_id in route_ids])
            rows = rows & np.isin(decision.route, stopped_routes)
        yield rule, rows


def judged_rows(scope: Scope, trials: list[RouteTrial], measurement: str) -> Mask:
    """Return the rows in which a route judges this measurement, or has given way."""
    is_judged = NO_ROW
    for trial in measurement_trials(trials):
        rows = trial.attempt.binds | trial.has_given_way
        if rows.any():
            is_read = scope.reach(trial.route.ratio).get(measurement, NO_ROW)
            is_judged = is_judged | (is_read & rows)
    return is_judged


def unjudged_measurements(scope: Scope, trials: list[RouteTrial]) -> dict[str, Mask]:
    """Return for each measurement the rows that have it, and in which none of its kind is judged.

    Such a measurement might be over its limit.
    """
    rows_by_name = {}
    for names in scope.ruleset.measurement_kinds.values():
        given_names = [name for name in names if not is_absent(scope.value(name))]
        is_judged = union(judged_rows(scope, trials, name) for name in given_names)
        for name in given_names:
            rows_by_name[name] = is_known(scope.value(name)) & ~is_judged
    return rows_by_name


def has_measurement_for(route: Route, scope: Scope) -> Mask:
    """Return the rows that give a measurement which the route reads."""
    read_quantities = scope.ruleset.behind(route.ratio.bindings.values())
    names = [name for name in scope.ruleset.measurements if name in read_quantities]
    return union(is_known(scope.value(name)) for name in names)


def awaits_key(route: Route, scope: Scope) -> Mask:
    """Return the rows with a measurement that cannot be judged for want of a key. It might fail."""
    lacks_key = union(scope.lacking(route.ratio).values())
    return has_measurement_for(route, scope) & lacks_key


def _try_calculation(route: Route, scope: Scope) -> RouteTrial:
    conditions = conditions_of(route, scope)
    is_open = conditions != FALSE
    ratio = usable(scope.run_whole(route.ratio)) if is_open.any() else NAN
    applies = both(~np.isnan(ratio), conditions == TRUE)
    return RouteTrial(route, Attempt(route, ratio, applies, binds=applies), is_open)


def _try_measurement(route: Route, scope: Scope) -> RouteTrial:
    ratio = scope.run(route.ratio)
    if is_absent(ratio):
        return RouteTrial(route, Attempt(route, NAN, applies=NO_ROW, binds=NO_ROW), NO_ROW)
    ratio = usable(ratio)
    has_ratio = ~np.isnan(ratio)
    applies = both(has_ratio, conditions_of(route, scope) == TRUE)
    if scope.ruleset.required:
        applies = both(applies, ~np.isnan(scope.run_whole(route.ratio)))
    gives_way = NO_ROW
    if route.gives_way:
        gives_way = scope.run_whole(route.gives_way) == TRUE
    applies = applies & ~gives_way
    # A measurement over its limit fails even where one under it would show nothing.
    attempt = Attempt(route, ratio, applies, binds=has_ratio & ~gives_way)
    return RouteTrial(route, attempt, is_open=applies, has_given_way=gives_way)


def _superseded_by_measurement(trial: RouteTrial, is_measured: Mask) -> RouteTrial:
    """A calculation gives way to a measurement that suffices. An exemption does not."""
    if trial.route.kind != "evaluation":
        return trial
    applies = trial.attempt.applies & ~is_measured
    attempt = trial.attempt._replace(applies=applies, binds=applies)
    return RouteTrial(trial.route, attempt, trial.is_open & ~is_measured)


def reported_value(scope: Scope, trials: list[RouteTrial], decision: Decision, name: str) -> Floats:
    """Return a value that the result reports, such as the limit.

    It comes from the route that decides, else from the open route that is nearest to passing, else
    from the ruleset itself.
    """
    ruleset = scope.ruleset

    def read(binding: Binding) -> Floats:
        return scope.read(Binding(binding.quantity, ruleset.value_units[name]))

    value = read(ruleset.values[name]) if name in ruleset.values else NAN
    offers = []
    for position, trial in enumerate(trials):
        if name in trial.route.values:
            decides = decision.route == position
            is_offered = trial.is_open | decides
            if is_offered.any():
                offers.append((trial, is_offered, decides))
    if len(offers) == 1:
        trial, is_offered, _ = offers[0]
        return select(is_offered, read(trial.route.values[name]), value)

    best_order, is_unset = NAN, EVERY_ROW
    for trial, is_offered, decides in offers:
        offered_value = read(trial.route.values[name])
        # A route without a ratio yields to any other, but for one that has none either.
        order = np.where(decides, -1, np.nan_to_num(trial.attempt.ratio, nan=np.inf))
        is_better = is_offered & ~np.isnan(offered_value) & (is_unset | (order <= best_order))
        value = select(is_better, offered_value, value)
        best_order = select(is_better, order, best_order)
        is_unset = is_unset & ~is_better
    return value
