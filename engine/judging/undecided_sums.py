"""Finds the transmitters that keep a sum from passing, so that only they are sent for a test."""

import numpy as np

from ..base.array_types import Floats, Indices, Mask
from ..formulas.arrays import NAN
from ..model.grouping import Membership
from .groups import has_several_radios, judge_groups, terms_by_route
from .outcomes import Outcomes
from .rows import Job
from .verdicts import NO_ROUTE, PASS


def shares_of_open_sums(job: Job, outcomes: Outcomes, members: Membership) -> Floats:
    """Return each row's share of a sum that does not pass. It is infinite where a row has no term.

    A row that is in no such sum has NaN. `job` must have terms.
    """
    size = len(outcomes.rank)
    groups = judge_groups(job, outcomes, members)
    group_of_entry = members.groups[members.slots]

    # Where no sum is complete, the last exemption admits the most kinds of term.
    last_exemption = 0
    for position, route in enumerate(job.ruleset.group_routes):
        if route.kind == "exemption":
            last_exemption = position
    route_of_entry = np.where(groups.route == NO_ROUTE, last_exemption, groups.route)[
        group_of_entry
    ]

    share_of_entry = np.full(len(members.rows), np.inf)
    for position, (route, sums) in enumerate(terms_by_route(job, outcomes)):
        if route.kind == "measurement":
            continue
        highest_terms = np.maximum.reduce([terms.ratio for terms in sums])
        shares = highest_terms[members.rows] / route.bound
        has_share = (route_of_entry == position) & ~np.isnan(shares)
        share_of_entry = np.where(has_share, shares, share_of_entry)

    is_open = (has_several_radios(members) & (groups.rank != PASS))[group_of_entry]
    share_of_row = np.full(size, NAN)
    np.fmax.at(share_of_row, members.rows[is_open], share_of_entry[is_open])
    return share_of_row


def is_over_without_them(shares: Floats, is_testable: Mask, members: Membership) -> Mask:
    """Return the rows in a sum that two or more untestable radios put over by themselves."""
    untestable_shares = np.where(is_testable, NAN, shares)
    share_of_radio = np.full(len(members.groups), NAN)
    np.fmax.at(share_of_radio, members.slots, untestable_shares[members.rows])
    is_untestable = ~np.isnan(share_of_radio)
    totals = np.bincount(members.groups, np.where(is_untestable, share_of_radio, 0.0), members.size)
    counts = np.bincount(members.groups[is_untestable], minlength=members.size)
    is_over = (counts > 1) & (totals > 1)
    rows = np.zeros(len(shares), bool)
    rows[members.rows[is_over[members.groups[members.slots]]]] = True
    return rows


def can_be_spared(shares: Floats, is_testable: Mask, devices: Indices) -> Mask:
    """Return the smallest testable rows that fit under the limit beside the untestable ones."""
    shares = np.nan_to_num(shares, nan=0.0, posinf=1.0)
    untestable_total = np.bincount(devices, np.where(is_testable, 0.0, shares))[devices]

    # The running total of each device's testable rows, from the smallest up.
    rows = np.flatnonzero(is_testable)
    rows = rows[np.lexsort((shares[rows], devices[rows]))]
    running_total = np.cumsum(shares[rows])
    first_of_device = np.searchsorted(devices[rows], devices[rows])
    running_total -= (running_total - shares[rows])[first_of_device]
    fits = np.zeros(len(shares), bool)
    fits[rows] = untestable_total[rows] + running_total < 1

    # Of equal shares, none is spared before another.
    is_tested = is_testable & ~fits
    least_tested = np.full(devices.max() + 1, np.inf)
    np.minimum.at(least_tested, devices[is_tested], shares[is_tested])
    is_spared: Mask = fits & (shares < least_tested[devices]) & np.isfinite(least_tested[devices])
    return is_spared
