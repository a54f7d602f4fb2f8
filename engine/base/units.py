"""The units that the engine knows, how people spell them, and conversion between them.

The first unit of each dimension is its base unit, in which the engine holds its values.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple, overload

import numpy as np

from .array_types import Floats
from .errors import BadValueError

# Conversions leave noise in the last digits; values closer than this are the same value.
TOLERANCE = 1e-12


class Unit(NamedTuple):
    """What a unit measures, and its size."""

    dimension: str
    scale: Fraction  # in the base unit; for decibels, the value at 0 dB
    decibels: int = 0  # per factor of ten; 0 for a linear unit


def _linear(dimension: str, scales: dict[str, str]) -> dict[str, Unit]:
    return {name: Unit(dimension, Fraction(scale)) for name, scale in scales.items()}


UNITS: dict[str, Unit] = {
    **_linear("frequency", {"MHz": "1", "Hz": "1e-6", "kHz": "1e-3", "GHz": "1e3"}),
    **_linear("frequency", {"pps": "1e-6", "rpm": "1/60000000"}),
    **_linear("distance", {"cm": "1", "mm": "0.1", "m": "100", "km": "1e5"}),
    **_linear("distance", {"in": "2.54", "ft": "30.48"}),
    **_linear("power", {"mW": "1", "nW": "1e-6", "uW": "1e-3", "W": "1e3", "kW": "1e6"}),
    "dBm": Unit("power", Fraction(1), 10),
    "dBW": Unit("power", Fraction(1000), 10),
    "numeric": Unit("gain", Fraction(1)),
    "dBi": Unit("gain", Fraction(1), 10),
    "dBd": Unit("gain", Fraction(10**0.215), 10),
    **_linear("number", {"": "1", "%": "0.01"}),
    "dB": Unit("number", Fraction(1), 10),
    **_linear("power density", {"mW/cm2": "1", "W/m2": "0.1", "uW/cm2": "1e-3"}),
    **_linear("power density", {"mW/m2": "1e-4", "uW/m2": "1e-7", "W/cm2": "1e3"}),
    **_linear("electric field", {"V/m": "1", "mV/m": "1e-3", "uV/m": "1e-6", "kV/m": "1e3"}),
    "dBuV/m": Unit("electric field", Fraction("1e-6"), 20),
    **_linear("magnetic field", {"A/m": "1", "mA/m": "1e-3", "uA/m": "1e-6"}),
    "dBuA/m": Unit("magnetic field", Fraction("1e-6"), 20),
    **_linear("flux density", {"uT": "1", "nT": "1e-3", "mT": "1e3"}),
    **_linear("SAR", {"W/kg": "1", "mW/g": "1", "mW/kg": "1e-3"}),
    **_linear("time", {"min": "1", "s": "1/60", "h": "60"}),
    **_linear("time", {"ms": "1/60000", "us": "1/60000000", "ns": "1/60000000000"}),
    **_linear("area", {"cm2": "1", "mm2": "0.01", "m2": "1e4", "in2": "6.4516", "ft2": "929.0304"}),
    "rad": Unit("angle", Fraction(1)),
    "deg": Unit("angle", Fraction(math.pi) / 180),
}

# By unit: its other spellings, in lower case.
_SPELLINGS = {
    "W": "watt watts",
    "mW": "milliwatt milliwatts",
    "dBm": "dbmw",
    "dBi": "dbic",
    "numeric": "linear numerical num lin x",
    "m": "metre metres meter meters",
    "cm": "centimetre centimetres centimeter centimeters",
    "mm": "millimetre millimetres millimeter millimeters",
    "in": "inch inches",
    "ft": "foot feet",
    "GHz": "g",
    "%": "percent pct",
    "min": "minute minutes mins",
    "s": "sec second seconds",
    "us": "usec microsecond microseconds",
    "ms": "msec millisecond milliseconds",
    "deg": "degree degrees",
}
_NOT_UNITS = ("US", "M2", "MS", "NS")  # a country, and the names of modes and models
_BARE_DECIBELS = {"power": "dBm or dBW", "gain": "dBi or dBd"}  # what "dB" could mean


class Quantity(NamedTuple):
    """A number with its unit."""

    value: float
    unit: str

    def to(self, unit: str) -> float:
        return float(convert(self.value, self.unit, unit))


@cache
def units_of(dimension: str) -> tuple[str, ...]:
    return tuple(name for name, unit in UNITS.items() if unit.dimension == dimension)


def base_unit(dimension: str) -> str:
    return units_of(dimension)[0]


@overload
def convert(value: float, source: str, target: str) -> float: ...
@overload
def convert(value: Floats, source: str, target: str) -> Floats: ...
def convert(value: float | Floats, source: str, target: str) -> float | Floats:
    """Convert a number or an array from one unit to another of the same dimension."""
    if source == target:
        return value
    source_unit, target_unit = UNITS[source], UNITS[target]
    factor = source_unit.scale / target_unit.scale
    with np.errstate(all="ignore"):
        if source_unit.decibels:
            value = _from_decibels(value, source_unit.decibels)
        # Dividing by 10 is exact where multiplying by 0.1 is not.
        if factor.numerator != 1:
            value = value * float(factor.numerator)
        if factor.denominator != 1:
            value = value / float(factor.denominator)
        if target_unit.decibels:
            value = target_unit.decibels * np.log10(value)
    return value


def _from_decibels(level: float | Floats, decibels_per_decade: int) -> float | Floats:
    if np.ndim(level) == 0:
        ratio: float | Floats = np.power(10.0, level / decibels_per_decade)
        return ratio
    ratios: Floats = level * (np.log(10) / decibels_per_decade)
    np.exp(ratios, out=ratios)  # twice as fast as a power
    return ratios


@overload
def to_base(value: float, unit: str) -> float: ...
@overload
def to_base(value: Floats, unit: str) -> Floats: ...
def to_base(value: float | Floats, unit: str) -> float | Floats:
    return convert(value, unit, base_unit(UNITS[unit].dimension))


def without_noise(value: float) -> float:
    """Round away the error that a conversion leaves in the last digits."""
    return float(f"{value:.15g}")


def check_unit(name: str, dimension: str | None = None) -> None:
    """Refuse a name that is not exactly that of a unit, or of a unit of `dimension`."""
    if name in UNITS and dimension in (None, UNITS[name].dimension):
        return
    if dimension:
        message = f"'{name}' is not a unit of {dimension}"
        raise BadValueError(message, f"use one of: {_list_names(units_of(dimension))}")
    raise BadValueError(f"unknown unit '{name}'", f"use one of: {_list_names(UNITS)}")


def find_unit(spelling: str) -> str | None:
    """Return the unit that a person means, as by "Watts", or by mw_cm2 in a key for mW/cm2."""
    if spelling.strip() in _NOT_UNITS:
        return None
    return _units_by_spelling().get(spelling.lower().replace(" ", "").replace("_", "/"))


def read_unit(spelling: str, dimension: str) -> str:
    """Return the unit that a person means. Refuse one that is unclear or of another dimension."""
    unit = find_unit(spelling)
    if spelling.strip() == "MW" and dimension == "power":
        raise BadValueError("MW could be milliwatts or megawatts", "write mW, or use kW")
    if unit == "dB" and dimension in _BARE_DECIBELS:
        readings = _BARE_DECIBELS[dimension]
        raise BadValueError(f"a {dimension} in bare dB could be {readings}", f"write {readings}")
    if unit is None or UNITS[unit].dimension != dimension:
        remedy = f"use {_list_names(units_of(dimension))}"
        raise BadValueError(f"'{spelling}' is not a unit of {dimension}", remedy)
    return unit


@cache
def _units_by_spelling() -> dict[str, str]:
    units = {name.lower(): name for name in UNITS}
    for name, spellings in _SPELLINGS.items():
        for spelling in spellings.split():
            units[spelling] = name
    return units


def _list_names(units: Iterable[str]) -> str:
    return ", ".join(name for name in units if name)  # A pure number's unit has no name
