"""Prepares a device for the search for one of its inputs, and puts the answers back into it."""

from dataclasses import replace

import numpy as np

from ..base.array_types import Floats, Mask, Values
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

_MAX_NAMES_IN_A_NOTE = 6


def _with_distance(columns: Columns, distances: Floats) -> Columns:
    given = columns.get("distance", NAN)
    return columns | {"distance": np.where(np.isnan(distances), given, distances)}


# Each takes a value for each row, or NaN to leave the row as it is.
_INPUT_SETTERS = {GAIN: with_gain, POWER: with_power, DISTANCE: _with_distance}


class DeviceToSolve:
    """A device in which one input is to be found for some transmitters, which are the unknowns.

    The rows that lack the input are solved for it. If none lacks it, all are solved that can be.
    """

    def __init__(self, device: Device, sought: Sought) -> None:
        self._sought = sought
        unknown_rows, self.notes = _choose_rows(device, sought)
        if not unknown_rows.any():
            message = f"no transmitter can be solved for its {sought.name}"
            raise InputError(Problem(message, " ".join(self.notes)))

        # A transmitter has one value at all its positions.
        rows_by_name: dict[str, list[int]] = {}
        for row in np.flatnonzero(unknown_rows).tolist():
            rows_by_name.setdefault(device.transmitters[row].name, []).append(row)
        self.names = list(rows_by_name)
        unknowns = list(rows_by_name.values())
        self.keys = [sought.name] * len(unknowns)  # the device key that takes each answer
        if sought is POWER:
            key_by_row = power_keys(device.columns)
            self.keys = [str(key_by_row[rows[0]]) for rows in unknowns]

        self._device = _with_unbounded_warnings(device, sought, unknown_rows)
        # The search takes the inputs as they were read, without the warnings about them.
        columns = without_doubts(_without_results(self._device, unknown_rows))
        self.design = Design(sought, columns, device.groups, unknowns, _INPUT_SETTERS[sought])

    @property
    def lacks_other_inputs(self) -> bool:
        """Whether some row lacks its gain or its distance, and that is not what is sought."""
        if self._sought is not GAIN and not has_gain(self._device.columns).all():
            return True
        return self._sought is not DISTANCE and not _has_input(self._device, "distance").all()

    def at_safest(self, solver: Solver) -> Device:
        """Return the device with the safest value that the search tries, in every unknown."""
        safest = np.abs(solver.setting_of(np.full(len(self.names), NAN)))
        return self._with_base_values(safest, [""] * len(self.names))

    def with_values(self, values: Floats) -> Device:
        """Return the device with a value for each unknown. One that is not finite is not put in."""
        texts = [f"{self._sought.text(value)} {self._sought.unit}" for value in values]
        base_values = to_base(np.where(np.isfinite(values), values, NAN), self._sought.unit)
        return self._with_base_values(base_values, texts)

    def _with_base_values(self, values: Floats, texts: list[str]) -> Device:
        """Put in values that are in the base unit. `texts` are how results show them."""
        transmitters = list(self._device.transmitters)
        value_by_row = np.full(len(transmitters), NAN)
        answers = zip(self.design.unknowns, values, self.keys, texts, strict=True)
        for rows, value, key, text in answers:
            if np.isnan(value):
                continue
            value_by_row[rows] = value
            for row in rows:
                transmitters[row] = self._with_written_value(transmitters[row], key, text)
        columns = _without_results(self._device, ~np.isnan(value_by_row))
        columns = self.design.put(columns, value_by_row)
        device = replace(self._device, columns=columns, transmitters=tuple(transmitters))
        # It has been read with the keys of every ruleset that will judge it.
        return _never_read_again(device, device.vocabulary)

    def _with_written_value(self, transmitter: Transmitter, key: str, text: str) -> Transmitter:
        """Return a transmitter as if the user had typed the answer, and reported no results."""
        vocabulary = self._device.vocabulary
        written = dict(transmitter.written)
        if self._sought is POWER:
            written.pop(vocabulary.with_form("tolerance").name, None)
            for replaced_key in vocabulary.with_role("source", "measurement"):
                for name in (replaced_key.name, *replaced_key.needs):
                    written.pop(name, None)
        written[key] = text
        return transmitter._replace(written=written, claims=())


def _choose_rows(device: Device, sought: Sought) -> tuple[Mask, tuple[str, ...]]:
    """Return the rows to solve, and the notes for the user, such as on rows that are left out."""
    is_given = _rows_that_give(device, sought)
    obstacles = _obstacles(device, sought)
    is_solvable = obstacles == ""
    if (is_solvable & ~is_given).any():
        is_wanted = ~is_given
    else:
        is_wanted = np.ones(len(device.transmitters), bool)
    rows = is_wanted & is_solvable
    is_left_out = is_wanted & ~is_solvable

    notes = []
    for obstacle in dict.fromkeys(obstacles[is_left_out]):
        names = _list_names(device, is_left_out & (obstacles == obstacle))
        notes.append(f"Not solved for {names}: {obstacle}.")
    if sought is GAIN:
        antenna_counts = device.columns.get(device.vocabulary.with_form("count").input, NAN)
        has_several_antennas = rows & (antenna_counts > 1)
        if has_several_antennas.any():
            names = _list_names(device, has_several_antennas)
            notes.append(f"For {names} the gain is that of each antenna.")
    return rows, tuple(notes)


def _rows_that_give(device: Device, sought: Sought) -> Mask:
    if sought is GAIN:
        return has_gain(device.columns)
    if sought is DISTANCE:
        return _has_input(device, "distance")
    return _has_any_input(device, _power_inputs(device)) | device.is_measured


def _obstacles(device: Device, sought: Sought) -> Values:
    """Return for each row why it cannot be solved for the input, or "" if it can."""
    obstacles = np.full(len(device.transmitters), "", object)
    if sought is not POWER:
        obstacles[device.is_measured] = f"a measurement is valid only for the tested {sought.name}"
    if sought is GAIN:
        radiated_inputs = _power_inputs(device)[1:]
        obstacles[_has_any_input(device, radiated_inputs)] = (
            "the power is a radiated power, which already includes the antenna gain"
        )
    return obstacles


def _power_inputs(device: Device) -> list[str]:
    """Return the inputs that may give a power: first the conducted, then the radiated ones."""
    return list(dict.fromkeys(key.input for key in device.vocabulary.with_role("source")))


def _has_input(device: Device, name: str) -> Mask:
    values = device.columns.get(name, NAN)
    return np.broadcast_to(~np.isnan(values), len(device.transmitters))


def _has_any_input(device: Device, names: list[str]) -> Mask:
    has_any = np.zeros(len(device.transmitters), bool)
    for name in names:
        has_any |= _has_input(device, name)
    return has_any


def _list_names(device: Device, rows: Mask) -> str:
    names = dict.fromkeys(device.transmitters[row].name for row in np.flatnonzero(rows))
    if len(names) > _MAX_NAMES_IN_A_NOTE:
        return f"{len(names)} transmitters"
    return ", ".join(names)


def _with_unbounded_warnings(device: Device, sought: Sought, unknown_rows: Mask) -> Device:
    """Return the device with no bound on any warning that may raise the exposure.

    An answer leaves no margin, so the user must be asked about each of those.
    """
    doubts = []
    for doubt in device.doubts:
        if doubt.key == sought.name and unknown_rows[doubt.rows].all():
            continue  # It is about a value that the answer replaces
        doubts.append(doubt._replace(factor=np.where(doubt.factor > 1, UNBOUNDED, 1.0)))
    columns = with_doubts(without_doubts(device.columns), doubts)
    return replace(device, columns=columns, doubts=tuple(doubts))


def _without_results(device: Device, rows: Mask) -> Columns:
    """Return the columns without the measurements and the reported results of some rows.

    Those are valid only for the inputs as they were.
    """
    measurements = {key.input for key in device.vocabulary.with_role("measurement")}
    columns = dict(device.columns)
    for name, values in device.columns.items():
        if name in measurements or name.startswith(REPORTED):
            columns[name] = np.where(rows, NAN, values)
    return columns


def _never_read_again(device: Device, vocabulary: Vocabulary) -> Device:
    """Return a device that takes on other keys without going back to its file."""
    return replace(
        device,
        vocabulary=vocabulary,
        read_again=lambda other_vocabulary, _: _never_read_again(device, other_vocabulary),
    )
