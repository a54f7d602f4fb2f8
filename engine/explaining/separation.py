"""The distance for the user manual."""

import math
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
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
    floor: float = 0.0  # under which the rules do not allow their calculation
    # Of a portable whose rows were evaluated at several distances: each, with its rows' labels.
    of_rows: tuple[tuple[float, list[str]], ...] = ()


def separation(evaluation: Evaluation, device: Device) -> Separation:
    """The manual gets the distance that was evaluated, if every greater one passes too."""
    stated = np.broadcast_to(device.columns.get("distance", np.nan), len(device.transmitters))
    kind, is_measured = class_of(evaluation, device), device.is_measured.any()
    # A measurement speaks only for the distance that it was made at.
    found = math.nan if is_measured else _least(evaluation, device)
    least = None if math.isnan(found) else found
    if evaluation.verdict != "pass" or np.isnan(stated).all():
        return Separation(least, None)
    if kind and kind.touching:
        needs_none = least == 0 and not kind.worn and not _has_other_grounds(evaluation, device, 0)
        if needs_none:
            return Separation(least, 0.0)
        return Separation(least, float(np.nanmax(stated)), of_rows=_by_distance(device, stated))
    if least is None and not is_measured:
        return Separation(None, None)
    floor = read_distance(
        evaluation.ruleset.wording.get("least_separation", "0 mm"), "least_separation"
    )
    evaluated = max(float(np.nanmax(stated)), floor)
    return Separation(least, rounded_up(found) if found > evaluated * _SLACK else evaluated, floor)


def _by_distance(device: Device, stated: Values) -> tuple[tuple[float, list[str]], ...]:
    labels: dict[float, list[str]] = {}
    for item, distance in zip(device.transmitters, stated.tolist(), strict=True):
        if not math.isnan(distance):
            labels.setdefault(distance, []).append(item.label)
    return tuple(sorted(labels.items())) if len(labels) > 1 else ()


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
