"""Gathers the totals that a sheet reports, and warns of any that is over the limit."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from ...base.typed_numbers import is_number
from ...model.device import Claim
from ...model.doubts import UNBOUNDED, Doubt
from ..recognise.headers import CLAIMED, Meaning
from ..recognise.outline import Block
from ..recognise.positions import POSITION
from ..recognise.shapes import filled_cells
from ..recognise.totals import PrintedTotal, total_of, totals_in
from ..recognise.vocabulary import says
from .table import TableLayout

_TOTAL_OVER_LIMIT = "own-total"  # the id of the warning
_KEYS_WITHOUT_QUANTITY = (None, "ignore", "label", POSITION)
_RATIO = re.compile("(?i)ratio")
# As in "Total ratio" or "Sum for simultaneous transmission".
_RATIO_OR_SIMULTANEOUS = re.compile("(?i)ratio|simult|together")


class SheetTotals:
    """The totals of one sheet. A claim whose value has no name can only cause a warning."""

    def __init__(self, table: TableLayout) -> None:
        self.table = table
        self.sheet = table.sheet
        self._totals: list[tuple[int, PrintedTotal]] = []  # each with its row in the sheet

    def add(self, row: int, total: PrintedTotal) -> None:
        self._totals.append((row, total))

    def read_row(self, row: int, cells: Sequence[str]) -> bool:
        """Gather the totals of a row that is labelled as one, and tell whether it is."""
        filled = filled_cells(cells)
        if not filled or not says("total", filled[0]):
            return False
        label = filled[0]
        block = self._block_above(row)
        numbers = {column: cell for column, cell in enumerate(cells) if is_number(cell)}
        may_be_in_any_column = len(numbers) == 1 or _RATIO_OR_SIMULTANEOUS.search(label)
        for column, text in numbers.items():
            meaning = self._meaning_of(column, block)
            key = meaning.key
            place = self.sheet.place(row, column)
            has_no_quantity = key in _KEYS_WITHOUT_QUANTITY and not meaning.unit
            is_result = key and key.startswith(CLAIMED) and "limit" not in key
            if key == f"{CLAIMED}ratio" or (has_no_quantity and may_be_in_any_column):
                unit = "%" if meaning.unit == "%" else None
                self.add(row, total_of(Claim("ratio", text, unit, place)))
            elif is_result and _RATIO.search(label):
                self.add(row, total_of(Claim("ratio", text, None, place)))
            elif block and key == f"{CLAIMED}power_density":
                self._add_sum_of_densities(row, Claim("", text, None, place), block)
        return True

    def _block_above(self, row: int) -> Block | None:
        for block in reversed(self.table.blocks):
            if block.rows and block.rows[0] < row:
                return block
        return None

    def _meaning_of(self, column: int, block: Block | None) -> Meaning:
        labels = block.header.labels if block else []
        if column < len(labels) and labels[column].text:
            return self.table.known.meaning(labels[column].text)
        return Meaning(key=None)

    def _add_sum_of_densities(self, row: int, claim: Claim, block: Block) -> None:
        """Add a sum of power densities as a ratio to the lowest limit that the table gives."""
        limits = []
        for column, label in enumerate(block.header.labels):
            if self.table.known.meaning(label.text).key != f"{CLAIMED}limit":
                continue
            for limit_row in (*block.rows, row):
                text = self.sheet.cell(limit_row, column)
                if limit := total_of(claim._replace(text=text)).highest:
                    limits.append(limit)
        if limits:
            total = total_of(claim)
            self.add(row, total._replace(highest=total.highest / min(limits)))

    def check_other_text(self, where: str, text: str) -> None:
        """Warn of a sum over the limit in a comment or a text box. It is no claim of the table."""
        for claim, highest in totals_in(text, self.sheet.place(0)):
            if highest > 1:
                message = f"The sum {claim.text} in {where} comes to {highest:.4g} times the limit."
                doubt = Doubt(_TOTAL_OVER_LIMIT, message, self.table.every_row(), UNBOUNDED)
                self.table.doubts.append(doubt)

    def add_to_table(self) -> None:
        """Give each total, and any warning about it, to the device of the row above it."""
        table = self.table
        sheet_rows = [row.index for row in table.rows]
        for sheet_row, (claim, highest) in dict.fromkeys(self._totals):
            row_above = max(0, bisect_left(sheet_rows, sheet_row) - 1)
            if claim.value:
                table.totals.append((row_above, claim))
            if highest > 1:
                message = (
                    f"The reported total, {claim.text} in row {claim.place.line}, or the "
                    f"sum of its parts, is {highest:.4g} times the limit."
                )
                rows = table.rows_of_same_device(row_above)
                table.doubts.append(Doubt(_TOTAL_OVER_LIMIT, message, rows, UNBOUNDED))
