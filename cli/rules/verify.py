"""The command `rfcomply rules verify`, which checks rule files against their lock."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.base.errors import InputError, Problem
from ...engine.rulebook.locations import signers_file
from .. import options
from ..options import Format
from ..output import emit_json, exit_with_comparison, print_notes, terminal_page


def command(
    folder: Annotated[
        Path | None,
        Argument(metavar="[DIR]", help="Default: the bundled rules and your locked folders."),
    ] = None,
    signers: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Who may sign, as OpenSSH's allowed_signers; also RFCOMPLY_SIGNERS.",
        ),
    ] = None,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Check rule files against their lock and its signature. Exits 0 if all match, 1 if not."""
    from ...engine.audit.locking import verify_folders
    from ...engine.writing.text.audit import write_verification

    verification = verify_folders(folder, rules or (), signers or signers_file())
    if signers and not verification.signatures:
        raise InputError(Problem("--signers has no folder to check", "name one, or give --rules"))
    print_notes(verification.notes)
    if output_format is Format.JSON:
        emit_json(verification.to_dict())
    else:
        with terminal_page() as page:
            write_verification(page, verification)
    exit_with_comparison(bool(verification.faults))
