"""Accounts for what a workbook has besides its table: other sheets, comments and drawings."""

import re
from dataclasses import replace

from ...base.typed_numbers import is_number
from ...base.units import UNITS, find_unit
from ...model.doubts import UNBOUNDED, ReadingEntry
from ..extract.cell_grid import Workbook, Worksheet
from ..extract.sheet import Sheet, SheetDoubt, column_letters, row_text
from ..recognise.headers import Headers
from ..recognise.outline import SheetOutline, outline
from .struck_cells import with_struck_cells

_UNREAD = "table-unread"
_MIN_NUMBERS = 3  # in a table: a frequency, a power and a distance
_MAX_LISTED = 20


class WorkbookAccount:
    def __init__(self, workbook: Workbook, table: Worksheet) -> None:
        self._workbook = workbook
        self._table = table
        self._entries: list[ReadingEntry] = []
        self._doubts: list[SheetDoubt] = []
        self._notes: list[tuple[str, str]] = []

    def sheet(self, known: Headers) -> tuple[Sheet, list[tuple[str, str]]]:
        """Return the table's sheet, and the texts to weigh as notes, each after where it is."""
        sheet = self._table.sheet
        if sheet.marks or self._table.struck_rows:
            parts = outline(sheet, known)
            sheet = with_struck_cells(self._table, parts, known)
            self._add_comments(self._table, _weighed_with_rows(parts))
        self._add_hidden()
        for worksheet in self._workbook.worksheets:
            self._add_drawings(worksheet)
            if worksheet is not self._table:
                self._add_other_sheet(worksheet)
        entries = (*sheet.notes, *self._entries)
        doubts = (*sheet.doubts, *self._doubts)
        return replace(sheet, notes=entries, doubts=doubts), self._notes

    def _add_hidden(self) -> None:
        for title in self._workbook.hidden_titles:
            if title == self._table.title:
                self._entries.append(
                    ReadingEntry(f"a hidden sheet, read as --sheet asks: [{title}]")
                )
            else:
                self._entries.append(
                    ReadingEntry(f"a hidden sheet, not read: [{title}]", use="harmless")
                )
        rows = [str(line) for line in self._table.hidden_rows]
        if rows:
            self._entries.append(
                ReadingEntry(f"hidden rows, read like the others: {_listed(rows)}")
            )
        columns = [column_letters(column - 1) for column in self._table.hidden_columns]
        if columns:
            self._entries.append(
                ReadingEntry(f"hidden columns, read like the others: {_listed(columns)}")
            )

    def _add_comments(self, worksheet: Worksheet, already_weighed: set[tuple[int, int]]) -> None:
        sheet = worksheet.sheet
        for (row, column), mark in sorted(sheet.marks.items()):
            if not mark.comment or mark.copies != (0, 0):
                continue
            where = f"the comment on {sheet.place(row, column).cell}"
            if worksheet is not self._table:
                where += f" of sheet [{worksheet.title}]"
            self._entries.append(ReadingEntry(f"{where}: {_quoted(mark.comment)}", use="weighed"))
            if (row, column) not in already_weighed:
                self._notes.append((where, mark.comment))

    def _add_drawings(self, worksheet: Worksheet) -> None:
        place = f"on sheet [{worksheet.title}]"
        for text in worksheet.text_boxes:
            self._entries.append(
                ReadingEntry(f"a text box {place}: {_quoted(text)}", use="weighed")
            )
            self._notes.append((f"a text box {place}", text))
        if any(not picture.may_be_table for picture in worksheet.pictures):
            self._entries.append(ReadingEntry(f"a logo or a photo {place}", use="harmless"))
        if any(picture.may_be_table for picture in worksheet.pictures):
            self._entries.append(ReadingEntry(f"a picture {place}: not read", use="unchecked"))
            message = (
                f"A picture {place} may contain a table, and pictures are not read. Type "
                "its values into the table, or remove it."
            )
            self._doubts.append(SheetDoubt(_UNREAD, message, UNBOUNDED))

    def _add_other_sheet(self, worksheet: Worksheet) -> None:
        sheet = worksheet.sheet
        if not sheet.rows:
            return
        name = f"[{worksheet.title}]"
        self._entries.append(
            ReadingEntry(f"another sheet, checked only for notes: {name}", use="weighed")
        )
        for cells in sheet.rows:
            self._notes.append((f"sheet {name}", " ".join(cells)))
        self._add_comments(worksheet, already_weighed=set())
        if _has_table_of_numbers(sheet):
            message = (
                f"Sheet {name} has rows of numbers that were not read. If it lists no "
                f'transmitters, give --sheet "{self._table.title}".'
            )
            self._doubts.append(SheetDoubt(_UNREAD, message, UNBOUNDED))


def _weighed_with_rows(parts: SheetOutline) -> set[tuple[int, int]]:
    """Return the marked cells of headers and transmitters, whose comments count for those only."""
    table_rows: set[int] = set()
    for block in parts.blocks:
        table_rows.update(block.rows, block.header.rows)
    cells = set()
    for row, column in parts.sheet.marks:
        if row in table_rows:
            cells.add((column, row) if parts.sheet.is_transposed else (row, column))
    return cells


def _has_table_of_numbers(sheet: Sheet) -> bool:
    """Tell a table in any language from a cover sheet or a list of revisions."""
    counts = [sum(map(is_number, sheet.own_cells(row))) for row in range(len(sheet.rows))]
    if sum(count for count in counts if count > 1) >= _MIN_NUMBERS:
        return True
    # A transposed table of one transmitter has one number in each row.
    return sum(counts) >= _MIN_NUMBERS and _names_unit_of_power(sheet)


def _names_unit_of_power(sheet: Sheet) -> bool:
    for cells in sheet.rows:
        for word in re.findall("[A-Za-z]+", " ".join(cells)):
            unit = find_unit(word)
            if unit and UNITS[unit].dimension == "power":
                return True
    return False


def _quoted(text: str) -> str:
    return row_text([" ".join(text.split())])


def _listed(names: list[str]) -> str:
    if len(names) > _MAX_LISTED:
        return f"{', '.join(names[:_MAX_LISTED])} and {len(names) - _MAX_LISTED} more"
    return ", ".join(names)
