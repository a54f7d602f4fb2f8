"""Words the answer for each market, and the tests that it requires."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.formatting import MISSING, ratio_figure
from ...model.cautions import unverified_caution
from ...model.market import Owed
from ...model.result import EVALUATION_REQUIRED, MORE_NEEDED, Evaluation, MarketResult, Result
from ...model.ruleset import BaseRoute
from ...model.solution import Solution
from .summary import Entry, joined_with_and

_RULESET_ID = r"(?<![\w@/-])[a-z]+(?:-[a-z0-9]+)+(?![\w@-])"


class LeastMargin(NamedTuple):
    """The route, ratio and margin of the transmitter or the sum with the highest ratio."""

    route: BaseRoute | None
    ratio: str
    margin: str


class RequiredTest(NamedTuple):
    """One test, with all the transmitters that need it for the same reason."""

    market: MarketResult
    title: str
    transmitters: list[str]
    reason: str


def least_margin(evaluation: Evaluation) -> LeastMargin:
    ratio = evaluation.ratio
    if evaluation.reason or ratio is None:
        return LeastMargin(None, MISSING, MISSING)
    route = None
    for entry in evaluation.entries:
        if entry.ratio == ratio:
            route = evaluation.way_of(entry)
            break
    margin = MISSING
    if ratio != 0 and evaluation.verdict != "inconclusive":
        decibels = -10 * math.log10(ratio) + 0.0  # Adding zero turns -0.0 into 0.0
        margin = f"{decibels:.1f} dB"
    return LeastMargin(route, ratio_figure(ratio), margin)


def markets_of(result: Result, evaluation: Evaluation) -> list[MarketResult]:
    """Return the markets whose answer is this evaluation."""
    markets = []
    for market in result.markets:
        if _is_same_evaluation(result.evaluations[market.evaluation], evaluation):
            markets.append(market)
    return markets


def _is_same_evaluation(one: Evaluation, other: Evaluation) -> bool:
    has_same_rules = one.ruleset.sha256 == other.ruleset.sha256
    return has_same_rules and one.tier == other.tier and one.reason == other.reason


def joint_title(markets: Sequence[MarketResult]) -> str:
    return " and ".join(market.rules.title for market in markets)


def titles(result: Result) -> list[str]:
    """Return a title for each evaluation that is shown: its markets, or else its regulation."""
    return [_title(result, evaluation) for evaluation in result.shown]


def _title(result: Result, evaluation: Evaluation) -> str:
    ruleset, shown = evaluation.ruleset, result.shown
    title = joint_title(markets_of(result, evaluation)) or ruleset.title
    versions = {other.ruleset.ref for other in shown if other.ruleset.id == ruleset.id}
    if len(versions) > 1:
        title += f" ({ruleset.version})"
    if any(other.tier != evaluation.tier for other in shown):
        title += f", {ruleset.tier_title(evaluation.tier)}"
    return title


def with_citations(text: str, result: Result) -> str:
    """Replace each ruleset id in a rule's advice with the citation that a reader knows it by."""
    return re.sub(_RULESET_ID, lambda match: result.cite_of(match[0]), text)


def title_of_test(market: MarketResult, owed: Owed) -> str:
    return market.rules.exhibit.tests.get(owed.test) or owed.test.replace("-", " ").capitalize()


def required_tests(result: Result, markets: Sequence[MarketResult]) -> list[RequiredTest]:
    tests = []
    for market in markets:
        presentation = result.evaluations[market.evaluation].ruleset.exhibit
        labels_by_test: dict[tuple[str, str], list[str]] = {}
        for owed in market.owed:
            reason = with_citations(owed.message, result)
            if cite := presentation.cited(owed.cite):
                reason += f" [{cite}]"
            labels_by_test.setdefault((title_of_test(market, owed), reason), []).append(owed.label)
        for (title, reason), labels in labels_by_test.items():
            tests.append(RequiredTest(market, title, list(dict.fromkeys(labels)), reason))
    return tests


def required_test_titles(result: Result, evaluation: Evaluation) -> list[str]:
    """Return the distinct titles of the tests that the markets of an evaluation require."""
    tests = required_tests(result, markets_of(result, evaluation))
    return list(dict.fromkeys(test.title for test in tests))


def answer_words(result: Result, evaluation: Evaluation, verdict: str) -> str:
    """Return a verdict in words that say what is left to do."""
    if verdict != "inconclusive":
        return verdict.capitalize()
    if tests := required_test_titles(result, evaluation):
        return f"{joined_with_and(tests)} required"
    if evaluation.verdict == "pass" and result.strict and result.caution_count:
        return "Within the limits, with cautions"
    return MORE_NEEDED if result.questions else EVALUATION_REQUIRED


def unexplained_entries(result: Result, evaluation: Evaluation) -> list[Entry]:
    """Return the entries with a reason that no question, required test or member already gives."""
    labels_with_a_test: set[str] = set()
    for market in markets_of(result, evaluation):
        labels_with_a_test.update(owed.label for owed in market.owed)
    entries: list[Entry] = []
    rows_with_a_reason = set()
    for row, transmitter in enumerate(evaluation.transmitters):
        if not transmitter.reason:
            continue
        rows_with_a_reason.add(row)
        is_asked_about = transmitter.waits and result.questions
        if transmitter.label not in labels_with_a_test and not is_asked_about:
            entries.append(transmitter)
    for group in evaluation.groups:
        if group.reason and rows_with_a_reason.isdisjoint(group.rows):
            entries.append(group)
    return entries


def notes_on_other_rulesets(result: Result) -> list[str]:
    """Return why each other ruleset that a market tried did not decide."""
    notes = []
    for market in result.markets:
        for index in range(market.start, market.start + len(market.tried)):
            if index == market.evaluation:
                continue
            evaluation = result.evaluations[index]
            why = "does not show compliance"
            if evaluation.reason:
                why = f"may not be used: {evaluation.reason}"
            notes.append(f"{result.name_of(market)}: {evaluation.ruleset.label} {why}.")
    return notes


def notes_on_minimum_distance(result: Result, of_rows: bool = True) -> list[str]:
    """Return a note if a market does not allow its calculation at the minimum distance it gives.

    `of_rows` says that a distance is printed for each row, and not one for the whole device.
    """
    names = []
    for market in result.markets:
        is_barred = market.bars_row_distance if of_rows else market.bars_device_distance
        if is_barred:
            names.append(result.name_of(market))
    if not names:
        return []
    return [
        f"{', '.join(names)}: a calculated minimum distance is closer than the rules applied "
        "allow, so it cannot be used as the separation distance."
    ]


def unverified_values(result: Result) -> str:
    """Name once each value in use that has not been verified against its official text."""
    names = []
    for evaluation in result.shown:
        ruleset, cautions = evaluation.ruleset, evaluation.cautions
        for source in ruleset.unconfirmed(evaluation.tier).values():
            if unverified_caution(source) not in cautions:
                continue
            name = source.title
            cite = ruleset.exhibit.cited(source.cite)
            if cite and cite not in name:
                name += f" ({cite})"
            names.append(name)
    if isinstance(result, Solution):
        for answer in result.solved:
            if answer.cap and not answer.cap.is_verified:
                names.append(f"the cap of {answer.cap.title} ({answer.cap.cite})")
    return "; ".join(dict.fromkeys(names))
