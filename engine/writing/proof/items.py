"""Lists and numbers the items to check. One that several rulesets share is listed once."""

import ast
from collections.abc import Hashable
from typing import NamedTuple

from ...formulas.syntax import Binding, Expression
from ...model.keys import Key
from ...model.limits import LimitGrid, LimitTable
from ...model.market import MarketOption, OwedRule
from ...model.presentation import DeviceClass, TableColumn
from ...model.ruleset import (
    BaseRoute,
    CautionRule,
    Definition,
    LimitColumn,
    NextStep,
    Node,
    PowerCap,
    Region,
    Ruleset,
)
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


class Item(NamedTuple):
    number: str
    rule: Rule


class ProofSection(NamedTuple):
    title: str
    items: list[Item]
    shared: list[Item]  # earlier items that apply here too


class ProofOutline:
    """The sections of one ruleset. `listed` has the number of each item of the earlier ones."""

    def __init__(self, ruleset: Ruleset, number: int, listed: dict[Hashable, str]) -> None:
        self.ruleset, self.number, self._listed = ruleset, number, listed
        self.nodes = _relevant_nodes(ruleset)
        self.references: dict[str, list[str]] = {}  # by quantity: the items that define it
        self.count = 1  # the first item is the ruleset's scope and dates
        self.sections = [self._section(title, rules) for title, rules in self._rules().items()]

    @property
    def keys(self) -> list[Key]:
        """The device keys whose values it reads."""
        typed = self.ruleset.vocabulary.typed.values()
        return [key for key in typed if key.input in self.nodes]

    def _rules(self) -> dict[str, list[Rule]]:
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
        found = []
        for (table, tier), names in columns.items():
            found.append(TierTable(table, tier, tuple(n for n in table.columns if n in names)))
        return sorted(found, key=lambda item: item.table.place)

    def _section(self, title: str, rules: list[Rule]) -> ProofSection:
        section = ProofSection(title, [], [])
        for rule in rules:
            identity = self._identity(rule)
            if identity in self._listed:
                section.shared.append(Item(self._listed[identity], rule))
            else:
                self.count += 1
                self._listed[identity] = f"{self.number}.{self.count}"
                section.items.append(Item(self._listed[identity], rule))
            for name in _quantities(rule):
                self.references.setdefault(name, []).append(self._listed[identity])
        return section

    def _identity(self, rule: Rule) -> Hashable:
        """Rulesets are linked apart, so a shared rule is known by its place in its file."""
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
                return rule.purpose, rule.text, rule.when and rule.when.place
            case TableColumn(formula=Expression(place=place)):
                return rule.heading, place
            case Region():
                return rule
        # Methods, sums, advice and classes are tried in order, so each list is shown whole.
        return self.number, id(rule)


def _quantities(rule: Rule) -> tuple[str, ...]:
    if isinstance(rule, TierTable):
        return rule.columns
    return (rule.name,) if isinstance(rule, Definition | LimitGrid | PowerCap) else ()


def _calculated_columns(ruleset: Ruleset) -> list[TableColumn]:
    """The columns of an exhibit that have a formula of their own, and not only a name."""
    columns = ruleset.exhibit.columns.values()
    return [c for c in columns if c.formula and not isinstance(c.formula.tree, ast.Name)]


def _relevant_nodes(ruleset: Ruleset) -> dict[str, Node]:
    """All that a result or an exhibit can depend on, and all that the file itself defines."""
    exhibit = ruleset.exhibit
    expressions: list[Expression | None] = [item.when for item in exhibit.classes.values()]
    expressions += [item.when for item in sentences(ruleset)]
    expressions += [column.formula for column in _calculated_columns(ruleset)]
    bindings: list[Binding] = []
    for expression in filter(None, expressions):
        bindings += [b for b in expression.bindings.values() if b.quantity in ruleset.nodes]
    return ruleset.offered_nodes | ruleset.behind(bindings)
