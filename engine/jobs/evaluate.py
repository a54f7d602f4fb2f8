"""Judges one device."""

from collections.abc import Sequence
from datetime import date

from ..explaining.market_results import judge_plans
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
    market: str | Sequence[str] | None = None,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    explain: bool = False,
) -> Result:
    """Judge a device. An argument beats the device file, which beats the defaults.

    `ruleset` is a loaded ruleset, `ID`, `ID@VERSION` or a list of them. `market`, such as
    "us,ca", stands in its place. `as_of` and `rules` say how names are looked up.
    `distance`, such as "20 cm", replaces every transmitter's own.
    `explain` adds the working to the result.
    """
    return evaluate_request(device, Request(ruleset, tier, as_of, rules, market), distance, explain)


def evaluate_request(
    device: Device, request: Request, distance: str | None, explain: bool
) -> Result:
    plans = request.plans(device.rulesets, device.tier)
    device = device.under(joint_vocabulary(plan.named.ruleset for plan in plans))
    if distance is not None:
        device = device.at_distance(read_distance(distance), distance)
    return judge_plans(plans, device, explain)
