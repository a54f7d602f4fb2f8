"""Computes the quantities of a ruleset over some rows, each once and only when it is asked for."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from ..base.array_types import Mask, Values, same_in_every_row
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

Locals = Mapping[str, Values]  # `ratio` and `passed`, in the term of a sum
RowFilter = Callable[[Values], Mask]  # gives the rows in which a value is followed to its sources


class _Read(NamedTuple):
    """A quantity that a formula reads in some rows."""

    quantity: str
    rows: Mask
    is_only_tested: bool = False  # as in `given(x)`, which needs no value


def is_known(values: Values) -> Mask:
    """Return the rows in which a number, a condition or a word has a value."""
    if isinstance(values, WordColumn):
        return ~np.isnan(values.codes)
    known: Mask = values != UNKNOWN if values.dtype == np.int8 else ~np.isnan(values)
    return known


def _every_row(_: Values) -> Mask:
    return EVERY_ROW


class Scope:
    """A ruleset and tier, applied to columns of inputs."""

    def __init__(self, ruleset: Ruleset, tier: str, columns: Columns) -> None:
        self.ruleset = ruleset
        self.tier = tier
        self.columns = columns
        read_inputs = columns.keys() & ruleset.nodes.keys()
        self.given_inputs = frozenset(name for name in read_inputs if not is_absent(columns[name]))
        self._absent = absent_inputs(ruleset, self.given_inputs)
        self._values: dict[str, Values] = {}
        self._converted: dict[Binding, Values] = {}
        self._segments: dict[LimitTable, Values] = {}

    def value(self, name: str) -> Values:
        """Return a quantity in the unit that the rules define it in."""
        if name not in self._values:
            self._values[name] = self._compute(self.ruleset.nodes[name])
        return self._values[name]

    def is_given(self, name: str) -> bool:
        """Tell whether some row has this input. A ruleset need not read every input."""
        return bool(np.any(~np.isnan(self.columns.get(name, NAN))))

    def assume(self, name: str, values: Values) -> None:
        """Set a quantity, before anything has been computed from it."""
        self._values[name] = values
        self.given_inputs |= {name}
        self._absent = absent_inputs(self.ruleset, self.given_inputs)

    def read(self, binding: Binding) -> Values:
        """Return a quantity in the unit that a formula reads it in."""
        if binding not in self._converted:
            values = self.value(binding.quantity)
            unit = self.ruleset.nodes[binding.quantity].unit
            if unit != binding.unit and not is_absent(values):
                values = arrays.finite(convert(values, unit, binding.unit))
            self._converted[binding] = values
        return self._converted[binding]

    def run(
        self, expression: Expression, local: Locals | None = None, part: ast.expr | None = None
    ) -> Values:
        """Return the value of an expression, or of a `part` of it."""
        if part is None:
            constant = self._absent.of_expression(expression)
            if constant is not None:
                return constant
        bindings, local_values = expression.bindings, local or {}

        def value_of(name: str) -> Values:
            return self.read(bindings[name]) if name in bindings else local_values[name]

        return arrays.run(part or expression.tree, value_of)

    def run_whole(self, expression: Expression, local: Locals | None = None) -> Values:
        """Run an expression, but give no value in a row that lacks a required input of it.

        `lowest` and `highest` would pass over such an input, and so could understate the exposure.
        """
        values = self.run(expression, local)
        for rows in self.lacking(expression, local).values():
            values = select(rows, arrays.unknown_like(values), values)
        return values

    def segment(self, table: LimitTable) -> Values:
        """Return the segment of a table's axis in which each row lies."""
        if table not in self._segments:
            self._segments[table] = table.segments[self.tier].locate(self.read(table.key))
        return self._segments[table]

    def _compute(self, node: Node) -> Values:
        if isinstance(node, Key):
            return self._input(node)
        if isinstance(node, Definition):
            return self.run(node.expression)
        if isinstance(node, LimitColumn):
            table = node.tables.get(self.tier)
            if table is None:
                return NAN
            return table.look_up(node.name, self.tier, self.segment(table), self._run_on_rows)
        down, across = node.axes
        return node.look_up(self.read(down.key), self.read(across.key))

    def _input(self, key: Key) -> Values:
        values: Values = self.columns.get(key.input, NAN)
        if key.input == TIER:
            values = same_in_every_row(np.float64(word_code(self.tier)))
        if key.also_from:
            derived = self.read(Binding(key.also_from, key.unit))
            if not is_absent(derived):
                worse_of = np.fmin if key.worse == "lower" else np.fmax
                values = worse_of(values, derived)
        if key.default is not None:
            values = select(np.isnan(values), same_in_every_row(np.float64(key.default)), values)
        if key.words:
            # Linking has checked that a word is only compared or tested with `given`.
            return cast(Values, WordColumn(values, key.words))
        return values

    def _run_on_rows(self, cell: Expression, rows: arrays.RowSelection) -> Values:
        return arrays.run(cell.tree, lambda name: take(self.read(cell.bindings[name]), rows))

    def reach(
        self, expression: Expression, through: RowFilter = is_known, local: Locals | None = None
    ) -> dict[str, Mask]:
        """Return the quantities that an expression rests on, sources first, each with its rows.

        It follows the branches that each row takes, and only the values that `through` selects.
        """
        rows_by_name: dict[str, Mask] = {}

        def add(reads: Iterable[_Read]) -> None:
            for name, rows, _ in reads:
                if rows.any():
                    followed = rows & through(self.value(name))
                    rows_by_name[name] = rows_by_name.get(name, NO_ROW) | followed

        add(self._reads(expression, expression.tree, EVERY_ROW, through, local))
        nodes = self.ruleset.behind(expression.bindings.values())
        for name, node in reversed(nodes.items()):
            if name not in rows_by_name:
                continue
            rows = rows_by_name[name]
            if isinstance(node, Definition):
                add(self._reads(node.expression, node.expression.tree, rows, through))
            else:
                add(_Read(source.quantity, rows) for source in set(sources_of(node)))

        reached = {}
        for name in nodes:
            if name in rows_by_name and rows_by_name[name].any():
                reached[name] = rows_by_name[name]
        return reached

    @cached_property
    def _missing_inputs(self) -> dict[str, Mask]:
        """The rows that lack each required input. It is empty if no row lacks any."""
        missing = {name: ~is_known(self.value(name)) for name in self.ruleset.required}
        return missing if any(rows.any() for rows in missing.values()) else {}

    def lacking(self, expression: Expression, local: Locals | None = None) -> dict[str, Mask]:
        """Return the required inputs that the branches taken read, with the rows that lack them."""
        missing = self._missing_inputs
        if not missing:
            return {}
        rows_by_name: dict[str, Mask] = {}

        def add(reads: Iterable[_Read]) -> None:
            for name, rows, is_only_tested in reads:
                if not (is_only_tested and name in missing):
                    rows_by_name[name] = rows_by_name.get(name, NO_ROW) | rows

        add(self._reads(expression, expression.tree, EVERY_ROW, _every_row, local))
        for name, node in reversed(self.ruleset.behind(expression.bindings.values()).items()):
            if name in rows_by_name:
                add(self._reads_of_node(node, rows_by_name[name]))

        lacking = {}
        for name, is_missing in missing.items():
            rows = is_missing & rows_by_name.get(name, NO_ROW)
            if rows.any():
                lacking[name] = rows
        return lacking

    def _reads_of_node(self, node: Node, rows: Mask) -> Iterator[_Read]:
        if isinstance(node, Definition):
            yield from self._reads(node.expression, node.expression.tree, rows, _every_row)
        elif isinstance(node, LimitColumn):
            yield from self._reads_of_column(node, rows)
        else:
            for source in sources_of(node):
                yield _Read(source.quantity, rows)

    def _reads_of_column(self, column: LimitColumn, rows: Mask) -> Iterator[_Read]:
        table = column.tables.get(self.tier)
        if table is None:
            return
        yield _Read(table.key.quantity, rows)
        for segment, table_rows in enumerate(table.segments[self.tier].rows):
            in_segment = rows & (self.segment(table) == segment)
            for table_row in table_rows:
                cell = table_row.cells.get(column.name)
                if cell:
                    yield from self._reads(cell, cell.tree, in_segment, _every_row)

    def _reads(
        self,
        expression: Expression,
        part: ast.expr,
        rows: Mask,
        through: RowFilter,
        local: Locals | None = None,
    ) -> Iterator[_Read]:
        """Yield the quantities that a part of an expression reads directly."""
        if not rows.any():
            return
        if isinstance(part, ast.Name) and part.id in expression.bindings:
            yield _Read(expression.bindings[part.id].quantity, rows)
        elif isinstance(part, ast.IfExp):
            test = self.run(expression, local, part.test)
            yield from self._reads(expression, part.test, rows & through(test), through, local)
            yield from self._reads(expression, part.body, rows & (test == TRUE), through, local)
            yield from self._reads(expression, part.orelse, rows & (test == FALSE), through, local)
        elif isinstance(part, ast.BoolOp):
            deciding = FALSE if isinstance(part.op, ast.And) else TRUE
            for operand in part.values:
                value = self.run(expression, local, operand)
                yield from self._reads(expression, operand, rows & through(value), through, local)
                rows = rows & (value != deciding)
        else:
            is_test = isinstance(part, ast.Call) and getattr(part.func, "id", "") == "given"
            for operand in operands(part):
                for read in self._reads(expression, operand, rows, through, local):
                    yield read._replace(is_only_tested=True) if is_test else read
