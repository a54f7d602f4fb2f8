"""The working behind a value, for one transmitter at one frequency."""

import ast
import copy
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..base.array_types import Values
from ..base.fields import word_code
from ..base.formatting import exact
from ..base.units import Quantity
from ..formulas.arrays import FALSE, TRUE, WordColumn
from ..formulas.syntax import Expression, name_nodes, names_in
from ..judging.scope import Locals, Scope, is_known
from ..model.keys import Key
from ..model.limits import LimitGrid
from ..model.result import Step
from ..model.ruleset import Definition, LimitColumn, Node, Provenance, provenance_of


def spelt(values: Values) -> str:
    if not is_known(values):
        return "none"
    if isinstance(values, WordColumn):
        return repr(next(word for word in values.options if word_code(word) == values.codes))
    if values.dtype.kind == "i":
        return "true" if values == TRUE else "false"
    return exact(float(values), 6) if values >= 0 else f"({exact(float(values), 6)})"


def written(tree: ast.expr) -> str:
    return ast.unparse(tree).replace(" ** ", "**")


class StepRecorder:
    """Gives each step once, however many routes rest on it."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.shown: set[str] = set()

    def behind(self, expression: Expression, local: Locals | None = None) -> Iterator[Step]:
        taken = self.branch_taken(expression, local)
        for name in self.scope.reach(taken, local=local):
            yield from self._once(name)

    def of_quantities(self, names: Iterable[str]) -> Iterator[Step]:
        for name in names:
            node = self.scope.ruleset.nodes[name]
            if is_known(self.scope.value(name)):
                if isinstance(node, Definition):
                    yield from self.behind(node.expression)
                yield from self._once(name)

    def _once(self, name: str) -> Iterator[Step]:
        node = self.scope.ruleset.nodes[name]
        source = provenance_of(node, self.scope.tier)
        if name in self.shown or isinstance(node, Key) or source is None:
            return
        self.shown.add(name)
        if isinstance(node, Definition):
            yield self.step(name, node.expression, node.unit, source)
        else:
            yield self.looked_up(node, source)

    def looked_up(self, node: Node, source: Provenance) -> Step:
        if isinstance(node, LimitColumn):
            return self._table_step(node, source)
        assert isinstance(node, LimitGrid)
        return self._grid_step(node, source)

    def branch_taken(self, expression: Expression, local: Locals | None = None) -> Expression:
        scope = self.scope

        class Prune(ast.NodeTransformer):
            def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
                test = scope.run(expression, local, node.test)
                if test not in (TRUE, FALSE):
                    return node
                chosen: ast.AST = self.visit(node.body if test == TRUE else node.orelse)
                return chosen

        tree = Prune().visit(copy.deepcopy(expression.tree))
        used = set(names_in(tree))
        bindings = {name: bound for name, bound in expression.bindings.items() if name in used}
        return replace(expression, tree=tree, text=written(tree), bindings=bindings)

    def with_numbers(self, expression: Expression, local: Locals | None = None) -> str:
        tree = copy.deepcopy(expression.tree)
        for node in name_nodes(tree):
            node.id = spelt(self.scope.run(expression, local, node))
        return written(tree)

    def step(
        self,
        name: str,
        expression: Expression,
        unit: str,
        source: Provenance,
        local: Locals | None = None,
    ) -> Step:
        taken = self.branch_taken(expression, local)
        value = self.scope.run(expression, local)
        nodes = self.scope.ruleset.nodes
        where = {
            alias: f"{quantity} in {own_unit}" if own_unit else quantity
            for alias, (quantity, own_unit) in taken.bindings.items()
            if alias != quantity or own_unit != nodes[quantity].unit
        }
        result = bool(value == TRUE) if value.dtype.kind == "i" else Quantity(float(value), unit)
        numbers = self.with_numbers(taken, local)
        title, cite, evidence = source
        place = expression.place
        return Step(name, title, taken.text, numbers, result, where, cite, evidence, place, taken)

    def _table_step(self, column: LimitColumn, source: Provenance) -> Step:
        table = column.tables[self.scope.tier]
        holding = table.segments[self.scope.tier].rows[int(self.scope.segment(table))]
        rows = [row for row in holding if column.name in row.cells]
        row = min(rows, key=lambda row: self.scope.run(row.cells[column.name]))
        step = self.step(column.name, row.cells[column.name], column.unit, source)
        edge = ", the lower of two rows that meet here" if len(rows) > 1 else ""
        meaning = f"{source.title}, {row.band.text} {table.key.unit}{edge}"
        return step._replace(meaning=meaning, rows=(row,))

    def _grid_step(self, grid: LimitGrid, source: Provenance) -> Step:
        keys = [self.scope.read(axis.key) for axis in grid.axes]
        rows, columns = (
            [int(lower), int(upper)] if weight else [int(lower)]
            for lower, upper, weight in (
                a.position(k) for a, k in zip(grid.axes, keys, strict=True)
            )
        )
        down, across = grid.axes
        cells = [
            f"{exact(grid.figures[r][c])} at {exact(down.points[r])} {down.key.unit}, "
            f"{exact(across.points[c])} {across.key.unit}"
            for r in rows
            for c in columns
        ]
        numbers = f"between {' and '.join(cells)}" if len(cells) > 1 else cells[0]
        at = ", ".join(f"{spelt(k)} {a.key.unit}" for a, k in zip(grid.axes, keys, strict=True))
        result = Quantity(float(self.scope.value(grid.name)), grid.unit)
        title, cite, evidence = source
        place = grid.row_places[rows[0]]
        step = Step(
            grid.name, title, f"the table at {at}", numbers, result, {}, cite, evidence, place
        )
        return step._replace(grid_rows=tuple(rows))
