"""What a formula can do between two points: interval arithmetic, on slopes.

A span has a value at both ends of a stretch, and bounds on its slope, with the stretch as the unit.
The slope is NaN where the value may jump, or be known only in part.
"""

import ast
from collections.abc import Callable, Sequence
from functools import cached_property, reduce

import numpy as np

from ..base.array_types import Values
from ..base.units import TOLERANCE
from . import arrays
from .arrays import FALSE, FUNCTIONS, NAN, OPERATORS, TRUE, UNKNOWN

Pair = tuple[Values, Values]  # the least and the most

_STEEP = 1e60  # the slope of a step that goes one way
_LEVEL: Pair = np.float64(0), np.float64(0)


class Span:
    __array_ufunc__ = None  # so that an array leaves `array * span` to the span

    def __init__(self, ends: Values, slope: Pair) -> None:
        self.ends, self.slope = ends, slope

    @cached_property
    def bounds(self) -> Pair:
        first, last = self.ends
        fall, rise = np.minimum(self.slope[0], 0), np.maximum(self.slope[1], 0)
        return np.maximum(first + fall, last - rise), np.minimum(first + rise, last - fall)

    @cached_property
    def is_monotone(self) -> Values:
        return (self.slope[0] >= 0) | (self.slope[1] <= 0)

    @property
    def is_level(self) -> Values:
        return (self.slope[0] == 0) & (self.slope[1] == 0)

    @property
    def keeps_sign(self) -> Values:
        return (self.bounds[0] > 0) | (self.bounds[1] < 0) | self.is_level

    def __add__(self, other: Values) -> Values:
        return operate(ast.Add, self, other)

    def __sub__(self, other: Values) -> Values:
        return operate(ast.Sub, self, other)

    def __rsub__(self, other: Values) -> Values:
        return operate(ast.Sub, other, self)

    def __mul__(self, other: Values) -> Values:
        return operate(ast.Mult, self, other)

    __radd__, __rmul__ = __add__, __mul__


def ends_of(value: Values) -> Values:
    """Here and below, a value that is no span is the same all along the stretch."""
    return value.ends if isinstance(value, Span) else value


def slope_of(value: Values) -> Pair:
    return value.slope if isinstance(value, Span) else _LEVEL


def bounds_of(value: Values) -> Pair:
    return value.bounds if isinstance(value, Span) else (value, value)


def first_of(value: Values) -> Values:
    return value.ends[0] if isinstance(value, Span) else value


def take(value: Values, rows: Values) -> Values:
    if not isinstance(value, Span):
        return arrays.take(value, rows)
    least, most = (arrays.take(part, rows) for part in value.slope)
    return Span(value.ends.take(rows, axis=1), (least, most))


def may_jump(value: Values) -> Values:
    return np.isnan(slope_of(value)[0])


def with_jumps(value: Values, where: Values) -> Values:
    """The same, but free to jump in some stretches."""
    if not where.any():
        return value
    ends = np.broadcast_to(ends_of(value), (2, len(where)))
    least, most = (np.where(where, NAN, part) for part in slope_of(value))
    return Span(ends, (least, most))


def _is_void(value: Values) -> Values:
    """Unknown all along."""
    return np.isnan(first_of(value)) & ~may_jump(value)


def _times(one: Pair, other: Pair) -> Pair:
    sides = other[:1] if other[0] is other[1] else other
    products = [a * b for a in (one[:1] if one[0] is one[1] else one) for b in sides]
    return reduce(np.minimum, products), reduce(np.maximum, products)


def _chain(operands: Sequence[Values], *derivatives: Callable[[], Pair]) -> Pair:
    """The chain rule. Each derivative is by the operand at its position."""
    parts = [
        _times(operand.slope, derivative())
        for operand, derivative in zip(operands, derivatives, strict=True)
        if isinstance(operand, Span)
    ]
    return reduce(lambda one, other: (one[0] + other[0], one[1] + other[1]), parts)


def _on_one_side(value: Values, function: Callable[[Values], Values]) -> Pair:
    """The bounds of a function that is monotone on either side of zero."""
    if not isinstance(value, Span):
        return (same := function(value)), same
    low, high = value.bounds
    return function(arrays.select(value.keeps_sign, low, NAN)), function(high)


def _settled(ends: Values, slope: Pair, operands: Sequence[Values], skips: bool = False) -> Values:
    """`skips` is for a function that passes over an operand without a value."""
    if np.ndim(ends) < 2:
        return ends
    is_known = np.isfinite(ends)
    if is_known.all() and np.isfinite(slope[0] + slope[1]).all():
        return Span(ends, slope)
    spans = [operand for operand in operands if isinstance(operand, Span)]
    # A formula gains or loses its value only where an operand does, or changes sign.
    keeps_signs = reduce(np.logical_and, (span.keeps_sign for span in spans))
    is_void = reduce(np.logical_and if skips else np.logical_or, map(_is_void, operands))
    stays_void = ~is_known.any(0) & (is_void | keeps_signs)
    is_level = stays_void | reduce(np.logical_and, (span.is_level for span in spans))
    is_sound = is_known.all(0) & np.isfinite(slope[0] + slope[1])
    least, most = (np.where(is_level, 0, np.where(is_sound, part, NAN)) for part in slope)
    return Span(np.where(is_known, ends, NAN), (least, most))


def _handed_back(ends: Values, operands: Sequence[Values]) -> Span | None:
    """As by a factor of 1, or by `highest` when the others were never given."""
    return next((own for own in operands if isinstance(own, Span) and own.ends is ends), None)


def operate(operator: type[ast.AST], *operands: Values) -> Values:
    function: Callable[..., Values] = OPERATORS[operator]  # type: ignore[assignment]
    ends = function(*map(ends_of, operands))
    if np.ndim(ends) < 2:
        return ends
    if same := _handed_back(ends, operands):
        return same
    left, right = operands[0], operands[-1]
    (least, most), (other_least, other_most) = slope_of(left), slope_of(right)
    match operator:
        case ast.Not | ast.UAdd:
            return Span(ends, (least, most))
        case ast.USub:
            slope = -most, -least
        case ast.Add:
            slope = least + other_least, most + other_most
        case ast.Sub:
            slope = least - other_most, most - other_least
        case ast.Mult:
            slope = _chain(operands, lambda: bounds_of(right), lambda: bounds_of(left))
        case ast.Div:
            slope = _chain(
                operands,
                lambda: _on_one_side(right, lambda x: 1 / x),
                lambda: _times(_on_one_side(right, lambda x: -1 / (x * x)), bounds_of(left)),
            )
        case _:
            return _power(ends, left, right)
    return _settled(ends, slope, operands)


def _power(ends: Values, base: Values, exponent: Values) -> Values:
    fixed, varies = first_of(exponent), _varies(exponent)
    slope = _times(slope_of(base), _on_one_side(base, lambda x: fixed * x ** (fixed - 1)))
    if varies.any():
        own = slope_of(call("exp", exponent * call("ln", base)))
        slope = np.where(varies, own[0], slope[0]), np.where(varies, own[1], slope[1])
    # Of a base that is not positive, a power has a value only here and there.
    is_erratic = varies & ~(bounds_of(base)[0] > 0) & ~_is_void(base)
    return with_jumps(_settled(ends, slope, (base, exponent)), is_erratic)


_DERIVATIVES: dict[str, Callable[[Values], Values]] = {
    "sqrt": lambda x: 0.5 / np.sqrt(x),
    "log10": lambda x: 1 / (x * np.log(10)),
    "ln": lambda x: 1 / x,
    "exp": np.exp,
    "abs": np.sign,
}


def call(name: str, *operands: Values) -> Values:
    run = FUNCTIONS[name].run
    ends, first = run(*map(ends_of, operands)), operands[0]
    if np.ndim(ends) < 2:
        return ends
    if same := _handed_back(ends, operands):
        return same
    match name:
        case "given":
            return with_jumps(ends[0], may_jump(first))
        case "min" | "max" | "lowest" | "highest":
            slope = _slope_of_extreme(operands, 1 if name in ("max", "highest") else -1)
        case "floor" | "round":
            (low, high), places = bounds_of(first), list(map(first_of, operands[1:]))
            step = np.where(run(low, *places) == run(high, *places), 0, _STEEP)
            step = reduce(np.add, (np.where(_varies(p), NAN, 0) for p in operands[1:]), step)
            slope = _times(slope_of(first), (step * 0, step))
        case "cos":
            low, high = first.bounds
            slope = _times(first.slope, (low - high - np.sin(low), high - low - np.sin(low)))
        case _:
            slope = _times(first.slope, _on_one_side(first, _DERIVATIVES[name]))
    return _settled(ends, slope, operands, skips=name in ("lowest", "highest"))


def _varies(value: Values) -> Values:
    return ~value.is_level if isinstance(value, Span) else arrays.NO_ROW


def _slope_of_extreme(operands: Sequence[Values], sign: int) -> Pair:
    """That of any operand that may be the extreme one somewhere."""
    ranges = [[sign * bound for bound in bounds_of(operand)[::sign]] for operand in operands]
    reached = reduce(np.fmax, (low for low, _ in ranges))
    counts = [
        ~((high < reached) | _is_void(operand))
        for operand, (_, high) in zip(operands, ranges, strict=True)
    ]
    slopes = list(zip(counts, map(slope_of, operands), strict=True))
    return (
        reduce(np.minimum, (np.where(own, least, np.inf) for own, (least, _) in slopes)),
        reduce(np.maximum, (np.where(own, most, -np.inf) for own, (_, most) in slopes)),
    )


def compare(operator: ast.cmpop, left: Values, right: Values) -> Values:
    """A condition is a span only where it may turn."""
    holds = arrays.compare(operator, ends_of(left), ends_of(right))
    if np.ndim(holds) < 2:
        return holds
    is_order = not isinstance(operator, ast.Eq | ast.NotEq)
    if is_order and not isinstance(right, Span) and left.is_monotone.all():
        return with_jumps(holds[0], holds[0] != holds[1])
    gap = operate(ast.Sub, left, right)
    is_clear = gap.is_monotone  # it crosses once at the most
    if not is_order:
        is_clear = is_clear & ~(gap.ends[0] * gap.ends[1] < 0)
    if not is_clear.all():
        slack = 2 * TOLERANCE * np.abs(first_of(right))
        is_clear = is_clear | (gap.bounds[0] > slack) | (gap.bounds[1] < -slack)
    return with_jumps(holds[0], ~is_clear | (holds[0] != holds[1]))


def joined(is_and: bool, one: Values, other: Values, eager: bool) -> Values:
    """Unless `eager`, an operand that settles it hides the other's turns."""
    may_turn = may_jump(one) | may_jump(other)
    if not eager:
        for operand in (one, other):
            may_turn = may_turn & ~is_always(operand, FALSE if is_and else TRUE)
    return with_jumps(
        (np.minimum if is_and else np.maximum)(first_of(one), first_of(other)), may_turn
    )


def is_always(condition: Values, truth: np.int8) -> Values:
    return (first_of(condition) == truth) & ~may_jump(condition)


def either(mask: Values, chosen: Values, other: Values) -> Values:
    if mask.all() or not mask.any():
        return chosen if mask.all() else other
    ends: Values = np.where(mask, ends_of(chosen), ends_of(other))
    pairs = zip(slope_of(chosen), slope_of(other), strict=True)
    least, most = (np.where(mask, one, another) for one, another in pairs)
    return Span(ends, (least, most)) if ends.ndim == 2 else ends


def choose(test: Values, chosen: Values, other: Values) -> Values:
    result = either(first_of(test) == TRUE, chosen, other)
    unknown = UNKNOWN if ends_of(result).dtype == np.int8 else NAN
    return with_jumps(either(first_of(test) == UNKNOWN, unknown, result), may_jump(test))
