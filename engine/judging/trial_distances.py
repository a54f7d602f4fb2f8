"""Finds the distances that must be tried, to show that a pass lasts at every greater distance."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Indices, Mask
from ..base.fields import TOP_FREQUENCY
from ..formulas.arrays import NAN
from ..model.columns import Columns, row_count, take_rows
from .breakpoints import breakpoints
from .ranges import is_wide, points_around
from .rows import Job, at_points
from .scope import Scope
from .search import Judge
from .sweeps import Sweep, at_distance
from .trends import MovedScope, Trends

NEAREST, FARTHEST = 1e-6, 1e8  # cm
_MAX_TRIALS = 20_000_000  # for one group
_SCANS_AT_ONCE = 1 << 12


class TrialDistances(NamedTuple):
    """Pairs of a case and a distance, in order. Between two, a verdict can only improve."""

    cases: Indices
    distances: Floats
    is_unshown: Mask  # by case: it would need too many

    @classmethod
    def of(
        cls, cases: list[Indices], distances: list[Floats], is_unshown: Mask
    ) -> "TrialDistances":
        """Return the pairs from several lists, sorted and each only once."""
        all_cases, all_distances = np.concatenate(cases), np.concatenate(distances)
        order = np.lexsort((all_distances, all_cases))
        all_cases, all_distances = all_cases[order], all_distances[order]
        is_new = (np.diff(all_cases, prepend=-1) > 0) | (np.diff(all_distances, prepend=0) > 0)
        return cls(all_cases[is_new], all_distances[is_new], is_unshown)


class SingleFrequencies(NamedTuple):
    """Rows with frequency ranges, as a row for each frequency that must be judged."""

    rows: Indices  # by frequency: the row that it came from
    columns: Columns
    is_unshown: Mask  # by original row: it would need too many


class _Cuts(NamedTuple):
    rows: Indices
    distances: Floats
    unshown_rows: Indices  # those that would need too many


def single_frequencies(job: Job, columns: Columns) -> SingleFrequencies:
    if TOP_FREQUENCY not in columns:
        size = row_count(columns)
        return SingleFrequencies(np.arange(size), columns, np.zeros(size, bool))
    points = job.scan(columns, "frequency", columns["frequency"], columns[TOP_FREQUENCY])
    return SingleFrequencies(points.rows, at_points(columns, points), points.is_unshown)


def distances_beyond(sweep: Sweep, starts: Floats) -> TrialDistances:
    """Return where to try each case, from its start on. A case whose start is NaN is left out."""
    is_unshown = np.zeros(sweep.size, bool)
    started_cases = np.flatnonzero(~np.isnan(starts))
    started_rows = np.flatnonzero(~np.isnan(starts[sweep.case_of_row]))
    if not len(started_rows):
        return TrialDistances(started_cases, starts[started_cases], is_unshown)

    job = replace(sweep.job, depth="verdict")
    case_of_row = sweep.case_of_row[started_rows]
    at_starts = at_distance(take_rows(sweep.columns, started_rows), starts[case_of_row])
    points = single_frequencies(replace(job, terms=False), at_starts)
    is_unshown[case_of_row[points.is_unshown]] = True
    case_of_point = case_of_row[points.rows]

    cases, distances = [started_cases], [starts[started_cases]]
    for cuts in _cuts_beyond(job, points.columns, ~points.is_unshown[points.rows]):
        cases.append(case_of_point[cuts.rows])
        distances.append(cuts.distances)
        is_unshown[case_of_point[cuts.unshown_rows]] = True
    trials = TrialDistances.of(cases, distances, is_unshown)

    trial_counts = np.bincount(trials.cases, minlength=sweep.size)
    is_unshown |= trial_counts * np.bincount(sweep.case_of_row) > _MAX_TRIALS
    is_kept = ~is_unshown[trials.cases]
    return TrialDistances(trials.cases[is_kept], trials.distances[is_kept], is_unshown)


def last_failures(judge: Judge, trials: TrialDistances) -> tuple[Indices, Floats]:
    """Return the cases that fail at some distance, with the last such distance and the next."""
    if not len(trials.cases):
        return trials.cases, trials.distances
    # Most cases share all their distances but the first, and like rows are judged faster together.
    is_first = np.append(True, np.diff(trials.cases) > 0)
    fails = np.zeros(len(is_first), bool)
    for part in (is_first, ~is_first):
        if part.any():
            fails[part] = judge(trials.cases[part], trials.distances[part]).fails
    failing = np.flatnonzero(fails)
    if not len(failing):
        return failing, np.empty((2, 0))
    last = failing[np.append(np.diff(trials.cases[failing]) > 0, True)]
    cases = trials.cases[last]
    has_next = np.append(trials.cases, -1)[last + 1] == cases
    following = np.where(has_next, np.append(trials.distances, NAN)[last + 1], FARTHEST)
    return cases, np.stack([trials.distances[last], following])


def _cuts_beyond(job: Job, points: Columns, is_wanted: Mask) -> Iterator[_Cuts]:
    """Yield distances to try for the wanted rows, beyond the distance that each has."""
    starts = points["distance"]
    edges = points_around(breakpoints(job.ruleset, "distance"))
    stops = [NEAREST, *edges[(edges > NEAREST) & (edges < FARTHEST)], FARTHEST]
    first_stop = max(int(np.searchsorted(stops, starts.min())) - 1, 0)
    scope = Scope(job.ruleset, job.tier, points)
    at_stops = [MovedScope(scope, stop) for stop in stops[first_stop:]]
    wanted_starts = np.where(is_wanted, starts, NAN)
    for low, high, may_worsen in _stretches_that_may_worsen(at_stops, wanted_starts, job.terms):
        rows = np.flatnonzero(may_worsen)
        if not is_wide(low, high):
            yield _Cuts(rows, np.full(len(rows), high), rows[:0])
            continue
        for start in range(0, len(rows), _SCANS_AT_ONCE):
            block = rows[start : start + _SCANS_AT_ONCE]
            lows, highs = np.maximum(starts[block], low), np.full(len(block), high)
            scanned = job.scan(take_rows(points, block), "distance", lows, highs)
            yield _Cuts(block[scanned.rows], scanned.points, block[scanned.is_unshown])


def _stretches_that_may_worsen(
    stops: list[MovedScope], starts: Floats, with_sums: bool
) -> Iterator[tuple[float, float, Mask]]:
    """Yield each stretch between two stops, with the rows whose verdict may worsen in it."""
    stretches = list(pairwise(stop.distance for stop in stops))
    if not any(is_wide(low, high) for low, high in stretches):
        # To try the points at an edge costs less than to read the formulas there.
        for low, high in stretches:
            yield low, high, starts < high
        return
    may_worsen = starts < stops[-1].distance
    if may_worsen.any():
        may_worsen &= ~Trends(stops[0], stops[-1]).verdict_never_worsens(with_sums)
    if not may_worsen.any():
        return
    if len(stops) == 2:
        yield stops[0].distance, stops[1].distance, may_worsen
        return
    middle = len(stops) // 2
    open_starts = np.where(may_worsen, starts, NAN)
    yield from _stretches_that_may_worsen(stops[: middle + 1], open_starts, with_sums)
    yield from _stretches_that_may_worsen(stops[middle:], open_starts, with_sums)
