"""A device as a grid of texts, as a page shows it and takes it."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...base.documents import Map, Seq, Text, YamlDocument
from ...base.errors import InputError, Place, Problem
from ...base.typed_numbers import with_heading_unit
from ...base.units import units_of
from ...model.device import Device, name_at
from ...model.keys import FREQUENCY, Vocabulary
from ..assemble.simultaneous import SIMULTANEOUS, YES, groups_in
from ..recognise.headers import CLAIMED
from ..recognise.positions import POSITION
from ..recognise.vocabulary import lexicon
from .yaml_content import stated_doubts
from .yaml_reader import device_from

NAME = "the grid"
_BARE = re.compile(r"(?:[\W\d](?<!%)|(?<=\d)[eE](?=[-+\d]))*\d")


def cell_place(row: int, key: str) -> Place:
    return Place(NAME, row + 1, cell=key)


@dataclass(frozen=True)
class DeviceGrid:
    facts: Mapping[str, Any]  # the keys of the whole device, as in its file
    columns: Sequence[str]
    rows: Sequence[Mapping[str, str]]
    units: Mapping[str, str] = field(default_factory=dict)  # by column, for its bare numbers

    def document(self) -> YamlDocument:
        """Every value has its cell as its place. Empty rows are left out."""
        filled = list(self._filled_rows())
        labels = {name_at(cells["name"], cells.get(POSITION)) for _, cells in filled}
        root, rows = _placed(_with_warnings_on(labels, self.facts), Place(NAME)), Seq()
        rows.place = root.place
        rows += (_transmitter(number, cells, self.units) for number, cells in filled)
        if not rows:
            raise InputError(
                Problem("there is no transmitter yet", "type a row, or open a file", code="empty")
            )
        root[_placed("transmitters", root.place)] = rows
        if any(SIMULTANEOUS in cells for _, cells in filled):
            root[_placed(SIMULTANEOUS, root.place)] = _placed(list(_groups(filled)), root.place)
        return YamlDocument("Device", "", root, [], [])

    def _filled_rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """A row without a name is named by its frequency."""
        names = Counter(row.get("name", "").strip() for row in self.rows)
        for number, row in enumerate(self.rows):
            cells = {key: row[key].strip() for key in self.columns if row.get(key, "").strip()}
            if not cells:
                continue
            if "name" not in cells:
                name = cells.get(FREQUENCY.name, f"row {number + 1}")[:60]
                if is_bare(name):
                    name = f"{name} {self.units.get(FREQUENCY.name, '')}".strip()
                names[name] += 1
                cells["name"] = name if names[name] == 1 else f"{name} ({names[name]})"
            yield number, cells


def _with_warnings_on(labels: set[str], facts: Mapping[str, Any]) -> Mapping[str, Any]:
    """A warning about a row that has been renamed or removed is about every row."""
    if not isinstance(facts.get("doubts"), list):
        return facts
    warnings = []
    for warning in facts["doubts"]:
        named = warning.get("transmitters") if isinstance(warning, dict) else None
        if isinstance(named, list) and not labels.issuperset(map(str, named)):
            warning = {key: value for key, value in warning.items() if key != "transmitters"}
        warnings.append(warning)
    return {**facts, "doubts": warnings}


def is_bare(text: str) -> bool:
    """Tell whether a cell has numbers and no unit or word."""
    return bool(_BARE.fullmatch(text))


def key_with_unit(key: str, unit: str) -> str:
    """As a device file writes it, such as power_dBm."""
    return f"{key}_{unit.replace('/', '_').replace('%', 'percent')}"


def _placed(node: Any, place: Place) -> Any:
    own: Any
    if isinstance(node, Mapping):
        own = Map(
            {
                _placed(key, place): _placed(value, place)
                for key, value in node.items()
                if value != ""
            }
        )
    else:
        own = Seq(_placed(item, place) for item in node) if isinstance(node, list) else Text(node)
    own.place = place
    return own


def _transmitter(number: int, cells: Mapping[str, str], units: Mapping[str, str]) -> Map:
    entry, claimed = (_placed({}, cell_place(number, "name")) for _ in range(2))
    for key, text in cells.items():
        place = cell_place(number, key)
        unit = units.get(key) if is_bare(text) else None
        if key.startswith(CLAIMED):
            text = f"{text} {unit}" if unit else text
            claimed[_placed(key.removeprefix(CLAIMED), place)] = _placed(text, place)
        elif key != SIMULTANEOUS:
            # With the unit in its key, a bare 0.5 under % is questioned as it is in a table.
            entry[_placed(key_with_unit(key, unit) if unit else key, place)] = _placed(text, place)
    if claimed:
        entry[_placed("claimed", entry.place)] = claimed
    found: Map = entry
    return found


def _groups(rows: list[tuple[int, dict[str, str]]]) -> Iterator[list[str]]:
    groups: dict[str, list[dict[str, str]]] = {}
    listed = [groups_in(cells.get(SIMULTANEOUS, "")) for _, cells in rows]
    is_numbered = any(names and names != [YES] for names in listed)
    for (number, cells), names in zip(rows, listed, strict=True):
        if names is None or (is_numbered and names == [YES]):
            remedy = "give every row its groups, as in 1, 2, or 'alone'; or empty the column"
            raise InputError(
                Problem("this is no list of groups", remedy, cell_place(number, SIMULTANEOUS))
            )
        for name in names or [f"row {number}"]:
            groups.setdefault(name, []).append(cells)
    for members in groups.values():
        radios = {cells.get("radio", cells["name"]) for cells in members}
        transmitters = list(dict.fromkeys(cells["name"] for cells in members))
        yield from [transmitters] if len(radios) > 1 else ([name] for name in transmitters)


def grid_of(device: Device, root: Map, needs_source: bool = True) -> DeviceGrid:
    """From a device file. What it says once for all transmitters goes into each row."""
    keys, rows = device.vocabulary.typed, []
    of_device = {name for name, key in keys.items() if key.level == "device"}
    for item, groups in zip(device.transmitters, device.group_texts, strict=True):
        name = item.name if item.given_name is None or device.doubts else ""
        row = {"name": name, "radio": item.radio or "", SIMULTANEOUS: groups}
        if item.position:
            row[POSITION] = item.position
        row |= {key: text for key, text in item.written.items() if key not in of_device}
        rows.append(
            row
            | {
                CLAIMED + claim.value: with_heading_unit(claim.text, claim.unit)
                for claim in item.claims
            }
        )
    kept = ("ruleset", "market", "tier", "claimed")
    facts = {
        "name": device.name if device.is_named else "",
        **device.details,
        **{key: root[key] for key in kept if key in root},
    }
    if device.footnotes:
        notes = [device.details.get("notes"), *(note.text for note in device.footnotes)]
        facts["notes"] = "\n".join(filter(None, notes))
    facts |= {key: text for key, text in device.transmitters[0].written.items() if key in of_device}
    given = dict.fromkeys(key for row in rows for key in row)
    inputs = sorted(
        (key for key in given if key in keys),
        key=lambda key: (key != "frequency", key == "distance"),
    )
    columns = [
        "name",
        "radio",
        *([POSITION] if device.positions else []),
        *inputs,
        SIMULTANEOUS,
        *(key for key in given if key.startswith(CLAIMED)),
    ]
    # A cell with its unit, or a row called alone, would no longer raise the file's doubt.
    document = DeviceGrid(facts, columns, rows).document()
    raised = device_from(document, device.vocabulary, (), needs_source).doubts
    lost = [own for own in device.doubts if own.id not in {doubt.id for doubt in raised}]
    facts |= {"doubts": stated_doubts(device, lost)} if lost else {}
    units = {key: _column_unit(key, rows, device.vocabulary) for key in columns}
    return DeviceGrid(facts, columns, rows, {key: unit for key, unit in units.items() if unit})


def _column_unit(key: str, rows: Sequence[Mapping[str, str]], keys: Vocabulary) -> str:
    """Return the unit that most cells have, or none if a cell is a bare number already."""
    texts = [row[key] for row in rows if row.get(key)]
    if any(map(is_bare, texts)):
        return ""
    choices = unit_choices(key, keys)
    parts = (text.rpartition(" ") for text in texts)
    used = Counter(unit for number, _, unit in parts if is_bare(number))
    return max(choices, key=lambda unit: used[unit], default="")


def unit_choices(key: str, keys: Vocabulary) -> list[str]:
    """Return the units that a column may have, with the usual one first."""
    if key.startswith(CLAIMED):
        value = keys.values.get(key.removeprefix(CLAIMED))
        units = list(units_of(value.dimension)) if value and value.dimension else []
        return units if all(units) else []
    found = keys.typed.get(key)
    if found is None or found.words or not found.usual_unit:
        return []
    units = [found.usual_unit, *(found.units or units_of(found.dimension))]
    return [unit for unit in dict.fromkeys(units) if unit]


def blank_grid(keys: Vocabulary, with_result: bool = False) -> DeviceGrid:
    """The five columns that every table has come first, so that a block can be pasted as it is."""
    power, gain = keys.with_role("source")[0].name, keys.with_form("gains").name
    columns = ["name", FREQUENCY.name, power, gain, "distance"]
    if with_result:
        columns.append(CLAIMED + lexicon()["results"]["main"][0])
    columns += [keys.with_form("tolerance").name, "radio", SIMULTANEOUS]
    units = {key: choices[0] for key in columns if (choices := unit_choices(key, keys))}
    return DeviceGrid({}, columns, [], units)
