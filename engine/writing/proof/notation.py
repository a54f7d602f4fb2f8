"""Typesets one formula, on a line of its own or within a sentence."""

import ast
import copy

from ..exhibit.document import Math
from ..exhibit.typesetting import formula

# An exhibit prints these two as max and min, but they treat a missing value differently.
FUNCTION_WORDS = {"highest": "highest known", "lowest": "lowest known"}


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
