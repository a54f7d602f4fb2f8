"""The facts and the answers on an exhibit's first page."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...explaining.columns import class_of, standards_of
from ...model.result import Evaluation, MarketResult, Result
from ..text import markets
from .conclusion import qualification, verdict_of
from .document import Block, DocumentTable, Paragraph, SectionHeading
from .typesetting import capitalised


def first_page(result: Result, details: Mapping[str, str], day: str) -> Iterator[Block]:
    yield DocumentTable([], [*_facts(result, details), ["Date", day]])
    rows: list[Sequence[str]] = []
    for evaluation, title in zip(result.shown, markets.titles(result), strict=True):
        rows += (answer[:5] for answer in answers(result, evaluation, title))
    if len(rows) > 1:
        first = "Market" if result.markets else "Regulation"
        yield DocumentTable([first, "Result", "Method", "Highest ratio", "Margin"], rows, [3, 4])
    if result.questions:
        yield SectionHeading("More information needed", 2)
        yield from (Paragraph(question.message) for question in result.questions)
    if tests := required_tests(result):
        yield SectionHeading("Tests required", 2)
        first_column = 0 if len(rows) > 1 else 1
        yield DocumentTable(TEST_HEADINGS[first_column:], [row[first_column:] for row in tests])


def _facts(result: Result, details: Mapping[str, str]) -> Iterator[list[str]]:
    device, keys = result.device, result.device.vocabulary.keys
    if device.is_named:
        yield ["Device", device.name]
    for name, text in details.items():
        if name in keys:
            yield [capitalised(keys[name].meaning), " ".join(text.split())]
    facts: dict[str, dict[str, None]] = {"Class": {}, "Rules applied": {}, "Exposure": {}}
    for evaluation in result.shown:
        if kind := class_of(evaluation, device):
            facts["Class"][kind.title] = None
        facts["Rules applied"].update(dict.fromkeys(standards_of(evaluation, device)))
        facts["Exposure"][capitalised(evaluation.ruleset.tier_title(evaluation.tier))] = None
    for label, texts in facts.items():
        if texts:
            yield [label, "; ".join(texts)]


class Answer(NamedTuple):
    name: str
    result: str
    method: str
    ratio: str
    margin: str
    id: str  # of its market, or else of its ruleset


def answers(result: Result, evaluation: Evaluation, title: str) -> Iterator[Answer]:
    """Yield one for each market whose answer is this evaluation."""
    way, ratio, margin = markets.closest(evaluation)
    method = evaluation.ruleset.cite
    if way:
        method = ", ".join(filter(None, [way.title, evaluation.ruleset.exhibit.cited(way.cite)]))
    words = markets.answer_words(result, evaluation, verdict_of(result, evaluation))
    if qualification(result, evaluation):
        words = "Under the limit"
    found = markets.markets_of(result, evaluation)
    if not found:
        yield Answer(title, words, method, ratio, margin, evaluation.ruleset.id)
    for market in found:
        name = title if len(found) == 1 else title.replace(_joint_title(found), market.rules.title)
        yield Answer(name, words, method, ratio, margin, market.id)


def _joint_title(found: Sequence[MarketResult]) -> str:
    return " and ".join(market.rules.title for market in found)


TEST_HEADINGS = ["Market", "Transmitter", "Test", "Reason"]


def required_tests(result: Result) -> list[list[str]]:
    rows = []
    for test in markets.required_tests(result, result.markets):
        row = [test.market.rules.title, ", ".join(test.transmitters), test.title, test.reason]
        if row not in rows:
            rows.append(row)
    return rows
