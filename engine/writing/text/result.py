"""A result in detail: every table of every ruleset that is shown, with the verdict last."""

from collections.abc import Iterator, Sequence

from ...base.formatting import MISSING, ratio_figure, safe_distance
from ...model.result import Evaluation, Result
from . import markets, summary
from .actions import write_actions, write_verdict
from .explanation import write_working
from .overview import title_of, write_answers, write_regions
from .positions import write_positions
from .terminal import Page


def write_details(page: Page, result: Result, explain: bool = False) -> None:
    page.title(title_of(result))
    write_answers(page, result)
    if notes := [*markets.passed_over(result), *markets.limits_of_distances(result)]:
        for note in notes:
            page.item(note, indent=0)
        page.line()
    for evaluation in result.shown:
        page.title(f"{summary.heading(evaluation)}: {evaluation.ruleset.title}")
        page.line()
        if explain:
            write_working(page, result.device, evaluation)
        _write_tables(page, evaluation, summary.imperial_unit(result.device))
        write_positions(page, result, evaluation)
        write_remarks(page, evaluation)
    for evaluations in result.across_tiers:
        page.title(f"{evaluations[0].ruleset.label}, by tier")
        page.table(*tier_table(evaluations, result.device.distance_unit))
        page.line()
    write_actions(page, result)
    write_verdict(page, result)


def tier_table(
    evaluations: Sequence[Evaluation], unit: str | None
) -> tuple[list[str], list[list[str]]]:
    """A column for each tier, with distances in `unit`."""
    rows = []
    for entries in zip(*(item.entries for item in evaluations), strict=True):
        pairs = list(zip(evaluations, entries, strict=True))
        name, distances = (
            summary.entry_name(*pairs[0]),
            (e.values.get("min_distance") for e in entries),
        )
        rows.append([name, "ratio", *(f"{summary.ratio_text(*p)}, {p[1].verdict}" for p in pairs)])
        rows.append(["", "min. distance", *(safe_distance(own, unit) for own in distances)])
    return ["Transmitter", "", *(item.tier for item in evaluations)], rows


def _write_tables(page: Page, evaluation: Evaluation, unit: str | None) -> None:
    sources = [
        [entry.label, *summary.source_cells(entry, unit)] for entry in evaluation.transmitters
    ]
    for group in (group for group in evaluation.groups if "min_distance" in group.values):
        distance = safe_distance(group.values["min_distance"], unit)
        sources.append([summary.group_name(evaluation, group), "", "", "", "", distance])
    page.table(["Transmitter", *summary.SOURCE_HEADINGS], sources, right=range(1, 6))
    page.line()
    for entry in evaluation.transmitters:
        write_regions(page, evaluation, entry, unit)
    headings, rows = verdict_table(evaluation)
    page.table(headings, [*rows, *_group_rows(evaluation)], right=(2, 3, 4))
    page.line()


def verdict_table(evaluation: Evaluation) -> tuple[list[str], list[list[str]]]:
    value_heading, compared = summary.comparison_cells(evaluation, evaluation.transmitters)
    rows = []
    for entry, cells in zip(evaluation.transmitters, compared, strict=True):
        ratio = summary.ratio_text(evaluation, entry)
        rows.append([entry.label, entry.route or MISSING, *cells, ratio, entry.verdict])
    return ["Transmitter", "Method", value_heading, "Limit", "Ratio", "Verdict"], rows


def _group_rows(evaluation: Evaluation) -> Iterator[list[str]]:
    for group in evaluation.groups:
        name, ratio = summary.group_name(evaluation, group), summary.ratio_text(evaluation, group)
        total = summary.largest_sum(group)
        route = total.name if total and group.route and len(group.sums) > 1 else group.route
        yield [name, route or MISSING, "", "", ratio, group.verdict]
        for term in total.terms if total else ():
            yield [
                f"+ {term.transmitter}",
                term.route or "no ratio",
                "",
                "",
                ratio_figure(term.ratio),
                "",
            ]


def write_remarks(page: Page, evaluation: Evaluation) -> None:
    remarks = summary.remarks(evaluation)
    for name, remark in remarks:
        page.item(f"{name}: {remark}", indent=0)
    if remarks:
        page.line()
