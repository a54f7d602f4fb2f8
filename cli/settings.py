"""Groups of options that `evaluate`, `review`, `report` and `batch` have in common."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property, wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..engine import Result
from ..engine.base.files import refuse_same_file
from ..engine.jobs.evaluate import evaluate_request
from ..engine.jobs.loading import read_devices
from ..engine.jobs.request import Request
from ..engine.model.device import Device
from ..engine.model.settings import parse_settings
from ..engine.reading.opening import pick_device
from ..engine.reading.options import ReadOptions
from . import options
from .output import progress, tell


@dataclass(frozen=True)
class RuleOptions:
    market: options.Markets = None
    ruleset: options.Rulesets = None
    tier: options.TierList = None
    as_of: options.AsOf = None
    rules: options.RuleFolders = None
    distance: options.Distance = None
    strict: options.Strict = False

    @cached_property
    def request(self) -> Request:
        tier = "\n".join(self.tier) if self.tier else None
        return Request(
            self.ruleset or None, tier, self.as_of, self.rules or (), self.market or None
        )


@dataclass(frozen=True)
class ReadingOptions:
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None
    column: Annotated[
        list[str] | None,
        Option(
            metavar="HEADER=KEY",
            help="The meaning of a table's column, such as Pout=power_dbm, Pout=ignore.",
        ),
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The code page of a text file, such as cp1251.")
    ] = None
    skip_row: Annotated[
        list[int] | None,
        Option(metavar="N", help="Skip this row of a table, because it is not a transmitter."),
    ] = None
    page: Annotated[
        int | None, Option(metavar="N", help="The page of a report that has the results.")
    ] = None

    @property
    def options(self) -> ReadOptions:
        return ReadOptions(
            self.sheet, self.column or (), self.encoding, self.skip_row or (), self.page
        )


@dataclass(frozen=True)
class OneDevice:
    device: Annotated[
        str | None, Option(metavar="NAME", help="One device of a table that has several.")
    ] = None
    settings: options.Settings = None
    explain: options.Explain = False
    record: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also write a self-contained record, for 'replay'."),
    ] = None


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass parameter, as options of the command's own."""
    own = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {p.name: p.annotation for p in own if is_dataclass(p.annotation)}

    @wraps(command)
    def gather(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field.name: values.pop(field.name) for field in fields(group)})
        command(**values)

    flat = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for p in own
        for parameter in (
            inspect.signature(p.annotation).parameters.values() if p.name in groups else [p]
        )
    ]
    gather.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    gather.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return gather


def evaluate_file(
    path: Path,
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    checks_results: bool = True,
    sought: options.SoughtOption | None = None,
) -> Result:
    device = read_device(path, judging, reading, one, checks_results, sought)
    result = judge(device, judging, one, sought)
    keep_record(result, one, path)
    return result


def read_device(
    path: Path,
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    checks_results: bool = True,
    sought: options.SoughtOption | None = None,
) -> Device:
    with progress("Reading") as advance:
        how = reading.options._replace(
            progress=advance,
            distance=judging.distance,
            settings=parse_settings(one.settings),
            needs_source=sought is not options.SoughtOption.POWER,
        )
        devices = read_devices(path, how, judging.request, checks_results)
    device = pick_device(devices, one.device, path)
    tell(*map(str, device.reading))
    return device


def judge(
    device: Device,
    judging: RuleOptions,
    one: OneDevice,
    sought: options.SoughtOption | None,
    only: str | None = None,
) -> Result:
    """`only` is the id of one of the markets or rulesets that were asked for."""
    request = judging.request
    if only:
        request = replace(request, only=only).sharing(request)
    result: Result
    if sought:
        from ..engine.jobs.solve import solve_request, sought_named

        result = solve_request(device, sought_named(sought), request, judging.distance, one.explain)
    else:
        result = evaluate_request(device, request, judging.distance, one.explain)
    return replace(result, strict=judging.strict)


def keep_record(result: Result, one: OneDevice, path: Path) -> None:
    if one.record:
        from ..engine.audit.record import write_record

        refuse_same_file(one.record, path)
        write_record(result, one.record)
