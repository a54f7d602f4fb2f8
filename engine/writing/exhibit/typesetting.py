"""Turns the expressions, names and units of a rule file into the forms that a page prints."""

import ast
import copy
import re
from collections.abc import Iterable
from typing import TypeVar

from ...base.formatting import exact
from ...explaining.derivation import SymbolTerm, without_ones
from .document import Math

Part = TypeVar("Part")
Separator = TypeVar("Separator")

EQUATION_DIGITS = 5
SIGNS: dict[type, str] = {
    ast.Add: "+", ast.UAdd: "+", ast.Sub: "−", ast.USub: "−",
    ast.Mult: "×", ast.Div: "/", ast.Pow: "^",
    ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠",
}  # fmt: skip
_FUNCTIONS = {
    "highest": Math("word", "max"),
    "lowest": Math("word", "min"),
    "log10": Math("index", parts=(Math("word", "log"), Math("word", "10"))),
}
_ACRONYMS = ("eirp", "erp", "sar", "mimo")
_FIELD_SYMBOLS = ("e", "h", "b", "s")
# The levels of precedence, from the one that binds least tightly.
_CONDITION, _SUM, _PRODUCT, _ATOM = range(4)


def spoken(name: str) -> str:
    """Write a name as words: `peak_e_limit` becomes "peak E limit"."""
    words = name.split("_")
    for index, word in enumerate(words):
        if word in _ACRONYMS or (word in _FIELD_SYMBOLS and len(words) > 1):
            words[index] = word.upper()
    return " ".join(words)


def capitalised(text: str) -> str:
    """Return a text with a capital first letter, and the other letters as they are."""
    return text[:1].upper() + text[1:]


def with_signs(text: str) -> str:
    """Write ASCII units with µ and ², as in "µW/cm²". It must not be given the user's text."""
    text = re.sub(r"(/c?m)2\b", r"\1²", text)
    return re.sub(r"\bu(?=[WVAT]\b)|(?<=dB)u(?=[VA])", "µ", text)


def inline(formula: str) -> str:
    """Write a formula, or its numbers, as one line of text with signs such as ≤, √ and π."""
    text = re.sub(r"\b([A-Za-z]\w*)\*\*0\.5(?!\d)", r"√\1", formula)
    text = re.sub(r"\*\*2(?![\d.])", "²", text)
    text = text.replace("**", "^").replace("*", "×")
    text = text.replace("<=", "≤").replace(">=", "≥").replace("sqrt(", "√(")
    return re.sub(r"\bpi\b", "π", text)


def interleaved(parts: Iterable[Part], separator: Separator) -> list[Part | Separator]:
    """Return the parts with a separator between each two of them."""
    joined: list[Part | Separator] = []
    for part in parts:
        if joined:
            joined.append(separator)
        joined.append(part)
    return joined


def symbol(name: str) -> Math:
    """Typeset a name. What follows its only _ is a subscript, if what precedes it is a symbol."""
    base, _, subscript = name.partition("_")
    if subscript and "_" not in subscript and (len(base) == 1 or base.isupper()):
        return Math("index", parts=(symbol(base), Math("word", subscript)))
    if name == "pi":
        return Math("name", "π")
    return Math("name" if len(name) == 1 else "word", spoken(name))


def amount(number: str, unit: str = "") -> Math:
    """Typeset a number with its unit."""
    digits = Math("number", number.replace("-", "−"))
    unit = with_signs(unit.replace("numeric", ""))
    if not unit:
        return _row(digits)
    return _row(digits, Math("word", f" {unit}"))


def equation(name: str, tree: ast.expr) -> Math:
    return equation_chain(symbol(name), formula(tree))


def equation_chain(*sides: Math, sign: str = "=") -> Math:
    """Typeset "a = b = c", or the same with another sign."""
    return _row(*interleaved(sides, Math("sign", sign)))


def formula_with_numbers(tree: ast.expr) -> Math:
    """Typeset a formula with the value of each symbol put in, and without its factors of 1."""
    simplified = without_ones(tree, lambda term: exact(term.figure, EQUATION_DIGITS) == "1")
    return formula(_with_values(simplified))


def _with_values(node: ast.expr) -> ast.expr:
    """Return a copy of a tree in which each symbol is replaced with its rounded value."""
    if isinstance(node, SymbolTerm):
        size = ast.Constant(float(exact(abs(node.figure), EQUATION_DIGITS)))
        return size if node.figure >= 0 else ast.UnaryOp(ast.USub(), size)
    new_node = copy.copy(node)
    for field, child in ast.iter_fields(node):
        if isinstance(child, list):
            setattr(new_node, field, list(map(_with_values, child)))
        elif isinstance(child, ast.expr):
            setattr(new_node, field, _with_values(child))
    return new_node


def formula(node: ast.expr) -> Math:
    """Typeset an expression, with brackets only where they are needed."""
    match node:
        case ast.Name(id=name):
            return symbol(name)
        case ast.Constant(value=int(number) | float(number)):
            return Math("number", exact(number))
        case ast.BinOp():
            return _arithmetic(node)
        case ast.UnaryOp(op=ast.Not()):
            return _row(Math("word", "not "), _operand(node.operand, _PRODUCT))
        case ast.UnaryOp():
            return _row(_sign(node.op), _operand(node.operand, _PRODUCT))
        case ast.BoolOp():
            word = " and " if isinstance(node.op, ast.And) else " or "
            operands = [_operand(value, _SUM) for value in node.values]
            return _row(*interleaved(operands, Math("word", word)))
        case ast.Compare():
            parts = [_operand(node.left, _SUM)]
            for operator, side in zip(node.ops, node.comparators, strict=True):
                parts += [_sign(operator), _operand(side, _SUM)]
            return _row(*parts)
        case ast.IfExp():
            return _row(
                _operand(node.body, _SUM),
                Math("word", " if "),
                formula(node.test),
                Math("word", ", else "),
                formula(node.orelse),
            )
        case ast.Call(func=ast.Name(id="sqrt")):
            return Math("root", parts=(formula(node.args[0]),))
        case ast.Call(func=ast.Name(id=name)):
            arguments = _row(*interleaved(map(formula, node.args), Math("word", ", ")))
            function = _FUNCTIONS.get(name, Math("word", name))
            return _row(function, Math("brackets", parts=(arguments,)))
    return Math("word", ast.unparse(node))


def _arithmetic(node: ast.BinOp) -> Math:
    match node.op:
        case ast.Div():
            return Math("fraction", parts=(formula(node.left), formula(node.right)))
        case ast.Pow():
            return Math("power", parts=(_operand(node.left, _ATOM), formula(node.right)))
        case ast.Mult():
            return _product(_operand(node.left, _PRODUCT), _operand(node.right, _PRODUCT))
    return _row(_operand(node.left, _SUM), _sign(node.op), _operand(node.right, _PRODUCT))


def _product(left: Math, right: Math) -> Math:
    """Typeset a product. Letters stand side by side, as in 4πR²; numbers and words take a sign."""
    left_needs_no_sign = _last_part(left).kind in ("name", "number", "power", "index", "brackets")
    right_needs_no_sign = _first_part(right).kind in ("name", "root")
    if left_needs_no_sign and right_needs_no_sign:
        return _row(left, right)
    return _row(left, Math("sign", SIGNS[ast.Mult]), right)


def _first_part(node: Math) -> Math:
    while node.kind in ("row", "power", "index"):
        node = node.parts[0]
    return node


def _last_part(node: Math) -> Math:
    while node.kind == "row":
        node = node.parts[-1]
    return node


def _operand(node: ast.expr, least_precedence: int) -> Math:
    """Typeset an operand, in brackets if it binds less tightly than its place demands."""
    if _precedence(node) >= least_precedence:
        return formula(node)
    return Math("brackets", parts=(formula(node),))


def _precedence(node: ast.expr) -> int:
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return _SUM
        case ast.BinOp():
            return _PRODUCT
        case ast.Name() | ast.Constant() | ast.Call():
            return _ATOM
    return _CONDITION


def _sign(operator: ast.AST) -> Math:
    return Math("sign", SIGNS[type(operator)])


def _row(*parts: Math) -> Math:
    return Math("row", parts=parts)
