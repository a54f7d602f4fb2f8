"""Asks a ruleset for its limits alone, without a device."""

import numpy as np

from ..base.array_types import Floats
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..model.columns import Columns, row_count
from ..model.limits import LimitGrid
from ..model.ruleset import LimitColumn, Ruleset
from .rows import Job, judge_rows
from .scope import Scope

LIMIT_VALUES = ("limit", "threshold")


def column_values(ruleset: Ruleset, tier: str, name: str, columns: Columns) -> Floats:
    """Return any quantity of a ruleset, with a value or NaN for each row."""
    return np.broadcast_to(Scope(ruleset, tier, columns).value(name), row_count(columns))


def limits_at(ruleset: Ruleset, tier: str, point: dict[str, float]) -> dict[str, Quantity]:
    """Return the governing limit and every table's value. A range gives its strictest point."""
    columns: Columns = {name: np.array([value]) for name, value in point.items()}
    names = tuple(name for name in ("frequency", *LIMIT_VALUES) if name in ruleset.value_units)
    outcomes = judge_rows(Job(ruleset, tier, names), columns)
    limits = {}
    for name, values in outcomes.values.items():
        limits[name] = Quantity(float(values[0]), ruleset.value_units[name])

    columns.pop(TOP_FREQUENCY, None)
    columns["frequency"] = outcomes.frequency
    for name, node in ruleset.used_nodes.items():
        if isinstance(node, LimitColumn | LimitGrid) and name not in limits:
            value = column_values(ruleset, tier, name, columns)[0]
            limits[name] = Quantity(float(value), node.unit)
    return {name: limit for name, limit in limits.items() if np.isfinite(limit.value)}
