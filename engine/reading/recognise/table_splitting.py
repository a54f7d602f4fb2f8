"""Splits each table of a report into columns of quantities, limits and lines of text."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...base.typed_numbers import is_number
from ..extract.sheet import Sheet
from .limit_tables import holds_limits
from .report_headers import ReportHeaders
from .report_tables import DataTable, OtherTable, ReportPart, RowAsText
from .rule_figures import RuleFigures
from .shapes import is_blank, is_ditto, is_figure
from .table_layouts import power_grid, transposed_table, upright_columns
from .table_rows import TableRows
from .vocabulary import mentions

_MAX_HEADER_ROWS = 5
_MIN_QUANTITIES_IN_LONE_HEADER = 3
# As in "20 dBm" or "2021-03-04".
_UNIT_OR_DATE = re.compile(r"[A-Za-z]{2}|^\d{1,4}([-./])\d{1,2}\1\d{1,4}$")
_DIGIT = re.compile(r"\d")

# A row has some number, or words in several cells, or words in only one.
_RunKind = Literal["numbers", "words", "caption"]


class _RowRun(NamedTuple):
    """Rows of one kind that follow each other."""

    kind: _RunKind
    rows: list[int]


class TableSplitter:
    """Splits the tables of one report in their order, since one may go on from the one before."""

    def __init__(self, sheet: Sheet, headers: ReportHeaders, rule_figures: RuleFigures) -> None:
        self.sheet = sheet
        self.headers = headers
        self.rule_figures = rule_figures
        self.table = TableRows(sheet, headers)
        self.previous_table: DataTable | None = None  # its header may serve the next table too
        self.dangling_header: list[int] = []  # a header that ended the last table

    def split(self, rows: Sequence[int]) -> list[ReportPart]:
        """Split the rows of one table into its parts, in their order."""
        if transposed := transposed_table(self.table, rows):
            other_rows = [row for row in rows if row not in transposed.header_rows]
            return [*self._as_text(other_rows), transposed]
        parts: list[ReportPart] = []
        header = self._take_dangling_header(rows[0])
        unused_header = header  # it is read as text unless some rows turn out to be under it
        for kind, run in self._runs(rows):
            if kind == "caption":
                parts += self._as_text(run)
            elif kind == "words":
                parts += self._as_text(unused_header + run[:-_MAX_HEADER_ROWS])
                header = unused_header = run[-_MAX_HEADER_ROWS:]
            elif part := self._read_under_header(header, run, table_top=rows[0]):
                parts.append(part)
                unused_header = []
            else:
                parts += self._as_text(unused_header)
                parts += self._read_without_header(run)
                if unused_header:
                    header = unused_header = []
        if self._is_complete_header(unused_header):
            self.dangling_header = unused_header
        else:
            parts += self._as_text(unused_header)
        return sorted(parts, key=lambda part: part.row)

    def _is_complete_header(self, rows: list[int]) -> bool:
        labels = self.table.labels(rows)
        quantities = [label for label in labels if self.table.names_quantity(label)]
        return len(quantities) >= _MIN_QUANTITIES_IN_LONE_HEADER

    def _take_dangling_header(self, first_row: int) -> list[int]:
        """Return the header at the foot of the last page, if its rows start here."""
        header = self.dangling_header
        self.dangling_header = []
        if not header or self.table.width(header[-1]) != self.table.width(first_row):
            return []
        return header if self.table.numbers(first_row) else []

    def _runs(self, rows: Sequence[int]) -> list[_RowRun]:
        runs: list[_RowRun] = []
        kind_above: _RunKind | None = None
        for row in rows:
            kind = self._kind_of(row, kind_above)
            if kind != kind_above:
                runs.append(_RowRun(kind, []))
            runs[-1].rows.append(row)
            kind_above = kind
        return runs

    def _kind_of(self, row: int, kind_above: _RunKind | None) -> _RunKind:
        if self.table.numbers(row) and self.table.width(row) > 1:
            return "numbers"
        filled = self.table.filled(row)
        if len(filled) > 1:
            is_data = kind_above == "numbers" and self._has_digits_under_numbers(row)
            return "numbers" if is_data else "words"
        if kind_above == "words" and filled and not self.sheet.own_cells(row)[0]:
            return "words"  # the end of one header cell
        return "caption"

    def _has_digits_under_numbers(self, row: int) -> bool:
        """Tell whether a row without a plain number goes on with the data above it."""
        cells = []
        for cell, cell_above in zip(self.sheet.rows[row], self.sheet.rows[row - 1], strict=False):
            if is_number(cell_above):
                cells.append(cell)
        if any(self.table.names_quantity(cell) for cell in cells):
            return False
        return any(is_ditto(cell) or _DIGIT.search(cell) for cell in cells)

    def _read_under_header(
        self, header: list[int], rows: list[int], table_top: int
    ) -> DataTable | OtherTable | None:
        """Return rows of numbers as a table, or None if no header explains them."""
        if grid := power_grid(self.table, header, rows, table_top):
            return grid
        labels = self.table.labels(header)
        if self._is_list_of_values(rows):
            return None
        if holds_limits(self.table, labels, rows, self.rule_figures):
            return OtherTable([*rows, *header], "limits")
        columns = upright_columns(self.sheet, labels, rows)
        quantities = [column for column in columns if self.table.holds_quantity(column)]
        has_unit = any(self.headers.meaning(column.label).unit for column in quantities)
        if len(quantities) >= 2 or (quantities and (has_unit or len(labels) > 2)):
            self.previous_table = DataTable(columns, rows, header)
            return self.previous_table
        if not header and self.previous_table and self._continues(self.previous_table, rows[0]):
            labels = [column.label for column in self.previous_table.columns]
            return DataTable(upright_columns(self.sheet, labels, rows), rows, [])
        return None

    def _is_list_of_values(self, rows: list[int]) -> bool:
        """Tell whether the rows are labels with a value each, so the words above are no header."""
        if any(len(self.table.numbers(row)) > 1 for row in rows):
            return False
        labels: list[str] = []
        for row in rows:
            labels += self.table.filled(row)[:1]
        quantities = [label for label in labels if self.table.names_quantity(label)]
        if len(quantities) < len(labels) / 2:
            return False
        return mentions(" ".join(quantities), "quantity_names")

    def _continues(self, previous: DataTable, first_row: int) -> bool:
        """Tell whether a row has numbers where the previous table had, on its page or the next."""
        cells = self.sheet.rows[first_row]
        if len(cells) != len(previous.columns):
            return False
        last_page = self.sheet.place(previous.rows[-1]).page
        if self.sheet.place(first_row).page > last_page + 1 or self.table.is_axis(first_row):
            return False
        for cell, column in zip(cells, previous.columns, strict=True):
            if self.table.holds_quantity(column) and not is_blank(cell) and not is_figure(cell):
                return False
        return True

    def _read_without_header(self, rows: list[int]) -> list[ReportPart]:
        """Return rows as text, but for those with several numbers that nothing explains."""
        parts: list[ReportPart] = []
        unread_rows = []
        for row in rows:
            numbers = self.table.numbers(row)
            bare_numbers = [cell for cell in numbers if not _UNIT_OR_DATE.search(cell)]
            is_labelled = self.table.names_quantity(self.table.filled(row)[0])
            if len(bare_numbers) >= 2 and not is_labelled:
                unread_rows.append(row)
            else:
                parts += self._as_text([row])
        if unread_rows:
            parts.append(OtherTable(unread_rows, "unread"))
        return parts

    def _as_text(self, rows: Sequence[int]) -> list[RowAsText]:
        """Return each row as a line: its only cell, or "first cell: other cells"."""
        lines = []
        for row in rows:
            cells = [cell for cell in self.table.filled(row) if cell not in (":", "：")]
            if len(cells) == 1:
                lines.append(RowAsText(row, cells[0].replace("\n", "; "), may_be_caption=True))
            elif cells:
                label = cells[0].rstrip(":： ")
                value = "  ".join(cells[1:]).replace("\n", ", ")
                lines.append(RowAsText(row, f"{label}: {value}"))
        return lines
