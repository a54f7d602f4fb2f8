"""Devices from the rows of a table."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from ...base.documents import Text
from ...base.errors import BadValueError, InputError, Problem
from ...base.numerals import Notation
from ...model.device import MAX_TRANSMITTERS, Claim, Device
from ...model.keys import Key, Vocabulary
from ..assembly import (
    RawRow,
    Written,
    find_groups,
    read_rows,
    texts_of,
    too_many_transmitters,
    transmitter_of,
)
from .headers import CLAIMED
from .layout import Layout
from .results import Radiated, read_table_columns, result_beside
from .shapes import is_blank, is_unnamed
from .sheet import row_text

NO_HEADER = BadValueError(
    "this cell has no header", "add one; if a comma has split a number, put quotes round it"
)
NO_DEVICE = BadValueError("the device is not named", "name it in every row")
NO_ROWS = BadValueError("the table has no rows", "add a transmitter below the header")


def table_devices(
    layout: Layout, radiated: Radiated | None, again: Callable[[str, Vocabulary], Device]
) -> list[Device]:
    reader = _Reader(layout, radiated)
    by_device: dict[str, list[int]] = {}
    for row in reader.data_rows():
        named = reader.written(row, "device")
        if named is None and (columns := layout.with_key("device")):
            reader.problems.append(NO_DEVICE.at(layout.sheet.place(row, columns[0].column)))
        by_device.setdefault(named.text if named else layout.sheet.stem, []).append(row)
    if not by_device:
        place = layout.sheet.place(layout.first_row - 1)
        raise InputError(NO_ROWS.at(place))
    if any(len(rows) > MAX_TRANSMITTERS for rows in by_device.values()):
        raise InputError(too_many_transmitters(layout.sheet.place(0)))
    raw = {name: reader.raw_rows(rows) for name, rows in by_device.items()}
    notation = layout.sheet.notation.including(t for rows in raw.values() for t in texts_of(rows))
    reader.note_empty_cells([row for rows in by_device.values() for row in rows])
    devices = [
        reader.device(name, by_device[name], raw[name], notation, partial(again, name))
        for name in raw
    ]
    if reader.problems:
        raise InputError(*reader.problems)
    return devices


class _Reader:
    def __init__(self, layout: Layout, radiated: Radiated | None) -> None:
        self.layout, self.sheet, self.radiated = layout, layout.sheet, radiated
        self.known, self.vocabulary = layout.known, layout.known.vocabulary
        self.problems: list[Problem] = []
        self.notes = list(layout.notes)
        self.totals: list[tuple[int, Claim]] = []  # by the row above, whose device they sum up

    def data_rows(self) -> Iterator[int]:
        last = -1
        for row in range(self.layout.first_row, len(self.sheet.rows)):
            cells = self.sheet.rows[row]
            kind = self.layout.kind_of(cells, partial(self.sheet.place, row))
            if kind == "data":
                yield (last := row)
            elif kind == "total":
                self.totals += [
                    (last, claim) for claim in self._claims(row) if claim.value == "ratio"
                ]
            if kind in ("total", "note"):
                self.notes.append(
                    f"not a transmitter, {self.sheet.row_name(row)}: {row_text(cells)}"
                )

    def _cell(self, row: int, column: int, key: Key | None = None) -> Written | None:
        text = self.sheet.cell(row, column)
        return None if is_blank(text, key) else Written(text, self.sheet.place(row, column))

    def written(self, row: int, key: str) -> Written | None:
        cells = (self._cell(row, role.column) for role in self.layout.with_key(key))
        cell = next(cells, None)
        return cell if cell and not is_unnamed(cell.text) else self.layout.constant(key)

    def _claims(self, row: int) -> Iterator[Claim]:
        units = {role.heading.key: role.heading.unit for role in self.layout.roles}
        for column, (_, key, unit) in self.layout.roles:
            if key.startswith(CLAIMED) and (cell := self._cell(row, column)):
                # A bare "Limit" is in the unit of what stands beside it.
                unit = unit or (
                    units.get(f"{CLAIMED}power_density") if key == f"{CLAIMED}limit" else None
                )
                yield Claim(key.removeprefix(CLAIMED), cell.text, unit, cell.place)

    def raw_rows(self, rows: list[int]) -> list[RawRow]:
        labels = {
            row: " ".join(
                c.text for r in self.layout.with_key("label") if (c := self._cell(row, r.column))
            )
            for row in rows
        }
        uses = Counter(labels.values())
        names = {
            row: label
            if label and uses[label] == 1
            else f"{label} {self.sheet.row_name(row)}".strip()
            for row, label in labels.items()
        }
        return [self._raw_row(row, names[row]) for row in rows]

    def _raw_row(self, row: int, default_name: str) -> RawRow:
        place = self.sheet.place(row)
        name = self.written(row, "name") or Written(default_name, place)
        raw = RawRow(
            name, place, self.written(row, "radio"), {}, list(self._claims(row)), self._with_way_out
        )
        raw.cells = {
            h: cell for h, cell in self.layout.constants.items() if h.key in self.known.inputs
        }
        for column, heading in self.layout.with_key(*self.known.inputs):
            if error := self.sheet.unreadable.get((row, column)):
                self.problems.append(error.at(self.sheet.place(row, column)))
            if cell := self._cell(row, column, self.known.inputs[heading.key]):
                raw.cells[heading] = cell
        keys = {heading.key for heading in raw.cells}
        for (_, key, unit), cell in raw.cells.items():
            if keys.intersection(result_beside(self.vocabulary, key)):
                raw.claims.append(Claim(key, cell.text, unit, cell.place))
        headed = {role.column for role in self.layout.roles}
        for column in range(len(self.sheet.rows[row])):
            if column not in headed and (cell := self._cell(row, column)):
                self.problems.append(NO_HEADER.at(cell.place))
        return raw

    def note_empty_cells(self, rows: list[int]) -> None:
        """A cell that is merged in Excel also saves as empty. No reduction is the safe side."""
        keys = self.known.inputs.values()
        neutral = (key.name for key in keys if key.default is not None and key.role != "reduction")
        for column, heading in self.layout.with_key(*neutral):
            if empty := [row for row in rows if not self.sheet.cell(row, column)]:
                where = ", ".join(map(self.sheet.row_name, empty[:5])) + ", ..." * (len(empty) > 5)
                self.notes.append(f"'{heading.label}' is empty in {where}: the default is used")

    def _shared(self, rows: list[int], key: str) -> Text | None:
        cells = [cell for row in rows if (cell := self.written(row, key))]
        if other := next((cell for cell in cells if cell.text != cells[0].text), None):
            remedy = 'give one; to tell devices apart by a column, use --column "Header=device"'
            message = f"one device has both '{cells[0].text}' and '{other.text}' as its {key}"
            self.problems.append(Problem(message, remedy, other.place))
        if not cells:
            return None
        text = Text(cells[0].text)
        text.place = cells[0].place
        return text

    def _with_way_out(self, key: str, problem: Problem) -> Problem:
        if key != "frequency" or problem.place is None or self.sheet.is_transposed:
            return problem
        remedy = f"add it; if this is no transmitter, give --skip-row {problem.place.line}"
        return problem._replace(remedy=remedy)

    def device(
        self,
        name: str,
        rows: list[int],
        raw: list[RawRow],
        notation: Notation,
        again: Callable[[Vocabulary], Device],
    ) -> Device:
        found: list[Problem] = []
        read = partial(read_table_columns, vocabulary=self.vocabulary, radiated=self.radiated)
        columns = read_rows(raw, notation, found, read)
        reported = {problem.place for problem in self.problems}
        self.problems += [problem for problem in found if problem.place not in reported]
        shared = {key: text for key in self.known.of_device if (text := self._shared(rows, key))}
        return Device(
            name=name,
            transmitters=tuple(map(transmitter_of, raw)),
            columns=columns,
            groups=find_groups(raw, None, self.problems),
            vocabulary=self.vocabulary,
            read_again=again,
            details={key: str(shared[key]) for key in self.known.details if key in shared},
            rulesets=(shared["ruleset"],) if "ruleset" in shared else (),
            tier=shared.get("tier"),
            claims=tuple(claim for row, claim in self.totals if row in rows),
            decimal_marks=notation.seen,
            reading=tuple(self.notes),
        )
