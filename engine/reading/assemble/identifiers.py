"""Finds the identifiers of the device, such as its FCC ID, in the lines of a report."""

from ..columns.cells import Heading
from ..recognise.report import RecognisedReport
from ..recognise.statements import statements
from .our_exhibit import OurExhibit
from .table import TableLayout
from .transmitters import Written

_LONGEST = 200


def add_identifiers(layout: TableLayout, report: RecognisedReport, ours: OurExhibit | None) -> None:
    """Only our own exhibit names the device and the rules: another may mean anything by Tier."""
    known = report.known
    wanted = [*known.details, "device"] if ours else known.details
    found: dict[Heading, Written] = {}
    for line in report.lines:
        if ":" not in line.text[:40] and "：" not in line.text[:40]:
            continue
        for label, text, _ in statements(line.text.replace("：", ":").split("  "), known):
            key = known.by_rules(label).key
            if key in wanted and 0 < len(text) <= _LONGEST and not known.by_rules(text).key:
                found.setdefault(Heading(key, key), Written(text, report.sheet.place(line.row)))
    if ours:
        place = report.sheet.place(report.lines[-1].row)
        found[Heading("Ruleset", "ruleset")] = Written(ours.rulesets, place)
        found[Heading("Tier", "tier")] = Written(ours.tier, place)
    for row in layout.rows:
        row.cells |= found
