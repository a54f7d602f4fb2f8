"""Minimum distances: each passes, and so does every distance beyond it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.figures import round_up
from ..base.quantities import TOP_FREQUENCY
from ..base.threads import in_pairs
from ..base.units import convert
from ..formulas.arrays import NAN, Values
from ..model.columns import Columns, is_measured, row_count, take_rows
from .breakpoints import breakpoints
from .ranges import around
from .rows import Job, at_points
from .scope import Scope, is_known
from .search import Radios, Snap, Sweep, at_distance
from .span_scope import SpanScope
from .verdicts import PASS
from .watching import passes_throughout

MIN_DISTANCE = "min_distance"
_MOST_WORK = 5000  # for the rows, at a time, whose formula gives no distance that holds
_MAX_TRIALS = 20_000_000
_NEAREST, _FARTHEST = 1e-6, 1e8  # cm
_DIGITS = 11
_CHUNK = 1 << 17


def least_distances(
    job: Job, columns: Columns, groups: Sequence[Radios], snap: Snap | None = None
) -> Values:
    """In cm: the distance, the same for all its members, from which each group passes, or NaN."""
    sweep = Sweep(job, columns, groups, at_distance)
    grid = np.geomspace(_NEAREST, _FARTHEST, 29)
    found = sweep.turning_point(
        np.union1d(grid, around(breakpoints(job.ruleset, "distance"))), snap, is_rough=True
    )
    owners, marks, is_unshown = _marks_beyond(sweep, np.nan_to_num(found, nan=_FARTHEST))
    is_open = ~(is_unshown | np.isnan(found))[owners]
    owners, marks = owners[is_open], marks[is_open]
    if len(owners) and len(failing := np.flatnonzero(sweep.fails(owners, marks))):
        last = failing[np.append(np.diff(owners[failing]) > 0, True)]
        ends = np.stack([marks[last], np.fmax(marks[last], np.append(marks, 0)[last + 1])])
        again = Sweep(job, columns, [groups[number] for number in owners[last]], at_distance)
        found[owners[last]] = again.turning_point(ends, snap)
    # Clear of the tolerance that a search ends on, so that the figure passes when it is typed in.
    found = np.array([round_up(own, _DIGITS) for own in found]) if snap is None else found
    return np.where(is_unshown, NAN, np.where(found <= _NEAREST, 0.0, found))


def _marks_beyond(sweep: Sweep, starts: Values) -> tuple[Values, Values, Values]:
    """Where the rules change course for any member: groups, distances, and who has too many."""
    job, starts = replace(sweep.job, depth="verdict"), starts[sweep.owners]
    rows, columns, is_unshown = _at_frequencies(
        replace(job, terms=False), at_distance(sweep.columns, starts)
    )
    cut = job.scan(
        columns, "distance", starts[rows], np.where(is_unshown[rows], starts[rows], _FARTHEST)
    )
    is_unshown[rows[cut.is_unshown]] = True
    owners, marks = np.unique([sweep.owners[rows[cut.rows]], cut.points], axis=1)
    owners = owners.astype(np.intp)
    is_lost = np.bincount(owners) * np.bincount(sweep.owners) > _MAX_TRIALS
    is_lost[sweep.owners[is_unshown]] = True
    return owners, marks, is_lost


def _at_frequencies(job: Job, columns: Columns) -> tuple[Values, Columns, Values]:
    """Each range as its telling points: their rows and columns, and the rows with too many."""
    if TOP_FREQUENCY not in columns:
        return np.arange(row_count(columns)), columns, np.zeros(row_count(columns), bool)
    cut = job.scan(columns, "frequency", columns["frequency"], columns[TOP_FREQUENCY])
    return cut.rows, at_points(columns, cut), cut.is_unshown


def with_sound_distance(
    job: Job, columns: Columns, rank: Values, values: dict[str, Values]
) -> dict[str, Values]:
    """A rule's own formula stands where it holds. Elsewhere a search takes its place."""
    if MIN_DISTANCE not in values:
        return values
    unit, stated = job.ruleset.value_units[MIN_DISTANCE], values[MIN_DISTANCE]
    # A calculation says nothing where a measurement has not passed.
    is_barred = is_measured(columns, job.ruleset.vocabulary) & (rank != PASS)
    found = np.where(is_barred, NAN, stated)
    plain, columns = Job(job.ruleset, job.tier, depth="verdict"), job.ruleset.calculated(columns)
    is_unsound = ~np.isnan(found)

    def holds(rows: Values) -> Values:
        distances = np.clip(convert(found[rows], unit, "cm"), _NEAREST, _FARTHEST)
        return _passes_from(plain, at_distance(take_rows(columns, rows), distances))

    given = np.flatnonzero(is_unsound)
    chunks = [given[start : start + _CHUNK] for start in range(0, len(given), _CHUNK)]
    for rows, is_sound in zip(chunks, in_pairs(holds, chunks), strict=True):
        is_unsound[rows] = ~is_sound
    rows = np.flatnonzero(is_unsound)
    if len(rows) > _MOST_WORK or _work(plain, take_rows(columns, rows)) > _MOST_WORK:
        found[rows] = NAN
    elif len(rows):
        searched = least_distances(job, columns, [[[row]] for row in rows.tolist()])
        found[rows] = np.maximum(found[rows], convert(searched, "cm", unit))
    return values | {MIN_DISTANCE: found}


def _work(job: Job, columns: Columns) -> int:
    """A search takes time as the square of the edges in a range, and 1 for a single frequency."""
    if not row_count(columns):
        return 0
    return int((np.bincount(_at_frequencies(replace(job, depth="edges"), columns)[0]) ** 2).sum())


def _passes_from(job: Job, columns: Columns) -> Values:
    """The lower end of a range is asked first, which spares most that fail their scan."""
    passes = np.array(_passes_beyond(job, columns))
    if TOP_FREQUENCY in columns and len(ranges := np.flatnonzero(passes)):
        rows, points, is_unshown = _at_frequencies(job, take_rows(columns, ranges))
        later = np.flatnonzero(np.diff(rows) == 0) + 1
        if len(later):
            is_unshown[rows[later[~_passes_beyond(job, take_rows(points, later))]]] = True
        passes[ranges] = ~is_unshown
    return passes


def _passes_beyond(job: Job, points: Columns) -> Values:
    fixed, far = Scope(job.ruleset, job.tier, points), np.full(row_count(points), _FARTHEST)
    with np.errstate(all="ignore"):
        passes = passes_throughout(SpanScope(fixed, "distance", points["distance"], far))
    for name in job.ruleset.required:
        passes = passes & is_known(fixed.value(name))
    return np.broadcast_to(passes, len(far))


def turns_at(job: Job, columns: Columns, group: Radios, distance: float, share: float) -> bool:
    """Whether a group passes this share beyond a distance, and not as far within it."""
    settings = np.array([max(distance * (1 + share), _NEAREST), distance * (1 - share)])
    outside, inside = Sweep(job, columns, [group], at_distance).fails(np.zeros(2, int), settings)
    return bool(not outside and (distance == 0 or (distance > 0 and inside)))
