"""Reads the columns of a table: its inputs, its reported results, and its remarks."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.array_types import Floats
from ...base.errors import BadValueError
from ...base.fields import LARGEST, MAX_TEXT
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
# Gives the highest value that a result such as the EIRP can have, by the inputs of each row.
Radiated = Callable[[str, Columns], Floats]
# The columns that are not applied, and are searched for anything that may affect the result.
WEIGHED = (REMARK, UNKNOWN, "label", POSITION)
_QUANTITY = re.compile(r"[\d.,]+ ?[\w/%²]*")  # "0.02 mW/cm²"
_WORD_IN_BRACKETS = re.compile(r" ?\([^\W\d]+\)$")  # "(Pass)"


def is_read(key: str, vocabulary: Vocabulary) -> bool:
    return key in vocabulary.typed or key in WEIGHED or key.startswith(CLAIMED)


def result_beside(vocabulary: Vocabulary, name: str) -> list[str]:
    """Return the keys that make this one a result in their row, as a power does an EIRP."""
    key = vocabulary.keys[name]
    may_be_result = key.role == "source" and name in vocabulary.values
    return earlier_sources(vocabulary, key) if may_be_result else []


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
    """Return the columns of a table, with its doubts and reported results entered in them.

    Without `radiated` the table is read for a review, which accepts values that disagree. `names`
    are those of the rows, beside their labels.
    """
    inputs, radiated_results = _inputs_and_results(written, vocabulary)
    labels = [cells for cells in written if cells.heading.key in ("label", UNKNOWN)]
    columns, faults, doubts = read_columns(
        inputs,
        size,
        notation,
        vocabulary,
        is_table=True,
        needs_source=needs_source,
        needs_frequency=needs_frequency,
        names=[*names, *labels],
    )
    if radiated:
        for cells in radiated_results:
            faults += _results_above_inputs(cells, columns, notation, vocabulary, radiated)
    else:
        faults, disagreements = _disagreements_as_doubts(faults, vocabulary)
        doubts += disagreements

    claims = [cells for cells in written if cells.heading.key.startswith(CLAIMED)]
    for cells in claims:
        _add_reported_values(columns, cells, notation, vocabulary)

    # A remark that mentions an EIRP is harmless in a row that reports one.
    with_results = dict(columns)
    for cells in radiated_results:
        with_results[REPORTED + cells.heading.key] = np.where(cells.filled(), 0, NAN)
    # The numbers of a result are judged with the row, so only its words are weighed here.
    remarks = [_without_quantities(cells) for cells in claims if cells.texts]
    remarks += [cells for cells in written if cells.heading.key in WEIGHED]
    for cells in remarks:
        doubts += weigh(cells, with_results, vocabulary, is_grouped)
    return CheckedColumns(with_doubts(columns, doubts), faults, doubts)


def _inputs_and_results(
    written: Sequence[Cells], vocabulary: Vocabulary
) -> tuple[list[Cells], list[Cells]]:
    """Split the columns of keys. An EIRP is an input in one row, and a result beside a power."""
    inputs, results = [], []
    for cells in written:
        if cells.heading.key not in vocabulary.typed:
            continue
        other_keys = result_beside(vocabulary, cells.heading.key)
        other_powers = [other.filled() for other in written if other.heading.key in other_keys]
        if other_powers:
            is_result = np.logical_or.reduce(other_powers)
            inputs.append(cells.only(~is_result))
            results.append(cells.only(is_result))
        else:
            inputs.append(cells)
    return inputs, results


def _without_quantities(cells: Cells) -> Cells:
    return replace(cells, texts=[_QUANTITY.sub("", text) for text in cells.texts])


def _disagreements_as_doubts(
    faults: list[CellFault], vocabulary: Vocabulary
) -> tuple[list[CellFault], list[Doubt]]:
    """Return the other faults, and a doubt for each input whose two forms disagree."""
    other_faults, doubts = [], []
    for fault in faults:
        rows, cells, error = fault
        if cells and isinstance(error, DisagreementError):
            key = cells.heading.key
            if vocabulary.keys[key].worse != "neither":
                cause = f"; {error.remedy}" if error.remedy == SWAPPED else ""
                doubts.append(Doubt(DISAGREEING, f"{error.message}{cause}.", rows, UNBOUNDED, key))
                continue
        other_faults.append(fault)
    return other_faults, doubts


def _add_reported_values(
    columns: Columns, cells: Cells, notation: Notation, vocabulary: Vocabulary
) -> None:
    """Enter a column of reported results, if they say anything about the exposure."""
    name = cells.heading.key.removeprefix(CLAIMED)
    effect = vocabulary.values[name].effect if name in vocabulary.values else 1
    if not effect:
        return
    dimension = vocabulary.dimension_of(name) or UNITS[cells.heading.unit or ""].dimension
    values = _reported_values(cells, dimension, notation)
    if np.isnan(values).all():
        return
    if name in vocabulary.typed and vocabulary.typed[name].role == "source":
        # A reported EIRP may be that during transmission, where ours is averaged over time.
        duty_cycle = columns.get(vocabulary.with_form("share").input, NAN)
        values = values * np.nan_to_num(duty_cycle, nan=1.0)
    worse_of = np.fmax if effect > 0 else np.fmin
    columns[REPORTED + name] = worse_of(columns.get(REPORTED + name, NAN), values)


def _reported_values(cells: Cells, dimension: str, notation: Notation) -> Floats:
    """Return the values in their base unit. What cannot be read is NaN, and left to `review`."""
    heading_unit = cells.heading.unit

    def in_base_unit(numbers: Floats, unit: str | None) -> Floats:
        if UNITS[unit or ""].dimension != dimension:
            return np.full(numbers.shape, NAN)
        values = convert(numbers, unit or "", base_unit(dimension))
        return np.where(np.abs(values) < LARGEST, values, NAN)

    def value_of(text: str) -> float:
        bare = _WORD_IN_BRACKETS.sub("", normalise(without_footnotes(text[:MAX_TEXT])))
        try:
            forms = read_forms(bare.lstrip(">≥ "), dimension, heading_unit, notation.of(text))
        except BadValueError:
            return np.nan
        number = float(forms[0].number)
        if bare.startswith(">"):
            number *= 1 + AGREEMENT  # so that "> 1" is over a limit of 1
        return float(in_base_unit(np.array(number), forms[0].unit or heading_unit))

    if cells.numbers is not None:
        return in_base_unit(cells.numbers, heading_unit)
    by_text: Floats = np.array([*map(value_of, cells.texts), np.nan])
    return by_text[cells.codes]


def _results_above_inputs(
    cells: Cells, columns: Columns, notation: Notation, vocabulary: Vocabulary, radiated: Radiated
) -> Iterator[CellFault]:
    """A result above what the inputs give means that an input is missing or too low."""
    label, key, _, _ = cells.heading
    unreadable: list[CellFault] = []
    parsed = parse_cells(cells, vocabulary.keys[key], notation, unreadable)
    yield from unreadable
    highest = radiated(key, columns) * (1 + max(AGREEMENT, FIELD_AGREEMENT))
    reported = parsed.columns.get(key, NAN)
    for row in np.flatnonzero(~np.isnan(reported) & ~(reported <= highest)).tolist():
        figure = parsed.figure_at(row)
        if figure and figure.at(-1) <= highest[row]:
            continue  # it was only rounded up
        cause = "the other inputs give a lower value"
        if np.isnan(highest[row]):
            cause = "there is no gain"
        remedy = f'correct it, or ignore one of the two, as in --column "{label}=ignore"'
        error = BadValueError(f"'{label}' gives {cells.text_at(row)}, but {cause}", remedy)
        yield CellFault(np.array([row]), cells, error)
