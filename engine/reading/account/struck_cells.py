"""Accounts for text that is struck through, and stops it from changing an input unnoticed."""

from collections.abc import Iterator
from dataclasses import replace

from ...base.errors import BadValueError
from ...model.doubts import UNBOUNDED, ReadingEntry
from ..extract.cell_grid import Worksheet
from ..extract.sheet import Sheet, SheetDoubt, column_letters, row_text
from ..recognise.headers import Headers
from ..recognise.outline import SheetOutline
from ..recognise.shapes import is_ditto
from ..recognise.statements import statements

STRUCK = BadValueError(
    "this value is struck through, and no other value replaces it",
    "type the value, or strike out the whole row",
)
STRUCK_DITTO = BadValueError(
    "this ditto mark repeats a row that is struck through", "write the value"
)


def with_struck_cells(worksheet: Worksheet, parts: SheetOutline, known: Headers) -> Sheet:
    """Return the sheet with its struck text in its account, and with errors where it is missed."""
    sheet = worksheet.sheet
    rows = [list(cells) for cells in sheet.rows]
    marks = dict(sheet.marks)
    for row, column in _struck_inputs(parts):
        rows[row][column] = "?"  # An empty cell would take the default
        marks[row, column] = sheet.mark(row, column)._replace(error=STRUCK)
    for row, column in _dittos_of_struck_rows(worksheet):
        marks[row, column] = sheet.mark(row, column)._replace(error=STRUCK_DITTO)
    return replace(
        sheet,
        rows=rows,
        marks=marks,
        notes=(*sheet.notes, *_entries(worksheet)),
        doubts=(*sheet.doubts, *_struck_settings(parts, known)),
    )


def _struck_inputs(parts: SheetOutline) -> Iterator[tuple[int, int]]:
    """Yield the inputs of transmitters that are wholly struck, by their place in the file."""
    sheet = parts.sheet
    for block in parts.blocks:
        for row in block.rows:
            for column in block.header.inputs:
                if sheet.mark(row, column).struck and not sheet.cell(row, column):
                    yield (column, row) if sheet.is_transposed else (row, column)


def _dittos_of_struck_rows(worksheet: Worksheet) -> Iterator[tuple[int, int]]:
    """Yield the ditto marks that would now repeat another row than their author meant."""
    sheet = worksheet.sheet
    for row in range(1, len(sheet.rows)):
        lines_between = range(sheet.lines[row - 1] + 1, sheet.lines[row])
        if any(line in worksheet.struck_rows for line in lines_between):
            for column, cell in enumerate(sheet.rows[row]):
                if is_ditto(cell):
                    yield row, column


def _struck_settings(parts: SheetOutline, known: Headers) -> Iterator[SheetDoubt]:
    """Warn of a line such as "Tolerance: 2 dB" in which only the value is struck."""
    sheet = parts.sheet
    lines = set(parts.below)
    for block in parts.blocks:
        lines.update(block.above)
    struck_rows = {row for (row, _), mark in sheet.marks.items() if mark.struck}
    for row in sorted(lines & struck_rows):
        for label, text, meaning in statements(sheet.own_cells(row), known):
            has_value = bool(text) and known.meaning(text).key not in known.inputs
            if meaning.key in known.inputs and not has_value:
                message = (
                    f"The value of '{label}' in {sheet.row_name(row)} is struck through, "
                    "and no other value replaces it. Type the value, or strike out the "
                    "whole line."
                )
                yield SheetDoubt("cell-unclear", message, UNBOUNDED)


def _entries(worksheet: Worksheet) -> Iterator[ReadingEntry]:
    for line, text in worksheet.struck_rows.items():
        message = f"struck through and left out, row {line}: {row_text([text])}"
        yield ReadingEntry(message, f"{line}:{line}", "harmless")
    sheet = worksheet.sheet
    for (row, column), mark in sorted(sheet.marks.items()):
        if mark.struck and mark.copies == (0, 0):
            cell = f"{column_letters(column)}{sheet.lines[row]}"
            message = f"struck through and left out, cell {cell}: {row_text([mark.struck])}"
            yield ReadingEntry(message, f"{cell}:{cell}", "harmless")
