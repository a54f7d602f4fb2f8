"""The distance for the user manual."""

import math
from typing import NamedTuple

import numpy as np

from ..judging.distances import least_distances
from ..judging.rows import Job, judge_rows
from ..judging.sweeps import at_distance
from ..model.columns import take_rows
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Evaluation
from .columns import class_of

_SLACK = 1 + 1e-9  # a search ends this close to its answer


class Separation(NamedTuple):
    """In cm."""

    least: float | None  # from which the calculation passes, at every greater distance too
    for_manual: float | None  # 0 where none is needed
    is_as_evaluated: bool = False  # closer, the pass would rest on other grounds


def separation(evaluation: Evaluation, device: Device) -> Separation:
    """What is used on the body is never told to keep farther off than it was evaluated."""
    stated = np.broadcast_to(device.columns.get("distance", np.nan), len(device.transmitters))
    passes, kind = evaluation.verdict == "pass", class_of(evaluation, device)
    # A measurement speaks only for the distance that it was made at.
    least = math.nan if device.is_measured.any() else _least(evaluation, device)
    needed = float(stated.max()) if device.is_measured.any() else least
    if not passes or math.isnan(needed):
        found = None
    elif kind and kind.touching:
        found = (
            min(rounded_up(needed), float(stated.min()))
            if needed <= stated.min() * _SLACK
            else None
        )
    else:
        floor = evaluation.ruleset.wording.get("least_separation", "0 mm")
        found = rounded_up(max(needed, read_distance(floor, "least_separation")))
    evaluated = float(stated.min() if kind and kind.touching else stated.max())
    if found is not None and found < evaluated and _has_other_grounds(evaluation, device, found):
        return Separation(None if math.isnan(least) else least, evaluated, True)
    return Separation(None if math.isnan(least) else least, found)


def _has_other_grounds(evaluation: Evaluation, device: Device, distance: float) -> bool:
    """Whether that distance would bring a caution, or end an exemption."""
    job = Job(evaluation.ruleset, evaluation.tier, cautions=True)
    moved = at_distance(device.columns, np.full(len(device.transmitters), distance))
    here, there = (judge_rows(job, columns) for columns in (device.columns, moved))
    is_exempt = np.array([route.kind == "exemption" for route in job.ruleset.routes])
    is_lost = is_exempt[here.route] & ~is_exempt[there.route]
    return bool((there.cautions & ~here.cautions).any() or is_lost.any())


def _least(evaluation: Evaluation, device: Device) -> float:
    """A group's distance has been found already, and holds for its members."""
    known = [group.values.get("min_distance") for group in evaluation.groups]
    found = [own.to("cm") if own else math.nan for own in known]
    grouped = {row for group in evaluation.groups for row in group.rows}
    if alone := [row for row in range(len(device.transmitters)) if row not in grouped]:
        job = Job(evaluation.ruleset, evaluation.tier)
        found += least_distances(job, take_rows(device.columns, np.array(alone))).tolist()
    return float(np.max(found))


def rounded_up(centimetres: float) -> float:
    """To a whole millimetre close to the body, and to a whole centimetre beyond."""
    steps = 10 if centimetres < 5 else 1
    return math.ceil(centimetres * steps * (1 - 1e-13)) / steps
