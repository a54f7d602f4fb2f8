"""The command `rfcomply rules lock`, which pins the hashes of a folder of rule files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.base.formatting import count
from ...engine.model.ruleset import APPROVALS_NAME
from ...engine.rulebook.locations import LOCK_NAME
from .. import options
from ..options import Format
from ..output import emit_json, print_note


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A folder of rule files.")],
    prune: Annotated[bool, Option("--prune", help="Remove deleted files from the lock.")] = False,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Lock the rule files, the files they use, and approvals. A change needs a new revision."""
    from ...engine.audit.check import check_paths
    from ...engine.audit.locking import lock

    statuses = lock(folder, rules or (), prune)
    if output_format is Format.JSON:
        emit_json({"format": 1, "files": [status._asdict() for status in statuses]})
    for status in statuses:
        if status.superseded:
            print_note(f"Caution superseded, {status.ref}: {status.superseded}")
    pinned = [status for status in statuses if status.state != "missing"]
    has_rule_files = any(status.ref != APPROVALS_NAME for status in pinned)
    if has_rule_files:
        errors = check_paths([folder], rules or ()).errors
        if errors:
            print_note(f"'rfcomply rules check {folder}' finds {count(len(errors), 'error')}.")
    print_note(f"Pinned {count(len(pinned), 'file')} in {folder / LOCK_NAME}.")
