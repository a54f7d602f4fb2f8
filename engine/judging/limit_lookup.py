"""Asks a ruleset for its limits alone, without a device."""

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..model.columns import Columns, row_count
from ..model.limits import LimitGrid
from ..model.ruleset import LimitColumn, Ruleset
from .rows import Job, judge_rows
from .scope import Scope

LIMIT_VALUES = ("limit", "threshold")


def column_values(ruleset: Ruleset, tier: str, name: str, columns: Columns) -> Values:
    """Any quantity of a ruleset, with a figure or NaN for each row."""
    return np.broadcast_to(Scope(ruleset, tier, columns).value(name), row_count(columns))


def limits_at(ruleset: Ruleset, tier: str, point: dict[str, float]) -> dict[str, Quantity]:
    """The governing limit and every table's figure; for a range, at its strictest point."""
    columns: Columns = {name: np.array([value]) for name, value in point.items()}
    names = tuple(name for name in ("frequency", *LIMIT_VALUES) if name in ruleset.value_units)
    outcomes = judge_rows(Job(ruleset, tier, names), columns)
    found = {n: Quantity(float(v[0]), ruleset.value_units[n]) for n, v in outcomes.values.items()}
    columns = {k: v for k, v in columns.items() if k != TOP_FREQUENCY} | {
        "frequency": outcomes.frequency
    }
    for name, node in ruleset.used_nodes.items():
        if isinstance(node, LimitColumn | LimitGrid):
            found.setdefault(
                name, Quantity(float(column_values(ruleset, tier, name, columns)[0]), node.unit)
            )
    return {name: value for name, value in found.items() if np.isfinite(value.value)}
