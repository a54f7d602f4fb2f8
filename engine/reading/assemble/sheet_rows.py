"""Makes one flat table from the blocks of a sheet, with an account of every cell."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...base.array_types import Indices
from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.units import UNITS
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ..account.notes import REMARK, UNKNOWN
from ..columns.cells import Heading
from ..extract.sheet import CellInfo, Sheet
from ..recognise.cell_syntax import LABEL, names_frequency
from ..recognise.headers import CLAIMED, Headers, header_identity
from ..recognise.outline import Block, Header, SheetOutline, outline
from ..recognise.positions import POSITION
from ..recognise.roles import ColumnRole, ColumnRoles
from ..recognise.shapes import is_blank, is_ditto
from ..recognise.stacking import Label
from ..recognise.vocabulary import says
from .group_warnings import LocatedText
from .sheet_lines import SheetLines
from .simultaneous import SIMULTANEOUS
from .table import TableLayout, TransmitterRow
from .transmitters import Written

NO_HEADER = BadValueError(
    "this cell has no header", "add one; if a comma has split a number, put quotes around it"
)
NO_DITTO = BadValueError("this ditto mark has nothing above it", "write the value")
# Under a key that starts with one of these, a cell that cannot be read is no error.
_KEYS_THAT_ALLOW_ERRORS = (CLAIMED, REMARK, UNKNOWN, "label", POSITION)


def find_layout(sheet: Sheet, known: Headers, asides: Sequence[LocatedText] = ()) -> TableLayout:
    """Return a sheet as a flat table. `asides` are the texts from elsewhere in its file."""
    return SheetFlattener(outline(sheet, known), known).run(asides)


def layout_of_columns(
    name: str, sample: Mapping[str, Sequence[object]], known: Headers
) -> TableLayout:
    """Return the flat table of some named columns, such as the first rows of a Parquet file."""
    rows = [list(sample)]
    for values in zip(*sample.values(), strict=True):
        rows.append([_as_text(value) for value in values])
    sheet = Sheet(name, rows, range(1, len(rows) + 1))
    header = Header(rows=[0], labels=[Label(column) for column in sample], inputs=[])
    block = Block(header, above=[], rows=list(range(1, len(rows))))
    return SheetFlattener(SheetOutline(sheet, [block], below=[], headers=[0]), known).run(())


def _as_text(value: object) -> str:
    return "" if value is None else str(value)


class SheetFlattener:
    """Builds the flat table of one sheet. If that fails, it still shows how far the reading got."""

    def __init__(self, parts: SheetOutline, known: Headers, asks: bool = False) -> None:
        """With `asks`, a table without frequencies is no error: the result will ask for them."""
        self.parts = parts
        self.sheet = parts.sheet
        self.headers = known
        self.may_lack_frequency = asks
        self.table = TableLayout(self.sheet, known, parts.blocks, account=list(self.sheet.notes))
        self.castings: dict[Header, ColumnRoles] = {}  # the roles of the columns under each header
        self._lines = SheetLines(self.table)

    def run(self, asides: Sequence[LocatedText]) -> TableLayout:
        """Return the table. `asides` are the texts from elsewhere in the file."""
        blocks = self.parts.blocks
        self.castings = {header: self._column_roles(header) for header in self._distinct_headers()}
        transmitter_blocks = [block for block in blocks if not self._is_side_table(block)]
        if not transmitter_blocks:
            transmitter_blocks = blocks
        for block in blocks:
            self._lines.read_above(block, self.castings[block.header], transmitter_blocks)
        for header in self.castings:
            blocks_under_it = [block for block in transmitter_blocks if block.header is header]
            if blocks_under_it:
                self._settle_roles(self.castings[header], blocks_under_it)
                self._account_for_columns(header)
        self._raise_problems(transmitter_blocks)
        self.table.roles = self.castings[transmitter_blocks[0].header].roles
        self._add_blocks(transmitter_blocks)
        self._lines.finish(self.parts.below, asides)
        self._account_for_sheet()
        return self.table

    def _distinct_headers(self) -> list[Header]:
        return list(dict.fromkeys(block.header for block in self.parts.blocks))

    def _rows_under(self, header: Header) -> list[int]:
        rows = []
        for block in self.parts.blocks:
            if block.header is header:
                rows += block.rows
        return rows

    def _column_roles(self, header: Header) -> ColumnRoles:
        rows = self._rows_under(header)
        labels = [label.text for label in header.labels]
        cells = [self._distinct_values(rows, column) for column in range(len(labels))]
        if self.sheet.is_transposed:
            # Lines above and below such a table have turned into columns with nothing in them.
            line_columns = []
            for column, label in enumerate(labels):
                if label and (not cells[column] or self._lines.is_note_label(label)):
                    line_columns.append(column)
            for column in line_columns:
                labels[column] = ""
                cells[column] = []
            self._lines.line_columns = line_columns
        roles = ColumnRoles(self.headers, partial(self.sheet.place, header.rows[0]))
        roles.cast(labels, cells)
        return roles

    def _distinct_values(self, rows: Sequence[int], column: int) -> list[str]:
        texts = dict.fromkeys(self.sheet.cell(row, column) for row in rows)
        return [text for text in texts if not is_blank(text) and not is_ditto(text)]

    def _is_side_table(self, block: Block) -> bool:
        """Tell whether a block lists limits, antennas or sums, beside the table of transmitters."""
        roles = self.castings[block.header]
        if not any(other.has_source for other in self.castings.values() if other is not roles):
            return False
        keys = [role.heading.key for role in roles.roles]
        if _is_headed_as_limits(block) and not any(map(self._is_power_gain_or_distance, keys)):
            return True
        if roles.has_source or any(roles.unknown_columns()):
            return False
        if "frequency" not in keys:
            return True
        has_results = any(key.startswith(CLAIMED) and "limit" not in key for key in keys)
        return not (has_results or UNKNOWN in keys or "distance" in keys)

    def _is_power_gain_or_distance(self, key_name: str) -> bool:
        key = self.headers.inputs.get(key_name)
        return key is not None and key.dimension in ("power", "gain", "distance")

    def _settle_roles(self, roles: ColumnRoles, blocks: list[Block]) -> None:
        """Decide the roles that depend on what the lines above the blocks state."""
        if not any(self._lines.states(block, "distance") for block in blocks):
            roles.settle_distance()
        power_keys = [key.name for key in self.headers.vocabulary.with_role("source")]
        has_power_line = any(self._lines.states(block, *power_keys) for block in blocks)
        roles.settle_fields(has_power_line)
        roles.settle_positions()
        if not self._find_frequency(roles, blocks):
            self._handle_missing_frequency(roles)

    def _find_frequency(self, roles: ColumnRoles, blocks: list[Block]) -> bool:
        """Take the frequencies from labels or captions if need be. Tell whether there are any."""
        if roles.with_key("frequency"):
            return True
        if all(self._lines.states(block, "frequency") for block in blocks):
            return True
        rows = []
        for block in blocks:
            rows += block.rows
        for role in roles.with_key("label", "name", "radio"):
            if rows and all(names_frequency(self.sheet.cell(row, role.column)) for row in rows):
                roles.take_frequency_from(role)
                return True
        return all(self._lines.take_frequency_from_caption(block) for block in blocks)

    def _handle_missing_frequency(self, roles: ColumnRoles) -> None:
        """Leave the frequencies for the result to ask for, or else note a problem."""
        units = [role.heading.unit for role in roles.with_key(UNKNOWN)]
        has_unknown_frequency = any(unit and UNITS[unit].dimension == "frequency" for unit in units)
        if self.may_lack_frequency and roles.has_source and not has_unknown_frequency:
            self.table.lacks_frequency = True
            if naming_roles := roles.with_key("label", "name", "radio"):
                roles.take_frequency_from(naming_roles[0])
        else:
            remedy = 'head one "Frequency (MHz)", or name it with --column "Header=frequency"'
            roles.problems += roles.unknown_columns()
            roles.problems.append(Problem("no frequency column is found", remedy, roles.place(0)))

    def _raise_problems(self, transmitter_blocks: list[Block]) -> None:
        """Raise the errors in the headers and lines, or else those of `--column`."""
        problems = list(self._lines.problems)
        for roles in dict.fromkeys(self.castings[block.header] for block in transmitter_blocks):
            if roles.problems:
                problems += roles.problems
            elif not roles.has_source:
                problems += roles.unknown_columns()
        if not problems:
            problems = self._unmatched_column_options()
        if problems:
            raise InputError(*problems)

    def _unmatched_column_options(self) -> list[Problem]:
        labels = []
        for roles in self.castings.values():
            labels += [role.heading.label for role in roles.roles]
        identities = {*map(header_identity, labels), *self._lines.labels_seen}
        problems = []
        for header in self.headers.overrides.keys() - identities:
            message = f"--column: no header '{header}'"
            problems.append(Problem(message, suggest(header, labels), self.sheet.place(0)))
        return problems

    def _account_for_columns(self, header: Header) -> None:
        roles = self.castings[header]
        top = min(header.rows)
        bottom = max([*self._rows_under(header), *header.rows])
        for column, heading in roles.roles:
            self.table.account.append(_column_entry(heading, self.sheet.span(top, bottom, column)))
        for heading, cell in roles.constants.items():
            text = f"'{heading.label}': {heading.key} {cell.text} for every row"
            self.table.account.append(ReadingEntry(text))

    def _account_for_sheet(self) -> None:
        """Add the warnings about the whole sheet, and an entry for each row of a header."""
        for doubt_id, message, factor in self.sheet.doubts:
            self.table.doubts.append(Doubt(doubt_id, message, self.table.every_row(), factor))
        for row in self.parts.headers:
            text = f"a header, {self.sheet.row_name(row)}"
            self.table.account.append(ReadingEntry(text, self.sheet.span(row, row)))

    def _add_blocks(self, transmitter_blocks: list[Block]) -> None:
        indices_by_block = {}
        for block in self.parts.blocks:
            if block in transmitter_blocks:
                indices_by_block[block] = self._add_rows(block)
            else:
                self._add_side_table(block)
        commented = {cell: mark for cell, mark in self.sheet.marks.items() if mark.comment}
        for block, indices in indices_by_block.items():
            self._add_remarks(block, indices, commented)

    def _add_rows(self, block: Block) -> Indices:
        """Add the rows of a block to the table, and return their indices there."""
        table = self.table
        roles = self.castings[block.header]
        constants = roles.constants | self._lines.constants[block]
        headed_columns = {role.column for role in roles.roles}.union(self._lines.line_columns)
        start = len(table.rows)
        for sheet_row in block.rows:
            row = TransmitterRow(sheet_row, block, self.sheet.place(sheet_row), dict(constants))
            for role in roles.roles:
                self._add_cell(row, role, roles)
            for column, text in enumerate(self.sheet.own_cells(sheet_row)):
                if column not in headed_columns and not is_blank(text):
                    row.faults.append((NO_HEADER, self.sheet.place(sheet_row, column)))
            table.rows.append(row)
        indices = np.arange(start, len(table.rows))
        for doubt_id, message, factor in roles.doubts:
            table.doubts.append(Doubt(doubt_id, message, indices, factor))
        return indices

    def _add_cell(self, row: TransmitterRow, role: ColumnRole, roles: ColumnRoles) -> None:
        """Give a cell to the row that will be the table's next."""
        column, heading = role
        text = self.sheet.cell(row.index, column)
        if heading.key == "distance" and not text:
            row.empty_distances.add(heading)
        if not self._is_used(heading, text):
            return
        mark = self.sheet.mark(row.index, column)
        place = self.sheet.place(row.index, column)
        if mark.error and not heading.key.startswith(_KEYS_THAT_ALLOW_ERRORS):
            row.faults.append((mark.error, place))
        elif is_ditto(text):
            if cell_above := self._cell_in_last_row(heading):
                text = cell_above.text
            elif heading.key not in (REMARK, UNKNOWN):
                row.faults.append((NO_DITTO, place))
        row.cells[heading] = Written(text, place)
        key = self.headers.inputs.get(heading.key)
        if key is None:
            return
        if reason := _why_unclear(mark, role, roles):
            message = f"The {place.cell} is read as '{text}', but {reason}."
            indices = np.array([len(self.table.rows)])
            self.table.doubts.append(Doubt("cell-unclear", message, indices, UNBOUNDED, key.name))

    def _is_used(self, heading: Heading, text: str) -> bool:
        """Tell whether a cell says anything under its heading."""
        if heading.key == "ignore":
            return False
        if heading.key == SIMULTANEOUS:
            return bool(text)  # a dash says that the row is in no group
        if is_blank(text, self.headers.inputs.get(heading.key)):
            return False
        return heading.part != LABEL or names_frequency(text)

    def _cell_in_last_row(self, heading: Heading) -> Written | None:
        return self.table.rows[-1].cells.get(heading) if self.table.rows else None

    def _add_remarks(
        self, block: Block, indices: Indices, commented: Mapping[tuple[int, int], CellInfo]
    ) -> None:
        """Keep the unread parts of a block's header, and the comments on its cells, as notes."""
        for text in dict.fromkeys(label.unread for label in block.header.labels if label.unread):
            self.table.remark("the upper header", text, indices)
        for (row, column), mark in commented.items():
            if row in block.header.rows:
                affected = indices
            elif row in block.rows:
                affected = indices[np.equal(block.rows, row)]
            else:
                continue
            where = f"the comment on {self.sheet.place(row, column).cell}"
            self.table.remark(where, mark.comment, affected)

    def _add_side_table(self, block: Block) -> None:
        """Account for a block without transmitters. Unless they are limits, its cells are notes."""
        holds_limits = _is_headed_as_limits(block)
        for row in block.rows:
            name = self.sheet.row_name(row)
            span = self.sheet.span(row, row)
            if holds_limits:
                self.table.account.append(ReadingEntry(f"{name}: limits", span, "harmless"))
            else:
                self.table.account.append(ReadingEntry(f"{name}: no transmitter", span, "weighed"))
                self._lines.read_side_table_row(row, self.castings[block.header].roles)


def _is_headed_as_limits(block: Block) -> bool:
    return says("limit_table", " ".join(label.text for label in block.header.labels))


def _column_entry(heading: Heading, span: str) -> ReadingEntry:
    """Return what the account of the reading says about a column."""
    if heading.key in (REMARK, UNKNOWN):
        return ReadingEntry(f"'{heading.label}': not applied", span, "weighed")
    if heading.key == "ignore":
        return ReadingEntry(f"'{heading.label}': ignored", span, "harmless")
    meaning = heading.key.replace(CLAIMED, "claimed ")
    if heading.unit:
        meaning += f" in {heading.unit}"
    if heading.part:
        meaning += f" ({heading.part})"
    return ReadingEntry(f"'{heading.label}': read as {meaning}", span)


def _why_unclear(mark: CellInfo, role: ColumnRole, roles: ColumnRoles) -> str:
    """Return why a cell may not mean what it shows, or nothing."""
    _, columns_from_start = mark.copies  # in a merged range
    if not columns_from_start:
        return mark.doubt
    first_column = role.column - columns_from_start
    first_headings = [heading for column, heading in roles.roles if column == first_column]
    if first_headings:
        first = first_headings[0]
        if first.key != role.heading.key or first.unit != role.heading.unit:
            return f"it is merged across '{first.label}' and '{role.heading.label}'"
    return mark.doubt
