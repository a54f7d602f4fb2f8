from pathlib import Path
from typing import Annotated

from typer import Argument

from ...engine.base.figures import count
from ...engine.rulebook import finding
from ...engine.rulebook.finding import rule_folders
from ...engine.rulebook.lockfile import LOCK_NAME
from .. import options
from ..options import Format
from ..output import emit_json, finish_comparison, page, tell


def command(
    folder: Annotated[
        Path | None,
        Argument(metavar="[DIR]", help="Left out: the bundled rules and your locked folders."),
    ] = None,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Hold rule files against their lock. Exits 0 if all match, 1 if not."""
    from ...engine.audit.locking import verify

    folders = [folder] if folder else [finding.BUNDLED]
    for own in () if folder else rule_folders(rules or ()):
        if (own / LOCK_NAME).exists():
            folders.append(own)
        else:
            tell(f"{own} has no {LOCK_NAME}, and is not verified.")
    statuses = [status for item in folders for status in verify(item, rules or ())]
    differing = [status for status in statuses if status.state != "unchanged"]
    if output_format is Format.JSON:
        emit_json({"format": 1, "files": [status._asdict() for status in statuses]})
    else:
        with page() as out:
            for ref, file, state, superseded in statuses:
                if state != "unchanged":
                    out.line(f"{ref} ({file}): {state}")
                if superseded:
                    out.item(f"Caution superseded, {ref}: {superseded}", 0)
            out.line(
                f"{len(statuses) - len(differing)} of {count(len(statuses), 'file')} as locked"
            )
    finish_comparison(differing)
