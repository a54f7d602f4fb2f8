"""Computes the columns of an exhibit's results table, as the rules choose them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Mask
from ..base.units import TOLERANCE, convert
from ..formulas.arrays import NAN, TRUE
from ..judging.scope import Scope
from ..model.device import Device
from ..model.keys import Key
from ..model.presentation import Caveat, DeviceClass, TableColumn
from ..model.result import Evaluation
from ..model.ruleset import Route
from .method import scope_at_worst


class ColumnValues(NamedTuple):
    """One column of the table, with a value for each transmitter."""

    name: str  # of the rules' column, a key or a reported value
    heading: str  # empty where its name will do
    unit: str
    values: Floats
    inputs: tuple[str, ...] = ()  # those that it stands for; none for a result
    symbol: str = ""
    key: Key | None = None  # for an input that the rules give no column


def chosen_columns(evaluation: Evaluation, device: Device) -> list[ColumnValues]:
    """Return the rules' columns, but for those that are empty or have no effect in any row."""
    scope, size = scope_at_worst(evaluation, device), len(device.transmitters)
    columns = []
    shown_formulas = set()  # of two columns with one formula, only the first is shown
    for name, column in evaluation.ruleset.exhibit.columns.items():
        if column.when and not (scope.run(column.when) == TRUE).any():
            continue
        if column.value in evaluation.ruleset.value_units:
            columns.append(_reported(evaluation, column.value, np.ones(size, bool), column.heading))
        elif column.formula and column.formula.text not in shown_formulas:
            shown_formulas.add(column.formula.text)
            columns += _computed(name, column, scope, size)
    return [column for column in columns if not np.isnan(column.values).all()]


def _computed(name: str, column: TableColumn, scope: Scope, size: int) -> Iterator[ColumnValues]:
    """Yield a column with a formula, once in each of its units."""
    assert column.formula is not None
    values = np.broadcast_to(scope.run(column.formula), size)
    is_neutral = np.isclose(values, column.neutral or NAN, rtol=TOLERANCE, atol=0)
    if (np.isnan(values) | is_neutral).all():
        return
    symbol = scope.ruleset.exhibit.symbols.get(column.formula.text, "")
    for unit in column.shown_in:
        converted = convert(values, column.unit, unit)
        yield ColumnValues(name, column.heading, unit, converted, _inputs_of(column), symbol)


def _inputs_of(column: TableColumn) -> tuple[str, ...]:
    bindings = column.formula.bindings if column.formula else {}
    return (*(binding.quantity for binding in bindings.values()), *column.covers)


def other_inputs(evaluation: Evaluation, device: Device) -> Iterator[ColumnValues]:
    """Yield every key that was given and that no column of the rules stands for."""
    exhibit = evaluation.ruleset.exhibit
    covered = {"frequency"}
    for column in exhibit.columns.values():
        covered.update(_inputs_of(column))
    covered.discard("distance")

    inputs = device.vocabulary.inputs
    distance_last = sorted(inputs, key=lambda name: name == "distance")
    for name in distance_last:
        key, values = inputs[name], device.columns.get(name, NAN)
        if not key.is_typed or key.role == "band" or name in covered:
            continue
        is_given = ~np.isnan(values)
        if key.default is not None:
            is_given = is_given & (values != key.default)
        if not is_given.any():
            continue
        unit = _unit_to_show(name, key, device)
        if not key.words:
            values = convert(values, key.unit, unit)
        yield ColumnValues(
            name=key.name,
            heading="",
            unit=unit,
            values=np.broadcast_to(values, len(device.transmitters)),
            inputs=(name,),
            symbol=exhibit.symbols.get(name, ""),
            key=key,
        )


def _unit_to_show(name: str, key: Key, device: Device) -> str:
    if name == "distance" and device.distance_unit:
        return device.distance_unit
    if key.stated_unit or not key.units:
        return key.stated_unit
    return key.units[0]


def _reported(evaluation: Evaluation, name: str, rows: Mask, heading: str = "") -> ColumnValues:
    """Return the column of a value that the result reports, filled in only for these rows."""
    ruleset = evaluation.ruleset
    values = np.full(len(rows), NAN)
    for row, transmitter in enumerate(evaluation.transmitters):
        if rows[row] and name in transmitter.values:
            values[row] = transmitter.values[name].value
    if not heading and name in ruleset.vocabulary.values:
        heading = ruleset.vocabulary.values[name].heading
    symbol = ruleset.exhibit.symbols.get(name, "")
    return ColumnValues(name, heading, ruleset.value_units[name], values, symbol=symbol)


def compared_columns(evaluation: Evaluation) -> Iterator[ColumnValues]:
    """Yield the values that the route of each row shows and compares."""
    rows_by_name: dict[str, Mask] = {}
    for row, transmitter in enumerate(evaluation.transmitters):
        route = evaluation.way_of(transmitter)
        if not isinstance(route, Route):
            continue
        for name in (*route.shows, *route.compares):
            if name not in rows_by_name:
                rows_by_name[name] = np.zeros(len(evaluation.transmitters), bool)
            rows_by_name[name][row] = True
    for name, rows in rows_by_name.items():
        column = _reported(evaluation, name, rows)
        if not np.isnan(column.values).all():
            yield column


def _class_names(evaluation: Evaluation, device: Device) -> set[str]:
    """Return the classes of the rows. A row has the first class whose condition it meets."""
    scope = scope_at_worst(evaluation, device)
    has_class = np.zeros(len(device.transmitters), bool)
    names = set()
    for name, device_class in evaluation.ruleset.exhibit.classes.items():
        is_met = scope.run(device_class.when) == TRUE
        if (is_met & ~has_class).any():
            names.add(name)
        has_class |= is_met
    return names


def class_of(evaluation: Evaluation, device: Device) -> DeviceClass | None:
    """Return the first class that any row has. One that is used on the body comes before others."""
    names, all_classes = _class_names(evaluation, device), evaluation.ruleset.exhibit.classes
    classes = [all_classes[name] for name in all_classes if name in names]
    for device_class in classes:
        if device_class.touching:
            return device_class
    return classes[0] if classes else None


def standards_of(evaluation: Evaluation, device: Device) -> list[str]:
    """Return the ruleset's citation, and what a reviewer looks for beside it."""
    exhibit, class_names = evaluation.ruleset.exhibit, _class_names(evaluation, device)
    cites = [evaluation.ruleset.cite]
    for name, cite in exhibit.standards.items():
        is_wanted = name in class_names or name not in exhibit.classes
        if cite and is_wanted and not any(earlier.startswith(cite) for earlier in cites):
            cites.append(cite)
    return cites


def texts_that_apply(
    caveats: Mapping[str, Caveat], evaluation: Evaluation, device: Device
) -> list[str]:
    """Return the texts whose condition some row meets."""
    scope = scope_at_worst(evaluation, device)
    return [caveat.text for caveat in caveats.values() if (scope.run(caveat.when) == TRUE).any()]
