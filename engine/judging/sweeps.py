"""Judges rows or groups again and again under one ruleset, with one input changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.array_types import Floats, Indices
from ..model.columns import Columns, row_count, take_rows
from ..model.grouping import Membership
from .groups import group_verdicts
from .rows import Depth, Job, judge_rows
from .scope import Scope
from .search import TrialResults, turning_points
from .verdicts import PASS

Radios = Sequence[Sequence[int]]  # the rows of each radio in a group; one radio is judged alone
Change = Callable[[Columns, Floats], Columns]  # puts a setting into each row
_POWER_SHARES = np.logspace(0, -15, 31)
_ROWS_AT_ONCE = 200_000
_GIVEN_POWER = "given power"  # a column that no rule reads


def at_distance(columns: Columns, distance: Floats) -> Columns:
    return columns | {"distance": distance}


def at_power_share(job: Job, columns: Columns, share: Floats) -> Columns:
    """Return the rows with their power multiplied by `share`."""
    # The tune-up tolerance scales a power in whatever form it is given.
    tolerance = job.ruleset.vocabulary.with_form("tolerance").input
    return columns | {tolerance: Scope(job.ruleset, job.tier, columns).value(tolerance) * share}


class Sweep:
    """The cases of a search: the groups, or without groups each row alone.

    Measurements are left out, since they are valid only at the distance and power of their test.
    """

    def __init__(
        self, job: Job, columns: Columns, groups: Sequence[Radios] | None, change: Change
    ) -> None:
        self._change = change
        self.columns = job.ruleset.calculated(columns)
        self.members: Membership | None = None
        self.size = row_count(columns)
        self.case_of_row: Indices = np.arange(self.size)
        has_sums = False
        if groups is not None:
            self.members = Membership.of(groups)
            self.size = len(groups)
            self.columns = take_rows(self.columns, self.members.rows)
            self.case_of_row = self.members.groups[self.members.slots]
            has_sums = any(len(group) > 1 for group in groups)
        self.job = Job(job.ruleset, job.tier, terms=has_sums)

    def judge(self, cases: Indices, settings: Floats, depth: Depth = "verdict") -> TrialResults:
        """Judge each pair of a case and a setting."""
        job = replace(self.job, depth=depth)
        rows_so_far = np.cumsum(np.bincount(self.case_of_row)[cases])
        block_starts = np.flatnonzero(np.diff(rows_so_far // _ROWS_AT_ONCE)) + 1
        blocks = zip(np.split(cases, block_starts), np.split(settings, block_starts), strict=True)
        fails, ratios = [], []
        for block_cases, block_settings in blocks:
            results = self._judge_block(job, block_cases, block_settings)
            fails.append(results.fails)
            ratios.append(results.ratio)
        return TrialResults(np.concatenate(fails), np.concatenate(ratios))

    def _judge_block(self, job: Job, cases: Indices, settings: Floats) -> TrialResults:
        if self.members is None:
            rows = judge_rows(job, self._change(take_rows(self.columns, cases), settings))
            return TrialResults(rows.rank != PASS, rows.ratio)
        entries, members = self.members.repeated(cases)
        setting_of_entry = settings[members.groups[members.slots]]
        changed = self._change(take_rows(self.columns, entries), setting_of_entry)
        groups = group_verdicts(job, judge_rows(job, changed), members)
        return TrialResults(groups.rank != PASS, groups.ratio)


def greatest_powers(job: Job, columns: Columns, powers: Floats) -> Floats:
    """Return the highest power, up to its present one, at which each row passes, in that unit."""

    def at_power(rows: Columns, negative_power: Floats) -> Columns:
        return at_power_share(job, rows, -negative_power / rows[_GIVEN_POWER])

    sweep = Sweep(job, columns | {_GIVEN_POWER: powers}, None, at_power)
    first_trials = -np.outer(_POWER_SHARES, powers)
    settings = turning_points(partial(sweep.judge, depth="edges"), first_trials)
    # The edges of a range may pass where a point between them does not.
    cases = np.flatnonzero(~np.isnan(settings))
    if len(cases) and sweep.judge(cases, settings[cases]).fails.any():
        settings = turning_points(sweep.judge, first_trials)
    return -settings
