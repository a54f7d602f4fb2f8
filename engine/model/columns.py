"""The columns that describe transmitters: what readers produce and rules read."""

import numpy as np

from ..base.array_types import Floats, Mask
from ..base.fields import TOP_FREQUENCY
from ..formulas.arrays import NAN, RowSelection, take
from .keys import Vocabulary

Columns = dict[str, Floats]  # by input; NaN where it is not given


def take_rows(columns: Columns, rows: RowSelection) -> Columns:
    return {name: take(values, rows) for name, values in columns.items()}


def with_tops(columns: Columns) -> Columns:
    """Where some rows have a frequency range, make each single frequency the top of its range."""
    if TOP_FREQUENCY not in columns:
        return columns
    return columns | {TOP_FREQUENCY: np.fmax(columns[TOP_FREQUENCY], columns["frequency"])}


def row_count(columns: Columns) -> int:
    return len(columns["frequency"])


def is_measured(columns: Columns, vocabulary: Vocabulary) -> Mask:
    """Return the rows that have a measurement of any kind."""
    has_measurement = np.zeros(row_count(columns), bool)
    for key in vocabulary.with_role("measurement"):
        has_measurement |= ~np.isnan(columns.get(key.input, NAN))
    return has_measurement
