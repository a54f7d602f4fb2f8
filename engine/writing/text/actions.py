"""What the user must do or know about a result: questions, required tests and cautions."""

from collections.abc import Sequence

from ...model.cautions import INPUT_WARNING, REPORTED_RESULT
from ...model.result import Evaluation, Result
from ...model.ruleset import UNCONFIRMED, Caution
from . import markets, summary
from .terminal import Page

# The warnings about the input and the list of unverified values say these more exactly.
_SAID_ELSEWHERE = (INPUT_WARNING, REPORTED_RESULT, UNCONFIRMED)


def write_actions(page: Page, result: Result) -> None:
    """Print all that stands between the tables and the verdict."""
    write_warnings(page, unasked_warnings(result))
    write_questions(page, result)
    _write_tests(page, result)
    write_cautions(page, result)


def unasked_warnings(result: Result) -> list[Caution]:
    """Return the warnings about the input that no question quotes."""
    asked = " ".join(question.message for question in result.questions)
    return [warning for warning in result.cautions if warning.message not in asked]


def write_warnings(page: Page, warnings: Sequence[Caution]) -> None:
    for warning in warnings:
        page.item(f"Warning about the input ({warning.id}): {warning.message}", indent=0)
    if warnings:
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
        if question.if_as_read:
            page.line(f"Or, if the file was read correctly: {question.if_as_read}", indent=2)
    if result.questions or result.device.settings:
        page.line()


def _write_tests(page: Page, result: Result) -> None:
    tests = markets.required_tests(result, result.markets)
    if tests:
        page.title("Tests required")
    for test in tests:
        names = summary.some_names(test.transmitters)
        page.line(f"{result.name_of(test.market)}: {test.title} of {names}", style="yellow")
        page.line(test.reason, indent=2)
    if tests:
        page.line()


def write_cautions(page: Page, result: Result) -> None:
    lines = caution_lines(result)
    for line in lines:
        page.item(line, indent=0)
    if lines:
        page.line()


def caution_lines(result: Result) -> list[str]:
    """A caution that several markets share is given once."""
    carriers: dict[tuple[Caution, str], list[str]] = {}  # with its transmitters: the markets
    for market in result.markets:
        for caution in market.rules.file_cautions:
            carriers.setdefault((caution, ""), [])
    for evaluation in result.shown:
        for caution, names in evaluation.cautions.items():
            if caution.id not in _SAID_ELSEWHERE:
                key = caution, summary.carriers(evaluation, names)
                carriers.setdefault(key, []).append(short_name(result, evaluation))
    lines = []
    for (caution, transmitters), places in carriers.items():
        where = "" if len(places) == len(result.shown) else ", ".join(places)
        scope = ": ".join(filter(None, [where, transmitters]))
        lead = f"Caution {caution.id} ({scope})" if scope else f"Caution {caution.id}"
        lines.append(f"{lead}: {caution.message} [{caution.cite}]")
    if unverified := markets.unverified(result):
        lines.append(f"Not verified against the official text: {unverified}.")
    return lines


def short_name(result: Result, evaluation: Evaluation) -> str:
    """Return an evaluation's markets, or else its ruleset, as the flags name them."""
    names = [result.name_of(market) for market in markets.markets_of(result, evaluation)]
    if names:
        return ", ".join(names)
    namesakes = [item for item in result.shown if item.ruleset.id == evaluation.ruleset.id]
    name = evaluation.ruleset.id
    if any(item.ruleset.label != evaluation.ruleset.label for item in namesakes):
        name = evaluation.ruleset.label
    if any(item.tier != evaluation.tier for item in namesakes):
        name += f", {evaluation.tier}"
    return name


def write_verdict(page: Page, result: Result) -> None:
    line = summary.verdict_line(result)
    page.verdict(line, line.split()[0].lower())
