"""Compares two grids at every point that either of them prints."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ...base.formatting import exact
from ...base.units import convert
from ...model.limits import LimitGrid
from .changes import ABSENT, Change, effect_on, extent
from .tiers import Pair


def grid_changes(pair: Pair, name: str) -> Iterator[Change]:
    old, new = (ruleset.offered_nodes.get(name) for ruleset in pair)
    if not (isinstance(old, LimitGrid) and isinstance(new, LimitGrid)):
        if isinstance(old, LimitGrid) or isinstance(new, LimitGrid):
            titles = (node.title if isinstance(node, LimitGrid) else ABSENT for node in (old, new))
            yield Change("limits", name, "grid", *titles)
        return
    for one, other in zip(old.axes, new.axes, strict=True):
        readings = [
            f"{axis.key.quantity}, {axis.between}"
            + ", first value applies below" * axis.holds_below
            + ", last value applies above" * axis.holds_above
            for axis in (one, other)
        ]
        if readings[0] != readings[1]:
            yield Change("limits", name, "axis", *readings)
        if one.key.quantity != other.key.quantity:
            return
    axes = list(zip(old.axes, new.axes, strict=True))
    marks = [
        sorted(
            {*a.points, *(float(f"{convert(p, b.key.unit, a.key.unit):.13g}") for p in b.points)}
        )
        for a, b in axes
    ]
    for point in product(*marks):
        keys = [np.array([value]) for value in point]
        before = old.look_up(*keys)
        moved = (
            convert(key, a.key.unit, b.key.unit) for key, (a, b) in zip(keys, axes, strict=True)
        )
        after = convert(new.look_up(*moved), new.unit, old.unit)
        if effect := effect_on(before, after):
            where = ", ".join(
                f"{exact(v)} {a.key.unit}" for v, a in zip(point, old.axes, strict=True)
            )
            yield Change(
                "limits", where, name, extent(before, old.unit), extent(after, old.unit), effect
            )
