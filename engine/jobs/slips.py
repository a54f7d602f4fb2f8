"""The slips that labs make, each replayed to see whether it explains a figure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..base.units import UNITS, Quantity, convert
from ..formulas.arrays import NAN, Values
from ..judging.groups import judge_groups
from ..judging.rows import Job, judge_rows
from ..model.device import Device
from ..model.grouping import Membership
from ..model.inputs import INPUTS, Columns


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
    for cause, changes in _changed_inputs(device.columns):
        yield cause, Figures(job, device, device.columns | changes)
    for tier in (tier for tier in job.ruleset.tiers if tier != job.tier):
        other = Figures(replace(job, tier=tier), device, device.columns)
        yield f"the other tier's limit ({tier})", other


def _changed_inputs(columns: Columns) -> Iterator[tuple[str, Columns]]:
    def get(name: str) -> Values:
        return columns.get(name, INPUTS[name].default)

    def decibels(name: str, unit: str) -> Columns:
        with np.errstate(invalid="ignore"):
            figure = convert(get(name), INPUTS[name].unit, unit)
            return {name: np.where(figure > 0, figure, NAN)}

    one, dipole = np.float64(1), float(UNITS["dBd"].scale)
    for unit in ("cm", "m"):
        root = np.sqrt(convert(get("distance"), "cm", unit))
        yield "R not squared", {"distance": convert(root, unit, "cm")}
    untuned = np.where(np.isnan(get("untuned_power")), get("stated_power"), get("untuned_power"))
    yield "tune-up left out", {"tune_up": one, "stated_power": untuned}
    yield "ERP taken as EIRP", {"tune_up": get("tune_up") / dipole}
    yield "EIRP taken as ERP", {"tune_up": get("tune_up") * dipole}
    yield "dB taken as linear: dBi as a factor", decibels("stated_gain", "dBi")
    for name in ("stated_power", "stated_eirp"):
        yield "dB taken as linear: dBm as mW", decibels(name, "dBm")
    yield "gain left out", {"stated_gain": one, "antennas": one}
    yield "duty cycle left out", {"duty_cycle": one}
    yield "cable loss left out", {"cable_loss": one}
