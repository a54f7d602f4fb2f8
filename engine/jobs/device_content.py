"""Turns a result back into the content of a device file that gives the same result."""

from typing import Any

from ..model.result import Result
from ..reading.device_files.yaml_content import restate
from .request import Request


def device_content(result: Result, request: Request) -> dict[str, Any]:
    """Return the device's content, with the rules and the tier if it or the request named them."""
    device = result.device
    inputs = restate(result)
    content = {"format": inputs.pop("format"), "name": inputs.pop("name")}
    if request.names_rules or device.rulesets:
        key = "market" if result.markets else "ruleset"
        content[key] = _as_list_of_names(request.market or request.ruleset or device.rulesets)
    if tier := request.tier or device.tier:
        content["tier"] = str(tier)
    return content | inputs


def _as_list_of_names(names: object) -> list[str]:
    if isinstance(names, str):
        return [str(names)]
    if isinstance(names, list | tuple):
        return [str(name) for name in names]
    return []
