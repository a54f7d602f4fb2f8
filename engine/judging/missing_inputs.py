"""Tells whether a value for a missing input could let an undecided row pass.

If so the user is asked for it, and no test is required yet.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ..base.array_types import Floats, Mask
from ..formulas.arrays import NAN
from ..model.columns import Columns, is_measured, row_count, take_rows
from ..model.keys import FREQUENCY, Key
from .input_warnings import has_warnings_or_results
from .rows import Job, judge_rows
from .verdicts import PASS

_TRIAL_VALUES = (1e-6, 1.0, 1e6)  # very small, ordinary and very large, in base units
_MOST_TRIED_KEYS = 4


def could_pass_with(job: Job, row: Columns, keys: Sequence[Key]) -> bool:
    """Tell whether one row might pass with some values for these keys."""
    is_open_ended = any(key.words or key.name == FREQUENCY.name for key in keys)
    if is_open_ended or len(keys) > _MOST_TRIED_KEYS:
        return True
    combinations = np.array(list(product(_TRIAL_VALUES, repeat=len(keys))))
    trials = take_rows(row, np.zeros(len(combinations), np.intp))
    for position, key in enumerate(keys):
        trials[key.input] = combinations[:, position]
    outcomes = judge_rows(Job(job.ruleset, job.tier, depth="edges"), trials)
    return bool((outcomes.rank == PASS).any() or np.isnan(outcomes.ratio).all())


def is_waiting(job: Job, columns: Columns) -> Mask:
    """Return those of many undecided rows that pass but for a warning, a gain or a distance."""
    job = Job(job.ruleset, job.tier)
    waits = np.zeros(row_count(columns), bool)
    if has_warnings_or_results(columns):
        waits |= judge_rows(job, columns).rank == PASS

    vocabulary = job.ruleset.vocabulary
    gain_inputs = [key.input for key in vocabulary.keys.values() if key.form == "gains"]
    is_calculated = ~is_measured(columns, vocabulary)
    lacks_input = np.full(len(waits), np.isnan(columns.get("distance", NAN)))
    for name in gain_inputs:
        lacks_input |= is_calculated & np.isnan(columns.get(name, NAN))
    rows = np.flatnonzero(lacks_input & ~waits)
    if not len(rows):
        return waits

    given = take_rows(columns, rows)
    for gain in _TRIAL_VALUES:
        trial = given | {"distance": _filled(given, "distance", max(_TRIAL_VALUES))}
        for name in gain_inputs:
            trial[name] = _filled(given, name, gain)
        waits[rows] |= judge_rows(job, trial).rank == PASS
    return waits


def _filled(columns: Columns, name: str, value: float) -> Floats:
    """Return a column with `value` in its empty cells."""
    given = np.broadcast_to(columns.get(name, NAN), row_count(columns))
    return np.where(np.isnan(given), value, given)
