"""Answers a design question: the highest gain, the highest power or the safe distance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace

import numpy as np

from ..base.arguments import require
from ..base.errors import InputError, Problem, suggest
from ..explaining.solved_rows import solved_rows
from ..judging.markets import Plan
from ..judging.solving import Solver
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Result
from ..model.solution import DISTANCE, SOUGHT, InAllMarkets, Solution, Solved, Sought
from .designs import DeviceToSolve
from .evaluate import evaluate_request
from .request import Request

_MAX_UNKNOWNS = 500


def sought_named(name: str) -> Sought:
    """Return the input that a user's word stands for, or refuse the word."""
    require(name, str, "quantity", "give 'gain', 'power' or 'distance'")
    if name not in SOUGHT:
        raise InputError(Problem(f"cannot solve for '{name}'", suggest(name, SOUGHT)))
    return SOUGHT[name]


def solve_request(
    device: Device, sought: Sought, request: Request, distance: str | None, explain: bool
) -> Solution:
    """Solve a device in each market and tier, and evaluate it with the strictest answers."""
    plans = request.plans(device.rulesets, device.tier)
    device_to_solve = _prepare_device(device, sought, plans, distance)
    answers: list[Solved] = []
    for plan in plans:
        answers += _solve_plan(plan, device_to_solve)
    strictest_values = []
    for of_transmitter in _by_transmitter(answers):
        strictest_values.append(_strictest(sought, [answer.together for answer in of_transmitter]))
    values = np.array(strictest_values)

    result = evaluate_request(device_to_solve.with_values(values), request, None, explain)
    questions = list(result.questions)
    if device_to_solve.lacks_other_inputs:
        # An answer may be that of a narrow exemption, only because another input is missing.
        one_step_beyond = device_to_solve.with_values(sought.one_step_beyond(values))
        questions += evaluate_request(one_step_beyond, request, None, explain=False).questions
    questions = [question for question in questions if question.key != sought.name]
    result = replace(result, questions=tuple(dict.fromkeys(questions)), distance=distance)

    result_fields = {field.name: getattr(result, field.name) for field in fields(Result)}
    return Solution(
        **result_fields,
        sought=sought,
        solved=tuple(answers),
        in_all_markets=tuple(_in_all_markets(sought, answers)),
        notes=device_to_solve.notes,
    )


def _prepare_device(
    device: Device, sought: Sought, plans: Sequence[Plan], distance: str | None
) -> DeviceToSolve:
    for plan in plans:
        jobs = [job for _, job in plan.jobs()]
        for job in (plan.named, *jobs):
            device = device.under(job.ruleset.vocabulary)
    if distance is not None:
        if sought is DISTANCE:
            raise InputError(Problem("--distance gives what is to be solved for", "leave it out"))
        device = device.at_distance(read_distance(distance), distance)
    device_to_solve = DeviceToSolve(device, sought)
    if len(device_to_solve.names) > _MAX_UNKNOWNS:
        message = f"over the limit of {_MAX_UNKNOWNS} transmitters to solve for"
        raise InputError(Problem(message, "keep the worst row of each band"))
    return device_to_solve


def _solve_plan(plan: Plan, device: DeviceToSolve) -> list[Solved]:
    solver = Solver(plan, device.design)
    return solved_rows(solver, device.names, device.keys, lambda: device.at_safest(solver))


def _by_transmitter(answers: Sequence[Solved]) -> list[list[Solved]]:
    """Return the answers for each transmitter, of which each plan gives one."""
    by_name: dict[str, list[Solved]] = {}
    for answer in answers:
        by_name.setdefault(answer.transmitter, []).append(answer)
    return list(by_name.values())


def _strictest(sought: Sought, values: Sequence[float]) -> float:
    """Return the safest of some answers, or NaN if under one plan no value passes."""
    if any(math.isnan(value) for value in values):
        return math.nan
    return min(values) if sought.is_upper_limit else max(values)


def _in_all_markets(sought: Sought, answers: Sequence[Solved]) -> Iterator[InAllMarkets]:
    """Yield each transmitter's strictest answers, in each tier that has several markets."""
    by_tier: dict[str, list[Solved]] = {}
    for answer in answers:
        by_tier.setdefault(answer.tier, []).append(answer)
    for tier, answers_in_tier in by_tier.items():
        for by_market in _by_transmitter(answers_in_tier):
            if len(by_market) > 1:
                alone = _strictest(sought, [answer.alone for answer in by_market])
                together = _strictest(sought, [answer.together for answer in by_market])
                first = by_market[0]
                yield InAllMarkets(tier, first.transmitter, first.key, alone, together)
