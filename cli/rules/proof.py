"""The command `rfcomply rules proof`, which writes rules as a document for proofreading."""

from typing import Annotated

from typer import Option

from ...engine.base.formatting import count
from ...engine.rulebook.catalog import Catalog
from .. import options
from ..options import Paper
from ..output import exit_with_comparison, print_note


def command(
    ref: options.Ref,
    output: options.DocumentOutput,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    day: Annotated[
        str | None,
        Option("--date", metavar="DATE", help="The document's date; also SOURCE_DATE_EPOCH."),
    ] = None,
    paper: options.PaperOption = Paper.A4,
) -> None:
    """Write a ruleset or a market for proofreading, as your lab's validation record.

    Exits 1 if the rules do not reproduce one of their examples.
    """
    from ...engine.audit.proof import gather_proof
    from ...engine.writing.proof.saving import write_proof

    proof = gather_proof(Catalog(rules or ()), ref, as_of)
    write_proof(proof, output, day, "letter" if paper is Paper.LETTER else "a4")
    print_note(f"Wrote {output}")
    print_note(f"Content hash: {proof.sha256}")
    if proof.failures:
        failed = count(len(proof.failures), "example")
        print_note(f"The rules do not reproduce {failed}, so they cannot be approved.")
    exit_with_comparison(bool(proof.failures))
