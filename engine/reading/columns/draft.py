"""Holds the columns while they are put together, with the faults and doubts found so far."""

from collections.abc import Sequence

import numpy as np

from ...base.array_types import Floats, Mask
from ...base.errors import BadValueError
from ...base.fields import TOP_FREQUENCY
from ...formulas.arrays import NAN, NO_ROW
from ...model.columns import Columns
from ...model.doubts import Doubt
from ...model.keys import Role, Vocabulary
from .cells import CellFault, Cells


class DraftColumns:
    """The values of some rows by the names of their keys, and not yet by the inputs of rules."""

    def __init__(self, written: Sequence[Cells], size: int, vocabulary: Vocabulary) -> None:
        self.written = written
        self.size = size
        self.vocabulary = vocabulary
        self.columns: Columns = {}
        self.faults: list[CellFault] = []
        self.doubts: list[Doubt] = []
        self.filled = {cells: cells.filled() for cells in written}

    def written_under(self, *keys: str) -> list[Cells]:
        return [cells for cells in self.written if cells.heading.key in keys]

    def filled_in_any(self, columns: Sequence[Cells]) -> Mask:
        if not columns:
            return NO_ROW
        rows = self.filled[columns[0]]
        for cells in columns[1:]:
            rows = rows | self.filled[cells]
        return rows

    def has(self, *keys: str) -> Mask:
        """Return the rows in which something is written under any of these keys."""
        return self.filled_in_any(self.written_under(*keys))

    def has_role(self, *roles: Role) -> Mask:
        return self.has(*(key.name for key in self.vocabulary.with_role(*roles)))

    def get(self, name: str) -> Floats:
        return self.columns.get(name, NAN)

    def merge(self, name: str, values: Floats) -> None:
        """Add values. Where a row has one already, the one that means more exposure is kept."""
        if name not in self.columns:
            self.columns[name] = values
            return
        if name == "frequency":
            self.merge(TOP_FREQUENCY, np.fmax(self.columns[name], values))
        key = self.vocabulary.keys.get(name)
        worse_of = np.fmin if key and key.worse == "lower" else np.fmax
        self.columns[name] = worse_of(self.columns[name], values)

    def doubt(
        self,
        rows: Mask,
        doubt_id: str,
        key: str,
        message: str,
        factor: Floats | float = 1.0,
        asks: str = "",
    ) -> None:
        """Add a doubt about the columns of a key, if any row has it.

        `message` follows the labels of those columns. A value for the key `asks` would decide it.
        """
        if not rows.any():
            return
        rows = np.broadcast_to(rows, self.size)
        factors = np.broadcast_to(factor, self.size)[rows]
        labels = [f"'{cells.heading.label}'" for cells in self.written_under(key)]
        text = f"{', '.join(dict.fromkeys(labels))}: {message}"
        self.doubts.append(Doubt(doubt_id, text, np.flatnonzero(rows), factors, asks))

    def refuse(self, rows: Mask, key: str, message: str, remedy: str) -> None:
        self.add_fault(rows, key, BadValueError(message, remedy))

    def add_fault(self, rows: Mask, key: str, error: BadValueError) -> None:
        """Add a fault at each row's first cell under a key, or else at the row as a whole."""
        if not rows.any():
            return
        rows = np.broadcast_to(rows, self.size)
        for cells in self.written_under(key):
            self.faults.append(CellFault(np.flatnonzero(rows & self.filled[cells]), cells, error))
            rows = rows & ~self.filled[cells]
        self.faults.append(CellFault(np.flatnonzero(rows), None, error))
