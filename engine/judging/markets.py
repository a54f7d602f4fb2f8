"""Chooses the ruleset of a market for each device, and finds the tests that are still required."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, get_args

import numpy as np

from ..base.array_types import Codes, Floats, Indices, Mask
from ..base.errors import InputError, Problem
from ..base.fields import TOP_FREQUENCY
from ..formulas.arrays import EVERY_ROW, TRUE
from ..formulas.syntax import Expression
from ..model.columns import Columns, row_count
from ..model.grouping import Membership
from ..model.market import MarketOption, OwedRule, Subject
from .ranges import Scan, scan
from .rows import Job, at_points
from .scope import Scope
from .subdivision import in_market
from .undecided_sums import can_be_spared, is_over_without_them
from .verdicts import INCONCLUSIVE, PASS

NO_RULESET = -1


class Plan(NamedTuple):
    """What to judge by: one ruleset that was named outright, or a market."""

    named: Job
    # For a market: the job of one of its options, unless that is not in force or lacks the tier.
    job_of: Callable[[MarketOption], Job | None] | None = None

    @property
    def is_market(self) -> bool:
        return self.job_of is not None

    def jobs(self) -> list[tuple[MarketOption | None, Job]]:
        """Return every job that may be needed, each with its entry in the market's file."""
        if self.job_of is None:
            return [(None, self.named)]
        jobs: list[tuple[MarketOption | None, Job]] = []
        for option in self.named.ruleset.options:
            job = self.job_of(option)
            if job:
                jobs.append((option, job))
        if not jobs:
            raise self.nothing_in_force()
        return jobs

    def nothing_in_force(self) -> InputError:
        market, tier = self.named.ruleset, self.named.tier
        message = f"{market.ref} has no ruleset in force for this device in the {tier} tier"
        return InputError(Problem(message, "choose another date or tier"))


class MarketConditions:
    """Tests the conditions of a market over the whole frequency range of each row."""

    def __init__(self, market: Job, columns: Columns) -> None:
        self._size = row_count(columns)
        self._points: Scan | None = None
        if TOP_FREQUENCY in columns:
            scope = Scope(market.ruleset, market.tier, columns)
            low, high = columns["frequency"], columns[TOP_FREQUENCY]
            self._points = scan(scope, "frequency", low, high, in_market)
            columns = at_points(columns, self._points)
        self._scope = Scope(market.ruleset, market.tier, columns)

    def somewhere(self, test: Expression | None) -> Mask:
        """Return the rows in which a condition is met at some frequency, or may be."""
        is_met = self._at_each_point(test)
        if self._points and is_met.ndim:
            is_met = self._points.reduce(np.logical_or, is_met) | self._points.is_unshown
        return np.broadcast_to(is_met, self._size)

    def everywhere(self, test: Expression) -> Mask:
        """Return the rows in which a condition is shown to be met at every frequency."""
        is_met = self._at_each_point(test)
        if self._points and is_met.ndim:
            is_met = self._points.reduce(np.logical_and, is_met) & ~self._points.is_unshown
        return np.broadcast_to(is_met, self._size)

    def unmet(self, option: MarketOption) -> Indices:
        """Return for each row the position of the first condition that it does not meet, or -1."""
        first_unmet = np.full(self._size, -1)
        for position, condition in reversed(list(enumerate(option.conditions))):
            first_unmet[~self.everywhere(condition.test)] = position
        return first_unmet

    def _at_each_point(self, test: Expression | None) -> Mask:
        if test is None:
            return EVERY_ROW
        is_met: Mask = self._scope.run_whole(test) == TRUE
        return is_met


class RulesetChoice:
    """Chooses, for each of some devices, the ruleset of a market whose result is given.

    The first that may be used, and passes or fails, decides. Where none does, the one that leaves
    fewest rows undecided is chosen, and its undecided rows require tests.
    """

    def __init__(self, market: Job, columns: Columns, devices: Indices) -> None:
        """`devices` has each row's device, numbered from 0."""
        device_count = devices.max() + 1
        self.conditions = MarketConditions(market, columns)
        self.chosen = np.full(device_count, NO_RULESET)  # the number that was given to `record`
        self.is_decided = np.zeros(device_count, bool)
        self._test_rules = market.ruleset.owed
        self._devices = devices
        self._undecided_rows = np.ones(len(devices), bool)
        self._fewest_undecided = np.full(device_count, np.inf)

    def tries(self, option: MarketOption) -> Mask:
        """Return the devices that are still open, and that this ruleset is meant for."""
        if self.is_decided.all():
            return ~self.is_decided
        return ~self.is_decided & self._in_some_row(self.conditions.somewhere(option.some))

    def allows(self, unmet: Indices) -> Mask:
        """Return the devices that may use a ruleset, from what `conditions.unmet` gives for it."""
        return ~self._in_some_row(unmet >= 0)

    def record(self, number: int, judged: Mask, row_ranks: Codes, ranks: Codes) -> Mask:
        """Take one ruleset's verdicts on the `judged` devices, and on the rows of those.

        Return the devices for which it is the best ruleset so far.
        """
        is_undecided = np.zeros(len(self._devices), bool)
        is_undecided[judged[self._devices]] = row_ranks != PASS
        counts = np.bincount(self._devices, is_undecided)
        self.is_decided[judged] = ranks != INCONCLUSIVE
        is_best: Mask = judged & (self.is_decided | (counts < self._fewest_undecided))
        self.chosen[is_best] = number
        self._fewest_undecided[is_best] = counts[is_best]
        self._undecided_rows = np.where(is_best[self._devices], is_undecided, self._undecided_rows)
        return is_best

    @property
    def waits_on_a_sum(self) -> Mask:
        """The devices whose rows all pass alone, and not together."""
        waits: Mask = ~self.is_decided & (self._fewest_undecided == 0)
        return waits

    def required_tests(
        self, shares: Floats, members: Membership
    ) -> Iterator[tuple[OwedRule, Mask]]:
        """Yield each test with the rows that require it.

        `shares` are what `shares_of_open_sums` gives under each device's chosen ruleset.
        """
        if self.is_decided.all():
            return
        is_undecided = self._undecided_rows & ~self.is_decided[self._devices]
        shares = np.where(self.waits_on_a_sum[self._devices], shares, np.nan)
        has_test = np.zeros(len(self._devices), bool)
        for subject in get_args(Subject):
            rules = [rule for rule in self._test_rules if rule.subject == subject]
            # A sum is left to its last test only when no member has a measurement to give.
            needs_last_test = ~np.isnan(shares) & ~self._in_some_row(has_test)[self._devices]
            if subject == "transmitter":
                candidates = is_undecided
            elif subject == "sum":
                candidates = self._worth_testing(rules, shares, members)
            elif subject == "measured-sum":
                candidates = needs_last_test
            else:
                candidates = (is_undecided & ~has_test) | needs_last_test
            for rule in rules:
                rows = candidates & self.conditions.somewhere(rule.when)
                has_test |= rows
                yield rule, rows

    def _worth_testing(self, rules: list[OwedRule], shares: Floats, members: Membership) -> Mask:
        """Return the rows whose measurement could bring their sum under the limit."""
        is_testable = np.zeros(len(self._devices), bool)
        for rule in rules:
            is_testable |= self.conditions.somewhere(rule.when)
        is_testable &= ~np.isnan(shares)
        is_testable &= ~is_over_without_them(shares, is_testable, members)
        return is_testable & ~can_be_spared(shares, is_testable, self._devices)

    def _in_some_row(self, rows: Mask) -> Mask:
        """Return the devices that have any of these rows."""
        return np.bincount(self._devices, rows) > 0
