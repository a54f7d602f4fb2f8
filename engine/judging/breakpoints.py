"""Finds the values of an input at which a ruleset changes course: band edges and conditions."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from ..base.units import convert
from ..formulas.arrays import NAN, run
from ..formulas.syntax import Binding, Expression, names_in, operands
from ..model.ruleset import Ruleset, expressions_of


@lru_cache(maxsize=64)
def breakpoints(ruleset: Ruleset, quantity: str) -> tuple[float, ...]:
    """Return the breakpoints in the unit of the input itself, rising."""
    points = set()
    for binding, value in _all_breakpoints(ruleset):
        if binding.quantity == quantity:
            point = convert(value, binding.unit, ruleset.nodes[quantity].unit)
            if point > 0:
                points.add(float(f"{point:.14g}"))
    return tuple(sorted(points))


def _all_breakpoints(ruleset: Ruleset) -> Iterator[tuple[Binding, float]]:
    for table in ruleset.tables:
        for segments in table.segments.values():
            for edge in segments.edges:
                yield table.key, edge
    for grid in ruleset.grids:
        for axis in grid.axes:
            for point in axis.points:
                yield axis.key, point
    for expression in _formulas(ruleset):
        for name, value in _compared_numbers(expression.tree):
            if name in expression.bindings:
                yield expression.bindings[name], value


def _formulas(ruleset: Ruleset) -> Iterator[Expression]:
    # Few rows have a cap on power, and a scan finds the ends of one without breakpoints.
    caps = {cap.name for cap in ruleset.power_caps}
    for name, node in ruleset.used_nodes.items():
        if name not in caps:
            yield from expressions_of(node)
    yield from ruleset.deciding_expressions()


@lru_cache(maxsize=4096)
def _compared_numbers(tree: ast.expr) -> list[tuple[str, float]]:
    """Return each name in a comparison with each plain number in it: f and 300 for `f < 300`."""
    pairs = []
    for operand in operands(tree):
        pairs += _compared_numbers(operand)
        if isinstance(tree, ast.Compare) and _is_number(operand):
            number = float(run(operand, lambda _: NAN))
            pairs += [(name, number) for name in names_in(tree)]
    return pairs


def _is_number(node: ast.expr) -> bool:
    is_word = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return not is_word and not names_in(node)
