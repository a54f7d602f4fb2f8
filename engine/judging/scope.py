"""The quantities of a ruleset over some rows, each computed once and only when asked for."""

import ast
from collections.abc import Callable, Mapping

import numpy as np

from ..base.units import convert
from ..formulas import arrays
from ..formulas.arrays import EVERY_ROW, FALSE, NAN, NO_ROW, TRUE, UNKNOWN, Choice, Values, take
from ..formulas.syntax import Binding, Expression, operands
from ..model.inputs import Columns, Input
from ..model.limits import Table
from ..model.ruleset import TIER, Column, Definition, Node, Ruleset, sources_of

Locals = Mapping[str, Values]


def is_known(values: Values) -> Values:
    if isinstance(values, Choice):
        return ~np.isnan(values.codes)
    return values != UNKNOWN if values.dtype == np.int8 else ~np.isnan(values)


class Scope:
    def __init__(self, ruleset: Ruleset, tier: str, columns: Columns) -> None:
        self.ruleset, self.tier, self.columns = ruleset, tier, columns
        self._values: dict[str, Values] = {}
        self._converted: dict[Binding, Values] = {}
        self._segments: dict[Table, Values] = {}

    def value(self, name: str) -> Values:
        if name not in self._values:
            self._values[name] = self._compute(self.ruleset.nodes[name])
        return self._values[name]

    def assume(self, name: str, values: Values) -> None:
        """Set a quantity, before anything has been computed from it."""
        self._values[name] = values

    def read(self, binding: Binding) -> Values:
        if binding not in self._converted:
            values, unit = self.value(binding.quantity), self.ruleset.nodes[binding.quantity].unit
            if unit != binding.unit:
                values = arrays.finite(convert(values, unit, binding.unit))
            self._converted[binding] = values
        return self._converted[binding]

    def run(
        self, expression: Expression, local: Locals | None = None, part: ast.expr | None = None
    ) -> Values:
        """The value of an expression, or of a `part` of it."""
        bindings, given = expression.bindings, local or {}
        return arrays.run(
            part or expression.tree,
            lambda name: self.read(bindings[name]) if name in bindings else given[name],
        )

    def segment(self, table: Table) -> Values:
        if table not in self._segments:
            self._segments[table] = table.segments[self.tier].locate(self.read(table.key))
        return self._segments[table]

    def _compute(self, node: Node) -> Values:
        if isinstance(node, Input):
            if node.name == TIER:
                return Choice(np.float64(node.words.index(self.tier)), node.words)
            values = self.columns.get(node.name, node.default)
            return Choice(values, node.words) if node.words else values
        if isinstance(node, Definition):
            return self.run(node.expression)
        if isinstance(node, Column):
            if (table := node.tables.get(self.tier)) is None:
                return NAN
            return table.look_up(node.name, self.tier, self.segment(table), self._run_on)
        return node.look_up(*(self.read(axis.key) for axis in node.axes))

    def _run_on(self, cell: Expression, rows: Values) -> Values:
        return arrays.run(cell.tree, lambda name: take(self.read(cell.bindings[name]), rows))

    def reach(
        self,
        expression: Expression,
        through: Callable[[Values], Values] = is_known,
        local: Locals | None = None,
    ) -> dict[str, Values]:
        """The quantities that an expression rests on, sources first, each with a mask of rows.

        It follows the branches taken, and only values for which `through` holds.
        """
        masks: dict[str, Values] = {}

        def mark(name: str, rows: Values) -> None:
            if rows.any():
                masks[name] = masks.get(name, NO_ROW) | (rows & through(self.value(name)))

        def walk(owner: Expression, node: ast.expr, rows: Values) -> None:
            if not rows.any():
                return
            if isinstance(node, ast.Name) and node.id in owner.bindings:
                mark(owner.bindings[node.id].quantity, rows)
            elif isinstance(node, ast.IfExp):
                test = self.run(owner, local, node.test)
                walk(owner, node.test, rows & through(test))
                walk(owner, node.body, rows & (test == TRUE))
                walk(owner, node.orelse, rows & (test == FALSE))
            elif isinstance(node, ast.BoolOp):
                settled = FALSE if isinstance(node.op, ast.And) else TRUE
                for operand in node.values:
                    value = self.run(owner, local, operand)
                    walk(owner, operand, rows & through(value))
                    rows = rows & (value != settled)
            else:
                for operand in operands(node):
                    walk(owner, operand, rows)

        walk(expression, expression.tree, EVERY_ROW)
        order = self.ruleset.behind(expression.bindings.values())
        for name, node in reversed(order.items()):
            if name in masks and isinstance(node, Definition):
                walk(node.expression, node.expression.tree, masks[name])
            elif name in masks:
                for source in set(sources_of(node)):
                    mark(source.quantity, masks[name])
        return {name: masks[name] for name in order if name in masks and masks[name].any()}
