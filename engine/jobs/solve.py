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
from .designs import OpenDevice
from .evaluate import evaluate_request
from .request import Request

MAX_UNKNOWNS = 500


def sought_named(name: str) -> Sought:
    require(name, str, "quantity", "give 'gain', 'power' or 'distance'")
    if name not in SOUGHT:
        raise InputError(Problem(f"cannot solve for '{name}'", suggest(name, SOUGHT)))
    return SOUGHT[name]


def solve_request(
    device: Device, sought: Sought, request: Request, distance: str | None, explain: bool
) -> Solution:
    plans = request.plans(device.rulesets, device.tier)
    for plan in plans:
        for job in (plan.named, *(job for _, job in plan.jobs())):
            device = device.under(job.ruleset.vocabulary)
    if distance is not None and sought is DISTANCE:
        raise InputError(Problem("--distance gives what is to be solved for", "leave it out"))
    if distance is not None:
        device = device.at_distance(read_distance(distance), distance)
    open_device = OpenDevice(device, sought)
    if len(open_device.names) > MAX_UNKNOWNS:
        message = f"over the limit of {MAX_UNKNOWNS} transmitters to solve for"
        raise InputError(Problem(message, "keep the worst row of each band"))
    by_plan = [_solved(plan, open_device) for plan in plans]
    values = [_strictest(sought, [s.together for s in rows]) for rows in zip(*by_plan, strict=True)]
    result = evaluate_request(open_device.with_values(np.array(values)), request, None, explain)
    asked = list(result.questions)
    if open_device.lacks_other_inputs:
        # An answer may be that of a narrow exemption, only because another input is missing.
        beyond = open_device.with_values(sought.one_step_beyond(np.array(values)))
        asked += evaluate_request(beyond, request, None, False).questions
    questions = dict.fromkeys(question for question in asked if question.key != sought.name)
    result = replace(result, questions=tuple(questions), distance=distance)
    return Solution(
        **{field.name: getattr(result, field.name) for field in fields(Result)},
        sought=sought,
        solved=tuple(item for rows in by_plan for item in rows),
        in_all_markets=tuple(_in_all_markets(sought, by_plan)),
        notes=open_device.notes,
    )


def _solved(plan: Plan, device: OpenDevice) -> list[Solved]:
    solver = Solver(plan, device.design)
    return solved_rows(solver, device.names, device.keys, device.at_safest(solver))


def _strictest(sought: Sought, values: Sequence[float]) -> float:
    if any(map(math.isnan, values)):
        return math.nan
    return min(values) if sought.is_upper_limit else max(values)


def _in_all_markets(sought: Sought, by_plan: list[list[Solved]]) -> Iterator[InAllMarkets]:
    by_tier: dict[str, list[list[Solved]]] = {}
    for rows in by_plan:
        by_tier.setdefault(rows[0].tier, []).append(rows)
    for tier, markets in by_tier.items():
        for items in zip(*markets, strict=True) if len(markets) > 1 else ():
            alone = _strictest(sought, [item.alone for item in items])
            together = _strictest(sought, [item.together for item in items])
            yield InAllMarkets(tier, items[0].transmitter, items[0].key, alone, together)
