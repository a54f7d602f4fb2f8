"""The regions of a transmitter, each at its own worst frequency."""

from collections.abc import Iterator

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity, convert
from ..judging.ranges import scan
from ..judging.rows import Job, at_points, judge_rows
from ..judging.scope import Scope
from ..judging.subdivision import in_regions
from ..model.columns import Columns, take_rows
from ..model.result import RegionResult


def regions_of(
    job: Job, columns: Columns, row: int, values: dict[str, Values]
) -> Iterator[RegionResult]:
    """`values` are those of every row. Over a range, a region has its widest extent."""
    ruleset, units = job.ruleset, job.ruleset.value_units
    regions = [
        r for r in ruleset.regions if r.value in values and not np.isnan(values[r.value][row])
    ]
    if not regions:
        return
    if TOP_FREQUENCY in columns:
        own = take_rows(columns, np.array([row]))
        fixed = Scope(ruleset, job.tier, own)
        cut = scan(fixed, "frequency", own["frequency"], own[TOP_FREQUENCY], in_regions)
        values = judge_rows(Job(ruleset, job.tier, job.values), at_points(own, cut)).values
    else:
        values = {name: column[row : row + 1] for name, column in values.items()}

    def end(name: str, outermost: np.ufunc) -> Quantity | None:
        found = outermost.reduce(values[name]) if name in values else np.nan
        return None if np.isnan(found) else Quantity(float(found), units[name])

    for title, name, limit, start, stop in (r for r in regions if r.limit in values):
        with np.errstate(all="ignore"):
            shares = convert(values[name], units[name], units[limit]) / values[limit]
        if not np.isnan(shares).all():
            at = np.nanargmax(shares)
            figure, bound = (Quantity(float(values[n][at]), units[n]) for n in (name, limit))
            yield RegionResult(title, figure, bound, end(start, np.fmin), end(stop, np.fmax))
