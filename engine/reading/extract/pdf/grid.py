"""Finds the cells that the rules of a PDF page enclose, and groups them into tables."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from .geometry import Area, Point, RuledLine

TOLERANCE = 3  # points; rules that are nearer than this meet, or are one
_MOST_CROSSINGS = 40_000  # graph paper has more


def find_grids(rules: Iterable[RuledLine]) -> list[list[Area]]:
    """Return the cells of each table, from the top. A frame around other tables is no table."""
    level, upright = _by_direction(_merged(rules))
    if not 0 < len(level) * len(upright) <= _MOST_CROSSINGS:
        return []
    level += _missing_borders(level, upright)
    upright += _missing_borders(upright, level)
    grids = _touching_groups(_cells(*_by_direction(_merged(level + upright))))

    tables = []
    for grid in grids:
        if not any(_is_frame(grid, other) for other in grids if other is not grid):
            tables.append(grid)
    return tables


def _by_direction(rules: Iterable[RuledLine]) -> tuple[list[RuledLine], list[RuledLine]]:
    ordered = sorted(rules)
    level = [rule for rule in ordered if rule.is_level]
    upright = [rule for rule in ordered if not rule.is_level]
    return level, upright


def _merged(rules: Iterable[RuledLine]) -> list[RuledLine]:
    """Make one rule of the pieces that lie on one line and touch."""
    merged = []
    for parallel in _by_direction(set(rules)):
        lines: list[list[RuledLine]] = []
        for rule in parallel:
            if not lines or rule.at - lines[-1][-1].at > TOLERANCE:
                lines.append([])
            lines[-1].append(rule)
        for pieces in lines:
            merged += _joined(pieces)
    return [rule for rule in merged if rule.end - rule.start > TOLERANCE]


def _joined(pieces: list[RuledLine]) -> list[RuledLine]:
    at = fmean(piece.at for piece in pieces)
    joined: list[RuledLine] = []
    for piece in sorted(pieces, key=lambda piece: piece.start):
        if joined and piece.start <= joined[-1].end + TOLERANCE:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, piece.end))
        else:
            joined.append(piece._replace(at=at))
    return joined


def _missing_borders(parallel: list[RuledLine], crossing: list[RuledLine]) -> list[RuledLine]:
    """A table may have no outer border, or lose one at the end of a page.

    A border is supplied where two or more rules that cross one rule end together.
    """
    borders = {}  # each with the rule whose length it takes
    for rule in parallel:
        positions_by_end = defaultdict(list)
        for other in crossing:
            if rule.crosses(other, TOLERANCE):
                positions_by_end[round(other.start)].append(other.at)
                positions_by_end[round(other.end)].append(other.at)
        for end, positions in positions_by_end.items():
            if len(positions) > 1:
                borders[RuledLine(rule.is_level, end, min(positions), max(positions))] = rule

    missing = []
    for border, rule in borders.items():
        if _is_drawn(border, parallel):
            continue
        # With no border at the sides either, it must reach the corners of the table.
        if _has_open_ends(rule, crossing):
            border = rule._replace(at=border.at)
        missing.append(border)
    return missing


def _has_open_ends(rule: RuledLine, crossing: list[RuledLine]) -> bool:
    met = [other.at for other in crossing if rule.crosses(other, TOLERANCE)]
    return rule.start + TOLERANCE < min(met) and max(met) < rule.end - TOLERANCE


def _is_drawn(border: RuledLine, rules: list[RuledLine]) -> bool:
    for rule in rules:
        is_in_line = abs(rule.at - border.at) <= TOLERANCE
        if is_in_line and all(rule.reaches(end, TOLERANCE) for end in (border.start, border.end)):
            return True
    return False


def _cells(level: list[RuledLine], upright: list[RuledLine]) -> list[Area]:
    """Return the smallest closed rectangle to the right of and below each crossing."""
    crossed: dict[RuledLine, list[RuledLine]] = defaultdict(list)
    for top in level:
        for left in upright:
            if top.crosses(left, TOLERANCE):
                crossed[top].append(left)
                crossed[left].append(top)

    cells = []
    for top in level:
        for number, left in enumerate(crossed[top]):
            bottoms = [rule for rule in crossed[left] if rule.at > top.at]
            cell = _smallest_cell(top, left, bottoms, crossed[top][number + 1 :])
            if cell is not None:
                cells.append(cell)
    return cells


def _smallest_cell(
    top: RuledLine, left: RuledLine, bottoms: list[RuledLine], rights: list[RuledLine]
) -> Area | None:
    for bottom in bottoms:
        for right in rights:
            if not bottom.reaches(right.at, TOLERANCE):
                break
            if right.at > left.at and right.reaches(bottom.at, TOLERANCE):
                return Area(left.at, top.at, right.at, bottom.at)
    return None


def _touching_groups(cells: list[Area]) -> list[list[Area]]:
    """Group the cells that share corners. A cell that stands alone is only a box."""
    cells_at: dict[Point, list[Area]] = defaultdict(list)
    for cell in cells:
        for corner in cell.corners:
            cells_at[corner].append(cell)

    groups = []
    grouped = set()
    for first in cells:
        group = []
        waiting = [first]
        while waiting:
            cell = waiting.pop()
            if cell in grouped:
                continue
            grouped.add(cell)
            group.append(cell)
            for corner in cell.corners:
                waiting += cells_at[corner]
        if len(group) > 1:
            groups.append(sorted(group))
    return groups


def _is_frame(outer: list[Area], inner: list[Area]) -> bool:
    if len(inner) <= 3:
        return False
    return any(cell.within(inner[0]) == inner[0] for cell in outer)
