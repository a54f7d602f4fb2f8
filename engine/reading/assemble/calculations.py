"""Finds every calculation of a report, and gives each the inputs that it may have."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from ...base.typed_numbers import TypedQuantity
from ...model.keys import FREQUENCY
from ..columns.cells import Heading
from ..recognise.column_readings import CLAIMED_LIMITS, SUM
from ..recognise.facts import Fact, Form, Subject, printed_figure
from ..recognise.headers import CLAIMED
from ..recognise.report import RecognisedReport, ReportLine
from ..recognise.report_columns import conditions_named
from ..recognise.vocabulary import lexicon
from .choices import Calculation, InputChoice
from .column_choices import calculation_of_rows
from .frequency_spans import covering_span
from .prose_calculations import ProseCalculations, printed_results
from .scopes import Scope, Scopes, value_of
from .table_calculations import ReportTable, report_tables
from .transmitters import Written

_LINES_OF_A_DESCRIPTION = 4  # a radio's frequency may stand so many lines above another fact
_MAX_THRESHOLD_OPTIONS = 4

_OptionTexts = tuple[tuple[Heading, str], ...]  # the cells of an option, without their places


class Assembly:
    """The calculations of a report, and what became of its tables."""

    def __init__(
        self, report: RecognisedReport, page: int | None, only: Sequence[ReportTable] = ()
    ) -> None:
        """`only` has the tables of results of an exhibit whose text is not to be read."""
        self.report = report
        self.page = page
        self.vocabulary = report.known.vocabulary
        self.tables = list(only) or report_tables(report)
        self.of_the_device = [table for table in self.tables if not table.checks_the_test_system]
        self._text_facts = [] if only else report.facts
        self.summaries: list[ReportTable] = []  # they repeat the results of other tables
        self.elsewhere: list[ReportTable] = []  # results that are not on the chosen page
        self.read = list(only) or self._choose_tables()  # their rows are the transmitters
        self.facts = self._facts_outside_results()
        self.calculations: list[Calculation] = []
        self.no_results: list[Fact] = []  # they looked like results, until they were calculated
        self._scopes = Scopes(self.facts, self.vocabulary)
        self._prose = ProseCalculations(report, self.facts, self._scopes)
        self._table_results = _TableResults(self.read, report)
        self._add_calculations()

    def drop_false_results(self) -> None:
        """Once the readings are confirmed, drop each calculation that has proved to be none."""
        remaining = []
        for calculation in self.calculations:
            if not calculation.has_false_result:
                remaining.append(calculation)
        if not remaining:
            remaining = self.calculations[:1]
        for calculation in self.calculations:
            if calculation not in remaining:
                self.no_results += calculation.first_result_facts
        self.calculations = remaining

    def further_radio(self, power: Fact) -> Calculation:
        """Return the calculation of a radio that has a power in the report, and no result."""
        section = self.report.section_of(power.row)
        passage = []
        for fact in self.facts:
            if self.report.section_of(fact.row) is section and power.subject.may_be(fact.subject):
                passage.append(fact)
        calculation = self._prose.start_calculation(power, passage)
        self._scopes.add_missing_inputs(calculation, self._prose.near_scopes(power, passage))
        return calculation

    def frequency_beside(self, fact: Fact) -> Subject:
        """Return a fact's subject. If that names no radio, add the frequencies around the fact."""
        if fact.subject.is_named:
            return fact.subject
        section = self.report.section_of(fact.row)
        spans = []
        for frequency in self._scopes.facts_with_keys([FREQUENCY.name]):
            is_near = -_LINES_OF_A_DESCRIPTION <= frequency.row - fact.row <= 1
            if not is_near or frequency.form is not Form.LABELLED:
                continue
            if frequency.subject.span and self.report.section_of(frequency.row) is section:
                spans.append(frequency.subject.span)
        if not spans:
            return fact.subject
        return fact.subject._replace(span=covering_span(spans))

    def _is_on_chosen_page(self, row: int) -> bool:
        return self.page in (None, self.report.origin(row).page)

    def _text_facts_on_chosen_page(self) -> list[Fact]:
        return [fact for fact in self._text_facts if self._is_on_chosen_page(fact.row)]

    def _choose_tables(self) -> list[ReportTable]:
        """Return the tables whose rows are transmitters, and fill `summaries` and `elsewhere`."""
        with_results = self._tables_with_new_results()
        tables = []
        for table in with_results:
            if any(map(self._is_on_chosen_page, table.table.rows)):
                tables.append(table)
            else:
                self.elsewhere.append(table)
        if tables or self._text_has_worked_result():
            return sorted(tables, key=lambda table: table.table.row)
        # With no result anywhere, each row that has a power is a transmitter.
        for table in self.of_the_device:
            has_only_powers = table.with_role("source") and table not in with_results
            if has_only_powers and self._is_on_chosen_page(table.table.row):
                tables.append(table)
        return tables

    def _tables_with_new_results(self) -> list[ReportTable]:
        """Return the tables of results, on any page. Those that only repeat go to `summaries`."""
        calculated = [*lexicon()["results"]["main"], "min_distance", "max_gain"]
        tables = []
        without_power = []
        for table in self.of_the_device:
            if table.with_role("measurement"):
                tables.append(table)
            elif table.with_role("source"):
                if table.has_result([*calculated, "threshold"]):
                    tables.append(table)
            elif table.has_result(calculated) or table.with_key(SUM):
                without_power.append(table)
        for table in without_power:
            if self._repeats_results(table, tables) or not table.has_result(calculated):
                self.summaries.append(table)
            else:
                tables.append(table)
        return tables

    def _text_has_worked_result(self) -> bool:
        facts = self._text_facts_on_chosen_page()
        kinds = lexicon()["results"]["worked"]
        return any(printed_results(self.report, facts, names) for names in kinds)

    def _repeats_results(self, table: ReportTable, other_tables: list[ReportTable]) -> bool:
        """Tell whether a table without powers only adds up or repeats what is given elsewhere."""
        main_results = lexicon()["results"]["main"]
        if not other_tables and not printed_results(self.report, self._text_facts, main_results):
            return False
        if table.is_titled_simultaneous or table.with_key(SUM):
            return True
        other_texts = {fact.text for fact in self._text_facts}
        for other_table in other_tables:
            for column in other_table.columns:
                other_texts.update(column.column.texts)
        for column in table.columns:
            is_result = column.key.startswith(CLAIMED) and column.key not in CLAIMED_LIMITS
            if is_result and other_texts.issuperset(column.column.texts):
                return True
        return False

    def _facts_outside_results(self) -> list[Fact]:
        """Return the facts of the text and of the tables that have no results, in their order."""
        facts = list(self._text_facts)
        tables_of_results = [*self.read, *self.summaries, *self.elsewhere]
        for table in self.of_the_device:
            if table not in tables_of_results:
                facts += table.facts()
        return sorted(facts, key=lambda fact: fact.row)

    def _add_calculations(self) -> None:
        worked = self._worked_calculations()
        subjects = [calculation.subjects[0] for calculation in worked.values()]
        for table in self.read:
            subjects += map(table.subject_of, table.positions())
        self._scopes.radios = list({subject._replace(label="") for subject in subjects})
        for table in self.read:
            self._add_table(table)
        for anchor, calculation in worked.items():
            self._prose.complete(calculation, anchor)
            this_and_next_line = self.report.lines_between(anchor.row - 1, anchor.row + 2)
            self._add_conditions(calculation, [line.text for line in this_and_next_line])
            self.calculations.append(calculation)
        self.calculations.sort(key=lambda calculation: calculation.rows[0].index)

    def _worked_calculations(self) -> dict[Fact, Calculation]:
        """Return the calculations in the text, each by its result, or else one by its power."""
        facts = self._text_facts_on_chosen_page()
        kinds = lexicon()["results"]["worked"]
        if self.read:
            return self._calculations_of_results(facts, kinds[0])
        for names in (*kinds, ["threshold"]):
            if calculations := self._calculations_of_results(facts, names):
                return calculations
        power = self._highest_power(facts)
        if power is None:
            return {}
        return {power: self._prose.start_calculation(power, self.facts)}

    def _calculations_of_results(
        self, facts: Sequence[Fact], names: Sequence[str]
    ) -> dict[Fact, Calculation]:
        """Start a calculation for each result of these names that no table has already."""
        results = printed_results(self.report, facts, names)
        results = [result for result in results if not self._table_results.include(result)]
        needs_power = bool(self.read) or "threshold" in names
        calculations = {}
        for result, passage in self._prose.passages(results).items():
            if not needs_power or self._has_power_since_last_table(result, passage):
                calculations[result] = self._prose.start_calculation(result, passage)
        return calculations

    def _highest_power(self, facts: Sequence[Fact]) -> Fact | None:
        values = {}
        for power in self._prose.stated_powers(facts):
            value = value_of(power, self.vocabulary)
            if value is not None:
                values[power] = value
        return max(values, key=lambda power: values[power], default=None)

    def _has_power_since_last_table(self, result: Fact, passage: Sequence[Fact]) -> bool:
        rows_of_tables = [table.table.row for table in self.read if table.table.row < result.row]
        last_table_row = max(rows_of_tables, default=-1)
        return any(power.row > last_table_row for power in self._prose.stated_powers(passage))

    def _add_table(self, table: ReportTable) -> None:
        facts_above = self._facts_in(table.above)[::-1]  # the nearest comes first
        facts_below = self._facts_in(table.below)
        near = [facts_above, facts_below]
        labels = [column.label for column in table.table.columns]
        for line in (*table.above[-1:], *table.below[:2]):
            # A rule's own sentence names every part of the body, and says nothing of the device.
            is_quoted_rule = "≤" in line.text or "<" in line.text
            if not is_quoted_rule:
                labels.append(line.text)
        for indices in self._rows_read_alike(table, near):
            calculation = calculation_of_rows(table, indices)
            calculation.own_facts = facts_above + facts_below
            self._scopes.add_missing_inputs(calculation, near)
            self._add_threshold(calculation)
            self._add_conditions(calculation, labels)
            self.calculations.append(calculation)

    def _facts_in(self, lines: Iterable[ReportLine]) -> list[Fact]:
        rows = {line.row for line in lines}
        return [fact for fact in self._text_facts if fact.row in rows]

    def _rows_read_alike(self, table: ReportTable, near: Sequence[Scope]) -> list[list[int]]:
        """Group the rows that fill the same columns and would take the same facts."""
        groups: dict[object, list[int]] = {}
        # Rows with the same keys and subject take the same facts, so those are found only once.
        outside_inputs: dict[tuple[frozenset[str], Subject], tuple[_OptionTexts, ...]] = {}
        for index in table.positions():
            keys = table.filled_keys(index)
            subject = table.subject_of(index)
            if (keys, subject) not in outside_inputs:
                outside_inputs[keys, subject] = self._inputs_from_outside(table, index, near)
            groups.setdefault((keys, outside_inputs[keys, subject]), []).append(index)
        return list(groups.values())

    def _inputs_from_outside(
        self, table: ReportTable, index: int, near: Sequence[Scope]
    ) -> tuple[_OptionTexts, ...]:
        """Return the options that one row would get for the inputs that its table lacks."""
        calculation = calculation_of_rows(table, [index])
        count_in_table = len(calculation.inputs)
        self._scopes.add_missing_inputs(calculation, near)
        options = []
        for choice in calculation.inputs[count_in_table:]:
            for option in choice.options:
                cells = option.cells[0]
                options.append(tuple((heading, cell.text) for heading, cell in cells.items()))
        return tuple(options)

    def _add_threshold(self, calculation: Calculation) -> None:
        """Offer the thresholds outside a table of powers. One is checked if it is reproduced."""
        threshold_key = f"{CLAIMED}threshold"
        result_keys = [CLAIMED + name for name in lexicon()["results"]["confirming"]]
        if calculation.possible_keys().intersection([threshold_key, *result_keys]):
            return
        thresholds = self._scopes.facts_with_keys([threshold_key])
        thresholds = [fact for fact in thresholds if fact.form > Form.LOOSE and fact.unit]
        options = [calculation.empty_option()]
        options += map(calculation.option_of, thresholds[:_MAX_THRESHOLD_OPTIONS])
        calculation.results.append(InputChoice(options))

    def _add_conditions(self, calculation: Calculation, labels: Sequence[str]) -> None:
        """Offer each condition that the labels suggest, such as exposure of the extremities.

        It is only an option, because it applies only if the report compares with its limit.
        """
        for key, word in conditions_named(labels):
            if key in self.vocabulary.typed and key not in calculation.possible_keys():
                cell = Written(word, calculation.rows[0].place)
                condition = calculation.constant_option({Heading("the printed limit", key): cell})
                calculation.inputs.append(InputChoice([calculation.empty_option(), condition]))


class _TableResults:
    """The results that some tables report, in order, so that a value is quick to find."""

    def __init__(self, tables: Sequence[ReportTable], report: RecognisedReport) -> None:
        self._tables = tables
        self._notation = report.notation
        self._by_unit: dict[str | None, list[TypedQuantity]] = {}

    def include(self, result: Fact) -> bool:
        """Tell whether a result in the text repeats a cell, as a conclusion does."""
        if result.figure is None:
            return False
        if result.unit not in self._by_unit:
            self._by_unit[result.unit] = self._sorted_figures(result.unit)
        figures = self._by_unit[result.unit]
        index = bisect_left(figures, result.figure.at(), key=lambda figure: figure.at())
        neighbours = figures[max(0, index - 1) : index + 1]
        return any(figure.agrees_with(result.figure) for figure in neighbours)

    def _sorted_figures(self, unit: str | None) -> list[TypedQuantity]:
        """Return every reported result, read in this unit, in rising order."""
        texts = []
        for table in self._tables:
            for column in table.columns:
                if column.key.startswith(CLAIMED):
                    texts += column.column.texts
        figures = []
        for text in texts:
            if figure := printed_figure(text, unit, self._notation):
                figures.append(figure)
        return sorted(figures, key=lambda figure: figure.at())
