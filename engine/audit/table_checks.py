"""Finds the errors that an editor makes in a table: gaps, jumps and columns that disagree."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, same_in_every_row
from ..base.errors import Problem
from ..base.fields import word_code
from ..base.formatting import exact
from ..base.units import UNITS, base_unit, convert
from ..judging.scope import Scope
from ..model.keys import Key
from ..model.limits import Band, LimitGrid, LimitRow, LimitTable
from ..model.ruleset import Ruleset
from .samples import typical_inputs

# Printed tables step by up to 4.3% at an edge, and their E, H and S differ by up to 4.5%.
_LARGEST_STEP = 0.045
_LARGEST_DISAGREEMENT = 0.05
_DECLARED_JUMP_TOLERANCE = 0.01
_POINTS_PER_ROW = 501
_NEAR_ZERO = 1e-9
_IMPEDANCE = 376.73  # of free space, in ohms
# These go from each dimension's base unit to mW/cm2, for a plane wave.
_AS_POWER_DENSITY: dict[str, Callable[[Floats], Floats]] = {
    "power density": lambda density: density,
    "electric field": lambda field: field**2 / _IMPEDANCE / 10,
    "magnetic field": lambda field: field**2 * _IMPEDANCE / 10,
    "flux density": lambda flux: (flux / (0.4 * np.pi)) ** 2 * _IMPEDANCE / 10,
}


class _ColumnDensity(NamedTuple):
    """A column's values in one row, as the power density of a plane wave."""

    name: str
    density: Floats


class TableCheck:
    """Checks the rows that a table has for one tier."""

    def __init__(self, ruleset: Ruleset, table: LimitTable, tier: str) -> None:
        self.ruleset = ruleset
        self.table = table
        self.tier = tier
        self.typical_inputs = typical_inputs(ruleset)

    def problems(self) -> Iterator[Problem]:
        rows = sorted(self.table.rows[self.tier], key=lambda row: (row.band.low, row.band.high))
        for lower_row, upper_row in pairwise(rows):
            yield from self._edge_problems(lower_row, upper_row)
        for row in rows:
            points = _points_across(row.band)
            values = self._evaluate(row, points, self.typical_inputs)
            yield from self._sign_problems(row, points, values)
            yield from self._disagreements(row, values)
            yield from self._sign_problems_by_word(row, points)

    def _evaluate(
        self, row: LimitRow, points: Floats, inputs: Mapping[str, float]
    ) -> dict[str, Floats]:
        """Return the values of a row's cells at points on the table's axis, in linear units."""
        columns = {name: same_in_every_row(np.float64(value)) for name, value in inputs.items()}
        scope = Scope(self.ruleset, self.tier, columns)
        axis = self.table.key
        scope_unit = self.ruleset.nodes[axis.quantity].unit
        scope.assume(axis.quantity, convert(points, axis.unit, scope_unit))
        values_by_column = {}
        for name, cell in row.cells.items():
            unit = self.table.columns[name]
            values = convert(scope.run(cell), unit, _linear_unit(unit))
            values_by_column[name] = np.broadcast_to(values, points.shape)
        return values_by_column

    def _point_text(self, point: float) -> str:
        return f"{exact(point, 6)} {self.table.key.unit}"

    def _edge_problems(self, lower_row: LimitRow, upper_row: LimitRow) -> Iterator[Problem]:
        """Find a gap, an overlap or a jump between two neighbouring rows."""
        end = lower_row.band.high
        start = upper_row.band.low
        includes_edge = lower_row.band.has_high or upper_row.band.has_low
        remedy = f"make it start where the row on line {lower_row.place.line} ends"
        if start > end or (start == end and not includes_edge):
            gap = f"{self._point_text(end)} to {self._point_text(start)}"
            yield Problem(f"{self.tier}: no row covers {gap}", remedy, upper_row.place, "band-gap")
        elif start < end:
            overlap_end = min(end, upper_row.band.high)
            overlap = f"{self._point_text(start)} to {self._point_text(overlap_end)}"
            message = f"{self.tier}: two rows cover {overlap}"
            yield Problem(message, remedy, upper_row.place, "band-overlap")
        else:
            edge = np.array([start])
            below = self._evaluate(lower_row, edge, self.typical_inputs)
            above = self._evaluate(upper_row, edge, self.typical_inputs)
            for name in above:
                if name in below:
                    yield from self._jumps(upper_row, name, below[name].item(), above[name].item())

    def _jumps(self, row: LimitRow, name: str, below: float, above: float) -> Iterator[Problem]:
        """Find a step in a column at a row's lower edge, other than one that the row declares."""
        if not (below > 0 and above > 0):
            return
        factor = above / below
        expected_factor = row.jumps.get(name, 1)
        tolerance = _DECLARED_JUMP_TOLERANCE if name in row.jumps else _LARGEST_STEP
        if abs(factor - expected_factor) <= tolerance * expected_factor:
            return
        step = f"from {exact(below, 4)} to {exact(above, 4)} at {self._point_text(row.band.low)}"
        declaration = f"jump: {{{name}: {exact(factor, 4)}}}"
        remedy = (
            f"check both rows; if the regulation has a step here, give this row '{declaration}'"
        )
        place = row.cells[name].place
        yield Problem(f"{self.tier}: {name} jumps {step}", remedy, place, "band-jump")

    def _sign_problems(
        self, row: LimitRow, points: Floats, values_by_column: dict[str, Floats]
    ) -> Iterator[Problem]:
        for name, values in values_by_column.items():
            bad_points = points[~(values > 0)]
            if len(bad_points):
                first_point = self._point_text(bad_points[0])
                message = f"{self.tier}: {name} is not positive and finite at {first_point}"
                yield Problem(message, "correct the formula", row.cells[name].place, "not-positive")

    def _sign_problems_by_word(self, row: LimitRow, points: Floats) -> Iterator[Problem]:
        """Try every word of each key that a cell reads. A word may give no value at all."""
        for name, cell in row.cells.items():
            sources = self.ruleset.behind(cell.bindings.values())
            keys = [node for node in sources.values() if isinstance(node, Key)]
            for key in keys:
                for word in key.words:
                    inputs = self.typical_inputs | {key.input: word_code(word)}
                    values = self._evaluate(row, points, inputs)[name]
                    if (values <= 0).any():
                        message = f"{self.tier}: {name} is not positive where {key.name} is {word}"
                        yield Problem(message, "correct the formula", cell.place, "not-positive")

    def _disagreements(
        self, row: LimitRow, values_by_column: dict[str, Floats]
    ) -> Iterator[Problem]:
        """Find the columns of E, H and B that are not those of the same plane wave as S."""
        columns = self._densities_by_dimension(values_by_column)
        if "power density" in columns:
            reference = columns["power density"]
        elif "magnetic field" in columns:
            # Without S there is no plane wave, but H and B are still one field.
            reference = columns["magnetic field"]
            columns.pop("electric field", None)
        else:
            return
        tolerance = max(_LARGEST_DISAGREEMENT, self.table.columns_differ)
        for name, density in columns.values():
            deviation = float(np.abs(density / reference.density - 1).max())
            if deviation > tolerance:
                message = (
                    f"{self.tier}: {name} and {reference.name} differ by {deviation:.0%} in power"
                )
                place = row.cells[name].place
                yield Problem(message, "check both against the source", place, "columns-disagree")

    def _densities_by_dimension(
        self, values_by_column: dict[str, Floats]
    ) -> dict[str, _ColumnDensity]:
        """Convert the columns of fields to power density, but for dimensions that have several."""
        candidates: dict[str, list[_ColumnDensity]] = {}
        for name, values in values_by_column.items():
            unit = _linear_unit(self.table.columns[name])
            dimension = UNITS[unit].dimension
            if dimension in _AS_POWER_DENSITY and (values > 0).all():
                density = _AS_POWER_DENSITY[dimension](convert(values, unit, base_unit(dimension)))
                candidates.setdefault(dimension, []).append(_ColumnDensity(name, density))
        densities = {}
        for dimension, columns in candidates.items():
            if len(columns) == 1:
                densities[dimension] = columns[0]
        return densities


def _linear_unit(unit: str) -> str:
    """Return the unit itself, or for a unit in decibels the base unit of its dimension."""
    return base_unit(UNITS[unit].dimension) if UNITS[unit].decibels else unit


def _points_across(band: Band) -> Floats:
    """Return points on a logarithmic scale, which has to start just above an end that is zero."""
    high = band.high or _NEAR_ZERO
    low = band.low
    if low == 0:
        low = min(band.high * _NEAR_ZERO, _NEAR_ZERO) or _NEAR_ZERO
    return np.geomspace(low, high, _POINTS_PER_ROW)


def grid_problems(grid: LimitGrid) -> Iterator[Problem]:
    """Find the rows of a grid that have a value which is not positive."""
    if UNITS[grid.unit].decibels:
        return
    for values, place in zip(grid.figures, grid.row_places, strict=True):
        if min(values) <= 0:
            message = f"{grid.name} is not positive in this row"
            yield Problem(message, "correct it", place, "not-positive")
