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
_LARGEST_NUMBER = 1e300
# Python's parser would print a warning for a backslash, or for a number that runs into a keyword.
_PYTHON_WARNS_OF = re.compile(
    r"\\|(?<![\w'\"-])[\d.]+(?:[eE][-+]?\d+)?(?:if|else|and|or|not|in|is|for)"
)
_DECIBEL_REMEDY = "read the quantity in a linear unit under inputs, or write 10**(x / 10)"
_SYNTAX_REMEDY = "use numbers, names, + - * / **, comparisons, and, or, not, 'a if test else b'"


class Binding(NamedTuple):
    """What a name in an expression stands for: a quantity, in a unit."""

    quantity: str
    unit: str


@dataclass(frozen=True, eq=False)
class Expression:
    """A formula or a condition of a rule file, with what its names stand for."""

    text: str
    tree: ast.expr
    place: Place
    bindings: Mapping[str, Binding]  # every name used, but for constants and `ratio`, `passed`

    @classmethod
    def of(cls, name: Text, unit: str) -> "Expression":
        """Return the expression that only reads the quantity of this name."""
        return cls(str(name), ast.Name(name), name.place, {name: Binding(str(name), unit)})

    @property
    def compact(self) -> str:
        """The text as a printed table would have it, such as f/1500."""
        return self.text.replace(" / ", "/").replace(" * ", "*")


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    """Return the tree of an expression. `KindChecker` must accept it before it is run."""
    if len(text) > MAX_LENGTH:
        message = f"the expression is over the limit of {MAX_LENGTH} characters"
        raise BadValueError(message, "split it into definitions")
    if "^" in text:
        raise BadValueError("'^' is not a power here", "write ** instead, as in f**2")
    if "#" in text or not text.isascii():
        raise BadValueError("the expression has a character that is not allowed", _SYNTAX_REMEDY)
    try:
        if _PYTHON_WARNS_OF.search(text):
            raise SyntaxError
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        remedy = "check the brackets, and write * between factors; " + _SYNTAX_REMEDY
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
    """Return the expressions directly within a node, without the name of a called function."""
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
    """Yield the names that an expression reads, without those of constants and functions."""
    if isinstance(node, ast.Name) and node.id not in CONSTANTS:
        yield node
    for child in operands(node):
        yield from name_nodes(child)


@lru_cache(maxsize=8192)
def names_in(node: ast.expr) -> tuple[str, ...]:
    """Return the names that an expression reads. They are cached, so the tree must not change."""
    return tuple(name.id for name in name_nodes(node))


class KindChecker:
    """Tells numbers from conditions and words, and refuses what is none of them.

    `kind_of` gives the kind of a name, and `words_of` the words that a name may have as its value.
    """

    def __init__(
        self, kind_of: Callable[[str], Kind], words_of: Callable[[str], tuple[str, ...]]
    ) -> None:
        self._kind_of = kind_of
        self._words_of = words_of

    def require(self, node: ast.expr, wanted: Kind) -> None:
        """Check all of an expression, and refuse it unless it is of the wanted kind."""
        kind = self.kind(node)
        if kind == wanted:
            return
        message = f"'{ast.unparse(node)}' is a {kind}, not a {wanted}"
        if wanted == "condition":
            raise BadValueError(message, "compare it, as in R < 20")
        raise BadValueError(message, "use 'a if test else b'")

    def kind(self, node: ast.expr) -> Kind:
        """Check all of an expression, and return its kind."""
        match node:
            case ast.Constant(value=int(value) | float(value)) if not isinstance(value, bool):
                if value > _LARGEST_NUMBER:
                    raise BadValueError("a number is too large", "check its exponent")
                return "number"
            case ast.Name(id=name):
                return "number" if name in CONSTANTS else self._kind_of(name)
            case ast.BoolOp() | ast.UnaryOp(op=ast.Not()):
                self._require_operands(node, "condition")
                return "condition"
            case ast.BinOp(op=operator) | ast.UnaryOp(op=operator) if type(operator) in OPERATORS:
                self._require_operands(node, "number")
                return "number"
            case ast.Compare(
                left=ast.Name(id=name),
                ops=[ast.Eq() | ast.NotEq()],
                comparators=[ast.Constant(value=str(word))],
            ):
                self.require(node.left, "word")
                self._check_word(name, word)
                return "condition"
            case ast.Compare() if all(isinstance(operator, _COMPARISONS) for operator in node.ops):
                self._require_operands(node, "number")
                return "condition"
            case ast.IfExp():
                branch_kind = self.kind(node.body)
                if branch_kind != "word":
                    self.require(node.test, "condition")
                    self.require(node.orelse, branch_kind)
                    return branch_kind
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._kind_of_call(name, node)
        remedy = "write 1500, not 1,500" if isinstance(node, ast.Tuple) else _SYNTAX_REMEDY
        raise BadValueError(f"'{ast.unparse(node)}' is not allowed in an expression", remedy)

    def _require_operands(self, node: ast.expr, wanted: Kind) -> None:
        for operand in operands(node):
            self.require(operand, wanted)

    def _check_word(self, name: str, word: str) -> None:
        words = self._words_of(name)
        if word not in words:
            raise BadValueError(f"'{word}' is not a valid {name}", suggest(word, words))

    def _kind_of_call(self, name: str, call: ast.Call) -> Kind:
        _check_call(name, len(call.args))
        if name != "given":
            self._require_operands(call, "number")
            return "number"
        (argument,) = call.args
        if self.kind(argument) != "word":
            self.require(argument, "number")
        return "condition"


def _check_call(name: str, argument_count: int) -> None:
    if name not in FUNCTIONS:
        raise BadValueError(f"unknown function '{name}'", suggest(name, FUNCTIONS))
    function = FUNCTIONS[name]
    if function.min_arguments <= argument_count <= function.max_arguments:
        return
    remedy = f"give it {function.min_arguments}"
    if function.max_arguments != function.min_arguments:
        remedy += f" to {function.max_arguments}"
    raise BadValueError(f"{name}() is given {argument_count} arguments", remedy)


def check_units(expression: Expression, result_unit: str) -> None:
    """Refuse an expression whose units would silently give a wrong number."""
    _check_decibels(expression, result_unit)
    _check_angles(expression)
    _check_one_unit_per_dimension(expression, result_unit)


def _check_decibels(expression: Expression, result_unit: str) -> None:
    if not any(UNITS[binding.unit].decibels for binding in expression.bindings.values()):
        return
    if _is_in_decibels(expression.tree, expression) and not UNITS[result_unit].decibels:
        raise BadValueError("the result is in decibels, but is not declared so", _DECIBEL_REMEDY)


def _is_in_decibels(node: ast.expr, expression: Expression) -> bool:
    """Tell whether a part of an expression is in decibels. Refuse a misuse of them within it."""
    if isinstance(node, ast.Name):
        binding = expression.bindings.get(node.id)
        return binding is not None and UNITS[binding.unit].decibels > 0
    operands_in_decibels = [_is_in_decibels(operand, expression) for operand in operands(node)]
    match node:
        case ast.BinOp(op=ast.Mult() | ast.Div()):
            _check_factors(node, *operands_in_decibels)
        case ast.BinOp(op=ast.Pow()):
            base_in_decibels, _ = operands_in_decibels
            return base_in_decibels
        case ast.Compare() | ast.Call(func=ast.Name(id="given" | "exp")):
            return False
    return any(operands_in_decibels)


def _check_factors(node: ast.BinOp, left_in_decibels: bool, right_in_decibels: bool) -> None:
    """Refuse decibels as a divisor, or times a quantity. They may be scaled by a constant."""
    divides_by_decibels = right_in_decibels and isinstance(node.op, ast.Div)
    has_decibels = left_in_decibels or right_in_decibels
    has_two_quantities = bool(names_in(node.left) and names_in(node.right))
    if divides_by_decibels or (has_decibels and has_two_quantities):
        raise BadValueError(f"'{ast.unparse(node)}' takes decibels as a factor", _DECIBEL_REMEDY)


def _check_angles(expression: Expression) -> None:
    if "cos" not in expression.text:
        return
    for node in ast.walk(expression.tree):
        match node:
            case ast.Call(func=ast.Name(id="cos")) if _reads_degrees(node, expression):
                remedy = "write 'x: <quantity> in rad' under inputs"
                raise BadValueError("cos() takes radians", remedy)


def _reads_degrees(node: ast.expr, expression: Expression) -> bool:
    for name in names_in(node):
        if name in expression.bindings and expression.bindings[name].unit == "deg":
            return True
    return False


def _check_one_unit_per_dimension(expression: Expression, result_unit: str) -> None:
    """Refuse two units of one dimension: W/m2 over mW/cm2 would be out by a factor of ten."""
    units = {f"'{name}'": binding.unit for name, binding in expression.bindings.items()}
    if not UNITS[result_unit].decibels:
        units["the result"] = result_unit
    first_names: dict[str, str] = {}  # by dimension
    for name, unit in units.items():
        dimension = UNITS[unit].dimension
        first_name = first_names.setdefault(dimension, name)
        if unit != units[first_name] and dimension != "number":
            message = f"{first_name} is in {units[first_name]} but {name} is in {unit}"
            remedy = f"bring both to one unit under inputs, as in 'x: <quantity> in {unit}'"
            raise BadValueError(message, remedy)
