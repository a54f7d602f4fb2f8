"""A device file that gives a result again."""

from typing import Any

from ..model.result import Result
from ..reading.device_files.yaml_content import restate
from .request import Request


def device_content(result: Result, request: Request) -> dict[str, Any]:
    """With the rules and the tier, where the request or the device named them."""
    device, content = result.device, restate(result)
    chosen: dict[str, Any] = {}
    if request.names_rules or device.rulesets:
        names = request.market or request.ruleset or device.rulesets
        listed = (
            [names] if isinstance(names, str) else names if isinstance(names, list | tuple) else []
        )
        chosen["market" if result.markets else "ruleset"] = list(map(str, listed))
    if tier := request.tier or device.tier:
        chosen["tier"] = str(tier)
    head = {key: content.pop(key) for key in ("format", "name")}
    return head | chosen | content
