"""Brings each device's rows together, wherever they lie, in bounded memory."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from ...base.spool import Spool
from ...base.threads import one_ahead
from ...model.grouping import Roster
from .reader import BatchReader

SHELF_ROWS = 500_000


class Shelves:
    """Rows wait on shelves chosen by their device, so that each shelf holds whole devices."""

    def __init__(self, reader: BatchReader, spool: Spool) -> None:
        self.reader, self.spool, self.size = reader, spool, 0
        count = 1 + reader.rows // SHELF_ROWS
        self.shelves: list[list[pl.DataFrame | Path]] = [[] for _ in range(count)]

    def put(self, part: pl.DataFrame) -> None:
        shelf, error = pl.col("device").hash() % len(self.shelves), pl.col("error").is_not_null()
        frame = (
            part.drop("doubts")
            .with_row_index("row", self.size)
            .with_columns(shelf=shelf, error=error)
        )
        for (index,), rows in frame.partition_by("shelf", as_dict=True, include_key=False).items():
            self.shelves[index].append(self.spool.put(rows))
        self.size += len(part)

    def drain(self) -> Iterator[tuple[pl.DataFrame, Roster]]:
        filled = (self.spool.drain(held) for held in self.shelves if held)
        frames = (pl.concat(parts, how="diagonal", rechunk=True) for parts in filled)
        return one_ahead((frame, self.reader.enrol(frame)) for frame in frames)
