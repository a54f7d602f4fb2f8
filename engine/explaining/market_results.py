"""Takes one device through rulesets and markets, and gathers the result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..base.array_types import Floats, Indices
from ..judging.distances import MIN_DISTANCE
from ..judging.key_conflicts import check_same_meaning
from ..judging.markets import NO_RULESET, MarketConditions, Plan, RulesetChoice
from ..judging.rows import Job, judge_rows
from ..judging.sweeps import at_distance
from ..judging.undecided_sums import shares_of_open_sums
from ..model.columns import Columns, take_rows
from ..model.device import Device
from ..model.grouping import Membership
from ..model.market import MarketOption, Owed
from ..model.result import VERDICTS, Evaluation, MarketResult, Result, TransmitterResult
from .device_results import judge_device
from .questions import questions_of
from .reasons import BARRED, sentence


def judge_plans(plans: Sequence[Plan], device: Device, explain: bool) -> Result:
    """Judge a device under each ruleset or market."""
    evaluations: list[Evaluation] = []
    markets = []
    asking: list[Evaluation] = []  # those whose missing inputs the user is asked for
    for plan in plans:
        if not plan.is_market:
            evaluations.append(judge_device(plan.named, device, explain))
            asking.append(evaluations[-1])
            continue
        trial = _MarketTrial(plan, device, explain)
        device = trial.device
        market = trial.result(start=len(evaluations))
        markets.append(market)
        evaluations += trial.evaluations
        if market.verdict == "inconclusive":
            asking += _with_fewest_questions(trial.usable_evaluations())
    questions = questions_of(device, asking)
    result = Result(device, tuple(evaluations), tuple(markets), questions=questions)
    jobs = [Job(evaluation.ruleset, evaluation.tier) for evaluation in result.shown]
    check_same_meaning(jobs, device.columns, lambda row: device.transmitters[row].place)
    return result


def with_working(evaluation: Evaluation, device: Device) -> Evaluation:
    """Return the same evaluation, with every step."""
    if any(transmitter.tried for transmitter in evaluation.transmitters):
        return evaluation
    ruleset = evaluation.ruleset
    job = Job(ruleset, evaluation.tier, values=tuple(ruleset.value_units), cautions=True)
    return judge_device(job, device, explain=True)


def row_working(evaluation: Evaluation, device: Device, row: int) -> TransmitterResult:
    """Return the result of one row, with every step."""
    columns = take_rows(device.columns, np.array([row]))
    alone = replace(device, transmitters=(device.transmitters[row],), columns=columns, groups=())
    return with_working(evaluation, alone).transmitters[0]


class _MarketTrial:
    """Tries the rulesets of a market on one device, in order, until one decides."""

    def __init__(self, plan: Plan, device: Device, explain: bool) -> None:
        assert plan.job_of is not None
        self.device = device  # as it was read under the keys of the last ruleset
        self.evaluations: list[Evaluation] = []
        self._market = plan.named
        self._tried_options: list[int] = []
        one_device = np.zeros(len(device.transmitters), np.intp)
        self._choice = RulesetChoice(plan.named, device.columns, one_device)
        for position, option in enumerate(plan.named.ruleset.options):
            job = plan.job_of(option) if self._choice.tries(option).any() else None
            if job:
                self._tried_options.append(position)
                self.evaluations.append(self._try(option, job, explain))
        if not self.evaluations:
            raise plan.nothing_in_force()

    def _try(self, option: MarketOption, job: Job, explain: bool) -> Evaluation:
        self.device = self.device.under(job.ruleset.vocabulary)
        evaluation = judge_device(job, self.device, explain)
        unmet = self._choice.conditions.unmet(option)
        if not self._choice.allows(unmet).all():
            return _not_allowed(evaluation, option, unmet)
        row_ranks = np.array([VERDICTS.index(row.verdict) for row in evaluation.transmitters])
        device_rank = np.array([VERDICTS.index(evaluation.verdict)])
        self._choice.record(len(self.evaluations), np.ones(1, bool), row_ranks, device_rank)
        return evaluation

    def usable_evaluations(self) -> list[Evaluation]:
        """Return the evaluations that the market lets decide, or else the first."""
        usable = [evaluation for evaluation in self.evaluations if evaluation.reason is None]
        return usable or self.evaluations[:1]

    def result(self, start: int) -> MarketResult:
        """`start` is the position that the first evaluation will have in the whole result."""
        chosen = 0 if self._choice.chosen[0] == NO_RULESET else int(self._choice.chosen[0])
        evaluation = self.evaluations[chosen]
        result = MarketResult(
            rules=self._market.ruleset,
            tier=self._market.tier,
            verdict="inconclusive",
            evaluation=start + chosen,
            owed=(),
            start=start,
            tried=tuple(self._tried_options),
        )
        if not self._choice.is_decided[0]:
            return replace(result, owed=tuple(self._required_tests(evaluation)))
        option = self._market.ruleset.options[self._tried_options[-1]]
        of_rows = np.array([_min_distance(row) for row in evaluation.transmitters])
        of_device = np.full(len(of_rows), evaluation.least_distance, float)
        columns = self.device.columns
        return replace(
            result,
            verdict=evaluation.verdict,
            bars_row_distance=_is_barred_at(self._market, option, columns, of_rows),
            bars_device_distance=_is_barred_at(self._market, option, columns, of_device),
        )

    def _required_tests(self, chosen: Evaluation) -> Iterator[Owed]:
        """Yield the tests that are required under the ruleset that leaves fewest rows undecided."""
        shares = np.full(len(chosen.transmitters), np.nan)
        members = Membership.of(self.device.radios_by_group)
        if self._choice.waits_on_a_sum[0]:
            job = Job(chosen.ruleset, chosen.tier, terms=True)
            shares = shares_of_open_sums(job, judge_rows(job, self.device.columns), members)
        tests = list(self._choice.required_tests(shares, members))
        usable = self.usable_evaluations()
        for row, transmitter in enumerate(chosen.transmitters):
            if any(evaluation.transmitters[row].waits for evaluation in usable):
                continue
            ways_out = []
            for evaluation in usable:
                way_out = evaluation.transmitters[row].way_out
                if way_out:
                    ways_out.append(f"Under {evaluation.ruleset.id}, {way_out}.")
            for rule, is_required in tests:
                if is_required[row]:
                    message = " ".join([rule.message, *ways_out])
                    yield Owed(
                        transmitter.name, rule.test, message, rule.cite, transmitter.position
                    )


def _not_allowed(evaluation: Evaluation, option: MarketOption, unmet: Indices) -> Evaluation:
    """Mark an evaluation that the market does not allow. It keeps its values, but no verdict."""
    transmitters, reasons = [], []
    for transmitter, condition in zip(evaluation.transmitters, unmet, strict=True):
        reason = option.conditions[condition].otherwise if condition >= 0 else ""
        reasons.append(reason)
        transmitters.append(
            replace(transmitter, verdict="inconclusive", reason=reason or BARRED, way_out=None)
        )
    groups = [replace(group, verdict="inconclusive", reason=BARRED) for group in evaluation.groups]
    return replace(
        evaluation,
        transmitters=tuple(transmitters),
        groups=tuple(groups),
        reason=sentence(*reasons),
    )


def _with_fewest_questions(evaluations: list[Evaluation]) -> list[Evaluation]:
    """Return, for each transmitter that waits, the ruleset that needs the fewest further inputs."""
    chosen: list[Evaluation] = []
    for row in range(len(evaluations[0].transmitters)):
        if any(evaluation.transmitters[row].waits for evaluation in chosen):
            continue
        waiting = [evaluation for evaluation in evaluations if evaluation.transmitters[row].waits]
        if waiting:
            chosen.append(min(waiting, key=lambda e: len(e.transmitters[row].awaits)))
    return chosen


def _min_distance(transmitter: TransmitterResult) -> float:
    distance = transmitter.values.get(MIN_DISTANCE)
    return distance.to("cm") if distance else np.nan


def _is_barred_at(market: Job, option: MarketOption, columns: Columns, distances: Floats) -> bool:
    """Tell whether the market would not allow a ruleset with the rows at these distances."""
    has_distance = ~np.isnan(distances)
    if not option.conditions or not has_distance.any():
        return False
    unmet = MarketConditions(market, at_distance(columns, distances)).unmet(option)
    return bool((unmet[has_distance] >= 0).any())
