"""Lists and numbers the items to check. One that several rulesets share is listed once."""

import ast
from collections.abc import Hashable
from typing import NamedTuple

from ...formulas.syntax import Binding, Expression
from ...model.keys import Key
from ...model.limits import LimitGrid, LimitTable
from ...model.market import MarketOption, OwedRule
from ...model.nodes import Definition, LimitColumn, Node
from ...model.presentation import DeviceClass, TableColumn
from ...model.ruleset import BaseRoute, CautionRule, NextStep, PowerCap, Region, Ruleset
from .sentences import Sentence, sentences


class TierTable(NamedTuple):
    """The rows of one tier, in the columns that no later file has replaced."""

    table: LimitTable
    tier: str
    columns: tuple[str, ...]


Rule = (
    MarketOption
    | TierTable
    | LimitGrid
    | BaseRoute
    | Definition
    | PowerCap
    | CautionRule
    | OwedRule
    | NextStep
    | DeviceClass
    | TableColumn
    | Region
    | Sentence
)


class ProofItem(NamedTuple):
    """One rule to check, with its number, such as "2.4"."""

    number: str
    rule: Rule


class ProofSection(NamedTuple):
    """The items of one kind in one ruleset."""

    title: str
    items: list[ProofItem]
    shared_items: list[ProofItem]  # earlier items that apply here too


class ProofOutline:
    """The numbered items of one ruleset, in sections.

    All outlines of a proof share `item_numbers`, to which each adds the items that are new.
    """

    def __init__(self, ruleset: Ruleset, number: int, item_numbers: dict[Hashable, str]) -> None:
        self.ruleset = ruleset
        self.number = number
        self._item_numbers = item_numbers
        self.nodes = _relevant_nodes(ruleset)
        self.references: dict[str, list[str]] = {}  # by quantity: the items that define it
        self.item_count = 1  # the first item is the ruleset's scope and dates
        self.sections = [self._section(title, rules) for title, rules in self._rules().items()]

    @property
    def keys(self) -> list[Key]:
        """The device keys whose values it reads."""
        typed_keys = self.ruleset.vocabulary.typed.values()
        return [key for key in typed_keys if key.input in self.nodes]

    def _rules(self) -> dict[str, list[Rule]]:
        """Return the rules of each section, by its title."""
        ruleset, exhibit = self.ruleset, self.ruleset.exhibit
        caps = {cap.name for cap in ruleset.power_caps}
        formulas: list[Rule] = []
        grids: list[Rule] = []
        for name, node in self.nodes.items():
            if isinstance(node, Definition) and name not in caps:
                formulas.append(node)
            elif isinstance(node, LimitGrid):
                grids.append(node)
        return {
            "Rulesets, in order: the first that may decide, and passes or fails, decides": [
                *ruleset.options
            ],
            "Tables": [*self._tables(), *grids],
            "Methods and exemptions, in the order in which they are tried": [*ruleset.routes],
            "Simultaneous transmission": [*ruleset.group_routes],
            "Tests required": [*ruleset.owed],
            "Formulas and conditions": formulas,
            "Power caps": [*ruleset.power_caps],
            "Cautions": [*ruleset.cautions],
            "Advice where no method decides": [*ruleset.next_steps],
            "Statements in an exhibit": [
                *exhibit.classes.values(),
                *_calculated_columns(ruleset),
                *ruleset.regions,
                *sentences(ruleset),
            ],
        }

    def _tables(self) -> list[TierTable]:
        columns: dict[tuple[LimitTable, str], set[str]] = {}
        for node in self.nodes.values():
            if not isinstance(node, LimitColumn):
                continue
            for tier, table in node.tables.items():
                if tier in self.ruleset.tiers:
                    columns.setdefault((table, tier), set()).add(node.name)
        tier_tables = []
        for (table, tier), names in columns.items():
            in_table_order = tuple(name for name in table.columns if name in names)
            tier_tables.append(TierTable(table, tier, in_table_order))
        return sorted(tier_tables, key=lambda tier_table: tier_table.table.place)

    def _section(self, title: str, rules: list[Rule]) -> ProofSection:
        section = ProofSection(title, [], [])
        for rule in rules:
            identity = self._identity(rule)
            if identity in self._item_numbers:
                number = self._item_numbers[identity]
                section.shared_items.append(ProofItem(number, rule))
            else:
                self.item_count += 1
                number = f"{self.number}.{self.item_count}"
                self._item_numbers[identity] = number
                section.items.append(ProofItem(number, rule))
            for name in _defined_quantities(rule):
                self.references.setdefault(name, []).append(number)
        return section

    def _identity(self, rule: Rule) -> Hashable:
        """Return a key that is equal for a rule in all the rulesets that share it."""
        # Each ruleset is linked separately, so a shared rule is known by its place in its file.
        match rule:
            case TierTable():
                return rule.table.place, rule.tier, rule.columns
            case LimitGrid():
                return rule.name, rule.place
            case Definition():
                return rule.name, rule.expression.place
            case PowerCap():
                node = self.ruleset.nodes[rule.name]
                if isinstance(node, Definition):
                    return rule.power, rule.name, node.expression.place
            case CautionRule():
                return rule.id, rule.place
            case Sentence():
                return rule.purpose, rule.text, rule.when.place if rule.when else None
            case TableColumn(formula=Expression(place=place)):
                return rule.heading, place
            case Region():
                return rule
        # Methods, sums, advice and classes are tried in order, so each list is shown whole.
        return self.number, id(rule)


def _defined_quantities(rule: Rule) -> tuple[str, ...]:
    if isinstance(rule, TierTable):
        return rule.columns
    if isinstance(rule, Definition | LimitGrid | PowerCap):
        return (rule.name,)
    return ()


def _calculated_columns(ruleset: Ruleset) -> list[TableColumn]:
    """Return the columns of an exhibit whose formula is more than a name."""
    columns = []
    for column in ruleset.exhibit.columns.values():
        if column.formula and not isinstance(column.formula.tree, ast.Name):
            columns.append(column)
    return columns


def _relevant_nodes(ruleset: Ruleset) -> dict[str, Node]:
    """Return all that a result or an exhibit can depend on, and all that the file defines."""
    classes = ruleset.exhibit.classes.values()
    expressions: list[Expression | None] = [device_class.when for device_class in classes]
    expressions += [sentence.when for sentence in sentences(ruleset)]
    expressions += [column.formula for column in _calculated_columns(ruleset)]
    bindings: list[Binding] = []
    for expression in filter(None, expressions):
        for binding in expression.bindings.values():
            if binding.quantity in ruleset.nodes:
                bindings.append(binding)
    return ruleset.offered_nodes | ruleset.behind(bindings)
