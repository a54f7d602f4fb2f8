"""Prints the methods of compliance: for one transmitter, for a group, and in a market."""

from collections.abc import Iterable, Iterator

from ...formulas.syntax import Expression
from ...model.market import Condition, MarketOption
from ...model.ruleset import BaseRoute, GroupRoute, Route
from ..exhibit.document import Block, Math
from .checklist import as_sentence, item_heading
from .expressions import ItemLine, equations, in_words, indented, running, with_legend
from .items import ProofOutline
from .notation import with_units

_KINDS = {"exemption": "Exemption", "evaluation": "Calculation", "measurement": "Measurement"}
_IF_OVER = {
    "exemption": "Otherwise it is not exempt, and another method must decide.",
    "evaluation": "Otherwise it fails, unless another method passes.",
    "measurement": "Otherwise it fails, whatever else passes.",
}


def route_item(number: str, route: Route, outline: ProofOutline) -> Iterator[Block]:
    yield _route_heading(number, route)
    lines = _conditions("Applies only if ", route.conditions)
    lines.append(ItemLine(list(equations(Math("word", "ratio"), route.ratio)), route.ratio))
    outcome = indented("Passes if ", *in_words(route.passes), f". {_IF_OVER[route.kind]}")
    lines.append(ItemLine([outcome]))
    if route.gives_way:
        lines.append(_condition_line("Neither passes nor fails if ", route.gives_way, "."))
    yield from with_legend(lines, outline)


def group_route_item(number: str, route: GroupRoute, outline: ProofOutline) -> Iterator[Block]:
    yield _route_heading(number, route)
    lines = _conditions("Applies only if, for every transmitter, ", route.conditions)
    titles = {route.id: route.title for route in outline.ruleset.routes}
    operation = "the sum" if route.combine == "sum" else "the largest"
    for name, terms in route.sums:
        subject = f"The total ratio for “{name}”" if len(route.sums) > 1 else "The total ratio"
        lead = f"{subject} is {operation} of one contribution from each transmitter, by its method:"
        lines.append(ItemLine([indented(lead, keeps_with_next=True)]))
        for route_id, term in terms.items():
            if route_id in titles:  # a term for a method that the ruleset lacks plays no part
                entry = indented(f"– {titles[route_id]}: ", *running(with_units(term)))
                lines.append(ItemLine([entry], term))
    lines.append(ItemLine([indented(*_outcome(route))]))
    yield from with_legend(lines, outline)


def _outcome(route: GroupRoute) -> list[str | Math]:
    subject = "each total " if len(route.sums) > 1 else "the total "
    test = in_words(route.passes)
    if route.kind != "measurement":
        return [f"Passes if {subject}", *test, f". {_IF_OVER[route.kind]}"]
    effect = "it fails" if route.if_over == "fail" else "further evaluation is required"
    return [f"This sum cannot give a pass. Unless {subject}", *test, f", {effect}."]


def _route_heading(number: str, route: BaseRoute) -> Block:
    return item_heading(
        number, f"{_KINDS[route.kind]} “{route.id}”: {route.title}", route.cite, route.evidence
    )


def _condition_line(lead: str, test: Expression, end: str) -> ItemLine:
    return ItemLine([indented(lead, *in_words(test), end)], test)


def _conditions(lead: str, conditions: Iterable[Condition]) -> list[ItemLine]:
    lines = []
    for test, reason in conditions:
        lines.append(_condition_line(lead, test, f". If not: {as_sentence(reason)}"))
    return lines


def market_option_item(number: str, option: MarketOption, outline: ProofOutline) -> Iterator[Block]:
    market = outline.ruleset
    yield item_heading(number, f"Ruleset {option.ruleset}", market.cite, market.evidence)
    if option.tiers:
        yield indented(f"Tried only for these tiers: {', '.join(option.tiers)}.")
    lines = []
    if option.some:
        lines.append(_condition_line("Tried only if, for some transmitter, ", option.some, "."))
    lines += _conditions("May decide only if, for every transmitter, ", option.conditions)
    yield from with_legend(lines, outline)
    if not (option.tiers or lines):
        yield indented("May decide for any device.")
