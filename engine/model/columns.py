"""The columns that describe transmitters: what readers produce and rules read."""

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..formulas.arrays import NAN, take
from .keys import Vocabulary

Columns = dict[str, Values]  # by input; NaN where it is not given


def take_rows(columns: Columns, rows: Values) -> Columns:
    return {name: take(values, rows) for name, values in columns.items()}


def with_tops(columns: Columns) -> Columns:
    """Among ranges, a single frequency is its own top."""
    if TOP_FREQUENCY not in columns:
        return columns
    return columns | {TOP_FREQUENCY: np.fmax(columns[TOP_FREQUENCY], columns["frequency"])}


def row_count(columns: Columns) -> int:
    return len(columns["frequency"])


def is_measured(columns: Columns, vocabulary: Vocabulary) -> Values:
    """The rows that have a measurement of any kind."""
    found = np.zeros(row_count(columns), bool)
    for key in vocabulary.with_role("measurement"):
        found |= ~np.isnan(columns.get(key.input, NAN))
    return found
