"""Numbers for people to read."""

from decimal import ROUND_CEILING, Context, Decimal

from .units import TOLERANCE, Quantity, convert

DIGITS = 4
MISSING = "-"

_PLAIN = 1e-3, 1e4  # a figure within these keeps its unit
_WATTS = {"pW": 1e-12, "nW": 1e-9, "uW": 1e-6, "mW": 1e-3, "W": 1, "kW": 1e3, "MW": 1e6, "GW": 1e9}
_LADDERS = {
    own: {unit: scale / _WATTS[own] for unit, scale in _WATTS.items()} for own in ("mW", "W")
}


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


def fitting_unit(quantity: Quantity) -> tuple[str, float]:
    """The unit that suits its size, and how many of its own make one of that. Only for print."""
    size = abs(quantity.value)
    if quantity.unit not in _LADDERS or size == 0 or _PLAIN[0] <= size < _PLAIN[1]:
        return quantity.unit, 1.0
    ladder = _LADDERS[quantity.unit]
    unit = next((unit for unit in reversed(ladder) if ladder[unit] <= size), next(iter(ladder)))
    return unit, ladder[unit]


def fitted(quantity: Quantity) -> Quantity:
    """1.82 MW, for 1820000000 mW."""
    unit, scale = fitting_unit(quantity)
    return Quantity(quantity.value / scale, unit)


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


def length(centimetres: float | None, unit: str | None = None) -> str:
    """Without a unit, in the one that suits its size."""
    if centimetres is None:
        return MISSING
    unit = unit or ("mm" if centimetres < 1 else "cm" if centimetres < 100 else "m")
    return f"{exact(convert(centimetres, 'cm', unit), 6)} {unit}"


def rough_length(distance: Quantity, unit: str | None = None) -> str:
    if unit:
        return f"{exact(distance.to(unit), DIGITS)} {unit}"
    return length(float(exact(distance.to("cm"), DIGITS)))


def safe_distance(distance: Quantity | None, unit: str | None = None) -> str:
    """A minimum distance, rounded up so that the printed figure still complies."""
    if distance is None:
        return MISSING
    return (
        f"{exact(round_up(distance.to(unit)))} {unit}"
        if unit
        else length(round_up(distance.to("cm")))
    )


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def value_heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
