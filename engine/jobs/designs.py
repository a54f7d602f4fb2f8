"""Opens one input of a device for a search, and puts the answers back in."""

from dataclasses import replace

import numpy as np

from ..base.array_types import Values
from ..base.errors import InputError, Problem
from ..base.units import to_base
from ..formulas.arrays import NAN
from ..judging.solving import Design, Solver
from ..model.columns import Columns
from ..model.device import Device, Transmitter
from ..model.doubts import REPORTED, UNBOUNDED, with_doubts, without_doubts
from ..model.keys import Vocabulary
from ..model.solution import DISTANCE, GAIN, POWER, Sought
from ..reading.columns.power_and_gain import has_gain, power_keys, with_gain, with_power

_MOST_NAMED = 6


def _with_distance(columns: Columns, distances: Values) -> Columns:
    given = columns.get("distance", NAN)
    return columns | {"distance": np.where(np.isnan(distances), given, distances)}


_PUT = {GAIN: with_gain, POWER: with_power, DISTANCE: _with_distance}


class OpenDevice:
    """The rows that lack the input are solved for it. If none lacks it, all are that can be."""

    def __init__(self, device: Device, sought: Sought) -> None:
        self.device, self.sought = device, sought
        is_given, obstacles = self._state()
        is_solvable = obstacles == ""
        is_lacking = is_solvable & ~is_given
        self._rows = is_lacking if is_lacking.any() else is_solvable
        is_left_out = ~is_solvable & (~is_given if is_lacking.any() else True)
        self.notes: tuple[str, ...] = ()
        for obstacle in dict.fromkeys(obstacles[is_left_out]):
            who = self._who(is_left_out & (obstacles == obstacle))
            self.notes += (f"Not solved for {who}: {obstacle}.",)
        if sought is GAIN:
            counts = device.columns.get(device.vocabulary.with_form("count").input, NAN)
            if (arrays := self._rows & (counts > 1)).any():
                self.notes += (f"For {self._who(arrays)} the gain is that of each antenna.",)
        if not self._rows.any():
            message = f"no transmitter can be solved for its {sought.name}"
            raise InputError(Problem(message, " ".join(self.notes)))
        # A transmitter has one value at all its positions.
        by_name: dict[str, list[int]] = {}
        for row in np.flatnonzero(self._rows).tolist():
            by_name.setdefault(device.transmitters[row].name, []).append(row)
        self.names, unknowns = list(by_name), list(by_name.values())
        keys = power_keys(device.columns)
        self.keys = [str(keys[rows[0]]) if sought is POWER else sought.name for rows in unknowns]
        self.device = self._with_warnings_that_ask()
        columns = without_doubts(self._opened(self._rows))
        self.design = Design(sought, columns, device.groups, unknowns, _PUT[sought])

    def _with_warnings_that_ask(self) -> Device:
        """An answer leaves no margin, so whatever may raise the exposure is asked about.

        The search takes the inputs as they were read. A warning about what it sets is void.
        """
        doubts = []
        for doubt in self.device.doubts:
            if doubt.key == self.sought.name and self._rows[doubt.rows].all():
                continue
            doubts.append(doubt._replace(factor=np.where(doubt.factor > 1, UNBOUNDED, 1.0)))
        columns = without_doubts(self.device.columns)
        return replace(self.device, columns=with_doubts(columns, doubts), doubts=tuple(doubts))

    def _state(self) -> tuple[Values, Values]:
        """Return the rows that give the input, and for each row why it cannot be solved for it."""
        device = self.device
        sources = {key.input: key for key in device.vocabulary.with_role("source")}
        conducted, *radiated = (self._has(name) for name in sources)
        is_radiated, is_measured = np.logical_or.reduce(radiated), device.is_measured
        obstacles = np.full(len(device.transmitters), "", object)
        if self.sought is POWER:
            return conducted | is_radiated | is_measured, obstacles
        obstacles[is_measured] = f"a measurement is valid only for the tested {self.sought.name}"
        if self.sought is DISTANCE:
            return self._has("distance"), obstacles
        obstacles[is_radiated] = (
            "the power is a radiated power, which already includes the antenna gain"
        )
        return has_gain(device.columns), obstacles

    @property
    def lacks_other_inputs(self) -> bool:
        given = {GAIN: has_gain(self.device.columns), DISTANCE: self._has("distance")}
        return any(not rows.all() for other, rows in given.items() if other is not self.sought)

    def _has(self, name: str) -> Values:
        values = self.device.columns.get(name, NAN)
        return np.broadcast_to(~np.isnan(values), len(self.device.transmitters))

    def _who(self, rows: Values) -> str:
        names = dict.fromkeys(self.device.transmitters[row].name for row in np.flatnonzero(rows))
        return ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} transmitters"

    def _opened(self, rows: Values) -> Columns:
        """A measurement, or a result that the file prints, holds only for the input as it was."""
        measurements = {key.input for key in self.device.vocabulary.with_role("measurement")}
        columns = dict(self.device.columns)
        for name, values in columns.items():
            if name in measurements or name.startswith(REPORTED):
                columns[name] = np.where(rows, NAN, values)
        return columns

    def at_safest(self, solver: Solver) -> Device:
        safest = np.abs(solver.setting_of(np.full(len(self.names), NAN)))
        return self._with_base_values(safest, [""] * len(self.names))

    def with_values(self, values: Values) -> Device:
        """Return the device with each value that is a number. Other rows stay as they were."""
        texts = [f"{self.sought.text(value)} {self.sought.unit}" for value in values]
        numbers = to_base(np.where(np.isfinite(values), values, NAN), self.sought.unit)
        return self._with_base_values(numbers, texts)

    def _with_base_values(self, values: Values, texts: list[str]) -> Device:
        by_row = np.full(len(self.device.transmitters), NAN)
        transmitters = list(self.device.transmitters)
        for rows, value, key, text in zip(
            self.design.unknowns, values, self.keys, texts, strict=True
        ):
            by_row[rows] = value
            for row in rows if not np.isnan(value) else ():
                transmitters[row] = self._rewritten(transmitters[row], key, text)
        columns = self.design.put(self._opened(~np.isnan(by_row)), by_row)
        changed = replace(self.device, columns=columns, transmitters=tuple(transmitters))
        # It has been read with the keys of every ruleset that will judge it.
        return replace(changed, read_again=lambda keys, _: _under(changed, keys))

    def _rewritten(self, transmitter: Transmitter, key: str, text: str) -> Transmitter:
        vocabulary = self.device.vocabulary
        gone = set()
        if self.sought is POWER:
            gone.add(vocabulary.with_form("tolerance").name)
            for replaced in vocabulary.with_role("source", "measurement"):
                gone.update((replaced.name, *replaced.needs))
        written = {name: typed for name, typed in transmitter.written.items() if name not in gone}
        return transmitter._replace(written=written | {key: text}, claims=())


def _under(device: Device, vocabulary: Vocabulary) -> Device:
    return replace(device, vocabulary=vocabulary, read_again=lambda keys, _: _under(device, keys))
