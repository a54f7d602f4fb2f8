from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.rulebook.catalog import Catalog
from ...engine.rulebook.loading import load_named
from .. import options
from ..output import tell


def command(
    new_ref: Annotated[str, Argument(metavar="NEW_REF", help="The copy's ID@VERSION.")],
    source_ref: Annotated[
        str,
        Option("--from", metavar="REF", help="What to copy.", autocompletion=options.complete_ref),
    ],
    folder: Annotated[Path, Option("--output", "-o", metavar="DIR", help="Your folder of rules.")],
    effective: Annotated[
        str | None,
        Option(metavar="DATE", help="The first day in force. Default for a new version: today."),
    ] = None,
    force: options.Force = False,
    rules: options.RuleFolders = None,
) -> None:
    """Start an editable copy of a ruleset. Comments and layout are kept."""
    from ...engine.audit.copying import new_ruleset

    catalog = Catalog(rules or ())
    catalog.adopt_readable(folder)
    source = load_named(catalog, source_ref)
    path, day = new_ruleset(catalog, new_ref, source, folder, effective, force)
    tell(f"Wrote {path}" + (f", in force from {day}." if day else "."))
    if day and not effective:
        tell("From then it is the default wherever this folder is used; see --effective.")
    places = {item.place.file for item in source.tables} | {
        item.place.file for item in source.grids
    }
    if others := [f.ref for f in source.files[:-1] if f.document.name in places]:
        tell(f"It takes tables from {', '.join(others)}; copy that to edit them.")
    tell(f"Edit it, then: rfcomply rules check {folder}")
