"""Builds the columns of a batch's output, from rows that have their results beside them."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ..base.array_types import Floats, Indices
from ..base.formatting import value_heading
from ..explaining.bulk_reasons import bulk_reasons
from ..explaining.reasons import BARRED, UNSHOWN
from ..judging.markets import Plan
from ..judging.rows import Job
from ..judging.verdicts import INCONCLUSIVE
from ..model.columns import Columns, take_rows
from ..model.grouping import NAME_FAULTS, name_fault
from ..model.market import MarketOption
from ..model.result import VERDICTS
from ..reading.assemble.table import UNNAMED
from ..reading.recognise.positions import POSITION

STATES = (*VERDICTS, "error")  # by rank
ERROR = np.int8(len(VERDICTS))  # the rank of a faulty row, and of its device


def value_headings(jobs: Sequence[Job]) -> list[str]:
    """Return the heading of each value that any of the jobs gives, once."""
    headings = []
    for job in jobs:
        headings += [_heading(job, name) for name in job.values]
    return list(dict.fromkeys(headings))


def _heading(job: Job, name: str) -> str:
    return value_heading(name, job.ruleset.value_units[name])


def output_rows(
    frame: pl.DataFrame, values: dict[str, Floats], job: Job, headings: Sequence[str]
) -> pl.DataFrame:
    """Return the names, verdicts, values and warnings of some rows.

    A faulty row keeps its line, its names and its error, and has no values.
    """
    name_errors = [name_fault(position, None).message for position in range(len(NAME_FAULTS))]
    error = frame["error"].fill_null(_texts_at(name_errors, frame["name_fault"]))
    is_faulty = error.is_not_null()
    has_faults = is_faulty.any()

    def unless_faulty(column: pl.Expr | pl.Series) -> pl.Expr | pl.Series:
        return pl.when(~is_faulty).then(column) if has_faults else column

    value_columns: dict[str, pl.Expr | pl.Series]
    value_columns = dict.fromkeys(headings, pl.lit(None, pl.Float64))
    for name, column in values.items():
        if not np.isnan(column).all():
            series = pl.Series(np.ascontiguousarray(column), nan_to_null=True)
            value_columns[_heading(job, name)] = unless_faulty(series)

    route_ids = [route.id for route in job.ruleset.routes]
    verdicts = frame.select(
        "line",
        "device",
        name=_name_column(frame),
        ruleset=pl.lit(job.ruleset.label),
        tier=pl.lit(job.tier),
        verdict=_texts_at(STATES, frame["rank"].set(is_faulty, int(ERROR))),
        route=unless_faulty(_texts_at(route_ids, frame["route"])),
        ratio=unless_faulty(pl.col("ratio").fill_nan(None)),
        device_verdict=_texts_at(STATES, frame["device_rank"]),
        device_ratio=pl.col("device_ratio").fill_nan(None),
        cautions=unless_faulty(_caution_ids(job, frame["cautions"])),
        device_cautions=_caution_ids(job, frame["device_cautions"]),
        error=error,
    )
    return verdicts.with_columns(**value_columns, doubts=frame["doubts"])


def _texts_at(texts: Sequence[str | None], positions: pl.Series | Indices) -> pl.Series:
    """Return the text at each position. The position -1, or one after the last, gives null."""
    return pl.Series([*texts, None], dtype=pl.String).gather(positions)


def _name_column(frame: pl.DataFrame) -> pl.Expr:
    """Return each row's name, followed by its line where the name alone does not identify it."""
    name = pl.col("name")
    if POSITION in frame:
        name = name.replace("", UNNAMED)
    if frame["is_ambiguous"].any():
        name_with_line = pl.format("{} row {}", "name", "line").str.strip_chars()
        name = pl.when("is_ambiguous").then(name_with_line).otherwise(name)
    return name


def _caution_ids(job: Job, bits: pl.Series) -> pl.Series:
    table = job.caution_table
    id_lists, positions = table.ids(bits.to_numpy().astype(table.none.dtype, copy=False))
    return _texts_at([ids or None for ids in id_lists], pl.Series(positions))


def market_columns(frame: pl.DataFrame, plan: Plan) -> dict[str, pl.Expr | pl.Series]:
    """Return the columns with the market and the required tests. Under a ruleset they are empty."""
    if not plan.is_market:
        return dict.fromkeys(("market", "owed"), pl.lit(None, pl.String))
    market = plan.named.ruleset
    test_bits = frame["owed"].set(frame["device_rank"] == int(ERROR), 0)
    text_by_bits = {}
    for bits in test_bits.unique():
        tests = [rule.test for position, rule in enumerate(market.owed) if bits & (1 << position)]
        text_by_bits[bits] = ";".join(dict.fromkeys(tests)) or None
    return {
        "market": pl.lit(market.id),
        "owed": test_bits.replace_strict(text_by_bits, return_dtype=pl.String),
    }


def reason_column(
    frame: pl.DataFrame, at_worst_frequency: Columns, option: MarketOption | None, job: Job
) -> pl.Series:
    """Return why each inconclusive row is so, and null for the other rows."""
    has_no_fault = frame["error"].is_null() & (frame["name_fault"] < 0)
    is_inconclusive = frame["rank"] == int(INCONCLUSIVE)
    rows = (is_inconclusive & has_no_fault).arg_true().to_numpy()
    if not len(rows):
        return pl.Series([None], dtype=pl.String).new_from_index(0, len(frame))
    # Each code is a position in `reasons`. A reason that is added below overrides those before it.
    reasons, codes = bulk_reasons(job, take_rows(at_worst_frequency, rows))

    unshown_bit = job.caution_table.bit(job.caution_table.unshown)
    cautions = frame["cautions"].to_numpy()[rows].astype(unshown_bit.dtype)
    codes[(cautions & unshown_bit) > 0] = len(reasons)
    reasons.append(UNSHOWN)

    if option:
        unmet_condition = frame["unmet"].to_numpy()[rows]
        codes[unmet_condition == -1] = len(reasons)  # Another row of the device is the cause
        reasons.append(BARRED)
        for position, condition in enumerate(option.conditions):
            codes[unmet_condition == position] = len(reasons)
            reasons.append(condition.otherwise)

    code_by_row = np.full(len(frame), len(reasons))
    code_by_row[rows] = codes
    return _texts_at([str(reason) for reason in reasons], code_by_row)
