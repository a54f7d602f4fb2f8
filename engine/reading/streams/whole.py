"""Reads a batch from a table that is short enough to be read as `evaluate` reads it."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ...base.errors import Problem
from ...model.device import MEASURED_ELSEWHERE, measured_elsewhere
from ...rulebook.locations import defaults
from ..assemble.devices import WholeTable, listed_groups
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout, TransmitterRow
from ..columns.table_columns import Radiated
from ..recognise.positions import POSITION
from .reader import BatchReader, Parts


class WholeReader(BatchReader):
    def __init__(self, layout: TableLayout, distance: float | None, radiated: Radiated) -> None:
        super().__init__(layout, len(layout.rows), distance)
        self.whole = WholeTable(layout, radiated)

    def parts(self) -> Parts:
        layout = self.layout
        for column, heading in layout.with_key(*self.known.details):
            place = layout.sheet.place(layout.rows[0].index, column)
            self._check_details(heading, layout.stated(heading.key), place)
        messages = []
        for problems in self._problems_by_row():
            self.problems |= dict.fromkeys(problems[: self._room()])
            messages.append(problems[0].message if problems else None)
        errors = pl.Series(messages, dtype=pl.String)
        yield self._finished(self._labels(), self.whole.columns, self.whole.doubts, errors), 1.0

    def _problems_by_row(self) -> list[list[Problem]]:
        rows = self.layout.rows
        by_row = [list(problems) for problems in self.whole.problems]
        for row, problems in zip(rows, by_row, strict=True):
            for key, wanted in self.required.items():
                cell = row.named(key)
                if (cell.text if cell else defaults()[key]) != wanted:
                    problems.append(self._not_as_required(key).at((cell or row).place))
        if self.distance is not None:
            vocabulary = self.whole.vocabulary
            is_elsewhere = measured_elsewhere(self.whole.columns, vocabulary, self.distance)
            for position in np.flatnonzero(is_elsewhere):
                by_row[position].append(MEASURED_ELSEWHERE.at(rows[position].place))
        return by_row

    def _labels(self) -> pl.DataFrame:
        layout, rows = self.layout, self.layout.rows
        texts: dict[str, Sequence[str | None]] = {
            "device": layout.devices,
            "name": [name.text for name in layout.names()],
            "radio": [_radio_of(row) for row in rows],
        }
        if any(row.position for row in rows):
            texts[POSITION] = [row.position for row in rows]
        listed = listed_groups(layout, rows)
        if listed:
            texts[SIMULTANEOUS] = [
                listed.texts[code] if code >= 0 else None for code in listed.codes
            ]
        lines = [row.index + 1 if layout.sheet.is_transposed else row.place.line for row in rows]
        frame = pl.DataFrame({"line": lines}).with_columns(is_named=True)
        return frame.with_columns(pl.Series(key, cells, pl.String) for key, cells in texts.items())


def _radio_of(row: TransmitterRow) -> str | None:
    cell = row.named("radio")
    return cell.text if cell else None
