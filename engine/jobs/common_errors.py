"""Repeats a calculation with each error that labs make, to find what explains a wrong value."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats
from ..base.units import Quantity, convert, find_unit
from ..judging.groups import judge_groups
from ..judging.route_values import RATIO
from ..judging.rows import Job, judge_rows
from ..judging.scope import Scope
from ..model.columns import Columns
from ..model.device import Device
from ..model.grouping import Membership
from ..model.keys import Key
from ..model.nodes import Definition

_NUMBER_AND_UNIT = re.compile(r"-?[\d.]+ ?(?P<unit>\D+)")


class ComputedValues:
    """Every value of a device, as one way of calculating gives them."""

    def __init__(self, job: Job, device: Device, columns: Columns) -> None:
        self._units = job.ruleset.value_units
        job = replace(job, terms=bool(device.groups))
        self.outcomes = judge_rows(job, columns)
        ratios = self.outcomes.ratio
        if device.groups:
            members = Membership.of(device.radios_by_group)
            ratios = judge_groups(job, self.outcomes, members).ratio
        self.total = float(np.fmax.reduce(ratios))  # of the worst group, or else the worst row

    def get(self, row: int | None, name: str) -> Quantity | None:
        """Return a value of a row, if it is finite. `row` is None for the device's total."""
        if name == RATIO:
            ratio = self.total if row is None else float(self.outcomes.ratio[row])
            quantity = Quantity(ratio, "")
        elif name in self._units and row is not None:
            quantity = Quantity(float(self.outcomes.values[name][row]), self._units[name])
        else:
            return None
        return quantity if np.isfinite(quantity.value) else None


class WrongCalculation(NamedTuple):
    """An error that a lab may have made, and the values that it would give."""

    cause: str
    values: ComputedValues


class _TypedColumn(NamedTuple):
    """An input that every row gives as one number, in the same unit."""

    key: Key
    numbers: Floats  # as they were typed
    unit: str


def wrong_calculations(job: Job, device: Device) -> Iterator[WrongCalculation]:
    """Yield the device's values under each common error in turn."""
    yield from _with_wrong_formulas(job, device)
    yield from _with_swapped_headings(job, device)
    for tier in job.ruleset.tiers:
        if tier != job.tier:
            values = ComputedValues(replace(job, tier=tier), device, device.columns)
            yield WrongCalculation(f"the other tier's limit ({tier})", values)


def _with_wrong_formulas(job: Job, device: Device) -> Iterator[WrongCalculation]:
    """Yield a calculation for each of the errors that the rule files list as `slips`."""
    ruleset = job.ruleset
    scope = Scope(ruleset, job.tier, device.columns)
    for slip in ruleset.slips:
        columns = dict(device.columns)
        nodes = dict(ruleset.nodes)
        for name, formula in slip.instead.items():
            node = nodes[name]
            if isinstance(node, Key):
                values = node.to_base(scope.run(formula), node.stated_unit)
                columns[name] = np.broadcast_to(values, len(device.transmitters))
            elif isinstance(node, Definition):
                nodes[name] = replace(node, expression=formula)
        # A file that replaces a definition may have made it part of the slip's formula.
        with suppress(RecursionError):
            wrong_job = replace(job, ruleset=replace(ruleset, nodes=nodes))
            yield WrongCalculation(slip.cause, ComputedValues(wrong_job, device, columns))


def _with_swapped_headings(job: Job, device: Device) -> Iterator[WrongCalculation]:
    """Yield a calculation for each pair of inputs of different units, with numbers exchanged."""
    for first, second in combinations(_typed_columns(device), 2):
        if first.unit == second.unit:
            continue
        swapped_columns = {
            first.key.input: first.key.to_base(second.numbers, first.unit),
            second.key.input: second.key.to_base(first.numbers, second.unit),
        }
        cause = f"the headings of {first.key.name} and {second.key.name} are swapped"
        yield WrongCalculation(cause, ComputedValues(job, device, device.columns | swapped_columns))


def _typed_columns(device: Device) -> list[_TypedColumn]:
    columns = []
    for name, key in device.vocabulary.typed.items():
        if name == "frequency" or key.input not in device.columns:
            continue
        unit = _common_unit(device, name)
        if unit:
            numbers = convert(device.columns[key.input], key.unit, unit)
            columns.append(_TypedColumn(key, numbers, unit))
    return columns


def _common_unit(device: Device, key_name: str) -> str | None:
    """Return the unit of a key, if every row gives it as one number in that same unit."""
    units = set()
    for transmitter in device.transmitters:
        match = _NUMBER_AND_UNIT.fullmatch(transmitter.written.get(key_name, ""))
        if not match:
            return None
        units.add(find_unit(match["unit"]))
    return units.pop() if len(units) == 1 else None
