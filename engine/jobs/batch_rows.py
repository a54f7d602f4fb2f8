"""The columns of a batch's output."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ..base.array_types import Values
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
ERROR = np.int8(len(VERDICTS))


def value_headings(jobs: Sequence[Job]) -> list[str]:
    units = ((name, job.ruleset.value_units[name]) for job in jobs for name in job.values)
    return list(dict.fromkeys(value_heading(name, unit) for name, unit in units))


def output_rows(
    frame: pl.DataFrame, values: dict[str, Values], job: Job, headings: Sequence[str]
) -> pl.DataFrame:
    """A faulty row keeps its line, its names and its error, and has no figures."""

    def words(texts: Sequence[str | None], positions: pl.Series) -> pl.Series:
        return pl.Series(texts, dtype=pl.String).gather(positions)

    def cautions(name: str) -> pl.Series:
        texts, positions = job.caution_table.ids(
            frame[name].to_numpy().astype(job.caution_table.none.dtype, copy=False)
        )
        return words([text or None for text in texts], pl.Series(positions))

    name_faults = [
        *(name_fault(position, None).message for position in range(len(NAME_FAULTS))),
        None,
    ]
    error = frame["error"].fill_null(words(name_faults, frame["name_fault"]))
    is_faulty = error.is_not_null()

    def sound(column: pl.Expr | pl.Series) -> pl.Expr | pl.Series:
        return pl.when(~is_faulty).then(column) if is_faulty.any() else column

    name = pl.col("name")
    if POSITION in frame:
        name = name.replace("", UNNAMED)
    if frame["is_ambiguous"].any():
        numbered = pl.format("{} row {}", "name", "line").str.strip_chars()
        name = pl.when("is_ambiguous").then(numbered).otherwise(name)
    figures: dict[str, pl.Expr | pl.Series] = dict.fromkeys(headings, pl.lit(None, pl.Float64))
    for value, column in values.items():
        heading = value_heading(value, job.ruleset.value_units[value])
        if not np.isnan(column).all():
            figures[heading] = sound(pl.Series(np.ascontiguousarray(column), nan_to_null=True))
    return frame.select(
        "line",
        "device",
        name=name,
        ruleset=pl.lit(job.ruleset.label),
        tier=pl.lit(job.tier),
        verdict=words(STATES, frame["rank"].set(is_faulty, int(ERROR))),
        route=sound(words([*(route.id for route in job.ruleset.routes), None], frame["route"])),
        ratio=sound(pl.col("ratio").fill_nan(None)),
        device_verdict=words(STATES, frame["device_rank"]),
        device_ratio=pl.col("device_ratio").fill_nan(None),
        cautions=sound(cautions("cautions")),
        device_cautions=cautions("device_cautions"),
        error=error,
    ).with_columns(**figures, doubts=frame["doubts"])


def market_columns(frame: pl.DataFrame, plan: Plan) -> dict[str, pl.Expr | pl.Series]:
    if not plan.is_market:
        return dict.fromkeys(("market", "owed"), pl.lit(None, pl.String))
    market = plan.named.ruleset
    bits = frame["owed"].set(frame["device_rank"] == int(ERROR), 0)
    texts = {}
    for owed in bits.unique():
        tests = [rule.test for bit, rule in enumerate(market.owed) if owed >> bit & 1]
        texts[owed] = ";".join(dict.fromkeys(tests)) or None
    return {"market": pl.lit(market.id), "owed": bits.replace_strict(texts, return_dtype=pl.String)}


def reasons(
    frame: pl.DataFrame, points: Columns, option: MarketOption | None, job: Job
) -> pl.Series:
    """For each inconclusive row. `points` are the rows at their worst frequency."""
    is_sound = frame["error"].is_null() & (frame["name_fault"] < 0)
    rows = ((frame["rank"] == int(INCONCLUSIVE)) & is_sound).arg_true().to_numpy()
    if not len(rows):
        return pl.Series([None], dtype=pl.String).new_from_index(0, len(frame))
    texts, codes = bulk_reasons(job, take_rows(points, rows))
    unshown = job.caution_table.bit(job.caution_table.unshown)
    codes[frame["cautions"].to_numpy()[rows].astype(unshown.dtype) & unshown > 0] = len(texts)
    texts.append(UNSHOWN)
    if option:
        unmet = frame["unmet"].to_numpy()[rows]
        for index, text in enumerate([BARRED, *(c.otherwise for c in option.conditions)], -1):
            codes[unmet == index] = len(texts)
            texts.append(text)
    positions = np.full(len(frame), len(texts))
    positions[rows] = codes
    return pl.Series([*map(str, texts), None], dtype=pl.String).gather(positions)
