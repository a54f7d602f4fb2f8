"""The parts into which the tables of a report are split: data, limits and lines of text."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...base.errors import Place
from .shapes import has_number


class TableCell(NamedTuple):
    text: str
    place: Place


class LabelledColumn(NamedTuple):
    """The cells of a column, with the label that its header gives them."""

    label: str
    cells: list[TableCell]  # by row, with an empty text for a blank

    @property
    def texts(self) -> list[str]:
        """Return each different text once, without the blanks."""
        return list(dict.fromkeys(cell.text for cell in self.cells if cell.text))

    @property
    def is_numeric(self) -> bool:
        """Tell whether at least one cell is a number."""
        return has_number(self.texts)


@dataclass(eq=False)
class DataTable:
    """Rows of quantities under one header and one caption."""

    columns: list[LabelledColumn]
    rows: list[int]  # in the sheet; the first of the table for each row of a transposed one
    header_rows: list[int]
    is_turned: bool = False  # it was transposed, because its labels stood down its side

    @property
    def row(self) -> int:
        return self.rows[0]


class RowAsText(NamedTuple):
    """A row that is read as a line of text."""

    row: int
    text: str
    may_be_caption: bool = False  # it is a line or a single cell


class OtherTable(NamedTuple):
    """Rows of numbers that give no input: a regulation's limits, or what cannot be read."""

    rows: list[int]
    kind: Literal["limits", "unread"]

    @property
    def row(self) -> int:
        return self.rows[0]


ReportPart = DataTable | RowAsText | OtherTable
