"""Turns a rule's own expressions into formulas for a page."""

import ast
import re
from collections.abc import Callable
from typing import Any

from ...base.formatting import exact
from ...explaining.derivation import SymbolTerm, without_ones
from .document import Math

_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.UAdd: "+", ast.Sub: "−", ast.USub: "−", ast.Mult: "×",
    ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠",
}  # fmt: skip
_WORDS: dict[type, str] = {ast.And: " and ", ast.Or: " or ", ast.Not: "not "}
_FUNCTIONS = {
    "highest": Math("word", "max"),
    "lowest": Math("word", "min"),
    "log10": Math("index", parts=(Math("word", "log"), Math("word", "10"))),
}
_ACRONYMS = ("eirp", "erp", "sar", "mimo")
_DIGITS = 5
_LOOSE, _SUM, _PRODUCT, _ATOM = range(4)


def spoken(name: str) -> str:
    """`peak_e_limit` as "peak E limit"."""
    words = name.split("_")
    is_capital = (
        word in _ACRONYMS or (word in ("e", "h", "b", "s") and len(words) > 1) for word in words
    )
    return " ".join(
        word.upper() if capital else word for word, capital in zip(words, is_capital, strict=True)
    )


def with_signs(text: str) -> str:
    """ASCII units as print has them. Not for users' text."""
    return re.sub(r"\bu(?=[WVAT]\b)|(?<=dB)u(?=[VA])", "µ", re.sub(r"(/c?m)2\b", r"\1²", text))


def equation(name: str, tree: ast.expr) -> Math:
    return equation_chain(symbol(name), formula(tree))


def equation_chain(*sides: Math, sign: str = "=") -> Math:
    return _joined(list(sides), Math("sign", sign))


def formula(tree: ast.expr) -> Math:
    return _math(tree)


def numbers(tree: ast.expr) -> Math:
    """The formula with its figures put in."""

    def filled(node: ast.AST) -> Any:
        if isinstance(node, SymbolTerm):
            value = ast.Constant(float(exact(abs(node.figure), _DIGITS)))
            return value if node.figure >= 0 else ast.UnaryOp(ast.USub(), value)
        fields = {n: getattr(node, n, None) for n in node._fields}
        return type(node)(**{n: _each(filled, value) for n, value in fields.items()})

    return _math(filled(without_ones(tree, lambda term: exact(term.figure, _DIGITS) == "1")))


def _each(function: Callable[[ast.AST], Any], value: Any) -> Any:
    if isinstance(value, list):
        return list(map(function, value))
    return function(value) if isinstance(value, ast.AST) else value


def amount(number: str, unit: str) -> Math:
    unit = with_signs(unit.replace("numeric", ""))
    return _row(Math("number", number.replace("-", "−")), *[Math("word", f" {unit}")] * bool(unit))


def inline(formula: str) -> str:
    """A formula or its numbers on one line, with the signs of print."""
    formula = re.sub(r"\b([A-Za-z]\w*)\*\*0\.5(?!\d)", r"√\1", formula)
    text = re.sub(r"\*\*2(?![\d.])", "²", formula).replace("**", "^").replace("*", "×")
    text = text.replace("<=", "≤").replace(">=", "≥").replace("sqrt(", "√(")
    return re.sub(r"\bpi\b", "π", text)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _row(*parts: Math) -> Math:
    return Math("row", parts=parts)


def symbol(name: str) -> Math:
    """What follows a lone _ is a subscript, if what precedes it is short."""
    base, _, index = name.partition("_")
    if index and "_" not in index and (len(base) == 1 or base.isupper()):
        return Math("index", parts=(symbol(base), Math("word", index)))
    return (
        Math("name", "π")
        if name == "pi"
        else Math("name" if len(name) == 1 else "word", spoken(name))
    )


def _product(left: Math, right: Math) -> Math:
    """Letters stand side by side, as in 4πR². Figures and words take a sign."""

    def edge(node: Math, end: int) -> Math:
        goes_in = node.kind == "row" or (node.kind in ("power", "index") and end == 0)
        return edge(node.parts[end], end) if goes_in else node

    first, last = edge(right, 0), edge(left, -1)
    if first.kind in ("name", "root") and last.kind in (
        "name",
        "number",
        "power",
        "index",
        "brackets",
    ):
        return _row(left, right)
    return _row(left, Math("sign", _SIGNS[ast.Mult]), right)


def _binding(node: ast.expr) -> int:
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return _SUM
        case ast.BinOp():
            return _PRODUCT
        case ast.Name() | ast.Constant() | ast.Call():
            return _ATOM
    return _LOOSE


def _tight(node: ast.expr, least: int) -> Math:
    return _math(node) if _binding(node) >= least else Math("brackets", parts=(_math(node),))


def _joined(parts: list[Math], between: Math) -> Math:
    return _row(*[item for part in parts for item in (between, part)][1:])


def _math(node: ast.expr) -> Math:
    match node:
        case ast.Name(id=name):
            return symbol(name)
        case ast.Constant(value=int(number) | float(number)):
            return Math("number", exact(number))
        case ast.BinOp(op=ast.Div()):
            return Math("fraction", parts=(_math(node.left), _math(node.right)))
        case ast.BinOp(op=ast.Pow()):
            return Math("power", parts=(_tight(node.left, _ATOM), _math(node.right)))
        case ast.BinOp(op=ast.Mult()):
            return _product(_tight(node.left, _PRODUCT), _tight(node.right, _PRODUCT))
        case ast.BinOp(op=op):
            return _row(
                _tight(node.left, _binding(node)),
                Math("sign", _SIGNS[type(op)]),
                _tight(node.right, _PRODUCT),
            )
        case ast.UnaryOp(op=op):
            lead = (
                Math("word", _WORDS[ast.Not])
                if isinstance(op, ast.Not)
                else Math("sign", _SIGNS[type(op)])
            )
            return _row(lead, _tight(node.operand, _PRODUCT))
        case ast.BoolOp(op=op):
            return _joined(
                [_tight(value, _SUM) for value in node.values], Math("word", _WORDS[type(op)])
            )
        case ast.Compare():
            links = zip(node.ops, node.comparators, strict=True)
            rest = (
                item
                for op, side in links
                for item in (Math("sign", _SIGNS[type(op)]), _tight(side, _SUM))
            )
            return _row(_tight(node.left, _SUM), *rest)
        case ast.IfExp():
            condition = (Math("word", " if "), _math(node.test), Math("word", ", else "))
            return _row(_tight(node.body, _SUM), *condition, _math(node.orelse))
        case ast.Call(func=ast.Name(id="sqrt")):
            return Math("root", parts=(_math(node.args[0]),))
        case ast.Call(func=ast.Name(id=name)):
            arguments = _joined([_math(argument) for argument in node.args], Math("word", ", "))
            return _row(
                _FUNCTIONS.get(name, Math("word", name)), Math("brackets", parts=(arguments,))
            )
    return Math("word", ast.unparse(node))
