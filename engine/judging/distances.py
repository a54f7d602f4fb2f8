"""Finds minimum distances. A row passes at its minimum distance, and at every distance beyond."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..base.array_types import Codes, Floats, Indices, Mask
from ..base.fields import TOP_FREQUENCY
from ..base.threads import in_pairs
from ..base.units import convert
from ..formulas.arrays import NAN, NO_ROW, both, is_absent
from ..model.columns import Columns, is_measured, row_count, take_rows
from .breakpoints import breakpoints
from .routes import try_routes
from .rows import Job
from .scope import Scope
from .search import Judge, TrialResults, turning_points
from .sweeps import Radios, Sweep, at_distance
from .trends import MovedScope, Trends
from .trial_distances import (
    FARTHEST,
    NEAREST,
    TrialDistances,
    distances_beyond,
    last_failures,
    single_frequencies,
)
from .verdicts import PASS, within

MIN_DISTANCE = "min_distance"
_ROWS_AT_ONCE = 1 << 17


def least_distances(
    job: Job,
    columns: Columns,
    groups: Sequence[Radios] | None = None,
    starts: Floats | float = NEAREST,
) -> Floats:
    """Return in cm the distance, no less than its start, from which each row passes, or NaN.

    With `groups` it is that of each group, with all its members at the same distance.
    """
    sweep = Sweep(job, columns, groups, at_distance)
    edges = breakpoints(job.ruleset, "distance")
    first_trials = np.stack([np.broadcast_to(starts, sweep.size), np.full(sweep.size, FARTHEST)])
    distances = turning_points(partial(sweep.judge, depth="edges"), first_trials, edges)
    trials = distances_beyond(sweep, _not_yet_shown(sweep, distances))
    return beyond_last_failures(sweep.judge, distances, trials, edges)


def beyond_last_failures(
    judge: Judge, distances: Floats, trials: TrialDistances, edges: Sequence[float]
) -> Floats:
    """Return the distances that a first search found, each moved beyond any trial that fails."""
    cases, brackets = last_failures(judge, trials)

    def judge_failing(positions: Indices, settings: Floats) -> TrialResults:
        return judge(cases[positions], settings)

    distances = distances.copy()
    if len(cases):
        distances[cases] = turning_points(judge_failing, brackets, edges)
    distances[distances <= NEAREST] = 0.0
    distances[trials.is_unshown] = np.nan
    return distances


def _not_yet_shown(sweep: Sweep, distances: Floats) -> Floats:
    """Return the distances, with NaN for single frequencies whose pass is known to last."""
    if sweep.members or TOP_FREQUENCY in sweep.columns:
        return distances
    lasts = _lasts_at_points(sweep.job, at_distance(sweep.columns, distances))
    return np.where(lasts, NAN, distances)


def with_verified_distance(
    job: Job, columns: Columns, rank: Codes, values: dict[str, Floats]
) -> dict[str, Floats]:
    """Return the reported values, with a minimum distance that is shown to pass.

    The distance from a rule's formula is kept where it passes. Elsewhere a search replaces it.
    """
    if MIN_DISTANCE not in values:
        return values
    verdict_job = Job(job.ruleset, job.tier, depth="verdict")

    def verify(block: slice) -> Floats:
        by_formula = values[MIN_DISTANCE][block]
        return _verified(verdict_job, take_rows(columns, block), rank[block], by_formula)

    starts = range(0, row_count(columns), _ROWS_AT_ONCE)
    blocks = [slice(start, start + _ROWS_AT_ONCE) for start in starts]
    return values | {MIN_DISTANCE: np.concatenate(list(in_pairs(verify, blocks)))}


def _verified(job: Job, columns: Columns, rank: Codes, by_formula: Floats) -> Floats:
    unit = job.ruleset.value_units[MIN_DISTANCE]
    # A calculation says nothing where a measurement has not passed.
    has_open_measurement = is_measured(columns, job.ruleset.vocabulary) & (rank != PASS)
    distances = np.where(has_open_measurement, NAN, by_formula)
    starts = np.clip(convert(distances, unit, "cm"), NEAREST, FARTHEST)
    columns = at_distance(job.ruleset.calculated(columns), starts)

    rows = np.flatnonzero(~np.isnan(distances))
    if len(rows):
        with_distance = columns if len(rows) == len(distances) else take_rows(columns, rows)
        rows = rows[~_has_lasting_pass(job, with_distance)]
    if len(rows):
        searched = least_distances(job, take_rows(columns, rows), starts=starts[rows])
        formula_passes = searched <= starts[rows]
        distances[rows] = np.where(formula_passes, distances[rows], convert(searched, "cm", unit))
    return distances


def _has_lasting_pass(job: Job, columns: Columns) -> Mask:
    """Return the rows that `_lasts_at_points` accepts at every frequency of their range."""
    # The lower end is asked first, which spares the scan of most ranges that do not last.
    lasts = np.array(_lasts_at_points(job, columns))
    rows = np.flatnonzero(lasts)
    if TOP_FREQUENCY not in columns or not len(rows):
        return lasts
    points = single_frequencies(job, take_rows(columns, rows))
    lasts[rows[points.is_unshown]] = False
    above_lower_end = np.flatnonzero(np.diff(points.rows) == 0) + 1
    if len(above_lower_end):
        point_lasts = _lasts_at_points(job, take_rows(points.columns, above_lower_end))
        lasts[rows[points.rows[above_lower_end[~point_lasts]]]] = False
    return lasts


def _lasts_at_points(job: Job, points: Columns) -> Mask:
    """Return the rows that pass by a route which a greater distance cannot make them lose."""
    scope = Scope(job.ruleset, job.tier, points)
    trials, decision = try_routes(scope)
    trends = Trends(scope, MovedScope(scope, FARTHEST))
    lasts = NO_ROW
    for trial in trials:
        if is_absent(trial.attempt.ratio):
            continue
        passes = both(trial.attempt.applies, within(trial.route, trial.attempt.ratio))
        if passes.any():
            lasts = lasts | both(passes, trends.route_never_worsens(trial.route))
    lasts = both(both(lasts, decision.rank == PASS), trends.nothing_intervenes())
    return np.broadcast_to(lasts, row_count(points))


def turns_at(job: Job, columns: Columns, group: Radios, distance: float, share: float) -> bool:
    """Tell whether a group passes just beyond a distance, by this share, and fails just within."""
    settings = np.array([max(distance * (1 + share), NEAREST), distance * (1 - share)])
    sweep = Sweep(job, columns, [group], at_distance)
    fails_beyond, fails_within = sweep.judge(np.zeros(2, np.intp), settings).fails
    if fails_beyond:
        return False
    return bool(distance == 0 or (distance > 0 and fails_within))
