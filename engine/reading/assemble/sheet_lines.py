"""The lines around a table's rows: settings, captions and notes."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...base.array_types import Values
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
from ..recognise.shapes import is_blank, is_figure
from ..recognise.statements import ValueStatement, statements
from ..recognise.totals import total_of, totals_in
from ..recognise.vocabulary import says, technologies
from .groups import doubt_absent_radios, doubt_one_frequency, group_rows
from .position_rows import read_position_column
from .sums import Sums
from .table import TableLayout
from .transmitters import Written

_CAPTION_WORDS = 12


class Lines:
    def __init__(self, table: TableLayout) -> None:
        self.table, self.sheet, self.known = table, table.sheet, table.known
        self.constants: dict[Block, dict[Heading, Written]] = {}
        self.turned: list[int] = []  # the columns of a transposed table that are really lines
        self.problems: list[Problem] = []
        self.labels_seen: set[str] = set()
        self._lasting: dict[Heading, Written] = {}  # what later blocks take over
        self._sections: set[Block] = set()  # those whose caption is no mere title
        self._notes: list[tuple[str, str, Place, Block | None]] = []  # where, what, and for whom
        self.sums = Sums(table)

    def is_line(self, label: str) -> bool:
        return self.known.meaning(label).key is None and (
            says("note", label) or says("together", label)
        )

    def states(self, block: Block, key: str) -> bool:
        return any(heading.key == key for heading in self.constants[block])

    def _above(self, block: Block) -> Iterator[tuple[list[str], Place, str, str]]:
        sheet = self.sheet
        for row in block.above:
            yield sheet.own_cells(row), sheet.place(row), sheet.row_name(row), sheet.span(row, row)
        for column in self.turned if block is self.table.blocks[0] else ():
            line = sheet.lines[column]
            cells = [row[column] for row in sheet.rows]
            yield cells, sheet.place(0, column), f"row {line}", f"{line}:{line}"

    def read_above(self, block: Block, casting: ColumnRoles, count: int, is_wanted: bool) -> None:
        """`count` is the number of blocks of transmitters."""
        own: dict[Heading, Written] = {}
        is_first = block is self.table.blocks[0]
        lines = list(self._above(block))
        caption = self._caption(block) if is_wanted else None
        if caption is not None:
            row = block.above[caption]
            is_inside = self.sheet.origin(row) and not self.sheet.is_prose(row)
            if count > 1 or row > block.header.rows[0] or is_inside:
                self._sections.add(block)
        for number, (cells, place, where, span) in enumerate(lines):
            is_total = not is_first and self.sums.read_row(block.above[number], cells)
            found = (
                []
                if is_total or says("together", " ".join(cells))
                else list(statements(cells, self.known))
            )
            unread = [s for s in found if not self._apply(s, own, casting, place, span)]
            if is_first and sum(map(is_number, set(cells))) > max(
                1, sum(bool(s.text) for s in found)
            ):
                remedy = f"put a header over them, or give --skip-row {place.line}"
                self.problems.append(Problem("there are numbers above the header", remedy, place))
            if unread or not found:
                text = (
                    "; ".join(f"{s.label}: {s.text}".strip(": ") for s in unread)
                    if len(unread) < len(found)
                    else _text(cells)
                )
                self._note(
                    where,
                    text,
                    place,
                    span,
                    block if number == caption and block in self._sections else None,
                )
        keys = {heading.key for heading in own}
        self.constants[block] = {h: c for h, c in self._lasting.items() if h.key not in keys} | own
        for heading, cell in own.items() if not is_first else ():
            if not any(
                h.key == heading.key for h in self._lasting
            ):  # it may be a note on those above
                self._notes.append(
                    (
                        cell.place.cell if cell.place.page else f"row {cell.place.line}",
                        f"{heading.label}: {with_heading_unit(cell.text, heading.unit)}",
                        cell.place,
                        None,
                    )
                )
        # What lowers the exposure of one block is not taken over by the next.
        self._lasting = {
            h: cell
            for h, cell in self.constants[block].items()
            if not (
                h.key in ("frequency", "radio")
                or (h.key in self.known.inputs and self.known.inputs[h.key].role)
            )
        }

    def _caption(self, block: Block) -> int | None:
        """The last line that is a few words alone, or a label such as "Band: 2.4 GHz"."""
        for number, row in reversed(list(enumerate(block.above))):
            filled = [cell for cell in self.sheet.own_cells(row) if not is_blank(cell)]
            text = " ".join(" ".join(filled).split()).rstrip(": ")
            if not 0 < len(filled) <= 2 or says("note", text) or says("total", text):
                continue
            first = next(statements(filled, self.known))
            is_label = first.text and (
                first.meaning.key in ("band", "label", "radio")
                or (not first.meaning.key and technologies(first.text))
            )
            is_band = not first.meaning.key and technologies(first.label) and names_frequency(text)
            is_plain = (
                (is_band or not first.text)
                and len(text.split()) <= _CAPTION_WORDS
                and text[-1:] not in ".。"
            )
            if is_label or is_plain:
                self.table.captions[block] = (first.text if is_label else text)[:100]
                return number
        return None

    def _apply(
        self,
        statement: ValueStatement,
        own: dict[Heading, Written],
        casting: ColumnRoles,
        place: Place,
        span: str,
    ) -> bool:
        """A label with a value that holds for every row."""
        label, text, meaning = statement
        self.labels_seen.add(header_identity(label))
        key = self.known.inputs.get(meaning.key or "")
        if meaning.key == "ignore" and self.known.is_chosen(label):
            self.table.account.append(ReadingEntry(f"'{label}': ignored", span, "harmless"))
            return True
        if (
            not text
            or meaning.strange
            or not (key or meaning.key in (*self.known.of_device, "device", "radio"))
        ):
            return False
        if key and not (word_meant(key, text) if key.words else is_figure(text)):
            return False
        # "Frequency range: 2402-2480 MHz" only describes a table that has its own frequencies.
        if meaning.key == "frequency" and casting.with_key("frequency"):
            return False
        if heading := casting.heading(label, meaning, [text], place):
            if heading in own and own[heading].text != text:
                return False
            own[heading] = Written(text, place)
            self.table.account.append(
                ReadingEntry(f"'{label}': {heading.key} {text} for every row", span)
            )
        return True

    def take_frequency_from_caption(self, block: Block) -> bool:
        caption = self.table.captions.get(block, "")
        if not self.states(block, "frequency") and names_frequency(caption):
            self.constants[block][Heading("caption", "frequency", None, LABEL)] = Written(
                caption, self.sheet.place(block.above[-1])
            )
        return self.states(block, "frequency")

    def _note(
        self, where: str, text: str, place: Place, span: str, block: Block | None = None
    ) -> None:
        if text:
            self._notes.append((where, text, place, block))
            self.table.notes += filter(None, map(str.strip, text.splitlines()))
            what = "a caption" if block else "a note"
            self.table.account.append(
                ReadingEntry(f"{what}, {where}: {row_text([text])}", span, "weighed")
            )

    def read_aside(self, row: int, roles: Sequence[ColumnRole]) -> None:
        for column, (label, key, unit, _) in roles:
            if not is_blank(cell := self.sheet.cell(row, column)):
                place = self.sheet.place(row, column)
                self._notes.append(
                    (
                        self.sheet.row_name(row),
                        f"{label} {with_heading_unit(cell, unit)}",
                        place,
                        None,
                    )
                )
                if key == f"{CLAIMED}ratio" or says("total", label):
                    total = total_of(
                        Claim("ratio" if says("total", label) else "", cell, unit, place)
                    )
                    self.sums.found.append((row, total))

    def finish(self, below: Sequence[int], asides: Sequence[tuple[str, str]]) -> None:
        """Once the rows are known."""
        table, sheet = self.table, self.sheet
        for row in below:
            self.sums.read_row(row, cells := sheet.own_cells(row))
            self._note(sheet.row_name(row), _text(cells), sheet.place(row), sheet.span(row, row))
        if not table.rows:
            return
        everyone = np.arange(len(table.rows))
        by_block: dict[object, Values] = {None: everyone}
        for block, own in groupby(everyone, lambda position: table.rows[position].block):
            by_block[block] = np.array(list(own))
        for where, text in asides:
            table.remark(where, text, everyone)
            self.sums.read_aside(where, text)
        for where, text, place, block in self._notes:
            table.remark(where, text, by_block.get(block, everyone))
            row = 0 if sheet.is_transposed else bisect_left(sheet.lines, place.line)
            self.sums.found += ((row, total) for total in totals_in(text, place))
        self.sums.settle()
        self._give_captions()
        notes = [(where, text) for where, text, _, _ in self._notes]
        read_position_column(table)
        group_rows(table, notes)
        doubt_absent_radios(table, [*notes, *asides])
        doubt_one_frequency(table)

    def _give_captions(self) -> None:
        """A lone caption between rows may be a transmitter that lacks its figures."""
        table = self.table
        blocks = list(dict.fromkeys(row.block for row in table.rows))
        is_each_captioned = all(block in self._sections for block in blocks)
        for row in table.rows:
            if row.block in self._sections:
                row.caption = table.captions[row.block]
        for block in () if is_each_captioned else blocks[1:]:
            if block in self._sections:
                message = (
                    f"'{table.captions[block]}' is taken as a caption. If it is a "
                    "transmitter, give its values."
                )
                rows = np.flatnonzero([row.block is block for row in table.rows])
                table.doubts.append(Doubt("caption-or-row", message, rows))


def _text(cells: Sequence[str]) -> str:
    return " ".join(cell for cell in cells if cell)
