"""A device that is checked and ready to evaluate, and the JSON form in which a record keeps it."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..base.array_types import Mask
from ..base.errors import BadValueError, InputError, Place, Problem
from ..base.fields import LARGEST, TOP_FREQUENCY, word_code
from ..base.units import TOLERANCE, find_unit, units_of
from ..formulas.arrays import NAN
from .columns import Columns, is_measured, row_count, with_tops
from .doubts import REPORTED, Doubt, ReadingEntry
from .keys import FREQUENCY, Key, Vocabulary
from .rulefile import json_sha256
from .settings import CHECKED, DEVICE_NAME, Setting

MAX_TRANSMITTERS = 5000
Group = dict[str, list[int]]  # each member's name, with the rows that are its modes
MEASURED_ELSEWHERE = BadValueError(
    "this was measured at another distance than --distance",
    "leave out --distance, or the measurement",
)


class Claim(NamedTuple):
    """A result that the file itself reports, with its digits as typed."""

    value: str  # the value's name
    text: str
    unit: str | None  # from a heading
    place: Place
    other_values: tuple[str, ...] = ()  # what else its label may mean
    tier: str = ""  # the tier that its label names
    unchecked: str = ""  # why it cannot be called wrong
    terms: tuple[tuple[int, float], ...] = ()  # of a sum: each row, with its ratio as printed


def name_at(name: str, position: str | None) -> str:
    """Return what tells a row from the other rows of its transmitter."""
    return f"{name} at {position}" if position else name


class Transmitter(NamedTuple):
    """One row of a device, as the user wrote it. Its numbers are in the device's columns."""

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
    """A footnote of the lab's table, with the headers and cells that carry its mark."""

    mark: str
    text: str
    inputs: tuple[str, ...] = ()  # whose headers carry it
    cells: tuple[tuple[int, str], ...] = ()  # each as a row and an input


@dataclass(frozen=True, eq=False)
class Device:
    """A product with its transmitters, as `load_device` returns it. Only `name` is stable."""

    name: str
    transmitters: tuple[Transmitter, ...]
    columns: Columns = field(repr=False)
    groups: tuple[Group, ...]  # one for each position at which it has a sum
    vocabulary: Vocabulary = field(repr=False)  # the keys that it was read with
    read_again: Callable[[Vocabulary, Sequence[Setting]], "Device"] = field(repr=False)
    details: Mapping[str, str] = field(default_factory=dict)
    rulesets: tuple[str, ...] = ()
    tier: str | None = None
    claims: tuple[Claim, ...] = ()
    decimal_marks: frozenset[str] = frozenset()  # those that the file uses, for reading its claims
    reading: tuple[ReadingEntry, ...] = ()  # how the file was read
    doubts: tuple[Doubt, ...] = ()
    footnotes: tuple[Footnote, ...] = ()
    if_sum_fails: str | None = None  # advice, for a table that does not give its groups
    settings: tuple[Setting, ...] = ()
    cited: tuple[str, ...] | None = None  # the rulesets that a report cites; None for other files
    unsplit_groups: tuple[Group, ...] | None = None  # before they were split by position
    is_named: bool = True  # false where `name` is only that of the file

    @property
    def input_settings(self) -> list[Setting]:
        """The settings that change a value, and do not name the device or confirm a warning."""
        identifiers = [key.name for key in self.vocabulary.with_role("identifier")]
        other_keys = [CHECKED, DEVICE_NAME, *identifiers]
        return [setting for setting in self.settings if setting.key not in other_keys]

    @property
    def positions(self) -> list[str]:
        """The distinct positions that its rows name, in the order of the file."""
        positions = [row.position for row in self.transmitters if row.position]
        return list(dict.fromkeys(positions))

    def position_of(self, group: Group) -> str | None:
        """Return the position at which a group is summed, if any of its rows has one."""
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
        """For each group, the rows of each of its radios."""
        return [list(group.values()) for group in self.groups]

    @property
    def everything_on_air(self) -> list[list[list[int]]]:
        """Each row as a group by itself, followed by `radios_by_group`."""
        single_rows = [[[row]] for row in range(len(self.transmitters))]
        return single_rows + self.radios_by_group

    @property
    def group_texts(self) -> list[str]:
        """Each row's groups, as a table gives them. They are empty if all radios form one group."""
        numbers_by_row: list[list[str]] = [[] for _ in self.transmitters]
        for group_number, group in enumerate(self.simultaneous, 1):
            for rows in group.values():
                for row in rows:
                    numbers_by_row[row].append(str(group_number))
        radios = {transmitter.radio or transmitter.name for transmitter in self.transmitters}
        if len(radios) == 1 or all(numbers == ["1"] for numbers in numbers_by_row):
            return [""] * len(numbers_by_row)
        return [", ".join(numbers) or "alone" for numbers in numbers_by_row]

    @property
    def is_measured(self) -> Mask:
        return is_measured(self.columns, self.vocabulary)

    @property
    def distance_unit(self) -> str | None:
        """The first unit that a distance was typed in."""
        for transmitter in self.transmitters:
            for word in re.findall("[A-Za-z]+", transmitter.written.get("distance", "")):
                unit = find_unit(word)
                if unit in units_of("distance"):
                    return unit
        return None

    def under(self, vocabulary: Vocabulary) -> "Device":
        """Return the device as read with these keys, which may not have been known at loading."""
        if self.vocabulary.covers(vocabulary):
            return self
        return self.read_again(vocabulary.knowing(self.vocabulary.keys.values()), self.settings)

    def with_settings(self, settings: Sequence[Setting]) -> "Device":
        if not settings:
            return self
        return self.read_again(self.vocabulary, (*self.settings, *settings))

    def at_distance(self, distance: float, text: str) -> "Device":
        """Return the device with every row at a distance in cm, which was typed as `text`."""
        problems = []
        for row in np.flatnonzero(measured_elsewhere(self.columns, self.vocabulary, distance)):
            problems.append(MEASURED_ELSEWHERE.at(self.transmitters[row].place))
        if problems:
            raise InputError(*problems)

        def read_again(vocabulary: Vocabulary, settings: Sequence[Setting]) -> "Device":
            return self.read_again(vocabulary, settings).at_distance(distance, text)

        transmitters = []
        for transmitter in self.transmitters:
            written = {**transmitter.written, "distance": text}
            transmitters.append(transmitter._replace(written=written))
        return replace(
            self,
            transmitters=tuple(transmitters),
            columns=moved_to(self.columns, distance),
            read_again=read_again,
        )


def moved_to(columns: Columns, distance: float) -> Columns:
    """Return the columns with every row at one distance."""
    is_moved = ~np.isclose(columns.get("distance", NAN), distance)
    moved_columns = dict(columns)
    for name, values in columns.items():
        if name.startswith(REPORTED):  # A reported result is valid only at its row's distance
            moved_columns[name] = np.where(is_moved, NAN, values)
    moved_columns["distance"] = np.full(row_count(columns), distance)
    return moved_columns


def measured_elsewhere(columns: Columns, vocabulary: Vocabulary, distance: float) -> Mask:
    """Return the rows with a measurement that was not made at `distance`."""
    is_moved = np.abs(columns.get("distance", NAN) - distance) > distance * TOLERANCE
    return is_measured(columns, vocabulary) & is_moved


def digest(content: Any, figures: bool = True) -> str:
    """Return a hash of JSON content that does not depend on the last digits of its numbers.

    Numbers count to ten digits, or not at all if `figures` is false.
    """

    def round_numbers(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: round_numbers(value) for key, value in node.items()}
        if isinstance(node, list):
            return [round_numbers(element) for element in node]
        if isinstance(node, int | float) and not isinstance(node, bool):
            return f"{node:.10g}" if figures else 0
        return node

    return json_sha256(round_numbers(content))


def device_json(device: Device) -> dict[str, Any]:
    """Return the device as a record keeps it.

    Its `inputs` are what the rules read, so no later change to a reader can alter a replay.
    """
    content: dict[str, Any] = {
        "name": device.name,
        "details": dict(device.details),
        "transmitters": [_transmitter_json(device, row) for row in range(len(device.transmitters))],
        "groups": [_group_json(group) for group in device.groups],
    }
    if device.doubts:
        content["doubts"] = [_doubt_json(doubt) for doubt in device.doubts]
    return content


def _transmitter_json(device: Device, row: int) -> dict[str, Any]:
    transmitter = device.transmitters[row]
    content = {
        "name": transmitter.name,
        "radio": transmitter.radio,
        "written": dict(transmitter.written),
        "inputs": _inputs_json(device, row),
    }
    if transmitter.position:
        content["position"] = transmitter.position
    return content


def _inputs_json(device: Device, row: int) -> dict[str, float | str]:
    inputs = {}
    for name in sorted(device.columns):
        value = float(device.columns[name][row])
        if math.isnan(value):
            continue
        key = device.vocabulary.inputs.get(name)
        inputs[name] = key.spelt(value) if key else value
    return inputs


def _group_json(group: Group) -> list[dict[str, Any]]:
    return [{"name": name, "rows": rows} for name, rows in group.items()]


def _doubt_json(doubt: Doubt) -> dict[str, Any]:
    return {"id": doubt.id, "message": doubt.message, "rows": doubt.rows.tolist()}


def device_from_json(content: Mapping[str, Any], vocabulary: Vocabulary) -> Device:
    """Rebuild a device from `device_json`. Refuse an input that these keys do not take."""
    entries = content["transmitters"]
    columns, vocabulary = _stored_columns(entries, vocabulary)
    return Device(
        name=content["name"],
        transmitters=tuple(_stored_transmitter(entry) for entry in entries),
        columns=with_tops(columns),
        groups=tuple(_stored_group(members) for members in content["groups"]),
        vocabulary=vocabulary,
        read_again=lambda other_vocabulary, _: device_from_json(content, other_vocabulary),
        details=content["details"],
        doubts=tuple(_stored_doubt(entry) for entry in content.get("doubts", ())),
    )


def _stored_columns(
    entries: Sequence[Mapping[str, Any]], vocabulary: Vocabulary
) -> tuple[Columns, Vocabulary]:
    """Return the columns of stored transmitters, and the vocabulary with a key for each of them."""
    names: dict[str, None] = {}
    for entry in entries:
        names |= dict.fromkeys(entry["inputs"])
    columns: Columns = {"frequency": np.full(len(entries), NAN)}
    for name in names:
        values = [entry["inputs"].get(name) for entry in entries]
        key = _stored_key(name, values, vocabulary)
        vocabulary = vocabulary.knowing([key])
        columns[name] = np.array([_stored_value(key, value) for value in values])
    return columns, vocabulary


def _stored_key(name: str, values: list[str | float | None], vocabulary: Vocabulary) -> Key:
    """Return the key of a stored input. If none is declared, make one that takes its values."""
    if name == TOP_FREQUENCY:
        return FREQUENCY
    if name in vocabulary.inputs:
        return vocabulary.inputs[name]
    words = dict.fromkeys(value for value in values if isinstance(value, str))
    key = Key(name=name, input=name, meaning=name, words=tuple(words), low=-LARGEST)
    if " " in name:  # Only the columns that a reader adds have such names
        return replace(key, role="derived")
    return key


def _stored_value(key: Key, value: str | float | None) -> float:
    if value is None:
        return math.nan
    if isinstance(value, str):
        if value in key.words:
            return word_code(value)
    elif not key.words and (key.allows(value) or value > LARGEST):
        return float(value)
    raise InputError(Problem(f"{key.name} cannot be {value}", key.advice()))


def _stored_transmitter(entry: Mapping[str, Any]) -> Transmitter:
    position = entry.get("position")
    return Transmitter(entry["name"], entry["radio"], entry["written"], position=position)


def _stored_group(members: Sequence[Mapping[str, Any]]) -> Group:
    group = {}
    for member in members:
        group[member["name"]] = [int(row) for row in member["rows"]]
    return group


def _stored_doubt(entry: Mapping[str, Any]) -> Doubt:
    return Doubt(entry["id"], entry["message"], np.array(entry["rows"], int))
