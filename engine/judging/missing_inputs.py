"""Finds the rows among many that wait for an answer, and so require no test yet."""

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import NAN
from ..model.columns import Columns, is_measured, row_count, take_rows
from ..model.doubts import DOUBT, REPORTED
from .rows import Job, judge_rows
from .verdicts import PASS

TRIAL_VALUES = (1e-6, 1.0, 1e6)  # in base units


def is_waiting(job: Job, columns: Columns) -> Values:
    """Of undecided rows: those that pass but for a warning, or with some gain or distance."""
    plain = Job(job.ruleset, job.tier)
    waits = np.zeros(row_count(columns), bool)
    if DOUBT in columns or any(name.startswith(REPORTED) for name in columns):
        waits |= judge_rows(plain, columns).rank == PASS
    vocabulary = job.ruleset.vocabulary
    gains = [key.input for key in vocabulary.keys.values() if key.form == "gains"]
    is_calculated = ~is_measured(columns, vocabulary)
    lacking = np.isnan(columns.get("distance", NAN)) & np.ones(len(waits), bool)
    for name in gains:
        lacking |= is_calculated & np.isnan(columns.get(name, NAN))
    rows = np.flatnonzero(lacking & ~waits)
    if not len(rows):
        return waits
    given = take_rows(columns, rows)
    far = {"distance": _filled(given, "distance", max(TRIAL_VALUES))}
    for value in TRIAL_VALUES:
        trial = given | far | {name: _filled(given, name, value) for name in gains}
        waits[rows] |= judge_rows(plain, trial).rank == PASS
    return waits


def _filled(columns: Columns, name: str, value: float) -> Values:
    given = np.broadcast_to(columns.get(name, NAN), row_count(columns))
    return np.where(np.isnan(given), value, given)
