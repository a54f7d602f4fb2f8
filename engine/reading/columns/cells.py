"""Turns what was written under each key into checked columns.

Device files, tables, batches and the column API all come through here.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError
from ...base.typed_numbers import Notation, TypedQuantity, normalise
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.grouping import coded
from ...model.keys import Key
from ..recognise.cell_syntax import CellReading, read_loosely

_EITHER_UNIT = ("frequency", "distance")  # a cell's 2.4 GHz under a heading in MHz is plain enough


class Heading(NamedTuple):
    label: str  # as written
    key: str
    unit: str | None = None
    part: str = ""  # what tells it from another column of that key: a chain, or words like "peak"


CHAIN, EACH, FACTOR = "chain ", "each", "factor of "  # parts that add up, repeat and multiply
NEGATIVE = "negative"  # the part of a column whose figures have the other sign


@dataclass(frozen=True, eq=False)
class Cells:
    """One column as it was written. Each distinct text is read once."""

    heading: Heading
    texts: Sequence[str] = ()
    codes: Values = None  # by row: a position in `texts`, or -1
    numbers: Values = None  # by row: a plain number, or NaN
    digits: Values = None  # by row: that number as it was typed, where that is known

    @classmethod
    def of_texts(cls, heading: Heading, cells: Sequence[str | None]) -> "Cells":
        return cls(heading, *coded(cells))

    def filled(self) -> Values:
        if self.codes is None:
            return ~np.isnan(self.numbers)
        return (
            self.codes >= 0 if self.numbers is None else (self.codes >= 0) | ~np.isnan(self.numbers)
        )

    def only(self, rows: Values) -> "Cells":
        codes = None if self.codes is None else np.where(rows, self.codes, -1)
        numbers = None if self.numbers is None else np.where(rows, self.numbers, NAN)
        return Cells(self.heading, self.texts, codes, numbers, self.digits)

    def rows_of(self, codes: Iterable[int]) -> Iterator[tuple[int, Values]]:
        """For each of some texts, the rows that have it."""
        rows = np.flatnonzero(np.isin(self.codes, list(codes)))
        rows = rows[np.argsort(self.codes[rows], kind="stable")]
        present, starts = np.unique(self.codes[rows], return_index=True)
        return zip(present.tolist(), np.split(rows, starts[1:]), strict=False)

    def text_at(self, row: int) -> str:
        if self.codes is not None and self.codes[row] >= 0:
            return self.texts[int(self.codes[row])]
        return f"{self.numbers[row]:.15g}" if self.digits is None else str(self.digits[row])


class CellFault(NamedTuple):
    rows: Values
    cells: Cells | None  # None where the row as a whole is at fault
    error: BadValueError


class Parsed(NamedTuple):
    cells: Cells
    key: Key
    columns: Columns  # under the key's name, and those of a cell's further parts
    read: list[CellReading | None]  # by text

    def figure_at(self, row: int) -> TypedQuantity | None:
        if self.cells.codes is not None and self.cells.codes[row] >= 0:
            found = self.read[self.cells.codes[row]]
            return found.cell.figure if found else None
        return TypedQuantity(Decimal(self.cells.text_at(row)), self.cells.heading.unit or "")


def parse_cells(cells: Cells, key: Key, notation: Notation, faults: list[CellFault]) -> Parsed:
    columns = _numbers(cells, key, faults) if cells.numbers is not None else {}
    read: list[CellReading | None] = []
    errors: dict[int, BadValueError] = {}
    for code, text in enumerate(cells.texts):
        try:
            read.append(_read(cells.heading, key, text, notation))
        except BadValueError as error:
            read.append(None)
            errors[code] = error
    if errors:
        faults += [CellFault(rows, cells, errors[code]) for code, rows in cells.rows_of(errors)]
    for name in sorted({name for found in read if found for name in found.cell.values}):
        by_text = [found.cell.values.get(name, NAN) if found else NAN for found in read]
        values = np.array([*by_text, NAN], float)[cells.codes]
        columns[name] = np.fmax(columns[name], values) if name in columns else values
    return Parsed(cells, key, columns, read)


def _read(heading: Heading, key: Key, text: str, notation: Notation) -> CellReading:
    if heading.part == NEGATIVE:
        text = type(text)(f"-{normalise(text)}".removeprefix("--"))
    found = read_loosely(key, text, heading.unit, heading.part, notation)
    own_unit = found.cell.figure.unit if found.cell.figure and "(" not in text else None
    clashes = heading.unit is not None and own_unit not in (None, heading.unit)
    if clashes and key.dimension not in _EITHER_UNIT:
        message = f"'{heading.label}' is in {heading.unit}, but this is in {own_unit}"
        raise BadValueError(message, "make them agree")
    return found


def _numbers(cells: Cells, key: Key, faults: list[CellFault]) -> Columns:
    label, _, unit, part = cells.heading
    if unit is None and "" not in key.units:
        advice = f"{key.advice()}, or put it in the heading"
        error = BadValueError(f"'{label}' has a bare number and no unit", advice)
        faults.append(CellFault(np.flatnonzero(~np.isnan(cells.numbers)), cells, error))
        return {}
    values = key.to_base(-cells.numbers if part == NEGATIVE else cells.numbers, unit or "")
    extremes = np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
    if key.form != "count" and key.allows(extremes).all():
        return {key.name: values}
    bad = ~key.allows(values) & ~np.isnan(cells.numbers)
    for row in np.flatnonzero(bad).tolist():
        error = key.out_of_bounds(f"{cells.text_at(row)} {unit or ''}".strip(), values[row])
        faults.append(CellFault(np.array([row]), cells, error))
    return {key.name: np.where(bad, NAN, values)}
