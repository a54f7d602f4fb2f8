"""A batch from its table to its output file."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from ..errors import InputError, Problem
from ..evaluating import Rulesets, choose_jobs
from ..evaluation.cautions import Caution, caution_book
from ..evaluation.result import ruleset_json
from ..evaluation.rows import Job, judge_rows
from ..expressions.arrays import Values
from ..files import file_error, replacing
from ..rulesets.catalog import Folders, defaults
from ..tables.shapes import is_blank, is_figure
from .parts import PartReader
from .portfolio import INPUT, STATES, Portfolio, Progress
from .spool import Spool, one_ahead
from .writing import WRITERS, output_rows, value_headings

_READING_SHARE = 0.5  # of a batch's time


@dataclass
class Tally:
    job: Job
    rows: int = 0
    bad_rows: int = 0
    devices: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(STATES, 0)))
    cautions: Counter[Caution] = field(default_factory=Counter)  # how many devices carry each

    def to_dict(self) -> dict[str, Any]:
        return {
            "ruleset": ruleset_json(self.job.ruleset),
            "tier": self.job.tier,
            "rows": self.rows,
            "bad_rows": self.bad_rows,
            "devices": dict(self.devices),
            "cautions": [c._asdict() | {"devices": number} for c, number in self.cautions.items()],
        }


def overall_verdict(tallies: Sequence[Tally]) -> str:
    return next(state for state in reversed(STATES) if any(t.devices[state] for t in tallies))


def batch_jobs(
    reader: PartReader,
    rulesets: Rulesets,
    tier: str | None,
    as_of: date | str | None,
    rules: Folders,
) -> list[Job]:
    """An argument beats the table's own ruleset or tier, which must be the same in every row."""
    layout, stated = reader.layout, {}
    for key, argument in (("ruleset", rulesets), ("tier", tier)):
        rows = [row for row in layout.sheet.rows[layout.first_row :] if any(map(is_figure, row))]
        cells = [row[r.column] for r in layout.with_key(key) for row in rows if r.column < len(row)]
        cells += [cell.text] if (cell := layout.constant(key)) else []
        if not argument and (layout.with_key(key) or cells):
            stated[key] = next((cell for cell in cells if not is_blank(cell)), defaults()[key])
    reader.required = stated
    return choose_jobs(rulesets or stated.get("ruleset"), tier or stated.get("tier"), as_of, rules)


@contextmanager
def scratch_folder(near: Path | None) -> Iterator[Path]:
    """Beside the output, since a system's temporary folder may be held in memory."""
    with tempfile.TemporaryDirectory(prefix=".rfcomply-", dir=near) as folder:
        try:
            yield Path(folder)
        except pl.exceptions.PolarsError as error:
            if "os error" not in str(error):
                raise
            raise OSError(str(error).splitlines()[0]) from None


def run_batch(
    reader: PartReader, jobs: Sequence[Job], output: Path, progress: Progress
) -> list[Tally]:
    if (write := WRITERS.get(output.suffix.lower())) is None:
        raise file_error(
            output, "a batch cannot be written as this", "end the name in .csv or .parquet"
        )
    tallies, headings = [Tally(job) for job in jobs], value_headings(jobs)

    def advance(done: int, share: float) -> None:
        progress((done + share) / len(jobs))

    def frames(scratch: Path) -> Iterator[pl.DataFrame]:
        for done, tally in enumerate(tallies):
            yield from _output(reader, tally, headings, Spool(scratch), partial(advance, done))

    with replacing(output) as unfinished, scratch_folder(unfinished.parent) as scratch:
        write(frames(scratch), unfinished, scratch)
    return tallies


def _output(
    reader: PartReader, tally: Tally, headings: list[str], spool: Spool, progress: Progress
) -> Iterator[pl.DataFrame]:
    portfolio = Portfolio(reader, tally.job, spool)
    judged = portfolio.judge_rows(lambda share: progress(share * _READING_SHARE))
    waiting = [spool.put(frame.drop("radio", "is_named")) for frame in judged]
    tally.rows = portfolio.size
    by_row: dict[str, Values] = {}
    for rows, devices in portfolio.judge_devices():
        _count(tally, rows, devices)
        for column in rows.drop("row", "error"):
            values = column.to_numpy()
            if column.name not in by_row:
                by_row[column.name] = np.empty(tally.rows, values.dtype)
            by_row[column.name][rows["row"].to_numpy()] = values

    def finished(frame: pl.DataFrame) -> pl.DataFrame:
        own = slice(frame["row"][0], frame["row"][-1] + 1)
        progress(_READING_SHARE + (1 - _READING_SHARE) * own.start / tally.rows)
        frame = frame.hstack([pl.Series(name, values[own]) for name, values in by_row.items()])
        return output_rows(frame, _values(frame, tally.job), tally.job, headings)

    yield from one_ahead(map(finished, spool.drain(waiting)))


def _values(frame: pl.DataFrame, job: Job) -> dict[str, Values]:
    """Computed last, since a row's few inputs are cheaper to keep than its many values."""
    inputs = {c.name.removeprefix(INPUT): c.to_numpy() for c in frame if c.name.startswith(INPUT)}
    return judge_rows(Job(job.ruleset, job.tier, job.values), inputs).values


def _count(tally: Tally, rows: pl.DataFrame, devices: pl.DataFrame) -> None:
    tally.bad_rows += int((rows["error"] | (rows["name_fault"] > 0)).sum())
    for rank, number in devices["rank"].value_counts().iter_rows():
        tally.devices[STATES[rank]] += number
    for bits, number in devices["cautions"].value_counts().sort("cautions").iter_rows():
        tally.cautions.update(
            dict.fromkeys(caution_book(tally.job.ruleset, tally.job.tier).decode(bits), number)
        )


def device_standings(reader: PartReader, job: Job) -> list[tuple[str, str, float | None]]:
    """Each device's name, verdict and ratio, by name. Any bad row is an error."""
    try:
        with scratch_folder(None) as scratch:
            portfolio = Portfolio(reader, Job(job.ruleset, job.tier), Spool(scratch))
            for _ in portfolio.judge_rows(lambda _: None):
                pass
            devices = pl.concat(shelf.devices for shelf in portfolio.judge_devices())
    except OSError as error:
        raise InputError(
            Problem(f"cannot write scratch files: {error}", "make room for them")
        ) from None
    if reader.problems:
        raise InputError(*reader.problems)
    rows = devices.sort("device").select("device", "rank", pl.col("ratio").fill_nan(None))
    return [(name, STATES[rank], ratio) for name, rank, ratio in rows.iter_rows()]
