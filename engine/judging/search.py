"""Finds the value of an input at which a verdict turns, by asking the evaluator.

Settings rise towards safety, so an input of which less is safer is searched as its negative.
Every answer has at most 11 significant digits, and does not depend on the way to it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import NAN

_DIGITS = 11
_HAIR = 1e-13  # as a share: less than a step of the last digit, and more than a rounding error
_TRIALS_AT_ONCE = 256  # a call costs as much as these, so few cases get more trials each
_SPARE_TRIALS, _FEW_TRIALS = 8192, 8  # the last thousand cases of a batch get a few more too


class TrialResults(NamedTuple):
    fails: Values
    ratio: Values


Judge = Callable[[Values, Values], TrialResults]  # for each pair of a case and a setting


class _Bracket(NamedTuple):
    """For each case: the last setting that failed, the next that passed, and their ratios."""

    failing: Values
    passing: Values
    failing_ratio: Values
    passing_ratio: Values

    def of(self, kept: Values) -> "_Bracket":
        return _Bracket(*(part[kept] for part in self))


def turning_points(judge: Judge, settings: Values, edges: Sequence[float] = ()) -> Values:
    """Return for each case the least setting that passes, beyond the last of `settings` that fails.

    `settings` are rising trials by cases. The answer is the first of them where none fails, and NaN
    where the last one does. `edges` are settings at which the rules change course.
    """
    cases = np.arange(settings.shape[1])
    tried = _try(judge, cases, settings)
    found = np.where(tried.fails[-1], NAN, settings[0])
    is_open = tried.fails.any(axis=0) & ~tried.fails[-1]
    cases, bracket = cases[is_open], _last_turn(settings, tried).of(is_open)
    rounds = 0
    while True:
        is_open = _next_above(bracket.failing) <= _next_below(bracket.passing)
        found[cases[~is_open]] = _rounded_up(bracket.passing[~is_open])
        cases, bracket = cases[is_open], bracket.of(is_open)
        if not len(cases):
            return found
        rounds += 1
        # An estimate may creep towards its answer, so every third round halves the bracket.
        trials = _next_trials(bracket, np.array(edges), may_estimate=rounds % 3 > 0)
        bracket = _narrowed(bracket, trials, _try(judge, cases, trials))


def _try(judge: Judge, cases: Values, settings: Values) -> TrialResults:
    fails, ratio = judge(np.tile(cases, len(settings)), settings.ravel())
    return TrialResults(fails.reshape(settings.shape), ratio.reshape(settings.shape))


def _last_turn(settings: Values, tried: TrialResults) -> _Bracket:
    cases = np.arange(settings.shape[1])
    last = len(settings) - 1
    failing = last - tried.fails[::-1].argmax(axis=0)
    passing = np.minimum(failing + 1, last)
    return _Bracket(
        settings[failing, cases],
        settings[passing, cases],
        tried.ratio[failing, cases],
        tried.ratio[passing, cases],
    )


def _narrowed(bracket: _Bracket, trials: Values, tried: TrialResults) -> _Bracket:
    all_fail = np.ones(trials.shape[1], bool)
    settings = np.vstack([bracket.failing, trials, bracket.passing])
    fails = np.vstack([all_fail, tried.fails, ~all_fail])
    ratios = np.vstack([bracket.failing_ratio, tried.ratio, bracket.passing_ratio])
    return _last_turn(settings, TrialResults(fails, ratios))


def _next_trials(bracket: _Bracket, edges: Values, may_estimate: bool) -> Values:
    """Return a guess and the setting just below it, which end the search if the guess is right."""
    lowest, highest = _next_above(bracket.failing), _next_below(bracket.passing)
    guess = _middle_edge(bracket, edges)
    if may_estimate:
        guess = np.where(np.isnan(guess), _estimate(bracket), guess)
    has_guess = ~np.isnan(guess)
    middle = bracket.failing * np.sqrt(bracket.passing / bracket.failing)
    upper = _rounded_up(np.where(has_guess, guess, middle))
    trials = np.stack([np.where(has_guess, _next_below(upper), lowest), upper])
    spare = max(_TRIALS_AT_ONCE // len(lowest), min(_FEW_TRIALS, _SPARE_TRIALS // len(lowest)))
    if spare:
        spread = _rounded_up(np.geomspace(lowest, highest, spare + 2)[1:-1])
        trials = np.sort(np.vstack([trials, spread]), axis=0)
    return np.clip(trials, lowest, highest)


def _middle_edge(bracket: _Bracket, edges: Values) -> Values:
    first = np.searchsorted(edges, bracket.failing, side="right")
    last = np.searchsorted(edges, bracket.passing, side="right") - 1
    return np.where(first <= last, np.append(edges, NAN)[(first + last) // 2], NAN)


def _estimate(bracket: _Bracket) -> Values:
    """Return where a power law through the two ratios reaches 1."""
    failing, passing, failing_ratio, passing_ratio = bracket
    with np.errstate(all="ignore"):
        share = np.log(failing_ratio) / np.log(failing_ratio / passing_ratio)
        estimate = failing * (passing / failing) ** share
    return np.where((share >= 0) & (share <= 1), estimate, NAN)


def _scale(settings: Values) -> Values:
    return 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.abs(settings))))


def _rounded_up(settings: Values) -> Values:
    scale = _scale(settings)
    return np.ceil(settings * scale - 1e-4) / scale


def _next_above(settings: Values) -> Values:
    return _rounded_up(settings + np.abs(settings) * _HAIR)


def _next_below(settings: Values) -> Values:
    return -_next_above(-settings)
