"""Finds the rows above and below the main row of a sheet's header that belong to that header."""

from collections.abc import Sequence

from ...base.typed_numbers import is_number
from ..extract.sheet import Sheet
from .headers import Headers
from .shapes import has_number, is_blank, is_figure, is_unit_row, unit_in
from .statements import statements

MAX_STACKED_ROWS = 3


def rows_above_header(
    sheet: Sheet, main_row: int, lines_above: Sequence[int], headers: Headers
) -> list[int]:
    """Return those of the lines above a header's main row that are its upper rows, from the top."""
    rows: list[int] = []
    for offset, row in enumerate(reversed(lines_above), start=1):
        if not _is_upper_row(sheet, row, headers) or offset == MAX_STACKED_ROWS:
            break
        if row == main_row - offset:
            rows.insert(0, row)
    return rows


def rows_below_header(sheet: Sheet, header_rows: Sequence[int], headers: Headers) -> list[int]:
    """Return the further rows of a header, given its rows down to the main one."""
    main_row = header_rows[-1]
    rows: list[int] = []
    next_row = main_row + 1
    while len(header_rows) + len(rows) <= MAX_STACKED_ROWS:
        if not _is_lower_row(sheet, next_row, headers):
            break
        rows.append(next_row)
        next_row += 1
    if sheet.is_transposed:
        # Its units may stand anywhere after the values.
        for row in range(next_row, len(sheet.rows)):
            if has_units(_cells_not_repeated_from(sheet, main_row, row)):
                rows.append(row)
                break
    return rows


def has_units(cells: Sequence[str]) -> bool:
    """Tell whether a row gives the units of columns: it has several, or nothing else."""
    units = [cell for cell in cells if unit_in(cell)]
    return (len(units) >= 2 or is_unit_row(cells)) and not has_number(cells)


def _cells_not_repeated_from(sheet: Sheet, main_row: int, row: int) -> list[str]:
    cells = []
    for column, cell in enumerate(sheet.rows[row]):
        if cell != sheet.cell(main_row, column):
            cells.append(cell)
    return cells


def _is_upper_row(sheet: Sheet, row: int, headers: Headers) -> bool:
    """Tell whether a row has words over some of the columns, and is no title or statement."""
    if sheet.is_transposed:
        return True
    cells = sheet.own_cells(row)
    if _states_a_name_or_word(cells, headers):
        return False
    filled = [cell for cell in cells if cell]
    if any(":" in cell or "=" in cell or is_number(cell) for cell in filled):
        return False
    # A title starts in the first column and is alone.
    return len(filled) > 1 or not cells[0]


def _states_a_name_or_word(cells: Sequence[str], headers: Headers) -> bool:
    """Tell whether a row states something that is not a number, as "Model | X100" does."""
    word_keys = headers.inputs.keys() - headers.quantities.keys()
    keys = {*headers.of_device, "device", *word_keys}
    for statement in statements(cells, headers):
        if statement.text and statement.meaning.key in keys:
            return True
    return False


def _is_lower_row(sheet: Sheet, row: int, headers: Headers) -> bool:
    """Tell whether a row adds units or words to the row of a header that is just above it."""
    if row >= len(sheet.rows) or sheet.is_prose(row):
        return False
    cells = []
    for column, cell in enumerate(sheet.rows[row]):
        if not is_blank(cell) and not _is_merged_with_above(sheet, row, column):
            cells.append(cell)
    has_merged_corner = _is_merged_with_above(sheet, row, 0)
    # Under a merged corner, "1 g SAR" is a header though it starts with a number.
    is_value = is_number if has_merged_corner else is_figure
    if any(is_value(cell) or ":" in cell for cell in cells):
        return False
    starts_empty = not sheet.cell(row, 0)
    if any(unit_in(cell) or headers.meaning(cell).unit for cell in cells):
        return len(cells) > 1 or starts_empty or bool(unit_in(cells[0]))
    # Words without units subdivide a header only where it spans several columns.
    has_gap_above = not all(sheet.own_cells(row - 1)[1:])
    if len(cells) <= 1 or not has_gap_above:
        return False
    return has_merged_corner or starts_empty or any(headers.meaning(cell).key for cell in cells)


def _is_merged_with_above(sheet: Sheet, row: int, column: int) -> bool:
    rows_down, _ = sheet.mark(row, column).copies
    return rows_down > 0
