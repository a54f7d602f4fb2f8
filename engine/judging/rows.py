"""The evaluator: one verdict per row, whether for two transmitters or two million."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.quantities import TOP_FREQUENCY
from ..formulas.arrays import Values, take
from ..model.cautions import CautionBook, caution_book
from ..model.columns import Columns, row_count, take_rows
from ..model.keys import Key
from ..model.ruleset import Ruleset
from .breakpoints import breakpoints
from .cautions import CautionFinder
from .ranges import STEP, Scan, spread, step_counts
from .routes import report_values, try_routes
from .scope import Scope
from .terms import Terms, all_terms

BLOCK = 1 << 17  # points at a time, so that the arrays stay in the processor's cache
# Where no ratio tells the worst frequency, these do; the sign makes larger worse.
_TIE_BREAKS = {"min_distance": 1, "limit": -1, "threshold": -1}


@dataclass(frozen=True)
class Job:
    """A ruleset and tier, and what to compute beyond the verdict and the ratio."""

    ruleset: Ruleset
    tier: str
    values: tuple[str, ...] = ()
    cautions: bool = False
    terms: bool = False
    step: float = STEP
    unread: tuple[Key, ...] = ()  # keys that are given, and that the ruleset does not read

    def given(self, keys: Iterable[Key]) -> "Job":
        """For transmitters that have only these keys."""
        by_name = {key.name: key for key in keys}
        unread = (key for key in by_name.values() if key.is_typed and not self.ruleset.reads(key))
        about = self.ruleset.vocabulary.values
        values = (n for n in self.values if n not in about or about[n].needs in ("", *by_name))
        return replace(self, unread=tuple(unread), values=tuple(values))

    @property
    def book(self) -> CautionBook:
        return caution_book(self.ruleset, self.tier, self.unread)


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
    blocks = list(_blocks(columns, job.step))
    parts = (_judge_block(job, take_rows(columns, block)) for block in blocks)
    size = row_count(columns)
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


def _blocks(columns: Columns, step: float) -> Iterator[slice]:
    size = row_count(columns)
    starts = list(range(0, size, BLOCK))
    if TOP_FREQUENCY in columns:
        points = np.cumsum(step_counts(columns["frequency"], columns[TOP_FREQUENCY], step) + 1)
        starts = np.unique(np.searchsorted(points, range(0, points[-1], BLOCK), "right")).tolist()
    return (slice(start, stop) for start, stop in pairwise([*starts, size]))


def _judge_block(job: Job, columns: Columns) -> Outcomes:
    low = columns["frequency"]
    if TOP_FREQUENCY not in columns or (columns[TOP_FREQUENCY] == low).all():
        return _judge_points(job, columns)
    scan = spread(low, columns[TOP_FREQUENCY], breakpoints(job.ruleset, "frequency"), job.step)
    keys = tuple(name for name in _TIE_BREAKS if name in job.ruleset.value_units)
    points = take_rows(columns, scan.rows) | {"frequency": scan.frequencies}
    found = _judge_points(replace(job, values=keys), points)
    ties = (found.values[name] * _TIE_BREAKS[name] for name in keys)
    worst = scan.worst([found.rank, found.ratio, *ties])
    at_worst = columns | {"frequency": scan.frequencies[worst]}
    return _judge_points(replace(job, cautions=False, terms=False), at_worst)._replace(
        cautions=scan.reduce(np.bitwise_or, found.cautions),
        terms=[_worst_terms(scan, terms) for terms in found.terms],
    )


def _worst_terms(scan: Scan, terms: Terms) -> Terms:
    worst = scan.worst([terms.ratio])
    return Terms(
        take(terms.ratio, worst),
        scan.reduce(np.logical_and, terms.is_whole),
        take(terms.route, worst),
        take(terms.frequency, worst),
        scan.reduce(np.bitwise_or, terms.cautions),
    )


def _judge_points(job: Job, columns: Columns) -> Outcomes:
    scope = Scope(job.ruleset, job.tier, columns)
    trials, decision = try_routes(scope)
    finder = CautionFinder(scope, trials, job.book) if job.cautions else None
    return Outcomes(
        decision.rank,
        decision.way,
        decision.ratio,
        columns["frequency"],
        finder.of_rows(decision) if finder else np.uint8(0),
        report_values(scope, trials, decision, job.values),
        all_terms(scope, trials, finder) if job.terms else [],
    )
