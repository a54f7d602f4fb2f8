"""Which cautions each row carries, as the bits of one integer."""

from functools import reduce

import numpy as np

from ..base.array_types import Values
from ..base.units import TOLERANCE
from ..formulas.arrays import EVERY_ROW, FALSE, NAN, NO_ROW, TRUE, is_absent, select
from ..formulas.syntax import Expression
from ..model.cautions import CautionTable
from ..model.columns import Columns
from ..model.keys import Key
from ..model.ruleset import BaseRoute, Ruleset
from .routes import RouteTrial, judged_rows
from .scope import Locals, Scope, is_known
from .verdicts import NO_WAY, Decision


class CautionFinder:
    def __init__(self, scope: Scope, trials: list[RouteTrial], book: CautionTable) -> None:
        self.scope, self.trials, self.caution_table = scope, trials, book
        self.tests = [
            scope.run(rule.when) if rule.when else TRUE for rule in self.caution_table.rules
        ]
        self._by_route: dict[BaseRoute, Values] = {}

    def of_rows(self, decision: Decision) -> Values:
        bits = self.caution_table.none
        for index, trial in enumerate(self.trials):
            if (rows := decision.way == index).any():
                bits = select(rows, self.of_route(trial), bits)
        if (rows := decision.way == NO_WAY).any():
            bits = select(rows, self._without_route(), bits)
        for trial in (t for t in self.trials if t.route.kind == "measurement"):
            if trial.attempt.binds.any():
                is_higher = trial.attempt.ratio > decision.ratio * (1 + TOLERANCE)
                bits = bits | self.caution_table.bit(self.caution_table.higher, is_higher)
        return (
            bits
            | self._over_caps()
            | self.caution_table.always
            | self._unused_measurements()
            | self._unread_keys()
        )

    def of_route(self, trial: RouteTrial) -> Values:
        """A caution whose condition cannot be told is given."""
        route = trial.route
        if route not in self._by_route:
            bits = self.caution_table.of_source(route)
            for rule, caution, test in zip(
                self.caution_table.rules, self.caution_table.stated, self.tests, strict=True
            ):
                if not rule.routes or route.id in rule.routes:
                    bits = bits | self.caution_table.bit(caution, test != FALSE)
            for expression in (route.ratio, *(item.test for item in route.conditions)):
                bits = bits | self.of_figures(expression)
            self._by_route[route] = bits
        return self._by_route[route]

    def of_figures(self, expression: Expression, local: Locals | None = None) -> Values:
        bits, marked = self.caution_table.none, self.caution_table.unconfirmed
        behind = self.scope.ruleset.behind(expression.bindings.values()) if marked else {}
        if any(is_known(self.scope.value(name)).any() for name in behind if name in marked):
            for name, rows in self.scope.reach(expression, local=local).items():
                if name in marked:
                    bits = bits | self.caution_table.bit(marked[name], rows)
        return bits

    def _without_route(self) -> Values:
        bits = self.caution_table.none
        for rule, caution, test in zip(
            self.caution_table.rules, self.caution_table.stated, self.tests, strict=True
        ):
            relevant = NO_ROW if rule.routes else EVERY_ROW
            for trial in self.trials:
                if trial.route.id in rule.routes:
                    relevant = relevant | trial.is_open
            bits = bits | self.caution_table.bit(caution, relevant & (test == TRUE))
        return bits

    def _over_caps(self) -> Values:
        bits = self.caution_table.none
        for cap in self.scope.ruleset.power_caps:
            is_over = self.scope.run(cap.is_exceeded) == TRUE
            bits = bits | self.caution_table.bit(self.caution_table.over_cap[cap.name], is_over)
            if cap.name in self.caution_table.unconfirmed:
                bits = bits | self.caution_table.bit(
                    self.caution_table.unconfirmed[cap.name], is_over
                )
        return bits

    def _unused_measurements(self) -> Values:
        bits = self.caution_table.none
        given = [
            name for name in self.caution_table.unused if not is_absent(self.scope.value(name))
        ]
        for name in given:
            unused = ~np.isnan(self.scope.value(name)) & ~judged_rows(self.scope, self.trials, name)
            bits = bits | self.caution_table.bit(self.caution_table.unused[name], unused)
        return bits

    def _unread_keys(self) -> Values:
        rows = (
            is_set(self.scope.ruleset, key, self.scope.columns)
            for key in self.caution_table.unread_keys
        )
        return self.caution_table.bit(
            self.caution_table.unread, reduce(np.logical_or, rows, NO_ROW)
        )


def is_set(ruleset: Ruleset, key: Key, columns: Columns) -> Values:
    """The rows that give a key, other than with the ruleset's own default."""
    values, own = columns.get(key.input, NAN), ruleset.vocabulary.keys.get(key.name)
    return ~np.isnan(values) & (values != (own.default if own and own.default is not None else NAN))
