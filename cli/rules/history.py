"""The command `rfcomply rules history`, which lists the versions of a ruleset."""

from typing import Annotated

from typer import Argument

from ...engine.rulebook.catalog import Catalog
from .. import options
from ..options import Format
from ..output import emit_json, terminal_page


def command(
    ruleset_id: Annotated[str, Argument(metavar="ID", autocompletion=options.complete_ref)],
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """List a ruleset's versions and what each changed."""
    from ...engine.audit.comparing.history import history
    from ...engine.writing.text.audit import write_history

    versions = history(Catalog(rules or ()), ruleset_id)
    if output_format is Format.JSON:
        emit_json({"format": 1, "versions": [version.to_dict() for version in versions]})
    else:
        with terminal_page() as page:
            write_history(page, versions)
