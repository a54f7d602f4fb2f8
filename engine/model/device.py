"""A device, checked and ready to evaluate."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import BadValueError, InputError, Place
from ..base.units import TOLERANCE
from ..formulas.arrays import NAN, Values
from .inputs import INPUTS, TOP_FREQUENCY, Columns, completed, is_measured

MAX_TRANSMITTERS = 5000
DETAIL_KEYS = ("fcc_id", "ic_id", "model", "manufacturer", "lab", "report_number", "notes")
Group = dict[str, list[int]]  # each member's name, with the rows that are its modes


class Claim(NamedTuple):
    """A figure that an exhibit printed, with its digits as typed."""

    value: str  # the value's name
    text: str
    unit: str | None  # from a heading
    place: Place


class Transmitter(NamedTuple):
    name: str
    radio: str | None
    written: Mapping[str, str]  # each input as it was typed
    claims: tuple[Claim, ...] = ()
    place: Place | None = None


@dataclass(frozen=True, eq=False)
class Device:
    """Made by `load_device`. Only `name` is stable."""

    name: str
    transmitters: tuple[Transmitter, ...]
    columns: Columns = field(repr=False)
    groups: tuple[Group, ...]
    details: Mapping[str, str] = field(default_factory=dict)
    rulesets: tuple[str, ...] = ()
    tier: str | None = None
    claims: tuple[Claim, ...] = ()
    decimal_marks: frozenset[str] = frozenset()  # those that the file uses, for reading its claims
    reading: tuple[str, ...] = ()  # notes on how the file was read

    @property
    def radios_by_group(self) -> list[list[list[int]]]:
        return [list(group.values()) for group in self.groups]

    @property
    def everything_on_air(self) -> list[list[list[int]]]:
        """Each transmitter alone, then each group."""
        return [[[row]] for row in range(len(self.transmitters))] + self.radios_by_group

    def at_distance(self, distance: float, text: str) -> "Device":
        if len(rows := np.flatnonzero(measured_elsewhere(self.columns, distance))):
            raise InputError(*(MEASURED_ELSEWHERE.at(self.transmitters[row].place) for row in rows))
        transmitters = tuple(
            item._replace(written={**item.written, "distance": text}) for item in self.transmitters
        )
        columns = self.columns | {"distance": np.full(len(transmitters), distance)}
        return replace(self, transmitters=transmitters, columns=columns)


MEASURED_ELSEWHERE = BadValueError(
    "this was measured at another distance than --distance",
    "leave out --distance, or the measurement",
)


def measured_elsewhere(columns: Columns, distance: float) -> Values:
    """Rows with a measurement that was not made at `distance`."""
    is_moved = np.abs(columns.get("distance", NAN) - distance) > distance * TOLERANCE
    return is_measured(columns) & is_moved


def digest(content: Any, figures: bool = True) -> str:
    """Figures count to ten digits, or not at all, so that their last digits may differ."""

    def settled(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: settled(value) for key, value in node.items()}
        if isinstance(node, list):
            return [settled(item) for item in node]
        if isinstance(node, int | float) and not isinstance(node, bool):
            return f"{node:.10g}" if figures else 0
        return node

    return hashlib.sha256(json.dumps(settled(content), sort_keys=True).encode()).hexdigest()


def device_json(device: Device) -> dict[str, Any]:
    """`inputs` are what the rules read, so no later change to a reader can alter a replay."""

    def inputs(row: int) -> dict[str, float | str]:
        given = {n: float(v[row]) for n, v in device.columns.items() if not np.isnan(v[row])}
        return {
            name: INPUTS[name].words[int(value)] if name in INPUTS and INPUTS[name].words else value
            for name, value in sorted(given.items())
        }

    return {
        "name": device.name,
        "details": dict(device.details),
        "transmitters": [
            {
                "name": item.name,
                "radio": item.radio,
                "written": dict(item.written),
                "inputs": inputs(row),
            }
            for row, item in enumerate(device.transmitters)
        ],
        "groups": [
            [{"name": name, "rows": rows} for name, rows in g.items()] for g in device.groups
        ],
    }


def device_from_json(content: Mapping[str, Any]) -> Device:
    entries = content["transmitters"]
    columns: Columns = {}
    for name in {name for entry in entries for name in entry["inputs"]}:
        item = INPUTS["frequency" if name == TOP_FREQUENCY else name]
        given = (entry["inputs"].get(name, item.default) for entry in entries)
        columns[name] = np.array(
            [item.words.index(v) if isinstance(v, str) else v for v in given], float
        )
    return Device(
        content["name"],
        tuple(Transmitter(entry["name"], entry["radio"], entry["written"]) for entry in entries),
        completed(columns),
        tuple(
            {member["name"]: list(map(int, member["rows"])) for member in group}
            for group in content["groups"]
        ),
        content["details"],
    )
