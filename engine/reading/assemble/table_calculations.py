"""Turns the tables of a report into calculations, or into facts for other calculations."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...base.typed_numbers import StoredNumber, is_number, normalise
from ...model.keys import DISTANCE, FREQUENCY
from ..account.notes import REMARK, UNKNOWN
from ..columns.cells import CHAIN, Heading
from ..columns.power_and_gain import MAX_POWER, TARGET
from ..recognise.cell_syntax import frequency_span, named_span
from ..recognise.facts import Fact, Form, Subject, subject_of
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from ..recognise.positions import POSITION
from ..recognise.printed_sums import PrintedSum
from ..recognise.report import RecognisedReport, ReportLine
from ..recognise.report_columns import CLAIMED_LIMITS, SUM, ColumnReadings, read_columns_of
from ..recognise.report_tables import DataTable, TableCell
from ..recognise.vocabulary import (
    lexicon,
    mentions,
    says,
    technologies,
    with_its_header,
    without_words,
)
from .choices import Calculation, InputChoice, ReadingOption
from .table import TransmitterRow
from .transmitters import RowCells, Written

_LINES_IN_A_CAPTION = 3
_NAMES = ("label", "band", "radio")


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
        return self.report.origin(self.table.row).block_name

    def with_key(self, *keys: str) -> list[ColumnReadings]:
        return [column for column in self.columns if column.key in keys]

    def with_role(self, role: str) -> list[ColumnReadings]:
        inputs = self.report.known.inputs
        return [c for c in self.columns if c.key in inputs and inputs[c.key].role == role]

    def has_result(self, names: Sequence[str]) -> bool:
        return bool(self.with_key(*(CLAIMED + name for name in names)))

    @cached_property
    def caption(self) -> str:
        """The nearest short line that names a radio, or else the title of its section."""
        for line in reversed(self.above[-_LINES_IN_A_CAPTION:]):
            lead = line.text.partition(":")[0]
            is_short = len(lead.split()) <= 12 and not says("together", line.text)
            if is_short and technologies(lead) and not says("note", line.text):
                return without_words(lead, "of_an_input")
        section = self.report.section_of(self.table.row)
        is_a_name = section.subject.is_named or says("numbered", section.title)
        return section.title if is_a_name or not section.is_heading else ""

    @cached_property
    def is_of_sums(self) -> bool:
        """Whether its title says that it lists the transmitters that are on air together."""
        titles = [line.text for line in self.above[-2:] if len(line.text.split()) <= 12]
        return any(says("together", title) and not says("never", title) for title in titles)

    @cached_property
    def checks_the_test_system(self) -> bool:
        """Such a table has powers and SAR too, but no power density and no modes."""
        if self.has_result(["power_density"]) or self.with_key("gain"):
            return False
        labels = [column.label for column in self.table.columns]
        titles = [line.text for line in self.above[-2:] if len(line.text.split()) <= 15]
        if any(mentions(text, "test_system") for text in (*titles, *labels)):
            return True
        is_of_device = self.with_key("label", POSITION) or any(
            says("scaled", label) for label in labels
        )
        return not is_of_device and any(mentions(label, "test_medium") for label in labels)

    def label_of(self, position: int) -> str:
        columns = [column.column for column in self.with_key(*_NAMES)]
        texts = [with_its_header(column.label, column.cells[position].text) for column in columns]
        return " ".join(" ".join(dict.fromkeys(texts)).split())

    def subject_of(self, position: int) -> Subject:
        subject = subject_of(self.label_of(position))
        for column in self.with_key(FREQUENCY.name, "band"):
            heading, text = column.readings[0], column.column.cells[position].text
            if heading and text:
                span = frequency_span(text, heading.unit, heading.part, self.report.notation)
                subject = subject._replace(span=span or subject.span)
                if column.key == FREQUENCY.name and span:
                    break
        if not subject.technologies and subject.span is None and subject.label:
            subject = subject._replace(span=named_span(f"{self.caption} {subject.label}"))
        return subject.within(subject_of(self.caption))

    def _caption_of(self, position: int) -> str:
        """A line about another radio is no caption of this row."""
        of_row, of_caption = technologies(self.label_of(position)), technologies(self.caption)
        return "" if of_row and of_caption and of_row.isdisjoint(of_caption) else self.caption

    def is_total(self, position: int) -> bool:
        """A total has no frequency, measurement or power of its own, but may sum the EIRP."""
        first = next((c.column.cells[position].text for c in self.columns), "")
        if not (says("total", first) or says("together", first)):
            return False
        sources = self.with_role("source")
        conducted = [c for c in sources if c.key in ("power", TARGET, MAX_POWER)]
        own_inputs = [*(conducted or sources), *self.with_role("measurement")]
        own_inputs += self.with_key(FREQUENCY.name)
        return not any(is_number(c.column.cells[position].text) for c in own_inputs)

    def positions(self) -> list[int]:
        """Return the rows that are transmitters."""
        return [n for n in range(len(self.table.rows)) if not self.is_total(n)]

    def cell(self, column: ColumnReadings, position: int) -> TableCell:
        """Return a row's cell. A distance may stand only beside the total."""
        cells = column.column.cells
        if column.key != DISTANCE.name or cells[position].text:
            return cells[position]
        filled = [n for n, cell in enumerate(cells) if cell.text]
        return cells[filled[0]] if all(map(self.is_total, filled)) else cells[position]

    def sums(self) -> Iterator[PrintedSum]:
        for column in self.columns:
            heading = column.readings[0]
            is_summed = column.key in (f"{CLAIMED}ratio", f"{CLAIMED}power_density", UNKNOWN)
            seen = set()
            for position, cell in enumerate(column.column.cells):
                is_total = column.key == SUM or (is_summed and self.is_total(position))
                numbers = numbers_in(tidy_line(cell.text), self.report.decimal_mark)
                if is_total and heading and len(numbers) == 1 and cell.text not in seen:
                    seen.add(cell.text)
                    unit = numbers[0].unit or heading.unit
                    yield PrintedSum(
                        numbers[0].text, unit, cell.place, limit=self._limit(position, unit)
                    )

    def _limit(self, position: int, unit: str | None) -> str:
        """Return the lowest limit that the table prints in that unit."""
        texts = []
        for column in self.with_key(*CLAIMED_LIMITS):
            if unit and column.readings[0] and column.readings[0].unit == unit:
                texts += [text for text in column.column.texts if re.fullmatch(r"\d+\.?\d*", text)]
        return min(texts, key=float, default="")

    def facts(self) -> Iterator[Fact]:
        """Return each cell as a fact, for a table that holds no result of its own."""
        vocabulary = self.report.known.vocabulary
        for position in self.positions():
            subject, row = self.subject_of(position), self.table.rows[position]
            for column in self.columns:
                heading, cell = (
                    next(filter(None, column.readings), None),
                    column.column.cells[position],
                )
                if not heading or not cell.text:
                    continue
                if heading.key in vocabulary.typed or heading.key.startswith(CLAIMED):
                    unit = heading.unit if column.is_clear else None
                    form = Form.LABELLED if column.readings[0] else Form.LOOSE
                    text = self._text(heading, cell.text)
                    yield Fact(
                        heading.key, text, unit, heading.label, form, subject, row, cell.place
                    )

    def _text(self, heading: Heading, text: str) -> str:
        """Return a cell as the readers of numbers take it."""
        plain = normalise(text)
        is_in_mm = (heading.key, heading.unit) == (DISTANCE.name, "mm")
        bound = re.fullmatch(r"[<≤≦]=? ?(\d(\.0)?) ?(mm)?", plain)
        if is_in_mm and bound and not self.with_role("measurement"):
            return bound[1]  # a lab writes so the least distance that a rule calculates with
        if heading.key == FREQUENCY.name and re.match(r"\d{1,2} \d{3}\b", plain):
            return re.sub(r"(?<=\d) (?=\d{3}\b)", "", plain)
        if is_number(plain) and len(numbers := numbers_in(plain, self.report.decimal_mark)) == 1:
            number = numbers[0]
            is_whole_cell = (number.start, number.end) == (0, len(plain))
            if is_whole_cell and number.unit in (None, heading.unit) and "," in plain:
                return StoredNumber(number.text)
        return text

    def calculation(self, positions: Sequence[int]) -> Calculation:
        rows = []
        for position in positions:
            place = next(c.cells[position].place for c in self.table.columns)
            caption = self._caption_of(position)
            rows.append(
                TransmitterRow(self.table.rows[position], self.table, place, {}, caption=caption)
            )
        subjects = [self.subject_of(position) for position in positions]
        calculation = Calculation(rows, subjects, self.table)
        for columns in self._read_together():
            options = self._options(columns, positions)
            readings = [heading for column in columns for heading in column.readings if heading]
            is_result = all(heading.key.startswith(CLAIMED) for heading in readings)
            is_clear = all(column.is_clear for column in columns)
            choice = InputChoice(options, is_clear, f"'{columns[0].column.label}'")
            (calculation.results if is_result else calculation.inputs).append(choice)
        calculation.inputs += self._distances_in_headers(len(rows))
        calculation.inputs += self._time_slots(rows, positions)
        return calculation

    def _time_slots(
        self, rows: Sequence[TransmitterRow], positions: Sequence[int]
    ) -> Iterator[InputChoice]:
        """A label such as "GPRS (4 Tx slots)" gives a duty cycle, if the lab has applied it."""
        key = self.report.known.vocabulary.with_form("share")
        cells: list[RowCells] = []
        for row, position in zip(rows, positions, strict=True):
            slots = re.search(
                r"(?i)\b(\d) ?(?:tx|up(?:link)?)?[ -]?(?:time ?)?slots?\b", self.label_of(position)
            )
            share = f"{slots[1]}/{lexicon()['slots_in_a_frame']}" if slots else ""
            cells.append(
                {Heading("its time slots", key.name): Written(share, row.place)} if slots else {}
            )
        if any(cells) and not self.with_key(key.name):
            yield InputChoice([ReadingOption([{} for _ in rows]), ReadingOption(cells)])

    def _read_together(self) -> list[list[ColumnReadings]]:
        """Return the columns in groups. One power in two units, or in chains, is read as one."""
        groups: dict[object, list[ColumnReadings]] = {}
        sources = self.with_role("source")
        for number, column in enumerate(self.columns):
            heading = column.readings[0]
            if column in sources and heading and column.is_clear:
                kind = CHAIN if heading.part.startswith(CHAIN) else heading.part
                groups.setdefault((column.key, kind, len(column.readings)), []).append(column)
            elif column.key != SUM:
                groups[number] = [column]
        return list(groups.values())

    def _options(
        self, columns: list[ColumnReadings], positions: Sequence[int]
    ) -> list[ReadingOption]:
        options = []
        for readings in zip(*(column.readings for column in columns), strict=True):
            cells: list[RowCells] = [{} for _ in positions]
            for column, heading in zip(columns, readings, strict=True):
                for row, position in enumerate(positions if heading else ()):
                    cell = self.cell(column, position)
                    if heading and cell.text and heading.key != "ignore":
                        cells[row][self._role(heading)] = Written(
                            self._text(heading, cell.text), cell.place
                        )
            options.append(ReadingOption(cells))
        if self._may_be_left_out(columns):
            options.append(ReadingOption([{} for _ in positions]))
        return options

    def _role(self, heading: Heading) -> Heading:
        return Heading(heading.label, "label") if heading.key == "band" else heading

    def _may_be_left_out(self, columns: list[ColumnReadings]) -> bool:
        """A lab may calculate with one of several powers, but not pass over its tune-up maximum."""
        key, vocabulary = columns[0].key, self.report.known.vocabulary
        if None in columns[0].readings or key in (REMARK, UNKNOWN):
            return False
        if key == vocabulary.with_form("gains").name:
            parts = {c.readings[0].part for c in self.with_key(key) if c.readings[0]}
            return len(parts) > 1
        others = [column for column in self.with_role("source") if column not in columns]
        if columns[0] not in self.with_role("source") or not others:
            return False
        if key in (MAX_POWER, TARGET):
            return any(other.key == MAX_POWER or other.key == key for other in others)
        # With a gain beside it, an EIRP is the lab's result, and cannot stand for the power.
        has_gain = bool(self.with_key(vocabulary.with_form("gains").name))
        is_conducted_too = any(other.key in ("power", TARGET, MAX_POWER) for other in others)
        if key == "power":
            return is_conducted_too or not has_gain
        return key not in vocabulary.values

    def _distances_in_headers(self, size: int) -> Iterator[InputChoice]:
        """`Pd at 20 cm` is where a person stands; `Field at 3 m` only where a probe did."""
        inputs, seen = self.report.known.inputs, set()
        at_the_body = [CLAIMED + name for name in lexicon()["results"]["main"]]
        for column in (column for column in self.columns if column.at):
            key = inputs.get(column.key)
            needs = [
                name for name in (key.needs if key else ()) if inputs[name].dimension == "distance"
            ]
            if column.key in at_the_body or (key and key.role == "measurement"):
                needs = [DISTANCE.name]
            if needs and needs[0] not in seen and not self.with_key(needs[0]):
                seen.add(needs[0])
                cell = Written(column.at or "", column.column.cells[0].place)
                heading = Heading(f"the header {column.column.label}", needs[0])
                yield InputChoice([ReadingOption([{heading: cell}] * size)])


def report_tables(report: RecognisedReport) -> list[ReportTable]:
    tables = []
    starts = [min(table.row, *table.header_rows, table.row) for table in report.tables]
    ends = [max([*table.rows, *table.header_rows]) for table in report.tables]
    for number, table in enumerate(report.tables):
        previous = ends[number - 1] if number else -1
        following = starts[number + 1] if number + 1 < len(starts) else len(report.sheet.rows)
        above = report.lines_between(previous, table.row)
        headings = [n for n, line in enumerate(above[:-1]) if line.kind == "heading"]
        below = report.lines_between(ends[number], following)
        after = [n for n, line in enumerate(below) if _opens_something_else(report, line)]
        tables.append(
            ReportTable(
                report, table, above[max(headings, default=0) :], below[: min(after, default=None)]
            )
        )
    return tables


def _opens_something_else(report: RecognisedReport, line: ReportLine) -> bool:
    is_title = report.section_of(line.row).start == line.row
    return is_title and not (says("note", line.text) or says("together", line.text))
