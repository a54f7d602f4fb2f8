"""Sums over transmitters that are on air together."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import NAN, NO_ROW, select
from ..model.grouping import Membership
from ..model.ruleset import GroupRoute
from .rows import Job, Outcomes
from .terms import Terms
from .verdicts import PASS, Attempt, decide


class GroupOutcomes(NamedTuple):
    rank: Values
    way: Values
    ratio: Values
    cautions: Values
    attempts: list[Attempt]
    totals: list[Values]  # like `Outcomes.terms`, one for each sum; NaN where no member has a term


def judge_groups(job: Job, outcomes: Outcomes, members: Membership) -> GroupOutcomes:
    remaining = iter(outcomes.terms)
    terms_by_way = [(way, [next(remaining) for _ in way.sums]) for way in job.ruleset.group_routes]
    attempts, totals = [], []
    for way, all_terms in terms_by_way:
        own = [_total(way, terms, members) for terms in all_terms]
        attempts.append(_attempt(way, reduce(np.fmax, own), all_terms, members))
        totals += own
    decision = decide(attempts)
    book = job.caution_table
    cautions = book.none
    for index, (way, all_terms) in enumerate(terms_by_way):
        if job.cautions and (decides := decision.way == index).any():
            bits = reduce(np.bitwise_or, (terms.cautions for terms in all_terms))
            bits = members.by_group(np.bitwise_or, bits, book.of_source(way))
            cautions = select(decides, bits, cautions)
    # A group is no better than its worst member.
    rank = np.maximum(decision.rank, members.by_group(np.maximum, outcomes.rank, PASS))
    by_group = (
        np.broadcast_to(part, members.size) for part in (decision.way, decision.ratio, cautions)
    )
    way_index, ratio, cautions = by_group
    return GroupOutcomes(rank, way_index, ratio, cautions, attempts, totals)


class GroupVerdicts(NamedTuple):
    """For each group: the worst of its rows and of their sum."""

    rank: Values
    ratio: Values
    cautions: Values


def group_verdicts(job: Job, outcomes: Outcomes, members: Membership) -> GroupVerdicts:
    """A group may be one radio alone here, which has no sum."""
    rank = members.by_group(np.maximum, outcomes.rank, PASS)
    ratio = members.by_group(np.fmax, outcomes.ratio, NAN)
    none = outcomes.cautions.dtype.type(0)
    cautions = members.by_group(np.bitwise_or, outcomes.cautions, none)
    if (has_sum := np.bincount(members.groups, minlength=members.size) > 1).any():
        summed = judge_groups(job, outcomes, members)
        rank = np.where(has_sum, summed.rank, rank)
        ratio = np.where(has_sum, np.fmax(ratio, summed.ratio), ratio)
        cautions = cautions | summed.cautions * has_sum
    return GroupVerdicts(rank, ratio, cautions)


def _total(way: GroupRoute, terms: Terms, members: Membership) -> Values:
    """Over the members that have a term, so a lower bound where some have none."""
    ratios = terms.ratio[members.rows]
    known = ~np.isnan(ratios)
    if not known.any():
        return np.full(members.size, NAN)
    by_slot = np.zeros(len(members.groups))
    np.maximum.at(by_slot, members.slots[known], ratios[known])
    total = np.zeros(members.size)
    with np.errstate(over="ignore"):
        (np.add if way.combine == "sum" else np.maximum).at(total, members.groups, by_slot)
    has_term = np.zeros(members.size, bool)
    has_term[members.groups[members.slots[known]]] = True
    return np.where(has_term & np.isfinite(total), total, NAN)


def _attempt(
    way: GroupRoute, ratio: Values, all_terms: list[Terms], members: Membership
) -> Attempt:
    known = ~np.isnan(ratio)
    if way.kind == "measurement" or not known.any():
        return Attempt(way, ratio, NO_ROW, known)
    is_whole = reduce(np.logical_and, (terms.is_whole for terms in all_terms))
    complete = known.copy()
    complete[members.groups[members.slots[~is_whole[members.rows]]]] = False
    return Attempt(way, ratio, complete, known)
