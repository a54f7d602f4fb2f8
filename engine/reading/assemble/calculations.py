"""Finds every calculation of a report, and gives each the inputs that it may have."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from ...base.typed_numbers import TypedQuantity
from ...model.keys import FREQUENCY
from ..columns.cells import Heading
from ..recognise.facts import Fact, Form, Subject, printed_figure
from ..recognise.headers import CLAIMED
from ..recognise.report import RecognisedReport
from ..recognise.report_columns import CLAIMED_LIMITS, SUM, conditions_named
from ..recognise.vocabulary import lexicon
from .choices import Calculation, InputChoice, ReadingOption
from .prose_calculations import ProseCalculations, printed_results
from .scopes import Scope, Scopes, source_names, value_of
from .table_calculations import ReportTable, report_tables
from .transmitters import Written

_LINES_OF_A_DESCRIPTION = 4


class Assembly:
    """The calculations of a report, and what became of its tables."""

    def __init__(
        self, report: RecognisedReport, page: int | None, only: Sequence[ReportTable] = ()
    ) -> None:
        """`only` are the tables of results of an exhibit whose text is not to be read."""
        self.report, self.page, self.vocabulary = report, page, report.known.vocabulary
        self.tables = list(only) or report_tables(report)
        self.of_the_device = [table for table in self.tables if not table.checks_the_test_system]
        self.text_facts = [] if only else report.facts
        self.summaries: list[ReportTable] = []  # they repeat the results of other tables
        self.elsewhere: list[ReportTable] = []  # results that are not on the chosen page
        self.read = list(only) or self._tables_of_results()
        facts = list(self.text_facts)
        for table in self.of_the_device:
            if table not in (*self.read, *self.summaries, *self.elsewhere):
                facts += table.facts()
        self.facts = sorted(facts, key=lambda fact: fact.row)
        self.scopes = Scopes(self.facts, self.vocabulary)
        self.prose = ProseCalculations(report, self.facts, self.scopes)
        self.calculations: list[Calculation] = []
        self.no_results: list[Fact] = []  # they looked like results, until they were calculated
        self._printed_cells: dict[str | None, list[TypedQuantity]] = {}
        self._assemble()

    def _is_wanted(self, row: int) -> bool:
        return self.page in (None, self.report.origin(row).page)

    def _tables_of_results(self) -> list[ReportTable]:
        results = lexicon()["results"]
        computed = [*results["main"], "min_distance", "max_gain"]
        with_power, without_power = [], []
        for table in self.of_the_device:
            has_power = table.with_role("source")
            if table.with_role("measurement") or (
                has_power and table.has_result([*computed, "threshold"])
            ):
                with_power.append(table)
            elif not has_power and (table.has_result(computed) or table.with_key(SUM)):
                without_power.append(table)
        read = list(with_power)
        for table in without_power:
            is_summary = self._repeats_results(table, read) or not table.has_result(computed)
            (self.summaries if is_summary else read).append(table)
        wanted = [table for table in read if any(map(self._is_wanted, table.table.rows))]
        self.elsewhere = [table for table in read if table not in wanted]
        text = [fact for fact in self.text_facts if self._is_wanted(fact.row)]
        if wanted or any(printed_results(self.report, text, names) for names in results["worked"]):
            return sorted(wanted, key=lambda table: table.table.row)
        # With no result anywhere, each row that has a power is a transmitter.
        powers = [table for table in self.of_the_device if table.with_role("source")]
        return [table for table in powers if table not in read and self._is_wanted(table.table.row)]

    def _repeats_results(self, table: ReportTable, read: list[ReportTable]) -> bool:
        """Whether a table without powers only sums or sums up what the others give."""
        if not read and not printed_results(
            self.report, self.text_facts, lexicon()["results"]["main"]
        ):
            return False
        if table.is_of_sums or table.with_key(SUM):
            return bool(read) or bool(self.text_facts)
        earlier = {
            text for other in read for column in other.columns for text in column.column.texts
        }
        earlier.update(fact.text for fact in self.text_facts)
        results = [
            c for c in table.columns if c.key.startswith(CLAIMED) and c.key not in CLAIMED_LIMITS
        ]
        return any(earlier.issuperset(column.column.texts) for column in results)

    def _assemble(self) -> None:
        worked = self._worked_calculations()
        subjects = [calculation.subjects[0] for calculation in worked.values()]
        for table in self.read:
            subjects += map(table.subject_of, table.positions())
        self.scopes.radios = list({subject._replace(label="") for subject in subjects})
        for table in self.read:
            self._add_table(table)
        for anchor, calculation in worked.items():
            self.prose.complete(calculation, anchor)
            self._add_conditions(
                calculation,
                [line.text for line in self.report.lines_between(anchor.row - 1, anchor.row + 2)],
            )
            self.calculations.append(calculation)
        self.calculations.sort(key=lambda calculation: calculation.rows[0].index)

    def _worked_calculations(self) -> dict[Fact, Calculation]:
        text = [fact for fact in self.text_facts if self._is_wanted(fact.row)]
        results = lexicon()["results"]
        kinds = results["worked"][:1] if self.read else [*results["worked"], ["threshold"]]
        for names in kinds:
            anchors = [
                a for a in printed_results(self.report, text, names) if not self._is_in_a_table(a)
            ]
            worked = {}
            for anchor, passage in self.prose.passages(anchors).items():
                may_stand_alone = not self.read and "threshold" not in names
                if may_stand_alone or self._has_own_power(anchor, passage):
                    worked[anchor] = self.prose.calculation(anchor, passage)
            if worked:
                return worked
        powers = [f for f in text if f.key in source_names(self.vocabulary) and f.form > Form.LOOSE]
        powers = [fact for fact in powers if value_of(fact, self.vocabulary) is not None]
        if self.read or not powers:
            return {}
        strongest = max(powers, key=lambda fact: value_of(fact, self.vocabulary) or 0)
        return {strongest: self.prose.calculation(strongest, self.facts)}

    def _has_own_power(self, anchor: Fact, passage: Sequence[Fact]) -> bool:
        tables = [table.table.row for table in self.read if table.table.row < anchor.row]
        start = max(tables, default=-1)
        sources = source_names(self.vocabulary)
        return any(f.key in sources and f.form > Form.LOOSE and f.row > start for f in passage)

    def _is_in_a_table(self, result: Fact) -> bool:
        """Whether a result in the text repeats a cell, as a conclusion does."""
        if result.unit not in self._printed_cells:
            self._printed_cells[result.unit] = self._results_of_tables(result.unit)
        if result.figure is None:
            return False
        figures, value = self._printed_cells[result.unit], result.figure.at()
        position = bisect_left(figures, value, key=lambda figure: figure.at())
        nearest = figures[max(0, position - 1) : position + 1]
        return any(figure.agrees_with(result.figure) for figure in nearest)

    def _results_of_tables(self, unit: str | None) -> list[TypedQuantity]:
        """Return every printed result of the tables, in rising order."""
        figures = []
        for table in self.read:
            for column in table.columns:
                for text in column.column.texts if column.key.startswith(CLAIMED) else ():
                    figures.append(printed_figure(text, unit, self.report.notation))
        return sorted(filter(None, figures), key=lambda figure: figure.at())

    def _add_table(self, table: ReportTable) -> None:
        near = [self._facts_in(line.row for line in lines) for lines in (table.above, table.below)]
        near[0] = near[0][::-1]
        for positions in self._rows_read_alike(table, near):
            calculation = table.calculation(positions)
            calculation.own_facts = [*near[0], *near[1]]
            self.scopes.complete(calculation, near)
            self._add_limits(calculation)
            labels = [column.label for column in table.table.columns]
            # A rule's own sentence names every part of the body, and says nothing of the device.
            lines = [line.text for line in (*table.above[-1:], *table.below[:2])]
            labels += [line for line in lines if not re.search("[≤<]", line)]
            self._add_conditions(calculation, labels)
            self.calculations.append(calculation)

    def _facts_in(self, rows: Iterable[int]) -> list[Fact]:
        wanted = set(rows)
        return [fact for fact in self.text_facts if fact.row in wanted]

    def _rows_read_alike(self, table: ReportTable, near: Sequence[Scope]) -> list[list[int]]:
        """Group the rows that fill the same columns and would take the same facts."""
        groups: dict[object, list[int]] = {}
        taken: dict[tuple[frozenset[str], Subject], object] = {}
        for position in table.positions():
            keys = frozenset(c.key for c in table.columns if table.cell(c, position).text)
            subject = table.subject_of(position)
            if (keys, subject) not in taken:
                alone = table.calculation([position])
                start = len(alone.inputs)
                self.scopes.complete(alone, near)
                options = [option for choice in alone.inputs[start:] for option in choice.options]
                taken[keys, subject] = tuple(map(_texts_of, options))
            groups.setdefault((keys, taken[keys, subject]), []).append(position)
        return list(groups.values())

    def _add_limits(self, calculation: Calculation) -> None:
        """A threshold that stands outside a table of powers is checked if it is reproduced."""
        key = f"{CLAIMED}threshold"
        results = (key, *(CLAIMED + name for name in lexicon()["results"]["confirming"]))
        if calculation.keys(0).intersection(results):
            return
        facts = [
            fact for fact in self.scopes.of_keys([key]) if fact.form > Form.LOOSE and fact.unit
        ]
        options = [calculation.option_of(fact) for fact in facts[:4]]
        calculation.results.append(InputChoice([calculation.nothing(), *options]))

    def _add_conditions(self, calculation: Calculation, labels: Sequence[str]) -> None:
        """A limit for the extremities is the calculation's own only if it is the one compared."""
        for name, word in conditions_named(labels):
            if name in self.vocabulary.typed and name not in calculation.keys(0):
                cells = {
                    Heading("the printed limit", name): Written(word, calculation.rows[0].place)
                }
                options = [calculation.nothing(), ReadingOption([cells] * len(calculation.rows))]
                calculation.inputs.append(InputChoice(options))

    def drop_false_results(self) -> None:
        """Once the readings are confirmed, drop each calculation that has proved to be none."""
        real = [calculation for calculation in self.calculations if not calculation.has_no_result]
        real = real or self.calculations[:1]
        for calculation in self.calculations:
            if calculation not in real:
                self.no_results += calculation.results[0].options[0].facts
        self.calculations = real

    def further_radio(self, power: Fact) -> Calculation:
        """Return the calculation of a radio that has a power in the report, and no result."""
        section = self.report.section_of(power.row)
        passage = [fact for fact in self.facts if self.report.section_of(fact.row) is section]
        passage = [fact for fact in passage if power.subject.may_be(fact.subject)]
        calculation = self.prose.calculation(power, passage)
        self.scopes.complete(calculation, self.prose.near(power, passage))
        return calculation

    def frequency_beside(self, fact: Fact) -> Subject:
        """Return a fact's subject, with the frequency in the lines around it."""
        if fact.subject.is_named:
            return fact.subject
        section, subject = self.report.section_of(fact.row), fact.subject
        for other in self.scopes.of_keys([FREQUENCY.name]):
            is_near = -_LINES_OF_A_DESCRIPTION <= other.row - fact.row <= 1
            if (
                is_near
                and other.form is Form.LABELLED
                and self.report.section_of(other.row) is section
            ):
                spans = [span for span in (subject.span, other.subject.span) if span]
                if spans:
                    subject = subject._replace(span=(min(spans)[0], max(high for _, high in spans)))
        return subject


def _texts_of(option: ReadingOption) -> tuple[tuple[Heading, str], ...]:
    return tuple((heading, cell.text) for heading, cell in option.cells[0].items())
