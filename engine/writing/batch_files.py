"""Writes the rows of a batch as CSV or Parquet."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import polars as pl

from ..base.files import file_error, replacing
from ..base.spool import scratch_folder
from .text.spreadsheet import FORMULA_START, inert

_USERS_TEXT = ("device", "name", "position", "error", "doubts", "reason")
_NOT_PLAIN = FORMULA_START + r"|[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]"


def write_batch(frames: Callable[[Path], Iterable[pl.DataFrame]], output: Path) -> None:
    """`frames` gets a scratch folder beside the output: a system's own may be held in memory."""
    if (write := {".csv": write_csv, ".parquet": write_parquet}.get(output.suffix.lower())) is None:
        remedy = "end the name in .csv or .parquet"
        raise file_error(output, "a batch cannot be written in this format", remedy)
    with replacing(output) as unfinished, scratch_folder(unfinished.parent) as scratch:
        write(frames(scratch), unfinished, scratch)


def write_csv(frames: Iterable[pl.DataFrame], path: Path, _: Path) -> None:
    """The disk takes each part while the next is being formatted."""
    with path.open("wb", buffering=0) as file, ThreadPoolExecutor(1) as disk:
        syncs = []
        for number, frame in enumerate(frames):
            inert_frame = frame.with_columns(_inert(frame[n]) for n in _USERS_TEXT if n in frame)
            inert_frame.write_csv(file, include_header=not number)
            syncs.append(disk.submit(os.fsync, file.fileno()))
        for sync in syncs:
            sync.result()


def _inert(column: pl.Series) -> pl.Series:
    risky = column.filter(column.str.contains(_NOT_PLAIN)).unique().to_list()
    return column.replace(risky, list(map(inert, risky))) if risky else column


def write_parquet(frames: Iterable[pl.DataFrame], path: Path, scratch: Path) -> None:
    parts = []
    for number, frame in enumerate(frames):
        parts.append(scratch / f"output-{number}")
        frame.write_parquet(parts[-1], compression="uncompressed", statistics=False)
    pl.scan_parquet(parts, glob=False).sink_parquet(path)
