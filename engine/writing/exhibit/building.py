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
from ..text import markets
from . import front, method
from .conclusion import conclusion, least_distance
from .document import Block, Document, Paper, Paragraph, SectionHeading, SignatureBlock, with_texts
from .manual import manual_statement
from .names import renamer
from .notes import note_blocks
from .results import Results, matrices, regions
from .solution import solution_blocks
from .traceability import traceability

TITLE = "RF exposure evaluation"
_SHORT_HASH = 16


class CoverPage(NamedTuple):
    day: date
    paper: Paper = "a4"
    logo: bytes | None = None
    report_number: str | None = None

    def details(self, device: Device) -> dict[str, str]:
        own = {"report_number": self.report_number} if self.report_number else {}
        return {**device.details, **own}


def build_document(result: Result, cover: CoverPage, working: bool = False) -> Document:
    device, input_hash = result.device, digest(device_json(result.device))
    titles, formulas = markets.titles(result), method.Formulas()
    separations = [separation(evaluation, device) for evaluation in result.shown]
    blocks: list[Block] = [conclusion(result, separations)]
    blocks += front.first_page(result, cover.details(device), str(cover.day))
    if isinstance(result, Solution):
        blocks += solution_blocks(result)
    for evaluation, title, own in zip(result.shown, titles, separations, strict=True):
        blocks.append(SectionHeading(_section_title(result, evaluation, title)))
        blocks += matrices(result, evaluation)
        blocks += Results(evaluation, device, has_steps=not isinstance(result, Solution)).blocks()
        blocks += least_distance(result, evaluation, own)
        blocks += regions(evaluation, device)
        blocks += _method(evaluation, device, formulas)
        blocks += () if working else _helpful_plot(evaluation, device, own)
    blocks += note_blocks(result, titles)
    blocks += manual_statement(result, separations)
    blocks.append(SectionHeading("Signatures"))
    blocks.append(SignatureBlock(["Prepared by", "Approved by"], ["Name", "Date", "Signature"]))
    if working:
        from .working import appendix

        blocks += appendix(result, titles, separations)
    blocks += traceability(result, input_hash)
    footer = f"rfcomply {version()}; input {input_hash[:_SHORT_HASH]}"
    title = f"{TITLE}: {device.name}" if device.is_named else TITLE
    renamed = with_texts(blocks, renamer(device))
    return Document(title, cover.day, cover.paper, cover.logo, renamed, footer)


def _section_title(result: Result, evaluation: Evaluation, title: str) -> str:
    if len(result.shown) == 1:
        return "Results"
    if title.startswith(evaluation.ruleset.title):
        return title
    return f"{title}: {evaluation.ruleset.cite}"


def _method(evaluation: Evaluation, device: Device, formulas: method.Formulas) -> Iterator[Block]:
    found = method_of(evaluation, device)
    yield SectionHeading("Limits and method", 2)
    if ways := list(method.ways(evaluation)):
        yield Paragraph(" ".join(ways), keeps_with_next=True)
    yield from method.limits(evaluation, found)
    yield from formulas.blocks(evaluation, found)
    yield from method.worked(evaluation, device, found.worked) if found.worked else ()
    yield from method.terms(evaluation, found)


def _helpful_plot(evaluation: Evaluation, device: Device, own: Separation) -> Iterator[Block]:
    """Where distance is the remedy, or where regions make its effect hard to foresee."""
    kind, values = class_of(evaluation, device), evaluation.transmitters[0].values
    has_regions = any(region.value in values for region in evaluation.ruleset.regions)
    if own.least and not (kind and kind.touching) and (evaluation.verdict == "fail" or has_regions):
        from .pictures import against_distance

        yield from against_distance(evaluation, device, own.least)
