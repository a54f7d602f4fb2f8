"""An exhibit's conclusion, in each ruleset's own wording."""

import re
from collections.abc import Iterator

from ...base.formatting import MISSING, length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of
from ...explaining.separation import Separation
from ...model.result import Evaluation, Result, under_strict
from ...model.solution import Solution
from ..text.markets import closest, markets_of, required_tests
from ..text.summary import imperial_unit, listed
from .document import Block, Paragraph, Verdict

UNNAMED = "The device"


def filled(text: str, result: Result, evaluation: Evaluation, distance: str = "") -> str:
    ruleset, device = evaluation.ruleset, result.device
    words = {
        "device": device.name if device.is_named else UNNAMED,
        "rules": ruleset.cite,
        "tier": evaluation.tier,
        "exposure": ruleset.tier_title(evaluation.tier),
        "distance": distance,
    }
    return re.sub(r"\{(\w+)\}", lambda found: words.get(found[1], found[0]), text)


def qualification(result: Result, evaluation: Evaluation) -> str:
    """What stands in place of the conclusion of a pass, where a caution withholds that."""
    of_markets = (caution for market in result.markets for caution in market.rules.file_cautions)
    ids = {caution.id for caution in (*evaluation.cautions, *of_markets)}
    texts = (text for name, text in evaluation.ruleset.exhibit.conclusions.items() if name in ids)
    text = next(filter(None, texts), "") if evaluation.verdict == "pass" else ""
    return filled(text, result, evaluation)


def verdict_of(result: Result, evaluation: Evaluation) -> str:
    """Return the verdict that the exhibit may state."""
    if evaluation.verdict == "pass" and isinstance(result, Solution) and result.lacks_an_answer:
        return "inconclusive"
    return under_strict(evaluation.verdict, result.caution_count > 0, result.strict)


def complies(result: Result, evaluation: Evaluation) -> bool:
    return verdict_of(result, evaluation) == "pass" and not qualification(result, evaluation)


def conclusion(result: Result, separations: list[Separation]) -> Verdict:
    """Return the box that opens the exhibit: a sentence for each ruleset, then remarks."""
    sentences: list[str] = []
    remarks: list[str] = []
    for evaluation, own in zip(result.shown, separations, strict=True):
        wording = _wording(evaluation, verdict_of(result, evaluation))
        sentences.append(qualification(result, evaluation) or filled(wording, result, evaluation))
        if markets := markets_of(result, evaluation):
            tests = list(dict.fromkeys(test.title for test in required_tests(result, markets)))
            sentences[-1] += f" Tests required: {listed(tests)}." if tests else ""
        if own.least and _distance_would_mend(result, evaluation):
            sentences[-1] += f" The limit is met from a distance of {_least(result, own)}."
    if result.strict_verdict != result.verdict:
        remarks.append(
            "The values are within the limits. "
            "A strict evaluation was chosen, which accepts no result with a caution."
        )
    if len(result.shown) == 1 and not isinstance(result, Solution):
        remarks += _margin(result.shown[0])
    if result.questions:
        remarks.append("More information is needed, as listed below.")
    if isinstance(result, Solution) and not result.lacks_an_answer:
        bound = "must not exceed" if result.sought.is_upper_limit else "must be at least"
        remarks.append(f"The {result.sought.quantity} {bound} the values in the table below.")
    return Verdict(list(dict.fromkeys(sentences)), remarks)


def _distance_would_mend(result: Result, evaluation: Evaluation) -> bool:
    """Only a plain excess is mended by distance: not a missing input, a warning or a portable."""
    kind = class_of(evaluation, result.device)
    is_plain = not (result.questions or result.cautions or (kind and kind.touching))
    is_decided = all(entry.verdict != "inconclusive" for entry in evaluation.entries)
    return evaluation.verdict == "fail" and is_plain and is_decided


def _margin(evaluation: Evaluation) -> Iterator[str]:
    _, ratio, margin = closest(evaluation)
    if evaluation.verdict == "pass" and margin != MISSING:
        yield f"The highest ratio to the limit is {ratio}, which is a margin of {margin}."
    elif evaluation.verdict == "fail" and ratio != MISSING:
        yield f"The highest ratio to the limit is {ratio}."


def _wording(evaluation: Evaluation, verdict: str) -> str:
    ways, wording = map(evaluation.way_of, evaluation.transmitters), evaluation.ruleset.wording
    kinds = {"exempt" if way and way.kind == "exemption" else "evaluated" for way in ways}
    key = min(kinds) if verdict == "pass" and len(kinds) == 1 else verdict
    return wording.get(key) or wording.get(verdict, "")


def _least(result: Result, separation: Separation) -> str:
    return safe_distance(Quantity(separation.least or 0, "cm"), imperial_unit(result.device))


def least_distance(result: Result, evaluation: Evaluation, own: Separation) -> Iterator[Block]:
    """Yield the distance at which the limit is reached, where the calculation is what passes."""
    kind, ways = class_of(evaluation, result.device), map(evaluation.way_of, evaluation.entries)
    is_calculated = all(way and way.kind == "evaluation" for way in ways)
    is_shown = own.least and is_calculated and not (kind and kind.touching)
    if not (is_shown and complies(result, evaluation)) or isinstance(result, Solution):
        return
    reached = f"By calculation, the limit is reached at {_least(result, own)}."
    if (own.least or 0) < own.floor:
        yield Paragraph(f"{reached} This method applies only from {length(own.floor)}.")
    elif not any(market.bars_device_distance for market in markets_of(result, evaluation)):
        yield Paragraph(reached)
