"""Records the steps of a calculation, for one transmitter at one frequency."""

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
from ..model.limits import Axis, LimitGrid
from ..model.result import Step
from ..model.ruleset import Definition, LimitColumn, Node, Provenance, provenance_of


def _as_text(values: Values) -> str:
    if not is_known(values):
        return "none"
    if isinstance(values, WordColumn):
        words_by_code = {word_code(word): word for word in values.options}
        return repr(words_by_code[float(values.codes)])
    if values.dtype.kind == "i":
        return "true" if values == TRUE else "false"
    return exact(float(values), 6) if values >= 0 else f"({exact(float(values), 6)})"


def _formula_text(tree: ast.expr) -> str:
    return ast.unparse(tree).replace(" ** ", "**")


class StepRecorder:
    """Gives each step once, however many routes rest on it."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._shown: set[str] = set()

    def behind(self, expression: Expression, local: Locals | None = None) -> Iterator[Step]:
        """Yield the steps of all that an expression reads, sources first."""
        taken = self.branch_taken(expression, local)
        for name in self.scope.reach(taken, local=local):
            yield from self._step_unless_shown(name)

    def of_quantities(self, names: Iterable[str]) -> Iterator[Step]:
        """Yield the steps of these quantities, after those of their sources."""
        for name in names:
            node = self.scope.ruleset.nodes[name]
            if is_known(self.scope.value(name)):
                if isinstance(node, Definition):
                    yield from self.behind(node.expression)
                yield from self._step_unless_shown(name)

    def _step_unless_shown(self, name: str) -> Iterator[Step]:
        node = self.scope.ruleset.nodes[name]
        provenance = provenance_of(node, self.scope.tier)
        if name in self._shown or isinstance(node, Key) or provenance is None:
            return
        self._shown.add(name)
        if isinstance(node, Definition):
            yield self.step(name, node.expression, node.unit, provenance)
        else:
            yield self.looked_up(node, provenance)

    def looked_up(self, node: Node, provenance: Provenance) -> Step:
        """Return the step for a value from a table or a grid."""
        if isinstance(node, LimitColumn):
            return self._table_step(node, provenance)
        assert isinstance(node, LimitGrid)
        return self._grid_step(node, provenance)

    def branch_taken(self, expression: Expression, local: Locals | None = None) -> Expression:
        """Return an expression with each `a if test else b` replaced by the branch that applies."""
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
        return replace(expression, tree=tree, text=_formula_text(tree), bindings=bindings)

    def with_numbers(self, expression: Expression, local: Locals | None = None) -> str:
        """Return the text of an expression with a value in place of each name."""
        tree = copy.deepcopy(expression.tree)
        for node in name_nodes(tree):
            node.id = _as_text(self.scope.run(expression, local, node))
        return _formula_text(tree)

    def step(
        self,
        name: str,
        expression: Expression,
        unit: str,
        provenance: Provenance,
        local: Locals | None = None,
    ) -> Step:
        taken = self.branch_taken(expression, local)
        value = self.scope.run(expression, local)
        is_condition = value.dtype.kind == "i"
        return Step(
            name=name,
            meaning=provenance.title,
            formula=taken.text,
            numbers=self.with_numbers(taken, local),
            result=bool(value == TRUE) if is_condition else Quantity(float(value), unit),
            where=self._aliases(taken),
            cite=provenance.cite,
            evidence=provenance.evidence,
            place=expression.place,
            expression=taken,
        )

    def _aliases(self, expression: Expression) -> dict[str, str]:
        """Return what each name stands for, unless that is simply the quantity of that name."""
        meanings = {}
        for alias, (quantity, unit) in expression.bindings.items():
            if alias != quantity or unit != self.scope.ruleset.nodes[quantity].unit:
                meanings[alias] = f"{quantity} in {unit}" if unit else quantity
        return meanings

    def _table_step(self, column: LimitColumn, provenance: Provenance) -> Step:
        table = column.tables[self.scope.tier]
        rows_here = table.segments[self.scope.tier].rows[int(self.scope.segment(table))]
        rows = [row for row in rows_here if column.name in row.cells]
        row = min(rows, key=lambda row: float(self.scope.run(row.cells[column.name])))
        step = self.step(column.name, row.cells[column.name], column.unit, provenance)
        meaning = f"{provenance.title}, {row.band.text} {table.key.unit}"
        if len(rows) > 1:
            meaning += ", the lower of two rows that meet here"
        return step._replace(meaning=meaning, rows=(row,))

    def _grid_step(self, grid: LimitGrid, provenance: Provenance) -> Step:
        down, across = grid.axes
        rows = self._points_used(down)
        cells = []
        for row in rows:
            for column in self._points_used(across):
                cells.append(
                    f"{exact(grid.figures[row][column])} at {exact(down.points[row])} "
                    f"{down.key.unit}, {exact(across.points[column])} {across.key.unit}"
                )
        point = ", ".join(
            f"{_as_text(self.scope.read(axis.key))} {axis.key.unit}" for axis in grid.axes
        )
        return Step(
            name=grid.name,
            meaning=provenance.title,
            formula=f"the table at {point}",
            numbers=f"between {' and '.join(cells)}" if len(cells) > 1 else cells[0],
            result=Quantity(float(self.scope.value(grid.name)), grid.unit),
            where={},
            cite=provenance.cite,
            evidence=provenance.evidence,
            place=grid.row_places[rows[0]],
            grid_rows=tuple(rows),
        )

    def _points_used(self, axis: Axis) -> list[int]:
        """Return the position of the point that is used, or of the two that are interpolated."""
        lower, upper, weight = axis.position(self.scope.read(axis.key))
        return [int(lower), int(upper)] if weight else [int(lower)]
