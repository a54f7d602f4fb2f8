"""Warnings about the input: what a file's reader is unsure of, and how much it could matter."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..base.array_types import Floats, Indices, Values
from ..base.fields import LARGEST
from ..formulas.arrays import NAN
from .columns import Columns, row_count

# Columns that no rule reads. No key can have these names.
DOUBT = "doubt factor"  # how many times higher a row's exposure may be; NaN if it has no doubt
NEARER = "doubt distance"  # the least distance that a warning about the row mentions
REPORTED = "claimed "  # before the name of a value that the table itself gives

UNBOUNDED = LARGEST  # the factor of a doubt whose effect has no known limit
DISAGREEING = "figures-disagree"  # the id of a doubt that `review` counts as a wrong value


class Doubt(NamedTuple):
    """A warning about the input, with a bound on how much it could change the result."""

    id: str
    message: str  # it quotes the cell
    rows: Indices
    factor: Floats | float = 1.0  # how many times higher the exposure may be, in all or each row
    key: str = ""  # the device key whose value would decide it, if there is one
    distance: float = math.nan  # a nearer one than the rows', at which other rules may apply
    is_checked: bool = False  # by the user, who says that it does not affect the result

    @property
    def code(self) -> str:
        """The code by which the user marks it as checked. It changes with the quoted text."""
        return hashlib.sha256(self.message.encode(errors="replace")).hexdigest()[:6]


class ReadingEntry(NamedTuple):
    """What became of some cells of a file."""

    text: str
    cells: str = ""  # as in C2:C9
    use: Literal["used", "harmless", "weighed", "unchecked"] = "used"

    def __str__(self) -> str:
        return self.text


def with_doubts(columns: Columns, doubts: Iterable[Doubt]) -> Columns:
    """Return the columns with the doubts entered in `DOUBT` and `NEARER`."""
    doubts = list(doubts)
    if not doubts:
        return columns
    factors = _writable_copy(columns, DOUBT)
    for doubt in doubts:
        # Each doubt may be true whether or not the others are, so their factors multiply.
        earlier_factors = np.fmax(factors[doubt.rows], 1)
        new_factors = np.clip(doubt.factor, 1, UNBOUNDED)
        factors[doubt.rows] = np.minimum(earlier_factors * new_factors, UNBOUNDED)
        if not math.isnan(doubt.distance):
            distances = _writable_copy(columns, NEARER)
            rows = doubt.rows[_factor_by_row(doubt) > 1]
            distances[rows] = np.fmin(distances[rows], doubt.distance)
            columns = columns | {NEARER: distances}
    return columns | {DOUBT: factors}


def _writable_copy(columns: Columns, name: str) -> Floats:
    """Return a column with a value for each row, even if it is a scalar or is missing."""
    return np.array(np.broadcast_to(columns.get(name, NAN), row_count(columns)))


def _factor_by_row(doubt: Doubt) -> Floats:
    return np.broadcast_to(doubt.factor, len(doubt.rows))


def without_doubts(columns: Columns) -> Columns:
    return {name: values for name, values in columns.items() if name not in (DOUBT, NEARER)}


class DoubtsByDevice:
    """The doubts of a table of many devices, indexed so that those of each are quick to find."""

    def __init__(self, doubts: Sequence[Doubt], size: int) -> None:
        self._doubts = doubts
        # For each row: the index of each of its doubts, with the factor that it has in that row.
        self._by_row: list[list[tuple[int, float]]] = [[] for _ in range(size)]
        for index, doubt in enumerate(doubts):
            for row, factor in zip(doubt.rows.tolist(), _factor_by_row(doubt), strict=True):
                self._by_row[row].append((index, factor))

    def among(self, rows: Indices) -> Iterator[Doubt]:
        """Yield the doubts about some rows, with each row numbered by its position in `rows`."""
        positions: dict[int, list[int]] = {}  # by the index of a doubt
        factors: dict[int, list[float]] = {}
        for position, row in enumerate(rows.tolist()):
            for index, factor in self._by_row[row]:
                positions.setdefault(index, []).append(position)
                factors.setdefault(index, []).append(factor)
        for index in sorted(positions):
            doubt = self._doubts[index]
            yield doubt._replace(rows=np.array(positions[index]), factor=np.array(factors[index]))


def texts_by_row(doubts: Iterable[Doubt], size: int) -> Values:
    """Return a column of texts, with the ids and messages of each row's doubts."""
    texts = np.full(size, "", object)
    for doubt in doubts:
        separators = np.where(texts[doubt.rows] == "", "", " ").astype(object)
        texts[doubt.rows] += separators + f"{doubt.id}: {doubt.message}"
    return texts
