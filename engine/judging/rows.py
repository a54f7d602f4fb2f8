"""The evaluator. It gives one verdict for each row, whether for two transmitters or two million."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from ..base.array_types import Floats, Indices
from ..base.fields import TOP_FREQUENCY
from ..base.threads import in_pairs
from ..model.cautions import CautionTable, caution_table
from ..model.columns import Columns, row_count, take_rows
from ..model.keys import Key
from ..model.ruleset import Ruleset
from .cautions import NO_CAUTIONS, CautionFinder
from .outcomes import Outcomes, joined_blocks
from .ranges import Scan, scan
from .routes import reported_value, try_routes
from .scope import Scope
from .subdivision import TIE_BREAKS, in_results
from .terms import Terms, all_terms
from .verdicts import INCONCLUSIVE, PASS

BLOCK = 1 << 17  # points at a time, so that the arrays stay in the processor's cache
_RANGES_AT_ONCE = 1 << 16

# How closely a frequency range is examined: at its ends and the band edges in it, which may miss a
# failure; enough to show its verdict; or enough to find its highest ratio too.
Depth = Literal["edges", "verdict", "all"]


@dataclass(frozen=True)
class Job:
    """A ruleset and tier, and what to compute beyond the verdict and the ratio."""

    ruleset: Ruleset
    tier: str
    values: tuple[str, ...] = ()  # the names of the values to report
    cautions: bool = False
    terms: bool = False  # whether to find each row's terms for simultaneous transmission
    depth: Depth = "all"
    unread: tuple[Key, ...] = ()  # keys that are given, and that the ruleset does not read

    def given(self, keys: Iterable[Key]) -> "Job":
        """Return the job for transmitters that have only these keys."""
        by_name = {key.name: key for key in keys}
        unread = [key for key in by_name.values() if key.is_typed and not self.ruleset.reads(key)]
        values = []
        for name in self.values:
            declared = self.ruleset.vocabulary.values.get(name)
            if declared is None or not declared.needs or declared.needs in by_name:
                values.append(name)
        return replace(self, unread=tuple(unread), values=tuple(values))

    def scan(self, columns: Columns, variable: str, low: Floats, high: Floats) -> Scan:
        """Return the points at which to judge each row, as an input runs from `low` to `high`."""
        scope = Scope(self.ruleset, self.tier, columns)
        if self.depth == "edges":
            return scan(scope, variable, low, high, None)
        needs_cutting = partial(
            in_results,
            terms=self.terms,
            cautions=self.cautions,
            verdict_only=self.depth == "verdict",
        )
        return scan(scope, variable, low, high, needs_cutting)

    @property
    def caution_table(self) -> CautionTable:
        return caution_table(self.ruleset, self.tier, self.unread)


def judge_rows(job: Job, columns: Columns) -> Outcomes:
    """Judge every row. Each array in the result has a value for each row, and may be read-only."""
    size = row_count(columns)
    block_size = _RANGES_AT_ONCE if TOP_FREQUENCY in columns else BLOCK
    if size <= block_size:
        return _judge_block(job, columns).for_each_row(size)
    blocks = [slice(start, min(start + block_size, size)) for start in range(0, size, block_size)]
    outcomes = in_pairs(lambda block: _judge_block(job, take_rows(columns, block)), blocks)
    return joined_blocks(zip(blocks, outcomes, strict=True), size)


def at_points(columns: Columns, points: Scan) -> Columns:
    """Return a row for each frequency of a scan."""
    without_tops = {name: values for name, values in columns.items() if name != TOP_FREQUENCY}
    return take_rows(without_tops, points.rows) | {"frequency": points.points}


def _judge_block(job: Job, columns: Columns) -> Outcomes:
    if TOP_FREQUENCY in columns and (columns[TOP_FREQUENCY] > columns["frequency"]).any():
        return _judge_ranges(job, columns)
    return _judge_points(job, columns)


def _judge_points(job: Job, columns: Columns) -> Outcomes:
    """Judge rows at single frequencies."""
    scope = Scope(job.ruleset, job.tier, columns)
    trials, decision = try_routes(scope)
    finder = CautionFinder(scope, trials, job.caution_table) if job.cautions else None
    return Outcomes(
        rank=decision.rank,
        route=decision.route,
        ratio=decision.ratio,
        frequency=columns["frequency"],
        cautions=finder.of_rows(decision) if finder else NO_CAUTIONS,
        values={name: reported_value(scope, trials, decision, name) for name in job.values},
        terms=all_terms(scope, trials, finder) if job.terms else [],
    )


def _judge_ranges(job: Job, columns: Columns) -> Outcomes:
    """Judge each row at many frequencies of its range, and report the worst."""
    points = job.scan(columns, "frequency", columns["frequency"], columns[TOP_FREQUENCY])
    tie_breaks: tuple[str, ...] = ()
    if job.depth == "all":
        tie_breaks = tuple(name for name in TIE_BREAKS if name in job.ruleset.value_units)
    lowest_names = _reported_at_their_lowest(job)
    at_each = judge_rows(replace(job, values=tie_breaks + lowest_names), at_points(columns, points))

    scores = [at_each.values[name] * TIE_BREAKS[name] for name in tie_breaks]
    worst = points.worst([at_each.rank, at_each.ratio, *scores])
    rank, frequency = at_each.rank[worst], at_each.frequency[worst]

    cautions = points.reduce(np.bitwise_or, at_each.cautions)
    if job.cautions:
        cautions = cautions | job.caution_table.bit(job.caution_table.unshown, points.is_unshown)

    values = {}
    if job.values:
        values_job = replace(job, cautions=False, terms=False)
        values = _judge_points(values_job, columns | {"frequency": frequency}).values
        for name in lowest_names:
            values[name] = points.reduce(np.fmin, at_each.values[name])

    return Outcomes(
        rank=np.where(points.is_unshown & (rank == PASS), INCONCLUSIVE, rank),
        route=at_each.route[worst],
        ratio=at_each.ratio[worst],
        frequency=frequency,
        cautions=cautions,
        values=values,
        terms=[_worst_terms(points, terms) for terms in at_each.terms],
    )


def _reported_at_their_lowest(job: Job) -> tuple[str, ...]:
    """Return the values, such as caps on power, of which a range reports its lowest."""
    declared = job.ruleset.vocabulary.values
    return tuple(name for name in job.values if name in declared and declared[name].over_a_range)


def _worst_terms(points: Scan, terms: Terms) -> Terms:
    worst: Indices = points.worst([terms.ratio])
    return Terms(
        ratio=terms.ratio[worst],
        is_whole=points.reduce(np.logical_and, terms.is_whole) & ~points.is_unshown,
        route=terms.route[worst],
        frequency=terms.frequency[worst],
        cautions=points.reduce(np.bitwise_or, terms.cautions),
    )
