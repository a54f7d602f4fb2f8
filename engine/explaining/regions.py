"""Finds the results in the regions of a dish antenna, each at its worst frequency."""

from collections.abc import Iterator

import numpy as np

from ..base.array_types import Floats
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity, convert
from ..judging.ranges import scan
from ..judging.rows import Job, at_points, judge_rows
from ..judging.scope import Scope
from ..judging.subdivision import in_regions
from ..model.columns import Columns, take_rows
from ..model.result import RegionResult


def regions_of(
    job: Job, columns: Columns, row: int, all_values: dict[str, Floats]
) -> Iterator[RegionResult]:
    """Yield the regions of one row. Over a frequency range, a region has its widest extent."""
    regions = []
    for region in job.ruleset.regions:
        if region.value in all_values and not np.isnan(all_values[region.value][row]):
            regions.append(region)
    if not regions:
        return
    if TOP_FREQUENCY in columns:
        values = _values_over_range(job, take_rows(columns, np.array([row])))
    else:
        values = {name: column[row : row + 1] for name, column in all_values.items()}
    units = job.ruleset.value_units

    def boundary(name: str, outermost: np.ufunc) -> Quantity | None:
        distance = outermost.reduce(values[name]) if name in values else np.nan
        return None if np.isnan(distance) else Quantity(float(distance), units[name])

    for region in regions:
        if region.limit not in values:
            continue
        exposure, limit = values[region.value], values[region.limit]
        with np.errstate(all="ignore"):
            ratios = convert(exposure, units[region.value], units[region.limit]) / limit
        if np.isnan(ratios).all():
            continue
        worst = np.nanargmax(ratios)
        yield RegionResult(
            title=region.title,
            value=Quantity(float(exposure[worst]), units[region.value]),
            limit=Quantity(float(limit[worst]), units[region.limit]),
            start=boundary(region.start, np.fmin),
            end=boundary(region.end, np.fmax),
        )


def _values_over_range(job: Job, row: Columns) -> dict[str, Floats]:
    """Return the values of one row at every frequency at which a region may be at its worst."""
    scope = Scope(job.ruleset, job.tier, row)
    points = scan(scope, "frequency", row["frequency"], row[TOP_FREQUENCY], in_regions)
    return judge_rows(Job(job.ruleset, job.tier, job.values), at_points(row, points)).values
