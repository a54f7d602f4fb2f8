"""The numbers behind the plots, all from the evaluator."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.formatting import length
from ..judging.breakpoints import breakpoints
from ..judging.ranges import points_around
from ..judging.routes import try_routes
from ..judging.rows import Job
from ..judging.scope import Scope
from ..judging.sweeps import Sweep, at_distance
from ..model.columns import Columns, take_rows
from ..model.device import Device
from ..model.result import Evaluation
from ..model.ruleset import Route, Ruleset

_POINTS = 400
_MOST_CURVES = 5


class Curve(NamedTuple):
    label: str
    unit: str
    x: Values
    y: Values


class Marker(NamedTuple):
    number: int  # of the transmitter, from 1
    unit: str
    frequency: float
    value: float


def _frequencies(ruleset: Ruleset, also: Sequence[float] = ()) -> Values:
    edges = breakpoints(ruleset, "frequency")
    ends = [*edges, *(f * factor for f in also for factor in (0.5, 2))] or [1.0, 1e5]
    return np.union1d(np.geomspace(min(ends), max(ends), _POINTS), points_around(edges))


def _route_curve(
    ruleset: Ruleset, tier: str, route: Route, columns: Columns
) -> tuple[str, Values] | None:
    """The limit that a route compares with, wherever nothing rules the route out."""
    if not route.compares:
        return None
    scope, binding = Scope(ruleset, tier, columns), ruleset.binding_of(route, route.compares[1])
    trial = try_routes(scope)[0][ruleset.routes.index(route)]
    limits = np.where(trial.is_open | (route.kind == "measurement"), scope.read(binding), np.nan)
    limits = np.broadcast_to(limits, columns["frequency"].shape)
    return (binding.unit, limits) if np.isfinite(limits).any() else None


def ruleset_curves(ruleset: Ruleset, tier: str, distance: float | None) -> list[Curve]:
    """Without a distance, a threshold that needs one is drawn at the first of some usual ones."""
    x = _frequencies(ruleset)
    routes = [route for route in ruleset.routes if route.kind != "measurement"]
    curves = []
    for route in routes:
        for cm in [distance] if distance is not None else [None, 0.5, 10.0, 100.0]:
            columns = {"frequency": x} | ({} if cm is None else {"distance": np.float64(cm)})
            if found := _route_curve(ruleset, tier, route, columns):
                label = f"{ruleset.ref}, {tier}" + f", {route.id}" * (len(routes) > 1)
                curves.append(
                    Curve(
                        label + ("" if cm is None else f" at {length(cm)}"), found[0], x, found[1]
                    )
                )
                break
    return curves or _table_curves(ruleset, tier, x)


def _table_curves(ruleset: Ruleset, tier: str, x: Values) -> list[Curve]:
    """For rules whose routes name no limit to compare with."""
    scope = Scope(ruleset, tier, {"frequency": x})
    columns = {name: unit for table in ruleset.tables for name, unit in table.columns.items()}
    curves = (
        Curve(f"{n}, {tier}", u, x, np.broadcast_to(scope.value(n), x.shape))
        for n, u in columns.items()
    )
    return [curve for curve in curves if np.isfinite(curve.y).any()][:_MOST_CURVES]


def device_curves(evaluation: Evaluation, device: Device) -> tuple[list[Curve], list[Marker]]:
    """Each transmitter on the limit of its own route. Limits that coincide are drawn once."""
    ruleset, tier = evaluation.ruleset, evaluation.tier
    x = _frequencies(ruleset, device.columns["frequency"].tolist())
    calculated = ruleset.calculated(device.columns)
    curves: list[Curve] = []
    markers = []
    for row, entry in enumerate(evaluation.transmitters):
        route = next((route for route in ruleset.routes if route.id == entry.route), None)
        found = route and _route_curve(
            ruleset, tier, route, take_rows(calculated, row) | {"frequency": x}
        )
        if not (route and found and (value := entry.values.get(route.compares[0]))):
            continue
        unit, limits = found
        if not any(c.unit == unit and np.array_equal(c.y, limits, equal_nan=True) for c in curves):
            if len(curves) == _MOST_CURVES:
                continue
            curves.append(
                Curve(f"{route.id} limit" + f", as for {row + 1}" * bool(curves), unit, x, limits)
            )
        markers.append(Marker(row + 1, unit, entry.values["frequency"].to("MHz"), value.to(unit)))
    return curves or ruleset_curves(ruleset, tier, None), markers


def ratio_curve(evaluation: Evaluation, device: Device, around_cm: Sequence[float]) -> Curve:
    """The device's largest ratio with every transmitter at one distance; NaN if undecided."""
    job, groups = Job(evaluation.ruleset, evaluation.tier), device.everything_on_air
    anchors = [cm for cm in around_cm if cm > 0] or [1.0]
    low, high = min(anchors) / 4, max(anchors) * 6
    edges = [
        edge for edge in points_around(breakpoints(job.ruleset, "distance")) if low < edge < high
    ]
    x = np.union1d(np.geomspace(low, high, 120), edges)
    sweep = Sweep(job, device.columns, groups, at_distance)
    found = sweep.judge(np.tile(np.arange(len(groups)), len(x)), np.repeat(x, len(groups)), "all")
    ratio = found.ratio.reshape(len(x), -1).max(axis=1)
    is_undecided = found.fails.reshape(len(x), -1).any(axis=1) & (ratio <= 1)
    return Curve("largest ratio", "", x, np.where(is_undecided, np.nan, ratio))
