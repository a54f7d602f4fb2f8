"""Holds back each pass that a warning about the input, or a reported result, could reverse."""

from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Mask
from ..base.typed_numbers import AGREEMENT
from ..base.units import to_base
from ..formulas.arrays import NAN, NO_ROW
from ..model.columns import Columns
from ..model.doubts import DOUBT, NEARER, REPORTED, UNBOUNDED
from ..model.grouping import Membership
from .groups import group_verdicts
from .outcomes import Outcomes
from .rows import Job, judge_rows
from .sweeps import at_distance, at_power_share
from .verdicts import INCONCLUSIVE, PASS

_ROUNDING = 1e-6  # a reported value may equal its limit


class CheckedOutcomes(NamedTuple):
    outcomes: Outcomes
    is_held_back: Mask  # the rows that pass as they were read, and are now inconclusive


def has_warnings_or_results(columns: Columns) -> bool:
    """Tell whether the file gave anything that could hold back a pass."""
    return DOUBT in columns or any(name.startswith(REPORTED) for name in columns)


def judge_with_warnings(job: Job, columns: Columns, members: Membership | None) -> CheckedOutcomes:
    """Judge rows, and again with the worst case of each warning. `members` needs terms."""
    outcomes = judge_rows(job, columns)
    if not has_warnings_or_results(columns):
        return CheckedOutcomes(outcomes, NO_ROW)
    passes = outcomes.rank == PASS
    is_contradicted = passes & _is_reported_over(job, columns, outcomes, members)
    is_held_back = is_contradicted | (passes & _fails_at_worst(job, columns, outcomes, members))
    cautions = outcomes.cautions
    if job.cautions:
        table = job.caution_table
        has_warning = ~np.isnan(columns.get(DOUBT, NAN))
        cautions = cautions | table.bit(table.doubt, has_warning)
        cautions = cautions | table.bit(table.own_result, is_contradicted)
    rank = np.where(is_held_back, INCONCLUSIVE, outcomes.rank)
    return CheckedOutcomes(outcomes._replace(rank=rank, cautions=cautions), is_held_back)


def _fails_at_worst(
    job: Job, columns: Columns, outcomes: Outcomes, members: Membership | None
) -> Mask:
    """Return the rows with a warning that would not pass if the worst that it allows were true."""
    factor = np.nan_to_num(columns.get(DOUBT, NAN), nan=1.0)
    may_be_higher: Mask = factor > 1
    if not may_be_higher.any():
        return NO_ROW
    raised = at_power_share(job, columns, factor)
    for name in job.ruleset.measurements:
        if name in columns:
            raised[name] = columns[name] * factor
    worse = judge_rows(Job(job.ruleset, job.tier, terms=members is not None), raised)
    fails: Mask = (worse.rank != PASS) | (factor >= UNBOUNDED)
    if members:
        fails |= _in_sum_that_stops_passing(job, outcomes, worse, members)
    if NEARER in columns:
        fails |= _fails_when_nearer(job, columns, outcomes, members)
    return fails & may_be_higher


def _fails_when_nearer(
    job: Job, columns: Columns, outcomes: Outcomes, members: Membership | None
) -> Mask:
    """Return the rows that lose their pass, or gain a caution, at the distance that a note gives.

    No factor can stand for a nearer distance, because a method may cease to apply there.
    """
    with_cautions = Job(job.ruleset, job.tier, terms=members is not None, cautions=True)
    distance = np.fmin(columns.get("distance", NAN), columns[NEARER])
    as_read = judge_rows(with_cautions, columns)
    nearer = judge_rows(with_cautions, at_distance(columns, distance))

    table = with_cautions.caution_table
    cautions_of_rules = table.none
    for caution in table.stated:
        cautions_of_rules = cautions_of_rules | table.bit(caution)
    gains_caution = (nearer.cautions & ~as_read.cautions & cautions_of_rules) != 0

    fails: Mask = (nearer.rank != PASS) | gains_caution
    if members:
        fails |= _in_sum_that_stops_passing(job, outcomes, nearer, members)
    return fails & ~np.isnan(columns[NEARER])


def _in_sum_that_stops_passing(
    job: Job, outcomes: Outcomes, worse: Outcomes, members: Membership
) -> Mask:
    """Return the rows of each group that passes with `outcomes`, and does not with `worse`."""
    sums_job = Job(job.ruleset, job.tier, terms=True)
    passes = group_verdicts(sums_job, outcomes, members).rank == PASS
    still_passes = group_verdicts(sums_job, worse, members).rank == PASS
    stops_passing = passes & ~still_passes
    rows = np.zeros(len(outcomes.rank), bool)
    rows[members.rows[stops_passing[members.groups[members.slots]]]] = True
    return rows


def _is_reported_over(
    job: Job, columns: Columns, outcomes: Outcomes, members: Membership | None
) -> Mask:
    """Return the rows whose reported results are over the limit, alone or in a sum."""
    reported = _reported_ratio(job, columns, outcomes)
    bounds = np.array([route.bound for route in job.ruleset.routes])
    is_over: Mask = reported > bounds[outcomes.route] * (1 + _ROUNDING)

    with np.errstate(all="ignore"):
        excess = np.fmax(reported / outcomes.ratio, 1.0)
    is_higher = excess > 1 + AGREEMENT
    if members is None or not is_higher.any():
        return is_over
    raised_terms = [terms._replace(ratio=terms.ratio * excess) for terms in outcomes.terms]
    as_reported = outcomes._replace(terms=raised_terms)
    is_over |= _in_sum_that_stops_passing(job, outcomes, as_reported, members) & is_higher
    return is_over


def _reported_ratio(job: Job, columns: Columns, outcomes: Outcomes) -> Floats:
    """Return the highest ratio from one reported value, or from one with its reported limit."""
    factors = _factors_of_reported_values(job, columns)
    combinations: list[tuple[str, ...]] = [(name,) for name in factors]
    combinations += [route.compares for route in job.ruleset.routes]
    highest = columns.get(f"{REPORTED}ratio", NAN)
    with np.errstate(all="ignore"):
        for names in combinations:
            if names and all(name in factors for name in names):
                product = np.prod([factors[name] for name in names], axis=0)
                highest = np.fmax(highest, outcomes.ratio * product)
    return highest


def _factors_of_reported_values(job: Job, columns: Columns) -> dict[str, Floats]:
    """Return for each reported value how many times higher the ratio would be if it were right."""
    ruleset = job.ruleset
    deciding_names = ruleset.value_units.keys() - {region.value for region in ruleset.regions}
    exponents = {}
    for name, declared in ruleset.vocabulary.values.items():
        if declared.effect and name in deciding_names and REPORTED + name in columns:
            exponents[name] = declared.effect
    if not exponents:
        return {}
    computed = judge_rows(Job(ruleset, job.tier, tuple(exponents)), columns).values
    factors = {}
    with np.errstate(all="ignore"):
        for name, exponent in exponents.items():
            ours = to_base(computed[name], ruleset.value_units[name])
            factors[name] = (columns[REPORTED + name] / ours) ** exponent
    return factors
