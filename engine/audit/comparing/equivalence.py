"""Tells whether an edited formula is only another way to write the old one. In doubt it is not.

Plain arithmetic is smooth: it has no corners, so two such formulas that agree on many random values
agree on all. Conditions, `min`, `round` and the like can differ in a spot that no sample meets, so
they must match part for part.
"""

import ast
import copy
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from ...base.array_types import Floats
from ...base.units import UNITS, base_unit, convert
from ...formulas.arrays import run
from ...formulas.syntax import Expression, name_nodes, names_in, operands
from .changes import describe_effect
from .pairing import Pair

NO_UNITS = Pair("", "")
_SAMPLE_SIZE = 500  # so many positive values, and then as many of either sign
_FEWEST_FINITE_RESULTS = _SAMPLE_SIZE / 10
_SAMPLE_EXPONENTS = (-9, 9)
_UNIT_FACTORS = 10.0 ** np.arange(-6, 7)
_SMOOTH_FUNCTIONS = ("sqrt", "log10", "ln")
_MIRRORED = {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.GtE, ast.GtE: ast.LtE}


class Likeness(Enum):
    """How alike an old formula and a new one are."""

    IDENTICAL = auto()  # but for spacing, and the names that a file gives to its inputs
    EQUIVALENT = auto()  # written differently, with the same values
    DIFFERENT = auto()  # or not shown to be equivalent


def likeness_of(old: Sequence[Expression], new: Sequence[Expression], units: Pair[str]) -> Likeness:
    """Compare two lists of formulas one by one. `units` are those of their results."""
    if not old and not new:
        return Likeness.IDENTICAL
    if len(old) != len(new):
        return Likeness.DIFFERENT
    pairs = list(zip(old, new, strict=True))
    if units.old == units.new and all(signature(one) == signature(other) for one, other in pairs):
        return Likeness.IDENTICAL
    if all(is_equivalent(one, other, units) for one, other in pairs):
        return Likeness.EQUIVALENT
    return Likeness.DIFFERENT


def signature(expression: Expression, part: ast.expr | None = None) -> str:
    """Return a text that stands for a formula, or a part of it, whatever its spacing and names."""
    tree = copy.deepcopy(part or expression.tree)
    for name in name_nodes(tree):
        if binding := expression.bindings.get(name.id):
            name.id = f"{binding.quantity} in {binding.unit}"
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            node.value = float(node.value)
    return ast.dump(tree)


def is_equivalent(old: Expression, new: Expression, units: Pair[str] = NO_UNITS) -> bool:
    """Tell whether two formulas surely have the same values. `units` are those of their results."""
    if UNITS[units.old].dimension != UNITS[units.new].dimension:
        return False
    return _FormulaEquivalence(old, new).parts_match(old.tree, new.tree, units)


class _FormulaEquivalence:
    """Compares the parts of two formulas. A quantity has the same sample values in both."""

    def __init__(self, old: Expression, new: Expression) -> None:
        self.old = old
        self.new = new
        self.random = np.random.default_rng(0)
        self.samples: dict[str, Floats] = {}
        # A narrow dip lies at one of the constants, in some unit, or where two quantities are
        # equal. So the sample of every quantity ends in these same values.
        constants = _constants_in(old) + _constants_in(new)
        self.critical_values = np.outer(constants or [1], _UNIT_FACTORS).ravel()

    def parts_match(self, old: ast.expr, new: ast.expr, units: Pair[str] = NO_UNITS) -> bool:
        """Tell whether a part of the old formula surely has the values of a part of the new."""
        if signature(self.old, old) == signature(self.new, new) and units.old == units.new:
            return True
        if _is_smooth(old) and _is_smooth(new) and self._samples_agree(old, new, units):
            return True
        return self._structures_match(old, new, units)

    def _structures_match(self, old: ast.expr, new: ast.expr, units: Pair[str]) -> bool:
        """Tell whether two parts do the same operation on operands that match."""
        old_operands = operands(old)
        new_operands = operands(new)
        if type(old) is not type(new) or len(old_operands) != len(new_operands) or not old_operands:
            return False
        if isinstance(old, ast.IfExp) and isinstance(new, ast.IfExp):
            return (
                self.parts_match(old.test, new.test)
                and self.parts_match(old.body, new.body, units)
                and self.parts_match(old.orelse, new.orelse, units)
            )
        if _is_mirrored(old, new):
            new_operands = new_operands[::-1]
        elif units.old != units.new or _operators(old) != _operators(new):
            return False
        operand_pairs = zip(old_operands, new_operands, strict=True)
        return all(self.parts_match(one, other) for one, other in operand_pairs)

    def _samples_agree(self, old: ast.expr, new: ast.expr, units: Pair[str]) -> bool:
        if _quantities_in(self.old, old) != _quantities_in(self.new, new):
            return False  # a quantity that cancels out may still be missing from a device
        size = 2 * _SAMPLE_SIZE + len(self.critical_values)
        old_values = np.broadcast_to(self._evaluate(self.old, old), size)
        converted = convert(self._evaluate(self.new, new), units.new, units.old)
        new_values = np.broadcast_to(converted, size)
        if np.isfinite(old_values[:_SAMPLE_SIZE]).sum() <= _FEWEST_FINITE_RESULTS:
            return False
        # Most quantities cannot be negative. So beyond the positive samples, a value on one side
        # only is no disagreement.
        is_positive_sample = np.arange(size) < _SAMPLE_SIZE
        has_both = ~(np.isnan(old_values) | np.isnan(new_values))
        is_compared = is_positive_sample | has_both
        return not describe_effect(old_values[is_compared], new_values[is_compared])

    def _sample_of(self, name: str) -> Floats:
        """Return the values of a quantity: positive ones, some of either sign, and the critical."""
        values = 10 ** self.random.uniform(*_SAMPLE_EXPONENTS, 2 * _SAMPLE_SIZE)
        values[_SAMPLE_SIZE:] *= self.random.choice([-1, 1], _SAMPLE_SIZE)
        return self.samples.setdefault(name, np.append(values, self.critical_values))

    def _evaluate(self, formula: Expression, node: ast.expr) -> Floats:
        """Evaluate a part of a formula. What is not smooth in it counts as one more quantity."""
        placeholders: dict[str, Floats] = {}

        def with_placeholders(part: ast.expr) -> ast.expr:
            if not _is_smooth(part):
                name = f"part {len(placeholders)}"
                placeholders[name] = self._sample_of(signature(formula, part))
                return ast.Name(name)
            if isinstance(part, ast.BinOp):
                left = with_placeholders(part.left)
                right = with_placeholders(part.right)
                return ast.BinOp(left, part.op, right)
            if isinstance(part, ast.UnaryOp):
                return ast.UnaryOp(part.op, with_placeholders(part.operand))
            if isinstance(part, ast.Call):
                arguments = [with_placeholders(argument) for argument in part.args]
                return ast.Call(part.func, arguments, [])
            return part

        def read(name: str) -> Floats:
            if name in formula.bindings:
                quantity, unit = formula.bindings[name]
                sample_unit = base_unit(UNITS[unit].dimension)
                values: Floats = convert(self._sample_of(quantity), sample_unit, unit)
                return values
            if name in placeholders:
                return placeholders[name]
            return self._sample_of(name)

        return run(with_placeholders(node), read)


def _is_smooth(node: ast.expr) -> bool:
    """Tell whether a node is plain arithmetic, whatever its operands are."""
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in _SMOOTH_FUNCTIONS
    if isinstance(node, ast.UnaryOp):
        return not isinstance(node.op, ast.Not)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        return not names_in(node.right)  # with a variable exponent, it may decay as fast as exp
    if isinstance(node, ast.Constant):
        return not isinstance(node.value, str)
    return isinstance(node, ast.BinOp | ast.Name)


def _is_mirrored(old: ast.expr, new: ast.expr) -> bool:
    """Tell whether two comparisons run in opposite directions, as `a < b` and `b > a` do."""
    if not (isinstance(old, ast.Compare) and isinstance(new, ast.Compare)):
        return False
    new_operators = [type(operator) for operator in new.ops]
    mirrored = [_MIRRORED.get(operator, operator) for operator in reversed(new_operators)]
    return _operators(old) == mirrored and mirrored != new_operators


def _operators(node: ast.expr) -> list[object]:
    """Return the function that a node calls, or the types of its operators."""
    if isinstance(node, ast.Call):
        return [ast.unparse(node.func)]
    if isinstance(node, ast.Compare):
        return [type(operator) for operator in node.ops]
    return [type(getattr(node, "op", None))]


def _constants_in(formula: Expression) -> list[float]:
    constants = []
    for node in ast.walk(formula.tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            constants.append(node.value)
    return constants


def _quantities_in(formula: Expression, node: ast.expr) -> set[str]:
    quantities = set()
    for name in names_in(node):
        binding = formula.bindings.get(name)
        quantities.add(binding.quantity if binding else name)
    return quantities
