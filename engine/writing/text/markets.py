"""The answer for each market, and the tests that it still owes."""

import math

from ...base.figures import MISSING, ratio_figure
from ...model.result import Result

HEADINGS = ["Market", "Verdict", "Ruleset", "Route", "Ratio", "Margin"]
OWED_HEADINGS = ["Market", "Transmitter", "Test", "Why, and what would avoid it"]


def market_rows(result: Result) -> list[list[str]]:
    """The route is that of the transmitter or the sum with least margin."""
    rows = []
    for market in result.markets:
        evaluation = result.evaluations[market.evaluation]
        ratio = None if evaluation.reason else evaluation.ratio
        routes = (entry.route for entry in evaluation.entries if entry.ratio == ratio is not None)
        has_margin = ratio and market.verdict != "inconclusive"
        margin = f"{-10 * math.log10(ratio) + 0.0:.1f} dB" if ratio and has_margin else MISSING
        route = next(routes, None) or MISSING
        rows.append(
            [
                result.name_of(market),
                market.verdict,
                evaluation.ruleset.label,
                route,
                ratio_figure(ratio),
                margin,
            ]
        )
    return rows


def owed_rows(result: Result) -> list[list[str]]:
    return [
        [result.name_of(market), owed.transmitter, owed.test, f"{owed.message} [{owed.cite}]"]
        for market in result.markets
        for owed in market.owed
    ]


def market_notes(result: Result) -> list[str]:
    """Why a ruleset that comes earlier in a market did not decide."""
    notes = []
    for market in result.markets:
        for index in range(market.start, market.start + len(market.tried)):
            if index != market.evaluation:
                item = result.evaluations[index]
                why = f"may not be used: {item.reason}" if item.reason else "is inconclusive"
                notes.append(f"{result.name_of(market)}: {item.ruleset.label} {why}.")
        notes += (f"{market.id}: caution {c.id}: {c.message}" for c in market.rules.file_cautions)
    return notes
