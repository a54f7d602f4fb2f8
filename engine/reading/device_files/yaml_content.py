"""Restates a device, whatever it was read from, as the content of a device file."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, groupby
from typing import Any

import numpy as np

from ...base.errors import InputError, Problem
from ...base.fields import TOP_FREQUENCY
from ...base.formatting import exact
from ...base.typed_numbers import normalise, with_heading_unit
from ...base.units import convert, find_unit, units_of
from ...model.cautions import REPORTED_RESULT
from ...model.device import Device, Transmitter
from ...model.doubts import REPORTED, UNBOUNDED, Doubt, without_doubts
from ...model.keys import FREQUENCY, Key, Vocabulary
from ...model.result import Result
from ...model.settings import Setting
from ..assemble.simultaneous import IN_NO_GROUP, SIMULTANEOUS
from ..columns.power_and_gain import GAIN_SUM, UNTUNED, spelt_out
from ..recognise.positions import POSITION
from ..recognise.totals import total_of
from ..recognise.vocabulary import without_footnotes
from .yaml_reader import device_from, document_of

_SIGNIFICANT_DIGITS = 12
_DECIMALS_COMPARED = 12  # any more are the noise of a conversion
_MAX_SHORT_NUMBER_LENGTH = 8
_ROUND_TRIP_TOLERANCE = 1e-9

_POSSIBLE_UNIT = re.compile(r"[A-Za-z%][A-Za-z/]*2?")  # "dBm", "%" or "mW/cm2"
_BRACKETED_TEXT = re.compile(r"\([^()]*\)")  # "(chain 1)"
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")  # "-1.5" or "2,15"

Entry = dict[str, Any]  # a mapping in a device file


def restate(result: Result) -> Entry:
    """Return a device file that reads back to the same inputs, and keeps every warning."""
    device = result.device
    entries = [_transmitter_entry(device, row) for row in range(len(device.transmitters))]
    content: Entry = {"format": 1, "name": device.name, **device.details}
    if device.footnotes:
        footnotes = [f"{note.mark} {note.text}".strip() for note in device.footnotes]
        content["notes"] = notes_with(device, footnotes)
    content |= _pop_device_values(entries, device.vocabulary)
    # A measurement or a reported value belongs to one position.
    has_results = device.is_measured.any() or any(row.claims for row in device.transmitters)
    content["transmitters"] = entries if has_results else _with_distance_maps(entries)
    groups = _group_lists(device)
    if groups is not None:
        content[SIMULTANEOUS] = groups
    if device.claims:
        highest = max(device.claims, key=lambda claim: total_of(claim).highest)
        content["claimed"] = {highest.value: with_heading_unit(highest.text, highest.unit)}
    if warnings := _warning_entries(result, lists_groups=bool(groups)):
        content["doubts"] = warnings
    _check_round_trip(device, content)
    return content


def notes_with(device: Device, footnotes: Iterable[str]) -> str:
    """Return the device's notes, with a line added for each footnote."""
    return "\n".join(filter(None, [device.details.get("notes"), *footnotes]))


def in_usual_order(keys: Iterable[str]) -> list[str]:
    """Return the keys of inputs with the frequency first and the distance last."""
    return sorted(keys, key=lambda key: (key != "frequency", key == "distance"))


def _pop_device_values(entries: list[Entry], vocabulary: Vocabulary) -> Entry:
    """Take the keys of the whole device out of the transmitters' entries, and return them."""
    values = {}
    for name, key in vocabulary.typed.items():
        if key.level != "device":
            continue
        for entry in entries:
            if name in entry:
                values[name] = entry.pop(name)
    return values


def _transmitter_entry(device: Device, row: int) -> Entry:
    transmitter = device.transmitters[row]
    inputs = {}
    for name, column in device.columns.items():
        if not np.isnan(column[row]):
            inputs[name] = float(column[row])
    _refuse_if_incomplete(transmitter.name, inputs, device.vocabulary)
    entry: Entry = {"name": transmitter.name}
    if transmitter.radio:
        entry["radio"] = transmitter.radio
    if transmitter.position:
        entry[POSITION] = transmitter.position
    entry |= _input_texts(transmitter, inputs, device.vocabulary)
    claimed = {}
    for claim in transmitter.claims:
        claimed[claim.value] = with_heading_unit(without_footnotes(claim.text), claim.unit)
    if claimed:
        entry["claimed"] = claimed
    return entry


def _refuse_if_incomplete(name: str, inputs: dict[str, float], vocabulary: Vocabulary) -> None:
    """Raise an error if a transmitter lacks what a device file must have, as a report's may."""
    powers_and_measurements = vocabulary.with_role("source", "measurement")
    for keys, placeholder in (([FREQUENCY], "… MHz"), (powers_and_measurements, "… dBm")):
        if not any(key.input in inputs for key in keys):
            remedy = f"give {Setting(name, keys[0].name, placeholder)}"
            raise InputError(Problem(f"the {keys[0].name} of {name} is not stated", remedy))


def _input_texts(
    transmitter: Transmitter, inputs: dict[str, float], vocabulary: Vocabulary
) -> Entry:
    """Return a transmitter's inputs as texts with units, under the keys that would give them."""
    values: dict[str, float | list[float] | None] = {}
    for input_name, key in vocabulary.inputs.items():
        if key.is_typed:
            values[key.name] = inputs.get(input_name)
    values |= spelt_out(inputs, _antenna_gains(transmitter, vocabulary.with_form("gains"), inputs))
    texts: Entry = {}
    for name in in_usual_order(values):
        value = values[name]
        if value is None:
            continue
        key = vocabulary.keys[name]
        typed_text = transmitter.written.get(name, "")
        if isinstance(value, list):
            texts[name] = [_value_text(key, element, typed_text) for element in value]
        else:
            texts[name] = _value_text(key, value, typed_text)
    low = inputs["frequency"]
    high = inputs.get(TOP_FREQUENCY, 0)
    if high > low:
        texts["frequency"] = f"{_number_text(low)}-{_number_text(high)} MHz"
    return texts


def _number_text(number: float) -> str:
    return exact(number, _SIGNIFICANT_DIGITS)


def _value_text(key: Key, value: float, typed_text: str) -> str:
    """Return a value in a unit that needs few digits, and if possible in the one that was typed."""
    if key.words:
        return str(key.spelt(value))
    typed_units = [find_unit(word) for word in _POSSIBLE_UNIT.findall(normalise(typed_text))]
    number_by_unit = {}
    for unit in key.units or units_of(key.dimension):
        number = _in_unit(key, value, unit)
        if np.isfinite(number):
            number_by_unit[unit] = number

    def drawbacks(unit: str) -> tuple[bool | int, ...]:
        """Return what speaks against a unit, with the gravest first."""
        length = len(_number_text(round(number_by_unit[unit], _DECIMALS_COMPARED)))
        is_long = length > _MAX_SHORT_NUMBER_LENGTH
        return is_long, unit not in typed_units, unit != key.stated_unit, length

    best_unit = min(number_by_unit, key=drawbacks)
    return f"{_number_text(number_by_unit[best_unit])} {best_unit}".strip()


def _in_unit(key: Key, value: float, unit: str) -> float:
    if key.form == "tolerance" and unit == "%":
        value -= 1  # a factor of 1.1 is a tolerance of 10 %
    return float(convert(value, key.unit, unit))


def _antenna_gains(transmitter: Transmitter, key: Key, inputs: dict[str, float]) -> list[float]:
    """Return the gain of each antenna as a factor, or none if they cannot be recovered.

    The columns keep only their sum, so the typed numbers are in the unit that gives that sum.
    """
    typed_text = normalise(without_footnotes(transmitter.written.get(key.name, "")))
    number_texts = _NUMBER.findall(_BRACKETED_TEXT.sub("", typed_text))
    numbers = np.array([float(text.replace(",", ".")) for text in number_texts])
    for unit in units_of(key.dimension):
        gains = convert(numbers, unit, key.unit)
        if np.isclose(gains.sum(), inputs.get(GAIN_SUM, np.nan)):
            return list(gains.tolist())
    return []


def _with_distance_maps(entries: list[Entry]) -> list[Entry]:
    """Join the neighbouring entries of a transmitter that differ only in position and distance."""
    joined = []
    for common_values, neighbours in groupby(entries, key=_without_position_and_distance):
        run = list(neighbours)
        if len(run) > 1 and all(POSITION in entry and "distance" in entry for entry in run):
            distances = {entry[POSITION]: entry["distance"] for entry in run}
            joined.append(common_values | {"distance": distances})
        else:
            joined += run
    return joined


def _without_position_and_distance(entry: Entry) -> Entry:
    return {key: value for key, value in entry.items() if key not in (POSITION, "distance")}


def _group_lists(device: Device) -> list[list[str]] | None:
    """Return the names in each group, or None if the file need not list any groups."""
    names = [transmitter.name for transmitter in device.transmitters]
    every_row = list(range(len(names)))
    groups = [sorted(chain.from_iterable(group.values())) for group in device.simultaneous]
    if groups == [every_row] or len(set(names)) == 1:
        return None
    lists = [_distinct_names(names, rows) for rows in groups]
    has_warning = any(doubt.id == IN_NO_GROUP for doubt in device.doubts)
    if groups and not has_warning:
        # The other rows are known to transmit alone, and would cause a warning if left out.
        other_rows = sorted(set(every_row).difference(*groups))
        lists += [[name] for name in _distinct_names(names, other_rows)]
    return lists


def _distinct_names(names: Sequence[str], rows: Iterable[int]) -> list[str]:
    return list(dict.fromkeys(names[row] for row in rows))


def _warning_entries(result: Result, lists_groups: bool) -> list[Entry]:
    doubts = result.device.doubts
    if lists_groups:
        # A row that the listed groups leave out raises its warning again by itself.
        doubts = tuple(doubt for doubt in doubts if doubt.id != IN_NO_GROUP)
    entries = doubt_entries(result.device, doubts)
    for caution in result.cautions:
        if caution.id == REPORTED_RESULT:
            entries.append({"text": caution.message})
    return entries


def doubt_entries(device: Device, doubts: Sequence[Doubt]) -> list[Entry]:
    """Return warnings as a device file has them under `doubts`."""
    labels = [transmitter.label for transmitter in device.transmitters]
    entries = []
    for doubt in doubts:
        entry: Entry = {"text": doubt.message}
        factor = np.max(doubt.factor)
        # A device file has no place for a nearer distance, so such a warning has no bound there.
        if factor <= 1 or (factor < UNBOUNDED and np.isnan(doubt.distance)):
            entry["at_most"] = exact(max(factor, 1))
        if len(doubt.rows) < len(labels):
            entry["transmitters"] = [labels[row] for row in doubt.rows]
        entries.append(entry)
    return entries


def _check_round_trip(device: Device, content: Entry) -> None:
    """Raise an error unless the content reads back to the device's inputs."""
    new_columns = device_from(document_of(content), device.vocabulary).columns
    for name, old_column in without_doubts(device.columns).items():
        if name.startswith(REPORTED):
            continue
        key = device.vocabulary.inputs.get(name)
        default = np.nan if key is None or key.default is None else key.default
        old = np.nan_to_num(old_column, nan=default)
        new = np.nan_to_num(new_columns.get(name, np.nan), nan=default)
        if name in (UNTUNED, TOP_FREQUENCY) and not np.isfinite(new).all():
            continue  # a device file may leave these out
        if not np.allclose(old, new, rtol=_ROUND_TRIP_TOLERANCE, atol=0, equal_nan=True):
            message = f"{name} cannot be written as a device file without changing it"
            raise InputError(Problem(message, "keep the table, or give that quantity more plainly"))
