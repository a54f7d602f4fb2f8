"""The public functions that evaluate, review or solve one device."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from ..base.arguments import as_path, require
from ..model.device import Device
from ..model.result import Result
from ..model.settings import parse_settings
from ..reading.device_files.yaml_reader import device_from, document_of, named_rulesets
from ..reading.opening import pick_device
from ..reading.options import ReadOptions
from ..rulebook.locations import Folders
from .evaluate import evaluate_request
from .loading import read_devices
from .request import Request, Rulesets

if TYPE_CHECKING:
    from ..model.solution import Solution
    from .review import Review

DeviceSource = Device | str | os.PathLike[str] | Mapping[str, Any]


def evaluate(
    device: DeviceSource,
    ruleset: Rulesets = None,
    tier: str | None = None,
    *,
    market: str | Sequence[str] | None = None,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    explain: bool = False,
    strict: bool = False,
    set: Mapping[str, str] | None = None,
) -> Result:
    """Judge a device, a file or a mapping.

    An argument overrides the file, which overrides the defaults.
    `ruleset` is a loaded ruleset, `ID`, `ID@VERSION` or a list of them. `market`, such as
    "us,ca", stands in its place. `as_of` and `rules` say how names are looked up.
    `distance`, such as "20 cm", replaces the distance of every transmitter.
    `explain` adds the working to the result.
    `set`, such as {"gain": "2 dBi", "LoRa:frequency": "915 MHz"}, overrides what the file says.
    """
    request = Request(ruleset, tier, as_of, rules, market)
    loaded_device = _as_device(device, request, _read_options(set, distance))
    result = evaluate_request(loaded_device, request, distance, explain)
    return replace(result, strict=bool(strict))


def review(
    device: DeviceSource,
    ruleset: Rulesets = None,
    tier: str | None = None,
    *,
    market: str | Sequence[str] | None = None,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    set: Mapping[str, str] | None = None,
) -> "Review":
    """Compare each value that an exhibit reports with the computed one.

    The arguments are those of `evaluate`.
    """
    from .review import review_result

    request = Request(ruleset, tier, as_of, rules, market)
    loaded_device = _as_device(device, request, _read_options(set, distance), checks_results=False)
    result = evaluate_request(loaded_device, request, distance, explain=False)
    return review_result(result, request)


def solve(
    device: DeviceSource,
    quantity: str,
    ruleset: Rulesets = None,
    tier: str | None = None,
    *,
    market: str | Sequence[str] | None = None,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    explain: bool = False,
    strict: bool = False,
    set: Mapping[str, str] | None = None,
) -> "Solution":
    """Find each transmitter's highest "gain", highest "power" or least "distance".

    The other arguments are those of `evaluate`. The result is that of the device with its answers.
    """
    from .solve import solve_request, sought_named

    sought = sought_named(quantity)
    request = Request(ruleset, tier, as_of, rules, market)
    options = _read_options(set, distance)._replace(needs_source=sought.name != "power")
    loaded_device = _as_device(device, request, options)
    solution = solve_request(loaded_device, sought, request, distance, explain)
    return replace(solution, strict=bool(strict))


def _read_options(settings: Mapping[str, str] | None, distance: str | None) -> ReadOptions:
    require(distance, str | None, "distance", "give it as text with its unit, such as '20 cm'")
    return ReadOptions(settings=parse_settings(settings), distance=distance)


def _as_device(
    source: DeviceSource, request: Request, options: ReadOptions, checks_results: bool = True
) -> Device:
    remedy = "give a Device, a path or a mapping"
    require(source, Device | str | os.PathLike | Mapping, "device", remedy)
    if isinstance(source, Device):
        return source.with_settings(options.settings)
    if isinstance(source, Mapping):
        document = document_of(source)
        vocabulary = request.vocabulary(named_rulesets(document.root))
        return device_from(document, vocabulary, options.settings, options.needs_source)
    path = as_path(source, "device")
    devices = read_devices(path, options, request, checks_results)
    return pick_device(devices, None, path)
