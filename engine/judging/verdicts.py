"""How attempts at compliance, by a transmitter or by a group, end in a verdict."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Codes, Values, same_in_every_row
from ..base.units import TOLERANCE
from ..formulas import arrays
from ..formulas.arrays import NAN, TRUE, select
from ..model.ruleset import BaseRoute, GroupRoute

PASS: Codes = same_in_every_row(np.int8(0))
INCONCLUSIVE: Codes = same_in_every_row(np.int8(1))
FAIL: Codes = same_in_every_row(np.int8(2))
NO_WAY: Codes = same_in_every_row(np.int8(-1))


class Attempt(NamedTuple):
    way: BaseRoute
    ratio: Values  # NaN where there is none
    applies: Values  # where the ratio is whole and may show compliance
    binds: Values  # where an excess is a failure


def within(way: BaseRoute, ratio: Values) -> Values:
    return arrays.run(way.passes.tree, lambda _: ratio) == TRUE


class Decision(NamedTuple):
    rank: Values
    way: Values  # the position of the attempt that decided, or came closest
    ratio: Values

    def unless(self, rows: Values, rank: np.int8, index: int, ratio: Values) -> "Decision":
        return Decision(
            select(rows, rank, self.rank),
            select(rows, np.int8(index), self.way),
            select(rows, ratio, self.ratio),
        )


def decide(attempts: Sequence[Attempt]) -> Decision:
    """Each step below overrules those before it, and within a step the first attempt wins."""
    live = [(i, _settled(a), within(a.way, a.ratio)) for i, a in enumerate(attempts) if _is_live(a)]
    live.reverse()
    decision = Decision(INCONCLUSIVE, NO_WAY, NAN)
    for index, attempt, _ in live:
        if attempt.way.kind == "exemption":
            closer = attempt.applies & ~(decision.ratio < attempt.ratio)
            decision = decision.unless(closer, INCONCLUSIVE, index, attempt.ratio)
    for index, attempt, passes in live:
        if attempt.way.kind == "evaluation":
            decision = decision.unless(attempt.binds & ~passes, FAIL, index, attempt.ratio)
    for index, attempt, passes in live:
        decision = decision.unless(attempt.applies & passes, PASS, index, attempt.ratio)
    for index, attempt, passes in live:
        if isinstance(attempt.way, GroupRoute) and attempt.way.if_over == "inconclusive":
            rows = attempt.binds & ~passes & (decision.rank == PASS)
            decision = decision.unless(rows, INCONCLUSIVE, index, attempt.ratio)
        elif attempt.way.kind == "measurement":
            decision = decision.unless(attempt.binds & ~passes, FAIL, index, attempt.ratio)
    return decision


def _settled(attempt: Attempt) -> Attempt:
    """A ratio that counts as equal to its bound is reported as the bound itself."""
    ratio, bound = attempt.ratio, np.float64(attempt.way.bound)
    is_equal = (ratio >= bound - bound * TOLERANCE) & (ratio <= bound + bound * TOLERANCE)
    return attempt._replace(ratio=select(is_equal, bound, ratio))


def _is_live(attempt: Attempt) -> bool:
    return bool(attempt.applies.any() or attempt.binds.any())
