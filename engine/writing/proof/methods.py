"""The ways to comply: for one transmitter, for simultaneous transmission, and in a market."""

from collections.abc import Iterable, Iterator

from ...formulas.syntax import Expression
from ...model.market import Condition, Option
from ...model.ruleset import GroupRoute, Route, Way
from ..exhibit.document import Block, Math
from .checklist import opening, sentence
from .expressions import condition, equations, indented, legend, running
from .items import Outline

_KINDS = {"exemption": "Exemption", "evaluation": "Calculation", "measurement": "Measurement"}
_IF_OVER = {
    "exemption": "Otherwise it is not exempt, and another method must decide.",
    "evaluation": "Otherwise it fails, unless another method passes.",
    "measurement": "Otherwise it fails, whatever else passes.",
}


def method(number: str, route: Route, outline: Outline) -> Iterator[Block]:
    yield _opening(number, route)
    yield from _conditions("Applies only if ", route.conditions)
    yield from equations(Math("word", "ratio"), route.ratio.tree)
    yield indented("Passes if ", *running(route.passes.tree), f". {_IF_OVER[route.kind]}")
    if route.gives_way:
        yield indented("Neither passes nor fails if ", *condition(route.gives_way.tree), ".")
    tests = [item.test for item in route.conditions]
    yield from legend([*tests, route.ratio, route.gives_way], outline)


def total(number: str, way: GroupRoute, outline: Outline) -> Iterator[Block]:
    yield _opening(number, way)
    yield from _conditions("Applies only if, for every transmitter, ", way.conditions)
    titles = {route.id: route.title for route in outline.ruleset.routes}
    expressions: list[Expression] = [item.test for item in way.conditions]
    operation = "the sum" if way.combine == "sum" else "the largest"
    for name, terms in way.sums:
        subject = f"The total ratio for “{name}”" if len(way.sums) > 1 else "The total ratio"
        lead = f"{subject} is {operation} of one term for each transmitter, by its method:"
        yield indented(lead, keeps_with_next=True)
        for route_id, term in terms.items():
            if route_id in titles:  # a term for a method that the ruleset lacks plays no part
                yield indented(f"– {titles[route_id]}: ", *running(term.tree))
                expressions.append(term)
    yield indented(*_outcome(way))
    yield from legend(expressions, outline)


def _outcome(way: GroupRoute) -> list[str | Math]:
    subject = "each total " if len(way.sums) > 1 else "the total "
    test = running(way.passes.tree)
    if way.kind != "measurement":
        return [f"Passes if {subject}", *test, f". {_IF_OVER[way.kind]}"]
    effect = "it fails" if way.if_over == "fail" else "further evaluation is required"
    return [f"This sum cannot give a pass. Unless {subject}", *test, f", {effect}."]


def _opening(number: str, way: Way) -> Block:
    return opening(number, f"{_KINDS[way.kind]} “{way.id}”: {way.title}", way.cite, way.evidence)


def _conditions(lead: str, conditions: Iterable[Condition]) -> Iterator[Block]:
    for test, reason in conditions:
        yield indented(lead, *condition(test.tree), f". If not: {sentence(reason)}")


def market_option(number: str, option: Option, outline: Outline) -> Iterator[Block]:
    market = outline.ruleset
    yield opening(number, f"Ruleset {option.ruleset}", market.cite, market.evidence)
    if option.tiers:
        yield indented(f"Tried only for these tiers: {', '.join(option.tiers)}.")
    if option.some:
        yield indented("Tried only if, for some transmitter, ", *condition(option.some.tree), ".")
    yield from _conditions("May decide only if, for every transmitter, ", option.conditions)
    if not (option.tiers or option.some or option.conditions):
        yield indented("May decide for any device.")
    yield from legend([option.some, *(item.test for item in option.conditions)], outline)
