"""Shows one calculation with its numbers put in: the worst row, and the terms of a sum."""

import ast
import math
from collections.abc import Iterator

from ...base.formatting import MISSING, exact
from ...base.units import UNITS, Quantity
from ...explaining.columns import chosen_columns
from ...explaining.derivation import FormulaLine, SymbolTerm, terms_in
from ...explaining.method import Method, Worked
from ...model.device import Device
from ...model.result import Evaluation
from ...model.ruleset import Ruleset
from ..text import summary
from .document import Block, Equation, Math, Paragraph, SectionHeading
from .result_columns import in_fitting_unit, number_text
from .results import sign_against_bound
from .typesetting import (
    EQUATION_DIGITS,
    amount,
    equation_chain,
    formula_with_numbers,
    interleaved,
    symbol,
    with_signs,
)

_MOST_TERMS = 12
_ROUNDING_TOLERANCE = 2e-3  # of a quotient of two printed values


def worked_example(evaluation: Evaluation, device: Device, worked: Worked) -> Iterator[Block]:
    """Yield the calculation of one row, from its inputs to its ratio."""
    entry = evaluation.transmitters[worked.row]
    title = "Worked calculation"
    if len(evaluation.transmitters) > 1:
        title += " for the worst row"
    frequency = exact(entry.values["frequency"].to("MHz"), digits=6)
    yield SectionHeading(f"{title}: {entry.label}, at {frequency} MHz", level=2)
    if conversions := _conversion_sentences(evaluation, device, worked.row):
        yield Paragraph(" ".join(conversions), keeps_with_next=True)
    for line in worked.lines[:-1]:
        yield Equation(_step_equation(evaluation.ruleset, line), "", keeps_with_next=True)
    yield Equation(_ratio_equation(evaluation, worked), "")


def _conversion_sentences(evaluation: Evaluation, device: Device, row: int) -> list[str]:
    """Return the steps from the inputs in decibels to the values that the formulas take."""
    inputs = _inputs_in_each_unit(evaluation, device, row)
    sentences: dict[tuple[str, ...], str] = {}  # by their sides, so that none is repeated
    for name, texts in inputs.items():
        column = evaluation.ruleset.exhibit.columns[name]
        addends = [inputs[part][0] for part in column.product_of if part in inputs]
        sides = list(texts)
        if len(addends) > 1:
            sides.insert(0, " + ".join(addends))
        if len(sides) > 1:
            sentences.setdefault(tuple(sides), f"{column.heading}: {' = '.join(sides)}.")
    return list(sentences.values())


def _inputs_in_each_unit(evaluation: Evaluation, device: Device, row: int) -> dict[str, list[str]]:
    """Return the inputs of one row by column, each written in all the units that it is shown in."""
    inputs: dict[str, list[str]] = {}
    for column in map(in_fitting_unit, chosen_columns(evaluation, device)):
        value = float(column.values[row])
        if not column.inputs or math.isnan(value):
            continue
        texts = inputs.setdefault(column.name, [])
        texts.append(f"{number_text(value, column.unit, is_input=True)} {with_signs(column.unit)}")
        unit = UNITS[column.unit]
        if unit.decibels and unit.dimension == "gain":
            texts.append(exact(Quantity(value, column.unit).to("numeric"), EQUATION_DIGITS))
    return inputs


def _step_equation(ruleset: Ruleset, line: FormulaLine) -> Math:
    """Return "symbol = numbers = result", with the result also in the unit that is read next."""
    sides = [symbol(line.symbol.id)]
    if line.tree and terms_in(line.tree):
        numbers = formula_with_numbers(line.tree)
        if numbers.kind != "number":
            sides.append(numbers)
    report_units = {UNITS[unit].dimension: unit for unit in ruleset.report_units}
    unit_as_read = line.symbol.binding.unit if line.symbol.binding else line.result.unit
    final_unit = report_units.get(UNITS[unit_as_read].dimension, unit_as_read)
    for unit in (line.result.unit, final_unit):
        sides.append(amount(exact(line.result.to(unit), EQUATION_DIGITS), unit))
    return equation_chain(*dict.fromkeys(sides))


def _ratio_equation(evaluation: Evaluation, worked: Worked) -> Math:
    """Return the last line of a calculation, such as "ratio = 0.5 / 2 = 0.25 ≤ 1"."""
    entry, line = evaluation.transmitters[worked.row], worked.lines[-1]
    assert line.tree is not None
    ratio = line.result.value
    value, limit, _ = summary.comparison(evaluation, entry)
    if _is_quotient_of_symbols(line.tree) and _gives_ratio(value, limit, ratio):
        numbers = Math("fraction", parts=(amount(value), amount(limit)))
    else:
        numbers = formula_with_numbers(line.tree)
    sides = [symbol(line.symbol.id)]
    if numbers.kind != "number":
        sides.append(numbers)
    sides.append(amount(summary.ratio_text(evaluation, entry)))
    bound = amount(exact(worked.route.bound))
    sign = sign_against_bound(worked.route, ratio)
    return equation_chain(equation_chain(*sides), bound, sign=sign)


def _is_quotient_of_symbols(tree: ast.expr) -> bool:
    match tree:
        case ast.BinOp(left=SymbolTerm(), op=ast.Div(), right=SymbolTerm()):
            return True
    return False


def _gives_ratio(value: str, limit: str, ratio: float) -> bool:
    """Tell whether the value and the limit, as the results table prints them, give the ratio."""
    if MISSING in (value, limit):
        return False
    return math.isclose(float(value), ratio * float(limit), rel_tol=_ROUNDING_TOLERANCE)


def sum_term_blocks(ruleset: Ruleset, method: Method) -> Iterator[Block]:
    """Yield a line for each term of a sum that the results table does not show."""
    for (name, route_title), lines in list(method.terms.items())[:_MOST_TERMS]:
        steps = interleaved([_step_equation(ruleset, line) for line in lines], "; ")
        yield Paragraph([f"In the sum, {name} ({route_title}): ", *steps, "."], is_note=True)
    if len(method.terms) > _MOST_TERMS:
        yield Paragraph("The other ratios are calculated in the same way.", is_note=True)
