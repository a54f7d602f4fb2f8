"""A device as it was read, in the words of a device file."""

import re
from collections.abc import Sequence
from itertools import groupby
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
from ...model.keys import FREQUENCY, Key
from ...model.result import Result
from ...model.settings import Setting
from ..columns.power_and_gain import GAIN_SUM, UNTUNED, spelt_out
from ..recognise.positions import POSITION
from ..recognise.totals import total_of
from ..recognise.vocabulary import without_footnotes
from .yaml_reader import device_from_mapping

_DIGITS = 12


def restate(result: Result) -> dict[str, Any]:
    """It reads back to the same inputs, and keeps every doubt."""
    device = result.device
    rows = [_row(device, row) for row in range(len(device.transmitters))]
    content: dict[str, Any] = {"format": 1, "name": device.name, **device.details}
    if notes := [f"{note.mark} {note.text}".strip() for note in device.footnotes]:
        content["notes"] = "\n".join(filter(None, [device.details.get("notes"), *notes]))
    for name in (name for name, key in device.vocabulary.typed.items() if key.level == "device"):
        for row in (row for row in rows if name in row):
            content[name] = row.pop(name)
    # A measurement or a reported value belongs to one position.
    has_results = device.is_measured.any() or any(item.claims for item in device.transmitters)
    content["transmitters"] = rows if has_results else _with_distance_maps(rows)
    content |= _groups(device)
    if device.claims:
        largest = max(device.claims, key=lambda claim: total_of(claim).highest)
        content["claimed"] = {largest.value: with_heading_unit(largest.text, largest.unit)}
    if doubts := _doubts(result):
        content["doubts"] = doubts
    _check(device, content)
    return content


def _row(device: Device, row: int) -> dict[str, Any]:
    item, keys = device.transmitters[row], device.vocabulary
    inputs = {
        name: float(own[row]) for name, own in device.columns.items() if not np.isnan(own[row])
    }
    _refuse_if_incomplete(device, row, inputs)
    values: dict[str, Any] = {
        key.name: inputs.get(name) for name, key in keys.inputs.items() if key.is_typed
    }
    values |= spelt_out(inputs, _gains(item, keys.with_form("gains"), inputs))
    found: dict[str, Any] = {"name": item.name} | ({"radio": item.radio} if item.radio else {})
    if item.position:
        found[POSITION] = item.position
    for name in sorted(values, key=lambda name: (name != "frequency", name == "distance")):
        if (value := values[name]) is not None:
            typed = item.written.get(name, "")
            texts = [_text(keys.keys[name], own, typed) for own in np.atleast_1d(value).tolist()]
            found[name] = texts if isinstance(value, list) else texts[0]
    if (top := inputs.get(TOP_FREQUENCY, 0)) > inputs["frequency"]:
        found["frequency"] = f"{exact(inputs['frequency'], _DIGITS)}-{exact(top, _DIGITS)} MHz"
    claimed = {
        claim.value: with_heading_unit(without_footnotes(claim.text), claim.unit)
        for claim in item.claims
    }
    return found | ({"claimed": claimed} if claimed else {})


def _with_distance_maps(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Join the neighbouring rows of a transmitter that differ only in position and distance."""
    joined = []
    for shared, alike in groupby(rows, _without_position):
        run = list(alike)
        if len(run) > 1 and all(POSITION in row and "distance" in row for row in run):
            joined.append(shared | {"distance": {row[POSITION]: row["distance"] for row in run}})
        else:
            joined += run
    return joined


def _without_position(row: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in row.items() if key not in (POSITION, "distance")}


def _refuse_if_incomplete(device: Device, row: int, inputs: dict[str, float]) -> None:
    """A report may leave out what a device file must have."""
    name = device.transmitters[row].name
    levels = device.vocabulary.with_role("source", "measurement")
    for keys, blank in (([FREQUENCY], "… MHz"), (levels, "… dBm")):
        if not any(key.input in inputs for key in keys):
            remedy = f"give {Setting(name, keys[0].name, blank)}"
            raise InputError(Problem(f"the {keys[0].name} of {name} is not stated", remedy))


def _text(key: Key, value: float, typed: str) -> str:
    """In the unit that needs fewest digits, and of those in the one that was typed."""
    if key.words:
        return str(key.spelt(value))
    used = [find_unit(word) for word in re.findall(r"[A-Za-z%][A-Za-z/]*2?", normalise(typed))]

    def number(unit: str) -> float:
        is_share = key.form == "tolerance" and unit == "%"
        return float(convert(value - is_share, key.unit, unit))

    def cost(unit: str) -> tuple[bool, bool, bool, int]:
        text = exact(round(number(unit), 12), _DIGITS)
        return len(text) > 8, unit not in used, unit != key.stated_unit, len(text)

    unit = min(
        (own for own in key.units or units_of(key.dimension) if np.isfinite(number(own))), key=cost
    )
    return f"{exact(number(unit), _DIGITS)} {unit}".strip()


def _gains(item: Transmitter, key: Key, inputs: dict[str, float]) -> list[float]:
    """Only their sums are kept, so the unit of those typed is the one that gives these."""
    typed = re.sub(r"\([^()]*\)", "", normalise(without_footnotes(item.written.get(key.name, ""))))
    numbers = np.array(
        [float(n.replace(",", ".")) for n in re.findall(r"-?\d+(?:[.,]\d+)?", typed)]
    )
    readings = (convert(numbers, unit, key.unit) for unit in units_of(key.dimension))
    return next(
        (own.tolist() for own in readings if np.isclose(own.sum(), inputs.get(GAIN_SUM, np.nan))),
        [],
    )


def _groups(device: Device) -> dict[str, list[list[str]]]:
    names = [item.name for item in device.transmitters]
    grouped = [sorted(row for rows in g.values() for row in rows) for g in device.simultaneous]
    if grouped == [list(range(len(names)))] or len(set(names)) == 1:
        return {}
    is_doubted = any(doubt.id == "in-no-group" for doubt in device.doubts)
    alone = set(range(len(names))).difference(*grouped) if grouped and not is_doubted else ()
    lists = [list(dict.fromkeys(names[row] for row in rows)) for rows in grouped]
    lists += ([name] for name in dict.fromkeys(names[row] for row in sorted(alone)))
    return {"simultaneous": lists}


def _doubts(result: Result) -> list[dict[str, Any]]:
    """A row that the listed groups leave out raises its doubt again by itself."""
    device = result.device
    is_raised = bool(_groups(device).get("simultaneous"))
    kept = [own for own in device.doubts if not (own.id == "in-no-group" and is_raised)]
    results = ({"text": doubt.message} for doubt in result.cautions if doubt.id == REPORTED_RESULT)
    return [*stated_doubts(device, kept), *results]


def stated_doubts(device: Device, doubts: Sequence[Doubt]) -> list[dict[str, Any]]:
    """As a device file has them."""
    names, found = [item.label for item in device.transmitters], []
    for doubt in doubts:
        message, rows, factor = doubt.message, doubt.rows, doubt.factor
        # A device file has no place for a nearer distance, so such a warning has no bound there.
        is_bounded = np.max(factor) <= 1 or (
            np.max(factor) < UNBOUNDED and np.isnan(doubt.distance)
        )
        bound = {"at_most": exact(max(np.max(factor), 1))} if is_bounded else {}
        which = {"transmitters": [names[row] for row in rows]} if len(rows) < len(names) else {}
        found.append({"text": message} | bound | which)
    return found


def _check(device: Device, content: dict[str, Any]) -> None:
    again, keys = device_from_mapping(content, device.vocabulary).columns, device.vocabulary.inputs
    for name in (name for name in without_doubts(device.columns) if not name.startswith(REPORTED)):
        key = keys.get(name)
        default = np.nan if key is None or key.default is None else key.default
        old, new = (
            np.nan_to_num(own.get(name, np.nan), nan=default) for own in (device.columns, again)
        )
        is_minor = name in (UNTUNED, TOP_FREQUENCY) and not np.isfinite(new).all()
        if not (is_minor or np.allclose(old, new, 1e-9, 0, equal_nan=True)):
            message = f"{name} cannot be written as a device file without changing it"
            raise InputError(Problem(message, "keep the table, or give that quantity more plainly"))
