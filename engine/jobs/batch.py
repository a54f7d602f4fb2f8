"""A batch from its table to the rows of its output."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from ..base.array_types import Values
from ..base.errors import Place
from ..base.fields import TOP_FREQUENCY
from ..base.spool import Spool
from ..base.threads import in_pairs, one_ahead
from ..formulas.arrays import NAN
from ..judging.device_batch import BatchVerdicts, DeviceBatch, judge_plan
from ..judging.distances import with_verified_distance
from ..judging.key_conflicts import check_same_meaning
from ..judging.markets import Plan
from ..judging.rows import Job, judge_rows
from ..model.doubts import texts_by_row, with_doubts
from ..model.market import MarketOption
from ..model.ruleset import Caution, ruleset_json
from ..reading.assemble.simultaneous import SIMULTANEOUS
from ..reading.assemble.table import TableLayout
from ..reading.options import ReadOptions
from ..reading.recognise.positions import POSITION
from ..reading.streams.partitions import Partition, Partitions
from ..reading.streams.parts import PartReader
from ..reading.streams.reader import BatchReader, Parts, inputs_of
from ..reading.streams.sources import open_source
from ..reading.streams.whole import WholeReader
from ..rulebook.locations import defaults
from .batch_rows import ERROR, STATES, market_columns, output_rows, reasons, value_headings
from .loading import radiated
from .request import Request

_READING_SHARE = 0.3  # of a batch's time
_TEXTS = (SIMULTANEOUS, POSITION)  # what is known by row as text: warnings, and the position
Progress = Callable[[float], None]


@dataclass
class BatchSummary:
    plan: Plan
    jobs: list[tuple[MarketOption | None, Job]]
    rows: int = 0
    bad_rows: int = 0
    devices: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(STATES, 0)))
    cautions: Counter[Caution] = field(default_factory=Counter)  # how many devices carry each

    def to_dict(self) -> dict[str, Any]:
        return {
            **({"market": ruleset_json(self.plan.named.ruleset)} if self.plan.is_market else {}),
            "ruleset": ruleset_json(self.jobs[0][1].ruleset),
            "tier": self.plan.named.tier,
            "rows": self.rows,
            "bad_rows": self.bad_rows,
            "devices": dict(self.devices),
            "cautions": [c._asdict() | {"devices": number} for c, number in self.cautions.items()],
        }


def overall_verdict(tallies: Sequence[BatchSummary]) -> str:
    return next(state for state in reversed(STATES) if any(t.devices[state] for t in tallies))


def open_batch(
    path: Path, options: ReadOptions, request: Request, distance: float | None = None
) -> BatchReader:
    """An argument beats the table's own ruleset or tier, which must be the same in every row."""
    source = open_source(path, options, likely := request.likely_vocabulary())
    named = (source if isinstance(source, TableLayout) else source.layout).stated("ruleset")[:1]
    if (vocabulary := request.vocabulary(named)) is not likely:
        source = open_source(path, options, vocabulary)
    reader = (
        WholeReader(source, distance, radiated)
        if isinstance(source, TableLayout)
        else PartReader(source, distance, radiated)
    )
    layout = reader.layout
    has_tier = request.settles_tier(named)
    for key, argument in (("ruleset", request.names_rules), ("tier", has_tier)):
        if not argument and layout.has(key):
            reader.required[key] = next(iter(layout.stated(key)), defaults()[key])
    return reader


def judged_frames(
    reader: BatchReader, tallies: Sequence[BatchSummary], progress: Progress, scratch: Path
) -> Iterator[pl.DataFrame]:
    """The output, a part at a time. It fills in the tallies as it goes."""
    headings = value_headings([job for tally in tallies for _, job in tally.jobs])

    def advance(done: int, share: float) -> None:
        progress((done + share) / len(tallies))

    if tallies[1:] and any(key.role == "measurement" for key in reader.layout.given):
        jobs = [job for tally in tallies for _, job in tally.jobs]
        for part, _ in reader.parts():
            check_same_meaning(jobs, inputs_of(part), partial(_place, reader, part))
    for done, tally in enumerate(tallies):
        yield from _output(reader, tally, headings, scratch, partial(advance, done))


def _place(reader: BatchReader, part: pl.DataFrame, row: int) -> Place:
    return Place(reader.layout.sheet.name, part["line"][row])


def _store(
    reader: BatchReader, scratch: Path, progress: Progress, parts: Parts
) -> tuple[Partitions, list[pl.DataFrame | Path]]:
    """Keep the rows twice: by device to be judged, and in their order to be written."""
    spool = Spool(scratch)
    partitions = Partitions(reader, spool)
    in_order = []
    for part, share in one_ahead(parts):
        kept = part.drop("radio", "is_named", SIMULTANEOUS, POSITION, strict=False)
        in_order.append(spool.put(kept.with_row_index("row", partitions.size)))
        partitions.put(part)
        progress(share * _READING_SHARE)
    return partitions, in_order


def _output(
    reader: BatchReader, tally: BatchSummary, headings: list[str], scratch: Path, progress: Progress
) -> Iterator[pl.DataFrame]:
    partitions, in_order = reader.read(partial(_store, reader, scratch, progress))
    tally.rows = partitions.size
    by_row: dict[str, Values] = {}

    def judge(partition: Partition) -> tuple[Partition, BatchVerdicts]:
        frame, roster, (members, owners, doubts) = partition
        fleet = DeviceBatch(with_doubts(inputs_of(frame), doubts), members, owners, roster.devices)
        return partition, judge_plan(tally.plan, tally.jobs, fleet)

    for partition, judged in in_pairs(judge, partitions.drain()):
        rows = partition.frame["row"].to_numpy()
        for name, values in _counted(tally, partition, judged).items():
            if name not in by_row:
                by_row[name] = np.empty(tally.rows, values.dtype)
            by_row[name][rows] = values

    def finished(frame: pl.DataFrame) -> pl.DataFrame:
        rows = slice(frame["row"][0], frame["row"][-1] + 1)
        progress(_READING_SHARE + (1 - _READING_SHARE) * rows.start / tally.rows)
        frame = frame.hstack(
            [pl.Series(n, column[rows]) for n, column in by_row.items() if n not in _TEXTS]
        )
        if POSITION in by_row:
            positions = pl.Series(POSITION, by_row[POSITION][rows].tolist(), pl.String)
            frame = frame.with_columns(positions)
        if SIMULTANEOUS in by_row:
            texts = "doubts", pl.Series(by_row[SIMULTANEOUS][rows].tolist(), dtype=pl.String)
            frame = frame.with_columns(
                doubts=pl.concat_str(texts, separator=" ", ignore_nulls=True)
                .str.strip_chars()
                .replace("", None)
            )
        parts = frame.partition_by("device_job") if tally.jobs[1:] else [frame]
        written = [_rows(tally, part, headings) for part in parts]
        return (pl.concat(written).sort("row") if parts[1:] else written[0]).drop("row")

    yield from in_pairs(finished, Spool.drain(in_order))


def _rows(tally: BatchSummary, frame: pl.DataFrame, headings: list[str]) -> pl.DataFrame:
    """For rows that one ruleset speaks for. Values come last: inputs are cheaper to keep."""
    option, job = tally.jobs[frame["device_job"][0]]
    inputs = inputs_of(frame)
    at_worst = inputs | {"frequency": frame["frequency"].to_numpy()}
    at_worst.pop(TOP_FREQUENCY, None)
    values = judge_rows(replace(job, cautions=False), at_worst).values
    values = with_verified_distance(job, inputs, frame["rank"].to_numpy(), values)
    return output_rows(frame, values, job, headings).with_columns(
        row=frame["row"],
        **market_columns(frame, tally.plan),
        reason=reasons(frame, at_worst, option, job),
        **({POSITION: frame[POSITION]} if POSITION in frame else {}),
    )


def _counted(tally: BatchSummary, partition: Partition, judged: BatchVerdicts) -> dict[str, Values]:
    """Counts some whole devices, and gives what is known of each of their rows."""
    frame, roster, (_, _, doubts) = partition
    rows, _, whole = judged
    is_faulty = frame["error"].to_numpy() | (roster.name_faults >= 0)
    faulty = roster.devices[is_faulty]
    whole["rank"][faulty], whole["ratio"][faulty], whole["cautions"][faulty] = ERROR, NAN, 0
    tally.bad_rows += int(is_faulty.sum())
    tally.devices.update(dict(zip(STATES, np.bincount(whole["rank"]).tolist(), strict=False)))
    for position, (_, job) in enumerate(tally.jobs):
        cautions = whole["cautions"][whole["job"] == position]
        for bits, number in zip(*np.unique(cautions, return_counts=True), strict=True):
            tally.cautions.update(dict.fromkeys(job.caution_table.decode(bits), int(number)))
    if tally.plan.is_market:
        tally.cautions.update(
            dict.fromkeys(tally.plan.named.ruleset.file_cautions, len(whole["job"]))
        )
    if POSITION in frame:
        rows[POSITION] = frame[POSITION].to_numpy()
    if SIMULTANEOUS in frame or POSITION in frame:
        rows[SIMULTANEOUS] = texts_by_row(doubts, len(frame))
    rows |= {f"device_{key}": values[roster.devices] for key, values in whole.items()}
    return rows | {"name_fault": roster.name_faults, "is_ambiguous": roster.is_ambiguous}
