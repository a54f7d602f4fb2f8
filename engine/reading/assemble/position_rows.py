"""Puts the rows of a table at their positions: by a column of them, or by a column for each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ...base.array_types import Indices
from ...model.doubts import ReadingEntry
from ...model.grouping import coded
from ...model.keys import DISTANCE
from ..columns.cells import Heading
from ..recognise.headers import CLAIMED
from ..recognise.position_columns import PositionColumns, is_stated, position_columns
from ..recognise.positions import POSITION, is_everywhere
from ..recognise.shapes import is_blank
from .positions import Positions, settle_positions
from .table import MADE_UP_NAME, TableLayout, TransmitterRow, shortened_list

_MAX_ROWS_LISTED = 12
_NUMBER = re.compile(r"\d+(?:\.\d+)?")  # the 7.5 of "< 7.5 mm"


def read_position_column(table: TableLayout, is_ours: bool = False) -> None:
    """Give the rows their positions, in place. `is_ours` is true if rfcomply wrote the table."""
    headers = _position_headers(table)
    if not headers:
        return
    table.states_positions = is_ours or all(is_stated(header, table.known) for header in headers)
    texts = [_position_text(row) for row in table.rows]
    distinct_texts, codes = coded(texts)
    written = Positions(distinct_texts, codes, table.states_positions)
    _, devices = coded(table.devices)
    _, transmitters = coded(map(_transmitter_identity, table.rows))
    positions = settle_positions(written, devices, transmitters)
    is_any_dropped = False
    for row, text, position in zip(table.rows, texts, positions.by_row(), strict=True):
        row.position = position
        if text and not position and not is_everywhere(text):
            is_any_dropped = True
    if is_any_dropped:
        header = min(headers)
        entry = (
            f"'{header}': no transmitter is at two positions, so these rows are summed. If they "
            f'are positions of the person or the probe, give --column "{header}={POSITION}"'
        )
        table.account.append(ReadingEntry(entry))


def _position_headers(table: TableLayout) -> set[str]:
    headers = set()
    for row in table.rows:
        for heading in row.cells:
            if heading.key == POSITION:
                headers.add(heading.label)
    return headers


def _position_text(row: TransmitterRow) -> str | None:
    cell = row.named(POSITION)
    return cell.text if cell else None


def _transmitter_identity(row: TransmitterRow) -> str:
    """Return a text that the rows of one transmitter share: their name, or else their labels."""
    if name := row.named("name"):
        return name.text
    return repr([*row.texts_under("label", "radio"), row.caption])


def with_a_row_for_each_position(table: TableLayout) -> TableLayout:
    """Return the table with each row repeated for the positions that have columns of their own."""
    names = dict(zip(table.rows, table.names(), strict=True))
    copies_by_row: dict[TransmitterRow, list[TransmitterRow]] = {}
    omissions = []
    for rows in _rows_by_block(table):
        columns = _position_columns_of(rows, table)
        if columns is None:
            continue
        for row in rows:
            copies = list(_rows_at_positions(row, columns))
            for copy in copies:
                copy.cells.setdefault(_name_heading(copy), names[row])
            copies_by_row[row] = copies
            if missing := _missing_positions(copies, columns):
                omissions.append(f"{names[row].text} at {', '.join(missing)}")
    if not copies_by_row:
        return table
    new_table = _with_rows(table, [copies_by_row.get(row, [row]) for row in table.rows])
    if omissions:
        listing = shortened_list(omissions, _MAX_ROWS_LISTED, separator="; ")
        entry = ReadingEntry(f"no value, so not evaluated and in no sum: {listing}")
        new_table.account.append(entry)
    return new_table


def _rows_by_block(table: TableLayout) -> list[list[TransmitterRow]]:
    rows_by_block: dict[object, list[TransmitterRow]] = {}
    for row in table.rows:
        rows_by_block.setdefault(row.block, []).append(row)
    return list(rows_by_block.values())


def _position_columns_of(
    rows: Sequence[TransmitterRow], table: TableLayout
) -> PositionColumns | None:
    """Return the columns for each position that the rows of one block have, if they have any."""
    row_headings: dict[Heading, None] = {}
    for row in rows:
        row_headings |= dict.fromkeys([*row.cells, *row.empty_distances])
    in_table_order = [heading for heading in table.headings if heading in row_headings]
    headings = dict.fromkeys([*in_table_order, *row_headings])
    return position_columns(headings, table.known.vocabulary)


def _missing_positions(copies: Sequence[TransmitterRow], columns: PositionColumns) -> list[str]:
    """Return the positions at which a row has no copy. One without a position is at all of them."""
    positions = [copy.position for copy in copies]
    if None in positions:
        return []
    return [name for name in columns.names if name not in positions]


def _name_heading(row: TransmitterRow) -> Heading:
    for heading in row.cells:
        if heading.key == "name":
            return heading
    return MADE_UP_NAME


def _rows_at_positions(row: TransmitterRow, columns: PositionColumns) -> Iterator[TransmitterRow]:
    """Yield a copy of the row for each of its positions, with the cells that apply there."""
    is_given = {}
    for heading in columns.inputs:
        cell = row.cells.get(heading)
        # A dash leaves a position out. An empty distance stays, for the result to ask for it.
        is_filled = cell is not None and not is_blank(cell.text)
        is_given[heading] = np.array([is_filled or heading in row.empty_distances])
    _, position_codes = columns.spread(is_given)
    codes = position_codes.tolist()
    nearest = min(codes, key=lambda code: _distance_at(row, columns, code))
    for code in codes:
        cells = {}
        for heading, cell in row.cells.items():
            if heading in columns.of_heading:
                applies = code == columns.of_heading[heading]
            elif heading.key.startswith(CLAIMED):
                applies = code == nearest  # a result that names no position is that of the worst
            else:
                applies = True
            if applies:
                cells[heading] = cell
        position = columns.names[code] if code >= 0 else row.position
        yield replace(row, cells=cells, position=position)


def _distance_at(row: TransmitterRow, columns: PositionColumns, code: int) -> float:
    """Return the number in the cell, which is enough to find the nearest position."""
    for heading, cell in row.cells.items():
        if heading.key != DISTANCE.name or columns.of_heading.get(heading) != code:
            continue
        if number := _NUMBER.search(cell.text):
            return float(number[0])
    return np.inf


def _with_rows(table: TableLayout, copies_by_row: list[list[TransmitterRow]]) -> TableLayout:
    """Return the table with copies in place of each row. Notes and warnings go to every copy."""
    counts = np.array([len(copies) for copies in copies_by_row])
    starts = np.cumsum(counts) - counts

    def copies_of(rows: Indices) -> Indices:
        runs = [np.arange(starts[row], starts[row] + counts[row]) for row in rows]
        return np.concatenate([np.zeros(0, int), *runs])

    doubts = []
    for doubt in table.doubts:
        factors = np.repeat(np.broadcast_to(doubt.factor, len(doubt.rows)), counts[doubt.rows])
        doubts.append(doubt._replace(rows=copies_of(doubt.rows), factor=factors))
    totals = []
    for row_above, claim in table.totals:
        reason = "the file does not show which position this sum is for"
        totals.append((int(starts[row_above]), claim._replace(terms=(), unchecked=reason)))
    return replace(
        table,
        rows=list(chain.from_iterable(copies_by_row)),
        remarks=[remark._replace(rows=copies_of(remark.rows)) for remark in table.remarks],
        doubts=doubts,
        totals=totals,
        account=list(table.account),
    )
