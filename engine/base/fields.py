"""What may be written under one key, and how such a text becomes the values of columns.

A cell holds a word, or a quantity in one of the forms that its field allows: a range or a band
name, a list of gains, a fraction, or a power with its tolerance.
"""

import hashlib
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, overload

import numpy as np

from .array_types import Floats, Mask
from .bands import GHZ_OR_GENERATION, band_names, find_band, find_by_wavelength
from .errors import BadValueError, InputError, Problem, suggest
from .typed_numbers import NUMBER, Notation, TypedQuantity, normalise, read_forms, read_quantity
from .units import TOLERANCE, UNITS, base_unit, convert, read_unit, without_noise

MAX_TEXT = 200
LARGEST = 1e30
Form = Literal["plain", "count", "share", "tolerance", "power", "gains", "range"]

# Columns for what a cell says besides the value of its key. No key can have these names.
TOP_FREQUENCY = "top_frequency"  # where a range ends; rules see one `frequency` at a time
PLUS_MINUS = "plus or minus"  # the tolerance of a power, as a factor
LISTED = "gains listed"  # how many gains a list has
LISTED_SUM = "their sum"
LISTED_ROOT_SUM = "their roots' sum"

_RANGE = re.compile(r"(.*?[\dzZ]|.*?\d ?[gG]) ?(?:-|~|\.\.|\b(?:to|TO|To)\b) ?(\d.*)", re.ASCII)
_FRACTION = re.compile(rf"({NUMBER}) ?[/:] ?({NUMBER})", re.ASCII)
_POWER_WITH_TOLERANCE = re.compile(r"([^±()]*?) ?\(?± ?([^()]*)\)? ?([A-Za-z]*)")
_LIST_SEPARATOR = re.compile(r" ?[;/] ?|, |(?<=[A-Za-z]),")
_NEGATIVE_TOLERANCE = re.compile(r" ?/ ?-[\d.,]+")
_AT_LEAST = re.compile("^(≥|>=?)")
# How much of the user's text a message repeats.
_MAX_QUOTED = 40
_MAX_QUOTED_IN_ADVICE = 20
_WORD_CODE_BYTES = 6  # a float holds an integer of this size exactly


@dataclass(frozen=True, kw_only=True)
class Field:
    """The words, or the units and the range of values, that one key takes."""

    name: str
    stated_unit: str = ""  # the unit that its declaration uses
    words: tuple[str, ...] = ()  # empty for a quantity
    form: Form = "plain"
    units: tuple[str, ...] = ()  # where not every unit of the dimension will do
    low: float = 0.0  # in the base unit, as is `high`
    high: float = LARGEST
    bounds: str = "zero or more"  # `low` and `high` in words
    examples: tuple[str, ...] = ()
    worse: Literal["higher", "lower", "neither"] = "higher"  # of two forms of one value

    @property
    def dimension(self) -> str:
        return UNITS[self.stated_unit].dimension

    @property
    def unit(self) -> str:
        """The base unit, in which its values are held."""
        return base_unit(self.dimension)

    @property
    def example_units(self) -> list[str]:
        """The distinct units of its examples, with "" for an example that has none."""
        units = []
        for example in self.examples:
            _, _, unit = example.partition(" ")
            if unit not in units:
                units.append(unit)
        return units

    @overload
    def allows(self, values: float) -> bool: ...
    @overload
    def allows(self, values: Floats) -> Mask: ...
    def allows(self, values: float | Floats) -> bool | Mask:
        """Tell whether values in the base unit are within bounds, and whole if they are counts."""
        low = self.low - abs(self.low) * TOLERANCE
        high = self.high + abs(self.high) * TOLERANCE
        is_allowed = (values >= low) & (values <= high)
        if self.form == "count":
            is_allowed = is_allowed & (np.floor(values) == values)
        return is_allowed

    @overload
    def to_base(self, values: float, unit: str) -> float: ...
    @overload
    def to_base(self, values: Floats, unit: str) -> Floats: ...
    def to_base(self, values: float | Floats, unit: str) -> float | Floats:
        """Convert values to the base unit. A tolerance of 20 % becomes the factor 1.2."""
        base_values = convert(values, unit, self.unit)
        if self.form == "tolerance" and unit == "%":
            return base_values + 1
        return base_values

    def read_unit(self, spelling: str) -> str:
        """Return the unit that a person means, and refuse one that this field does not take."""
        unit = read_unit(spelling, self.dimension)
        self.check_unit(unit)
        return unit

    def check_unit(self, unit: str) -> None:
        if self.units and unit not in self.units:
            raise BadValueError(f"{unit} is not a unit of {self.name}", self.advice())

    def word_for(self, text: str) -> str | None:
        """Return the one of its words that the text spells, if any."""
        for word in self.words:
            if fold_word(word) == fold_word(text):
                return word
        return None

    def advice(self, number: str = "2") -> str:
        """Return a remedy that shows what to write, using the number that was typed."""
        *choices, last_choice = self._valid_texts(number)
        if choices:
            return f"write {', '.join(choices)} or {last_choice}"
        return f"write {last_choice}"

    def _valid_texts(self, number: str) -> list[str]:
        if self.words:
            return list(self.words)
        if "" in self.example_units:
            return list(self.examples)
        units = self.example_units or self.units or [self.stated_unit]
        return [f"{number} {unit}".strip() for unit in units]

    def out_of_bounds(self, text: str, value: float) -> BadValueError:
        """Return the error for a value that is not allowed. `text` is how it was typed."""
        if not value <= LARGEST:  # NaN too
            message = f"{self.name} of {text} is not a usable number"
            return BadValueError(message, "check it and its unit")
        kind = "a whole number, " if self.form == "count" else ""
        return BadValueError(f"{self.name} must be {kind}{self.bounds}, not {text}", self.advice())


# What follows the ± of a power.
_POWER_TOLERANCE = Field(name="the tolerance", form="tolerance", units=("dB", "%"), low=1.0)


def fold_word(word: str) -> str:
    """Return one spelling for words that differ only in their case and their separators."""
    return re.sub("[ _/]", "-", word.lower())


@lru_cache(maxsize=1024)
def word_code(word: str) -> float:
    """Return the number that stands for a word in a column. It is the same under every ruleset."""
    digest = hashlib.sha256(word.encode(errors="replace")).digest()
    return float(int.from_bytes(digest[:_WORD_CODE_BYTES]))


class CellValue(NamedTuple):
    """What one piece of text says."""

    values: dict[str, float]  # by column, in base units
    figure: TypedQuantity | None = None  # for comparing it with the same quantity given again


def read_cell(field: Field, text: str, unit: str | None, notation: Notation) -> CellValue:
    """Read the text of a cell. `unit` is the one that the key or the heading gave, if any."""
    if len(text) > MAX_TEXT:
        message = f"{field.name} is over the limit of {MAX_TEXT} characters"
        raise BadValueError(message, "shorten it")
    if field.words:
        return _read_word(field, text)
    try:
        return _QuantityReader(field, unit, notation.of(text)).read(normalise(text))
    except BadValueError as error:
        raise BadValueError(error.message, error.remedy or field.advice()) from None


def read_option(flag: str, field: Field, text: str) -> dict[str, float]:
    """Read a quantity that was given with a flag, and return its values by column."""
    try:
        return read_cell(field, text, None, Notation()).values
    except BadValueError as error:
        raise InputError(Problem(f"{flag}: {error.message}", error.remedy)) from None


def _read_word(field: Field, text: str) -> CellValue:
    word = field.word_for(text) or field.word_for(normalise(text))
    if word is None:
        message = f"'{normalise(text)}' is not a valid {field.name}"
        raise BadValueError(message, suggest(text, field.words))
    return CellValue({field.name: word_code(word)})


class _QuantityReader:
    """Reads normalised text as a quantity of one field."""

    def __init__(self, field: Field, heading_unit: str | None, notation: Notation) -> None:
        self._field = field
        self._heading_unit = heading_unit
        self._notation = notation

    def read(self, text: str) -> CellValue:
        match self._field.form:
            case "range":
                return self._read_frequency(text)
            case "gains":
                gain_texts = _LIST_SEPARATOR.split(text.strip("[]"))
                if len(gain_texts) > 1:
                    return self._read_gains(gain_texts)
            case "share":
                if fraction := _FRACTION.fullmatch(text):
                    return self._read_fraction(fraction)
            case "power":
                if power := _POWER_WITH_TOLERANCE.fullmatch(text):
                    nominal, tolerance, trailing_unit = power.groups()
                    return self._read_power(nominal, tolerance + trailing_unit)
            case "tolerance":
                # Of "±1" and "+1/-2", the upper end means most exposure.
                text = _NEGATIVE_TOLERANCE.sub("", text.removeprefix("±"))
        if self._field.name == "distance":
            text = _AT_LEAST.sub("", text)  # Of "≥ 20 cm", the lower end means most exposure
        return self._read_single(text)

    def _read_single(self, text: str) -> CellValue:
        """Read one value, which may be given in two forms."""
        field = self._field
        forms = read_forms(text.strip(), field.dimension, self._heading_unit, self._notation)
        if field.form == "range":
            frequencies = [self._base_value(self._with_unit(form)) for form in forms]
            if len(frequencies) > 1:  # Either may be the worse, so both are evaluated
                return CellValue({field.name: min(frequencies), TOP_FREQUENCY: max(frequencies)})
        forms = [self._with_unit(form) for form in forms]
        pick_worse = min if field.worse == "lower" else max
        worse_form = pick_worse(forms, key=TypedQuantity.at)
        return CellValue({field.name: self._base_value(worse_form)}, worse_form)

    def _read_frequency(self, text: str) -> CellValue:
        """Read a band name, a range, or one frequency."""
        band = find_band(text) or find_by_wavelength(text)
        if band:
            low, high = band
            return CellValue({"frequency": low, TOP_FREQUENCY: high})
        if not re.match(r"[-+.,\d]", text):
            remedy = f"write 2480 MHz, 2402-2480 MHz or a band; {suggest(text, band_names())}"
            raise BadValueError(f"'{text}' is not a frequency or a known band", remedy)
        if GHZ_OR_GENERATION.fullmatch(text):
            message = f"{text} could be {text[0]} GHz, a band or a mobile generation"
            raise BadValueError(message, "write the range, as in 5150-5850 MHz")
        if ends := _RANGE.fullmatch(text):
            return self._read_range(ends)
        return self._read_single(text)

    def _read_range(self, ends: re.Match[str]) -> CellValue:
        first_text, last_text = ends.groups()
        first = read_quantity(first_text, "frequency", self._notation)
        last = read_quantity(last_text, "frequency", self._notation)
        # An end that has no unit takes that of the other end.
        low = self._base_value(self._with_unit(first._replace(unit=first.unit or last.unit)))
        high = self._base_value(self._with_unit(last._replace(unit=last.unit or first.unit)))
        if low > high:
            message = f"the range {ends.string} runs backwards"
            raise BadValueError(message, "put the lower end first")
        return CellValue({"frequency": low, TOP_FREQUENCY: high})

    def _read_gains(self, texts: list[str]) -> CellValue:
        gains = np.array([self._read_single(text).values[self._field.name] for text in texts])
        return CellValue(
            {LISTED: len(gains), LISTED_SUM: gains.sum(), LISTED_ROOT_SUM: np.sqrt(gains).sum()}
        )

    def _read_fraction(self, fraction: re.Match[str]) -> CellValue:
        """Read a share such as `1/8` or `1:8`."""
        numerator_text, denominator_text = fraction.groups()
        numerator = float(self._notation.read(numerator_text))
        denominator = float(self._notation.read(denominator_text))
        share = numerator / denominator if denominator > 0 else -1  # which is out of bounds
        self._check_bounds(share, fraction.string)
        return CellValue({self._field.name: share})

    def _read_power(self, nominal_text: str, tolerance_text: str) -> CellValue:
        """Read `12.0±1`, `8±1 dBm`, `12 dBm ± 1 dB`, `100 mW ± 20 %` or `5±0.5 W`."""
        nominal = read_quantity(nominal_text, "power", self._notation)
        try:
            tolerance = read_quantity(tolerance_text, "number", self._notation)
        except BadValueError:
            tolerance = read_quantity(tolerance_text, "power", self._notation)
        if not nominal.unit and tolerance.unit not in _POWER_TOLERANCE.units:
            nominal = nominal._replace(unit=tolerance.unit)
        nominal = self._with_unit(nominal)
        power = self._base_value(nominal)
        factor = self._tolerance_factor(nominal, tolerance)
        if not _POWER_TOLERANCE.allows(factor):
            raise _POWER_TOLERANCE.out_of_bounds(str(tolerance)[:_MAX_QUOTED], factor)
        return CellValue({self._field.name: power, PLUS_MINUS: float(factor)}, nominal)

    def _tolerance_factor(self, nominal: TypedQuantity, tolerance: TypedQuantity) -> float:
        """Return the highest power that a tolerance allows, over the nominal power."""
        assert nominal.unit is not None
        if tolerance.unit and tolerance.unit in _POWER_TOLERANCE.units:
            return _POWER_TOLERANCE.to_base(float(tolerance.number), tolerance.unit)
        is_bare_decibels = tolerance.unit is None and UNITS[nominal.unit].decibels > 0
        if tolerance.unit == nominal.unit or is_bare_decibels:
            highest = nominal._replace(number=nominal.number + tolerance.number)
            return self._base_value(highest) / self._base_value(nominal)
        message = f"±{tolerance} could be in dB or in {nominal.unit}"
        raise BadValueError(message, "write its unit, as in ± 1 dB or ± 20 %")

    def _with_unit(self, quantity: TypedQuantity) -> TypedQuantity:
        """Check the unit of a quantity, or give it that of the heading if it has none."""
        field = self._field
        if quantity.unit is not None:
            field.check_unit(quantity.unit)
            return quantity
        if self._heading_unit is None and "" not in field.units:
            remedy = field.advice(str(quantity)[:_MAX_QUOTED_IN_ADVICE])
            raise BadValueError(f"{field.name} needs a unit", remedy)
        return quantity._replace(unit=self._heading_unit or "")

    def _base_value(self, quantity: TypedQuantity) -> float:
        """Return a quantity in the base unit, and refuse it if it is out of bounds."""
        assert quantity.unit is not None
        value = without_noise(self._field.to_base(float(quantity.number), quantity.unit))
        self._check_bounds(value, str(quantity)[:_MAX_QUOTED])
        return value

    def _check_bounds(self, value: float, text: str) -> None:
        if not self._field.allows(value):
            raise self._field.out_of_bounds(text, value)
