"""In a table, an EIRP or ERP beside another power is the lab's own result, not an input."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...base.errors import BadValueError
from ...base.numerals import Notation
from ...base.spelling import AGREEMENT
from ...formulas.arrays import Values
from ...model.columns import Columns
from ...model.keys import Vocabulary
from ..cells import Cells, Fault, parse_cells
from ..combining import earlier_sources, read_columns

FIELD_AGREEMENT = 10**0.01 - 1  # 0.1 dB: labs round the constant from field strength to EIRP
Radiated = Callable[[str, Columns], Values]  # the most that such a result can be, by the inputs


def result_beside(vocabulary: Vocabulary, name: str) -> list[str]:
    """The keys that make this one a result in their row."""
    key = vocabulary.keys[name]
    return (
        earlier_sources(vocabulary, key)
        if key.role == "source" and name in vocabulary.values
        else []
    )


def read_table_columns(
    written: Sequence[Cells],
    size: int,
    notation: Notation,
    vocabulary: Vocabulary,
    radiated: Radiated | None,
) -> tuple[Columns, list[Fault]]:
    inputs, results = [], []
    for cells in written:
        beside = result_beside(vocabulary, cells.heading.key)
        others = [other.filled() for other in written if other.heading.key in beside]
        is_result = np.logical_or.reduce(others) if others else None
        inputs.append(cells if is_result is None else cells.only(~is_result))
        results += [] if is_result is None else [cells.only(is_result)]
    columns, faults = read_columns(inputs, size, notation, vocabulary)
    if radiated:
        faults += _excesses(results, columns, notation, vocabulary, radiated)
    return columns, faults


def _excesses(
    results: list[Cells],
    columns: Columns,
    notation: Notation,
    vocabulary: Vocabulary,
    radiated: Radiated,
) -> Iterator[Fault]:
    """A result above what the inputs give means that an input is missing or too low."""
    for cells in results:
        label, key, _ = cells.heading
        faults: list[Fault] = []
        parsed = parse_cells(cells, vocabulary.keys[key], notation, faults)
        yield from faults
        computed = radiated(key, columns) * (1 + max(AGREEMENT, FIELD_AGREEMENT))
        stated = parsed.columns.get(key, np.nan)
        for row in np.flatnonzero(~np.isnan(stated) & ~(stated <= computed)).tolist():
            if not ((figure := parsed.figure_at(row)) and figure.at(-1) <= computed[row]):
                cause = (
                    "there is no gain" if np.isnan(computed[row]) else "the other inputs give less"
                )
                remedy = f'correct it, or ignore one of the two, as in --column "{label}=ignore"'
                error = BadValueError(f"'{label}' gives {cells.text_at(row)}, but {cause}", remedy)
                yield Fault(np.array([row]), cells, error)
