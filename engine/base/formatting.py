"""Writes numbers and quantities for people to read."""

from decimal import ROUND_CEILING, Context, Decimal

from .units import TOLERANCE, Quantity, convert

DIGITS = 4
MISSING = "-"

# A power within these bounds is printed in the unit that it already has.
_SMALLEST_UNSCALED, _LARGEST_UNSCALED = 1e-3, 1e4
_WATTS = {"pW": 1e-12, "nW": 1e-9, "uW": 1e-6, "mW": 1e-3, "W": 1, "kW": 1e3, "MW": 1e6, "GW": 1e9}


def figure(value: float | None, digits: int = DIGITS) -> str:
    """Write a result with all its significant digits, as in 0.5660."""
    if value is None:
        return MISSING
    if not value:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    if 1e-6 <= abs(value) < 1e12:
        return f"{Decimal(scientific):f}"
    return scientific


def exact(value: float | None, digits: int = 10) -> str:
    """Write an input or a constant without trailing zeros, as in 2480."""
    mantissa, exponent_mark, exponent = figure(value, digits).partition("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + exponent_mark + exponent


def with_unit(quantity: Quantity | None, digits: int = DIGITS) -> str:
    if not quantity:
        return MISSING
    return f"{figure(quantity.value, digits)} {quantity.unit}".strip()


def fitting_unit(quantity: Quantity) -> tuple[str, float]:
    """Return the unit that suits the size of a power, and what to divide its value by.

    Any other quantity keeps its unit. The result is only for print: `UNITS` has no MW.
    """
    size = abs(quantity.value)
    is_readable = size == 0 or _SMALLEST_UNSCALED <= size < _LARGEST_UNSCALED
    if quantity.unit not in ("mW", "W") or is_readable:
        return quantity.unit, 1.0
    for unit in reversed(_WATTS):
        divisor = _WATTS[unit] / _WATTS[quantity.unit]
        if divisor <= size:
            break
    return unit, divisor  # the smallest unit, if even that is too large


def fitted(quantity: Quantity) -> Quantity:
    """Return a quantity in the unit that suits its size: 1.82 MW for 1820000000 mW."""
    unit, divisor = fitting_unit(quantity)
    return Quantity(quantity.value / divisor, unit)


def beside(value: float | None, limit: float | None) -> tuple[str, str]:
    """Write a value and its limit with enough digits to show which is the larger."""
    digits = DIGITS
    if value is not None and limit is not None and abs(value - limit) > TOLERANCE * abs(limit):
        while figure(value, digits) == figure(limit, digits):
            digits += 1
    return figure(value, digits), figure(limit, digits)


def ratio_figure(ratio: float | None, bound: float = 1.0) -> str:
    """Write a ratio with enough digits to show on which side of the bound it lies."""
    ratio_text, _ = beside(ratio, bound)
    return ratio_text


def round_up(value: float, digits: int = DIGITS) -> float:
    """Round up to so many significant digits, ignoring the noise in the last digits of a float."""
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.14g}"))


def length(centimetres: float | None, unit: str | None = None) -> str:
    """Write a length in `unit`, or else in the unit that suits its size."""
    if centimetres is None:
        return MISSING
    unit = unit or _length_unit(centimetres)
    return f"{exact(convert(centimetres, 'cm', unit), digits=6)} {unit}"


def _length_unit(centimetres: float) -> str:
    if centimetres < 1:
        return "mm"
    if centimetres < 100:
        return "cm"
    return "m"


def rough_length(distance: Quantity, unit: str | None = None) -> str:
    """Write a length as `length` does, but rounded to the digits of a result."""
    if unit:
        return f"{exact(distance.to(unit), DIGITS)} {unit}"
    return length(float(exact(distance.to("cm"), DIGITS)))


def safe_distance(distance: Quantity | None, unit: str | None = None) -> str:
    """Write a minimum distance, rounded up so that the printed value still complies."""
    if distance is None:
        return MISSING
    if unit:
        return f"{exact(round_up(distance.to(unit)))} {unit}"
    return length(round_up(distance.to("cm")))


def count(number: int, noun: str) -> str:
    """Write a number with its noun, as in "1 row" and "1,200 rows"."""
    plural = "" if number == 1 else "s"
    return f"{number:,} {noun}{plural}"


def value_heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
