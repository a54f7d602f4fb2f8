"""Writes the rows of a batch as CSV or Parquet."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import polars as pl

from ..base.files import file_error, replacing
from ..base.spool import scratch_folder
from .text.spreadsheet import FORMULA_START, safe_cell

_COLUMNS_WITH_USER_TEXT = ("device", "name", "position", "error", "doubts", "reason")
_UNSAFE_TEXT = FORMULA_START + r"|[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]"


def write_batch(frames: Callable[[Path], Iterable[pl.DataFrame]], output: Path) -> None:
    """Write the rows in the format that the name of `output` asks for.

    `frames` is called with a scratch folder, and returns the rows in parts.
    """
    suffix = output.suffix.lower()
    if suffix not in (".csv", ".parquet"):
        remedy = "end the name in .csv or .parquet"
        raise file_error(output, "a batch cannot be written in this format", remedy)
    # The scratch folder is beside the output, because the system's may be held in memory.
    with replacing(output) as unfinished, scratch_folder(unfinished.parent) as scratch:
        if suffix == ".csv":
            _write_csv(frames(scratch), unfinished)
        else:
            _write_parquet(frames(scratch), unfinished, scratch)


def _write_csv(frames: Iterable[pl.DataFrame], path: Path) -> None:
    # A thread flushes each part to the disk while the next is being formatted.
    with path.open("wb", buffering=0) as file, ThreadPoolExecutor(1) as disk_thread:
        syncs = []
        for index, frame in enumerate(frames):
            names = [name for name in _COLUMNS_WITH_USER_TEXT if name in frame]
            safe_frame = frame.with_columns(_safe_column(frame[name]) for name in names)
            safe_frame.write_csv(file, include_header=index == 0)
            syncs.append(disk_thread.submit(os.fsync, file.fileno()))
        for sync in syncs:
            sync.result()


def _safe_column(column: pl.Series) -> pl.Series:
    """Return a column in which no text is a spreadsheet formula or has a control character."""
    unsafe_texts = column.filter(column.str.contains(_UNSAFE_TEXT)).unique().to_list()
    if not unsafe_texts:
        return column
    return column.replace(unsafe_texts, list(map(safe_cell, unsafe_texts)))


def _write_parquet(frames: Iterable[pl.DataFrame], path: Path, scratch: Path) -> None:
    parts = []
    for index, frame in enumerate(frames):
        part = scratch / f"output-{index}"
        frame.write_parquet(part, compression="uncompressed", statistics=False)
        parts.append(part)
    pl.scan_parquet(parts, glob=False).sink_parquet(path)
