"""The tables and lines of a report that were used, with what became of each column."""

from ...model.device import Device
from ..assemble.calculations import Assembly
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout, TransmitterRow
from ..assemble.table_calculations import ReportTable
from .notes import REMARK, UNKNOWN
from .preview import MOST_COLUMNS, MOST_ROWS, Preview, PreviewCell, PreviewRole, PreviewRow


def report_preview(
    assembly: Assembly, layout: TableLayout | None, device: Device | None
) -> Preview | None:
    sheet = assembly.report.sheet
    transmitters = {row.index: row for row in layout.rows} if layout else {}
    roles: dict[int, list[PreviewRole]] = {}  # by row, those of its table
    headers: dict[int, bool] = {}  # whether each is the last row of its header
    for table in assembly.read:
        columns = [] if table.table.is_turned else _roles(table, transmitters)
        roles |= dict.fromkeys((*table.table.rows, *table.table.header_rows), columns)
        if not table.table.is_turned:
            headers |= {row: row == table.table.header_rows[-1] for row in table.table.header_rows}
    used = {fact.row for c in assembly.calculations for fact in c.used_facts}
    shown = sorted({*roles, *used, *transmitters})
    if not shown:
        return None
    width = min(max(len(sheet.rows[index]) for index in shown), MOST_COLUMNS)
    positions = {item.place: n for n, item in enumerate(device.transmitters)} if device else {}
    rows = []
    for index in shown[:MOST_ROWS]:
        columns = roles.get(index, [])
        cells = []
        for number in range(width):
            label, key, _ = columns[number] if number < len(columns) else ("", "", "")
            source, place = sheet.source_of(index, number), sheet.place(index, number)
            cells.append(PreviewCell(sheet.cell(index, number), source, place, label, key))
        row = transmitters.get(index)
        rows.append(
            PreviewRow(
                key=sheet.key_of(index),
                name=sheet.row_name(index),
                cells=cells,
                is_data=index in roles and index not in headers,
                is_header=index in headers,
                roles=columns[:width] if headers.get(index) else [],
                transmitter=positions.get(row.place) if row else None,
                radio=_text_under(row, "radio"),
                groups=_text_under(row, SIMULTANEOUS),
            )
        )
    return Preview(rows, width, len(shown) - len(rows), True)


def _roles(table: ReportTable, transmitters: dict[int, TransmitterRow]) -> list[PreviewRole]:
    rows = [transmitters[index] for index in table.table.rows if index in transmitters]
    applied = {h.label: h for row in rows for h in row.cells if h.key not in (REMARK, UNKNOWN)}
    roles = []
    for column in table.table.columns:
        heading = applied.get(column.label)
        roles.append(
            PreviewRole(column.label, heading.key, heading.unit or "")
            if heading
            else PreviewRole(column.label, "", "")
        )
    return roles


def _text_under(row: TransmitterRow | None, key: str) -> str:
    cells = row.under(key) if row else []
    return cells[0].text if cells else ""
