"""The keys of a transmitter, and how the text of each is read."""

import math
import re
from typing import NamedTuple

import numpy as np

from ..base.bands import band_names, find_band
from ..base.errors import BadValueError, InputError, Problem, suggest
from ..base.numerals import NUMBER, Notation, tidy
from ..base.spelling import Figure, read_forms, read_unit, split_figure
from ..base.units import TOLERANCE, UNITS, base_unit, convert
from ..formulas.arrays import Values
from .inputs import INPUTS, TOP_FREQUENCY

MAX_TEXT = 200
MAX_ANTENNAS = 1024
POWER_TOLERANCE = "tolerance"  # the ± part of a power cell


class Field(NamedTuple):
    column: str
    dimension: str
    example: str  # {} stands for the number typed
    bounds: str = "above zero"
    low: float = math.ulp(0)
    high: float = 1e30
    units: tuple[str, ...] = ()  # where not every unit of the dimension will do

    def allows(self, values: Values) -> Values:
        return (values >= self.low) & (values <= self.high * (1 + TOLERANCE))

    def read_unit(self, spelling: str) -> str:
        unit = read_unit(spelling, self.dimension)
        self.check_unit(unit)
        return unit

    def check_unit(self, unit: str) -> None:
        if self.units and unit not in self.units:
            raise BadValueError(f"{unit} is not a unit of {self.column}", self.advice())

    def advice(self, number: str = "2") -> str:
        return "write " + self.example.replace("{}", number)

    def to_base(self, values: Values, unit: str) -> Values:
        converted = convert(values, unit, base_unit(self.dimension))
        return converted + 1 if self.column == "tune_up" and unit == "%" else converted


def _power(column: str) -> Field:
    return Field(column, "power", "{} dBm or {} mW")


def _at_least_zero(column: str, dimension: str, example: str) -> Field:
    return Field(column, dimension, example, "zero or more", 0.0)


FIELDS = {
    "frequency": Field("frequency", "frequency", "{} MHz", "from 1 Hz to 10,000 GHz", 1e-6, 1e7),
    "power": _power("stated_power"),
    "target_power": _power("target_power"),
    "max_power": _power("max_power"),
    "eirp": _power("stated_eirp"),
    "erp": _power("stated_erp"),
    "field_strength": Field("field_strength", "electric field", "{} dBuV/m or {} V/m"),
    "measured_at": Field("measured_at", "distance", "{} m"),
    "gain": Field("stated_gain", "gain", "{} dBi, {} dBd or {} numeric"),
    "antennas": Field("antennas", "number", "2", "from 1 to 1,024", 1, MAX_ANTENNAS, ("",)),
    "tune_up": Field("tune_up", "number", "{} dB or {} %", "zero or more", 1, units=("dB", "%")),
    "cable_loss": Field("cable_loss", "number", "{} dB", "zero or more", 1, units=("dB",)),
    "duty_cycle": Field(
        "duty_cycle",
        "number",
        "25 %, 0.25 or 1/4",
        "above 0 and at most 100 %",
        high=1,
        units=("", "%"),
    ),
    "distance": _at_least_zero("distance", "distance", "{} mm, {} cm or {} m"),
    "antenna_spacing": _at_least_zero("antenna_spacing", "distance", "{} mm or {} cm"),
    "measured_sar": _at_least_zero("measured_sar", "SAR", "{} W/kg"),
    "measured_power_density": _at_least_zero(
        "measured_power_density", "power density", "{} mW/cm2 or {} W/m2"
    ),
    "measured_e_field": _at_least_zero("measured_e_field", "electric field", "{} V/m"),
    "measured_h_field": _at_least_zero("measured_h_field", "magnetic field", "{} A/m"),
}
WORD_KEYS = tuple(name for name, item in INPUTS.items() if item.words)
_RANGE = re.compile(r"(.*?[\dzZ]|.*?\d ?[gG]) ?(?:-|~|\.\.|\b(?:to|TO|To)\b) ?(\d.*)", re.ASCII)
_FRACTION = re.compile(rf"({NUMBER}) ?[/:] ?({NUMBER})", re.ASCII)
_TOLERANCE = re.compile(r"([^±()]*?) ?\(?± ?([^()]*)\)? ?([A-Za-z]*)")
_LIST_MARK = re.compile(r" ?[;/] ?|, |(?<=[A-Za-z]),")


class Cell(NamedTuple):
    """What one piece of text says."""

    values: dict[str, float]  # by column, in base units
    figure: Figure | None = None  # for comparing it with the same quantity given again


def read_cell(key: str, text: str, unit: str | None, notation: Notation) -> Cell:
    """`unit` is the one that the key or the heading gave, if any."""
    if len(text) > MAX_TEXT:
        raise BadValueError(f"{key} is over the limit of {MAX_TEXT} characters", "shorten it")
    text, notation = tidy(text), notation.of(text)
    if key in WORD_KEYS:
        return Cell({key: _word(key, text)})
    reader = _Reader(key, unit, notation)
    try:
        return reader.read(text)
    except BadValueError as error:
        raise BadValueError(error.message, error.remedy or reader.field.advice()) from None


def read_option(flag: str, key: str, text: str) -> dict[str, float]:
    """A quantity given as an argument, by column."""
    try:
        return read_cell(key, text, None, Notation()).values
    except BadValueError as error:
        raise InputError(Problem(f"{flag}: {error.message}", error.remedy)) from None


def read_distance(text: str, flag: str = "--distance") -> float:
    return read_option(flag, "distance", text)["distance"]


def _word(key: str, text: str) -> int:
    word, words = re.sub("[ _/]", "-", text.lower()), INPUTS[key].words
    if word not in words:
        raise BadValueError(f"'{text}' is no {key}", suggest(word, words))
    return words.index(word)


class _Reader:
    def __init__(self, key: str, unit: str | None, notation: Notation) -> None:
        self.key, self.field, self.unit, self.notation = key, FIELDS[key], unit, notation

    def read(self, text: str) -> Cell:
        if self.key == "frequency":
            return self.frequency(text)
        if self.key == "gain" and len(parts := _LIST_MARK.split(text.strip("[]"))) > 1:
            return self.gains(parts)
        if self.key == "duty_cycle" and (found := _FRACTION.fullmatch(text)):
            on, period = (float(self.notation.read(part)) for part in found.groups())
            return Cell({"duty_cycle": self.checked(on / period if period > 0 else -1, text)})
        if self.field.dimension == "power" and (found := _TOLERANCE.fullmatch(text)):
            return self.with_tolerance(found[1], found[2] + found[3])
        # Of "±1", "+1/-2" and "≥ 20 cm", the end that means most exposure.
        if self.key == "tune_up":
            text = re.sub(r" ?/ ?-[\d.,]+", "", text.removeprefix("±"))
        return self.single(re.sub("^(≥|>=?)", "", text) if self.key == "distance" else text)

    def single(self, text: str) -> Cell:
        forms = read_forms(text.strip(), self.field.dimension, self.unit, self.notation)
        figure = max(map(self.with_unit, forms), key=Figure.at)
        return Cell({self.field.column: self.value(figure)}, figure)

    def with_unit(self, figure: Figure) -> Figure:
        if figure.unit is not None:
            self.field.check_unit(figure.unit)
            return figure
        if self.unit is None and "" not in self.field.units:
            raise BadValueError(f"{self.key} needs a unit", self.field.advice(str(figure)[:20]))
        return figure._replace(unit=self.unit or "")

    def value(self, figure: Figure) -> float:
        assert figure.unit is not None
        value = self.field.to_base(float(figure.number), figure.unit)
        return self.checked(float(f"{value:.15g}"), str(figure)[:40])

    def checked(self, value: float, text: str) -> float:
        if not self.field.allows(value) or (self.key == "antennas" and value % 1):
            raise out_of_bounds(self.key, text, value)
        return value

    def frequency(self, text: str) -> Cell:
        if band := find_band(text):
            return Cell({"frequency": band[0], TOP_FREQUENCY: band[1]})
        if not re.match(r"[-+.,\d]", text):
            remedy = f"write 2480 MHz, 2402-2480 MHz or a band; {suggest(text, band_names())}"
            raise BadValueError(f"'{text}' is not a frequency or a known band", remedy)
        if re.fullmatch("[2-6] ?[gG]", text):
            message = f"{text} could be {text[0]} GHz, a band or a mobile generation"
            raise BadValueError(message, "write the range, as in 5150-5850 MHz")
        if not (found := _RANGE.fullmatch(text)):
            return self.single(text)
        first, last = (split_figure(part, "frequency", self.notation) for part in found.groups())
        ends = (
            first._replace(unit=first.unit or last.unit),
            last._replace(unit=last.unit or first.unit),
        )
        low, high = (self.value(self.with_unit(end)) for end in ends)
        if low > high:
            raise BadValueError(f"the range {text} runs backwards", "put the lower end first")
        return Cell({"frequency": low, TOP_FREQUENCY: high})

    def gains(self, parts: list[str]) -> Cell:
        gains = np.array([self.single(part).values["stated_gain"] for part in parts])
        sums = {"gain_sum": gains.sum(), "gain_root_sum": np.sqrt(gains).sum()}
        return Cell({"listed_antennas": len(gains), **sums})

    def with_tolerance(self, nominal: str, tolerance: str) -> Cell:
        """`12.0±1`, `8±1 dBm`, `12 dBm ± 1 dB`, `100 mW ± 20 %` or `5±0.5 W`."""
        centre = split_figure(nominal, "power", self.notation)
        try:
            spread = split_figure(tolerance, "number", self.notation)
        except BadValueError:
            spread = split_figure(tolerance, "power", self.notation)
        is_relative = spread.unit in FIELDS["tune_up"].units
        centre = self.with_unit(
            centre._replace(unit=centre.unit or (None if is_relative else spread.unit))
        )
        assert centre.unit is not None
        value, amount = self.value(centre), float(spread.number)
        if is_relative and spread.unit:
            factor = FIELDS["tune_up"].to_base(amount, spread.unit)
        elif spread.unit == centre.unit or (spread.unit is None and UNITS[centre.unit].decibels):
            factor = self.value(centre._replace(number=centre.number + spread.number)) / value
        else:
            message = f"±{spread} could be in dB or in {centre.unit}"
            raise BadValueError(message, "write its unit, as in ± 1 dB or ± 20 %")
        if not FIELDS["tune_up"].allows(factor):
            raise out_of_bounds("tune_up", str(spread)[:40], factor)
        return Cell({self.field.column: value, POWER_TOLERANCE: float(factor)}, centre)


def out_of_bounds(key: str, text: str, value: float) -> BadValueError:
    field = FIELDS[key]
    if not value <= Field._field_defaults["high"]:
        return BadValueError(f"{key} of {text} is not a usable number", "check it and its unit")
    return BadValueError(f"{key} must be {field.bounds}, not {text}", field.advice())
