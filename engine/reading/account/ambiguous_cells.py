"""Warns of cells that can be read, and may yet mean something else."""

import re
from collections.abc import Iterator

import numpy as np

from ...base.array_types import Indices, Mask
from ...base.errors import BadValueError
from ...base.fields import read_cell
from ...base.typed_numbers import Notation, StoredNumber, normalise
from ...formulas.arrays import NAN
from ...model.doubts import Doubt
from ..columns.cells import Parsed
from ..columns.draft import DraftColumns
from ..columns.power_and_gain import has_antennas
from ..recognise.cell_syntax import DOWN_TO_ZERO

_TWO_GAINS = re.compile(r"(-?\d{1,2}),(\d{1,2}) ?(dB[id])?")  # "3,6 dBi"
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")
_ONE_PERCENT = 0.01


def cell_ambiguities(parsed: Parsed, draft: DraftColumns, notation: Notation) -> Iterator[Doubt]:
    """Yield the doubts about one column. A measurement of 0 is also corrected in `parsed`."""
    cells, key = parsed.cells, parsed.key
    values = parsed.columns.get(key.name, NAN)
    yield from _doubtful_readings(parsed, draft)
    if key.role == "measurement" and (values == 0).any():
        yield from _zero_measurements(parsed)
    if key.form == "share" and cells.heading.unit == "%":
        for text, rows in _rows_by_text(parsed, values <= _ONE_PERCENT):
            if not re.search("[%/:]", text):
                message = f"'{parsed.label}' gives {text}, read as {text} %. It may be a fraction."
                yield Doubt("share-as-fraction", message, rows, 100.0, key.name)
    if key.form == "gains":
        yield from _gain_or_list(parsed, draft, notation)


def _doubtful_readings(parsed: Parsed, draft: DraftColumns) -> Iterator[Doubt]:
    doubtful = {}
    for code, reading in enumerate(parsed.readings):
        if reading and reading.doubt:
            doubtful[code] = reading
    for code, rows in parsed.cells.rows_of(doubtful):
        reading = doubtful[code]
        if reading.doubt == DOWN_TO_ZERO:
            _refuse_if_measured(draft, rows)
        message = (
            f"'{parsed.label}' gives {parsed.cells.texts[code]}, which may be {reading.doubt}."
        )
        yield Doubt("cell-ambiguous", message, rows, reading.factor, parsed.key.name)


def _refuse_if_measured(draft: DraftColumns, rows: Indices) -> None:
    """Refuse a distance such as "<5 mm" beside a measurement, which depends on the true one."""
    is_refused = draft.has_role("measurement") & np.isin(np.arange(draft.size), rows)
    message = "a measurement needs the distance at which it was made"
    draft.refuse(is_refused, "distance", message, "write one value")


def _rows_by_text(parsed: Parsed, selected: Mask) -> Iterator[tuple[str, Indices]]:
    rows_by_text: dict[str, list[int]] = {}
    for row in np.flatnonzero(selected).tolist():
        rows_by_text.setdefault(parsed.cells.text_at(row), []).append(row)
    for text, rows in rows_by_text.items():
        yield text, np.array(rows)


def _zero_measurements(parsed: Parsed) -> Iterator[Doubt]:
    """Read 0.00 as 0.01, which it is below. Remove a bare 0, which says nothing."""
    name = parsed.key.name
    values = np.array(parsed.columns[name])
    parsed.columns[name] = values
    for text, rows in _rows_by_text(parsed, values == 0):
        figure = parsed.figure_at(rows[0])
        if figure and int(figure.number.as_tuple().exponent) < 0:
            values[rows] = figure.at(1)
        else:
            values[rows] = NAN
            message = (
                f"'{parsed.label}' gives {text}, which is not a valid "
                "measurement and is not used. Give the detection limit of the probe, "
                f"with --set {name}=…."
            )
            yield Doubt("measured-zero", message, rows)


def _gain_or_list(parsed: Parsed, draft: DraftColumns, notation: Notation) -> Iterator[Doubt]:
    """Warn where "3,6" was read as 3.6, and may be the gains of two antennas."""
    cells, key = parsed.cells, parsed.key
    matches = {}
    for code, text in enumerate(cells.texts):
        if parsed.readings[code] and not isinstance(text, StoredNumber):
            match = _TWO_GAINS.fullmatch(normalise(text))
            if match:
                matches[code] = match
    if not matches:
        return
    may_be_list = has_antennas(draft) | _comma_may_separate(draft, key.name, notation)
    for code, rows in cells.rows_of(matches):
        first, second, unit = matches[code].groups("")
        try:
            one = read_cell(key, f"{first} {unit}", cells.heading.unit, notation)
            other = read_cell(key, f"{second} {unit}", cells.heading.unit, notation)
        except BadValueError:
            continue
        rows = rows[np.broadcast_to(may_be_list, draft.size)[rows]]
        if len(rows):
            factor = (one.values[key.name] + other.values[key.name]) / parsed.columns[key.name][
                rows
            ]
            message = (
                f"'{parsed.label}' gives {cells.texts[code]}, read as one gain. "
                f"It may be two: {first}; {second}."
            )
            yield Doubt("gain-or-list", message, rows, factor, key.name)


def _comma_may_separate(draft: DraftColumns, key: str, notation: Notation) -> bool:
    """Tell whether the rest of the file leaves open that a comma under this key is no decimal."""
    if "." in notation.seen:
        return True
    if not notation.commas:
        return False
    for cells in draft.written:
        if cells.heading.key != key and any(map(_DECIMAL_COMMA.fullmatch, cells.texts)):
            return False
    return True
