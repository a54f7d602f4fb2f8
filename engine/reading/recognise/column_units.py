"""Finds the units that a report's column may be in, where its header gives none or a wrong one."""

import re
from decimal import Decimal

from ...base.typed_numbers import normalise
from ...base.units import find_unit
from ...model.keys import FREQUENCY
from ..columns.cells import Heading
from .cell_syntax import frequency_span
from .numbers import Number, numbers_in, tidy_line
from .report import RecognisedReport
from .report_tables import LabelledColumn
from .vocabulary import lexicon

_MAX_CELLS_SAMPLED = 20
_MIN_DIGITS_TO_COMPARE = 3  # a gain with fewer may match one in another unit by chance
_GAIN_TOLERANCE = 0.005
_PLAIN_DECIMAL = re.compile(r"-?\d+(\.\d+)?")  # "-1.25"
_SIGN_OF_DECIBELS = re.compile(r"±|^-")  # as in "20±1" or "-3"


def numbers_in_cell(text: str) -> list[Number]:
    return numbers_in(tidy_line(text))


def bare_units(dimension: str | None) -> list[str]:
    """Return the units that a number without one may be in, the likeliest first."""
    return [str(unit) for unit in lexicon()["bare_units"].get(dimension, ())]


def stated_unit(column: LabelledColumn, header_unit: str | None) -> str | None:
    """Return the header's unit, or else the one that all the cells have."""
    if header_unit:
        return find_unit(header_unit)
    units = set()
    for text in column.texts[:_MAX_CELLS_SAMPLED]:
        if numbers := numbers_in_cell(text):
            units.add(numbers[0].unit)
    return units.pop() if len(units) == 1 and column.is_numeric else None


def input_units(
    column: LabelledColumn, heading: Heading, report: RecognisedReport
) -> list[str | None]:
    """Return each unit that a column of inputs may be in, the likeliest first."""
    key = report.known.inputs[heading.key]
    usual_units: list[str | None] = list(bare_units(key.dimension))
    if heading.unit == "dB" and usual_units:
        return usual_units[:1]
    if key.name == FREQUENCY.name:
        return _frequency_units(column, heading.unit, report)
    if key.form == "gains":
        if unit := _gain_unit_from_text(column, heading, report):
            return [unit]
        if heading.unit == "dBi" and "numeric" in report.known.words_of(column.label).split():
            return usual_units
    if heading.unit or not usual_units or all(map(_has_unit, column.texts)):
        return [heading.unit]
    if any(_SIGN_OF_DECIBELS.search(normalise(text)) for text in column.texts):
        return usual_units[:1]
    return usual_units


def _has_unit(cell: str) -> bool:
    return any(number.unit for number in numbers_in_cell(cell))


def _gain_unit_from_text(
    column: LabelledColumn, heading: Heading, report: RecognisedReport
) -> str | None:
    """Return the unit in which a column's first gain equals one in the report's text.

    That outweighs what the header says.
    """
    stated_gains = []
    for fact in report.facts:
        if fact.key == heading.key and fact.figure and fact.unit:
            stated_gains.append(fact.figure)
    numbers = numbers_in(tidy_line(column.texts[0]), report.decimal_mark)
    if len(numbers) != 1 or not _PLAIN_DECIMAL.fullmatch(numbers[0].text):
        return None
    digits = numbers[0].text
    units = [heading.unit] if heading.unit else []
    if not units or len(digits.strip("-0.")) >= _MIN_DIGITS_TO_COMPARE:
        units += bare_units("gain")
    for unit in units:
        for stated in stated_gains:
            in_column = stated._replace(number=Decimal(digits), unit=unit)
            if abs(in_column.at() - stated.at()) <= _GAIN_TOLERANCE * stated.at():
                return str(unit)
    return None


def _frequency_units(
    column: LabelledColumn, unit: str | None, report: RecognisedReport
) -> list[str | None]:
    """Choose MHz or GHz by the size of the numbers. A header may say GHz over 2402, or nothing."""
    lower_ends = []
    for text in column.texts:
        if span := frequency_span(text, "MHz", "", report.notation):
            low, _ = span
            lower_ends.append(low)
    if not lower_ends or unit not in (None, "GHz"):
        return [unit]
    lowest = min(lower_ends)
    bounds = lexicon()["bare_frequencies"]
    mhz_from = float(bounds["mhz_from"])
    if unit == "GHz":
        # It takes a number ten times as high to overrule a stated unit.
        return ["MHz"] if lowest >= 10 * mhz_from else ["GHz"]
    if lowest < float(bounds["ghz_under"]):
        return ["GHz"]
    return ["MHz"] if lowest >= mhz_from else ["MHz", "GHz"]
