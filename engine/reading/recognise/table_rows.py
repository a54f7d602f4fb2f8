"""Answers questions about the rows of a report's tables, for the modules that classify them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.typed_numbers import is_number
from ..extract.sheet import Sheet
from .headers import CLAIMED
from .report_headers import ReportHeaders
from .report_tables import LabelledColumn
from .shapes import filled_cells, unit_in
from .stacking import stacked_labels
from .vocabulary import mentions, technologies

_AXIS_KEYS = ("ignore", "frequency", "distance")  # a channel is among what is ignored
_WHOLE_NUMBER = re.compile(r"[<≤≥>]? ?\d+ ?[A-Za-z]*")  # "15" or "≤ 5 mm"
# "(mW/cm", whose raised 2 is lost or has landed in another line, as in "Density 2 (mW/cm )".
_UNIT_WITHOUT_SQUARE = re.compile(r"(?: 2 (?=\())?(\(?[mµu]?W ?/ ?c?m)(?! ?\^?[2²])\b ?")


class TableRows(NamedTuple):
    """The rows of a report, with the means to read their labels."""

    sheet: Sheet
    headers: ReportHeaders

    def filled(self, row: int) -> list[str]:
        """Return the cells that are not blank, with a merged cell only once."""
        return filled_cells(self.sheet.own_cells(row))

    def numbers(self, row: int) -> list[str]:
        return [cell for cell in self.filled(row) if is_number(cell)]

    def width(self, row: int) -> int:
        return len(self.sheet.rows[row])

    def labels(self, header_rows: Sequence[int]) -> list[str]:
        """Return a label for each column, from the rows of a header."""
        if not header_rows:
            return []
        header = Sheet("", [self.sheet.rows[row] for row in header_rows], header_rows)
        labels = []
        for label in stacked_labels(header, range(len(header_rows)), self.headers):
            text = " ".join(label.text.split())
            labels.append(_UNIT_WITHOUT_SQUARE.sub(r"\g<1>2", text))
        return labels

    def names_quantity(self, label: str) -> bool:
        """Tell whether a label is that of an input with a number, or of a result."""
        if not label or is_number(label):
            return False
        if technologies(label) and not mentions(label, "quantity_names"):
            return False  # as "WLAN 2.4 GHz", which only ends in a unit
        key = self.headers.meaning(label).key or ""
        return key in self.headers.quantities or key.startswith(CLAIMED)

    def holds_quantity(self, column: LabelledColumn) -> bool:
        return column.is_numeric and self.names_quantity(column.label)

    def is_axis(self, row: int) -> bool:
        """Tell whether a row lists a grid's channels or distances: a title, then whole numbers."""
        title, *others = self.filled(row)
        if not unit_in(title) and self.headers.by_rules(title).key not in _AXIS_KEYS:
            return False
        return all(_WHOLE_NUMBER.fullmatch(cell) for cell in others if is_number(cell))
