"""Refuses a key that would mean one thing to one ruleset and another to the next."""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ..base.errors import InputError, Place, Problem
from ..formulas.arrays import NAN
from ..model.columns import Columns
from .limit_lookup import column_values
from .rows import Job


def check_same_meaning(
    jobs: Sequence[Job], columns: Columns, place: Callable[[int], Place | None]
) -> None:
    for one, other in combinations(jobs, 2):
        for key in one.ruleset.vocabulary.typed.values():
            if not all(key.depends_on in job.ruleset.nodes for job in (one, other)):
                continue
            if (given := ~np.isnan(columns.get(key.input, NAN))).any():
                first, second = (
                    column_values(j.ruleset, j.tier, key.depends_on, columns) for j in (one, other)
                )
                for row in np.flatnonzero(given & (np.abs(first - second) > 0))[:1].tolist():
                    message = (
                        f"{key.name} cannot be used for both {one.ruleset.ref} and "
                        f"{other.ruleset.ref}: their {key.depends_on} is {first[row]:g} "
                        f"and {second[row]:g}"
                    )
                    raise InputError(Problem(message, key.help, place(row)))
