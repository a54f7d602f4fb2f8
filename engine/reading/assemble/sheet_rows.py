"""From the blocks of a sheet to one flat table, with an account of every cell."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...base.array_types import Values
from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.units import UNITS
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ..account.notes import REMARK, UNKNOWN
from ..extract.sheet import Sheet
from ..recognise.cell_syntax import LABEL, names_frequency
from ..recognise.headers import CLAIMED, Headers, header_identity
from ..recognise.outline import Block, Header, SheetOutline, outline
from ..recognise.positions import POSITION
from ..recognise.roles import ColumnRole, ColumnRoles
from ..recognise.shapes import is_blank, is_ditto
from ..recognise.stacking import Label
from ..recognise.vocabulary import says
from .sheet_lines import Lines
from .simultaneous import SIMULTANEOUS
from .table import TableLayout, TransmitterRow
from .transmitters import Written

NO_HEADER = BadValueError(
    "this cell has no header", "add one; if a comma has split a number, put quotes around it"
)
NO_DITTO = BadValueError("this ditto mark has nothing above it", "write the value")


def find_layout(
    sheet: Sheet, known: Headers, asides: Sequence[tuple[str, str]] = ()
) -> TableLayout:
    """`asides` are texts from elsewhere in the file, each after where it is."""
    return SheetFlattener(outline(sheet, known), known).run(asides)


def layout_of_columns(
    name: str, sample: Mapping[str, Sequence[object]], known: Headers
) -> TableLayout:
    """For a table whose columns have names of their own, from its first rows."""
    cells = zip(*sample.values(), strict=True)
    rows = [list(sample), *(["" if cell is None else str(cell) for cell in row] for row in cells)]
    sheet = Sheet(name, rows, range(1, len(rows) + 1))
    block = Block(Header([0], list(map(Label, sample)), []), [], list(range(1, len(rows))))
    return SheetFlattener(SheetOutline(sheet, [block], [], [0]), known).run(())


class SheetFlattener:
    def __init__(self, parts: SheetOutline, known: Headers, asks: bool = False) -> None:
        self.asks = asks
        self.parts, self.sheet, self.known = parts, parts.sheet, known
        self.table = TableLayout(self.sheet, known, parts.blocks, account=list(self.sheet.notes))
        self.lines = Lines(self.table)
        self.castings: dict[Header, ColumnRoles] = {}
        self.positions: dict[Block, Values] = {}
        self.commented = [item for item in self.sheet.marks.items() if item[1].comment]

    def run(self, asides: Sequence[tuple[str, str]]) -> TableLayout:
        table, blocks = self.table, self.parts.blocks
        under: dict[Header, list[int]] = {}
        for block in blocks:
            under.setdefault(block.header, []).extend(block.rows)
        self.castings = {header: self._cast(header, rows) for header, rows in under.items()}
        wanted = [block for block in blocks if not self._is_aside(block)] or blocks
        for block in blocks:
            self.lines.read_above(block, self.castings[block.header], len(wanted), block in wanted)
        for header, casting in self.castings.items():
            if own := [block for block in wanted if block.header is header]:
                if not any(self.lines.states(block, "distance") for block in own):
                    casting.settle_distance()
                sources = [key.name for key in self.known.vocabulary.with_role("source")]
                casting.settle_fields(any(self.lines.states(b, s) for b in own for s in sources))
                casting.settle_positions()
                self._find_frequency(own, casting)
                self._account_for(header, under[header], casting)
        self._refuse_if_unsound(wanted)
        table.roles = self.castings[wanted[0].header].roles
        for block in blocks:
            (self._add_rows if block in wanted else self._set_aside)(block)
        for block, rows in self.positions.items():
            self._add_remarks(block, rows)
        self.lines.finish(self.parts.below, asides)
        everyone = np.arange(len(table.rows))
        table.doubts += (
            Doubt(name, text, everyone, factor) for name, text, factor in self.sheet.doubts
        )
        table.account += (
            ReadingEntry(f"a header, {self.sheet.row_name(row)}", self.sheet.span(row, row))
            for row in self.parts.headers
        )
        return table

    def _cast(self, header: Header, rows: list[int]) -> ColumnRoles:
        sheet, labels = self.sheet, [label.text for label in header.labels]
        cells = [
            [
                c
                for c in dict.fromkeys(sheet.cell(row, column) for row in rows)
                if not is_blank(c) and not is_ditto(c)
            ]
            for column in range(len(labels))
        ]
        if sheet.is_transposed:
            # Lines above and below such a table have turned into columns with nothing in them.
            self.lines.turned = [
                c
                for c, label in enumerate(labels)
                if label and (not cells[c] or self.lines.is_line(label))
            ]
            labels = ["" if c in self.lines.turned else label for c, label in enumerate(labels)]
            cells = [[] if c in self.lines.turned else own for c, own in enumerate(cells)]
        casting = ColumnRoles(self.known, partial(sheet.place, header.rows[0]))
        casting.cast(labels, cells)
        return casting

    def _is_aside(self, block: Block) -> bool:
        """A table of limits, of antennas or of sums, beside the table of transmitters."""
        casting = self.castings[block.header]
        labels = " ".join(label.text for label in block.header.labels)
        if not any(other.has_source for other in self.castings.values() if other is not casting):
            return False
        keys = [self.known.inputs.get(role.heading.key) for role in casting.roles]
        if says("limit_table", labels) and not any(
            key and key.dimension in ("power", "gain", "distance") for key in keys
        ):
            return True
        if casting.has_source or any(casting.unknown_columns()):
            return False
        results = [
            r
            for r in casting.roles
            if r.heading.key.startswith(CLAIMED) and "limit" not in r.heading.key
        ]
        return not (
            casting.with_key("frequency") and (results or casting.with_key(UNKNOWN, "distance"))
        )

    def _find_frequency(self, blocks: list[Block], casting: ColumnRoles) -> None:
        if casting.with_key("frequency") or all(self.lines.states(b, "frequency") for b in blocks):
            return
        rows = [row for block in blocks for row in block.rows]
        naming = casting.with_key("label", "name", "radio")
        for role in naming:
            if rows and all(names_frequency(self.sheet.cell(row, role.column)) for row in rows):
                casting.take_frequency_from(role)
                return
        if all(self.lines.take_frequency_from_caption(block) for block in blocks):
            return
        unknown = [role.heading.unit for role in casting.with_key(UNKNOWN)]
        may_be_unknown = any(unit and UNITS[unit].dimension == "frequency" for unit in unknown)
        if self.asks and casting.has_source and not may_be_unknown:
            self.table.lacks_frequency = True
            for role in naming[:1]:
                casting.take_frequency_from(role)
        else:
            remedy = 'head one "Frequency (MHz)", or name it with --column "Header=frequency"'
            casting.problems += casting.unknown_columns()
            casting.problems.append(
                Problem("no frequency column is found", remedy, casting.place(0))
            )

    def _refuse_if_unsound(self, blocks: list[Block]) -> None:
        problems = self.lines.problems
        for casting in dict.fromkeys(self.castings[block.header] for block in blocks):
            problems += casting.problems or (
                () if casting.has_source else casting.unknown_columns()
            )
        labels = [
            role.heading.label for casting in self.castings.values() for role in casting.roles
        ]
        seen = {*map(header_identity, labels), *self.lines.labels_seen}
        for header in () if problems else self.known.overrides.keys() - seen:
            problems.append(
                Problem(
                    f"--column: no header '{header}'", suggest(header, labels), self.sheet.place(0)
                )
            )
        if problems:
            raise InputError(*problems)

    def _account_for(self, header: Header, rows: list[int], casting: ColumnRoles) -> None:
        for column, (label, key, unit, part) in casting.roles:
            cells = self.sheet.span(min(header.rows), max([*rows, *header.rows]), column)
            role = (
                key.replace(CLAIMED, "claimed ")
                + (f" in {unit}" if unit else "")
                + (f" ({part})" if part else "")
            )
            if key in (REMARK, UNKNOWN):
                entry = ReadingEntry(f"'{label}': not applied", cells, "weighed")
            elif key == "ignore":
                entry = ReadingEntry(f"'{label}': ignored", cells, "harmless")
            else:
                entry = ReadingEntry(f"'{label}': read as {role}", cells)
            self.table.account.append(entry)
        for (label, key, _, _), cell in casting.constants.items():
            self.table.account.append(ReadingEntry(f"'{label}': {key} {cell.text} for every row"))

    def _add_rows(self, block: Block) -> None:
        table, casting, start = self.table, self.castings[block.header], len(self.table.rows)
        constants = casting.constants | self.lines.constants[block]
        for index in block.rows:
            row = TransmitterRow(index, block, self.sheet.place(index), dict(constants))
            for role in casting.roles:
                self._add_cell(row, role, casting)
            headed = {role.column for role in casting.roles}.union(self.lines.turned)
            for column, text in enumerate(self.sheet.own_cells(index)):
                if column not in headed and not is_blank(text):
                    row.faults.append((NO_HEADER, self.sheet.place(index, column)))
            table.rows.append(row)
        rows = np.arange(start, len(table.rows))
        table.doubts += [
            Doubt(name, message, rows, factor) for name, message, factor in casting.doubts
        ]
        self.positions[block] = rows

    def _add_remarks(self, block: Block, rows: Values) -> None:
        table = self.table
        for text in dict.fromkeys(label.unread for label in block.header.labels if label.unread):
            table.remark("the upper header", text, rows)
        for (row_index, column), mark in self.commented:
            if row_index in block.header.rows or row_index in block.rows:
                own = rows[[row_index in (r, *block.header.rows) for r in block.rows]]
                table.remark(
                    f"the comment on {self.sheet.place(row_index, column).cell}", mark.comment, own
                )

    def _add_cell(self, row: TransmitterRow, role: ColumnRole, casting: ColumnRoles) -> None:
        (column, heading), sheet = role, self.sheet
        text, mark = sheet.cell(row.index, column), sheet.mark(row.index, column)
        key = self.known.inputs.get(heading.key)
        if heading.key == "distance" and not text:
            row.empty_distances.add(heading)
        if heading.key == "ignore" or (
            is_blank(text, key) and not (text and heading.key == SIMULTANEOUS)
        ):
            return
        if heading.part == LABEL and not names_frequency(text):
            return
        place, position = sheet.place(row.index, column), np.array([len(self.table.rows)])
        if mark.error and not heading.key.startswith((CLAIMED, REMARK, UNKNOWN, "label", POSITION)):
            row.faults.append((mark.error, place))
        elif is_ditto(text):
            if above := self.table.rows[-1].cells.get(heading) if self.table.rows else None:
                text = above.text
            elif heading.key not in (REMARK, UNKNOWN):
                row.faults.append((NO_DITTO, place))
        source = next(
            (r.heading for r in casting.roles if r.column == column - mark.copies[1]), heading
        )
        is_shared = (
            key and mark.copies[1] and (source.key, source.unit) != (heading.key, heading.unit)
        )
        why = (
            f"it is merged across '{source.label}' and '{heading.label}'"
            if is_shared
            else mark.doubt
        )
        if why and key:
            message = f"The {place.cell} is read as '{text}', but {why}."
            self.table.doubts.append(Doubt("cell-unclear", message, position, UNBOUNDED, key.name))
        row.cells[heading] = Written(text, place)

    def _set_aside(self, block: Block) -> None:
        """Its cells are weighed as notes, each under its header."""
        labels = " ".join(label.text for label in block.header.labels)
        is_limits = says("limit_table", labels)
        for index in block.rows:
            text = f"{self.sheet.row_name(index)}: {'limits' if is_limits else 'no transmitter'}"
            self.table.account.append(
                ReadingEntry(
                    text, self.sheet.span(index, index), "harmless" if is_limits else "weighed"
                )
            )
            if not is_limits:
                self.lines.read_aside(index, self.castings[block.header].roles)
