"""Puts the rows of a table at their positions: by a column of them, or by a column for each."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.array_types import Values
from ...model.doubts import ReadingEntry
from ...model.grouping import coded
from ...model.keys import DISTANCE
from ..columns.cells import Heading
from ..recognise.headers import CLAIMED
from ..recognise.position_columns import PositionColumns, is_stated, position_columns
from ..recognise.positions import POSITION, is_everywhere
from ..recognise.shapes import is_blank
from .positions import Positions, settle_positions
from .table import TableLayout, TransmitterRow

_MOST_LISTED = 12


def read_position_column(table: TableLayout, is_ours: bool = False) -> None:
    """Give the rows their positions, in place. `is_ours`: it is an exhibit that `report` wrote."""
    headers = {h.label for row in table.rows for h in row.cells if h.key == POSITION}
    if not headers:
        return
    table.states_positions = is_ours or all(is_stated(h, table.known) for h in headers)
    texts, names = [], []
    for row in table.rows:
        cell, name = row.named(POSITION), row.named("name")
        texts.append(cell.text if cell else None)
        labels = [cell.text for key in ("label", "radio") for cell in row.under(key)]
        names.append(name.text if name else repr([*labels, row.caption]))
    written = Positions(*coded(texts), table.states_positions)
    positions = settle_positions(written, coded(table.devices)[1], coded(names)[1])
    for row, position in zip(table.rows, positions.by_row(), strict=True):
        row.position = position
    if any(
        text and not row.position and not is_everywhere(text)
        for text, row in zip(texts, table.rows, strict=True)
    ):
        header = min(headers)
        text = (
            f"'{header}': no transmitter is at two positions, so these rows are summed. If they "
            f'are positions of the person or the probe, give --column "{header}={POSITION}"'
        )
        table.account.append(ReadingEntry(text))


def with_a_row_for_each_position(table: TableLayout) -> TableLayout:
    """Return the table with each row repeated for the positions that have columns of their own."""
    blocks: dict[object, list[TransmitterRow]] = {}
    for row in table.rows:
        blocks.setdefault(row.block, []).append(row)
    spread: dict[TransmitterRow, list[TransmitterRow]] = {}
    left_out: list[str] = []
    names = dict(zip(table.rows, table.names(), strict=True))
    for rows in blocks.values():
        headings = dict.fromkeys(h for row in rows for h in (*row.cells, *row.empty_distances))
        in_order = dict.fromkeys([*(h for h in table.headings if h in headings), *headings])
        columns = position_columns(in_order, table.known.vocabulary)
        for row in rows if columns else ():
            assert columns is not None
            spread[row] = list(_rows_at_positions(row, columns))
            present = [new.position for new in spread[row]]
            if None not in present and (absent := [n for n in columns.names if n not in present]):
                left_out.append(f"{names[row].text} at {', '.join(absent)}")
            for new in spread[row]:
                new.cells.setdefault(_name_heading(new), names[row])
    if not spread:
        return table
    spread_table = _with_rows(table, [spread.get(row, [row]) for row in table.rows])
    if left_out:
        listed = "; ".join(left_out[:_MOST_LISTED]) + "; ..." * (len(left_out) > _MOST_LISTED)
        spread_table.account.append(
            ReadingEntry(f"no value, so not evaluated and in no sum: {listed}")
        )
    return spread_table


def _name_heading(row: TransmitterRow) -> Heading:
    return next((h for h in row.cells if h.key == "name"), Heading("its labels", "name"))


def _rows_at_positions(row: TransmitterRow, columns: PositionColumns) -> Iterator[TransmitterRow]:
    """A dash leaves a position out. An empty distance stays, for the result to ask for it."""
    is_given = {}
    for heading in columns.inputs:
        cell = row.cells.get(heading)
        is_filled = cell is not None and not is_blank(cell.text)
        is_given[heading] = np.array([is_filled or heading in row.empty_distances])
    indices = columns.spread(is_given)[1].tolist()
    nearest = min(indices, key=lambda index: _distance_at(row, columns, index))
    for index in indices:
        cells = {}
        for heading, cell in row.cells.items():
            # A result that names no position is that of the worst.
            shared = nearest if heading.key.startswith(CLAIMED) else index
            if columns.of_heading.get(heading, shared) == index:
                cells[heading] = cell
        position = columns.names[index] if index >= 0 else row.position
        yield replace(row, cells=cells, position=position)


def _distance_at(row: TransmitterRow, columns: PositionColumns, index: int) -> float:
    """Return the number in the cell, which is enough to find the nearest position."""
    for heading, cell in row.cells.items():
        is_its_distance = heading.key == DISTANCE.name and columns.of_heading.get(heading) == index
        if is_its_distance and (number := re.search(r"\d+(?:\.\d+)?", cell.text)):
            return float(number[0])
    return np.inf


def _with_rows(table: TableLayout, new_rows: list[list[TransmitterRow]]) -> TableLayout:
    """Return the table with several rows for each, and with all that is said of them."""
    counts = np.array([len(rows) for rows in new_rows])
    starts = np.cumsum(counts) - counts

    def copies(rows: Values) -> Values:
        runs = [np.arange(starts[row], starts[row] + counts[row]) for row in rows]
        return np.concatenate([np.zeros(0, int), *runs])

    doubts = []
    for doubt in table.doubts:
        factors = np.repeat(np.broadcast_to(doubt.factor, len(doubt.rows)), counts[doubt.rows])
        doubts.append(doubt._replace(rows=copies(doubt.rows), factor=factors))
    totals = []
    for above, claim in table.totals:
        reason = "the file does not show which position this sum is for"
        totals.append((int(starts[above]), claim._replace(terms=(), unchecked=reason)))
    return replace(
        table,
        rows=[row for rows in new_rows for row in rows],
        remarks=[(where, text, copies(rows)) for where, text, rows in table.remarks],
        doubts=doubts,
        totals=totals,
        account=list(table.account),
    )
