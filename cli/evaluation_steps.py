"""The steps that the commands on one device share: read it, judge it, and write its record."""

from dataclasses import replace
from pathlib import Path

from ..engine import Result
from ..engine.base.files import refuse_same_file
from ..engine.jobs.evaluate import evaluate_request
from ..engine.jobs.loading import read_devices
from ..engine.model.device import Device
from ..engine.model.settings import parse_settings
from ..engine.reading.opening import pick_device
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions
from .options import SoughtOption
from .output import print_notes, progress


def evaluate_file(
    path: Path,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    checks_results: bool = True,
    sought: SoughtOption | None = None,
) -> Result:
    """Read a device, evaluate it or solve it for `sought`, and write a record if one is wanted."""
    device = read_device(
        path, rule_options, reading_options, device_options, checks_results, sought
    )
    result = evaluate_or_solve(device, rule_options, device_options, sought)
    write_record_if_wanted(result, device_options, path)
    return result


def read_device(
    path: Path,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    checks_results: bool = True,
    sought: SoughtOption | None = None,
) -> Device:
    """Read the chosen device of a file, and tell the user how the file was read."""
    with progress("Reading") as advance:
        read_options = reading_options.read_options._replace(
            progress=advance,
            distance=rule_options.distance,
            settings=parse_settings(device_options.settings),
            needs_source=sought is not SoughtOption.POWER,
        )
        devices = read_devices(path, read_options, rule_options.request, checks_results)
    device = pick_device(devices, device_options.device, path)
    print_notes(device.reading)
    return device


def evaluate_or_solve(
    device: Device,
    rule_options: RuleOptions,
    device_options: DeviceOptions,
    sought: SoughtOption | None,
    only: str | None = None,
) -> Result:
    """Return the result under all the markets or rulesets, or under the one whose id is `only`."""
    request = rule_options.request
    if only:
        request = replace(request, only=only).sharing_rules_with(request)
    distance, explain = rule_options.distance, device_options.explain
    result: Result
    if sought:
        from ..engine.jobs.solve import solve_request, sought_named

        result = solve_request(device, sought_named(sought), request, distance, explain)
    else:
        result = evaluate_request(device, request, distance, explain)
    return replace(result, strict=rule_options.strict)


def write_record_if_wanted(
    result: Result, device_options: DeviceOptions, device_path: Path
) -> None:
    if device_options.record:
        from ..engine.audit.record import write_record

        refuse_same_file(device_options.record, device_path)
        write_record(result, device_options.record)
