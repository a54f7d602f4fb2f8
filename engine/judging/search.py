"""Finds the value of an input at which a verdict changes, by asking the evaluator.

A case is one thing that is searched for, such as one row's minimum distance. A setting is a value
that is tried for it. Settings rise towards safety, so an input of which less is safer is searched
as its negative. Every answer has at most 11 significant digits, so it does not depend on the trials
that led to it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Indices, Mask
from ..formulas.arrays import NAN

_DIGITS = 11
_HAIR = 1e-13  # as a share: less than a step of the last digit, and more than a rounding error
_ROUNDING_SLACK = 1e-4  # of the last digit
# A call of the evaluator costs as much as many trials, so few cases get extra trials in each round.
_EXTRA_TRIALS_IN_ALL = 256
_EXTRA_TRIALS_OF_A_BATCH = 8192
_MOST_EXTRA_TRIALS_IN_A_BATCH = 8  # for each case


class TrialResults(NamedTuple):
    fails: Mask
    ratio: Floats


Judge = Callable[[Indices, Floats], TrialResults]  # takes pairs of a case and a setting


class _Bracket(NamedTuple):
    """For each case: the last setting that failed, the next that passed, and their ratios."""

    failing: Floats
    passing: Floats
    failing_ratio: Floats
    passing_ratio: Floats

    def only(self, cases: Mask) -> "_Bracket":
        return _Bracket._make(column[cases] for column in self)


def turning_points(judge: Judge, settings: Floats, edges: Sequence[float] = ()) -> Floats:
    """Return for each case the least setting that passes, beyond the last of `settings` that fails.

    `settings` has a line for each first trial, rising, and a column for each case. The answer is
    the first of them where none fails, and NaN where the last one does. `edges` are settings at
    which the rules change course.
    """
    cases = np.arange(settings.shape[1])
    results = _try(judge, cases, settings)
    answers = np.where(results.fails[-1], NAN, settings[0])
    is_open = np.any(results.fails, axis=0) & ~results.fails[-1]
    cases = cases[is_open]
    bracket = _after_last_failure(settings, results).only(is_open)
    rounds = 0
    while True:
        is_open = _next_above(bracket.failing) <= _next_below(bracket.passing)
        answers[cases[~is_open]] = _rounded_up(bracket.passing[~is_open])
        cases = cases[is_open]
        bracket = bracket.only(is_open)
        if not len(cases):
            return answers
        rounds += 1
        # An estimate may creep towards its answer, so every third round halves the bracket.
        trials = _next_trials(bracket, np.array(edges), may_estimate=rounds % 3 > 0)
        bracket = _narrowed(bracket, trials, _try(judge, cases, trials))


def _try(judge: Judge, cases: Indices, settings: Floats) -> TrialResults:
    fails, ratio = judge(np.tile(cases, len(settings)), settings.ravel())
    return TrialResults(fails.reshape(settings.shape), ratio.reshape(settings.shape))


def _after_last_failure(settings: Floats, results: TrialResults) -> _Bracket:
    cases = np.arange(settings.shape[1])
    last = len(settings) - 1
    failing = last - results.fails[::-1].argmax(axis=0)
    passing = np.minimum(failing + 1, last)
    return _Bracket(
        settings[failing, cases],
        settings[passing, cases],
        results.ratio[failing, cases],
        results.ratio[passing, cases],
    )


def _narrowed(bracket: _Bracket, trials: Floats, results: TrialResults) -> _Bracket:
    all_fail = np.ones(trials.shape[1], bool)
    settings = np.vstack([bracket.failing, trials, bracket.passing])
    fails = np.vstack([all_fail, results.fails, ~all_fail])
    ratios = np.vstack([bracket.failing_ratio, results.ratio, bracket.passing_ratio])
    return _after_last_failure(settings, TrialResults(fails, ratios))


def _next_trials(bracket: _Bracket, edges: Floats, may_estimate: bool) -> Floats:
    """Return a guess and the setting just below it, which end the search if the guess is right."""
    lowest, highest = _next_above(bracket.failing), _next_below(bracket.passing)
    guess = _middle_edge(bracket, edges)
    if may_estimate:
        guess = np.where(np.isnan(guess), _estimate(bracket), guess)
    has_guess = ~np.isnan(guess)
    middle = bracket.failing * np.sqrt(bracket.passing / bracket.failing)
    upper = _rounded_up(np.where(has_guess, guess, middle))
    trials = np.stack([np.where(has_guess, _next_below(upper), lowest), upper])
    extra = _extra_trials(len(lowest))
    if extra:
        evenly_spread = _rounded_up(np.geomspace(lowest, highest, extra + 2)[1:-1])
        trials = np.sort(np.vstack([trials, evenly_spread]), axis=0)
    clipped: Floats = np.clip(trials, lowest, highest)
    return clipped


def _extra_trials(case_count: int) -> int:
    in_a_batch = min(_MOST_EXTRA_TRIALS_IN_A_BATCH, _EXTRA_TRIALS_OF_A_BATCH // case_count)
    return max(_EXTRA_TRIALS_IN_ALL // case_count, in_a_batch)


def _middle_edge(bracket: _Bracket, edges: Floats) -> Floats:
    """Return the middle one of the edges inside each bracket, or NaN."""
    first = np.searchsorted(edges, bracket.failing, side="right")
    last = np.searchsorted(edges, bracket.passing, side="right") - 1
    return np.where(first <= last, np.append(edges, NAN)[(first + last) // 2], NAN)


def _estimate(bracket: _Bracket) -> Floats:
    """Return where a power law through the two ratios reaches 1, as the inverse square does."""
    failing, passing, failing_ratio, passing_ratio = bracket
    with np.errstate(all="ignore"):
        share = np.log(failing_ratio) / np.log(failing_ratio / passing_ratio)
        estimate = failing * (passing / failing) ** share
    return np.where((share >= 0) & (share <= 1), estimate, NAN)


def _scale(settings: Floats) -> Floats:
    """Return the factor that makes the last significant digit of each setting a whole unit."""
    scale: Floats = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.abs(settings))))
    return scale


def _rounded_up(settings: Floats) -> Floats:
    scale = _scale(settings)
    rounded: Floats = np.ceil(settings * scale - _ROUNDING_SLACK) / scale
    return rounded


def _next_above(settings: Floats) -> Floats:
    return _rounded_up(settings + np.abs(settings) * _HAIR)


def _next_below(settings: Floats) -> Floats:
    return -_next_above(-settings)
