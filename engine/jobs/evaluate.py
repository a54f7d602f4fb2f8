"""Judges one device."""

from datetime import date

from ..explaining.device_results import judge_device
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Result
from ..rulebook.finding import Folders
from .request import Request, Rulesets, joint_vocabulary


def evaluate(
    device: Device,
    ruleset: Rulesets = None,
    tier: str | None = None,
    *,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    explain: bool = False,
) -> Result:
    """Judge a device. An argument beats the device file, which beats the defaults.

    `ruleset` is a loaded ruleset, `ID`, `ID@VERSION` or a list of them; `as_of` and `rules` say
    how names are looked up. `distance`, such as "20 cm", replaces every transmitter's own.
    `explain` adds the working to the result.
    """
    return evaluate_request(device, Request(ruleset, tier, as_of, rules), distance, explain)


def evaluate_request(
    device: Device, request: Request, distance: str | None, explain: bool
) -> Result:
    jobs = request.jobs(device.rulesets, device.tier)
    device = device.under(joint_vocabulary(job.ruleset for job in jobs))
    if distance is not None:
        device = device.at_distance(read_distance(distance), distance)
    return Result(device, tuple(judge_device(job, device, explain) for job in jobs))
