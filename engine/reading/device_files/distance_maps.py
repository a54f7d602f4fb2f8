"""`distance: {top: 5 mm, left: 45 mm}`, which is short for a row at each position."""

from dataclasses import replace
from typing import NamedTuple

from ...base.documents import Map, Text
from ...base.errors import Problem, suggest
from ...model.keys import DISTANCE, Vocabulary
from ..assemble.transmitters import RawRow, Written
from ..columns.cells import Heading
from ..recognise.positions import spelling_of


class DistanceMap(NamedTuple):
    heading: Heading
    cells: dict[str, Written]  # by position

    def at(self, position: str) -> Written | None:
        wanted = spelling_of(position)
        alike = [text for text in self.cells if spelling_of(text).place == wanted.place]
        same = [text for text in alike if spelling_of(text) == wanted] or alike
        return self.cells[same[0]] if len(same) == 1 else None


def distance_map(heading: Heading, node: Map, problems: list[Problem]) -> DistanceMap:
    cells = {}
    for position, value in node.items():
        if not position.strip():
            problems.append(Problem("a position has no name", "name it, as in top", node.place))
        elif isinstance(value, Text):
            cells[position.strip()] = Written(value, value.place)
    if not node:
        remedy = "give a distance for each, as in {top: 5 mm, left: 45 mm}"
        problems.append(Problem("no position is given", remedy, node.place))
    return DistanceMap(heading, cells)


def rows_at_positions(
    row: RawRow, distances: DistanceMap, vocabulary: Vocabulary, problems: list[Problem]
) -> list[RawRow]:
    """A row that names its own position takes only that distance."""
    cells = distances.cells
    if row.position:
        if (cell := distances.at(row.position)) is None:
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
