"""Numbers for people to read."""

from decimal import ROUND_CEILING, Context, Decimal

from .units import TOLERANCE, Quantity

DIGITS = 4
MISSING = "-"


def figure(value: float | None, digits: int = DIGITS) -> str:
    """A result, with all its significant digits: 0.5660."""
    if not value:
        return MISSING if value is None else "0"
    scientific = f"{value:.{digits - 1}e}"
    return f"{Decimal(scientific):f}" if 1e-6 <= abs(value) < 1e12 else scientific


def exact(value: float | None, digits: int = 10) -> str:
    """An input or a constant, without trailing zeros: 2480."""
    mantissa, mark, exponent = figure(value, digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent


def with_unit(quantity: Quantity | None, digits: int = DIGITS) -> str:
    return f"{figure(quantity.value, digits)} {quantity.unit}".strip() if quantity else MISSING


def beside(value: float | None, limit: float | None) -> tuple[str, str]:
    """A figure and its limit, with enough digits to show which is the larger."""
    digits = DIGITS
    if value is not None and limit is not None and abs(value - limit) > TOLERANCE * abs(limit):
        while figure(value, digits) == figure(limit, digits):
            digits += 1
    return figure(value, digits), figure(limit, digits)


def ratio_figure(ratio: float | None, bound: float = 1.0) -> str:
    return beside(ratio, bound)[0]


def round_up(value: float, digits: int = DIGITS) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.14g}"))


def length(centimetres: float | None) -> str:
    """A distance in the unit that suits its size."""
    if centimetres is None:
        return MISSING
    if centimetres < 1:
        return f"{exact(centimetres * 10, 6)} mm"
    if centimetres < 100:
        return f"{exact(centimetres, 6)} cm"
    return f"{exact(centimetres / 100, 6)} m"


def safe_distance(distance: Quantity | None) -> str:
    """A minimum distance, rounded up so that the printed figure still complies."""
    return length(round_up(distance.to("cm"))) if distance else MISSING


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def value_heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
