"""Finds the separation distance that the user manual must state."""

import math
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats
from ..judging.distances import MIN_DISTANCE, least_distances
from ..judging.rows import Job, judge_rows
from ..judging.sweeps import at_distance
from ..model.columns import take_rows
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Evaluation
from .columns import class_of

_SLACK = 1 + 1e-9  # a search ends this close to its answer
_NOISE = 1e-13  # a share of a distance that is only an error of rounding


class Separation(NamedTuple):
    """The distances of one evaluation, in cm."""

    least: float | None  # from which the calculation passes, at every greater distance too
    for_manual: float | None  # 0 where none is needed
    floor: float = 0.0  # under which the rules do not allow their calculation
    # Of a portable whose rows were evaluated at several distances: each, with its rows' labels.
    of_rows: tuple[tuple[float, list[str]], ...] = ()


def separation(evaluation: Evaluation, device: Device) -> Separation:
    """Return the distances. The manual gets the evaluated one, if every greater one passes too."""
    stated = np.broadcast_to(device.columns.get("distance", np.nan), len(device.transmitters))
    # A measurement is valid only for the distance that it was made at.
    is_measured = device.is_measured.any()
    least = None if is_measured else _least_distance(evaluation, device)
    if evaluation.verdict != "pass" or np.isnan(stated).all():
        return Separation(least, None)
    greatest_stated = float(np.nanmax(stated))

    device_class = class_of(evaluation, device)
    if device_class and device_class.touching:
        if least == 0 and not device_class.worn and not _changes_at_contact(evaluation, device):
            return Separation(least, 0.0)
        return Separation(least, greatest_stated, of_rows=_by_distance(device, stated))

    if least is None and not is_measured:
        return Separation(None, None)
    wording = evaluation.ruleset.wording
    floor = read_distance(wording.get("least_separation", "0 mm"), "least_separation")
    for_manual = max(greatest_stated, floor)
    if least is not None and least > for_manual * _SLACK:
        for_manual = rounded_up(least)
    return Separation(least, for_manual, floor)


def _by_distance(device: Device, stated: Floats) -> tuple[tuple[float, list[str]], ...]:
    labels: dict[float, list[str]] = {}
    for transmitter, distance in zip(device.transmitters, stated.tolist(), strict=True):
        if not math.isnan(distance):
            labels.setdefault(distance, []).append(transmitter.label)
    return tuple(sorted(labels.items())) if len(labels) > 1 else ()


def _changes_at_contact(evaluation: Evaluation, device: Device) -> bool:
    """Tell whether a distance of zero would bring a caution, or end an exemption."""
    job = Job(evaluation.ruleset, evaluation.tier, cautions=True)
    as_stated = judge_rows(job, device.columns)
    at_contact = judge_rows(job, at_distance(device.columns, np.zeros(len(device.transmitters))))
    is_exemption = np.array([route.kind == "exemption" for route in job.ruleset.routes])
    loses_exemption = is_exemption[as_stated.route] & ~is_exemption[at_contact.route]
    gains_caution = at_contact.cautions & ~as_stated.cautions
    return bool(gains_caution.any() or loses_exemption.any())


def _least_distance(evaluation: Evaluation, device: Device) -> float | None:
    """Return the distance from which every group and every other row passes, if there is one."""
    distances = []
    grouped_rows: set[int] = set()
    # A group's distance has been found already, and is valid for its members.
    for group in evaluation.groups:
        if MIN_DISTANCE not in group.values:
            return None
        distances.append(group.values[MIN_DISTANCE].to("cm"))
        grouped_rows.update(group.rows)
    other_rows = [row for row in range(len(device.transmitters)) if row not in grouped_rows]
    if other_rows:
        job = Job(evaluation.ruleset, evaluation.tier)
        distances += least_distances(job, take_rows(device.columns, np.array(other_rows))).tolist()
    least = float(np.max(distances))
    return None if math.isnan(least) else least


def rounded_up(centimetres: float) -> float:
    """Round up to a whole millimetre close to the body, and to a whole centimetre beyond."""
    steps_per_cm = 10 if centimetres < 5 else 1
    return math.ceil(centimetres * steps_per_cm * (1 - _NOISE)) / steps_per_cm
