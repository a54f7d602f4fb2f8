"""Takes a report through the stages: extract, recognise, assemble, confirm and account."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np

from ..base.errors import InputError, Place, suggest
from ..base.files import file_error
from ..model.device import MAX_TRANSMITTERS, Device
from ..model.doubts import Doubt, ReadingEntry
from ..model.keys import Vocabulary, read_distance
from ..model.settings import Setting
from .account.fact_account import TEXT_DIFFERS, FactAccount
from .account.report_notes import add_sums, drop_unreadable_cells, weigh_notes
from .account.taken_values import taken_entries, unconfirmed_values, unused_entries
from .account.unread_parts import PartAccount
from .account.unused_inputs import UnusedInputs
from .account.unused_results import higher_results, results_of_other_radios
from .assemble.calculations import Assembly
from .assemble.choices import Calculation
from .assemble.groups import group_rows, regrouped
from .assemble.identifiers import add_identifiers
from .assemble.our_exhibit import (
    OurExhibit,
    first_results,
    left_unread,
    our_exhibit,
    shared_inputs,
    tables_of_results,
)
from .assemble.position_rows import read_position_column, with_a_row_for_each_position
from .assemble.report_rows import NAME, fill_rows, name_rows
from .assemble.settings import SET
from .assemble.table import TableLayout, TransmitterRow
from .assemble.transmitters import RowCells, Written, too_many_transmitters
from .columns.cells import Heading
from .confirm.readings import PossibleValues, confirm
from .extract.report import read_report
from .options import ReadOptions
from .recognise.headers import header_identity
from .recognise.page_cues import may_bear_on_reading
from .recognise.printed_sums import PrintedSum
from .recognise.report import RecognisedReport
from .recognise.report_headers import ReportHeaders

_RETYPE = "type its values into a table: 'rfcomply init device.xlsx' writes one to start from"
_MAX_RADIOS_WITHOUT_RESULT = 50
_MAX_TABLES_LISTED = 20
_EXHIBIT_SUM_LABELS = ("Total exposure ratio", "Sum")  # older exhibits say Sum


class CitedRules(Protocol):
    """What the reader needs of the rules that a report cites."""

    @property
    def figures(self) -> Collection[float]:
        """Return every number in the rules."""

    @property
    def possible_values(self) -> PossibleValues:
        """Return a function that evaluates rows by each method of the rules."""

    def named_in(self, device: Device) -> Device:
        """Return the device, naming these rules as those to evaluate it under."""


class ReportFile:
    """A PDF, a Word file or a text, read from disk once."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        if options.sheet:
            raise file_error(path, "--sheet is for workbooks", "give --page")
        self.path = path
        self.options = options
        content, sheet = read_report(path, options, may_bear_on_reading)
        self.text = content.text
        self.pages = content.pages
        self.original = sheet  # before the user's edits
        self.sheet = sheet.edited(options.edits).without(options.skip_rows)
        self.exhibit = our_exhibit(self.text)  # None unless rfcomply wrote the report
        # These are of the last reading, for the web page to show.
        self.assembly: Assembly | None = None
        self.last_layout: TableLayout | None = None

    def layout(
        self, vocabulary: Vocabulary, settings: Sequence[Setting], rules: CitedRules
    ) -> TableLayout:
        """Return the report as a row for each transmitter and position, under some rules' keys."""
        headers = ReportHeaders(vocabulary, self.options.columns)
        report = RecognisedReport(self.sheet, headers, rules.figures)
        self._check_chosen_columns(report)
        reading = _ReportReading(report, self.options, rules, self.exhibit)
        self.assembly = reading.assembly
        if not reading.calculations:
            raise self._nothing_found_error(reading.assembly)
        self.last_layout = regrouped(reading.layout(settings), self.options.grouping)
        return with_a_row_for_each_position(self.last_layout)

    def _check_chosen_columns(self, report: RecognisedReport) -> None:
        """Refuse a `--column` for a header that no table has."""
        labels: list[str] = []
        for table in report.tables:
            labels += [column.label for column in table.columns]
        missing = report.known.overrides.keys() - set(map(header_identity, labels))
        if missing:
            header = missing.pop()
            raise file_error(self.path, f"--column: no header '{header}'", suggest(header, labels))

    def _nothing_found_error(self, assembly: Assembly) -> InputError:
        page = self.options.page
        if self._is_scan(assembly.report):
            message = "this is a scan: it has pictures of text, and no text to read"
            remedy = f"ask the lab for the original file, or {_RETYPE}"
        elif page is not None and assembly.elsewhere:
            names = "; ".join(table.name for table in assembly.elsewhere[:_MAX_TABLES_LISTED])
            message = f"no results on page {page}"
            remedy = f"there are some here: {names}"
        else:
            message = "no RF exposure result and no transmitter's power is found"
            remedy = _RETYPE
        return file_error(self.path, message, remedy)

    def _is_scan(self, report: RecognisedReport) -> bool:
        """Tell whether the chosen page or most pages are scanned, or there are only pictures."""
        origins = [report.origin(row) for row in report.pictures]
        scanned_pages = {origin.page for origin in origins if origin.kind == "scan"}
        if self.options.page in scanned_pages or len(scanned_pages) > self.pages / 2:
            return True
        return bool(report.pictures) and not report.lines


class _ReportReading:
    """Assembles, confirms and accounts for a recognised report, once."""

    def __init__(
        self,
        report: RecognisedReport,
        options: ReadOptions,
        rules: CitedRules,
        exhibit: OurExhibit | None,
    ) -> None:
        self.report = report
        self.page = options.page
        self.rules = rules
        self.exhibit = exhibit
        self.default_cells: RowCells = {}  # for a row that states no value of their key
        if options.distance is not None:
            read_distance(options.distance)  # this raises an error if it is no distance
            heading = Heading("--distance", "distance")
            self.default_cells[heading] = Written(options.distance, Place(""))
        self.exhibit_tables = tables_of_results(report) if exhibit else []
        self.assembly = Assembly(report, self.page, first_results(self.exhibit_tables, self.page))
        self.shared_cells: RowCells = {}  # that an exhibit states once for all of its rows
        if exhibit and self.assembly.read:
            self.shared_cells = shared_inputs(self.assembly.read[0])
        self.default_cells |= self.shared_cells
        self.calculations = list(self.assembly.calculations)
        if len(self._rows()) > MAX_TRANSMITTERS:
            raise InputError(too_many_transmitters(report.sheet.place(0)))

    def _rows(self) -> list[TransmitterRow]:
        rows: list[TransmitterRow] = []
        for calculation in self.calculations:
            rows += calculation.rows
        return rows

    def layout(self, settings: Sequence[Setting]) -> TableLayout:
        """Return the report as one table, with the account of how it was read."""
        self._confirm(self.calculations, {})
        self.assembly.drop_false_results()
        self.calculations = list(self.assembly.calculations)
        radios_without_result = self._add_radios_without_result()
        layout = self._flat_table()
        if settings:
            # The names in the settings are known only once the report is read without them.
            layout = self._read_again_with(settings, layout)
        drop_unreadable_cells(layout, self.report)
        if self.exhibit:
            self._account_for_exhibit(layout, self.exhibit)
        else:
            self._account_for_report(layout)
            _warn_of_radios_without_result(layout, radios_without_result)
        return layout

    def _read_again_with(self, settings: Sequence[Setting], layout: TableLayout) -> TableLayout:
        """Choose the readings again with the user's settings. The rows keep their names."""
        names = [row.cells[NAME] for row in layout.rows]
        changed_layout = layout.with_settings(settings)
        set_cells: dict[TransmitterRow, RowCells] = {}
        for row, changed_row in zip(layout.rows, changed_layout.rows, strict=True):
            cells = changed_row.cells.items()
            set_cells[row] = {heading: cell for heading, cell in cells if heading.label == SET}
        self._confirm(self.calculations, set_cells)
        return self._flat_table(names).with_settings(settings, in_place=True)

    def _confirm(
        self, calculations: Sequence[Calculation], set_cells: Mapping[TransmitterRow, RowCells]
    ) -> None:
        """Choose the reading of each calculation, and fill its rows by it."""
        given: dict[TransmitterRow, RowCells] = {}
        for calculation in calculations:
            for row in calculation.rows:
                given[row] = self.default_cells | set_cells.get(row, {})
        vocabulary = self.report.known.vocabulary
        confirm(calculations, self.rules.possible_values, self.report.notation, vocabulary, given)
        for calculation in calculations:
            fill_rows(calculation, self.report)

    def _add_radios_without_result(self) -> list[Calculation]:
        """Add and return a calculation for each radio that has a power and no result.

        Such a radio is a transmitter all the same.
        """
        if self.page:
            return []
        powers = FactAccount(self.assembly, self.calculations).powers_without_a_row()
        powers = powers[:_MAX_RADIOS_WITHOUT_RESULT]
        calculations = [self.assembly.further_radio(power) for power in powers]
        if calculations:
            self._confirm(calculations, {})
            self.calculations += calculations
        return calculations

    def _flat_table(self, names: Sequence[Written] = ()) -> TableLayout:
        """Return the rows of all calculations as one table, named and grouped."""
        report = self.report
        sheet = replace(report.sheet, notation=report.notation)
        rows = self._rows()
        layout = TableLayout(sheet, report.known, [], list(sheet.notes), rows=rows, is_report=True)
        read_position_column(layout, is_ours=bool(self.exhibit))
        name_rows(rows)
        for row in rows:
            row.cells = self.shared_cells | row.cells
        for row, name in zip(rows, names, strict=False):
            row.cells[NAME] = name
        add_identifiers(layout, report, self.exhibit)
        table_sums: list[PrintedSum] = []
        for table in (*self.assembly.read, *self.assembly.summaries):
            table_sums += table.sums()
        add_sums(layout, [*self._sums_in_text(), *table_sums], report)
        group_rows(layout, self._lines_for_grouping(), has_sum=bool(report.sums or table_sums))
        return layout

    def _lines_for_grouping(self) -> list[tuple[str, str]]:
        """Return the place and text of each line that may say which rows transmit together."""
        lines = []
        if not self.exhibit:
            for line in self.report.lines:
                lines.append((str(self.report.origin(line.row)), line.text))
        for table in self.assembly.summaries:
            for position in table.positions():
                label = table.label_of(position)
                if "+" in label:
                    lines.append((table.name, f"Simultaneous transmission: {label}"))
        return lines

    def _sums_in_text(self) -> list[PrintedSum]:
        """Return the sums in the lines of the report that belong to the rows that are read."""
        sums = [total for total in self.report.sums if self.page in (None, total.place.page)]
        if not self.exhibit:
            return sums
        sum_lines = self._exhibit_sum_lines()
        return [total for total in sums if total.place.line in sum_lines]

    def _exhibit_sum_lines(self) -> set[int]:
        """Return the lines with sums, from the results that are read up to the next unread ones."""
        start = self.assembly.read[0].table.row
        end = len(self.report.sheet.rows)
        for results in self.exhibit_tables:
            if results not in self.assembly.read and results.table.row > start:
                end = min(end, results.table.row)
        line_numbers = set()
        for line in self.report.lines_between(start, end):
            if line.text.startswith(_EXHIBIT_SUM_LABELS):
                line_numbers.add(self.report.sheet.lines[line.row])
        return line_numbers

    def _account_for_exhibit(self, layout: TableLayout, exhibit: OurExhibit) -> None:
        """Note what was read and left unread in a report that rfcomply wrote."""
        # Its labels are dropped, because a name such as "2 m vertical" is only a name.
        for row in layout.rows:
            cells = row.cells.items()
            row.cells = {heading: cell for heading, cell in cells if heading.key != "label"}
        entries, doubts = left_unread(exhibit, self.exhibit_tables, self.assembly.read, self.page)
        for table in self.assembly.read:
            layout.account.append(ReadingEntry(f"read: {table.name}", table.name))
        layout.account += entries
        every_row = np.arange(len(layout.rows))
        for doubt_id, message, factor in doubts:
            layout.doubts.append(Doubt(doubt_id, message, every_row, factor))

    def _account_for_report(self, layout: TableLayout) -> None:
        """Note what was used of a lab's report, and warn of all else that may affect the result."""
        parts = PartAccount(self.assembly, self.calculations, len(layout.rows))
        parts.run()
        facts = FactAccount(self.assembly, self.calculations)
        layout.account[:0] = [*parts.entries, *taken_entries(facts), *unused_entries(facts)]
        layout.doubts += parts.doubts
        layout.doubts += unconfirmed_values(facts)
        layout.doubts += higher_results(facts)
        layout.doubts += results_of_other_radios(facts)
        layout.doubts += UnusedInputs(facts).doubts()
        weigh_notes(layout, self.assembly, self.calculations)


def _warn_of_radios_without_result(layout: TableLayout, radios: Sequence[Calculation]) -> None:
    for calculation in radios:
        row = calculation.rows[0]
        message = (
            f"{row.place.cell.capitalize()} gives a power for {row.cells[NAME].text}, "
            "which has no result in the report. It is evaluated with the others."
        )
        layout.doubts.append(Doubt(TEXT_DIFFERS, message, np.array([layout.rows.index(row)])))
