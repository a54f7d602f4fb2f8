"""Writes a result as CSV, in which the user's text cannot become a formula."""

import csv
import io
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...base.errors import printable
from ...base.formatting import value_heading
from ...model.cautions import joined_ids
from ...model.result import Evaluation, MarketResult, Result, TransmitterResult, label, plain_name
from .summary import Entry

if TYPE_CHECKING:
    from ...jobs.review import Review

CsvRow = dict[str, object]  # by heading
FORMULA_START = r"^\s*[=+\-@]"


def safe_cell(text: str) -> str:
    """Return a text without control characters, and in a form that a spreadsheet does not run."""
    if re.match(FORMULA_START, text):
        return f"'{printable(text)}"
    return printable(text)


def result_csv(result: Result) -> str:
    """Write a row for each transmitter and each group, in every evaluation that is shown."""
    warnings = " ".join(f"{warning.id}: {warning.message}" for warning in result.cautions)
    rows: list[CsvRow] = []
    for evaluation in result.shown:
        rows += _evaluation_rows(result, evaluation, warnings)
    return rows_csv(rows)


def _evaluation_rows(result: Result, evaluation: Evaluation, warnings: str) -> Iterator[CsvRow]:
    markets = _markets_with_same_rules(result, evaluation)
    has_positions = bool(result.device.positions)
    device_cells: CsvRow = {"device_verdict": evaluation.verdict, "device_ratio": evaluation.ratio}
    if result.strict:
        device_cells["strict_verdict"] = result.strict_verdict
    for entry in evaluation.entries:
        row: CsvRow = {
            "device": result.device.name,
            "ruleset": evaluation.ruleset.label,
            "tier": evaluation.tier,
            "kind": "transmitter" if isinstance(entry, TransmitterResult) else "group",
            "name": plain_name(entry),
            "verdict": entry.verdict,
            "route": entry.route,
            "ratio": entry.ratio,
        }
        if has_positions:
            row["position"] = entry.position
        row |= device_cells
        row["cautions"] = joined_ids(entry.cautions)
        row["reason"] = entry.reason
        for name, (value, unit) in entry.values.items():
            row[value_heading(name, unit)] = value
        if warnings:
            row["doubts"] = warnings
        if markets:
            row["market"] = ";".join(market.id for market in markets)
            row["owed"] = ";".join(_required_tests(entry, markets))
        yield row


def _markets_with_same_rules(result: Result, evaluation: Evaluation) -> list[MarketResult]:
    """Return the markets that chose the ruleset and the tier of an evaluation."""
    markets = []
    for market in result.markets:
        chosen_ruleset = result.evaluations[market.evaluation].ruleset
        if chosen_ruleset.sha256 == evaluation.ruleset.sha256 and market.tier == evaluation.tier:
            markets.append(market)
    return markets


def _required_tests(entry: Entry, markets: list[MarketResult]) -> Iterator[str]:
    for market in markets:
        for owed in market.owed:
            if owed.label == label(entry):
                yield f"{market.id}: {owed.test}"


def review_csv(review: "Review") -> str:
    """Write a row for each reported value."""
    rows = []
    for finding in review.claims:
        value, unit = finding.computed or (None, None)
        rows.append(finding.to_dict() | {"computed": value, "unit": unit})
    return rows_csv(rows)


def rows_csv(rows: list[CsvRow]) -> str:
    """Write rows as CSV, with a column for each heading that any of them has."""
    headings: dict[str, None] = {}
    for row in rows:
        headings |= dict.fromkeys(row)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(headings), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({heading: _safe_value(value) for heading, value in row.items()})
    return text.getvalue()


def _safe_value(value: object) -> object:
    return safe_cell(value) if isinstance(value, str) else value
