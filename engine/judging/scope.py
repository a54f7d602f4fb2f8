"""The quantities of a ruleset over some rows, each computed once and only when asked for."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.fields import word_code
from ..base.units import convert
from ..formulas import arrays
from ..formulas.arrays import (
    EVERY_ROW,
    FALSE,
    NAN,
    NO_ROW,
    TRUE,
    UNKNOWN,
    WordColumn,
    is_absent,
    select,
    take,
)
from ..formulas.syntax import Binding, Expression, operands
from ..model.columns import Columns
from ..model.keys import Key
from ..model.limits import LimitTable
from ..model.ruleset import TIER, Definition, LimitColumn, Node, Ruleset, sources_of
from .absent_inputs import absent_inputs

Locals = Mapping[str, Values]

Through = Callable[[Values], Values]


class _Read(NamedTuple):
    quantity: str
    rows: Values
    is_only_asked: bool = False  # whether it is given


def _any_value(_: Values) -> Values:
    return EVERY_ROW


def is_known(values: Values) -> Values:
    if isinstance(values, WordColumn):
        return ~np.isnan(values.codes)
    return values != UNKNOWN if values.dtype == np.int8 else ~np.isnan(values)


class Scope:
    def __init__(self, ruleset: Ruleset, tier: str, columns: Columns) -> None:
        self.ruleset, self.tier, self.columns = ruleset, tier, columns
        self._values: dict[str, Values] = {}
        self._converted: dict[Binding, Values] = {}
        self._segments: dict[LimitTable, Values] = {}
        read_inputs = columns.keys() & ruleset.nodes.keys()
        self.given_inputs = frozenset(name for name in read_inputs if not is_absent(columns[name]))
        self._absent = absent_inputs(ruleset, self.given_inputs)

    def value(self, name: str) -> Values:
        if name not in self._values:
            self._values[name] = self._compute(self.ruleset.nodes[name])
        return self._values[name]

    def is_given(self, name: str) -> bool:
        """Whether some row has this input. A ruleset need not read every input."""
        return bool(np.any(~np.isnan(self.columns.get(name, NAN))))

    def assume(self, name: str, values: Values) -> None:
        """Set a quantity, before anything has been computed from it."""
        self._values[name] = values
        self.given_inputs |= {name}
        self._absent = absent_inputs(self.ruleset, self.given_inputs)

    def read(self, binding: Binding) -> Values:
        if binding not in self._converted:
            values, unit = self.value(binding.quantity), self.ruleset.nodes[binding.quantity].unit
            if unit != binding.unit and not is_absent(values):
                values = arrays.finite(convert(values, unit, binding.unit))
            self._converted[binding] = values
        return self._converted[binding]

    def run(
        self, expression: Expression, local: Locals | None = None, part: ast.expr | None = None
    ) -> Values:
        """The value of an expression, or of a `part` of it."""
        if part is None and (constant := self._absent.of_expression(expression)) is not None:
            return constant
        bindings, given = expression.bindings, local or {}
        return arrays.run(
            part or expression.tree,
            lambda name: self.read(bindings[name]) if name in bindings else given[name],
        )

    def segment(self, table: LimitTable) -> Values:
        if table not in self._segments:
            self._segments[table] = table.segments[self.tier].locate(self.read(table.key))
        return self._segments[table]

    def _compute(self, node: Node) -> Values:
        if isinstance(node, Key):
            values = (
                np.float64(word_code(self.tier))
                if node.input == TIER
                else self.columns.get(node.input, NAN)
            )
            if node.also_from:
                other = self.read(Binding(node.also_from, node.unit))
                if not is_absent(other):
                    values = (np.fmin if node.worse == "lower" else np.fmax)(values, other)
            if node.default is not None:
                values = select(np.isnan(values), np.float64(node.default), values)
            return WordColumn(values, node.words) if node.words else values
        if isinstance(node, Definition):
            return self.run(node.expression)
        if isinstance(node, LimitColumn):
            if (table := node.tables.get(self.tier)) is None:
                return NAN
            return table.look_up(node.name, self.tier, self.segment(table), self._run_on)
        return node.look_up(*(self.read(axis.key) for axis in node.axes))

    def _run_on(self, cell: Expression, rows: Values) -> Values:
        return arrays.run(cell.tree, lambda name: take(self.read(cell.bindings[name]), rows))

    def reach(
        self,
        expression: Expression,
        through: Through = is_known,
        local: Locals | None = None,
    ) -> dict[str, Values]:
        """The quantities that an expression rests on, sources first, each with a mask of rows.

        It follows the branches taken, and only values for which `through` holds.
        """
        masks: dict[str, Values] = {}

        def mark(reads: Iterable[_Read]) -> None:
            for name, rows, _ in reads:
                if rows.any():
                    masks[name] = masks.get(name, NO_ROW) | (rows & through(self.value(name)))

        mark(self._reads(expression, expression.tree, EVERY_ROW, through, local))
        order = self.ruleset.behind(expression.bindings.values())
        for name, node in reversed(order.items()):
            if name in masks and isinstance(node, Definition):
                mark(self._reads(node.expression, node.expression.tree, masks[name], through))
            elif name in masks:
                mark(_Read(source.quantity, masks[name]) for source in set(sources_of(node)))
        return {name: masks[name] for name in order if name in masks and masks[name].any()}

    def run_whole(self, expression: Expression, local: Locals | None = None) -> Values:
        """As `run`, but unknown where a required key was passed over, as `lowest` would."""
        values = self.run(expression, local)
        for rows in self.lacking(expression, local).values():
            values = select(rows, UNKNOWN if values.dtype == np.int8 else NAN, values)
        return values

    @cached_property
    def _missing(self) -> dict[str, Values]:
        found = {name: ~is_known(self.value(name)) for name in self.ruleset.required}
        return found if any(rows.any() for rows in found.values()) else {}

    def lacking(self, expression: Expression, local: Locals | None = None) -> dict[str, Values]:
        """The required inputs that the branches taken read, with the rows that lack them."""
        if not (missing := self._missing):
            return {}
        masks: dict[str, Values] = {}

        def mark(reads: Iterable[_Read]) -> None:
            for name, rows, is_only_asked in reads:
                if not (is_only_asked and name in missing):
                    masks[name] = masks.get(name, NO_ROW) | rows

        mark(self._reads(expression, expression.tree, EVERY_ROW, _any_value, local))
        for name, node in reversed(self.ruleset.behind(expression.bindings.values()).items()):
            if name in masks:
                mark(self._reads_of(node, masks[name]))
        found = {name: rows & masks.get(name, NO_ROW) for name, rows in missing.items()}
        return {name: rows for name, rows in found.items() if rows.any()}

    def _reads_of(self, node: Node, rows: Values) -> Iterator[_Read]:
        if isinstance(node, Definition):
            yield from self._reads(node.expression, node.expression.tree, rows, _any_value)
        elif not isinstance(node, LimitColumn):
            yield from (_Read(source.quantity, rows) for source in sources_of(node))
        elif table := node.tables.get(self.tier):
            yield _Read(table.key.quantity, rows)
            for index, holding in enumerate(table.segments[self.tier].rows):
                inside = rows & (self.segment(table) == index)
                for cell in (row.cells[node.name] for row in holding if node.name in row.cells):
                    yield from self._reads(cell, cell.tree, inside, _any_value)

    def _reads(
        self,
        owner: Expression,
        node: ast.expr,
        rows: Values,
        through: Through,
        local: Locals | None = None,
    ) -> Iterator[_Read]:
        if not rows.any():
            return
        if isinstance(node, ast.Name) and node.id in owner.bindings:
            yield _Read(owner.bindings[node.id].quantity, rows)
        elif isinstance(node, ast.IfExp):
            test = self.run(owner, local, node.test)
            yield from self._reads(owner, node.test, rows & through(test), through, local)
            yield from self._reads(owner, node.body, rows & (test == TRUE), through, local)
            yield from self._reads(owner, node.orelse, rows & (test == FALSE), through, local)
        elif isinstance(node, ast.BoolOp):
            settled = FALSE if isinstance(node.op, ast.And) else TRUE
            for operand in node.values:
                value = self.run(owner, local, operand)
                yield from self._reads(owner, operand, rows & through(value), through, local)
                rows = rows & (value != settled)
        else:
            is_given = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "given"
            for operand in operands(node):
                for read in self._reads(owner, operand, rows, through, local):
                    yield read._replace(is_only_asked=True) if is_given else read
