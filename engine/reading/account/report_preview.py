"""Shows the tables and lines of a report that were used, with what became of each column."""

from ...model.device import Device
from ..assemble.calculations import Assembly
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout, TransmitterRow
from ..assemble.table_calculations import ReportTable
from .notes import REMARK, UNKNOWN
from .preview import (
    MOST_COLUMNS,
    MOST_ROWS,
    Preview,
    PreviewRole,
    PreviewRow,
    positions_by_place,
    preview_cells,
    text_under,
)


def report_preview(
    assembly: Assembly, layout: TableLayout | None, device: Device | None
) -> Preview | None:
    sheet = assembly.report.sheet
    transmitters = {row.index: row for row in layout.rows} if layout else {}
    roles_of_row: dict[int, list[PreviewRole]] = {}  # those of its table
    header_rows: set[int] = set()
    last_header_rows: set[int] = set()
    for report_table in assembly.read:
        table = report_table.table
        roles = [] if table.is_turned else _roles(report_table, transmitters)
        for index in (*table.rows, *table.header_rows):
            roles_of_row[index] = roles
        if not table.is_turned:
            header_rows.update(table.header_rows)
            last_header_rows.update(table.header_rows[-1:])

    used_rows = {*roles_of_row, *transmitters}
    for calculation in assembly.calculations:
        used_rows.update(fact.row for fact in calculation.used_facts)
    if not used_rows:
        return None
    width = min(max(len(sheet.rows[index]) for index in used_rows), MOST_COLUMNS)
    positions = positions_by_place(device)

    rows = []
    for index in sorted(used_rows)[:MOST_ROWS]:
        roles, transmitter = roles_of_row.get(index, []), transmitters.get(index)
        row = PreviewRow(
            key=sheet.key_of(index),
            name=sheet.row_name(index),
            cells=preview_cells(sheet, index, roles, width),
            is_data=index in roles_of_row and index not in header_rows,
            is_header=index in header_rows,
            roles=roles[:width] if index in last_header_rows else [],
            transmitter=positions.get(transmitter.place) if transmitter else None,
            radio=text_under(transmitter, "radio"),
            groups=text_under(transmitter, SIMULTANEOUS),
        )
        rows.append(row)
    return Preview(rows, width, len(used_rows) - len(rows), can_skip=True)


def _roles(table: ReportTable, transmitters: dict[int, TransmitterRow]) -> list[PreviewRole]:
    applied = {}
    for index in table.table.rows:
        if index not in transmitters:
            continue
        for heading in transmitters[index].cells:
            if heading.key not in (REMARK, UNKNOWN):
                applied[heading.label] = PreviewRole(heading.label, heading.key, heading.unit or "")
    labels = [column.label for column in table.table.columns]
    return [applied.get(label, PreviewRole(label, "", "")) for label in labels]
