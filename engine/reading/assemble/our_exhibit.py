"""Recognises an exhibit that rfcomply wrote. Its table has every input, so no text is read."""

import re
from typing import NamedTuple

from ...model.doubts import UNBOUNDED, ReadingEntry
from ...model.result import EVALUATION_REQUIRED, MORE_NEEDED
from ..columns.cells import Heading
from ..extract.sheet import SheetDoubt
from ..recognise.report import RecognisedReport
from .table_calculations import ReportTable, report_tables
from .transmitters import RowCells, Written

# "Made with | rfcomply 1.0 | Ruleset | NAME | Tier | NAME | Rule file". Its groups are the names.
_TRACEABILITY = re.compile(
    r"Made with\W+rfcomply \S+\W+Ruleset\W+([^:]{1,2000}?)[\s|*-]+"
    r"Tier\W+([^:]{1,2000}?)[\s|*-]+Rule file"
)
# "rfcomply 1.0; input 3fa9", "Page 2 of 5", or a space of no width.
_FOOTER = re.compile(r"rfcomply \S+; input \w+|[Pp]age \d+ of \d+|\u200b")
# The last of these is in older exhibits.
_UNDECIDED_VERDICTS = (MORE_NEEDED, EVALUATION_REQUIRED, "Not shown")


class OurExhibit(NamedTuple):
    """What an exhibit that rfcomply wrote says about how it was made."""

    rulesets: str
    tier: str
    exhibit_count: int  # in the file


def our_exhibit(text: str) -> OurExhibit | None:
    """Return the rules of the first exhibit in a report's text, if rfcomply wrote it."""
    matches = _TRACEABILITY.findall(_FOOTER.sub("", text).replace("\\", ""))
    if not matches:
        return None
    rulesets, tier = matches[0]
    return OurExhibit("".join(rulesets.split()), "".join(tier.split()), len(matches))


def tables_of_results(report: RecognisedReport) -> list[ReportTable]:
    """Return the tables of an exhibit that list its transmitters."""
    tables = []
    for table in report_tables(report):
        has_source = table.with_role("source") or table.with_role("measurement")
        if has_source and table.with_key("frequency"):
            tables.append(table)
    # The table of required tests quotes powers and names bands too.
    tables_with_names = [table for table in tables if _has_name_column(table)]
    return tables_with_names or tables


def _has_name_column(table: ReportTable) -> bool:
    headers = table.report.known
    return any(headers.meaning(column.label).key == "name" for column in table.table.columns)


def first_results(tables: list[ReportTable], page: int | None) -> list[ReportTable]:
    """Return the first table, or the first on a page, with its parts on the following pages."""
    parts: list[ReportTable] = []
    for table in tables:
        if parts and any(line.kind == "heading" for line in table.above):
            break
        if parts or page in (None, table.report.origin(table.table.row).page):
            parts.append(table)
    return parts


def shared_inputs(table: ReportTable) -> RowCells:
    """Return what all rows have alike, which stands in a line above them: "Reflection: ground"."""
    report = table.report
    key_by_words = {name.replace("_", " "): name for name in report.known.inputs}
    cells = {}
    for line in table.above:
        for statement in line.text.replace("\\", "").split("; "):
            label, _, value = statement.partition(": ")
            key = key_by_words.get(label.lower().replace("-", " "))
            if key and value:
                cells[Heading(label, key)] = Written(value.strip(), report.sheet.place(line.row))
    return cells


def left_unread(
    exhibit: OurExhibit, tables: list[ReportTable], read: list[ReportTable], page: int | None
) -> tuple[list[ReadingEntry], list[SheetDoubt]]:
    """Return the entries and warnings about the parts of an exhibit that are not read."""
    entries = []
    unread_names = [table.name for table in tables if table not in read]
    if unread_names and page is None:
        where = "; ".join(unread_names)
        text = f"not read: {where}: the same transmitters under other rules; give --page"
        entries.append(ReadingEntry(text, where, "unchecked"))
    doubts = []
    # Its notes are not read, so a result that they kept from passing must not pass now.
    if any(map(_has_undecided_verdict, tables)):
        message = "The exhibit itself says that it does not show compliance."
        doubts.append(SheetDoubt("table-unread", message, UNBOUNDED))
    if exhibit.exhibit_count > 1 and page is None:
        message = (
            f"The file contains {exhibit.exhibit_count} exhibits, and only the first is read. "
            "Give --page."
        )
        doubts.append(SheetDoubt("table-unread", message, UNBOUNDED))
    return entries, doubts


def _has_undecided_verdict(table: ReportTable) -> bool:
    for column in table.table.columns:
        if any(" ".join(text.split()) in _UNDECIDED_VERDICTS for text in column.texts):
            return True
    return False
