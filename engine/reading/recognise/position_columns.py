"""Which columns of a table hold positions, and which are each for one position."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.units import UNITS
from ...model.keys import DISTANCE, Vocabulary
from ..columns.cells import Heading
from .headers import CLAIMED, Headers
from .positions import POSITION, names_a_test, position_words, spelling_of, split_header
from .vocabulary import has_any, lexicon, plain_words

_FIELDS = ("electric field", "magnetic field")


def is_stated(header: str, known: Headers) -> bool:
    """Whether the user, and not a lab's wording, calls a column the position."""
    return header == POSITION or known.is_chosen(header)


def position_column(columns: Mapping[Heading, Sequence[str]], known: Headers) -> Heading | None:
    """Return the column of the person's or the probe's position, from each one's distinct cells."""
    if position_columns(columns, known.vocabulary):
        return None
    fitting = [h for h in columns if h.key == POSITION and _holds_test_positions(h, columns, known)]
    # Of Side and Test position, the longer header is the plainer.
    return max(fitting, key=lambda h: (is_stated(h.label, known), len(h.label)), default=None)


def _holds_test_positions(
    heading: Heading, columns: Mapping[Heading, Sequence[str]], known: Headers
) -> bool:
    """Tell the positions of a person or a probe from the places where antennas are mounted."""
    if is_stated(heading.label, known) or names_a_test(heading.label):
        return True
    if any(_is_measurement(other, known.vocabulary) or other.key == "name" for other in columns):
        return True
    distances = [h for h, cells in columns.items() if h.key == DISTANCE.name and len(cells) > 1]
    if not distances or not all(spelling_of(cell).scheme for cell in columns[heading]):
        return False
    labels = (plain_words(other.label) for other in columns if other.key in ("label", "radio"))
    names_antennas = any(has_any(words, position_words("antenna_headers")) for words in labels)
    return names_antennas or distances[0].unit == "mm" or columns[distances[0]][0].endswith("mm")


def _is_measurement(heading: Heading, vocabulary: Vocabulary) -> bool:
    return heading.key in vocabulary.typed and vocabulary.typed[heading.key].role == "measurement"


def as_measured_field(heading: Heading, vocabulary: Vocabulary) -> Heading | None:
    """Return a column of E or H as a measurement, unless its header says that it is calculated."""
    name = heading.key.removeprefix(CLAIMED)
    value = vocabulary.values.get(name) if heading.key.startswith(CLAIMED) else None
    if value is None or (value.effect or 0) <= 0 or value.dimension not in _FIELDS:
        return None
    words = plain_words(heading.label)
    if not heading.unit or has_any(words, position_words("not_measured")):
        return None
    for key in vocabulary.with_role("measurement"):
        if key.dimension == UNITS[heading.unit].dimension:
            # Columns that differ by these are not held against each other.
            apart = [word for word in words.split() if word in lexicon()["variants"].split()]
            part = " ".join([*apart, plain_words(split_header(heading.label)[0])]).strip()
            return Heading(heading.label, key.name, heading.unit, part)
    return None


class PositionColumns(NamedTuple):
    """The columns of a table that has a distance or a measurement for each position."""

    names: list[str]  # of the positions, as they are first spelt
    of_heading: dict[Heading, int]  # an index in `names`, for each column of one position
    inputs: list[Heading]  # a cell under one of these puts its row at that position

    def spread(self, is_given: Mapping[Heading, Values]) -> tuple[Values, Values]:
        """Return a row and a position for each new row, from masks of the rows under `inputs`.

        A row that is at no position stays, with -1.
        """
        size = len(is_given[self.inputs[0]])
        is_at = np.zeros((size, len(self.names) + 1), bool)
        for heading in self.inputs:
            is_at[:, self.of_heading[heading] + 1] |= is_given[heading]
        is_at[:, 0] = ~is_at.any(axis=1)
        rows, columns = np.nonzero(is_at)
        return rows, columns - 1


def position_columns(headings: Iterable[Heading], vocabulary: Vocabulary) -> PositionColumns | None:
    """Return None unless the table has inputs for two or more positions."""
    named = {h: position for h in headings if (position := split_header(h.label)[0])}
    inputs = [h for h in named if h.key == DISTANCE.name or _is_measurement(h, vocabulary)]
    names: dict[object, str] = {}
    for heading in inputs:
        names.setdefault(_identity(named[heading], named), named[heading])
    if len(names) < 2:
        return None
    of_heading = {}
    for heading, position in named.items():
        identity = _identity(position, named)
        is_for_one = heading in inputs or heading.key not in vocabulary.typed
        if identity in names and is_for_one:
            of_heading[heading] = list(names).index(identity)
    return PositionColumns(list(names.values()), of_heading, inputs)


def _identity(position: str, named: Mapping[Heading, str]) -> tuple[str, str]:
    """Top and Top edge are one position, unless one quantity has a column for each."""
    spelling = spelling_of(position)
    qualifiers: dict[str, set[str]] = {}
    for other, text in named.items():
        if spelling_of(text).place == spelling.place:
            qualifiers.setdefault(other.key, set()).add(spelling_of(text).qualifier)
    is_two = any(len(found) > 1 for found in qualifiers.values())
    return spelling.place, spelling.qualifier if is_two else ""
