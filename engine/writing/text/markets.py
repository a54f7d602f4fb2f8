"""The answer for each market, and the tests that it still owes."""

import math

from ...base.figures import MISSING, ratio_figure
from ...model.result import Evaluation, Result
from ...model.ruleset import Way

HEADINGS = ["Market", "Verdict", "Ruleset", "Route", "Ratio", "Margin"]


def closest(evaluation: Evaluation) -> tuple[Way | None, str, str]:
    """The route of the transmitter or sum with least margin, its ratio, and that margin."""
    ratio = None if evaluation.reason else evaluation.ratio
    ways = (evaluation.way_of(e) for e in evaluation.entries if e.ratio == ratio is not None)
    has_margin = evaluation.verdict != "inconclusive"
    margin = f"{-10 * math.log10(ratio) + 0.0:.1f} dB" if ratio and has_margin else MISSING
    return next(ways, None), ratio_figure(ratio), margin


def market_rows(result: Result) -> list[list[str]]:
    rows = []
    for market in result.markets:
        evaluation = result.evaluations[market.evaluation]
        way, *figures = closest(evaluation)
        route = way.id if way else MISSING
        rows.append(
            [result.name_of(market), market.verdict, evaluation.ruleset.label, route, *figures]
        )
    return rows


def owed_rows(result: Result) -> list[list[str]]:
    return [
        [result.name_of(market), owed.label, owed.test, f"{owed.message} [{owed.cite}]"]
        for market in result.markets
        for owed in market.owed
    ]


def passed_over(result: Result) -> list[str]:
    """Why a ruleset that comes earlier in a market did not decide."""
    notes = []
    for market in result.markets:
        for index in range(market.start, market.start + len(market.tried)):
            if index != market.evaluation:
                item = result.evaluations[index]
                why = f"may not be used: {item.reason}" if item.reason else "is inconclusive"
                notes.append(f"{result.name_of(market)}: {item.ruleset.label} {why}.")
    return notes


def market_notes(result: Result) -> list[str]:
    cautions = ((m.id, caution) for m in result.markets for caution in m.rules.file_cautions)
    nearer = (
        f"{result.name_of(m)}: a minimum distance below is by calculation alone; {m.if_nearer}."
        for m in result.markets
        if m.if_nearer
    )
    return [
        *passed_over(result),
        *nearer,
        *(f"{name}: caution {c.id}: {c.message}" for name, c in cautions),
    ]
