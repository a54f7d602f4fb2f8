"""Writes the statement that an exhibit gives for the user manual."""

import math
from collections.abc import Iterator

from ...base.formatting import length, safe_distance
from ...base.units import Quantity
from ...explaining.columns import class_of, texts_that_apply
from ...explaining.separation import Separation
from ...model.device import Device
from ...model.result import Evaluation, Result
from ...model.solution import GAIN, Solution
from ..text.markets import markets_of
from ..text.summary import imperial_unit
from .conclusion import complies, fill_wording
from .document import Block, Paragraph, SectionHeading


def manual_statement(result: Result, separations: list[Separation]) -> Iterator[Block]:
    """Yield the statement if every market passes, with the distance that satisfies them all."""
    distances = []
    for evaluation, separation in zip(result.shown, separations, strict=True):
        if not complies(result, evaluation) or separation.for_manual is None:
            return
        distances.append(separation.for_manual)
    strictest = distances.index(max(distances))
    first_sentence = _separation_sentence(result, result.shown[strictest], separations[strictest])
    if not first_sentence:
        return
    sentences = [first_sentence]
    for evaluation in result.shown:
        sentences += texts_that_apply(evaluation.ruleset.exhibit.caveats, evaluation, result.device)
    sentences += _tier_conditions(result)
    if isinstance(result, Solution) and result.sought is GAIN:
        sentences += _highest_gains(result)
    yield SectionHeading("Statement for the user manual")
    yield Paragraph(f"“{' '.join(dict.fromkeys(sentences))}”", keeps_with_next=True)


def _tier_conditions(result: Result) -> Iterator[str]:
    """Yield the condition of each market, unless it was also evaluated in a tier that has none."""
    notes_by_market: dict[str, list[str]] = {}
    for evaluation in result.shown:
        note = evaluation.ruleset.exhibit.tier_notes.get(evaluation.tier, "")
        market_ids = [market.id for market in markets_of(result, evaluation)]
        for name in market_ids or [evaluation.ruleset.id]:
            notes_by_market.setdefault(name, []).append(note)
    for notes in notes_by_market.values():
        if all(notes):
            yield from notes


def _separation_sentence(result: Result, evaluation: Evaluation, separation: Separation) -> str:
    """Return the rules' sentence on the distance to keep, or nothing if they have none."""
    device, wording = result.device, evaluation.ruleset.wording
    if separation.of_rows and "separations" in wording:
        parts = []
        for distance, labels in separation.of_rows:
            parts.append(f"{_distance_text(device, distance)} for {', '.join(labels)}")
        return fill_wording(wording["separations"], result, evaluation, "; ".join(parts))
    device_class = class_of(evaluation, device)
    if not separation.for_manual:
        return device_class.touching if device_class else ""
    sentence = wording.get("separation", "")
    if device_class and device_class.worn:
        sentence = device_class.worn
    return fill_wording(sentence, result, evaluation, _distance_text(device, separation.for_manual))


def _distance_text(device: Device, centimetres: float) -> str:
    """Write a distance in the unit that the user typed. An imperial one is also given in metric."""
    unit = device.distance_unit
    if imperial_unit(device):
        return f"{length(centimetres, unit)} ({safe_distance(Quantity(centimetres, 'cm'))})"
    if unit in ("mm", "cm", "m"):
        return length(centimetres, unit)
    return length(centimetres)


def _highest_gains(solution: Solution) -> Iterator[str]:
    gains: dict[str, float] = {}  # by transmitter: the lowest of its answers in all markets
    for answer in solution.solved:
        gains[answer.transmitter] = min(answer.together, gains.get(answer.transmitter, math.inf))
    parts = []
    for name, gain in gains.items():
        if math.isfinite(gain):
            parts.append(f"{GAIN.text(gain)} {GAIN.unit} for {name}")
    if parts:
        yield f"The {GAIN.quantity} must not exceed {', '.join(parts)}."
