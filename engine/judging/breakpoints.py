"""The values of an input at which a ruleset changes course: band edges and conditions."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from ..base.units import convert
from ..formulas.arrays import NAN, run
from ..formulas.syntax import Binding, Expression, names_in
from ..model.ruleset import Ruleset, expressions_of


@lru_cache(maxsize=64)
def breakpoints(ruleset: Ruleset, quantity: str) -> tuple[float, ...]:
    """In the input's own unit, rising."""
    marks: list[tuple[Binding, float]] = []
    for table in ruleset.tables:
        marks += [(table.key, edge) for cut in table.segments.values() for edge in cut.edges]
    for grid in ruleset.grids:
        marks += [(axis.key, point) for axis in grid.axes for point in axis.points]
    # Few rows have a cap on power, and a scan finds the ends of one without these marks.
    caps = {cap.name for cap in ruleset.power_caps}
    nodes = [node for name, node in ruleset.used_nodes.items() if name not in caps]
    formulas = [item for node in nodes for item in expressions_of(node)]
    for expression in (*formulas, *ruleset.deciding_expressions()):
        marks += _compared_constants(expression)
    own = ((key, mark) for key, mark in marks if key.quantity == quantity)
    points = (convert(mark, key.unit, ruleset.nodes[quantity].unit) for key, mark in own)
    return tuple(sorted({float(f"{point:.14g}") for point in points if point > 0}))


def _compared_constants(expression: Expression) -> Iterator[tuple[Binding, float]]:
    pairs = _comparisons(expression.tree)
    return ((expression.bindings[n], value) for n, value in pairs if n in expression.bindings)


@lru_cache(maxsize=4096)
def _comparisons(tree: ast.expr) -> list[tuple[str, float]]:
    return [
        (name, float(run(side, lambda _: NAN)))
        for node in ast.walk(tree)
        if isinstance(node, ast.Compare)
        for side in filter(_is_number, [node.left, *node.comparators])
        for name in names_in(node)
    ]


def _is_number(node: ast.expr) -> bool:
    is_word = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return not is_word and not any(names_in(node))
