"""Makes devices from the rows of a flat table."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ...base.array_types import Indices
from ...base.documents import Text
from ...base.errors import BadValueError, InputError, MissingError, Place, Problem
from ...formulas.arrays import NAN
from ...model.columns import Columns, take_rows
from ...model.device import MAX_TRANSMITTERS, Claim, Device, Group
from ...model.doubts import REPORTED, Doubt, DoubtsByDevice, ReadingEntry, with_doubts
from ...model.grouping import Membership
from ...rulebook.locations import defaults
from ..account.notes import LINE, REMARK
from ..columns.cells import CellFault, Cells, Heading
from ..columns.table_columns import WEIGHED, Radiated, is_read, read_table_columns, result_beside
from ..recognise.headers import CLAIMED
from ..recognise.report_headers import tier_named
from ..recognise.vocabulary import lexicon, plain_words, says
from ..recognise.wording import positions_in
from .footnotes import footnotes
from .positions import position_warnings, split_groups
from .settings import identifiers_set_by, setting_entries, with_checked_warnings
from .simultaneous import SIMULTANEOUS, find_simultaneous_groups
from .table import TableLayout, TransmitterRow, shortened_list
from .transmitters import (
    RawRow,
    column_of,
    respell_positions,
    row_index_of,
    too_many_transmitters,
    transmitter_of,
)

NO_DEVICE = BadValueError("the device is not named", "name it in every row")
NO_ROWS = BadValueError("the table has no rows", "add a transmitter below the header")
_SUMS_EVERY_ROW = (
    "every row is in this sum. If some never transmit simultaneously, give the modes of "
    "one radio the same name in a Radio column, or number the groups in a Simultaneous "
    "column"
)
_MAX_EMPTY_ROWS_LISTED = 5
_MAX_ROWS_IN_A_WARNING = 10


class WholeTable:
    """The checked columns of all rows of a table, whatever their device, and each row's errors."""

    def __init__(
        self, layout: TableLayout, radiated: Radiated | None, needs_source: bool = True
    ) -> None:
        if not layout.rows:
            last_header_row = layout.blocks[0].header.rows[-1]
            raise InputError(NO_ROWS.at(layout.sheet.place(last_header_row)))
        self.layout = layout
        self.vocabulary = layout.known.vocabulary
        written = self._written_columns()
        self.notation = layout.sheet.notation.including(_texts_with_numbers(written))
        columns, faults, doubts = read_table_columns(
            written + self._remark_columns(),
            len(layout.rows),
            self.notation,
            self.vocabulary,
            radiated,
            layout.is_grouped,
            needs_source=needs_source and not layout.is_report,
            needs_frequency=not (layout.is_report or layout.lacks_frequency),
            names=self._name_columns(),
        )
        self._clear_overridden_results(columns)
        self.columns = with_doubts(columns, layout.doubts)
        self.doubts = [*layout.doubts, *doubts]
        self.problems = self._problems_by_row(faults)

    def _written_columns(self) -> list[Cells]:
        cells_by_row = [row.cells for row in self.layout.rows]
        columns = []
        for heading in self.layout.headings:
            if is_read(heading.key, self.vocabulary):
                columns.append(column_of(heading, cells_by_row))
        return columns

    def _remark_columns(self) -> list[Cells]:
        """Return each note as a column that is filled in the rows which the note is about."""
        columns = []
        for where, text, rows in self.layout.remarks:
            codes = np.full(len(self.layout.rows), -1)
            codes[rows] = 0
            label = where[:1].upper() + where[1:]
            columns.append(Cells(Heading(label, REMARK, part=LINE), [text], codes))
        return columns

    def _name_columns(self) -> list[Cells]:
        """Return what names each row, besides its labels. The narrowest comes last."""
        heading = Heading("name", "name")
        captions = [self.layout.caption_of(row) for row in self.layout.rows]
        names = [name.text for name in self.layout.names()]
        return [Cells.of_texts(heading, captions), Cells.of_texts(heading, names)]

    def _clear_overridden_results(self, columns: Columns) -> None:
        """Remove the reported results of the rows in which the user has replaced an input."""
        is_overridden = np.array([row.is_overridden for row in self.layout.rows])
        if not is_overridden.any():
            return
        for name in columns:
            if name.startswith(REPORTED):
                columns[name] = np.where(is_overridden, NAN, columns[name])

    def _problems_by_row(self, faults: Sequence[CellFault]) -> list[list[Problem]]:
        rows = self.layout.rows
        problems_by_row = []
        for row in rows:
            problems_by_row.append([error.at(place) for error, place in row.faults])
        for indices, cells, error in faults:
            for index in indices.tolist():
                row = rows[index]
                place = row.cells[cells.heading].place if cells else row.place
                is_reported = any(place == faulty_place for _, faulty_place in row.faults)
                if not is_reported:
                    problems_by_row[index].append(self._problem_at(place, error))
        if self.layout.has("device"):
            for row, problems in zip(rows, problems_by_row, strict=True):
                if not row.named("device"):
                    problems.append(NO_DEVICE.at(row.place))
        return problems_by_row

    def _problem_at(self, place: Place, error: BadValueError) -> Problem:
        """Place an error. For a row without a frequency, also suggest skipping the row."""
        lacks_frequency = isinstance(error, MissingError) and error.key == "frequency"
        if lacks_frequency and not self.layout.sheet.is_transposed:
            remedy = f"add it; if this row is not a transmitter, give --skip-row {place.line}"
            return Problem(error.message, remedy, place)
        return error.at(place)


def _texts_with_numbers(columns: Sequence[Cells]) -> Iterator[str]:
    """Yield the texts of the inputs and results, which show the table's decimal mark."""
    for cells in columns:
        if cells.heading.key not in WEIGHED:
            yield from cells.texts


def table_devices(
    layout: TableLayout,
    radiated: Radiated | None,
    again: Callable[..., Device],
    needs_source: bool = True,
) -> list[Device]:
    """Return each device of a table, or raise the errors of all of them together.

    `again` reads one of them anew, given its name, a vocabulary and settings.
    """
    if any(len(rows) > MAX_TRANSMITTERS for rows in layout.rows_by_device.values()):
        raise InputError(too_many_transmitters(layout.sheet.place(0)))
    builder = _DeviceBuilder(WholeTable(layout, radiated, needs_source))
    devices = []
    for name, rows in layout.rows_by_device.items():
        device = builder.build(name, np.array(rows), partial(again, name))
        devices.append(with_checked_warnings(device))
    if builder.problems:
        raise InputError(*builder.problems)
    return devices


def listed_groups(layout: TableLayout, rows: list[TransmitterRow]) -> Cells | None:
    """Return the column that lists the groups of these rows, if the table has one."""
    for heading in layout.headings:
        if heading.key == SIMULTANEOUS:
            return Cells.of_texts(heading, [_groups_text(row) for row in rows])
    return None


def _groups_text(row: TransmitterRow) -> str | None:
    cells = row.under(SIMULTANEOUS)
    return cells[0].text if cells else None


class _DeviceBuilder:
    """Makes the devices of one table, and gathers their errors in `problems`."""

    def __init__(self, table: WholeTable) -> None:
        layout = table.layout
        self.table = table
        self.layout = layout
        self.vocabulary = table.vocabulary
        self.problems: list[Problem] = []
        for problems in table.problems:
            self.problems += problems
        self.names = layout.names()
        self.doubts = DoubtsByDevice(table.doubts, len(layout.rows))
        self.totals: dict[str, list[Claim]] = {}  # by device
        for row_above, total in layout.totals:
            self.totals.setdefault(layout.devices[row_above], []).append(total)
        self.account = (
            *setting_entries(layout.settings),
            *layout.account,
            *_empty_cell_entries(layout),
        )

    def build(self, name: str, indices: Indices, read_again: Callable[..., Device]) -> Device:
        """Return the device that has these rows of the table."""
        layout = self.layout
        rows = [layout.rows[index] for index in indices]
        raw_rows = [self._raw_row(index) for index in indices]
        positions = respell_positions(raw_rows)._replace(is_stated=layout.states_positions)
        row_index, radio_names = row_index_of(raw_rows, self.problems)
        groups_column = listed_groups(layout, rows)
        members, _, group_doubts = find_simultaneous_groups(row_index, groups_column)
        groups = _named_groups(members, radio_names)
        doubts = [_with_row_labels(doubt, raw_rows) for doubt in group_doubts]
        doubts += position_warnings(row_index, members, positions)
        device_values = self._device_values(rows)
        ruleset = device_values.get("ruleset")
        has_grouping = groups_column is not None or any(row.radio for row in raw_rows)
        return Device(
            name=name,
            transmitters=tuple(map(transmitter_of, raw_rows)),
            columns=with_doubts(take_rows(self.table.columns, indices), doubts),
            groups=split_groups(groups, positions),
            unsplit_groups=tuple(group for group in groups if len(group) > 1),
            vocabulary=self.vocabulary,
            read_again=read_again,
            details=self._details(device_values),
            settings=layout.settings,
            rulesets=(ruleset,) if ruleset else (),
            tier=device_values.get("tier"),
            claims=tuple(self.totals.get(name, ())),
            decimal_marks=self.table.notation.seen,
            reading=self.account,
            doubts=(*self.doubts.among(indices), *doubts),
            footnotes=tuple(footnotes(layout, rows)),
            if_sum_fails=None if has_grouping or layout.is_report else _SUMS_EVERY_ROW,
            is_named=bool(rows[0].named("device")),
        )

    def _raw_row(self, index: int) -> RawRow:
        """Return a row with its inputs apart from its reported results."""
        row = self.layout.rows[index]
        raw_row = RawRow(self.names[index], row.place, row.named("radio"), position=row.position)
        raw_row.assumed = row.assumed
        for heading, cell in row.cells.items():
            if heading.key in self.layout.known.inputs:
                raw_row.cells[heading] = cell
            elif heading.key.startswith(CLAIMED):
                raw_row.claims.append(_claim_under(heading, row))
        input_keys = {heading.key for heading in raw_row.cells}
        for heading in raw_row.cells:
            # An EIRP beside another power is a reported result too.
            if input_keys.intersection(result_beside(self.vocabulary, heading.key)):
                raw_row.claims.append(_claim_under(heading, row))
        if "power" in input_keys:
            raw_row.claims += self._reported_sar(raw_row)
        return raw_row

    def _reported_sar(self, row: RawRow) -> Iterator[Claim]:
        """Yield the scaled SAR as the lab's result, if it stands beside the measured SAR."""
        keys = self.vocabulary.keys
        headings = [heading for heading in row.cells if keys[heading.key].dimension == "SAR"]
        if len(headings) != 2:
            return
        scaled = [heading for heading in headings if says("scaled", heading.label)]
        quantities = {(heading.key, positions_in(heading.part)) for heading in headings}
        if len(scaled) == 1 and len(quantities) == 1:
            cell = row.cells[scaled[0]]
            yield Claim("sar", cell.text, scaled[0].unit, cell.place)

    def _device_values(self, rows: list[TransmitterRow]) -> dict[str, Text]:
        """Return what the rows give under the keys of the whole device, such as its tier."""
        values = {}
        for key in self.layout.known.of_device:
            if value := self._common_value(rows, key):
                values[key] = value
        return values

    def _common_value(self, rows: list[TransmitterRow], key: str) -> Text | None:
        """Return the first text under a key, and note a problem if the rows do not agree on it."""
        cells = []
        for row in rows:
            if cell := row.named(key):
                cells.append(cell)
        if not cells:
            return None
        first = cells[0]
        for other in cells:
            if other.text != first.text:
                message = f"one device has both '{first.text}' and '{other.text}' as its {key}"
                remedy = 'give one; to tell devices apart by a column, use --column "Header=device"'
                self.problems.append(Problem(message, remedy, other.place))
                break
        if key == "tier" and first.text != defaults()[key]:
            self._require_tier_in_every_row(rows, first.text)
        text = Text(first.text)
        text.place = first.place
        return text

    def _require_tier_in_every_row(self, rows: list[TransmitterRow], tier: str) -> None:
        for row in rows:
            if not row.named("tier"):
                message = f"this row has no tier, and another has '{tier}'"
                self.problems.append(Problem(message, "give it in every row", row.place))
                return

    def _details(self, device_values: dict[str, Text]) -> dict[str, str]:
        """Return the device's identifiers. Those that the user has set replace the table's."""
        details = {}
        for key in self.layout.known.details:
            if key in device_values:
                details[key] = str(device_values[key])
        return details | identifiers_set_by(self.layout.settings, self.vocabulary)


def _empty_cell_entries(layout: TableLayout) -> Iterator[ReadingEntry]:
    """Say where an empty cell takes a default, because a merged cell also saves as empty."""
    keys_with_default = []
    for key in layout.known.inputs.values():
        # To have no reduction is on the safe side, and needs no mention.
        if key.default is not None and key.role != "reduction":
            keys_with_default.append(key.name)
    for _, heading in layout.with_key(*keys_with_default):
        empty_rows = [row for row in layout.rows if heading not in row.cells]
        if empty_rows:
            row_names = [layout.sheet.row_name(row.index) for row in empty_rows]
            where = shortened_list(row_names, _MAX_EMPTY_ROWS_LISTED)
            yield ReadingEntry(f"'{heading.label}' is empty in {where}: the default is used")


def _named_groups(members: Membership, radio_names: Sequence[str]) -> list[Group]:
    """Return each group as the rows of its radios. `radio_names` has a name for each row."""
    groups: list[Group] = [{} for _ in range(members.size)]
    for row, slot in sorted(zip(members.rows.tolist(), members.slots.tolist(), strict=True)):
        group = groups[members.groups[slot]]
        group.setdefault(radio_names[row], []).append(row)
    return groups


def _with_row_labels(doubt: Doubt, rows: Sequence[RawRow]) -> Doubt:
    """Return a warning that starts with the rows which it is about."""
    labels = [rows[index].label for index in doubt.rows[:_MAX_ROWS_IN_A_WARNING]]
    return doubt._replace(message=f"{', '.join(labels)}: {doubt.message}")


def _claim_under(heading: Heading, row: TransmitterRow) -> Claim:
    """Return a cell of a row as a reported result."""
    cell = row.cells[heading]
    name = heading.key.removeprefix(CLAIMED)
    return Claim(
        name,
        cell.text,
        heading.unit,
        cell.place,
        other_values=_other_meanings(name, heading.label),
        tier=tier_named(heading.label) or row.tier,
        unchecked=row.unchecked.get(heading, ""),
    )


def _other_meanings(name: str, label: str) -> tuple[str, ...]:
    """Return what else a reported value may be. A label that says ERP is no EIRP, and so on."""
    meanings = tuple(map(str, lexicon()["other_values"].get(name, ())))
    kinds_of_power = set(lexicon()["results"]["kinds_of_power"])
    other_kinds = kinds_of_power.difference(plain_words(label).split())
    if other_kinds == kinds_of_power:
        return meanings
    fitting = tuple(meaning for meaning in meanings if other_kinds.isdisjoint(meaning.split("_")))
    return fitting or meanings
