"""Builds the first page of an exhibit: the facts of the device, and the answer for each market."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...explaining.columns import class_of, standards_of
from ...model.result import Evaluation, Result
from ..text import markets
from .conclusion import stated_answer
from .document import Block, DocumentTable, Paragraph, SectionHeading
from .typesetting import capitalised


class Answer(NamedTuple):
    """The result in one market, or under one ruleset that was named outright."""

    name: str
    result: str
    method: str
    ratio: str
    margin: str
    id: str  # of its market, or else of its ruleset


def first_page(result: Result, details: Mapping[str, str], day: str) -> Iterator[Block]:
    facts = [*_device_facts(result, details), *_rule_facts(result), ["Date", day]]
    yield DocumentTable([], facts)
    rows = []
    for evaluation, title in zip(result.shown, markets.titles(result), strict=True):
        for answer in answers(result, evaluation, title):
            rows.append([answer.name, answer.result, answer.method, answer.ratio, answer.margin])
    has_several_answers = len(rows) > 1
    if has_several_answers:
        subject = "Market" if result.markets else "Regulation"
        headings = [subject, "Result", "Method", "Highest ratio", "Margin"]
        yield DocumentTable(headings, rows, right=[3, 4])
    if result.questions:
        yield SectionHeading("More information needed", level=2)
        for question in result.questions:
            yield Paragraph(question.message)
    yield from _required_tests(result, names_markets=has_several_answers)


def _device_facts(result: Result, details: Mapping[str, str]) -> Iterator[list[str]]:
    device, keys = result.device, result.device.vocabulary.keys
    if device.is_named:
        yield ["Device", device.name]
    for name, text in details.items():
        if name in keys:
            yield [capitalised(keys[name].meaning), " ".join(text.split())]


def _rule_facts(result: Result) -> Iterator[list[str]]:
    classes, standards, tiers = [], [], []
    for evaluation in result.shown:
        if device_class := class_of(evaluation, result.device):
            classes.append(device_class.title)
        standards += standards_of(evaluation, result.device)
        tiers.append(capitalised(evaluation.ruleset.tier_title(evaluation.tier)))
    for label, texts in (("Class", classes), ("Rules applied", standards), ("Exposure", tiers)):
        if texts:
            yield [label, "; ".join(dict.fromkeys(texts))]


def answers(result: Result, evaluation: Evaluation, title: str) -> Iterator[Answer]:
    """Yield an answer for each market that chose this evaluation, or else one for its ruleset."""
    ruleset = evaluation.ruleset
    route, ratio, margin = markets.least_margin(evaluation)
    method = ruleset.cite
    if route:
        method = ", ".join(filter(None, [route.title, ruleset.exhibit.cited(route.cite)]))
    words = stated_answer(result, evaluation)
    its_markets = markets.markets_of(result, evaluation)
    if not its_markets:
        yield Answer(title, words, method, ratio, margin, ruleset.id)
    for market in its_markets:
        name = title.replace(markets.joint_title(its_markets), market.rules.title)
        yield Answer(name, words, method, ratio, margin, market.id)


def _required_tests(result: Result, names_markets: bool) -> Iterator[Block]:
    headings = ["Market", "Transmitter", "Test", "Reason"]
    rows = []
    for test in markets.required_tests(result, result.markets):
        row = [test.market.rules.title, ", ".join(test.transmitters), test.title, test.reason]
        if row not in rows:
            rows.append(row)
    if not rows:
        return
    if not names_markets:
        headings = headings[1:]
        rows = [row[1:] for row in rows]
    yield SectionHeading("Tests required", level=2)
    yield DocumentTable(headings, rows)
