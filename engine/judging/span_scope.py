"""The quantities of a ruleset while one input runs over a stretch in each row."""

import ast
from functools import lru_cache, reduce
from itertools import pairwise

import numpy as np

from ..base.array_types import Values
from ..base.units import UNITS
from ..formulas import spans
from ..formulas.arrays import CONSTANTS, FALSE, NAN, TRUE
from ..formulas.spans import Span, bounds_of, call, either, is_always, may_jump, with_jumps
from ..formulas.syntax import Binding, Expression, names_in, operands
from ..model.keys import Key
from ..model.limits import Axis, LimitTable, Segments
from ..model.ruleset import Definition, LimitColumn, Node, Ruleset, sources_of
from .absent_inputs import absent_inputs
from .scope import Locals, Scope


@lru_cache(maxsize=128)
def resting_on(ruleset: Ruleset, variable: str) -> frozenset[str]:
    found = {variable}
    for name, node in ruleset.behind(Binding(name, "") for name in ruleset.nodes).items():
        if any(source.quantity in found for source in sources_of(node)):
            found.add(name)
    return frozenset(found)


class SpanScope:
    """As `Scope`, which it leaves all to that does not rest on the variable."""

    def __init__(self, fixed: Scope, variable: str, low: Values, high: Values) -> None:
        self.fixed, self.ruleset, self.tier = fixed, fixed.ruleset, fixed.tier
        self._varying = resting_on(fixed.ruleset, variable)
        self._values = {variable: Span(np.stack([low, high]), (high - low,) * 2)}
        # Distances are tried at a range's turns, so those must show whatever the distance is.
        self.in_frequency = variable == "frequency"
        self._absent = absent_inputs(self.ruleset, fixed.given_inputs | {variable})

    def read(self, binding: Binding) -> Values:
        name = binding.quantity
        if name not in self._varying:
            return self.fixed.read(binding)
        node = self.ruleset.nodes[name]
        if name not in self._values:
            self._values[name] = self._compute(node)
        return _converted(self._values[name], node.unit, binding.unit)

    def run(self, expression: Expression, local: Locals | None = None) -> Values:
        if (constant := self._absent.of_expression(expression)) is not None:
            return constant
        return self._run(expression.tree, expression, local or {})

    def all_hold(self, tests: list[Expression]) -> Values:
        return self._joined(True, [(test.tree, test) for test in tests], {})

    def _joined(
        self, is_and: bool, conditions: list[tuple[ast.expr, Expression]], local: Locals
    ) -> Values:
        deciding = FALSE if is_and else TRUE
        result: Values = TRUE if is_and else FALSE
        for node, owner in conditions:
            condition = self._run(node, owner, local)
            if is_always(condition, deciding).all() and not self._may_turn_elsewhere(node, owner):
                return deciding
            result = spans.joined(is_and, result, condition, self.in_frequency)
        return result

    def _may_turn_elsewhere(self, node: ast.expr, owner: Expression) -> bool:
        """Whether what this condition hides in a range could matter at another distance."""
        read = (owner.bindings[name].quantity for name in names_in(node) if name in owner.bindings)
        return self.in_frequency and not resting_on(self.ruleset, "distance").isdisjoint(read)

    def _run(self, node: ast.expr, owner: Expression, local: Locals) -> Values:
        parts = (self._run(part, owner, local) for part in operands(node))
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return np.float64(number)
            case ast.Constant(value=word):
                return word
            case ast.Name(id=name) if name in owner.bindings:
                return self.read(owner.bindings[name])
            case ast.Name(id=name):
                return CONSTANTS[name] if name in CONSTANTS else local[name]
            case ast.BinOp(op=operator) | ast.UnaryOp(op=operator):
                return spans.operate(type(operator), *parts)
            case ast.Compare(ops=operators):
                links = (
                    spans.compare(o, *p) for o, p in zip(operators, pairwise(parts), strict=True)
                )
                return reduce(lambda a, b: spans.joined(True, a, b, self.in_frequency), links)
            case ast.BoolOp(op=operator):
                conditions = [(operand, owner) for operand in node.values]
                return self._joined(isinstance(operator, ast.And), conditions, local)
            case ast.IfExp(body=body, orelse=otherwise):
                test = next(parts)
                for truth, branch in ((TRUE, body), (FALSE, otherwise)):
                    if is_always(test, truth).all():
                        return self._run(branch, owner, local)
                return spans.choose(test, *parts)
        assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        return call(node.func.id, *parts)

    def _compute(self, node: Node) -> Values:
        if isinstance(node, Definition):
            return self.run(node.expression)
        if isinstance(node, LimitColumn):
            table = node.tables.get(self.tier)
            return self._look_up(table, node.name) if table else NAN
        if isinstance(node, Key):
            given = self.fixed.columns.get(node.input, NAN), *map(self.read, sources_of(node))
            value = call("lowest" if node.worse == "lower" else "highest", *given)
            default = NAN if node.default is None else np.float64(node.default)
            return spans.choose(call("given", value), value, default)
        return node.between(*(_position(axis, self.read(axis.key)) for axis in node.axes))

    def _look_up(self, table: LimitTable, column: str) -> Values:
        segments = table.segments[self.tier]
        segment, leaves = _segment(segments, self.read(table.key))
        result = NAN
        for index in np.flatnonzero(np.bincount(np.ravel(segment))):
            cells = [row.cells[column] for row in segments.rows[index] if column in row.cells]
            figure = reduce(lambda a, b: call("min", a, b), map(self.run, cells)) if cells else NAN
            result = either(segment == index, figure, result)
        return with_jumps(result, leaves)


def _segment(segments: Segments, key: Values) -> tuple[Values, Values]:
    """Where a key starts, and whether it may leave."""
    low, high = map(segments.locate, bounds_of(key))
    return low, (low != high) | may_jump(key)


def _position(axis: Axis, key: Values) -> tuple[Values, Values, Values]:
    if not isinstance(key, Span):
        return axis.position(key)
    (lower, upper, least), (_, _, most) = map(axis.position, key.bounds)
    points = np.array(axis.points)
    weight = (key - points[lower]) * (1 / (points[upper] - points[lower]))
    leaves = _segment(Segments(list(axis.points), [[]] * (2 * len(points) + 1)), key)[1]
    return lower, upper, with_jumps(either(most > least, weight, least), leaves)


def _converted(value: Values, source: str, target: str) -> Values:
    if source == target:
        return value
    old, new = UNITS[source], UNITS[target]
    if old.decibels:
        value = call("exp", value * (np.log(10) / old.decibels))
    value = value * np.float64(old.scale / new.scale)
    return call("log10", value) * np.float64(new.decibels) if new.decibels else value
