"""The numbers behind the plots and the manual's distance, all from the evaluator."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..device import Device
from ..devices.fields import read_option
from ..evaluation.ranges import around
from ..evaluation.result import Evaluation
from ..evaluation.routes import try_routes
from ..evaluation.rows import Job
from ..evaluation.scope import Scope
from ..evaluation.search import Sweep, at_distance, least_distances
from ..evaluation.verdicts import PASS
from ..expressions.arrays import Values
from ..expressions.syntax import Binding
from ..figures import length
from ..inputs import MEASUREMENTS, Columns, is_measured, take_rows
from ..rulesets.breakpoints import breakpoints
from ..rulesets.model import Route, Ruleset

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
    return np.union1d(np.geomspace(min(ends), max(ends), _POINTS), around(edges))


def _route_curve(
    ruleset: Ruleset, tier: str, route: Route, columns: Columns
) -> tuple[str, Values] | None:
    """The limit that a route compares with, wherever nothing rules the route out."""
    if not route.compares:
        return None
    name, scope = route.compares[1], Scope(ruleset, tier, columns)
    unit, binding = ruleset.value_units[name], {**ruleset.values, **route.values}[name]
    trial = try_routes(scope)[0][ruleset.routes.index(route)]
    limits = np.where(
        trial.is_open | (route.kind == "measurement"),
        scope.read(Binding(binding.quantity, unit)),
        np.nan,
    )
    limits = np.broadcast_to(limits, columns["frequency"].shape)
    return (unit, limits) if np.isfinite(limits).any() else None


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
    calculated = {name: v for name, v in device.columns.items() if name not in MEASUREMENTS}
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


class Separation(NamedTuple):
    """In cm."""

    least: float | None  # from which the calculation passes
    for_manual: float | None


def separation(evaluation: Evaluation, device: Device) -> Separation:
    job = Job(evaluation.ruleset, evaluation.tier)
    if is_measured(device.columns).any():
        # A measurement speaks only for the distance that it was made at.
        stated = float(np.max(device.columns.get("distance", np.nan)))
        least, basis = math.nan, stated if evaluation.verdict == "pass" else math.nan
    else:
        least = basis = float(least_distances(job, device.columns, device.everything_on_air).max())
    if math.isnan(basis):
        return Separation(None, None)
    floor = read_option(
        "least_separation", "distance", job.ruleset.wording.get("least_separation", "0 mm")
    )
    return Separation(
        None if math.isnan(least) else least, rounded_up(max(basis, floor["distance"]))
    )


def rounded_up(centimetres: float) -> float:
    """To a whole millimetre close to the body, and to a whole centimetre beyond."""
    steps = 10 if centimetres < 5 else 1
    return math.ceil(centimetres * steps * (1 - 1e-13)) / steps


def ratio_curve(evaluation: Evaluation, device: Device, around_cm: Sequence[float]) -> Curve:
    """The device's largest ratio with every transmitter at one distance; NaN if undecided."""
    job, groups = Job(evaluation.ruleset, evaluation.tier), device.everything_on_air
    anchors = [cm for cm in around_cm if cm > 0] or [1.0]
    low, high = min(anchors) / 4, max(anchors) * 6
    edges = [edge for edge in around(breakpoints(job.ruleset, "distance")) if low < edge < high]
    x = np.union1d(np.geomspace(low, high, 120), edges)
    found = Sweep(job, device.columns, groups, at_distance).judge(
        np.repeat(x[:, None], len(groups), 1)
    )
    ratio = found.ratio.max(axis=1)
    is_undecided = (found.rank.max(axis=1) != PASS) & (ratio <= 1)
    return Curve("largest ratio", "", x, np.where(is_undecided, np.nan, ratio))
