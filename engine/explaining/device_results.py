"""Turns the evaluator's columns for one device into a result."""

from dataclasses import replace

import numpy as np

from ..base.array_types import Mask
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..formulas.arrays import number
from ..judging.cautions import is_set
from ..judging.distances import MIN_DISTANCE, with_verified_distance
from ..judging.input_warnings import judge_with_warnings
from ..judging.outcomes import Outcomes
from ..judging.routes import try_routes
from ..judging.rows import Job
from ..judging.verdicts import INCONCLUSIVE, PASS
from ..model.columns import Columns
from ..model.device import Device
from ..model.grouping import Membership
from ..model.result import (
    HELD,
    VERDICTS,
    Evaluation,
    GroupResult,
    Step,
    TransmitterResult,
    TriedRoute,
)
from .causes import tried_routes
from .group_results import GroupReporter
from .questions import awaited_keys
from .reasons import UNSHOWN, Reason, point_scope, transmitter_reasons
from .regions import regions_of
from .steps import StepRecorder


def judge_device(job: Job, device: Device, explain: bool) -> Evaluation:
    """Judge a device under one ruleset. With `explain`, the result has every step."""
    keys = device.vocabulary.inputs.values()
    job = job.given(key for key in keys if is_set(job.ruleset, key, device.columns).any())
    job = replace(job, terms=bool(device.groups))
    members = Membership.of(device.radios_by_group) if device.groups else None
    outcomes, is_held_back = judge_with_warnings(job, device.columns, members)
    values = with_verified_distance(job, device.columns, outcomes.rank, outcomes.values)
    outcomes = outcomes._replace(values=values)
    transmitters = _transmitter_results(job, device, outcomes, is_held_back, explain)
    groups: tuple[GroupResult, ...] = ()
    if device.groups:
        groups = GroupReporter(job, device, outcomes, explain).results()
    return Evaluation(job.ruleset, job.tier, transmitters, groups)


def _transmitter_results(
    job: Job, device: Device, outcomes: Outcomes, is_held_back: Mask, explain: bool
) -> tuple[TransmitterResult, ...]:
    columns, table = device.columns, job.caution_table
    is_inconclusive = outcomes.rank == INCONCLUSIVE
    is_unshown = is_inconclusive & ((outcomes.cautions & table.bit(table.unshown)) > 0)
    undecided_rows = np.flatnonzero(is_inconclusive & ~is_held_back & ~is_unshown).tolist()
    reasons = transmitter_reasons(job, columns, outcomes, undecided_rows)
    for row in np.flatnonzero(is_unshown).tolist():
        reasons[row] = Reason(UNSHOWN)
    for row in np.flatnonzero(is_held_back).tolist():
        reasons[row] = Reason(HELD)
    awaited = awaited_keys(job, columns, outcomes, undecided_rows)

    results = []
    for row, transmitter in enumerate(device.transmitters):
        route, reason = outcomes.route[row], reasons.get(row)
        tried, steps = _routes_and_steps(job, device, outcomes, row) if explain else ((), ())
        result = TransmitterResult(
            name=transmitter.name,
            verdict=VERDICTS[outcomes.rank[row]],
            route=job.ruleset.routes[route].id if route >= 0 else None,
            ratio=number(outcomes.ratio[row]),
            values=_known_values(job, outcomes, row),
            cautions=table.decode(outcomes.cautions[row]),
            reason=reason.text if reason else None,
            way_out=reason.way_out if reason else None,
            awaits=awaited.get(row, ()),
            radio=transmitter.radio,
            position=transmitter.position,
            frequency_range=_frequency_range(columns, row),
            tried=tried,
            steps=steps,
            regions=tuple(regions_of(job, columns, row, outcomes.values)),
        )
        results.append(result)
    return tuple(results)


def _known_values(job: Job, outcomes: Outcomes, row: int) -> dict[str, Quantity]:
    values = {}
    for name, column in outcomes.values.items():
        value = number(column[row])
        if value is not None:
            values[name] = Quantity(value, job.ruleset.value_units[name])
    return values


def _frequency_range(columns: Columns, row: int) -> tuple[float, float] | None:
    if TOP_FREQUENCY not in columns:
        return None
    low, high = float(columns["frequency"][row]), float(columns[TOP_FREQUENCY][row])
    return (low, high) if high > low else None


def _routes_and_steps(
    job: Job, device: Device, outcomes: Outcomes, row: int
) -> tuple[tuple[TriedRoute, ...], tuple[Step, ...]]:
    """Return the routes that were tried, and the steps of the reported values that those lack."""
    recorder = StepRecorder(point_scope(job, device.columns, row, outcomes.frequency[row]))
    trials, _ = try_routes(recorder.scope)
    deciding = int(outcomes.route[row])
    tried = tuple(tried_routes(recorder, trials, deciding, outcomes.rank[row] == PASS))

    reported = list(job.ruleset.values.items())
    for position, trial in enumerate(trials):
        if position == deciding or (deciding < 0 and trial.is_open):
            reported += trial.route.values.items()
    distance_formulas = {binding.quantity for name, binding in reported if name == MIN_DISTANCE}
    steps = []
    for step in recorder.of_quantities(binding.quantity for _, binding in reported):
        if step.name in distance_formulas and _is_replaced_by_search(job, step, outcomes, row):
            continue
        steps.append(step)
    return tried, tuple(steps)


def _is_replaced_by_search(job: Job, step: Step, outcomes: Outcomes, row: int) -> bool:
    """Tell whether the reported minimum distance differs from what this step gives."""
    if MIN_DISTANCE not in outcomes.values or isinstance(step.result, bool):
        return False
    by_formula = step.result.to(job.ruleset.value_units[MIN_DISTANCE])
    return not np.isclose(by_formula, outcomes.values[MIN_DISTANCE][row])
