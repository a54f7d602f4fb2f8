"""Cells that can be read, and may yet mean something else."""

import re
from collections.abc import Iterator

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError
from ...base.fields import read_cell
from ...base.typed_numbers import Notation, StoredNumber, TypedQuantity, normalise
from ...formulas.arrays import NAN
from ...model.doubts import Doubt
from ..columns.cells import Parsed
from ..columns.draft import DraftColumns
from ..columns.power_and_gain import has_antennas
from ..recognise.cell_syntax import DOWN_TO_ZERO

_PAIR = re.compile(r"(-?\d{1,2}),(\d{1,2}) ?(dB[id])?")


def cell_ambiguities(parsed: Parsed, draft: DraftColumns, notation: Notation) -> Iterator[Doubt]:
    """It also takes a measurement of a bare 0 out of `parsed`."""
    cells, key = parsed.cells, parsed.key
    label, values = cells.heading.label, parsed.columns.get(key.name, NAN)
    doubted = {code: found for code, found in enumerate(parsed.read) if found and found.doubt}
    for code, rows in cells.rows_of(doubted) if doubted else ():
        if doubted[code].doubt == DOWN_TO_ZERO:
            _refuse_if_measured(draft, rows)
        message = f"'{label}' gives {cells.texts[code]}, which may be {doubted[code].doubt}"
        yield Doubt("cell-ambiguous", f"{message}.", rows, doubted[code].factor, key.name)
    if key.role == "measurement" and (values == 0).any():
        yield from _zeros(parsed)
    if key.form == "share" and cells.heading.unit == "%":
        for text, rows in _by_text(parsed, values <= 0.01):
            if not re.search("[%/:]", text):
                message = f"'{label}' gives {text}, read as {text} %. It may be a fraction."
                yield Doubt("share-as-fraction", message, rows, 100.0, key.name)
    if key.form == "gains":
        yield from _pairs(parsed, draft, notation)


def _refuse_if_measured(draft: DraftColumns, rows: Values) -> None:
    """A measurement shows more the nearer it was made."""
    is_measured = draft.has(*(key.name for key in draft.vocabulary.with_role("measurement")))
    message, remedy = "a measurement needs the distance at which it was made", "write one value"
    draft.refuse(is_measured & np.isin(np.arange(draft.size), rows), "distance", message, remedy)


def _by_text(parsed: Parsed, mask: Values) -> Iterator[tuple[str, Values]]:
    rows: dict[str, list[int]] = {}
    for row in np.flatnonzero(mask).tolist():
        rows.setdefault(parsed.cells.text_at(row), []).append(row)
    return ((text, np.array(own)) for text, own in rows.items())


def _zeros(parsed: Parsed) -> Iterator[Doubt]:
    """0.00 says that it is under 0.01. A bare 0 says nothing."""
    name = parsed.key.name
    values = parsed.columns[name] = np.array(parsed.columns[name])
    for text, rows in _by_text(parsed, values == 0):
        figure: TypedQuantity | None = parsed.figure_at(rows[0])
        if figure and int(figure.number.as_tuple().exponent) < 0:
            values[rows] = figure.at(1)
        else:
            values[rows] = NAN
            message = (
                f"'{parsed.cells.heading.label}' gives {text}, which is not a valid "
                "measurement and is not used. Give the detection limit of the probe, "
                f"with --set {name}=…."
            )
            yield Doubt("measured-zero", message, rows)


def _pairs(parsed: Parsed, draft: DraftColumns, notation: Notation) -> Iterator[Doubt]:
    cells, key = parsed.cells, parsed.key
    pairs = {
        code: found
        for code, text in enumerate(cells.texts)
        if parsed.read[code]
        and not isinstance(text, StoredNumber)
        and (found := _PAIR.fullmatch(normalise(text)))
    }
    others = (text for own in draft.written if own.heading.key != key.name for text in own.texts)
    is_lone = notation.commas and not any(re.fullmatch(r"-?\d+,\d+", text) for text in others)
    is_open = np.broadcast_to(has_antennas(draft) | ("." in notation.seen or is_lone), draft.size)
    for code, rows in cells.rows_of(pairs) if pairs else ():
        *numbers, unit = pairs[code].groups("")
        try:
            gains = [read_cell(key, f"{n} {unit}", cells.heading.unit, notation) for n in numbers]
        except BadValueError:
            continue
        if len(rows := rows[is_open[rows]]):
            factor = sum(gain.values[key.name] for gain in gains) / parsed.columns[key.name][rows]
            message = (
                f"'{cells.heading.label}' gives {cells.texts[code]}, read as one gain. "
                f"It may be two: {'; '.join(numbers)}."
            )
            yield Doubt("gain-or-list", message, rows, factor, key.name)
