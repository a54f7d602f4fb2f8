"""Compares the limits of two rulesets by their values, whatever their units and band edges."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.formatting import exact
from ...base.units import UNITS, convert, to_base
from ...formulas.syntax import Expression
from ...judging.breakpoints import breakpoints
from ...judging.limit_lookup import LIMIT_VALUES
from ...judging.rows import Job, judge_rows
from ...judging.scope import Scope
from ...model.columns import Columns
from ...model.ruleset import LimitColumn, Ruleset
from ..samples import typical_inputs
from .changes import ABSENT, SAME_VALUES, Change, effect_on, extent, signature
from .equivalence import is_equivalent
from .grids import grid_changes
from .tiers import Pair, Tiers, tiers_label

_POINTS = 25
_DISTANCES = np.array([0.5, 1, 2.5, 5, 10, 20, 30, 100, 1000, 100_000])  # cm


class BandPiece(NamedTuple):
    """A stretch between two neighbouring edges, in the key's own unit."""

    low: float
    high: float
    old: Values
    new: Values
    texts: tuple[str, ...]
    rewriting: str | None = None  # the effect to report where the sampled values are the same


def limit_changes(pair: Pair, all_tiers: list[Tiers]) -> Iterator[Change]:
    names = dict.fromkeys(name for ruleset in pair for name in ruleset.offered_nodes)
    for tiers in all_tiers:
        found = [change for name in names for change in _column_changes(pair, tiers, name)]
        yield from found
        told = {(change.where, change.effect) for change in found}
        for name in LIMIT_VALUES:
            governing = _governing_changes(pair, tiers, name)
            yield from (c for c in governing if (c.where, c.effect) not in told)
    for name in names:
        yield from grid_changes(pair, name)


def _sample(pair: Pair, low: float, high: float) -> tuple[Values, Columns]:
    """Points strictly between two edges, or the edge itself, at several distances."""
    inside = np.geomspace(max(low * (1 + 1e-8), high * 1e-12), high * (1 - 1e-8), _POINTS)
    points, distances = np.meshgrid(inside if low < high else [low], _DISTANCES)
    columns: Columns = {
        name: np.full(points.size, value) for name, value in typical_inputs(*pair).items()
    }
    return points.ravel(), columns | {"distance": distances.ravel()}


class _ComparedColumn:
    """One ruleset's column, which it may also lack or derive."""

    def __init__(self, pair: Pair, ruleset: Ruleset, tier: str, name: str) -> None:
        self.pair, self.ruleset, self.tier, self.name = pair, ruleset, tier, name
        self.node = ruleset.offered_nodes.get(name)
        self.unit = self.node.unit if self.node else ""
        self.table = self.node.tables.get(tier) if isinstance(self.node, LimitColumn) else None

    def at(self, key: str, low: float, high: float) -> tuple[Values, list[Expression]]:
        """Its values in the base unit, and the cells that give them."""
        points, columns = _sample(self.pair, low, high)
        scope = Scope(self.ruleset, self.tier, columns)
        scope.assume(key, points)
        values = scope.value(self.name) if self.node else np.nan
        values = to_base(values, self.unit)
        table, cells = self.table, []
        if table:
            rows = table.segments[self.tier].rows[int(scope.segment(table)[0])]
            own = (row.cells[self.name] for row in rows if self.name in row.cells)
            cells = list({signature(cell): cell for cell in own}.values())
        return np.broadcast_to(values, len(points)), cells

    def text(
        self, values: Values, cells: list[Expression], shows_units: bool, key_unit: str
    ) -> str:
        if not (cells and self.table):
            return ABSENT if np.isnan(values).all() else "derived"
        text = " or ".join(cell.compact for cell in cells) + f" {self.unit}" * shows_units
        if shows_units and self.table.key.unit != key_unit and any(c.bindings for c in cells):
            text += f" ({self.table.key_name} in {self.table.key.unit})"
        return text


def _rewriting(old: list[Expression], new: list[Expression], units: tuple[str, str]) -> str | None:
    """A cell may read inputs that the sample holds still, so equal samples prove nothing."""
    if list(map(signature, old)) == list(map(signature, new)) and (not old or units[0] == units[1]):
        return None
    is_same = len(old) == len(new) and all(
        is_equivalent(a, b, units) for a, b in zip(old, new, strict=True)
    )
    return SAME_VALUES if is_same else ""


def _column_changes(pair: Pair, tiers: Tiers, name: str) -> Iterator[Change]:
    sides = [
        _ComparedColumn(pair, ruleset, tier, name)
        for ruleset, tier in zip(pair, tiers, strict=True)
    ]
    if not (tables := [(side.table, side.tier) for side in sides if side.table]):
        return
    key = tables[0][0].key.quantity
    unit = next(side.ruleset.nodes[key].unit for side in sides if side.table)
    if tables[-1][0].key.quantity != key:
        yield Change(
            "limits", tiers_label(tiers), f"{name} runs over", key, tables[-1][0].key.quantity
        )
        return
    marks = (convert(e, t.key.unit, unit) for t, tier in tables for e in t.segments[tier].edges)
    edges = sorted({float(f"{edge:.13g}") for edge in marks})
    # A formula is shown with its units where those are not the same on both sides.
    shows_units = len({(table.columns[name], table.key.unit) for table, _ in tables}) > 1

    def piece(low: float, high: float) -> BandPiece:
        (old, old_cells), (new, new_cells) = found = [side.at(key, low, high) for side in sides]
        texts = (side.text(*own, shows_units, unit) for side, own in zip(sides, found, strict=True))
        rewriting = _rewriting(old_cells, new_cells, (sides[0].unit, sides[1].unit))
        return BandPiece(low, high, old, new, tuple(texts), rewriting)

    stretches = [piece(low, high) for low, high in pairwise(edges)]
    moved = {end for p in stretches if effect_on(p.old, p.new) for end in (p.low, p.high)}
    recast = {end for p in stretches if p.rewriting == "" for end in (p.low, p.high)}
    # An edge is told apart only if it changed by itself, which means that its owner did.
    lone = (
        item
        for item in (piece(edge, edge) for edge in edges if edge not in moved)
        if effect_on(item.old, item.new) or (item.rewriting == "" and item.low not in recast)
    )
    is_time = UNITS[tables[0][0].columns[name]].dimension == "time"
    words = ("shorter", "longer") if is_time else ("stricter", "looser")
    for item in [*_joined(stretches), *lone]:
        effect = effect_on(item.old, item.new, words)
        if effect or item.rewriting is not None:
            where = _where(tiers_label(tiers), item, unit)
            yield Change(
                "limits", where, name, item.texts[0], item.texts[1], effect or item.rewriting or ""
            )


def _joined(pieces: list[BandPiece]) -> Iterator[BandPiece]:
    def likeness(item: BandPiece) -> object:
        return (item.texts, item.rewriting) if item.texts else effect_on(item.old, item.new)

    for _, alike in groupby(pieces, likeness):
        run = list(alike)
        old, new = np.concatenate([p.old for p in run]), np.concatenate([p.new for p in run])
        yield run[0]._replace(high=run[-1].high, old=old, new=new)


def _where(tier: str, piece: BandPiece, unit: str) -> str:
    if piece.low == piece.high:
        return f"{tier}, at {exact(piece.low)} {unit}"
    return f"{tier}, {exact(piece.low)}-{exact(piece.high)} {unit}"


def _governing_changes(pair: Pair, tiers: Tiers, name: str) -> Iterator[Change]:
    """The limit or threshold that a result would report, however each ruleset arrives at it."""
    if not all(name in ruleset.value_units for ruleset in pair):
        return
    unit = pair[0].value_units[name]
    jobs = [Job(ruleset, tier, (name,)) for ruleset, tier in zip(pair, tiers, strict=True)]
    edges = sorted({edge for ruleset in pair for edge in breakpoints(ruleset, "frequency")})

    def piece(low: float, high: float) -> BandPiece:
        points, columns = _sample(pair, low, high)
        found = (judge_rows(job, columns | {"frequency": points}) for job in jobs)
        old, new = (
            convert(o.values[name], r.value_units[name], unit)
            for o, r in zip(found, pair, strict=True)
        )
        return BandPiece(low, high, old, new, ())

    for item in _joined([piece(low, high) for low, high in pairwise(edges)]):
        if effect := effect_on(item.old, item.new):
            old, new = (extent(values, unit) for values in (item.old, item.new))
            yield Change(
                "limits",
                _where(tiers_label(tiers), item, "MHz"),
                f"governing {name}",
                old,
                new,
                effect,
            )
