"""Finds the identifiers of the device, such as its FCC ID, in the lines of a report."""

from collections.abc import Collection

from ..columns.cells import Heading
from ..recognise.numbers import GAP
from ..recognise.report import RecognisedReport
from ..recognise.statements import statements
from .our_exhibit import OurExhibit
from .table import TableLayout
from .transmitters import RowCells, Written

_MAX_LABEL_LENGTH = 40
_MAX_IDENTIFIER_LENGTH = 200


def add_identifiers(layout: TableLayout, report: RecognisedReport, ours: OurExhibit | None) -> None:
    """Give the report's identifiers to every row.

    Only an exhibit that rfcomply wrote names the device and the rules too, because another report
    may mean anything by Tier.
    """
    if ours:
        cells = _stated_values(report, [*report.known.details, "device"])
        place = report.sheet.place(report.lines[-1].row)
        cells[Heading("Ruleset", "ruleset")] = Written(ours.rulesets, place)
        cells[Heading("Tier", "tier")] = Written(ours.tier, place)
    else:
        cells = _stated_values(report, report.known.details)
    for row in layout.rows:
        row.cells |= cells


def _stated_values(report: RecognisedReport, keys: Collection[str]) -> RowCells:
    """Return the first value that a line such as "FCC ID: ABC123" gives for each of the keys."""
    headers = report.known
    cells: RowCells = {}
    for line in report.lines:
        text = line.text.replace("：", ":")
        if ":" not in text[:_MAX_LABEL_LENGTH]:
            continue
        for label, value, _ in statements(text.split(GAP), headers):
            key = headers.by_rules(label).key
            if key is None or key not in keys or not 0 < len(value) <= _MAX_IDENTIFIER_LENGTH:
                continue
            is_another_label = headers.by_rules(value).key
            if not is_another_label:
                cells.setdefault(Heading(key, key), Written(value, report.sheet.place(line.row)))
    return cells
