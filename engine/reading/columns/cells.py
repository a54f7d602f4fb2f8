"""Turns what was written under each key into checked columns.

Device files, tables, batches and the column API all come through here.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple, Protocol

import numpy as np

from ...base.array_types import Floats, Indices, Mask
from ...base.errors import BadValueError
from ...base.typed_numbers import Notation, TypedQuantity, normalise
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.grouping import coded
from ...model.keys import Key
from ..recognise.cell_syntax import CellReading, read_loosely

# A cell's 2.4 GHz under a heading in MHz is plain enough. For other dimensions it is a fault.
_DIMENSIONS_IN_ANY_UNIT = ("frequency", "distance")

# The parts that a heading may have. The first two are followed by a name.
CHAIN = "chain "  # the columns of the chains add up
FACTOR = "factor of "  # the columns multiply
EACH = "each"  # the value is that of each antenna
NEGATIVE = "negative"  # the values have the other sign


class Heading(NamedTuple):
    """What a column is, as its header says."""

    label: str  # as written
    key: str
    unit: str | None = None
    part: str = ""  # what tells it from another column of that key: a chain, or words like "peak"


class TextsByRow(Protocol):
    """A column of texts, such as a Polars series."""

    def __iter__(self) -> Iterator[object]: ...
    def __getitem__(self, row: int, /) -> object: ...


@dataclass(frozen=True, eq=False)
class Cells:
    """One column as it was written: either texts, of which each is read once, or plain numbers."""

    heading: Heading
    texts: Sequence[str] = ()  # the distinct ones
    # By row: a position in `texts`, or -1 for an empty cell.
    codes: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    numbers: Floats | None = None  # by row; NaN for an empty cell
    digits: TextsByRow | None = None  # those numbers as they were typed, where that is known

    @classmethod
    def of_texts(cls, heading: Heading, cells: Sequence[str | None]) -> "Cells":
        texts, codes = coded(cells)
        return cls(heading, texts, codes)

    def filled(self) -> Mask:
        if self.numbers is None:
            return self.codes >= 0
        return ~np.isnan(self.numbers)

    def only(self, rows: Mask) -> "Cells":
        """Return the column with every other row empty."""
        if self.numbers is None:
            return replace(self, codes=np.where(rows, self.codes, -1))
        return replace(self, numbers=np.where(rows, self.numbers, NAN))

    def rows_of(self, codes: Iterable[int]) -> Iterator[tuple[int, Indices]]:
        """Yield each of some codes that occurs, with the rows that have it."""
        wanted = list(codes)
        if not wanted:
            return
        rows = np.flatnonzero(np.isin(self.codes, wanted))
        rows = rows[np.argsort(self.codes[rows], kind="stable")]
        present, starts = np.unique(self.codes[rows], return_index=True)
        yield from zip(present.tolist(), np.split(rows, starts[1:]), strict=False)

    def text_at(self, row: int) -> str:
        """Return the text of a cell that is not empty."""
        if self.numbers is None:
            return self.texts[int(self.codes[row])]
        if self.digits is None:
            return f"{self.numbers[row]:.15g}"
        return str(self.digits[row])

    def number_texts(self) -> Iterator[str]:
        """Yield the text of every row of a column of plain numbers."""
        assert self.numbers is not None
        if self.digits is None:
            return (f"{number:.15g}" for number in self.numbers)
        return (str(text) for text in self.digits)


class CellFault(NamedTuple):
    rows: Indices
    cells: Cells | None  # None where the row as a whole is at fault
    error: BadValueError


class Parsed(NamedTuple):
    """A column with the values of its cells."""

    cells: Cells
    key: Key
    columns: Columns  # under the key's name, and those of a cell's further parts
    readings: list[CellReading | None]  # by text; None for one that cannot be read

    @property
    def label(self) -> str:
        return self.cells.heading.label

    def figure_at(self, row: int) -> TypedQuantity | None:
        """Return the value of a cell that is not empty, with the digits that were typed."""
        if self.cells.numbers is None:
            reading = self.readings[self.cells.codes[row]]
            return reading.cell.figure if reading else None
        return TypedQuantity(Decimal(self.cells.text_at(row)), self.cells.heading.unit or "")


def parse_cells(cells: Cells, key: Key, notation: Notation, faults: list[CellFault]) -> Parsed:
    """Read a column. Cells that cannot be read are added to `faults`, and have no value."""
    if cells.numbers is not None:
        return Parsed(cells, key, _checked_numbers(cells, cells.numbers, key, faults), [])
    readings: list[CellReading | None] = []
    errors: dict[int, BadValueError] = {}
    for code, text in enumerate(cells.texts):
        try:
            readings.append(_read_text(cells.heading, key, text, notation))
        except BadValueError as error:
            readings.append(None)
            errors[code] = error
    for code, rows in cells.rows_of(errors):
        faults.append(CellFault(rows, cells, errors[code]))

    by_text: Columns = {}
    for code, reading in enumerate(readings):
        if reading is None:
            continue
        for name, value in reading.cell.values.items():
            if name not in by_text:
                by_text[name] = np.full(len(readings) + 1, NAN)  # the last is for the code -1
            by_text[name][code] = value
    columns = {name: by_text[name][cells.codes] for name in sorted(by_text)}
    return Parsed(cells, key, columns, readings)


def _read_text(heading: Heading, key: Key, text: str, notation: Notation) -> CellReading:
    if heading.part == NEGATIVE:
        negated = f"-{normalise(text)}".removeprefix("--")
        text = type(text)(negated)  # a StoredNumber stays one
    reading = read_loosely(key, text, heading.unit, heading.part, notation)
    # A cell with brackets may give its value in two units.
    cell_unit = reading.cell.figure.unit if reading.cell.figure and "(" not in text else None
    units_differ = heading.unit is not None and cell_unit not in (None, heading.unit)
    if units_differ and key.dimension not in _DIMENSIONS_IN_ANY_UNIT:
        message = f"'{heading.label}' is in {heading.unit}, but this is in {cell_unit}"
        raise BadValueError(message, "make them agree")
    return reading


def _checked_numbers(cells: Cells, numbers: Floats, key: Key, faults: list[CellFault]) -> Columns:
    label, _, unit, part = cells.heading
    if unit is None and "" not in key.units:
        advice = f"{key.advice()}, or put it in the heading"
        error = BadValueError(f"'{label}' has a bare number and no unit", advice)
        faults.append(CellFault(np.flatnonzero(cells.filled()), cells, error))
        return {}
    values = key.to_base(-numbers if part == NEGATIVE else numbers, unit or "")
    extremes = np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
    if key.form != "count" and key.allows(extremes).all():
        return {key.name: values}
    is_bad = ~key.allows(values) & cells.filled()
    for row in np.flatnonzero(is_bad).tolist():
        error = key.out_of_bounds(f"{cells.text_at(row)} {unit or ''}".strip(), values[row])
        faults.append(CellFault(np.array([row]), cells, error))
    return {key.name: np.where(is_bad, NAN, values)}
