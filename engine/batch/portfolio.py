"""Judges every row of a table and every device, wherever its rows lie, in bounded memory.

Rows wait on shelves chosen by their device, so that each shelf holds whole devices.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from ..devices.assembly import RADIO_AS_NAME, REPEATED_NAME
from ..errors import MAX_SHOWN, InputError, Place, Problem
from ..evaluation.groups import Membership, judge_wholes
from ..evaluation.rows import Job, Outcomes, judge_rows
from ..evaluation.terms import Terms
from ..evaluation.verdicts import VERDICTS
from ..expressions.arrays import NAN, Values
from ..inputs import TOP_FREQUENCY
from ..tables.devices import NO_ROWS
from .parts import PartReader
from .spool import Spool, one_ahead

SHELF_ROWS = 500_000
STATES = (*VERDICTS, "error")  # by rank
ERROR = np.int8(len(VERDICTS))
NAME_FAULTS = (REPEATED_NAME, RADIO_AS_NAME)
INPUT = "input "  # before the name of each input column
_TERM_FIELDS = ("ratio", "is_whole", "cautions")
Progress = Callable[[float], None]


class Shelf(NamedTuple):
    """What is known once a shelf's devices are whole."""

    rows: pl.DataFrame  # row, device_rank, device_ratio, device_cautions, name_fault, is_ambiguous
    devices: pl.DataFrame  # device, rank, ratio, cautions


class Portfolio:
    def __init__(self, reader: PartReader, job: Job, spool: Spool) -> None:
        self.reader, self.job, self.spool = reader, replace(job, values=(), terms=True), spool
        count = 1 + reader.source.rows // SHELF_ROWS
        self.shelves: list[list[pl.DataFrame | Path]] = [[] for _ in range(count)]
        self.size = 0

    def judge_rows(self, progress: Progress) -> Iterator[pl.DataFrame]:
        """Each part's rows: their labels, outcomes, and inputs at the worst frequency."""
        parts = ((raw.progress, self.reader.read(raw)) for raw in self.reader.source.parts())
        for share, rows in one_ahead(parts):
            if rows is None:
                continue
            outcomes = judge_rows(self.job, rows.columns)
            judged = {key: getattr(outcomes, key) for key in ("rank", "route", "ratio", "cautions")}
            frame = rows.labels.hstack(frame_of(judged)).with_row_index("row", self.size)
            terms = {
                f"{key} {i}": getattr(terms, key)
                for i, terms in enumerate(outcomes.terms)
                for key in (_TERM_FIELDS if not np.isnan(terms.ratio).all() else ())
            }
            self._shelve(frame.hstack(frame_of(terms).get_columns()))
            self.size += len(frame)
            inputs = rows.columns | {"frequency": outcomes.frequency}
            inputs.pop(TOP_FREQUENCY, None)
            yield frame.hstack(frame_of({INPUT + name: values for name, values in inputs.items()}))
            progress(share)
        if not self.size:
            place = Place(self.reader.layout.sheet.name)
            raise InputError(NO_ROWS.at(place))

    def _shelve(self, frame: pl.DataFrame) -> None:
        frame = frame.drop("route").with_columns(
            shelf=pl.col("device").hash() % len(self.shelves), error=pl.col("error").is_not_null()
        )
        for (shelf,), rows in frame.partition_by("shelf", as_dict=True, include_key=False).items():
            self.shelves[shelf].append(self.spool.put(rows))

    def judge_devices(self) -> Iterator[Shelf]:
        frames = (
            pl.concat(self.spool.drain(held), how="diagonal", rechunk=True)
            for held in self.shelves
            if held
        )
        return map(self._judge_shelf, one_ahead(map(_identified, frames)))

    def _judge_shelf(self, frame: pl.DataFrame) -> Shelf:
        def column(name: str) -> Values:
            return frame[name].to_numpy()

        def terms_of(number: int) -> Terms:
            """A part in which no row has a term for this sum has left its columns out."""
            nothing = (NAN, np.False_, column("cautions").dtype.type(0))
            ratio, is_whole, cautions = (
                frame[name].fill_null(none.item()).to_numpy()
                if (name := f"{key} {number}") in frame
                else np.broadcast_to(none, len(frame))
                for key, none in zip(_TERM_FIELDS, nothing, strict=True)
            )
            return Terms(ratio, is_whole, None, None, cautions)

        terms = list(map(terms_of, range(sum(len(w.sums) for w in self.job.ruleset.group_routes))))
        outcomes = Outcomes(
            column("rank"), None, column("ratio"), None, column("cautions"), {}, terms
        )
        devices, slots = _dense(column("first_of_device")), _dense(column("first_of_radio"))
        rank, ratio, cautions = judge_wholes(
            self.job, outcomes, Membership.of_codes(devices, slots)
        )
        faulty = devices[column("error") | (column("name_fault") > 0)]
        rank[faulty], ratio[faulty], cautions[faulty] = ERROR, NAN, 0
        self._report_names(frame)
        by_row = {
            "device_rank": rank[devices],
            "device_ratio": ratio[devices],
            "device_cautions": cautions[devices],
        }
        names = frame["device"].filter(column("first_of_device") == np.arange(len(frame)))
        return Shelf(
            frame.select("row", "name_fault", "is_ambiguous", "error").hstack(frame_of(by_row)),
            frame_of({"rank": rank, "ratio": ratio, "cautions": cautions}).with_columns(
                device=names
            ),
        )

    def _report_names(self, frame: pl.DataFrame) -> None:
        faults = frame.select("line", "name", "name_fault").filter(pl.col("name_fault") > 0)
        for line, name, fault in faults.head(
            max(0, MAX_SHOWN - len(self.reader.problems))
        ).iter_rows():
            message, remedy = NAME_FAULTS[fault - 1]
            place = Place(self.reader.layout.sheet.name, line)
            self.reader.problems[Problem(message.format(f"'{name}'"), remedy, place)] = None


def frame_of(arrays: dict[str, Values]) -> pl.DataFrame:
    return pl.DataFrame({name: np.ascontiguousarray(array) for name, array in arrays.items()})


def _identified(frame: pl.DataFrame) -> pl.DataFrame:
    """Adds the first row of each device and radio, and what is wrong with each name."""
    index, radio = pl.col("index"), pl.col("radio")
    frame = frame.with_row_index("index").with_columns(first_of_device=index.min().over("device"))
    namesakes = ("first_of_device", "name", "is_named")
    has_radios = frame["radio"].null_count() < len(frame)
    first_of_radio = (
        pl.when(radio.is_null()).then(index).otherwise(index.min().over("first_of_device", "radio"))
    )
    frame = frame.with_columns(
        first_of_name=index.min().over(*namesakes),
        first_of_radio=first_of_radio if has_radios else index,
    )
    repeats = frame.filter(index != pl.col("first_of_name"))
    is_shared = pl.col("first_of_name").is_in(repeats["first_of_name"].implode())
    frame = frame.with_columns(
        is_ambiguous=~pl.col("is_named") & (is_shared | (pl.col("name") == ""))
    )
    radios = (
        frame.filter(index == pl.col("first_of_radio"))
        .select("first_of_device", name=radio)
        .drop_nulls()
    )
    outsiders = frame.select("index", "first_of_device", "name", "radio", "is_ambiguous").filter(
        radio.ne_missing(pl.col("name"))
        & ~pl.col("is_ambiguous")
        & pl.col("name").is_in(radios["name"].unique().implode())
    )
    clashes = outsiders.join(radios, on=["first_of_device", "name"], how="semi")["index"]
    fault = (
        pl.when(pl.col("is_named") & (index != pl.col("first_of_name")))
        .then(1)
        .when(index.is_in(clashes.implode()))
        .then(2)
        .otherwise(0)
    )
    return frame.with_columns(name_fault=fault.cast(pl.Int8))


def _dense(first: Values) -> Values:
    """From each row's first fellow to codes 0, 1, 2 and so on."""
    return (np.cumsum(first == np.arange(len(first))) - 1)[first]
