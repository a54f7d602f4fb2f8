from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.base.errors import InputError, Problem
from ...engine.rulebook.locations import signers_file
from .. import options
from ..options import Format
from ..output import emit_json, finish_comparison, page, tell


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

    found = verify_folders(folder, rules or (), signers or signers_file())
    if signers and not found.signatures:
        raise InputError(Problem("--signers has no folder to check", "name one, or give --rules"))
    tell(*found.notes)
    if output_format is Format.JSON:
        emit_json(found.to_dict())
    else:
        with page() as out:
            write_verification(out, found)
    finish_comparison(found.faults)
