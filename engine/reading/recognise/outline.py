"""Parts a sheet into blocks: each has some lines above it, a header and rows of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal, NamedTuple

from ...base.errors import InputError, Place, Problem
from ...base.typed_numbers import is_number
from ..extract.sheet import Sheet
from .headers import Headers
from .positions import POSITION
from .shapes import (
    HEADER_SEARCH,
    header_keys,
    is_blank,
    is_column_sum,
    is_ditto,
    is_figure,
    is_lettering,
    is_note,
    is_run_together,
    is_unit_row,
    unit_in,
)
from .stacking import Label, identities, stacked_labels
from .statements import statements
from .vocabulary import says

Kind = Literal["data", "header", "total", "note", "lone"]
MAX_BLOCKS = 500
_MOST_STACKED = 3


@dataclass(eq=False)
class Header:
    rows: list[int]
    labels: list[Label]
    inputs: list[int]  # the columns in which a figure shows a row to be a transmitter


@dataclass(eq=False)
class Block:
    header: Header
    above: list[int]  # the lines since the last block's rows
    rows: list[int] = field(default_factory=list)


class SheetOutline(NamedTuple):
    sheet: Sheet  # turned, if need be, so that a row is a transmitter
    blocks: list[Block]
    below: list[int]  # the lines after the last block
    headers: list[int]  # every row of a header


def _find_header(sheet: Sheet, known: Headers) -> tuple[int, int]:
    """How many keys the header has, and its row: the first whole one, or else the likeliest."""
    rows = sheet.rows[:HEADER_SEARCH]
    keys = [header_keys(row, known) for row in rows] or [set()]
    for index, (row, found) in enumerate(zip(rows, keys, strict=False)):
        if len(found) >= 2 and found & {"frequency", "band"} and not any(map(is_number, row)):
            return len(found), index
    best = max(keys, key=len)
    return len(best), keys.index(best)


def has_table(sheet: Sheet, known: Headers) -> bool:
    return max(_find_header(way, known)[0] for way in (sheet, sheet.transposed())) >= 2


def is_header(cells: Sequence[str], known: Headers) -> bool:
    filled = [cell for cell in cells[:500] if cell]
    if (
        is_lettering(filled)
        or any(map(is_number, filled))
        or any(re.search(r"[:=] ?\S", cell[:200]) for cell in filled)
    ):
        return False
    keys = {known.meaning(cell).key for cell in filled} - {None, "ignore", "label", POSITION}
    return len(keys) >= 2 and not filled[0].endswith(":")


def kind_of(cells: Sequence[str], inputs: Sequence[int], known: Headers) -> Kind:
    """Of a row below a header. `cells` has a merged cell only once."""
    if not (filled := [cell for cell in cells if not is_blank(cell)]):
        return "note"
    own = [cells[column] for column in inputs if column < len(cells)]
    has_inputs = any(is_figure(cell) or is_ditto(cell) for cell in own)
    is_setting = (
        len(filled) <= 3
        and filled[0].endswith(":")
        and known.meaning(filled[0]).key in known.inputs
    )
    if says("total", filled[0]) and not has_inputs and not is_header(cells, known):
        return "total"
    if len(filled) > 1 and has_inputs and not is_setting:
        return "data"
    if is_header(cells, known) or is_unit_row(own):
        return "header"
    if is_run_together(filled[0]):
        return "data"
    if is_note(filled) or (filled[1:] and filled[0].endswith(":")):
        return "note"
    return "data" if filled[1:] else "lone"


def outline(sheet: Sheet, known: Headers) -> SheetOutline:
    if not sheet.rows:
        remedy = "'rfcomply init device.csv' writes a table to start from"
        raise InputError(Problem("the file is empty", remedy, Place(sheet.name, 1)))
    ways = [sheet] if sheet.origins else [sheet, sheet.transposed()]
    sheet = max(ways, key=lambda way: _find_header(way, known)[0])
    return _Outliner(sheet, known).run()


class _Outliner:
    def __init__(self, sheet: Sheet, known: Headers) -> None:
        self.sheet, self.known = sheet, known
        self.blocks: list[Block] = []
        self.lines: list[int] = []  # since the last row of figures
        self.headers: list[int] = []

    def run(self) -> SheetOutline:
        sheet, top = self.sheet, _find_header(self.sheet, self.known)[1]
        top = next((row for row in range(top) if is_header(sheet.own_cells(row), self.known)), top)
        self.lines = list(range(top))
        header = self._header(top)
        lone: list[int] = []
        for row in range(top + 1, len(sheet.rows)):
            if row in self.headers[-2 * _MOST_STACKED :] or not any(sheet.rows[row]):
                continue
            kind = kind_of(sheet.own_cells(row), header.inputs, self.known)
            kind = "note" if sheet.is_prose(row) else kind
            if kind == "data" and self._sums_the_columns(row, header):
                kind = "total"
            if kind == "header":
                header = self._header(row, header)
            elif kind == "data":
                self._add(header, row, is_section=bool(lone))
                lone = []
            else:
                self.lines.append(row)
                lone += [row] * (kind == "lone" or self._opens_block(row))
        if not self.blocks:
            self.blocks.append(Block(header, self.lines))
            self.lines = []
        # With nothing under it, a name alone is a transmitter without its figures.
        bare = [row for row in lone if self._is_name(row, header)]
        self.blocks[-1].rows += bare
        return SheetOutline(
            sheet, self.blocks, [row for row in self.lines if row not in bare], self.headers
        )

    def _sums_the_columns(self, row: int, header: Header) -> bool:
        """A row of column totals adds up even frequencies. A total of chains does not."""
        cells = self.sheet.own_cells(row)
        label = next(cell for cell in cells if not is_blank(cell))
        if not says("total", label):
            return False
        above = [n for block in self.blocks if block.header is header for n in block.rows]
        columns = [column for column in header.inputs if is_figure(self.sheet.cell(row, column))]
        for column in columns:
            terms = [self.sheet.cell(number, column) for number in above]
            if not is_column_sum(self.sheet.cell(row, column), terms):
                return False
        return bool(columns) and len(above) > 1

    def _is_name(self, row: int, header: Header) -> bool:
        cells = self.sheet.own_cells(row)
        text = next((cell for cell in cells if not is_blank(cell)), "")
        is_lone = kind_of(cells, header.inputs, self.known) == "lone"
        return (
            is_lone
            and not self.sheet.is_transposed
            and not (self.sheet.origins and len(cells) == 1)
            and not re.search(r"[:=<+：。]|\.$|(?i:^pass|^fail|^compl)", text)
        )

    def _opens_block(self, row: int) -> bool:
        """A line between rows may be a caption, or hold for those below it. A note is neither."""
        text = " ".join(cell for cell in self.sheet.own_cells(row) if not is_blank(cell))
        return bool(text) and not says("note", text) and not says("total", text)

    def _add(self, header: Header, row: int, is_section: bool) -> None:
        last = self.blocks[-1] if self.blocks else None
        if last is None or last.header is not header or is_section:
            self.blocks.append(last := Block(header, self.lines))
            self.lines = []
        last.rows.append(row)
        if len(self.blocks) > MAX_BLOCKS:
            message = f"over the limit of {MAX_BLOCKS} sections and headers"
            raise InputError(
                Problem(message, "use a column Radio or Device", self.sheet.place(row))
            )

    def _header(self, top: int, last: Header | None = None) -> Header:
        sheet = self.sheet
        above = (row for row in range(top - 1, -1, -1) if row in self.lines)
        upper = [
            r
            for r, n in zip(takewhile(self._is_upper, above), range(1, _MOST_STACKED), strict=False)
            if r == top - n
        ]
        self.lines = [row for row in self.lines if row not in upper]
        rows = [*reversed(upper), top]
        while len(rows) <= _MOST_STACKED and self._is_lower(rows[-1] + 1, rows):
            rows.append(rows[-1] + 1)
        if sheet.is_transposed:  # its units may stand anywhere after the values
            rows += [r for r in range(rows[-1] + 1, len(sheet.rows)) if self._is_units(r, top)][:1]
        self.headers += rows
        if (
            last
            and identities(sheet.rows[top]) in [identities(sheet.rows[r]) for r in last.rows]
            and len(rows) == 1
        ):
            return last
        if last and is_unit_row(sheet.own_cells(top)):  # new units under the old words
            rows = [*(row for row in last.rows if not self._is_units(row, -1)), *rows]
        labels = stacked_labels(sheet, rows, self.known)
        if last and labels == last.labels:
            return last
        keys = [self.known.meaning(label.text).key for label in labels]
        inputs = [c for c, key in enumerate(keys) if key in (*self.known.inputs, "band")]
        return Header(rows, labels, inputs or list(range(len(labels))))

    def _is_upper(self, row: int) -> bool:
        """Words over some of the columns, where a title starts in the first and is alone."""
        cells = self.sheet.own_cells(row)
        filled = [cell for cell in cells if cell]
        if self.sheet.is_transposed:
            return True
        is_line = any(re.search("[:=]", cell) or is_number(cell) for cell in filled)
        is_stated = any(
            s.text
            and s.meaning.key
            in (
                *self.known.of_device,
                "device",
                *self.known.inputs.keys() - self.known.quantities.keys(),
            )
            for s in statements(cells, self.known)
        )
        return not is_line and not is_stated and (len(filled) > 1 or not cells[0])

    def _is_lower(self, row: int, rows: list[int]) -> bool:
        if row >= len(self.sheet.rows) or self.sheet.is_prose(row):
            return False
        cells = [
            c
            for n, c in enumerate(self.sheet.rows[row])
            if not is_blank(c) and not self.sheet.mark(row, n).copies[0]
        ]
        # Under a merged corner, "1 g SAR" is a header though it starts with a figure.
        is_merged = self.sheet.mark(row, 0).copies[0] > 0
        if any(map(is_number if is_merged else is_figure, cells)) or any(":" in c for c in cells):
            return False
        has_units = any(unit_in(cell) or self.known.meaning(cell).unit for cell in cells)
        is_wordy = len(cells) > 1 and any(not cell for cell in self.sheet.own_cells(rows[-1])[1:])
        is_second = has_units or (
            is_wordy
            and (
                is_merged
                or not self.sheet.cell(row, 0)
                or any(self.known.meaning(cell).key for cell in cells)
            )
        )
        return is_second and (
            len(cells) > 1 or not self.sheet.cell(row, 0) or bool(unit_in(cells[0]))
        )

    def _is_units(self, row: int, top: int) -> bool:
        cells = [
            c for n, c in enumerate(self.sheet.rows[row]) if top < 0 or c != self.sheet.cell(top, n)
        ]
        return sum(map(bool, map(unit_in, cells))) >= 2 - is_unit_row(cells) and not any(
            map(is_number, cells)
        )
