"""What a reader is unsure of, and how much it could matter."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from ..base.quantities import LARGEST
from ..formulas.arrays import NAN, Values
from .columns import Columns, row_count

# Two kinds of column that no rule reads. No key can have these names.
DOUBT = "doubt factor"  # NaN for a row that is in no doubt
OWN = "claimed "  # before the name of a value that the table itself gives
UNBOUNDED = LARGEST


class Doubt(NamedTuple):
    id: str
    message: str  # it quotes the cell
    rows: Values  # their positions
    factor: Values = 1.0  # how many times higher their exposure may be; one, or one for each


class Entry(NamedTuple):
    """What became of some cells of a file."""

    text: str
    cells: str = ""  # as in C2:C9
    use: Literal["used", "harmless", "weighed"] = "used"

    def __str__(self) -> str:
        return self.text


def with_doubts(columns: Columns, doubts: Iterable[Doubt]) -> Columns:
    """Each doubt may hold, whether or not the others do."""
    if not (found := list(doubts)):
        return columns
    factors = np.array(np.broadcast_to(columns.get(DOUBT, NAN), row_count(columns)))
    for _, _, rows, factor in found:
        earlier = np.fmax(factors[rows], 1)
        factors[rows] = np.minimum(earlier * np.clip(factor, 1, UNBOUNDED), UNBOUNDED)
    return columns | {DOUBT: factors}


def among(doubts: Iterable[Doubt], rows: Values) -> Iterator[Doubt]:
    """Those on some rows, which are in order, with their positions among them."""
    for doubt in doubts:
        if (inside := np.isin(doubt.rows, rows)).any():
            factor = np.broadcast_to(doubt.factor, len(inside))[inside]
            yield doubt._replace(rows=np.searchsorted(rows, doubt.rows[inside]), factor=factor)


def texts_by_row(doubts: Iterable[Doubt], size: int) -> Values:
    texts = np.full(size, "", object)
    for name, message, rows, _ in doubts:
        texts[rows] += np.where(texts[rows] == "", "", " ").astype(object) + f"{name}: {message}"
    return texts
