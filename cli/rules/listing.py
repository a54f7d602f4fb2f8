"""The command `rfcomply rules list`, which lists the bundled rulesets and those of the user."""

from ...engine.rulebook.catalog import Catalog
from ...engine.rulebook.loading import load_all
from .. import options
from ..options import PageFormat
from ..output import emit, emit_json, terminal_page


def command(
    rules: options.RuleFolders = None, output_format: options.PageFormatOption = PageFormat.TEXT
) -> None:
    """List every ruleset and version."""
    from ...engine.writing.text.rulesets import list_markdown, overview, write_list

    rulesets = load_all(Catalog(rules or ()))
    if output_format is PageFormat.JSON:
        emit_json({"format": 1, "rulesets": [overview(ruleset) for ruleset in rulesets]})
    elif output_format is PageFormat.TEXT:
        with terminal_page() as page:
            write_list(page, rulesets)
    else:
        emit(list_markdown(rulesets), "utf-8")
