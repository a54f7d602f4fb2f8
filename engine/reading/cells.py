"""Turns what was written under each key into checked columns.

Device files, tables, batches and the column API all come through here.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..base.errors import BadValueError
from ..base.numerals import Notation
from ..base.quantities import LISTED, TOP_FREQUENCY, Cell, read_cell
from ..base.spelling import AGREEMENT, Figure
from ..formulas.arrays import NAN, Values
from ..model.columns import Columns
from ..model.grouping import coded
from ..model.keys import Key

_EITHER_UNIT = ("frequency", "distance")  # a cell's 2.4 GHz under a heading in MHz is plain enough


class Heading(NamedTuple):
    label: str  # as written
    key: str
    unit: str | None = None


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

    def text_at(self, row: int) -> str:
        if self.codes is not None and self.codes[row] >= 0:
            return self.texts[int(self.codes[row])]
        return f"{self.numbers[row]:.15g}" if self.digits is None else str(self.digits[row])


class Fault(NamedTuple):
    rows: Values
    cells: Cells | None  # None where the row as a whole is at fault
    error: BadValueError


class Parsed(NamedTuple):
    cells: Cells
    key: Key
    columns: Columns  # under the key's name, and those of a cell's further parts
    read: list[Cell | None]  # by text

    def figure_at(self, row: int) -> Figure | None:
        if self.cells.codes is not None and self.cells.codes[row] >= 0:
            cell = self.read[self.cells.codes[row]]
            return cell.figure if cell else None
        return Figure(Decimal(self.cells.text_at(row)), self.cells.heading.unit or "")


def parse_cells(cells: Cells, key: Key, notation: Notation, faults: list[Fault]) -> Parsed:
    columns = _numbers(cells, key, faults) if cells.numbers is not None else {}
    read: list[Cell | None] = []
    errors: dict[int, BadValueError] = {}
    for code, text in enumerate(cells.texts):
        try:
            read.append(_read(cells.heading, key, text, notation))
        except BadValueError as error:
            read.append(None)
            errors[code] = error
    if errors:
        rows = np.flatnonzero(np.isin(cells.codes, list(errors)))
        rows = rows[np.argsort(cells.codes[rows], kind="stable")]
        codes, starts = np.unique(cells.codes[rows], return_index=True)
        faults += [
            Fault(same, cells, errors[code])
            for code, same in zip(codes.tolist(), np.split(rows, starts[1:]), strict=False)
        ]
    for name in sorted({name for cell in read if cell for name in cell.values}):
        by_text = [cell.values.get(name, NAN) if cell else NAN for cell in read]
        values = np.array([*by_text, NAN], float)[cells.codes]
        columns[name] = np.fmax(columns[name], values) if name in columns else values
    return Parsed(cells, key, columns, read)


def _read(heading: Heading, key: Key, text: str, notation: Notation) -> Cell:
    cell = read_cell(key, text, heading.unit, notation)
    own_unit = cell.figure.unit if cell.figure and "(" not in text else None
    clashes = heading.unit is not None and own_unit not in (None, heading.unit)
    if clashes and key.dimension not in _EITHER_UNIT:
        message = f"'{heading.label}' is in {heading.unit}, but this is in {own_unit}"
        raise BadValueError(message, "make them agree")
    return cell


def _numbers(cells: Cells, key: Key, faults: list[Fault]) -> Columns:
    label, _, unit = cells.heading
    if unit is None and "" not in key.units:
        advice = f"{key.advice()}, or put it in the heading"
        error = BadValueError(f"'{label}' has a bare number and no unit", advice)
        faults.append(Fault(np.flatnonzero(~np.isnan(cells.numbers)), cells, error))
        return {}
    values = key.to_base(cells.numbers, unit or "")
    extremes = np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
    if key.form != "count" and key.allows(extremes).all():
        return {key.name: values}
    bad = ~key.allows(values) & ~np.isnan(cells.numbers)
    for row in np.flatnonzero(bad).tolist():
        error = key.out_of_bounds(f"{cells.text_at(row)} {unit or ''}".strip(), values[row])
        faults.append(Fault(np.array([row]), cells, error))
    return {key.name: np.where(bad, NAN, values)}


def _holds(outer: Columns, inner: Columns) -> Values:
    """A channel may stand beside its range. The whole range is then judged."""
    low, own_low = (columns.get("frequency", NAN) for columns in (outer, inner))
    high, own_high = (
        np.fmax(c.get(TOP_FREQUENCY, NAN), c.get("frequency", NAN)) for c in (outer, inner)
    )
    return ~((own_low < low * (1 - AGREEMENT)) | (own_high > high * (1 + AGREEMENT)))


def disagreements(first: Parsed, second: Parsed) -> Iterator[Fault]:
    """Rows where one quantity, given twice, differs by more than rounding explains."""
    shared = first.columns.keys() & second.columns.keys()
    differs = np.zeros(len(first.cells.filled()), bool)
    for name in shared:
        one, other = first.columns[name], second.columns[name]
        differs |= np.abs(one - other) > AGREEMENT * np.abs(other) * (not first.key.words)
    both_filled = first.cells.filled() & second.cells.filled()
    if first.cells.heading.key == "frequency":
        differs = both_filled & ~(
            _holds(first.columns, second.columns) | _holds(second.columns, first.columns)
        )
    one, other = (np.isnan(parsed.columns.get(LISTED, NAN)) for parsed in (first, second))
    differs |= (one != other) & both_filled
    verdicts: dict[tuple[Figure | None, Figure | None], bool] = {}
    for row in np.flatnonzero(differs).tolist():
        one, other = pair = first.figure_at(row), second.figure_at(row)
        if pair not in verdicts:
            verdicts[pair] = bool(one and other and one.agrees_with(other))
        if not verdicts[pair]:
            said = (
                f"'{p.cells.heading.label}' gives {p.cells.text_at(row)}" for p in (first, second)
            )
            error = BadValueError(
                f"{' but '.join(said)}: they disagree", "correct one, or leave it out"
            )
            yield Fault(np.array([row]), second.cells, error)
