"""Puts the proof together: how to check it, a part for each ruleset, the hashes and signatures."""

from collections.abc import Hashable, Iterator
from datetime import date

from ...audit.proof import Proof, ProofPart
from ...base.version import version
from ..exhibit.document import Block, Document, Paper, Paragraph, SectionHeading
from . import front, inputs, record
from .checklist import as_sentence, evidence_text, item_heading
from .examples import example_table
from .expressions import indented
from .items import ProofOutline, ProofSection
from .rules import item_blocks


def build_proof(proof: Proof, day: date, paper: Paper) -> Document:
    item_numbers: dict[Hashable, str] = {}
    outlines = []
    for part_number, part in enumerate(proof.parts, 1):
        outlines.append(ProofOutline(part.ruleset, part_number, item_numbers))
    blocks = list(front.first_page(proof, outlines, day))
    for part, outline in zip(proof.parts, outlines, strict=True):
        blocks += _part(part, outline)
    blocks += inputs.inputs_part(outlines, proof.bands)
    blocks += record.hashes(proof)
    blocks += record.signatures(proof)
    footer = f"rfcomply {version()}; {proof.subject.ref}; content {record.short_hash(proof)}"
    title = f"Validation record: {proof.subject.title}"
    return Document(title, day, paper, None, blocks, footer)


def _part(part: ProofPart, outline: ProofOutline) -> Iterator[Block]:
    ruleset = part.ruleset
    yield SectionHeading(f"Part {outline.number}. {ruleset.title} ({ruleset.ref})")
    yield from _scope(outline)
    for section in outline.sections:
        yield from _section(section, outline)
    if part.examples:
        yield SectionHeading("Examples", level=2)
    for index, (file, cases) in enumerate(part.examples.items(), outline.item_count + 1):
        number = f"{outline.number}.{index}"
        yield from example_table(number, file, cases, is_used=file is not ruleset.file)


def _scope(outline: ProofOutline) -> Iterator[Block]:
    """Yield the first item of a part: what its ruleset covers, its dates and its tiers."""
    ruleset = outline.ruleset
    root = ruleset.file.root
    yield item_heading(
        f"{outline.number}.1", "Scope, dates and tiers", ruleset.cite, ruleset.evidence
    )
    dates = root["effective"]
    in_force = f"In force: {ruleset.effective}."
    if "cite" in dates:
        in_force += f" Clause: {as_sentence(dates['cite'])}"
    if "evidence" in dates:
        in_force += f" Evidence: {evidence_text(dates['evidence'])}."
    yield indented(" ".join([in_force, *ruleset.notes]))
    for label, key in (("This version", "summary"), ("Covers", "covers")):
        if key in root:
            yield indented(f"{label}: {as_sentence(root[key])}")
    if omissions := root.get("leaves_out"):
        yield indented(f"Does not cover: {' '.join(map(as_sentence, omissions))}")
    for tier, meaning in ruleset.tiers.items():
        title = ruleset.exhibit.tier_titles.get(tier)
        name = f"“{tier}” ({title})" if title else f"“{tier}”"
        yield indented(f"Tier {name}: {as_sentence(meaning)}")
    if sources := root.get("sources"):
        yield indented(f"Sources of the rule file: {'; '.join(sources)}", is_note=True)


def _section(section: ProofSection, outline: ProofOutline) -> Iterator[Block]:
    if not (section.items or section.shared_items):
        return
    yield SectionHeading(section.title, level=2)
    if section.shared_items:
        numbers = front.number_ranges(item.number for item in section.shared_items)
        yield Paragraph(f"These earlier items also apply here: {numbers}.")
    for item in section.items:
        yield from item_blocks(item, outline)
