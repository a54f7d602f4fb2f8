"""Goes through a report from top to bottom, and gathers its lines, tables and facts."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...base.typed_numbers import Notation, normalise
from ...model.keys import DISTANCE
from ..extract.sheet import Origin, Sheet
from .facts import Fact, Form, Subject, subject_of
from .headers import CLAIMED
from .numbers import Number
from .printed_sums import PrintedSum, printed_sum
from .prose import LineContext, ProseReader
from .report_headers import ReportHeaders
from .report_tables import DataTable, OtherTable, ReportPart, RowAsText
from .rule_figures import RuleFigures
from .table_splitting import TableSplitter
from .vocabulary import lexicon, mentions, says, technologies

_MAX_CAPTION_WORDS = 10
_TEXT_KINDS = ("line", "heading", "comment")

_DECIMALS = re.compile(r"\.\d*[1-9]")  # as in "4.62", but not "20.0"
_OPENS_A_LIST = re.compile(r"(:|\b(is|are|of))$")  # the end of "The limits are"
_EQUATION_OR_SENTENCE = re.compile(r"=|\.$")
_POWER_OR_GAIN = re.compile(r"\d ?(dB|mW)")  # as in "20 dBm"
_VALUE_ALONE = re.compile(r"[-+]?\d[\d.,]* ?\(?[A-Za-z/²2]+\)?$")  # "0.02 (mW/cm²)"
# Numbers whose comma cannot group thousands: "0,125", "20,5" or "1,2345".
_WITH_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(?:0,\d+|\d{1,4},\d{1,2}|\d,\d{4,})(?![\d.,])")
# Numbers with a point that cannot be the number of a section: "0.125" or "20.5 dBm".
_WITH_DECIMAL_POINT = re.compile(r"(?<![\d.,])(?:0\.\d+|\d+\.\d+ ?\(?(?:dB|mW))")


class ReportLine(NamedTuple):
    """A line of a report's text."""

    row: int
    text: str
    kind: str  # as its origin has it; "row" for a row of a table that is read as text


class ReportSection(NamedTuple):
    """What stands between one heading or caption and the next."""

    start: int
    title: str
    subject: Subject
    is_heading: bool


class RecognisedReport:
    """All that is recognised in a report. Everything is placed by its row in the report's sheet."""

    def __init__(
        self, sheet: Sheet, headers: ReportHeaders, rule_figures: Collection[float]
    ) -> None:
        self.sheet = sheet
        self.known = headers
        self.decimal_mark = _decimal_mark(sheet)
        self.notation = Notation(frozenset(self.decimal_mark))
        self.lines: list[ReportLine] = []
        self.tables: list[DataTable] = []
        self.other_tables: list[OtherTable] = []
        self.pictures: list[int] = []
        self.facts: list[Fact] = []  # of the lines, in their order
        self.sums: list[PrintedSum] = []
        self.sections = [ReportSection(0, "", Subject(), is_heading=True)]
        self._rule_figures = RuleFigures(rule_figures)
        self._prose = ProseReader(headers, self._rule_figures, self.decimal_mark)
        self._lead_in = ""  # the words that opened the list which is being read
        self._read_parts()
        self._mark_test_site_distances()
        self._mark_safe_distances()

    def origin(self, row: int) -> Origin:
        return self.sheet.origins[self.sheet.lines[row]]

    def section_of(self, row: int) -> ReportSection:
        next_index = bisect_right(self.sections, row, key=lambda section: section.start)
        return self.sections[next_index - 1]

    def is_a_rule_figure(self, fact: Fact) -> bool:
        """Tell whether the rules that the report cites have the fact's number too."""
        return self._rule_figures.contains(Number(fact.text, fact.unit, start=0, end=0))

    def lines_between(self, first: int, last: int) -> list[ReportLine]:
        """Return the lines after the first row and before the last."""
        start = bisect_right(self.lines, first, key=lambda line: line.row)
        end = bisect_right(self.lines, last - 1, key=lambda line: line.row)
        return self.lines[start:end]

    def _parts(self) -> Iterator[ReportPart]:
        """Yield the lines and the parts of tables in their order, and note the pictures."""
        splitter = TableSplitter(self.sheet, self.known, self._rule_figures)
        every_row = range(len(self.sheet.rows))
        for _, block in groupby(every_row, key=lambda row: self.origin(row).block):
            rows = list(block)
            kind = self.origin(rows[0]).kind
            if kind == "row":
                yield from splitter.split(rows)
            elif kind in _TEXT_KINDS:
                for row in rows:
                    yield RowAsText(row, self.sheet.cell(row, 0), may_be_caption=True)
            else:
                self.pictures.append(rows[0])

    def _read_parts(self) -> None:
        pending: RowAsText | None = None  # a line that the next one may finish
        for part in self._parts():
            if isinstance(part, RowAsText):
                self.lines.append(ReportLine(part.row, part.text, self.origin(part.row).kind))
                if pending and _is_continued(pending.text, part.text):
                    pending = pending._replace(text=f"{pending.text} {part.text}")
                    continue
            if pending:
                self._read_line(pending)
                pending = None
            if isinstance(part, RowAsText):
                pending = part
            elif isinstance(part, DataTable):
                self.tables.append(part)
            else:
                self.other_tables.append(part)
        if pending:
            self._read_line(pending)

    def _read_line(self, line: RowAsText) -> None:
        origin = self.origin(line.row)
        if origin.kind == "comment":
            return  # it is no part of the report's calculation, and can only cause a warning
        self._update_sections(line, origin)
        place = self.sheet.place(line.row)
        if total := printed_sum(line.text, place, self.decimal_mark):
            self.sums.append(total)
            return
        context = LineContext(line.row, place, self.sections[-1].subject, self._lead_in)
        facts = self._prose.facts(line.text, context)
        self.facts += facts
        if _OPENS_A_LIST.search(line.text) and mentions(line.text, "quantity_names"):
            self._lead_in = " ".join(line.text.split()[-_MAX_CAPTION_WORDS:])
        elif not any(fact.form is Form.LABELLED for fact in facts):
            self._lead_in = ""

    def _update_sections(self, line: RowAsText, origin: Origin) -> None:
        """Start a section at a heading or a caption, or where a table's caption stops applying."""
        is_heading = origin.kind == "heading"
        title = self._radio_or_mode_named_by(line)
        if is_heading or title or _is_caption_in_table(line, origin):
            title = title or " ".join(line.text.split())
            self.sections.append(ReportSection(line.row, title, subject_of(title), is_heading))
            return
        section = self.sections[-1]
        if section.subject.is_named and self._has_left_its_table(section, origin):
            self.sections.append(ReportSection(line.row, "", Subject(), is_heading=False))

    def _has_left_its_table(self, section: ReportSection, origin: Origin) -> bool:
        """Tell whether a line is past the table in which a section's caption stands."""
        start = self.origin(section.start)
        return start.kind == "row" and origin.block != start.block

    def _radio_or_mode_named_by(self, line: RowAsText) -> str:
        """Return the words with which a line names the radio or the mode of what follows."""
        text = " ".join(line.text.split())
        if says("note", text) or says("together", text):
            return ""
        label, _, value = text.partition(":")
        label, value = label.strip(), value.strip()
        if value and self.known.by_rules(label).key in ("label", "band", "radio"):
            is_mode = mentions(label, "mode_label") and _is_short(value)  # as in "Mode: 802.11b"
            return value if is_mode else ""
        if line.may_be_caption and _is_name_of_radio_or_mode(label, value):
            return label
        return ""

    def _mark_test_site_distances(self) -> None:
        """Beside a field strength, take 3 m as the range of the test site, and not a person's."""
        field_keys = [key for key in self.known.vocabulary.with_role("source") if key.needs]
        if not field_keys or not any("dbuv" in normalise(line.text).lower() for line in self.lines):
            return
        test_distance_key = field_keys[0].needs[0]
        for index, fact in enumerate(self.facts):
            if fact.key == DISTANCE.name and fact.unit == "m" and says("test_range", fact.text):
                self.facts[index] = replace(fact, key=test_distance_key, form=Form.PHRASE)

    def _mark_safe_distances(self) -> None:
        """Take a distance as a result if it repeats one, or has decimals and no result is given."""
        safe_distance_key = f"{CLAIMED}min_distance"
        safe_distances = []
        for fact in self.facts:
            if fact.key == safe_distance_key and not self.is_a_rule_figure(fact):
                safe_distances.append(fact)
        keys = {fact.key for fact in self.facts}
        result_keys = {CLAIMED + name for name in lexicon()["results"]["main"]}
        has_result = bool(self.tables or keys & result_keys)
        has_only_a_limit = f"{CLAIMED}limit" in keys and not has_result
        for index, fact in enumerate(self.facts):
            if fact.key != DISTANCE.name or self.is_a_rule_figure(fact):
                continue
            is_calculated = has_only_a_limit and _DECIMALS.search(fact.text)
            if is_calculated or any(map(fact.restates, safe_distances)):
                self.facts[index] = replace(fact, key=safe_distance_key)


def _is_short(text: str) -> bool:
    return len(text.split()) <= _MAX_CAPTION_WORDS


def _is_caption_in_table(line: RowAsText, origin: Origin) -> bool:
    if origin.kind != "row" or not line.may_be_caption:
        return False
    return ":" not in line.text and _is_short(line.text)


def _is_name_of_radio_or_mode(label: str, value: str) -> bool:
    """Tell whether the start of a line is a caption. `value` is what follows its colon, if any."""
    if not _is_short(label) or _EQUATION_OR_SENTENCE.search(label):
        return False
    if value and mentions(label, "inputs") and not value.startswith("("):
        return False
    if subject_of(label).is_named and not _POWER_OR_GAIN.search(label):
        return bool(technologies(label)) or not value
    if value or mentions(label, "quantity_names"):
        return False
    return mentions(label, "mode_label") or says("numbered", label)


def _is_continued(upper: str, lower: str) -> bool:
    """Tell whether the lower line goes on with an equation, or has the value for a label."""
    if lower.lstrip().startswith("=") or upper.rstrip().endswith("="):
        return True
    return upper.rstrip().endswith(":") and bool(_VALUE_ALONE.match(lower))


def _decimal_mark(sheet: Sheet) -> str:
    """Return the mark that most of the report's measured numbers have."""
    text = "\n".join("  ".join(cells) for cells in sheet.rows)
    comma_count = len(_WITH_DECIMAL_COMMA.findall(text))
    point_count = len(_WITH_DECIMAL_POINT.findall(text))
    return "," if comma_count > point_count else "."
