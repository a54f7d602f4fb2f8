"""Tells what each table of a report is: columns of quantities, a list of labels, or limits."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...base.errors import Place
from ...base.typed_numbers import is_number
from ...base.units import find_unit
from ..extract.sheet import Sheet
from .headers import CLAIMED
from .numbers import Number, numbers_in, tidy_line
from .positions import POSITION, split_header
from .report_headers import ReportHeaders
from .shapes import is_blank, is_ditto, is_figure, unit_in
from .stacking import stacked_labels
from .vocabulary import mentions, says, technologies

_MOST_HEADER_ROWS = 5
_SHARE_OF_RULE_FIGURES = 0.7
_LOST_SQUARE = re.compile(r"(?: 2 (?=\())?(\(?[mµu]?W ?/ ?c?m)(?! ?\^?[2²])\b ?")
_UNIT_OR_DATE = re.compile(r"[A-Za-z]{2}|^\d{1,4}([-./])\d{1,2}\1\d{1,4}$")
_FORMULA_OF_FREQUENCY = re.compile(
    r"[\d)] ?/ ?\(?[fFƒ]|(?<![A-Za-z])[fFƒ] ?[/*^]|\d ?[*x×]? ?[fƒ](?![a-z])"
)


class TableCell(NamedTuple):
    text: str
    place: Place


class LabelledColumn(NamedTuple):
    label: str
    cells: list[TableCell]  # by row, with an empty text for a blank

    @property
    def texts(self) -> list[str]:
        return list(dict.fromkeys(cell.text for cell in self.cells if cell.text))

    @property
    def is_numeric(self) -> bool:
        return any(map(is_number, self.texts))


@dataclass(eq=False)
class DataTable:
    """Rows under one header and one caption. A table with labels down its side is turned."""

    columns: list[LabelledColumn]
    rows: list[int]  # in the sheet; the first of the table for each row of a turned one
    header_rows: list[int]
    is_turned: bool = False

    @property
    def row(self) -> int:
        return self.rows[0]


class RowAsText(NamedTuple):
    """A row that is read as a line of text."""

    row: int
    text: str
    is_caption: bool = False


class OtherTable(NamedTuple):
    rows: list[int]
    kind: Literal["limits", "unread"]

    @property
    def row(self) -> int:
        return self.rows[0]


Part = DataTable | RowAsText | OtherTable


@dataclass
class TableReader:
    sheet: Sheet
    known: ReportHeaders
    is_in_the_rules: Callable[[Number], bool]
    last: DataTable | None = None  # its header may serve the next table too
    left_over: list[int] = field(default_factory=list)  # a header that ended the last table

    def parts(self, rows: Sequence[int]) -> list[Part]:
        """Split the rows of one table into its parts, in their order."""
        if turned := self._turned(rows):
            return [*self._as_text([row for row in rows if row not in turned.header_rows]), turned]
        parts: list[Part] = []
        header, is_header_used = self._header_left_over(rows), False
        for kind, run in self._runs(rows):
            if kind == "caption":
                parts += self._as_text(run)
            elif kind == "words":
                parts += self._as_text([] if is_header_used else header)
                parts += self._as_text(run[:-_MOST_HEADER_ROWS])
                header, is_header_used = run[-_MOST_HEADER_ROWS:], False
            elif part := self._grid(header, run, rows[0]) or self._under_header(header, run):
                parts.append(part)
                is_header_used = True
            else:
                parts += self._without_header([] if is_header_used else header, run)
                header = header if is_header_used else []
        if not is_header_used and self._is_whole_header(header):
            self.left_over = header
        elif not is_header_used:
            parts += self._as_text(header)
        return sorted(parts, key=lambda part: part.row)

    def _is_whole_header(self, header: list[int]) -> bool:
        return len([label for label in self._labels(header) if self._names_quantity(label)]) > 2

    def _header_left_over(self, rows: Sequence[int]) -> list[int]:
        """A header may stand at the foot of a page, and its rows on the next."""
        header, self.left_over = self.left_over, []
        is_as_wide = header and len(self.sheet.rows[header[-1]]) == len(self.sheet.rows[rows[0]])
        return header if is_as_wide and self._numbers(rows[0]) else []

    def _filled(self, row: int) -> list[str]:
        return [cell for cell in self.sheet.own_cells(row) if not is_blank(cell)]

    def _numbers(self, row: int) -> list[str]:
        return [cell for cell in self._filled(row) if is_number(cell)]

    def _runs(self, rows: Sequence[int]) -> list[tuple[str, list[int]]]:
        runs: list[tuple[str, list[int]]] = []
        for row in rows:
            filled = self._filled(row)
            is_after_words = bool(runs) and runs[-1][0] == "words"
            if self._numbers(row) and len(self.sheet.rows[row]) > 1:
                kind = "figures"
            elif len(filled) > 1 or (
                is_after_words and filled and not self.sheet.own_cells(row)[0]
            ):
                kind = "words"
            else:
                kind = "caption"
            if kind == "words" and runs and runs[-1][0] == "figures" and self._is_data(row):
                kind = "figures"
            if runs and runs[-1][0] == kind:
                runs[-1][1].append(row)
            else:
                runs.append((kind, [row]))
        return runs

    def _is_data(self, row: int) -> bool:
        """A row without a plain number is no header if it has a digit under a number."""
        cells, above = self.sheet.rows[row], self.sheet.rows[row - 1]
        pairs = list(zip(cells, above, strict=False))
        under_numbers = [cell for cell, upper in pairs if is_number(upper)]
        is_labelled = any(self._names_quantity(cell) for cell in under_numbers)
        return not is_labelled and any(is_ditto(c) or re.search(r"\d", c) for c in under_numbers)

    def _names_quantity(self, label: str) -> bool:
        if not label or is_number(label):
            return False
        if technologies(label) and not mentions(label, "quantity_names"):
            return False  # as "WLAN 2.4 GHz", which only ends in a unit
        key = self.known.meaning(label).key
        return bool(key and (key in self.known.quantities or key.startswith(CLAIMED)))

    def _under_header(self, header: list[int], rows: list[int]) -> DataTable | OtherTable | None:
        labels = self._labels(header)
        if self._is_a_list(rows):
            return None
        if self._holds_limits(labels, rows):
            return OtherTable([*rows, *header], "limits")
        columns = self._columns(labels, rows)
        named = [c for c in columns if c.is_numeric and self._names_quantity(c.label)]
        has_unit = any(self.known.meaning(column.label).unit for column in named)
        if len(named) >= 2 or (named and (has_unit or len(labels) > 2)):
            self.last = DataTable(columns, rows, header)
            return self.last
        if not header and self.last and self._continues(self.last, rows):
            labels = [column.label for column in self.last.columns]
            return DataTable(self._columns(labels, rows), rows, [])
        return None

    def _is_a_list(self, rows: list[int]) -> bool:
        """Whether the rows are labels with a value each, so that the words above are no header."""
        if any(len(self._numbers(row)) > 1 for row in rows):
            return False
        labels = [self._filled(row)[0] for row in rows if self._filled(row)]
        named = [text for text in labels if self._names_quantity(text)]
        return 2 * len(named) >= len(labels) and mentions(" ".join(named), "quantity_names")

    def _grid(self, header: list[int], rows: list[int], top: int) -> DataTable | None:
        """Return the cells under channels or rates as rows, if the caption says what they are."""
        title = " ".join(self._filled(top - 1)) if top else ""
        unit = next((find_unit(word) for word in re.findall(r"\b(?:dBm|mW)\b", title)), None)
        name, is_borne_out = self.known.guess(self.known.words_of(title), unit)
        if not (unit and is_borne_out and name in self.known.inputs):
            return None
        has_axis = not header and self.known.by_rules(self.sheet.cell(rows[0], 0)).key is not None
        labels = self._labels(header)
        named = {n: self.known.meaning(label).key for n, label in enumerate(labels)}
        if any(self._names_quantity(labels[n]) and key != "frequency" for n, key in named.items()):
            return None
        # The first columns may list channels and their frequencies.
        skipped = {0, *(n for n, key in named.items() if key == "frequency")}
        skipped.update(n for n, label in enumerate(labels) if mentions(label, "channel") and n < 2)
        modes, values, sheet_rows = [], [], []
        for row in rows[1:] if has_axis else rows:
            for number, text in enumerate(self.sheet.own_cells(row)):
                if number not in skipped and is_number(text):
                    modes.append(TableCell(self.sheet.cell(row, 0), self.sheet.place(row, 0)))
                    values.append(TableCell(text, self.sheet.place(row, number)))
                    sheet_rows.append(row)
        if not values or not (header or has_axis):
            return None
        columns = [
            LabelledColumn("Mode", modes),
            LabelledColumn(f"{name.replace('_', ' ')} ({unit})", values),
        ]
        return DataTable(columns, sheet_rows, [*header, *rows], is_turned=True)

    def _labels(self, header: list[int]) -> list[str]:
        if not header:
            return []
        cells = [self.sheet.rows[row] for row in header]
        stacked = stacked_labels(Sheet("", cells, header), range(len(cells)), self.known)
        labels = [" ".join(label.text.split()) for label in stacked]
        # A raised 2 is often lost, or lands in another line.
        return [_LOST_SQUARE.sub(r"\g<1>2", label) for label in labels]

    def _columns(self, labels: Sequence[str], rows: list[int]) -> list[LabelledColumn]:
        width = max(len(labels), *(len(self.sheet.rows[row]) for row in rows))
        columns = []
        for number in range(width):
            cells: list[TableCell] = []
            for row in rows:
                text = self.sheet.cell(row, number)
                if is_ditto(text) and cells:
                    text = cells[-1].text
                cells.append(
                    TableCell("" if is_blank(text) else text, self.sheet.place(row, number))
                )
            columns.append(LabelledColumn(labels[number] if number < len(labels) else "", cells))
        return _with_ranges_joined(columns)

    def _continues(self, last: DataTable, rows: list[int]) -> bool:
        """It has numbers and words where the last table had, on the same page or the next."""
        cells = self.sheet.rows[rows[0]]
        pages = [self.sheet.place(row).page for row in (last.rows[-1], rows[0])]
        if last.is_turned or len(cells) != len(last.columns) or pages[1] > pages[0] + 1:
            return False
        if self._is_axis(rows[0]):
            return False
        for cell, column in zip(cells, last.columns, strict=True):
            is_quantity = column.is_numeric and self._names_quantity(column.label)
            if is_quantity and not is_blank(cell) and not is_figure(cell):
                return False
        return True

    def _is_axis(self, row: int) -> bool:
        """A row of channels or distances over a grid: a word for them, then whole numbers."""
        corner, *others = self._filled(row)
        is_titled = bool(unit_in(corner)) or self.known.by_rules(corner).key in (
            "ignore",
            "frequency",
            "distance",
        )
        figures = [cell for cell in others if is_number(cell)]
        return is_titled and all(re.fullmatch(r"[<≤≥>]? ?\d+ ?[A-Za-z]*", cell) for cell in figures)

    def _holds_limits(self, labels: Sequence[str], rows: list[int]) -> bool:
        """A table of limits has formulas of frequency or the rules' own numbers, and no power."""
        meanings = [self.known.by_rules(label) for label in labels if label]
        keys = [self.known.inputs.get(meaning.key or "") for meaning in meanings]
        inputs = [key for key in keys if key and (key.role or key.form == "gains")]
        cells = [cell for row in rows for cell in self._filled(row)]
        if any(map(_FORMULA_OF_FREQUENCY.search, filter(_is_short, cells))):
            return not inputs
        numbers = [n for cell in cells if is_number(cell) for n in numbers_in(tidy_line(cell))]
        of_rules = [n for n in numbers if self.is_in_the_rules(n._replace(unit=None))]
        has_many = bool(labels) and len(rows) > 1 and len(numbers) >= 4
        if inputs:
            # A column of powers may be limits, as under Pmax, if its rows are parts of the body.
            is_by_part = mentions(" ".join(labels), "exposed_part")
            is_by_part = is_by_part and not any(key and key.name == "frequency" for key in keys)
            return has_many and is_by_part and len(of_rules) == len(numbers)
        if says("limit_table", " ".join(labels)):
            return True
        texts = [*labels, *(cell for cell in cells if not is_number(cell))]
        if any(m.key == POSITION for m in meanings) and any(split_header(t)[0] for t in texts):
            return False  # no limit is for one side of a device
        is_grid = len(rows) > 1 and len(self._numbers(rows[0])) >= 4 and self._is_axis(rows[0])
        if is_grid and any(mentions(text, "regulation") or text == "MHz" for text in texts):
            return True
        if len(labels) > 4 and {meaning.key for meaning in meanings} == {"frequency", "distance"}:
            return True  # thresholds by frequency and distance
        has_results = any((m.key or "").endswith(("density", "ratio", "value")) for m in meanings)
        share = 1.0 if has_results else _SHARE_OF_RULE_FIGURES
        return has_many and len(of_rules) >= share * len(numbers)

    def _without_header(self, words: list[int], rows: list[int]) -> Iterator[Part]:
        yield from self._as_text(words)
        unread = []
        for row in rows:
            bare = [cell for cell in self._numbers(row) if not _UNIT_OR_DATE.search(cell)]
            is_labelled = self._names_quantity(self._filled(row)[0])
            if len(bare) >= 2 and not is_labelled:
                unread.append(row)
            else:
                yield from self._as_text([row])
        if unread:
            yield OtherTable(unread, "unread")

    def _as_text(self, rows: Sequence[int]) -> Iterator[RowAsText]:
        for row in rows:
            cells = [cell for cell in self._filled(row) if cell not in (":", "：")]
            if len(cells) == 1:
                yield RowAsText(row, cells[0].replace("\n", "; "), is_caption=True)
            elif cells:
                value = "  ".join(cells[1:]).replace("\n", ", ")
                yield RowAsText(row, f"{cells[0].rstrip(':： ')}: {value}")

    def _turned(self, rows: Sequence[int]) -> DataTable | None:
        """Return a table that has a label at the start of each row, and a column for each radio."""
        width = max(len(self.sheet.rows[row]) for row in rows)
        listed = [row for row in rows if len(self.sheet.rows[row]) == width]
        labelled = [row for row in listed if self._names_quantity(self.sheet.cell(row, 0))]
        several = [row for row in labelled if len(self._numbers(row)) >= 2]
        if len(several) < 2 or 2 * len(several) < len([r for r in listed if self._numbers(r)]):
            return None
        positions = [
            number
            for number in range(1, width)
            if any(is_number(self.sheet.cell(row, number)) for row in several)
        ]
        columns = []
        for row in listed:
            others = [self.sheet.cell(row, n) for n in range(width) if n not in positions]
            words = [
                f"({unit_in(text)})" if unit_in(text) else text for text in dict.fromkeys(others)
            ]
            cells = []
            for number in positions:
                text = self.sheet.cell(row, number)
                cells.append(
                    TableCell("" if is_blank(text) else text, self.sheet.place(row, number))
                )
            columns.append(LabelledColumn(" ".join(" ".join(words).split()).rstrip(":"), cells))
        return DataTable(columns, [listed[0]] * len(positions), listed, is_turned=True)


def _with_ranges_joined(columns: list[LabelledColumn]) -> list[LabelledColumn]:
    """A spreadsheet may have a column for each end of a range, and one for the sign between."""
    for middle in range(1, len(columns) - 1):
        low, sign, high = columns[middle - 1 : middle + 2]
        signs = "".join(sign.texts).replace(" ", "")
        if low.is_numeric and high.is_numeric and re.fullmatch("[~～]+|to", signs):
            label = " ".join(dict.fromkeys((low.label, sign.label, high.label))).strip()
            cells = []
            for first, last in zip(low.cells, high.cells, strict=True):
                text = "~".join(filter(None, (first.text, last.text)))
                cells.append(TableCell(text, first.place))
            rest = _with_ranges_joined(columns[middle + 2 :])
            return [*columns[: middle - 1], LabelledColumn(label, cells), *rest]
    return columns


def _is_short(cell: str) -> bool:
    return len(cell) < 25 and not re.search("[A-Za-z]{4}", cell)
