"""Tells the numbers that a report quotes from a regulation from those of the device."""

import re
from collections.abc import Collection

from ...base.units import UNITS, base_unit, convert, units_of
from .numbers import Number, numbers_in

_WIDEST_BAND = 20  # times its lower end
_UNSIGNED_DIGITS = re.compile(r"[\d.]+")  # "7.5", but not "-3" or "1e3"
_LEADING_DIGITS = re.compile(r"\d*\.?\d*")  # the 2402 of "2402~2480"


class RuleFigures:
    """Every number in the rules that a report cites."""

    def __init__(self, values: Collection[float]) -> None:
        self._values = values

    def contains(self, number: Number) -> bool:
        """Tell whether the rules have this number, or both ends of this range, in some unit."""
        dimension = number.dimension or "number"
        for end in _ends_of(number):
            if not _UNSIGNED_DIGITS.fullmatch(end.text) or end.text.count(".") > 1:
                return False
            if not self._has_in_some_unit(float(end.text), end.unit or "", dimension):
                return False
        return True

    def _has_in_some_unit(self, value: float, unit: str, dimension: str) -> bool:
        for other_unit in units_of(dimension):
            if UNITS[other_unit].decibels:
                continue
            converted = convert(value, unit, other_unit)
            if float(f"{converted:.6g}") in self._values:
                return True
        return False

    def is_range_of_a_rule(self, frequency: Number) -> bool:
        """Tell whether a range of frequencies is in the rules, or too wide for any one radio."""
        ends = _ends_of(frequency)
        if len(ends) < 2:
            return False
        low = first_value(ends[0])
        high = first_value(ends[1])
        return high > _WIDEST_BAND * low or self.contains(frequency)


def _ends_of(number: Number) -> list[Number]:
    """Return a single number, or both ends of a range, each with its unit."""
    ends = numbers_in(number.text.replace("~", " ; "))
    return [end._replace(unit=end.unit or number.unit) for end in ends]


def first_value(number: Number) -> float:
    """Return a number, or the start of a range, in its base unit. It is 0 if it has a sign."""
    digits = _LEADING_DIGITS.match(number.text)
    value = 0.0
    if digits and digits[0] not in ("", "."):
        value = float(digits[0])
    unit = number.unit or ""
    return float(convert(value, unit, base_unit(UNITS[unit].dimension)))
