"""Builds the end of a proof: the hashes of what was checked, and the block to sign."""

from collections.abc import Iterator

from ...audit.proof import Proof
from ...base.bands import BANDS
from ..exhibit.document import SHORT_HASH_LENGTH, Block, Paragraph, SectionHeading, SignatureBlock


def short_hash(proof: Proof) -> str:
    return proof.sha256[:SHORT_HASH_LENGTH]


def hashes(proof: Proof) -> Iterator[Block]:
    yield SectionHeading("Hashes")
    yield Paragraph(
        "These SHA-256 hashes identify what was checked. Comments and layout in a rule file do not "
        "affect them. Results and exhibits give the hash of each ruleset with all that it uses.",
        keeps_with_next=True,
    )
    yield SectionHeading("Each ruleset with all that it uses", level=2)
    file_hashes = {}
    for part in proof.parts:
        ruleset = part.ruleset
        yield Paragraph(f"{ruleset.sha256}  {ruleset.file.full_ref}", is_note=True)
        file_hashes[BANDS] = part.content.files[BANDS]
        for file in (proof.keys, *ruleset.files):
            file_hashes[file.full_ref] = file.content_sha256
    yield SectionHeading("Each file alone", level=2)
    for name, sha256 in file_hashes.items():
        yield Paragraph(f"{sha256}  {name}", is_note=True)


def signatures(proof: Proof) -> Iterator[Block]:
    yield SectionHeading("Approval")
    refs = ", ".join(part.ruleset.ref for part in proof.parts)
    yield Paragraph(f"Content hash: {proof.sha256}", keeps_with_next=True)
    yield Paragraph(
        f"We have checked the items of this record against the official texts, and approve {refs} "
        "for use in this laboratory. Any change to the content voids this approval.",
        keeps_with_next=True,
    )
    yield SignatureBlock(["Checked by", "Approved by"], ["Name", "Signature", "Date"])
    command = (
        f'rfcomply rules approve {proof.name} --by "NAME" --rules DIR '
        f"--as-of {proof.as_of} --hash {short_hash(proof)}"
    )
    yield Paragraph(f"To record the approval, run: {command}", is_note=True)
