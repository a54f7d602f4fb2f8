"""What the kinds of workbook have in common: cells by place, number formats and merged ranges."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ...base.errors import BadValueError, suggest
from ...base.files import file_error
from ...base.typed_numbers import StoredNumber
from ...base.units import find_unit
from .sheet import MAX_CELLS, MAX_ROWS, CellInfo, Sheet, too_large
from .sheet_pictures import SheetPicture

NO_VALUE = BadValueError(
    "this formula has no stored value", "open and save the workbook in Excel, or type the value"
)
DATE = BadValueError(
    "this cell is a date or a time, probably because Excel converted a value such as 1/4 or 1:2",
    "format it as text and type it again, or write 25 %",
)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_RAISED = str.maketrans("0123456789-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁽⁾")
Spot = tuple[int, int]  # a row and a column, from 1
Merge = tuple[int, int, int, int]  # top, left, bottom, right


class Run(NamedTuple):
    """A stretch of text in one font."""

    text: str
    is_raised: bool = False
    is_struck: bool = False


class Worksheet(NamedTuple):
    """A sheet of a workbook, with what it has besides its cells."""

    title: str
    sheet: Sheet
    struck_rows: Mapping[int, str]  # by line, the text of each row that is left out
    hidden_rows: list[int]  # from 1, and only those that have text
    hidden_columns: list[int]  # likewise
    text_boxes: list[str]
    pictures: list[SheetPicture]


class Workbook(NamedTuple):
    worksheets: list[Worksheet]  # the one asked for, or else every visible one
    hidden_titles: list[str]


def chosen_titles(
    path: Path, titles: list[str], hidden_titles: list[str], wanted: str | None
) -> list[str]:
    """Return the sheets to read. A hidden sheet is read only if it is asked for."""
    if wanted is None:
        return [title for title in titles if title not in hidden_titles]
    for title in titles:
        if title.lower() == wanted.lower():
            return [title]
    raise file_error(path, f"no sheet '{wanted}'", suggest(wanted, titles))


def raised(text: str) -> str:
    """A superscript must not join the number before it. Any but a number is a footnote mark."""
    if re.fullmatch(r"#\d|[*†‡]+\d?|[⁰¹²³⁴-⁹]+", text.strip()):
        return text.strip()
    return (
        text.strip().translate(_RAISED)
        if re.fullmatch(r"[-−(]?\d+\)?", text.strip())
        else "*" * bool(text.strip())
    )


def shown_text(runs: Iterable[Run]) -> str:
    """Return the text that is not struck through."""
    text = ""
    for run in runs:
        if not run.is_struck:
            text += raised(run.text) if run.is_raised else run.text
    return text


class CellGrid:
    """Collects one sheet of a workbook, in any order."""

    def __init__(self, path: Path, title: str) -> None:
        self.title = title
        self.name = f"{path}[{title}]"
        self.cells: dict[Spot, str] = {}
        self.marks: dict[Spot, CellInfo] = {}
        self.merges: list[Merge] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.text_boxes: list[str] = []
        self.pictures: list[SheetPicture] = []

    def put(self, spot: Spot, text: str) -> None:
        if text.strip():
            self.cells[spot] = text if isinstance(text, StoredNumber) else text.strip()
        if len(self.cells) > MAX_CELLS:
            raise too_large(self.name)

    def put_runs(self, spot: Spot, runs: list[Run]) -> None:
        struck = "".join(run.text for run in runs if run.is_struck).strip()
        if struck:
            self.cells[spot] = ""
            self.marks[spot] = CellInfo(struck=struck)
        self.put(spot, shown_text(runs))

    def put_error(self, spot: Spot, error: BadValueError) -> None:
        self.put(spot, "?")
        self.marks[spot] = CellInfo(error)

    def put_number(self, spot: Spot, value: float, number_format: str) -> None:
        pattern = number_format.split(";")[0]
        literal = "".join(
            quoted or escaped for quoted, escaped in _LITERAL.findall(pattern)
        ).strip()
        pattern = _LITERAL.sub("", pattern)
        number, unit = Decimal(f"{value:.15g}"), literal if find_unit(literal) else ""
        if re.search(r"\[[<>=]|[0#],+(?![0#?,])", _LITERAL.sub("", number_format)):
            self.doubt(spot, f"its number format, {number_format[:60]}, has a condition or a scale")
            unit = ""
        elif not unit and re.search(r"[^\W_]", literal):
            self.doubt(spot, f"its number format adds '{literal[:30]}'")
        if "%" in pattern or "?/" in pattern:  # 1/4 is 25 %, under any header
            number, unit = number.scaleb(2), "%"
        # Zeros that the format prints are digits of a claim.
        places = len(found[1]) if (found := re.search(r"\.(0+)(?![0#]*[Ee])", pattern)) else 0
        places = max(places, -int(number.as_tuple().exponent))
        text = f"{number:.{places}f}" if places < 20 else f"{number:e}"
        self.put(spot, StoredNumber(f"{text} {unit}".strip()))

    def strike(self, spot: Spot) -> None:
        """Leave out all that was put in a cell."""
        if self.cells.get(spot):
            self.marks[spot] = CellInfo(struck=self.cells[spot])
            self.cells[spot] = ""

    def doubt(self, spot: Spot, why: str) -> None:
        self.marks[spot] = self._mark(spot)._replace(doubt=why)

    def comment(self, spot: Spot, text: str) -> None:
        """Add to the comments on a cell. Excel saves a threaded comment as a plain one too."""
        mark = self._mark(spot)
        if text.strip() not in mark.comment:
            self.cells.setdefault(spot, "")
            self.marks[spot] = mark._replace(comment=f"{mark.comment}\n{text}".strip())

    def _mark(self, spot: Spot) -> CellInfo:
        return self.marks.get(spot, CellInfo())

    def _struck_rows(self) -> dict[int, str]:
        """Find the rows that are struck through, but for cells that they share with other rows."""
        shared = {(top, left) for top, left, bottom, _ in self.merges if bottom > top}
        live_rows = set()
        struck_texts: dict[int, list[str]] = {}
        for spot in sorted(self.cells):
            row = spot[0]
            if self.cells[spot] and spot not in shared:
                live_rows.add(row)
            elif self._mark(spot).struck and not self.cells[spot]:
                struck_texts.setdefault(row, []).append(self._mark(spot).struck)
        return {
            row: " | ".join(texts) for row, texts in struck_texts.items() if row not in live_rows
        }

    def _fill_merged_ranges(self) -> None:
        """Fill each merged range, but for one that is alone on its rows."""
        cells_in_row = Counter(row for row, _ in self.cells)
        budget = MAX_CELLS
        for top, left, bottom, right in self.merges:
            budget -= (right - left + 1) * (bottom - top + 1)
            if budget < 0:
                raise too_large(self.name)
            rows = [row for row in range(top, bottom + 1) if row in cells_in_row]
            if (top, left) not in self.cells or sum(cells_in_row[row] for row in rows) <= 1:
                continue
            mark = self._mark((top, left))
            for row, column in product(rows, range(left, right + 1)):
                self.cells[row, column] = self.cells[top, left]
                self.marks[row, column] = mark._replace(copies=(row - top, column - left))

    def _sheet(self, lines: list[int]) -> Sheet:
        width = max((column for _, column in self.cells), default=0)
        if len(lines) > MAX_ROWS or len(lines) * width > MAX_CELLS:
            raise too_large(self.name)
        positions = {line: index for index, line in enumerate(lines)}
        rows = [[""] * width for _ in lines]
        marks = {}
        for (line, column), text in self.cells.items():
            if line not in positions:
                continue
            rows[positions[line]][column - 1] = text
            if (line, column) in self.marks:
                marks[positions[line], column - 1] = self.marks[line, column]
        return Sheet(self.name, rows, lines, marks=marks)

    def worksheet(self) -> Worksheet:
        struck_rows = self._struck_rows()
        self._fill_merged_ranges()
        lines = {row for row, _ in self.cells} - struck_rows.keys()
        columns = {column for _, column in self.cells}
        return Worksheet(
            self.title,
            self._sheet(sorted(lines)),
            struck_rows,
            hidden_rows=sorted(self.hidden_rows & lines),
            hidden_columns=sorted(self.hidden_columns & columns),
            text_boxes=[text for text in dict.fromkeys(self.text_boxes) if text.strip()],
            pictures=self.pictures,
        )
