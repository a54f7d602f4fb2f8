"""Prints a rule's expressions for a person: formulas are typeset, and conditions put in words."""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.formatting import exact
from ...formulas.syntax import Binding, Expression
from ...model.keys import Key
from ...model.nodes import Definition
from ...model.ruleset import Ruleset
from ..exhibit.document import Block, Equation, Math, Paragraph
from ..exhibit.typesetting import SIGNS, amount, equation_chain, spoken, symbol, with_signs
from .items import ProofOutline
from .notation import FUNCTION_WORDS, Amount, displayed, in_line, with_units

Parts = list[str | Math]
_INDENT = " "  # as a paragraph's mark, it sets the text in line with that of the item
_NO_VALUE = "none"
_LONGEST_UNBROKEN = 70  # in characters of the rule file; a longer formula may not fit a line


def indented(*parts: str | Math, is_note: bool = False, keeps_with_next: bool = False) -> Paragraph:
    """Return a paragraph that belongs to the item above it."""
    return Paragraph(parts, is_note=is_note, keeps_with_next=keeps_with_next, mark=_INDENT)


def _joined(pieces: Iterable[Parts], separator: str) -> Parts:
    parts: Parts = []
    for piece in pieces:
        if parts:
            parts.append(separator)
        parts += piece
    return parts


def in_words(test: Expression) -> Parts:
    """Write a condition of a rule file in words, with a unit on each number that has one."""
    return condition(with_units(test))


def condition(tree: ast.expr) -> Parts:
    """Write a condition in words."""
    match tree:
        case ast.BoolOp():
            word = " and " if isinstance(tree.op, ast.And) else " or "
            return _joined(map(_operand, tree.values), word)
        case ast.UnaryOp(op=ast.Not(), operand=ast.Call(func=ast.Name(id="given"), args=[value])):
            return [*running(value), " has no value"]
        case ast.UnaryOp(op=ast.Not(), operand=ast.Name()):
            return ["not ", *condition(tree.operand)]
        case ast.UnaryOp(op=ast.Not()):
            return ["not [", *condition(tree.operand), "]"]
        case ast.Call(func=ast.Name(id="given"), args=[value]):
            return [*running(value), " has a value"]
        case ast.Compare(
            left=ast.Name(id=name),
            ops=[ast.Eq() | ast.NotEq() as sign],
            comparators=[ast.Constant(value=str(word))],
        ):
            verb = "is" if isinstance(sign, ast.Eq) else "is not"
            return [f"{spoken(name)} {verb} “{word}”"]
        case ast.IfExp():
            test, then, otherwise = map(_operand, (tree.test, tree.body, tree.orelse))
            return ["if ", *test, " then ", *then, ", otherwise ", *otherwise]
        case ast.Name(id=name):
            return [f"‘{spoken(name)}’"]
    return running(tree)


def running(tree: ast.expr) -> Parts:
    """Write a formula within a sentence. A long one is in pieces, so that its line can break."""
    if _is_plain(tree):
        return [in_line(tree)]
    match tree:
        case Amount(value=int(number) | float(number)):
            return [amount(exact(number), tree.unit)]
        case ast.Constant():
            return [f"“{tree.value!s}”"]
        case ast.IfExp():
            test = _operand(tree.test)
            return [*_factor(tree.body), " if ", *test, ", otherwise ", *_factor(tree.orelse)]
        case ast.Call(func=ast.Name(id=name)):
            arguments = _joined(map(_argument, tree.args), ", ")
            return [f"{FUNCTION_WORDS.get(name, name)} (", *arguments, ")"]
        case ast.BinOp():
            return [*_factor(tree.left), f" {SIGNS[type(tree.op)]} ", *_factor(tree.right)]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return [SIGNS[type(tree.op)], *_factor(tree.operand)]
        case ast.Compare():
            parts = _argument(tree.left)
            for sign, side in zip(tree.ops, tree.comparators, strict=True):
                parts += [f" {SIGNS[type(sign)]} ", *_argument(side)]
            return parts
        case ast.BoolOp() | ast.UnaryOp():
            return condition(tree)
    return [in_line(tree)]


def _factor(tree: ast.expr) -> Parts:
    """Write an operand of arithmetic, in brackets if it is arithmetic or a choice itself."""
    if isinstance(tree, ast.BinOp | ast.UnaryOp | ast.IfExp):
        return ["(", *running(tree), ")"]
    return running(tree)


def _argument(tree: ast.expr) -> Parts:
    """Write an argument of a function or a side of a comparison, in brackets if it is a choice."""
    if isinstance(tree, ast.IfExp):
        return ["(", *running(tree), ")"]
    return running(tree)


def _is_plain(tree: ast.expr) -> bool:
    """Tell whether a formula is short, and has no choice, unit or word of the user's in it."""
    for node in ast.walk(tree):
        if isinstance(node, ast.IfExp | ast.BoolOp | ast.Not | Amount):
            return False
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return False
    return len(ast.unparse(tree)) <= _LONGEST_UNBROKEN


def _operand(tree: ast.expr) -> Parts:
    """Write a part of a condition."""
    # With brackets, nobody has to know whether "and" binds more tightly than "or".
    if isinstance(tree, ast.BoolOp | ast.IfExp):
        return ["[", *condition(tree), "]"]
    return condition(tree)


def is_condition(tree: ast.expr, expression: Expression, ruleset: Ruleset) -> bool:
    """Tell whether a part of an expression is true or false, and not a number."""
    match tree:
        case ast.BoolOp() | ast.Compare() | ast.UnaryOp(op=ast.Not()):
            return True
        case ast.Call(func=ast.Name(id="given")):
            return True
        case ast.IfExp():
            return any(is_condition(side, expression, ruleset) for side in (tree.body, tree.orelse))
        case ast.Name(id=name) if name in expression.bindings:
            node = ruleset.nodes.get(expression.bindings[name].quantity)
            if isinstance(node, Definition):
                return is_condition(node.expression.tree, node.expression, ruleset)
    return False


def equations(name: Math, expression: Expression) -> Iterator[Block]:
    """Yield "name = formula", with a line for each case of the formula."""
    tree = with_units(expression)
    if not isinstance(tree, ast.IfExp):
        yield from _case([], name, tree)
        return
    lead = "If "
    while isinstance(tree, ast.IfExp):
        yield from _case([lead, *condition(tree.test), ": "], name, tree.body)
        lead, tree = "Otherwise, if ", tree.orelse
    yield from _case(["Otherwise: "], name, tree)


def _case(lead: Parts, name: Math, tree: ast.expr) -> Iterator[Block]:
    if isinstance(tree, ast.Name) and tree.id == _NO_VALUE:
        yield indented(*lead, name, " has no value.")
        return
    if not (_has_fraction(tree) and _is_plain(tree)):
        yield indented(*lead, name, " = ", *running(tree))
        return
    if lead:
        yield indented(*lead, keeps_with_next=True)
    yield Equation(equation_chain(name, displayed(tree)), "")


def _has_fraction(tree: ast.expr) -> bool:
    return any(isinstance(node, ast.Div) for node in ast.walk(tree))


def unit_text(unit: str) -> str:
    return "linear, not dB" if unit == "numeric" else with_signs(unit).replace("m2", "m²")


class ItemLine(NamedTuple):
    """Some blocks of an item, with the expression that they show."""

    blocks: list[Block]
    expression: Expression | None = None


def with_legend(lines: list[ItemLine], outline: ProofOutline) -> Iterator[Block]:
    """Yield the lines and one legend, or a legend for each line if they use a name differently."""
    expressions = [line.expression for line in lines if line.expression]
    is_ambiguous = _has_ambiguous_name(expressions)
    for line in lines:
        yield from line.blocks
        if is_ambiguous and line.expression:
            yield from legend([line.expression], outline)
    if not is_ambiguous:
        yield from legend(expressions, outline)


def _has_ambiguous_name(expressions: list[Expression]) -> bool:
    """Tell whether a name has two meanings, as it may in expressions from different files."""
    meanings: dict[str, set[Binding]] = {}
    for expression in expressions:
        for name, binding in expression.bindings.items():
            meanings.setdefault(name, set()).add(binding)
    return any(len(bindings) > 1 for bindings in meanings.values())


def legend(expressions: Iterable[Expression], outline: ProofOutline) -> Iterator[Block]:
    """Yield a note on what each name stands for, in which unit, and which item defines it."""
    printed_names: dict[tuple[str, Binding], str | Math] = {}
    for expression in expressions:
        for name, binding in expression.bindings.items():
            is_test = is_condition(ast.Name(name), expression, outline.ruleset)
            printed_names[name, binding] = f"‘{spoken(name)}’" if is_test else symbol(name)
    entries: list[Parts] = []
    for (name, binding), printed_name in printed_names.items():
        if explanation := _explanation(name, binding, outline):
            entries.append([printed_name, f": {explanation}"])
    if entries:
        yield indented("Here ", *_joined(entries, "; "), ".", is_note=True)


def _explanation(name: str, binding: Binding, outline: ProofOutline) -> str:
    """Explain a name, or return nothing if that would only repeat it."""
    node = outline.ruleset.nodes.get(binding.quantity)
    meaning = spoken(binding.quantity)
    if isinstance(node, Definition | Key) and node.meaning:
        meaning = node.meaning
    details = [unit_text(binding.unit)] if binding.unit else []
    if numbers := outline.references.get(binding.quantity):
        details.append(f"see {', '.join(numbers)}")
    if details:
        return f"{meaning} ({'; '.join(details)})"
    return "" if meaning == spoken(name) else meaning
