"""Accounts for every table and picture of a report. An unread one among results stops a pass."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...base.typed_numbers import is_number
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ..assemble.calculations import Assembly
from ..assemble.choices import Calculation
from ..assemble.table_calculations import ReportTable
from ..extract.sheet import row_text
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from ..recognise.report_tables import OtherTable
from ..recognise.vocabulary import mentions, says, technologies
from .notes import REMARK, UNKNOWN

UNREAD = "table-unread"
_REMEDY = "If it lists a transmitter, write a device file with 'rfcomply init --from', and add it."
_FEWEST_NUMBERS_IN_A_ROW = 4


class PartAccount:
    def __init__(self, assembly: Assembly, calculations: Sequence[Calculation], size: int) -> None:
        self.assembly, self.report, self.size = assembly, assembly.report, size
        self.calculations = calculations
        rows = [row.index for calculation in calculations for row in calculation.rows]
        self.first, self.last = min(rows), max(rows)
        self.headings = [section.start for section in self.report.sections if section.is_heading]
        self.entries: list[ReadingEntry] = []
        self.doubts: list[Doubt] = []

    def run(self) -> None:
        for table in self.assembly.tables:
            self._account_for_table(table)
        for other in self.report.other_tables:
            self._account_for_other(other)
        self._list_tables_of_text()
        for row in self.report.pictures:
            self._account_for_picture(row)
        for line in self.report.lines:
            if line.kind in ("line", "heading") and _is_row_of_figures(line.text):
                self._unread(
                    line.row, f"'{row_text([line.text])}', which looks like a row of a table"
                )

    def _is_among_results(self, row: int) -> bool:
        """Whether it is between results, under the heading of one, or near under such a title."""
        page = self._page(row)
        if self.assembly.page not in (None, page):
            return False
        if self.first <= row <= self.last:
            return True
        start, end = sorted((row, self.first if row < self.first else self.last))
        is_beside = self._page(self.first) - 1 <= page <= self._page(self.last) + 1
        if not any(start < heading <= end for heading in self.headings):
            return is_beside or row > self.last
        titles = [self.report.section_of(row).title, *self._lines_above(row, 1)]
        short = [title for title in titles if len(title.split()) <= 10]
        is_titled = any(technologies(title) or mentions(title, "results_title") for title in short)
        is_of_exposure = any(mentions(title, "exposure") for title in short)
        return is_titled and (is_beside or is_of_exposure)

    def _page(self, row: int) -> int:
        return self.report.origin(row).page

    def _lines_above(self, row: int, count: int) -> list[str]:
        lines = self.report.lines_between(row - count - 1, row)
        return [line.text for line in lines]

    def _unread(self, row: int, what: str, wherever: bool = False) -> None:
        where = self.report.origin(row).block_name
        is_on_page = self.assembly.page in (None, self._page(row))
        if self._is_among_results(row) or (wherever and is_on_page):
            self.entries.append(ReadingEntry(f"not read: {where}: {what}", where, "unchecked"))
            message = f"{where.capitalize()} is not read: {what}. {_REMEDY}"
            self.doubts.append(Doubt(UNREAD, message, np.arange(self.size), UNBOUNDED))
        else:
            self.entries.append(
                ReadingEntry(f"not read: {where}: {what}, away from the results", where, "harmless")
            )

    def _account_for_table(self, table: ReportTable) -> None:
        assembly, name = self.assembly, table.name
        if table in assembly.read:
            self.entries.append(ReadingEntry(f"read: {name}", name))
            self.entries += self._columns_of(table)
        elif table in assembly.elsewhere:
            self.entries.append(
                ReadingEntry(f"not read: {name}: its results are on another page", name, "weighed")
            )
            message = (
                f"{name.capitalize()} has results too. With --page it is not read, and "
                "it is not in the total exposure ratio."
            )
            self.doubts.append(Doubt(UNREAD, message, np.arange(self.size)))
        elif table in assembly.summaries:
            self.entries.append(ReadingEntry(f"read for its sums: {name}", name, "weighed"))
        elif table in assembly.of_the_device:
            self.entries.append(
                ReadingEntry(f"read for the inputs of the results: {name}", name, "weighed")
            )
            unknown = [c for c in table.with_key(UNKNOWN) if c.column.is_numeric and c.column.label]
            has_inputs = table.with_role("source") or table.with_key("gain")
            if len(unknown) >= 2 and not has_inputs:
                self._unread(table.table.row, "a table whose headers are not understood")
        elif any(mentions(column.label, "test_system_column") for column in table.table.columns):
            self.entries.append(
                ReadingEntry(f"not read: {name}: it checks the test system", name, "harmless")
            )
        elif table.with_role("source") or table.with_role("measurement"):
            self._unread(
                table.table.row,
                "it may be a system check, or it may contain results",
                wherever=True,
            )
        else:
            self.entries.append(
                ReadingEntry(f"not read: {name}: it is about the test system", name, "harmless")
            )

    def _columns_of(self, table: ReportTable) -> Iterator[ReadingEntry]:
        roles: dict[str, str] = {}
        for calculation in (c for c in self.calculations if c.table is table.table):
            for heading in (heading for row in calculation.rows for heading in row.cells):
                unit = f" in {heading.unit}" if heading.unit else ""
                if heading.key not in (REMARK, UNKNOWN):
                    roles.setdefault(heading.label, heading.key.replace(CLAIMED, "claimed ") + unit)
        for column in table.columns:
            label = next((h.label for h in column.readings if h), column.column.label)
            if label in roles:
                yield ReadingEntry(f"'{label}': read as {roles[label]}", table.name)
            else:
                yield ReadingEntry(f"'{label}': not applied", table.name, "weighed")

    def _account_for_other(self, other: OtherTable) -> None:
        where = self.report.origin(other.row).block_name
        titles = self._lines_above(min(other.rows), 2)
        is_titled_as_limits = other.row < self.first and any(mentions(t, "limits") for t in titles)
        if other.kind == "limits" or is_titled_as_limits:
            self.entries.append(
                ReadingEntry(f"limits of the regulation: {where}", where, "harmless")
            )
        else:
            self._unread(other.row, "rows of numbers without a recognised header")

    def _list_tables_of_text(self) -> None:
        """A table of labels and values is read line by line."""
        listed = {entry.cells for entry in self.entries}
        by_block: dict[int, list[str]] = {}
        for row in range(len(self.report.sheet.rows)):
            origin = self.report.origin(row)
            if origin.kind == "row":
                by_block.setdefault(origin.block, []).append(origin.block_name)
        for names in by_block.values():
            if listed.isdisjoint(names):
                self.entries.append(ReadingEntry(f"read as text: {names[0]}", names[0], "weighed"))

    def _account_for_picture(self, row: int) -> None:
        origin = self.report.origin(row)
        where = origin.block_name
        above = [self.report.section_of(row).title, *self._lines_above(row, 3)]
        if origin.kind in ("logo", "photo"):
            entry = ReadingEntry(f"a {origin.kind}: {where}", where, "harmless")
            if origin.kind == "photo" and entry not in self.entries:
                self.entries.append(entry)
        elif origin.kind == "figure" and row < self.first and any(map(_announces_a_rule, above)):
            self.entries.append(
                ReadingEntry(f"a picture of limits or a formula: {where}", where, "harmless")
            )
        else:
            self._unread(
                row, "a scanned page" if origin.kind == "scan" else "a picture that may be a table"
            )


def _announces_a_rule(line: str) -> bool:
    return mentions(line[-200:], "regulation") and not technologies(line)


def _is_row_of_figures(text: str) -> bool:
    words = text.split()
    figures = [word for word in words if is_number(word)]
    if len(figures) < max(_FEWEST_NUMBERS_IN_A_ROW, len(words) / 2) or re.search(
        r"[=:]|\d ?[+,] \d", text
    ):
        return False
    bare = [number for number in numbers_in(tidy_line(text)) if not number.unit]
    return len(bare) >= _FEWEST_NUMBERS_IN_A_ROW and not says("note", text)
