"""Evaluates transmitters that a program holds as arrays, or as a data frame."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import require, require_each
from ..base.array_types import Bits, Codes, Floats, Indices, Values
from ..base.errors import InputError, Problem, suggest
from ..judging.device_batch import judge_devices
from ..judging.distances import MIN_DISTANCE, with_verified_distance
from ..judging.groups import GroupVerdicts
from ..judging.input_warnings import judge_with_warnings
from ..judging.outcomes import Outcomes
from ..judging.rows import Job
from ..model.columns import Columns
from ..model.doubts import texts_by_row
from ..model.result import VERDICTS
from ..model.ruleset import Ruleset
from ..reading.recognise.headers import Headers
from ..reading.recognise.positions import POSITION
from ..reading.streams.arrays import ReadArrays, read_arrays
from ..rulebook.locations import Folders
from .loading import peak_radiated_power
from .request import Request

_VERDICTS = np.array(VERDICTS, object)
_LazyColumn = Values | Callable[[], Values]  # an array, or the function that will compute it


class ColumnResult(Mapping[str, NDArray[Any]]):
    """Arrays by name, with a value for each input row. `units` has the unit of each value.

    Columns of words are spelt out, and minimum distances are shown to pass, when first read.
    Treat the arrays as read-only.
    """

    def __init__(self, columns: dict[str, _LazyColumn], units: dict[str, str]) -> None:
        self._columns = columns
        self.units = units

    def __getitem__(self, name: str) -> NDArray[Any]:
        column = self._columns[name]
        if callable(column):
            column = column()
            self._columns[name] = column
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
    requested_job = _only_job(request)
    inputs = _read_table(table, request, columns or {})

    offered = [*requested_job.values, "cautions"]
    wanted = offered if values is None else _as_list(values)
    problems = list(inputs.problems)
    for name in wanted:
        if name not in offered:
            problems.append(Problem(f"no value '{name}'", suggest(name, offered)))
    if problems:
        raise InputError(*problems)

    value_names = tuple(name for name in wanted if name != "cautions")
    job = Job(
        requested_job.ruleset,
        requested_job.tier,
        value_names,
        cautions="cautions" in wanted,
        terms=inputs.on_air is not None,
    ).given(inputs.keys)
    if values is not None:
        # A value that was asked for by name is returned even if the table lacks a key for it.
        job = replace(job, values=value_names)
    return _judge_table(job, inputs)


def _only_job(request: Request) -> Job:
    plans = request.plans()
    if len(plans) > 1 or plans[0].is_market:
        remedy = "call once for each, or use 'rfcomply batch'"
        raise InputError(Problem("columns are evaluated under one ruleset", remedy))
    return plans[0].named


def _as_list(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _read_table(table: Any, request: Request, key_by_header: Mapping[str, str]) -> ReadArrays:
    arrays = _arrays_by_header(table)
    size = _common_length(arrays)
    headers = Headers(request.vocabulary(), key_by_header)
    arrays = {header: np.broadcast_to(array, size) for header, array in arrays.items()}
    return read_arrays(arrays, size, headers, peak_radiated_power)


def _arrays_by_header(table: Any) -> dict[str, Values]:
    headers = getattr(table, "columns", table)
    if isinstance(table, np.ndarray):
        headers = table.dtype.names  # None for an array without fields, which is refused below
    try:
        return {str(header): _as_array(table[header]) for header in headers}
    except (TypeError, IndexError):
        message = f"a {type(table).__name__} is not a table of columns"
        remedy = "give a mapping of headers to arrays, or a data frame"
        raise InputError(Problem(message, remedy)) from None


def _as_array(column: Any) -> Values:
    if isinstance(column, np.ma.MaskedArray):
        return np.array(column.tolist(), object)
    if isinstance(column, list | tuple) and not all(type(cell) in (int, float) for cell in column):
        # NumPy would turn a list of texts and numbers into texts alone.
        return np.asarray(column, object)
    return np.asarray(column)


def _common_length(arrays: dict[str, Values]) -> int:
    """Return the number of rows. A single value stands for a column of any length."""
    shapes = {array.shape for array in arrays.values() if array.ndim > 0}
    if not shapes:
        return 1
    shape = shapes.pop()
    if shapes or len(shape) > 1 or shape == (0,):
        remedy = "give one-dimensional columns of one length, or single values"
        raise InputError(Problem("the columns are empty or differ in shape", remedy))
    return int(shape[0])


def _judge_table(job: Job, inputs: ReadArrays) -> ColumnResult:
    groups = inputs.on_air
    devices = None
    if groups is None:
        rows = judge_with_warnings(job, inputs.columns, None).outcomes
    else:
        rows, _, devices = judge_devices(job, inputs.columns, groups.members, groups.owners)

    columns = _row_columns(job, rows)
    if inputs.doubts:
        columns["doubts"] = partial(texts_by_row, inputs.doubts, len(rows.rank))
    if devices is not None:
        assert inputs.devices is not None
        columns |= _device_columns(job, devices, inputs.devices)
    columns |= rows.values
    if MIN_DISTANCE in columns:
        columns[MIN_DISTANCE] = _verified_distance_column(job, inputs.columns, rows)
    units = {name: job.ruleset.value_units[name] for name in job.values}
    if inputs.positions is None:
        return ColumnResult(columns, units)

    assert inputs.origins is not None
    columns[POSITION] = np.array([*inputs.positions.texts, None], object)[inputs.positions.codes]
    worst_rows = _worst_positions(inputs.origins, rows.rank, rows.ratio)
    return _take_rows_lazily(ColumnResult(columns, units), worst_rows)


def _row_columns(job: Job, rows: Outcomes) -> dict[str, _LazyColumn]:
    route_ids = [route.id for route in job.ruleset.routes]
    routes = np.array([*route_ids, None], object)  # The position -1 is for no route
    columns: dict[str, _LazyColumn] = {
        "verdict": lambda: _VERDICTS.take(rows.rank),
        "route": lambda: routes.take(rows.route),
        "ratio": rows.ratio,
    }
    if job.cautions:
        columns["cautions"] = lambda: _caution_ids(job, rows.cautions)
    return columns


def _device_columns(
    job: Job, devices: GroupVerdicts, device_by_row: Indices
) -> dict[str, _LazyColumn]:
    columns: dict[str, _LazyColumn] = {
        "device_verdict": lambda: _VERDICTS.take(devices.rank[device_by_row]),
        "device_ratio": devices.ratio[device_by_row],
    }
    if job.cautions:
        columns["device_cautions"] = lambda: _caution_ids(job, devices.cautions[device_by_row])
    return columns


def _caution_ids(job: Job, bits: Bits) -> Values:
    id_lists, positions = job.caution_table.ids(bits)
    return np.array(id_lists, object).take(positions)


def _verified_distance_column(job: Job, inputs: Columns, rows: Outcomes) -> _LazyColumn:
    # The caller may change its arrays before this column is read, so views of them are copied.
    copies = {name: np.require(values, requirements="O") for name, values in inputs.items()}
    return lambda: with_verified_distance(job, copies, rows.rank, rows.values)[MIN_DISTANCE]


def _worst_positions(origins: Indices, ranks: Codes, ratios: Floats) -> Indices:
    """Return, for each row that was given, the worst of the rows that were made from it."""
    order = np.lexsort((ratios, ranks, origins))
    last_of_each_origin = np.flatnonzero(np.diff(origins, append=-1))
    return order[last_of_each_origin]


def _take_rows_lazily(result: ColumnResult, rows: Indices) -> ColumnResult:
    def take(name: str) -> Values:
        return result[name][rows]

    return ColumnResult({name: partial(take, name) for name in result}, result.units)
