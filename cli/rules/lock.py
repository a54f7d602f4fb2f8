from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.base.formatting import count
from ...engine.model.ruleset import APPROVALS_NAME
from ...engine.rulebook.locations import LOCK_NAME
from .. import options
from ..options import Format
from ..output import emit_json, tell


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
    tell(*(f"Caution superseded, {s.ref}: {s.superseded}" for s in statuses if s.superseded))
    pinned = sum(status.state != "missing" for status in statuses)
    has_rules = any(s.ref != APPROVALS_NAME and s.state != "missing" for s in statuses)
    if has_rules and (errors := check_paths([folder], rules or ()).errors):
        tell(f"'rfcomply rules check {folder}' finds {count(len(errors), 'error')}.")
    tell(f"Pinned {count(pinned, 'file')} in {folder / LOCK_NAME}.")
