"""Puts the characters of a PDF page into the cells of a ruled table."""

from bisect import bisect_left, bisect_right
from collections import defaultdict

from ..content import Box, table_of
from .geometry import Area, PlacedBlock, area_around
from .glyphs import Glyph
from .grid import TOLERANCE
from .lines import cell_text
from .text_flow import aligned_table_areas


def fill_table(
    cells: list[Area], glyphs: list[Glyph], page: int
) -> tuple[PlacedBlock | None, list[Glyph]]:
    """Return the table, unless it is empty, and the characters that are not in it."""
    glyphs_by_cell, outside = _sort_into_cells(cells, glyphs)
    for cell in _cells_around_aligned_tables(cells, glyphs_by_cell):
        outside += glyphs_by_cell.pop(cell)

    texts = {cell: cell_text(glyphs_by_cell[cell], cell.width) for cell in cells}
    rows = _rows(texts)
    if not rows:
        return None, outside
    corners = []
    for cell in cells:
        corners += cell.corners
    return PlacedBlock(table_of(rows, [page] * len(rows)), area_around(corners)), outside


def _sort_into_cells(
    cells: list[Area], glyphs: list[Glyph]
) -> tuple[dict[Area, list[Glyph]], list[Glyph]]:
    xs = sorted({cell.left for cell in cells} | {cell.right for cell in cells})
    ys = sorted({cell.top for cell in cells} | {cell.bottom for cell in cells})
    cell_at = {}
    for cell in cells:
        for row in range(bisect_left(ys, cell.top), bisect_left(ys, cell.bottom)):
            for column in range(bisect_left(xs, cell.left), bisect_left(xs, cell.right)):
                cell_at[row, column] = cell

    glyphs_by_cell: dict[Area, list[Glyph]] = defaultdict(list)
    outside = []
    for glyph in glyphs:
        x, y = glyph.centre
        place = (bisect_right(ys, y) - 1, bisect_right(xs, x) - 1)
        if place in cell_at:
            glyphs_by_cell[cell_at[place]].append(glyph)
        else:
            outside.append(glyph)
    return glyphs_by_cell, outside


def _cells_around_aligned_tables(
    cells: list[Area], glyphs_by_cell: dict[Area, list[Glyph]]
) -> list[Area]:
    """Return the cells that span the table, and whose text is aligned in several columns."""
    width = max(cell.right for cell in cells) - min(cell.left for cell in cells)
    wide_cells = [cell for cell in cells if cell.width > width - TOLERANCE]
    glyphs = []
    for cell in wide_cells:
        glyphs += glyphs_by_cell[cell]
    areas = aligned_table_areas(glyphs)
    around_tables = []
    for cell in wide_cells:
        if any(cell.within(area).size > 0 for area in areas):
            around_tables.append(cell)
    return around_tables


def _rows(texts: dict[Area, str]) -> list[list[Box]]:
    rows: list[list[Box]] = []
    first_rows: dict[Area, int] = {}
    for top in sorted({cell.top for cell in texts}):
        cells = sorted(cell for cell in texts if cell.top <= top < cell.bottom)
        # A double rule makes a row, or a narrow column, with no text of its own.
        if not any(texts[cell] and cell not in first_rows for cell in cells):
            continue
        boxes = []
        for cell in cells:
            first_row = first_rows.setdefault(cell, len(rows))
            if texts[cell] or cell.width > 2 * TOLERANCE:
                boxes.append(Box(cell.left, cell.right, texts[cell], len(rows) - first_row, cell))
        rows.append(boxes)
    return rows
