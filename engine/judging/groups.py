"""Sums the terms of transmitters that transmit simultaneously, and judges each group."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.array_types import Bits, Codes, Floats, Mask
from ..formulas.arrays import NAN, NO_ROW, select
from ..model.grouping import Membership
from ..model.ruleset import GroupRoute
from .outcomes import Outcomes
from .rows import Job
from .terms import Terms
from .verdicts import PASS, Attempt, decide


class GroupOutcomes(NamedTuple):
    """The result of the sums of each group."""

    rank: Codes
    route: Codes  # the position of the group route that decided, or came closest; -1 for none
    ratio: Floats
    cautions: Bits
    attempts: list[Attempt]  # one for each group route
    totals: list[Floats]  # like `Outcomes.terms`, one for each sum; NaN where no member has a term


class GroupVerdicts(NamedTuple):
    """For each group, the worst of its rows and of their sum."""

    rank: Codes
    ratio: Floats
    cautions: Bits


def terms_by_route(job: Job, outcomes: Outcomes) -> Iterator[tuple[GroupRoute, list[Terms]]]:
    """Yield each group route with the terms of each of its sums."""
    start = 0
    for route in job.ruleset.group_routes:
        end = start + len(route.sums)
        yield route, outcomes.terms[start:end]
        start = end


def has_several_radios(members: Membership) -> Mask:
    """Return the groups that have a sum."""
    return np.bincount(members.groups, minlength=members.size) > 1


def judge_groups(job: Job, outcomes: Outcomes, members: Membership) -> GroupOutcomes:
    """Judge the sums of each group. The job must have terms."""
    attempts = []
    all_totals = []
    for route, sums in terms_by_route(job, outcomes):
        totals = [_total(route, terms, members) for terms in sums]
        attempts.append(_attempt(route, np.fmax.reduce(totals), sums, members))
        all_totals += totals
    decision = decide(attempts)
    cautions = job.caution_table.none
    if job.cautions:
        cautions = _cautions_of_sums(job, outcomes, members, decision.route)
    # A group is no better than its worst member.
    rank = np.maximum(decision.rank, members.by_group(np.maximum, outcomes.rank, PASS))
    return GroupOutcomes(
        rank=rank,
        route=np.broadcast_to(decision.route, members.size),
        ratio=np.broadcast_to(decision.ratio, members.size),
        cautions=np.broadcast_to(cautions, members.size),
        attempts=attempts,
        totals=all_totals,
    )


def group_verdicts(job: Job, outcomes: Outcomes, members: Membership) -> GroupVerdicts:
    """Return the verdict of each group. Here a group may be one radio alone, which has no sum."""
    rank = members.by_group(np.maximum, outcomes.rank, PASS)
    ratio = members.by_group(np.fmax, outcomes.ratio, NAN)
    no_cautions = np.zeros((), outcomes.cautions.dtype)
    cautions = members.by_group(np.bitwise_or, outcomes.cautions, no_cautions)
    has_sum = has_several_radios(members)
    if has_sum.any():
        sums = judge_groups(job, outcomes, members)
        rank = np.where(has_sum, sums.rank, rank)
        ratio = np.where(has_sum, np.fmax(ratio, sums.ratio), ratio)
        cautions = cautions | np.where(has_sum, sums.cautions, 0)
    return GroupVerdicts(rank, ratio, cautions)


def _cautions_of_sums(job: Job, outcomes: Outcomes, members: Membership, deciding: Codes) -> Bits:
    """Return for each group the cautions of the route that decides it, and of its terms."""
    cautions = job.caution_table.none
    for position, (route, sums) in enumerate(terms_by_route(job, outcomes)):
        decides = deciding == position
        if not decides.any():
            continue
        of_rows = sums[0].cautions
        for terms in sums[1:]:
            of_rows = of_rows | terms.cautions
        of_groups = members.by_group(np.bitwise_or, of_rows, job.caution_table.of_source(route))
        cautions = select(decides, of_groups, cautions)
    return cautions


def _total(route: GroupRoute, terms: Terms, members: Membership) -> Floats:
    """Return each group's total of the terms that are known. It may be only a lower bound."""
    ratios = terms.ratio[members.rows]
    is_known = ~np.isnan(ratios)
    if not is_known.any():
        return np.full(members.size, NAN)
    worst_of_radio = np.zeros(len(members.groups))
    np.maximum.at(worst_of_radio, members.slots[is_known], ratios[is_known])
    total = np.zeros(members.size)
    combine = np.add if route.combine == "sum" else np.maximum
    with np.errstate(over="ignore"):
        combine.at(total, members.groups, worst_of_radio)
    has_term = np.zeros(members.size, bool)
    has_term[members.groups[members.slots[is_known]]] = True
    return np.where(has_term & np.isfinite(total), total, NAN)


def _attempt(route: GroupRoute, ratio: Floats, sums: list[Terms], members: Membership) -> Attempt:
    """A total shows compliance only if every member has a term. An excess always counts."""
    has_total = ~np.isnan(ratio)
    if route.kind == "measurement" or not has_total.any():
        return Attempt(route, ratio, applies=NO_ROW, binds=has_total)
    is_complete = has_total.copy()
    for terms in sums:
        lacks_term = ~terms.is_whole[members.rows]
        is_complete[members.groups[members.slots[lacks_term]]] = False
    return Attempt(route, ratio, applies=is_complete, binds=has_total)
