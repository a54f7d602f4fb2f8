"""Shows from the shape of a ruleset's formulas that a greater distance does no harm.

A formula is read once for all rows. Only signs and conditions are looked at row by row, at the two
ends of a stretch of distance. What cannot be shown here is left to a search.
"""

import ast
from collections.abc import Iterable
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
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

    never_falls: Values
    never_rises: Values

    @property
    def is_level(self) -> Values:
        return both(self.never_falls, self.never_rises)

    @property
    def is_monotone(self) -> Values:
        return _either(self.never_falls, self.never_rises)

    def opposite(self) -> "Trend":
        return Trend(self.never_rises, self.never_falls)

    def common_with(self, other: "Trend") -> "Trend":
        """Return the trend of a sum, and of anything else that rises with both its parts."""
        return Trend(*map(both, self, other))

    def only_in(self, rows: Values) -> "Trend":
        return Trend(both(self.never_falls, rows), both(self.never_rises, rows))

    def level_in(self, rows: Values) -> "Trend":
        return Trend(_either(self.never_falls, rows), _either(self.never_rises, rows))


LEVEL = Trend(EVERY_ROW, EVERY_ROW)
RISING = Trend(EVERY_ROW, NO_ROW)
NO_TREND = Trend(NO_ROW, NO_ROW)


def _either(one: Values, other: Values) -> Values:
    return ~both(~one, ~other)


def _rows(mask: Values) -> Values:
    """Return a mask that is the same in all rows as a scalar, which costs nothing further."""
    return select(mask, EVERY_ROW, NO_ROW)


def _joined(conditions: Iterable[tuple[Trend, Values]], deciding: np.int8) -> Trend:
    """Return the trend of `and` or `or`, from each condition's trend and its nearest value."""
    trend, is_decided = LEVEL, NO_ROW
    for of_condition, value in conditions:
        is_decided = _either(is_decided, both(of_condition.is_level, _rows(value == deciding)))
        if is_decided.all():
            return LEVEL
        trend = trend.common_with(of_condition)
    return trend.level_in(is_decided)


class MovedScope(Scope):
    """The same rows at another distance. What does not rest on the distance is computed once."""

    def __init__(self, origin: Scope, distance: float) -> None:
        columns = origin.columns | {DISTANCE: np.float64(distance)}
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

    def verdict_never_worsens(self, with_sums: bool) -> Values:
        """Return the rows that keep a pass as the distance grows, and keep one for their sums."""
        shown = self.nothing_intervenes()
        for route in self.ruleset.routes:
            shown = both(shown, self.route_never_worsens(route, with_sums))
        for way in self.ruleset.group_routes if with_sums else ():
            is_shut, never_shuts = self._conditions(way)
            if way.if_over == "inconclusive" and way.kind != "measurement":
                never_shuts = NO_ROW  # it takes a pass away where it comes to apply
            shown = both(shown, _either(is_shut, never_shuts))
        return shown

    def nothing_intervenes(self) -> Values:
        """Return the rows whose pass no caution, measurement or missing key can take away."""
        shown = EVERY_ROW
        for name in self.ruleset.required:
            shown = both(shown, _rows(is_known(self.near.value(name))))
        for rule in self.ruleset.cautions:
            if rule.stops and rule.when and not rule.routes:
                shown = both(shown, self.of(rule.when).never_rises)
            elif rule.stops:
                # It stops the route that decides, and another may come to decide.
                shown = both(shown, self._is_always(rule.when, FALSE) if rule.when else NO_ROW)
        for route in self.ruleset.routes:
            if route.kind == "measurement":
                is_absent = _rows(np.isnan(self.near.run(route.ratio)))
                shown = both(shown, both(is_absent, self.of(route.ratio).is_monotone))
        return shown

    def route_never_worsens(self, route: Route, with_sums: bool = False) -> Values:
        if route.kind == "measurement":
            return EVERY_ROW
        is_shut, shown = self._conditions(route)
        if is_shut.all():
            return EVERY_ROW
        shown = both(shown, self._is_falling_ratio(route.ratio.tree, route.ratio))
        self._route = route
        for way in self.ruleset.group_routes if with_sums else ():
            for total in way.sums:
                if (term := total.terms.get(route.id)) and term.text != "ratio":
                    shown = both(shown, self._is_improving_term(term))
        self._route = None
        return _either(is_shut, shown)

    def _conditions(self, way: BaseRoute) -> tuple[Values, Values]:
        """Return the rows that a way is shut to all along, and those that it never shuts out."""
        is_shut, never_shuts = NO_ROW, EVERY_ROW
        for condition in way.conditions:
            trend = self.of(condition.test)
            is_unmet = _rows(self.near.run(condition.test) != TRUE)
            is_shut = _either(is_shut, both(trend.is_level, is_unmet))
            if is_shut.all():
                break
            never_shuts = both(never_shuts, trend.never_falls)
        return is_shut, never_shuts

    def _is_always(self, condition: Expression, truth: np.int8) -> Values:
        return both(self.of(condition).is_level, _rows(self.near.run(condition) == truth))

    def _is_falling_ratio(self, node: ast.expr, owner: Expression) -> Values:
        """A ratio that turns negative, or overflows, shows nothing."""
        near, far = self._ends(node, owner)
        return both(self._of(node, owner).never_rises, _rows((far >= 0) | np.isnan(near)))

    def _is_improving_term(self, term: Expression) -> Values:
        """A sum also gains where a transmitter comes to have a term, and then keeps it."""
        match term.tree:
            case ast.IfExp(test=test, body=body, orelse=ast.Name(id="none")):
                return both(self._of(test, term).never_falls, self._is_falling_ratio(body, term))
        return self._is_falling_ratio(term.tree, term)

    def of(self, expression: Expression) -> Trend:
        return self._of(expression.tree, expression)

    def _value(self, scope: Scope, node: ast.expr, owner: Expression) -> Values:
        if self._route is None:
            return scope.run(owner, part=node)
        ratio = scope.run(self._route.ratio)
        passed = select(within(self._route, ratio), TRUE, FALSE)
        return scope.run(owner, {"ratio": ratio, "passed": passed}, node)

    def _ends(self, node: ast.expr, owner: Expression) -> tuple[Values, Values]:
        near = self._value(self.near, node, owner)
        return near, self._value(self.far, node, owner) if self._varies(node, owner) else near

    def _varies(self, node: ast.expr, owner: Expression) -> bool:
        for name in names_in(node):
            if name not in owner.bindings or owner.bindings[name].quantity in self._varying:
                return True
        return False

    def _of(self, node: ast.expr, owner: Expression) -> Trend:
        if not self._varies(node, owner):
            return LEVEL
        if (key := (node, owner, self._route)) not in self._of_parts:
            self._of_parts[key] = self._of_varying(node, owner)
        return self._of_parts[key]

    def _of_varying(self, node: ast.expr, owner: Expression) -> Trend:
        match node:
            case ast.Name(id=name) if name in owner.bindings:
                return self._of_binding(owner.bindings[name])
            case ast.Name(id="ratio") if self._route:
                return self.of(self._route.ratio)
            case ast.Name(id="passed") if self._route:
                return self.of(self._route.ratio).opposite()
            case ast.UnaryOp(op=ast.Not() | ast.USub()):
                return self._of(node.operand, owner).opposite()
            case ast.BinOp():
                return self._of_arithmetic(node, owner)
            case ast.Compare():
                return self._of_comparison(node, owner)
            case ast.BoolOp():
                return self._of_connective(node, owner)
            case ast.IfExp():
                return self._of_choice(node, owner)
            case ast.Call(func=ast.Name(id=name)):
                return self._of_call(name, node.args, owner)
        return NO_TREND

    def _of_arithmetic(self, node: ast.BinOp, owner: Expression) -> Trend:
        left, right = self._of(node.left, owner), self._of(node.right, owner)
        match node.op:
            case ast.Add():
                return left.common_with(right)
            case ast.Sub():
                return left.common_with(right.opposite())
            case ast.Pow():
                trend = self._scaled(self._if_positive(node.left, owner), node.right, owner)
                near, far = self._ends(node, owner)
                overflows = _rows(np.isnan(near) != np.isnan(far))
                return trend.only_in(both(right.is_level, ~overflows))
            case ast.Div():
                right = self._if_positive(node.right, owner).opposite()
        of_left = self._scaled(left, node.right, owner)
        return of_left.common_with(self._scaled(right, node.left, owner))

    def _scaled(self, trend: Trend, factor: ast.expr, owner: Expression) -> Trend:
        """Return what becomes of a trend under a factor, which turns it over if negative."""
        if trend.is_level.all():
            return LEVEL
        near, far = self._ends(factor, owner)
        is_monotone = self._of(factor, owner).is_monotone
        kept = trend.only_in(both(is_monotone, _rows(~((near < 0) | (far < 0)))))
        turned = trend.opposite().only_in(both(is_monotone, _rows((near < 0) & (far < 0))))
        return Trend(*map(_either, kept, turned)).level_in(trend.is_level)

    def _if_positive(self, node: ast.expr, owner: Expression) -> Trend:
        """Return the trend of a divisor or a base, which must not reach zero on the way."""
        trend = self._of(node, owner)
        if trend.is_level.all():
            return LEVEL
        near, far = self._ends(node, owner)
        return trend.only_in(_rows(~((near <= 0) | (far <= 0)))).level_in(trend.is_level)

    def _of_comparison(self, node: ast.Compare, owner: Expression) -> Trend:
        links = []
        for operator, (left, right) in zip(node.ops, pairwise(operands(node)), strict=True):
            trend = self._of(left, owner).common_with(self._of(right, owner).opposite())
            if isinstance(operator, ast.Lt | ast.LtE):
                trend = trend.opposite()
            elif isinstance(operator, ast.Eq | ast.NotEq):
                trend = NO_TREND.level_in(trend.is_level)
            sides = zip(self._ends(left, owner), self._ends(right, owner), strict=True)
            near, far = (compare(operator, *values) for values in sides)
            links.append((trend.level_in(both(trend.is_monotone, _rows(near == far))), near))
        return _joined(links, FALSE)

    def _of_connective(self, node: ast.BoolOp, owner: Expression) -> Trend:
        deciding = FALSE if isinstance(node.op, ast.And) else TRUE
        parts = ((self._of(o, owner), self._value(self.near, o, owner)) for o in node.values)
        return _joined(parts, deciding)

    def _of_choice(self, node: ast.IfExp, owner: Expression) -> Trend:
        stays = self._of(node.test, owner).is_level
        test = self._value(self.near, node.test, owner)
        trend = LEVEL
        for truth, branch in ((TRUE, node.body), (FALSE, node.orelse)):
            is_never_taken = both(stays, _rows(test != truth))
            if not is_never_taken.all():
                trend = trend.common_with(self._of(branch, owner).level_in(is_never_taken))
        if stays.all():
            return trend
        # A change of branch does not show where neither branch has a value.
        for branch in (node.body, node.orelse):
            trend = trend.only_in(_either(stays, self._is_void(branch, owner)))
        return trend

    def _is_void(self, node: ast.expr, owner: Expression) -> Values:
        is_unknown = _rows(~is_known(self._value(self.near, node, owner)))
        return both(is_unknown, self._of(node, owner).is_monotone)

    def _of_call(self, name: str, arguments: list[ast.expr], owner: Expression) -> Trend:
        trends = [self._of(argument, owner) for argument in arguments]
        common = reduce(Trend.common_with, trends)
        match name:
            case "min" | "max" | "lowest" | "highest" | "floor":
                return common
            case "round":
                return trends[0].only_in(reduce(Trend.common_with, trends[1:], LEVEL).is_level)
            case "sqrt" | "log10" | "ln":
                return self._if_positive(arguments[0], owner)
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
            self._of_binding(table.key).is_monotone, _rows(segment == self.far.segment(table))
        )
        trend = LEVEL.only_in(stays)
        for index in np.flatnonzero(np.bincount(np.ravel(segment))):
            for row in table.segments[self.near.tier].rows[index]:
                if column.name in row.cells:
                    of_cell = self.of(row.cells[column.name])
                    trend = trend.common_with(of_cell.level_in(_rows(segment != index)))
        return trend

    def _of_grid(self, grid: LimitGrid) -> Trend:
        """A grid follows an axis along which none of its figures falls."""
        near, far = self.near.value(grid.name), self.far.value(grid.name)
        trend = LEVEL
        for position, axis in enumerate(grid.axes):
            of_key = self._of_binding(axis.key)
            if (np.diff(grid.figures, axis=position) < 0).any():
                of_key = NO_TREND.level_in(of_key.is_level)
            trend = trend.common_with(of_key)
        return trend.only_in(_rows(~np.isnan(near) & ~np.isnan(far))).level_in(trend.is_level)
