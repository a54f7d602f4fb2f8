"""Prints each kind of item in a proof."""

from collections.abc import Iterator

from ...base.errors import Place
from ...formulas.syntax import Expression
from ...model.limits import LimitGrid
from ...model.market import MarketOption, OwedRule
from ...model.nodes import Definition
from ...model.presentation import DeviceClass, TableColumn
from ...model.ruleset import CautionRule, GroupRoute, NextStep, PowerCap, Region, Route, Ruleset
from ..exhibit.document import Block, Math
from ..exhibit.typesetting import capitalised, spoken, symbol
from . import methods, tables
from .checklist import item_heading
from .expressions import equations, in_words, indented, is_condition, legend, unit_text
from .items import ProofItem, ProofOutline, TierTable
from .sentences import Sentence

_TEST_SUBJECTS = {
    "transmitter": "a transmitter that no ruleset decides",
    "sum": "a transmitter whose simultaneous transmission no ruleset decides",
    "measured-sum": "a transmitter in an undecided sum, once no other test is required there",
    "otherwise": "an undecided transmitter that needs no other test",
}
_ADVICE_SUBJECTS = {
    "transmitter": "a transmitter",
    "sum": "a total ratio over its threshold",
    "missing-term": "a transmitter that has no ratio to add to the total",
}


def item_blocks(item: ProofItem, outline: ProofOutline) -> Iterator[Block]:
    number, rule = item
    match rule:
        case MarketOption():
            yield from methods.market_option_item(number, rule, outline)
        case TierTable():
            yield from tables.limit_table(number, rule, outline)
        case LimitGrid():
            yield from tables.grid_table(number, rule)
        case Route():
            yield from methods.route_item(number, rule, outline)
        case GroupRoute():
            yield from methods.group_route_item(number, rule, outline)
        case Definition():
            yield from _definition(number, rule, outline)
        case PowerCap():
            yield from _power_cap(number, rule, outline)
        case CautionRule():
            yield from _caution(number, rule, outline)
        case OwedRule():
            yield from _required_test(number, rule, outline)
        case NextStep():
            yield item_heading(number, f"For {_ADVICE_SUBJECTS[rule.subject]}: “{rule.text}”")
            yield from _when("Given", rule.when, outline)
        case DeviceClass():
            yield from _device_class(number, rule, outline)
        case TableColumn(formula=Expression() as formula):
            unit = f" ({unit_text(rule.unit)})" if rule.unit else ""
            yield item_heading(number, f"Column of the results table: {rule.heading}{unit}")
            yield from equations(Math("word", "value"), formula)
            yield from legend([formula], outline)
        case Region():
            yield item_heading(number, f"Region: {rule.title}")
            yield indented(_region_text(rule))
        case Sentence():
            line = item_heading(number, f"{rule.purpose}: {rule.text}")
            yield line._replace(keeps_with_next=bool(rule.when))
            if rule.when:
                yield from _when("Given", rule.when, outline)


def _definition(number: str, rule: Definition, outline: ProofOutline) -> Iterator[Block]:
    expression = rule.expression
    title = capitalised(rule.meaning or spoken(rule.name))
    if rule.unit:
        title += f" ({unit_text(rule.unit)})"
    yield item_heading(number, title, rule.cite, rule.evidence)
    if is_condition(expression.tree, expression, outline.ruleset):
        yield indented(f"‘{spoken(rule.name)}’ is true if ", *in_words(expression), ".")
    else:
        yield from equations(symbol(rule.name), expression)
    yield from legend([expression], outline)


def _power_cap(number: str, cap: PowerCap, outline: ProofOutline) -> Iterator[Block]:
    node = outline.ruleset.nodes[cap.name]
    if isinstance(node, Definition):
        yield from _definition(number, node, outline)
    else:
        yield item_heading(number, f"Power cap “{spoken(cap.name)}”, from its table")
    power = spoken(cap.power.quantity)
    if numbers := outline.references.get(cap.power.quantity):
        power += f" (see {', '.join(numbers)})"
    yield indented(f"A caution is given if {power} is over this cap.", is_note=True)


def _caution(number: str, rule: CautionRule, outline: ProofOutline) -> Iterator[Block]:
    evidence = _file_evidence(outline.ruleset, rule.place)
    yield item_heading(number, f"Caution “{rule.id}”: {rule.message}", rule.cite, evidence)
    if rule.routes:
        yield indented(f"Only with these methods: {', '.join(rule.routes)}.")
    note = outline.ruleset.exhibit.notes.get(rule.id)
    if note is not None:
        yield indented(f"In an exhibit: {note or 'not stated as a note.'}")
    if rule.stops:
        yield indented("Nothing passes where this caution is given.")
    yield from _when("Given", rule.when, outline)


def _required_test(number: str, rule: OwedRule, outline: ProofOutline) -> Iterator[Block]:
    evidence = _file_evidence(outline.ruleset, rule.when.place if rule.when else None)
    yield item_heading(number, f"Test “{rule.test}”: {rule.message}", rule.cite, evidence)
    yield from _when(f"Required for {_TEST_SUBJECTS[rule.subject]},", rule.when, outline)


def _device_class(number: str, rule: DeviceClass, outline: ProofOutline) -> Iterator[Block]:
    yield item_heading(number, f"Device class: {rule.title}")
    if rule.touching:
        yield indented(f"For the user manual, where no distance is needed: {rule.touching}")
    if rule.worn:
        yield indented(f"For the user manual otherwise: {rule.worn}")
    yield from _when("The first class that fits is stated. This fits", rule.when, outline)


def _when(lead: str, test: Expression | None, outline: ProofOutline) -> Iterator[Block]:
    """Yield a sentence that starts with `lead` and states when a rule applies."""
    if test is None:
        yield indented(f"{lead} with no further condition.")
        return
    yield indented(f"{lead} if ", *in_words(test), ".")
    yield from legend([test], outline)


def _region_text(region: Region) -> str:
    text = f"Shows “{spoken(region.value)}” against “{spoken(region.limit)}”"
    for word, distance in (("from", region.start), ("to", region.end)):
        if distance:
            text += f", {word} “{spoken(distance)}”"
    return f"{text}. It does not decide the result."


def _file_evidence(ruleset: Ruleset, place: Place | None) -> str:
    """Return the evidence level of the file that a caution or a test is in, as they have none."""
    for file in ruleset.files:
        if place and file.document.name == place.file:
            return str(file.root["evidence"])
    return ruleset.evidence
