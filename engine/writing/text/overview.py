"""A result in one screen: a line for each market, one table, and what is left to do."""

from collections.abc import Sequence

from ...base.formatting import MISSING, safe_distance
from ...base.units import Quantity
from ...model.result import Evaluation, Result, TransmitterResult, under_strict
from . import markets, summary
from .actions import short_name, write_actions, write_verdict
from .positions import write_positions
from .terminal import Page

MOST_ROWS = 20
_MOST_COLUMNS = 5  # of ratios in one table
_OPEN_MARK = "*"


def write_overview(page: Page, result: Result) -> None:
    page.title(title_of(result))
    write_answers(page, result)
    shown, rows = result.shown, _worst_rows(result)
    if len(shown) > 1:
        _write_ratios(page, result, rows)
    elif result.device.positions:
        write_positions(page, result, shown[0])
    else:
        _write_comparisons(page, result, rows)
    for note in markets.limits_of_distances(result, of_rows=len(shown) == 1):
        page.item(note, indent=0)
    if hidden := len(result.device.transmitters) - len(rows):
        page.line(f"{hidden:,} more rows have a lower ratio. --details lists them.")
    hidden_sums = len(shown[0].groups) - MOST_ROWS
    if hidden_sums > 0 and (len(shown) > 1 or not result.device.positions):
        page.line(f"{hidden_sums:,} more sums have a lower ratio. --details lists them.")
    write_reasons(page, result)
    write_actions(page, result)
    write_verdict(page, result)


def title_of(result: Result) -> str:
    """Return the device's name, with the tier where the lines for the markets do not show it."""
    tiers = {market.tier for market in result.markets}
    return f"{result.device.name} ({min(tiers)} tier)" if len(tiers) == 1 else result.device.name


def write_answers(page: Page, result: Result) -> None:
    """Print a line for each market, or for each ruleset that was named outright."""
    rows = []
    for evaluation in result.shown:
        _, ratio, margin = markets.closest(evaluation)
        verdict = under_strict(evaluation.verdict, result.caution_count > 0, result.strict)
        answer = markets.answer_words(result, evaluation, verdict)
        if evaluation.is_exempt and verdict == "pass":
            answer += ": exempt"
        ruleset = evaluation.ruleset
        if not result.markets:
            rows.append([ruleset.label, answer, evaluation.tier, ratio, margin])
        for market in markets.markets_of(result, evaluation):
            rows.append([result.name_of(market), answer, ruleset.cite, ratio, margin])
    first, third = ("Market", "Rules applied") if result.markets else ("Ruleset", "Tier")
    page.table([first, "Result", third, "Ratio", "Margin"], rows, right=(3, 4))
    for note in dict.fromkeys(note for item in result.shown for note in item.ruleset.notes):
        page.item(note, indent=0)
    page.line()


def _worst_rows(result: Result) -> list[int]:
    if len(result.shown) == 1 and result.device.positions:
        return list(range(len(result.device.transmitters)))  # the matrix covers them all
    return _worst([evaluation.transmitters for evaluation in result.shown])


def _worst(by_evaluation: Sequence[Sequence[summary.Entry]]) -> list[int]:
    """Return the numbers of the entries that are furthest from passing, in their own order."""
    severities = [max(map(summary.severity, alike)) for alike in zip(*by_evaluation, strict=False)]
    ranked = sorted(range(len(severities)), key=severities.__getitem__, reverse=True)
    return sorted(ranked[:MOST_ROWS])


def _write_comparisons(page: Page, result: Result, rows: list[int]) -> None:
    """Print each row's value beside its limit, under the one ruleset that is shown."""
    evaluation, unit = result.shown[0], summary.imperial_unit(result.device)
    entries = [evaluation.transmitters[row] for row in rows]
    value_heading, compared = summary.comparison_cells(evaluation, entries)
    lines = []
    for entry, cells in zip(entries, compared, strict=True):
        lines.append([entry.label, _frequency(entry), *cells, *_ending(result, entry)])
    for group in (evaluation.groups[number] for number in _worst([evaluation.groups])):
        lines.append([summary.group_name(evaluation, group), "", "", "", *_ending(result, group)])
    headings = ["Transmitter", "MHz", value_heading, "Limit", "Ratio", "Min. distance", "Result"]
    page.table(headings, lines, right=range(1, 6))
    page.line()
    for entry in entries:
        write_regions(page, evaluation, entry, unit)


def _frequency(entry: TransmitterResult) -> str:
    return summary.frequency_text(entry).partition(" ")[0]


def _ending(result: Result, entry: summary.Entry) -> list[str]:
    evaluation, unit = result.shown[0], summary.imperial_unit(result.device)
    return [
        summary.ratio_text(evaluation, entry),
        safe_distance(entry.values.get("min_distance"), unit),
        summary.result_word(evaluation, entry),
    ]


def write_regions(
    page: Page, evaluation: Evaluation, entry: TransmitterResult, unit: str | None
) -> None:
    headings, rows = summary.region_table(evaluation, entry, unit)
    if rows:
        page.table([f"Regions of {entry.label}", *headings[1:]], rows, right=range(1, 5))
        page.line()


def _write_ratios(page: Page, result: Result, rows: list[int]) -> None:
    """Print the ratio of each row and each sum, with a column for each market."""
    shown, unit = result.shown, summary.imperial_unit(result.device)
    if result.across_tiers:
        unit = result.device.distance_unit
    groups = _worst([evaluation.groups for evaluation in shown])
    names = [result.device.transmitters[row].label for row in rows]
    names += [summary.group_name(shown[0], shown[0].groups[number]) for number in groups]
    for start in range(0, len(shown), _MOST_COLUMNS):
        headings, columns = ["Ratio to the limit"], [[*names, "Minimum distance"]]
        for evaluation in shown[start : start + _MOST_COLUMNS]:
            entries: list[summary.Entry] = [evaluation.transmitters[row] for row in rows]
            entries += [evaluation.groups[number] for number in groups]
            cells = [_marked_ratio(evaluation, entry) for entry in entries]
            headings.append(short_name(result, evaluation))
            columns.append([*cells, safe_distance(_least_distance(evaluation), unit)])
        lines = list(zip(*columns, strict=True))
        if set(lines[-1][1:]) == {MISSING}:
            lines.pop()
        page.table(headings, lines, right=range(1, len(headings)))
        page.line()
    if any(evaluation.verdict != "pass" for evaluation in shown):
        page.lines.insert(-1, f"{_OPEN_MARK} This does not pass.")


def _marked_ratio(evaluation: Evaluation, entry: summary.Entry) -> str:
    ratio = summary.ratio_text(evaluation, entry)
    return ratio if entry.verdict == "pass" else f"{_OPEN_MARK} {ratio}"


def _least_distance(evaluation: Evaluation) -> Quantity | None:
    distance = evaluation.least_distance
    return None if distance is None else Quantity(distance, "cm")


def write_reasons(page: Page, result: Result) -> None:
    """Print why an entry is undecided, unless a question or a required test says so."""
    names: dict[tuple[str, str], list[str]] = {}
    for evaluation in result.shown:
        where = short_name(result, evaluation) if len(result.shown) > 1 else ""
        for entry in markets.unexplained(result, evaluation):
            name = summary.entry_name(evaluation, entry)
            names.setdefault((where, entry.reason or ""), []).append(name)
    for (where, reason), carriers in list(names.items())[:MOST_ROWS]:
        lead = ", ".join(filter(None, [where, summary.some_names(carriers)]))
        page.item(f"{lead}: {reason}.", indent=0)
    if len(names) > MOST_ROWS:
        page.line(f"--details gives {len(names) - MOST_ROWS:,} more reasons.")
    if page.lines[-1]:
        page.line()
