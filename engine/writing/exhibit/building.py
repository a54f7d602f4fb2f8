"""Builds the document from a result. It knows no ruleset: every word of law is the rule file's."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ...base.version import version
from ...explaining.columns import class_of
from ...explaining.method import method_of
from ...explaining.separation import Separation, separation
from ...model.device import Device, device_json, digest
from ...model.result import Evaluation, Result
from ...model.solution import Solution
from . import front, method
from .conclusion import conclusion
from .document import Block, Document, Heading, Paper, Paragraph
from .notes import Notes
from .results import Results, matrices, regions
from .solution import solution_blocks

_SHORT_HASH = 16


class Cover(NamedTuple):
    day: date
    paper: Paper = "a4"
    logo: bytes | None = None
    report_number: str | None = None

    def details(self, device: Device) -> dict[str, str]:
        own = {"report_number": self.report_number} if self.report_number else {}
        return {**device.details, **own}


def build_document(result: Result, cover: Cover, working: bool = False) -> Document:
    device, input_hash = result.device, digest(device_json(result.device))
    titles, formulas = front.titles(result), method.Formulas()
    separations = [separation(evaluation, device) for evaluation in result.shown]
    blocks = list(front.first_page(result, cover.details(device), str(cover.day)))
    if isinstance(result, Solution):
        blocks += solution_blocks(result)
    for evaluation, title, own in zip(result.shown, titles, separations, strict=True):
        is_named = title.startswith(evaluation.ruleset.title)
        blocks.append(Heading(title if is_named else f"{title}: {evaluation.ruleset.cite}"))
        blocks += matrices(result, evaluation)
        blocks += _section(evaluation, device, formulas)
        blocks += () if working else _helpful_plot(evaluation, device, own)
    notes = Notes(result, titles)
    blocks += [
        *notes.blocks(),
        *conclusion(result, separations, notes),
        *front.traceability(result, input_hash),
    ]
    if working:
        from .working import appendix

        blocks += appendix(result, titles, separations)
    footer = f"rfcomply {version()}; input {input_hash[:_SHORT_HASH]}"
    title = f"RF exposure evaluation: {device.name}"
    return Document(title, cover.day, cover.paper, cover.logo, blocks, footer)


def _section(evaluation: Evaluation, device: Device, formulas: method.Formulas) -> Iterator[Block]:
    ruleset, found = evaluation.ruleset, method_of(evaluation, device)
    yield from Results(evaluation, device).blocks()
    yield from regions(evaluation, device)
    yield Heading("Limits and method", 2)
    tier = f"{evaluation.tier.capitalize()} tier: {ruleset.tiers[evaluation.tier]}"
    yield Paragraph(
        " ".join([f"{ruleset.cite}.", tier, *method.ways(evaluation)]), keeps_with_next=True
    )
    yield from method.limits(evaluation, found)
    yield from formulas.blocks(found)
    yield from method.worked(evaluation, device, found.worked) if found.worked else ()
    yield from method.terms(evaluation, found)


def _helpful_plot(evaluation: Evaluation, device: Device, own: Separation) -> Iterator[Block]:
    """Where distance is the remedy, or where regions make its effect hard to foresee."""
    kind, values = class_of(evaluation, device), evaluation.transmitters[0].values
    has_regions = any(region.value in values for region in evaluation.ruleset.regions)
    if own.least and not (kind and kind.touching) and (evaluation.verdict == "fail" or has_regions):
        from .pictures import against_distance

        yield from against_distance(evaluation, device, own.least)
