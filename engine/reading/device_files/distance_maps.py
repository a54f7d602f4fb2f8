"""Reads `distance: {top: 5 mm, left: 45 mm}`, which is short for a row at each position."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ...base.documents import Map, Text
from ...base.errors import BadValueError, Problem, suggest
from ...model.keys import DISTANCE, Vocabulary
from ..assemble.transmitters import RawRow, Written
from ..columns.cells import Heading
from ..recognise.positions import spelling_of


class DistanceMap(NamedTuple):
    """A distance for each of some positions."""

    heading: Heading
    cells: dict[str, Written]  # by position

    def at(self, position: str) -> Written | None:
        """Return the distance at a position, however it is spelt, if exactly one entry fits."""
        wanted = spelling_of(position)
        matches = [name for name in self.cells if spelling_of(name) == wanted]
        if not matches:
            matches = [name for name in self.cells if spelling_of(name).place == wanted.place]
        return self.cells[matches[0]] if len(matches) == 1 else None


def find_distance_map(
    entry: Map, vocabulary: Vocabulary, problems: list[Problem]
) -> DistanceMap | None:
    """Return the distances by position that a device or a transmitter gives, if it gives any."""
    maps = []
    for label, value in entry.items():
        if not isinstance(value, Map):
            continue
        if heading := _as_distance_heading(label, vocabulary):
            maps.append(DistanceMap(heading, _cells_by_position(value, problems)))
    if len(maps) > 1:
        place = entry.key_place(maps[1].heading.label)
        problems.append(Problem("the distances are given twice", "keep one", place))
    return maps[0] if maps else None


def _as_distance_heading(label: str, vocabulary: Vocabulary) -> Heading | None:
    with suppress(BadValueError):  # it is reported with the other values of the entry
        if key_and_unit := vocabulary.find(label):
            key, unit = key_and_unit
            if key.name == DISTANCE.name:
                return Heading(label, DISTANCE.name, unit)
    return None


def _cells_by_position(node: Map, problems: list[Problem]) -> dict[str, Written]:
    cells = {}
    for position, value in node.items():
        if not position.strip():
            problems.append(Problem("a position has no name", "name it, as in top", node.place))
        elif isinstance(value, Text):
            cells[position.strip()] = Written(value, value.place)
    if not node:
        remedy = "give a distance for each, as in {top: 5 mm, left: 45 mm}"
        problems.append(Problem("no position is given", remedy, node.place))
    return cells


def rows_at_positions(
    row: RawRow, distances: DistanceMap, vocabulary: Vocabulary, problems: list[Problem]
) -> list[RawRow]:
    """Return a copy of the row for each position, or only for the one that the row names."""
    cells = distances.cells
    if row.position:
        cell = distances.at(row.position)
        if cell is None:
            message = f"no {DISTANCE.name} is given for the position '{row.position}'"
            problems.append(Problem(message, suggest(row.position, cells), row.place))
            return [row]
        cells = {row.position: cell}
    measurements = {key.name for key in vocabulary.with_role("measurement")}
    is_measured = any(heading.key in measurements for heading in row.cells)
    if len(cells) > 1 and (is_measured or row.claims):
        subject = "a measurement" if is_measured else "a reported value"
        remedy = "give a row for each position, with one name and the key position"
        problems.append(Problem(f"{subject} applies to one position only", remedy, row.place))
    rows = []
    for position, cell in cells.items():
        rows.append(replace(row, position=position, cells=row.cells | {distances.heading: cell}))
    return rows or [row]
