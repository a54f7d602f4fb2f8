"""How the text under one key is read: a quantity in any of its spellings, or a word."""

import hashlib
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from .bands import band_names, find_band, find_by_wavelength
from .errors import BadValueError, InputError, Problem, suggest
from .typed_numbers import NUMBER, Notation, TypedQuantity, normalise, read_forms, read_quantity
from .units import TOLERANCE, UNITS, base_unit, convert, read_unit

MAX_TEXT = 200
LARGEST = 1e30
Form = Literal["plain", "count", "share", "tolerance", "power", "gains", "range"]
# What a cell may say besides its own value. No key can have these names.
TOP_FREQUENCY = "top_frequency"  # where a range ends; rules see one `frequency` at a time
PLUS_MINUS = "plus or minus"
LISTED, LISTED_SUM, LISTED_ROOT_SUM = "gains listed", "their sum", "their roots' sum"


@dataclass(frozen=True, kw_only=True)
class Field:
    name: str
    stated_unit: str = ""
    words: tuple[str, ...] = ()
    form: Form = "plain"
    units: tuple[str, ...] = ()  # where not every unit of the dimension will do
    low: float = 0.0
    high: float = LARGEST
    bounds: str = "zero or more"
    examples: tuple[str, ...] = ()
    worse: Literal["higher", "lower", "neither"] = "higher"  # of two forms of one value

    @property
    def dimension(self) -> str:
        return UNITS[self.stated_unit].dimension

    @property
    def unit(self) -> str:
        """The one that its values are held in."""
        return base_unit(self.dimension)

    def allows(self, values: Any) -> Any:
        low, high = self.low - abs(self.low) * TOLERANCE, self.high + abs(self.high) * TOLERANCE
        is_inside = (values >= low) & (values <= high)
        return is_inside & (np.floor(values) == values) if self.form == "count" else is_inside

    def read_unit(self, spelling: str) -> str:
        unit = read_unit(spelling, self.dimension)
        self.check_unit(unit)
        return unit

    def check_unit(self, unit: str) -> None:
        if self.units and unit not in self.units:
            raise BadValueError(f"{unit} is not a unit of {self.name}", self.advice())

    def advice(self, number: str = "2") -> str:
        """With the number that was typed, in the units of the examples."""
        units = dict.fromkeys(text.partition(" ")[2] for text in self.examples)
        shown = [f"{number} {unit}".strip() for unit in units or self.units or [self.stated_unit]]
        *first, last = self.words or (self.examples if "" in units else shown)
        return f"write {', '.join(first)} or {last}" if first else f"write {last}"

    def to_base(self, values: Any, unit: str) -> Any:
        converted = convert(values, unit, self.unit)
        return converted + 1 if self.form == "tolerance" and unit == "%" else converted

    def word_for(self, text: str) -> str | None:
        return next((word for word in self.words if fold_word(word) == fold_word(text)), None)

    def out_of_bounds(self, text: str, value: float) -> BadValueError:
        if not value <= LARGEST:
            return BadValueError(
                f"{self.name} of {text} is not a usable number", "check it and its unit"
            )
        kind = "a whole number, " if self.form == "count" else ""
        return BadValueError(f"{self.name} must be {kind}{self.bounds}, not {text}", self.advice())


SPREAD = Field(name="the tolerance", form="tolerance", units=("dB", "%"), low=1.0)


def fold_word(word: str) -> str:
    return re.sub("[ _/]", "-", word.lower())


@lru_cache(maxsize=1024)
def word_code(word: str) -> float:
    """A word as a number, so that it fits a column. It is the same under every ruleset."""
    return float(int.from_bytes(hashlib.sha256(word.encode(errors="replace")).digest()[:6]))


_RANGE = re.compile(r"(.*?[\dzZ]|.*?\d ?[gG]) ?(?:-|~|\.\.|\b(?:to|TO|To)\b) ?(\d.*)", re.ASCII)
_FRACTION = re.compile(rf"({NUMBER}) ?[/:] ?({NUMBER})", re.ASCII)
_TOLERANCE = re.compile(r"([^±()]*?) ?\(?± ?([^()]*)\)? ?([A-Za-z]*)")
_LIST_MARK = re.compile(r" ?[;/] ?|, |(?<=[A-Za-z]),")


class CellValue(NamedTuple):
    """What one piece of text says."""

    values: dict[str, float]  # by column, in base units
    figure: TypedQuantity | None = None  # for comparing it with the same quantity given again


def read_cell(field: Field, text: str, unit: str | None, notation: Notation) -> CellValue:
    """`unit` is the one that the key or the heading gave, if any."""
    if len(text) > MAX_TEXT:
        raise BadValueError(
            f"{field.name} is over the limit of {MAX_TEXT} characters", "shorten it"
        )
    if field.words:
        if (word := field.word_for(text) or field.word_for(normalise(text))) is None:
            raise BadValueError(
                f"'{normalise(text)}' is not a valid {field.name}", suggest(text, field.words)
            )
        return CellValue({field.name: word_code(word)})
    try:
        return _QuantityReader(field, unit, notation.of(text)).read(normalise(text))
    except BadValueError as error:
        raise BadValueError(error.message, error.remedy or field.advice()) from None


def read_option(flag: str, field: Field, text: str) -> dict[str, float]:
    """A quantity given as an argument, by column."""
    try:
        return read_cell(field, text, None, Notation()).values
    except BadValueError as error:
        raise InputError(Problem(f"{flag}: {error.message}", error.remedy)) from None


class _QuantityReader:
    def __init__(self, field: Field, unit: str | None, notation: Notation) -> None:
        self.key, self.field, self.unit, self.notation = field.name, field, unit, notation

    def read(self, text: str) -> CellValue:
        form = self.field.form
        if form == "range":
            return self.frequency(text)
        if form == "gains" and len(parts := _LIST_MARK.split(text.strip("[]"))) > 1:
            return self.gains(parts)
        if form == "share" and (found := _FRACTION.fullmatch(text)):
            on, period = (float(self.notation.read(part)) for part in found.groups())
            return CellValue({self.key: self.checked(on / period if period > 0 else -1, text)})
        if form == "power" and (found := _TOLERANCE.fullmatch(text)):
            return self.with_tolerance(found[1], found[2] + found[3])
        # Of "±1", "+1/-2" and "≥ 20 cm", the end that means most exposure.
        if form == "tolerance":
            text = re.sub(r" ?/ ?-[\d.,]+", "", text.removeprefix("±"))
        return self.single(re.sub("^(≥|>=?)", "", text) if self.key == "distance" else text)

    def single(self, text: str) -> CellValue:
        forms = read_forms(text.strip(), self.field.dimension, self.unit, self.notation)
        if (
            self.field.form == "range"
            and len(ends := sorted(map(self.value, map(self.with_unit, forms)))) > 1
        ):
            return CellValue({self.key: ends[0], TOP_FREQUENCY: ends[1]})  # either may be the worse
        worse = min if self.field.worse == "lower" else max
        figure = worse(map(self.with_unit, forms), key=TypedQuantity.at)
        return CellValue({self.key: self.value(figure)}, figure)

    def with_unit(self, figure: TypedQuantity) -> TypedQuantity:
        if figure.unit is not None:
            self.field.check_unit(figure.unit)
            return figure
        if self.unit is None and "" not in self.field.units:
            raise BadValueError(f"{self.key} needs a unit", self.field.advice(str(figure)[:20]))
        return figure._replace(unit=self.unit or "")

    def value(self, figure: TypedQuantity) -> float:
        assert figure.unit is not None
        value = self.field.to_base(float(figure.number), figure.unit)
        return self.checked(float(f"{value:.15g}"), str(figure)[:40])

    def checked(self, value: float, text: str) -> float:
        if not self.field.allows(value):
            raise self.field.out_of_bounds(text, value)
        return value

    def frequency(self, text: str) -> CellValue:
        if band := find_band(text) or find_by_wavelength(text):
            return CellValue({"frequency": band[0], TOP_FREQUENCY: band[1]})
        if not re.match(r"[-+.,\d]", text):
            remedy = f"write 2480 MHz, 2402-2480 MHz or a band; {suggest(text, band_names())}"
            raise BadValueError(f"'{text}' is not a frequency or a known band", remedy)
        if re.fullmatch("[2-6] ?[gG]", text):
            message = f"{text} could be {text[0]} GHz, a band or a mobile generation"
            raise BadValueError(message, "write the range, as in 5150-5850 MHz")
        if not (found := _RANGE.fullmatch(text)):
            return self.single(text)
        first, last = (read_quantity(part, "frequency", self.notation) for part in found.groups())
        ends = (
            first._replace(unit=first.unit or last.unit),
            last._replace(unit=last.unit or first.unit),
        )
        low, high = (self.value(self.with_unit(end)) for end in ends)
        if low > high:
            raise BadValueError(f"the range {text} runs backwards", "put the lower end first")
        return CellValue({"frequency": low, TOP_FREQUENCY: high})

    def gains(self, parts: list[str]) -> CellValue:
        gains = np.array([self.single(part).values[self.key] for part in parts])
        return CellValue(
            {LISTED: len(gains), LISTED_SUM: gains.sum(), LISTED_ROOT_SUM: np.sqrt(gains).sum()}
        )

    def with_tolerance(self, nominal: str, tolerance: str) -> CellValue:
        """`12.0±1`, `8±1 dBm`, `12 dBm ± 1 dB`, `100 mW ± 20 %` or `5±0.5 W`."""
        centre = read_quantity(nominal, "power", self.notation)
        try:
            spread = read_quantity(tolerance, "number", self.notation)
        except BadValueError:
            spread = read_quantity(tolerance, "power", self.notation)
        is_relative = spread.unit in SPREAD.units
        centre = self.with_unit(
            centre._replace(unit=centre.unit or (None if is_relative else spread.unit))
        )
        assert centre.unit is not None
        value, amount = self.value(centre), float(spread.number)
        if is_relative and spread.unit:
            factor = SPREAD.to_base(amount, spread.unit)
        elif spread.unit == centre.unit or (spread.unit is None and UNITS[centre.unit].decibels):
            factor = self.value(centre._replace(number=centre.number + spread.number)) / value
        else:
            message = f"±{spread} could be in dB or in {centre.unit}"
            raise BadValueError(message, "write its unit, as in ± 1 dB or ± 20 %")
        if not SPREAD.allows(factor):
            raise SPREAD.out_of_bounds(str(spread)[:40], factor)
        return CellValue({self.key: value, PLUS_MINUS: float(factor)}, centre)
