"""An exhibit's conclusion and its statement for the user manual, in each ruleset's own wording."""

import re
from collections.abc import Iterator

from ...base.figures import MISSING, length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of, texts_that_apply
from ...explaining.separation import Separation
from ...model.result import Evaluation, Result, under_strict
from ...model.solution import Solution
from ..text.markets import closest, markets_of, required_tests
from ..text.summary import imperial_unit, listed
from .document import Block, Heading, Paragraph, Verdict

UNNAMED = "The device"


def _filled(text: str, result: Result, evaluation: Evaluation, distance: str = "") -> str:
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
    return _filled(text, result, evaluation)


def verdict_of(result: Result, evaluation: Evaluation) -> str:
    """Return the verdict that the exhibit may state."""
    if evaluation.verdict == "pass" and isinstance(result, Solution) and result.lacks_an_answer:
        return "inconclusive"
    return under_strict(evaluation.verdict, result.caution_count > 0, result.strict)


def _complies(result: Result, evaluation: Evaluation) -> bool:
    return verdict_of(result, evaluation) == "pass" and not qualification(result, evaluation)


def conclusion(result: Result, separations: list[Separation]) -> Verdict:
    """Return the box that opens the exhibit: a sentence for each ruleset, then remarks."""
    sentences: list[str] = []
    remarks: list[str] = []
    for evaluation, own in zip(result.shown, separations, strict=True):
        wording = _wording(evaluation, verdict_of(result, evaluation))
        sentences.append(qualification(result, evaluation) or _filled(wording, result, evaluation))
        if markets := markets_of(result, evaluation):
            tests = list(dict.fromkeys(test.title for test in required_tests(result, markets)))
            sentences[-1] += f" Tests required: {listed(tests)}." if tests else ""
        if evaluation.verdict != "pass" and own.least:
            kind = class_of(evaluation, result.device)
            if not (kind and kind.touching):
                sentences[-1] += f" It would pass from {_least(result, own)}."
    if len(result.shown) == 1 and not isinstance(result, Solution):
        remarks += _margin(result.shown[0])
    if result.questions:
        remarks.append("More information is needed, as listed below.")
    if isinstance(result, Solution) and not result.lacks_an_answer:
        bound = "must not exceed" if result.sought.is_upper_limit else "must be at least"
        remarks.append(f"The {result.sought.quantity} {bound} the values in the table below.")
    return Verdict(list(dict.fromkeys(sentences)), remarks)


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
    if is_shown and _complies(result, evaluation) and not isinstance(result, Solution):
        yield Paragraph(f"The calculated minimum distance is {_least(result, own)}.")


def manual_statement(result: Result, separations: list[Separation]) -> Iterator[Block]:
    pairs = list(zip(result.shown, separations, strict=True))
    if not all(_complies(result, item) and own.for_manual is not None for item, own in pairs):
        return
    evaluation, own = max(pairs, key=lambda pair: pair[1].for_manual or 0)
    sentences = [_for_manual(result, evaluation, own.for_manual or 0)]
    by_distance: dict[float, list[str]] = {}
    for name, distance in own.farther:
        by_distance.setdefault(distance, []).append(name)
    for distance, names in by_distance.items():
        sentences.append(f"For {listed(names)}: {_keep_away(result, evaluation, distance)}")
    if sentences[0]:
        for item in result.shown:
            sentences += texts_that_apply(item.ruleset.exhibit.caveats, item, result.device)
        yield Heading("Statement for the user manual")
        yield Paragraph(f"“{' '.join(dict.fromkeys(sentences))}”", keeps_with_next=True)


def _for_manual(result: Result, evaluation: Evaluation, centimetres: float) -> str:
    kind = class_of(evaluation, result.device)
    if centimetres == 0:
        return kind.touching if kind else ""
    if kind and kind.worn:
        return _filled(kind.worn, result, evaluation, _distance(result, centimetres))
    return _keep_away(result, evaluation, centimetres)


def _keep_away(result: Result, evaluation: Evaluation, centimetres: float) -> str:
    wording = evaluation.ruleset.wording.get("separation", "")
    return _filled(wording, result, evaluation, _distance(result, centimetres))


def _distance(result: Result, centimetres: float) -> str:
    unit = result.device.distance_unit
    if imperial_unit(result.device):
        return f"{length(centimetres, unit)} ({safe_distance(Quantity(centimetres, 'cm'))})"
    return length(centimetres, unit if unit in ("mm", "cm", "m") else None)
