"""Writes the conclusion of an exhibit, in the wording that each ruleset gives."""

import re
from collections.abc import Iterator

from ...base.formatting import MISSING, length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of
from ...explaining.separation import Separation
from ...model.device import Device
from ...model.result import Evaluation, Result, under_strict
from ...model.solution import Solution
from ..text.markets import answer_words, least_margin, markets_of, required_test_titles
from ..text.summary import imperial_unit, joined_with_and
from .document import Block, Paragraph, VerdictBox


def fill_wording(text: str, result: Result, evaluation: Evaluation, distance: str = "") -> str:
    """Fill in the placeholders of a rule file's sentence, such as {device} and {rules}."""
    ruleset, device = evaluation.ruleset, result.device
    values = {
        "device": device.name if device.is_named else "The device",
        "rules": ruleset.cite,
        "tier": evaluation.tier,
        "exposure": ruleset.tier_title(evaluation.tier),
        "distance": distance,
    }
    return re.sub(r"\{(\w+)\}", lambda match: values.get(match[1], match[0]), text)


def qualification(result: Result, evaluation: Evaluation) -> str:
    """Return the sentence that a caution puts in place of the conclusion of a pass, if any."""
    if evaluation.verdict != "pass":
        return ""
    caution_ids = {caution.id for caution in evaluation.cautions}
    for market in result.markets:
        caution_ids.update(caution.id for caution in market.rules.file_cautions)
    for caution_id, text in evaluation.ruleset.exhibit.conclusions.items():
        if text and caution_id in caution_ids:
            return fill_wording(text, result, evaluation)
    return ""


def stated_verdict(result: Result, evaluation: Evaluation) -> str:
    """Return the verdict that the exhibit may state."""
    if evaluation.verdict == "pass" and isinstance(result, Solution) and result.lacks_an_answer:
        return "inconclusive"
    return under_strict(evaluation.verdict, result.caution_count > 0, result.strict)


def stated_answer(result: Result, evaluation: Evaluation) -> str:
    """Return the verdict that the exhibit may state, in a few words for a reader."""
    if qualification(result, evaluation):
        return "Under the limit"
    return answer_words(result, evaluation, stated_verdict(result, evaluation))


def complies(result: Result, evaluation: Evaluation) -> bool:
    """Tell whether the exhibit may state a pass without any qualification."""
    return stated_verdict(result, evaluation) == "pass" and not qualification(result, evaluation)


def is_used_on_body(evaluation: Evaluation, device: Device) -> bool:
    """Tell whether the device has a class, such as portable, that is used on the body."""
    device_class = class_of(evaluation, device)
    return bool(device_class and device_class.touching)


def conclusion(result: Result, separations: list[Separation]) -> VerdictBox:
    """Return the box that opens the exhibit: a sentence for each ruleset, then remarks."""
    sentences = []
    for evaluation, separation in zip(result.shown, separations, strict=True):
        sentences.append(_conclusion_text(result, evaluation, separation))
    return VerdictBox(list(dict.fromkeys(sentences)), list(_remarks(result)))


def _conclusion_text(result: Result, evaluation: Evaluation, separation: Separation) -> str:
    text = qualification(result, evaluation)
    if not text:
        wording = _wording(evaluation, stated_verdict(result, evaluation))
        text = fill_wording(wording, result, evaluation)
    if tests := required_test_titles(result, evaluation):
        text += f" Tests required: {joined_with_and(tests)}."
    if separation.least and _is_distance_the_remedy(result, evaluation):
        text += f" The limit is met from a distance of {_distance_text(result, separation.least)}."
    return text


def _wording(evaluation: Evaluation, verdict: str) -> str:
    """Return the ruleset's sentence for a verdict, with its placeholders still in it."""
    wording = evaluation.ruleset.wording
    general_sentence = wording.get(verdict, "")
    if verdict != "pass":
        return general_sentence
    # A ruleset may have separate sentences for a pass by exemptions alone, and with none.
    kinds = set()
    for route in map(evaluation.way_of, evaluation.transmitters):
        kinds.add("exempt" if route and route.kind == "exemption" else "evaluated")
    if len(kinds) == 1:
        return wording.get(kinds.pop()) or general_sentence
    return general_sentence


def _is_distance_the_remedy(result: Result, evaluation: Evaluation) -> bool:
    """Tell whether a device simply exceeds the limit, so that a greater distance would pass.

    Distance is no remedy for a missing input, a warning about the input or a portable device.
    """
    if evaluation.verdict != "fail" or result.questions or result.cautions:
        return False
    if is_used_on_body(evaluation, result.device):
        return False
    return all(entry.verdict != "inconclusive" for entry in evaluation.entries)


def _remarks(result: Result) -> Iterator[str]:
    if result.strict_verdict != result.verdict:
        yield (
            "The values are within the limits. "
            "A strict evaluation was chosen, which accepts no result with a caution."
        )
    if len(result.shown) == 1 and not isinstance(result, Solution):
        yield from _margin_remark(result.shown[0])
    if result.questions:
        yield "More information is needed, as listed below."
    if isinstance(result, Solution) and not result.lacks_an_answer:
        bound = "must not exceed" if result.sought.is_upper_limit else "must be at least"
        yield f"The {result.sought.quantity} {bound} the values in the table below."


def _margin_remark(evaluation: Evaluation) -> Iterator[str]:
    _, ratio, margin = least_margin(evaluation)
    if evaluation.verdict == "pass" and margin != MISSING:
        yield f"The highest ratio to the limit is {ratio}, which is a margin of {margin}."
    elif evaluation.verdict == "fail" and ratio != MISSING:
        yield f"The highest ratio to the limit is {ratio}."


def _distance_text(result: Result, centimetres: float) -> str:
    return safe_distance(Quantity(centimetres, "cm"), imperial_unit(result.device))


def least_distance_blocks(
    result: Result, evaluation: Evaluation, separation: Separation
) -> Iterator[Block]:
    """Yield the distance at which the limit is reached, if the device passes by calculation."""
    if not separation.least or isinstance(result, Solution) or not complies(result, evaluation):
        return
    routes = map(evaluation.way_of, evaluation.entries)
    is_calculated = all(route and route.kind == "evaluation" for route in routes)
    if not is_calculated or is_used_on_body(evaluation, result.device):
        return
    text = f"By calculation, the limit is reached at {_distance_text(result, separation.least)}."
    if separation.least < separation.floor:
        yield Paragraph(f"{text} This method applies only from {length(separation.floor)}.")
    elif not any(market.bars_device_distance for market in markets_of(result, evaluation)):
        yield Paragraph(text)
