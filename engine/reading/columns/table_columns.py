"""Reads the columns of a table: its inputs, its own results, and what is only weighed."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError
from ...base.fields import LARGEST
from ...base.typed_numbers import AGREEMENT, Notation, normalise, read_forms
from ...base.units import UNITS, base_unit, convert
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.doubts import DISAGREEING, REPORTED, UNBOUNDED, Doubt, with_doubts
from ...model.keys import Vocabulary
from ..account.notes import REMARK, UNKNOWN, weigh
from ..recognise.headers import CLAIMED
from ..recognise.positions import POSITION
from ..recognise.vocabulary import without_footnotes
from .cells import CellFault, Cells, parse_cells
from .combining import CheckedColumns, earlier_sources, read_columns
from .duplicate_columns import SWAPPED, DisagreementError

FIELD_AGREEMENT = 10**0.01 - 1  # 0.1 dB: labs round the constant from field strength to EIRP
Radiated = Callable[[str, Columns], Values]  # the most that such a result can be, by the inputs
WEIGHED = (REMARK, UNKNOWN, "label", POSITION)


def is_read(key: str, vocabulary: Vocabulary) -> bool:
    return key in vocabulary.typed or key in WEIGHED or key.startswith(CLAIMED)


def result_beside(vocabulary: Vocabulary, name: str) -> list[str]:
    """The keys that make this one a result in their row, as a power does an EIRP."""
    key = vocabulary.keys[name]
    is_value = key.role == "source" and name in vocabulary.values
    return earlier_sources(vocabulary, key) if is_value else []


def read_table_columns(
    written: Sequence[Cells],
    size: int,
    notation: Notation,
    vocabulary: Vocabulary,
    radiated: Radiated | None,
    is_grouped: bool,
    needs_source: bool = True,
    needs_frequency: bool = True,
    names: Sequence[Cells] = (),
) -> CheckedColumns:
    """Its columns have the doubts in them. `names` are those of the rows, beside their labels."""
    inputs, results = [], []
    for cells in (cells for cells in written if cells.heading.key in vocabulary.typed):
        beside = result_beside(vocabulary, cells.heading.key)
        others = [other.filled() for other in written if other.heading.key in beside]
        is_result = np.logical_or.reduce(others) if others else None
        inputs.append(cells if is_result is None else cells.only(~is_result))
        results += [] if is_result is None else [cells.only(is_result)]
    columns, faults, doubts = read_columns(
        inputs,
        size,
        notation,
        vocabulary,
        is_table=True,
        needs_source=needs_source,
        needs_frequency=needs_frequency,
        names=[*names, *(cells for cells in written if cells.heading.key in ("label", UNKNOWN))],
    )
    if radiated:
        faults += _excesses(results, columns, notation, vocabulary, radiated)
    else:
        found = [(fault, _as_doubt(fault, vocabulary)) for fault in faults]
        faults = [fault for fault, doubt in found if not doubt]
        doubts += (doubt for _, doubt in found if doubt)
    share = vocabulary.with_form("share")
    for cells in (cells for cells in written if cells.heading.key.startswith(CLAIMED)):
        name = cells.heading.key.removeprefix(CLAIMED)
        effect = vocabulary.values[name].effect if name in vocabulary.values else 1
        if effect and not np.isnan(values := _claimed(cells, name, notation, vocabulary)).all():
            if name in vocabulary.typed and vocabulary.typed[name].role == "source":
                # A printed EIRP may be that while on air, where ours is averaged.
                values = values * np.nan_to_num(columns.get(share.input, NAN), nan=1.0)
            worse = np.fmax if effect > 0 else np.fmin
            columns[REPORTED + name] = worse(columns.get(REPORTED + name, NAN), values)
    seen = columns | {
        REPORTED + cells.heading.key: np.where(cells.filled(), 0, NAN) for cells in results
    }
    # The figures of a result are judged with the row, and its words weighed here.
    worded = (
        replace(c, texts=[re.sub(r"[\d.,]+ ?[\w/%²]*", "", text) for text in c.texts])
        for c in written
        if c.heading.key.startswith(CLAIMED) and c.texts
    )
    for cells in (*worded, *(cells for cells in written if cells.heading.key in WEIGHED)):
        doubts += weigh(cells, seen, vocabulary, is_grouped)
    return CheckedColumns(with_doubts(columns, doubts), faults, doubts)


def _as_doubt(fault: CellFault, vocabulary: Vocabulary) -> Doubt | None:
    """An input in two forms that disagree is a slip for a review to point out."""
    rows, cells, error = fault
    if (
        cells
        and isinstance(error, DisagreementError)
        and vocabulary.keys[cells.heading.key].worse != "neither"
    ):
        cause = f"; {error.remedy}" if error.remedy == SWAPPED else ""
        return Doubt(DISAGREEING, f"{error.message}{cause}.", rows, UNBOUNDED, cells.heading.key)
    return None


def _claimed(cells: Cells, name: str, notation: Notation, vocabulary: Vocabulary) -> Values:
    """In base units. What cannot be read is left to `review`."""
    unit = cells.heading.unit
    dimension = vocabulary.dimension_of(name) or UNITS[unit or ""].dimension

    def in_base_unit(number: Values, own: str | None) -> Values:
        fits = UNITS[own or ""].dimension == dimension
        values = convert(number, own or "", base_unit(dimension)) if fits else number * NAN
        return np.where(np.abs(values) < LARGEST, values, NAN)

    def value(text: str) -> float:
        bare = re.sub(r" ?\([^\W\d]+\)$", "", normalise(without_footnotes(text[:200])))
        with suppress(BadValueError):
            figure = read_forms(bare.lstrip(">≥ "), dimension, unit, notation.of(text))[0]
            number = float(figure.number) * (1 + AGREEMENT * bare.startswith(">"))
            return float(in_base_unit(number, figure.unit or unit))
        return np.nan

    if cells.numbers is not None:
        return in_base_unit(cells.numbers, unit)
    return np.array([*map(value, cells.texts), np.nan])[cells.codes]


def _excesses(
    results: list[Cells],
    columns: Columns,
    notation: Notation,
    vocabulary: Vocabulary,
    radiated: Radiated,
) -> Iterator[CellFault]:
    """A result above what the inputs give means that an input is missing or too low."""
    for cells in results:
        label, key, _, _ = cells.heading
        faults: list[CellFault] = []
        parsed = parse_cells(cells, vocabulary.keys[key], notation, faults)
        yield from faults
        computed = radiated(key, columns) * (1 + max(AGREEMENT, FIELD_AGREEMENT))
        stated = parsed.columns.get(key, np.nan)
        for row in np.flatnonzero(~np.isnan(stated) & ~(stated <= computed)).tolist():
            if not ((figure := parsed.figure_at(row)) and figure.at(-1) <= computed[row]):
                cause = (
                    "there is no gain"
                    if np.isnan(computed[row])
                    else "the other inputs give a lower value"
                )
                remedy = f'correct it, or ignore one of the two, as in --column "{label}=ignore"'
                error = BadValueError(f"'{label}' gives {cells.text_at(row)}, but {cause}", remedy)
                yield CellFault(np.array([row]), cells, error)
