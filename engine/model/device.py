"""A device, checked and ready to evaluate."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.errors import BadValueError, InputError, Place, Problem
from ..base.fields import LARGEST, TOP_FREQUENCY, word_code
from ..base.units import TOLERANCE, find_unit, units_of
from ..formulas.arrays import NAN
from .columns import Columns, is_measured, with_tops
from .doubts import REPORTED, Doubt, ReadingEntry
from .keys import FREQUENCY, Key, Vocabulary
from .settings import CHECKED, DEVICE_NAME, Setting

MAX_TRANSMITTERS = 5000
Group = dict[str, list[int]]  # each member's name, with the rows that are its modes


class Claim(NamedTuple):
    """A figure that an exhibit printed, with its digits as typed."""

    value: str  # the value's name
    text: str
    unit: str | None  # from a heading
    place: Place
    other_values: tuple[str, ...] = ()  # what else its label may mean
    tier: str = ""  # that its label names
    unchecked: str = ""  # why it cannot be called wrong
    terms: tuple[tuple[int, float], ...] = ()  # of a sum: each row, with its ratio as printed


def name_at(name: str, position: str | None) -> str:
    """Return what tells a row from the other rows of its transmitter."""
    return f"{name} at {position}" if position else name


class Transmitter(NamedTuple):
    name: str
    radio: str | None
    written: Mapping[str, str]  # each input as it was typed
    claims: tuple[Claim, ...] = ()
    place: Place | None = None
    assumed: frozenset[str] = frozenset()  # the keys that a report gives elsewhere than in its row
    position: str | None = None  # of the person or the probe; None is at every position
    given_name: str | None = None  # where `name` is made up: the part that the file gives

    @property
    def label(self) -> str:
        return name_at(self.name, self.position)


class Footnote(NamedTuple):
    """One of the lab's own, with what carries its mark."""

    mark: str
    text: str
    inputs: tuple[str, ...] = ()  # whose headers carry it
    cells: tuple[tuple[int, str], ...] = ()  # each as a row and an input


@dataclass(frozen=True, eq=False)
class Device:
    """Made by `load_device`. Only `name` is stable."""

    name: str
    transmitters: tuple[Transmitter, ...]
    columns: Columns = field(repr=False)
    groups: tuple[Group, ...]  # one for each position at which it has a sum
    vocabulary: Vocabulary = field(repr=False)  # that it was read with
    read_again: Callable[[Vocabulary, Sequence[Setting]], "Device"] = field(repr=False)
    details: Mapping[str, str] = field(default_factory=dict)
    rulesets: tuple[str, ...] = ()
    tier: str | None = None
    claims: tuple[Claim, ...] = ()
    decimal_marks: frozenset[str] = frozenset()  # those that the file uses, for reading its claims
    reading: tuple[ReadingEntry, ...] = ()  # the account of how the file was read
    doubts: tuple[Doubt, ...] = ()
    footnotes: tuple[Footnote, ...] = ()
    if_sum_fails: str | None = None  # for a table that does not say who is on air together
    settings: tuple[Setting, ...] = ()
    cited: tuple[str, ...] | None = None  # the rulesets that a report cites; None for other files
    unsplit_groups: tuple[Group, ...] | None = None  # before they were split by position
    is_named: bool = True  # false where `name` is only that of the file

    @property
    def input_settings(self) -> list[Setting]:
        """The settings that change a value, and do not name the device or confirm a warning."""
        others = [CHECKED, DEVICE_NAME]
        others += (key.name for key in self.vocabulary.with_role("identifier"))
        return [setting for setting in self.settings if setting.key not in others]

    @property
    def positions(self) -> list[str]:
        return list(dict.fromkeys(item.position for item in self.transmitters if item.position))

    def position_of(self, group: Group) -> str | None:
        for rows in group.values():
            for row in rows:
                if position := self.transmitters[row].position:
                    return position
        return None

    @property
    def simultaneous(self) -> tuple[Group, ...]:
        """The radios that transmit simultaneously, wherever the person is."""
        return self.groups if self.unsplit_groups is None else self.unsplit_groups

    @property
    def radios_by_group(self) -> list[list[list[int]]]:
        return [list(group.values()) for group in self.groups]

    @property
    def everything_on_air(self) -> list[list[list[int]]]:
        """Each transmitter alone, then each group."""
        return [[[row]] for row in range(len(self.transmitters))] + self.radios_by_group

    @property
    def group_texts(self) -> list[str]:
        """Each row's groups, as a table gives them. Empty where all are on air together."""
        numbers: list[list[str]] = [[] for _ in self.transmitters]
        for number, group in enumerate(self.simultaneous, 1):
            for row in (row for rows in group.values() for row in rows):
                numbers[row].append(str(number))
        radios = {item.radio or item.name for item in self.transmitters}
        is_plain = len(radios) == 1 or all(own == ["1"] for own in numbers)
        return ["" if is_plain else ", ".join(own) or "alone" for own in numbers]

    @property
    def is_measured(self) -> Values:
        return is_measured(self.columns, self.vocabulary)

    @property
    def distance_unit(self) -> str | None:
        """The first that a distance was typed in."""
        texts = (item.written.get("distance", "") for item in self.transmitters)
        units = (find_unit(word) for text in texts for word in re.findall("[A-Za-z]+", text))
        return next((unit for unit in units if unit in units_of("distance")), None)

    def under(self, vocabulary: Vocabulary) -> "Device":
        """As rules with these keys read it, which may not have been known when it was loaded."""
        if self.vocabulary.covers(vocabulary):
            return self
        return self.read_again(vocabulary.knowing(self.vocabulary.keys.values()), self.settings)

    def with_settings(self, settings: Sequence[Setting]) -> "Device":
        if not settings:
            return self
        return self.read_again(self.vocabulary, (*self.settings, *settings))

    def at_distance(self, distance: float, text: str) -> "Device":
        if len(rows := np.flatnonzero(measured_elsewhere(self.columns, self.vocabulary, distance))):
            raise InputError(*(MEASURED_ELSEWHERE.at(self.transmitters[row].place) for row in rows))
        transmitters = tuple(
            item._replace(written={**item.written, "distance": text}) for item in self.transmitters
        )
        columns = moved_to(self.columns, distance)
        return replace(
            self,
            transmitters=transmitters,
            columns=columns,
            read_again=lambda *how: self.read_again(*how).at_distance(distance, text),
        )


MEASURED_ELSEWHERE = BadValueError(
    "this was measured at another distance than --distance",
    "leave out --distance, or the measurement",
)


def moved_to(columns: Columns, distance: float) -> Columns:
    """A table's own results hold only at its own distance."""
    is_moved = ~np.isclose(columns.get("distance", NAN), distance)
    kept = {}
    for name, values in columns.items():
        kept[name] = np.where(is_moved, NAN, values) if name.startswith(REPORTED) else values
    return kept | {"distance": np.full(len(columns["frequency"]), distance)}


def measured_elsewhere(columns: Columns, vocabulary: Vocabulary, distance: float) -> Values:
    """Rows with a measurement that was not made at `distance`."""
    is_moved = np.abs(columns.get("distance", NAN) - distance) > distance * TOLERANCE
    return is_measured(columns, vocabulary) & is_moved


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
        keys = device.vocabulary.inputs
        return {n: keys[n].spelt(v) if n in keys else v for n, v in sorted(given.items())}

    doubts = [{"id": d.id, "message": d.message, "rows": d.rows.tolist()} for d in device.doubts]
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
            | ({"position": item.position} if item.position else {})
            for row, item in enumerate(device.transmitters)
        ],
        "groups": [
            [{"name": name, "rows": rows} for name, rows in g.items()] for g in device.groups
        ],
    } | ({"doubts": doubts} if doubts else {})


def device_from_json(content: Mapping[str, Any], vocabulary: Vocabulary) -> Device:
    """Raises `InputError` for an input that these keys do not take."""
    entries = content["transmitters"]
    columns: Columns = {"frequency": np.full(len(entries), NAN)}
    for name in dict.fromkeys(name for entry in entries for name in entry["inputs"]):
        given = [entry["inputs"].get(name) for entry in entries]
        words = tuple(dict.fromkeys(value for value in given if isinstance(value, str)))
        undeclared = Key(name=name, input=name, meaning=name, words=words, low=-LARGEST)
        undeclared = replace(undeclared, role="derived") if " " in name else undeclared
        key = FREQUENCY if name == TOP_FREQUENCY else vocabulary.inputs.get(name, undeclared)
        vocabulary = vocabulary.knowing([key])
        columns[name] = np.array([NAN if v is None else _stored_value(key, v) for v in given])
    return Device(
        content["name"],
        tuple(map(_stored_transmitter, entries)),
        with_tops(columns),
        tuple(
            {member["name"]: list(map(int, member["rows"])) for member in group}
            for group in content["groups"]
        ),
        vocabulary,
        lambda keys, _: device_from_json(content, keys),
        content["details"],
        doubts=tuple(
            Doubt(d["id"], d["message"], np.array(d["rows"], int))
            for d in content.get("doubts", ())
        ),
    )


def _stored_transmitter(entry: Mapping[str, Any]) -> Transmitter:
    position = entry.get("position")
    return Transmitter(entry["name"], entry["radio"], entry["written"], position=position)


def _stored_value(key: Key, value: str | float) -> float:
    if isinstance(value, str) and value in key.words:
        return word_code(value)
    if isinstance(value, str) or key.words or not (key.allows(value) or value > LARGEST):
        raise InputError(Problem(f"{key.name} cannot be {value}", key.advice()))
    return float(value)
