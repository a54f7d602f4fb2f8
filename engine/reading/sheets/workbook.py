"""XLSX workbooks. openpyxl reads them, since a cell's format and formula bear on its meaning."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...base.errors import BadValueError, InputError, suggest
from ...base.files import MEGABYTE, file_error, read_bytes
from ...base.numerals import Stored
from ...base.spelling import find_unit
from .sheet import MAX_CELLS, MAX_ROWS, Sheet, too_large

MAX_UNPACKED_BYTES = 50 * MEGABYTE
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FILLED_CELL = re.compile(rb"</(?:\w+:)?c>")
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*</(?:\w+:)?row>")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_NO_VALUE = BadValueError(
    "this formula has no stored value", "open and save the workbook in Excel, or type the value"
)
_DATE = BadValueError(
    "this cell is a date or a time, which is what Excel makes of 1/4 or 1:2",
    "format it as text and type it again, or write 25 %",
)


def read_workbook(path: Path, sheet_name: str | None) -> list[Sheet]:
    """The sheet asked for, or all of them."""
    data = read_bytes(path, MAX_UNPACKED_BYTES)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                message = f"unpacks to over the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB"
                raise file_error(
                    path, message, "copy the table to a new workbook, or save it as CSV"
                )
            return list(_sheets(path, data, archive, sheet_name))
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one exception for a damaged file
        remedy = "save it again as an Excel workbook (.xlsx), without a password"
        raise file_error(path, f"not a readable workbook: {error}", remedy) from None


def _sheets(
    path: Path, data: bytes, archive: zipfile.ZipFile, wanted: str | None
) -> Iterator[Sheet]:
    from openpyxl.reader.excel import ExcelReader

    readers = [ExcelReader(io.BytesIO(data), read_only=True, data_only=v) for v in (True, False)]
    for reader in readers:
        reader.read()
    values, formulas = (reader.wb for reader in readers)
    parts = {sheet.name: link.target for sheet, link in readers[0].parser.find_sheets()}
    titles = [sheet.title for sheet in values.worksheets]
    chosen = [title for title in titles if wanted is None or title.lower() == wanted.lower()]
    if not chosen:
        raise file_error(path, f"no sheet '{wanted}'", suggest(wanted or "", titles))
    # Libraries that cannot calculate store 0 for a formula, and ask Excel to do it on opening.
    is_uncalculated = bool(
        re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
    )
    for title in chosen:
        pair: tuple[Any, Any] = values[title], formulas[title]
        markup, name = archive.read(parts[title]), f"{path}[{title}]"
        if (
            len(_FILLED_ROW.findall(markup)) > MAX_ROWS
            or len(_FILLED_CELL.findall(markup)) > MAX_CELLS
        ):
            raise too_large(name)
        cells = dict(_cells(*pair, is_uncalculated))
        banners = _spread_merged(cells, [found.decode() for found in _MERGED.findall(markup)], name)
        yield replace(_sheet(name, cells), banners=banners)


Grid = dict[tuple[int, int], str | BadValueError]  # by row and column, from 1


def _cells(
    values: Any, formulas: Any, is_uncalculated: bool
) -> Iterator[tuple[tuple[int, int], str | BadValueError]]:
    # The size that a sheet declares may be wrong, and rows beyond it would be lost.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for value_row, formula_row in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, source in zip(value_row, formula_row, strict=True):
            is_blank_result = (
                cell.value is None and cell.data_type in ("s", "str") and not is_uncalculated
            )
            is_missing = cell.value is None or (is_uncalculated and cell.value == 0)
            if source.data_type == "f" and is_missing and not is_blank_result:
                yield (source.row, source.column), _NO_VALUE
            elif cell.value is not None and (text := _text(cell)):
                yield (cell.row, cell.column), text


def _text(cell: Any) -> str | BadValueError:
    if isinstance(cell.value, str | bool):
        return str(cell.value).strip()
    if not isinstance(cell.value, int | float):
        return _DATE
    pattern = cell.number_format.split(";")[0]
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(pattern)).strip()
    pattern = _LITERAL.sub("", pattern)
    number, unit = Decimal(f"{cell.value:.15g}"), literal if find_unit(literal) else ""
    if "%" in pattern or "?/" in pattern:  # 1/4 is 25 %, under any header
        number, unit = number.scaleb(2), "%"
    # Zeros that the format prints are digits of a claim.
    places = len(found[1]) if (found := re.search(r"\.(0+)(?![0#]*[Ee])", pattern)) else 0
    places = max(places, -int(number.as_tuple().exponent))
    return Stored(
        f"{number:.{places}f} {unit}".strip() if places < 20 else f"{number:e} {unit}".strip()
    )


def _spread_merged(cells: Grid, ranges: list[str], name: str) -> frozenset[int]:
    """Fill each merged range, but for one that is alone on its rows. Gives those rows."""
    from openpyxl.utils.cell import range_boundaries

    filled: dict[int, int] = {}
    for row, _ in cells:
        filled[row] = filled.get(row, 0) + 1
    budget, banners = MAX_CELLS, set()
    for text in ranges:
        left, top, right, bottom = (int(edge or 0) for edge in range_boundaries(text))
        if (budget := budget - (right - left + 1) * (bottom - top + 1)) < 0:
            raise too_large(name)
        rows = [row for row in range(top, bottom + 1) if row in filled]
        if (top, left) in cells and sum(filled[row] for row in rows) > 1:
            spots = ((row, column) for row in rows for column in range(left, right + 1))
            cells.update(dict.fromkeys(spots, cells[top, left]))
        elif right > left:
            banners.add(top)
    return frozenset(banners)


def _sheet(name: str, cells: Grid) -> Sheet:
    lines = sorted({row for row, _ in cells})
    width = max((column for _, column in cells), default=0)
    if len(lines) > MAX_ROWS or len(lines) * width > MAX_CELLS:
        raise too_large(name)
    positions = {line: index for index, line in enumerate(lines)}
    rows, unreadable = [[""] * width for _ in lines], {}
    for (line, column), content in cells.items():
        if isinstance(content, BadValueError):
            unreadable[positions[line], column - 1], content = content, "?"
        rows[positions[line]][column - 1] = content
    return Sheet(name, rows, lines, unreadable=unreadable)
