"""Takes one device through rulesets and markets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..base.array_types import Values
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
    evaluations: list[Evaluation] = []
    markets = []
    undecided: list[Evaluation] = []  # those that an answer could still let decide
    for plan in plans:
        if plan.job_of is None:
            evaluations.append(judge_device(plan.named, device, explain))
            undecided.append(evaluations[-1])
            continue
        start = len(evaluations)
        choice = RulesetChoice(plan.named, device.columns, np.zeros(len(device.transmitters), int))
        tried: list[int] = []
        for position, option in enumerate(plan.named.ruleset.options):
            if (meant := choice.tries(option)).any() and (job := plan.job_of(option)):
                device = device.under(job.ruleset.vocabulary)
                evaluation, unmet = judge_device(job, device, explain), choice.tests.unmet(option)
                if choice.allows(unmet).all():
                    row_ranks = np.array([rank_of(entry) for entry in evaluation.transmitters])
                    choice.record(len(evaluations), meant, row_ranks, rank_of(evaluation))
                else:
                    evaluation = _barred(evaluation, option, unmet)
                evaluations.append(evaluation)
                tried.append(position)
        if not tried:
            raise plan.nothing_in_force()
        markets.append(_market(plan, choice, device, evaluations, start, tuple(tried)))
        if markets[-1].verdict == "inconclusive":
            undecided += _fewest_questions(_usable(evaluations[start:]))
    questions = questions_of(device, undecided)
    result = Result(device, tuple(evaluations), tuple(markets), questions=questions)
    jobs = [Job(item.ruleset, item.tier) for item in result.shown]
    check_same_meaning(jobs, device.columns, lambda row: device.transmitters[row].place)
    return result


def rank_of(judged: Evaluation | TransmitterResult) -> int:
    return VERDICTS.index(judged.verdict)


def with_working(evaluation: Evaluation, device: Device) -> Evaluation:
    """The same evaluation, with every step."""
    if any(entry.tried for entry in evaluation.transmitters):
        return evaluation
    job = Job(evaluation.ruleset, evaluation.tier, tuple(evaluation.ruleset.value_units), True)
    return judge_device(job, device, explain=True)


def row_working(evaluation: Evaluation, device: Device, row: int) -> TransmitterResult:
    columns = take_rows(device.columns, np.array([row]))
    alone = replace(device, transmitters=(device.transmitters[row],), columns=columns, groups=())
    return with_working(evaluation, alone).transmitters[0]


def _barred(evaluation: Evaluation, option: MarketOption, unmet: Values) -> Evaluation:
    """A ruleset that may not be used keeps its figures, and decides nothing."""
    reasons = [option.conditions[index].otherwise if index >= 0 else "" for index in unmet]
    reason = sentence(*reasons)
    transmitters = (
        replace(entry, verdict="inconclusive", reason=own or BARRED, way_out=None)
        for entry, own in zip(evaluation.transmitters, reasons, strict=True)
    )
    groups = (replace(entry, verdict="inconclusive", reason=BARRED) for entry in evaluation.groups)
    return replace(
        evaluation, transmitters=tuple(transmitters), groups=tuple(groups), reason=reason
    )


def _market(
    plan: Plan,
    choice: RulesetChoice,
    device: Device,
    evaluations: list[Evaluation],
    start: int,
    tried: tuple[int, ...],
) -> MarketResult:
    market = plan.named
    shown = start if choice.speaker[0] == NO_RULESET else int(choice.speaker[0])
    evaluation = evaluations[shown]
    if choice.is_decided[0]:
        option = market.ruleset.options[tried[-1]]
        found = (entry.values.get(MIN_DISTANCE) for entry in evaluation.transmitters)
        of_rows = np.array([distance.to("cm") if distance else np.nan for distance in found])
        of_device = np.full(len(of_rows), evaluation.least_distance, float)
        barred = (_barred_at(market, option, device.columns, at) for at in (of_rows, of_device))
        return MarketResult(
            market.ruleset, market.tier, evaluation.verdict, shown, (), start, tried, *barred
        )
    owed = tuple(_owed(choice, device, evaluation, _usable(evaluations[start:])))
    return MarketResult(market.ruleset, market.tier, "inconclusive", shown, owed, start, tried)


def _usable(tried: list[Evaluation]) -> list[Evaluation]:
    """Those that the market lets decide, or else the first."""
    return [evaluation for evaluation in tried if evaluation.reason is None] or tried[:1]


def _fewest_questions(usable: list[Evaluation]) -> list[Evaluation]:
    """For each transmitter that waits, the ruleset that needs the fewest further inputs."""
    chosen: list[Evaluation] = []
    for row in range(len(usable[0].transmitters)):
        waiting = [item for item in usable if item.transmitters[row].waits]
        is_asked = any(item.transmitters[row].waits for item in chosen)
        if waiting and not is_asked:
            chosen.append(min(waiting, key=lambda item: len(item.transmitters[row].awaits)))
    return chosen


def _barred_at(market: Job, option: MarketOption, columns: Columns, distances: Values) -> str:
    """Return why the market would not allow a ruleset at other distances."""
    if not option.conditions or np.isnan(distances).all():
        return ""
    unmet = MarketConditions(market, at_distance(columns, distances)).unmet(option)[
        ~np.isnan(distances)
    ]
    return sentence(*(option.conditions[index].otherwise for index in unmet if index >= 0))


def _owed(
    choice: RulesetChoice, device: Device, closest: Evaluation, usable: list[Evaluation]
) -> Iterator[Owed]:
    """Yield the tests that are required under the ruleset that leaves fewest undecided."""
    shares = np.full(len(closest.transmitters), np.nan)
    members = Membership.of(device.radios_by_group)
    if choice.waits_on_a_sum[0]:
        job = Job(closest.ruleset, closest.tier, terms=True)
        shares = shares_of_open_sums(job, judge_rows(job, device.columns), members)
    found = []
    for rule, rows in choice.required_tests(shares, members):
        found += [(row, rule) for row in np.flatnonzero(rows)]
    for row, rule in sorted(found, key=lambda pair: pair[0]):
        entries = [(item.ruleset.id, item.transmitters[row]) for item in usable]
        ways = (f"Under {name}, {entry.way_out}." for name, entry in entries if entry.way_out)
        if any(entry.waits for _, entry in entries):
            continue
        yield Owed(
            closest.transmitters[row].name,
            rule.test,
            " ".join([rule.message, *ways]),
            rule.cite,
            closest.transmitters[row].position,
        )
