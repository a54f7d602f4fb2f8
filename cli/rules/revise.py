"""The command `rfcomply rules revise`, which starts the next revision of locked rule files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options
from ..output import print_note


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A locked folder of rule files.")],
    refs: Annotated[list[str], Argument(metavar="ID@VERSION...", help="The files to revise.")],
    reason: Annotated[str, Option(metavar="TEXT", help="What is corrected.")],
    rules: options.RuleFolders = None,
) -> None:
    """Start the next revision of locked files, and of those that use them.

    The locked revisions move to DIR/superseded. The new ones take the newest revision of all that
    they use, so this is also how to move on from a superseded bundled file.
    """
    from ...engine.audit.revising import revise

    revised = revise(folder, refs, reason, rules or ())
    for file in revised:
        print_note(f"{file.path} is now {file.full_ref}.")
    if not revised:
        print_note("These revisions are not locked yet, so they can be edited as they are.")
    print_note(f"Make any edits, then: rfcomply rules lock {folder}")
