"""Joins masks of rows."""

from collections.abc import Iterable

from ..base.array_types import Mask
from ..formulas.arrays import NO_ROW


def union(masks: Iterable[Mask]) -> Mask:
    """Return the rows that are in any of the masks."""
    rows = NO_ROW
    for mask in masks:
        rows = mask if rows is NO_ROW else rows | mask
    return rows
