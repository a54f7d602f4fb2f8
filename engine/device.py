"""A device, checked and ready to evaluate."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from .errors import BadValueError, InputError, Place
from .expressions.arrays import NAN, Values
from .inputs import Columns, is_measured
from .units import TOLERANCE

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
