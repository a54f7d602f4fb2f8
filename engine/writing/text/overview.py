"""Prints a result in one screen: a line for each market, one table, and what is left to do."""

from collections.abc import Sequence

from ...base.formatting import MISSING, safe_distance
from ...base.units import Quantity
from ...model.result import Evaluation, Result, TransmitterResult, under_strict
from . import markets, summary
from .actions import short_name, write_actions, write_verdict
from .positions import write_positions
from .terminal import Page

_MOST_ROWS = 20
_MOST_RATIO_COLUMNS = 5  # in one table
_NO_PASS_MARK = "*"


def write_overview(page: Page, result: Result) -> None:
    page.title(title_of(result))
    write_answers(page, result)
    has_one_evaluation = len(result.shown) == 1
    shows_matrix = has_one_evaluation and bool(result.device.positions)
    if shows_matrix:
        write_positions(page, result, result.shown[0])
    elif has_one_evaluation:
        _write_comparisons(page, result)
    else:
        _write_ratios(page, result)
    for note in markets.notes_on_minimum_distance(result, of_rows=has_one_evaluation):
        page.item(note, indent=0)
    if not shows_matrix:  # The matrix covers every row and every sum
        _write_omitted_counts(page, result)
    write_reasons(page, result)
    write_actions(page, result)
    write_verdict(page, result)


def title_of(result: Result) -> str:
    """Return the device's name, with the tier where the lines for the markets do not show it."""
    tiers = {market.tier for market in result.markets}
    if len(tiers) == 1:
        return f"{result.device.name} ({tiers.pop()} tier)"
    return result.device.name


def write_answers(page: Page, result: Result) -> None:
    """Print a line for each market, or for each ruleset that was named outright."""
    rows = []
    notes: list[str] = []
    for evaluation in result.shown:
        _, ratio, margin = markets.least_margin(evaluation)
        answer, ruleset = _answer(result, evaluation), evaluation.ruleset
        if not result.markets:
            rows.append([ruleset.label, answer, evaluation.tier, ratio, margin])
        for market in markets.markets_of(result, evaluation):
            rows.append([result.name_of(market), answer, ruleset.cite, ratio, margin])
        notes += ruleset.notes
    if result.markets:
        headings = ["Market", "Result", "Rules applied", "Ratio", "Margin"]
    else:
        headings = ["Ruleset", "Result", "Tier", "Ratio", "Margin"]
    page.table(headings, rows, right=(3, 4))
    for note in dict.fromkeys(notes):
        page.item(note, indent=0)
    page.line()


def _answer(result: Result, evaluation: Evaluation) -> str:
    verdict = under_strict(evaluation.verdict, result.caution_count > 0, result.strict)
    answer = markets.answer_words(result, evaluation, verdict)
    if evaluation.is_exempt and verdict == "pass":
        answer += ": exempt"
    return answer


def _worst_indices(entries_by_evaluation: Sequence[Sequence[summary.Entry]]) -> list[int]:
    """Return, in ascending order, the indices of the entries that are furthest from passing."""
    severities = []
    for in_each_evaluation in zip(*entries_by_evaluation, strict=False):
        severities.append(max(map(summary.severity, in_each_evaluation)))
    worst_first = sorted(range(len(severities)), key=lambda index: severities[index], reverse=True)
    return sorted(worst_first[:_MOST_ROWS])


def _write_omitted_counts(page: Page, result: Result) -> None:
    omitted_rows = len(result.device.transmitters) - _MOST_ROWS
    if omitted_rows > 0:
        page.line(f"{omitted_rows:,} more rows have a lower ratio. --details lists them.")
    omitted_sums = len(result.shown[0].groups) - _MOST_ROWS
    if omitted_sums > 0:
        page.line(f"{omitted_sums:,} more sums have a lower ratio. --details lists them.")


def _write_comparisons(page: Page, result: Result) -> None:
    """Print each row's value beside its limit, under the one ruleset that is shown."""
    evaluation, distance_unit = result.shown[0], summary.imperial_unit(result.device)
    entries = [evaluation.transmitters[row] for row in _worst_indices([evaluation.transmitters])]
    value_heading, comparisons = summary.comparison_cells(evaluation, entries)
    rows = []
    for entry, (value, limit) in zip(entries, comparisons, strict=True):
        outcome = _outcome_cells(evaluation, entry, distance_unit)
        rows.append([entry.label, _worst_frequency(entry), value, limit, *outcome])
    for index in _worst_indices([evaluation.groups]):
        group = evaluation.groups[index]
        outcome = _outcome_cells(evaluation, group, distance_unit)
        rows.append([summary.group_name(evaluation, group), "", "", "", *outcome])
    headings = ["Transmitter", "MHz", value_heading, "Limit", "Ratio", "Min. distance", "Result"]
    page.table(headings, rows, right=range(1, 6))
    page.line()
    for entry in entries:
        write_regions(page, evaluation, entry, distance_unit)


def _worst_frequency(entry: TransmitterResult) -> str:
    frequency, _, _range = summary.frequency_text(entry).partition(" ")
    return frequency


def _outcome_cells(
    evaluation: Evaluation, entry: summary.Entry, distance_unit: str | None
) -> list[str]:
    return [
        summary.ratio_text(evaluation, entry),
        safe_distance(entry.values.get("min_distance"), distance_unit),
        summary.result_word(evaluation, entry),
    ]


def write_regions(
    page: Page, evaluation: Evaluation, entry: TransmitterResult, distance_unit: str | None
) -> None:
    headings, rows = summary.region_table(evaluation, entry, distance_unit)
    if rows:
        page.table([f"Regions of {entry.label}", *headings[1:]], rows, right=range(1, 5))
        page.line()


def _write_ratios(page: Page, result: Result) -> None:
    """Print the ratio of each row and each sum, with a column for each market."""
    shown = result.shown
    rows = _worst_indices([evaluation.transmitters for evaluation in shown])
    groups = _worst_indices([evaluation.groups for evaluation in shown])
    for start in range(0, len(shown), _MOST_RATIO_COLUMNS):
        if start > 0:
            page.line()
        _write_ratio_table(page, result, shown[start : start + _MOST_RATIO_COLUMNS], rows, groups)
    if any(evaluation.verdict != "pass" for evaluation in shown):
        page.line(f"{_NO_PASS_MARK} This does not pass.")
    page.line()


def _write_ratio_table(
    page: Page, result: Result, evaluations: list[Evaluation], rows: list[int], groups: list[int]
) -> None:
    """Print one table of ratios. `rows` and `groups` are the indices of the entries to show."""
    lines = []
    for row in rows:
        ratios = [_marked_ratio(shown, shown.transmitters[row]) for shown in evaluations]
        lines.append([result.device.transmitters[row].label, *ratios])
    first_evaluation = result.shown[0]
    for index in groups:
        name = summary.group_name(first_evaluation, first_evaluation.groups[index])
        ratios = [_marked_ratio(shown, shown.groups[index]) for shown in evaluations]
        lines.append([name, *ratios])
    distances = [_least_distance(result, evaluation) for evaluation in evaluations]
    if set(distances) != {MISSING}:
        lines.append(["Minimum distance", *distances])
    names = [short_name(result, evaluation) for evaluation in evaluations]
    page.table(["Ratio to the limit", *names], lines, right=range(1, len(names) + 1))


def _marked_ratio(evaluation: Evaluation, entry: summary.Entry) -> str:
    ratio = summary.ratio_text(evaluation, entry)
    return ratio if entry.verdict == "pass" else f"{_NO_PASS_MARK} {ratio}"


def _least_distance(result: Result, evaluation: Evaluation) -> str:
    centimetres = evaluation.least_distance
    if centimetres is None:
        return MISSING
    device = result.device
    unit = device.distance_unit if result.across_tiers else summary.imperial_unit(device)
    return safe_distance(Quantity(centimetres, "cm"), unit)


def write_reasons(page: Page, result: Result) -> None:
    """Print why an entry is undecided, unless a question or a required test says so."""
    names_by_reason: dict[tuple[str, str], list[str]] = {}
    for evaluation in result.shown:
        market = short_name(result, evaluation) if len(result.shown) > 1 else ""
        for entry in markets.unexplained_entries(result, evaluation):
            name = summary.entry_name(evaluation, entry)
            names_by_reason.setdefault((market, entry.reason or ""), []).append(name)
    for (market, reason), names in list(names_by_reason.items())[:_MOST_ROWS]:
        lead = ", ".join(filter(None, [market, summary.some_names(names)]))
        page.item(f"{lead}: {reason}.", indent=0)
    if len(names_by_reason) > _MOST_ROWS:
        page.line(f"--details gives {len(names_by_reason) - _MOST_ROWS:,} more reasons.")
    if page.lines[-1]:
        page.line()
