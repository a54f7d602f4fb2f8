"""A rule's expressions as a person reads them: formulas typeset, and conditions in words."""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.formatting import exact
from ...formulas.syntax import Binding, Expression
from ...model.keys import Key
from ...model.ruleset import Definition, Ruleset
from ..exhibit.document import Block, Equation, Math, Paragraph
from ..exhibit.typesetting import amount, equation_chain, spoken, symbol, with_signs
from .items import ProofOutline
from .notation import FUNCTION_WORDS, Amount, displayed, in_line, with_units

Parts = list[str | Math]
INDENT = " "  # as a paragraph's mark, it sets the text in line with that of the item
_NO_VALUE = "none"
_LONGEST_UNBROKEN = 70  # in characters of the rule file; a longer formula may not fit a line
_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "/", ast.Pow: "^", ast.USub: "−",
    ast.UAdd: "+", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=",
    ast.NotEq: "≠",
}  # fmt: skip


def indented(*parts: str | Math, is_note: bool = False, keeps_with_next: bool = False) -> Paragraph:
    return Paragraph(parts, is_note=is_note, keeps_with_next=keeps_with_next, mark=INDENT)


def in_words(test: Expression) -> Parts:
    return condition(with_units(test))


def condition(tree: ast.expr) -> Parts:
    match tree:
        case ast.BoolOp():
            word = " and " if isinstance(tree.op, ast.And) else " or "
            parts: Parts = []
            for operand in tree.values:
                parts += [word, *_operand(operand)]
            return parts[1:]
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
    """A formula within a sentence. A long one comes in pieces, so that its line can break."""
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
            parts: Parts = []
            for argument in tree.args:
                parts += [", ", *_factor(argument, (ast.IfExp,))]
            return [f"{FUNCTION_WORDS.get(name, name)} (", *parts[1:], ")"]
        case ast.BinOp():
            return [*_factor(tree.left), f" {_SIGNS[type(tree.op)]} ", *_factor(tree.right)]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return [_SIGNS[type(tree.op)], *_factor(tree.operand)]
        case ast.Compare():
            parts = _factor(tree.left, (ast.IfExp,))
            for sign, side in zip(tree.ops, tree.comparators, strict=True):
                parts += [f" {_SIGNS[type(sign)]} ", *_factor(side, (ast.IfExp,))]
            return parts
        case ast.BoolOp() | ast.UnaryOp():
            return condition(tree)
    return [in_line(tree)]


def _factor(
    tree: ast.expr, bracketed: tuple[type, ...] = (ast.BinOp, ast.UnaryOp, ast.IfExp)
) -> Parts:
    return ["(", *running(tree), ")"] if isinstance(tree, bracketed) else running(tree)


def _is_plain(tree: ast.expr) -> bool:
    """Whether it is short, and has no choice, unit or word of the user's in it."""
    for node in ast.walk(tree):
        if isinstance(node, ast.IfExp | ast.BoolOp | ast.Not | Amount):
            return False
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return False
    return len(ast.unparse(tree)) <= _LONGEST_UNBROKEN


def _operand(tree: ast.expr) -> Parts:
    """In brackets, so that nobody has to know whether "and" binds more tightly than "or"."""
    if isinstance(tree, ast.BoolOp | ast.IfExp):
        return ["[", *condition(tree), "]"]
    return condition(tree)


def is_condition(tree: ast.expr, expression: Expression, ruleset: Ruleset) -> bool:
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
    """One line for each case of a formula."""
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
    """A part of an item, with the expression that it shows."""

    blocks: list[Block]
    expression: Expression | None = None


def with_legend(lines: list[ItemLine], outline: ProofOutline) -> Iterator[Block]:
    """One legend at the end, unless the lines come from files that use a name differently."""
    meanings: dict[str, set[Binding]] = {}
    for line in lines:
        for name, binding in line.expression.bindings.items() if line.expression else ():
            meanings.setdefault(name, set()).add(binding)
    is_ambiguous = any(len(bindings) > 1 for bindings in meanings.values())
    for line in lines:
        yield from line.blocks
        if is_ambiguous:
            yield from legend([line.expression], outline)
    if not is_ambiguous:
        yield from legend([line.expression for line in lines], outline)


def legend(expressions: Iterable[Expression | None], outline: ProofOutline) -> Iterator[Block]:
    """What each name stands for, in which unit, and which item defines it."""
    names: dict[tuple[str, Binding], bool] = {}
    for expression in filter(None, expressions):
        for name, binding in expression.bindings.items():
            tree = ast.Name(name)
            names[name, binding] = is_condition(tree, expression, outline.ruleset)
    parts: Parts = []
    for (name, binding), is_test in names.items():
        if explanation := _explanation(name, binding, outline):
            shown = f"‘{spoken(name)}’" if is_test else symbol(name)
            parts += ["; ", shown, f": {explanation}"]
    if parts:
        yield indented("Here ", *parts[1:], ".", is_note=True)


def _explanation(name: str, binding: Binding, outline: ProofOutline) -> str:
    node = outline.ruleset.nodes.get(binding.quantity)
    meaning = node.meaning if isinstance(node, Definition | Key) else ""
    meaning = meaning or spoken(binding.quantity)
    details = [unit_text(binding.unit)] if binding.unit else []
    if numbers := outline.references.get(binding.quantity):
        details.append(f"see {', '.join(numbers)}")
    if details:
        return f"{meaning} ({'; '.join(details)})"
    return "" if meaning == spoken(name) else meaning
