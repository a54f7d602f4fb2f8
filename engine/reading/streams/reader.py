"""Defines what a batch asks of a table: its rows as frames, and their simultaneous groups."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
import polars as pl

from ...base.array_types import Indices
from ...base.errors import MAX_SHOWN, BadValueError, InputError, Place, Problem
from ...model.columns import Columns, with_tops
from ...model.device import moved_to
from ...model.doubts import Doubt, texts_by_row
from ...model.grouping import RowIndex, index_rows, name_fault
from ..assemble.positions import Positions, settle_positions
from ..assemble.simultaneous import (
    SIMULTANEOUS,
    SimultaneousGroups,
    at_each_position,
    find_simultaneous_groups,
)
from ..assemble.table import TableLayout
from ..columns.cells import Heading
from ..recognise.positions import POSITION
from ..recognise.vocabulary import first_spellings
from .series import coded_cells

INPUT = "input "  # before the name of each input column
Parts = Iterator[tuple[pl.DataFrame, float]]
Kept = TypeVar("Kept")


def inputs_of(frame: pl.DataFrame) -> Columns:
    columns = {}
    for series in frame:
        if series.name.startswith(INPUT):
            columns[series.name.removeprefix(INPUT)] = series.to_numpy()
    return with_tops(columns)


def _codes(texts: pl.Series) -> Indices:
    """Return for each row the first row that has its text, or -1 for none."""
    frame = texts.to_frame("text").with_row_index().cast({"index": pl.Int64})
    first = pl.when(pl.col("text").is_null()).then(-1).otherwise(pl.col("index").min().over("text"))
    return frame.select(first).to_series().to_numpy()


def doubt_texts(doubts: Sequence[Doubt], size: int) -> pl.Series | pl.Expr:
    if not doubts:
        return pl.lit(None, pl.String)
    return pl.Series(texts_by_row(doubts, size).tolist(), dtype=pl.String).replace("", None)


class BatchReader(ABC):
    """Reads a table for a batch, and keeps the first few of its problems, notes and doubts."""

    def __init__(self, layout: TableLayout, rows: int, distance: float | None) -> None:
        """`rows` is an estimate of their number. `distance` replaces that of every row."""
        self.layout = layout
        self.known = layout.known
        self.rows = rows
        self.distance = distance
        self.required: dict[str, str] = {}  # what a ruleset or tier column must say
        self.problems: dict[Problem, None] = {}  # the first few
        self.notes: dict[str, None] = {}
        self.doubts: dict[tuple[str, str], None] = {}  # likewise
        self._details: dict[str, set[str]] = {}

    @abstractmethod
    def parts(self) -> Parts:
        """Yield each part of the table, with the share of the table that has been read.

        A part has line, device, name, radio, is_named, doubts and error, and the inputs.
        """

    def read(self, keep: Callable[[Parts], Kept]) -> Kept:
        """Hand all the parts to `keep`, and again if later rows change how earlier ones read."""
        kept = keep(self.parts())
        if not self._revise():
            return kept
        del kept  # It may be large
        self.problems.clear()
        self.notes.clear()
        self.doubts.clear()
        return keep(self.parts())

    def _revise(self) -> bool:
        """Take in what the whole table has shown, and tell whether it must be read again."""
        return False

    def with_settled_positions(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Return the rows of whole devices, each with the first spelling of its position."""
        if POSITION not in frame:
            return frame
        written = self._positions(frame)
        radio = pl.when(~pl.col("is_named")).then("radio")
        names = frame.select(pl.concat_str("name", radio, separator="\n", ignore_nulls=True))
        found = settle_positions(written, _codes(frame["device"]), _codes(names.to_series()))
        texts = pl.Series(POSITION, [*found.texts, None], pl.String)
        return frame.with_columns(texts.gather(found.codes))

    def _positions(self, frame: pl.DataFrame) -> Positions:
        cells = coded_cells(Heading(POSITION, POSITION), frame[POSITION])
        return Positions(cells.texts, cells.codes, self.layout.states_positions)

    def row_index_of(self, labels: pl.DataFrame) -> RowIndex:
        """Return the index of the rows of whole devices, and note the faults in their names."""
        texts = pl.concat([labels["name"].replace("", None), _one_spelling(labels["radio"])])
        positions = _codes(labels[POSITION]) if POSITION in labels else None
        is_named = labels["is_named"].to_numpy()
        roster = index_rows(_codes(labels["device"]), _codes(texts), is_named, positions)
        for row in np.flatnonzero(roster.name_faults >= 0)[: self._room()].tolist():
            error = name_fault(roster.name_faults[row], labels["name"][row])
            self.problems[error.at(Place(self.layout.sheet.name, labels["line"][row]))] = None
        return roster

    def _room(self) -> int:
        """Return how many more problems will be shown."""
        return max(0, MAX_SHOWN - len(self.problems))

    def on_air(self, frame: pl.DataFrame, roster: RowIndex) -> SimultaneousGroups:
        groups = None
        for heading in self.layout.headings:
            if heading.key == SIMULTANEOUS:
                groups = coded_cells(heading, frame[SIMULTANEOUS])
                break
        found = find_simultaneous_groups(roster, groups)
        if POSITION in frame:
            found = at_each_position(found, roster, self._positions(frame))
        self._keep(found.doubts)
        return found

    def _keep(self, doubts: Sequence[Doubt]) -> None:
        room = max(0, MAX_SHOWN - len(self.doubts))
        self.doubts |= {(doubt.id, doubt.message): None for doubt in doubts[:room]}

    def _finished(
        self,
        labels: pl.DataFrame,
        columns: Columns,
        doubts: Sequence[Doubt],
        errors: pl.Series | pl.Expr,
    ) -> pl.DataFrame:
        self._keep(doubts)
        columns = columns if self.distance is None else moved_to(columns, self.distance)
        inputs = [pl.Series(INPUT + name, np.ascontiguousarray(v)) for name, v in columns.items()]
        return labels.with_columns(*inputs, doubts=doubt_texts(doubts, len(labels)), error=errors)

    def _not_as_required(self, key: str) -> BadValueError:
        return BadValueError(
            f"a batch has one {key}, here {self.required[key]}", f"choose with --{key}"
        )

    def _check_details(self, heading: Heading, texts: Iterable[str], place: Place) -> None:
        """Several models, with no device column, could be products or the modules of one."""
        seen = self._details.setdefault(heading.key, set())
        seen.update(texts)
        if len(seen) > 1 and not self.layout.with_key("device"):
            remedy = f'give --column "{heading.label}=device", or --column "{heading.label}=ignore"'
            raise InputError(Problem(f"one device has more than one {heading.key}", remedy, place))


def _one_spelling(radios: pl.Series) -> pl.Series:
    first = first_spellings(radios.drop_nulls().unique(maintain_order=True))
    return radios.replace(first) if len(set(first.values())) < len(first) else radios
