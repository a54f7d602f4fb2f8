"""Turns a rule's own expressions into formulas for a page."""

import ast
import re

from ...base.figures import exact
from .document import Math

_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.UAdd: "+", ast.Sub: "−", ast.USub: "−", ast.Mult: "⋅",
    ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠",
}  # fmt: skip
_WORDS: dict[type, str] = {ast.And: " and ", ast.Or: " or ", ast.Not: "not "}
_ACRONYMS = ("eirp", "erp", "sar", "mimo")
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
    return _row(_name(name), Math("sign", "="), _math(tree))


def inline(formula: str) -> str:
    """A formula or its numbers on one line, with the signs of print."""
    text = re.sub(r"\*\*2(?![\d.])", "²", formula).replace("**", "^").replace("*", "×")
    text = text.replace("<=", "≤").replace(">=", "≥").replace("sqrt(", "√(")
    return re.sub(r"\bpi\b", "π", text)


def _row(*parts: Math) -> Math:
    return Math("row", parts=parts)


def _name(name: str) -> Math:
    return (
        Math("name", "π")
        if name == "pi"
        else Math("name" if len(name) == 1 else "word", spoken(name))
    )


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
            return _name(name)
        case ast.Constant(value=int(number) | float(number)):
            return Math("number", exact(number))
        case ast.BinOp(op=ast.Div()):
            return Math("fraction", parts=(_math(node.left), _math(node.right)))
        case ast.BinOp(op=ast.Pow()):
            return Math("power", parts=(_tight(node.left, _ATOM), _math(node.right)))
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
            return _row(Math("word", name), Math("brackets", parts=(arguments,)))
    return Math("word", ast.unparse(node))
