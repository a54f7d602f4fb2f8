"""Gives the reasons of many inconclusive rows. Rows that have the same causes are worded once."""

from collections.abc import Iterator

import numpy as np

from ..base.array_types import Indices, Values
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


def bulk_reasons(job: Job, points: Columns) -> tuple[list[str], Indices]:
    """Return the texts, and each row's position among them. Rows are at their worst frequency."""
    size = row_count(points)
    scope = Scope(job.ruleset, job.tier, points)
    _, decision = try_routes(scope)
    varying_traits = [np.zeros(size)]
    for trait in _traits(scope, decision):
        if trait.ndim and trait.min() < trait.max():
            varying_traits.append(trait)
    positions = number_distinct_rows(varying_traits)

    ranks = np.broadcast_to(decision.rank, size)
    routes = np.broadcast_to(decision.route, size)
    _, representatives = np.unique(positions, return_index=True)
    texts = []
    for row in representatives.tolist():
        if ranks[row] != INCONCLUSIVE:
            texts.append(HELD)  # only a warning about the input made it inconclusive
            continue
        representative = RepresentativeScope(job.ruleset, job.tier, take_rows(points, row))
        texts.append(reason_at(representative, "" if routes[row] >= 0 else None))
    return texts, positions


def _traits(scope: Scope, decision: Decision) -> Iterator[Values]:
    """Yield columns of small whole numbers, in which two rows differ if their reasons do."""
    ruleset = scope.ruleset
    yield decision.rank
    yield decision.route + 1
    for name in ruleset.used_nodes:
        yield is_known(scope.value(name))
    for table in ruleset.tables:
        if scope.tier in table.segments:
            yield scope.segment(table)
    for route in ruleset.routes:
        yield scope.run(route.ratio) >= 0
        for condition in route.conditions:
            yield scope.run(condition.test)
        if route.gives_way:
            yield scope.run(route.gives_way)
    for caution in ruleset.cautions:
        if caution.stops and caution.when:
            yield scope.run(caution.when)
    for step in ruleset.next_steps:
        if step.when:
            yield scope.run(step.when) == TRUE
