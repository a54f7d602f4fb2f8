from typing import Annotated

from typer import Option

from ...engine import load_ruleset
from ...engine.base.fields import read_option
from ...engine.base.formatting import exact
from ...engine.judging.limit_lookup import limits_at
from ...engine.model.keys import DISTANCE, FREQUENCY
from .. import options
from ..options import Format
from ..output import emit_json, page


def command(
    ref: options.Ref,
    at: Annotated[
        str | None, Option(metavar="FREQ", help="Give the limits at a frequency, as in '915 MHz'.")
    ] = None,
    distance: Annotated[
        str | None, Option(metavar="Q", help="For thresholds that depend on distance.")
    ] = None,
    plot: options.Plot = None,
    tier: options.Tier = None,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Show a ruleset: its coverage, evidence, tables and formulas."""
    from ...engine.writing.text.rulesets import description, write_heading, write_ruleset

    ruleset = load_ruleset(ref, as_of=as_of, rules=rules or ())
    if tier is not None:
        ruleset.check_tier(tier)
    tiers = [tier] if tier else list(ruleset.tiers)
    point = read_option("--distance", DISTANCE, distance) if distance is not None else {}
    if plot:
        from ...engine.writing.exhibit.plots import save_limits

        save_limits([(ruleset, name) for name in tiers], point.get("distance"), plot)
    limits = {}
    if at is not None:
        point |= read_option("--at", FREQUENCY, at)
        limits = {name: limits_at(ruleset, name, point) for name in tiers}
    if output_format is Format.JSON:
        found = {t: {n: v._asdict() for n, v in values.items()} for t, values in limits.items()}
        emit_json({"format": 1, **description(ruleset), **({"at": found} if limits else {})})
        return
    with page() as out:
        (write_heading if limits else write_ruleset)(out, ruleset)
        for name, values in limits.items():
            out.line()
            out.table(
                [name, "Value", "Unit"], [[n, exact(v, 6), u] for n, (v, u) in values.items()], [1]
            )
            if len(values) == 1:
                out.line("No limit at this frequency.")
