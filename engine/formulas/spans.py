"""Bounds what a formula can do between two points, without sampling between them.

In each row, one input, such as the frequency, runs over a *stretch* from a first value to a last.
A `Span` describes a quantity along that stretch by:

- its exact value at both ends, and
- an interval that holds its slope everywhere between them. The unit of length is the whole
  stretch, so a straight line from 3 to 5 has the slope 2.

The slopes follow from the rules of differentiation, applied to intervals. If f runs from 2 to 3,
its slope is [1, 1]. That of f * f is then [1, 1] * [2, 3] + [1, 1] * [2, 3] = [4, 6]. This is
positive throughout, so f * f only rises, and its ends, 4 and 9, are its extremes.

The interval may be wider than the truth, and must never be narrower. Where it is too wide to tell
anything, the caller cuts the stretch and asks again. A slope of NaN says that the value may jump,
or be known in only a part of the stretch. A condition is a span only where it may change: its slope
is then NaN, and both its ends hold its first value.

A quantity that is the same all along the stretch stays a plain array. Words never vary, and pass
through these functions to those of `arrays.py`.
"""

import ast
from collections.abc import Callable, Sequence
from functools import cached_property, reduce

import numpy as np

from ..base.array_types import Floats, Indices, Mask, Truths, Values, same_in_every_row
from ..base.units import TOLERANCE
from . import arrays, intervals
from .arrays import FALSE, FUNCTIONS, NAN, NO_ROW, OPERATORS, TRUE, UNKNOWN
from .intervals import Interval

_ZERO = same_in_every_row(np.float64(0))
_STEP_SLOPE = 1e60  # stands for the slope of a step whose direction is known, as in `floor`
# Each of these derivatives is monotone on either side of zero.
_DERIVATIVES: dict[str, Callable[[Floats], Floats]] = {
    "sqrt": lambda x: 0.5 / np.sqrt(x),
    "log10": lambda x: 1 / (x * np.log(10)),
    "ln": lambda x: 1 / x,
    "exp": np.exp,
    "abs": np.sign,
}


class Span:
    """A quantity that may vary along the stretch of each row."""

    __array_ufunc__ = None  # so that an array leaves `array * span` to the span

    def __init__(self, ends: Values, slope: Interval) -> None:
        self.ends = ends  # of shape (2, rows): the first values, then the last
        self.slope = slope

    @cached_property
    def bounds(self) -> Interval:
        """The lowest and the highest value that the slope lets it reach, as seen from both ends."""
        first, last = self.ends
        min_slope, max_slope = self.slope
        fall = np.minimum(min_slope, 0)
        rise = np.maximum(max_slope, 0)
        return np.maximum(first + fall, last - rise), np.minimum(first + rise, last - fall)

    @cached_property
    def is_monotone(self) -> Mask:
        min_slope, max_slope = self.slope
        return (min_slope >= 0) | (max_slope <= 0)

    @property
    def is_level(self) -> Mask:
        min_slope, max_slope = self.slope
        has_no_slope: Mask = (min_slope == 0) & (max_slope == 0)
        return has_no_slope

    @property
    def keeps_sign(self) -> Mask:
        low, high = self.bounds
        return (low > 0) | (high < 0) | self.is_level

    def __add__(self, other: "SpanOrArray") -> "SpanOrArray":
        return operate(ast.Add, self, other)

    def __sub__(self, other: "SpanOrArray") -> "SpanOrArray":
        return operate(ast.Sub, self, other)

    def __rsub__(self, other: "SpanOrArray") -> "SpanOrArray":
        return operate(ast.Sub, other, self)

    def __mul__(self, other: "SpanOrArray") -> "SpanOrArray":
        return operate(ast.Mult, self, other)

    __radd__ = __add__
    __rmul__ = __mul__


SpanOrArray = Span | Values  # an array is the same all along the stretch


def ends_of(value: SpanOrArray) -> Values:
    return value.ends if isinstance(value, Span) else value


def first_of(value: SpanOrArray) -> Values:
    return value.ends[0] if isinstance(value, Span) else value


def slope_of(value: SpanOrArray) -> Interval:
    return value.slope if isinstance(value, Span) else (_ZERO, _ZERO)


def bounds_of(value: SpanOrArray) -> Interval:
    return value.bounds if isinstance(value, Span) else (value, value)


def may_jump(value: SpanOrArray) -> Mask:
    """Return the rows in which a number may jump, or a condition may change."""
    min_slope, _ = slope_of(value)
    return np.isnan(min_slope)


def is_always(condition: SpanOrArray, truth: Truths) -> Mask:
    """Return the rows in which a condition has this truth all along the stretch."""
    starts_so: Mask = first_of(condition) == truth
    return starts_so & ~may_jump(condition)


def _varies(value: SpanOrArray) -> Mask:
    return ~value.is_level if isinstance(value, Span) else NO_ROW


def _is_never_known(value: SpanOrArray) -> Mask:
    starts_unknown: Mask = np.isnan(first_of(value))
    return starts_unknown & ~may_jump(value)


def _has_two_ends(values: Values) -> bool:
    """Tell whether a result has a value for each end, and not one that serves for both."""
    return np.ndim(values) >= 2


def take(value: SpanOrArray, rows: Indices) -> SpanOrArray:
    if not isinstance(value, Span):
        return arrays.take(value, rows)
    min_slope, max_slope = value.slope
    slope = arrays.take(min_slope, rows), arrays.take(max_slope, rows)
    return Span(value.ends.take(rows, axis=1), slope)


def with_jumps(value: SpanOrArray, where: Mask) -> SpanOrArray:
    """Return the same value, marked as one that may jump in some rows."""
    if not where.any():
        return value
    ends = np.broadcast_to(ends_of(value), (2, len(where)))
    return Span(ends, intervals.where(where, (NAN, NAN), slope_of(value)))


def operate(operator: type[ast.AST], *operands: SpanOrArray) -> SpanOrArray:
    """Apply one of `arrays.OPERATORS` to its one or two operands."""
    ends = OPERATORS[operator](*map(ends_of, operands))
    if not _has_two_ends(ends):
        return ends
    if unchanged_operand := _operand_with_ends(ends, operands):
        return unchanged_operand
    left, right = operands[0], operands[-1]
    match operator:
        case ast.Not | ast.UAdd:
            return Span(ends, slope_of(left))
        case ast.USub:
            slope = intervals.negate(slope_of(left))
        case ast.Add:
            slope = intervals.add(slope_of(left), slope_of(right))
        case ast.Sub:
            slope = intervals.subtract(slope_of(left), slope_of(right))
        case ast.Mult:
            slope = _slope_of_product(left, right)
        case ast.Div:
            slope = _slope_of_quotient(left, right)
        case _:
            return _power(ends, left, right)
    return _checked_span(ends, slope, operands)


def call(name: str, *operands: SpanOrArray) -> SpanOrArray:
    """Apply one of `arrays.FUNCTIONS`."""
    ends = FUNCTIONS[name].run(*map(ends_of, operands))
    if not _has_two_ends(ends):
        return ends
    if unchanged_operand := _operand_with_ends(ends, operands):
        return unchanged_operand
    argument = operands[0]
    match name:
        case "given":
            return with_jumps(ends[0], may_jump(argument))
        case "min" | "lowest":
            slope = _slope_of_extreme(operands, is_maximum=False)
        case "max" | "highest":
            slope = _slope_of_extreme(operands, is_maximum=True)
        case "floor" | "round":
            slope = _slope_of_rounding(FUNCTIONS[name].run, argument, operands[1:])
        case "cos":
            slope = _slope_of_cosine(argument)
        case _:
            slope = _chain_rule(argument, _DERIVATIVES[name])
    return _checked_span(ends, slope, operands, skips_unknown=name in ("lowest", "highest"))


def _operand_with_ends(ends: Values, operands: Sequence[SpanOrArray]) -> Span | None:
    """Return the operand that an operation gave back untouched, if it did.

    A factor of 1 does so, and so does `highest` if its other arguments were never given.
    """
    for operand in operands:
        if isinstance(operand, Span) and operand.ends is ends:
            return operand
    return None


def _checked_span(
    ends: Floats, slope: Interval, operands: Sequence[SpanOrArray], skips_unknown: bool = False
) -> Span:
    """Return the span of a result, with its slope corrected in rows where anything is not finite.

    `skips_unknown` is for a function that has a value as long as one of its operands has.
    """
    min_slope, max_slope = slope
    is_known = np.isfinite(ends)
    has_finite_slope = np.isfinite(min_slope + max_slope)
    if is_known.all() and has_finite_slope.all():
        return Span(ends, slope)

    spans = [operand for operand in operands if isinstance(operand, Span)]
    operands_keep_signs = reduce(np.logical_and, [span.keeps_sign for span in spans])
    operands_are_level = reduce(np.logical_and, [span.is_level for span in spans])
    join = np.logical_and if skips_unknown else np.logical_or
    lacks_operands = reduce(join, [_is_never_known(operand) for operand in operands])
    # A formula gains or loses its value only where an operand does, or changes sign.
    stays_unknown = ~is_known.any(axis=0) & (lacks_operands | operands_keep_signs)

    is_trustworthy = is_known.all(axis=0) & has_finite_slope
    slope = intervals.where(is_trustworthy, slope, (NAN, NAN))
    slope = intervals.where(stays_unknown | operands_are_level, (_ZERO, _ZERO), slope)
    return Span(np.where(is_known, ends, NAN), slope)


def _image(value: SpanOrArray, function: Callable[[Floats], Floats]) -> Interval:
    """Return bounds, in any order, on a function that is monotone on either side of zero.

    One of them is NaN where the value may reach zero.
    """
    if not isinstance(value, Span):
        result = function(value)
        return result, result
    low, high = value.bounds
    return function(arrays.select(value.keeps_sign, low, NAN)), function(high)


def _chain_rule(argument: SpanOrArray, derivative: Callable[[Floats], Floats]) -> Interval:
    """Return the slope of g(u), which is u' * g'(u)."""
    return intervals.multiply(slope_of(argument), _image(argument, derivative))


def _slope_of_product(left: SpanOrArray, right: SpanOrArray) -> Interval:
    """Return the slope of u * v, which is u' * v + v' * u."""
    terms = []
    if isinstance(left, Span):
        terms.append(intervals.multiply(left.slope, bounds_of(right)))
    if isinstance(right, Span):
        terms.append(intervals.multiply(right.slope, bounds_of(left)))
    return reduce(intervals.add, terms)


def _slope_of_quotient(left: SpanOrArray, right: SpanOrArray) -> Interval:
    """Return the slope of u / v, which is u' / v - v' * u / v**2."""
    terms = []
    if isinstance(left, Span):
        terms.append(intervals.multiply(left.slope, _image(right, lambda v: 1 / v)))
    if isinstance(right, Span):
        derivative = intervals.multiply(_image(right, lambda v: -1 / (v * v)), bounds_of(left))
        terms.append(intervals.multiply(right.slope, derivative))
    return reduce(intervals.add, terms)


def _power(ends: Floats, base: SpanOrArray, exponent: SpanOrArray) -> SpanOrArray:
    fixed_exponent = first_of(exponent)
    slope = _chain_rule(base, lambda x: fixed_exponent * x ** (fixed_exponent - 1))
    exponent_varies = _varies(exponent)
    if exponent_varies.any():
        as_exponential = call("exp", operate(ast.Mult, exponent, call("ln", base)))
        slope = intervals.where(exponent_varies, slope_of(as_exponential), slope)
    # If the base is not positive, the power has a value only at some exponents.
    lowest_base, _ = bounds_of(base)
    has_gaps = exponent_varies & ~(lowest_base > 0) & ~_is_never_known(base)
    return with_jumps(_checked_span(ends, slope, (base, exponent)), has_gaps)


def _slope_of_rounding(
    round_off: Callable[..., Floats], argument: SpanOrArray, places: Sequence[SpanOrArray]
) -> Interval:
    """Return the slope of `floor` or `round`, which is level except at its upward steps.

    `places` holds the second argument of `round`, if there is one.
    """
    low, high = bounds_of(argument)
    fixed_places = [first_of(operand) for operand in places]
    has_no_step = round_off(low, *fixed_places) == round_off(high, *fixed_places)
    max_derivative = np.where(has_no_step, 0, _STEP_SLOPE)
    for operand in places:
        max_derivative = np.where(_varies(operand), NAN, max_derivative)
    min_derivative = max_derivative * 0  # NaN stays NaN
    return intervals.multiply(slope_of(argument), (min_derivative, max_derivative))


def _slope_of_cosine(angle: SpanOrArray) -> Interval:
    # The derivative is -sin(x), which changes by no more than x does.
    low, high = bounds_of(angle)
    sine = np.sin(low)
    return intervals.multiply(slope_of(angle), (low - high - sine, high - low - sine))


def _slope_of_extreme(operands: Sequence[SpanOrArray], is_maximum: bool) -> Interval:
    """Return an interval that holds the slope of each operand that may be the extreme somewhere."""
    operand_bounds = [bounds_of(operand) for operand in operands]
    if not is_maximum:  # The minimum is the operand whose negative is the maximum
        operand_bounds = [intervals.negate(bounds) for bounds in operand_bounds]
    highest_low = reduce(np.fmax, [low for low, _ in operand_bounds])
    min_slopes = []
    max_slopes = []
    for operand, (_, high) in zip(operands, operand_bounds, strict=True):
        is_never_extreme = (high < highest_low) | _is_never_known(operand)
        min_slope, max_slope = slope_of(operand)
        min_slopes.append(np.where(is_never_extreme, np.inf, min_slope))
        max_slopes.append(np.where(is_never_extreme, -np.inf, max_slope))
    return reduce(np.minimum, min_slopes), reduce(np.maximum, max_slopes)


def compare(operator: ast.cmpop, left: SpanOrArray, right: SpanOrArray) -> SpanOrArray:
    """Return a comparison at the start of the stretch, marked where it may change further on."""
    truths = arrays.compare(operator, ends_of(left), ends_of(right))
    if not _has_two_ends(truths):
        return truths
    at_first, at_last = truths
    may_change = at_first != at_last
    is_ordering = not isinstance(operator, ast.Eq | ast.NotEq)
    is_against_constant = not isinstance(right, Span)
    if is_ordering and is_against_constant and isinstance(left, Span) and left.is_monotone.all():
        return with_jumps(at_first, may_change)
    return with_jumps(at_first, may_change | ~_ends_show_any_change(left, right, is_ordering))


def _ends_show_any_change(left: SpanOrArray, right: SpanOrArray, is_ordering: bool) -> Mask:
    """Return the rows in which a comparison cannot change and then change back."""
    difference = operate(ast.Sub, left, right)
    assert isinstance(difference, Span)
    is_shown = difference.is_monotone  # It passes through zero once at the most
    if not is_ordering:
        # Two values that cross are equal in between, and unequal at both ends.
        first, last = difference.ends
        is_shown = is_shown & ~(first * last < 0)
    if is_shown.all():
        return is_shown
    # A difference that stays away from zero changes nothing, however it bends.
    low, high = difference.bounds
    slack: Floats = 2 * TOLERANCE * np.abs(first_of(right))
    return is_shown | (low > slack) | (high < -slack)


def joined(is_and: bool, one: SpanOrArray, other: SpanOrArray, eager: bool) -> SpanOrArray:
    """Return `one and other`, or else `one or other`.

    If `eager`, the result is marked wherever an operand may change, even though the other operand
    decides the result all along the stretch.
    """
    if is_and:
        at_first = np.minimum(first_of(one), first_of(other))
        deciding_truth = FALSE
    else:
        at_first = np.maximum(first_of(one), first_of(other))
        deciding_truth = TRUE
    may_change = may_jump(one) | may_jump(other)
    if not eager:
        for operand in (one, other):
            may_change = may_change & ~is_always(operand, deciding_truth)
    return with_jumps(at_first, may_change)


def either(mask: Mask, chosen: SpanOrArray, other: SpanOrArray) -> SpanOrArray:
    """Return `chosen` in the rows of the mask, and `other` in the remaining rows."""
    if mask.all():
        return chosen
    if not mask.any():
        return other
    ends = np.where(mask, ends_of(chosen), ends_of(other))
    if not _has_two_ends(ends):
        return ends
    return Span(ends, intervals.where(mask, slope_of(chosen), slope_of(other)))


def choose(test: SpanOrArray, chosen: SpanOrArray, other: SpanOrArray) -> SpanOrArray:
    """Return `chosen if test else other`, which may jump wherever the test may change."""
    first_test = first_of(test)
    result = either(first_test == TRUE, chosen, other)
    result = either(first_test == UNKNOWN, arrays.unknown_like(ends_of(result)), result)
    return with_jumps(result, may_jump(test))
