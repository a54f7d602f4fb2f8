"""The command `rfcomply rules new`, which copies a ruleset into the user's folder."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...engine.model.ruleset import Ruleset
from ...engine.rulebook.catalog import Catalog
from ...engine.rulebook.loading import load_named
from .. import options
from ..output import print_note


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
    path, first_day = new_ruleset(catalog, new_ref, source, folder, effective, force)
    if first_day:
        print_note(f"Wrote {path}, in force from {first_day}.")
    else:
        print_note(f"Wrote {path}.")
    if first_day and not effective:
        print_note("From then it is the default wherever this folder is used; see --effective.")
    if other_refs := _other_files_with_tables(source):
        print_note(f"It takes tables from {', '.join(other_refs)}; copy that to edit them.")
    print_note(f"Edit it, then: rfcomply rules check {folder}")


def _other_files_with_tables(ruleset: Ruleset) -> list[str]:
    """Return the files that a ruleset takes tables or grids from, each as `ID@VERSION`."""
    file_names = {table.place.file for table in ruleset.tables}
    file_names |= {grid.place.file for grid in ruleset.grids}
    used_files = ruleset.files[:-1]
    return [file.ref for file in used_files if file.document.name in file_names]
