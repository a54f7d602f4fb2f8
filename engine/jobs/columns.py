"""The evaluator for programs that hold their transmitters as columns."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import require, require_each
from ..base.array_types import Values
from ..base.errors import InputError, Problem, suggest
from ..judging.device_batch import judge_devices
from ..judging.distances import MIN_DISTANCE, with_verified_distance
from ..judging.input_warnings import judge_with_warnings
from ..judging.rows import Job
from ..model.doubts import texts_by_row
from ..model.result import VERDICTS
from ..model.ruleset import Ruleset
from ..reading.recognise.headers import Headers
from ..reading.recognise.positions import POSITION
from ..reading.streams.arrays import ReadArrays, read_arrays
from ..rulebook.locations import Folders
from .loading import radiated
from .request import Request

_VERDICTS = np.array(VERDICTS, object)


class ColumnResult(Mapping[str, NDArray[Any]]):
    """Arrays by name, with a value for each input row. `units` has the unit of each value.

    Columns of words are spelt out, and minimum distances are shown to pass, when first read.
    Treat the arrays as read-only.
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
    `InputError`. Where the reading is in doubt, a column "doubts" quotes the cells. A row with a
    column for each position gives the values of its worst, which a column "position" names.
    """

    require_each(values, str, "values", "give their names")
    require(columns, Mapping | list | tuple | None, "columns", "map headers to keys")
    request = Request(ruleset, tier, as_of, rules, default="ruleset")
    (job, is_market), *others = request.plans()
    if others or is_market:
        raise InputError(
            Problem(
                "columns are evaluated under one ruleset",
                "call once for each, or use 'rfcomply batch'",
            )
        )
    arrays = _arrays(table)
    size = _size(arrays)
    known = Headers(request.vocabulary(), columns or {})
    arrays = {name: np.broadcast_to(array, size) for name, array in arrays.items()}
    found = read_arrays(arrays, size, known, radiated)
    problems = found.problems
    offered = [*job.values, "cautions"]
    wanted = offered if values is None else [values] if isinstance(values, str) else list(values)
    problems += [
        Problem(f"no value '{n}'", suggest(n, offered)) for n in wanted if n not in offered
    ]
    if problems:
        raise InputError(*problems)
    names = tuple(name for name in wanted if name != "cautions")
    job = Job(job.ruleset, job.tier, names, "cautions" in wanted, found.on_air is not None)
    given = job.given(found.keys)
    return _result(given if values is None else replace(given, values=names), found)


def _result(job: Job, read: ReadArrays) -> ColumnResult:
    def cautions(bits: Values) -> Values:
        texts, positions = job.caution_table.ids(bits)
        return np.array(texts, object).take(positions)

    rows, _, whole = (
        judge_devices(job, read.columns, *read.on_air[:2])
        if read.on_air
        else (judge_with_warnings(job, read.columns, None).outcomes, None, None)
    )
    routes = np.array([*(route.id for route in job.ruleset.routes), None], object)
    found: dict[str, Values | Callable[[], Values]] = {
        "verdict": lambda: _VERDICTS.take(rows.rank),
        "route": lambda: routes.take(rows.route),
        "ratio": rows.ratio,
    }
    found |= {"cautions": lambda: cautions(rows.cautions)} if job.cautions else {}
    found |= {"doubts": partial(texts_by_row, read.doubts, len(rows.rank))} if read.doubts else {}
    if whole:
        devices = read.devices
        found["device_verdict"] = lambda: _VERDICTS.take(whole.rank[devices])
        found["device_ratio"] = whole.ratio[devices]
        found |= (
            {"device_cautions": lambda: cautions(whole.cautions[devices])} if job.cautions else {}
        )
    found |= rows.values
    if MIN_DISTANCE in found:
        # The caller may change its own arrays before this column is read.
        inputs = {name: np.require(own, requirements="O") for name, own in read.columns.items()}
        sound = partial(with_verified_distance, job, inputs, rows.rank, rows.values)
        found[MIN_DISTANCE] = lambda: sound()[MIN_DISTANCE]
    units = {name: job.ruleset.value_units[name] for name in job.values}
    result = ColumnResult(found, units)
    if read.positions is None:
        return result
    found[POSITION] = np.array([*read.positions.texts, None], object)[read.positions.codes]
    worst = _worst_positions(read.origins, rows.rank, rows.ratio)
    return ColumnResult({name: partial(_taken, result, name, worst) for name in found}, units)


def _worst_positions(origins: Values, ranks: Values, ratios: Values) -> Values:
    """Return, for each row that was given, the worst of the rows that were made from it."""
    order = np.lexsort((ratios, ranks, origins))
    return order[np.flatnonzero(np.diff(origins, append=-1))]


def _taken(result: ColumnResult, name: str, rows: Values) -> Values:
    return result[name][rows]


def _arrays(table: Any) -> dict[str, Values]:
    names = table.dtype.names if isinstance(table, np.ndarray) else getattr(table, "columns", table)
    try:
        return {str(name): _array(table[name]) for name in names}
    except (TypeError, IndexError):
        remedy = "give a mapping of headers to arrays, or a data frame"
        raise InputError(
            Problem(f"a {type(table).__name__} is not a table of columns", remedy)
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
