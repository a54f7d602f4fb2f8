"""The slips that labs make, each replayed to see whether it explains a figure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..base.units import Quantity
from ..judging.groups import judge_groups
from ..judging.rows import Job, judge_rows
from ..judging.scope import Scope
from ..model.columns import Columns
from ..model.device import Device
from ..model.grouping import Membership


class Figures:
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


def slipped(job: Job, device: Device) -> Iterator[tuple[str, Figures]]:
    scope, keys = Scope(job.ruleset, job.tier, device.columns), job.ruleset.vocabulary.inputs
    for cause, instead in job.ruleset.slips:
        changes = {
            name: np.broadcast_to(
                keys[name].to_base(scope.run(value), keys[name].stated_unit),
                len(device.transmitters),
            )
            for name, value in instead.items()
        }
        yield cause, Figures(job, device, device.columns | changes)
    for tier in (tier for tier in job.ruleset.tiers if tier != job.tier):
        other = Figures(replace(job, tier=tier), device, device.columns)
        yield f"the other tier's limit ({tier})", other
