"""What a reader is unsure of, and how much it could matter."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.fields import LARGEST
from ..formulas.arrays import NAN
from .columns import Columns, row_count

# Columns that no rule reads. No key can have these names.
DOUBT = "doubt factor"  # NaN for a row that is in no doubt
NEARER = "doubt distance"  # the least distance that a warning about the row mentions
REPORTED = "claimed "  # before the name of a value that the table itself gives
UNBOUNDED = LARGEST
DISAGREEING = "figures-disagree"  # the id of a doubt that `review` counts as a wrong figure


class Doubt(NamedTuple):
    id: str
    message: str  # it quotes the cell
    rows: Values  # their positions
    factor: Values = 1.0  # how many times higher their exposure may be; one, or one for each
    key: str = ""  # the device key whose value would settle it, if there is one
    distance: float = math.nan  # a nearer one than the rows', at which other rules may apply
    is_checked: bool = False  # by the user, who says that it does not affect the result

    @property
    def code(self) -> str:
        """The user names a checked warning by this. It changes with the text that is quoted."""
        return hashlib.sha256(self.message.encode(errors="replace")).hexdigest()[:6]


class ReadingEntry(NamedTuple):
    """What became of some cells of a file."""

    text: str
    cells: str = ""  # as in C2:C9
    use: Literal["used", "harmless", "weighed", "unchecked"] = "used"

    def __str__(self) -> str:
        return self.text


def with_doubts(columns: Columns, doubts: Iterable[Doubt]) -> Columns:
    """Each doubt may hold, whether or not the others do."""
    if not (found := list(doubts)):
        return columns
    factors = np.array(np.broadcast_to(columns.get(DOUBT, NAN), row_count(columns)))
    for doubt in found:
        earlier = np.fmax(factors[doubt.rows], 1)
        factors[doubt.rows] = np.minimum(earlier * np.clip(doubt.factor, 1, UNBOUNDED), UNBOUNDED)
        if not math.isnan(doubt.distance):
            nearest = np.array(np.broadcast_to(columns.get(NEARER, NAN), len(factors)))
            is_open = np.broadcast_to(doubt.factor, len(doubt.rows)) > 1
            rows = doubt.rows[is_open]
            nearest[rows] = np.fmin(nearest[rows], doubt.distance)
            columns = columns | {NEARER: nearest}
    return columns | {DOUBT: factors}


def without_doubts(columns: Columns) -> Columns:
    return {name: values for name, values in columns.items() if name not in (DOUBT, NEARER)}


class DoubtsByDevice:
    """The doubts of a table, ready to be dealt to its devices."""

    def __init__(self, doubts: Sequence[Doubt], size: int) -> None:
        self.by_row: list[list[tuple[int, float]]] = [[] for _ in range(size)]
        self.doubts = doubts
        for number, doubt in enumerate(doubts):
            factors = np.broadcast_to(doubt.factor, len(doubt.rows))
            for row, factor in zip(doubt.rows.tolist(), factors, strict=True):
                self.by_row[row].append((number, factor))

    def among(self, rows: Values) -> Iterator[Doubt]:
        """Those on some rows, with their positions among them."""
        found: dict[int, list[tuple[int, float]]] = {}
        for position, row in enumerate(rows.tolist()):
            for number, factor in self.by_row[row]:
                found.setdefault(number, []).append((position, factor))
        for number, pairs in sorted(found.items()):
            positions, factors = map(np.array, zip(*pairs, strict=True))
            yield self.doubts[number]._replace(rows=positions, factor=factors)


def texts_by_row(doubts: Iterable[Doubt], size: int) -> Values:
    texts = np.full(size, "", object)
    for doubt in doubts:
        gaps = np.where(texts[doubt.rows] == "", "", " ").astype(object)
        texts[doubt.rows] += gaps + f"{doubt.id}: {doubt.message}"
    return texts
