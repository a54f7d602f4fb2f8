"""Builds the first page of a proof: what it covers, what needs most care, and how to read it."""

from collections.abc import Iterable, Iterator
from datetime import date

from ...audit.proof import Proof
from ...base.formatting import count
from ...base.version import version
from ...model.limits import LimitGrid
from ...model.nodes import Definition
from ...model.ruleset import UNCONFIRMED, BaseRoute, PowerCap
from ..exhibit.document import Block, DocumentTable, Paragraph, SectionHeading, VerdictBox
from .inputs import INPUTS_TITLE
from .items import ProofOutline, Rule, TierTable

_HOW_TO_CHECK = (
    "Compare each numbered item with the clause that it cites, in your own copy of the official "
    "text, and tick its box. Where a table has a box for each row, tick each row.",
    "Recalculate some of the examples independently. They were written with the rules, so an error "
    "that is in both is not found by their agreement.",
    "Sign the last page. Then record the approval with the command that is printed there.",
)
_NOTATION = (
    "Evidence says where the author of the rule file saw a value. Primary: in the official text. "
    "Secondary: in another document that restates it. Unconfirmed: in neither.",
    "A name in ‘single quotes’ is a condition, which is true or false. Square brackets group "
    "conditions. “See” gives the item that defines a name.",
    "An input that is not given and an empty table cell have no value. Nor has anything that is "
    "calculated from them. A method whose condition cannot be decided does not apply. A caution "
    "whose condition cannot be decided is given.",
    "“Highest known” and “lowest known” skip what has no value; max and min then have no value. "
    "In a formula, “none” means no value, and “round” takes halves up.",
    "In a sum, “ratio” and “passed” are the transmitter's own results under that "
    "method. Where several methods apply, the smallest contribution is used, but a "
    "calculated one never replaces a higher measured one.",
)


def first_page(proof: Proof, outlines: list[ProofOutline], day: date) -> Iterator[Block]:
    subject = proof.subject
    kind = "Market" if subject.file.is_market else "Ruleset"
    facts = [
        [kind, f"{subject.ref}, revision {subject.revision}"],
        ["Regulation", subject.cite],
        ["Software", f"rfcomply {version()}"],
        ["Date", f"{day}, with the versions in force on {proof.as_of}"],
        ["Examples", _example_tally(proof)],
    ]
    if subject.approval:
        facts.append(["Approval", f"{subject.approval.by}, on {subject.approval.date}"])
    yield DocumentTable([], facts)
    if proof.failures:
        remark = f"They do not reproduce {count(len(proof.failures), 'example')}, marked NO below."
        yield VerdictBox(["These rules cannot be approved"], [remark])
    yield from _warnings(proof)
    yield from _contents(outlines)
    yield SectionHeading("How to check")
    for number, step in enumerate(_HOW_TO_CHECK, 1):
        yield Paragraph(step, mark=f"{number}.")
    yield SectionHeading("How to read the items")
    for note in _NOTATION:
        yield Paragraph(note, mark="–")


def _example_tally(proof: Proof) -> str:
    total = len(proof.cases)
    if not total:
        return "none"
    return f"{total - len(proof.failures):,} of {total:,} give the expected result"


def _warnings(proof: Proof) -> Iterator[Block]:
    messages = []
    for part in proof.parts:
        messages += [caution.message for caution in part.ruleset.file_cautions]
    for message in dict.fromkeys(messages):
        yield Paragraph(f"Caution: {message}")
    for name in proof.not_in_force:
        yield Paragraph(f"{name} is not in force on {proof.as_of}, and is not in this record.")


def _contents(outlines: list[ProofOutline]) -> Iterator[Block]:
    rows = []
    for outline in outlines:
        ruleset = outline.ruleset
        unconfirmed = number_ranges(_unconfirmed_items(outline)) or "none"
        rows.append([str(outline.number), ruleset.title, ruleset.cite, unconfirmed])
    rows.append([str(len(outlines) + 1), INPUTS_TITLE, "", ""])
    yield SectionHeading("Contents")
    yield DocumentTable(["Part", "Title", "Regulation", "Unconfirmed items"], rows)
    yield Paragraph(
        "Unconfirmed items have not been verified against the official text, so check them first. "
        "An item that several parts share is printed once. Where a later part defines a name "
        "anew, its own definition applies in the shared items too.",
        is_note=True,
    )


def _unconfirmed_items(outline: ProofOutline) -> Iterator[str]:
    ruleset = outline.ruleset
    if UNCONFIRMED in (ruleset.evidence, ruleset.file.root["effective"].get("evidence")):
        yield f"{outline.number}.1"
    for section in outline.sections:
        for number, rule in (*section.items, *section.shared_items):
            if UNCONFIRMED in _evidence_levels(rule, outline):
                yield number


def _evidence_levels(rule: Rule, outline: ProofOutline) -> list[str]:
    if isinstance(rule, TierTable):
        return [rule.table.evidence_for(column) for column in rule.columns]
    source = outline.ruleset.nodes[rule.name] if isinstance(rule, PowerCap) else rule
    if isinstance(source, Definition | LimitGrid | BaseRoute):
        return [source.evidence]
    return []


def number_ranges(numbers: Iterable[str]) -> str:
    """List item numbers, with each run of them written as "2.4 to 2.9"."""
    runs: list[list[str]] = []
    previous = None
    for part, index in sorted(set(map(_part_and_index, numbers))):
        if previous != (part, index - 1):
            runs.append([])
        runs[-1].append(f"{part}.{index}")
        previous = part, index
    texts = [run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs]
    return ", ".join(texts)


def _part_and_index(number: str) -> tuple[int, int]:
    part, index = number.split(".")
    return int(part), int(index)
