"""Turns the evaluator's columns for one device into a result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..base.array_types import Values
from ..base.fields import TOP_FREQUENCY
from ..base.units import Quantity
from ..formulas.arrays import number
from ..judging.cautions import is_set
from ..judging.distances import MIN_DISTANCE, with_verified_distance
from ..judging.input_warnings import judge_with_warnings
from ..judging.routes import try_routes
from ..judging.rows import Job, Outcomes
from ..judging.verdicts import INCONCLUSIVE, PASS
from ..model.device import Device
from ..model.grouping import Membership
from ..model.result import HELD, VERDICTS, Evaluation, Step, TransmitterResult, TriedRoute
from .causes import tried_routes
from .group_results import GroupReporter
from .questions import awaited_keys
from .reasons import UNSHOWN, point_scope, transmitter_reasons
from .regions import regions_of
from .steps import StepRecorder


def judge_device(job: Job, device: Device, explain: bool) -> Evaluation:
    keys = device.vocabulary.inputs.values()
    job = job.given(key for key in keys if is_set(job.ruleset, key, device.columns).any())
    job = replace(job, terms=bool(device.groups))
    members = Membership.of(device.radios_by_group) if device.groups else None
    outcomes, held = judge_with_warnings(job, device.columns, members)
    values = with_verified_distance(job, device.columns, outcomes.rank, outcomes.values)
    outcomes = outcomes._replace(values=values)
    transmitters = tuple(_transmitters(job, device, outcomes, held, explain))
    groups = GroupReporter(job, device, outcomes, explain).results() if device.groups else ()
    return Evaluation(job.ruleset, job.tier, transmitters, tuple(groups))


def _transmitters(
    job: Job, device: Device, outcomes: Outcomes, held: Values, explain: bool
) -> Iterator[TransmitterResult]:
    ruleset, columns = job.ruleset, device.columns
    is_open = outcomes.rank == INCONCLUSIVE
    is_unshown = is_open & (
        outcomes.cautions & job.caution_table.bit(job.caution_table.unshown) > 0
    )
    undecided = np.flatnonzero(is_open & ~held & ~is_unshown).tolist()
    reasons = transmitter_reasons(job, columns, outcomes, undecided)
    reasons |= dict.fromkeys(np.flatnonzero(is_unshown).tolist(), (UNSHOWN, None))
    reasons |= dict.fromkeys(np.flatnonzero(held).tolist(), (HELD, None))
    awaited = awaited_keys(job, columns, outcomes, undecided)
    for row, transmitter in enumerate(device.transmitters):
        low = float(columns["frequency"][row])
        high = float(columns[TOP_FREQUENCY][row]) if TOP_FREQUENCY in columns else low
        values = {name: number(values[row]) for name, values in outcomes.values.items()}
        reason, way_out = reasons.get(row, (None, None))
        tried, steps = _working(job, device, outcomes, row) if explain else ((), ())
        yield TransmitterResult(
            name=transmitter.name,
            verdict=VERDICTS[outcomes.rank[row]],
            route=ruleset.routes[outcomes.route[row]].id if outcomes.route[row] >= 0 else None,
            ratio=number(outcomes.ratio[row]),
            values={
                name: Quantity(value, ruleset.value_units[name])
                for name, value in values.items()
                if value is not None
            },
            cautions=job.caution_table.decode(outcomes.cautions[row]),
            reason=reason,
            way_out=way_out,
            awaits=awaited.get(row, ()),
            radio=transmitter.radio,
            position=transmitter.position,
            frequency_range=(low, high) if high > low else None,
            tried=tried,
            steps=steps,
            regions=tuple(regions_of(job, columns, row, outcomes.values)),
        )


def _working(
    job: Job, device: Device, outcomes: Outcomes, row: int
) -> tuple[tuple[TriedRoute, ...], tuple[Step, ...]]:
    working = StepRecorder(point_scope(job, device.columns, row, outcomes.frequency[row]))
    trials, decided = try_routes(working.scope)[0], int(outcomes.route[row])
    tried = tuple(tried_routes(working, trials, decided, outcomes.rank[row] == PASS))
    offering = [
        t.route for i, t in enumerate(trials) if i == decided or (decided < 0 and t.is_open)
    ]
    reported = [job.ruleset.values, *(route.values for route in offering)]
    names = (binding.quantity for values in reported for binding in values.values())
    steps = tuple(working.of_quantities(names))
    # The formula for a distance is not shown where a search has taken its place.
    found, unit = outcomes.values.get(MIN_DISTANCE), job.ruleset.value_units.get(MIN_DISTANCE, "")
    formulas = {values[MIN_DISTANCE].quantity for values in reported if MIN_DISTANCE in values}

    def is_replaced(step: Step) -> bool:
        if found is None or step.name not in formulas or isinstance(step.result, bool):
            return False
        return not np.isclose(step.result.to(unit), found[row])

    return tried, tuple(step for step in steps if not is_replaced(step))
