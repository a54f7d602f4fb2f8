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
from .report_tables import DataTable, OtherTable, Part, RowAsText, TableReader
from .vocabulary import lexicon, mentions, says, technologies

_LONGEST_CAPTION = 10  # words
_TEXT_KINDS = ("line", "heading", "comment")


class ReportLine(NamedTuple):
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
    def __init__(self, sheet: Sheet, known: ReportHeaders, rule_figures: Collection[float]) -> None:
        self.sheet, self.known = sheet, known
        self.decimal_mark = _decimal_mark(sheet)
        self.notation = Notation(frozenset(self.decimal_mark))
        self.prose = ProseReader(known, rule_figures, self.decimal_mark)
        self.lines: list[ReportLine] = []
        self.tables: list[DataTable] = []
        self.other_tables: list[OtherTable] = []
        self.pictures: list[int] = []
        self.facts: list[Fact] = []  # of the lines, in their order
        self.sums: list[PrintedSum] = []
        self.sections = [ReportSection(0, "", Subject(), True)]
        self._lead_in = ""
        self._read()
        self._find_test_distances()
        self._find_safe_distances()

    def origin(self, row: int) -> Origin:
        return self.sheet.origins[self.sheet.lines[row]]

    def section_of(self, row: int) -> ReportSection:
        position = bisect_right(self.sections, row, key=lambda section: section.start)
        return self.sections[position - 1]

    def is_a_rule_figure(self, fact: Fact) -> bool:
        return self.prose.is_in_the_rules(Number(fact.text, fact.unit, 0, 0))

    def lines_between(self, first: int, last: int) -> list[ReportLine]:
        """Return the lines after the first row and before the last."""
        start = bisect_right(self.lines, first, key=lambda line: line.row)
        end = bisect_right(self.lines, last - 1, key=lambda line: line.row)
        return self.lines[start:end]

    def _read(self) -> None:
        waiting: RowAsText | None = None  # a line that the next one may finish
        for part in self._parts():
            if waiting and isinstance(part, RowAsText) and _is_unfinished(waiting.text, part.text):
                self.lines.append(ReportLine(part.row, part.text, self.origin(part.row).kind))
                waiting = waiting._replace(text=f"{waiting.text} {part.text}")
                continue
            if waiting:
                self._read_line(waiting)
            waiting = None
            if isinstance(part, RowAsText):
                self.lines.append(ReportLine(part.row, part.text, self.origin(part.row).kind))
                waiting = part
            elif isinstance(part, DataTable):
                self.tables.append(part)
            else:
                self.other_tables.append(part)
        if waiting:
            self._read_line(waiting)

    def _find_test_distances(self) -> None:
        """Beside a field strength, 3 m is the range of the test site and not where a person is."""
        fields = [key for key in self.known.vocabulary.with_role("source") if key.needs]
        if not fields or not any("dbuv" in normalise(line.text).lower() for line in self.lines):
            return
        for position, fact in enumerate(self.facts):
            if fact.key == DISTANCE.name and fact.unit == "m" and says("test_range", fact.text):
                self.facts[position] = replace(fact, key=fields[0].needs[0], form=Form.PHRASE)

    def _find_safe_distances(self) -> None:
        """A distance is a result if it repeats one, or has decimals where nothing else is."""
        safe = f"{CLAIMED}min_distance"
        known = [f for f in self.facts if f.key == safe and not self.is_a_rule_figure(f)]
        results = {CLAIMED + name for name in lexicon()["results"]["main"]}
        has_no_result = not self.tables and results.isdisjoint(fact.key for fact in self.facts)
        has_limit = any(fact.key == f"{CLAIMED}limit" for fact in self.facts)
        for position, fact in enumerate(self.facts):
            if fact.key != DISTANCE.name or self.is_a_rule_figure(fact):
                continue
            is_calculated = has_no_result and has_limit and re.search(r"\.\d*[1-9]", fact.text)
            if is_calculated or any(map(fact.restates, known)):
                self.facts[position] = replace(fact, key=safe)

    def _parts(self) -> Iterator[Part]:
        tables = TableReader(self.sheet, self.known, self.prose.is_in_the_rules)
        for _, block in groupby(range(len(self.sheet.rows)), lambda row: self.origin(row).block):
            rows = list(block)
            kind = self.origin(rows[0]).kind
            if kind == "row":
                yield from tables.parts(rows)
            elif kind in _TEXT_KINDS:
                yield from (
                    RowAsText(row, self.sheet.cell(row, 0), is_caption=True) for row in rows
                )
            else:
                self.pictures.append(rows[0])

    def _read_line(self, line: RowAsText) -> None:
        origin, place = self.origin(line.row), self.sheet.place(line.row)
        if origin.kind == "comment":
            return  # it is no part of the report's own calculation, and is only weighed
        self._open_section(line, origin)
        if total := printed_sum(line.text, place, self.decimal_mark):
            self.sums.append(total)
            return
        context = LineContext(line.row, place, self.sections[-1].subject, self._lead_in)
        facts = self.prose.facts(line.text, context)
        self.facts += facts
        if re.search(r"(:|\b(is|are|of))$", line.text) and mentions(line.text, "quantity_names"):
            self._lead_in = " ".join(line.text.split()[-_LONGEST_CAPTION:])
        elif not any(fact.form is Form.LABELLED for fact in facts):
            self._lead_in = ""

    def _open_section(self, line: RowAsText, origin: Origin) -> None:
        last = self.sections[-1]
        title = self._title(line)
        is_caption_in_a_table = line.is_caption and origin.kind == "row" and ":" not in line.text
        if (
            origin.kind == "heading"
            or title
            or (is_caption_in_a_table and len(line.text.split()) <= _LONGEST_CAPTION)
        ):
            title = title or " ".join(line.text.split())
            self.sections.append(
                ReportSection(line.row, title, subject_of(title), origin.kind == "heading")
            )
        elif last.subject.is_named and self._has_left_its_table(last, origin):
            self.sections.append(ReportSection(line.row, "", Subject(), False))

    def _has_left_its_table(self, section: ReportSection, origin: Origin) -> bool:
        """A caption inside a table holds for that table alone."""
        start = self.origin(section.start)
        return start.kind == "row" and origin.block != start.block

    def _title(self, line: RowAsText) -> str:
        """Return the words with which a line names the radio or the mode of what follows."""
        text = " ".join(line.text.split())
        lead, _, rest = (part.strip() for part in text.partition(":"))
        if says("note", text) or says("together", text):
            return ""
        if rest and self.known.by_rules(lead).key in ("label", "band", "radio"):
            is_mode = mentions(lead, "mode_label") and len(rest.split()) <= _LONGEST_CAPTION
            return rest if is_mode else ""
        if not line.is_caption or len(lead.split()) > _LONGEST_CAPTION or re.search(r"=|\.$", lead):
            return ""
        if rest and mentions(lead, "inputs") and not rest.startswith("("):
            return ""
        if subject_of(lead).is_named and not re.search(r"\d ?(dB|mW)", lead):
            return lead if technologies(lead) or not rest else ""
        is_a_name = mentions(lead, "mode_label") or says("numbered", lead)
        is_a_name = is_a_name and not mentions(lead, "quantity_names")
        return lead if is_a_name and not rest else ""


def _is_unfinished(upper: str, lower: str) -> bool:
    """An equation may go on in the next line, and a label's value may stand there."""
    if lower.lstrip().startswith("=") or upper.rstrip().endswith("="):
        return True
    return upper.rstrip().endswith(":") and bool(
        re.match(r"[-+]?\d[\d.,]* ?\(?[A-Za-z/²2]+\)?$", lower)
    )


def _decimal_mark(sheet: Sheet) -> str:
    """Return the mark that most of the report's measured numbers have."""
    text = "\n".join("  ".join(cells) for cells in sheet.rows)
    commas = re.findall(r"(?<![\d.,])(?:0,\d+|\d{1,4},\d{1,2}|\d,\d{4,})(?![\d.,])", text)
    points = re.findall(r"(?<![\d.,])(?:0\.\d+|\d+\.\d+ ?\(?(?:dB|mW))", text)
    return "," if len(commas) > len(points) else "."
