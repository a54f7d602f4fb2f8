"""Reads one part of a table through the input rules that every device goes through."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain

import numpy as np
import polars as pl

from ...base.errors import MAX_SHOWN, BadValueError, InputError, Place, Problem
from ...base.numerals import Notation
from ...base.units import UNITS
from ...formulas.arrays import Values
from ...model.columns import Columns, with_tops
from ...model.device import MEASURED_ELSEWHERE, measured_elsewhere
from ...model.grouping import Roster, enrol, name_fault
from ...model.keys import Key
from ...rulebook.finding import defaults
from ..cells import Cells, Heading
from ..sheets.devices import NO_DEVICE, NO_HEADER, NO_ROWS
from ..sheets.results import Radiated, read_table_columns
from ..sheets.roles import unknown_column
from ..sheets.shapes import LONGEST_BLANK, is_blank, is_unnamed
from ..sheets.sheet import row_text
from .sources import Part, Source

INPUT = "input "  # before the name of each input column
_MOST_NOTES = 20
_COMMA_NUMBER = r"^[+-]?\d+(,\d+)?$"


def inputs_of(frame: pl.DataFrame) -> Columns:
    return with_tops(
        {c.name.removeprefix(INPUT): c.to_numpy() for c in frame if c.name.startswith(INPUT)}
    )


def _words(column: pl.Series, is_empty: Callable[[str], bool] = is_blank) -> pl.Series:
    """Trimmed, with null for an empty cell."""
    text = column.cast(pl.String).str.strip_chars()
    short = text.filter(text.str.len_bytes() <= LONGEST_BLANK).unique()
    blanks = [word for word in short if word is not None and is_empty(word)]
    return text.set(text.is_in(blanks).fill_null(False), None) if blanks else text


def _codes(texts: pl.Series) -> Values:
    """The first row that has each text, or -1 for none."""
    frame = texts.to_frame("text").with_row_index().cast({"index": pl.Int64})
    first = pl.when(pl.col("text").is_null()).then(-1).otherwise(pl.col("index").min().over("text"))
    return frame.select(first).to_series().to_numpy()


class PartReader:
    def __init__(self, source: Source, distance: float | None, radiated: Radiated) -> None:
        self.radiated, self.known = radiated, source.layout.known
        self.source, self.layout, self.distance = source, source.layout, distance
        self.required: dict[str, str] = {}  # what a ruleset or tier column must say
        self.problems: dict[Problem, None] = {}  # the first few
        self.notes: dict[str, None] = {}
        self._details: dict[str, set[str]] = {}

    @cached_property
    def whole_notation(self) -> Notation:
        """Costs a pass over the table, so it is asked for only where a comma is in play."""
        notation = self.layout.sheet.notation.including(
            c.text for c in self.layout.constants.values()
        )
        roles = self.layout.with_figures()
        for part in self.source.parts():
            for column in (part.cells.to_series(role.column) for role in roles):
                if column.dtype == pl.String:
                    shapes = (
                        column.unique().drop_nulls().str.strip_chars().str.replace_all("[2-9]", "1")
                    )
                    notation = notation.including(shapes.unique())
        return notation

    def parts(self) -> Iterator[tuple[pl.DataFrame, float]]:
        """Labels (line, device, name, radio, is_named, error) and inputs, with the share read."""
        filled = (part for part in map(self._data_only, self.source.parts()) if len(part.cells))
        if (first := next(filled, None)) is None:
            raise InputError(NO_ROWS.at(Place(self.layout.sheet.name)))
        yield from ((self._read(part), part.progress) for part in chain([first], filled))

    def enrol(self, labels: pl.DataFrame) -> Roster:
        """For the rows of whole devices."""
        texts = pl.concat([labels["name"].replace("", None), labels["radio"]])
        roster = enrol(_codes(labels["device"]), _codes(texts), labels["is_named"].to_numpy())
        for row in np.flatnonzero(roster.name_faults >= 0)[: self._room()].tolist():
            error = name_fault(roster.name_faults[row], labels["name"][row])
            self.problems[error.at(Place(self.layout.sheet.name, labels["line"][row]))] = None
        return roster

    def _room(self) -> int:
        return max(0, MAX_SHOWN - len(self.problems))

    def _read(self, part: Part) -> pl.DataFrame:
        size, notation = len(part.cells), self._notation(part)
        positions = {
            cells: column
            for column, heading in self.layout.with_key(*self.known.inputs)
            for cells in _cells(
                heading, self.known.inputs[heading.key], part.cells.to_series(column), notation
            )
        }
        constants = [
            Cells(heading, [cell.text], np.zeros(size, np.intp))
            for heading, cell in self.layout.constants.items()
            if heading.key in self.known.inputs
        ]
        columns, faults = read_table_columns(
            [*positions, *constants], size, notation, self.known.vocabulary, self.radiated
        )
        by_label = {cells.heading.label: column for cells, column in positions.items()}
        placed = [(rows, by_label.get(c.heading.label, 0) if c else 0, e) for rows, c, e in faults]
        labels = self._labels(part)
        self._refuse_unnamed_devices(part)
        self._refuse_late_quantities(part)
        placed += self._row_faults(part, labels, columns)
        if self.distance is not None:
            columns["distance"] = np.full(size, self.distance)
        inputs = [pl.Series(INPUT + name, np.ascontiguousarray(v)) for name, v in columns.items()]
        return labels.with_columns(*inputs, error=self._errors(part, placed))

    def _data_only(self, part: Part) -> Part:
        """Without empty rows, notes, totals and repeated headers."""
        odd = part.cells.with_row_index("row")
        for column, _ in self.layout.with_key(*self.known.quantities):
            cell = pl.col(str(column))
            is_number = (
                cell.is_not_null()
                if odd[str(column)].dtype != pl.String
                else cell.str.contains(r"^-?\d")
            )
            odd = odd.filter(~is_number.fill_null(False))
        dropped = np.flatnonzero(np.isin(part.lines, self.source.skip_rows)).tolist()
        for row, *cells in odd.iter_rows():
            texts = ["" if cell is None else str(cell).strip() for cell in cells]
            if part.lines[row] in self.source.skip_rows:
                continue
            kind = self.layout.kind_of(texts, partial(self.source.place, part, row, 0))
            if kind != "data":
                dropped.append(row)
            if kind in ("total", "note") and len(self.notes) <= _MOST_NOTES:
                note = f"not a transmitter, row {part.lines[row]}: {row_text(texts)}"
                is_last = len(self.notes) == _MOST_NOTES
                self.notes["... and more such rows" if is_last else note] = None
        if not dropped:
            return part
        kept = np.delete(np.arange(len(part.lines)), dropped)
        return part._replace(cells=part.cells[kept], lines=part.lines[kept])

    def _notation(self, part: Part) -> Notation:
        if self.source.notation is not None:
            return self.source.notation
        columns = (part.cells.to_series(role.column) for role in self.layout.with_figures())
        texts = (column for column in columns if column.dtype == pl.String)
        has_comma = any(column.str.contains(",", literal=True).any() for column in texts)
        has_comma = has_comma or any("," in cell.text for cell in self.layout.constants.values())
        own = self.layout.sheet.notation
        return self.whole_notation if has_comma or own.semicolons else own

    def _labels(self, part: Part) -> pl.DataFrame:
        def column(key: str, default: str | None = None) -> pl.Series | pl.Expr:
            if roles := self.layout.with_key(key):
                return _words(part.cells.to_series(roles[0].column), is_unnamed)
            constant = self.layout.constant(key)
            return pl.lit(constant.text if constant else default, pl.String)

        frame = pl.DataFrame({"line": part.lines}).with_columns(
            device=column("device", self.layout.sheet.stem),
            name=column("name"),
            radio=column("radio"),
        )
        frame = frame.with_columns(is_named=pl.col("name").is_not_null())
        if frame["is_named"].all():
            return frame
        words = [
            pl.lit(_words(part.cells.to_series(r.column))) for r in self.layout.with_key("label")
        ]
        joined = pl.concat_str(words, separator=" ", ignore_nulls=True) if words else pl.lit("")
        return frame.with_columns(name=pl.coalesce("name", joined))

    def _refuse_unnamed_devices(self, part: Part) -> None:
        """Several models, with no device column, could be products or the modules of one."""
        roles = [] if self.layout.with_key("device") else self.layout.with_key(*self.known.details)
        for column, (label, key, _) in roles:
            seen = self._details.setdefault(key, set())
            seen.update(_words(part.cells.to_series(column)).drop_nulls().unique().head(2))
            if len(seen) > 1:
                remedy = f'give --column "{label}=device", or --column "{label}=ignore"'
                place = self.source.place(part, 0, column)
                raise InputError(Problem(f"one device has more than one {key}", remedy, place))

    def _refuse_late_quantities(self, part: Part) -> None:
        """An unknown column was let go on its first rows; later ones may still bear on exposure."""
        for column, (label, _, _) in self.layout.with_key("ignore"):
            if self.known.meaning(label).key is None:
                cells = part.cells.to_series(column).cast(pl.String)
                shapes = cells.unique().drop_nulls().str.replace_all(r"\d+", "1").unique()
                if self.known.is_suspicious(
                    label, shapes.filter(shapes.str.contains("1")).to_list()
                ):
                    raise InputError(unknown_column(label, self.source.place(part, 0, column)))

    def _row_faults(
        self, part: Part, labels: pl.DataFrame, columns: Columns
    ) -> Iterator[tuple[Values, int, BadValueError]]:
        headed = {role.column for role in self.layout.roles}
        for column in (c for c in range(part.cells.width) if c not in headed):
            is_filled = _words(part.cells.to_series(column)).is_not_null()
            yield is_filled.arg_true().to_numpy(), column, NO_HEADER
        for column, _ in self.layout.with_key("device"):
            yield labels["device"].is_null().arg_true().to_numpy(), column, NO_DEVICE
        for column, heading in self.layout.with_key(*self.required):
            # An empty cell means the default, as in `evaluate`, and not what the other rows say.
            stated = self.layout.constant(heading.key)
            default = stated.text if stated else defaults()[heading.key]
            words = _words(part.cells.to_series(column)).fill_null(default)
            differs = words != self.required[heading.key]
            message = f"a batch has one {heading.key}, here {self.required[heading.key]}"
            error = BadValueError(message, f"choose with --{heading.key}")
            yield differs.arg_true().to_numpy(), column, error
        if self.distance is not None:
            yield (
                np.flatnonzero(measured_elsewhere(columns, self.known.vocabulary, self.distance)),
                0,
                MEASURED_ELSEWHERE,
            )

    def _errors(
        self, part: Part, faults: list[tuple[Values, int, BadValueError]]
    ) -> pl.Series | pl.Expr:
        if not (faults := [fault for fault in faults if len(fault[0])]):
            return pl.lit(None, pl.String)
        first = np.full(len(part.lines), len(faults))
        for index, (rows, _, _) in reversed(list(enumerate(faults))):
            first[rows] = index
        for rows, column, error in sorted(faults, key=lambda fault: int(fault[0][0])):
            for row in rows[: self._room()]:
                self.problems[error.at(self.source.place(part, int(row), column))] = None
        return pl.Series(
            [*(error.message for _, _, error in faults), None], dtype=pl.String
        ).gather(first)


def _cells(heading: Heading, key: Key, column: pl.Series, notation: Notation) -> Iterator[Cells]:
    """Plain numbers are cast all at once. Each distinct other text goes to the cell reader."""
    if not key.words:
        own, digits = _plain_numbers(heading, key, column, notation)
        numbers = digits.cast(pl.Float64, strict=False).fill_nan(None)
        if numbers.null_count() < len(numbers):
            yield Cells(own, numbers=numbers.to_numpy(), digits=digits)
        if numbers.null_count() == column.null_count():
            return
        column = column.cast(pl.String).set(numbers.is_not_null(), None)
    words = _words(column, partial(is_blank, key=key))
    texts = words.drop_nulls().unique(maintain_order=True)
    codes = words.cast(pl.Enum(texts)).to_physical().cast(pl.Int64).fill_null(-1)
    yield Cells(heading, texts.to_list(), codes.to_numpy())


def _plain_numbers(
    heading: Heading, key: Key, column: pl.Series, notation: Notation
) -> tuple[Heading, pl.Series]:
    """The digits of each cell that may be a number alone, or one with the first cell's unit."""
    if column.dtype != pl.String:
        return heading, column
    cell = pl.col(column.name)
    ending = re.search(r"[\d ]([A-Za-z%][\w/]*)$", next(iter(column.head(100).drop_nulls()), ""))
    if heading.unit is None and ending and ending[1] in UNITS:
        with suppress(BadValueError):
            heading = heading._replace(unit=key.read_unit(ending[1]))
            bare = cell.str.strip_suffix(ending[1]).str.strip_chars_end()
            cell = pl.when(cell.str.ends_with(ending[1])).then(bare)
    if notation.seen == {","}:
        cell = pl.when(cell.str.contains(_COMMA_NUMBER)).then(
            cell.str.replace(",", ".", literal=True)
        )
    elif "," in notation.seen or (notation.semicolons and not notation.seen):
        cell = pl.when(~cell.str.contains(".", literal=True)).then(cell)
    return heading, column.to_frame().select(cell).to_series()
