"""Handles one quantity that is given twice. The two must agree, and the more exact one is used."""

import re
from collections.abc import Iterator

import numpy as np

from ...base.array_types import Indices, Mask
from ...base.errors import BadValueError
from ...base.fields import LISTED, TOP_FREQUENCY
from ...base.typed_numbers import AGREEMENT, TypedQuantity
from ...base.units import UNITS
from ...formulas.arrays import NAN
from ...model.columns import Columns
from .cells import CellFault, Cells, Parsed

SWAPPED = "their headings seem to be swapped"
_THIRD_DECIMAL = 1.2e-4  # of a decibel, rounded, as a share
_SIGNIFICANT_PART = re.compile(r"[1-9][\d.,]*")  # "120" in 0.0120


class DisagreementError(BadValueError):
    """Two columns give different values for one quantity."""


def drop_the_rounder(first: Parsed, second: Parsed) -> None:
    """Remove in each row the value that has fewer digits. With as many digits, both stay."""
    key, name = first.key, first.key.name
    if key.form == "range" or key.words or name not in first.columns or name not in second.columns:
        return
    reference = second.columns[name]
    gap = np.abs(first.columns[name] - reference)
    if not (gap > 0).any():
        return
    # 41.761 dBm beside 15 W was worked out from it, and is no more exact.
    is_converted = (gap <= _THIRD_DECIMAL * reference) & (_is_in_db(first) != _is_in_db(second))
    extra_digits = _digit_counts(first.cells) - _digit_counts(second.cells)
    for parsed, is_rounder in ((first, extra_digits < 0), (second, extra_digits > 0)):
        # 3 dBm is a setting rather than a rounded result, so a far lower value does not replace it.
        widest_gap = AGREEMENT * reference if _is_in_db(parsed) else np.inf
        is_dropped = np.where(is_converted, _is_in_db(parsed), is_rounder & (gap <= widest_gap))
        parsed.columns[name] = np.where(is_dropped, NAN, parsed.columns[name])


def _is_in_db(parsed: Parsed) -> bool:
    return bool(UNITS[parsed.cells.heading.unit or ""].decibels)


def _digit_counts(cells: Cells) -> Indices:
    """Return how many significant digits each row has."""
    if cells.numbers is None:
        by_text = [_digit_count(text) for text in cells.texts]
        counts: Indices = np.array([*by_text, 0])[cells.codes]
        return counts
    return np.array([_digit_count(text) for text in cells.number_texts()])


def _digit_count(text: str) -> int:
    significant = _SIGNIFICANT_PART.search(text)
    return len(re.sub("[.,]", "", significant[0])) if significant else 0


def _contains(outer: Columns, inner: Columns) -> Mask:
    """Return the rows in which one frequency or range lies within the other."""
    low, inner_low = outer.get("frequency", NAN), inner.get("frequency", NAN)
    high = np.fmax(outer.get(TOP_FREQUENCY, NAN), low)
    inner_high = np.fmax(inner.get(TOP_FREQUENCY, NAN), inner_low)
    sticks_out: Mask = (inner_low < low * (1 - AGREEMENT)) | (inner_high > high * (1 + AGREEMENT))
    return ~sticks_out


def _may_differ(first: Parsed, second: Parsed) -> Mask:
    """Return the rows whose values are not close. Their rounding may yet explain that."""
    both_filled = first.cells.filled() & second.cells.filled()
    if first.cells.heading.key == "frequency":
        # A channel may stand beside its range. The whole range is then judged.
        fits = _contains(first.columns, second.columns) | _contains(second.columns, first.columns)
        differs = both_filled & ~fits
    else:
        differs = np.zeros(len(both_filled), bool)
        share = 0.0 if first.key.words else AGREEMENT
        for name in first.columns.keys() & second.columns.keys():
            one, other = first.columns[name], second.columns[name]
            differs |= np.abs(one - other) > share * np.abs(other)
    is_first_single = np.isnan(first.columns.get(LISTED, NAN))
    is_second_single = np.isnan(second.columns.get(LISTED, NAN))
    differs |= (is_first_single != is_second_single) & both_filled
    return differs


def disagreements(first: Parsed, second: Parsed) -> Iterator[CellFault]:
    """Yield a fault for each row in which the two differ by more than rounding explains."""
    agreements: dict[tuple[TypedQuantity | None, TypedQuantity | None], bool] = {}
    for row in np.flatnonzero(_may_differ(first, second)).tolist():
        one, other = first.figure_at(row), second.figure_at(row)
        if (one, other) not in agreements:
            agreements[one, other] = bool(one and other and one.agrees_with(other))
        if agreements[one, other]:
            continue
        message = (
            f"'{first.label}' gives {first.cells.text_at(row)} but "
            f"'{second.label}' gives {second.cells.text_at(row)}: they disagree"
        )
        remedy = SWAPPED if _agree_if_swapped(one, other) else "correct one, or leave it out"
        yield CellFault(np.array([row]), second.cells, DisagreementError(message, remedy))


def _agree_if_swapped(one: TypedQuantity | None, other: TypedQuantity | None) -> bool:
    if one is None or other is None:
        return False
    return one._replace(unit=other.unit).agrees_with(other._replace(unit=one.unit))
