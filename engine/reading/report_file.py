"""Takes a report through the stages: extract, recognise, assemble, confirm and account."""

from collections.abc import Collection, Sequence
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
_MOST_FURTHER_RADIOS = 50


class CitedRules(Protocol):
    """What the reader needs of the rules that a report cites."""

    @property
    def figures(self) -> Collection[float]:
        """Every number in them."""

    @property
    def possible_values(self) -> PossibleValues:
        """The values that each of their methods gives."""

    def named_in(self, device: Device) -> Device:
        """Return the device with these rules as its own."""


class ReportFile:
    """A PDF, a Word file or a text, read from disk once."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        if options.sheet:
            raise file_error(path, "--sheet is for workbooks", "give --page")
        self.path, self.options = path, options
        content, sheet = read_report(path, options, may_bear_on_reading)
        self.text, self.pages = content.text, content.pages
        self.original = sheet
        self.sheet = sheet.edited(options.edits).without(options.skip_rows)
        self.ours = our_exhibit(self.text)
        self.assembly: Assembly | None = None  # of the last reading, for a page to show
        self.last_layout: TableLayout | None = None

    def layout(
        self, vocabulary: Vocabulary, settings: Sequence[Setting], rules: CitedRules
    ) -> TableLayout:
        report = RecognisedReport(
            self.sheet, ReportHeaders(vocabulary, self.options.columns), rules.figures
        )
        self._check_chosen_columns(report)
        reading = _ReportReading(report, self.options, rules, self.ours)
        self.assembly = reading.assembly
        if not reading.calculations:
            raise self._nothing_found(reading.assembly)
        self.last_layout = regrouped(reading.layout(settings), self.options.grouping)
        return with_a_row_for_each_position(self.last_layout)

    def _check_chosen_columns(self, report: RecognisedReport) -> None:
        labels = [column.label for table in report.tables for column in table.columns]
        for header in report.known.overrides.keys() - set(map(header_identity, labels)):
            raise file_error(self.path, f"--column: no header '{header}'", suggest(header, labels))

    def _nothing_found(self, assembly: Assembly) -> InputError:
        report, page = assembly.report, self.options.page
        scans = {
            report.origin(row).page for row in report.pictures if report.origin(row).kind == "scan"
        }
        if page in scans or 2 * len(scans) > self.pages or (report.pictures and not report.lines):
            message = "this is a scan: it has pictures of text, and no text to read"
            return file_error(
                self.path, message, f"ask the lab for the original file, or {_RETYPE}"
            )
        if page is not None and assembly.elsewhere:
            names = "; ".join(table.name for table in assembly.elsewhere[:20])
            return file_error(
                self.path, f"no results on page {page}", f"there are some here: {names}"
            )
        return file_error(
            self.path, "no RF exposure result and no transmitter's power is found", _RETYPE
        )


class _ReportReading:
    def __init__(
        self,
        report: RecognisedReport,
        options: ReadOptions,
        rules: CitedRules,
        ours: OurExhibit | None,
    ) -> None:
        page = self.page = options.page
        self.report, self.rules, self.ours = report, rules, ours
        self.given: RowCells = {}  # the user's distance, for a report that states none
        if options.distance is not None:
            read_distance(options.distance)
            self.given[Heading("--distance", "distance")] = Written(options.distance, Place(""))
        self.vocabulary = report.known.vocabulary
        self.our_tables = tables_of_results(report) if ours else []
        self.assembly = Assembly(report, page, first_results(self.our_tables, page))
        self.shared = shared_inputs(self.assembly.read[0]) if ours and self.assembly.read else {}
        self.given |= self.shared
        self.calculations = list(self.assembly.calculations)
        if sum(len(calculation.rows) for calculation in self.calculations) > MAX_TRANSMITTERS:
            raise InputError(too_many_transmitters(report.sheet.place(0)))

    def layout(self, settings: Sequence[Setting]) -> TableLayout:
        """The names in `settings` are known only once the report is read without them."""
        self._confirm(self.calculations, {})
        self.assembly.drop_false_results()
        self.calculations = list(self.assembly.calculations)
        further = self._further_radios()
        layout = self._flat_table()
        if settings:
            names = [row.cells[NAME] for row in layout.rows]
            given = layout.with_settings(settings)
            set_cells = {}
            for old, new in zip(layout.rows, given.rows, strict=True):
                set_cells[old] = {h: cell for h, cell in new.cells.items() if h.label == SET}
            self._confirm(self.calculations, set_cells)
            layout = self._flat_table(names).with_settings(settings, in_place=True)
        drop_unreadable_cells(layout, self.report)
        self._account(layout, further)
        return layout

    def _confirm(
        self, calculations: Sequence[Calculation], set_cells: dict[TransmitterRow, RowCells]
    ) -> None:
        given: dict[TransmitterRow, RowCells] = {}
        for calculation in calculations:
            given |= {row: self.given | set_cells.get(row, {}) for row in calculation.rows}
        confirm(
            calculations, self.rules.possible_values, self.report.notation, self.vocabulary, given
        )
        for calculation in calculations:
            fill_rows(calculation, self.report)

    def _further_radios(self) -> list[Calculation]:
        """A radio that has a power and no result is a transmitter all the same."""
        account = FactAccount(self.assembly, self.calculations)
        powers = [] if self.page else account.powers_without_a_row()
        further = [self.assembly.further_radio(power) for power in powers[:_MOST_FURTHER_RADIOS]]
        if further:
            self._confirm(further, {})
            self.calculations += further
        return further

    def _flat_table(self, names: Sequence[Written] = ()) -> TableLayout:
        report, assembly = self.report, self.assembly
        sheet = replace(report.sheet, notation=report.notation)
        rows = [row for calculation in self.calculations for row in calculation.rows]
        layout = TableLayout(sheet, report.known, [], list(sheet.notes), rows=rows, is_report=True)
        read_position_column(layout, is_ours=bool(self.ours))
        name_rows(rows)
        for row in rows:
            row.cells = self.shared | row.cells
        for row, name in zip(rows, names, strict=False):
            row.cells[NAME] = name
        add_identifiers(layout, report, self.ours)
        sums = [total for table in (*assembly.read, *assembly.summaries) for total in table.sums()]
        add_sums(layout, [*self._printed_sums(), *sums], report)
        lines = (
            []
            if self.ours
            else [(str(report.origin(line.row)), line.text) for line in report.lines]
        )
        for table in assembly.summaries:
            for position in table.positions():
                if "+" in (label := table.label_of(position)):
                    lines.append((table.name, f"Simultaneous transmission: {label}"))
        group_rows(layout, lines, has_sum=bool(report.sums or sums))
        return layout

    def _printed_sums(self) -> list[PrintedSum]:
        sums = [total for total in self.report.sums if self.page in (None, total.place.page)]
        if not self.ours:
            return sums
        later = [table for table in self.our_tables if table not in self.assembly.read]
        start = self.assembly.read[0].table.row
        end = min(
            (t.table.row for t in later if t.table.row > start), default=len(self.report.sheet.rows)
        )
        lines = {
            self.report.sheet.lines[line.row]
            for line in self.report.lines_between(start, end)
            if line.text.startswith(("Total exposure ratio", "Sum"))  # older exhibits say Sum
        }
        return [total for total in sums if total.place.line in lines]

    def _account(self, layout: TableLayout, further: Sequence[Calculation]) -> None:
        everyone = np.arange(len(layout.rows))
        if self.ours:
            for row in layout.rows:  # a name such as "2 m vertical" is only a name
                row.cells = {h: cell for h, cell in row.cells.items() if h.key != "label"}
            entries, doubts = left_unread(self.ours, self.our_tables, self.assembly.read, self.page)
            layout.account += [
                *(ReadingEntry(f"read: {t.name}", t.name) for t in self.assembly.read),
                *entries,
            ]
            layout.doubts += (Doubt(name, text, everyone, factor) for name, text, factor in doubts)
            return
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
        for calculation in further:
            row = calculation.rows[0]
            message = (
                f"{row.place.cell.capitalize()} gives a power for {row.cells[NAME].text}, "
                "which has no result in the report. It is evaluated with the others."
            )
            layout.doubts.append(Doubt(TEXT_DIFFERS, message, np.array([layout.rows.index(row)])))
