"""Makes a calculation of some rows of a report's table, with a choice for each of its columns."""

import re
from collections.abc import Iterator, Sequence

from ...model.keys import DISTANCE
from ..account.notes import REMARK, UNKNOWN
from ..columns.cells import CHAIN, Heading
from ..columns.power_and_gain import MAX_POWER, TARGET
from ..recognise.column_readings import SUM, ColumnReadings
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import lexicon
from .choices import Calculation, InputChoice, ReadingOption
from .table import TransmitterRow
from .table_calculations import CONDUCTED_POWERS, ReportTable
from .transmitters import RowCells, Written

# "4 Tx slots", "2 uplink timeslots" or "1-slot".
_TIME_SLOTS = re.compile(r"(?i)\b(?P<count>\d) ?(?:tx|up(?:link)?)?[ -]?(?:time ?)?slots?\b")


def calculation_of_rows(table: ReportTable, indices: Sequence[int]) -> Calculation:
    """Return a calculation with all that the table gives for the rows at these indices."""
    rows = [_empty_row(table, index) for index in indices]
    subjects = [table.subject_of(index) for index in indices]
    calculation = Calculation(rows, subjects, table.table)
    for columns in _columns_read_together(table):
        options = _options_of(table, columns, indices)
        if _may_be_left_out(table, columns):
            options.append(calculation.empty_option())
        is_clear = all(column.is_clear for column in columns)
        choice = InputChoice(options, is_clear, f"'{columns[0].column.label}'")
        if all(map(_is_always_a_result, columns)):
            calculation.results.append(choice)
        else:
            calculation.inputs.append(choice)
    for cells in _distances_in_headers(table):
        calculation.inputs.append(InputChoice([calculation.constant_option(cells)]))
    if duty_cycles := _duty_cycles_of_time_slots(table, rows, indices):
        # It applies only if the reported results show that the lab has applied it.
        calculation.inputs.append(InputChoice([calculation.empty_option(), duty_cycles]))
    return calculation


def _empty_row(table: ReportTable, index: int) -> TransmitterRow:
    first_cell = table.table.columns[0].cells[index]
    return TransmitterRow(
        index=table.table.rows[index],
        block=table.table,
        place=first_cell.place,
        cells={},
        caption=table.caption_of(index),
    )


def _is_always_a_result(column: ColumnReadings) -> bool:
    return all(heading.key.startswith(CLAIMED) for heading in column.readings if heading)


def _columns_read_together(table: ReportTable) -> list[list[ColumnReadings]]:
    """Return the columns in groups. One power in two units, or in chains, is read as one."""
    groups: dict[object, list[ColumnReadings]] = {}
    powers = table.with_role("source")
    for number, column in enumerate(table.columns):
        heading = column.readings[0]
        if column in powers and heading and column.is_clear:
            part = CHAIN if heading.part.startswith(CHAIN) else heading.part
            groups.setdefault((column.key, part, len(column.readings)), []).append(column)
        elif column.key != SUM:
            groups[number] = [column]
    return list(groups.values())


def _options_of(
    table: ReportTable, columns: list[ColumnReadings], indices: Sequence[int]
) -> list[ReadingOption]:
    """Return an option for each reading of some columns, which have equally many readings."""
    options = []
    for reading in range(len(columns[0].readings)):
        cells_by_row: list[RowCells] = [{} for _ in indices]
        for column in columns:
            heading = column.readings[reading]
            if heading is None or heading.key == "ignore":
                continue
            row_heading = Heading(heading.label, "label") if heading.key == "band" else heading
            for cells, index in zip(cells_by_row, indices, strict=True):
                text, place = table.cell(column, index)
                if text:
                    cells[row_heading] = Written(table.readable_text(heading, text), place)
        options.append(ReadingOption(cells_by_row))
    return options


def _may_be_left_out(table: ReportTable, columns: list[ColumnReadings]) -> bool:
    """Tell whether the lab may have calculated with another gain or power than these columns."""
    first = columns[0]
    if None in first.readings or first.key in (REMARK, UNKNOWN):
        return False
    vocabulary = table.report.known.vocabulary
    gain_key = vocabulary.with_form("gains").name
    if first.key == gain_key:
        gain_headings = [column.readings[0] for column in table.with_key(gain_key)]
        return len({heading.part for heading in gain_headings if heading}) > 1
    powers = table.with_role("source")
    other_keys = {column.key for column in powers if column not in columns}
    if first not in powers or not other_keys:
        return False
    if first.key in (MAX_POWER, TARGET):
        # A lab may calculate with one of several powers, but not pass over its tune-up maximum.
        return MAX_POWER in other_keys or first.key in other_keys
    if first.key == "power":
        # With a gain beside it, an EIRP is the lab's result, and cannot stand for the power.
        has_other_conducted_power = not other_keys.isdisjoint(CONDUCTED_POWERS)
        return has_other_conducted_power or not table.with_key(gain_key)
    return first.key not in vocabulary.values


def _distances_in_headers(table: ReportTable) -> Iterator[RowCells]:
    """Yield the first distance that a header gives for each key that has no column."""
    keys_seen = set()
    for column in table.columns:
        if not column.at:
            continue
        key = _key_of_distance_in(column, table)
        if key and key not in keys_seen and not table.with_key(key):
            keys_seen.add(key)
            heading = Heading(f"the header {column.column.label}", key)
            yield {heading: Written(column.at, column.column.cells[0].place)}


def _key_of_distance_in(column: ColumnReadings, table: ReportTable) -> str | None:
    """Return what a distance in a column's header is, if it is an input at all.

    "Pd at 20 cm" says where a person stands, but "Field at 3 m" only where a probe did.
    """
    if column.key in [CLAIMED + name for name in lexicon()["results"]["main"]]:
        return DISTANCE.name
    inputs = table.report.known.inputs
    key = inputs.get(column.key)
    if key is None:
        return None
    if key.role == "measurement":
        return DISTANCE.name
    for name in key.needs:
        if inputs[name].dimension == "distance":
            return name
    return None


def _duty_cycles_of_time_slots(
    table: ReportTable, rows: Sequence[TransmitterRow], indices: Sequence[int]
) -> ReadingOption | None:
    """Return the duty cycles that labels such as "GPRS (4 Tx slots)" give, if no column does."""
    key = table.report.known.vocabulary.with_form("share")
    if table.with_key(key.name):
        return None
    cells_by_row = []
    for row, index in zip(rows, indices, strict=True):
        cells = {}
        if slots := _TIME_SLOTS.search(table.label_of(index)):
            fraction = f"{slots['count']}/{lexicon()['slots_in_a_frame']}"
            cells[Heading("its time slots", key.name)] = Written(fraction, row.place)
        cells_by_row.append(cells)
    return ReadingOption(cells_by_row) if any(cells_by_row) else None
