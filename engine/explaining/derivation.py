"""Writes a result's formulas as a regulation would: the branch taken, with no factor of 1."""

import ast
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.units import TOLERANCE, UNITS, Quantity
from ..formulas.arrays import CONSTANTS, FALSE, TRUE
from ..formulas.syntax import Binding, Expression, name_nodes, operands
from ..judging.scope import Locals, Scope, is_known
from ..model.keys import Key
from ..model.ruleset import Definition, provenance_of
from .steps import StepRecorder

_PICKING_FUNCTIONS = ("lowest", "highest")


class SymbolTerm(ast.Name):
    """A quantity in a formula. Its `id` is its symbol."""

    binding: Binding | None = None  # None for a route's own ratio
    figure: float = np.nan
    meaning: str = ""


class FormulaLine(NamedTuple):
    """One line of a derivation: a symbol, its formula and its value."""

    symbol: SymbolTerm
    tree: ast.expr | None  # None for a value from a grid
    result: Quantity
    cite: str
    is_formula: bool  # and not a cell of a table


def terms_in(tree: ast.expr | None) -> list[SymbolTerm]:
    if tree is None:
        return []
    return [node for node in name_nodes(tree) if isinstance(node, SymbolTerm)]


def without_ones(node: ast.expr, is_one: Callable[[SymbolTerm], bool]) -> ast.expr:
    """Return a formula without the factors, divisors and exponents that are 1."""

    def equals_one(part: ast.expr) -> bool:
        if isinstance(part, SymbolTerm):
            return is_one(part)
        return isinstance(part, ast.Constant) and part.value == 1

    node = _rebuilt(node, [without_ones(part, is_one) for part in operands(node)])
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div | ast.Pow):
        if equals_one(node.right) or (equals_one(node.left) and isinstance(node.op, ast.Pow)):
            return node.left
        if equals_one(node.left) and isinstance(node.op, ast.Mult):
            return node.right
    return node


def _rebuilt(node: ast.expr, parts: list[ast.expr]) -> ast.expr:
    """Return a node of arithmetic with other operands. A condition stays as it is."""
    match node:
        case ast.BinOp():
            return ast.BinOp(parts[0], node.op, parts[1])
        case ast.UnaryOp():
            return ast.UnaryOp(node.op, parts[0])
        case ast.Call():
            return ast.Call(node.func, parts, [])
    return node


class Derivation:
    """The formulas of one transmitter at one frequency. Each comes once, after its sources."""

    def __init__(self, scope: Scope, all_rows: Scope, table_rows: set[object]) -> None:
        """`all_rows` is the whole device. The rows of limits that are used go into `table_rows`."""
        self.scope = scope
        self._all_rows = all_rows
        self._table_rows = table_rows
        self._ruleset = scope.ruleset
        self._exhibit = scope.ruleset.exhibit
        self._recorder = StepRecorder(scope)
        self._shown: set[str] = set()

    def term(self, name: str, binding: Binding) -> SymbolTerm:
        """Return the symbol of a quantity that a formula reads by this name."""
        node = self._ruleset.nodes[binding.quantity]
        term = SymbolTerm(self._exhibit.symbols.get(name, name))
        term.binding = binding
        term.figure = float(self.scope.read(binding))
        provenance = provenance_of(node, self.scope.tier)
        if isinstance(node, Key):
            term.meaning = node.meaning
        elif provenance:
            term.meaning = provenance.title
        return term

    def tree(self, expression: Expression, local: Locals | None = None) -> ast.expr:
        """Return the branch of an expression that is taken, in symbols."""
        taken = self._branch_taken(expression.tree, expression, local or {})
        return without_ones(taken, self._is_one_in_every_row)

    def _is_one_in_every_row(self, term: SymbolTerm) -> bool:
        if term.binding is None or term.binding.unit:
            return False
        name = term.binding.quantity
        if UNITS[self._ruleset.nodes[name].unit].dimension != "number":
            return False
        return bool(np.all(np.abs(self._all_rows.value(name) - 1) <= TOLERANCE))

    def _branch_taken(self, node: ast.expr, expression: Expression, local: Locals) -> ast.expr:
        def value(part: ast.expr) -> Values:
            return self.scope.run(expression, local, part)

        if isinstance(node, ast.IfExp):
            test = value(node.test)
            if test not in (TRUE, FALSE):
                return ast.Name("none")
            return self._branch_taken(node.body if test == TRUE else node.orelse, expression, local)
        if isinstance(node, ast.Name) and node.id not in CONSTANTS:
            return self._symbol_or_formula(node.id, expression, local)
        parts = operands(node)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in _PICKING_FUNCTIONS:
            parts = [part for part in parts if is_known(value(part))] or parts
            # Of several named limits or ratios, only the one that governs is followed.
            if len(parts) == 1 or all(isinstance(part, ast.Name) for part in parts):
                governing = [part for part in parts if value(part) == value(node)] or parts
                return self._branch_taken(governing[0], expression, local)
        return _rebuilt(node, [self._branch_taken(part, expression, local) for part in parts])

    def _symbol_or_formula(self, name: str, expression: Expression, local: Locals) -> ast.expr:
        """Return a name's symbol, or its formula where the rules ask for that to be written out."""
        if name not in expression.bindings:
            term = SymbolTerm(name)
            term.figure = float(local[name])
            term.meaning = "the transmitter's own ratio"
            return term
        binding = expression.bindings[name]
        node = self._ruleset.nodes[binding.quantity]
        is_inline = node.name in self._exhibit.inline and node.unit == binding.unit
        if isinstance(node, Definition) and is_inline:
            tree = self.tree(node.expression)
            if all(self._is_in_the_results_table(term) for term in terms_in(tree)):
                return tree
        return self.term(name, binding)

    def _is_in_the_results_table(self, term: SymbolTerm) -> bool:
        if term.binding is None:
            return True
        name = self._ruleset.nodes[term.binding.quantity].name
        return name in self._exhibit.taken or name in self._ruleset.values

    def behind(self, tree: ast.expr | None) -> Iterator[FormulaLine]:
        """Yield the lines of all that a formula reads."""
        for term in terms_in(tree):
            yield from self.lines(term)

    def lines(self, symbol: SymbolTerm) -> Iterator[FormulaLine]:
        """Yield the lines of a symbol's sources, and then that of the symbol itself."""
        if symbol.binding:
            yield from self._lines_of(symbol.binding.quantity, symbol)

    def _lines_of(self, name: str, symbol: SymbolTerm) -> Iterator[FormulaLine]:
        node = self._ruleset.nodes[name]
        provenance = provenance_of(node, self.scope.tier)
        if provenance is None or name in self._shown or name in self._exhibit.taken:
            return
        if not is_known(self.scope.value(name)):
            return
        self._shown.add(name)

        tree = None
        if isinstance(node, Definition):
            tree = self.tree(node.expression)
        else:
            step = self._recorder.looked_up(node, provenance)
            self._table_rows.update(step.rows)
            self._table_rows.update((name, row) for row in step.grid_rows)
            if step.expression:
                tree = self.tree(step.expression)
        if isinstance(tree, SymbolTerm) and tree.binding:
            # A quantity that only renames another takes the formula of that one.
            yield from self._lines_of(tree.binding.quantity, symbol)
            return
        yield from self.behind(tree)
        result = Quantity(float(self.scope.value(name)), node.unit)
        is_formula = isinstance(node, Definition) and bool(terms_in(tree))
        yield FormulaLine(symbol, tree, result, provenance.cite, is_formula)
