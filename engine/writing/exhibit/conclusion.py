"""The end of a report: each ruleset's own wording, the manual's sentence and the signatures."""

import re
from collections.abc import Iterator

from ...base.figures import length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of, texts_that_apply
from ...explaining.separation import Separation
from ...model.result import Evaluation, Result, under_strict
from ..text.summary import imperial_unit
from .conditions import conditions
from .document import Block, Heading, Paragraph, Signature
from .notes import Notes


def _filled(text: str, evaluation: Evaluation, device: str, distance: str = "") -> str:
    words = {"device": device, "rules": evaluation.ruleset.cite, "tier": evaluation.tier}
    words["distance"] = distance
    words["exposure"] = evaluation.ruleset.tier_title(evaluation.tier)
    return re.sub(r"\{(\w+)\}", lambda found: words.get(found[1], found[0]), text)


def qualification(result: Result, evaluation: Evaluation) -> str:
    """What stands in place of the conclusion of a pass, where a caution withholds that."""
    of_markets = (caution for market in result.markets for caution in market.rules.file_cautions)
    ids = {caution.id for caution in (*evaluation.cautions, *of_markets)}
    texts = (text for name, text in evaluation.ruleset.exhibit.conclusions.items() if name in ids)
    text = next(filter(None, texts), "") if evaluation.verdict == "pass" else ""
    return _filled(text, evaluation, result.device.name)


def conclusion(result: Result, separations: list[Separation], notes: Notes) -> Iterator[Block]:
    yield Heading("Conclusion")
    for_manual = []
    for position, (evaluation, own) in enumerate(zip(result.shown, separations, strict=True)):
        verdict = under_strict(evaluation.verdict, result.caution_count > 0, result.strict)
        qualified = qualification(result, evaluation)
        stands = verdict == "pass" and not qualified
        sentences = [
            qualified or _filled(_wording(evaluation, verdict), evaluation, result.device.name),
            _distance(result, evaluation, own, stands),
            _see(notes.numbers(position)),
        ]
        lead = f"{notes.titles[position]}: " * (len(notes.titles) > 1)
        yield Paragraph(lead + " ".join(filter(None, sentences)), keeps_with_next=True)
        for_manual.append(own.for_manual if stands else None)
    if grouping := conditions(result.device):
        yield Paragraph(grouping, keeps_with_next=True)
    if None not in for_manual:
        pairs = zip(for_manual, result.shown, strict=True)
        distance, evaluation = max(pairs, key=lambda pair: pair[0] or 0)
        if sentence := _for_manual(result, evaluation, distance or 0):
            caveats = (
                text
                for item in result.shown
                for text in texts_that_apply(item.ruleset.exhibit.caveats, item, result.device)
            )
            sentence = " ".join([sentence, *dict.fromkeys(caveats)])
            yield Paragraph(f"For the user manual: “{sentence}”", keeps_with_next=True)
    yield Signature(["Prepared by", "Approved by"], ["Name", "Date", "Signature"])


def _wording(evaluation: Evaluation, verdict: str) -> str:
    ways, wording = map(evaluation.way_of, evaluation.transmitters), evaluation.ruleset.wording
    kinds = {"exempt" if way and way.kind == "exemption" else "evaluated" for way in ways}
    key = min(kinds) if verdict == "pass" and len(kinds) == 1 else verdict
    return wording.get(key) or wording.get(verdict, "")


def _distance(result: Result, evaluation: Evaluation, own: Separation, stands: bool) -> str:
    kind = class_of(evaluation, result.device)
    if not own.least or (kind and kind.touching) or (not stands and evaluation.verdict == "pass"):
        return ""
    least = safe_distance(Quantity(own.least, "cm"), imperial_unit(result.device))
    if not stands:
        return f"It would pass from {least}."
    if any(m.if_nearer and result.evaluations[m.evaluation] is evaluation for m in result.markets):
        return f"The calculation alone would allow {least}."
    return f"The calculated minimum distance is {least}."


def _see(numbers: list[int]) -> str:
    if len(numbers) < 2:
        return "".join(f"See note {number}." for number in numbers)
    return f"See notes {', '.join(map(str, numbers[:-1]))} and {numbers[-1]}."


def _for_manual(result: Result, evaluation: Evaluation, centimetres: float) -> str:
    if centimetres == 0:
        return kind.touching if (kind := class_of(evaluation, result.device)) else ""
    distance = length(centimetres)
    if unit := imperial_unit(result.device):
        distance += f" ({safe_distance(Quantity(centimetres, 'cm'), unit)})"
    return _filled(
        evaluation.ruleset.wording.get("separation", ""), evaluation, result.device.name, distance
    )
