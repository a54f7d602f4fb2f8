"""The command `rfcomply rules diff`, which compares the content of two sets of rules."""

from ...engine.base.errors import InputError, Problem
from .. import options
from ..options import PageFormat
from ..output import emit, emit_json, exit_with_comparison, terminal_page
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
        curves = []
        for side in (old, new):
            curves += [(side.ruleset, name) for name in side.ruleset.tiers]
        save_limits(curves, None, plot)
    if output_format is PageFormat.JSON:
        content = {
            "format": 1,
            "old": old.to_dict(),
            "new": new.to_dict(),
            "changes": [change.to_dict() for change in changes],
        }
        emit_json(content)
    elif output_format is PageFormat.TEXT:
        with terminal_page() as page:
            write_diff(page, old, new, changes)
    else:
        emit(diff_markdown(old, new, changes), "utf-8")
    exit_with_comparison(any(change.is_difference for change in changes))
