"""The statement that an exhibit gives for the user manual."""

import math
from collections.abc import Iterator

from ...base.formatting import length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of, texts_that_apply
from ...explaining.separation import Separation
from ...model.result import Evaluation, Result
from ...model.solution import GAIN, Solution
from ..text.markets import markets_of
from ..text.summary import imperial_unit
from .conclusion import complies, filled
from .document import Block, Paragraph, SectionHeading


def manual_statement(result: Result, separations: list[Separation]) -> Iterator[Block]:
    """Yield it only where every market passes, and with the distance that satisfies them all."""
    pairs = list(zip(result.shown, separations, strict=True))
    if not all(complies(result, item) and own.for_manual is not None for item, own in pairs):
        return
    evaluation, separation = max(pairs, key=lambda pair: pair[1].for_manual or 0)
    sentences = [_separation(result, evaluation, separation)]
    if not sentences[0]:
        return
    for item in result.shown:
        sentences += texts_that_apply(item.ruleset.exhibit.caveats, item, result.device)
    sentences += _tier_conditions(result)
    if isinstance(result, Solution) and result.sought is GAIN:
        sentences += _highest_gains(result)
    yield SectionHeading("Statement for the user manual")
    yield Paragraph(f"“{' '.join(dict.fromkeys(sentences))}”", keeps_with_next=True)


def _tier_conditions(result: Result) -> Iterator[str]:
    """Yield the condition of each market, unless it was also evaluated in a tier that has none."""
    by_market: dict[str, list[str]] = {}
    for evaluation in result.shown:
        note = evaluation.ruleset.exhibit.tier_notes.get(evaluation.tier, "")
        names = [market.id for market in markets_of(result, evaluation)]
        for name in names or [evaluation.ruleset.id]:
            by_market.setdefault(name, []).append(note)
    for notes in by_market.values():
        if all(notes):
            yield from notes


def _separation(result: Result, evaluation: Evaluation, separation: Separation) -> str:
    kind, wording = class_of(evaluation, result.device), evaluation.ruleset.wording
    centimetres = separation.for_manual or 0
    if separation.of_rows and "separations" in wording:
        parts = []
        for distance, labels in separation.of_rows:
            parts.append(f"{_distance(result, distance)} for {', '.join(labels)}")
        return filled(wording["separations"], result, evaluation, "; ".join(parts))
    if centimetres == 0:
        return kind.touching if kind else ""
    sentence = kind.worn if kind and kind.worn else wording.get("separation", "")
    return filled(sentence, result, evaluation, _distance(result, centimetres))


def _distance(result: Result, centimetres: float) -> str:
    unit = result.device.distance_unit
    if imperial_unit(result.device):
        return f"{length(centimetres, unit)} ({safe_distance(Quantity(centimetres, 'cm'))})"
    return length(centimetres, unit if unit in ("mm", "cm", "m") else None)


def _highest_gains(solution: Solution) -> Iterator[str]:
    gains: dict[str, float] = {}
    for item in solution.solved:
        gains[item.transmitter] = min(item.together, gains.get(item.transmitter, math.inf))
    parts = []
    for name, gain in gains.items():
        if math.isfinite(gain):
            parts.append(f"{GAIN.text(gain)} {GAIN.unit} for {name}")
    if parts:
        yield f"The {GAIN.quantity} must not exceed {', '.join(parts)}."
