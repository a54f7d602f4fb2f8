"""Typesets one formula, on a line of its own or within a sentence."""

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
    """Return its tree, with "R >= 20" to be printed as "R ≥ 20 cm"."""
    tree = copy.deepcopy(expression.tree)
    for node in ast.walk(tree):
        if not isinstance(node, ast.Compare):
            continue
        sides = [node.left, *node.comparators]
        others = [side for side in sides if not isinstance(side, ast.Constant)]
        match others:
            case [ast.Name(id=name)] if name in expression.bindings:
                unit = expression.bindings[name].unit
                node.left, *node.comparators = (_with_unit(side, unit) for side in sides)
    return tree


def _with_unit(node: ast.expr, unit: str) -> ast.expr:
    if not (unit and isinstance(node, ast.Constant)):
        return node
    number = Amount(node.value)
    number.unit = unit
    return number


def displayed(tree: ast.expr) -> Math:
    return _legible(_typeset(tree), stacks=True)


def in_line(tree: ast.expr) -> Math:
    return _legible(_typeset(tree), stacks=False)


def _typeset(tree: ast.expr) -> Math:
    renamed = copy.deepcopy(tree)
    for node in ast.walk(renamed):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            node.func.id = FUNCTION_WORDS.get(node.func.id, node.func.id)
    return formula(renamed)


def _legible(node: Math, stacks: bool) -> Math:
    """A stacked fraction in a sentence, an exponent or another fraction is too small to check."""
    if node.kind == "power":
        base, exponent = node.parts
        return node._replace(parts=(_legible(base, stacks), _legible(exponent, stacks=False)))
    if node.kind != "fraction":
        return node._replace(parts=tuple(_legible(part, stacks) for part in node.parts))
    above, below = (_legible(part, stacks=False) for part in node.parts)
    if stacks:
        return node._replace(parts=(above, below))
    return Math("row", parts=(_bracketed(above), Math("word", " / "), _bracketed(below)))


def _bracketed(node: Math) -> Math:
    return Math("brackets", parts=(node,)) if node.kind == "row" else node
