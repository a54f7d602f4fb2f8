"""Compares the limits of two rulesets by their values, whatever their units and band edges.

An axis is cut at the edges of both sides, so that neither changes its formula within a piece. Both
sides are then evaluated at the same points of each piece.
"""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np

from ...base.array_types import Floats
from ...base.formatting import exact
from ...base.units import UNITS, convert, to_base
from ...formulas.syntax import Expression
from ...judging.breakpoints import breakpoints
from ...judging.limit_lookup import LIMIT_VALUES
from ...judging.rows import Job, judge_rows
from ...judging.scope import Scope
from ...model.columns import Columns
from ...model.limits import Axis, LimitGrid, LimitTable
from ...model.ruleset import LimitColumn, Node, Ruleset
from ..samples import typical_inputs
from .changes import (
    ABSENT,
    SAME_VALUES,
    SHORTER_OR_LONGER,
    STRICTER_OR_LOOSER,
    Change,
    describe_effect,
    describe_range,
)
from .equivalence import Likeness, likeness_of, signature
from .pairing import Pair, pair_by_name, pair_label

_POINTS_PER_PIECE = 25
_EDGE_MARGIN = 1e-8  # as a fraction of the edge; it keeps a point inside its piece
_LOWEST_FRACTION = 1e-12  # of the upper edge; a logarithmic scale cannot start at zero
_DISTANCES_CM = np.array([0.5, 1, 2.5, 5, 10, 20, 30, 100, 1000, 100_000])


def limit_changes(rulesets: Pair[Ruleset], tier_pairs: list[Pair[str]]) -> Iterator[Change]:
    """Yield the changes in tables and governing limits for each tier, and then those in grids."""
    quantities = pair_by_name(rulesets.old.offered_nodes, rulesets.new.offered_nodes)
    for tiers in tier_pairs:
        table_changes: list[Change] = []
        for name in quantities:
            table_changes += _column_changes(rulesets, tiers, name)
        yield from table_changes
        already_reported = {(change.where, change.effect) for change in table_changes}
        for name in LIMIT_VALUES:
            for change in _governing_changes(rulesets, tiers, name):
                if (change.where, change.effect) not in already_reported:
                    yield change
    for name, (old, new) in quantities.items():
        yield from _grid_changes(name, old, new)


class BandPiece(NamedTuple):
    """Both sides' values between two neighbouring edges, or on one edge if `low` is `high`."""

    low: float
    high: float
    old: Floats
    new: Floats
    # Only a piece of a table has cells.
    cell_texts: Pair[str] = Pair("", "")
    cell_likeness: Likeness = Likeness.IDENTICAL

    @property
    def effect(self) -> str:
        return describe_effect(self.old, self.new)

    def where(self, tiers: Pair[str], unit: str) -> str:
        tier = pair_label(tiers, "=")
        if self.low == self.high:
            return f"{tier}, at {exact(self.low)} {unit}"
        return f"{tier}, {exact(self.low)}-{exact(self.high)} {unit}"


def _sample_piece(rulesets: Pair[Ruleset], low: float, high: float) -> tuple[Floats, Columns]:
    """Return points strictly between two edges, or on the one edge, and a transmitter for each.

    The transmitters are typical ones, and each point is repeated at several distances.
    """
    if low < high:
        first = max(low * (1 + _EDGE_MARGIN), high * _LOWEST_FRACTION)
        axis_points = np.geomspace(first, high * (1 - _EDGE_MARGIN), _POINTS_PER_PIECE)
    else:
        axis_points = np.array([low])
    points, distances = np.meshgrid(axis_points, _DISTANCES_CM)
    columns: Columns = {}
    for name, value in typical_inputs(*rulesets).items():
        columns[name] = np.full(points.size, value)
    columns["distance"] = distances.ravel()
    return points.ravel(), columns


def _join_pieces(pieces: list[BandPiece], key: Callable[[BandPiece], object]) -> list[BandPiece]:
    """Join the neighbouring pieces that have the same key, so that they are reported as one."""
    joined = []
    for _, group in groupby(pieces, key):
        neighbours = list(group)
        old = np.concatenate([piece.old for piece in neighbours])
        new = np.concatenate([piece.new for piece in neighbours])
        joined.append(neighbours[0]._replace(high=neighbours[-1].high, old=old, new=new))
    return joined


def _convert_edge(edge: float, source_unit: str, target_unit: str) -> float:
    """Convert an edge, and round off the noise so that equal edges of the two sides coincide."""
    return float(f"{convert(edge, source_unit, target_unit):.13g}")


def _compare_values(where: str, subject: str, old: Floats, new: Floats, unit: str) -> list[Change]:
    """Return one change that quotes the values if they differ, and otherwise none."""
    effect = describe_effect(old, new)
    if not effect:
        return []
    old_text = describe_range(old, unit)
    new_text = describe_range(new, unit)
    return [Change("limits", where, subject, old_text, new_text, effect)]


# Columns of tables


class _ColumnSample(NamedTuple):
    """One side's values in a piece, in the base unit, and the table's cells that give them."""

    values: Floats
    cells: list[Expression]


class _ColumnSide:
    """A quantity on one side, which may have it in a table, derive it, or lack it."""

    def __init__(self, ruleset: Ruleset, tier: str, name: str) -> None:
        self.ruleset = ruleset
        self.tier = tier
        self.name = name
        self.node = ruleset.offered_nodes.get(name)
        self.unit = self.node.unit if self.node else ""
        self.table: LimitTable | None = None
        if isinstance(self.node, LimitColumn):
            self.table = self.node.tables.get(tier)

    def edges_in(self, unit: str) -> set[float]:
        if self.table is None:
            return set()
        edges = self.table.segments[self.tier].edges
        return {_convert_edge(edge, self.table.key.unit, unit) for edge in edges}

    def evaluate(self, axis: str, points: Floats, columns: Columns) -> _ColumnSample:
        """Evaluate the quantity at points of one piece. `axis` is the quantity that they give."""
        scope = Scope(self.ruleset, self.tier, columns)
        scope.assume(axis, points)
        values = scope.value(self.name) if self.node else np.nan
        base_values = np.broadcast_to(to_base(values, self.unit), len(points))
        return _ColumnSample(base_values, self._distinct_cells(scope))

    def _distinct_cells(self, scope: Scope) -> list[Expression]:
        """Return the cells that apply in a piece. On an edge, two rows may apply."""
        if self.table is None:
            return []
        segment = int(scope.segment(self.table)[0])
        by_signature = {}
        for row in self.table.segments[self.tier].rows[segment]:
            if cell := row.cells.get(self.name):
                by_signature[signature(cell)] = cell
        return list(by_signature.values())

    def describe(self, sample: _ColumnSample, shows_units: bool, axis_unit: str) -> str:
        """Return the cells as a printed table would have them, or what stands in their place."""
        if not sample.cells or self.table is None:
            return ABSENT if np.isnan(sample.values).all() else "derived"
        text = " or ".join(cell.compact for cell in sample.cells)
        if not shows_units:
            return text
        text += f" {self.unit}"
        has_variables = any(cell.bindings for cell in sample.cells)
        if has_variables and self.table.key.unit != axis_unit:
            text += f" ({self.table.key_name} in {self.table.key.unit})"
        return text


def _column_changes(rulesets: Pair[Ruleset], tiers: Pair[str], name: str) -> Iterator[Change]:
    """Compare a quantity band by band, if at least one side has it in a table."""
    old = _ColumnSide(rulesets.old, tiers.old, name)
    new = _ColumnSide(rulesets.new, tiers.new, name)
    leading_side = old if old.table else new
    table = leading_side.table
    if table is None:
        return
    axis = table.key.quantity
    axis_unit = leading_side.ruleset.nodes[axis].unit
    other_table = new.table or table
    if other_table.key.quantity != axis:
        where = pair_label(tiers, "=")
        yield Change("limits", where, f"{name} runs over", axis, other_table.key.quantity)
        return
    # A cell is shown with its units where those are not the same on both sides.
    shows_units = table.columns[name] != other_table.columns[name] or table.key != other_table.key

    def evaluate_piece(low: float, high: float) -> BandPiece:
        points, columns = _sample_piece(rulesets, low, high)
        old_sample = old.evaluate(axis, points, columns)
        new_sample = new.evaluate(axis, points, columns)
        texts = Pair(
            old.describe(old_sample, shows_units, axis_unit),
            new.describe(new_sample, shows_units, axis_unit),
        )
        # A cell may read inputs that the sample holds constant, so equal values prove nothing.
        likeness = likeness_of(old_sample.cells, new_sample.cells, Pair(old.unit, new.unit))
        return BandPiece(low, high, old_sample.values, new_sample.values, texts, likeness)

    edges = sorted(old.edges_in(axis_unit) | new.edges_in(axis_unit))
    is_time = UNITS[table.columns[name]].dimension == "time"
    words = SHORTER_OR_LONGER if is_time else STRICTER_OR_LOOSER
    for piece in _table_pieces(edges, evaluate_piece):
        effect = describe_effect(piece.old, piece.new, words)
        if not effect and piece.cell_likeness is Likeness.IDENTICAL:
            continue
        if not effect and piece.cell_likeness is Likeness.EQUIVALENT:
            effect = SAME_VALUES
        old_text, new_text = piece.cell_texts
        yield Change("limits", piece.where(tiers, axis_unit), name, old_text, new_text, effect)


def _table_pieces(
    edges: list[float], evaluate_piece: Callable[[float, float], BandPiece]
) -> list[BandPiece]:
    """Return the bands between the edges, and then each edge that changed by itself.

    That happens when an edge passes from one row to another, or when a row has only that point.
    """
    bands = [evaluate_piece(low, high) for low, high in pairwise(edges)]
    beside_other_values: set[float] = set()
    beside_other_cells: set[float] = set()
    for band in bands:
        if band.effect:
            beside_other_values.update((band.low, band.high))
        if band.cell_likeness is Likeness.DIFFERENT:
            beside_other_cells.update((band.low, band.high))
    pieces = _join_pieces(bands, key=lambda band: (band.cell_texts, band.cell_likeness))
    for edge in edges:
        if edge in beside_other_values:
            continue
        piece = evaluate_piece(edge, edge)
        has_other_cells = piece.cell_likeness is Likeness.DIFFERENT
        if piece.effect or (has_other_cells and edge not in beside_other_cells):
            pieces.append(piece)
    return pieces


# Governing limits


def _governing_changes(rulesets: Pair[Ruleset], tiers: Pair[str], name: str) -> Iterator[Change]:
    """Compare the limit or threshold that a result would report, however each side gets it."""
    old, new = rulesets
    if name not in old.value_units or name not in new.value_units:
        return
    unit = old.value_units[name]
    old_job = Job(old, tiers.old, (name,))
    new_job = Job(new, tiers.new, (name,))
    edges = sorted({*breakpoints(old, "frequency"), *breakpoints(new, "frequency")})
    bands = []
    for low, high in pairwise(edges):
        frequencies, columns = _sample_piece(rulesets, low, high)
        columns["frequency"] = frequencies
        old_values = judge_rows(old_job, columns).values[name]
        new_values = judge_rows(new_job, columns).values[name]
        new_values = convert(new_values, new.value_units[name], unit)
        bands.append(BandPiece(low, high, old_values, new_values))
    for band in _join_pieces(bands, key=lambda band: band.effect):
        where = band.where(tiers, "MHz")
        yield from _compare_values(where, f"governing {name}", band.old, band.new, unit)


# Grids


def _grid_changes(name: str, old: Node | None, new: Node | None) -> Iterator[Change]:
    """Compare a quantity if it is a grid on at least one side."""
    if isinstance(old, LimitGrid) and isinstance(new, LimitGrid):
        for old_axis, new_axis in zip(old.axes, new.axes, strict=True):
            old_text = _describe_axis(old_axis)
            new_text = _describe_axis(new_axis)
            if old_text != new_text:
                yield Change("limits", name, "axis", old_text, new_text)
            if old_axis.key.quantity != new_axis.key.quantity:
                return  # the two grids have no point in common
        yield from _grid_value_changes(name, old, new)
    elif isinstance(old, LimitGrid):
        yield Change("limits", name, "grid", old.title, ABSENT)
    elif isinstance(new, LimitGrid):
        yield Change("limits", name, "grid", ABSENT, new.title)


def _describe_axis(axis: Axis) -> str:
    text = f"{axis.key.quantity}, {axis.between}"
    if axis.holds_below:
        text += ", first value applies below"
    if axis.holds_above:
        text += ", last value applies above"
    return text


def _grid_value_changes(name: str, old: LimitGrid, new: LimitGrid) -> Iterator[Change]:
    """Compare two grids at every point that either of them prints, in the old one's units."""
    old_down, old_across = old.axes
    new_down, new_across = new.axes
    down_points = _points_of_both(old_down, new_down)
    across_points = _points_of_both(old_across, new_across)
    for down, across in product(down_points, across_points):
        old_value = old.look_up(np.array([down]), np.array([across]))
        new_value = new.look_up(
            convert(np.array([down]), old_down.key.unit, new_down.key.unit),
            convert(np.array([across]), old_across.key.unit, new_across.key.unit),
        )
        new_value = convert(new_value, new.unit, old.unit)
        where = f"{exact(down)} {old_down.key.unit}, {exact(across)} {old_across.key.unit}"
        yield from _compare_values(where, name, old_value, new_value, old.unit)


def _points_of_both(old: Axis, new: Axis) -> list[float]:
    new_points = [_convert_edge(point, new.key.unit, old.key.unit) for point in new.points]
    return sorted({*old.points, *new_points})
