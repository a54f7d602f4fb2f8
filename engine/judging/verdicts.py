"""Turns the attempts at compliance, of a transmitter or of a group, into a verdict."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Codes, Floats, Mask, same_in_every_row
from ..base.units import TOLERANCE
from ..formulas import arrays
from ..formulas.arrays import NAN, TRUE, select
from ..model.ruleset import BaseRoute, GroupRoute

# The ranks of the verdicts. A higher rank is a worse verdict.
PASS: Codes = same_in_every_row(np.int8(0))
INCONCLUSIVE: Codes = same_in_every_row(np.int8(1))
FAIL: Codes = same_in_every_row(np.int8(2))
NO_ROUTE: Codes = same_in_every_row(np.int8(-1))


class Attempt(NamedTuple):
    """What one route gives for each row, or for each group."""

    route: BaseRoute
    ratio: Floats
    applies: Mask  # where the ratio is complete, and so may show compliance
    binds: Mask  # where a ratio over the limit counts, even if it is not complete


class Decision(NamedTuple):
    """The verdict for each row, with the route and the ratio that it rests on."""

    rank: Codes
    route: Codes  # the position of the attempt that decided, or that came closest
    ratio: Floats

    def overruled(self, rows: Mask, rank: Codes, route: int, ratio: Floats) -> "Decision":
        """Return the decision with another verdict in some rows."""
        return Decision(
            select(rows, rank, self.rank),
            select(rows, same_in_every_row(np.int8(route)), self.route),
            select(rows, ratio, self.ratio),
        )


def within(route: BaseRoute, ratio: Floats | float) -> Mask:
    """Return the rows whose ratio meets the route's pass test."""
    ratios = ratio if isinstance(ratio, np.ndarray) else same_in_every_row(np.float64(ratio))
    passes: Mask = arrays.run(route.passes.tree, lambda _: ratios) == TRUE
    return passes


def decide(attempts: Sequence[Attempt]) -> Decision:
    """Return the verdict of each row. Each step overrules the steps before it."""
    # Within a step the first attempt wins, so it is applied last.
    tested = []
    for position, attempt in reversed(list(enumerate(attempts))):
        if attempt.applies.any() or attempt.binds.any():
            passes = within(attempt.route, attempt.ratio)
            tested.append((position, _snapped_to_bound(attempt), passes))

    decision = Decision(INCONCLUSIVE, NO_ROUTE, NAN)
    # 1. The exemption with the lowest ratio is reported, though it decides nothing.
    for position, attempt, _ in tested:
        if attempt.route.kind == "exemption":
            is_closer = attempt.applies & ~(decision.ratio < attempt.ratio)
            decision = decision.overruled(is_closer, INCONCLUSIVE, position, attempt.ratio)
    # 2. A calculation over the limit fails.
    for position, attempt, passes in tested:
        if attempt.route.kind == "evaluation":
            decision = decision.overruled(attempt.binds & ~passes, FAIL, position, attempt.ratio)
    # 3. Any route that applies and is within its limit passes.
    for position, attempt, passes in tested:
        decision = decision.overruled(attempt.applies & passes, PASS, position, attempt.ratio)
    # 4. A measurement over the limit takes that pass away.
    for position, attempt, passes in tested:
        if isinstance(attempt.route, GroupRoute) and attempt.route.if_over == "inconclusive":
            loses_pass = attempt.binds & ~passes & (decision.rank == PASS)
            decision = decision.overruled(loses_pass, INCONCLUSIVE, position, attempt.ratio)
        elif attempt.route.kind == "measurement":
            decision = decision.overruled(attempt.binds & ~passes, FAIL, position, attempt.ratio)
    return decision


def _snapped_to_bound(attempt: Attempt) -> Attempt:
    """A ratio that counts as equal to its bound is reported as the bound itself."""
    bound = same_in_every_row(np.float64(attempt.route.bound))
    slack = bound * TOLERANCE
    is_equal = (attempt.ratio >= bound - slack) & (attempt.ratio <= bound + slack)
    return attempt._replace(ratio=select(is_equal, bound, attempt.ratio))
