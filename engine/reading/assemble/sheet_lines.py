"""Reads the lines around a sheet's rows: values for every row, captions and notes."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...base.array_types import Indices
from ...base.errors import Place, Problem
from ...base.typed_numbers import is_number, with_heading_unit
from ...model.device import Claim
from ...model.doubts import Doubt, ReadingEntry
from ..columns.cells import Heading
from ..extract.sheet import row_text
from ..recognise.cell_syntax import LABEL, names_frequency, word_meant
from ..recognise.headers import CLAIMED, header_identity
from ..recognise.outline import Block
from ..recognise.roles import ColumnRole, ColumnRoles
from ..recognise.shapes import filled_cells, is_blank, is_figure
from ..recognise.statements import ValueStatement, statements
from ..recognise.totals import total_of, totals_in
from ..recognise.vocabulary import says, technologies
from .group_warnings import LocatedText, warn_of_absent_radios, warn_of_shared_frequency
from .groups import group_rows
from .position_rows import read_position_column
from .sums import SheetTotals
from .table import TableLayout
from .transmitters import RowCells, Written

_MAX_CAPTION_CELLS = 2  # a label and its value
_MAX_CAPTION_WORDS = 12
_MAX_CAPTION_LENGTH = 100


class _SheetLine(NamedTuple):
    """A line of the sheet that is neither a header nor a transmitter."""

    cells: list[str]
    place: Place
    where: str  # as in "row 3"
    span: str  # as a spreadsheet names its cells
    row: int | None  # None for a line that became a column when the sheet was transposed

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


class _SheetNote(NamedTuple):
    """A text that gives no value, but may still affect the result."""

    where: str
    text: str
    place: Place
    block: Block | None = None  # if it is the caption of one block, and not about every row


class SheetLines:
    """Reads the lines of one sheet, block by block, and then finishes its table with them."""

    def __init__(self, table: TableLayout) -> None:
        self.table = table
        self.sheet = table.sheet
        self.headers = table.known
        self.constants: dict[Block, RowCells] = {}  # the values for every row of a block
        self.line_columns: list[int] = []  # the columns of a transposed table that are really lines
        self.problems: list[Problem] = []
        self.labels_seen: set[str] = set()  # the identities of the labels of all statements
        self._inherited: RowCells = {}  # the constants that the next block takes over
        self._captioned_blocks: set[Block] = set()  # those whose caption is no mere title
        self._notes: list[_SheetNote] = []
        self._totals = SheetTotals(table)

    def is_note_label(self, label: str) -> bool:
        """Tell whether what looks like a header starts a note or a list of groups."""
        if self.headers.meaning(label).key is not None:
            return False
        return says("note", label) or says("together", label)

    def states(self, block: Block, *keys: str) -> bool:
        """Tell whether some line gives a block a value under one of these keys."""
        return any(heading.key in keys for heading in self.constants[block])

    def read_above(
        self, block: Block, roles: ColumnRoles, transmitter_blocks: Sequence[Block]
    ) -> None:
        """Read the lines between a block and the one before it."""
        is_first = block is self.table.blocks[0]
        lines = [self._line_at(row) for row in block.above]
        if is_first:
            lines += map(self._line_in_column, self.line_columns)
        caption_row = None
        if block in transmitter_blocks:
            caption_row = self._read_caption(block, has_other_blocks=len(transmitter_blocks) > 1)
        stated: RowCells = {}
        for line in lines:
            line_statements = self._statements_in(line, may_be_total=not is_first)
            note = self._apply_statements(line, line_statements, stated, roles)
            if is_first:
                self._refuse_unlabelled_numbers(line, line_statements)
            is_caption = caption_row is not None and line.row == caption_row
            self._add_note(line, note, block if is_caption else None)
        if not is_first:
            self._note_new_keys(stated)
        self._set_constants(block, stated)

    def _line_at(self, row: int) -> _SheetLine:
        sheet = self.sheet
        cells = sheet.own_cells(row)
        return _SheetLine(cells, sheet.place(row), sheet.row_name(row), sheet.span(row, row), row)

    def _line_in_column(self, column: int) -> _SheetLine:
        number = self.sheet.lines[column]
        cells = [row[column] for row in self.sheet.rows]
        place = self.sheet.place(0, column)
        return _SheetLine(cells, place, f"row {number}", f"{number}:{number}", row=None)

    def _read_caption(self, block: Block, has_other_blocks: bool) -> int | None:
        """Keep a block's caption, and return its row unless it is only the title of the sheet."""
        for row in reversed(block.above):
            caption = self._caption_in(row)
            if caption is None:
                continue
            self.table.captions[block] = caption[:_MAX_CAPTION_LENGTH]
            is_in_document_table = self.sheet.origin(row) and not self.sheet.is_prose(row)
            if has_other_blocks or row > block.header.rows[0] or is_in_document_table:
                self._captioned_blocks.add(block)
                return row
            break
        return None

    def _caption_in(self, row: int) -> str | None:
        """Return a line that is a few words alone, or the value of one such as "Band: 2.4 GHz"."""
        cells = filled_cells(self.sheet.own_cells(row))
        if not 0 < len(cells) <= _MAX_CAPTION_CELLS:
            return None
        text = " ".join(" ".join(cells).split()).rstrip(": ")
        if says("note", text) or says("total", text):
            return None
        label, value, meaning = next(statements(cells, self.headers))
        if value:
            names_radio = not meaning.key and technologies(value)
            if names_radio or meaning.key in ("band", "label", "radio"):
                return value
            is_band = not meaning.key and technologies(label) and names_frequency(text)
            if not is_band:
                return None
        is_sentence = text.endswith((".", "。")) or len(text.split()) > _MAX_CAPTION_WORDS
        return text if text and not is_sentence else None

    def _statements_in(self, line: _SheetLine, may_be_total: bool) -> list[ValueStatement]:
        """Return the labels and values of a line. A row of totals is read as such, and has none."""
        if may_be_total and line.row is not None and self._totals.read_row(line.row, line.cells):
            return []
        if says("together", " ".join(line.cells)):
            return []
        return list(statements(line.cells, self.headers))

    def _apply_statements(
        self,
        line: _SheetLine,
        line_statements: Sequence[ValueStatement],
        stated: RowCells,
        roles: ColumnRoles,
    ) -> str:
        """Put the values that a line gives for every row into `stated`, and return what is left."""
        unused = []
        for statement in line_statements:
            if not self._apply(statement, line, stated, roles):
                unused.append(f"{statement.label}: {statement.text}".strip(": "))
        if len(unused) == len(line_statements):
            return line.text
        return "; ".join(unused)

    def _apply(
        self, statement: ValueStatement, line: _SheetLine, stated: RowCells, roles: ColumnRoles
    ) -> bool:
        """Take a statement as a value for every row, and tell whether it is dealt with."""
        label, value, meaning = statement
        self.labels_seen.add(header_identity(label))
        if meaning.key == "ignore" and self.headers.is_chosen(label):
            self.table.account.append(ReadingEntry(f"'{label}': ignored", line.span, "harmless"))
            return True
        if not self._gives_a_value(statement):
            return False
        # "Frequency range: 2402-2480 MHz" only describes a table that has its own frequencies.
        if meaning.key == "frequency" and roles.with_key("frequency"):
            return False
        heading = roles.heading(label, meaning, [value], line.place)
        if heading is None:
            return True  # `roles` has noted the problem
        if heading in stated and stated[heading].text != value:
            return False
        stated[heading] = Written(value, line.place)
        entry = ReadingEntry(f"'{label}': {heading.key} {value} for every row", line.span)
        self.table.account.append(entry)
        return True

    def _gives_a_value(self, statement: ValueStatement) -> bool:
        """Tell whether a label is clearly that of a key, and the text fits that key."""
        _, value, meaning = statement
        if not value or meaning.strange:
            return False
        key = self.headers.inputs.get(meaning.key or "")
        if key is None:
            return meaning.key in (*self.headers.of_device, "device", "radio")
        if key.words:
            return bool(word_meant(key, value))
        return is_figure(value)

    def _refuse_unlabelled_numbers(
        self, line: _SheetLine, line_statements: Sequence[ValueStatement]
    ) -> None:
        """Note a problem if a line above the first header looks like a row of values."""
        numbers = [cell for cell in set(line.cells) if is_number(cell)]
        values = [statement for statement in line_statements if statement.text]
        if len(numbers) > max(1, len(values)):
            remedy = f"put a header over them, or give --skip-row {line.place.line}"
            self.problems.append(Problem("there are numbers above the header", remedy, line.place))

    def _add_note(self, line: _SheetLine, text: str, block: Block | None = None) -> None:
        if not text:
            return
        self._notes.append(_SheetNote(line.where, text, line.place, block))
        for text_line in text.splitlines():
            if text_line.strip():
                self.table.notes.append(text_line.strip())
        kind = "a caption" if block else "a note"
        entry = ReadingEntry(f"{kind}, {line.where}: {row_text([text])}", line.span, "weighed")
        self.table.account.append(entry)

    def _note_new_keys(self, stated: RowCells) -> None:
        """Keep a value that first comes between blocks as a note too: it may be on those above."""
        inherited_keys = {heading.key for heading in self._inherited}
        for heading, cell in stated.items():
            if heading.key not in inherited_keys:
                where = cell.place.cell if cell.place.page else f"row {cell.place.line}"
                text = f"{heading.label}: {with_heading_unit(cell.text, heading.unit)}"
                self._notes.append(_SheetNote(where, text, cell.place))

    def _set_constants(self, block: Block, stated: RowCells) -> None:
        """Give a block the values stated above it, and those that it inherits for other keys."""
        stated_keys = {heading.key for heading in stated}
        constants = {}
        for heading, cell in self._inherited.items():
            if heading.key not in stated_keys:
                constants[heading] = cell
        constants |= stated
        self.constants[block] = constants
        self._inherited = {}
        for heading, cell in constants.items():
            if self._is_inherited(heading.key):
                self._inherited[heading] = cell

    def _is_inherited(self, key_name: str) -> bool:
        # What lowers the exposure of one block is not taken over by the next.
        key = self.headers.inputs.get(key_name)
        if key and key.role:
            return False
        return key_name not in ("frequency", "radio")

    def take_frequency_from_caption(self, block: Block) -> bool:
        """Take the band in a caption if no line gives a frequency. Tell whether there is one."""
        if self.states(block, "frequency"):
            return True
        caption = self.table.captions.get(block, "")
        if not names_frequency(caption):
            return False
        heading = Heading("caption", "frequency", None, LABEL)
        self.constants[block][heading] = Written(caption, self.sheet.place(block.above[-1]))
        return True

    def read_side_table_row(self, row: int, roles: Sequence[ColumnRole]) -> None:
        """Keep each cell of a row that is no transmitter as a note, and perhaps as a total."""
        for column, heading in roles:
            text = self.sheet.cell(row, column)
            if is_blank(text):
                continue
            place = self.sheet.place(row, column)
            note = f"{heading.label} {with_heading_unit(text, heading.unit)}"
            self._notes.append(_SheetNote(self.sheet.row_name(row), note, place))
            if says("total", heading.label):
                self._totals.add(row, total_of(Claim("ratio", text, heading.unit, place)))
            elif heading.key == f"{CLAIMED}ratio":
                self._totals.add(row, total_of(Claim("", text, heading.unit, place)))

    def finish(self, rows_below: Sequence[int], other_texts: Sequence[LocatedText]) -> None:
        """Once the table has its rows, give them their notes, totals, positions and groups."""
        for row in rows_below:
            line = self._line_at(row)
            self._totals.read_row(row, line.cells)
            self._add_note(line, line.text)
        table = self.table
        if not table.rows:
            return
        for where, text in other_texts:
            table.remark(where, text, table.every_row())
            self._totals.check_other_text(where, text)
        self._apply_notes()
        self._totals.add_to_table()
        self._give_captions_to_rows()
        notes = [(note.where, note.text) for note in self._notes]
        read_position_column(table)
        group_rows(table, notes)
        warn_of_absent_radios(table, [*notes, *other_texts])
        warn_of_shared_frequency(table)

    def _apply_notes(self) -> None:
        """Attach each note to the rows that it is about, and gather the totals that it gives."""
        table = self.table
        every_row = table.every_row()
        rows_by_block: dict[object, Indices] = {}
        for block, indices in groupby(every_row, key=lambda index: table.rows[index].block):
            rows_by_block[block] = np.array(list(indices))
        for note in self._notes:
            table.remark(note.where, note.text, rows_by_block.get(note.block, every_row))
            row = 0 if self.sheet.is_transposed else bisect_left(self.sheet.lines, note.place.line)
            for total in totals_in(note.text, note.place):
                self._totals.add(row, total)

    def _give_captions_to_rows(self) -> None:
        table = self.table
        for row in table.rows:
            if row.block in self._captioned_blocks:
                row.caption = table.captions[row.block]
        blocks = list(dict.fromkeys(row.block for row in table.rows))
        if self._captioned_blocks.issuperset(blocks):
            return
        # A lone caption between rows may be a transmitter that lacks its values.
        for block in blocks[1:]:
            if block in self._captioned_blocks:
                message = (
                    f"'{table.captions[block]}' is taken as a caption. If it is a "
                    "transmitter, give its values."
                )
                rows = np.flatnonzero([row.block is block for row in table.rows])
                table.doubts.append(Doubt("caption-or-row", message, rows))
