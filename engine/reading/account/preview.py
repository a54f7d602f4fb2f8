"""Shows a sheet with what became of each row and column, even if it could not be read."""

from typing import NamedTuple

from ...base.errors import Place
from ...model.device import Device
from ..assemble.sheet_rows import SheetFlattener
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TransmitterRow
from ..extract.sheet import Sheet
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
    """What a column was read as."""

    label: str
    key: str  # empty for a column that is not applied
    unit: str


NO_ROLE = PreviewRole("", "", "")


class PreviewRow(NamedTuple):
    key: int  # the number that --skip-row takes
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
    sheet, outline = flattener.sheet, flattener.parts
    width = min(max(map(len, sheet.rows)), MOST_COLUMNS)
    shown_width = min(width, len(sheet.lines)) if sheet.is_transposed else width
    header_of_data_row, header_ending_at = {}, {}
    for block in outline.blocks:
        header_ending_at[max(block.header.rows)] = block.header
        for index in block.rows:
            header_of_data_row[index] = block.header
    transmitters = {row.index: row for row in flattener.table.rows}
    positions = positions_by_place(device)

    rows = []
    for index in range(min(len(sheet.rows), MOST_ROWS)):
        header = header_of_data_row.get(index) or header_ending_at.get(index)
        roles = _roles(flattener, header)[:width] if header else []
        row = PreviewRow(
            key=sheet.key_of(index),
            name=sheet.row_name(index),
            cells=preview_cells(sheet, index, roles, shown_width),
            is_data=index in header_of_data_row,
            is_header=index in outline.headers,
            roles=roles if index in header_ending_at else [],
            transmitter=positions.get(sheet.place(index)),
            radio=text_under(transmitters.get(index), "radio"),
            groups=text_under(transmitters.get(index), SIMULTANEOUS),
        )
        rows.append(row)
    return Preview(rows, width, len(sheet.rows) - len(rows), can_skip=not sheet.is_transposed)


def preview_cells(
    sheet: Sheet, row: int, roles: list[PreviewRole], width: int
) -> list[PreviewCell]:
    cells = []
    for column in range(width):
        role = roles[column] if column < len(roles) else NO_ROLE
        source, place = sheet.source_of(row, column), sheet.place(row, column)
        cells.append(PreviewCell(sheet.cell(row, column), source, place, role.label, role.key))
    return cells


def positions_by_place(device: Device | None) -> dict[Place | None, int]:
    """Return the position of each transmitter in the device, by its place in the file."""
    if device is None:
        return {}
    return {transmitter.place: row for row, transmitter in enumerate(device.transmitters)}


def text_under(row: TransmitterRow | None, key: str) -> str:
    cells = row.under(key) if row else []
    return cells[0].text if cells else ""


def _roles(flattener: SheetFlattener, header: Header) -> list[PreviewRole]:
    column_roles = flattener.castings.get(header)
    headings = dict(column_roles.roles) if column_roles else {}
    roles = []
    for column, label in enumerate(header.labels):
        role = NO_ROLE._replace(label=" ".join(label.text.split()))
        heading = headings.get(column)
        if heading:
            key = "" if heading.key in (REMARK, UNKNOWN) else heading.key
            role = role._replace(key=key, unit=heading.unit or "")
        roles.append(role)
    return roles
