"""Parses an expression and checks all of it, branches not taken included."""

import ast
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from ..base.documents import Text
from ..base.errors import BadValueError, Place, suggest
from ..base.units import UNITS
from .arrays import CONSTANTS, FUNCTIONS, OPERATORS

MAX_LENGTH = 500
MAX_DEPTH = 30
Kind = Literal["number", "condition", "word"]
_COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
_WARNED_OF = re.compile(
    r"\\|(?<![\w'\"-])[\d.]+(?:[eE][-+]?\d+)?(?:if|else|and|or|not|in|is|for)"
)  # as in 1if
_LINEAR = "read the quantity in a linear unit under inputs, or write 10**(x / 10)"
_ALLOWED = "use numbers, names, + - * / **, comparisons, and, or, not, 'a if test else b'"


class Binding(NamedTuple):
    """What a name in an expression stands for: a quantity, in a unit."""

    quantity: str
    unit: str


@dataclass(frozen=True, eq=False)
class Expression:
    text: str
    tree: ast.expr
    place: Place
    bindings: Mapping[str, Binding]  # every name used, but for constants and `ratio`, `passed`

    @classmethod
    def of(cls, name: Text, unit: str) -> "Expression":
        """One quantity, by its own name."""
        return cls(str(name), ast.Name(name), name.place, {name: Binding(str(name), unit)})

    @property
    def compact(self) -> str:
        """As a printed table would have it: f/1500."""
        return self.text.replace(" / ", "/").replace(" * ", "*")


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        message = f"the expression is over the limit of {MAX_LENGTH} characters"
        raise BadValueError(message, "split it into definitions")
    if "^" in text:
        raise BadValueError("'^' is not a power here", "write ** instead, as in f**2")
    if "#" in text or not text.isascii():
        raise BadValueError("the expression has a character that is not allowed", _ALLOWED)
    try:
        if _WARNED_OF.search(text):
            raise SyntaxError
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        remedy = "check the brackets, and write * between factors; " + _ALLOWED
        raise BadValueError(f"cannot read the expression '{text}'", remedy) from None
    _check_depth(tree, 0)
    return tree


def _check_depth(node: ast.AST, depth: int) -> None:
    if depth > MAX_DEPTH:
        message = f"the expression is nested over the limit of {MAX_DEPTH} levels"
        raise BadValueError(message, "split it into definitions")
    for child in ast.iter_child_nodes(node):
        _check_depth(child, depth + 1)


def operands(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.Name() | ast.Constant():
            return []
        case ast.BinOp():
            return [node.left, node.right]
        case ast.Call():
            return node.args
        case ast.Compare():
            return [node.left, *node.comparators]
        case ast.BoolOp():
            return node.values
        case ast.IfExp():
            return [node.test, node.body, node.orelse]
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]


def name_nodes(node: ast.expr) -> Iterator[ast.Name]:
    """Not the names of functions, which are apart from those of quantities."""
    if isinstance(node, ast.Name) and node.id not in CONSTANTS:
        yield node
    for child in operands(node):
        yield from name_nodes(child)


@lru_cache(maxsize=8192)
def names_in(node: ast.expr) -> tuple[str, ...]:
    """Of a tree that is no longer changed."""
    return tuple(name.id for name in name_nodes(node))


class KindChecker:
    """Tells numbers from conditions and words, and refuses what is none of them."""

    def __init__(
        self, kind_of: Callable[[str], Kind], words_of: Callable[[str], tuple[str, ...]]
    ) -> None:
        self.kind_of, self.words_of = kind_of, words_of

    def require(self, node: ast.expr, wanted: Kind) -> None:
        if (found := self.kind(node)) != wanted:
            remedy = (
                "compare it, as in R < 20" if wanted == "condition" else "use 'a if test else b'"
            )
            raise BadValueError(f"'{ast.unparse(node)}' is a {found}, not a {wanted}", remedy)

    def require_all(self, nodes: list[ast.expr], wanted: Kind) -> Kind:
        for node in nodes:
            self.require(node, wanted)
        return wanted

    def kind(self, node: ast.expr) -> Kind:
        match node:
            case ast.Constant(value=int(value) | float(value)) if not isinstance(value, bool):
                if value > 1e300:
                    raise BadValueError("a number is too large", "check its exponent")
                return "number"
            case ast.Name(id=name):
                return "number" if name in CONSTANTS else self.kind_of(name)
            case ast.BoolOp() | ast.UnaryOp(op=ast.Not()):
                return self.require_all(operands(node), "condition")
            case ast.BinOp(op=op) | ast.UnaryOp(op=op) if type(op) in OPERATORS:
                return self.require_all(operands(node), "number")
            case ast.Compare(
                left=ast.Name(id=name),
                ops=[ast.Eq() | ast.NotEq()],
                comparators=[ast.Constant(value=str(word))],
            ):
                self.require(node.left, "word")
                if word not in self.words_of(name):
                    raise BadValueError(
                        f"'{word}' is not a valid {name}", suggest(word, self.words_of(name))
                    )
                return "condition"
            case ast.Compare(ops=ops) if all(isinstance(op, _COMPARISONS) for op in ops):
                self.require_all(operands(node), "number")
                return "condition"
            case ast.IfExp() if (kind := self.kind(node.body)) != "word":
                self.require(node.test, "condition")
                return self.require_all([node.orelse], kind)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                _check_call(name, len(node.args))
                if name == "given" and self.kind(node.args[0]) == "word":
                    return "condition"
                self.require_all(node.args, "number")
                return "condition" if name == "given" else "number"
        remedy = "write 1500, not 1,500" if isinstance(node, ast.Tuple) else _ALLOWED
        raise BadValueError(f"'{ast.unparse(node)}' is not allowed in an expression", remedy)


def _check_call(name: str, given: int) -> None:
    if name not in FUNCTIONS:
        raise BadValueError(f"unknown function '{name}'", suggest(name, FUNCTIONS))
    _, least, most = FUNCTIONS[name]
    if not least <= given <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        raise BadValueError(f"{name}() is given {given} arguments", f"give it {wanted}")


def check_units(expression: Expression, result_unit: str) -> None:
    """One dimension has one unit in an expression: W/m2 over mW/cm2 is out by ten."""
    named = {f"'{name}'": binding.unit for name, binding in expression.bindings.items()}
    if not UNITS[result_unit].decibels:
        named["the result"] = result_unit
    has_levels = any(UNITS[binding.unit].decibels for binding in expression.bindings.values())
    if has_levels and _is_level(expression.tree, expression) and not UNITS[result_unit].decibels:
        raise BadValueError("the result is in decibels, but is not declared so", _LINEAR)
    for call in ast.walk(expression.tree) if "cos" in expression.text else ():
        if (
            isinstance(call, ast.Call)
            and ast.unparse(call.func) == "cos"
            and _is_in_degrees(call.args, expression)
        ):
            raise BadValueError("cos() takes radians", "write 'x: <quantity> in rad' under inputs")
    first: dict[str, tuple[str, str]] = {}
    for name, unit in named.items():
        other, other_unit = first.setdefault(UNITS[unit].dimension, (name, unit))
        if unit != other_unit and UNITS[unit].dimension != "number":
            remedy = f"bring both to one unit under inputs, as in 'x: <quantity> in {unit}'"
            raise BadValueError(f"{other} is in {other_unit} but {name} is in {unit}", remedy)


def _is_in_degrees(nodes: list[ast.expr], owner: Expression) -> bool:
    bound = (owner.bindings.get(name) for node in nodes for name in names_in(node))
    return any(binding and binding.unit == "deg" for binding in bound)


def _is_level(node: ast.expr, owner: Expression) -> bool:
    """Whether a part is in decibels. Such levels may be added and scaled, but are no factors."""
    if isinstance(node, ast.Name):
        return node.id in owner.bindings and bool(UNITS[owner.bindings[node.id].unit].decibels)
    levels = [_is_level(part, owner) for part in operands(node)]
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        is_divisor = levels[1] and isinstance(node.op, ast.Div)
        if is_divisor or (any(levels) and any(names_in(node.left)) and any(names_in(node.right))):
            raise BadValueError(f"'{ast.unparse(node)}' takes decibels as a factor", _LINEAR)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        return levels[0]
    is_other = isinstance(node, ast.Call) and ast.unparse(node.func) in ("given", "exp")
    return any(levels) and not is_other and not isinstance(node, ast.Compare)
