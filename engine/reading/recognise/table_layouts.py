"""Makes labelled columns from a report's table: an upright one, a transposed one or a grid."""

import re
from collections.abc import Sequence

from ...base.typed_numbers import is_number
from ...base.units import find_unit
from ..extract.sheet import Sheet
from .report_tables import DataTable, LabelledColumn, TableCell
from .shapes import is_blank, is_ditto, with_unit_in_brackets
from .table_rows import TableRows
from .vocabulary import mentions

_POWER_UNIT = re.compile(r"\b(?:dBm|mW)\b")
_RANGE_SIGN = re.compile("[~～]+|to")


def upright_columns(
    sheet: Sheet, labels: Sequence[str], rows: Sequence[int]
) -> list[LabelledColumn]:
    """Return the columns of some rows, with each ditto replaced by the text above it."""
    width = max(len(labels), *(len(sheet.rows[row]) for row in rows))
    columns = []
    for column in range(width):
        cells: list[TableCell] = []
        for row in rows:
            text = sheet.cell(row, column)
            if is_ditto(text) and cells:
                text = cells[-1].text
            cells.append(_table_cell(sheet, row, column, text))
        label = labels[column] if column < len(labels) else ""
        columns.append(LabelledColumn(label, cells))
    return _with_ranges_joined(columns)


def _table_cell(sheet: Sheet, row: int, column: int, text: str) -> TableCell:
    return TableCell("" if is_blank(text) else text, sheet.place(row, column))


def _with_ranges_joined(columns: list[LabelledColumn]) -> list[LabelledColumn]:
    """Join three columns into one where they hold the two ends of a range and the sign between."""
    for middle in range(1, len(columns) - 1):
        low, sign, high = columns[middle - 1 : middle + 2]
        signs = "".join(sign.texts).replace(" ", "")
        if low.is_numeric and high.is_numeric and _RANGE_SIGN.fullmatch(signs):
            columns_before = columns[: middle - 1]
            columns_after = _with_ranges_joined(columns[middle + 2 :])
            return [*columns_before, _range_column(low, sign, high), *columns_after]
    return columns


def _range_column(
    low: LabelledColumn, sign: LabelledColumn, high: LabelledColumn
) -> LabelledColumn:
    distinct_labels = dict.fromkeys((low.label, sign.label, high.label))
    cells = []
    for low_cell, high_cell in zip(low.cells, high.cells, strict=True):
        text = "~".join(filter(None, (low_cell.text, high_cell.text)))
        cells.append(TableCell(text, low_cell.place))
    return LabelledColumn(" ".join(distinct_labels).strip(), cells)


def transposed_table(table: TableRows, rows: Sequence[int]) -> DataTable | None:
    """Read a table that has a label at the start of each row, and a column for each radio."""
    sheet = table.sheet
    width = max(table.width(row) for row in rows)
    full_rows = [row for row in rows if table.width(row) == width]
    quantity_rows = []
    for row in full_rows:
        if table.names_quantity(sheet.cell(row, 0)) and len(table.numbers(row)) >= 2:
            quantity_rows.append(row)
    if len(quantity_rows) < 2:
        return None
    numeric_rows = [row for row in full_rows if table.numbers(row)]
    if len(quantity_rows) < len(numeric_rows) / 2:
        return None
    value_columns = []
    for column in range(1, width):
        if any(is_number(sheet.cell(row, column)) for row in quantity_rows):
            value_columns.append(column)
    columns = [_row_as_column(sheet, row, value_columns) for row in full_rows]
    return DataTable(columns, [full_rows[0]] * len(value_columns), full_rows, is_turned=True)


def _row_as_column(sheet: Sheet, row: int, value_columns: Sequence[int]) -> LabelledColumn:
    """Return the values in a row, labelled by all of its other cells."""
    label_cells = []
    cells = []
    for column, text in enumerate(sheet.rows[row]):
        if column in value_columns:
            cells.append(_table_cell(sheet, row, column, text))
        elif text not in label_cells:
            label_cells.append(text)
    label = " ".join(map(with_unit_in_brackets, label_cells))
    return LabelledColumn(" ".join(label.split()).rstrip(":"), cells)


def power_grid(
    table: TableRows, header_rows: list[int], rows: list[int], table_top: int
) -> DataTable | None:
    """Read a grid of powers by mode and by channel or rate, with a row for each of its cells.

    Only the caption above the table says what the cells are.
    """
    sheet = table.sheet
    caption = " ".join(table.filled(table_top - 1)) if table_top else ""
    power_label = _power_label(table, caption)
    if power_label is None:
        return None
    value_rows = rows
    if not header_rows:
        if table.headers.by_rules(sheet.cell(rows[0], 0)).key is None:
            return None
        value_rows = rows[1:]  # the first row lists the channels or rates
    label_columns = _grid_label_columns(table, table.labels(header_rows))
    if label_columns is None:
        return None
    modes, powers, sheet_rows = [], [], []
    for row in value_rows:
        for column, text in enumerate(sheet.own_cells(row)):
            if column not in label_columns and is_number(text):
                modes.append(TableCell(sheet.cell(row, 0), sheet.place(row, 0)))
                powers.append(TableCell(text, sheet.place(row, column)))
                sheet_rows.append(row)
    if not powers:
        return None
    columns = [LabelledColumn("Mode", modes), LabelledColumn(power_label, powers)]
    return DataTable(columns, sheet_rows, [*header_rows, *rows], is_turned=True)


def _power_label(table: TableRows, caption: str) -> str | None:
    """Return a header such as "max power (dBm)", if a caption names a power and its unit."""
    spelling = _POWER_UNIT.search(caption)
    if spelling is None:
        return None
    unit = find_unit(spelling[0])
    key, is_supported = table.headers.guess(caption, unit)
    if key is None or not is_supported or key not in table.headers.inputs:
        return None
    return f"{key.replace('_', ' ')} ({unit})"


def _grid_label_columns(table: TableRows, labels: Sequence[str]) -> set[int] | None:
    """Return the columns of a grid that hold no power, or None if the labels are not a grid's."""
    keys = [table.headers.meaning(label).key for label in labels]
    columns = {0}
    for column, (label, key) in enumerate(zip(labels, keys, strict=True)):
        if table.names_quantity(label) and key != "frequency":
            return None
        # The first columns may list channels and their frequencies.
        if key == "frequency" or (column == 1 and mentions(label, "channel")):
            columns.add(column)
    return columns
