"""A result as tables, with the verdict last."""

from collections.abc import Iterator, Sequence

from ...base.figures import MISSING, ratio_figure, safe_distance
from ...model.result import Evaluation, Result
from ...model.ruleset import Caution
from . import markets, summary
from .explanation import write_working
from .positions import position_matrices
from .terminal import Page

_MATRIX_COLUMNS = 3  # so that it fits a terminal


def write_result(page: Page, result: Result, explain: bool = False) -> None:
    page.title(result.device.name)
    if result.markets:
        page.table(markets.HEADINGS, markets.market_rows(result), right=(4, 5))
        for note in markets.market_notes(result):
            page.item(note, indent=0)
        page.line()
    for evaluation in result.shown:
        page.title(f"{summary.heading(evaluation)}: {evaluation.ruleset.title}")
        for note in evaluation.ruleset.notes:
            page.line(note)
        page.line()
        if explain:
            write_working(page, result.device, evaluation)
        _write_tables(page, evaluation, summary.imperial_unit(result.device))
        write_positions(page, result, evaluation)
        write_remarks(page, evaluation)
    write_doubts(page, result.cautions)
    write_questions(page, result)
    if owed := markets.owed_rows(result):
        page.title("Tests still owed")
        for market, name, test, message in owed:
            page.line(f"{market}, {name}: {test}", style="yellow")
            page.line(message, indent=2)
        page.line()
    for evaluations in (side_by_side := result.across_tiers):
        page.title(f"{evaluations[0].ruleset.label}, by tier")
        page.table(*tier_table(evaluations, result.device.distance_unit))
        page.line()
    if len(result.evaluations) > 1 and not result.markets and [result.shown] != side_by_side:
        page.table(MARKET_HEADINGS, market_rows(result), right=(2, 3))
        page.line()
    line = summary.verdict_line(result)
    page.verdict(line, line.split()[0].lower())


def write_positions(page: Page, result: Result, evaluation: Evaluation) -> None:
    for matrix in position_matrices(result, evaluation, _MATRIX_COLUMNS):
        page.table(matrix.headings, matrix.rows)
        page.line()


def write_questions(page: Page, result: Result) -> None:
    """Print what the user has set, and what the verdict still waits on."""
    for setting in result.device.settings:
        page.line(f"Set by the user: {setting}")
    if result.questions:
        page.title("More information needed")
    for question in result.questions:
        page.line(question.message, style="yellow")
        page.line(question.answer, indent=2)
    if result.questions or result.device.settings:
        page.line()


def write_doubts(page: Page, doubts: Sequence[Caution]) -> None:
    for doubt in doubts:
        page.line(f"Doubt {doubt.id}:", style="yellow")
        page.line(doubt.message, indent=2)
    if doubts:
        page.line()


MARKET_HEADINGS = ["Ruleset", "Tier", "Ratio", "Cautions", "Verdict"]


def market_rows(result: Result) -> list[list[str]]:
    return [
        [
            item.ruleset.label,
            item.tier,
            ratio_figure(item.ratio),
            str(len(item.cautions)),
            item.verdict,
        ]
        for item in result.evaluations
    ]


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
        headings, rows = summary.region_table(evaluation, entry, unit)
        if rows:
            page.table([f"Regions of {entry.label}", *headings[1:]], rows, right=range(1, 5))
            page.line()
    headings, rows = verdict_table(evaluation)
    page.table(headings, [*rows, *_group_rows(evaluation)], right=(2, 3, 4))
    page.line()


def verdict_table(evaluation: Evaluation) -> tuple[list[str], list[list[str]]]:
    compared = [summary.comparison(evaluation, entry) for entry in evaluation.transmitters]
    units = {item.unit for item in compared if item.limit != MISSING}
    shared = next(iter(units)) if len(units) == 1 else ""
    rows = [
        [
            entry.label,
            entry.route or MISSING,
            value,
            limit if shared else f"{limit} {unit}".strip(),
            summary.ratio_text(evaluation, entry),
            entry.verdict,
        ]
        for entry, (value, limit, unit) in zip(evaluation.transmitters, compared, strict=True)
    ]
    value_heading = f"Value ({shared})" if shared else "Value"
    return ["Transmitter", "Route", value_heading, "Limit", "Ratio", "Verdict"], rows


def _group_rows(evaluation: Evaluation) -> Iterator[list[str]]:
    for group in evaluation.groups:
        name, ratio = summary.group_name(evaluation, group), summary.ratio_text(evaluation, group)
        total = summary.largest_sum(group)
        route = total.name if total and group.route and len(group.sums) > 1 else group.route
        yield [name, route or MISSING, "", "", ratio, group.verdict]
        for term in total.terms if total else ():
            yield [
                f"+ {term.transmitter}",
                term.route or "no term",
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
    for caution, names in evaluation.cautions.items():
        page.line(f"Caution {caution.id}: {summary.some_names(names)}", style="yellow")
        page.line(f"{caution.message} [{caution.cite}]", indent=2)
    if evaluation.cautions:
        page.line()
