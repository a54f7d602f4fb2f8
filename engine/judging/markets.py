"""Which ruleset of a market may be used for a device, and which tests it still owes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, get_args

import numpy as np

from ..base.array_types import Values
from ..base.errors import InputError, Problem
from ..base.fields import TOP_FREQUENCY
from ..formulas.arrays import EVERY_ROW, TRUE, select
from ..formulas.syntax import Expression
from ..model.columns import Columns, row_count
from ..model.grouping import Membership
from ..model.market import MarketOption, OwedRule, Subject
from .ranges import scan
from .rows import Job, at_points
from .scope import Scope
from .subdivision import in_market
from .undecided_sums import can_be_spared, is_over_without_them
from .verdicts import INCONCLUSIVE, PASS

NO_RULESET = -1


class Plan(NamedTuple):
    """One ruleset that was named outright, or a market."""

    named: Job
    # For a market: the job of one of its options, unless that is not in force or lacks the tier.
    job_of: Callable[[MarketOption], Job | None] | None = None

    @property
    def is_market(self) -> bool:
        return self.job_of is not None

    def jobs(self) -> list[tuple[MarketOption | None, Job]]:
        if self.job_of is None:
            return [(None, self.named)]
        options = self.named.ruleset.options
        if not (found := [(option, job) for option in options if (job := self.job_of(option))]):
            raise self.nothing_in_force()
        return list(found)

    def nothing_in_force(self) -> InputError:
        market, tier = self.named.ruleset, self.named.tier
        message = f"{market.ref} has no ruleset in force for this device in the {tier} tier"
        return InputError(Problem(message, "choose another date or tier"))


class MarketConditions:
    """A market's conditions, over all of each row's range."""

    def __init__(self, market: Job, columns: Columns) -> None:
        self.market, self.size, self.scan = market, row_count(columns), None
        if TOP_FREQUENCY in columns:
            fixed = Scope(market.ruleset, market.tier, columns)
            low, high = columns["frequency"], columns[TOP_FREQUENCY]
            self.scan = scan(fixed, "frequency", low, high, in_market)
            columns = at_points(columns, self.scan)
        self.scope = Scope(market.ruleset, market.tier, columns)

    def _holds(self, test: Expression | None, over: np.ufunc) -> Values:
        holds = EVERY_ROW if test is None else self.scope.run_whole(test) == TRUE
        if self.scan and np.ndim(holds):
            # Where a range cannot be shown, it may hold somewhere, and not everywhere.
            holds = select(
                self.scan.is_unshown, np.bool_(over is np.logical_or), self.scan.reduce(over, holds)
            )
        return np.broadcast_to(holds, self.size)

    def somewhere(self, test: Expression | None) -> Values:
        return self._holds(test, np.logical_or)

    def unmet(self, option: MarketOption) -> Values:
        """By row: the first condition that cannot be shown to hold, or -1."""
        found = np.full(self.size, -1)
        for index, condition in reversed(list(enumerate(option.conditions))):
            found[~self._holds(condition.test, np.logical_and)] = index
        return found

    def owed(
        self, undecided: Values, shares: Values, devices: Values, members: Membership
    ) -> Iterator[tuple[OwedRule, Values]]:
        """`shares` are those of rows that pass alone, in a sum that does not; NaN for any other."""
        summed = ~np.isnan(shares)
        owing = np.zeros(self.size, bool)
        for subject in get_args(Subject):
            rules = [rule for rule in self.market.ruleset.owed if rule.subject == subject]
            # A sum is left to its last test only when no member has a measurement to give.
            is_last = summed & (np.bincount(devices, owing)[devices] == 0)
            if subject == "transmitter":
                wanted = undecided
            elif subject == "sum":
                wanted = self._worth_testing(rules, shares, devices, members)
            elif subject == "measured-sum":
                wanted = is_last
            else:
                wanted = (undecided & ~owing) | is_last
            for rule in rules:
                rows = wanted & self.somewhere(rule.when)
                owing |= rows
                yield rule, rows

    def _worth_testing(
        self, rules: list[OwedRule], shares: Values, devices: Values, members: Membership
    ) -> Values:
        is_testable = np.zeros(self.size, bool)
        for rule in rules:
            is_testable |= self.somewhere(rule.when)
        is_testable &= ~np.isnan(shares)
        is_testable &= ~is_over_without_them(shares, is_testable, members)
        return is_testable & ~can_be_spared(shares, is_testable, devices)


class RulesetChoice:
    """Chooses, for each of some devices, the ruleset of a market that speaks for it.

    The first that may be used, and passes or fails, decides. Where none does, the one that leaves
    fewest rows undecided speaks, and its undecided rows require tests.
    """

    def __init__(self, market: Job, columns: Columns, devices: Values) -> None:
        """`devices` has each row's device, numbered from 0."""
        self.tests, self.devices = MarketConditions(market, columns), devices
        self.speaker = np.full(devices.max() + 1, NO_RULESET)  # as it was numbered to `record`
        self.is_decided = np.zeros(len(self.speaker), bool)
        self._undecided_rows = np.ones(len(devices), bool)
        self._fewest_undecided = np.full(len(self.speaker), np.inf)

    def tries(self, option: MarketOption) -> Values:
        """Return the devices that are still open, and that this ruleset is meant for."""
        if self.is_decided.all():
            return ~self.is_decided
        return ~self.is_decided & self._in_some_row(self.tests.somewhere(option.some))

    def allows(self, unmet: Values) -> Values:
        """Return the devices that may use a ruleset, from what `Tests.unmet` gives for it."""
        return ~self._in_some_row(unmet >= 0)

    def record(self, number: int, judged: Values, row_ranks: Values, ranks: Values) -> Values:
        """Take the ranks of the `judged` devices and of their rows. Return whom it speaks for."""
        is_undecided = np.zeros(len(self.devices), bool)
        is_undecided[judged[self.devices]] = row_ranks != PASS
        counts = np.bincount(self.devices, is_undecided)
        self.is_decided[judged] = ranks != INCONCLUSIVE
        speaks = judged & (self.is_decided | (counts < self._fewest_undecided))
        self.speaker[speaks] = number
        self._fewest_undecided[speaks] = counts[speaks]
        self._undecided_rows = np.where(speaks[self.devices], is_undecided, self._undecided_rows)
        return speaks

    @property
    def waits_on_a_sum(self) -> Values:
        """The devices whose rows all pass alone, and not together."""
        return ~self.is_decided & (self._fewest_undecided == 0)

    def required_tests(
        self, shares: Values, members: Membership
    ) -> Iterator[tuple[OwedRule, Values]]:
        """Yield each test with its rows. `shares` are those of open sums, under the speaker."""
        if self.is_decided.all():
            return
        undecided = self._undecided_rows & ~self.is_decided[self.devices]
        shares = np.where(self.waits_on_a_sum[self.devices], shares, np.nan)
        yield from self.tests.owed(undecided, shares, self.devices, members)

    def _in_some_row(self, rows: Values) -> Values:
        return np.bincount(self.devices, rows) > 0
