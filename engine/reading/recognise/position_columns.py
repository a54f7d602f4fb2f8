"""Finds which column of a table holds test positions, or which columns are each for one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...base.array_types import Indices, Mask
from ...base.units import UNITS
from ...model.keys import DISTANCE, Vocabulary
from ..columns.cells import Heading
from .headers import CLAIMED, Headers
from .positions import POSITION, names_a_test, position_in, position_words, spelling_of
from .vocabulary import has_any, lexicon, plain_words

_FIELD_DIMENSIONS = ("electric field", "magnetic field")

DistinctCells = Mapping[Heading, Sequence[str]]  # the different texts in each column


def is_stated(header: str, headers: Headers) -> bool:
    """Tell whether the user, and not a lab's wording, calls a column the position."""
    return header == POSITION or headers.is_chosen(header)


def position_column(columns: DistinctCells, headers: Headers) -> Heading | None:
    """Return the one column that says where the person or the probe is."""
    if position_columns(columns, headers.vocabulary):
        return None
    candidates = []
    for heading in columns:
        if heading.key == POSITION and _holds_test_positions(heading, columns, headers):
            candidates.append(heading)

    def plainness(heading: Heading) -> tuple[bool, int]:
        # Of Side and Test position, the longer header is the plainer.
        return is_stated(heading.label, headers), len(heading.label)

    return max(candidates, key=plainness, default=None)


def _holds_test_positions(heading: Heading, columns: DistinctCells, headers: Headers) -> bool:
    """Tell the positions of a person or a probe from the places where antennas are mounted."""
    if is_stated(heading.label, headers) or names_a_test(heading.label):
        return True
    if any(is_measurement(other, headers.vocabulary) or other.key == "name" for other in columns):
        return True
    distance = _varying_distance(columns)
    if distance is None or not all(spelling_of(cell).scheme for cell in columns[heading]):
        return False
    if any(_names_antennas(other) for other in columns):
        return True
    return distance.unit == "mm" or columns[distance][0].endswith("mm")


def _varying_distance(columns: DistinctCells) -> Heading | None:
    """Return the first column of distances that is not the same in every row."""
    for heading, cells in columns.items():
        if heading.key == DISTANCE.name and len(cells) > 1:
            return heading
    return None


def _names_antennas(heading: Heading) -> bool:
    if heading.key not in ("label", "radio"):
        return False
    return has_any(plain_words(heading.label), position_words("antenna_headers"))


def is_measurement(heading: Heading, vocabulary: Vocabulary) -> bool:
    return heading.key in vocabulary.typed and vocabulary.typed[heading.key].role == "measurement"


def calculation_inputs(vocabulary: Vocabulary) -> set[str]:
    """Return the keys of power and gain, which show that a table calculates its fields."""
    keys = {key.name for key in vocabulary.with_role("source")}
    keys.add(vocabulary.with_form("gains").name)
    return keys


def as_measured_field(heading: Heading, vocabulary: Vocabulary) -> Heading | None:
    """Return a column of E or H as a measurement, unless its header says that it is calculated."""
    if not heading.unit or not _is_reported_field(heading.key, vocabulary):
        return None
    words = plain_words(heading.label)
    if has_any(words, position_words("not_measured")):
        return None
    for key in vocabulary.with_role("measurement"):
        if key.dimension == UNITS[heading.unit].dimension:
            # Columns that differ by these words are not compared with each other.
            variants = [word for word in words.split() if word in lexicon()["variants"].split()]
            position = plain_words(position_in(heading.label))
            part = " ".join([*variants, position]).strip()
            return Heading(heading.label, key.name, heading.unit, part)
    return None


def _is_reported_field(key: str, vocabulary: Vocabulary) -> bool:
    """Tell whether a key is that of a reported field strength, and not of its limit."""
    if not key.startswith(CLAIMED):
        return False
    value = vocabulary.values.get(key.removeprefix(CLAIMED))
    if value is None or value.effect is None:
        return False
    return value.effect > 0 and value.dimension in _FIELD_DIMENSIONS


class PositionColumns(NamedTuple):
    """The columns of a table that has a distance or a measurement for each position."""

    names: list[str]  # of the positions, as they are first spelt
    of_heading: dict[Heading, int]  # an index in `names`, for each column of one position
    inputs: list[Heading]  # a cell under one of these puts its row at that position

    def spread(self, is_given: Mapping[Heading, Mask]) -> tuple[Indices, Indices]:
        """Make a row for each position of each row, and return the old row and position of each.

        `is_given` tells which rows have a cell under each of `inputs`. A row that is at no
        position stays, with the position -1.
        """
        row_count = len(is_given[self.inputs[0]])
        # Column 0 is for the rows that are at no position.
        is_at = np.zeros((row_count, len(self.names) + 1), bool)
        for heading in self.inputs:
            is_at[:, self.of_heading[heading] + 1] |= is_given[heading]
        is_at[:, 0] = ~is_at.any(axis=1)
        rows, columns = np.nonzero(is_at)
        return rows, columns - 1


def position_columns(headings: Iterable[Heading], vocabulary: Vocabulary) -> PositionColumns | None:
    """Return the columns for each position, if the table has inputs for two or more positions."""
    positions: dict[Heading, str] = {}
    for heading in headings:
        if position := position_in(heading.label):
            positions[heading] = position
    inputs = []
    name_by_identity: dict[tuple[str, str], str] = {}
    for heading, position in positions.items():
        if heading.key == DISTANCE.name or is_measurement(heading, vocabulary):
            inputs.append(heading)
            name_by_identity.setdefault(_position_identity(position, positions), position)
    if len(name_by_identity) < 2:
        return None
    identities = list(name_by_identity)
    index_by_heading = {}
    for heading, position in positions.items():
        identity = _position_identity(position, positions)
        is_for_one_position = heading in inputs or heading.key not in vocabulary.typed
        if identity in identities and is_for_one_position:
            index_by_heading[heading] = identities.index(identity)
    return PositionColumns(list(name_by_identity.values()), index_by_heading, inputs)


def _position_identity(position: str, positions: Mapping[Heading, str]) -> tuple[str, str]:
    """Return a position's place, with its qualifier if that tells it from another.

    Top and Top edge are one position, unless one quantity has a column for each.
    """
    spelling = spelling_of(position)
    qualifiers_by_key: dict[str, set[str]] = {}
    for heading, other_position in positions.items():
        other = spelling_of(other_position)
        if other.place == spelling.place:
            qualifiers_by_key.setdefault(heading.key, set()).add(other.qualifier)
    if any(len(qualifiers) > 1 for qualifiers in qualifiers_by_key.values()):
        return spelling.place, spelling.qualifier
    return spelling.place, ""
