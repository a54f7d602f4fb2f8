"""Devices from the rows of a flat table."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...base.array_types import Values
from ...base.documents import Text
from ...base.errors import BadValueError, InputError, MissingError, Place, Problem
from ...formulas.arrays import NAN
from ...model.columns import take_rows
from ...model.device import MAX_TRANSMITTERS, Claim, Device, Group
from ...model.doubts import REPORTED, DoubtsByDevice, ReadingEntry, with_doubts
from ...rulebook.locations import defaults
from ..account.notes import LINE, REMARK
from ..columns.cells import Cells, Heading
from ..columns.table_columns import WEIGHED, Radiated, is_read, read_table_columns, result_beside
from ..recognise.headers import CLAIMED
from ..recognise.report_headers import tier_named
from ..recognise.vocabulary import lexicon, plain_words, says
from ..recognise.wording import positions_in
from .footnotes import footnotes
from .positions import doubt_positions, split_groups
from .settings import account_of, set_identifiers, with_checked_warnings
from .simultaneous import SIMULTANEOUS, find_simultaneous_groups
from .table import TableLayout, TransmitterRow
from .transmitters import (
    RawRow,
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


class WholeTable:
    """Every row at once, whatever its device."""

    def __init__(
        self, layout: TableLayout, radiated: Radiated | None, needs_source: bool = True
    ) -> None:
        if not layout.rows:
            raise InputError(NO_ROWS.at(layout.sheet.place(layout.blocks[0].header.rows[-1])))
        self.layout, self.vocabulary, rows = layout, layout.known.vocabulary, layout.rows
        written = [self.cells(h) for h in layout.headings if is_read(h.key, self.vocabulary)]
        figures = (t for cells in written if cells.heading.key not in WEIGHED for t in cells.texts)
        self.notation = layout.sheet.notation.including(figures)
        for where, text, own in layout.remarks:
            codes = np.full(len(rows), -1)
            codes[own] = 0
            written.append(
                Cells(Heading(where[:1].upper() + where[1:], REMARK, part=LINE), [text], codes)
            )
        columns, faults, doubts = read_table_columns(
            written,
            len(rows),
            self.notation,
            self.vocabulary,
            radiated,
            layout.is_grouped,
            needs_source=needs_source and not layout.is_report,
            needs_frequency=not (layout.is_report or layout.lacks_frequency),
            names=self._names(),
        )
        is_overridden = np.array([row.is_overridden for row in rows])
        for name in (name for name in columns if name.startswith(REPORTED) and is_overridden.any()):
            columns[name] = np.where(is_overridden, NAN, columns[name])
        self.columns, self.doubts = with_doubts(columns, layout.doubts), [*layout.doubts, *doubts]
        self.problems: list[list[Problem]] = [
            [error.at(place) for error, place in row.faults] for row in rows
        ]
        for positions, cells, error in faults:
            for position in positions.tolist():
                row = rows[position]
                place = row.cells[cells.heading].place if cells else row.place
                if all(place != own for _, own in row.faults):
                    self.problems[position].append(self._with_way_out(error, place))
        if layout.has("device"):
            for row, problems in zip(rows, self.problems, strict=True):
                problems += [] if row.named("device") else [NO_DEVICE.at(row.place)]

    def cells(self, heading: Heading) -> Cells:
        return Cells.of_texts(
            heading,
            [cell.text if (cell := row.cells.get(heading)) else None for row in self.layout.rows],
        )

    def _names(self) -> list[Cells]:
        """Return what names each row, beside its own labels: the narrowest comes last."""
        layout = self.layout
        captions = [row.caption or layout.captions.get(row.block, "") for row in layout.rows]
        names = [name.text for name in layout.names()]
        return [Cells.of_texts(Heading("name", "name"), texts) for texts in (captions, names)]

    def _with_way_out(self, error: BadValueError, place: Place) -> Problem:
        if (
            isinstance(error, MissingError)
            and error.key == "frequency"
            and not self.layout.sheet.is_transposed
        ):
            return Problem(
                error.message,
                f"add it; if this row is not a transmitter, give --skip-row {place.line}",
                place,
            )
        return error.at(place)


def table_devices(
    layout: TableLayout,
    radiated: Radiated | None,
    again: Callable[..., Device],
    needs_source: bool = True,
) -> list[Device]:
    by_device = layout.by_device
    if any(len(rows) > MAX_TRANSMITTERS for rows in by_device.values()):
        raise InputError(too_many_transmitters(layout.sheet.place(0)))
    builder = _DeviceBuilder(WholeTable(layout, radiated, needs_source))
    devices = [
        with_checked_warnings(builder.device(name, np.array(rows), partial(again, name)))
        for name, rows in by_device.items()
    ]
    if builder.problems:
        raise InputError(*builder.problems)
    return devices


def empty_cells(layout: TableLayout) -> Iterator[ReadingEntry]:
    """A cell that is merged in Excel also saves as empty. No reduction is the safe side."""
    keys = layout.known.inputs.values()
    neutral = (key.name for key in keys if key.default is not None and key.role != "reduction")
    for _, heading in layout.with_key(*neutral):
        if empty := [
            layout.sheet.row_name(row.index) for row in layout.rows if heading not in row.cells
        ]:
            where = ", ".join(empty[:5]) + ", ..." * (len(empty) > 5)
            yield ReadingEntry(f"'{heading.label}' is empty in {where}: the default is used")


class _DeviceBuilder:
    def __init__(self, whole: WholeTable) -> None:
        self.whole, self.layout, self.vocabulary = whole, whole.layout, whole.vocabulary
        self.problems = [problem for own in whole.problems for problem in own]
        self.names = self.layout.names()
        self.doubts = DoubtsByDevice(whole.doubts, len(self.layout.rows))
        self.totals: dict[str, list[Claim]] = {}
        for above, claim in self.layout.totals:
            self.totals.setdefault(self.layout.devices[above], []).append(claim)
        self.account = (
            *account_of(self.layout.settings),
            *self.layout.account,
            *empty_cells(self.layout),
        )

    def _raw_row(self, position: int) -> RawRow:
        row, inputs = self.layout.rows[position], self.layout.known.inputs
        raw = RawRow(self.names[position], row.place, row.named("radio"), position=row.position)
        raw.cells = {heading: cell for heading, cell in row.cells.items() if heading.key in inputs}
        keys = {heading.key for heading in raw.cells}
        for heading, cell in sorted(row.cells.items(), key=lambda item: item[0].key in keys):
            label, key, unit, _ = heading
            if key.startswith(CLAIMED) or (
                key in keys and keys.intersection(result_beside(self.vocabulary, key))
            ):
                name = key.removeprefix(CLAIMED)
                others = other_values(name, label)
                tier = tier_named(label) or row.tier
                claim = Claim(
                    name, cell.text, unit, cell.place, others, tier, row.unchecked.get(heading, "")
                )
                raw.claims.append(claim)
        raw.assumed = row.assumed
        raw.claims += self._reported_sar(raw) if "power" in keys else ()
        return raw

    def _reported_sar(self, raw: RawRow) -> Iterator[Claim]:
        """Beside the measured one, it is the lab's result."""
        found = [h for h in raw.cells if self.vocabulary.keys[h.key].dimension == "SAR"]
        reported = [heading for heading in found if says("scaled", heading.label)]
        kinds = {(heading.key, positions_in(heading.part)) for heading in found}
        if (len(found), len(reported), len(kinds)) == (2, 1, 1):
            cell = raw.cells[reported[0]]
            yield Claim("sar", cell.text, reported[0].unit, cell.place)

    def _shared(self, rows: list[TransmitterRow], key: str) -> Text | None:
        cells = [cell for row in rows if (cell := row.named(key))]
        if other := next((cell for cell in cells if cell.text != cells[0].text), None):
            remedy = 'give one; to tell devices apart by a column, use --column "Header=device"'
            message = f"one device has both '{cells[0].text}' and '{other.text}' as its {key}"
            self.problems.append(Problem(message, remedy, other.place))
        if not cells:
            return None
        if (
            key == "tier"
            and cells[0].text != defaults()[key]
            and (empty := next((r for r in rows if not r.named(key)), None))
        ):
            message = f"this row has no tier, and another has '{cells[0].text}'"
            self.problems.append(Problem(message, "give it in every row", empty.place))
        text = Text(cells[0].text)
        text.place = cells[0].place
        return text

    def device(self, name: str, positions: Values, again: Callable[..., Device]) -> Device:
        layout, known = self.layout, self.layout.known
        rows, raw = [layout.rows[p] for p in positions], [self._raw_row(p) for p in positions]
        test_positions = respell_positions(raw)._replace(is_stated=layout.states_positions)
        roster, radios = row_index_of(raw, self.problems)
        listed = listed_groups(layout, rows)
        members, _, doubts = find_simultaneous_groups(roster, listed)
        groups: list[Group] = [{} for _ in range(members.size)]
        for row, slot in sorted(zip(members.rows.tolist(), members.slots.tolist(), strict=True)):
            groups[members.groups[slot]].setdefault(radios[row], []).append(row)
        doubts = [
            d._replace(message=f"{', '.join(raw[r].label for r in d.rows[:10])}: {d.message}")
            for d in doubts
        ]
        doubts += doubt_positions(roster, members, test_positions)
        shared = {key: text for key in known.of_device if (text := self._shared(rows, key))}
        return Device(
            name=name,
            transmitters=tuple(map(transmitter_of, raw)),
            columns=with_doubts(take_rows(self.whole.columns, positions), doubts),
            groups=split_groups(groups, test_positions),
            unsplit_groups=tuple(group for group in groups if len(group) > 1),
            vocabulary=self.vocabulary,
            read_again=again,
            details={key: str(shared[key]) for key in known.details if key in shared}
            | set_identifiers(layout.settings, self.vocabulary),
            settings=layout.settings,
            rulesets=(shared["ruleset"],) if "ruleset" in shared else (),
            tier=shared.get("tier"),
            claims=tuple(self.totals.get(name, ())),
            decimal_marks=self.whole.notation.seen,
            reading=self.account,
            doubts=(*self.doubts.among(positions), *doubts),
            footnotes=tuple(footnotes(layout, rows)),
            if_sum_fails=None
            if listed or layout.is_report or any(row.radio for row in raw)
            else _SUMS_EVERY_ROW,
            is_named=bool(rows[0].named("device")),
        )


def other_values(name: str, label: str) -> tuple[str, ...]:
    """Return what else a printed value may be. A label that says ERP is no EIRP, and so on."""
    others = tuple(map(str, lexicon()["other_values"].get(name, ())))
    said = set(plain_words(label).split()).intersection(lexicon()["results"]["kinds_of_power"])
    unsaid = set(lexicon()["results"]["kinds_of_power"]) - said if said else set()
    fitting = tuple(other for other in others if unsaid.isdisjoint(other.split("_")))
    return fitting or others


def listed_groups(layout: TableLayout, rows: list[TransmitterRow]) -> Cells | None:
    heading = next((h for h in layout.headings if h.key == SIMULTANEOUS), None)
    texts = [cells[0].text if (cells := row.under(SIMULTANEOUS)) else None for row in rows]
    return heading and Cells.of_texts(heading, texts)
