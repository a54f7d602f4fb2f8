"""Tries each route of a ruleset on transmitters at single frequencies."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import EVERY_ROW, FALSE, NAN, NO_ROW, TRUE, both, is_absent, joined, select
from ..formulas.syntax import Binding
from ..model.ruleset import BaseRoute, CautionRule, Route
from .scope import Scope, is_known
from .verdicts import INCONCLUSIVE, NO_WAY, PASS, Attempt, Decision, decide, within


class RouteTrial(NamedTuple):
    route: Route
    attempt: Attempt
    is_open: Values  # where nothing rules the route out, though an input may be missing
    has_given_way: Values = NO_ROW  # where the rules let another measurement decide

    def term_names(self) -> dict[str, Values]:
        """What `ratio` and `passed` mean in this route's term of a sum."""
        ratio = self.attempt.ratio
        return {"ratio": ratio, "passed": within(self.route, ratio).view(np.int8) * TRUE}


def conditions_of(way: BaseRoute, scope: Scope) -> Values:
    holds = TRUE
    for condition in way.conditions:
        holds = joined(True, holds, scope.run_whole(condition.test))
        if holds.ndim == 0 and holds == FALSE:
            break
    return holds


def usable(ratio: Values) -> Values:
    """A negative ratio comes from a slip in a rule, and must not pass."""
    return select(ratio < 0, NAN, ratio)


def try_routes(scope: Scope) -> tuple[list[RouteTrial], Decision]:
    trials = [_try(route, scope) for route in scope.ruleset.routes]
    measured = reduce(
        np.logical_or, (t.attempt.applies for t in trials if t.route.kind == "measurement"), NO_ROW
    )
    if measured.any():
        trials = [_supersede(t, measured) if t.route.kind == "evaluation" else t for t in trials]
    decision = decide([trial.attempt for trial in trials])
    held = reduce(np.logical_or, unjudged_measurements(scope, trials).values(), NO_ROW)
    if scope.ruleset.required:
        waiting = (awaits_key(t.route, scope) for t in trials if t.route.kind == "measurement")
        held = reduce(np.logical_or, waiting, held)
    held = reduce(np.logical_or, (rows for _, rows in stopping_cautions(scope, decision)), held)
    if held.any():
        decision = decision.unless(held & (decision.rank == PASS), INCONCLUSIVE, int(NO_WAY), NAN)
    return trials, decision


def stopping_cautions(scope: Scope, decision: Decision) -> Iterator[tuple[CautionRule, Values]]:
    """The cautions that let nothing pass, each with its rows."""
    for rule in (rule for rule in scope.ruleset.cautions if rule.stops):
        rows = scope.run(rule.when) != FALSE if rule.when else EVERY_ROW
        if rule.routes:
            named = [n for n, route in enumerate(scope.ruleset.routes) if route.id in rule.routes]
            rows = rows & np.isin(decision.way, named)
        yield rule, rows


def judged_rows(scope: Scope, trials: list[RouteTrial], name: str) -> Values:
    """Return the rows in which a route judges this measurement, or has given way."""
    found = NO_ROW
    for trial in trials:
        rows = trial.attempt.binds | trial.has_given_way
        if trial.route.kind == "measurement" and rows.any():
            found = found | (scope.reach(trial.route.ratio).get(name, NO_ROW) & rows)
    return found


def unjudged_measurements(scope: Scope, trials: list[RouteTrial]) -> dict[str, Values]:
    """Measurements, with the rows in which none of their kind is judged. Any might be over."""
    found: dict[str, Values] = {}
    for names in scope.ruleset.measurement_kinds.values():
        given = [name for name in names if not is_absent(scope.value(name))]
        judged = reduce(np.logical_or, (judged_rows(scope, trials, name) for name in given), NO_ROW)
        found |= {name: is_known(scope.value(name)) & ~judged for name in given}
    return found


def awaits_key(route: Route, scope: Scope) -> Values:
    """Rows with a measurement that cannot be judged for want of a key. It might fail."""
    behind = scope.ruleset.behind(route.ratio.bindings.values())
    given = (is_known(scope.value(name)) for name in scope.ruleset.measurements if name in behind)
    lacking = reduce(np.logical_or, scope.lacking(route.ratio).values(), NO_ROW)
    return reduce(np.logical_or, given, NO_ROW) & lacking


def _try(route: Route, scope: Scope) -> RouteTrial:
    is_measurement = route.kind == "measurement"
    if is_measurement and is_absent(scope.run(route.ratio)):
        return RouteTrial(route, Attempt(route, NAN, NO_ROW, NO_ROW), NO_ROW)
    holds = conditions_of(route, scope)
    is_open = holds != FALSE
    run = scope.run if is_measurement else scope.run_whole
    ratio = usable(run(route.ratio)) if is_measurement or is_open.any() else NAN
    known = ~np.isnan(ratio)
    applies = both(known, holds == TRUE)
    if is_measurement:
        applies = (
            both(applies, ~np.isnan(scope.run_whole(route.ratio)))
            if scope.ruleset.required
            else applies
        )
        gives_way = scope.run_whole(route.gives_way) == TRUE if route.gives_way else NO_ROW
        applies = applies & ~gives_way
        # A measurement over its limit fails even where one under it would show nothing.
        return RouteTrial(
            route, Attempt(route, ratio, applies, known & ~gives_way), applies, gives_way
        )
    return RouteTrial(route, Attempt(route, ratio, applies, applies), is_open)


def _supersede(trial: RouteTrial, measured: Values) -> RouteTrial:
    """A calculation gives way to a measurement that suffices."""
    applies = trial.attempt.applies & ~measured
    attempt = trial.attempt._replace(applies=applies, binds=applies)
    return RouteTrial(trial.route, attempt, trial.is_open & ~measured)


def report_values(
    scope: Scope, trials: list[RouteTrial], decision: Decision, names: Iterable[str]
) -> dict[str, Values]:
    return {name: _value(scope, trials, decision, name) for name in names}


def _value(scope: Scope, trials: list[RouteTrial], decision: Decision, name: str) -> Values:
    """From the deciding route, else the open route nearest to passing, else the ruleset."""
    ruleset = scope.ruleset

    def read(binding: Binding) -> Values:
        return scope.read(Binding(binding.quantity, ruleset.value_units[name]))

    value = read(ruleset.values[name]) if name in ruleset.values else NAN
    offers = [
        (trial, offered, decides)
        for index, trial in enumerate(trials)
        if name in trial.route.values
        and (offered := trial.is_open | (decides := decision.way == index)).any()
    ]
    if len(offers) == 1:
        return select(offers[0][1], read(offers[0][0].route.values[name]), value)
    nearest, unset = NAN, EVERY_ROW
    for trial, offered, decides in offers:
        own = read(trial.route.values[name])
        # A route without a ratio yields to any other, but for one that has none either.
        rank = np.where(decides, -1, np.nan_to_num(trial.attempt.ratio, nan=np.inf))
        better = offered & ~np.isnan(own) & (unset | (rank <= nearest))
        value, nearest = select(better, own, value), select(better, rank, nearest)
        unset = unset & ~better
    return value
