"""Minimum distances: each passes, and so does every distance beyond it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.threads import in_pairs
from ..base.units import convert
from ..formulas.arrays import NAN, NO_ROW, both, is_absent
from ..model.columns import Columns, is_measured, row_count, take_rows
from .breakpoints import breakpoints
from .ranges import is_wide, points_around
from .routes import try_routes
from .rows import Job, at_points
from .scope import Scope
from .search import Judge, turning_points
from .sweeps import Radios, Sweep, at_distance
from .trends import MovedScope, Trends
from .verdicts import PASS, within

MIN_DISTANCE = "min_distance"
NEAREST, FARTHEST = 1e-6, 1e8  # cm
_MAX_TRIALS = 20_000_000  # for one group
_ROWS_AT_ONCE = 1 << 17
_SCANS_AT_ONCE = 1 << 12


class TrialDistances(NamedTuple):
    """Distances between which the verdict of a case can only improve, in order for each case."""

    cases: Values
    distances: Values
    is_unshown: Values  # by case: it would need too many


def least_distances(
    job: Job, columns: Columns, groups: Sequence[Radios] | None = None, starts: Values = NEAREST
) -> Values:
    """Return in cm the distance, no less than its start, from which each row passes, or NaN.

    With `groups` it is that of each group, with all its members at the same distance.
    """
    sweep = Sweep(job, columns, groups, at_distance)
    edges = breakpoints(job.ruleset, "distance")
    ends = np.stack([np.broadcast_to(starts, sweep.size), np.full(sweep.size, FARTHEST)])
    found = turning_points(partial(sweep.judge, depth="edges"), ends, edges)
    marks = marks_beyond(sweep, _not_yet_shown(sweep, found))
    cases, ends = last_failures(sweep.judge, marks)
    if len(cases):
        found[cases] = turning_points(lambda at, cm: sweep.judge(cases[at], cm), ends, edges)
    return np.where(marks.is_unshown, NAN, np.where(found <= NEAREST, 0.0, found))


def _not_yet_shown(sweep: Sweep, distances: Values) -> Values:
    """Return the distances, with NaN for single frequencies whose pass is known to last."""
    if sweep.members or TOP_FREQUENCY in sweep.columns:
        return distances
    lasts = _lasts_at_points(sweep.job, at_distance(sweep.columns, distances))
    return np.where(lasts, NAN, distances)


def last_failures(judge: Judge, marks: TrialDistances) -> tuple[Values, Values]:
    """Return the cases that fail at some mark, and for each the last such mark and the next."""
    if not len(marks.cases):
        return marks.cases, marks.distances
    # Most cases share all their marks but the first, and like rows are judged faster together.
    is_first = np.append(True, np.diff(marks.cases) > 0)
    fails = np.zeros(len(is_first), bool)
    for part in (is_first, ~is_first):
        if part.any():
            fails[part] = judge(marks.cases[part], marks.distances[part]).fails
    failing = np.flatnonzero(fails)
    if not len(failing):
        return failing, failing
    last = failing[np.append(np.diff(marks.cases[failing]) > 0, True)]
    cases = marks.cases[last]
    has_next = np.append(marks.cases, -1)[last + 1] == cases
    following = np.where(has_next, np.append(marks.distances, NAN)[last + 1], FARTHEST)
    return cases, np.stack([marks.distances[last], following])


def marks_beyond(sweep: Sweep, starts: Values) -> TrialDistances:
    """Return where each case must be tried, to show that it passes from its start on."""
    is_unshown = np.zeros(sweep.size, bool)
    started = np.flatnonzero(~np.isnan(starts))
    entries = np.flatnonzero(~np.isnan(starts[sweep.owners]))
    if not len(entries):
        return TrialDistances(started, starts[started], is_unshown)
    job = replace(sweep.job, depth="verdict")
    members = at_distance(take_rows(sweep.columns, entries), starts[sweep.owners[entries]])
    rows, points, has_too_many = _at_frequencies(replace(job, terms=False), members)
    is_unshown[sweep.owners[entries[has_too_many]]] = True
    owners = sweep.owners[entries[rows]]
    cases, distances = [started], [starts[started]]
    for some, cuts, is_lost in _cuts(job, points, ~has_too_many[rows]):
        cases.append(owners[some])
        distances.append(cuts)
        is_unshown[owners[is_lost]] = True
    all_cases, all_distances = in_order(np.concatenate(cases), np.concatenate(distances))
    counts = np.bincount(all_cases, minlength=sweep.size)
    is_unshown |= counts * np.bincount(sweep.owners) > _MAX_TRIALS
    is_kept = ~is_unshown[all_cases]
    return TrialDistances(all_cases[is_kept], all_distances[is_kept], is_unshown)


def in_order(cases: Values, distances: Values) -> tuple[Values, Values]:
    """Return marks sorted, and each only once."""
    order = np.lexsort((distances, cases))
    cases, distances = cases[order], distances[order]
    is_new = (np.diff(cases, prepend=-1) > 0) | (np.diff(distances, prepend=0) > 0)
    return cases[is_new], distances[is_new]


def _cuts(job: Job, points: Columns, is_wanted: Values) -> Iterator[tuple[Values, Values, Values]]:
    """Yield rows with a distance to try beyond their own, and the rows that need too many."""
    starts = points["distance"]
    edges = points_around(breakpoints(job.ruleset, "distance"))
    stops = [NEAREST, *edges[(edges > NEAREST) & (edges < FARTHEST)], FARTHEST]
    first = max(int(np.searchsorted(stops, starts.min())) - 1, 0)
    scope = Scope(job.ruleset, job.tier, points)
    scopes = [MovedScope(scope, stop) for stop in stops[first:]]
    for low, high, is_open in _open_stretches(scopes, np.where(is_wanted, starts, NAN), job.terms):
        rows = np.flatnonzero(is_open)
        if not is_wide(low, high):
            yield rows, np.full(len(rows), high), rows[:0]
            continue
        for start in range(0, len(rows), _SCANS_AT_ONCE):
            some = rows[start : start + _SCANS_AT_ONCE]
            lows, highs = np.maximum(starts[some], low), np.full(len(some), high)
            cut = job.scan(take_rows(points, some), "distance", lows, highs)
            yield some[cut.rows], cut.points, some[cut.is_unshown]


def _open_stretches(
    stops: list[MovedScope], starts: Values, with_sums: bool
) -> Iterator[tuple[float, float, Values]]:
    """Yield each stretch between two stops with the rows whose verdict may worsen in it."""
    stretches = list(pairwise(stop.distance for stop in stops))
    if not any(is_wide(low, high) for low, high in stretches):
        # To try the points at an edge costs less than to read the formulas there.
        for low, high in stretches:
            yield low, high, starts < high
        return
    is_open = starts < stops[-1].distance
    if is_open.any():
        is_open &= ~Trends(stops[0], stops[-1]).verdict_never_worsens(with_sums)
    if not is_open.any():
        return
    if len(stops) == 2:
        yield stops[0].distance, stops[1].distance, is_open
        return
    middle = len(stops) // 2
    open_starts = np.where(is_open, starts, NAN)
    yield from _open_stretches(stops[: middle + 1], open_starts, with_sums)
    yield from _open_stretches(stops[middle:], open_starts, with_sums)


def _at_frequencies(job: Job, columns: Columns) -> tuple[Values, Columns, Values]:
    """Each range as its telling points: their rows and columns, and the rows with too many."""
    if TOP_FREQUENCY not in columns:
        return np.arange(row_count(columns)), columns, np.zeros(row_count(columns), bool)
    cut = job.scan(columns, "frequency", columns["frequency"], columns[TOP_FREQUENCY])
    return cut.rows, at_points(columns, cut), cut.is_unshown


def with_verified_distance(
    job: Job, columns: Columns, rank: Values, values: dict[str, Values]
) -> dict[str, Values]:
    """A rule's own formula stands where it holds. Elsewhere a search takes its place."""
    if MIN_DISTANCE not in values:
        return values
    plain = Job(job.ruleset, job.tier, depth="verdict")
    found = np.empty(row_count(columns))

    def settle(block: slice) -> None:
        stated = values[MIN_DISTANCE][block]
        found[block] = _sound_distances(plain, take_rows(columns, block), rank[block], stated)

    starts = range(0, len(found), _ROWS_AT_ONCE)
    list(in_pairs(settle, [slice(start, start + _ROWS_AT_ONCE) for start in starts]))
    return values | {MIN_DISTANCE: found}


def _sound_distances(job: Job, columns: Columns, rank: Values, stated: Values) -> Values:
    unit = job.ruleset.value_units[MIN_DISTANCE]
    # A calculation says nothing where a measurement has not passed.
    is_barred = is_measured(columns, job.ruleset.vocabulary) & (rank != PASS)
    found = np.where(is_barred, NAN, stated)
    starts = np.clip(convert(found, unit, "cm"), NEAREST, FARTHEST)
    columns = at_distance(job.ruleset.calculated(columns), starts)
    rows = np.flatnonzero(~np.isnan(found))
    if len(rows):
        given = columns if len(rows) == len(found) else take_rows(columns, rows)
        rows = rows[~_has_lasting_pass(job, given)]
    if len(rows):
        searched = least_distances(job, take_rows(columns, rows), starts=starts[rows])
        is_sound = searched <= starts[rows]
        found[rows] = np.where(is_sound, found[rows], convert(searched, "cm", unit))
    return found


def _has_lasting_pass(job: Job, columns: Columns) -> Values:
    """The lower end of a range is asked first, which spares most that fail their scan."""
    passes = np.array(_lasts_at_points(job, columns))
    if TOP_FREQUENCY in columns and len(ranges := np.flatnonzero(passes)):
        rows, points, is_unshown = _at_frequencies(job, take_rows(columns, ranges))
        later = np.flatnonzero(np.diff(rows) == 0) + 1
        if len(later):
            is_unshown[rows[later[~_lasts_at_points(job, take_rows(points, later))]]] = True
        passes[ranges] = ~is_unshown
    return passes


def _lasts_at_points(job: Job, points: Columns) -> Values:
    """Return the rows that pass by a route which a greater distance cannot make them lose."""
    scope = Scope(job.ruleset, job.tier, points)
    trials, decision = try_routes(scope)
    trends = Trends(scope, MovedScope(scope, FARTHEST))
    lasts = NO_ROW
    for route, attempt, *_ in trials:
        if not is_absent(attempt.ratio):
            passes = both(attempt.applies, within(route, attempt.ratio))
            if passes.any():
                lasts = lasts | both(passes, trends.route_never_worsens(route))
    lasts = both(both(lasts, decision.rank == PASS), trends.nothing_intervenes())
    return np.broadcast_to(lasts, row_count(points))


def turns_at(job: Job, columns: Columns, group: Radios, distance: float, share: float) -> bool:
    """Whether a group passes this share beyond a distance, and not as far within it."""
    settings = np.array([max(distance * (1 + share), NEAREST), distance * (1 - share)])
    sweep = Sweep(job, columns, [group], at_distance)
    outside, inside = sweep.judge(np.zeros(2, int), settings).fails
    return bool(not outside and (distance == 0 or (distance > 0 and inside)))
