"""The end of a report: each ruleset's own wording, the manual's distance and the signatures."""

import re
from collections.abc import Iterator

from ...base.figures import length
from ...explaining.separation import Separation, rounded_up
from ...model.result import Evaluation, Result, under_strict
from ..text.summary import heading
from .document import Block, Heading, Paragraph, Signature


def conclusion(result: Result, separations: list[Separation], strict: bool) -> Iterator[Block]:
    evaluations = result.shown
    yield Heading("Conclusion")
    for evaluation, own in zip(evaluations, separations, strict=True):
        if len(evaluations) > 1:
            yield Heading(heading(evaluation), 2)
        for text in _sentences(evaluation, result.device.name, own, strict):
            yield Paragraph(text, keeps_with_next=evaluation is evaluations[-1])
    distances = [own.for_manual for own in separations]
    if len(evaluations) > 1 and None not in distances and any(distances):
        largest = length(max(filter(None, distances)))
        yield Paragraph(
            f"One manual for all these markets must state {largest}.", keeps_with_next=True
        )
    yield Signature(["Prepared by", "Approved by"], ["Name", "Date", "Signature"])


def _sentences(
    evaluation: Evaluation, device: str, distances: Separation, strict: bool
) -> Iterator[str]:
    ruleset, cautions = evaluation.ruleset, evaluation.cautions
    least, for_manual = distances
    words = {"device": device, "rules": ruleset.cite, "tier": evaluation.tier}
    words["distance"] = length(for_manual)

    def filled(key: str) -> str:
        text = ruleset.wording.get(key, "")
        return re.sub(r"\{(\w+)\}", lambda found: words.get(found[1], found[0]), text)

    verdict = under_strict(evaluation.verdict, bool(cautions), strict)
    ids = ", ".join(dict.fromkeys(caution.id for caution in cautions))
    stands = verdict == "pass"
    lead = (
        "This stands only once these cautions are resolved" if stands else "See also the cautions"
    )
    reminder = f" {lead}: {ids}."
    yield filled(verdict) + reminder * bool(ids)
    if for_manual is None:
        yield "No separation distance for the user manual follows from these figures."
    elif for_manual == 0:
        yield "These rules set no minimum distance: the calculation passes at every distance."
    else:
        needed = for_manual if least is None else rounded_up(least)
        basis = f"The calculated minimum distance, rounded up, is {length(needed)}. " * bool(least)
        basis += f"These rules support no statement under {length(for_manual)}. " * (
            for_manual > needed
        )
        yield f"{basis}For the user manual: “{filled('separation')}”"
