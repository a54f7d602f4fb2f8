"""One quantity given twice: the two must agree, and the one with more digits is used."""

import re
from collections.abc import Iterator

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError
from ...base.fields import LISTED, TOP_FREQUENCY
from ...base.typed_numbers import AGREEMENT, TypedQuantity
from ...base.units import UNITS
from ...formulas.arrays import NAN
from ...model.columns import Columns
from .cells import CellFault, Cells, Parsed

SWAPPED = "their headings seem to be swapped"
_THIRD_DECIMAL = 1.2e-4  # of a decibel, rounded, as a share


class DisagreementError(BadValueError):
    pass


def drop_the_rounder(first: Parsed, second: Parsed) -> None:
    """With as many digits, both stay, and the worse is used."""
    name = first.key.name
    if (
        first.key.form == "range"
        or first.key.words
        or not all(name in p.columns for p in (first, second))
    ):
        return
    one, other = first.columns[name], second.columns[name]
    gap = np.abs(one - other)
    if not (gap > 0).any():
        return
    digits = [_digits(parsed.cells) for parsed in (first, second)]
    in_db = [bool(UNITS[parsed.cells.heading.unit or ""].decibels) for parsed in (first, second)]
    # 41.761 dBm beside 15 W was worked out from it, and is no more exact.
    is_converted = (gap <= _THIRD_DECIMAL * other) & (in_db[0] != in_db[1])
    for parsed, is_db, own, theirs in zip(
        (first, second), in_db, digits, digits[::-1], strict=True
    ):
        # 3 dBm is a setting rather than a rounded result, so a far lower twin does not replace it.
        may_go = gap <= (AGREEMENT * other if is_db else np.inf)
        goes = np.where(is_converted, is_db, may_go & (own < theirs))
        parsed.columns[name] = np.where(goes, NAN, parsed.columns[name])


def _digits(cells: Cells) -> Values:
    def significant(text: str) -> int:
        found = re.search(r"[1-9][\d.,]*", text)
        return sum(map(str.isdigit, found[0])) if found else 0

    if cells.numbers is None:
        return np.array([*map(significant, cells.texts), 0])[cells.codes]
    typed = (f"{n:.15g}" for n in cells.numbers) if cells.digits is None else cells.digits
    return np.array([significant(str(text)) for text in typed])


def _holds(outer: Columns, inner: Columns) -> Values:
    """A channel may stand beside its range. The whole range is then judged."""
    low, own_low = (columns.get("frequency", NAN) for columns in (outer, inner))
    high, own_high = (
        np.fmax(c.get(TOP_FREQUENCY, NAN), c.get("frequency", NAN)) for c in (outer, inner)
    )
    return ~((own_low < low * (1 - AGREEMENT)) | (own_high > high * (1 + AGREEMENT)))


def disagreements(first: Parsed, second: Parsed) -> Iterator[CellFault]:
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
    verdicts: dict[tuple[TypedQuantity | None, TypedQuantity | None], bool] = {}
    for row in np.flatnonzero(differs).tolist():
        one, other = pair = first.figure_at(row), second.figure_at(row)
        if pair not in verdicts:
            verdicts[pair] = bool(one and other and one.agrees_with(other))
        if not verdicts[pair]:
            said = (
                f"'{p.cells.heading.label}' gives {p.cells.text_at(row)}" for p in (first, second)
            )
            is_swap = (
                one
                and other
                and one._replace(unit=other.unit).agrees_with(other._replace(unit=one.unit))
            )
            remedy = SWAPPED if is_swap else "correct one, or leave it out"
            error = DisagreementError(f"{' but '.join(said)}: they disagree", remedy)
            yield CellFault(np.array([row]), second.cells, error)
