"""Turns the values that a search found into rows, each with the rule that limits it."""

import math
from collections.abc import Sequence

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
    solver: Solver, names: Sequence[str], keys: Sequence[str], at_safest: Device
) -> list[Solved]:
    """`at_safest` is the device with the safest value of all, to tell why none may pass."""
    plan, sought, cases = solver.plan, solver.sought, np.arange(len(names))
    by_exposure = solver.alone()
    fleet, judged = solver.lone.judged(cases, solver.setting_of(by_exposure))
    jobs = [solver.lone.jobs[position][1] for position in judged.devices["job"]]
    caps = solver.power_caps(jobs)
    alone = by_exposure.copy()
    for case, capped in enumerate(caps):
        if capped:
            alone[case] = solver.stricter(alone[case], capped.allows)
    together = solver.together(alone)
    safest = judge_plans([plan], at_safest, False) if np.isnan(together).any() else None
    rows = []
    for case, (job, capped) in enumerate(zip(jobs, caps, strict=True)):
        own_rows = np.flatnonzero(fleet.devices == case)
        worst = own_rows[np.nan_to_num(judged.rows["ratio"][own_rows]).argmax()]
        position = judged.rows["route"][worst]
        route = job.ruleset.routes[position] if position >= 0 else None
        item = Solved(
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
            ratio=float(judged.devices["ratio"][case]),
        )
        if safest and math.isnan(item.together):
            item = item._replace(reason=_why_none(item, sought.name, safest))
        elif math.isinf(item.together):
            item = item._replace(reason=f"This method sets no limit on the {sought.name}.")
        rows.append(item)
    return rows


def _cap(solver: Solver, case: int, job: Job, capped: Capped) -> Cap:
    ruleset, (cap, allows, setting) = job.ruleset, capped
    source = provenance_of(ruleset.nodes[cap.name], job.tier)
    assert source is not None
    rows = take_rows(solver.design.columns, np.array(solver.design.unknowns[case][:1]))
    at_cap = solver.design.put(rows, np.array([abs(setting)]))
    power = column_values(ruleset, job.tier, cap.power.quantity, at_cap)[0]
    level = float(convert(power, ruleset.nodes[cap.power.quantity].unit, "dBm"))
    is_verified = cap.name not in ruleset.unconfirmed(job.tier)
    return Cap(source.title, source.cite, level, allows, is_verified)


def _why_none(item: Solved, sought: str, safest: Result) -> str:
    asked = [q.key for q in safest.questions if item.transmitter in q.transmitters]
    if asked:
        return "More information is needed first."
    if item.cap and math.isnan(item.cap.allows):
        return f"It is over the cap of {item.cap.title} at any {sought}."
    if not math.isnan(item.alone):
        return (
            f"No {sought} passes with simultaneous transmission: the other radios already "
            "reach the limit."
        )
    (evaluation,) = safest.shown
    stops = {rule.id for rule in evaluation.ruleset.cautions if rule.stops}
    for caution, names in evaluation.cautions.items():
        if caution.id in stops and item.transmitter in names:
            return f"No {sought} passes. Even the safest value has this caution: {caution.message}"
    return f"No {sought} passes under these rules without a measurement."
