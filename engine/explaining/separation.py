"""The distance for the user manual."""

import math
from typing import NamedTuple

import numpy as np

from ..judging.distances import least_distances
from ..judging.rows import Job
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Evaluation


class Separation(NamedTuple):
    """In cm."""

    least: float | None  # from which the calculation passes
    for_manual: float | None


def separation(evaluation: Evaluation, device: Device) -> Separation:
    job = Job(evaluation.ruleset, evaluation.tier)
    if device.is_measured.any():
        # A measurement speaks only for the distance that it was made at.
        stated = float(np.max(device.columns.get("distance", np.nan)))
        least, basis = math.nan, stated if evaluation.verdict == "pass" else math.nan
    else:
        least = basis = float(least_distances(job, device.columns, device.everything_on_air).max())
    if math.isnan(basis):
        return Separation(None, None)
    floor = read_distance(job.ruleset.wording.get("least_separation", "0 mm"), "least_separation")
    return Separation(None if math.isnan(least) else least, rounded_up(max(basis, floor)))


def rounded_up(centimetres: float) -> float:
    """To a whole millimetre close to the body, and to a whole centimetre beyond."""
    steps = 10 if centimetres < 5 else 1
    return math.ceil(centimetres * steps * (1 - 1e-13)) / steps
