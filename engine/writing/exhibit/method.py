"""How an evaluation came about: the limits, each formula once, and one worked row."""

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
from ...model.ruleset import BaseRoute, GroupRoute
from ..text import rulesets, summary
from .document import USED_MARK, Block, DocumentTable, Equation, Math, Paragraph, SectionHeading
from .results import fitted_column, held_to, number_text, routes_of
from .typesetting import (
    amount,
    capitalised,
    equation,
    equation_chain,
    inline,
    numbers,
    spoken,
    symbol,
    with_signs,
)

_MOST_TERMS = 12
_USED = f"{USED_MARK} marks a row that is used."


def limits(evaluation: Evaluation, method: Method) -> Iterator[Block]:
    ruleset, tier, used = evaluation.ruleset, evaluation.tier, method.table_rows
    cited = ruleset.exhibit.cited
    tables = [table for table, own_tier in rulesets.tables_by_tier(ruleset) if own_tier == tier]
    relevant = [table for table in tables if used & set(table.rows[tier])]
    for table in relevant:
        marked = [index for index, row in enumerate(table.rows[tier]) if row in used]
        headings, rows = rulesets.table_layout(table, tier)
        letter = ruleset.exhibit.symbols.get(table.key_name, table.key_name)
        headings[0] = f"{table.key.quantity} {letter} ({table.key.unit})"
        yield _marked(headings, rows, marked)
        source = ". ".join(filter(None, dict.fromkeys((table.title, cited(table.cite)))))
        notes = [f"{source}.", _USED if marked else "", *rulesets.reading_notes(table, tier)]
        yield Paragraph(" ".join(filter(None, notes)), is_note=True)
    for grid in ruleset.grids:
        if marked := [row for row in range(len(grid.figures)) if (grid.name, row) in used]:
            yield _marked(*rulesets.grid_layout(grid), marked)
            source = ". ".join(filter(None, [f"{grid.title}, in {grid.unit}", cited(grid.cite)]))
            yield Paragraph(f"{source}. {_USED}", is_note=True)


def _marked(headings: list[str], rows: list[list[str]], marked: list[int]) -> DocumentTable:
    rows = [
        [f"{USED_MARK} {row[0]}" if index in marked else row[0], *map(inline, row[1:])]
        for index, row in enumerate(rows)
    ]
    named = (heading.partition(" ") for heading in headings)
    titles = [with_signs(f"{spoken(name)} {unit}".strip()) for name, _, unit in named]
    return DocumentTable([capitalised(t) if "(" in t else t for t in titles], rows, marked=marked)


def ways(evaluation: Evaluation) -> Iterator[str]:
    routes = routes_of(evaluation)
    for route, letter in routes.items():
        yield f"Method{f' {letter}' * (len(routes) > 1)}: {_titled(evaluation, route)}."
    for way in dict.fromkeys(map(evaluation.way_of, evaluation.groups)):
        if isinstance(way, GroupRoute):
            yield f"Simultaneous transmission: {_titled(evaluation, way)}."


def _titled(evaluation: Evaluation, way: BaseRoute) -> str:
    cite = evaluation.ruleset.exhibit.cited(way.cite)
    return f"{way.title} ({cite})" if cite else way.title


class Formulas:
    """Remembers what the document has shown."""

    def __init__(self) -> None:
        self.shown: set[Math] = set()
        self.explained: set[tuple[str, str]] = set()

    def blocks(self, evaluation: Evaluation, method: Method) -> Iterator[Block]:
        legend: list[str | Math] = []
        for line in method.formulas:
            assert line.tree is not None
            if (typeset := equation(line.symbol.id, line.tree)) in self.shown:
                continue
            self.shown.add(typeset)
            yield Equation(typeset, evaluation.ruleset.exhibit.cited(line.cite))
            own = [
                (line.symbol, line.result.unit),
                *((t, t.binding.unit if t.binding else "") for t in terms_in(line.tree)),
            ]
            for term, unit in own:
                if term.meaning and (key := (term.id, unit)) not in self.explained:
                    self.explained.add(key)
                    unit = f" ({with_signs(unit)})" if unit else ""
                    legend += [symbol(term.id), f": {term.meaning}{unit}", "; "]
        if legend:
            yield Paragraph([*legend[:-1], "."], is_note=True)


def worked(evaluation: Evaluation, device: Device, own: Worked) -> Iterator[Block]:
    entry = evaluation.transmitters[own.row]
    lead = "Worked calculation" + " for the worst row" * (len(evaluation.transmitters) > 1)
    yield SectionHeading(
        f"{lead}: {entry.label}, at {exact(entry.values['frequency'].to('MHz'), 6)} MHz", 2
    )
    if given := list(_given(evaluation, device, own.row)):
        yield Paragraph(" ".join(given), keeps_with_next=True)
    *steps, last = own.lines
    for line in steps:
        yield Equation(
            equation_chain(*dict.fromkeys(_sides(evaluation, line))), "", keeps_with_next=True
        )
    value, limit, _ = summary.comparison(evaluation, entry)
    assert last.tree is not None
    is_quotient = (
        isinstance(last.tree, ast.BinOp)
        and isinstance(last.tree.op, ast.Div)
        and all(isinstance(side, SymbolTerm) for side in (last.tree.left, last.tree.right))
    )
    figures = Math("fraction", parts=(amount(value, ""), amount(limit, "")))
    sign, bound = held_to(own.route, last.result.value).split()
    put_in = (
        figures
        if is_quotient and _is_ratio(value, limit, last.result.value)
        else numbers(last.tree)
    )
    ratio = amount(summary.ratio_text(evaluation, entry), "")
    sides = [symbol(last.symbol.id), *[put_in] * (put_in.kind != "number"), ratio]
    yield Equation(equation_chain(equation_chain(*sides), amount(bound, ""), sign=sign), "")


def terms(evaluation: Evaluation, method: Method) -> Iterator[Block]:
    """The terms of a sum that the table does not show, a line for each."""
    for (name, route), lines in list(method.terms.items())[:_MOST_TERMS]:
        steps = (equation_chain(*dict.fromkeys(_sides(evaluation, line))) for line in lines)
        parts = [part for step in steps for part in (step, "; ")]
        yield Paragraph([f"In the sum, {name} ({route}): ", *parts[:-1], "."], is_note=True)
    if len(method.terms) > _MOST_TERMS:
        yield Paragraph("The other ratios are calculated in the same way.", is_note=True)


def _is_ratio(value: str, limit: str, ratio: float) -> bool:
    """Whether the table's own two figures give it."""
    return MISSING not in (value, limit) and math.isclose(
        float(value), ratio * float(limit), rel_tol=2e-3
    )


def _given(evaluation: Evaluation, device: Device, row: int) -> Iterator[str]:
    """The steps from decibels to the figures that the formulas take."""
    texts: dict[str, list[str]] = {}
    for column in map(fitted_column, chosen_columns(evaluation, device)):
        if column.inputs and not math.isnan(value := float(column.values[row])):
            texts.setdefault(column.name, []).append(
                f"{number_text(value, column.unit, True)} {with_signs(column.unit)}"
            )
            if UNITS[column.unit].decibels and UNITS[column.unit].dimension == "gain":
                texts[column.name].append(exact(Quantity(value, column.unit).to("numeric"), 5))
    said = set()
    for name, own in texts.items():
        rule = evaluation.ruleset.exhibit.columns[name]
        parts = [texts[part][0] for part in rule.product_of if part in texts]
        sides = [" + ".join(parts), *own] if len(parts) > 1 else own
        if len(sides) > 1 and tuple(sides) not in said:
            said.add(tuple(sides))
            yield f"{rule.heading}: {' = '.join(sides)}."


def _sides(evaluation: Evaluation, line: FormulaLine) -> Iterator[Math]:
    yield symbol(line.symbol.id)
    if line.tree and terms_in(line.tree) and (put_in := numbers(line.tree)).kind != "number":
        yield put_in
    units = {UNITS[unit].dimension: unit for unit in evaluation.ruleset.report_units}
    wanted = line.symbol.binding.unit if line.symbol.binding else line.result.unit
    for unit in (line.result.unit, units.get(UNITS[wanted].dimension, wanted)):
        yield amount(exact(line.result.to(unit), 5), unit)
