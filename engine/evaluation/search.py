"""Finds the distance or the power at which a verdict turns, by asking the evaluator."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..expressions.arrays import NAN, Values
from ..inputs import INPUTS, MEASUREMENTS, TOP_FREQUENCY, Columns, take_rows
from ..rulesets.breakpoints import breakpoints
from .groups import Membership, judge_groups
from .ranges import STEP, around, step_counts
from .rows import Job, judge_rows
from .verdicts import PASS

Radios = Sequence[Sequence[int]]  # the rows of each radio in a group; one radio is judged alone
Change = Callable[[Columns, Values], Columns]
Snap = Callable[[Values], Values]
_DISTANCES = np.logspace(-6, 8, 57)  # cm
_POWER_SHARES = np.logspace(0, -15, 31)
_POINTS_PER_TRIAL = 20_000
_ROWS_AT_ONCE = 200_000
_SPLITS = 16


def at_distance(columns: Columns, distance: Values) -> Columns:
    return columns | {"distance": distance}


def at_power_share(columns: Columns, share: Values) -> Columns:
    return columns | {"tune_up": columns.get("tune_up", INPUTS["tune_up"].default) * share}


class Sweep:
    """Judges groups again and again, with one input changed."""

    def __init__(
        self, job: Job, columns: Columns, groups: Sequence[Radios], change: Change
    ) -> None:
        self.members, self.change = Membership.of(groups), change
        self.is_alone = np.array([len(group) == 1 for group in groups])
        self.job = Job(job.ruleset, job.tier, terms=not self.is_alone.all())
        # A measurement holds only for the distance and the power that it was made at.
        kept = {name: values for name, values in columns.items() if name not in MEASUREMENTS}
        self.columns = take_rows(kept, self.members.rows)

    def judge(self, settings: Values, step: float = STEP) -> tuple[Values, Values]:
        """The rank and the largest ratio for each of `settings`, an array of trials by groups."""
        trials_at_once = max(1, _ROWS_AT_ONCE // len(self.members.rows))
        starts = range(0, len(settings), trials_at_once)
        parts = [self._judge(settings[start : start + trials_at_once], step) for start in starts]
        ranks, ratios = zip(*parts, strict=True)
        return np.concatenate(ranks), np.concatenate(ratios)

    def _judge(self, settings: Values, step: float) -> tuple[Values, Values]:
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
        rank = members.by_group(np.maximum, outcomes.rank, PASS)
        with np.errstate(invalid="ignore"):
            ratio = members.by_group(np.maximum, outcomes.ratio, 0.0)
        if job.terms:
            summed, is_alone = judge_groups(job, outcomes, members), np.tile(self.is_alone, trials)
            rank = np.where(is_alone, rank, summed.rank)
            ratio = np.where(is_alone, ratio, np.maximum(ratio, summed.ratio))
        return rank.reshape(trials, size), ratio.reshape(trials, size)

    def turning_point(self, grid: Values, snap: Snap | None = None) -> Values:
        """Each group's first setting from which all the rest of `grid` passes, or NaN.

        `snap` moves settings to round numbers, so that the answer is one that was tried.
        """
        size, step = self.members.size, self._affordable_step()
        settle = snap or (lambda settings: settings)
        settings = np.repeat(grid[:, None], size, axis=1)
        found = None
        for _ in range(4 if snap else 10):
            fails = self.judge(settle(settings), step)[0] != PASS
            found = ~fails[-1] if found is None else found
            first = np.where(fails.any(0), len(fails) - fails[::-1].argmax(0), 0)
            ends = (np.maximum(first - 1, 0), np.minimum(first, len(fails) - 1))
            failing, passing = (settings[end, np.arange(size)] for end in ends)
            settings = np.geomspace(failing, passing, _SPLITS + 1)
        answer = settle(passing[None])
        return np.where(found & (self.judge(answer)[0][0] == PASS), answer[0], NAN)

    def _affordable_step(self) -> float:
        """Many wide ranges are searched on a coarser scan; the fine one checks the answer."""
        low = self.columns["frequency"]
        points = step_counts(low, self.columns.get(TOP_FREQUENCY, low), STEP).sum()
        return STEP * max(1.0, float(points) / _POINTS_PER_TRIAL)


def least_distances(
    job: Job, columns: Columns, groups: Sequence[Radios], snap: Snap | None = None
) -> Values:
    """In cm: the distance, the same for all its members, from which each group passes."""
    grid = np.union1d(_DISTANCES, around(breakpoints(job.ruleset, "distance")))
    found = Sweep(job, columns, groups, at_distance).turning_point(grid, snap)
    return np.where(found <= _DISTANCES[0], 0.0, found)


def greatest_power_shares(job: Job, columns: Columns, rows: Sequence[int], snap: Snap) -> Values:
    """The share of its power at which each row passes."""
    sweep = Sweep(job, columns, [[[row]] for row in rows], at_power_share)
    return sweep.turning_point(_POWER_SHARES, snap)
