"""Builds the section "Limits and method": the limits, each formula once, and one worked row."""

from collections.abc import Iterator

from ...explaining.derivation import FormulaLine, SymbolTerm, terms_in
from ...explaining.method import Method, method_of
from ...model.device import Device
from ...model.result import Evaluation
from ...model.ruleset import BaseRoute, GroupRoute, Ruleset
from ..text.limit_tables import grid_layout, reading_notes, table_layout, tables_by_tier
from .document import Block, DocumentTable, Equation, Math, Paragraph, SectionHeading
from .result_columns import route_letters
from .typesetting import capitalised, equation, inline, spoken, symbol, with_signs
from .worked_example import sum_term_blocks, worked_example

_USED_MARK = "►"
_USED_NOTE = f"{_USED_MARK} marks a row that is used."


class FormulaPrinter:
    """Prints each formula, and explains each symbol, only once in a document."""

    def __init__(self) -> None:
        self._printed_formulas: set[Math] = set()
        self._explained_symbols: set[tuple[str, str]] = set()  # each with its unit

    def blocks(self, ruleset: Ruleset, lines: list[FormulaLine]) -> Iterator[Block]:
        """Yield the formulas that are new, and then a legend of the symbols that are new."""
        legend: list[str | Math] = []
        for line in lines:
            assert line.tree is not None
            formula = equation(line.symbol.id, line.tree)
            if formula in self._printed_formulas:
                continue
            self._printed_formulas.add(formula)
            yield Equation(formula, ruleset.exhibit.cited(line.cite))
            self._explain(line.symbol, line.result.unit, legend)
            for term in terms_in(line.tree):
                self._explain(term, term.binding.unit if term.binding else "", legend)
        if legend:
            yield Paragraph([*legend, "."], is_note=True)

    def _explain(self, term: SymbolTerm, unit: str, legend: list[str | Math]) -> None:
        """Add a symbol to a legend, unless it has no meaning or has been explained before."""
        if not term.meaning or (term.id, unit) in self._explained_symbols:
            return
        self._explained_symbols.add((term.id, unit))
        meaning = term.meaning
        if unit:
            meaning += f" ({with_signs(unit)})"
        if legend:
            legend.append("; ")
        legend += [symbol(term.id), f": {meaning}"]


def method_blocks(
    evaluation: Evaluation, device: Device, formula_printer: FormulaPrinter
) -> Iterator[Block]:
    method = method_of(evaluation, device)
    yield SectionHeading("Limits and method", level=2)
    if sentences := list(_route_sentences(evaluation)):
        yield Paragraph(" ".join(sentences), keeps_with_next=True)
    yield from _limit_tables(evaluation, method)
    yield from _limit_grids(evaluation.ruleset, method)
    yield from formula_printer.blocks(evaluation.ruleset, method.formulas)
    if method.worked:
        yield from worked_example(evaluation, device, method.worked)
    yield from sum_term_blocks(evaluation.ruleset, method)


def _route_sentences(evaluation: Evaluation) -> Iterator[str]:
    """Yield a sentence that names each route that was used."""
    letters = route_letters(evaluation)
    for route, letter in letters.items():
        lead = f"Method {letter}" if len(letters) > 1 else "Method"
        yield f"{lead}: {_title_and_cite(evaluation.ruleset, route)}."
    for group_route in dict.fromkeys(map(evaluation.way_of, evaluation.groups)):
        if isinstance(group_route, GroupRoute):
            yield f"Simultaneous transmission: {_title_and_cite(evaluation.ruleset, group_route)}."


def _title_and_cite(ruleset: Ruleset, route: BaseRoute) -> str:
    cite = ruleset.exhibit.cited(route.cite)
    return f"{route.title} ({cite})" if cite else route.title


def _limit_tables(evaluation: Evaluation, method: Method) -> Iterator[Block]:
    """Yield each limit table of which a row was used, with its source below it."""
    presentation = evaluation.ruleset.exhibit
    for table, tier in tables_by_tier(evaluation.ruleset):
        if tier != evaluation.tier:
            continue
        used = [index for index, row in enumerate(table.rows[tier]) if row in method.table_rows]
        if not used:
            continue
        headings, rows = table_layout(table, tier)
        key_symbol = presentation.symbols.get(table.key_name, table.key_name)
        headings[0] = f"{table.key.quantity} {key_symbol} ({table.key.unit})"
        yield _table_with_marks(headings, rows, used)
        source = table.title
        cite = presentation.cited(table.cite)
        if cite and cite != table.title:
            source += f". {cite}"
        notes = [f"{source}.", _USED_NOTE, *reading_notes(table, tier)]
        yield Paragraph(" ".join(notes), is_note=True)


def _limit_grids(ruleset: Ruleset, method: Method) -> Iterator[Block]:
    """Yield each grid of limits of which a row was used, with its source below it."""
    for grid in ruleset.grids:
        used = [row for row in range(len(grid.figures)) if (grid.name, row) in method.table_rows]
        if not used:
            continue
        headings, rows = grid_layout(grid)
        yield _table_with_marks(headings, rows, used)
        source = f"{grid.title}, in {grid.unit}"
        if cite := ruleset.exhibit.cited(grid.cite):
            source += f". {cite}"
        yield Paragraph(f"{source}. {_USED_NOTE}", is_note=True)


def _table_with_marks(headings: list[str], rows: list[list[str]], used: list[int]) -> DocumentTable:
    printed_rows = []
    for index, (band, *limits) in enumerate(rows):
        first_cell = f"{_USED_MARK} {band}" if index in used else band
        printed_rows.append([first_cell, *map(inline, limits)])
    return DocumentTable(list(map(_printed_heading, headings)), printed_rows, marked=used)


def _printed_heading(heading: str) -> str:
    """Turn "power_density (mW/cm2)" into "Power density (mW/cm²)"."""
    name, _, unit = heading.partition(" ")
    text = with_signs(f"{spoken(name)} {unit}".strip())
    # The headings of a grid have no brackets. They are units and numbers, and keep their case.
    return capitalised(text) if "(" in text else text
