"""Evaluates one device that has been read."""

from dataclasses import replace
from datetime import date

from ..base.arguments import as_date
from ..explaining.market_results import judge_plans
from ..model.device import Device
from ..model.keys import read_distance
from ..model.result import Result
from .request import Request, joint_vocabulary


def evaluate_request(
    device: Device, request: Request, distance: str | None, explain: bool
) -> Result:
    """Judge a device that has been read, under the rules that the request or the device names."""
    plans = request.plans(device.rulesets, device.tier)
    device = device.under(joint_vocabulary(plan.named.ruleset for plan in plans))
    if distance is not None:
        device = device.at_distance(read_distance(distance), distance)
    as_of = as_date(request.as_of or date.today())
    result = judge_plans(plans, device, explain)
    return replace(result, cite_of=request.catalog.cite_of, as_of=as_of, distance=distance)
