"""Gathers a table's own sums, and doubts a pass beside one that is over the limit."""

import re
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ...base.typed_numbers import is_number
from ...model.device import Claim
from ...model.doubts import UNBOUNDED, Doubt
from ..recognise.headers import CLAIMED
from ..recognise.outline import Block
from ..recognise.positions import POSITION
from ..recognise.shapes import is_blank
from ..recognise.totals import PrintedTotal, total_of, totals_in
from ..recognise.vocabulary import says
from .table import TableLayout


class Sums:
    def __init__(self, table: TableLayout) -> None:
        self.table, self.sheet, self.known = table, table.sheet, table.known
        self.found: list[tuple[int, PrintedTotal]] = []  # with the sheet's row

    def read_row(self, row: int, cells: Sequence[str]) -> bool:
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
                is_labelled and key in (None, "ignore", "label", POSITION) and not unit
            ):
                claim = Claim(
                    "ratio", cell, "%" if unit == "%" else None, self.sheet.place(row, column)
                )
                self.found.append((row, total_of(claim)))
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
            self.found.append(
                (row, total if is_ratio else total._replace(highest=total.highest / min(limits)))
            )

    def read_aside(self, where: str, text: str) -> None:
        """A sum in a comment or a text box is no claim of the table, but may be over the limit."""
        for claim, highest in totals_in(text, self.sheet.place(0)):
            if highest > 1:
                message = f"The sum {claim.text} in {where} comes to {highest:.4g} times the limit."
                everyone = np.arange(len(self.table.rows))
                self.table.doubts.append(Doubt("own-total", message, everyone, UNBOUNDED))

    def settle(self) -> None:
        table, indices = self.table, [item.index for item in self.table.rows]
        for row, (claim, highest) in dict.fromkeys(self.found):
            above = max(0, bisect_left(indices, row) - 1)
            table.totals += [(above, claim)] * bool(claim.value)
            if highest > 1:
                message = (
                    f"The reported total, {claim.text} in row {claim.place.line}, or the "
                    f"sum of its parts, is {highest:.4g} times the limit."
                )
                table.doubts.append(
                    Doubt("own-total", message, table.rows_of_device(above), UNBOUNDED)
                )
