"""A sheet with what became of each row and column, also where its reading failed."""

from typing import NamedTuple

from ...base.errors import Place
from ...model.device import Device
from ..assemble.sheet_rows import SheetFlattener
from ..assemble.simultaneous import SIMULTANEOUS
from ..recognise.outline import Header
from .notes import REMARK, UNKNOWN

MOST_ROWS, MOST_COLUMNS = 300, 60


class PreviewCell(NamedTuple):
    text: str
    source: tuple[int, int]  # its line and column in the file
    place: Place
    label: str  # of its column
    key: str


class PreviewRole(NamedTuple):
    label: str
    key: str  # empty for a column that is not applied
    unit: str


class PreviewRow(NamedTuple):
    key: int
    name: str
    cells: list[PreviewCell]
    is_data: bool
    is_header: bool
    roles: list[PreviewRole]  # under the last row of a header
    transmitter: int | None  # its position in the device
    radio: str
    groups: str


class Preview(NamedTuple):
    rows: list[PreviewRow]
    width: int
    more: int  # rows that are left out
    can_skip: bool


def preview(flattener: SheetFlattener, device: Device | None) -> Preview:
    sheet, parts = flattener.sheet, flattener.parts
    width = min(max(map(len, sheet.rows)), MOST_COLUMNS)
    headers = {row: block.header for block in parts.blocks for row in block.rows}
    last_rows = {max(block.header.rows): block.header for block in parts.blocks}
    laid = {row.index: row for row in flattener.table.rows}
    positions = {item.place: n for n, item in enumerate(device.transmitters)} if device else {}
    rows = []
    for index in range(min(len(sheet.rows), MOST_ROWS)):
        header, own = headers.get(index) or last_rows.get(index), laid.get(index)
        labels = [" ".join(label.text.split()) for label in header.labels] if header else []
        roles = _roles(flattener, header, labels)[:width] if header else []
        cells = [
            PreviewCell(
                sheet.cell(index, n),
                sheet.source_of(index, n),
                sheet.place(index, n),
                "".join(labels[n : n + 1]),
                "".join(role.key for role in roles[n : n + 1]),
            )
            for n in range(min(width, len(sheet.lines)) if sheet.is_transposed else width)
        ]
        radio, groups = (
            (cell[0].text if own and (cell := own.under(key)) else "")
            for key in ("radio", SIMULTANEOUS)
        )
        roles = roles if index in last_rows else []
        kinds = index in headers, index in parts.headers
        at = positions.get(sheet.place(index))
        rows.append(
            PreviewRow(
                sheet.key_of(index), sheet.row_name(index), cells, *kinds, roles, at, radio, groups
            )
        )
    return Preview(rows, width, len(sheet.rows) - len(rows), not sheet.is_transposed)


def _roles(flattener: SheetFlattener, header: Header, labels: list[str]) -> list[PreviewRole]:
    casting = flattener.castings.get(header)
    found = dict(casting.roles if casting else ())
    roles = []
    for column, label in enumerate(labels):
        _, key, unit, _ = found.get(column) or ("", "", None, "")
        roles.append(PreviewRole(label, "" if key in (REMARK, UNKNOWN) else key, unit or ""))
    return roles
