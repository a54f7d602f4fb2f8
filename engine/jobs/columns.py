"""The evaluator for programs that hold their transmitters as columns."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import MAX_SHOWN, InputError, Place, Problem, suggest
from ..base.numerals import Notation, Stored
from ..formulas.arrays import Values
from ..judging.groups import judge_wholes
from ..judging.rows import Job, judge_rows
from ..model.grouping import Membership, coded, enrol, name_fault
from ..model.keys import Key
from ..model.result import VERDICTS
from ..model.ruleset import Ruleset
from ..reading.cells import Cells, Heading
from ..reading.sheets.headers import Headers
from ..reading.sheets.layout import layout_of_columns
from ..reading.sheets.results import read_table_columns
from ..reading.sheets.shapes import is_blank, is_unnamed
from ..rulebook.finding import Folders
from .loading import radiated
from .request import Request

_SAMPLE = 50
_LABELS = ("device", "name", "radio")
_VERDICTS = np.array(VERDICTS, object)


class ColumnResult(Mapping[str, NDArray[Any]]):
    """Arrays by name, with a value for each input row. `units` has the unit of each value.

    Columns of words are spelt out when first read. Treat the arrays as read-only.
    """

    def __init__(
        self, columns: dict[str, Values | Callable[[], Values]], units: dict[str, str]
    ) -> None:
        self._columns, self.units = columns, units

    def __getitem__(self, name: str) -> NDArray[Any]:
        if callable(column := self._columns[name]):
            column = self._columns[name] = column()
        return np.asarray(column)

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def evaluate_columns(
    table: Any,
    ruleset: Ruleset | str | None = None,
    tier: str | None = None,
    *,
    values: Sequence[str] | None = None,
    as_of: date | str | None = None,
    rules: Folders = (),
    columns: Mapping[str, str] | None = None,
) -> ColumnResult:
    """Judge a mapping of arrays or a data frame, headed as a table would be: `power_dbm`.

    With a `device` column, each device is summed too. `values` names the values to compute; the
    default is all of them, and "cautions". NaN and None are empty cells. A bad cell raises
    `InputError`.
    """

    request = Request(ruleset, tier, as_of, rules)
    job, *others = request.jobs()
    if others:
        raise InputError(Problem("columns are judged under one ruleset", "call once for each"))
    arrays = _arrays(table)
    size = _size(arrays)
    known = Headers(request.vocabulary(), columns or {})
    headings = _headings(arrays, size, known)
    arrays = {name: np.broadcast_to(array, size) for name, array in arrays.items()}
    labelled = {h.key: arrays[name] for name, h in headings if h.key in _LABELS}
    written = [
        _cells(h, known.inputs[h.key], arrays[n]) for n, h in headings if h.key not in _LABELS
    ]
    notation = Notation().including(text for cells in written for text in cells.texts)
    inputs, faults = read_table_columns(written, size, notation, known.vocabulary, radiated)
    problems = [
        error.at(Place(f"row {row}" + (f", '{cells.heading.label}'" if cells else "")))
        for rows, cells, error in faults[: 10 * MAX_SHOWN]
        for row in rows[:MAX_SHOWN]
    ]
    members = _members(labelled, size, problems) if "device" in labelled else None
    offered = [*job.values, "cautions"]
    wanted = offered if values is None else [values] if isinstance(values, str) else list(values)
    problems += [
        Problem(f"no value '{n}'", suggest(n, offered)) for n in wanted if n not in offered
    ]
    if problems:
        raise InputError(*problems)
    names = tuple(name for name in wanted if name != "cautions")
    job = Job(job.ruleset, job.tier, names, "cautions" in wanted, members is not None)
    return _result(job.given(known.inputs[cells.heading.key] for cells in written), inputs, members)


def _members(labelled: dict[str, Values], size: int, problems: list[Problem]) -> Membership:
    devices, names, radios = (
        _words(labelled[key], is_unnamed) if key in labelled else [None] * size for key in _LABELS
    )
    if None in devices:
        problems.append(Problem(f"row {devices.index(None)} names no device", "name it"))
    labels = coded([*names, *radios])[1]
    roster = enrol(coded(devices)[1], labels, labels[:size] >= 0)
    for row in np.flatnonzero(roster.name_faults >= 0)[:MAX_SHOWN]:
        problems.append(name_fault(roster.name_faults[row], names[row]).at(Place(f"row {row}")))
    return roster.members


def _result(job: Job, inputs: dict[str, Values], members: Membership | None) -> ColumnResult:
    def cautions(bits: Values) -> Values:
        texts, positions = job.book.ids(bits)
        return np.array(texts, object).take(positions)

    rows = judge_rows(job, inputs)
    routes = np.array([*(route.id for route in job.ruleset.routes), None], object)
    found = {
        "verdict": lambda: _VERDICTS.take(rows.rank),
        "route": lambda: routes.take(rows.route),
        "ratio": rows.ratio,
    }
    found |= {"cautions": lambda: cautions(rows.cautions)} if job.cautions else {}
    if members:
        whole, devices = judge_wholes(job, rows, members), members.groups[members.slots]
        found["device_verdict"] = lambda: _VERDICTS.take(whole.rank[devices])
        found["device_ratio"] = whole.ratio[devices]
        found |= (
            {"device_cautions": lambda: cautions(whole.cautions[devices])} if job.cautions else {}
        )
    return ColumnResult(
        found | rows.values, {name: job.ruleset.value_units[name] for name in job.values}
    )


def _arrays(table: Any) -> dict[str, Values]:
    names = table.dtype.names if isinstance(table, np.ndarray) else getattr(table, "columns", table)
    try:
        return {str(name): _array(table[name]) for name in names}
    except (TypeError, IndexError):
        remedy = "give a mapping of headers to arrays, or a data frame"
        raise InputError(
            Problem(f"a {type(table).__name__} is no table of columns", remedy)
        ) from None


def _array(column: Any) -> Values:
    if isinstance(column, np.ma.MaskedArray):
        return np.array(column.tolist(), object)
    # NumPy would turn a list of texts and numbers into texts alone.
    is_mixed = isinstance(column, list | tuple) and not all(type(c) in (int, float) for c in column)
    return np.asarray(column, object if is_mixed else None)


def _size(arrays: dict[str, Values]) -> int:
    shapes = {array.shape for array in arrays.values()} - {()} or {(1,)}
    if len(shapes) > 1 or len(shape := shapes.pop()) > 1 or shape == (0,):
        remedy = "give one-dimensional columns of one length, or single values"
        raise InputError(Problem("the columns are empty or differ in shape", remedy))
    return int(shape[0])


def _headings(arrays: dict[str, Values], size: int, known: Headers) -> list[tuple[str, Heading]]:
    sample = {
        name: np.broadcast_to(array, size)[:_SAMPLE].tolist() for name, array in arrays.items()
    }
    layout = layout_of_columns("columns", sample, known)
    names = list(arrays)
    for heading, cell in layout.constants.items():
        arrays[f"{heading.label} {heading.key}"] = np.asarray(cell.text, object)
    if chosen := layout.with_key("ruleset", "tier"):
        remedy = "give it as an argument, and leave the column out"
        raise InputError(Problem(f"'{chosen[0].heading.label}' cannot be a column here", remedy))
    roles = layout.with_key(*known.inputs, *_LABELS)
    constants = [(f"{heading.label} {heading.key}", heading) for heading in layout.constants]
    return [(names[column], heading) for column, heading in roles] + constants


def _words(array: Values, is_empty: Callable[[str], bool] = is_blank) -> list[str | None]:
    def word(cell: Any) -> str | None:
        if isinstance(cell, float):
            return None if np.isnan(cell) else Stored(repr(cell))
        text = "" if cell is None else str(cell).strip()
        return None if is_empty(text) or text == "<NA>" else text

    cells = [str(cell) if isinstance(cell, list | dict | set) else cell for cell in array.tolist()]
    words = {cell: word(cell) for cell in set(cells)}
    return [words[cell] for cell in cells]


def _cells(heading: Heading, key: Key, array: Values) -> Cells:
    if array.dtype.kind in "fiu" and not key.words:
        return Cells(heading, numbers=array.astype(float, copy=False))
    return Cells.of_texts(heading, _words(array, partial(is_blank, key=key)))
