"""Bounds the quantities of a ruleset while one input runs over a stretch in each row."""

import ast
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..base.array_types import Floats, Mask, Values, same_in_every_row
from ..base.units import UNITS
from ..formulas import spans
from ..formulas.arrays import CONSTANTS, FALSE, NAN, TRUE
from ..formulas.spans import (
    Span,
    SpanOrArray,
    bounds_of,
    call,
    either,
    is_always,
    may_jump,
    operate,
    with_jumps,
)
from ..formulas.syntax import Binding, Expression, names_in, operands
from ..model.keys import Key
from ..model.limits import Axis, AxisPosition, LimitTable, Segments
from ..model.nodes import Definition, LimitColumn, Node, sources_of
from ..model.ruleset import Ruleset
from .absent_inputs import absent_inputs
from .scope import Scope

SpanLocals = Mapping[str, SpanOrArray]  # `ratio` and `passed`, in a pass test or a term of a sum


@lru_cache(maxsize=128)
def resting_on(ruleset: Ruleset, variable: str) -> frozenset[str]:
    """Return an input with every quantity that is computed from it."""
    dependants = {variable}
    sources_first = ruleset.behind(Binding(name, "") for name in ruleset.nodes)
    for name, node in sources_first.items():
        if any(source.quantity in dependants for source in sources_of(node)):
            dependants.add(name)
    return frozenset(dependants)


class SpanScope:
    """Gives a span for each quantity that rests on the variable. `fixed` computes the others."""

    def __init__(self, fixed: Scope, variable: str, low: Floats, high: Floats) -> None:
        self.fixed = fixed
        self.ruleset = fixed.ruleset
        self.tier = fixed.tier
        # Distances are later tried at the points of a frequency range. So those points must show
        # every change of a condition, even one that has no effect at the present distance.
        self.in_frequency = variable == "frequency"
        self._varying = resting_on(fixed.ruleset, variable)
        self._absent = absent_inputs(self.ruleset, fixed.given_inputs | {variable})
        width = high - low
        self._values: dict[str, SpanOrArray] = {
            variable: Span(np.stack([low, high]), (width, width))
        }

    def read(self, binding: Binding) -> SpanOrArray:
        name = binding.quantity
        if name not in self._varying:
            return self.fixed.read(binding)
        node = self.ruleset.nodes[name]
        if name not in self._values:
            self._values[name] = self._compute(node)
        return _converted(self._values[name], node.unit, binding.unit)

    def run(self, expression: Expression, local: SpanLocals | None = None) -> SpanOrArray:
        constant = self._absent.of_expression(expression)
        if constant is not None:
            return constant
        return self.run_part(expression.tree, expression, local or {})

    def all_hold(self, tests: list[Expression]) -> SpanOrArray:
        """Return whether all of these conditions are true."""
        return self._joined(True, [(test.tree, test) for test in tests], {})

    def run_part(self, part: ast.expr, expression: Expression, local: SpanLocals) -> SpanOrArray:
        match part:
            case ast.Constant(value=int(number) | float(number)):
                return _constant(number)
            case ast.Name(id=name) if name in expression.bindings:
                return self.read(expression.bindings[name])
            case ast.Name(id=name):
                return CONSTANTS[name] if name in CONSTANTS else local[name]
            case ast.Compare(comparators=[ast.Constant(value=str())]):
                return self.fixed.run(expression, part=part)  # A word is the same all along
            case ast.BoolOp():
                conditions = [(operand, expression) for operand in part.values]
                return self._joined(isinstance(part.op, ast.And), conditions, local)
            case ast.IfExp():
                return self._choice(part, expression, local)
        arguments = [self.run_part(operand, expression, local) for operand in operands(part)]
        match part:
            case ast.BinOp(op=operator) | ast.UnaryOp(op=operator):
                return operate(type(operator), *arguments)
            case ast.Compare():
                return self._comparison(part.ops, arguments)
        assert isinstance(part, ast.Call) and isinstance(part.func, ast.Name)
        return call(part.func.id, *arguments)

    def _comparison(self, operators: list[ast.cmpop], sides: list[SpanOrArray]) -> SpanOrArray:
        """Return a comparison, which may be a chain such as `30 < f < 300`."""
        result = None
        for operator, (left, right) in zip(operators, pairwise(sides), strict=True):
            link = spans.compare(operator, left, right)
            result = link if result is None else spans.joined(True, result, link, self.in_frequency)
        assert result is not None
        return result

    def _choice(self, choice: ast.IfExp, expression: Expression, local: SpanLocals) -> SpanOrArray:
        test = self.run_part(choice.test, expression, local)
        if is_always(test, TRUE).all():
            return self.run_part(choice.body, expression, local)
        if is_always(test, FALSE).all():
            return self.run_part(choice.orelse, expression, local)
        chosen = self.run_part(choice.body, expression, local)
        return spans.choose(test, chosen, self.run_part(choice.orelse, expression, local))

    def _joined(
        self, is_and: bool, conditions: list[tuple[ast.expr, Expression]], local: SpanLocals
    ) -> SpanOrArray:
        deciding = FALSE if is_and else TRUE
        result: SpanOrArray = TRUE if is_and else FALSE
        for part, expression in conditions:
            condition = self.run_part(part, expression, local)
            decides = is_always(condition, deciding).all()
            if decides and not self._may_differ_at_other_distances(part, expression):
                return deciding
            result = spans.joined(is_and, result, condition, self.in_frequency)
        return result

    def _may_differ_at_other_distances(self, part: ast.expr, expression: Expression) -> bool:
        if not self.in_frequency:
            return False
        resting_on_distance = resting_on(self.ruleset, "distance")
        for name in names_in(part):
            binding = expression.bindings.get(name)
            if binding and binding.quantity in resting_on_distance:
                return True
        return False

    def _compute(self, node: Node) -> SpanOrArray:
        if isinstance(node, Definition):
            return self.run(node.expression)
        if isinstance(node, LimitColumn):
            table = node.tables.get(self.tier)
            return self._look_up(table, node.name) if table else NAN
        if isinstance(node, Key):
            return self._input(node)
        down, across = node.axes
        down_position = _position(down, self.read(down.key))
        return node.between(down_position, _position(across, self.read(across.key)))

    def _input(self, key: Key) -> SpanOrArray:
        """Return an input that the rules also derive from a quantity that varies."""
        given = self.fixed.columns.get(key.input, NAN)
        derived = [self.read(source) for source in sources_of(key)]
        worse = call("lowest" if key.worse == "lower" else "highest", given, *derived)
        default = NAN if key.default is None else _constant(key.default)
        return spans.choose(call("given", worse), worse, default)

    def _look_up(self, table: LimitTable, column: str) -> SpanOrArray:
        segments = table.segments[self.tier]
        segment_of_row, may_leave = _first_segment(segments, self.read(table.key))
        result: SpanOrArray = NAN
        for segment in np.flatnonzero(np.bincount(np.ravel(segment_of_row))):
            cells = [row.cells[column] for row in segments.rows[segment] if column in row.cells]
            lowest = self.run(cells[0]) if cells else NAN
            for cell in cells[1:]:
                lowest = call("min", lowest, self.run(cell))
            result = either(segment_of_row == segment, lowest, result)
        return with_jumps(result, may_leave)


def _constant(number: float) -> Floats:
    return same_in_every_row(np.float64(number))


def _first_segment(segments: Segments, key: SpanOrArray) -> tuple[Values, Mask]:
    """Return the lowest segment of a table's axis that a key is in, and where it may leave it."""
    lowest, highest = bounds_of(key)
    first, last = segments.locate(lowest), segments.locate(highest)
    return first, (first != last) | may_jump(key)


def _position(axis: Axis, key: SpanOrArray) -> AxisPosition[SpanOrArray]:
    """Return where a key lies on the axis of a grid. The weight may be a span."""
    if not isinstance(key, Span):
        lower, upper, fixed_weight = axis.position(key)
        return AxisPosition[SpanOrArray](lower, upper, fixed_weight)
    lowest, highest = key.bounds
    lower, upper, least_weight = axis.position(lowest)
    most_weight = axis.position(highest).weight
    points = np.array(axis.points)
    weight = operate(ast.Mult, key - points[lower], 1 / (points[upper] - points[lower]))
    weight = either(most_weight > least_weight, weight, least_weight)
    cut_at_points = Segments(list(axis.points), [[]] * (2 * len(points) + 1))
    _, may_leave = _first_segment(cut_at_points, key)
    return AxisPosition[SpanOrArray](lower, upper, with_jumps(weight, may_leave))


def _converted(value: SpanOrArray, source: str, target: str) -> SpanOrArray:
    """Convert between units in steps that a span can follow."""
    if source == target:
        return value
    old, new = UNITS[source], UNITS[target]
    if old.decibels:
        value = call("exp", value * _constant(np.log(10) / old.decibels))
    value = value * _constant(float(old.scale / new.scale))
    if new.decibels:
        value = call("log10", value) * _constant(new.decibels)
    return value
