"""The lines around a table's rows: settings, captions, notes, totals and groups."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...base.errors import Place, Problem
from ...base.spelling import with_heading_unit
from ...model.device import Claim
from ...model.doubts import UNBOUNDED, Doubt, Entry
from ..assembly import Written
from ..cells import Heading
from ..lexicon import says, technologies
from ..loose import LABEL, names_frequency, word_meant
from ..together import SIMULTANEOUS
from .blocks import Block
from .headers import CLAIMED, header_identity
from .radios import Member, block_radios, group_by_lines, named_groups
from .roles import Casting, Role
from .shapes import is_blank, is_figure, is_note, is_number
from .sheet import row_text
from .statements import Statement, statements
from .table import Layout
from .totals import Total, total_of, totals_in


class Lines:
    def __init__(self, table: Layout) -> None:
        self.table, self.sheet, self.known = table, table.sheet, table.known
        self.constants: dict[Block, dict[Heading, Written]] = {}
        self.turned: list[int] = []  # the columns of a transposed table that are really lines
        self.problems: list[Problem] = []
        self.labels_seen: set[str] = set()
        self._lasting: dict[Heading, Written] = {}  # what later blocks take over
        self._sections: set[Block] = set()  # those whose caption is no mere title
        self._notes: list[tuple[str, str, Place, Block | None]] = []  # where, what, and for whom
        self._totals: list[tuple[int, Total]] = []  # with the sheet's row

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

    def read_above(self, block: Block, casting: Casting, count: int, is_wanted: bool) -> None:
        """`count` is the number of blocks of transmitters."""
        own: dict[Heading, Written] = {}
        is_first = block is self.table.blocks[0]
        lines = list(self._above(block))
        caption = self._caption(block, lines) if is_wanted else None
        if caption is not None and (count > 1 or block.above[caption] > block.header.rows[0]):
            self._sections.add(block)
        for number, (cells, place, where, span) in enumerate(lines):
            is_total = not is_first and self._read_total(block.above[number], cells)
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
                self.problems.append(Problem("figures stand above the header", remedy, place))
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
                        f"row {cell.place.line}",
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

    def _caption(
        self, block: Block, lines: Sequence[tuple[list[str], Place, str, str]]
    ) -> int | None:
        """The last line that is a few words alone, or a label such as "Band: 2.4 GHz"."""
        for number in reversed(range(len(block.above))):
            filled = [cell for cell in lines[number][0] if not is_blank(cell)]
            found = list(statements(filled, self.known))
            is_label = (
                len(found) == 1 and found[0].text and found[0].meaning.key in ("band", "label")
            )
            is_plain = (
                len(filled) == 1
                and not is_note(filled)
                and not (found[0].text and found[0].meaning.key)
            )
            if (is_label or is_plain) and not says("total", filled[0]):
                self.table.captions[block] = " ".join(
                    (found[0].text if is_label else filled[0]).split()
                ).rstrip(": ")[:100]
                return number
        return None

    def _apply(
        self,
        statement: Statement,
        own: dict[Heading, Written],
        casting: Casting,
        place: Place,
        span: str,
    ) -> bool:
        """A label with a value that holds for every row."""
        label, text, meaning = statement
        self.labels_seen.add(header_identity(label))
        key = self.known.inputs.get(meaning.key or "")
        if meaning.key == "ignore" and self.known.is_chosen(label):
            self.table.account.append(Entry(f"'{label}': ignored", span, "harmless"))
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
            self.table.account.append(Entry(f"'{label}': {heading.key} {text} for every row", span))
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
            what = "a caption" if block else "a note"
            self.table.account.append(
                Entry(f"{what}, {where}: {row_text([text])}", span, "weighed")
            )

    def _read_total(self, row: int, cells: Sequence[str]) -> bool:
        filled = [cell for cell in cells if not is_blank(cell)]
        if not filled or not says("total", filled[0]):
            return False
        earlier = [r for r in self.table.blocks if r.rows and r.rows[0] < row]
        labels = earlier[-1].header.labels if earlier else []
        meanings = {
            c: self.known.meaning(label.text) for c, label in enumerate(labels) if label.text
        }
        figures = {c: cell for c, cell in enumerate(cells) if is_number(cell)}
        is_labelled = re.search("(?i)ratio|simult|together", filled[0]) or len(figures) == 1
        for column, cell in figures.items():
            key, unit = meanings[column][:2] if column in meanings else (None, None)
            if key == f"{CLAIMED}ratio" or (
                is_labelled and key in (None, "ignore", "label") and not unit
            ):
                claim = Claim(
                    "ratio", cell, "%" if unit == "%" else None, self.sheet.place(row, column)
                )
                self._totals.append((row, total_of(claim)))
            elif key and key.startswith(CLAIMED) and "limit" not in key:
                self._add_summed(
                    row, column, cell, earlier[-1], is_ratio=bool(re.search("(?i)ratio", filled[0]))
                )
        return True

    def _add_summed(self, row: int, column: int, cell: str, block: Block, is_ratio: bool) -> None:
        """A sum of densities, against the lowest limit that the table prints."""
        keys = [self.known.meaning(label.text).key for label in block.header.labels]
        place = self.sheet.place(row, column)
        texts = [
            self.sheet.cell(r, c)
            for c, key in enumerate(keys)
            if key == f"{CLAIMED}limit"
            for r in (*block.rows, row)
        ]
        limits = [
            value for text in texts if (value := total_of(Claim("", text, None, place)).highest)
        ]
        total = total_of(Claim("ratio" if is_ratio else "", cell, None, place))
        if is_ratio or (limits and keys[column] == f"{CLAIMED}power_density"):
            self._totals.append(
                (row, total if is_ratio else total._replace(highest=total.highest / min(limits)))
            )

    def read_aside(self, row: int, roles: Sequence[Role]) -> None:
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
                    self._totals.append((row, total))

    def finish(self, below: Sequence[int], asides: Sequence[tuple[str, str]]) -> None:
        """Once the rows are known."""
        table, sheet = self.table, self.sheet
        for row in below:
            self._read_total(row, cells := sheet.own_cells(row))
            self._note(sheet.row_name(row), _text(cells), sheet.place(row), sheet.span(row, row))
        if not table.rows:
            return
        everyone = np.arange(len(table.rows))
        by_block: dict[Block | None, list[int]] = {None: everyone.tolist()}
        for position, item in enumerate(table.rows):
            by_block.setdefault(item.block, []).append(position)
        for where, text in asides:
            table.remark(where, text, everyone)
        for where, text, place, block in self._notes:
            table.remark(where, text, np.array(by_block.get(block, []), np.intp))
            row = 0 if sheet.is_transposed else sheet.lines.index(place.line)
            self._totals += ((row, total) for total in totals_in(text, place))
        self._settle_totals()
        self._make_radios(by_block)
        self._make_groups()

    def _settle_totals(self) -> None:
        table = self.table
        for row, (claim, highest) in dict.fromkeys(self._totals):
            above = max(0, int(np.searchsorted([item.index for item in table.rows], row)) - 1)
            table.totals += [(above, claim)] * bool(claim.value)
            if highest > 1:
                message = (
                    f"The table's own sum, {claim.text} in row {claim.place.line}, or its terms, "
                    f"come to {highest:.4g} times the limit."
                )
                table.doubts.append(
                    Doubt("own-total", message, table.rows_of_device(above), UNBOUNDED)
                )

    def _make_radios(self, by_block: dict[Block | None, list[int]]) -> None:
        table, taken = (
            self.table,
            {cell.text for row in self.table.rows for cell in row.under("radio")},
        )
        blocks = [block for block in by_block if block]
        if not all(block in self._sections for block in blocks):
            for block in self._sections.intersection(blocks[1:]):
                message = (
                    f"'{table.captions[block]}' is taken as a caption. If it is a transmitter, "
                    "give its figures."
                )
                table.doubts.append(Doubt("caption-or-row", message, np.array(by_block[block])))
            return
        for block in blocks:
            rows, caption = (
                [table.rows[position] for position in by_block[block]],
                table.captions[block],
            )
            caption += f" ({self.sheet.row_name(block.rows[0])})" * (caption in taken)
            taken.add(caption)
            headers = {h.label for row in rows for h in row.cells if h.key in ("label", "name")}
            labels = [
                " ".join([*(cell.text for cell in row.under("name")), row.label]).strip()
                for row in rows
            ]
            radios = block_radios(caption, labels, all(says("modes", header) for header in headers))
            for row, radio in zip(rows, radios, strict=True):
                if radio and len(rows) > 1 and not row.named("radio"):
                    row.cells[Heading("caption", "radio")] = Written(radio, row.place)
            made = ", ".join(dict.fromkeys(f"'{radio}'" for radio in radios if radio))
            table.account += [Entry(f"the rows under '{caption}' are the radio {made}")] * bool(
                made and rows[1:]
            )

    def _make_groups(self) -> None:
        table = self.table
        lines = [(where, text) for where, text, _, block in self._notes if says("together", text)]
        lines = [(where, text) for where, text in lines if not says("never", text)]
        if not lines:
            return
        groups = [group for _, text in lines for group in named_groups(text)]
        members = [
            Member(
                tuple(
                    filter(
                        None,
                        [
                            *(c.text for k in ("name", "label", "radio") for c in row.under(k)),
                            table.captions.get(row.block) if row.block in self._sections else None,
                        ],
                    )
                ),
                cell.text if (cell := row.named("radio")) else None,
            )
            for row in table.rows
        ]
        is_plain = len(set(table.devices)) == 1 and not any(
            row.under(SIMULTANEOUS) for row in table.rows
        )
        # A line that names radios in prose may add to what the others list.
        is_whole = all(named_groups(text) or not self._names_radios(text) for _, text in lines)
        if (
            groups
            and is_plain
            and is_whole
            and len(members) <= _MOST_GROUPED
            and (grouped := group_by_lines(groups, members))
        ):
            for row, radio, numbers in zip(table.rows, *grouped, strict=True):
                row.cells |= (
                    {Heading(lines[0][0], "radio"): Written(radio, row.place)} if radio else {}
                )
                row.cells |= (
                    {
                        Heading(lines[0][0], SIMULTANEOUS): Written(
                            ", ".join(map(str, numbers)), row.place
                        )
                    }
                    if numbers
                    else {}
                )
            table.account += [
                Entry(f"on air together, each radio at its worst row: {' + '.join(g)}")
                for g in groups
            ]
        elif naming := [
            line for line in lines if named_groups(line[1]) or self._names_radios(line[1])
        ]:
            self._doubt_grouping(*naming[0], members, is_plain)

    def _names_radios(self, text: str) -> bool:
        return bool(
            technologies(text)
            or re.search(r"(?i)\d ?[MG](Hz)?\b|\b(all|both|bands|modes|channels|antennas)\b", text)
        )

    def _doubt_grouping(
        self, where: str, text: str, members: Sequence[Member], is_plain: bool
    ) -> None:
        """Where every row is in the sum already, no grouping could give more."""
        sizes = Counter(member.radio for member in members)
        factor = np.array([sizes[m.radio] if m.radio else 1 for m in members], float)
        factor = (
            factor
            if is_plain or not self.table.has(SIMULTANEOUS)
            else np.full(len(members), len(members))
        )
        if factor.max() > 1 or named_groups(text):
            message = (
                f"{where}: '{row_text([text])}' is not applied. To state groups, "
                "add the columns Radio and Simultaneous."
            )
            self.table.doubts.append(
                Doubt("groups-unread", message, np.arange(len(members)), factor)
            )


_MOST_GROUPED = 500  # rows that a line may name


def _text(cells: Sequence[str]) -> str:
    return " ".join(cell for cell in cells if cell)
