"""The evaluator: one verdict per row, whether for two transmitters or two million."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.threads import in_pairs
from ..model.cautions import CautionTable, caution_table
from ..model.columns import Columns, row_count, take_rows
from ..model.keys import Key
from ..model.ruleset import Ruleset
from .cautions import CautionFinder
from .ranges import Scan, scan
from .routes import report_values, try_routes
from .scope import Scope
from .subdivision import TIE_BREAKS, in_results
from .terms import Terms, all_terms
from .verdicts import INCONCLUSIVE, PASS

BLOCK = 1 << 17  # points at a time, so that the arrays stay in the processor's cache
_RANGES_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Job:
    """A ruleset and tier, and what to compute beyond the verdict and the ratio."""

    ruleset: Ruleset
    tier: str
    values: tuple[str, ...] = ()
    cautions: bool = False
    terms: bool = False
    # How much of a range is shown: its edges alone, which may miss a failure; its verdict; or all.
    depth: Literal["edges", "verdict", "all"] = "all"
    unread: tuple[Key, ...] = ()  # keys that are given, and that the ruleset does not read

    def given(self, keys: Iterable[Key]) -> "Job":
        """For transmitters that have only these keys."""
        by_name = {key.name: key for key in keys}
        unread = (key for key in by_name.values() if key.is_typed and not self.ruleset.reads(key))
        about = self.ruleset.vocabulary.values
        values = (n for n in self.values if n not in about or about[n].needs in ("", *by_name))
        return replace(self, unread=tuple(unread), values=tuple(values))

    def scan(self, columns: Columns, variable: str, low: Values, high: Values) -> Scan:
        watch = partial(
            in_results,
            terms=self.terms,
            cautions=self.cautions,
            verdict_only=self.depth == "verdict",
        )
        fixed = Scope(self.ruleset, self.tier, columns)
        return scan(fixed, variable, low, high, None if self.depth == "edges" else watch)

    @property
    def caution_table(self) -> CautionTable:
        return caution_table(self.ruleset, self.tier, self.unread)


class Outcomes(NamedTuple):
    rank: Values
    route: Values
    ratio: Values
    frequency: Values
    cautions: Values
    values: dict[str, Values]
    terms: list[Terms]


def judge_rows(job: Job, columns: Columns) -> Outcomes:
    """Every array in the result has a value for each row. Some are read-only views."""
    size, stride = row_count(columns), _RANGES_AT_ONCE if TOP_FREQUENCY in columns else BLOCK
    if 0 < size <= stride:
        return _spread(_judge_block(job, columns), size)
    blocks = [slice(start, min(start + stride, size)) for start in range(0, size, stride)]
    parts = in_pairs(lambda block: _judge_block(job, take_rows(columns, block)), blocks)
    joined: list[Values] = []
    for block, part in zip(blocks, parts, strict=True):
        arrays = [*part[:5], *part.values.values(), *(a for terms in part.terms for a in terms)]
        joined = joined or [None] * len(arrays)
        joined = [_store(*pair, block, size) for pair in zip(joined, arrays, strict=True)]
    whole = (np.broadcast_to(array, size) if np.ndim(array) == 0 else array for array in joined)
    rank, route, ratio, frequency, cautions = (next(whole) for _ in range(5))
    values = {name: next(whole) for name in part.values}
    terms = [Terms(*(next(whole) for _ in Terms._fields)) for _ in part.terms]
    return Outcomes(rank, route, ratio, frequency, cautions, values, terms)


def _spread(outcomes: Outcomes, size: int) -> Outcomes:
    """Return the outcomes with each scalar as a view of `size` rows."""

    def for_each_row(values: Values) -> Values:
        # A column may be the caller's own input array, which the caller is free to change.
        return values.copy() if values.ndim else np.broadcast_to(values, size)

    rank, route, ratio, frequency, cautions = map(for_each_row, outcomes[:5])
    values = {name: for_each_row(column) for name, column in outcomes.values.items()}
    terms = [Terms(*map(for_each_row, of_sum)) for of_sum in outcomes.terms]
    return Outcomes(rank, route, ratio, frequency, cautions, values, terms)


def _store(whole: Values, part: Values, block: slice, size: int) -> Values:
    """Put a block's part into the whole, which stays a scalar for as long as it can."""
    if np.ndim(whole) == 0:
        if np.ndim(part) == 0 and (whole is None or np.array_equal(whole, part, equal_nan=True)):
            return part
        earlier, whole = whole, np.empty(size, part.dtype)
        if earlier is not None:
            whole[: block.start] = earlier
    whole[block] = part
    return whole


def _judge_block(job: Job, columns: Columns) -> Outcomes:
    low = columns["frequency"]
    if TOP_FREQUENCY not in columns or not (columns[TOP_FREQUENCY] > low).any():
        return _judge_points(job, columns)
    cut = job.scan(columns, "frequency", low, columns[TOP_FREQUENCY])
    keys = tuple(name for name in TIE_BREAKS if name in job.ruleset.value_units)
    if job.depth != "all":
        keys = ()
    about = job.ruleset.vocabulary.values
    lowest = tuple(name for name in job.values if name in about and about[name].over_a_range)
    found = judge_rows(replace(job, values=keys + lowest), at_points(columns, cut))
    ties = (found.values[name] * TIE_BREAKS[name] for name in keys)
    worst = cut.worst([found.rank, found.ratio, *ties])
    rank, route, ratio, frequency = (part[worst] for part in found[:4])
    cautions, values = cut.reduce(np.bitwise_or, found.cautions), {}
    if job.cautions:
        cautions = cautions | job.caution_table.bit(job.caution_table.unshown, cut.is_unshown)
    if job.values:
        plain = replace(job, cautions=False, terms=False)
        values = _judge_points(plain, columns | {"frequency": frequency}).values
        values |= {name: cut.reduce(np.fmin, found.values[name]) for name in lowest}
    rank = np.where(cut.is_unshown & (rank == PASS), INCONCLUSIVE, rank)
    terms = [_worst_terms(cut, terms) for terms in found.terms]
    return Outcomes(rank, route, ratio, frequency, cautions, values, terms)


def at_points(columns: Columns, cut: Scan) -> Columns:
    others = {name: values for name, values in columns.items() if name != TOP_FREQUENCY}
    return take_rows(others, cut.rows) | {"frequency": cut.points}


def _worst_terms(cut: Scan, terms: Terms) -> Terms:
    worst = cut.worst([terms.ratio])
    return Terms(
        terms.ratio[worst],
        cut.reduce(np.logical_and, terms.is_whole) & ~cut.is_unshown,
        terms.route[worst],
        terms.frequency[worst],
        cut.reduce(np.bitwise_or, terms.cautions),
    )


def _judge_points(job: Job, columns: Columns) -> Outcomes:
    scope = Scope(job.ruleset, job.tier, columns)
    trials, decision = try_routes(scope)
    finder = CautionFinder(scope, trials, job.caution_table) if job.cautions else None
    return Outcomes(
        decision.rank,
        decision.way,
        decision.ratio,
        columns["frequency"],
        finder.of_rows(decision) if finder else np.uint8(0),
        report_values(scope, trials, decision, job.values),
        all_terms(scope, trials, finder) if job.terms else [],
    )
