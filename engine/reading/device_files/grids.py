"""Converts between a device file and the grid of texts that the web page shows and edits."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...base.documents import Map, Seq, Text, YamlDocument
from ...base.errors import InputError, Place, Problem
from ...base.typed_numbers import with_heading_unit
from ...base.units import units_of
from ...model.device import Device, Transmitter, name_at
from ...model.keys import FREQUENCY, Vocabulary
from ..assemble.simultaneous import SIMULTANEOUS, groups_in_column
from ..recognise.headers import CLAIMED
from ..recognise.positions import POSITION
from ..recognise.vocabulary import lexicon
from .yaml_content import doubt_entries, in_usual_order, notes_with
from .yaml_reader import device_from

NAME = "the grid"  # in place of a file's name
_MAX_MADE_UP_NAME_LENGTH = 60
# "20", "2402-2480", "20 ± 1" or "1e-3", but not "50%".
_BARE_NUMBERS = re.compile(r"(?:[\W\d](?<!%)|(?<=\d)[eE](?=[-+\d]))*\d")


def cell_place(row: int, key: str) -> Place:
    """Return the place of a cell of the grid. `row` counts from 0."""
    return Place(NAME, row + 1, cell=key)


def is_bare(text: str) -> bool:
    """Tell whether a cell has numbers and no unit or word."""
    return bool(_BARE_NUMBERS.fullmatch(text))


def key_with_unit(key: str, unit: str) -> str:
    """Return a key with its unit as a device file writes it, such as power_dBm."""
    return f"{key}_{unit.replace('/', '_').replace('%', 'percent')}"


class _FilledRow(NamedTuple):
    """A row of the grid that is not empty."""

    number: int  # from 0, among all rows
    cells: dict[str, str]  # those that are filled, by column; there is always a name


@dataclass(frozen=True)
class DeviceGrid:
    """A device with a row of texts for each transmitter."""

    facts: Mapping[str, Any]  # the keys of the whole device, as in its file
    columns: Sequence[str]
    rows: Sequence[Mapping[str, str]]
    units: Mapping[str, str] = field(default_factory=dict)  # by column, for its bare numbers

    def document(self) -> YamlDocument:
        """Return the grid as a device file, in which every value has its cell as its place."""
        rows = self._filled_rows()
        if not rows:
            remedy = "type a row, or open a file"
            raise InputError(Problem("there is no transmitter yet", remedy, code="empty"))
        place = Place(NAME)
        labels = {name_at(row.cells["name"], row.cells.get(POSITION)) for row in rows}
        root = _map_node(_without_stale_row_names(self.facts, labels), place)
        transmitters = Seq(self._transmitter_node(row) for row in rows)
        transmitters.place = place
        root[_text_node("transmitters", place)] = transmitters
        if any(SIMULTANEOUS in row.cells for row in rows):
            root[_text_node(SIMULTANEOUS, place)] = _node(_group_lists(rows), place)
        return YamlDocument("Device", "", root, [], [])

    def _filled_rows(self) -> list[_FilledRow]:
        """Return the rows that are not empty, and name those that have no name."""
        name_counts = Counter(row.get("name", "").strip() for row in self.rows)
        filled_rows = []
        for number, row in enumerate(self.rows):
            cells = {key: row[key].strip() for key in self.columns if row.get(key, "").strip()}
            if not cells:
                continue
            if "name" not in cells:
                name = self._made_up_name(number, cells)
                name_counts[name] += 1
                cells["name"] = name if name_counts[name] == 1 else f"{name} ({name_counts[name]})"
            filled_rows.append(_FilledRow(number, cells))
        return filled_rows

    def _made_up_name(self, number: int, cells: Mapping[str, str]) -> str:
        """Name a row by its frequency, or else by its number."""
        name = cells.get(FREQUENCY.name, f"row {number + 1}")[:_MAX_MADE_UP_NAME_LENGTH]
        if is_bare(name):
            return f"{name} {self.units.get(FREQUENCY.name, '')}".strip()
        return name

    def _transmitter_node(self, row: _FilledRow) -> Map:
        row_place = cell_place(row.number, "name")
        entry = _map_node({}, row_place)
        claimed = _map_node({}, row_place)
        for key, text in row.cells.items():
            place = cell_place(row.number, key)
            unit = self.units.get(key) if is_bare(text) else None
            if key.startswith(CLAIMED):
                if unit:
                    text = f"{text} {unit}"
                claimed[_text_node(key.removeprefix(CLAIMED), place)] = _text_node(text, place)
            elif key != SIMULTANEOUS:
                # With the unit in its key, a bare 0.5 under % is questioned as it is in a table.
                label = key_with_unit(key, unit) if unit else key
                entry[_text_node(label, place)] = _text_node(text, place)
        if claimed:
            entry[_text_node("claimed", row_place)] = claimed
        return entry


def _without_stale_row_names(facts: Mapping[str, Any], labels: set[str]) -> Mapping[str, Any]:
    """Make each warning about a row that was renamed or removed into one about every row."""
    if not isinstance(facts.get("doubts"), list):
        return facts
    warnings = []
    for warning in facts["doubts"]:
        names = warning.get("transmitters") if isinstance(warning, dict) else None
        if isinstance(names, list) and not labels.issuperset(map(str, names)):
            warning = dict(warning)
            del warning["transmitters"]
        warnings.append(warning)
    return {**facts, "doubts": warnings}


def _node(value: object, place: Place) -> Map | Seq | Text:
    """Return a plain value as a node of a device file, with one place for all of its parts."""
    if isinstance(value, Mapping):
        return _map_node(value, place)
    if isinstance(value, list):
        sequence = Seq(_node(element, place) for element in value)
        sequence.place = place
        return sequence
    return _text_node(value, place)


def _map_node(values: Mapping[str, object], place: Place) -> Map:
    """Return a mapping as a node, without the keys whose value is an empty text."""
    node = Map()
    node.place = place
    for key, value in values.items():
        if value != "":
            node[_text_node(key, place)] = _node(value, place)
    return node


def _text_node(value: object, place: Place) -> Text:
    node = Text(value)
    node.place = place
    return node


def _group_lists(rows: list[_FilledRow]) -> list[list[str]]:
    """Return the names of the transmitters in each group, as a device file lists them."""
    names_by_row = groups_in_column([row.cells.get(SIMULTANEOUS, "") for row in rows])
    rows_by_group: dict[str, list[_FilledRow]] = {}
    for row, group_names in zip(rows, names_by_row, strict=True):
        if group_names is None:
            remedy = "give every row its groups, as in 1, 2, or 'alone'; or empty the column"
            place = cell_place(row.number, SIMULTANEOUS)
            raise InputError(Problem("this is no list of groups", remedy, place))
        if not group_names:
            group_names = [f"row {row.number}"]  # it is a group by itself
        for group_name in group_names:
            rows_by_group.setdefault(group_name, []).append(row)
    lists = []
    for members in rows_by_group.values():
        radios = {row.cells.get("radio", row.cells["name"]) for row in members}
        names = list(dict.fromkeys(row.cells["name"] for row in members))
        if len(radios) > 1:
            lists.append(names)
        else:
            lists += [[name] for name in names]  # the modes of one radio never transmit together
    return lists


def grid_of(device: Device, root: Map, needs_source: bool = True) -> DeviceGrid:
    """Return the grid of a device file. What it says once for all transmitters is in each row."""
    vocabulary = device.vocabulary
    rows = []
    for transmitter, groups in zip(device.transmitters, device.group_texts, strict=True):
        rows.append(_grid_row(transmitter, groups, device))
    facts = _device_facts(device, root)
    columns = _grid_columns(rows, device)
    # A cell with its unit, or a row called alone, would no longer raise the file's warning.
    document = DeviceGrid(facts, columns, rows).document()
    raised_ids = {doubt.id for doubt in device_from(document, vocabulary, (), needs_source).doubts}
    lost_doubts = [doubt for doubt in device.doubts if doubt.id not in raised_ids]
    if lost_doubts:
        facts["doubts"] = doubt_entries(device, lost_doubts)
    units = {}
    for key in columns:
        if unit := _column_unit(key, rows, vocabulary):
            units[key] = unit
    return DeviceGrid(facts, columns, rows, units)


def _is_of_whole_device(key_name: str, vocabulary: Vocabulary) -> bool:
    key = vocabulary.typed.get(key_name)
    return key is not None and key.level == "device"


def _grid_row(transmitter: Transmitter, groups: str, device: Device) -> dict[str, str]:
    # A made-up name is left out, unless a warning may refer to the row by it.
    shows_name = transmitter.given_name is None or device.doubts
    row = {
        "name": transmitter.name if shows_name else "",
        "radio": transmitter.radio or "",
        SIMULTANEOUS: groups,
    }
    if transmitter.position:
        row[POSITION] = transmitter.position
    for key, text in transmitter.written.items():
        if not _is_of_whole_device(key, device.vocabulary):
            row[key] = text
    for claim in transmitter.claims:
        row[CLAIMED + claim.value] = with_heading_unit(claim.text, claim.unit)
    return row


def _device_facts(device: Device, root: Map) -> dict[str, object]:
    """Return what a device file says of the whole device."""
    facts: dict[str, object] = {"name": device.name if device.is_named else "", **device.details}
    for key in ("ruleset", "market", "tier", "claimed"):
        if key in root:
            facts[key] = root[key]
    if device.footnotes:
        facts["notes"] = notes_with(device, [note.text for note in device.footnotes])
    for key, text in device.transmitters[0].written.items():
        if _is_of_whole_device(key, device.vocabulary):
            facts[key] = text
    return facts


def _grid_columns(rows: Sequence[Mapping[str, str]], device: Device) -> list[str]:
    keys: dict[str, None] = {}
    for row in rows:
        keys |= dict.fromkeys(row)
    columns = ["name", "radio"]
    if device.positions:
        columns.append(POSITION)
    columns += in_usual_order(key for key in keys if key in device.vocabulary.typed)
    columns.append(SIMULTANEOUS)
    columns += [key for key in keys if key.startswith(CLAIMED)]
    return columns


def _column_unit(key: str, rows: Sequence[Mapping[str, str]], vocabulary: Vocabulary) -> str:
    """Return the unit that most cells have, or none if a cell is a bare number already."""
    texts = [row[key] for row in rows if row.get(key)]
    if any(map(is_bare, texts)):
        return ""
    unit_counts: Counter[str] = Counter()
    for text in texts:
        number, _, unit = text.rpartition(" ")
        if is_bare(number):
            unit_counts[unit] += 1
    return max(unit_choices(key, vocabulary), key=lambda unit: unit_counts[unit], default="")


def unit_choices(key: str, keys: Vocabulary) -> list[str]:
    """Return the units that a column may have, with the usual one first."""
    if key.startswith(CLAIMED):
        dimension = keys.dimension_of(key.removeprefix(CLAIMED))
        units = list(units_of(dimension)) if dimension else []
        return units if all(units) else []  # a plain number takes no unit
    input_key = keys.typed.get(key)
    if input_key is None or input_key.words or not input_key.usual_unit:
        return []
    allowed_units = input_key.units or units_of(input_key.dimension)
    units = [input_key.usual_unit, *allowed_units]
    return [unit for unit in dict.fromkeys(units) if unit]


def blank_grid(keys: Vocabulary, with_result: bool = False) -> DeviceGrid:
    """Return a grid without rows, with a column for a reported result if that is asked for."""
    power = keys.with_role("source")[0].name
    gain = keys.with_form("gains").name
    # The five columns that every table has come first, so that a block can be pasted as it is.
    columns = ["name", FREQUENCY.name, power, gain, "distance"]
    if with_result:
        columns.append(CLAIMED + lexicon()["results"]["main"][0])
    columns += [keys.with_form("tolerance").name, "radio", SIMULTANEOUS]
    units = {}
    for key in columns:
        if choices := unit_choices(key, keys):
            units[key] = choices[0]
    return DeviceGrid({}, columns, [], units)
