"""Combines the keys of each transmitter into the inputs of the rules, and checks them."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...base.array_types import same_in_every_row
from ...base.errors import MissingError
from ...base.typed_numbers import Notation
from ...formulas.arrays import both, select
from ...model.columns import Columns, with_tops
from ...model.doubts import Doubt
from ...model.keys import Key, Vocabulary
from ..account.ambiguous_cells import cell_ambiguities
from .cells import CellFault, Cells, Parsed, parse_cells
from .draft import DraftColumns
from .duplicate_columns import disagreements, drop_the_rounder
from .implied_words import add_implied_words
from .power_and_gain import (
    add_duty_correction,
    combine_gain,
    combine_power,
    doubt_double_counting,
    doubt_unscaled_measurements,
    key_for,
    merge_with_chains,
    scale_beside_reported,
)


class CheckedColumns(NamedTuple):
    """The inputs of some rows. The values of a row that has a fault must not be trusted."""

    columns: Columns  # those that rules read
    faults: list[CellFault]
    doubts: list[Doubt]


def read_columns(
    written: Sequence[Cells],
    size: int,
    notation: Notation,
    vocabulary: Vocabulary,
    *,
    needs_source: bool = True,
    is_table: bool = False,
    needs_frequency: bool = True,
    names: Sequence[Cells] = (),
) -> CheckedColumns:
    """Read the written columns. A power or frequency that is not needed is asked for later."""
    draft = DraftColumns(written, size, vocabulary)
    all_parsed = []
    for cells in written:
        key = key_for(cells.heading, vocabulary)
        all_parsed.append(parse_cells(cells, key, notation, draft.faults))
    add_duty_correction(all_parsed)
    for parsed in all_parsed:
        draft.doubts += cell_ambiguities(parsed, draft, notation)
    _resolve_duplicates(all_parsed, draft)
    merge_with_chains(all_parsed, draft)
    add_implied_words(draft, names)
    _check_presence(draft, needs_source, needs_frequency)
    _check_one_power(draft)
    _check_keys(draft)
    combine_power(draft, is_table)
    combine_gain(draft, is_table)
    if is_table:
        scale_beside_reported(draft, all_parsed)
        doubt_double_counting(draft)
        doubt_unscaled_measurements(draft)
    return CheckedColumns(_by_input(draft, needs_frequency), draft.faults, draft.doubts)


def _resolve_duplicates(all_parsed: list[Parsed], draft: DraftColumns) -> None:
    duplicates = []
    for first, second in combinations(all_parsed, 2):
        if first.key is second.key and first.cells.heading.part == second.cells.heading.part:
            duplicates.append((first, second))
    for first, second in duplicates:
        draft.faults += disagreements(first, second)
    for first, second in duplicates:
        drop_the_rounder(first, second)


def _by_input(draft: DraftColumns, needs_frequency: bool) -> Columns:
    """Return the finished columns, under the names that rules read them by."""
    columns = {}
    for name, values in draft.columns.items():
        key = draft.vocabulary.keys.get(name)
        columns[key.input if key else name] = values
    frequency = draft.get("frequency")
    if needs_frequency:
        # A faulty row still needs some frequency, so that the other rows can be judged.
        frequency = select(np.isnan(frequency), same_in_every_row(np.float64(1)), frequency)
    columns["frequency"] = frequency
    columns = with_tops(columns)
    return {name: np.broadcast_to(values, draft.size) for name, values in columns.items()}


def earlier_sources(vocabulary: Vocabulary, key: Key) -> list[str]:
    """Return the other ways to give a power that are declared before this one."""
    names = []
    for other in vocabulary.with_role("source"):
        if other is key:
            break
        if other.input != key.input:
            names.append(other.name)
    return names


def _power_keys(vocabulary: Vocabulary) -> list[Key]:
    """Return one key for each way to give a power. The first is the conducted power."""
    return [key for key in vocabulary.inputs.values() if key.role == "source"]


def _check_presence(draft: DraftColumns, needs_source: bool, needs_frequency: bool) -> None:
    if needs_frequency:
        error = MissingError("frequency", "add it, as in 2480 MHz")
        draft.add_fault(~draft.has("frequency"), "", error)
    if needs_source:
        conducted, *others = [key.name for key in _power_keys(draft.vocabulary)]
        remedy = f"give {conducted} with a gain, or {', '.join(others)} or a measurement"
        lacks_power = ~draft.has_role("source", "measurement")
        draft.add_fault(lacks_power, "", MissingError(conducted, remedy))


def _check_one_power(draft: DraftColumns) -> None:
    keys = _power_keys(draft.vocabulary)
    names = ", ".join(key.name for key in keys)
    remedy = f"keep one of {names}; the others are calculated from it and the gain"
    for key in keys[1:]:
        has_two = both(draft.has(key.name), draft.has(*earlier_sources(draft.vocabulary, key)))
        draft.refuse(has_two, key.name, f"{key.name} is given together with another power", remedy)


def _check_keys(draft: DraftColumns) -> None:
    for key in draft.vocabulary.typed.values():
        has_key = draft.has(key.name)
        if not has_key.any():
            continue
        if key.level == "device" and key.default is not None:
            message = f"{key.name} applies to the whole device, and this row lacks it"
            draft.refuse(~has_key, key.name, message, "give it in every row")
        for name in key.needs:
            if name in draft.vocabulary.keys:
                remedy = f"add it: {draft.vocabulary.keys[name].advice('3')}"
                lacks_it = both(has_key, ~draft.has(name))
                draft.refuse(lacks_it, key.name, f"{key.name} needs {name}", remedy)
