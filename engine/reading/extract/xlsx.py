"""XLSX workbooks. openpyxl gives the values, with the formats that bear on their meaning."""

import io
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from ...base.files import unpacked
from .cell_grid import DATE, NO_VALUE, CellGrid, Spot, Workbook, chosen_titles
from .xlsx_markup import CellMarkup, XlsxPackage


def read(path: Path, data: bytes, wanted: str | None) -> Workbook:
    package = XlsxPackage(unpacked(path, data))
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    titles = [sheet.title for sheet in book.worksheets]
    hidden_titles = [title for title in titles if title in package.hidden_titles]
    worksheets = []
    for title in chosen_titles(path, titles, hidden_titles, wanted):
        grid = CellGrid(path, title)
        markup = package.read_cell_markup(grid)
        _read_cells(grid, book[title], markup, package.is_uncalculated)
        package.read_attachments(grid)
        worksheets.append(grid.worksheet())
    return Workbook(worksheets, hidden_titles)


def _read_cells(grid: CellGrid, sheet: Any, markup: CellMarkup, is_uncalculated: bool) -> None:
    sheet.reset_dimensions()  # The size that a sheet declares may be wrong
    for row, cells in enumerate(sheet.iter_rows(), 1):
        for column, cell in enumerate(cells, 1):
            spot = (row, column)
            if spot in markup.formulas and _lacks_value(cell, is_uncalculated):
                grid.put_error(spot, NO_VALUE)
            elif cell.value is None:
                continue
            elif spot in markup.rich_texts:
                grid.put_runs(spot, markup.runs(spot, bool(cell.font.strike)))
                continue
            else:
                _put_value(grid, spot, cell)
            if cell.font and cell.font.strike:
                grid.strike(spot)


def _lacks_value(formula_cell: Any, is_uncalculated: bool) -> bool:
    if is_uncalculated:
        return formula_cell.value is None or formula_cell.value == 0
    gives_empty_text = formula_cell.data_type in ("s", "str")
    return formula_cell.value is None and not gives_empty_text


def _put_value(grid: CellGrid, spot: Spot, cell: Any) -> None:
    if isinstance(cell.value, str | bool):
        grid.put(spot, str(cell.value))
    elif isinstance(cell.value, int | float):
        grid.put_number(spot, cell.value, cell.number_format)
    else:
        grid.put_error(spot, DATE)
