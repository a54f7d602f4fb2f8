"""The rules for which keys of a transmitter go together."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from ..base.errors import BadValueError, MissingError
from ..base.numerals import Notation
from ..base.spelling import AGREEMENT
from ..formulas.arrays import NAN, Values, both, is_absent, select
from ..model.fields import POWER_TOLERANCE
from ..model.inputs import MEASUREMENTS, TOP_FREQUENCY, Columns, completed
from .cells import Cells, Fault, disagreements, parse_cells

POWER_KEYS = ("power", "target_power", "max_power")
SOURCE_KEYS = (*POWER_KEYS, "eirp", "erp", "field_strength")
# Of two forms of one quantity, the one that means more exposure is kept.
_SMALLER_IS_WORSE = ("distance", "antenna_spacing", "cable_loss", "frequency")


def read_columns(
    written: Sequence[Cells], size: int, notation: Notation, *, needs_source: bool = True
) -> tuple[Columns, list[Fault]]:
    """The columns that rules read, and all faults. A faulty row's values must not be trusted."""
    reader = _Reader(written, size)
    parsed = [parse_cells(cells, notation, reader.faults) for cells in written]
    for first, second in combinations(parsed, 2):
        if first.cells.heading.key == second.cells.heading.key:
            reader.faults += disagreements(first, second)
    for item in parsed:
        for name, values in item.columns.items():
            reader.merge(name, values)
    reader.check_keys(needs_source)
    reader.settle_power()
    reader.settle_gain()
    return reader.finish(), reader.faults


class _Reader:
    def __init__(self, written: Sequence[Cells], size: int) -> None:
        self.written, self.size = written, size
        self.columns: Columns = {}
        self.faults: list[Fault] = []
        self.filled = {cells: cells.filled() for cells in written}

    def has(self, *keys: str) -> Values:
        masks = [mask for cells, mask in self.filled.items() if cells.heading.key in keys]
        return reduce(np.logical_or, masks) if masks else np.False_

    def get(self, name: str) -> Values:
        return self.columns.get(name, NAN)

    def merge(self, name: str, values: Values) -> None:
        if name == "frequency" and name in self.columns:
            self.merge(TOP_FREQUENCY, np.fmax(self.columns[name], values))
        worse = np.fmin if name in _SMALLER_IS_WORSE else np.fmax
        self.columns[name] = worse(self.columns[name], values) if name in self.columns else values

    def refuse(self, rows: Values, key: str | None, message: str, remedy: str) -> None:
        self.blame(rows, key, BadValueError(message, remedy))

    def blame(self, rows: Values, key: str | None, error: BadValueError) -> None:
        if not rows.any():
            return
        rows = np.broadcast_to(rows, self.size)
        for cells in (cells for cells in self.written if cells.heading.key == key):
            self.faults.append(Fault(np.flatnonzero(rows & self.filled[cells]), cells, error))
            rows = rows & ~self.filled[cells]
        self.faults.append(Fault(np.flatnonzero(rows), None, error))

    def check_keys(self, needs_source: bool) -> None:
        has = self.has
        self.blame(~has("frequency"), None, MissingError("frequency", "add it, as in 2480 MHz"))
        if needs_source:
            remedy = "give power with gain, or eirp, erp, field_strength or a measurement"
            self.blame(~has(*SOURCE_KEYS, *MEASUREMENTS), None, MissingError("power", remedy))
        for position, key in enumerate(SOURCE_KEYS[len(POWER_KEYS) :], len(POWER_KEYS)):
            message = f"{key} is given beside another power"
            remedy = "keep one of power, eirp, erp and field_strength; gain recovers the rest"
            self.refuse(both(has(key), has(*SOURCE_KEYS[:position])), key, message, remedy)
        for key, other in (("field_strength", "measured_at"), ("measured_at", "field_strength")):
            remedy = "give both, as in 96.7 dBuV/m at 3 m"
            self.refuse(has(key) & ~has(other), key, f"{key} needs {other}", remedy)

    def settle_power(self) -> None:
        """A tune-up maximum stands for the measured power and the tolerance: it counts once."""
        own, tune_up = self.columns.pop(POWER_TOLERANCE, NAN), self.get("tune_up")
        if not is_absent(own):
            message = "the tune-up tolerance differs from the ± in the power"
            self.refuse(np.abs(own / tune_up - 1) > AGREEMENT, "tune_up", message, "remove one")
            self.merge("tune_up", own)
        target, maximum = (self.columns.pop(name, NAN) for name in POWER_KEYS[1:])
        if is_absent(target) and is_absent(maximum):
            return
        factor = np.nan_to_num(self.get("tune_up"), nan=1.0)
        # With a ± of its own, a "maximum" is really the target.
        maximum = np.where(np.isnan(own) | ~np.isnan(target), maximum, maximum * factor)
        message = "the target power with its tolerance is above the maximum power"
        self.refuse(
            target * factor > maximum * (1 + AGREEMENT), "max_power", message, "correct one"
        )
        ceiling = np.fmax(maximum, target * factor)
        message = "the measured power is above the maximum tune-up power"
        measured = self.get("stated_power")
        self.refuse(measured > ceiling * (1 + AGREEMENT), "power", message, "correct one")
        self.columns["untuned_power"] = np.where(np.isnan(measured), target, measured)
        self.columns["stated_power"] = np.fmax(ceiling, measured)
        self.columns["tune_up"] = np.where(np.isnan(ceiling), self.get("tune_up"), 1.0)

    def settle_gain(self) -> None:
        listed, counted = self.columns.pop("listed_antennas", NAN), self.get("antennas")
        message = "the number of antennas differs from the list of gains"
        self.refuse(np.abs(listed - counted) > 0, "antennas", message, "correct one")
        antennas, gain = np.fmax(listed, counted), self.get("stated_gain")
        remedy = "add a key or a column mimo, with correlated or uncorrelated"
        self.refuse(
            (antennas > 1) & ~self.has("mimo"), "gain", "several antennas need mimo", remedy
        )
        if self.has("mimo").any():
            remedy = "list every antenna, as in [2 dBi, 3 dBi], give 'antennas', or remove mimo"
            alone = self.has("mimo") & np.isnan(antennas) & ~np.isnan(gain)
            self.refuse(alone, "mimo", "mimo is given with a single gain", remedy)
        if not is_absent(antennas):
            self.columns["antennas"] = antennas
            self.merge("gain_sum", antennas * gain)
            self.merge("gain_root_sum", antennas * np.sqrt(gain))

    def finish(self) -> Columns:
        # A faulty row still needs some frequency, so that the other rows can be judged.
        frequency = self.get("frequency")
        columns = completed(
            self.columns | {"frequency": select(np.isnan(frequency), np.float64(1), frequency)}
        )
        if TOP_FREQUENCY in columns:
            columns[TOP_FREQUENCY] = np.fmax(columns[TOP_FREQUENCY], columns["frequency"])
        return {name: np.broadcast_to(values, self.size) for name, values in columns.items()}
