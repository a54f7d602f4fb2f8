"""Finds the transmitters that keep a sum from passing, so that only they are sent for a test."""

from functools import reduce

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import NAN
from ..model.grouping import Membership
from .groups import judge_groups
from .rows import Job, Outcomes
from .verdicts import NO_WAY, PASS


def shares_of_open_sums(job: Job, outcomes: Outcomes, members: Membership) -> Values:
    """Return each row's share of a sum that does not pass. It is infinite where a row has no term.

    A row that is in no such sum has NaN. `job` must have terms.
    """
    size, ways = len(outcomes.rank), job.ruleset.group_routes
    groups = judge_groups(job, outcomes, members)
    group_of = members.groups[members.slots]  # by entry
    has_sum = np.bincount(members.groups, minlength=members.size) > 1
    is_open = (has_sum & (groups.rank != PASS))[group_of]
    # Where no sum is complete, the last one that could pass admits the most kinds of term.
    widest = max((n for n, way in enumerate(ways) if way.kind == "exemption"), default=0)
    way_of = np.where(groups.way == NO_WAY, widest, groups.way)[group_of]
    by_entry = np.full(len(members.rows), np.inf)
    remaining = iter(outcomes.terms)
    for number, way in enumerate(ways):
        terms = reduce(np.maximum, [next(remaining).ratio for _ in way.sums])
        shares = np.broadcast_to(terms, size)[members.rows] / way.bound
        is_known = (way_of == number) & ~np.isnan(shares) & (way.kind != "measurement")
        by_entry = np.where(is_known, shares, by_entry)
    found = np.full(size, NAN)
    np.fmax.at(found, members.rows[is_open], by_entry[is_open])
    return found


def is_over_without_them(shares: Values, is_testable: Values, members: Membership) -> Values:
    """By row: whether two or more untestable radios put one of its sums over by themselves."""
    fixed = np.where(is_testable, NAN, shares)
    by_slot = np.full(len(members.groups), NAN)
    np.fmax.at(by_slot, members.slots, fixed[members.rows])
    is_fixed = ~np.isnan(by_slot)
    total = np.bincount(members.groups, np.where(is_fixed, by_slot, 0.0), members.size)
    is_over = (np.bincount(members.groups, is_fixed, members.size) > 1) & (total > 1)
    found = np.zeros(len(shares), bool)
    found[members.rows[is_over[members.groups[members.slots]]]] = True
    return found


def can_be_spared(shares: Values, is_testable: Values, devices: Values) -> Values:
    """Return the smallest testable rows that fit under the limit beside the untestable ones."""
    counted = np.nan_to_num(shares, nan=0.0, posinf=1.0)
    fixed = np.bincount(devices, counted * ~is_testable)[devices]
    rows = np.flatnonzero(is_testable)
    rows = rows[np.lexsort((counted[rows], devices[rows]))]
    running = np.cumsum(counted[rows])
    starts = np.searchsorted(devices[rows], devices[rows])
    running -= (running - counted[rows])[starts]
    fits = np.zeros(len(shares), bool)
    fits[rows] = fixed[rows] + running < 1
    # Of equal shares, none is spared before another.
    least_tested = np.full(devices.max() + 1, np.inf)
    np.minimum.at(least_tested, devices[is_testable & ~fits], counted[is_testable & ~fits])
    return fits & (counted < least_tested[devices]) & np.isfinite(least_tested[devices])
