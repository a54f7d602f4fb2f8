"""A result's formulas as a regulation prints them: the branch taken, with no factor of one."""

import ast
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.units import TOLERANCE, UNITS, Quantity
from ..formulas import arrays
from ..formulas.arrays import CONSTANTS, FALSE, TRUE
from ..formulas.syntax import Binding, Expression, name_nodes, operands
from ..judging.scope import Locals, Scope, is_known
from ..model.keys import Key
from ..model.limits import LimitGrid
from ..model.ruleset import Definition, provenance_of
from .steps import StepRecorder

_PICKING = ("lowest", "highest")


class SymbolTerm(ast.Name):
    """A quantity in a formula. Its `id` is its symbol."""

    binding: Binding | None = None  # None for a route's own ratio
    figure: float = np.nan
    meaning: str = ""


class FormulaLine(NamedTuple):
    symbol: SymbolTerm
    tree: ast.expr | None  # None for a figure from a grid
    result: Quantity
    cite: str
    is_formula: bool  # and not a cell of a table


def terms_in(tree: ast.expr | None) -> list[SymbolTerm]:
    return [node for node in name_nodes(tree) if isinstance(node, SymbolTerm)] if tree else []


def without_ones(node: ast.expr, is_one: Callable[[SymbolTerm], bool]) -> ast.expr:
    def one(part: ast.expr) -> bool:
        return is_one(part) if isinstance(part, SymbolTerm) else getattr(part, "value", None) == 1

    node = _rebuilt(node, [without_ones(part, is_one) for part in operands(node)])
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div | ast.Pow):
        if one(node.right) or (one(node.left) and isinstance(node.op, ast.Pow)):
            return node.left
        if one(node.left) and isinstance(node.op, ast.Mult):
            return node.right
    return node


def _rebuilt(node: ast.expr, parts: list[ast.expr]) -> ast.expr:
    """Only arithmetic is taken apart. What is left of a condition stays as it is."""
    match node:
        case ast.BinOp():
            return ast.BinOp(parts[0], node.op, parts[1])
        case ast.UnaryOp():
            return ast.UnaryOp(node.op, parts[0])
        case ast.Call():
            return ast.Call(node.func, parts, [])
    return node


class Derivation:
    """For one transmitter at one frequency. Each quantity comes once, after its sources."""

    def __init__(self, scope: Scope, is_neutral: Callable[[str], bool]) -> None:
        """`is_neutral` tells a factor that is one in every row of the device."""
        self.scope, self.ruleset, self.style = scope, scope.ruleset, scope.ruleset.exhibit
        self.is_neutral, self.working = is_neutral, StepRecorder(scope)
        self.seen: set[str] = set()
        self.table_rows: set[object] = set()  # rows of tables, and (name, position) of grids

    def term(self, name: str, binding: Binding) -> SymbolTerm:
        node, symbols = self.ruleset.nodes[binding.quantity], self.style.symbols
        source = provenance_of(node, self.scope.tier)
        term = SymbolTerm(symbols.get(name, name))
        term.binding, term.figure = binding, float(self.scope.read(binding))
        term.meaning = node.meaning if isinstance(node, Key) else source.title if source else ""
        return term

    def tree(self, expression: Expression, local: Locals | None = None) -> ast.expr:
        def is_one(term: SymbolTerm) -> bool:
            return bool(
                term.binding and not term.binding.unit and self.is_neutral(term.binding.quantity)
            )

        return without_ones(self._taken(expression.tree, expression, local or {}), is_one)

    def _taken(self, node: ast.expr, owner: Expression, local: Locals) -> ast.expr:
        def value(part: ast.expr) -> arrays.Values:
            return self.scope.run(owner, local, part)

        if isinstance(node, ast.IfExp):
            if (test := value(node.test)) not in (TRUE, FALSE):
                return ast.Name("none")
            return self._taken(node.body if test == TRUE else node.orelse, owner, local)
        if isinstance(node, ast.Name) and node.id not in CONSTANTS:
            return self._named(node.id, owner, local)
        parts = operands(node)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in _PICKING:
            parts = [part for part in parts if is_known(value(part))] or parts
            # Of several named limits or shares, only the one that governs is followed.
            if len(parts) == 1 or all(isinstance(part, ast.Name) for part in parts):
                return self._taken(
                    next((p for p in parts if value(p) == value(node)), parts[0]), owner, local
                )
        return _rebuilt(node, [self._taken(part, owner, local) for part in parts])

    def _named(self, name: str, owner: Expression, local: Locals) -> ast.expr:
        if name not in owner.bindings:
            term = SymbolTerm(name)
            term.figure, term.meaning = float(local[name]), "the transmitter's own ratio"
            return term
        node = self.ruleset.nodes[(binding := owner.bindings[name]).quantity]
        if (
            isinstance(node, Definition)
            and node.name in self.style.inline
            and node.unit == binding.unit
        ):
            tree = self.tree(node.expression)
            sources = (self.ruleset.nodes[t.binding.quantity] for t in terms_in(tree) if t.binding)
            if all(
                own.name in self.style.taken or own.name in self.ruleset.values for own in sources
            ):
                return tree
        return self.term(name, binding)

    def behind(self, tree: ast.expr | None) -> Iterator[FormulaLine]:
        for term in terms_in(tree):
            yield from self.lines(term)

    def lines(self, symbol: SymbolTerm, name: str | None = None) -> Iterator[FormulaLine]:
        """A quantity that only renames another takes that one's formula."""
        name = name or (symbol.binding.quantity if symbol.binding else "")
        node, tier = self.ruleset.nodes.get(name), self.scope.tier
        source = node and provenance_of(node, tier)
        if (
            not (node and source)
            or name in self.seen | self.style.taken
            or not is_known(self.scope.value(name))
        ):
            return
        self.seen.add(name)
        result = Quantity(float(self.scope.value(name)), node.unit)
        step = None if isinstance(node, Definition) else self.working.looked_up(node, source)
        if step:
            self.table_rows |= {*step.rows, *((name, row) for row in step.grid_rows)}
        expression = (
            step.expression if step else node.expression if isinstance(node, Definition) else None
        )
        tree = None if isinstance(node, LimitGrid) or not expression else self.tree(expression)
        if isinstance(tree, SymbolTerm) and tree.binding:
            yield from self.lines(symbol, tree.binding.quantity)
            return
        yield from self.behind(tree)
        yield FormulaLine(symbol, tree, result, source.cite, not step and bool(terms_in(tree)))


def neutral_in(scope: Scope) -> Callable[[str], bool]:
    def is_neutral(name: str) -> bool:
        values = scope.value(name)
        is_number = UNITS[scope.ruleset.nodes[name].unit].dimension == "number"
        return is_number and bool(np.all(np.abs(values - 1) <= TOLERANCE))

    return is_neutral
