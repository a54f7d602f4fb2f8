"""The command `rfcomply rules impact`, which finds the devices that a change of rules affects."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ...engine.jobs.request import Request
from .. import options
from ..option_groups import ReadingOptions, with_option_groups
from ..options import Format
from ..output import emit_json, exit_with_comparison, print_notes, terminal_page
from .sides import open_sides


@with_option_groups
def command(
    old_ref: options.Side,
    new_ref: options.Side,
    paths: Annotated[
        list[Path], Argument(metavar="DEVICE...", help="Device files, tables or folders.")
    ],
    reading_options: ReadingOptions,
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
    request = Request(tier=tier, as_of=as_of, rules=rules or (), market=market or None)
    effects = impact((old, new), paths, request, reading_options.read_options)
    print_notes(effects.notes)
    if output_format is Format.JSON:
        content = {
            "format": 1,
            "old": old.to_dict(),
            "new": new.to_dict(),
            "devices": effects.devices,
            "moves": [move.to_dict() for move in effects.moves],
            "unjudged": effects.unjudged,
        }
        emit_json(content)
    else:
        with terminal_page() as page:
            write_impact(page, old, new, effects)
    exit_with_comparison(bool(effects.moves or effects.unjudged))
