from pathlib import Path
from typing import Annotated

from typer import Argument

from . import options
from .options import Format
from .output import emit_json, finish_comparison, page, tell


def command(
    path: Annotated[Path, Argument(metavar="RECORD", help="A file from 'evaluate --record'.")],
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Recalculate a file that --record wrote. Exits 0 if it is intact, 1 if it was altered."""
    from ..engine.audit.replay import replay
    from ..engine.writing.text.audit import write_replay

    replayed = replay(path, rules=rules or ())
    tell(*(f"Left out of the installed rules: {p.place}: {p.message}" for p in replayed.unread))
    if output_format is Format.JSON:
        emit_json(replayed.to_dict())
    else:
        with page() as out:
            write_replay(out, replayed)
    finish_comparison(replayed.differences)
