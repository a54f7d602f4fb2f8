"""Runs checked expressions over NumPy arrays, through simpleeval.

A number that is not known is NaN, and infinity becomes NaN where it arises. A condition is
FALSE, UNKNOWN or TRUE, so that `not` cannot turn a missing input into a pass. In that order, `and`
is the minimum of two conditions, `or` is their maximum, and `not` is TRUE minus the condition.

A column that is the same in every row is a scalar. The functions here keep it so wherever they can,
because a scalar costs nothing however many rows there are.
"""

import ast
import math
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple, overload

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

# Indices, a mask, a slice or one row. None is for where every column is a scalar.
RowSelection = Values | slice | int | None


class WordColumn(NamedTuple):
    """A column of words, held as their codes."""

    codes: Floats
    options: tuple[str, ...]


def select(mask: Mask, chosen: Values, other: Values) -> Values:
    """Do what `np.where` does, but return one side as it is if the mask is all one way."""
    if mask.ndim == 0:
        return chosen if mask else other
    chosen_count = np.count_nonzero(mask)
    if chosen_count == 0:
        return other
    if chosen_count == mask.size:
        return chosen
    return np.where(mask, chosen, other)


def both(one: Mask, other: Mask) -> Mask:
    """Return `one & other`, without the slow path that NumPy takes if one side is a scalar."""
    if one.ndim == 0:
        return other if one else one
    if other.ndim == 0:
        return one if other else other
    return one & other


@overload
def take(values: Values, rows: RowSelection) -> Values: ...
@overload
def take(values: WordColumn, rows: RowSelection) -> WordColumn: ...
def take(values: Values | WordColumn, rows: RowSelection) -> Values | WordColumn:
    """Return some rows of a column. A scalar stays as it is."""
    if isinstance(values, WordColumn):
        return WordColumn(take(values.codes, rows), values.options)
    if np.ndim(values) == 0:
        return values
    return values[rows]


def finite(values: Floats) -> Floats:
    """Replace infinity by NaN."""
    if values.ndim == 0:
        return NAN if math.isinf(values) else values
    return select(np.isinf(values), NAN, values)


def number(value: Floats) -> float | None:
    """Return a scalar as a Python float, or None if it is not known."""
    return float(value) if np.isfinite(value) else None


def is_absent(values: Values) -> bool:
    """Tell whether a whole column was never given, which makes it a scalar NaN."""
    return bool(values.ndim == 0 and values != values)


def unknown_like(values: Values) -> Values:
    """Return UNKNOWN for a column of conditions, and NaN for one of numbers."""
    return UNKNOWN if values.dtype == np.int8 else NAN


def compare(operator: ast.cmpop, left: Floats | WordColumn, right: Floats | str) -> Truths:
    """Compare numbers, which are equal within `TOLERANCE`, or a column of words with one word."""
    if isinstance(left, WordColumn):
        assert isinstance(right, str)
        is_equal = _to_truths(np.equal(left.codes, word_code(right)), left.codes)
        return is_equal if isinstance(operator, ast.Eq) else _negate(is_equal)
    if is_absent(left):
        return UNKNOWN
    assert not isinstance(right, str)
    if is_absent(right):
        return UNKNOWN
    slack = abs(right) * TOLERANCE
    match operator:
        case ast.Lt():
            is_true = left < right - slack
        case ast.LtE():
            is_true = left <= right + slack
        case ast.Gt():
            is_true = left > right + slack
        case ast.GtE():
            is_true = left >= right - slack
        case ast.Eq():
            is_true = np.abs(left - right) <= slack
        case _:
            is_true = ~(np.abs(left - right) <= slack)
    return _to_truths(is_true, left, right)


def joined(is_and: bool, one: Truths, other: Truths) -> Truths:
    """Return `one and other`, or else `one or other`."""
    neutral = TRUE if is_and else FALSE
    if _is_known_scalar(one):
        return other if one == neutral else one
    if _is_known_scalar(other):
        return one if other == neutral else other
    if is_and:
        return np.minimum(one, other)
    return np.maximum(one, other)


def _to_truths(mask: Mask, *operands: Floats) -> Truths:
    """Return a mask as a condition, which is UNKNOWN wherever one of the operands is NaN."""
    # FALSE is 0, so a product does the work of `np.where`, and faster.
    truths = select(mask, TRUE, FALSE) if mask.ndim == 0 else mask.view(np.int8) * TRUE
    for operand in operands:
        truths = select(operand != operand, UNKNOWN, truths)
    return truths


def _negate(condition: Truths) -> Truths:
    return TRUE - condition


def _is_known_scalar(condition: Truths) -> bool:
    return condition.ndim == 0 and bool(condition != UNKNOWN)


def _uniform_as_scalar(condition: Truths) -> Truths:
    """Return a scalar for a condition that is the same in every row, so that it costs no more."""
    if condition.ndim == 0 or condition.size == 0:
        return condition
    first = condition.flat[0]
    if np.count_nonzero(condition != first):
        return condition
    return same_in_every_row(first)


def _unless_absent(operation: Callable[[Floats, Floats], Floats]) -> Callable[..., Floats]:
    """Wrap an operation so that it does no work if one of its operands was never given."""

    def apply(left: Floats, right: Floats) -> Floats:
        if is_absent(left) or is_absent(right):
            return NAN
        return operation(left, right)

    return apply


def _multiply(left: Floats, right: Floats) -> Floats:
    # Tune-up, loss, duty and reflection are mostly a plain 1.
    if right.ndim == 0 and right == 1:
        return left
    if left.ndim == 0 and left == 1:
        return right
    return left * right


def _divide(left: Floats, right: Floats) -> Floats:
    if right.ndim == 0 and right == 1:
        return left
    return finite(left / right)


def _power(base: Floats, exponent: Floats) -> Floats:
    result = finite(base**exponent)
    if np.ndim(exponent) == 0 and exponent != 0:
        return result
    # IEEE 754 has NaN**0 and 1**NaN as 1.
    return select(np.isnan(base) | np.isnan(exponent), NAN, result)


def _round_half_up(value: Floats, places: Floats | float = 0.0) -> Floats:
    scale = 10.0**places
    return np.floor(value * scale * (1 + TOLERANCE) + 0.5) / scale


def _given(values: Floats | WordColumn) -> Truths:
    if isinstance(values, WordColumn):
        values = values.codes
    return _to_truths(~np.isnan(values))


def _skipping_absent(extreme_of_two: np.ufunc) -> Callable[..., Floats]:
    """Return a function of any number of columns, which leaves out those that were never given."""

    def apply(*columns: Floats) -> Floats:
        given_columns = [column for column in columns if not is_absent(column)]
        if not given_columns:
            return NAN
        return reduce(extreme_of_two, given_columns)

    return apply


class Function(NamedTuple):
    """A function that expressions may call."""

    run: Callable[..., Values]
    min_arguments: int = 1
    max_arguments: int = 1


_MAX_ARGUMENTS = 20
FUNCTIONS = {
    "sqrt": Function(lambda x: np.sqrt(x)),
    "log10": Function(lambda x: finite(np.log10(x))),
    "ln": Function(lambda x: finite(np.log(x))),
    "exp": Function(lambda x: finite(np.exp(x))),
    "abs": Function(lambda x: np.abs(x)),
    "cos": Function(lambda x: np.cos(x)),
    "floor": Function(lambda x: np.floor(x + np.abs(x) * TOLERANCE)),
    "round": Function(_round_half_up, max_arguments=2),
    # These two are unknown where any argument is.
    "min": Function(lambda *columns: reduce(np.minimum, columns), 2, _MAX_ARGUMENTS),
    "max": Function(lambda *columns: reduce(np.maximum, columns), 2, _MAX_ARGUMENTS),
    # These two are unknown only where all arguments are.
    "lowest": Function(_skipping_absent(np.fmin), 2, _MAX_ARGUMENTS),
    "highest": Function(_skipping_absent(np.fmax), 2, _MAX_ARGUMENTS),
    "given": Function(_given),
}
OPERATORS: dict[type[ast.AST], Callable[..., Values]] = {
    ast.Add: _unless_absent(np.add),
    ast.Sub: _unless_absent(np.subtract),
    ast.Mult: _unless_absent(_multiply),
    ast.Div: _unless_absent(_divide),
    ast.Pow: _unless_absent(_power),
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: _negate,
}
_CALLABLES = {name: function.run for name, function in FUNCTIONS.items()}
_METHOD_NAMES: dict[type[ast.expr], str] = {
    ast.Constant: "_eval_constant",
    ast.Name: "_eval_name",
    ast.BoolOp: "_eval_boolop",
    ast.Compare: "_eval_compare",
    ast.IfExp: "_eval_ifexp",
    # These are inherited from simpleeval.
    ast.BinOp: "_eval_binop",
    ast.UnaryOp: "_eval_unaryop",
    ast.Call: "_eval_call",
}


class _ArrayEval(SimpleEval):  # type: ignore[misc]
    """simpleeval's evaluator, with `if`, `and`, `or` and comparisons that work row by row."""

    def __init__(self, read: Callable[[str], Values | WordColumn]) -> None:
        # simpleeval's constructor is not called. It binds twenty handlers to each instance, and
        # that cycle would keep large arrays alive until the next garbage collection.
        self.read = read
        self.operators = OPERATORS
        self.functions = _CALLABLES

    def _eval(self, node: ast.expr) -> Values:
        # In a checked tree, words reach only `compare` and `given`, which expect them.
        values: Values = getattr(self, _METHOD_NAMES[type(node)])(node)
        return values

    def _eval_constant(self, node: ast.Constant) -> np.float64 | str:
        value: Any = node.value
        return value if isinstance(value, str) else np.float64(value)

    def _eval_name(self, node: ast.Name) -> Values | WordColumn:
        if node.id in CONSTANTS:
            return CONSTANTS[node.id]
        return self.read(node.id)

    def _eval_boolop(self, node: ast.BoolOp) -> Truths:
        is_and = isinstance(node.op, ast.And)
        deciding_truth = FALSE if is_and else TRUE
        result = self._eval(node.values[0])
        for operand in node.values[1:]:
            result = _uniform_as_scalar(result)
            if result.ndim == 0 and result == deciding_truth:
                break
            result = joined(is_and, result, self._eval(operand))
        return _uniform_as_scalar(result)

    def _eval_compare(self, node: ast.Compare) -> Truths:
        """Evaluate `a < b < c` as `a < b and b < c`."""
        comparisons = []
        left = self._eval(node.left)
        for operator, operand in zip(node.ops, node.comparators, strict=True):
            right = self._eval(operand)
            comparisons.append(compare(operator, left, right))
            left = right
        return _uniform_as_scalar(reduce(np.minimum, comparisons))

    def _eval_ifexp(self, node: ast.IfExp) -> Values:
        test = _uniform_as_scalar(self._eval(node.test))
        if _is_known_scalar(test):
            return self._eval(node.body if test == TRUE else node.orelse)
        result = select(test == TRUE, self._eval(node.body), self._eval(node.orelse))
        return select(test == UNKNOWN, unknown_like(result), result)


def run(tree: ast.expr, read: Callable[[str], Values | WordColumn]) -> Values:
    """Evaluate a checked tree; `read` gives the column behind each name."""
    with np.errstate(all="ignore"):
        result: Values = _ArrayEval(read).eval("", previously_parsed=tree)
    may_overflow = isinstance(tree, (ast.BinOp, ast.IfExp, ast.Call, ast.UnaryOp))
    if may_overflow and result.dtype != np.int8:
        return finite(result)
    return result
