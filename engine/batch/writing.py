"""The rows that a batch writes, as CSV or Parquet."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import polars as pl

from ..evaluation.cautions import caution_book
from ..evaluation.rows import Job
from ..expressions.arrays import Values
from ..render.spreadsheet import FORMULA_START, inert, value_heading
from .portfolio import ERROR, NAME_FAULTS, STATES

_USERS_TEXT = ("device", "name", "error")
_NOT_PLAIN = FORMULA_START + r"|[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]"


def value_headings(jobs: Sequence[Job]) -> list[str]:
    units = (item for job in jobs for item in job.ruleset.value_units.items())
    return list(dict.fromkeys(value_heading(name, unit) for name, unit in units))


def output_rows(
    frame: pl.DataFrame, values: dict[str, Values], job: Job, headings: Sequence[str]
) -> pl.DataFrame:
    """A faulty row keeps its line, its names and its error, and has no figures."""

    def words(texts: Sequence[str | None], positions: pl.Series) -> pl.Series:
        return pl.Series(texts, dtype=pl.String).gather(positions)

    def cautions(name: str) -> pl.Series:
        texts, positions = caution_book(job.ruleset, job.tier).ids(frame[name].to_numpy())
        return words([text or None for text in texts], pl.Series(positions))

    name_faults = [None, *(message.format("this") for message, _ in NAME_FAULTS)]
    error = frame["error"].fill_null(words(name_faults, frame["name_fault"]))
    is_faulty = error.is_not_null()

    def sound(column: pl.Expr | pl.Series) -> pl.Expr | pl.Series:
        return pl.when(~is_faulty).then(column) if is_faulty.any() else column

    name = pl.col("name")
    if frame["is_ambiguous"].any():
        numbered = pl.format("{} row {}", "name", "line").str.strip_chars()
        name = pl.when("is_ambiguous").then(numbered).otherwise(name)
    figures: dict[str, pl.Expr | pl.Series] = dict.fromkeys(headings, pl.lit(None, pl.Float64))
    for value, column in values.items():
        heading = value_heading(value, job.ruleset.value_units[value])
        if not np.isnan(column).all():
            figures[heading] = sound(pl.Series(np.ascontiguousarray(column), nan_to_null=True))
    return frame.select(
        "line",
        "device",
        name=name,
        ruleset=pl.lit(job.ruleset.ref),
        tier=pl.lit(job.tier),
        verdict=words(STATES, frame["rank"].set(is_faulty, int(ERROR))),
        route=sound(words([*(route.id for route in job.ruleset.routes), None], frame["route"])),
        ratio=sound(pl.col("ratio").fill_nan(None)),
        device_verdict=words(STATES, frame["device_rank"]),
        device_ratio=pl.col("device_ratio").fill_nan(None),
        cautions=sound(cautions("cautions")),
        device_cautions=cautions("device_cautions"),
        error=error,
    ).with_columns(**figures)


def write_csv(frames: Iterable[pl.DataFrame], path: Path, _: Path) -> None:
    """The disk takes each part while the next is being formatted."""
    with path.open("wb", buffering=0) as file, ThreadPoolExecutor(1) as disk:
        syncs = []
        for number, frame in enumerate(frames):
            inert_frame = frame.with_columns(_inert(frame[name]) for name in _USERS_TEXT)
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


WRITERS = {".csv": write_csv, ".parquet": write_parquet}
