"""Columns while they are being put together, by key, with the faults found so far."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError
from ...base.fields import TOP_FREQUENCY
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.doubts import Doubt
from ...model.keys import Vocabulary
from .cells import CellFault, Cells


class DraftColumns:
    def __init__(self, written: Sequence[Cells], size: int, vocabulary: Vocabulary) -> None:
        self.written, self.size, self.vocabulary = written, size, vocabulary
        self.columns: Columns = {}
        self.faults: list[CellFault] = []
        self.doubts: list[Doubt] = []
        self.filled = {cells: cells.filled() for cells in written}

    def has(self, *keys: str) -> Values:
        masks = [mask for cells, mask in self.filled.items() if cells.heading.key in keys]
        return reduce(np.logical_or, masks) if masks else np.False_

    def get(self, name: str) -> Values:
        return self.columns.get(name, NAN)

    def merge(self, name: str, values: Values) -> None:
        if name == "frequency" and name in self.columns:
            self.merge(TOP_FREQUENCY, np.fmax(self.columns[name], values))
        # Of two forms of one quantity, the one that means more exposure is kept.
        key = self.vocabulary.keys.get(name)
        worse = np.fmin if key and key.worse == "lower" else np.fmax
        self.columns[name] = worse(self.columns[name], values) if name in self.columns else values

    def doubt(
        self, rows: Values, name: str, key: str, message: str, factor: Values = 1.0, asks: str = ""
    ) -> None:
        """`message` follows the headings of the key. A value for `asks` would settle it."""
        if rows.any():
            rows, factor = (np.broadcast_to(part, self.size) for part in (rows, factor))
            labels = (f"'{c.heading.label}'" for c in self.written if c.heading.key == key)
            text = f"{', '.join(dict.fromkeys(labels))}: {message}"
            self.doubts.append(Doubt(name, text, np.flatnonzero(rows), factor[rows], asks))

    def refuse(self, rows: Values, key: str | None, message: str, remedy: str) -> None:
        self.blame(rows, key, BadValueError(message, remedy))

    def blame(self, rows: Values, key: str | None, error: BadValueError) -> None:
        if not rows.any():
            return
        rows = np.broadcast_to(rows, self.size)
        for cells in (cells for cells in self.written if cells.heading.key == key):
            self.faults.append(CellFault(np.flatnonzero(rows & self.filled[cells]), cells, error))
            rows = rows & ~self.filled[cells]
        self.faults.append(CellFault(np.flatnonzero(rows), None, error))
