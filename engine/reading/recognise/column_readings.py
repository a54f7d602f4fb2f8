"""Gives one column of a report's table the readings that its label and its cells allow."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.typed_numbers import normalise
from ...base.units import UNITS
from ...model.keys import DISTANCE, FREQUENCY
from ..account.notes import REMARK, UNKNOWN
from ..columns.cells import CHAIN, EACH, Heading
from ..columns.power_and_gain import MAX_POWER, TARGET, TUNE_UP
from .cell_syntax import BAND
from .column_units import bare_units, input_units, numbers_in_cell, stated_unit
from .headers import CLAIMED, limit_key, unit_splits
from .positions import POSITION
from .report import RecognisedReport
from .report_headers import GUESSED, guess_key
from .report_tables import LabelledColumn
from .shapes import is_bare_tolerance
from .vocabulary import lexicon, mentions, says

SUM = "sum"  # in place of a key, for a column of totals
CLAIMED_LIMITS = frozenset(CLAIMED + name for name in lexicon()["limits"].values())
# What a result without a unit may be, the likeliest first.
_BARE_RESULTS = ("exclusion_value", "ratio", "power_density", "tested_power")
# Columns with these keys say which transmitter a row is. The first kind are joined into its name.
_LABEL_KEYS = ("label", "name", "device")
_GROUPING_KEYS = ("radio", "band", "simultaneous", POSITION)

_DECIMALS = re.compile(r"[.,]\d*[1-9]")  # as in "4.62", but not "20.0"
_POWER_WITH_SPREAD = re.compile(r"[^±]*\d[^±]*(±|~| to )")  # "12±1" or "11 to 13"


class ColumnReadings(NamedTuple):
    """The ways in which a column may be read."""

    column: LabelledColumn
    readings: list[Heading | None]  # the first is what the label says; None leaves the column out
    is_clear: bool = True  # false if a reported result has to bear the reading out
    at: str | None = None  # the distance in "Pd at 20 cm"

    @property
    def key(self) -> str:
        """Return the key of the first reading that uses the column."""
        heading = first_heading(self)
        return heading.key if heading else UNKNOWN


def first_heading(column: ColumnReadings) -> Heading | None:
    """Return the first reading that does not leave the column out."""
    for heading in column.readings:
        if heading:
            return heading
    return None


class ColumnReader:
    """Reads the columns of a report's tables, one at a time."""

    def __init__(self, report: RecognisedReport) -> None:
        self.report = report
        self.headers = report.known

    def read(self, column: LabelledColumn, earlier: list[ColumnReadings]) -> ColumnReadings:
        """Return the readings of a column. `earlier` has the columns on its left."""
        label = _unique_label(column, earlier)
        meaning = self.headers.meaning(column.label)
        is_chosen = self.headers.is_chosen(column.label)
        is_guessed = meaning.strange == GUESSED
        key = meaning.key or UNKNOWN
        unit = stated_unit(column, meaning.unit)
        if unit and not meaning.unit and not is_chosen:
            key = self.headers.interpret(f"{column.label} ({unit})").key or key
        heading = Heading(label, key, unit, meaning.part)
        if is_chosen and key == "ignore":
            return ColumnReadings(column, [heading])
        if key in _GROUPING_KEYS:
            part = BAND if key == "band" else ""
            return ColumnReadings(column, [heading._replace(part=part)])
        if key in _LABEL_KEYS or (key == UNKNOWN and not earlier and not column.is_numeric):
            return ColumnReadings(column, [heading._replace(key="label", part="")])
        is_input = key in self.headers.inputs
        has_numbers = any(numbers_in_cell(text) for text in column.texts)
        if not has_numbers and (is_guessed or not is_input):
            return ColumnReadings(column, [Heading(label, REMARK)])
        if is_input:
            return self._read_input(column, heading, is_guessed)._replace(at=meaning.at)
        if mentions(label, "sum") and UNITS[unit or ""].dimension != "power":
            return ColumnReadings(column, [heading._replace(key=SUM)])
        if key.startswith(CLAIMED):
            return self._read_result(column, heading, is_guessed, earlier)._replace(at=meaning.at)
        if key == "ignore" or key in self.headers.of_device:
            return ColumnReadings(column, [Heading(label, "ignore", unit)])
        return ColumnReadings(column, [Heading(label, UNKNOWN, unit)])

    def _read_input(
        self, column: LabelledColumn, heading: Heading, is_guessed: bool
    ) -> ColumnReadings:
        key = self.headers.inputs[heading.key]
        if key.words:
            return ColumnReadings(column, [heading._replace(unit=None)])
        is_chosen = self.headers.is_chosen(column.label)
        if key.name in (TARGET, TUNE_UP) and not is_chosen and "toler" in heading.label.lower():
            return _read_power_or_tolerance(column, heading)
        units = input_units(column, heading, self.report)
        is_clear = len(units) == 1
        part = heading.part
        if key.role == "source" and not part.startswith((CHAIN, EACH)):
            # Only two columns with the same words are one power in two units.
            splits = unit_splits(normalise(column.label))
            part = self.headers.words_of(splits[0].words if splits else "")
        headings = [heading._replace(unit=unit, part=part) for unit in units]
        if not is_chosen:
            headings += _as_other_keys(column, heading, headings)
        is_doubtful = is_guessed or (not is_clear and key.form != "gains")
        is_named = is_clear and (key.name == FREQUENCY.name or self._is_named(column, heading))
        if is_doubtful and not is_named:
            return ColumnReadings(column, [None, *headings], is_clear=False)
        readings: list[Heading | None] = list(headings)
        if key.role == "reduction" and not is_chosen:
            readings.append(None)  # the power may be net of it, or the lab may take no credit
        return ColumnReadings(column, readings, is_clear)

    def _is_named(self, column: LabelledColumn, heading: Heading) -> bool:
        """Tell whether a word of the label says what its unit suggests, and none changes that."""
        words = self.headers.words_of(column.label)
        is_supported = guess_key(words, heading.unit).is_supported
        return is_supported and not mentions(words, "changes_a_quantity")

    def _read_result(
        self,
        column: LabelledColumn,
        heading: Heading,
        is_guessed: bool,
        earlier: list[ColumnReadings],
    ) -> ColumnReadings:
        heading = heading._replace(part="")
        if self.headers.is_chosen(column.label):
            return ColumnReadings(column, [heading])
        if heading.key in CLAIMED_LIMITS and not says("bare_result", column.label):
            return self._read_limit(column, heading, earlier)
        if not heading.unit:
            return self._read_bare_result(column, heading, is_guessed)
        name = heading.key.removeprefix(CLAIMED)
        if name == "min_distance" and len(column.texts) == 1:
            # A table's only distance may be where it gives its densities, though it be called safe.
            return ColumnReadings(column, [heading, heading._replace(key=DISTANCE.name)])
        is_repeated = any(other.key == heading.key for other in earlier)
        if name == "power_density" and (is_repeated or is_guessed):
            return ColumnReadings(column, [heading, heading._replace(key=f"{CLAIMED}limit")])
        if name == "tested_power" and is_guessed:
            return ColumnReadings(column, [heading], is_clear=self._is_named(column, heading))
        return ColumnReadings(column, [heading])

    def _read_bare_result(
        self, column: LabelledColumn, heading: Heading, is_guessed: bool
    ) -> ColumnReadings:
        """Read a column of results that has no unit."""
        name = heading.key.removeprefix(CLAIMED)
        is_exclusion_value = name == "exclusion_value"
        if not is_exclusion_value and heading.key not in CLAIMED_LIMITS:
            readings = self._in_each_unit(heading, name)
            return ColumnReadings(column, readings, is_clear=len(readings) == 1)
        readings = []
        for possible_name in _BARE_RESULTS:
            readings += self._in_each_unit(heading, possible_name)
        return ColumnReadings(column, readings, is_clear=is_exclusion_value and not is_guessed)

    def _in_each_unit(self, heading: Heading, name: str) -> list[Heading | None]:
        """Return a heading as the result of this name, in each unit that it may have."""
        vocabulary = self.headers.vocabulary
        dimension = "power" if name == "tested_power" else vocabulary.dimension_of(name)
        units: Sequence[str | None] = bare_units(dimension) or [None]
        return [heading._replace(key=CLAIMED + name, unit=unit) for unit in units]

    def _read_limit(
        self, column: LabelledColumn, heading: Heading, earlier: list[ColumnReadings]
    ) -> ColumnReadings:
        """Read a column of limits. One without a unit has that of the result before it."""
        if heading.unit is not None:
            return _as_limit_in(column, heading.label, heading.unit)
        if all(says("exclusion_limit", text) for text in column.texts):
            return ColumnReadings(column, [heading._replace(key=f"{CLAIMED}exclusion_limit")])
        results = [other for other in earlier if other.key.startswith(CLAIMED)]
        if results and results[-1].is_clear:
            result = first_heading(results[-1])
            assert result is not None
            return _as_limit_in(column, heading.label, result.unit)
        units: list[str | None] = list(bare_units("power density"))
        for other in reversed(earlier):
            other_heading = other.readings[0]
            if other_heading and self._may_have_a_limit(other_heading.key):
                units.append(other_heading.unit)
        return ColumnReadings(column, _limit_headings(heading.label, units), is_clear=False)

    def _may_have_a_limit(self, key_name: str) -> bool:
        key = self.headers.inputs.get(key_name)
        return key is not None and key.role in ("source", "measurement")


def _unique_label(column: LabelledColumn, earlier: list[ColumnReadings]) -> str:
    """Return a column's label, with its number if the label is empty or repeated."""
    if column.label and all(other.column.label != column.label for other in earlier):
        return column.label
    return f"{column.label} (column {len(earlier) + 1})".strip()


def _as_other_keys(
    column: LabelledColumn, heading: Heading, in_each_unit: list[Heading]
) -> list[Heading]:
    """Return what else a column of inputs may be: a maximum power, or a calculated distance."""
    if heading.key == TARGET and not any("±" in normalise(text) for text in column.texts):
        return [reading._replace(key=MAX_POWER) for reading in in_each_unit]
    has_decimals = any(_DECIMALS.search(text) for text in column.texts)
    if heading.key == DISTANCE.name and heading.unit and has_decimals:
        return [heading._replace(key=f"{CLAIMED}min_distance")]
    return []


def _read_power_or_tolerance(column: LabelledColumn, heading: Heading) -> ColumnReadings:
    """Read "Tune-up tolerance (dBm)", under which labs write 12±1, or ±1, or the maximum power."""
    power_unit = "dBm" if heading.unit in (None, "dB") else heading.unit
    power = Heading(heading.label, TARGET, power_unit, "tolerance")
    if all(_POWER_WITH_SPREAD.match(normalise(text)) for text in column.texts):
        return ColumnReadings(column, [power])
    tolerance = Heading(heading.label, TUNE_UP, "%" if heading.unit == "%" else "dB")
    if heading.unit in ("dB", "%") or all(map(is_bare_tolerance, column.texts)):
        return ColumnReadings(column, [tolerance])
    return ColumnReadings(column, [power._replace(key=MAX_POWER), tolerance], is_clear=False)


def _as_limit_in(column: LabelledColumn, label: str, unit: str | None) -> ColumnReadings:
    """Read a column as a limit in this unit, or ignore it if no limit has such a unit."""
    return ColumnReadings(column, _limit_headings(label, [unit]) or [Heading(label, "ignore")])


def _limit_headings(label: str, units: Sequence[str | None]) -> list[Heading | None]:
    """Return a heading for a column of limits in each of the units that a limit can have."""
    headings: list[Heading | None] = []
    for unit in dict.fromkeys(units):
        dimension = UNITS[unit or ""].dimension
        key = limit_key(dimension)
        if key and dimension != "number":
            headings.append(Heading(label, key, str(unit)))
    return headings
