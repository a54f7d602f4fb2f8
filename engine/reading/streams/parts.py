"""Reads a long table, a part at a time, through the input rules that every device goes through."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from ...base.array_types import Indices
from ...base.bands import MAY_NAME_A_CELLULAR_BAND
from ...base.errors import BadValueError, InputError, Place
from ...base.typed_numbers import Notation
from ...model.columns import Columns
from ...model.device import MEASURED_ELSEWHERE, measured_elsewhere
from ...model.doubts import Doubt, with_doubts
from ...rulebook.locations import defaults
from ..assemble.devices import NO_DEVICE, NO_ROWS
from ..assemble.sheet_rows import NO_DITTO, NO_HEADER
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout
from ..columns.cells import Cells, Heading
from ..columns.table_columns import WEIGHED, Radiated, is_read, read_table_columns
from ..extract.sheet import row_text
from ..recognise.position_columns import position_columns
from ..recognise.positions import POSITION
from ..recognise.shapes import dittos, is_unnamed
from .column_rules import ditto_sources, empty_test
from .position_parts import at_positions
from .reader import BatchReader, Parts
from .row_kinds import TextRow, split_rows
from .sample import Sample, depends_on_technologies, refuse_if_rows_differ
from .series import cells_of, coded_cells, words_of
from .sources import TablePart, TableSource

_MOST_NOTES = 20
_EVERY_ROW_IS_SUMMED = (
    "no Radio column: in a long table, every row of a device is in its total exposure ratio"
)


class _PartFault(NamedTuple):
    rows: Indices  # in the part
    column: int
    error: BadValueError


class PartReader(BatchReader):
    """The first reading goes by the first rows, and gathers a sample of the whole table.

    If the sample shows more, such as a note at the end, the table is read again with it.
    """

    def __init__(self, source: TableSource, distance: float | None, radiated: Radiated) -> None:
        super().__init__(source.layout, source.rows, distance)
        refuse_if_rows_differ(source.layout)
        self._source = source
        self._radiated = radiated
        vocabulary = self.known.vocabulary
        self._read_roles = [r for r in self.layout.roles if is_read(r.heading.key, vocabulary)]
        self._number_columns = [r.column for r in self._read_roles if r.heading.key not in WEIGHED]
        self._position_columns = position_columns((h for _, h in self.layout.roles), vocabulary)
        self._sample: Sample | None = None  # of the first reading
        self._is_revised = False
        self._transmitter_lines: set[int] = set()  # those that look like text
        self._whole_notation: Notation | None = None
        self._has_assumed_notation = False

    def parts(self) -> Parts:
        self._sample = None if self._is_revised else Sample(self._source)
        if not self.layout.is_grouped:
            self.notes[_EVERY_ROW_IS_SUMMED] = None
        has_rows = False
        for part, text_rows, faults in self._transmitters():
            self._name_text_rows(text_rows)
            if self._sample:
                self._sample.add(part, text_rows)
            if len(part.lines):
                has_rows = True
                yield self._read(part, faults), part.progress
        if not has_rows:
            raise InputError(NO_ROWS.at(Place(self.layout.sheet.name)))

    def _revise(self) -> bool:
        sample, earlier = self._sample, self.layout
        if sample is None:
            return False
        self._sample = None
        self._is_revised = True
        if sample.may_change_layout:
            self.layout = sample.layout()
        if depends_on_technologies(self.layout):
            for part, _, _ in self._transmitters():
                sample.add_technologies(part)
            self.layout = sample.layout()
        lines = {self.layout.sheet.lines[row.index] for row in self.layout.rows}
        self._transmitter_lines = lines & sample.text_lines
        if self._transmitter_lines or _warnings(self.layout) != _warnings(earlier):
            return True
        # With decimal commas further down, 1.500 in an earlier part was not one and a half.
        has_commas = self._whole_notation is not None and "," in self._whole_notation.seen
        return has_commas and self._has_assumed_notation

    def _transmitters(self) -> Iterator[tuple[TablePart, list[TextRow], list[_PartFault]]]:
        """Yield each part with its dittos filled in, its rows of text, and its faulty dittos."""
        row_above = None
        for whole_part in self._source.parts():
            part, text_rows = split_rows(self._source, whole_part, self._transmitter_lines)
            part, faults = self._fill_dittos(part, row_above)
            if len(part.lines):
                row_above = part.cells.tail(1)
            yield part, text_rows, faults

    def _fill_dittos(
        self, part: TablePart, row_above: pl.DataFrame | None
    ) -> tuple[TablePart, list[_PartFault]]:
        cells = part.cells
        marks = list(dittos())
        faults = []
        for column, heading in self.layout.roles:
            texts = part.cells.to_series(column)
            if texts.dtype != pl.String or not texts.is_in(marks).any():
                continue
            above = texts.clear(1) if row_above is None else row_above.to_series(column)
            is_ditto = np.append(False, texts.is_in(marks).fill_null(False).to_numpy())
            texts = pl.concat([above, texts])
            is_empty = words_of(texts, empty_test(heading, self.known)).is_null().to_numpy()
            sources, faulty_rows = ditto_sources(heading, is_ditto, is_empty)
            cells = cells.with_columns(texts.gather(sources[1:]))
            faults.append(_PartFault(faulty_rows - 1, column, NO_DITTO))
        return part._replace(cells=cells), faults

    def _name_text_rows(self, text_rows: list[TextRow]) -> None:
        for line, cells in text_rows:
            if len(self.notes) >= _MOST_NOTES:
                self.notes["... and more such rows"] = None
                return
            self.notes[f"not a transmitter, row {line}: {row_text(cells)}"] = None

    def _read(self, part: TablePart, ditto_faults: list[_PartFault]) -> pl.DataFrame:
        positions = None
        if self._position_columns:
            part, positions, origins = at_positions(part, self._position_columns, self.layout)
            ditto_faults = [
                fault._replace(rows=np.flatnonzero(np.isin(origins, fault.rows)))
                for fault in ditto_faults
            ]
        size = len(part.lines)
        notation = self._notation(part)
        written: list[Cells] = []
        for column, heading in self._read_roles:
            written += cells_of(heading, self.known, part.cells.to_series(column), notation)
        labels = self._labels(part)
        if positions is not None:
            labels = labels.with_columns(positions)
        constants, table_doubts = self.layout.for_every_row(size)
        columns, cell_faults, cell_doubts = read_table_columns(
            [*written, *constants],
            size,
            notation,
            self.known.vocabulary,
            self._radiated,
            self.layout.is_grouped,
            names=_names_of_bands(labels["name"]),
        )

        for column, heading in self.layout.with_key(*self.known.details):
            texts = words_of(part.cells.to_series(column), is_unnamed).drop_nulls().unique().head(2)
            self._check_details(heading, texts, self._source.place(part, 0, column))
        faults = list(ditto_faults)
        by_label = {heading.label: column for column, heading in self._read_roles}
        for rows, cells, error in cell_faults:
            faults.append(
                _PartFault(rows, by_label.get(cells.heading.label, 0) if cells else 0, error)
            )
        faults += self._row_faults(part, labels, columns)
        labels = labels.with_columns(pl.col("device").fill_null(self.layout.sheet.stem))

        table_doubts = self._for_their_devices(table_doubts, labels["device"])
        columns = with_doubts(columns, table_doubts)
        errors = self._errors(part, faults)
        return self._finished(labels, columns, table_doubts + cell_doubts, errors)

    def _for_their_devices(self, doubts: list[Doubt], devices: pl.Series) -> list[Doubt]:
        """Narrow the warning about a total to its device. The others hold for every row."""
        narrowed = []
        for doubt, in_sample in zip(doubts, self.layout.doubts, strict=True):
            if doubt.id == "own-total":
                device = self.layout.devices[in_sample.rows[0]]
                doubt = doubt._replace(rows=(devices == device).arg_true().to_numpy())
            if len(doubt.rows):
                narrowed.append(doubt)
        return narrowed

    def _notation(self, part: TablePart) -> Notation:
        """Finding the notation of the whole table costs a pass, so it waits for the first comma."""
        notation = self.layout.sheet.notation
        if self._whole_notation is None and (notation.semicolons or self._has_comma(part)):
            self._whole_notation = self._find_whole_notation()
        if self._whole_notation is not None:
            return self._whole_notation
        self._has_assumed_notation = True
        return notation

    def _has_comma(self, part: TablePart) -> bool:
        if any("," in cell.text for cell in self.layout.constants.values()):
            return True
        return any(texts.str.contains(",", literal=True).any() for texts in self._numerals(part))

    def _find_whole_notation(self) -> Notation:
        constants = [cell.text for cell in self.layout.constants.values()]
        notation = self.layout.sheet.notation.including(constants)
        for whole_part in self._source.parts():
            part, _ = split_rows(self._source, whole_part, self._transmitter_lines)
            for texts in self._numerals(part):
                shapes = texts.unique().drop_nulls().str.replace_all("[2-9]", "1")
                notation = notation.including(shapes.unique())
        return notation

    def _numerals(self, part: TablePart) -> Iterator[pl.Series]:
        """Yield the columns of numbers that are written as text."""
        for column in self._number_columns:
            cells = part.cells.to_series(column)
            if cells.dtype == pl.String:
                yield cells

    def _labels(self, part: TablePart) -> pl.DataFrame:
        layout = self.layout
        labels = pl.DataFrame({"line": part.lines}).with_columns(
            device=self._names(part, "device"),
            name=self._names(part, "name"),
            radio=self._names(part, "radio"),
        )
        labels = labels.with_columns(is_named=pl.col("name").is_not_null())
        if layout.with_key(POSITION):
            labels = labels.with_columns(self._names(part, POSITION).alias(POSITION))
        for column, heading in layout.with_key(SIMULTANEOUS):
            groups = words_of(part.cells.to_series(column), empty_test(heading, self.known))
            labels = labels.with_columns(groups.alias(SIMULTANEOUS))
        if labels["is_named"].all():
            return labels
        words = [pl.lit(None, pl.String)]
        for column, _ in layout.with_key("label"):
            words.append(pl.lit(words_of(part.cells.to_series(column))))
        label = pl.concat_str(words, separator=" ", ignore_nulls=True).replace("", None)
        caption = pl.lit(layout.captions.get(layout.blocks[0], ""))
        return labels.with_columns(name=pl.coalesce("name", label, caption))

    def _names(self, part: TablePart, key: str) -> pl.Series | pl.Expr:
        """Return each row's cell under a key, or else what a line above the table gives."""
        stated = None
        for heading, cell in self.layout.constants.items():
            if heading.key == key and not is_unnamed(cell.text):
                stated = cell.text
        for column, _ in self.layout.with_key(key):
            names = words_of(part.cells.to_series(column), is_unnamed)
            return names if stated is None else names.fill_null(stated)
        return pl.lit(stated, pl.String)

    def _row_faults(
        self, part: TablePart, labels: pl.DataFrame, columns: Columns
    ) -> Iterator[_PartFault]:
        headed = {role.column for role in self.layout.roles}
        for column in range(part.cells.width):
            if column not in headed:
                is_filled = words_of(part.cells.to_series(column)).is_not_null()
                yield _PartFault(is_filled.arg_true().to_numpy(), column, NO_HEADER)
        for column, _ in self.layout.with_key("device"):
            yield _PartFault(labels["device"].is_null().arg_true().to_numpy(), column, NO_DEVICE)
        for column, (_, key, _, _) in self.layout.with_key(*self.required):
            # An empty cell means the default, as in `evaluate`, and not what the other rows say.
            stated = pl.select(self._names(part, key)).to_series().fill_null(defaults()[key])
            rows = (stated != self.required[key]).arg_true().to_numpy()
            yield _PartFault(rows, column, self._not_as_required(key))
        if self.distance is not None:
            is_elsewhere = measured_elsewhere(columns, self.known.vocabulary, self.distance)
            yield _PartFault(np.flatnonzero(is_elsewhere), 0, MEASURED_ELSEWHERE)

    def _errors(self, part: TablePart, faults: list[_PartFault]) -> pl.Series | pl.Expr:
        """Return the first error of each row, and keep the first few to be printed."""
        faults = [fault for fault in faults if len(fault.rows)]
        if not faults:
            return pl.lit(None, pl.String)
        for rows, column, error in sorted(faults, key=lambda fault: int(fault.rows[0])):
            for row in rows[: self._room()]:
                self.problems[error.at(self._source.place(part, int(row), column))] = None
        first_faults = np.full(len(part.lines), len(faults))
        for index in reversed(range(len(faults))):
            first_faults[faults[index].rows] = index
        messages = [fault.error.message for fault in faults]
        return pl.Series([*messages, None], dtype=pl.String).gather(first_faults)


def _names_of_bands(names: pl.Series) -> list[Cells]:
    """Most names are left out at once, since each of the rest is read on its own."""
    may_name_one = names.str.contains(MAY_NAME_A_CELLULAR_BAND).fill_null(False)
    if not may_name_one.any():
        return []
    return [coded_cells(Heading("name", "name"), names.set(~may_name_one, None))]


def _warnings(layout: TableLayout) -> list[tuple[str, str]]:
    """Return the notes and warnings that a layout lays on its rows, to compare it with another."""
    notes = [(where, text) for where, text, _ in layout.remarks]
    return notes + [(doubt.id, doubt.message) for doubt in layout.doubts]
