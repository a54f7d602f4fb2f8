"""Which cautions each row carries, as the bits of one integer."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..expressions.arrays import FALSE, TRUE, Values, is_absent, select
from ..expressions.syntax import Expression
from ..inputs import MEASUREMENTS
from ..rulesets.model import UNCONFIRMED, Ruleset, Way
from ..units import TOLERANCE
from .routes import Trial
from .scope import EVERY_ROW, NO_ROW, Locals, Scope
from .verdicts import NO_WAY, Decision


class Caution(NamedTuple):
    id: str
    message: str
    cite: str


def joined_ids(cautions: Iterable[Caution]) -> str:
    return ";".join(dict.fromkeys(caution.id for caution in cautions))


class CautionBook:
    """Every caution that a ruleset and tier can give, each with its bit."""

    def __init__(self, ruleset: Ruleset, tier: str) -> None:
        self.rules = ruleset.cautions + ruleset.file_cautions
        self.stated = [Caution(rule.id, str(rule.message), rule.cite) for rule in self.rules]
        self.unconfirmed = {
            key: Caution(UNCONFIRMED, _UNCONFIRMED_TEXT.format(source.title), source.cite)
            for key, source in ruleset.unconfirmed(tier).items()
        }
        self.unused = {
            name: Caution("measurement-unused", _UNUSED_TEXT.format(name), ruleset.cite)
            for name in MEASUREMENTS
        }
        self.higher = Caution("measurement-higher", _HIGHER_TEXT, ruleset.cite)
        self.all = list(
            dict.fromkeys(
                [*self.stated, *self.unconfirmed.values(), *self.unused.values(), self.higher]
            )
        )
        self.none = np.min_scalar_type((1 << len(self.all)) - 1).type(0)

    def bit(self, caution: Caution, rows: Values = EVERY_ROW) -> Values:
        bit = self.none.dtype.type(1 << self.all.index(caution))
        return rows * bit if rows.any() else self.none

    def decode(self, bits: int) -> tuple[Caution, ...]:
        return tuple(caution for index, caution in enumerate(self.all) if int(bits) >> index & 1)

    def ids(self, bits: Values) -> tuple[list[str], Values]:
        """The distinct lists of caution ids in a column, and each row's position among them."""
        if bits.dtype.itemsize > 2:
            present, positions = np.unique(bits, return_inverse=True)
        else:
            is_present = np.zeros(int(bits.max()) + 1, bool)
            is_present[bits] = True
            present, positions = np.flatnonzero(is_present), (is_present.cumsum() - 1).take(bits)
        return [joined_ids(self.decode(item)) for item in present], positions

    def of_source(self, key: Way | None) -> Values:
        return self.bit(self.unconfirmed[key]) if key in self.unconfirmed else self.none


_UNCONFIRMED_TEXT = "This rests on a figure not seen in its source. Check: {}."
_UNUSED_TEXT = "This ruleset has no limit to hold {} against here, so it was not judged."
_HIGHER_TEXT = "A measurement here uses more of its limit than the route that decided shows."
caution_book = lru_cache(maxsize=64)(CautionBook)


class CautionFinder:
    def __init__(self, scope: Scope, trials: list[Trial]) -> None:
        self.scope, self.trials = scope, trials
        self.book = caution_book(scope.ruleset, scope.tier)
        self.tests = [scope.run(rule.when) if rule.when else TRUE for rule in self.book.rules]
        self._by_route: dict[Way, Values] = {}

    def of_rows(self, decision: Decision) -> Values:
        bits = self.book.none
        for index, trial in enumerate(self.trials):
            if (rows := decision.way == index).any():
                bits = select(rows, self.of_route(trial), bits)
        if (rows := decision.way == NO_WAY).any():
            bits = select(rows, self._without_route(), bits)
        for trial in (t for t in self.trials if t.route.kind == "measurement"):
            if trial.attempt.binds.any():
                is_higher = trial.attempt.ratio > decision.ratio * (1 + TOLERANCE)
                bits = bits | self.book.bit(self.book.higher, is_higher)
        return bits | self.book.of_source(None) | self._unused_measurements()

    def of_route(self, trial: Trial) -> Values:
        """A caution whose condition cannot be told is given."""
        route = trial.route
        if route not in self._by_route:
            bits = self.book.of_source(route)
            for rule, caution, test in zip(
                self.book.rules, self.book.stated, self.tests, strict=True
            ):
                if not rule.routes or route.id in rule.routes:
                    bits = bits | self.book.bit(caution, test != FALSE)
            for expression in (route.ratio, *(item.test for item in route.conditions)):
                bits = bits | self.of_figures(expression)
            self._by_route[route] = bits
        return self._by_route[route]

    def of_figures(self, expression: Expression, local: Locals | None = None) -> Values:
        bits, marked = self.book.none, self.book.unconfirmed
        if (
            marked
            and marked.keys() & self.scope.ruleset.behind(expression.bindings.values()).keys()
        ):
            for name, rows in self.scope.reach(expression, local=local).items():
                if name in marked:
                    bits = bits | self.book.bit(marked[name], rows)
        return bits

    def _without_route(self) -> Values:
        bits = self.book.none
        for rule, caution, test in zip(self.book.rules, self.book.stated, self.tests, strict=True):
            relevant = NO_ROW if rule.routes else EVERY_ROW
            for trial in self.trials:
                if trial.route.id in rule.routes:
                    relevant = relevant | trial.is_open
            bits = bits | self.book.bit(caution, relevant & (test == TRUE))
        return bits

    def _unused_measurements(self) -> Values:
        bits = self.book.none
        given = [name for name in MEASUREMENTS if not is_absent(self.scope.value(name))]
        for name in given:
            unused = ~np.isnan(self.scope.value(name))
            for trial in (t for t in self.trials if t.route.kind == "measurement"):
                read = self.scope.reach(trial.route.ratio).get(name, NO_ROW)
                unused = unused & ~(read & trial.attempt.binds)
            bits = bits | self.book.bit(self.book.unused[name], unused)
        return bits
