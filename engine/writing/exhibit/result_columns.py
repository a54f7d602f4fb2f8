"""Writes the columns of an exhibit's results table, which has a row for each transmitter."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.formatting import MISSING, beside, exact, figure, fitting_unit, round_up, value_heading
from ...base.units import UNITS, Quantity
from ...explaining.columns import ColumnValues, chosen_columns, compared_columns
from ...model.device import Device, Footnote
from ...model.keys import Key
from ...model.result import Evaluation
from ...model.ruleset import Route
from ..text import summary
from .typesetting import capitalised, spoken, with_signs

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOISE = 1e-9  # a difference that is only an error of rounding


class PrintedColumn(NamedTuple):
    """One column of the results table, as text."""

    heading: str
    cells: list[str]
    is_number: bool = True
    is_intermediate: bool = False  # it follows from other columns, and is compared with no limit
    is_factor: bool = False  # of a product that has a column too, as a tune-up tolerance is


def result_columns(
    evaluation: Evaluation, device: Device, other_inputs: list[ColumnValues]
) -> list[PrintedColumn]:
    """Return every column. `other_inputs` are those to add to the ones that the rules choose."""
    return [
        *_name_columns(evaluation, device),
        *_frequency_columns(evaluation, device),
        *_value_columns(evaluation, device, other_inputs),
        *_verdict_columns(evaluation),
    ]


def route_letters(evaluation: Evaluation) -> dict[Route, str]:
    """Return the routes that were used, each with the letter that stands for it in the table."""
    letters: dict[Route, str] = {}
    for entry in evaluation.transmitters:
        route = summary.route_of(evaluation, entry)
        if route and route not in letters:
            letters[route] = chr(ord("A") + len(letters) % 26)
    return letters


def footnote_mark(footnote: Footnote) -> str:
    """Return the mark of a footnote. A number is raised, so that it cannot join a value."""
    is_number = re.fullmatch(r"(?i)(?:note|remark)? ?\(?\d+\)?", footnote.mark)
    if is_number:
        return re.sub(r"\D", "", footnote.mark).translate(_SUPERSCRIPTS)
    return footnote.mark


def number_text(value: float, unit: str, is_input: bool) -> str:
    """Write a value without its unit. An input keeps its digits, if it has few."""
    if np.isnan(value):
        return MISSING
    if not np.isfinite(value):
        return str(value)
    if UNITS[unit].decibels:
        has_third_decimal = abs(round(value, 2) - value) >= _NOISE
        places = 3 if is_input and has_third_decimal else 2
        rounded = round(value, places) + 0.0  # Adding zero turns -0.0 into 0.0
        return f"{rounded:.{places}f}"
    if is_input and exact(value, digits=6) == exact(value):
        return exact(value)
    return figure(value)


def in_fitting_unit(column: ColumnValues) -> ColumnValues:
    """Return a column of high powers in a larger unit, and any other column as it is."""
    largest = Quantity(float(np.nanmax(np.abs(column.values))), column.unit)
    unit, divisor = fitting_unit(largest)
    if divisor <= 1 or column.key:
        return column
    if unit in ("MW", "GW"):  # A reader may take MW for mW
        unit = "kW"
    return column._replace(unit=unit, values=column.values * Quantity(1, column.unit).to(unit))


def column_title(column: ColumnValues) -> str:
    return column.heading or capitalised(spoken(column.name))


def column_cells(column: ColumnValues, compared_with: ColumnValues | None = None) -> list[str]:
    """Write the values of a column, with enough digits to differ from those it is compared with."""
    values = column.values.tolist()
    if column.key and column.key.words:
        return [_word_text(column.key, value) for value in values]
    if column.name == "min_distance":
        values = [value if np.isnan(value) else round_up(value) for value in values]
    cells = [number_text(value, column.unit, is_input=bool(column.inputs)) for value in values]
    if compared_with and compared_with.unit == column.unit:
        pairs = zip(values, compared_with.values.tolist(), strict=True)
        for row, (value, other_value) in enumerate(pairs):
            if not np.isnan(value + other_value):
                cells[row], _ = beside(value, other_value)
    return cells


def _word_text(key: Key, value: float) -> str:
    """Return the word that a value stands for, or the key's default if none was given."""
    if not np.isnan(value):
        return str(key.spelt(value))
    if key.default is None:
        return MISSING
    return str(key.spelt(key.default))


def _name_columns(evaluation: Evaluation, device: Device) -> Iterator[PrintedColumn]:
    entries = evaluation.transmitters
    yield PrintedColumn("Transmitter name", [entry.name for entry in entries], is_number=False)
    if device.positions:
        positions = [entry.position or "All" for entry in entries]
        yield PrintedColumn("Test position", positions, is_number=False)
    radio_by_name = {entry.name: entry.radio for entry in entries if entry.radio}
    some_radio_has_several_modes = len(set(radio_by_name.values())) < len(radio_by_name)
    if some_radio_has_several_modes:
        radios = [entry.radio or MISSING for entry in entries]
        yield PrintedColumn("Radio", radios, is_number=False)
    groups = device.group_texts
    if any(groups):
        yield PrintedColumn("Sum group", groups, is_number=False)


def _frequency_columns(evaluation: Evaluation, device: Device) -> Iterator[PrintedColumn]:
    """Yield the stated frequencies, and the worst ones unless each is where its range starts."""
    stated_cells, worst_cells = [], []
    needs_worst_column = False
    for entry in evaluation.transmitters:
        if "frequency" not in entry.values:
            stated_cells.append(MISSING)
            worst_cells.append(MISSING)
            continue
        worst = entry.values["frequency"].to("MHz")
        stated = entry.frequency_range or (worst,)
        stated_cells.append("–".join(map(exact, stated)))
        worst_cells.append(exact(worst, digits=6))
        if worst_cells[-1] != exact(stated[0], digits=6):
            needs_worst_column = True
    stated_column = PrintedColumn("Frequency (MHz)", stated_cells)
    yield _with_footnote_marks(stated_column, ("frequency",), device)
    if needs_worst_column:
        yield PrintedColumn("Worst case freq. (MHz)", worst_cells)


def _value_columns(
    evaluation: Evaluation, device: Device, other_inputs: list[ColumnValues]
) -> Iterator[PrintedColumn]:
    """Yield the inputs, the values that are calculated from them, and last the compared values."""
    compared = {column.name: column for column in compared_columns(evaluation)}
    chosen = chosen_columns(evaluation, device)
    columns = [column for column in chosen if column.inputs or column.name not in compared]
    columns += other_inputs
    columns += compared.values()
    counterparts = _counterparts(evaluation)
    factor_names = _factor_names(evaluation, chosen)
    for index, column in enumerate(columns):
        earlier_columns = columns[:index]
        if any(_repeats_input(column, earlier) for earlier in earlier_columns):
            continue
        counterpart = None
        if not column.inputs and column.name in counterparts:
            counterpart = compared.get(counterparts[column.name])
        # A value stays in the unit of its limit.
        scaled = column if counterpart else in_fitting_unit(column)
        printed = PrintedColumn(
            _heading(scaled, columns),
            column_cells(scaled, counterpart),
            is_number=not (column.key and column.key.words),
            is_intermediate=column.name not in compared and _is_derived(column, earlier_columns),
            is_factor=column.name in factor_names,
        )
        yield _with_footnote_marks(printed, column.inputs, device)


def _counterparts(evaluation: Evaluation) -> dict[str, str]:
    """Return the name of the limit of each compared value, and that of the value of each limit."""
    counterparts = {}
    for route in route_letters(evaluation):
        if route.compares:
            value_name, limit_name = route.compares
            counterparts[value_name] = limit_name
            counterparts[limit_name] = value_name
    return counterparts


def _factor_names(evaluation: Evaluation, columns: list[ColumnValues]) -> set[str]:
    """Return the names of the columns whose decibels add up to one of these."""
    rules = evaluation.ruleset.exhibit.columns
    names: set[str] = set()
    for column in columns:
        if column.name in rules:
            names.update(rules[column.name].product_of)
    return names


def _repeats_input(column: ColumnValues, other: ColumnValues) -> bool:
    """Tell whether a result only repeats an input, as it does where the input is a measurement."""
    if column.inputs or not other.key or column.unit != other.unit:
        return False
    is_equal = np.isclose(column.values, other.values, rtol=_NOISE, atol=0)
    return bool((is_equal | np.isnan(column.values)).all())


def _is_derived(column: ColumnValues, earlier_columns: list[ColumnValues]) -> bool:
    """Tell whether a column is an earlier one in another unit, or a calculated power."""
    if any(earlier.name == column.name for earlier in earlier_columns):
        return True
    is_input = column.inputs or column.key
    return not is_input and UNITS[column.unit].dimension == "power"


def _heading(column: ColumnValues, all_columns: list[ColumnValues]) -> str:
    title = column_title(column)
    is_measurement = column.key and column.key.role == "measurement"
    if is_measurement and any(_repeats_input(other, column) for other in all_columns):
        title += ", as reported"
    if column.unit and re.fullmatch("[A-Z]", column.symbol) and column.symbol not in title.split():
        title += f" {column.symbol}"
    return value_heading(title, with_signs(column.unit))


def _with_footnote_marks(
    column: PrintedColumn, inputs: tuple[str, ...], device: Device
) -> PrintedColumn:
    """Return a column with the marks that the lab's table has on the inputs that it shows."""
    heading, cells = column.heading, list(column.cells)
    for footnote in device.footnotes:
        mark = footnote_mark(footnote)
        if any(name in inputs for name in footnote.inputs):
            heading += f" {mark}"
        marked_rows = {row for row, name in footnote.cells if name in inputs}
        for row in marked_rows:
            if cells[row] != MISSING:
                cells[row] += f" {mark}"
    return column._replace(heading=heading, cells=cells)


def _verdict_columns(evaluation: Evaluation) -> Iterator[PrintedColumn]:
    entries, letters = evaluation.transmitters, route_letters(evaluation)
    if letters:
        yield PrintedColumn("Ratio", [summary.ratio_text(evaluation, entry) for entry in entries])
    if len(letters) > 1:
        methods = []
        for entry in entries:
            route = summary.route_of(evaluation, entry)
            methods.append(letters[route] if route else MISSING)
        yield PrintedColumn("Method", methods, is_number=False)
    words = [summary.result_word(evaluation, entry) for entry in entries]
    yield PrintedColumn("Result", words, is_number=False)
