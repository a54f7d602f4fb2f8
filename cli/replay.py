"""The command `rfcomply replay`, which recalculates a record and says what differs."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from . import options
from .options import Format
from .output import emit_json, exit_with_comparison, print_note, terminal_page


def command(
    path: Annotated[Path, Argument(metavar="RECORD", help="A file from 'evaluate --record'.")],
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Recalculate a file that --record wrote. Exits 0 if it is intact, 1 if it was altered."""
    from ..engine.audit.replay import replay
    from ..engine.writing.text.audit import write_replay

    replayed = replay(path, rules=rules or ())
    for problem in replayed.unread:
        print_note(f"Left out of the installed rules: {problem.place}: {problem.message}")
    if output_format is Format.JSON:
        emit_json(replayed.to_dict())
    else:
        with terminal_page() as page:
            write_replay(page, replayed)
    exit_with_comparison(bool(replayed.differences))
