"""Brings each device's rows together, wherever they lie, in bounded memory."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polars as pl

from ...base.spool import Spool
from ...model.grouping import RowIndex
from ..assemble.simultaneous import SimultaneousGroups
from .reader import BatchReader

PARTITION_ROWS = 150_000


class Partition(NamedTuple):
    """The rows of some whole devices, and their groups for simultaneous transmission."""

    frame: pl.DataFrame
    roster: RowIndex
    on_air: SimultaneousGroups


class Partitions:
    """Rows are parted by the hash of their device, so that each partition holds whole devices."""

    def __init__(self, reader: BatchReader, spool: Spool) -> None:
        self.size = 0
        self._reader = reader
        self._spool = spool
        count = 1 + reader.rows // PARTITION_ROWS
        self._partitions: list[list[pl.DataFrame | Path]] = [[] for _ in range(count)]

    def put(self, part: pl.DataFrame) -> None:
        frame = part.drop("doubts").with_row_index("row", self.size)
        frame = frame.with_columns(
            partition=pl.col("device").hash() % len(self._partitions),
            error=pl.col("error").is_not_null(),
        )
        by_partition = frame.partition_by("partition", as_dict=True, include_key=False)
        for (index,), rows in by_partition.items():
            self._partitions[index].append(self._spool.put(rows))
        self.size += len(part)

    def drain(self) -> Iterator[Partition]:
        """Yield each partition once, and let go of it."""
        for pieces in self._partitions:
            if pieces:
                frame = pl.concat(self._spool.drain(pieces), how="diagonal", rechunk=True)
                frame = self._reader.with_settled_positions(frame)
                roster = self._reader.row_index_of(frame)
                yield Partition(frame, roster, self._reader.on_air(frame, roster))
