"""The command `rfcomply rules approve`, which records that a lab has checked some rules."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ...engine.model.ruleset import APPROVALS_NAME
from ...engine.rulebook.locations import LOCK_NAME, signers_file
from .. import options
from ..output import print_note


def command(
    ref: options.Ref,
    by: Annotated[str, Option("--by", metavar="NAME", help="Who approves the rules.")],
    rules: Annotated[
        list[Path] | None,
        Option(
            "--rules",
            metavar="DIR",
            help="Where the approval is kept: the first folder named here or in RFCOMPLY_RULES.",
        ),
    ] = None,
    content_hash: Annotated[
        str | None,
        Option("--hash", metavar="HASH", help="Approve only if this is still the content hash."),
    ] = None,
    day: Annotated[
        str | None, Option("--date", metavar="DATE", help="The day of the check, if not today.")
    ] = None,
    as_of: options.AsOf = None,
) -> None:
    """Record that your lab has checked a ruleset or a market, in DIR/rules.approved.

    Check the document from 'rfcomply rules proof' first. A market is approved with the rulesets
    that it tries. Any later change to the rules voids the approval.
    """
    from ...engine.audit.approving import approve

    folder, proof, approval = approve(
        ref, by, rules or (), as_of=as_of, day=day, content_hash=content_hash
    )
    refs = ", ".join(part.ruleset.ref for part in proof.parts)
    print_note(f"Approved by {approval.by} on {approval.date}: {refs}.")
    print_note(f"Content hash: {proof.sha256}")
    print_note(f"Wrote {folder / APPROVALS_NAME}.")
    if signers_file():
        commands = f"'rfcomply rules lock {folder}' and 'rfcomply rules sign {folder}'"
        print_note(f"The approval applies after you run {commands}.")
    elif (folder / LOCK_NAME).exists():
        print_note(f"The approval applies after you run 'rfcomply rules lock {folder}'.")
