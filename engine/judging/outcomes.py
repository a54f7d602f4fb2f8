"""What the evaluator gives for rows, and how the outcomes of several blocks of rows are joined."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.array_types import Bits, Codes, Floats, Values
from .terms import Terms


class Outcomes(NamedTuple):
    """The result for each row. A row with a frequency range has that of its worst frequency."""

    rank: Codes
    route: Codes  # the position of the route that decided, or came closest; -1 for none
    ratio: Floats
    frequency: Floats
    cautions: Bits
    values: dict[str, Floats]
    terms: list[Terms]  # one for each sum of each group route, in order

    def arrays(self) -> list[Values]:
        """Return all the arrays, in the order that `with_arrays` takes them."""
        arrays: list[Values] = [self.rank, self.route, self.ratio, self.frequency, self.cautions]
        arrays.extend(self.values.values())
        for terms in self.terms:
            arrays.extend(terms)
        return arrays

    def with_arrays(self, arrays: Iterator[Values]) -> "Outcomes":
        rank, route, ratio, frequency, cautions = (next(arrays) for _ in range(5))
        values = {name: next(arrays) for name in self.values}
        terms = []
        for _ in self.terms:
            terms.append(Terms._make(next(arrays) for _ in Terms._fields))
        return Outcomes(rank, route, ratio, frequency, cautions, values, terms)

    def for_each_row(self, size: int) -> "Outcomes":
        """Return the outcomes with each scalar as a view of `size` rows."""
        # An array is copied because it may be the caller's input, which the caller may change.
        return self.with_arrays(
            array.copy() if array.ndim else np.broadcast_to(array, size) for array in self.arrays()
        )


def joined_blocks(blocks: Iterable[tuple[slice, Outcomes]], size: int) -> Outcomes:
    """Return the outcomes of all `size` rows, from those of each block of rows in turn."""
    columns: list[_GrowingColumn] = []
    for rows, outcomes in blocks:
        arrays = outcomes.arrays()
        if not columns:
            columns = [_GrowingColumn(size) for _ in arrays]
        for column, array in zip(columns, arrays, strict=True):
            column.put(rows, array)
    return outcomes.with_arrays(column.finished() for column in columns)


class _GrowingColumn:
    """A column that is filled block by block. It stays a scalar while all its blocks are equal."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: Values | None = None

    def put(self, rows: slice, block: Values) -> None:
        earlier = self._values
        if earlier is not None and earlier.ndim:
            earlier[rows] = block
            return
        if block.ndim == 0 and (earlier is None or np.array_equal(earlier, block, equal_nan=True)):
            self._values = block
            return
        self._values = np.empty(self._size, block.dtype)
        if earlier is not None:
            self._values[: rows.start] = earlier
        self._values[rows] = block

    def finished(self) -> Values:
        assert self._values is not None
        return self._values if self._values.ndim else np.broadcast_to(self._values, self._size)
