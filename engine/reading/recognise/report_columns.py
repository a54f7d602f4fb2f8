"""Reads the columns of a report's table, and corrects their readings by comparing them."""

import math
from collections.abc import Collection, Sequence

from ...base.errors import BadValueError
from ...base.fields import PLUS_MINUS
from ..columns.cells import Heading
from ..columns.power_and_gain import MAX_POWER, TARGET
from .cell_syntax import read_loosely
from .column_readings import CLAIMED_LIMITS, SUM, ColumnReader, ColumnReadings, first_heading
from .headers import CLAIMED
from .position_columns import (
    as_measured_field,
    calculation_inputs,
    position_column,
    position_columns,
)
from .positions import POSITION
from .report import RecognisedReport
from .report_tables import DataTable
from .vocabulary import has_any, lexicon, plain_words

__all__ = ["CLAIMED_LIMITS", "SUM", "ColumnReadings", "conditions_named", "read_columns_of"]

_ROUNDING_TOLERANCE = 0.02


def read_columns_of(table: DataTable, report: RecognisedReport) -> list[ColumnReadings]:
    """Return the readings of each column of a table that is not empty."""
    reader = ColumnReader(report)
    columns: list[ColumnReadings] = []
    for column in table.columns:
        if column.texts:
            columns.append(reader.read(column, earlier=columns))
    _mark_measured_fields(columns, report)
    _keep_one_position_column(columns, report)
    _mark_measured_power(columns, report)
    _resolve_exclusion_columns(columns)
    return columns


def _indices_with_key(columns: Sequence[ColumnReadings], key: str) -> list[int]:
    return [index for index, column in enumerate(columns) if column.key == key]


def _mark_measured_fields(columns: list[ColumnReadings], report: RecognisedReport) -> None:
    """Take E and H as measurements where nothing gives a power, or they are for each position."""
    vocabulary = report.known.vocabulary
    input_keys = calculation_inputs(vocabulary)
    measured: dict[int, Heading] = {}
    for index, column in enumerate(columns):
        heading = column.readings[0]
        if heading is None or report.known.is_chosen(column.column.label):
            continue
        if measurement := as_measured_field(heading, vocabulary):
            measured[index] = measurement
    if not measured or any(column.key in input_keys for column in columns):
        return
    has_e_and_h = len({heading.key for heading in measured.values()}) > 1
    has_positions = bool(
        _indices_with_key(columns, POSITION) or position_columns(measured.values(), vocabulary)
    )
    # A report may state the power of a calculation pages before its table.
    if _states_any(report, input_keys):
        are_measured = has_e_and_h and has_positions
    else:
        are_measured = has_e_and_h or has_positions
    if are_measured:
        for index, heading in measured.items():
            columns[index] = columns[index]._replace(readings=[heading])


def _states_any(report: RecognisedReport, keys: Collection[str]) -> bool:
    """Tell whether any line or table of a report gives one of the keys."""
    stated_keys: set[str | None] = {fact.key for fact in report.facts}
    for table in report.tables:
        stated_keys.update(report.known.meaning(column.label).key for column in table.columns)
    return not stated_keys.isdisjoint(keys)


def _keep_one_position_column(columns: list[ColumnReadings], report: RecognisedReport) -> None:
    """Make a label of each column of positions but that of the person or the probe."""
    cells = {}
    for column in columns:
        if heading := column.readings[0]:
            cells[heading] = column.column.texts
    test_positions = position_column(cells, report.known)
    for index, column in enumerate(columns):
        heading = column.readings[0]
        if heading and heading.key == POSITION and heading != test_positions:
            columns[index] = column._replace(readings=[heading._replace(key="label")])


def _mark_measured_power(columns: list[ColumnReadings], report: RecognisedReport) -> None:
    """Of two columns of Max power, take the lower as measured if the higher tops the tune-up."""
    targets = _first_powers(columns, TARGET, report)
    maxima = _first_powers(columns, MAX_POWER, report)
    if len(targets) != 1 or len(maxima) != 2:
        return
    (top_of_tune_up,) = targets.values()
    lower, higher = sorted(maxima, key=lambda index: maxima[index])
    rounding = _ROUNDING_TOLERANCE * top_of_tune_up
    higher_is_the_top = abs(maxima[higher] - top_of_tune_up) <= rounding
    are_different = maxima[higher] - maxima[lower] > rounding
    if higher_is_the_top and are_different:
        readings: list[Heading | None] = []
        for heading in columns[lower].readings:
            readings.append(heading._replace(key="power") if heading else None)
        columns[lower] = columns[lower]._replace(readings=readings)


def _first_powers(
    columns: Sequence[ColumnReadings], key: str, report: RecognisedReport
) -> dict[int, float]:
    """Return the first power in each column of a key, by the column's index."""
    indices = _indices_with_key(columns, key)
    return {index: _first_power(columns[index], report) for index in indices}


def _first_power(column: ColumnReadings, report: RecognisedReport) -> float:
    """Return the first power of a column with its tolerance added, or NaN if it cannot be read."""
    heading = first_heading(column)
    assert heading is not None
    key = report.known.inputs[heading.key]
    try:
        cell = read_loosely(key, column.column.texts[0], heading.unit, "", report.notation).cell
    except BadValueError:
        return math.nan
    return cell.values.get(key.name, math.nan) * cell.values.get(PLUS_MINUS, 1.0)


def _resolve_exclusion_columns(columns: list[ColumnReadings]) -> None:
    """Beside the limit of a SAR test exclusion, take a result without a unit as its value."""
    limits = _indices_with_key(columns, f"{CLAIMED}exclusion_limit")
    values = _indices_with_key(columns, f"{CLAIMED}exclusion_value")
    if limits and len(values) == 1:
        columns[values[0]] = columns[values[0]]._replace(is_clear=True)
    # A further limit is for another part of the body.
    for index in limits[1:]:
        ignored = Heading(columns[index].column.label, "ignore")
        columns[index] = columns[index]._replace(readings=[ignored])


def conditions_named(labels: Sequence[str]) -> list[tuple[str, str]]:
    """Return each key and word that the labels of some results suggest, such as an extremity."""
    words = plain_words(" ".join(labels))
    conditions = []
    for entry in lexicon()["conditions"]:
        if has_any(words, entry["words"]):
            conditions.append((str(entry["key"]), str(entry["word"])))
    return conditions
