from ...engine.rulesets.catalog import Catalog
from .. import options
from ..options import Format
from ..output import emit_json, page


def command(
    rules: options.RuleFolders = None, output_format: options.FormatOption = Format.TEXT
) -> None:
    """List every ruleset and version."""
    from ...engine.render.rulesets import overview, write_list

    rulesets = Catalog(rules or ()).load_all()
    if output_format is Format.JSON:
        emit_json({"format": 1, "rulesets": [overview(ruleset) for ruleset in rulesets]})
    else:
        with page() as out:
            write_list(out, rulesets)
