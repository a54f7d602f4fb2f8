"""Finds the formulas that have one value in every row, because an input was never given.

Most of a ruleset is about dishes, measurements and bands that a device does not have. Those
formulas are then never run.
"""

import ast
from functools import lru_cache

from ..base.array_types import Values
from ..formulas.arrays import FALSE, NAN, TRUE
from ..formulas.syntax import Expression, operands
from ..model.keys import Key
from ..model.ruleset import TIER, Definition, Ruleset

_SKIP_ABSENT_ARGUMENTS = ("lowest", "highest")


class AbsentInputs:
    """Each method returns NAN, FALSE or TRUE, or None if the formula has to be run."""

    def __init__(self, ruleset: Ruleset, given_inputs: frozenset[str]) -> None:
        self._ruleset = ruleset
        self._given_inputs = given_inputs | {TIER}
        self._by_quantity: dict[str, Values | None] = {}
        self._by_expression: dict[Expression, Values | None] = {}

    def of_quantity(self, name: str) -> Values | None:
        if name not in self._by_quantity:
            self._by_quantity[name] = self._find_quantity(name)
        return self._by_quantity[name]

    def of_expression(self, expression: Expression) -> Values | None:
        if expression not in self._by_expression:
            self._by_expression[expression] = self._of_part(expression.tree, expression)
        return self._by_expression[expression]

    def _find_quantity(self, name: str) -> Values | None:
        node = self._ruleset.nodes[name]
        if name in self._given_inputs:
            return None
        if isinstance(node, Definition):
            return self.of_expression(node.expression)
        if not isinstance(node, Key) or node.default is not None:
            return None
        if node.input in self._given_inputs:
            return None
        return self.of_quantity(node.also_from) if node.also_from else NAN

    def _of_part(self, part: ast.expr, expression: Expression) -> Values | None:
        match part:
            case ast.Name(id="none"):
                return NAN
            case ast.Name(id=name) if name in expression.bindings:
                return self.of_quantity(expression.bindings[name].quantity)
            case ast.IfExp():
                return self._of_choice(part, expression)
            case ast.Name() | ast.Constant() | ast.Compare():
                return None
        values = [self._of_part(operand, expression) for operand in operands(part)]
        match part:
            case ast.BoolOp(op=ast.And()):
                return _joined(values, deciding=FALSE, neutral=TRUE)
            case ast.BoolOp():
                return _joined(values, deciding=TRUE, neutral=FALSE)
            case ast.UnaryOp(op=ast.Not()):
                if values[0] is None:
                    return None
                return FALSE if values[0] is TRUE else TRUE
            case ast.Call(func=ast.Name(id="given")):
                return FALSE if values[0] is NAN else None
            case ast.Call(func=ast.Name(id=name)) if name in _SKIP_ABSENT_ARGUMENTS:
                return NAN if all(value is NAN for value in values) else None
        return NAN if any(value is NAN for value in values) else None

    def _of_choice(self, choice: ast.IfExp, expression: Expression) -> Values | None:
        test = self._of_part(choice.test, expression)
        if test is not None:
            return self._of_part(choice.body if test is TRUE else choice.orelse, expression)
        for branch in (choice.body, choice.orelse):
            if self._of_part(branch, expression) is not NAN:
                return None
        return NAN


def _joined(conditions: list[Values | None], deciding: Values, neutral: Values) -> Values | None:
    if any(condition is deciding for condition in conditions):
        return deciding
    return neutral if all(condition is neutral for condition in conditions) else None


absent_inputs = lru_cache(maxsize=256)(AbsentInputs)
