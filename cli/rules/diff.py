from ...engine.model.result import ruleset_json
from .. import options
from ..options import PageFormat
from ..output import emit, emit_json, finish_comparison, page
from ..settings import load_sides


def command(
    old_ref: options.Side,
    new_ref: options.Side,
    plot: options.Plot = None,
    tier: options.Tiers = None,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    output_format: options.PageFormatOption = PageFormat.TEXT,
) -> None:
    """Compare two rulesets by meaning. Exits 0 for no difference, 1 for one."""
    from ...engine.audit.diff import diff
    from ...engine.writing.text.audit import diff_markdown, write_diff

    old, new = load_sides(old_ref, new_ref, as_of, rules)
    changes = diff(old, new, tier)
    if plot:
        from ...engine.writing.exhibit.plots import save_limits

        save_limits([(side, name) for side in (old, new) for name in side.tiers], None, plot)
    if output_format is PageFormat.JSON:
        sides = {"old": ruleset_json(old), "new": ruleset_json(new)}
        emit_json({"format": 1, **sides, "changes": [change.to_dict() for change in changes]})
    elif output_format is PageFormat.TEXT:
        with page() as out:
            write_diff(out, old, new, changes)
    else:
        emit(diff_markdown(old, new, changes), "utf-8")
    finish_comparison(change for change in changes if change.is_difference)
