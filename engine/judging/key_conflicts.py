"""Refuses a key that would mean one thing to one ruleset and another to the next.

For example, a plain `measured_sar` is averaged over 1 g in one market and over 10 g in another.
"""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ..base.errors import InputError, Place, Problem
from ..formulas.arrays import NAN
from ..model.columns import Columns
from .limit_lookup import column_values
from .rows import Job


def check_same_meaning(
    jobs: Sequence[Job], columns: Columns, place_of_row: Callable[[int], Place | None]
) -> None:
    """Raise an error if the quantity that a given key depends on differs between two jobs."""
    for one, other in combinations(jobs, 2):
        for key in one.ruleset.vocabulary.typed.values():
            if key.depends_on not in one.ruleset.nodes or key.depends_on not in other.ruleset.nodes:
                continue
            is_given = ~np.isnan(columns.get(key.input, NAN))
            if not is_given.any():
                continue
            first = column_values(one.ruleset, one.tier, key.depends_on, columns)
            second = column_values(other.ruleset, other.tier, key.depends_on, columns)
            conflicts = np.flatnonzero(is_given & (np.abs(first - second) > 0))
            if len(conflicts):
                row = int(conflicts[0])
                message = (
                    f"{key.name} cannot be used for both {one.ruleset.ref} and "
                    f"{other.ruleset.ref}: their {key.depends_on} is {first[row]:g} "
                    f"and {second[row]:g}"
                )
                raise InputError(Problem(message, key.help, place_of_row(row)))
