"""Typesets one formula, on a separate line or within a sentence."""

import ast
import copy

from ...formulas.syntax import Expression
from ..exhibit.document import Math
from ..exhibit.typesetting import formula

# An exhibit prints these two as max and min, but they treat a missing value differently.
FUNCTION_WORDS = {"highest": "highest known", "lowest": "lowest known"}


class Amount(ast.Constant):
    """A number that is compared with a quantity, and so has its unit."""

    unit: str = ""


def with_units(expression: Expression) -> ast.expr:
    """Return a copy of an expression's tree in which "R >= 20" will print as "R ≥ 20 cm"."""
    tree = copy.deepcopy(expression.tree)
    for node in ast.walk(tree):
        if not isinstance(node, ast.Compare):
            continue
        sides = [node.left, *node.comparators]
        variable_sides = [side for side in sides if not isinstance(side, ast.Constant)]
        match variable_sides:
            case [ast.Name(id=name)] if name in expression.bindings:
                unit = expression.bindings[name].unit
                node.left = _with_unit(node.left, unit)
                node.comparators = [_with_unit(side, unit) for side in node.comparators]
    return tree


def _with_unit(node: ast.expr, unit: str) -> ast.expr:
    if not (unit and isinstance(node, ast.Constant)):
        return node
    number = Amount(node.value)
    number.unit = unit
    return number


def displayed(tree: ast.expr) -> Math:
    """Typeset a formula for a separate line."""
    return _with_legible_fractions(_typeset(tree), may_stack=True)


def in_line(tree: ast.expr) -> Math:
    """Typeset a formula for use within a sentence."""
    return _with_legible_fractions(_typeset(tree), may_stack=False)


def _typeset(tree: ast.expr) -> Math:
    renamed = copy.deepcopy(tree)
    for node in ast.walk(renamed):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            node.func.id = FUNCTION_WORDS.get(node.func.id, node.func.id)
    return formula(renamed)


def _with_legible_fractions(node: Math, may_stack: bool) -> Math:
    """Write a fraction with a slash wherever it would be too small to check if it were stacked.

    That is so in a sentence, in an exponent and within another fraction.
    """
    if node.kind == "power":
        base, exponent = node.parts
        base = _with_legible_fractions(base, may_stack)
        exponent = _with_legible_fractions(exponent, may_stack=False)
        return node._replace(parts=(base, exponent))
    if node.kind != "fraction":
        parts = tuple(_with_legible_fractions(part, may_stack) for part in node.parts)
        return node._replace(parts=parts)
    above, below = (_with_legible_fractions(part, may_stack=False) for part in node.parts)
    if may_stack:
        return node._replace(parts=(above, below))
    return Math("row", parts=(_bracketed(above), Math("word", " / "), _bracketed(below)))


def _bracketed(node: Math) -> Math:
    return Math("brackets", parts=(node,)) if node.kind == "row" else node
