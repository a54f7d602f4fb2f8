"""Finds the slips that an editor makes in a table: gaps, jumps and columns that disagree."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from ..base.array_types import Values
from ..base.errors import Problem
from ..base.fields import word_code
from ..base.formatting import exact
from ..base.units import UNITS, base_unit, convert
from ..judging.scope import Scope
from ..model.keys import Key
from ..model.limits import LimitGrid, LimitRow, LimitTable
from ..model.ruleset import Ruleset
from .samples import typical_inputs

# Printed tables step by up to 4.3% at an edge, and their E, H and S differ by up to 4.5%.
LARGEST_STEP = 0.045
LARGEST_DISAGREEMENT = 0.05
_DECLARED_TO_WITHIN = 0.01
_SAMPLES = 501
_IMPEDANCE = 376.73  # of free space, in ohms
# From each dimension's base unit to mW/cm2, for a plane wave.
_AS_POWER_DENSITY: dict[str, Callable[[Values], Values]] = {
    "power density": lambda s: s,
    "electric field": lambda e: e**2 / _IMPEDANCE / 10,
    "magnetic field": lambda h: h**2 * _IMPEDANCE / 10,
    "flux density": lambda b: (b / (0.4 * np.pi)) ** 2 * _IMPEDANCE / 10,
}


def _linear(unit: str) -> str:
    return base_unit(UNITS[unit].dimension) if UNITS[unit].decibels else unit


class TableCheck:
    def __init__(self, ruleset: Ruleset, table: LimitTable, tier: str) -> None:
        self.ruleset, self.table, self.tier = ruleset, table, tier
        self.typical = typical_inputs(ruleset)

    def problems(self) -> Iterator[Problem]:
        rows = sorted(self.table.rows[self.tier], key=lambda row: row.band[:2])
        for below, above in pairwise(rows):
            yield from self._edge(below, above)
        for row in rows:
            yield from self._inside(row)

    def figures(self, row: LimitRow, points: Values, /, **words: float) -> dict[str, Values]:
        key = self.table.key
        scope = Scope(
            self.ruleset, self.tier, {k: np.float64(v) for k, v in (self.typical | words).items()}
        )
        scope.assume(key.quantity, convert(points, key.unit, self.ruleset.nodes[key.quantity].unit))
        found = {}
        for name, cell in row.cells.items():
            unit = self.table.columns[name]
            found[name] = np.broadcast_to(
                convert(scope.run(cell), unit, _linear(unit)), points.shape
            )
        return found

    def _at(self, point: float) -> str:
        return f"{exact(point, 6)} {self.table.key.unit}"

    def _edge(self, below: LimitRow, above: LimitRow) -> Iterator[Problem]:
        end, start = below.band.high, above.band.low
        remedy = f"make it start where the row on line {below.place.line} ends"
        if start > end or (start == end and not (below.band.has_high or above.band.has_low)):
            message = f"{self.tier}: no row covers {self._at(end)} to {self._at(start)}"
            yield Problem(message, remedy, above.place, "band-gap")
        elif start < end:
            top = min(end, above.band.high)
            message = f"{self.tier}: two rows cover {self._at(start)} to {self._at(top)}"
            yield Problem(message, remedy, above.place, "band-overlap")
        else:
            before, after = (self.figures(row, np.array([start])) for row in (below, above))
            for name in (name for name in after if name in before):
                yield from self._jump(above, name, float(before[name][0]), float(after[name][0]))

    def _jump(self, row: LimitRow, name: str, before: float, after: float) -> Iterator[Problem]:
        if not (before > 0 and after > 0):
            return
        allowed = _DECLARED_TO_WITHIN if name in row.jumps else LARGEST_STEP
        if not abs(after / before - row.jumps.get(name, 1)) <= allowed * row.jumps.get(name, 1):
            step = f"from {exact(before, 4)} to {exact(after, 4)} at {self._at(row.band.low)}"
            declaration = f"jump: {{{name}: {exact(after / before, 4)}}}"
            remedy = (
                f"check both rows; if the regulation has a step here, give this row '{declaration}'"
            )
            place = row.cells[name].place
            yield Problem(f"{self.tier}: {name} jumps {step}", remedy, place, "band-jump")

    def _inside(self, row: LimitRow) -> Iterator[Problem]:
        band = row.band
        points = np.geomspace(
            band.low or min(band.high * 1e-9, 1e-9) or 1e-9, band.high or 1e-9, _SAMPLES
        )
        figures = self.figures(row, points)
        for name, values in figures.items():
            if len(bad := np.flatnonzero(~(values > 0))):
                message = (
                    f"{self.tier}: {name} is not positive and finite at {self._at(points[bad[0]])}"
                )
                yield Problem(message, "correct the formula", row.cells[name].place, "not-positive")
        yield from self._agreement(row, figures)
        yield from self._under_other_words(row, points)

    def _under_other_words(self, row: LimitRow, points: Values) -> Iterator[Problem]:
        """A cell may have no figure for some word, but none that is not positive."""
        for name, cell in row.cells.items():
            read = self.ruleset.behind(cell.bindings.values()).values()
            for key in (node for node in read if isinstance(node, Key)):
                for word in key.words:
                    if (self.figures(row, points, **{key.input: word_code(word)})[name] <= 0).any():
                        message = f"{self.tier}: {name} is not positive where {key.name} is {word}"
                        yield Problem(message, "correct the formula", cell.place, "not-positive")

    def _agreement(self, row: LimitRow, figures: dict[str, Values]) -> Iterator[Problem]:
        """E, H and B against S. Without S there is no plane wave, but H and B are one field."""
        by_dimension: dict[str, list[tuple[str, Values]]] = {}
        for name, values in figures.items():
            unit = _linear(self.table.columns[name])
            if (dimension := UNITS[unit].dimension) in _AS_POWER_DENSITY and (values > 0).all():
                density = _AS_POWER_DENSITY[dimension](convert(values, unit, base_unit(dimension)))
                by_dimension.setdefault(dimension, []).append((name, density))
        single = {kind: found[0] for kind, found in by_dimension.items() if len(found) == 1}
        if "power density" not in single:
            single.pop("electric field", None)
        if not (reference := single.get("power density") or single.get("magnetic field")):
            return
        allowed = max(LARGEST_DISAGREEMENT, self.table.columns_differ)
        for name, density in single.values():
            if (apart := float(np.abs(density / reference[1] - 1).max())) > allowed:
                message = f"{self.tier}: {name} and {reference[0]} differ by {apart:.0%} in power"
                place = row.cells[name].place
                yield Problem(message, "check both against the source", place, "columns-disagree")


def grid_problems(grid: LimitGrid) -> Iterator[Problem]:
    for figures, place in zip(grid.figures, grid.row_places, strict=True):
        if min(figures) <= 0 and not UNITS[grid.unit].decibels:
            yield Problem(
                f"{grid.name} is not positive in this row", "correct it", place, "not-positive"
            )
