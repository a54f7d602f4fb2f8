from pathlib import Path
from typing import Annotated

from typer import Argument

from ..engine.rulebook.catalog import Catalog
from . import options
from .options import Format
from .output import emit_json, finish_comparison, page


def command(
    path: Annotated[Path, Argument(metavar="RECORD", help="A file from 'evaluate --record'.")],
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Recompute a record. Exits 0 if it is intact, 1 if it was altered."""
    from ..engine.audit.replay import replay
    from ..engine.writing.text.audit import write_replay

    replayed = replay(path, Catalog(rules or ()))
    if output_format is Format.JSON:
        emit_json(
            {
                "format": 1,
                "reproduced": not replayed.differences and replayed.keeps_verdict,
                "differences": [item._asdict() for item in replayed.differences],
                "refined": replayed.refined,
                "cautions": [item._asdict() for item in replayed.cautions],
                "installed": [item._asdict() for item in replayed.installed],
                "result": replayed.recomputed,
            }
        )
    else:
        with page() as out:
            write_replay(out, replayed)
    finish_comparison(replayed.differences)
