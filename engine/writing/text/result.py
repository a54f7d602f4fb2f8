"""Prints a result in detail: every table of every ruleset that is shown, with the verdict last."""

from collections.abc import Iterator, Sequence

from ...base.formatting import MISSING, fitted, length, ratio_figure, safe_distance, with_unit
from ...model.result import Evaluation, GroupResult, Result, TransmitterResult
from . import markets, summary
from .actions import write_actions, write_verdict
from .explanation import write_working
from .overview import title_of, write_answers, write_regions
from .positions import write_positions
from .terminal import Page


def write_details(page: Page, result: Result, explain: bool = False) -> None:
    """Print every row of a result. With `explain`, also print each step of the calculation."""
    page.title(title_of(result))
    write_answers(page, result)
    page.notes(markets.notes_on_other_rulesets(result) + markets.notes_on_minimum_distance(result))
    distance_unit = summary.imperial_unit(result.device)
    for evaluation in result.shown:
        page.title(f"{summary.ruleset_and_tier(evaluation)}: {evaluation.ruleset.title}")
        page.line()
        if explain:
            write_working(page, result.device, evaluation)
        _write_source_table(page, evaluation, distance_unit)
        for entry in evaluation.transmitters:
            write_regions(page, evaluation, entry, distance_unit)
        _write_verdict_table(page, evaluation)
        write_positions(page, result, evaluation)
        write_remarks(page, evaluation)
    for evaluations in result.across_tiers:
        _write_tier_table(page, evaluations, result.device.distance_unit)
    write_actions(page, result)
    write_verdict(page, result)


def _write_source_table(page: Page, evaluation: Evaluation, distance_unit: str | None) -> None:
    """Print the frequency, the powers and the distances of each transmitter."""
    rows = [_source_row(entry, distance_unit) for entry in evaluation.transmitters]
    for group in evaluation.groups:
        if "min_distance" in group.values:
            distance = safe_distance(group.values["min_distance"], distance_unit)
            rows.append([summary.group_name(evaluation, group), "", "", "", "", distance])
    headings = ["Transmitter", "MHz", "Distance", "Power", "EIRP", "Min. distance"]
    page.table(headings, rows, right=range(1, 6))
    page.line()


def _source_row(entry: TransmitterResult, distance_unit: str | None) -> list[str]:
    distance = entry.values.get("distance")
    return [
        entry.label,
        summary.frequency_text(entry),
        length(distance.to("cm"), distance_unit) if distance else MISSING,
        _power_text(entry, "power"),
        _power_text(entry, "eirp"),
        safe_distance(entry.values.get("min_distance"), distance_unit),
    ]


def _power_text(entry: TransmitterResult, name: str) -> str:
    if name not in entry.values:
        return MISSING
    return with_unit(fitted(entry.values[name]))


def _write_verdict_table(page: Page, evaluation: Evaluation) -> None:
    """Print the method, the ratio and the verdict of each transmitter and each group."""
    value_heading, comparisons = summary.comparison_cells(evaluation, evaluation.transmitters)
    rows = []
    for entry, (value, limit) in zip(evaluation.transmitters, comparisons, strict=True):
        ratio = summary.ratio_text(evaluation, entry)
        rows.append([entry.label, entry.route or MISSING, value, limit, ratio, entry.verdict])
    for group in evaluation.groups:
        rows += _group_rows(evaluation, group)
    headings = ["Transmitter", "Method", value_heading, "Limit", "Ratio", "Verdict"]
    page.table(headings, rows, right=(2, 3, 4))
    page.line()


def _group_rows(evaluation: Evaluation, group: GroupResult) -> Iterator[list[str]]:
    """Yield the row of a group, and a row for each term of its largest sum."""
    name, ratio = summary.group_name(evaluation, group), summary.ratio_text(evaluation, group)
    total = summary.largest_sum(group)
    method = group.route
    if total and group.route and len(group.sums) > 1:
        method = total.name
    yield [name, method or MISSING, "", "", ratio, group.verdict]
    if total is None:
        return
    for term in total.terms:
        method = term.route or "no ratio"
        yield [f"+ {term.transmitter}", method, "", "", ratio_figure(term.ratio), ""]


def write_remarks(page: Page, evaluation: Evaluation) -> None:
    page.notes([f"{name}: {remark}" for name, remark in summary.remarks(evaluation)])


def _write_tier_table(
    page: Page, evaluations: Sequence[Evaluation], distance_unit: str | None
) -> None:
    """Print the results under one ruleset side by side, with a column for each tier."""
    entries_by_tier = [evaluation.entries for evaluation in evaluations]
    rows = []
    for entries in zip(*entries_by_tier, strict=True):
        ratio_row = [summary.entry_name(evaluations[0], entries[0]), "ratio"]
        distance_row = ["", "min. distance"]
        for evaluation, entry in zip(evaluations, entries, strict=True):
            ratio_row.append(f"{summary.ratio_text(evaluation, entry)}, {entry.verdict}")
            distance_row.append(safe_distance(entry.values.get("min_distance"), distance_unit))
        rows += [ratio_row, distance_row]
    tiers = [evaluation.tier for evaluation in evaluations]
    page.title(f"{evaluations[0].ruleset.label}, by tier")
    page.table(["Transmitter", "", *tiers], rows)
    page.line()
