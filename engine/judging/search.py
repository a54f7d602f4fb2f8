"""Finds the distance or the power at which a verdict turns, by asking the evaluator."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.quantities import TOP_FREQUENCY
from ..formulas.arrays import NAN, Values
from ..model.columns import Columns, take_rows
from ..model.grouping import Membership
from .breakpoints import breakpoints
from .groups import Standings, judge_wholes
from .ranges import STEP, around, step_counts
from .rows import Job, judge_rows
from .scope import Scope
from .verdicts import PASS

Radios = Sequence[Sequence[int]]  # the rows of each radio in a group; one radio is judged alone
Change = Callable[[Columns, Values], Columns]
Snap = Callable[[Values], Values]
_DISTANCES = np.logspace(-6, 8, 57)  # cm
_POWER_SHARES = np.logspace(0, -15, 31)
_POINTS_PER_TRIAL = 20_000
_ROWS_AT_ONCE = 200_000
_BITS, _SNAPPED_BITS = 36, 12  # how finely the step between two of the first trials is halved


def at_distance(columns: Columns, distance: Values) -> Columns:
    return columns | {"distance": distance}


def at_power_share(job: Job, columns: Columns, share: Values) -> Columns:
    """Through the tolerance, which scales a power in whatever form it is given."""
    name = job.ruleset.vocabulary.with_form("tolerance").input
    return columns | {name: Scope(job.ruleset, job.tier, columns).value(name) * share}


class Sweep:
    """Judges groups again and again, with one input changed."""

    def __init__(
        self, job: Job, columns: Columns, groups: Sequence[Radios], change: Change
    ) -> None:
        self.members, self.change = Membership.of(groups), change
        self.job = Job(job.ruleset, job.tier, terms=any(len(group) > 1 for group in groups))
        self.columns = take_rows(job.ruleset.calculated(columns), self.members.rows)

    def judge(self, settings: Values, step: float = STEP) -> Standings:
        """For each of `settings`, an array of trials by groups."""
        at_once = max(1, _ROWS_AT_ONCE // len(self.members.rows))
        starts = range(0, len(settings), at_once)
        parts = zip(*(self._judge(settings[i : i + at_once], step) for i in starts), strict=True)
        return Standings(*(np.concatenate(part).reshape(settings.shape) for part in parts))

    def _judge(self, settings: Values, step: float) -> Standings:
        trials, (_, slots, groups, size) = len(settings), self.members
        offsets = np.arange(trials)[:, None]
        members = Membership(
            np.arange(trials * len(slots)),
            (slots + offsets * len(groups)).ravel(),
            (groups + offsets * size).ravel(),
            trials * size,
        )
        columns = take_rows(self.columns, np.tile(np.arange(len(slots)), trials))
        job = replace(self.job, step=step)
        outcomes = judge_rows(job, self.change(columns, settings[:, groups[slots]].ravel()))
        return judge_wholes(job, outcomes, members)

    def turning_point(self, grid: Values, snap: Snap | None = None) -> Values:
        """Each group's first setting from which all the rest of `grid` passes, or NaN.

        `snap` moves settings to round numbers, so that the answer is one that was tried.
        """
        size, points = self.members.size, self._points()
        # Many wide ranges are searched on a coarser scan; the fine one checks the answer.
        step = STEP * max(1.0, points / _POINTS_PER_TRIAL)
        # A call costs as much as some thousand points, so a small device takes larger strides.
        bits = 9 if points < 20 else 4 if points < 500 else 2
        settle = snap or (lambda settings: settings)
        settings = np.repeat(grid[:, None], size, axis=1)
        found = None
        for _ in range(1 + math.ceil((_SNAPPED_BITS if snap else _BITS) / bits)):
            fails = self.judge(settle(settings), step).rank != PASS
            found = ~fails[-1] if found is None else found
            first = np.where(fails.any(0), len(fails) - fails[::-1].argmax(0), 0)
            ends = (np.maximum(first - 1, 0), np.minimum(first, len(fails) - 1))
            failing, passing = (settings[end, np.arange(size)] for end in ends)
            settings = np.geomspace(failing, passing, 2**bits + 1)
        answer = settle(passing[None])
        return np.where(found & (self.judge(answer).rank[0] == PASS), answer[0], NAN)

    def _points(self) -> int:
        low = self.columns["frequency"]
        return len(low) + int(step_counts(low, self.columns.get(TOP_FREQUENCY, low), STEP).sum())


def least_distances(
    job: Job, columns: Columns, groups: Sequence[Radios], snap: Snap | None = None
) -> Values:
    """In cm: the distance, the same for all its members, from which each group passes."""
    grid = np.union1d(_DISTANCES, around(breakpoints(job.ruleset, "distance")))
    found = Sweep(job, columns, groups, at_distance).turning_point(grid, snap)
    return np.where(found <= _DISTANCES[0], 0.0, found)


def greatest_power_shares(job: Job, columns: Columns, rows: Sequence[int], snap: Snap) -> Values:
    """The share of its power at which each row passes."""
    sweep = Sweep(job, columns, [[[row]] for row in rows], partial(at_power_share, job))
    return sweep.turning_point(_POWER_SHARES, snap)


def turns_at(job: Job, columns: Columns, group: Radios, distance: float, share: float) -> bool:
    """Whether a group passes this share beyond a distance, and not as far within it."""
    beyond = max(distance * (1 + share), _DISTANCES[0])
    settings = np.array([[beyond], [distance * (1 - share)]])
    outside, inside = Sweep(job, columns, [group], at_distance).judge(settings).rank[:, 0]
    return bool(outside == PASS and (distance == 0 or (distance > 0 and inside != PASS)))
