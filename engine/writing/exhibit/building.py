"""Builds the exhibit from a result. It knows no ruleset: all legal wording is in the rule files."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ...base.version import version
from ...explaining.separation import Separation, separation
from ...model.device import Device, device_json, digest
from ...model.result import Evaluation, Result
from ...model.solution import Solution
from ..text import markets
from .conclusion import conclusion, is_used_on_body, least_distance_blocks
from .document import (
    SHORT_HASH_LENGTH,
    Block,
    Document,
    Paper,
    SectionHeading,
    SignatureBlock,
    with_texts,
)
from .front import first_page
from .manual import manual_statement
from .method import FormulaPrinter, method_blocks
from .names import renamer
from .notes import note_blocks
from .results import position_blocks, region_blocks, results_blocks
from .solution import solution_blocks
from .traceability import traceability

_TITLE = "RF exposure evaluation"


class CoverPage(NamedTuple):
    """What the user chooses for an exhibit that is not part of the result."""

    day: date
    paper: Paper = "a4"
    logo: bytes | None = None
    report_number: str | None = None

    def details(self, device: Device) -> dict[str, str]:
        """Return the details of a device, with the report number if one was chosen."""
        details = dict(device.details)
        if self.report_number:
            details["report_number"] = self.report_number
        return details


def build_document(result: Result, cover: CoverPage, working: bool = False) -> Document:
    """Return the exhibit. With `working`, it has an appendix with the full calculation."""
    device = result.device
    input_hash = digest(device_json(device))
    titles = markets.titles(result)
    separations = [separation(evaluation, device) for evaluation in result.shown]
    formula_printer = FormulaPrinter()

    blocks: list[Block] = [conclusion(result, separations)]
    blocks += first_page(result, cover.details(device), str(cover.day))
    if isinstance(result, Solution):
        blocks += solution_blocks(result)
    for evaluation, title, distances in zip(result.shown, titles, separations, strict=True):
        blocks.append(SectionHeading(_section_title(result, evaluation, title)))
        blocks += position_blocks(result, evaluation)
        blocks += results_blocks(result, evaluation)
        blocks += least_distance_blocks(result, evaluation, distances)
        blocks += region_blocks(evaluation, device)
        blocks += method_blocks(evaluation, device, formula_printer)
        if not working:  # The appendix has every plot
            blocks += _distance_plot(evaluation, device, distances)
    blocks += note_blocks(result, titles)
    blocks += manual_statement(result, separations)
    blocks.append(SectionHeading("Signatures"))
    blocks.append(SignatureBlock(["Prepared by", "Approved by"], ["Name", "Date", "Signature"]))
    if working:
        from .working import appendix

        blocks += appendix(result, titles, separations)
    blocks += traceability(result, input_hash)

    title = f"{_TITLE}: {device.name}" if device.is_named else _TITLE
    footer = f"rfcomply {version()}; input {input_hash[:SHORT_HASH_LENGTH]}"
    renamed_blocks = with_texts(blocks, renamer(device))
    return Document(title, cover.day, cover.paper, cover.logo, renamed_blocks, footer)


def _section_title(result: Result, evaluation: Evaluation, title: str) -> str:
    if len(result.shown) == 1:
        return "Results"
    if title.startswith(evaluation.ruleset.title):
        return title
    return f"{title}: {evaluation.ruleset.cite}"


def _distance_plot(
    evaluation: Evaluation, device: Device, distances: Separation
) -> Iterator[Block]:
    """Yield a plot where distance is the remedy, or regions make its effect hard to foresee."""
    if not distances.least or is_used_on_body(evaluation, device):
        return
    values = evaluation.transmitters[0].values
    has_regions = any(region.value in values for region in evaluation.ruleset.regions)
    if evaluation.verdict == "fail" or has_regions:
        from .pictures import against_distance

        yield from against_distance(evaluation, device, distances.least)
