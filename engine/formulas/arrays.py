"""Runs checked expressions over NumPy arrays, through simpleeval.

A number that is not known is NaN, and infinity becomes NaN where it arises. A condition is
FALSE, UNKNOWN or TRUE, so that `not` cannot turn a missing input into a pass.
"""

import ast
import math
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from simpleeval import SimpleEval

from ..base.array_types import Floats, Mask, Truths, Values, same_in_every_row
from ..base.fields import word_code
from ..base.units import TOLERANCE

FALSE: Truths = same_in_every_row(np.int8(0))
UNKNOWN: Truths = same_in_every_row(np.int8(1))
TRUE: Truths = same_in_every_row(np.int8(2))
NAN: Floats = same_in_every_row(np.float64("nan"))
EVERY_ROW: Mask = same_in_every_row(np.bool_(True))
NO_ROW: Mask = same_in_every_row(np.bool_(False))
CONSTANTS = {"pi": same_in_every_row(np.float64(np.pi)), "none": NAN}


class WordColumn(NamedTuple):
    """A column of words, held as their codes."""

    codes: Values
    options: tuple[str, ...]


def select(mask: Values, chosen: Values, other: Values) -> Values:
    """`np.where`, which keeps scalars scalar when the mask is all one way."""
    if mask.ndim == 0:
        return chosen if mask else other
    if not (count := np.count_nonzero(mask)):
        return other
    return chosen if count == mask.size else np.where(mask, chosen, other)


def both(one: Values, other: Values) -> Values:
    """`&` for masks. NumPy is many times slower with a scalar on one side than with two arrays."""
    if one.ndim == 0:
        return other if one else one
    return one & other if other.ndim else both(other, one)


def take(values: Values, rows: Values) -> Values:
    if isinstance(values, WordColumn):
        return WordColumn(take(values.codes, rows), values.options)
    return values[rows] if np.ndim(values) else values


def finite(values: Values) -> Values:
    if values.ndim == 0:
        return NAN if math.isinf(values) else values
    return select(np.isinf(values), NAN, values)


def is_absent(values: Values) -> bool:
    """True for a whole column that was never given."""
    return bool(values.ndim == 0 and values != values)


def truth(holds: Values, *operands: Values) -> Values:
    result = select(holds, TRUE, FALSE) if holds.ndim == 0 else holds.view(np.int8) * TRUE
    for operand in operands:
        result = select(operand != operand, UNKNOWN, result)
    return result


def compare(operator: ast.cmpop, left: Values, right: Values) -> Values:
    if isinstance(left, WordColumn):
        same = truth(np.equal(left.codes, word_code(right)), left.codes)
        return same if isinstance(operator, ast.Eq) else TRUE - same
    if is_absent(left) or is_absent(right):
        return UNKNOWN
    slack = abs(right) * TOLERANCE
    match operator:
        case ast.Lt():
            holds = left < right - slack
        case ast.LtE():
            holds = left <= right + slack
        case ast.Gt():
            holds = left > right + slack
        case ast.GtE():
            holds = left >= right - slack
        case _:
            holds = (np.abs(left - right) <= slack) == isinstance(operator, ast.Eq)
    return truth(holds, left, right)


def _arithmetic(function: Callable[[Values, Values], Values]) -> Callable[..., Values]:
    return lambda a, b: NAN if is_absent(a) or is_absent(b) else function(a, b)


def _multiply(left: Values, right: Values) -> Values:
    # Tune-up, loss, duty and reflection are mostly a plain 1.
    if right.ndim == 0 and right == 1:
        return left
    return right if left.ndim == 0 and left == 1 else left * right


def _divide(left: Values, right: Values) -> Values:
    return left if right.ndim == 0 and right == 1 else finite(left / right)


def _power(base: Values, exponent: Values) -> Values:
    result = finite(base**exponent)
    if np.ndim(exponent) == 0 and exponent != 0:
        return result
    # IEEE 754 has NaN**0 and 1**NaN as 1.
    return select(np.isnan(base) | np.isnan(exponent), NAN, result)


def _round_half_up(value: Values, places: Values = 0.0) -> Values:
    scale = 10.0**places
    return np.floor(value * scale * (1 + TOLERANCE) + 0.5) / scale


def _given(values: Values) -> Values:
    return truth(~np.isnan(values.codes if isinstance(values, WordColumn) else values))


def _skipping_absent(function: np.ufunc) -> Callable[..., Values]:
    return lambda *values: reduce(function, [v for v in values if not is_absent(v)] or [NAN])


class Function(NamedTuple):
    run: Callable[..., Values]
    least: int = 1
    most: int = 1


FUNCTIONS = {
    "sqrt": Function(lambda x: np.sqrt(x)),
    "log10": Function(lambda x: finite(np.log10(x))),
    "ln": Function(lambda x: finite(np.log(x))),
    "exp": Function(lambda x: finite(np.exp(x))),
    "abs": Function(lambda x: np.abs(x)),
    "cos": Function(lambda x: np.cos(x)),
    "floor": Function(lambda x: np.floor(x + np.abs(x) * TOLERANCE)),
    "round": Function(_round_half_up, 1, 2),
    "min": Function(lambda *values: reduce(np.minimum, values), 2, 20),
    "max": Function(lambda *values: reduce(np.maximum, values), 2, 20),
    "lowest": Function(_skipping_absent(np.fmin), 2, 20),
    "highest": Function(_skipping_absent(np.fmax), 2, 20),
    "given": Function(_given),
}
OPERATORS = {
    ast.Add: _arithmetic(np.add),
    ast.Sub: _arithmetic(np.subtract),
    ast.Mult: _arithmetic(_multiply),
    ast.Div: _arithmetic(_divide),
    ast.Pow: _arithmetic(_power),
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: lambda condition: TRUE - condition,
}
_CALLS = {name: function.run for name, function in FUNCTIONS.items()}
_HANDLERS: dict[type, str] = {
    kind: f"_eval_{kind.__name__.lower()}"
    for kind in (
        ast.Constant,
        ast.Name,
        ast.BinOp,
        ast.UnaryOp,
        ast.BoolOp,
        ast.Compare,
        ast.IfExp,
        ast.Call,
    )
}


def _uniform_as_scalar(condition: Values) -> Values:
    """A condition that is the same in every row then costs nothing further."""
    if condition.ndim == 0 or condition.size == 0:
        return condition
    first = condition.flat[0]
    return condition if np.count_nonzero(condition != first) else first


def joined(is_and: bool, one: Values, other: Values) -> Values:
    neutral = TRUE if is_and else FALSE
    for scalar, rest in ((one, other), (other, one)):
        if scalar.ndim == 0 and scalar != UNKNOWN:
            return rest if scalar == neutral else scalar
    return np.minimum(one, other) if is_and else np.maximum(one, other)


class _ArrayEval(SimpleEval):  # type: ignore[misc]
    # simpleeval's own constructor binds twenty handlers to each instance. The cycle that makes
    # would keep large arrays alive until the next garbage collection.
    def __init__(self, read: Callable[[str], Values]) -> None:
        self.read = read
        self.operators, self.functions = OPERATORS, _CALLS

    def _eval(self, node: ast.expr) -> Values:
        return getattr(self, _HANDLERS[type(node)])(node)

    def _eval_constant(self, node: ast.Constant) -> Values:
        value: Any = node.value
        return value if isinstance(value, str) else np.float64(value)

    def _eval_name(self, node: ast.Name) -> Values:
        return CONSTANTS[node.id] if node.id in CONSTANTS else self.read(node.id)

    def _eval_boolop(self, node: ast.BoolOp) -> Values:
        is_and = isinstance(node.op, ast.And)
        result = self._eval(node.values[0])
        for operand in node.values[1:]:
            result = _uniform_as_scalar(result)
            if result.ndim == 0 and result == (FALSE if is_and else TRUE):
                break
            result = joined(is_and, result, self._eval(operand))
        return _uniform_as_scalar(result)

    def _eval_compare(self, node: ast.Compare) -> Values:
        operands = pairwise(self._eval(side) for side in [node.left, *node.comparators])
        links = (compare(op, *pair) for op, pair in zip(node.ops, operands, strict=True))
        return _uniform_as_scalar(reduce(np.minimum, links))

    def _eval_ifexp(self, node: ast.IfExp) -> Values:
        test = _uniform_as_scalar(self._eval(node.test))
        if test.ndim == 0 and test != UNKNOWN:
            return self._eval(node.body if test == TRUE else node.orelse)
        result = select(test == TRUE, self._eval(node.body), self._eval(node.orelse))
        return select(test == UNKNOWN, UNKNOWN if result.dtype == np.int8 else NAN, result)


def run(tree: ast.expr, read: Callable[[str], Values]) -> Values:
    """Evaluate a checked tree; `read` gives the column behind each name."""
    with np.errstate(all="ignore"):
        result = _ArrayEval(read).eval("", previously_parsed=tree)
    may_overflow = isinstance(tree, (ast.BinOp, ast.IfExp, ast.Call, ast.UnaryOp))
    return finite(result) if may_overflow and result.dtype != np.int8 else result


def number(value: Values) -> float | None:
    return float(value) if np.isfinite(value) else None
