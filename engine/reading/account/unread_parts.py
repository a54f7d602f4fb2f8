"""Accounts for every table and picture of a report. An unread one among results stops a pass."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...base.typed_numbers import is_number
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ..assemble.calculations import Assembly
from ..assemble.choices import Calculation
from ..assemble.table_calculations import ReportTable
from ..columns.cells import Heading
from ..extract.sheet import row_text
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from ..recognise.report_tables import OtherTable
from ..recognise.vocabulary import mentions, says, technologies
from .notes import REMARK, UNKNOWN

UNREAD = "table-unread"
_REMEDY = "If it lists a transmitter, write a device file with 'rfcomply init --from', and add it."
_FEWEST_NUMBERS_IN_A_ROW = 4
_MOST_WORDS_OF_A_TITLE = 10
_EQUATION_OR_LIST = re.compile(r"[=:]|\d ?[+,] \d")  # "a = 1", "1 + 2", "1, 2"


class PartAccount:
    """Gathers an entry for each part of a report, and a doubt for each that may hold results."""

    def __init__(self, assembly: Assembly, calculations: Sequence[Calculation], size: int) -> None:
        self.assembly = assembly
        self.report = assembly.report
        self.calculations = calculations
        self.size = size  # how many transmitters there are
        rows = []
        for calculation in calculations:
            rows += [row.index for row in calculation.rows]
        self.first, self.last = min(rows), max(rows)  # the rows of the report that hold results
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
        """Tell whether a row is between results, in their section, or under a like title."""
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
        short = [title for title in titles if len(title.split()) <= _MOST_WORDS_OF_A_TITLE]
        is_titled = any(technologies(title) or mentions(title, "results_title") for title in short)
        is_of_exposure = any(mentions(title, "exposure") for title in short)
        return is_titled and (is_beside or is_of_exposure)

    def _page(self, row: int) -> int:
        return self.report.origin(row).page

    def _lines_above(self, row: int, count: int) -> list[str]:
        lines = self.report.lines_between(row - count - 1, row)
        return [line.text for line in lines]

    def _unread(self, row: int, what: str, wherever: bool = False) -> None:
        """Account for a part that was not read. With `wherever` it is doubted in any section."""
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
        for heading in self._headings_read_from(table):
            if heading.key not in (REMARK, UNKNOWN):
                unit = f" in {heading.unit}" if heading.unit else ""
                roles.setdefault(heading.label, heading.key.replace(CLAIMED, "claimed ") + unit)
        for column in table.columns:
            labels = [heading.label for heading in column.readings if heading]
            label = labels[0] if labels else column.column.label
            if label in roles:
                yield ReadingEntry(f"'{label}': read as {roles[label]}", table.name)
            else:
                yield ReadingEntry(f"'{label}': not applied", table.name, "weighed")

    def _headings_read_from(self, table: ReportTable) -> Iterator[Heading]:
        for calculation in self.calculations:
            if calculation.table is table.table:
                for row in calculation.rows:
                    yield from row.cells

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
        """Add an entry for each table of labels and values, which was read line by line."""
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
    has_few_numbers = len(figures) < max(_FEWEST_NUMBERS_IN_A_ROW, len(words) / 2)
    if has_few_numbers or _EQUATION_OR_LIST.search(text):
        return False
    bare = [number for number in numbers_in(tidy_line(text)) if not number.unit]
    return len(bare) >= _FEWEST_NUMBERS_IN_A_ROW and not says("note", text)
