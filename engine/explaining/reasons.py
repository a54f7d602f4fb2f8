"""Words for an inconclusive transmitter: why, and what would settle it."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ..base.array_types import Values
from ..base.formatting import exact, fitted, length
from ..base.units import Quantity
from ..judging.distances import least_distances
from ..judging.routes import awaits_key, stopping_cautions, try_routes, unjudged_measurements
from ..judging.rows import Job, Outcomes, judge_rows
from ..judging.scope import Scope, is_known
from ..judging.sweeps import at_distance, at_power_share, greatest_powers
from ..judging.verdicts import PASS, decide
from ..model.columns import Columns, take_rows
from .causes import is_fed, next_step, obstacles

_POWER_NAMES = ("power", "eirp")
UNSHOWN = "the worst case in this frequency range could not be found"
BARRED = "these rules may not be used, because they do not apply to every transmitter"


def point_scope(job: Job, columns: Columns, row: int, frequency: Values) -> Scope:
    point = take_rows(columns, row) | {"frequency": np.float64(frequency)}
    return Scope(job.ruleset, job.tier, point)


def sentence(*clauses: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, clauses)))


def transmitter_reasons(
    job: Job, columns: Columns, outcomes: Outcomes, rows: Sequence[int]
) -> dict[int, tuple[str, str | None]]:
    """Each with the part that says what would make it pass."""
    over = [row for row in rows if outcomes.route[row] >= 0]
    ways_out = dict(zip(over, _ways_out(job, columns, over), strict=True)) if over else {}
    return {
        row: (
            reason_at(point_scope(job, columns, row, outcomes.frequency[row]), ways_out.get(row)),
            ways_out.get(row),
        )
        for row in rows
    }


def reason_at(scope: Scope, way_out: str | None) -> str:
    trials, _ = try_routes(scope)
    if stops := [
        rule.id
        for rule, row in stopping_cautions(scope, decide([t.attempt for t in trials]))
        if row
    ]:
        return f"this calculation is not valid here (see the caution {' and '.join(stops)})"
    is_measured = any(is_known(scope.value(name)) for name in scope.ruleset.measurements)
    measured = [t for t in trials if t.route.kind == "measurement" and t.attempt.binds]
    if waiting := [
        t for t in trials if t.route.kind == "measurement" and awaits_key(t.route, scope)
    ]:
        return sentence(*(cause for trial in waiting for cause in obstacles(scope, trial)))
    calculated = [t for t in trials if t.route.kind != "measurement"]
    blocked = [t for t in calculated if t.is_open and not t.attempt.applies]
    if is_measured and not measured and way_out is None:
        measured = [t for t in trials if t.route.kind == "measurement" and is_fed(scope, t.route)]
    relevant = measured + (blocked or (calculated if way_out is None else []))
    causes = [cause for trial in relevant for cause in obstacles(scope, trial)]
    if is_measured and not any(is_known(scope.value(name)) for name in _POWER_NAMES):
        causes = [cause for trial in measured for cause in obstacles(scope, trial)] or causes
    advice = "" if blocked and way_out is None else next_step(scope, "transmitter")
    lead = "" if way_out is None else "not exempt"
    unheld = (
        f"these rules have no limit for {name} in this case"
        for name, row in unjudged_measurements(scope, trials).items()
        if row
    )
    return sentence(lead, *unheld, *causes, advice, way_out or "")


def _two_digits(values: Values, rounding: np.ufunc, least_step: float = 0.0) -> Values:
    step = np.maximum(10.0 ** (np.floor(np.log10(values)) - 1), least_step)
    return rounding(np.round(values / step, 11)) * step


def _ways_out(job: Job, columns: Columns, rows: list[int]) -> list[str]:
    """The power and the distance at which each row would pass, as round numbers."""
    own = take_rows(columns, np.array(rows))
    scope = Scope(job.ruleset, job.tier, own)
    conducted, eirp = (np.broadcast_to(scope.value(name), len(rows)) for name in _POWER_NAMES)
    power = np.nan_to_num(np.where(np.isnan(conducted), eirp, conducted), nan=1.0)
    shares = _two_digits(greatest_powers(job, own, power), np.floor) / power
    distances = _two_digits(np.maximum(least_distances(job, own), 0.1), np.ceil, 0.1)
    by_power = _verbs(job, at_power_share(job, own, shares))
    by_distance = _verbs(job, at_distance(own, distances))
    current = np.broadcast_to(scope.value("distance"), len(rows))
    vocabulary = job.ruleset.vocabulary
    adjusting = [vocabulary.with_form("tolerance"), *vocabulary.with_role("reduction")]
    factors = (
        scope.value(key.input) != key.default for key in adjusting if key.default and not key.words
    )
    is_adjusted = np.broadcast_to(reduce(np.logical_or, factors), len(rows))
    texts = []
    for i in range(len(rows)):
        options = []
        if shares[i] < 1 and by_power[i]:
            amount = fitted(Quantity(shares[i] * power[i], "mW"))
            unit = amount.unit + " EIRP" * bool(np.isnan(conducted[i]))
            basis = " (time-averaged, with tune-up)" * bool(is_adjusted[i])
            options.append(f"{by_power[i]} at {exact(amount.value)} {unit} or less{basis}")
        if distances[i] > np.nan_to_num(current[i]):
            verb = "" if options and by_distance[i] == by_power[i] else f"{by_distance[i]} "
            options.append(f"{verb}from {length(distances[i])}")
        texts.append(", or ".join(options))
    return texts


def _verbs(job: Job, columns: Columns) -> list[str]:
    """Return how each row passes, or nothing where it does not."""
    outcomes = judge_rows(Job(job.ruleset, job.tier), job.ruleset.calculated(columns))
    verbs = []
    for rank, route in zip(outcomes.rank, outcomes.route, strict=True):
        verb = "exempt" if job.ruleset.routes[route].kind == "exemption" else "passes"
        verbs.append(verb if rank == PASS else "")
    return verbs
