"""The answer for each market, and the tests that it requires."""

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
from .summary import Entry, listed


class Closest(NamedTuple):
    """The transmitter or the sum that has the least margin."""

    way: BaseRoute | None
    ratio: str
    margin: str


class RequiredTest(NamedTuple):
    """One test, for all the transmitters that need it for the same reason."""

    market: MarketResult
    title: str
    transmitters: list[str]
    reason: str


def closest(evaluation: Evaluation) -> Closest:
    ratio = None if evaluation.reason else evaluation.ratio
    ways = (evaluation.way_of(e) for e in evaluation.entries if e.ratio == ratio is not None)
    has_margin = evaluation.verdict != "inconclusive"
    margin = f"{-10 * math.log10(ratio) + 0.0:.1f} dB" if ratio and has_margin else MISSING
    return Closest(next(ways, None), ratio_figure(ratio), margin)


def markets_of(result: Result, evaluation: Evaluation) -> list[MarketResult]:
    """Return the markets whose answer is this evaluation."""

    def identity(item: Evaluation) -> tuple[str, str, str | None]:
        return item.ruleset.sha256, item.tier, item.reason

    found = []
    for market in result.markets:
        if identity(result.evaluations[market.evaluation]) == identity(evaluation):
            found.append(market)
    return found


def titles(result: Result) -> list[str]:
    """Return a title for each evaluation that is shown: its markets, or else its regulation."""
    shown, found = result.shown, []
    for item in shown:
        title = " and ".join(m.rules.title for m in markets_of(result, item)) or item.ruleset.title
        namesakes = [other for other in shown if other.ruleset.id == item.ruleset.id]
        if any(other.ruleset.ref != item.ruleset.ref for other in namesakes):
            title += f" ({item.ruleset.version})"
        if any(other.tier != item.tier for other in shown):
            title += f", {item.ruleset.tier_title(item.tier)}"
        found.append(title)
    return found


def with_citations(text: str, result: Result) -> str:
    """A rule's advice may name another ruleset, which a reader knows by its regulation."""
    ruleset_id = r"(?<![\w@/-])[a-z]+(?:-[a-z0-9]+)+(?![\w@-])"
    return re.sub(ruleset_id, lambda found: result.cite_of(found[0]), text)


def title_of_test(market: MarketResult, owed: Owed) -> str:
    return market.rules.exhibit.tests.get(owed.test) or owed.test.replace("-", " ").capitalize()


def required_tests(result: Result, markets: Sequence[MarketResult]) -> list[RequiredTest]:
    found = []
    for market in markets:
        style = result.evaluations[market.evaluation].ruleset.exhibit
        names: dict[tuple[str, str], dict[str, None]] = {}
        for owed in market.owed:
            reason = with_citations(owed.message, result)
            if cite := style.cited(owed.cite):
                reason += f" [{cite}]"
            names.setdefault((title_of_test(market, owed), reason), {})[owed.label] = None
        for (title, reason), transmitters in names.items():
            found.append(RequiredTest(market, title, list(transmitters), reason))
    return found


def answer_words(result: Result, evaluation: Evaluation, verdict: str) -> str:
    """Return a verdict in words that say what is left to do."""
    if verdict != "inconclusive":
        return verdict.capitalize()
    tests = required_tests(result, markets_of(result, evaluation))
    if tests:
        return f"{listed(list(dict.fromkeys(test.title for test in tests)))} required"
    if evaluation.verdict == "pass" and result.strict and result.caution_count:
        return "Within the limits, with cautions"
    return MORE_NEEDED if result.questions else EVALUATION_REQUIRED


def unexplained(result: Result, evaluation: Evaluation) -> list[Entry]:
    """Return the entries with a reason that no question, required test or member already gives."""
    tested = {owed.label for market in markets_of(result, evaluation) for owed in market.owed}
    entries: list[Entry] = []
    rows_with_a_reason = set()
    for row, transmitter in enumerate(evaluation.transmitters):
        if not transmitter.reason:
            continue
        rows_with_a_reason.add(row)
        is_asked_about = transmitter.waits and result.questions
        if transmitter.label not in tested and not is_asked_about:
            entries.append(transmitter)
    for group in evaluation.groups:
        if group.reason and rows_with_a_reason.isdisjoint(group.rows):
            entries.append(group)
    return entries


def passed_over(result: Result) -> list[str]:
    """Return why each other ruleset that a market tried did not decide."""
    notes = []
    for market in result.markets:
        for index in range(market.start, market.start + len(market.tried)):
            if index != market.evaluation:
                item = result.evaluations[index]
                why = "does not show compliance"
                if item.reason:
                    why = f"may not be used: {item.reason}"
                notes.append(f"{result.name_of(market)}: {item.ruleset.label} {why}.")
    return notes


def limits_of_distances(result: Result, of_rows: bool = True) -> list[str]:
    """Say where a market does not allow its calculation at the minimum distance that it gives."""
    names = []
    for market in result.markets:
        if market.bars_row_distance if of_rows else market.bars_device_distance:
            names.append(result.name_of(market))
    if not names:
        return []
    return [
        f"{', '.join(names)}: a calculated minimum distance is closer than the rules applied "
        "allow, so it cannot be used as the separation distance."
    ]


def unverified(result: Result) -> str:
    """Name once each value in use that has not been verified against its official text."""
    names: dict[str, None] = {}
    for evaluation in result.shown:
        ruleset, cautions = evaluation.ruleset, evaluation.cautions
        for source in ruleset.unconfirmed(evaluation.tier).values():
            if unverified_caution(source) in cautions:
                cite = ruleset.exhibit.cited(source.cite)
                is_cited = not cite or cite in source.title
                names[source.title if is_cited else f"{source.title} ({cite})"] = None
    for item in result.solved if isinstance(result, Solution) else ():
        if item.cap and not item.cap.is_verified:
            names[f"the cap of {item.cap.title} ({item.cap.cite})"] = None
    return "; ".join(names)
