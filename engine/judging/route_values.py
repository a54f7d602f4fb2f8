"""The values that every route of a ruleset gives, whichever of them decides.

A lab may have used any route that applies, and any frequency of a range.
"""

from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.units import to_base
from ..formulas.arrays import NAN
from ..formulas.syntax import Binding
from ..model.columns import Columns, row_count
from .routes import RouteTrial, try_routes
from .rows import Job
from .scope import Scope

RATIO = "ratio"
TESTED_POWER = "tested_power"


class ValueAtEnds(NamedTuple):
    """One value at the two ends of each row's frequency range, in its base unit."""

    at_bottom: Values
    at_top: Values
    has_ratio: Values  # whether every input of its route is there


def route_values(job: Job, columns: Columns) -> dict[str, list[ValueAtEnds]]:
    """Return each value by its name, once for every route that offers it."""
    points = {name: values for name, values in columns.items() if name != TOP_FREQUENCY}
    bottom = _at_points(job, points)
    top = bottom
    if TOP_FREQUENCY in columns:
        top = _at_points(job, points | {"frequency": columns[TOP_FREQUENCY]})
    spans: dict[str, list[ValueAtEnds]] = {}
    for name, by_route in bottom.items():
        for (at_bottom, has_ratio), (at_top, _) in zip(by_route, top[name], strict=True):
            spans.setdefault(name, []).append(ValueAtEnds(at_bottom, at_top, has_ratio))
    return spans


def _at_points(job: Job, points: Columns) -> dict[str, list[tuple[Values, Values]]]:
    ruleset, size = job.ruleset, row_count(points)
    scope = Scope(ruleset, job.tier, points)
    found: dict[str, list[tuple[Values, Values]]] = {}

    def add(name: str, values: Values, trial: RouteTrial | None = None) -> None:
        has_ratio = np.False_
        if trial:
            values, has_ratio = np.where(trial.is_open, values, NAN), ~np.isnan(trial.attempt.ratio)
        pair = np.broadcast_to(values, size), np.broadcast_to(has_ratio, size)
        found.setdefault(name, []).append(pair)

    def read(binding: Binding) -> Values:
        return to_base(scope.read(binding), binding.unit)

    for name, binding in ruleset.values.items():
        add(name, read(binding))
    for trial in try_routes(scope)[0]:
        route = trial.route
        add(RATIO, trial.attempt.ratio, trial)
        for name, binding in route.values.items():
            add(name, read(binding), trial)
        # The power that a route compares is its tested power, whatever the route calls it.
        compared = route.compares[0] if route.compares else ""
        if compared in ruleset.values and TESTED_POWER not in route.values:
            add(TESTED_POWER, read(ruleset.values[compared]), trial)
    return found
