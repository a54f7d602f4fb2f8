"""The command `rfcomply rules show`, which prints a ruleset, or its limits at one frequency."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from ...engine import load_ruleset
from ...engine.base.fields import read_option
from ...engine.base.formatting import exact
from ...engine.base.units import Quantity
from ...engine.judging.limit_lookup import limits_at
from ...engine.model.keys import DISTANCE, FREQUENCY
from .. import options
from ..options import Format
from ..output import emit_json, terminal_page

if TYPE_CHECKING:
    from ...engine.writing.text.terminal import Page

_SHOWN_DIGITS = 6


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
    point: dict[str, float] = {}
    if distance is not None:
        point |= read_option("--distance", DISTANCE, distance)
    if plot:
        from ...engine.writing.exhibit.plots import save_limits

        save_limits([(ruleset, name) for name in tiers], point.get("distance"), plot)
    limits_by_tier = {}
    if at is not None:
        point |= read_option("--at", FREQUENCY, at)
        limits_by_tier = {name: limits_at(ruleset, name, point) for name in tiers}

    if output_format is Format.JSON:
        content = {"format": 1, **description(ruleset)}
        if limits_by_tier:
            content["at"] = {name: _limits_json(limits) for name, limits in limits_by_tier.items()}
        emit_json(content)
        return
    with terminal_page() as page:
        if limits_by_tier:
            write_heading(page, ruleset)
            for name, limits in limits_by_tier.items():
                _write_limits(page, name, limits)
        else:
            write_ruleset(page, ruleset)


def _limits_json(limits: dict[str, Quantity]) -> dict[str, object]:
    return {name: quantity._asdict() for name, quantity in limits.items()}


def _write_limits(page: "Page", tier: str, limits: dict[str, Quantity]) -> None:
    rows = []
    for name, quantity in limits.items():
        rows.append([name, exact(quantity.value, _SHOWN_DIGITS), quantity.unit])
    page.line()
    page.table([tier, "Value", "Unit"], rows, right=[1])
    if len(limits) == 1:  # That is the frequency itself
        page.line("No limit at this frequency.")
