"""The slips that labs make, each replayed to see whether it explains a figure."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..base.array_types import Values
from ..base.units import Quantity, convert, find_unit
from ..judging.groups import judge_groups
from ..judging.rows import Job, judge_rows
from ..judging.scope import Scope
from ..model.columns import Columns
from ..model.device import Device
from ..model.grouping import Membership
from ..model.keys import Key
from ..model.ruleset import Definition


class ComputedValues:
    """Every value of a device under one way of working."""

    def __init__(self, job: Job, device: Device, columns: Columns) -> None:
        self.units = job.ruleset.value_units
        job = replace(job, terms=bool(device.groups))
        self.outcomes = judge_rows(job, columns)
        ratios = self.outcomes.ratio
        if device.groups:
            members = Membership.of(device.radios_by_group)
            ratios = judge_groups(job, self.outcomes, members).ratio
        self.total = float(np.fmax.reduce(ratios))

    def get(self, row: int | None, name: str) -> Quantity | None:
        """`row` is None for the device's total."""
        if name == "ratio":
            found = Quantity(self.total if row is None else float(self.outcomes.ratio[row]), "")
        elif name in self.units and row is not None:
            found = Quantity(float(self.outcomes.values[name][row]), self.units[name])
        else:
            return None
        return found if np.isfinite(found.value) else None


def slipped(job: Job, device: Device) -> Iterator[tuple[str, ComputedValues]]:
    ruleset, size = job.ruleset, len(device.transmitters)
    scope = Scope(ruleset, job.tier, device.columns)
    for cause, instead in ruleset.slips:
        columns, nodes = dict(device.columns), dict(ruleset.nodes)
        for name, formula in instead.items():
            if isinstance(node := nodes[name], Key):
                values = node.to_base(scope.run(formula), node.stated_unit)
                columns[name] = np.broadcast_to(values, size)
            elif isinstance(node, Definition):
                nodes[name] = replace(node, expression=formula)
        # A file that replaces a definition may have made it part of the slip's own formula.
        with suppress(RecursionError):
            own = replace(job, ruleset=replace(ruleset, nodes=nodes))
            yield cause, ComputedValues(own, device, columns)
    for (one, first), (other, second) in combinations(_as_typed(device).items(), 2):
        if first[1] != second[1]:
            columns = {
                key.input: key.to_base(numbers, own[1])
                for key, own, numbers in ((one, first, second[0]), (other, second, first[0]))
            }
            cause = f"the headings of {one.name} and {other.name} are swapped"
            yield cause, ComputedValues(job, device, device.columns | columns)
    for tier in (tier for tier in ruleset.tiers if tier != job.tier):
        yield (
            f"the other tier's limit ({tier})",
            ComputedValues(replace(job, tier=tier), device, device.columns),
        )


def _as_typed(device: Device) -> dict[Key, tuple[Values, str]]:
    """The quantities that every row gives as one number in one unit."""
    found = {}
    for name, key in device.vocabulary.typed.items():
        cells = [
            re.fullmatch(r"(-?[\d.]+) ?(\D+)", t.written.get(name, "")) for t in device.transmitters
        ]
        units = {cell and find_unit(cell[2]) for cell in cells}
        if (
            len(units) == 1
            and (unit := units.pop())
            and key.input in device.columns
            and name != "frequency"
        ):
            found[key] = convert(device.columns[key.input], key.unit, unit), unit
    return found
