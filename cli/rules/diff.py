from ...engine.base.errors import InputError, Problem
from .. import options
from ..options import PageFormat
from ..output import emit, emit_json, finish_comparison, page
from .sides import open_sides


def command(
    old_ref: options.Side,
    new_ref: options.Side,
    plot: options.Plot = None,
    tier: options.Tiers = None,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    output_format: options.PageFormatOption = PageFormat.TEXT,
) -> None:
    """Compare the content of two rulesets or folders. Exits 0 if they agree, 1 if they differ."""
    from ...engine.audit.comparing.diff import diff_sides
    from ...engine.writing.text.audit import diff_markdown, write_diff

    old, new = open_sides(old_ref, new_ref, as_of, rules)
    changes = diff_sides((old, new), tier)
    if plot:
        from ...engine.writing.exhibit.plots import save_limits

        if old.folder:
            raise InputError(Problem("--plot draws two rulesets", "name two, in place of folders"))
        save_limits([(s.ruleset, name) for s in (old, new) for name in s.ruleset.tiers], None, plot)
    if output_format is PageFormat.JSON:
        sides = {"old": old.to_dict(), "new": new.to_dict()}
        emit_json({"format": 1, **sides, "changes": [change.to_dict() for change in changes]})
    elif output_format is PageFormat.TEXT:
        with page() as out:
            write_diff(out, old, new, changes)
    else:
        emit(diff_markdown(old, new, changes), "utf-8")
    finish_comparison(change for change in changes if change.is_difference)
