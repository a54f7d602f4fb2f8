"""The rules for which keys of a transmitter go together."""

from collections.abc import Sequence
from itertools import combinations, takewhile
from typing import NamedTuple

import numpy as np

from ...base.errors import MissingError
from ...base.typed_numbers import Notation
from ...formulas.arrays import both, select
from ...model.columns import Columns, with_tops
from ...model.doubts import Doubt
from ...model.keys import Key, Vocabulary
from ..account.ambiguous_cells import cell_ambiguities
from .cells import CellFault, Cells, parse_cells
from .draft import DraftColumns
from .duplicate_columns import disagreements, drop_the_rounder
from .implied_words import add_implied_words
from .power_and_gain import (
    add_duty_correction,
    doubt_what_is_counted,
    join_parts,
    key_for,
    scale_beside_reported,
    settle_gain,
    settle_power,
)


class CheckedColumns(NamedTuple):
    """A faulty row's values must not be trusted."""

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
    """Where a row need not have a power or a frequency, the result asks for them."""
    draft, keys = DraftColumns(written, size, vocabulary), vocabulary.keys
    parsed = [
        parse_cells(c, key_for(c.heading, vocabulary), notation, draft.faults) for c in written
    ]
    add_duty_correction(parsed)
    for item in parsed:
        draft.doubts += cell_ambiguities(item, draft, notation)
    twins = [
        (first, second)
        for first, second in combinations(parsed, 2)
        if first.key is second.key and first.cells.heading.part == second.cells.heading.part
    ]
    draft.faults += (fault for pair in twins for fault in disagreements(*pair))
    for pair in twins:
        drop_the_rounder(*pair)
    for part in join_parts(parsed, draft):
        for name, values in part.items():
            draft.merge(name, values)
    add_implied_words(draft, names)
    _check_presence(draft, needs_source, needs_frequency)
    _check_keys(draft)
    settle_power(draft, is_table)
    settle_gain(draft, is_table)
    if is_table:
        scale_beside_reported(draft, parsed)
        doubt_what_is_counted(draft)
    columns = {keys[name].input if name in keys else name: v for name, v in draft.columns.items()}
    frequency = columns["frequency"] = draft.get("frequency")
    if needs_frequency:
        # A faulty row still needs some frequency, so that the other rows can be judged.
        columns["frequency"] = select(np.isnan(frequency), np.float64(1), frequency)
    columns = {name: np.broadcast_to(values, size) for name, values in with_tops(columns).items()}
    return CheckedColumns(columns, draft.faults, draft.doubts)


def earlier_sources(vocabulary: Vocabulary, key: Key) -> list[str]:
    """The other ways to give a power that are declared before this one."""
    before = takewhile(lambda other: other is not key, vocabulary.with_role("source"))
    return [other.name for other in before if other.input != key.input]


def _check_presence(draft: DraftColumns, needs_source: bool, needs_frequency: bool) -> None:
    has, vocabulary = draft.has, draft.vocabulary
    if needs_frequency:
        draft.blame(~has("frequency"), None, MissingError("frequency", "add it, as in 2480 MHz"))
    sources = [key for key in vocabulary.inputs.values() if key.role == "source"]
    first, *others = (key.name for key in sources)
    if needs_source:
        remedy = f"give {first} with a gain, or {', '.join(others)} or a measurement"
        settling = (key.name for key in vocabulary.with_role("source", "measurement"))
        draft.blame(~has(*settling), None, MissingError(first, remedy))


def _check_keys(draft: DraftColumns) -> None:
    has, vocabulary = draft.has, draft.vocabulary
    sources = [key for key in vocabulary.inputs.values() if key.role == "source"]
    first, *others = (key.name for key in sources)
    for key in sources[1:]:
        remedy = (
            f"keep one of {first}, {', '.join(others)}; the others are calculated from it "
            "and the gain"
        )
        clashes = both(has(key.name), has(*earlier_sources(vocabulary, key)))
        draft.refuse(clashes, key.name, f"{key.name} is given together with another power", remedy)
    for key in vocabulary.typed.values():
        if key.level == "device" and key.default is not None and has(key.name).any():
            message = f"{key.name} applies to the whole device, and this row lacks it"
            draft.refuse(~has(key.name), key.name, message, "give it in every row")
        for other in (vocabulary.keys[name] for name in key.needs if name in vocabulary.keys):
            message, remedy = f"{key.name} needs {other.name}", f"add it: {other.advice('3')}"
            draft.refuse(both(has(key.name), ~has(other.name)), key.name, message, remedy)
