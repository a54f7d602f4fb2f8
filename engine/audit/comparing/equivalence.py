"""Whether a formula was only rewritten. In doubt the answer is no.

Plain arithmetic has no corners, so two such formulas that agree on many random values agree on all.
Conditions, `min`, `round` and the like can differ in a spot that no sample meets, so they must
match part for part.
"""

import ast

import numpy as np

from ...base.array_types import Values
from ...base.units import UNITS, base_unit, convert
from ...formulas.arrays import run
from ...formulas.syntax import Expression, names_in, operands
from .changes import effect_on, signature

_SAMPLES = 500
_SMOOTH_FUNCTIONS = ("sqrt", "log10", "ln")
_MIRRORED = {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.GtE, ast.GtE: ast.LtE}


def is_equivalent(old: Expression, new: Expression, units: tuple[str, str] = ("", "")) -> bool:
    if UNITS[units[0]].dimension != UNITS[units[1]].dimension:
        return False
    return _FormulaEquivalence(old, new).same(old.tree, new.tree, units)


def _is_smooth(node: ast.expr) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in _SMOOTH_FUNCTIONS
    if isinstance(node, ast.UnaryOp):
        return not isinstance(node.op, ast.Not)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        return not names_in(node.right)  # else it may die away as fast as exp does
    if isinstance(node, ast.Constant):
        return not isinstance(node.value, str)
    return isinstance(node, ast.BinOp | ast.Name)


class _FormulaEquivalence:
    def __init__(self, old: Expression, new: Expression) -> None:
        self.old, self.new = old, new
        self.random = np.random.default_rng(0)
        self.samples: dict[str, Values] = {}
        # A notch lies at one of the constants, in some unit, or where two quantities are equal.
        nodes = (node for side in (old, new) for node in ast.walk(side.tree))
        constants = [
            n.value
            for n in nodes
            if isinstance(n, ast.Constant) and isinstance(n.value, int | float)
        ]
        self.shared = np.outer(constants or [1], 10.0 ** np.arange(-6, 7)).ravel()

    def same(self, one: ast.expr, other: ast.expr, units: tuple[str, str] = ("", "")) -> bool:
        if signature(self.old, one) == signature(self.new, other) and units[0] == units[1]:
            return True
        if _is_smooth(one) and _is_smooth(other) and self._agree(one, other, units):
            return True
        parts, others = operands(one), operands(other)
        if type(one) is not type(other) or len(parts) != len(others) or not parts:
            return False
        if isinstance(one, ast.IfExp):
            branches = zip(parts[1:], others[1:], strict=True)
            return self.same(parts[0], others[0]) and all(self.same(*b, units) for b in branches)
        if isinstance(one, ast.Compare) and isinstance(other, ast.Compare):
            mirrored = [_MIRRORED.get(type(op), type(op)) for op in reversed(other.ops)]
            if _operators(one) == mirrored != _operators(other):
                return all(map(self.same, parts, reversed(others)))
        is_alike = units[0] == units[1] and _operators(one) == _operators(other)
        return is_alike and all(map(self.same, parts, others))

    def _agree(self, one: ast.expr, other: ast.expr, units: tuple[str, str]) -> bool:
        if _quantities(self.old, one) != _quantities(self.new, other):
            return False  # one that cancels out may still be missing
        size = 2 * _SAMPLES + len(self.shared)
        before = np.broadcast_to(self._value(self.old, one), size)
        after = np.broadcast_to(convert(self._value(self.new, other), units[1], units[0]), size)
        # Most quantities cannot be negative, so there only two figures can disagree.
        counts = (np.arange(size) < _SAMPLES) | ~(np.isnan(before) | np.isnan(after))
        is_known = np.isfinite(before[:_SAMPLES]).sum() > _SAMPLES / 10
        return bool(is_known and not effect_on(before[counts], after[counts]))

    def _sample(self, key: str) -> Values:
        sizes = 10 ** self.random.uniform(-9, 9, 2 * _SAMPLES)
        sizes[_SAMPLES:] *= self.random.choice([-1, 1], _SAMPLES)
        return self.samples.setdefault(key, np.append(sizes, self.shared))

    def _value(self, owner: Expression, node: ast.expr) -> Values:
        """Each part that is not plain arithmetic stands in as a quantity of its own."""
        stand_ins: dict[str, Values] = {}

        def smoothed(part: ast.expr) -> ast.expr:
            if not _is_smooth(part):
                stand_ins[name := f"part {len(stand_ins)}"] = self._sample(signature(owner, part))
                return ast.Name(name)
            if isinstance(part, ast.BinOp):
                return ast.BinOp(smoothed(part.left), part.op, smoothed(part.right))
            if isinstance(part, ast.UnaryOp):
                return ast.UnaryOp(part.op, smoothed(part.operand))
            if isinstance(part, ast.Call):
                return ast.Call(part.func, list(map(smoothed, part.args)), [])
            return part

        def read(name: str) -> Values:
            if name not in owner.bindings:
                return stand_ins[name] if name in stand_ins else self._sample(name)
            quantity, unit = owner.bindings[name]
            return convert(self._sample(quantity), base_unit(UNITS[unit].dimension), unit)

        return run(smoothed(node), read)


def _quantities(owner: Expression, node: ast.expr) -> set[str]:
    return {owner.bindings[n].quantity if n in owner.bindings else n for n in names_in(node)}


def _operators(node: ast.expr) -> list[object]:
    if isinstance(node, ast.Call):
        return [ast.unparse(node.func)]
    return [type(op) for op in getattr(node, "ops", [getattr(node, "op", None)])]
