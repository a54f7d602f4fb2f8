"""Gathers the method behind one evaluation: its formulas, the limits it used, and a worked row."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.array_types import same_in_every_row
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..judging.routes import try_routes
from ..judging.scope import Scope
from ..model.columns import take_rows
from ..model.device import Device
from ..model.result import VERDICTS, Evaluation, GroupResult, Term
from ..model.ruleset import GroupRoute, Route, Sum
from .derivation import Derivation, FormulaLine, SymbolTerm


class Worked(NamedTuple):
    """The calculation of one row, from its inputs to its ratio."""

    row: int
    route: Route
    lines: list[FormulaLine]  # the last is the ratio


class Method(NamedTuple):
    formulas: list[FormulaLine]
    table_rows: set[object]  # those that were used: rows of tables, and (name, position) of grids
    worked: Worked | None  # the worst row
    terms: dict[tuple[str, str], list[FormulaLine]]  # by transmitter and the title of its route


def scope_at_worst(evaluation: Evaluation, device: Device) -> Scope:
    """Return a scope with every row at the frequency where it was judged."""
    frequencies = np.array(device.columns["frequency"])
    for row, transmitter in enumerate(evaluation.transmitters):
        if "frequency" in transmitter.values:
            frequencies[row] = transmitter.values["frequency"].to("MHz")
    columns = {name: values for name, values in device.columns.items() if name != TOP_FREQUENCY}
    return Scope(evaluation.ruleset, evaluation.tier, columns | {"frequency": frequencies})


def method_of(evaluation: Evaluation, device: Device) -> Method:
    return _MethodBuilder(evaluation, device).method()


def _ratio_line(symbol: str, meaning: str, tree: ast.expr, ratio: float, cite: str) -> FormulaLine:
    term = SymbolTerm(symbol)
    term.meaning = meaning
    return FormulaLine(term, tree, Quantity(ratio, ""), cite, is_formula=True)


class _MethodBuilder:
    def __init__(self, evaluation: Evaluation, device: Device) -> None:
        self._evaluation = evaluation
        self._ruleset = evaluation.ruleset
        self._all_rows = scope_at_worst(evaluation, device)
        self._table_rows: set[object] = set()

    def method(self) -> Method:
        rows = range(len(self._evaluation.transmitters))
        worked_rows = []
        lines = []
        for row in rows:
            worked = self._worked(row)
            if worked:
                worked_rows.append(worked)
                lines += worked.lines
        for row in rows:
            lines += self._region_lines(row)
        terms: dict[tuple[str, str], list[FormulaLine]] = {}
        for group in self._evaluation.groups:
            terms.update(self._terms(group))
        for term_lines in terms.values():
            lines += term_lines
        formulas = [line for line in lines if line.is_formula]
        worst = max(worked_rows, key=self._severity, default=None)
        return Method(formulas, self._table_rows, worst, terms)

    def _severity(self, worked: Worked) -> tuple[int, float | None]:
        transmitter = self._evaluation.transmitters[worked.row]
        return VERDICTS.index(transmitter.verdict), transmitter.ratio

    def _derivation(self, row: int, frequency: Quantity | None = None) -> Derivation:
        point = take_rows(self._all_rows.columns, row)
        if frequency:
            point["frequency"] = same_in_every_row(np.float64(frequency.to("MHz")))
        scope = Scope(self._ruleset, self._evaluation.tier, point)
        return Derivation(scope, self._all_rows, self._table_rows)

    def _worked(self, row: int) -> Worked | None:
        transmitter = self._evaluation.transmitters[row]
        route = self._evaluation.way_of(transmitter)
        if not isinstance(route, Route) or transmitter.ratio is None:
            return None
        derivation = self._derivation(row)
        tree = derivation.tree(route.ratio)
        lines = list(derivation.behind(tree))
        if isinstance(tree, SymbolTerm) and lines and lines[-1].tree:
            # The ratio only renames the last quantity, so it takes the formula of that.
            tree = lines[-1].tree
            lines.pop()
        lines.append(_ratio_line("ratio", "", tree, transmitter.ratio, route.cite))
        return Worked(row, route, lines)

    def _region_lines(self, row: int) -> Iterator[FormulaLine]:
        names = []
        for region in self._ruleset.regions:
            if region.value in self._evaluation.transmitters[row].values:
                names += [region.value, region.limit, region.start, region.end]
        bindings = [self._ruleset.values[name] for name in names if name in self._ruleset.values]
        if not bindings:
            return
        derivation = self._derivation(row)
        for binding in bindings:
            yield from derivation.lines(derivation.term(binding.quantity, binding))

    def _terms(self, group: GroupResult) -> Iterator[tuple[tuple[str, str], list[FormulaLine]]]:
        """Yield the terms of a group's sums that are not simply their transmitter's ratio."""
        group_route = self._evaluation.way_of(group)
        if not isinstance(group_route, GroupRoute):
            return
        for rule, total in zip(group_route.sums, group.sums, strict=True):
            for term in total.terms:
                if not term.route or not term.ratio:
                    continue
                transmitter = self._evaluation.transmitters[term.row]
                is_same_ratio = np.isclose(term.ratio, transmitter.ratio or 0)
                if term.route == transmitter.route and is_same_ratio:
                    continue
                title, lines = self._term_lines(term, rule, group_route.cite)
                if len(group_route.sums) > 1:
                    title += f", {total.name}"
                yield (transmitter.label, title), lines

    def _term_lines(self, term: Term, rule: Sum, cite: str) -> tuple[str, list[FormulaLine]]:
        """Return the title of a term's route, and the lines that lead to the term."""
        assert term.ratio is not None
        derivation = self._derivation(term.row, term.frequency)
        trials, _ = try_routes(derivation.scope)
        trial = next(trial for trial in trials if trial.route.id == term.route)
        expression = rule.terms[trial.route.id]
        if expression.text == "ratio":
            expression = trial.route.ratio
        tree = derivation.tree(expression, trial.term_names())
        meaning = "the transmitter's contribution to the total exposure ratio"
        last_line = _ratio_line("summed_ratio", meaning, tree, term.ratio, cite)
        return trial.route.title, [*derivation.behind(tree), last_line]
