"""A device as a grid of texts, as a page shows it and takes it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...base.documents import Document, Map, Seq, Text
from ...base.errors import InputError, Place, Problem
from ...model.device import Device
from ...model.keys import Vocabulary
from ..assemble.simultaneous import SIMULTANEOUS, YES, groups_in
from ..recognise.headers import CLAIMED
from ..recognise.positions import POSITION
from .restating import stated_doubts
from .yaml_reader import device_from

NAME = "the grid"


def cell_place(row: int, key: str) -> Place:
    return Place(NAME, row + 1, cell=key)


@dataclass(frozen=True)
class Grid:
    facts: Mapping[str, Any]  # the keys of the whole device, as in its file
    columns: Sequence[str]
    rows: Sequence[Mapping[str, str]]

    def document(self) -> Document:
        """Every value has its cell as its place. Empty rows are left out."""
        root, rows = _placed(self.facts, Place(NAME)), Seq()
        rows.place, filled = root.place, []
        for number, row in enumerate(self.rows):
            if cells := {
                key: text.strip() for key in self.columns if (text := row.get(key, "")).strip()
            }:
                cells.setdefault("name", f"row {number + 1}")
                rows.append(_transmitter(number, cells))
                filled.append((number, cells))
        if not rows:
            raise InputError(
                Problem("there is no transmitter yet", "type a row, or open a file", code="empty")
            )
        root[_placed("transmitters", root.place)] = rows
        if any(SIMULTANEOUS in cells for _, cells in filled):
            root[_placed(SIMULTANEOUS, root.place)] = _placed(list(_groups(filled)), root.place)
        return Document("Device", "", root, [], [])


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


def _transmitter(number: int, cells: Mapping[str, str]) -> Map:
    entry, claimed = (_placed({}, cell_place(number, "name")) for _ in range(2))
    for key, text in cells.items():
        if key != SIMULTANEOUS:
            own, place = claimed if key.startswith(CLAIMED) else entry, cell_place(number, key)
            own[_placed(key.removeprefix(CLAIMED), place)] = _placed(text, place)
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


def grid_of(device: Device, root: Map) -> Grid:
    """From a device file. What it says once for all transmitters goes into each row."""
    keys, rows = device.vocabulary.typed, []
    of_device = {name for name, key in keys.items() if key.level == "device"}
    for item, groups in zip(device.transmitters, device.group_texts, strict=True):
        row = {"name": item.name, "radio": item.radio or "", SIMULTANEOUS: groups}
        if item.position:
            row[POSITION] = item.position
        row |= {key: text for key, text in item.written.items() if key not in of_device}
        rows.append(row | {CLAIMED + claim.value: claim.text for claim in item.claims})
    kept = ("ruleset", "market", "tier", "claimed")
    facts = {
        "name": device.name,
        **device.details,
        **{key: root[key] for key in kept if key in root},
    }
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
    raised = device_from(Grid(facts, columns, rows).document(), device.vocabulary).doubts
    lost = [own for own in device.doubts if own.id not in {doubt.id for doubt in raised}]
    return Grid(facts | ({"doubts": stated_doubts(device, lost)} if lost else {}), columns, rows)


def usual_columns(keys: Vocabulary) -> list[str]:
    chain = keys.with_role("source")[0], keys.with_form("tolerance"), keys.with_form("gains")
    return ["name", "radio", "frequency", *(key.name for key in chain), "distance", SIMULTANEOUS]
