"""Computes the values that every route of a ruleset gives, whichever of them decides.

A review needs them all: a lab may have used any route that applies, and any frequency of a range.
"""

from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Mask
from ..base.fields import TOP_FREQUENCY
from ..base.units import to_base
from ..formulas.arrays import NAN, NO_ROW
from ..formulas.syntax import Binding
from ..model.columns import Columns, row_count
from .routes import RouteTrial, try_routes
from .rows import Job
from .scope import Scope

RATIO = "ratio"
TESTED_POWER = "tested_power"


class ValueAtEnds(NamedTuple):
    """One value at the two ends of each row's frequency range, in its base unit."""

    at_bottom: Floats
    at_top: Floats
    has_ratio: Mask  # whether every input of its route is there


class _ValueAtPoints(NamedTuple):
    name: str
    values: Floats
    has_ratio: Mask


def route_values(job: Job, columns: Columns) -> dict[str, list[ValueAtEnds]]:
    """Return each value by its name, once for every route that offers it."""
    points = {name: values for name, values in columns.items() if name != TOP_FREQUENCY}
    at_bottom = at_top = _values_at(job, points)
    if TOP_FREQUENCY in columns:
        at_top = _values_at(job, points | {"frequency": columns[TOP_FREQUENCY]})
    by_name: dict[str, list[ValueAtEnds]] = {}
    for bottom, top in zip(at_bottom, at_top, strict=True):
        ends = ValueAtEnds(bottom.values, top.values, bottom.has_ratio)
        by_name.setdefault(bottom.name, []).append(ends)
    return by_name


def _values_at(job: Job, points: Columns) -> list[_ValueAtPoints]:
    ruleset, size = job.ruleset, row_count(points)
    scope = Scope(ruleset, job.tier, points)
    all_values = []

    def add(name: str, values: Floats, trial: RouteTrial | None = None) -> None:
        has_ratio = NO_ROW
        if trial:
            values = np.where(trial.is_open, values, NAN)
            has_ratio = ~np.isnan(trial.attempt.ratio)
        all_values.append(
            _ValueAtPoints(name, np.broadcast_to(values, size), np.broadcast_to(has_ratio, size))
        )

    def read(binding: Binding) -> Floats:
        return to_base(scope.read(binding), binding.unit)

    for name, binding in ruleset.values.items():
        add(name, read(binding))
    trials, _ = try_routes(scope)
    for trial in trials:
        route = trial.route
        add(RATIO, trial.attempt.ratio, trial)
        for name, binding in route.values.items():
            add(name, read(binding), trial)
        # The power that a route compares is its tested power, whatever the route calls it.
        compared = route.compares[0] if route.compares else ""
        if compared in ruleset.values and TESTED_POWER not in route.values:
            add(TESTED_POWER, read(ruleset.values[compared]), trial)
    return all_values
