"""Recognises an exhibit that `report` wrote. Its table has every input, so no text is read."""

import re
from typing import NamedTuple

from ...model.doubts import UNBOUNDED, ReadingEntry
from ...model.result import EVALUATION_REQUIRED, MORE_NEEDED
from ..columns.cells import Heading
from ..extract.sheet import SheetDoubt
from ..recognise.report import RecognisedReport
from .table_calculations import ReportTable, report_tables
from .transmitters import RowCells, Written

_TRACEABILITY = re.compile(
    r"Made with\W+rfcomply \S+\W+Ruleset\W+([^:]{1,2000}?)[\s|*-]+"
    r"Tier\W+([^:]{1,2000}?)[\s|*-]+Rule file"
)
_UNDECIDED = (MORE_NEEDED, EVALUATION_REQUIRED, "Not shown")  # the last is of older exhibits
_FOOTER = re.compile(r"rfcomply \S+; input \w+|[Pp]age \d+ of \d+|\u200b")


class OurExhibit(NamedTuple):
    rulesets: str
    tier: str
    exhibits: int  # in the file


def our_exhibit(text: str) -> OurExhibit | None:
    found = _TRACEABILITY.findall(_FOOTER.sub("", text).replace("\\", ""))
    if not found:
        return None
    rulesets, tier = ("".join(part.split()) for part in found[0])
    return OurExhibit(rulesets, tier, len(found))


def tables_of_results(report: RecognisedReport) -> list[ReportTable]:
    tables = []
    for table in report_tables(report):
        is_of_transmitters = table.with_role("source") or table.with_role("measurement")
        if is_of_transmitters and table.with_key("frequency"):
            tables.append(table)
    # The table of required tests quotes powers and names bands too.
    named = [table for table in tables if _is_by_name(table)]
    return named or tables


def _is_by_name(table: ReportTable) -> bool:
    known = table.report.known
    return any(known.meaning(column.label).key == "name" for column in table.table.columns)


def first_results(tables: list[ReportTable], page: int | None) -> list[ReportTable]:
    """Return the first table, or the first on a page, with its parts on the following pages."""
    found: list[ReportTable] = []
    for table in tables:
        if found and any(line.kind == "heading" for line in table.above):
            break
        if found or page in (None, table.report.origin(table.table.row).page):
            found.append(table)
    return found


def shared_inputs(table: ReportTable) -> RowCells:
    """Return what all rows have alike, which stands in a line above them: "Reflection: ground"."""
    report, cells = table.report, {}
    keys = {name.replace("_", " "): name for name in report.known.inputs}
    for line in table.above:
        for statement in line.text.replace("\\", "").split("; "):
            label, _, text = statement.partition(": ")
            key = keys.get(label.lower().replace("-", " "))
            if key and text:
                cells[Heading(label, key)] = Written(text.strip(), report.sheet.place(line.row))
    return cells


def left_unread(
    exhibit: OurExhibit, tables: list[ReportTable], read: list[ReportTable], page: int | None
) -> tuple[list[ReadingEntry], list[SheetDoubt]]:
    """Its notes are not read, so what they held back stays so."""
    entries, doubts = [], []
    if page is None and (names := [table.name for table in tables if table not in read]):
        where = "; ".join(names)
        text = f"not read: {where}: the same transmitters under other rules; give --page"
        entries.append(ReadingEntry(text, where, "unchecked"))
    columns = [column for table in tables for column in table.table.columns]
    if any(" ".join(text.split()) in _UNDECIDED for column in columns for text in column.texts):
        message = "The exhibit itself says that it does not show compliance."
        doubts.append(SheetDoubt("table-unread", message, UNBOUNDED))
    if exhibit.exhibits > 1 and page is None:
        message = (
            f"The file contains {exhibit.exhibits} exhibits, and only the first is read. "
            "Give --page."
        )
        doubts.append(SheetDoubt("table-unread", message, UNBOUNDED))
    return entries, doubts
