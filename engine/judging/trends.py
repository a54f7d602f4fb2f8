"""Shows from the shape of a ruleset's formulas that a greater distance does no harm.

A formula is read once for all rows. Only signs and conditions are looked at row by row, at the two
ends of a stretch of distance. What cannot be shown here is left to a search.
"""

import ast
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.array_types import Mask, Truths, Values, same_in_every_row
from ..base.units import UNITS
from ..formulas.arrays import EVERY_ROW, FALSE, NO_ROW, TRUE, both, compare, select
from ..formulas.syntax import Binding, Expression, names_in, operands
from ..model.limits import LimitGrid, LimitTable
from ..model.ruleset import BaseRoute, Definition, LimitColumn, Route
from .scope import Scope, is_known
from .span_scope import resting_on
from .verdicts import within

DISTANCE = "distance"


class Trend(NamedTuple):
    """The rows in which a value never falls, or never rises, as the distance grows.

    In such a row the value is known all along, or nowhere. A condition rises when it becomes true.
    """

    never_falls: Mask
    never_rises: Mask

    @property
    def is_level(self) -> Mask:
        return both(self.never_falls, self.never_rises)

    @property
    def is_monotone(self) -> Mask:
        return _either(self.never_falls, self.never_rises)

    def opposite(self) -> "Trend":
        return Trend(self.never_rises, self.never_falls)

    def common_with(self, other: "Trend") -> "Trend":
        """Return the trend of a sum, and of anything else that rises with both its parts."""
        return Trend(
            both(self.never_falls, other.never_falls), both(self.never_rises, other.never_rises)
        )

    def only_in(self, rows: Mask) -> "Trend":
        """Return the trend with nothing known outside these rows."""
        return Trend(both(self.never_falls, rows), both(self.never_rises, rows))

    def level_in(self, rows: Mask) -> "Trend":
        """Return the trend with these rows known to be constant."""
        return Trend(_either(self.never_falls, rows), _either(self.never_rises, rows))


LEVEL = Trend(EVERY_ROW, EVERY_ROW)
RISING = Trend(EVERY_ROW, NO_ROW)
NO_TREND = Trend(NO_ROW, NO_ROW)


def _either(one: Mask, other: Mask) -> Mask:
    return ~both(~one, ~other)


def _compact(mask: Mask) -> Mask:
    """Return a mask that is the same in all rows as a scalar, which costs nothing further."""
    return select(mask, EVERY_ROW, NO_ROW)


def _joined(conditions: Iterable[tuple[Trend, Truths]], deciding: Truths) -> Trend:
    """Return the trend of `and` or `or`, from each condition's trend and its nearest value."""
    trend, is_decided = LEVEL, NO_ROW
    for of_condition, value in conditions:
        is_decided = _either(is_decided, both(of_condition.is_level, _compact(value == deciding)))
        if is_decided.all():
            return LEVEL
        trend = trend.common_with(of_condition)
    return trend.level_in(is_decided)


class MovedScope(Scope):
    """The same rows at another distance. What does not rest on the distance is computed once."""

    def __init__(self, origin: Scope, distance: float) -> None:
        columns = origin.columns | {DISTANCE: same_in_every_row(np.float64(distance))}
        super().__init__(origin.ruleset, origin.tier, columns)
        self.distance = distance
        self._origin, self._varying = origin, resting_on(origin.ruleset, DISTANCE)

    def value(self, name: str) -> Values:
        return super().value(name) if name in self._varying else self._origin.value(name)

    def segment(self, table: LimitTable) -> Values:
        is_varying = table.key.quantity in self._varying
        return super().segment(table) if is_varying else self._origin.segment(table)


class Trends:
    """The trends of a ruleset's formulas between the same rows at two distances."""

    def __init__(self, near: Scope, far: Scope) -> None:
        self.near, self.far, self.ruleset = near, far, near.ruleset
        self._varying = resting_on(near.ruleset, DISTANCE)
        self._of_quantities = {DISTANCE: RISING}
        self._of_parts: dict[tuple[ast.expr, Expression, Route | None], Trend] = {}
        self._route: Route | None = None  # whose `ratio` a term of a sum reads

    def verdict_never_worsens(self, with_sums: bool) -> Mask:
        """Return the rows that keep a pass as the distance grows, and keep one for their sums."""
        shown = self.nothing_intervenes()
        for route in self.ruleset.routes:
            shown = both(shown, self.route_never_worsens(route, with_sums))
        if not with_sums:
            return shown
        for group_route in self.ruleset.group_routes:
            is_ruled_out, stays_open = self._conditions(group_route)
            if group_route.if_over == "inconclusive" and group_route.kind != "measurement":
                stays_open = NO_ROW  # it takes a pass away where it comes to apply
            shown = both(shown, _either(is_ruled_out, stays_open))
        return shown

    def nothing_intervenes(self) -> Mask:
        """Return the rows whose pass no caution, measurement or missing key can take away."""
        shown = EVERY_ROW
        for name in self.ruleset.required:
            shown = both(shown, _compact(is_known(self.near.value(name))))
        for rule in self.ruleset.cautions:
            if rule.stops and rule.when and not rule.routes:
                shown = both(shown, self.of(rule.when).never_rises)
            elif rule.stops and rule.when:
                # It stops the route that decides, and another may come to decide.
                shown = both(shown, self._is_always(rule.when, FALSE))
            elif rule.stops:
                return NO_ROW
        for route in self.ruleset.routes:
            if route.kind == "measurement":
                is_absent = _compact(np.isnan(self.near.run(route.ratio)))
                shown = both(shown, both(is_absent, self.of(route.ratio).is_monotone))
        return shown

    def route_never_worsens(self, route: Route, with_sums: bool = False) -> Mask:
        """Return the rows that keep a pass by this route as the distance grows."""
        if route.kind == "measurement":
            return EVERY_ROW
        is_ruled_out, shown = self._conditions(route)
        if is_ruled_out.all():
            return EVERY_ROW
        shown = both(shown, self._is_falling_ratio(route.ratio.tree, route.ratio))
        if with_sums:
            shown = both(shown, self._terms_never_worsen(route))
        return _either(is_ruled_out, shown)

    def _terms_never_worsen(self, route: Route) -> Mask:
        shown = EVERY_ROW
        self._route = route
        for group_route in self.ruleset.group_routes:
            for total in group_route.sums:
                term = total.terms.get(route.id)
                if term and term.text != "ratio":
                    shown = both(shown, self._is_improving_term(term))
        self._route = None
        return shown

    def _conditions(self, route: BaseRoute) -> tuple[Mask, Mask]:
        """Return the rows where a route is ruled out all along, and those that never lose it."""
        is_ruled_out, stays_open = NO_ROW, EVERY_ROW
        for condition in route.conditions:
            trend = self.of(condition.test)
            is_unmet = _compact(self.near.run(condition.test) != TRUE)
            is_ruled_out = _either(is_ruled_out, both(trend.is_level, is_unmet))
            if is_ruled_out.all():
                break
            stays_open = both(stays_open, trend.never_falls)
        return is_ruled_out, stays_open

    def _is_always(self, condition: Expression, truth: Truths) -> Mask:
        return both(self.of(condition).is_level, _compact(self.near.run(condition) == truth))

    def _is_falling_ratio(self, node: ast.expr, expression: Expression) -> Mask:
        """Return the rows whose ratio never rises. One that turns negative, or overflows, may."""
        near, far = self._ends(node, expression)
        return both(self._of(node, expression).never_rises, _compact((far >= 0) | np.isnan(near)))

    def _is_improving_term(self, term: Expression) -> Mask:
        """A sum also gains where a transmitter comes to have a term, and then keeps it."""
        match term.tree:
            case ast.IfExp(test=test, body=body, orelse=ast.Name(id="none")):
                return both(self._of(test, term).never_falls, self._is_falling_ratio(body, term))
        return self._is_falling_ratio(term.tree, term)

    def of(self, expression: Expression) -> Trend:
        return self._of(expression.tree, expression)

    def _value(self, scope: Scope, node: ast.expr, expression: Expression) -> Values:
        if self._route is None:
            return scope.run(expression, part=node)
        ratio = scope.run(self._route.ratio)
        passed = select(within(self._route, ratio), TRUE, FALSE)
        return scope.run(expression, {"ratio": ratio, "passed": passed}, node)

    def _ends(self, node: ast.expr, expression: Expression) -> tuple[Values, Values]:
        """Return the values of a part of an expression at the near distance and the far one."""
        near = self._value(self.near, node, expression)
        if not self._varies(node, expression):
            return near, near
        return near, self._value(self.far, node, expression)

    def _varies(self, node: ast.expr, expression: Expression) -> bool:
        for name in names_in(node):
            if (
                name not in expression.bindings
                or expression.bindings[name].quantity in self._varying
            ):
                return True
        return False

    def _of(self, node: ast.expr, expression: Expression) -> Trend:
        if not self._varies(node, expression):
            return LEVEL
        key = (node, expression, self._route)
        if key not in self._of_parts:
            self._of_parts[key] = self._of_varying(node, expression)
        return self._of_parts[key]

    def _of_varying(self, node: ast.expr, expression: Expression) -> Trend:
        match node:
            case ast.Name(id=name) if name in expression.bindings:
                return self._of_binding(expression.bindings[name])
            case ast.Name(id="ratio") if self._route:
                return self.of(self._route.ratio)
            case ast.Name(id="passed") if self._route:
                return self.of(self._route.ratio).opposite()
            case ast.UnaryOp(op=ast.Not() | ast.USub()):
                return self._of(node.operand, expression).opposite()
            case ast.BinOp():
                return self._of_arithmetic(node, expression)
            case ast.Compare():
                return self._of_comparison(node, expression)
            case ast.BoolOp():
                return self._of_connective(node, expression)
            case ast.IfExp():
                return self._of_choice(node, expression)
            case ast.Call(func=ast.Name(id=name)):
                return self._of_call(name, node.args, expression)
        return NO_TREND

    def _of_arithmetic(self, node: ast.BinOp, expression: Expression) -> Trend:
        left, right = self._of(node.left, expression), self._of(node.right, expression)
        match node.op:
            case ast.Add():
                return left.common_with(right)
            case ast.Sub():
                return left.common_with(right.opposite())
            case ast.Pow():
                trend = self._scaled(
                    self._if_positive(node.left, expression), node.right, expression
                )
                near, far = self._ends(node, expression)
                overflows = _compact(np.isnan(near) != np.isnan(far))
                return trend.only_in(both(right.is_level, ~overflows))
            case ast.Div():
                right = self._if_positive(node.right, expression).opposite()
        of_left = self._scaled(left, node.right, expression)
        return of_left.common_with(self._scaled(right, node.left, expression))

    def _scaled(self, trend: Trend, factor: ast.expr, expression: Expression) -> Trend:
        """Return what becomes of a trend under a factor, which turns it over if negative."""
        if trend.is_level.all():
            return LEVEL
        near, far = self._ends(factor, expression)
        is_monotone = self._of(factor, expression).is_monotone
        kept = trend.only_in(both(is_monotone, _compact(~((near < 0) | (far < 0)))))
        turned = trend.opposite().only_in(both(is_monotone, _compact((near < 0) & (far < 0))))
        never_falls = _either(kept.never_falls, turned.never_falls)
        never_rises = _either(kept.never_rises, turned.never_rises)
        return Trend(never_falls, never_rises).level_in(trend.is_level)

    def _if_positive(self, node: ast.expr, expression: Expression) -> Trend:
        """Return the trend of a divisor or a base, which must not reach zero on the way."""
        trend = self._of(node, expression)
        if trend.is_level.all():
            return LEVEL
        near, far = self._ends(node, expression)
        return trend.only_in(_compact(~((near <= 0) | (far <= 0)))).level_in(trend.is_level)

    def _of_comparison(self, node: ast.Compare, expression: Expression) -> Trend:
        links = []
        for operator, (left, right) in zip(node.ops, pairwise(operands(node)), strict=True):
            trend = self._of(left, expression).common_with(self._of(right, expression).opposite())
            if isinstance(operator, ast.Lt | ast.LtE):
                trend = trend.opposite()
            elif isinstance(operator, ast.Eq | ast.NotEq):
                trend = NO_TREND.level_in(trend.is_level)
            near_left, far_left = self._ends(left, expression)
            near_right, far_right = self._ends(right, expression)
            near = compare(operator, near_left, near_right)
            far = compare(operator, far_left, far_right)
            links.append((trend.level_in(both(trend.is_monotone, _compact(near == far))), near))
        return _joined(links, FALSE)

    def _of_connective(self, node: ast.BoolOp, expression: Expression) -> Trend:
        deciding = FALSE if isinstance(node.op, ast.And) else TRUE

        def operands_in_turn() -> Iterator[tuple[Trend, Truths]]:
            for operand in node.values:
                yield self._of(operand, expression), self._value(self.near, operand, expression)

        return _joined(operands_in_turn(), deciding)

    def _of_choice(self, node: ast.IfExp, expression: Expression) -> Trend:
        stays = self._of(node.test, expression).is_level
        test = self._value(self.near, node.test, expression)
        trend = LEVEL
        for truth, branch in ((TRUE, node.body), (FALSE, node.orelse)):
            is_never_taken = both(stays, _compact(test != truth))
            if not is_never_taken.all():
                trend = trend.common_with(self._of(branch, expression).level_in(is_never_taken))
        if stays.all():
            return trend
        # A change of branch does not show where neither branch has a value.
        for branch in (node.body, node.orelse):
            trend = trend.only_in(_either(stays, self._has_no_value(branch, expression)))
        return trend

    def _has_no_value(self, node: ast.expr, expression: Expression) -> Mask:
        is_unknown = _compact(~is_known(self._value(self.near, node, expression)))
        return both(is_unknown, self._of(node, expression).is_monotone)

    def _of_call(self, name: str, arguments: list[ast.expr], expression: Expression) -> Trend:
        trends = [self._of(argument, expression) for argument in arguments]
        common = reduce(Trend.common_with, trends)
        match name:
            case "min" | "max" | "lowest" | "highest" | "floor":
                return common
            case "round":
                return trends[0].only_in(reduce(Trend.common_with, trends[1:], LEVEL).is_level)
            case "sqrt" | "log10" | "ln":
                return self._if_positive(arguments[0], expression)
            case "given":
                return NO_TREND.level_in(common.is_monotone)
        return NO_TREND.level_in(common.is_level)

    def _of_binding(self, binding: Binding) -> Trend:
        name, unit = binding
        if name not in self._varying:
            return LEVEL
        node = self.ruleset.nodes[name]
        if name not in self._of_quantities:
            trend = NO_TREND
            if isinstance(node, Definition):
                trend = self.of(node.expression)
            elif isinstance(node, LimitColumn):
                trend = self._of_column(node)
            elif isinstance(node, LimitGrid):
                trend = self._of_grid(node)
            self._of_quantities[name] = trend
        trend = self._of_quantities[name]
        # A value that passes through zero has no level in decibels.
        if UNITS[unit].decibels and unit != node.unit:
            return NO_TREND.level_in(trend.is_level)
        return trend

    def _of_column(self, column: LimitColumn) -> Trend:
        table = column.tables.get(self.near.tier)
        if table is None:
            return LEVEL
        segment = self.near.segment(table)
        stays = both(
            self._of_binding(table.key).is_monotone, _compact(segment == self.far.segment(table))
        )
        trend = LEVEL.only_in(stays)
        for index in np.flatnonzero(np.bincount(np.ravel(segment))):
            for row in table.segments[self.near.tier].rows[index]:
                if column.name in row.cells:
                    of_cell = self.of(row.cells[column.name])
                    trend = trend.common_with(of_cell.level_in(_compact(segment != index)))
        return trend

    def _of_grid(self, grid: LimitGrid) -> Trend:
        """A grid rises with an axis along which none of its values falls."""
        near, far = self.near.value(grid.name), self.far.value(grid.name)
        trend = LEVEL
        for position, axis in enumerate(grid.axes):
            of_key = self._of_binding(axis.key)
            if (np.diff(grid.figures, axis=position) < 0).any():
                of_key = NO_TREND.level_in(of_key.is_level)
            trend = trend.common_with(of_key)
        return trend.only_in(_compact(~np.isnan(near) & ~np.isnan(far))).level_in(trend.is_level)
