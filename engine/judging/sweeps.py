"""Judges rows or groups again and again under one ruleset, with one input changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from ..base.array_types import Values
from ..model.columns import Columns, row_count, take_rows
from ..model.grouping import Membership
from .groups import group_verdicts
from .rows import Job, judge_rows
from .scope import Scope
from .search import TrialResults, turning_points
from .verdicts import PASS

Radios = Sequence[Sequence[int]]  # the rows of each radio in a group; one radio is judged alone
Change = Callable[[Columns, Values], Columns]
_POWER_SHARES = np.logspace(0, -15, 31)
_ROWS_AT_ONCE = 200_000
_GIVEN_POWER = "given power"  # a column that no rule reads


def at_distance(columns: Columns, distance: Values) -> Columns:
    return columns | {"distance": distance}


def at_power_share(job: Job, columns: Columns, share: Values) -> Columns:
    """Through the tolerance, which scales a power in whatever form it is given."""
    name = job.ruleset.vocabulary.with_form("tolerance").input
    return columns | {name: Scope(job.ruleset, job.tier, columns).value(name) * share}


class Sweep:
    """Its cases are the groups, or without groups each row alone. Measurements are left out."""

    def __init__(
        self, job: Job, columns: Columns, groups: Sequence[Radios] | None, change: Change
    ) -> None:
        self.change = change
        self.columns = job.ruleset.calculated(columns)
        self.members = None if groups is None else Membership.of(groups)
        self.size = row_count(columns) if groups is None else len(groups)
        self.owners = np.arange(self.size)  # the case of each row
        if self.members:
            self.columns = take_rows(self.columns, self.members.rows)
            self.owners = self.members.groups[self.members.slots]
        self.job = Job(job.ruleset, job.tier, terms=any(len(group) > 1 for group in groups or ()))

    def judge(
        self, cases: Values, settings: Values, depth: Literal["edges", "verdict", "all"] = "verdict"
    ) -> TrialResults:
        """Judge each pair of a case and a setting."""
        job = Job(self.job.ruleset, self.job.tier, terms=self.job.terms, depth=depth)
        rows_so_far = np.cumsum(np.bincount(self.owners)[cases])
        cuts = np.flatnonzero(np.diff(rows_so_far // _ROWS_AT_ONCE)) + 1
        parts = []
        for some, their_settings in zip(
            np.split(cases, cuts), np.split(settings, cuts), strict=True
        ):
            parts.append(self._judge(job, some, their_settings))
        return TrialResults(*map(np.concatenate, zip(*parts, strict=True)))

    def _judge(self, job: Job, cases: Values, settings: Values) -> TrialResults:
        if self.members is None:
            rows = judge_rows(job, self.change(take_rows(self.columns, cases), settings))
            return TrialResults(rows.rank != PASS, rows.ratio)
        entries, members = self.members.repeated(cases)
        by_entry = settings[members.groups[members.slots]]
        changed = self.change(take_rows(self.columns, entries), by_entry)
        groups = group_verdicts(job, judge_rows(job, changed), members)
        return TrialResults(groups.rank != PASS, groups.ratio)


def greatest_powers(job: Job, columns: Columns, powers: Values) -> Values:
    """Return the most, up to its present power, at which each row passes. Both are in one unit."""

    def at_power(rows: Columns, negative_power: Values) -> Columns:
        return at_power_share(job, rows, -negative_power / rows[_GIVEN_POWER])

    sweep = Sweep(job, columns | {_GIVEN_POWER: powers}, None, at_power)
    settings = -np.outer(_POWER_SHARES, powers)
    found = turning_points(partial(sweep.judge, depth="edges"), settings)
    # The edges of a range may pass where a point between them does not.
    cases = np.flatnonzero(~np.isnan(found))
    if len(cases) and sweep.judge(cases, found[cases]).fails.any():
        found = turning_points(sweep.judge, settings)
    return -found
