"""Computes the numbers behind the plots, all with the evaluator."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, same_in_every_row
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

_FREQUENCY_POINTS = 400
_DISTANCE_POINTS = 120
_MOST_CURVES = 5
_DEFAULT_FREQUENCIES = (1.0, 1e5)  # MHz
_USUAL_DISTANCES = (0.5, 10.0, 100.0)  # cm


class Curve(NamedTuple):
    label: str
    unit: str
    x: Floats
    y: Floats


class Marker(NamedTuple):
    """A transmitter's value, to be drawn against the curve of its limit."""

    number: int  # of the transmitter, from 1
    unit: str
    frequency: float
    value: float


def _frequencies(ruleset: Ruleset, of_transmitters: Sequence[float] = ()) -> Floats:
    """Return an axis that covers the ruleset's bands, and an octave around each transmitter."""
    edges = breakpoints(ruleset, "frequency")
    covered = list(edges)
    for frequency in of_transmitters:
        covered += [frequency / 2, frequency * 2]
    low, high = (min(covered), max(covered)) if covered else _DEFAULT_FREQUENCIES
    return np.union1d(np.geomspace(low, high, _FREQUENCY_POINTS), points_around(edges))


def _route_curve(ruleset: Ruleset, tier: str, route: Route, columns: Columns) -> Curve | None:
    """Return the limit that a route compares with, wherever nothing rules the route out."""
    if not route.compares:
        return None
    scope = Scope(ruleset, tier, columns)
    limit = ruleset.binding_of(route, route.compares[1])
    trials, _ = try_routes(scope)
    is_drawn = trials[ruleset.routes.index(route)].is_open | (route.kind == "measurement")
    frequencies = columns["frequency"]
    limits = np.broadcast_to(np.where(is_drawn, scope.read(limit), np.nan), frequencies.shape)
    return Curve("", limit.unit, frequencies, limits) if np.isfinite(limits).any() else None


def ruleset_curves(ruleset: Ruleset, tier: str, distance: float | None) -> list[Curve]:
    """Return the limit of each route against frequency.

    Without a distance, a threshold that needs one is drawn at the first usual one that gives it.
    """
    frequencies = _frequencies(ruleset)
    routes = [route for route in ruleset.routes if route.kind != "measurement"]
    distances = [None, *_USUAL_DISTANCES] if distance is None else [distance]
    curves = []
    for route in routes:
        for centimetres in distances:
            columns = {"frequency": frequencies}
            label = f"{ruleset.ref}, {tier}"
            if len(routes) > 1:
                label += f", {route.id}"
            if centimetres is not None:
                columns["distance"] = same_in_every_row(np.float64(centimetres))
                label += f" at {length(centimetres)}"
            curve = _route_curve(ruleset, tier, route, columns)
            if curve:
                curves.append(curve._replace(label=label))
                break
    return curves or _table_curves(ruleset, tier, frequencies)


def _table_curves(ruleset: Ruleset, tier: str, frequencies: Floats) -> list[Curve]:
    """Return the columns of the tables, for rules whose routes name no limit to compare with."""
    scope = Scope(ruleset, tier, {"frequency": frequencies})
    units: dict[str, str] = {}
    for table in ruleset.tables:
        units.update(table.columns)
    curves = []
    for name, unit in units.items():
        limits = np.broadcast_to(scope.value(name), frequencies.shape)
        if np.isfinite(limits).any():
            curves.append(Curve(f"{name}, {tier}", unit, frequencies, limits))
    return curves[:_MOST_CURVES]


def device_curves(evaluation: Evaluation, device: Device) -> tuple[list[Curve], list[Marker]]:
    """Return each transmitter with the limit of its route. Limits that coincide are drawn once."""
    ruleset, tier = evaluation.ruleset, evaluation.tier
    frequencies = _frequencies(ruleset, device.columns["frequency"].tolist())
    calculated = ruleset.calculated(device.columns)
    curves: list[Curve] = []
    markers = []
    for row, transmitter in enumerate(evaluation.transmitters):
        route = evaluation.way_of(transmitter)
        if not isinstance(route, Route):
            continue
        columns = take_rows(calculated, row) | {"frequency": frequencies}
        curve = _route_curve(ruleset, tier, route, columns)
        if curve is None or route.compares[0] not in transmitter.values:
            continue
        if not any(_coincide(curve, earlier) for earlier in curves):
            if len(curves) == _MOST_CURVES:
                continue
            label = f"{route.id} limit, as for {row + 1}" if curves else f"{route.id} limit"
            curves.append(curve._replace(label=label))
        frequency = transmitter.values["frequency"].to("MHz")
        value = transmitter.values[route.compares[0]].to(curve.unit)
        markers.append(Marker(row + 1, curve.unit, frequency, value))
    return curves or ruleset_curves(ruleset, tier, None), markers


def _coincide(one: Curve, other: Curve) -> bool:
    return one.unit == other.unit and np.array_equal(one.y, other.y, equal_nan=True)


def ratio_curve(evaluation: Evaluation, device: Device, around_cm: Sequence[float]) -> Curve:
    """Return the highest ratio with every transmitter at one distance, or NaN if undecided."""
    job, groups = Job(evaluation.ruleset, evaluation.tier), device.everything_on_air
    shown = [distance for distance in around_cm if distance > 0] or [1.0]
    low, high = min(shown) / 4, max(shown) * 6
    edges = points_around(breakpoints(job.ruleset, "distance"))
    edges = edges[(low < edges) & (edges < high)]
    distances = np.union1d(np.geomspace(low, high, _DISTANCE_POINTS), edges)

    sweep = Sweep(job, device.columns, groups, at_distance)
    cases = np.tile(np.arange(len(groups)), len(distances))
    results = sweep.judge(cases, np.repeat(distances, len(groups)), "all")
    ratio = results.ratio.reshape(len(distances), -1).max(axis=1)
    is_undecided = results.fails.reshape(len(distances), -1).any(axis=1) & (ratio <= 1)
    return Curve("largest ratio", "", distances, np.where(is_undecided, np.nan, ratio))
