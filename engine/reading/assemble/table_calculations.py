"""Reads a report's table in its context: its caption, the radio of each row, its sums and facts.

Here `index` is the number of a row within its table.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...base.typed_numbers import StoredNumber, is_number, normalise
from ...model.keys import DISTANCE, FREQUENCY
from ..account.notes import UNKNOWN
from ..columns.cells import Heading
from ..columns.power_and_gain import MAX_POWER, TARGET
from ..recognise.cell_syntax import frequency_span, named_span
from ..recognise.column_readings import CLAIMED_LIMITS, SUM, ColumnReadings, first_heading
from ..recognise.facts import Fact, Form, Subject, subject_of
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from ..recognise.positions import POSITION
from ..recognise.printed_sums import PrintedSum
from ..recognise.report import RecognisedReport, ReportLine
from ..recognise.report_columns import read_columns_of
from ..recognise.report_tables import DataTable, TableCell
from ..recognise.vocabulary import mentions, says, technologies, with_its_header, without_words

CONDUCTED_POWERS = ("power", TARGET, MAX_POWER)
_NAMING_KEYS = ("label", "band", "radio")
# A row of totals may have a sum under these.
_SUMMED_KEYS = (f"{CLAIMED}ratio", f"{CLAIMED}power_density", UNKNOWN)
_CAPTION_LINES = 3  # so many lines above a table are searched for the name of its radio
_TITLE_LINES = 2  # and so many for what kind of table it is
_MAX_CAPTION_WORDS = 12
_MAX_TEST_SYSTEM_TITLE_WORDS = 15

_PLAIN_NUMBER = re.compile(r"\d+\.?\d*")  # "1" or "0.61"
_UNDER_FEW_MILLIMETRES = re.compile(r"[<≤≦]=? ?(?P<bound>\d(\.0)?) ?(mm)?")  # "< 5 mm"
_SPACED_FREQUENCY = re.compile(r"\d{1,2} \d{3}\b")  # the start of "2 412 - 2 462"
_THOUSANDS_SPACE = re.compile(r"(?<=\d) (?=\d{3}\b)")  # the space in "2 412"


@dataclass(eq=False)
class ReportTable:
    """A table of quantities, with the readings of its columns and the lines around it."""

    report: RecognisedReport
    table: DataTable
    above: list[ReportLine]  # back to the last heading or table
    below: list[ReportLine]  # up to the next

    @cached_property
    def columns(self) -> list[ColumnReadings]:
        return read_columns_of(self.table, self.report)

    @property
    def name(self) -> str:
        """Where it is, as in "page 3, table 1"."""
        return self.report.origin(self.table.row).block_name

    def with_key(self, *keys: str) -> list[ColumnReadings]:
        return [column for column in self.columns if column.key in keys]

    def with_role(self, role: str) -> list[ColumnReadings]:
        """Return the columns of inputs whose key has this role, such as "source"."""
        inputs = self.report.known.inputs
        columns = []
        for column in self.columns:
            key = inputs.get(column.key)
            if key and key.role == role:
                columns.append(column)
        return columns

    def has_result(self, names: Sequence[str]) -> bool:
        """Tell whether some column reports a result of one of these names."""
        keys = [CLAIMED + name for name in names]
        return bool(self.with_key(*keys))

    @cached_property
    def caption(self) -> str:
        """The nearest short line that names a radio, or else the title of its section."""
        for line in reversed(self.above[-_CAPTION_LINES:]):
            start, _, _ = line.text.partition(":")
            if len(start.split()) > _MAX_CAPTION_WORDS or says("together", line.text):
                continue
            if technologies(start) and not says("note", line.text):
                return without_words(start, "of_an_input")
        section = self.report.section_of(self.table.row)
        names_a_radio = section.subject.is_named or says("numbered", section.title)
        return section.title if names_a_radio or not section.is_heading else ""

    def _titles(self, max_words: int) -> list[str]:
        """Return the short lines just above the table."""
        texts = [line.text for line in self.above[-_TITLE_LINES:]]
        return [text for text in texts if len(text.split()) <= max_words]

    @cached_property
    def is_titled_simultaneous(self) -> bool:
        """Tell whether its title says that it lists transmitters which transmit simultaneously."""
        titles = self._titles(_MAX_CAPTION_WORDS)
        return any(says("together", title) and not says("never", title) for title in titles)

    @cached_property
    def checks_the_test_system(self) -> bool:
        """Tell whether it is about the lab's SAR system, and not about the device.

        Such a table has powers and SAR too, but no power density and no modes.
        """
        if self.has_result(["power_density"]) or self.with_key("gain"):
            return False
        labels = [column.label for column in self.table.columns]
        titles = self._titles(_MAX_TEST_SYSTEM_TITLE_WORDS)
        if any(mentions(text, "test_system") for text in (*titles, *labels)):
            return True
        if self.with_key("label", POSITION) or any(says("scaled", label) for label in labels):
            return False
        return any(mentions(label, "test_medium") for label in labels)

    def label_of(self, index: int) -> str:
        """Return the cells that name a row, as one text."""
        texts = []
        for column in self.with_key(*_NAMING_KEYS):
            texts.append(with_its_header(column.column.label, _text_at(column, index)))
        label = " ".join(dict.fromkeys(texts))
        return " ".join(label.split())

    def subject_of(self, index: int) -> Subject:
        """Return the radio that a row is about, by its labels, its frequency and the caption."""
        subject = subject_of(self.label_of(index))
        for column in self.with_key(FREQUENCY.name, "band"):
            heading = column.readings[0]
            text = _text_at(column, index)
            if not heading or not text:
                continue
            if span := frequency_span(text, heading.unit, heading.part, self.report.notation):
                subject = subject._replace(span=span)
                if column.key == FREQUENCY.name:
                    break
        if not subject.is_named and subject.label:
            subject = subject._replace(span=named_span(f"{self.caption} {subject.label}"))
        return subject.within(subject_of(self.caption))

    def caption_of(self, index: int) -> str:
        """Return the table's caption, unless it is about another radio than this row."""
        in_row = technologies(self.label_of(index))
        in_caption = technologies(self.caption)
        if in_row and in_caption and in_row.isdisjoint(in_caption):
            return ""
        return self.caption

    def is_total(self, index: int) -> bool:
        """Tell whether a row is a total.

        A total has no frequency, measurement or power of its own, but it may sum the EIRP.
        """
        label = _text_at(self.columns[0], index) if self.columns else ""
        if not (says("total", label) or says("together", label)):
            return False
        powers = self.with_role("source")
        conducted_powers = [column for column in powers if column.key in CONDUCTED_POWERS]
        inputs = conducted_powers or powers
        inputs += self.with_role("measurement") + self.with_key(FREQUENCY.name)
        return not any(is_number(_text_at(column, index)) for column in inputs)

    def positions(self) -> list[int]:
        """Return the index of each row that is a transmitter."""
        return [index for index in range(len(self.table.rows)) if not self.is_total(index)]

    def cell(self, column: ColumnReadings, index: int) -> TableCell:
        """Return a row's cell. A distance that stands only beside the totals is for every row."""
        cells = column.column.cells
        if column.key != DISTANCE.name or cells[index].text:
            return cells[index]
        filled_rows = [row for row, cell in enumerate(cells) if cell.text]
        if all(map(self.is_total, filled_rows)):
            return cells[filled_rows[0]]
        return cells[index]

    def filled_keys(self, index: int) -> frozenset[str]:
        """Return the keys of the columns in which a row has a cell."""
        return frozenset(column.key for column in self.columns if self.cell(column, index).text)

    def sums(self) -> Iterator[PrintedSum]:
        """Yield each different sum in a column of sums or in a row of totals."""
        for column in self.columns:
            heading = column.readings[0]
            if heading is None:
                continue
            for cell in self._distinct_sum_cells(column):
                numbers = numbers_in(tidy_line(cell.text), self.report.decimal_mark)
                if len(numbers) == 1:
                    unit = numbers[0].unit or heading.unit
                    limit = self._lowest_limit(unit)
                    yield PrintedSum(numbers[0].text, unit, cell.place, limit=limit)

    def _distinct_sum_cells(self, column: ColumnReadings) -> list[TableCell]:
        key = column.key
        cell_by_text: dict[str, TableCell] = {}
        for index, cell in enumerate(column.column.cells):
            if key == SUM or (key in _SUMMED_KEYS and self.is_total(index)):
                cell_by_text.setdefault(cell.text, cell)
        return list(cell_by_text.values())

    def _lowest_limit(self, unit: str | None) -> str:
        """Return the lowest limit that the table gives in a unit, or nothing."""
        limits: list[str] = []
        for column in self.with_key(*CLAIMED_LIMITS):
            heading = column.readings[0]
            if unit and heading and heading.unit == unit:
                limits += filter(_PLAIN_NUMBER.fullmatch, column.column.texts)
        return min(limits, key=float, default="")

    def facts(self) -> Iterator[Fact]:
        """Yield each quantity as a fact, for a table that holds no result of its own."""
        inputs = self.report.known.inputs
        for index in self.positions():
            subject = self.subject_of(index)
            for column in self.columns:
                heading = first_heading(column)
                cell = column.column.cells[index]
                if not heading or not cell.text:
                    continue
                if heading.key in inputs or heading.key.startswith(CLAIMED):
                    yield Fact(
                        key=heading.key,
                        text=self.readable_text(heading, cell.text),
                        unit=heading.unit if column.is_clear else None,
                        label=heading.label,
                        form=Form.LABELLED if column.readings[0] else Form.LOOSE,
                        subject=subject,
                        row=self.table.rows[index],
                        place=cell.place,
                    )

    def readable_text(self, heading: Heading, text: str) -> str:
        """Return a cell in the form that the readers of numbers take."""
        plain_text = normalise(text)
        if heading.key == DISTANCE.name and heading.unit == "mm":
            match = _UNDER_FEW_MILLIMETRES.fullmatch(plain_text)
            if match and not self.with_role("measurement"):
                # This is how a lab writes the least distance that a rule calculates with.
                return match["bound"]
        if heading.key == FREQUENCY.name and _SPACED_FREQUENCY.match(plain_text):
            return _THOUSANDS_SPACE.sub("", plain_text)
        if "," not in plain_text or not is_number(plain_text):
            return text
        # The decimal mark of the whole report says what the comma means.
        numbers = numbers_in(plain_text, self.report.decimal_mark)
        if len(numbers) != 1:
            return text
        number = numbers[0]
        is_whole_cell = number.start == 0 and number.end == len(plain_text)
        if is_whole_cell and number.unit in (None, heading.unit):
            return StoredNumber(number.text)
        return text


def _text_at(column: ColumnReadings, index: int) -> str:
    return column.column.cells[index].text


def report_tables(report: RecognisedReport) -> list[ReportTable]:
    """Return the tables of quantities in a report, each with the lines that belong to it."""
    starts = [min([table.row, *table.header_rows]) for table in report.tables]
    starts.append(len(report.sheet.rows))
    tables = []
    previous_end = -1
    for table, next_start in zip(report.tables, starts[1:], strict=True):
        end = max([*table.rows, *table.header_rows])
        above = _from_last_heading(report.lines_between(previous_end, table.row))
        below = _up_to_next_title(report.lines_between(end, next_start), report)
        tables.append(ReportTable(report, table, above, below))
        previous_end = end
    return tables


def _from_last_heading(lines: list[ReportLine]) -> list[ReportLine]:
    """Return the lines from the last heading on. A heading in the final line does not count."""
    start = 0
    for index, line in enumerate(lines[:-1]):
        if line.kind == "heading":
            start = index
    return lines[start:]


def _up_to_next_title(lines: list[ReportLine], report: RecognisedReport) -> list[ReportLine]:
    """Return the lines before the first that starts a section about something else."""
    for index, line in enumerate(lines):
        is_title = report.section_of(line.row).start == line.row
        if is_title and not (says("note", line.text) or says("together", line.text)):
            return lines[:index]
    return lines
