"""Splits a sheet into blocks. Each has some lines above it, a header and rows of values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...base.errors import InputError, Place, Problem
from ..extract.sheet import Sheet
from .header_rows import MAX_STACKED_ROWS, has_units, rows_above_header, rows_below_header
from .headers import MAX_HEADER_LENGTH, Headers
from .positions import POSITION
from .shapes import (
    HEADER_SEARCH,
    MAX_COLUMNS_SEARCHED,
    filled_cells,
    has_number,
    header_keys,
    is_column_sum,
    is_ditto,
    is_figure,
    is_lettering,
    is_note,
    is_unit_row,
    is_unsplit_row,
)
from .stacking import Label, identities, stacked_labels
from .vocabulary import says

# A "lone" row has text in one cell only. It may be a caption, or a transmitter without values.
RowKind = Literal["data", "header", "total", "note", "lone"]
_MAX_BLOCKS = 500
_MIN_HEADER_KEYS = 2
_MAX_STATEMENT_CELLS = 3  # a label, a value and a unit

_SIGN_AND_VALUE = re.compile(r"[:=] ?\S")  # as in "Gain: 2"
# What no transmitter's name has: the signs of "A + B" or "Note:", a full stop, or a verdict.
_NOT_A_NAME = re.compile(r"[:=<+：。]|\.$|(?i:^pass|^fail|^compl)")


@dataclass(eq=False)
class Header:
    """One or more rows that together label the columns of a table."""

    rows: list[int]
    labels: list[Label]
    inputs: list[int]  # the columns in which a value shows a row to be a transmitter


@dataclass(eq=False)
class Block:
    """Rows of transmitters under one header, with no caption between them."""

    header: Header
    above: list[int]  # the lines since the last block's rows
    rows: list[int] = field(default_factory=list)


class SheetOutline(NamedTuple):
    """The blocks of a sheet, and the rows that stand outside them."""

    sheet: Sheet  # transposed, if need be, so that a row is a transmitter
    blocks: list[Block]
    below: list[int]  # the lines after the last block
    headers: list[int]  # every row of a header


class _HeaderCandidate(NamedTuple):
    row: int
    key_count: int


def _find_header(sheet: Sheet, headers: Headers) -> _HeaderCandidate:
    """Return the first row that is a complete header, or else the row with the most keys."""
    keys_by_row = [header_keys(cells, headers) for cells in sheet.rows[:HEADER_SEARCH]]
    likeliest = _HeaderCandidate(row=0, key_count=0)
    for row, keys in enumerate(keys_by_row):
        is_complete = len(keys) >= _MIN_HEADER_KEYS and keys & {"frequency", "band"}
        if is_complete and not has_number(sheet.rows[row]):
            return _HeaderCandidate(row, len(keys))
        if len(keys) > likeliest.key_count:
            likeliest = _HeaderCandidate(row, len(keys))
    return likeliest


def has_table(sheet: Sheet, headers: Headers) -> bool:
    """Tell whether a sheet has a header, along a row or down a column."""
    along = _find_header(sheet, headers)
    down = _find_header(sheet.transposed(), headers)
    return max(along.key_count, down.key_count) >= _MIN_HEADER_KEYS


def _is_header(cells: Sequence[str], headers: Headers) -> bool:
    filled = [cell for cell in cells[:MAX_COLUMNS_SEARCHED] if cell]
    if is_lettering(filled) or has_number(filled):
        return False
    if any(_SIGN_AND_VALUE.search(cell[:MAX_HEADER_LENGTH]) for cell in filled):
        return False
    keys = {headers.meaning(cell).key for cell in filled} - {None, "ignore", "label", POSITION}
    return len(keys) >= _MIN_HEADER_KEYS and not filled[0].endswith(":")


def kind_of(cells: Sequence[str], inputs: Sequence[int], headers: Headers) -> RowKind:
    """Return the kind of a row below a header.

    `cells` has a merged cell only once, and `inputs` are the columns that hold inputs.
    """
    filled = filled_cells(cells)
    if not filled:
        return "note"
    first = filled[0]
    has_several_cells = len(filled) > 1
    input_cells = [cells[column] for column in inputs if column < len(cells)]
    has_inputs = any(is_figure(cell) or is_ditto(cell) for cell in input_cells)
    states_an_input = (
        len(filled) <= _MAX_STATEMENT_CELLS
        and first.endswith(":")
        and headers.meaning(first).key in headers.inputs
    )
    if says("total", first) and not has_inputs and not _is_header(cells, headers):
        return "total"
    if has_several_cells and has_inputs and not states_an_input:
        return "data"
    if _is_header(cells, headers) or is_unit_row(input_cells):
        return "header"
    if is_unsplit_row(first):
        return "data"
    if is_note(filled) or (has_several_cells and first.endswith(":")):
        return "note"
    return "data" if has_several_cells else "lone"


def outline(sheet: Sheet, headers: Headers) -> SheetOutline:
    """Split a sheet into blocks, after transposing it if its header runs down a column."""
    if not sheet.rows:
        remedy = "'rfcomply init device.csv' writes a table to start from"
        raise InputError(Problem("the file is empty", remedy, Place(sheet.name, 1)))
    header = _find_header(sheet, headers)
    if not sheet.origins:  # a document is never transposed
        transposed = sheet.transposed()
        transposed_header = _find_header(transposed, headers)
        if transposed_header.key_count > header.key_count:
            sheet, header = transposed, transposed_header
    return _Outliner(sheet, headers).run(header.row)


class _Outliner:
    """Goes down a sheet once, and sorts its rows into headers, blocks and other lines."""

    def __init__(self, sheet: Sheet, headers: Headers) -> None:
        self.sheet = sheet
        self.headers = headers
        self.blocks: list[Block] = []
        self.pending_lines: list[int] = []  # since the last row of values
        self.header_rows: list[int] = []

    def run(self, likeliest_header_row: int) -> SheetOutline:
        top = self._first_header_row(likeliest_header_row)
        self.pending_lines = list(range(top))
        header = self._read_header(top, previous=None)
        captions: list[int] = []  # those of the pending lines that start a new block
        for row in range(top + 1, len(self.sheet.rows)):
            is_in_a_header = row in self.header_rows[-2 * MAX_STACKED_ROWS :]
            if is_in_a_header or not any(self.sheet.rows[row]):
                continue
            kind = self._kind_of(row, header)
            if kind == "header":
                header = self._read_header(row, previous=header)
            elif kind == "data":
                self._add_data_row(row, header, follows_caption=bool(captions))
                captions = []
            else:
                self.pending_lines.append(row)
                if kind == "lone" or self._may_be_caption(row):
                    captions.append(row)
        if not self.blocks:
            self._start_block(header)
        # With nothing under it, a name alone is a transmitter without its values.
        names = [row for row in captions if self._is_name(row, header)]
        self.blocks[-1].rows += names
        below = [row for row in self.pending_lines if row not in names]
        return SheetOutline(self.sheet, self.blocks, below, self.header_rows)

    def _first_header_row(self, likeliest_row: int) -> int:
        for row in range(likeliest_row):
            if _is_header(self.sheet.own_cells(row), self.headers):
                return row
        return likeliest_row

    def _kind_of(self, row: int, header: Header) -> RowKind:
        kind = kind_of(self.sheet.own_cells(row), header.inputs, self.headers)
        if self.sheet.is_prose(row):
            return "note"
        if kind == "data" and self._sums_the_columns(row, header):
            return "total"
        return kind

    def _sums_the_columns(self, row: int, header: Header) -> bool:
        """Tell whether a row holds column totals.

        Such a row adds up even the frequencies, which a total over chains does not.
        """
        label = filled_cells(self.sheet.own_cells(row))[0]
        if not says("total", label):
            return False
        rows_above: list[int] = []
        for block in self.blocks:
            if block.header is header:
                rows_above += block.rows
        columns = [column for column in header.inputs if is_figure(self.sheet.cell(row, column))]
        for column in columns:
            terms = [self.sheet.cell(row_above, column) for row_above in rows_above]
            if not is_column_sum(self.sheet.cell(row, column), terms):
                return False
        return bool(columns) and len(rows_above) > 1

    def _is_name(self, row: int, header: Header) -> bool:
        """Tell whether a row holds only what may be the name of a transmitter."""
        cells = self.sheet.own_cells(row)
        if kind_of(cells, header.inputs, self.headers) != "lone" or self.sheet.is_transposed:
            return False
        if self.sheet.origins and len(cells) == 1:
            return False  # a line of a document
        return not _NOT_A_NAME.search(filled_cells(cells)[0])

    def _may_be_caption(self, row: int) -> bool:
        """Tell whether a line may apply to the rows below it. A note or a total does not."""
        text = " ".join(filled_cells(self.sheet.own_cells(row)))
        return bool(text) and not says("note", text) and not says("total", text)

    def _start_block(self, header: Header) -> None:
        self.blocks.append(Block(header, self.pending_lines))
        self.pending_lines = []

    def _add_data_row(self, row: int, header: Header, follows_caption: bool) -> None:
        if not self.blocks or self.blocks[-1].header is not header or follows_caption:
            self._start_block(header)
        self.blocks[-1].rows.append(row)
        if len(self.blocks) > _MAX_BLOCKS:
            message = f"over the limit of {_MAX_BLOCKS} sections and headers"
            remedy = "use a column Radio or Device"
            raise InputError(Problem(message, remedy, self.sheet.place(row)))

    def _read_header(self, main_row: int, previous: Header | None) -> Header:
        """Return the header that a row belongs to. That is the previous one if it is repeated."""
        sheet = self.sheet
        upper_rows = rows_above_header(sheet, main_row, self.pending_lines, self.headers)
        self.pending_lines = [row for row in self.pending_lines if row not in upper_rows]
        rows = [*upper_rows, main_row]
        rows += rows_below_header(sheet, rows, self.headers)
        self.header_rows += rows
        if previous and len(rows) == 1 and self._repeats_a_row_of(previous, main_row):
            return previous
        if previous and is_unit_row(sheet.own_cells(main_row)):
            # These are new units under the old words.
            word_rows = [row for row in previous.rows if not has_units(sheet.rows[row])]
            rows = word_rows + rows
        labels = stacked_labels(sheet, rows, self.headers)
        if previous and labels == previous.labels:
            return previous
        return Header(rows, labels, self._input_columns(labels))

    def _repeats_a_row_of(self, header: Header, row: int) -> bool:
        cells = identities(self.sheet.rows[row])
        return any(cells == identities(self.sheet.rows[earlier]) for earlier in header.rows)

    def _input_columns(self, labels: Sequence[Label]) -> list[int]:
        """Return the columns that hold inputs, or every column if none is known to."""
        columns = []
        for column, label in enumerate(labels):
            key = self.headers.meaning(label.text).key
            if key in self.headers.inputs or key == "band":
                columns.append(column)
        return columns or list(range(len(labels)))
