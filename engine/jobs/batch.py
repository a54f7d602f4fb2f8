"""Evaluates a table of many devices, and gives a row of output for each of its rows.

There are three passes. The first reads the rows, and stores them both by device and in their
order. The second judges whole devices. The third puts each row's results beside it, in order.
"""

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
from ..judging.device_batch import BatchVerdicts, judge_plan
from ..judging.distances import with_verified_distance
from ..judging.key_conflicts import check_same_meaning
from ..judging.markets import Plan
from ..judging.rows import Job, judge_rows
from ..model.doubts import texts_by_row
from ..model.market import MarketOption
from ..model.ruleset import Caution, ruleset_json
from ..reading.assemble.simultaneous import SIMULTANEOUS
from ..reading.recognise.positions import POSITION
from ..reading.streams.partitions import Partition, Partitions
from ..reading.streams.reader import BatchReader, Parts, inputs_of
from .batch_input import device_batch_of
from .batch_rows import ERROR, STATES, market_columns, output_rows, reason_column, value_headings

_READING_SHARE = 0.3  # of a batch's time
_DEVICE_WARNINGS = "device_warnings"  # those that show only when a device's rows are together
_TEXT_RESULTS = (_DEVICE_WARNINGS, POSITION)
Progress = Callable[[float], None]  # takes the share of the work that is done


@dataclass
class BatchSummary:
    """The counts of a batch's results under one ruleset or market, in one tier."""

    plan: Plan
    jobs: list[tuple[MarketOption | None, Job]]
    rows: int = 0
    bad_rows: int = 0
    devices: Counter[str] = field(default_factory=lambda: Counter(dict.fromkeys(STATES, 0)))
    cautions: Counter[Caution] = field(default_factory=Counter)  # how many devices carry each

    @classmethod
    def start(cls, plan: Plan, reader: BatchReader) -> "BatchSummary":
        """Return a summary with nothing counted, and with jobs for the keys of this table."""
        keys = reader.layout.given
        return cls(plan, [(option, job.given(keys)) for option, job in plan.jobs()])

    def count_devices(self, by_device: dict[str, Values]) -> None:
        """Add the verdicts and the cautions of some devices to the counts."""
        count_by_rank = np.bincount(by_device["rank"]).tolist()
        for state, count in zip(STATES, count_by_rank, strict=False):
            self.devices[state] += count
        for position, (_, job) in enumerate(self.jobs):
            cautions = by_device["cautions"][by_device["job"] == position]
            bit_sets, counts = np.unique(cautions, return_counts=True)
            for bits, count in zip(bit_sets, counts, strict=True):
                self._count_cautions(job.caution_table.decode(bits), int(count))
        if self.plan.is_market:
            self._count_cautions(self.plan.named.ruleset.file_cautions, len(by_device["job"]))

    def _count_cautions(self, cautions: Sequence[Caution], device_count: int) -> None:
        self.cautions.update(dict.fromkeys(cautions, device_count))

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {}
        if self.plan.is_market:
            content["market"] = ruleset_json(self.plan.named.ruleset)
        _, first_job = self.jobs[0]
        cautions = []
        for caution, count in self.cautions.items():
            cautions.append(caution._asdict() | {"devices": count})
        return content | {
            "ruleset": ruleset_json(first_job.ruleset),
            "tier": self.plan.named.tier,
            "rows": self.rows,
            "bad_rows": self.bad_rows,
            "devices": dict(self.devices),
            "cautions": cautions,
        }


def overall_verdict(summaries: Sequence[BatchSummary]) -> str:
    """Return the worst verdict of any device, or "error" if a row is faulty."""
    total: Counter[str] = Counter()
    for summary in summaries:
        total += summary.devices  # This leaves out the states that no device has
    return max(total, key=STATES.index)


def output_frames(
    reader: BatchReader, summaries: Sequence[BatchSummary], progress: Progress, scratch: Path
) -> Iterator[pl.DataFrame]:
    """Yield the output a part at a time, and fill in the summaries on the way."""
    jobs = []
    for summary in summaries:
        jobs += [job for _, job in summary.jobs]
    headings = value_headings(jobs)
    if len(summaries) > 1 and any(key.role == "measurement" for key in reader.layout.given):
        for part, _ in reader.parts():
            check_same_meaning(jobs, inputs_of(part), partial(_place_of_row, reader, part))

    def advance(plans_done: int, share: float) -> None:
        progress((plans_done + share) / len(summaries))

    for plans_done, summary in enumerate(summaries):
        yield from _output_of_plan(reader, summary, headings, scratch, partial(advance, plans_done))


def _place_of_row(reader: BatchReader, part: pl.DataFrame, row: int) -> Place:
    return Place(reader.layout.sheet.name, part["line"][row])


def _output_of_plan(
    reader: BatchReader,
    summary: BatchSummary,
    headings: list[str],
    scratch: Path,
    progress: Progress,
) -> Iterator[pl.DataFrame]:
    partitions, parts_in_order = reader.read(partial(_store_rows, reader, scratch, progress))
    summary.rows = partitions.size
    results = _judge_partitions(summary, partitions)

    def output_of_part(part: pl.DataFrame) -> pl.DataFrame:
        rows = slice(part["row"][0], part["row"][-1] + 1)
        progress(_READING_SHARE + (1 - _READING_SHARE) * rows.start / summary.rows)
        return _output_of_rows(summary, _with_results(part, results, rows), headings).drop("row")

    yield from in_pairs(output_of_part, Spool.drain(parts_in_order))


def _store_rows(
    reader: BatchReader, scratch: Path, progress: Progress, parts: Parts
) -> tuple[Partitions, list[pl.DataFrame | Path]]:
    """Keep the rows twice: by device to be judged, and in their order to be written."""
    spool = Spool(scratch)
    partitions = Partitions(reader, spool)
    parts_in_order = []
    for part, share_read in one_ahead(parts):
        for_output = part.drop("radio", "is_named", SIMULTANEOUS, POSITION, strict=False)
        parts_in_order.append(spool.put(for_output.with_row_index("row", partitions.size)))
        partitions.put(part)
        progress(share_read * _READING_SHARE)
    return partitions, parts_in_order


def _judge_partitions(summary: BatchSummary, partitions: Partitions) -> dict[str, Values]:
    """Judge and count all devices. Return columns of results, in the order of the table."""

    def judge(partition: Partition) -> tuple[Partition, BatchVerdicts]:
        return partition, judge_plan(summary.plan, summary.jobs, device_batch_of(partition))

    results: dict[str, Values] = {}
    for partition, verdicts in in_pairs(judge, partitions.drain()):
        summary.bad_rows += _mark_faulty_devices(partition, verdicts.devices)
        summary.count_devices(verdicts.devices)
        rows = partition.frame["row"].to_numpy()
        for name, values in _results_by_row(partition, verdicts).items():
            if name not in results:
                results[name] = np.empty(summary.rows, values.dtype)
            results[name][rows] = values
    return results


def _mark_faulty_devices(partition: Partition, by_device: dict[str, Values]) -> int:
    """Replace the result of each device that has a faulty row. Return the number of such rows."""
    frame, row_index, _ = partition
    is_faulty = frame["error"].to_numpy() | (row_index.name_faults >= 0)
    faulty_devices = row_index.devices[is_faulty]
    by_device["rank"][faulty_devices] = ERROR
    by_device["ratio"][faulty_devices] = NAN
    by_device["cautions"][faulty_devices] = 0
    return int(is_faulty.sum())


def _results_by_row(partition: Partition, verdicts: BatchVerdicts) -> dict[str, Values]:
    """Return all that is known of each row of a partition, including its device's result."""
    frame, row_index, groups = partition
    results = dict(verdicts.rows)
    if POSITION in frame:
        results[POSITION] = frame[POSITION].to_numpy()
    if SIMULTANEOUS in frame or POSITION in frame:
        results[_DEVICE_WARNINGS] = texts_by_row(groups.doubts, len(frame))
    for name, values in verdicts.devices.items():
        results[f"device_{name}"] = values[row_index.devices]
    results["name_fault"] = row_index.name_faults
    results["is_ambiguous"] = row_index.is_ambiguous
    return results


def _with_results(part: pl.DataFrame, results: dict[str, Values], rows: slice) -> pl.DataFrame:
    """Return a part of the table with its results beside it. `rows` says which part it is."""
    numeric_columns = []
    for name, values in results.items():
        if name not in _TEXT_RESULTS:
            numeric_columns.append(pl.Series(name, values[rows]))
    frame = part.hstack(numeric_columns)
    if POSITION in results:
        frame = frame.with_columns(pl.Series(POSITION, results[POSITION][rows].tolist(), pl.String))
    if _DEVICE_WARNINGS in results:
        warnings = pl.Series(results[_DEVICE_WARNINGS][rows].tolist(), dtype=pl.String)
        all_warnings = pl.concat_str("doubts", warnings, separator=" ", ignore_nulls=True)
        frame = frame.with_columns(doubts=all_warnings.str.strip_chars().replace("", None))
    return frame


def _output_of_rows(
    summary: BatchSummary, frame: pl.DataFrame, headings: list[str]
) -> pl.DataFrame:
    """Return the output for rows that a market may have judged under different rulesets."""
    by_job = frame.partition_by("device_job") if len(summary.jobs) > 1 else [frame]
    outputs = [_output_under_one_ruleset(summary, rows, headings) for rows in by_job]
    if len(outputs) == 1:
        return outputs[0]
    return pl.concat(outputs).sort("row")


def _output_under_one_ruleset(
    summary: BatchSummary, frame: pl.DataFrame, headings: list[str]
) -> pl.DataFrame:
    option, job = summary.jobs[frame["device_job"][0]]
    inputs = inputs_of(frame)
    at_worst_frequency = inputs | {"frequency": frame["frequency"].to_numpy()}
    at_worst_frequency.pop(TOP_FREQUENCY, None)
    # The values are computed only now, because the inputs take less memory to keep.
    values = judge_rows(replace(job, cautions=False), at_worst_frequency).values
    values = with_verified_distance(job, inputs, frame["rank"].to_numpy(), values)

    output = output_rows(frame, values, job, headings)
    last_columns: dict[str, pl.Expr | pl.Series] = {"row": frame["row"]}
    last_columns |= market_columns(frame, summary.plan)
    last_columns["reason"] = reason_column(frame, at_worst_frequency, option, job)
    if POSITION in frame:
        last_columns[POSITION] = frame[POSITION]
    return output.with_columns(**last_columns)
