"""Workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd

from .cell_grid import DATE, NO_VALUE, CellGrid, Run, Spot, Workbook, chosen_titles, shown_text
from .sheet import MAX_CELLS, too_large
from .sheet_pictures import SheetPicture
from .xls_records import Anchor, FontChange, SheetRecords, read_records

_SUPERSCRIPT = 1
_MM_PER_WIDTH_UNIT = 7 / 256 * 25.4 / 96  # a width is in 256ths of a digit of 7 pixels
_MM_PER_TWIP = 25.4 / 1440
_DEFAULT_ROW_TWIPS = 255


def read(path: Path, data: bytes, wanted: str | None) -> Workbook:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    titles = book.sheet_names()
    records = dict(zip(titles, read_records(data), strict=True))
    hidden_titles = [title for title in titles if records[title].is_hidden]
    worksheets = []
    for title in chosen_titles(path, titles, hidden_titles, wanted):
        grid = CellGrid(path, title)
        sheet = book.sheet_by_name(title)
        _read_cells(grid, sheet, records[title])
        _read_layout(grid, sheet)
        _read_attachments(grid, sheet, records[title])
        worksheets.append(grid.worksheet())
    return Workbook(worksheets, hidden_titles)


def _read_cells(grid: CellGrid, sheet: Any, records: SheetRecords) -> None:
    if sum(map(sheet.row_len, range(sheet.nrows))) > 10 * MAX_CELLS:
        raise too_large(grid.name)
    book = sheet.book
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            spot = (row + 1, column + 1)
            font_index = book.xf_list[cell.xf_index].font_index
            if spot in records.formulas_without_value:
                grid.put_error(spot, NO_VALUE)
            elif (row, column) in sheet.rich_text_runlist_map:
                changes = [(0, font_index), *sheet.rich_text_runlist_map[row, column]]
                grid.put_runs(spot, _runs(book, cell.value, changes))
                continue
            else:
                _put_value(grid, book, spot, cell)
            if _run(book, "", font_index).is_struck:
                grid.strike(spot)


def _put_value(grid: CellGrid, book: Any, spot: Spot, cell: Any) -> None:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        grid.put_number(spot, cell.value, (style and style.format_str) or "General")
    elif cell.ctype == xlrd.XL_CELL_DATE:
        grid.put_error(spot, DATE)
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        grid.put(spot, str(bool(cell.value)))
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        grid.put(spot, xlrd.error_text_from_code[cell.value])
    elif cell.ctype == xlrd.XL_CELL_TEXT:
        grid.put(spot, cell.value)


def _run(book: Any, text: str, font_index: int) -> Run:
    if font_index >= len(book.font_list):
        return Run(text)
    font = book.font_list[font_index]
    return Run(text, font.escapement == _SUPERSCRIPT, bool(font.struck_out))


def _runs(book: Any, text: str, changes: Iterable[FontChange]) -> list[Run]:
    runs = []
    for (start, font_index), (end, _) in pairwise([(0, 0), *changes, (len(text), 0)]):
        runs.append(_run(book, text[start:end], font_index))
    return runs


def _read_layout(grid: CellGrid, sheet: Any) -> None:
    for top, bottom, left, right in sheet.merged_cells:
        grid.merges.append((top + 1, left + 1, bottom, right))
    for row, settings in sheet.rowinfo_map.items():
        if settings.hidden:
            grid.hidden_rows.add(row + 1)
    for column, settings in sheet.colinfo_map.items():
        if settings.hidden:
            grid.hidden_columns.add(column + 1)


def _read_attachments(grid: CellGrid, sheet: Any, records: SheetRecords) -> None:
    for (row, column), note in sheet.cell_note_map.items():
        runs = _runs(sheet.book, note.text, note.rich_text_runlist)
        grid.comment((row + 1, column + 1), shown_text(runs))
    for text, changes in records.text_boxes:
        grid.text_boxes.append(shown_text(_runs(sheet.book, text, changes)))
    for content, anchor in records.pictures:
        grid.pictures.append(SheetPicture.of(content, *_size_mm(sheet, anchor)))


def _size_mm(sheet: Any, anchor: Anchor | None) -> tuple[float | None, float | None]:
    if anchor is None:
        return None, None
    width = 0.0
    for column in range(int(anchor.left), int(anchor.right) + 1):
        covered = min(anchor.right, column + 1) - max(anchor.left, column)
        width += covered * sheet.computed_column_width(column)
    height = 0.0
    for row in range(int(anchor.top), int(anchor.bottom) + 1):
        covered = min(anchor.bottom, row + 1) - max(anchor.top, row)
        settings = sheet.rowinfo_map.get(row)
        height += covered * (settings.height if settings else _DEFAULT_ROW_TWIPS)
    return width * _MM_PER_WIDTH_UNIT, height * _MM_PER_TWIP
