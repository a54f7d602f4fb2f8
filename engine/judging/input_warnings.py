"""Holds back each pass that a doubt, or the table's own result, could turn."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.typed_numbers import AGREEMENT
from ..base.units import to_base
from ..formulas.arrays import NAN, NO_ROW
from ..model.columns import Columns
from ..model.doubts import DOUBT, NEARER, REPORTED, UNBOUNDED
from ..model.grouping import Membership
from .groups import GroupVerdicts, group_verdicts
from .rows import Job, Outcomes, judge_rows
from .sweeps import at_distance, at_power_share
from .verdicts import INCONCLUSIVE, PASS

_ROUNDING = 1e-6  # a table's own figure may equal its limit


class CheckedOutcomes(NamedTuple):
    outcomes: Outcomes
    rows: Values


def judge_with_warnings(job: Job, columns: Columns, members: Membership | None) -> CheckedOutcomes:
    """`members` needs a job with terms."""
    outcomes = judge_rows(job, columns)
    claimed = [name.removeprefix(REPORTED) for name in columns if name.startswith(REPORTED)]
    if DOUBT not in columns and not claimed:
        return CheckedOutcomes(outcomes, NO_ROW)
    passes = outcomes.rank == PASS
    printed = _printed_ratio(job, columns, outcomes, claimed)
    bounds = np.array([route.bound for route in job.ruleset.routes])
    is_over = printed > bounds[outcomes.route] * (1 + _ROUNDING)
    contradicted = passes & (is_over | _over_when_summed(job, outcomes, printed, members))
    doubted = ~np.isnan(columns.get(DOUBT, NAN))
    held = contradicted | (passes & _turnable(job, columns, outcomes, members))
    bits = job.caution_table.bit(job.caution_table.doubt, doubted) | job.caution_table.bit(
        job.caution_table.own_result, contradicted
    )
    cautions = outcomes.cautions | bits if job.cautions else outcomes.cautions
    rank = np.where(held, INCONCLUSIVE, outcomes.rank)
    return CheckedOutcomes(outcomes._replace(rank=rank, cautions=cautions), held)


def judge_devices(
    job: Job, columns: Columns, members: Membership, owners: Values
) -> tuple[Outcomes, GroupVerdicts, GroupVerdicts]:
    """The rows, the groups, and each device as its worst. `owners` has each group's device."""
    rows = judge_with_warnings(job, columns, members).outcomes
    groups = group_verdicts(job, rows, members)
    if members.size == owners[-1] + 1:
        return rows, groups, groups
    starts = np.searchsorted(owners, np.arange(owners[-1] + 1))
    worse = (np.maximum, np.fmax, np.bitwise_or)
    return (
        rows,
        groups,
        GroupVerdicts(*(f.reduceat(v, starts) for f, v in zip(worse, groups, strict=True))),
    )


def _turnable(job: Job, columns: Columns, outcomes: Outcomes, members: Membership | None) -> Values:
    factor = np.nan_to_num(columns.get(DOUBT, NAN), nan=1.0)
    if not (factor > 1).any():
        return NO_ROW
    raised = {name: columns[name] * factor for name in job.ruleset.measurements if name in columns}
    plain = Job(job.ruleset, job.tier, terms=members is not None)
    worse = judge_rows(plain, at_power_share(job, columns, factor) | raised)
    turns = (worse.rank != PASS) | (factor >= UNBOUNDED)
    if members:
        turns |= _in_turned_sum(job, outcomes, worse, members)
    if NEARER in columns:
        turns |= _turns_when_nearer(job, columns, outcomes, members)
    return turns & (factor > 1)


def _turns_when_nearer(
    job: Job, columns: Columns, outcomes: Outcomes, members: Membership | None
) -> Values:
    """No factor stands for a nearer distance, where a method may end or need a caution."""
    careful = Job(job.ruleset, job.tier, terms=members is not None, cautions=True)
    distance = np.fmin(columns.get("distance", NAN), columns[NEARER])
    here = judge_rows(careful, columns)
    nearer = judge_rows(careful, at_distance(columns, distance))
    stated = reduce(
        np.bitwise_or,
        map(careful.caution_table.bit, careful.caution_table.stated),
        careful.caution_table.none,
    )
    turns = (nearer.rank != PASS) | ((nearer.cautions & ~here.cautions & stated) != 0)
    if members:
        turns |= _in_turned_sum(job, outcomes, nearer, members)
    return turns & ~np.isnan(columns[NEARER])


def _in_turned_sum(job: Job, outcomes: Outcomes, worse: Outcomes, members: Membership) -> Values:
    """Rows in a sum that passes with `outcomes`, and does not with `worse`."""
    plain = Job(job.ruleset, job.tier, terms=True)
    passes = group_verdicts(plain, outcomes, members).rank == PASS
    still_passes = group_verdicts(plain, worse, members).rank == PASS
    found = np.zeros(len(outcomes.rank), bool)
    found[members.rows[(passes & ~still_passes)[members.groups[members.slots]]]] = True
    return found


def _over_when_summed(
    job: Job, outcomes: Outcomes, printed: Values, members: Membership | None
) -> Values:
    """Rows whose printed results are higher than ours, in a sum that those would put over."""
    with np.errstate(all="ignore"):
        excess = np.fmax(printed / outcomes.ratio, 1.0)
    is_higher = excess > 1 + AGREEMENT
    if members is None or not is_higher.any():
        return NO_ROW
    raised = [terms._replace(ratio=terms.ratio * excess) for terms in outcomes.terms]
    return _in_turned_sum(job, outcomes, outcomes._replace(terms=raised), members) & is_higher


def _printed_ratio(job: Job, columns: Columns, outcomes: Outcomes, claimed: list[str]) -> Values:
    """The highest ratio that one of a row's printed results, or a result with its limit, gives."""
    ruleset = job.ruleset
    effects = {name: item.effect for name, item in ruleset.vocabulary.values.items() if item.effect}
    deciding = ruleset.value_units.keys() - {region.value for region in ruleset.regions}
    names = tuple(name for name in claimed if name in effects and name in deciding)
    ours = judge_rows(Job(ruleset, job.tier, names), columns).values if names else {}
    factors = {}
    with np.errstate(all="ignore"):
        for name, values in ours.items():
            computed = to_base(values, ruleset.value_units[name])
            factors[name] = (columns[REPORTED + name] / computed) ** effects[name]
        largest = columns.get(f"{REPORTED}ratio", NAN)
        for shown in [*((name,) for name in factors), *(r.compares for r in ruleset.routes)]:
            if shown and all(name in factors for name in shown):
                product = np.prod([factors[name] for name in shown], axis=0)
                largest = np.fmax(largest, outcomes.ratio * product)
    return largest
