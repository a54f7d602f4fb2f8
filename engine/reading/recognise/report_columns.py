"""Gives each column of a report's table the readings that its label and its cells allow."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import BadValueError
from ...base.fields import PLUS_MINUS
from ...base.typed_numbers import normalise
from ...base.units import UNITS, find_unit
from ...model.keys import DISTANCE, FREQUENCY
from ..account.notes import REMARK, UNKNOWN
from ..columns.cells import CHAIN, EACH, Heading
from ..columns.power_and_gain import MAX_POWER, TARGET, TUNE_UP
from .cell_syntax import BAND, frequency_span, read_loosely
from .headers import CLAIMED, header_readings
from .numbers import numbers_in, tidy_line
from .position_columns import as_measured_field, position_column, position_columns
from .positions import POSITION
from .report import RecognisedReport
from .report_headers import GUESSED
from .report_tables import DataTable, LabelledColumn
from .vocabulary import has_any, lexicon, mentions, plain_words, says

SUM = "sum"  # in place of a key, for a column of totals
CLAIMED_LIMITS = frozenset(CLAIMED + name for name in lexicon()["limits"].values())
_BARE_RESULTS = ("exclusion_value", "ratio", "power_density", "tested_power")
_ROUNDING = 0.02
_NAMING = ("label", "name", "radio", "band", "device", POSITION)


class ColumnReadings(NamedTuple):
    """The first reading is what the label says. None leaves the column out."""

    column: LabelledColumn
    readings: list[Heading | None]
    is_clear: bool = True
    at: str | None = None  # the distance in "Pd at 20 cm"

    @property
    def key(self) -> str:
        return next((heading.key for heading in self.readings if heading), UNKNOWN)


def read_columns_of(table: DataTable, report: RecognisedReport) -> list[ColumnReadings]:
    reader = _ColumnReader(report)
    read: list[ColumnReadings] = []
    for column in table.columns:
        if column.texts:
            read.append(reader.read(column, read))
    read = _with_test_positions(_with_measured_fields(read, report), report)
    return _with_exclusion_values(_with_measured_power(read, report))


def _with_measured_fields(
    columns: list[ColumnReadings], report: RecognisedReport
) -> list[ColumnReadings]:
    """E and H are measurements where nothing gives a power, or where they are for each position.

    A report may state the power of a calculation pages before its table.
    """
    vocabulary = report.known.vocabulary
    sources = {key.name for key in vocabulary.with_role("source")}
    inputs = {*sources, vocabulary.with_form("gains").name}
    measured = {}
    for number, column in enumerate(columns):
        heading = column.readings[0] and as_measured_field(column.readings[0], vocabulary)
        if heading and not report.known.is_chosen(column.column.label):
            measured[number] = heading
    if not measured or any(column.key in inputs for column in columns):
        return columns
    keys = {fact.key for fact in report.facts}
    for table in report.tables:
        keys.update(report.known.meaning(column.label).key or "" for column in table.columns)
    has_positions = any(column.key == POSITION for column in columns)
    has_positions = has_positions or bool(position_columns(measured.values(), vocabulary))
    has_both = len({heading.key for heading in measured.values()}) > 1
    has_no_power = keys.isdisjoint(inputs)
    if not (has_both and has_positions) and not (has_no_power and (has_both or has_positions)):
        return columns
    columns = list(columns)
    for number, heading in measured.items():
        columns[number] = columns[number]._replace(readings=[heading])
    return columns


def _with_test_positions(
    columns: list[ColumnReadings], report: RecognisedReport
) -> list[ColumnReadings]:
    """Any column but the one of the person's or the probe's position is a label."""
    cells = {h: column.column.texts for column in columns if (h := column.readings[0])}
    chosen = position_column(cells, report.known)
    settled = []
    for column in columns:
        heading = column.readings[0]
        if heading and heading.key == POSITION and heading != chosen:
            column = column._replace(readings=[heading._replace(key="label")])
        settled.append(column)
    return settled


class _ColumnReader:
    def __init__(self, report: RecognisedReport) -> None:
        self.report, self.known, self.vocabulary = report, report.known, report.known.vocabulary

    def read(self, column: LabelledColumn, earlier: list[ColumnReadings]) -> ColumnReadings:
        label = column.label
        if any(other.column.label == label for other in earlier) or not label:
            label = f"{label} (column {len(earlier) + 1})".strip()
        meaning = self.known.meaning(column.label)
        key, unit = meaning.key or UNKNOWN, self._unit(column, meaning.unit)
        if unit and not meaning.unit and not self.known.is_chosen(column.label):
            key = self.known.interpret(f"{column.label} ({unit})").key or key
        heading = Heading(label, key, unit, meaning.part)
        if self.known.is_chosen(column.label) and key == "ignore":
            return ColumnReadings(column, [heading])
        if key in (*_NAMING, "simultaneous") or (
            key == UNKNOWN and not earlier and not column.is_numeric
        ):
            return self._naming(column, heading)
        is_input = key in self.known.inputs
        if not self._has_numbers(column) and not (is_input and meaning.strange != GUESSED):
            return ColumnReadings(column, [Heading(label, REMARK)])
        if is_input:
            return self._input(column, heading, meaning.strange)._replace(at=meaning.at)
        if mentions(label, "sum") and UNITS[unit or ""].dimension != "power":
            return ColumnReadings(column, [heading._replace(key=SUM)])
        if key.startswith(CLAIMED):
            return self._result(column, heading, meaning.strange, earlier)._replace(at=meaning.at)
        is_harmless = key == "ignore" or key in self.known.of_device
        return ColumnReadings(column, [Heading(label, "ignore" if is_harmless else UNKNOWN, unit)])

    @staticmethod
    def _has_numbers(column: LabelledColumn) -> bool:
        return any(numbers_in(tidy_line(text)) for text in column.texts)

    @staticmethod
    def _unit(column: LabelledColumn, spelling: str | None) -> str | None:
        """Return the header's unit, or else the one that its cells have."""
        if spelling:
            return find_unit(spelling)
        numbers = [numbers_in(tidy_line(text))[:1] for text in column.texts[:20]]
        units = {number.unit for found in numbers for number in found}
        return units.pop() if len(units) == 1 and column.is_numeric else None

    @staticmethod
    def _naming(column: LabelledColumn, heading: Heading) -> ColumnReadings:
        is_kept = heading.key in ("radio", "band", "simultaneous", POSITION)
        key = heading.key if is_kept else "label"
        return ColumnReadings(
            column, [heading._replace(key=key, part=BAND if key == "band" else "")]
        )

    def _input(self, column: LabelledColumn, heading: Heading, strange: str) -> ColumnReadings:
        key = self.known.inputs[heading.key]
        if key.words:
            return ColumnReadings(column, [heading._replace(unit=None)])
        is_chosen = self.known.is_chosen(column.label)
        if key.name in (TARGET, TUNE_UP) and not is_chosen and "toler" in heading.label.lower():
            return self._power_or_tolerance(column, heading)
        headings = [heading._replace(unit=unit) for unit in self._units(column, heading)]
        is_clear = len(headings) == 1
        if key.role == "source" and not heading.part.startswith((CHAIN, EACH)):
            # Only two columns with the same words are one power in two units.
            words = self.known.words_of(
                next(header_readings(normalise(column.label)), ("", None))[0]
            )
            headings = [reading._replace(part=words) for reading in headings]
        if (
            key.name == TARGET
            and not is_chosen
            and not any("±" in normalise(t) for t in column.texts)
        ):
            headings += [reading._replace(key=MAX_POWER) for reading in headings]
        readings: list[Heading | None] = list(headings)
        has_decimals = any(re.search(r"[.,]\d*[1-9]", text) for text in column.texts)
        if key.name == DISTANCE.name and not is_chosen and heading.unit and has_decimals:
            readings.append(heading._replace(key=f"{CLAIMED}min_distance"))
        if key.role == "reduction" and not is_chosen:
            readings.append(None)  # the power may be net of it, or the lab may take no credit
        is_doubtful = strange == GUESSED or (not is_clear and key.form != "gains")
        is_named = is_clear and (key.name == FREQUENCY.name or self._is_named(column, heading))
        if is_doubtful and not is_named:
            return ColumnReadings(column, [None, *filter(None, readings)], False)
        return ColumnReadings(column, readings, is_clear)

    def _is_named(self, column: LabelledColumn, heading: Heading) -> bool:
        """Whether a word of the label says what its unit suggests, and no word changes that."""
        words = self.known.words_of(column.label)
        is_borne_out = self.known.guess(words, heading.unit)[1]
        return is_borne_out and not mentions(words, "changes_a_quantity")

    def _power_or_tolerance(self, column: LabelledColumn, heading: Heading) -> ColumnReadings:
        """Under "Tune-up tolerance (dBm)" labs write 12±1, or ±1, or the maximum power."""
        texts = list(map(normalise, column.texts))
        tolerance = Heading(heading.label, TUNE_UP, "%" if heading.unit == "%" else "dB")
        power = Heading(heading.label, TARGET, heading.unit if heading.unit != "dB" else None)
        power = power._replace(unit=power.unit or "dBm", part="tolerance")
        if all(re.match(r"[^±]*\d[^±]*(±|~| to )", text) for text in texts):
            return ColumnReadings(column, [power])
        if heading.unit in ("dB", "%") or all(re.match(r"±|[-+][\d.,]+ ?/", t) for t in texts):
            return ColumnReadings(column, [tolerance])
        return ColumnReadings(column, [power._replace(key=MAX_POWER), tolerance], False)

    def _units(self, column: LabelledColumn, heading: Heading) -> list[str | None]:
        key = self.known.inputs[heading.key]
        bare_units: list[str | None] = [
            str(u) for u in lexicon()["bare_units"].get(key.dimension, ())
        ]
        if heading.unit == "dB" and bare_units:
            return bare_units[:1]
        if key.name == FREQUENCY.name:
            return _frequency_units(column, heading.unit, self.report)
        if key.form == "gains":
            if stated := self._unit_stated_elsewhere(column, heading):
                return [stated]
            if heading.unit == "dBi" and "numeric" in self.known.words_of(column.label).split():
                return bare_units
        if heading.unit or not bare_units or self._has_own_units(column):
            return [heading.unit]
        is_decibels = any(re.search(r"±|^-", normalise(text)) for text in column.texts)
        return bare_units[:1] if is_decibels else bare_units

    @staticmethod
    def _has_own_units(column: LabelledColumn) -> bool:
        return all(any(n.unit for n in numbers_in(tidy_line(text))) for text in column.texts)

    def _unit_stated_elsewhere(self, column: LabelledColumn, heading: Heading) -> str | None:
        """The description's gain shows which unit a column's is in, whatever its header says."""
        stated = [
            f.figure for f in self.report.facts if f.key == heading.key and f.figure and f.unit
        ]
        numbers = numbers_in(tidy_line(column.texts[0]), self.report.decimal_mark)
        if len(numbers) != 1 or not re.fullmatch(r"-?\d+(\.\d+)?", numbers[0].text):
            return None
        is_precise = len(numbers[0].text.strip("-0.")) >= 3
        units = [heading.unit] if heading.unit else []
        units += lexicon()["bare_units"]["gain"] if is_precise or not units else ()
        for unit in units:
            for figure in stated:
                printed = figure._replace(number=type(figure.number)(numbers[0].text), unit=unit)
                if abs(printed.at() - figure.at()) <= 0.005 * figure.at():
                    return str(unit)
        return None

    def _result(
        self, column: LabelledColumn, heading: Heading, strange: str, earlier: list[ColumnReadings]
    ) -> ColumnReadings:
        heading = heading._replace(part="")
        if self.known.is_chosen(column.label):
            return ColumnReadings(column, [heading])
        if heading.key in CLAIMED_LIMITS and not says("bare_result", column.label):
            return self._limit(column, heading, earlier)
        name = heading.key.removeprefix(CLAIMED)
        if name == "min_distance" and heading.unit and len(column.texts) == 1:
            # A table's only distance may be where it gives its densities, though it be called safe.
            return ColumnReadings(column, [heading, heading._replace(key=DISTANCE.name)])
        is_second = any(other.key == heading.key for other in earlier)
        if name == "power_density" and heading.unit and (is_second or strange == GUESSED):
            return ColumnReadings(column, [heading, heading._replace(key=f"{CLAIMED}limit")])
        if heading.unit:
            return ColumnReadings(
                column,
                [heading],
                strange != GUESSED or name != "tested_power" or self._is_named(column, heading),
            )
        if name == "exclusion_value" or heading.key in CLAIMED_LIMITS:
            readings = [h for name in _BARE_RESULTS for h in self._in_each_unit(heading, name)]
            return ColumnReadings(
                column, [*readings], strange != GUESSED and name == "exclusion_value"
            )
        readings = self._in_each_unit(heading, name)
        return ColumnReadings(column, [*readings], len(readings) == 1)

    def _in_each_unit(self, heading: Heading, name: str) -> list[Heading]:
        dimension = "power" if name == "tested_power" else self.vocabulary.dimension_of(name)
        units = lexicon()["bare_units"].get(dimension, [None])
        return [heading._replace(key=CLAIMED + name, unit=unit and str(unit)) for unit in units]

    def _limit(
        self, column: LabelledColumn, heading: Heading, earlier: list[ColumnReadings]
    ) -> ColumnReadings:
        """A limit without a unit is that of the result before it."""
        unit = heading.unit
        if unit is None and all(says("exclusion_limit", text) for text in column.texts):
            return ColumnReadings(column, [heading._replace(key=f"{CLAIMED}exclusion_limit")])
        if unit is not None:
            readings = _limits_in(heading.label, [unit])
            return ColumnReadings(column, readings or [Heading(heading.label, "ignore")])
        results = [other for other in earlier if other.key.startswith(CLAIMED)]
        last = next(filter(None, results[-1].readings)) if results else None
        if last and results[-1].is_clear:
            readings = _limits_in(heading.label, [last.unit])
            return ColumnReadings(column, readings or [Heading(heading.label, "ignore")])
        compared = [other.readings[0] for other in earlier if self._is_compared(other.key)]
        units = [*lexicon()["bare_units"]["power density"], *(h.unit for h in compared[::-1] if h)]
        return ColumnReadings(column, _limits_in(heading.label, units), False)

    def _is_compared(self, name: str) -> bool:
        key = self.known.inputs.get(name)
        return bool(key and key.role in ("source", "measurement"))


def _limits_in(label: str, units: Sequence[str | None]) -> list[Heading | None]:
    """Return a column of limits in each of the units that a limit can have."""
    readings: list[Heading | None] = []
    for unit in dict.fromkeys(units):
        dimension = UNITS[unit or ""].dimension
        if dimension != "number" and (name := lexicon()["limits"].get(dimension)):
            readings.append(Heading(label, CLAIMED + name, str(unit)))
    return readings


def _frequency_units(
    column: LabelledColumn, unit: str | None, report: RecognisedReport
) -> list[str | None]:
    """A header may say GHz over 2402, and often has no unit."""
    spans = [frequency_span(text, "MHz", "", report.notation) for text in column.texts]
    lowest = min((span[0] for span in spans if span), default=None)
    bounds = lexicon()["bare_frequencies"]
    if lowest is None or unit not in (None, "GHz"):
        return [unit]
    if unit == "GHz":
        return ["MHz" if lowest >= 10 * float(bounds["mhz_from"]) else unit]
    if lowest < float(bounds["ghz_under"]):
        return ["GHz"]
    return ["MHz"] if lowest >= float(bounds["mhz_from"]) else ["MHz", "GHz"]


def _with_measured_power(
    columns: list[ColumnReadings], report: RecognisedReport
) -> list[ColumnReadings]:
    """Of two columns of Max power, one may top the tune-up range and the other be measured."""
    targets = [_top_of(column, report) for column in columns if column.key == TARGET]
    maxima = {n: _top_of(c, report) for n, c in enumerate(columns) if c.key == MAX_POWER}
    if len(targets) != 1 or len(maxima) != 2:
        return columns
    lower, higher = sorted(maxima, key=lambda number: maxima[number])
    if abs(maxima[higher] - targets[0]) <= _ROUNDING * targets[0] < maxima[higher] - maxima[lower]:
        readings = [h and h._replace(key="power") for h in columns[lower].readings]
        columns[lower] = columns[lower]._replace(readings=readings)
    return columns


def _top_of(column: ColumnReadings, report: RecognisedReport) -> float:
    """Return the first power of a column, with its tolerance. NaN if it cannot be read."""
    heading = next(filter(None, column.readings))
    key = report.known.inputs[heading.key]
    try:
        cell = read_loosely(key, column.column.texts[0], heading.unit, "", report.notation).cell
    except BadValueError:
        return math.nan
    return cell.values.get(key.name, math.nan) * cell.values.get(PLUS_MINUS, 1.0)


def _with_exclusion_values(columns: list[ColumnReadings]) -> list[ColumnReadings]:
    """Beside the limit of a SAR test exclusion, a result without a unit is plainly its value."""
    limits = [n for n, column in enumerate(columns) if column.key == f"{CLAIMED}exclusion_limit"]
    values = [n for n, column in enumerate(columns) if column.key == f"{CLAIMED}exclusion_value"]
    if limits and len(values) == 1:
        columns[values[0]] = columns[values[0]]._replace(is_clear=True)
    for number in limits[1:]:
        # A further limit is for another part of the body.
        columns[number] = columns[number]._replace(
            readings=[Heading(columns[number].column.label, "ignore")]
        )
    return columns


def conditions_named(labels: Sequence[str]) -> list[tuple[str, str]]:
    """Return each key and word that the labels of some results suggest, such as an extremity."""
    words = plain_words(" ".join(labels))
    found = []
    for entry in lexicon()["conditions"]:
        if has_any(words, entry["words"]):
            found.append((str(entry["key"]), str(entry["word"])))
    return found
