"""Compares the limits of two rulesets by their values, whatever their units and band edges."""

from collections.abc import Iterator
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np

from ..evaluation.probing import LIMIT_VALUES
from ..evaluation.rows import Job, judge_rows
from ..evaluation.scope import Scope
from ..expressions.arrays import Values
from ..figures import exact
from ..inputs import Columns
from ..rulesets.breakpoints import breakpoints
from ..rulesets.model import Column, Ruleset
from ..rulesets.tables import Grid
from ..units import UNITS, base_unit, convert
from .bands import TYPICAL_INPUTS
from .changes import ABSENT, SAME_VALUES, Change, effect_on, signature

Pair = tuple[Ruleset, Ruleset]
_POINTS = 25
_DISTANCES = np.array([0.5, 1, 2.5, 5, 10, 20, 30, 100, 1000, 100_000])  # cm


class Piece(NamedTuple):
    """A stretch between two neighbouring edges, in the key's own unit."""

    low: float
    high: float
    old: Values
    new: Values
    texts: tuple[str, ...]
    is_rewritten: bool = False


def limit_changes(pair: Pair) -> Iterator[Change]:
    old, new = pair
    names = [name for ruleset in pair for name in ruleset.used_nodes]
    for tier in dict.fromkeys([*old.tiers, *new.tiers]):
        if tier in old.tiers and tier in new.tiers:
            found = [c for name in dict.fromkeys(names) for c in _column_changes(pair, tier, name)]
            yield from found
            told = {(change.where, change.effect) for change in found}
            for name in LIMIT_VALUES:
                governing = _governing_changes(pair, tier, name)
                yield from (c for c in governing if (c.where, c.effect) not in told)
    for name in dict.fromkeys(names):
        yield from _grid_changes(pair, name)


def _sample(low: float, high: float) -> tuple[Values, Columns]:
    """Points strictly between two edges, or the edge itself, at several distances."""
    inside = np.geomspace(max(low * (1 + 1e-8), high * 1e-12), high * (1 - 1e-8), _POINTS)
    points, distances = np.meshgrid(inside if low < high else [low], _DISTANCES)
    columns: Columns = {name: np.full(points.size, value) for name, value in TYPICAL_INPUTS.items()}
    return points.ravel(), columns | {"distance": distances.ravel()}


def _in_base_unit(values: Values, unit: str, size: int) -> Values:
    return np.broadcast_to(convert(values, unit, base_unit(UNITS[unit].dimension)), size)


def _column_changes(pair: Pair, tier: str, name: str) -> Iterator[Change]:
    nodes = [ruleset.used_nodes.get(name) for ruleset in pair]
    tables = [node.tables.get(tier) if isinstance(node, Column) else None for node in nodes]
    if not (present := [(r, table) for r, table in zip(pair, tables, strict=True) if table]):
        return
    key = present[0][1].key.quantity
    unit = present[0][0].nodes[key].unit
    if any(table.key.quantity != key for _, table in present):
        yield Change("limits", tier, f"{name} runs over", key, present[1][1].key.quantity)
        return
    marks = (convert(e, t.key.unit, unit) for _, t in present for e in t.segments[tier].edges)
    edges = sorted({float(f"{edge:.13g}") for edge in marks})
    # A formula is shown with its units where those are not the same on both sides.
    shows_units = len({(table.columns[name], table.key.unit) for _, table in present}) > 1

    def piece(low: float, high: float) -> Piece:
        points, columns = _sample(low, high)
        values, texts, signatures = [], [], []
        for ruleset, node, table in zip(pair, nodes, tables, strict=True):
            scope = Scope(ruleset, tier, columns)
            scope.assume(key, points)
            found = scope.value(name) if node else np.nan
            values.append(_in_base_unit(found, node.unit if node else "", len(points)))
            rows = table.segments[tier].rows[int(scope.segment(table)[0])] if table else []
            cells = [row.cells[name] for row in rows if name in row.cells]
            text = " or ".join(cell.compact for cell in cells)
            if table and cells and shows_units:
                uses_key = any(cell.bindings for cell in cells) and table.key.unit != unit
                text += (
                    f" {table.columns[name]}"
                    + f" ({table.key_name} in {table.key.unit})" * uses_key
                )
            texts.append(text or (ABSENT if np.isnan(values[-1]).all() else "derived"))
            signatures.append([*map(signature, cells), node.unit if node and cells else ""])
        return Piece(low, high, values[0], values[1], tuple(texts), signatures[0] != signatures[1])

    stretches = [piece(low, high) for low, high in pairwise(edges)]
    changed = [item for item in stretches if effect_on(item.old, item.new)]
    # An edge is told apart only if it changed by itself, which means that its owner did.
    quiet = (e for e in edges if not any(e in (item.low, item.high) for item in changed))
    lone = [item for item in (piece(edge, edge) for edge in quiet) if effect_on(item.old, item.new)]
    is_time = UNITS[present[0][1].columns[name]].dimension == "time"
    for item in [*_joined(stretches), *lone]:
        effect = effect_on(item.old, item.new, *[("shorter", "longer")] * is_time)
        if effect or item.is_rewritten:
            where = _where(tier, item, unit)
            yield Change("limits", where, name, item.texts[0], item.texts[1], effect or SAME_VALUES)


def _joined(pieces: list[Piece]) -> Iterator[Piece]:
    def likeness(item: Piece) -> object:
        return item.texts or effect_on(item.old, item.new)

    for _, alike in groupby(pieces, likeness):
        run = list(alike)
        old, new = np.concatenate([p.old for p in run]), np.concatenate([p.new for p in run])
        yield run[0]._replace(high=run[-1].high, old=old, new=new)


def _where(tier: str, piece: Piece, unit: str) -> str:
    if piece.low == piece.high:
        return f"{tier}, at {exact(piece.low)} {unit}"
    return f"{tier}, {exact(piece.low)}-{exact(piece.high)} {unit}"


def _governing_changes(pair: Pair, tier: str, name: str) -> Iterator[Change]:
    """The limit or threshold that a result would report, however each ruleset arrives at it."""
    if not all(name in ruleset.value_units for ruleset in pair):
        return
    unit = pair[0].value_units[name]
    edges = sorted({edge for ruleset in pair for edge in breakpoints(ruleset, "frequency")})

    def piece(low: float, high: float) -> Piece:
        points, columns = _sample(low, high)
        found = (judge_rows(Job(r, tier, (name,)), columns | {"frequency": points}) for r in pair)
        old, new = (
            convert(o.values[name], r.value_units[name], unit)
            for o, r in zip(found, pair, strict=True)
        )
        return Piece(low, high, old, new, ())

    for item in _joined([piece(low, high) for low, high in pairwise(edges)]):
        if effect := effect_on(item.old, item.new):
            old, new = (_extent(values, unit) for values in (item.old, item.new))
            yield Change("limits", _where(tier, item, "MHz"), f"governing {name}", old, new, effect)


def _extent(values: Values, unit: str) -> str:
    if np.isnan(values).all():
        return ABSENT
    ends = dict.fromkeys(exact(float(end), 4) for end in (np.nanmin(values), np.nanmax(values)))
    return f"{' to '.join(ends)} {unit}"


def _grid_changes(pair: Pair, name: str) -> Iterator[Change]:
    old, new = (ruleset.used_nodes.get(name) for ruleset in pair)
    if not (isinstance(old, Grid) and isinstance(new, Grid)):
        if isinstance(old, Grid) or isinstance(new, Grid):
            titles = (node.title if isinstance(node, Grid) else ABSENT for node in (old, new))
            yield Change("limits", name, "grid", *titles)
        return
    for one, other in zip(old.axes, new.axes, strict=True):
        readings = [
            f"{axis.key.quantity}, {axis.between}"
            + ", holds below" * axis.holds_below
            + ", holds above" * axis.holds_above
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
                "limits", where, name, _extent(before, old.unit), _extent(after, old.unit), effect
            )
