"""The quantities of a ruleset, as the nodes of a graph in which each reads from its sources.

A quantity is a key of the device, a formula, a column of a limit table, or a grid of limits.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ..formulas.syntax import Binding, Expression
from .keys import Key
from .limits import LimitGrid, LimitTable


@dataclass(frozen=True, eq=False)
class Definition:
    """A quantity or a condition that a rule file defines by a formula."""

    name: str
    unit: str
    expression: Expression
    meaning: str
    cite: str
    evidence: str


@dataclass(frozen=True, eq=False)
class LimitColumn:
    """A column of limits. Each tier takes it from one table, or has no such limit."""

    name: str
    unit: str
    tables: dict[str, LimitTable]  # by tier


Node = Key | Definition | LimitColumn | LimitGrid


class Provenance(NamedTuple):
    """Where a part of the rules comes from, and how well that has been verified."""

    title: str
    cite: str
    evidence: str


def provenance_of(node: Node, tier: str) -> Provenance | None:
    """Return where a quantity comes from, or None for a key or a limit that the tier lacks."""
    if isinstance(node, Definition):
        return Provenance(node.meaning or node.name, node.cite, node.evidence)
    if isinstance(node, LimitGrid):
        return Provenance(node.title, node.cite, node.evidence)
    if isinstance(node, LimitColumn) and tier in node.tables:
        table = node.tables[tier]
        return Provenance(table.title, table.cite, table.evidence_for(node.name))
    return None


def expressions_of(node: Node) -> list[Expression]:
    """Return the formulas that give a quantity, in all tiers."""
    if isinstance(node, Definition):
        return [node.expression]
    cells = []
    if isinstance(node, LimitColumn):
        for tier, table in node.tables.items():
            cells += [row.cells[node.name] for row in table.rows[tier] if node.name in row.cells]
    return cells


def sources_of(node: Node) -> list[Binding]:
    """Return the quantities that a node reads directly."""
    if isinstance(node, Key):
        return [Binding(node.also_from, node.unit)] if node.also_from else []
    if isinstance(node, LimitGrid):
        return [axis.key for axis in node.axes]
    sources: list[Binding] = []
    for expression in expressions_of(node):
        sources += expression.bindings.values()
    if isinstance(node, LimitColumn):
        sources += [table.key for table in node.tables.values()]
    return sources
