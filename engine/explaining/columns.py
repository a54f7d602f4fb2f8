"""The figures of an exhibit's results table, in the columns that the rules choose."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.units import TOLERANCE, convert
from ..formulas.arrays import NAN, TRUE
from ..model.device import Device
from ..model.keys import Key
from ..model.presentation import Caveat, DeviceClass
from ..model.result import Evaluation
from ..model.ruleset import Route
from .method import scope_at_worst


class ColumnValues(NamedTuple):
    """One column."""

    name: str  # of the rules' column, a key or a reported value
    heading: str  # empty where its name will do
    unit: str
    values: Values
    inputs: tuple[str, ...] = ()  # those that it stands for; none for a result
    symbol: str = ""
    key: Key | None = None  # for an input that the rules give no column


def chosen_columns(evaluation: Evaluation, device: Device) -> list[ColumnValues]:
    """Without those that are empty or neutral throughout."""
    scope, size = scope_at_worst(evaluation, device), len(device.transmitters)
    style, found = evaluation.ruleset.exhibit, []
    shown = set()  # of two columns with one formula, the first
    for name, column in style.columns.items():
        if column.when and not (scope.run(column.when) == TRUE).any():
            continue
        if column.value in evaluation.ruleset.value_units:
            found.append(reported(evaluation, column.value, np.ones(size, bool), column.heading))
        elif (formula := column.formula) and formula.text not in shown:
            shown.add(formula.text)
            values = np.broadcast_to(scope.run(formula), size)
            if not (
                np.isnan(values) | np.isclose(values, column.neutral or NAN, TOLERANCE, 0)
            ).all():
                inputs = (*(b.quantity for b in formula.bindings.values()), *column.covers)
                symbol = style.symbols.get(formula.text, "")
                found += (
                    ColumnValues(
                        name,
                        column.heading,
                        unit,
                        convert(values, column.unit, unit),
                        inputs,
                        symbol,
                    )
                    for unit in column.shown_in
                )
    return [item for item in found if not np.isnan(item.values).all()]


def other_inputs(evaluation: Evaluation, device: Device) -> Iterator[ColumnValues]:
    """Every key that was given and that no column of the rules stands for."""
    columns = evaluation.ruleset.exhibit.columns.values()
    covered = {b.quantity for c in columns if c.formula for b in c.formula.bindings.values()}
    covered |= {"frequency", *(name for column in columns for name in column.covers)}
    covered -= {"distance"}
    for name, key in sorted(
        device.vocabulary.inputs.items(), key=lambda item: item[0] == "distance"
    ):
        values = device.columns.get(name, NAN)
        is_given = ~np.isnan(values) & (values != (NAN if key.default is None else key.default))
        if key.is_typed and key.role != "band" and name not in covered and is_given.any():
            unit = device.distance_unit if name == "distance" else None
            unit = unit or key.stated_unit or next(iter(key.units), "")
            values = values if key.words else convert(values, key.unit, unit)
            symbol = evaluation.ruleset.exhibit.symbols.get(name, "")
            yield ColumnValues(
                key.name,
                "",
                unit,
                np.broadcast_to(values, len(device.transmitters)),
                (name,),
                symbol,
                key,
            )


def reported(evaluation: Evaluation, name: str, rows: Values, heading: str = "") -> ColumnValues:
    ruleset = evaluation.ruleset
    found = (entry.values.get(name) for entry in evaluation.transmitters)
    values = np.where(rows, [quantity.value if quantity else NAN for quantity in found], NAN)
    about = ruleset.vocabulary.values.get(name)
    heading = heading or (about.heading if about else "")
    return ColumnValues(
        name, heading, ruleset.value_units[name], values, (), ruleset.exhibit.symbols.get(name, "")
    )


def compared_columns(evaluation: Evaluation) -> Iterator[ColumnValues]:
    """What each row's route shows and compares."""
    rows: dict[str, Values] = {}
    ways = [evaluation.way_of(entry) for entry in evaluation.transmitters]
    for route in (way for way in dict.fromkeys(ways) if isinstance(way, Route)):
        for name in (*route.shows, *route.compares):
            rows[name] = rows.get(name, False) | np.array([way is route for way in ways])
    for name, own in rows.items():
        if not np.isnan((column := reported(evaluation, name, own)).values).all():
            yield column


def classes_by_row(evaluation: Evaluation, device: Device) -> list[str | None]:
    """Return the name of each row's class: the first whose condition it meets."""
    scope, size = scope_at_worst(evaluation, device), len(device.transmitters)
    found: list[str | None] = [None] * size
    for name, item in reversed(list(evaluation.ruleset.exhibit.classes.items())):
        for row in np.flatnonzero(np.broadcast_to(scope.run(item.when) == TRUE, size)):
            found[row] = name
    return found


def class_of(evaluation: Evaluation, device: Device) -> DeviceClass | None:
    """Return the first class that any row has. One that is used on the body comes before others."""
    names = classes_by_row(evaluation, device)
    classes = [item for name, item in evaluation.ruleset.exhibit.classes.items() if name in names]
    return min(classes, key=lambda item: not item.touching, default=None)


def standards_of(evaluation: Evaluation, device: Device) -> list[str]:
    """Return the ruleset's citation, and what a reviewer looks for beside it."""
    style, present = evaluation.ruleset.exhibit, classes_by_row(evaluation, device)
    cites = [evaluation.ruleset.cite]
    for name, cite in style.standards.items():
        is_wanted = name in present or name not in style.classes
        if cite and is_wanted and not any(earlier.startswith(cite) for earlier in cites):
            cites.append(cite)
    return cites


def texts_that_apply(
    caveats: Mapping[str, Caveat], evaluation: Evaluation, device: Device
) -> list[str]:
    scope = scope_at_worst(evaluation, device)
    return [item.text for item in caveats.values() if (scope.run(item.when) == TRUE).any()]
