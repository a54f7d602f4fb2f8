"""Turns the values that a search found into rows, each with the rule that limits it."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..base.units import convert
from ..judging.limit_lookup import column_values
from ..judging.rows import Job
from ..judging.solving import Capped, Solver
from ..model.columns import take_rows
from ..model.device import Device
from ..model.result import Result
from ..model.ruleset import provenance_of
from ..model.solution import Cap, Solved
from .market_results import judge_plans


def solved_rows(
    solver: Solver, names: Sequence[str], keys: Sequence[str], at_safest: Callable[[], Device]
) -> list[Solved]:
    """Return a row for each unknown transmitter.

    `at_safest` builds the device with the safest value of all. It tells why no value may pass.
    """
    plan, sought = solver.plan, solver.sought
    cases = np.arange(len(names))
    by_exposure = solver.alone()
    batch, verdicts = solver.each_alone.judge_in_full(cases, solver.setting_of(by_exposure))
    jobs = [solver.each_alone.jobs[position][1] for position in verdicts.devices["job"]]
    caps = solver.power_caps(jobs)
    alone = by_exposure.copy()
    for case, capped in enumerate(caps):
        if capped:
            alone[case] = solver.stricter(alone[case], capped.allows)
    together = solver.together(alone)
    safest = None
    if np.isnan(together).any():
        safest = judge_plans([plan], at_safest(), explain=False)
    rows = []
    for case, (job, capped) in enumerate(zip(jobs, caps, strict=True)):
        case_rows = np.flatnonzero(batch.devices == case)
        worst = case_rows[np.nan_to_num(verdicts.rows["ratio"][case_rows]).argmax()]
        position = verdicts.rows["route"][worst]
        route = job.ruleset.routes[position] if position >= 0 else None
        solved = Solved(
            market=plan.named.ruleset.id if plan.is_market else None,
            tier=job.tier,
            transmitter=names[case],
            key=keys[case],
            alone=float(alone[case]),
            together=float(together[case]),
            by_exposure=float(by_exposure[case]),
            cap=_cap(solver, case, job, capped) if capped else None,
            ruleset=job.ruleset,
            method=route.title if route else job.ruleset.title,
            method_cite=route.cite if route and route.kind == "exemption" else job.ruleset.cite,
            ratio=float(verdicts.devices["ratio"][case]),
        )
        if safest and math.isnan(solved.together):
            solved = solved._replace(reason=_why_no_value(solved, sought.name, safest))
        elif math.isinf(solved.together):
            solved = solved._replace(reason=f"This method sets no limit on the {sought.name}.")
        rows.append(solved)
    return rows


def _cap(solver: Solver, case: int, job: Job, capped: Capped) -> Cap:
    ruleset = job.ruleset
    cap, allows, setting = capped
    provenance = provenance_of(ruleset.nodes[cap.name], job.tier)
    assert provenance is not None
    rows = take_rows(solver.design.columns, np.array(solver.design.unknowns[case][:1]))
    at_cap = solver.design.put(rows, np.array([abs(setting)]))
    power = column_values(ruleset, job.tier, cap.power.quantity, at_cap)[0]
    level = float(convert(power, ruleset.nodes[cap.power.quantity].unit, "dBm"))
    is_verified = cap.name not in ruleset.unconfirmed(job.tier)
    return Cap(provenance.title, provenance.cite, level, allows, is_verified)


def _why_no_value(solved: Solved, sought: str, safest: Result) -> str:
    if any(solved.transmitter in question.transmitters for question in safest.questions):
        return "More information is needed first."
    if solved.cap and math.isnan(solved.cap.allows):
        return f"It is over the cap of {solved.cap.title} at any {sought}."
    if not math.isnan(solved.alone):
        return (
            f"No {sought} passes with simultaneous transmission: the other radios already "
            "reach the limit."
        )
    (evaluation,) = safest.shown
    stops = {rule.id for rule in evaluation.ruleset.cautions if rule.stops}
    for caution, names in evaluation.cautions.items():
        if caution.id in stops and solved.transmitter in names:
            return f"No {sought} passes. Even the safest value has this caution: {caution.message}"
    return f"No {sought} passes under these rules without a measurement."
