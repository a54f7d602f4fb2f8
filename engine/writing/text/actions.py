"""Prints what the user must do or know about a result: questions, required tests and cautions."""

from collections.abc import Sequence

from ...model.cautions import INPUT_WARNING, REPORTED_RESULT
from ...model.result import Evaluation, Result
from ...model.ruleset import UNCONFIRMED, Caution
from . import markets, summary
from .terminal import Page

# The warnings about the input and the list of unverified values say these more exactly.
_CAUTIONS_PRINTED_ELSEWHERE = (INPUT_WARNING, REPORTED_RESULT, UNCONFIRMED)


def write_actions(page: Page, result: Result) -> None:
    """Print all that stands between the tables and the verdict."""
    write_warnings(page, unasked_warnings(result))
    write_questions(page, result)
    _write_tests(page, result)
    write_cautions(page, result)


def unasked_warnings(result: Result) -> list[Caution]:
    """Return the warnings about the input that no question quotes."""
    all_questions = " ".join(question.message for question in result.questions)
    return [warning for warning in result.cautions if warning.message not in all_questions]


def write_warnings(page: Page, warnings: Sequence[Caution]) -> None:
    lines = [f"Warning about the input ({warning.id}): {warning.message}" for warning in warnings]
    page.notes(lines)


def write_questions(page: Page, result: Result) -> None:
    """Print what the user has set, and the questions that the verdict still depends on."""
    for setting in result.device.settings:
        page.line(f"Set by the user: {setting}")
    if result.questions:
        page.title("More information needed")
    for question in result.questions:
        page.line(question.message, style="yellow")
        page.line(question.answer, indent=2)
        if question.if_as_read:
            page.line(f"Or, if the file was read correctly: {question.if_as_read}", indent=2)
    if result.questions or result.device.settings:
        page.line()


def _write_tests(page: Page, result: Result) -> None:
    tests = markets.required_tests(result, result.markets)
    if not tests:
        return
    page.title("Tests required")
    for test in tests:
        names = summary.some_names(test.transmitters)
        page.line(f"{result.name_of(test.market)}: {test.title} of {names}", style="yellow")
        page.line(test.reason, indent=2)
    page.line()


def write_cautions(page: Page, result: Result) -> None:
    page.notes(caution_lines(result))


def caution_lines(result: Result) -> list[str]:
    """Return a line for each caution. One that several markets share is given once."""
    lines = []
    for (caution, transmitters), market_names in _markets_by_caution(result).items():
        is_in_every_market = len(market_names) == len(result.shown)
        scope = []
        if market_names and not is_in_every_market:
            scope.append(", ".join(market_names))
        if transmitters:
            scope.append(transmitters)
        lead = f"Caution {caution.id}"
        if scope:
            lead += f" ({': '.join(scope)})"
        lines.append(f"{lead}: {caution.message} [{caution.cite}]")
    if unverified := markets.unverified_values(result):
        lines.append(f"Not verified against the official text: {unverified}.")
    return lines


def _markets_by_caution(result: Result) -> dict[tuple[Caution, str], list[str]]:
    """Return the markets that give each caution, keyed by the caution and its transmitters."""
    market_names: dict[tuple[Caution, str], list[str]] = {}
    for market in result.markets:
        for caution in market.rules.file_cautions:
            market_names.setdefault((caution, ""), [])
    for evaluation in result.shown:
        for caution, labels in evaluation.cautions.items():
            if caution.id not in _CAUTIONS_PRINTED_ELSEWHERE:
                key = caution, summary.affected_names(evaluation, labels)
                market_names.setdefault(key, []).append(short_name(result, evaluation))
    return market_names


def short_name(result: Result, evaluation: Evaluation) -> str:
    """Return an evaluation's markets, or else its ruleset, as the flags name them."""
    names = [result.name_of(market) for market in markets.markets_of(result, evaluation)]
    if names:
        return ", ".join(names)
    ruleset = evaluation.ruleset
    with_same_id = [other for other in result.shown if other.ruleset.id == ruleset.id]
    name = ruleset.id
    if any(other.ruleset.label != ruleset.label for other in with_same_id):
        name = ruleset.label
    if any(other.tier != evaluation.tier for other in with_same_id):
        name += f", {evaluation.tier}"
    return name


def write_verdict(page: Page, result: Result) -> None:
    line = summary.verdict_line(result)
    page.verdict(line, verdict=line.split()[0].lower())
