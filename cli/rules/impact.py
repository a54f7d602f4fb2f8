from pathlib import Path
from typing import Annotated

from typer import Argument

from ...engine.jobs.request import Request
from .. import options
from ..options import Format
from ..output import emit_json, finish_comparison, page, tell
from ..settings import ReadingOptions, with_groups
from .sides import open_sides


@with_groups
def command(
    old_ref: options.Side,
    new_ref: options.Side,
    paths: Annotated[
        list[Path], Argument(metavar="DEVICE...", help="Device files, tables or folders.")
    ],
    reading: ReadingOptions,
    market: options.Markets = None,
    tier: options.Tiers = None,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """List the devices whose results change. Exits 0 if there are none, otherwise 1."""
    from ...engine.audit.comparing.impact import impact
    from ...engine.writing.text.audit import write_impact

    old, new = open_sides(old_ref, new_ref, as_of, rules)
    found = impact(
        (old, new), paths, Request(None, tier, as_of, rules or (), market or None), reading.options
    )
    tell(*found.notes)
    if output_format is Format.JSON:
        sides = {"old": old.to_dict(), "new": new.to_dict()}
        moves = [move.to_dict() for move in found.moves]
        emit_json(
            {
                "format": 1,
                **sides,
                "devices": found.devices,
                "moves": moves,
                "unjudged": found.unjudged,
            }
        )
    else:
        with page() as out:
            write_impact(out, old, new, found)
    finish_comparison([*found.moves, *found.unjudged])
