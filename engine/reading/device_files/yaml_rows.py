"""Turns the transmitters of a device file into rows of text.

Only what has the right shape is read. The schema reports the rest, so all errors come at once.
"""

from collections.abc import Iterator
from typing import TypeVar

from ...base.documents import Map, Seq, Text
from ...base.errors import BadValueError, Problem
from ...model.device import Claim
from ...model.keys import DISTANCE, Vocabulary
from ..assemble.transmitters import RawRow, RowCells, Written, made_up
from ..columns.cells import Heading
from ..recognise.positions import POSITION
from .distance_maps import find_distance_map, rows_at_positions

_Node = TypeVar("_Node", Map, Seq, Text)


def elements_of(node: object, kind: type[_Node]) -> list[_Node]:
    """Return the elements of a list that are of one kind, or none if the node is no list."""
    if not isinstance(node, Seq):
        return []
    return [element for element in node if isinstance(element, kind)]


def claims_in(entry: Map) -> Iterator[Claim]:
    """Yield the reported results of a device or a transmitter."""
    claimed = entry.get("claimed")
    if isinstance(claimed, Map):
        for name, text in claimed.items():
            if isinstance(text, Text):
                yield Claim(str(name), str(text), None, text.place)


class YamlRowReader:
    """Reads the transmitters of one device file, and adds their errors to `problems`."""

    def __init__(self, root: Map, vocabulary: Vocabulary, problems: list[Problem]) -> None:
        self.vocabulary = vocabulary
        self.problems = problems
        # The top of the file gives these to each transmitter that has no value for their key.
        self.shared_cells: RowCells = {}
        for heading, cell in self._cells_in(root).items():
            if vocabulary.keys[heading.key].level != "transmitter":
                self.shared_cells[heading] = cell
        self.shared_distances = find_distance_map(root, vocabulary, problems)

    def rows_of(self, entry: Map, number: int) -> list[RawRow]:
        """Return a transmitter's row at each of its positions. `number` counts from 1."""
        cells = self._cells_in(entry)
        given_keys = {heading.key for heading in cells}
        position = _name_under(POSITION, entry)
        distances = find_distance_map(entry, self.vocabulary, self.problems)
        if distances:
            given_keys.add(DISTANCE.name)
            if position and len(distances.cells) > 1:
                message = "both a position and a distance for each position are given"
                self.problems.append(Problem(message, "keep one", position.place))
        elif DISTANCE.name not in given_keys:
            distances = self.shared_distances
        for heading, cell in self.shared_cells.items():
            if heading.key not in given_keys:
                cells[heading] = cell
        name = _name_under("name", entry)
        if name is None:
            name = Written(made_up(f"transmitter {number}"), entry.place)
        row = RawRow(name, entry.place, _name_under("radio", entry), cells, list(claims_in(entry)))
        if position:
            row.position = position.text
        if distances is None:
            return [row]
        return rows_at_positions(row, distances, self.vocabulary, self.problems)

    def _cells_in(self, entry: Map) -> RowCells:
        """Return the inputs of a device or a transmitter. A list of gains becomes one cell."""
        cells = {}
        for label, value in entry.items():
            try:
                key_and_unit = self.vocabulary.find(label)
            except BadValueError as error:
                self.problems.append(error.at(entry.key_place(label)))
                continue
            if key_and_unit is None:
                continue
            key, unit = key_and_unit
            heading = Heading(label, key.name, unit)
            if isinstance(value, Text):
                cells[heading] = Written(value, value.place)
            elif key.form == "gains":
                gains = elements_of(value, Text)
                if gains:
                    cells[heading] = Written("; ".join(gains), value.place)
        return cells


def _name_under(key: str, entry: Map) -> Written | None:
    """Return the name of a transmitter, its radio or its position, unless that is blank."""
    value = entry.get(key)
    if isinstance(value, Text) and value.strip():
        return Written(value.strip(), value.place)
    return None
