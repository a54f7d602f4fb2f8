"""Says why a transmitter is inconclusive, and what would let it pass."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Mask, same_in_every_row
from ..base.formatting import exact, fitted, length
from ..base.units import Quantity
from ..judging.distances import least_distances
from ..judging.outcomes import Outcomes
from ..judging.routes import (
    RouteTrial,
    awaits_key,
    has_measurement_for,
    measurement_trials,
    stopping_cautions,
    try_routes,
    unjudged_measurements,
)
from ..judging.rows import Job, judge_rows
from ..judging.scope import Scope, is_known
from ..judging.sweeps import at_distance, at_power_share, greatest_powers
from ..judging.verdicts import PASS, decide
from ..model.columns import Columns, row_count, take_rows
from .causes import next_step, obstacles

UNSHOWN = "the worst case in this frequency range could not be found"
BARRED = "these rules may not be used, because they do not apply to every transmitter"
_MILLIMETRE = 0.1  # cm


class Reason(NamedTuple):
    text: str
    way_out: str | None = None  # the part of the text that says what would let the row pass


def point_scope(job: Job, columns: Columns, row: int, frequency: float) -> Scope:
    """Return the scope of one row at one frequency."""
    point = take_rows(columns, row) | {"frequency": same_in_every_row(np.float64(frequency))}
    return Scope(job.ruleset, job.tier, point)


def sentence(*clauses: str) -> str:
    """Join the clauses that are not empty, each only once."""
    return "; ".join(dict.fromkeys(filter(None, clauses)))


def transmitter_reasons(
    job: Job, columns: Columns, outcomes: Outcomes, rows: Sequence[int]
) -> dict[int, Reason]:
    """Return the reason of each of these inconclusive rows."""
    over_a_threshold = [row for row in rows if outcomes.route[row] >= 0]
    ways_out = {}
    if over_a_threshold:
        texts = _ways_out(job, take_rows(columns, np.array(over_a_threshold)))
        ways_out = dict(zip(over_a_threshold, texts, strict=True))
    reasons = {}
    for row in rows:
        scope = point_scope(job, columns, row, outcomes.frequency[row])
        reasons[row] = Reason(reason_at(scope, ways_out.get(row)), ways_out.get(row))
    return reasons


def reason_at(scope: Scope, way_out: str | None) -> str:
    """Say why one row is inconclusive. `way_out` is None unless it exceeds an exemption."""
    trials, _ = try_routes(scope)
    before_cautions = decide([trial.attempt for trial in trials])
    stops = [rule.id for rule, applies in stopping_cautions(scope, before_cautions) if applies]
    if stops:
        return f"this calculation is not valid here (see the caution {' and '.join(stops)})"
    awaiting = [trial for trial in measurement_trials(trials) if awaits_key(trial.route, scope)]
    if awaiting:
        return sentence(*_all_obstacles(scope, awaiting))

    is_over = way_out is not None
    clauses = ["not exempt"] if is_over else []
    for name, is_unjudged in unjudged_measurements(scope, trials).items():
        if is_unjudged:
            clauses.append(f"these rules have no limit for {name} in this case")

    calculations = [trial for trial in trials if trial.route.kind != "measurement"]
    lacking_input = [trial for trial in calculations if trial.is_open and not trial.attempt.applies]
    named_calculations = lacking_input
    if not lacking_input and not is_over:
        named_calculations = calculations
    clauses += _causes(scope, trials, named_calculations, is_over)
    if is_over or not lacking_input:
        clauses.append(next_step(scope, "transmitter"))
    return sentence(*clauses, way_out or "")


def _causes(
    scope: Scope, trials: list[RouteTrial], calculations: list[RouteTrial], is_over: bool
) -> list[str]:
    """Return the obstacles of the measurements that were given, and of these calculations."""
    is_measured = any(is_known(scope.value(name)) for name in scope.ruleset.measurements)
    all_measurements = measurement_trials(trials)
    measurements = [trial for trial in all_measurements if trial.attempt.binds]
    if is_measured and not measurements and not is_over:
        measurements = [t for t in all_measurements if has_measurement_for(t.route, scope)]
    causes = _all_obstacles(scope, measurements)
    has_power = is_known(scope.value("power")) or is_known(scope.value("eirp"))
    if causes and is_measured and not has_power:
        return causes  # no calculation was meant
    return causes + _all_obstacles(scope, calculations)


def _all_obstacles(scope: Scope, trials: list[RouteTrial]) -> list[str]:
    causes = []
    for trial in trials:
        causes += obstacles(scope, trial)
    return causes


def _two_digits(values: Floats, rounding: np.ufunc, least_step: float = 0.0) -> Floats:
    step = np.maximum(10.0 ** (np.floor(np.log10(values)) - 1), least_step)
    rounded: Floats = rounding(np.round(values / step, 11)) * step
    return rounded


def _ways_out(job: Job, columns: Columns) -> list[str]:
    """Say at which power, and from which distance, each row would pass. The numbers are round."""
    size = row_count(columns)
    scope = Scope(job.ruleset, job.tier, columns)
    is_radiated = np.broadcast_to(np.isnan(scope.value("power")), size)
    power = np.nan_to_num(np.where(is_radiated, scope.value("eirp"), scope.value("power")), nan=1.0)
    shares = _two_digits(greatest_powers(job, columns, power), np.floor) / power
    least = np.maximum(least_distances(job, columns), _MILLIMETRE)
    distances = _two_digits(least, np.ceil, _MILLIMETRE)
    verbs_by_power = _verbs(job, at_power_share(job, columns, shares))
    verbs_by_distance = _verbs(job, at_distance(columns, distances))
    stated_distances = np.broadcast_to(np.nan_to_num(scope.value("distance")), size)
    is_adjusted = _has_tune_up_or_reduction(scope, size)

    texts = []
    for row in range(size):
        options = []
        if shares[row] < 1 and verbs_by_power[row]:
            amount = fitted(Quantity(shares[row] * power[row], "mW"))
            unit = f"{amount.unit} EIRP" if is_radiated[row] else amount.unit
            option = f"{verbs_by_power[row]} at {exact(amount.value)} {unit} or less"
            if is_adjusted[row]:
                option += " (time-averaged, with tune-up)"
            options.append(option)
        if distances[row] > stated_distances[row]:
            option = f"from {length(distances[row])}"
            if not options or verbs_by_distance[row] != verbs_by_power[row]:
                option = f"{verbs_by_distance[row]} {option}"
            options.append(option)
        texts.append(", or ".join(options))
    return texts


def _has_tune_up_or_reduction(scope: Scope, size: int) -> Mask:
    vocabulary = scope.ruleset.vocabulary
    is_adjusted = np.zeros(size, bool)
    for key in (vocabulary.with_form("tolerance"), *vocabulary.with_role("reduction")):
        if key.default and not key.words:
            is_adjusted |= scope.value(key.input) != key.default
    return is_adjusted


def _verbs(job: Job, columns: Columns) -> list[str]:
    """Return how each row passes, or nothing where it does not."""
    outcomes = judge_rows(Job(job.ruleset, job.tier), job.ruleset.calculated(columns))
    verbs = []
    for rank, route in zip(outcomes.rank, outcomes.route, strict=True):
        verb = "exempt" if job.ruleset.routes[route].kind == "exemption" else "passes"
        verbs.append(verb if rank == PASS else "")
    return verbs
