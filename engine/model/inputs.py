"""The columns that describe transmitters: what readers produce and rules may name."""

from typing import NamedTuple

import numpy as np

from ..formulas.arrays import NAN, Values, select, take

Columns = dict[str, Values]
TOP_FREQUENCY = "top_frequency"  # where a range ends; rules see one `frequency` at a time


class Input(NamedTuple):
    name: str
    unit: str
    meaning: str
    default: np.float64 = NAN
    words: tuple[str, ...] = ()


_ONE, _FIRST_WORD = np.float64(1), np.float64(0)
INPUTS = {
    item.name: item
    for item in (
        Input("frequency", "MHz", "frequency"),
        Input("distance", "cm", "distance from the antenna to the body"),
        Input("stated_power", "mW", "conducted power as stated"),
        Input("untuned_power", "mW", "conducted power stated beside a tune-up maximum"),
        Input("stated_eirp", "mW", "EIRP as stated"),
        Input("stated_erp", "mW", "ERP as stated"),
        Input("field_strength", "V/m", "radiated field strength"),
        Input("measured_at", "cm", "distance at which the field strength was measured"),
        Input("stated_gain", "numeric", "gain of a single antenna"),
        Input("antennas", "", "number of antennas", _ONE),
        Input("gain_sum", "numeric", "sum of the antennas' gains"),
        Input("gain_root_sum", "", "sum of the square roots of the antennas' gains"),
        Input("mimo", "", "how the antennas combine", words=("correlated", "uncorrelated")),
        Input("tune_up", "", "tune-up tolerance, as a factor", _ONE),
        Input("cable_loss", "", "cable loss, as a divisor", _ONE),
        Input("duty_cycle", "", "share of the time on air", _ONE),
        Input("body_part", "", "part exposed", _FIRST_WORD, ("head-body", "extremity", "implant")),
        Input("reflection", "", "reflection allowed for", _FIRST_WORD, ("none", "ground", "full")),
        Input("antenna_spacing", "cm", "least gap between radiators"),
        Input("measured_sar", "W/kg", "measured SAR"),
        Input("measured_power_density", "mW/cm2", "measured power density"),
        Input("measured_e_field", "V/m", "measured electric field"),
        Input("measured_h_field", "A/m", "measured magnetic field"),
    )
}
MEASUREMENTS = ("measured_sar", "measured_power_density", "measured_e_field", "measured_h_field")


def take_rows(columns: Columns, rows: Values) -> Columns:
    return {name: take(values, rows) for name, values in columns.items()}


def completed(columns: Columns) -> Columns:
    """Empty cells take their default, and a single frequency is its own top."""
    defaults = {name: item.default for name, item in INPUTS.items() if not np.isnan(item.default)}
    defaults[TOP_FREQUENCY] = columns["frequency"]
    return {
        name: select(np.isnan(values), defaults[name], values) if name in defaults else values
        for name, values in columns.items()
    }


def row_count(columns: Columns) -> int:
    return len(columns["frequency"])


def is_measured(columns: Columns) -> Values:
    """The rows that have a measurement of any kind."""
    found = np.zeros(row_count(columns), bool)
    for name in columns.keys() & MEASUREMENTS:
        found |= ~np.isnan(columns[name])
    return found


def without_measurements(columns: Columns) -> Columns:
    """A measurement holds only for the distance and the power that it was made at."""
    return {name: values for name, values in columns.items() if name not in MEASUREMENTS}
