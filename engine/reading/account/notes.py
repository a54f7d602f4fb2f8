"""Weighs text that was not applied: finds how much higher it could make a row's exposure."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...base.array_types import Floats, Indices, Mask
from ...base.typed_numbers import AGREEMENT, with_heading_unit
from ...base.units import UNITS
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.doubts import REPORTED, UNBOUNDED, Doubt
from ...model.keys import Vocabulary
from ..columns.cells import Cells, Heading
from ..recognise.vocabulary import affirms_together, says
from .hints import NO_BOUND, SMALLEST, Hint, hints, hints_of_unknown_column

# These stand in place of a key, for text that is not applied.
REMARK = "remark"
UNKNOWN = "unknown"
LINE = "line"  # the part of a remark that is a line of text, and no column
_LONGEST_QUOTE = 200
_MOST_QUOTES = 20  # of one column of remarks
_MOST_QUOTES_OF_UNKNOWN = 3


def weigh(
    cells: Cells, columns: Columns, vocabulary: Vocabulary, is_grouped: bool
) -> Iterator[Doubt]:
    """Yield the doubts about a column of remarks or labels, or an unknown one.

    `is_grouped` says that not every row of the table is in one sum.
    """
    label, kind, unit, _ = cells.heading
    hints_by_text = [_hints_of(cells.heading, text, vocabulary, is_grouped) for text in cells.texts]
    codes_with_hints = [code for code, text_hints in enumerate(hints_by_text) if text_hints]
    comparer = _HintComparer(columns, vocabulary, may_add=kind == UNKNOWN)
    doubts = []
    for code, rows in cells.rows_of(codes_with_hints):
        text_hints = hints_by_text[code]
        factors = comparer.factors(text_hints, rows)
        is_doubted = ~np.isnan(factors)
        if is_doubted.any():
            doubt = Doubt(
                id="not-applied",
                message=" ".join(cells.texts[code][:_LONGEST_QUOTE].split()),
                rows=rows[is_doubted],
                factor=factors[is_doubted],
                key=comparer.deciding_key(text_hints, rows[is_doubted]),
                distance=nearest_distance(text_hints),
            )
            doubts.append(doubt)
    if not doubts:
        return

    if kind == UNKNOWN:
        quoted = ", ".join(doubt.message for doubt in doubts[:_MOST_QUOTES_OF_UNKNOWN])
        if len(doubts) > _MOST_QUOTES_OF_UNKNOWN:
            quoted += ", ..."
        message = (
            f"'{label}' is unknown, and its cells ({quoted}) are not applied. "
            f"{remedy_for(label, unit)}."
        )
        yield _joined("unknown-column", message, doubts)
        return
    for doubt in doubts[:_MOST_QUOTES]:
        message = f"{label}: '{doubt.message}' may affect the result, and is not applied."
        yield doubt._replace(message=message)
    unquoted = doubts[_MOST_QUOTES:]
    if unquoted:
        message = f"{label}: more cells, such as '{unquoted[0].message}', are not applied."
        yield _joined("not-applied", message, unquoted)


def _hints_of(
    heading: Heading, text: str, vocabulary: Vocabulary, is_grouped: bool
) -> tuple[Hint, ...]:
    label, kind, unit, part = heading
    if kind == UNKNOWN:
        text_hints = hints_of_unknown_column(label, with_heading_unit(text, unit), vocabulary)
    elif "band" in label.lower() or says("no", text) or says("yes", text):
        # These mean little without their header. Under "Band", 40 m is no distance.
        text_hints = hints(f"{label}: {text}")
    else:
        text_hints = hints(text)
    if is_grouped and part != LINE and affirms_together(text):
        text_hints += (NO_BOUND,)
    return text_hints


def nearest_distance(text_hints: Iterable[Hint]) -> float:
    distances = [hint.value for hint in text_hints if hint.dimension == "distance"]
    return min(distances, default=math.nan)


def grows_with_its_figure(heading: Heading) -> bool:
    """Tell whether, of many cells of an unknown column, the highest number is the worst."""
    return UNITS[heading.unit or ""].dimension != "distance" and not says("factor", heading.label)


def remedy_for(label: str, unit: str | None) -> str:
    """Say how to name an unknown column. No key is proposed, since a wrong one might be pasted."""
    on_unit = f", which keeps its unit of {unit}" if unit else ""
    return (
        f'Say what it is with --column "{label}=KEY"{on_unit}; use the key ignore to leave it out'
    )


def _joined(doubt_id: str, message: str, doubts: list[Doubt]) -> Doubt:
    rows = np.concatenate([doubt.rows for doubt in doubts])
    factors = np.concatenate([doubt.factor for doubt in doubts])
    nearest = float(np.fmin.reduce([doubt.distance for doubt in doubts]))
    return Doubt(doubt_id, message, rows, factors, distance=nearest)


class _HintComparer(NamedTuple):
    """Compares hints with the inputs of the rows that they are about."""

    columns: Columns
    vocabulary: Vocabulary
    may_add: bool  # an unknown column may add to a quantity, whereas a note restates it

    def factors(self, text_hints: tuple[Hint, ...], rows: Indices) -> Floats:
        """Return how many times higher the exposure may be. NaN where the row has it all."""
        # Of several values for one quantity the worst counts. Different quantities multiply.
        by_quantity: dict[Hint, Floats] = {}
        for hint in text_hints:
            quantity = hint._replace(value=0.0) if hint.dimension else hint
            factors = np.clip(self._factor(hint, rows), 1, UNBOUNDED)
            factors = np.where(self._is_in_the_row(hint, rows), NAN, factors)
            by_quantity[quantity] = np.fmax(by_quantity.get(quantity, NAN), factors)
        lines = np.array(list(by_quantity.values()))
        with np.errstate(over="ignore"):
            return np.where(np.isnan(lines).all(axis=0), NAN, np.nanprod(lines, axis=0))

    def deciding_key(self, text_hints: tuple[Hint, ...], rows: Indices) -> str:
        """Return the key whose value would decide every hint, if there is one."""
        keys = set()
        for hint in text_hints:
            if not self._is_in_the_row(hint, rows).all() and (self._factor(hint, rows) > 1).any():
                keys.add(hint.against[0] if hint.against else "")
        return keys.pop() if len(keys) == 1 else ""

    def _column(self, name: str, rows: Indices) -> Floats:
        key = self.vocabulary.keys.get(name)
        values = self.columns.get(key.input if key else name)
        return np.full(len(rows), NAN) if values is None else values[rows]

    def _is_in_the_row(self, hint: Hint, rows: Indices) -> Mask:
        """Return the rows that already have a hint's value, or a key that accounts for its word."""
        is_there = np.zeros(len(rows), bool)
        if not hint.dimension:
            for name in hint.against:
                is_there |= ~np.isnan(self._column(name, rows))
            return is_there
        if self.may_add:
            return is_there
        candidates = [self._value_in_row(hint, rows)]
        candidates += [self._column(name, rows) for name in self._names_of(hint.dimension)]
        for values in candidates:
            is_there |= np.abs(values - hint.value) <= AGREEMENT * hint.value
        return is_there

    def _names_of(self, dimension: str) -> Iterator[str]:
        """Yield the inputs, and the reported powers, that a quantity may repeat."""
        if dimension != "number":
            for key in self.vocabulary.inputs.values():
                if key.dimension == dimension:
                    yield key.name
        if dimension == "power":
            for name, declared in self.vocabulary.values.items():
                if declared.dimension == dimension:
                    yield REPORTED + name

    def _value_in_row(self, hint: Hint, rows: Indices) -> Floats:
        """Return what each row has in place of a hint's quantity."""
        main_key, *factor_keys = [self.vocabulary.keys[name] for name in hint.against]
        values = self._column(main_key.name, rows)
        if main_key.role in ("source", "measurement"):
            for key in self.vocabulary.with_role(main_key.role):
                if key.dimension == main_key.dimension:
                    values = np.fmax(values, self._column(key.name, rows))
        for key in factor_keys:
            values = values * np.nan_to_num(self._column(key.name, rows), nan=1.0)
        return np.nan_to_num(values, nan=np.nan if main_key.default is None else main_key.default)

    def _factor(self, hint: Hint, rows: Indices) -> Floats:
        if not hint.dimension:
            return np.full(len(rows), hint.value)
        with np.errstate(all="ignore"):
            ratio = (max(hint.value, SMALLEST) / self._value_in_row(hint, rows)) ** hint.effect
        if self.may_add and hint.dimension == "power":
            return np.nan_to_num(1 + ratio, nan=UNBOUNDED)
        if self.may_add and hint.dimension == "gain":
            return np.nan_to_num(np.fmax(ratio, hint.value), nan=UNBOUNDED)
        return np.nan_to_num(ratio, nan=UNBOUNDED if hint.dimension == "SAR" else 1.0)
