"""Reasons for many inconclusive rows. Rows that stumble on the same things are worded once."""

from collections.abc import Iterator

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import TRUE
from ..judging.routes import try_routes
from ..judging.rows import Job
from ..judging.scope import Scope, is_known
from ..judging.span_cache import number_distinct_rows
from ..judging.verdicts import INCONCLUSIVE, Decision
from ..model.columns import Columns, row_count, take_rows
from ..model.result import HELD
from .causes import RepresentativeScope
from .reasons import reason_at


def bulk_reasons(job: Job, points: Columns) -> tuple[list[str], Values]:
    """The texts, and each row's position among them. `points` are at their worst frequency."""
    scope = Scope(job.ruleset, job.tier, points)
    decision = try_routes(scope)[1]
    size = row_count(points)
    varying = [
        trait for trait in _traits(scope, decision) if np.ndim(trait) and trait.min() < trait.max()
    ]
    positions = number_distinct_rows([np.zeros(size), *varying])
    firsts = np.unique(positions, return_index=True)[1]
    rank, way = (np.broadcast_to(part, size) for part in decision[:2])

    def text(row: int) -> str:
        one = RepresentativeScope(job.ruleset, job.tier, take_rows(points, row))
        return reason_at(one, "" if way[row] >= 0 else None) if rank[row] == INCONCLUSIVE else HELD

    return [text(row) for row in firsts.tolist()], positions


def _traits(scope: Scope, decision: Decision) -> Iterator[Values]:
    """Small whole numbers, in which two rows differ if their reasons do."""
    ruleset = scope.ruleset
    yield from (decision.rank, decision.way + 1)
    yield from (is_known(scope.value(name)) for name in ruleset.used_nodes)
    yield from (scope.segment(table) for table in ruleset.tables if scope.tier in table.segments)
    for route in ruleset.routes:
        yield scope.run(route.ratio) >= 0
        yield from (scope.run(condition.test) for condition in route.conditions)
        if route.gives_way:
            yield scope.run(route.gives_way)
    yield from (scope.run(rule.when) for rule in ruleset.cautions if rule.stops and rule.when)
    yield from (scope.run(step.when) == TRUE for step in ruleset.next_steps if step.when)
