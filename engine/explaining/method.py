"""The method behind one evaluation: its formulas, the rows of limits it used, one worked row."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..formulas.syntax import Binding
from ..judging.routes import try_routes
from ..judging.scope import Scope
from ..model.columns import take_rows
from ..model.device import Device
from ..model.result import VERDICTS, Evaluation, GroupResult
from ..model.ruleset import GroupRoute, Route
from .derivation import Derivation, FormulaLine, SymbolTerm, neutral_in


class Worked(NamedTuple):
    row: int
    route: Route
    lines: list[FormulaLine]  # the last is the ratio


class Method(NamedTuple):
    formulas: list[FormulaLine]
    table_rows: set[object]
    worked: Worked | None  # the worst row
    terms: dict[tuple[str, str], list[FormulaLine]]  # by transmitter and the title of its route


def scope_at_worst(evaluation: Evaluation, device: Device) -> Scope:
    """Every row at the frequency where it was judged."""
    judged = (entry.values.get("frequency") for entry in evaluation.transmitters)
    pairs = zip(judged, device.columns["frequency"], strict=True)
    columns = {name: values for name, values in device.columns.items() if name != TOP_FREQUENCY}
    columns["frequency"] = np.array([own.to("MHz") if own else low for own, low in pairs])
    return Scope(evaluation.ruleset, evaluation.tier, columns)


def method_of(evaluation: Evaluation, device: Device) -> Method:
    return _Finder(evaluation, device).method()


def _line(symbol: str, meaning: str, tree: ast.expr, value: float, cite: str) -> FormulaLine:
    term = SymbolTerm(symbol)
    term.meaning = meaning
    return FormulaLine(term, tree, Quantity(value, ""), cite, is_formula=True)


class _Finder:
    def __init__(self, evaluation: Evaluation, device: Device) -> None:
        self.evaluation, self.ruleset = evaluation, evaluation.ruleset
        self.whole = scope_at_worst(evaluation, device)
        self.table_rows: set[object] = set()

    def method(self) -> Method:
        entries = self.evaluation.transmitters
        worked = [own for row in range(len(entries)) if (own := self._worked(row))]
        lines = [line for own in worked for line in own.lines]
        lines += (line for row in range(len(entries)) for line in self._regions(row))
        terms = dict(pair for group in self.evaluation.groups for pair in self._terms(group))
        lines += (line for own in terms.values() for line in own)
        worst = max(
            worked,
            key=lambda own: (VERDICTS.index(entries[own.row].verdict), entries[own.row].ratio),
            default=None,
        )
        return Method([line for line in lines if line.is_formula], self.table_rows, worst, terms)

    def _derivation(self, row: int, frequency: Quantity | None = None) -> Derivation:
        point = take_rows(self.whole.columns, row)
        point |= {"frequency": np.float64(frequency.to("MHz"))} if frequency else {}
        found = Derivation(Scope(self.ruleset, self.whole.tier, point), neutral_in(self.whole))
        found.table_rows = self.table_rows
        return found

    def _worked(self, row: int) -> Worked | None:
        entry = self.evaluation.transmitters[row]
        if not isinstance(route := self.evaluation.way_of(entry), Route) or entry.ratio is None:
            return None
        own = self._derivation(row)
        tree = own.tree(route.ratio)
        lines = list(own.behind(tree))
        if isinstance(tree, SymbolTerm) and lines and lines[-1].tree:  # it only renames that
            tree = lines.pop().tree or tree
        return Worked(row, route, [*lines, _line("ratio", "", tree, entry.ratio, route.cite)])

    def _regions(self, row: int) -> Iterator[FormulaLine]:
        values = self.evaluation.transmitters[row].values
        names = (
            name for region in self.ruleset.regions if region.value in values for name in region[1:]
        )
        bindings = [self.ruleset.values[name] for name in names if name in self.ruleset.values]
        own = self._derivation(row) if bindings else None
        for quantity, unit in bindings:
            assert own is not None
            yield from own.lines(own.term(quantity, Binding(quantity, unit)))

    def _terms(self, group: GroupResult) -> Iterator[tuple[tuple[str, str], list[FormulaLine]]]:
        """Those that are not simply their transmitter's ratio."""
        if not isinstance(way := self.evaluation.way_of(group), GroupRoute):
            return
        routes = {route.id: index for index, route in enumerate(self.ruleset.routes)}
        for rule, total in zip(way.sums, group.sums, strict=True):
            for term in (term for term in total.terms if term.route and term.ratio):
                assert term.route is not None and term.ratio is not None
                entry = self.evaluation.transmitters[term.row]
                if term.route == entry.route and np.isclose(term.ratio, entry.ratio or 0):
                    continue
                own, expression = self._derivation(term.row, term.frequency), rule.terms[term.route]
                trial = try_routes(own.scope)[0][routes[term.route]]
                expression = trial.route.ratio if expression.text == "ratio" else expression
                tree = own.tree(expression, trial.term_names())
                last = _line(
                    "summed_ratio",
                    "the transmitter's contribution to the total exposure ratio",
                    tree,
                    term.ratio,
                    way.cite,
                )
                title = ", ".join([trial.route.title, *[total.name] * (len(way.sums) > 1)])
                yield (entry.label, title), [*own.behind(tree), last]
