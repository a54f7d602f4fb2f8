"""Finds which cautions each row carries, as the bits of one integer."""

import numpy as np

from ..base.array_types import Bits, Mask, Truths, same_in_every_row
from ..base.units import TOLERANCE
from ..formulas.arrays import EVERY_ROW, FALSE, NAN, NO_ROW, TRUE, is_absent, select
from ..formulas.syntax import Expression
from ..model.cautions import CautionTable
from ..model.columns import Columns
from ..model.keys import Key
from ..model.ruleset import BaseRoute, Caution, CautionRule, Ruleset
from .masks import union
from .routes import RouteTrial, judged_rows, measurement_trials
from .scope import Locals, Scope, is_known
from .verdicts import NO_ROUTE, Decision

NO_CAUTIONS: Bits = same_in_every_row(np.uint8(0))  # for a job that does not ask for them


class CautionFinder:
    """Finds the cautions of rows on which every route has been tried."""

    def __init__(self, scope: Scope, trials: list[RouteTrial], caution_table: CautionTable) -> None:
        self.caution_table = caution_table
        self._scope = scope
        self._trials = trials
        self._by_route: dict[BaseRoute, Bits] = {}
        # Each caution of the rule files, with the value of its condition.
        self._tested: list[tuple[CautionRule, Caution, Truths]] = []
        for rule, caution in zip(caution_table.rules, caution_table.stated, strict=True):
            condition = scope.run(rule.when) if rule.when else TRUE
            self._tested.append((rule, caution, condition))

    def of_rows(self, decision: Decision) -> Bits:
        """Return all the cautions of each row."""
        table = self.caution_table
        bits = table.none
        for position, trial in enumerate(self._trials):
            rows = decision.route == position
            if rows.any():
                bits = select(rows, self.of_route(trial), bits)
        rows = decision.route == NO_ROUTE
        if rows.any():
            bits = select(rows, self._without_route(), bits)
        for trial in measurement_trials(self._trials):
            if trial.attempt.binds.any():
                is_higher = trial.attempt.ratio > decision.ratio * (1 + TOLERANCE)
                bits = bits | table.bit(table.higher, is_higher)
        bits = bits | self._over_caps() | table.always
        return bits | self._unused_measurements() | self._unread_keys()

    def of_route(self, trial: RouteTrial) -> Bits:
        """Return the cautions that each row would carry if this route decided it."""
        route = trial.route
        if route in self._by_route:
            return self._by_route[route]
        bits = self.caution_table.of_source(route)
        for rule, caution, condition in self._tested:
            if not rule.routes or route.id in rule.routes:
                # A caution whose condition cannot be told is given.
                bits = bits | self.caution_table.bit(caution, condition != FALSE)
        bits = bits | self.of_unconfirmed_values(route.ratio)
        for route_condition in route.conditions:
            bits = bits | self.of_unconfirmed_values(route_condition.test)
        self._by_route[route] = bits
        return bits

    def of_unconfirmed_values(self, expression: Expression, local: Locals | None = None) -> Bits:
        """Return a caution for each unconfirmed value that an expression rests on."""
        bits, unconfirmed = self.caution_table.none, self.caution_table.unconfirmed
        if not self._may_read_unconfirmed(expression):
            return bits
        for name, rows in self._scope.reach(expression, local=local).items():
            if name in unconfirmed:
                bits = bits | self.caution_table.bit(unconfirmed[name], rows)
        return bits

    def _may_read_unconfirmed(self, expression: Expression) -> bool:
        """This is much quicker than to follow the branches of each row."""
        unconfirmed = self.caution_table.unconfirmed
        if not unconfirmed:
            return False
        for name in self._scope.ruleset.behind(expression.bindings.values()):
            if name in unconfirmed and is_known(self._scope.value(name)).any():
                return True
        return False

    def _without_route(self) -> Bits:
        """A row that no route decides carries the cautions of the routes that are open to it."""
        bits = self.caution_table.none
        for rule, caution, condition in self._tested:
            is_relevant = NO_ROW if rule.routes else EVERY_ROW
            for trial in self._trials:
                if trial.route.id in rule.routes:
                    is_relevant = is_relevant | trial.is_open
            bits = bits | self.caution_table.bit(caution, is_relevant & (condition == TRUE))
        return bits

    def _over_caps(self) -> Bits:
        table = self.caution_table
        bits = table.none
        for cap in self._scope.ruleset.power_caps:
            is_over = self._scope.run(cap.is_exceeded) == TRUE
            bits = bits | table.bit(table.over_cap[cap.name], is_over)
            if cap.name in table.unconfirmed:
                bits = bits | table.bit(table.unconfirmed[cap.name], is_over)
        return bits

    def _unused_measurements(self) -> Bits:
        bits = self.caution_table.none
        for name, caution in self.caution_table.unused.items():
            values = self._scope.value(name)
            if not is_absent(values):
                is_unused = ~np.isnan(values) & ~judged_rows(self._scope, self._trials, name)
                bits = bits | self.caution_table.bit(caution, is_unused)
        return bits

    def _unread_keys(self) -> Bits:
        ruleset, columns = self._scope.ruleset, self._scope.columns
        rows = union(is_set(ruleset, key, columns) for key in self.caution_table.unread_keys)
        return self.caution_table.bit(self.caution_table.unread, rows)


def is_set(ruleset: Ruleset, key: Key, columns: Columns) -> Mask:
    """Return the rows that give a key, with a value other than the ruleset's default."""
    values = columns.get(key.input, NAN)
    is_given: Mask = ~np.isnan(values)
    declared = ruleset.vocabulary.keys.get(key.name)
    if declared and declared.default is not None:
        is_given = is_given & (values != declared.default)
    return is_given
