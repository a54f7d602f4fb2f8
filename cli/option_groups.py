"""Groups of options that several commands have in common, each passed as one dataclass."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..engine.jobs.request import Request
from ..engine.reading.options import ReadOptions
from . import options


@dataclass(frozen=True)
class RuleOptions:
    """The options that say which rules apply, and how."""

    market: options.Markets = None
    ruleset: options.Rulesets = None
    tier: options.TierList = None
    as_of: options.AsOf = None
    rules: options.RuleFolders = None
    distance: options.Distance = None
    strict: options.Strict = False

    @cached_property
    def request(self) -> Request:
        return Request(
            ruleset=self.ruleset or None,
            tier="\n".join(self.tier) if self.tier else None,
            as_of=self.as_of,
            rules=self.rules or (),
            market=self.market or None,
        )


@dataclass(frozen=True)
class ReadingOptions:
    """The options that say how to read a table or a report."""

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
    def read_options(self) -> ReadOptions:
        return ReadOptions(
            sheet=self.sheet,
            columns=self.column or (),
            encoding=self.encoding,
            skip_rows=self.skip_row or (),
            page=self.page,
        )


@dataclass(frozen=True)
class DeviceOptions:
    """The options of the commands that evaluate one device."""

    device: options.DeviceName = None
    settings: options.Settings = None
    explain: options.Explain = False
    record: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also write a self-contained record, for 'replay'."),
    ] = None


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Decorate a command, so that typer sees each field of a dataclass parameter as an option."""
    group_types: dict[str, Any] = {}  # by the name of the command's parameter
    parameters: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if is_dataclass(parameter.annotation):
            group_types[parameter.name] = parameter.annotation
            parameters += inspect.signature(group_types[parameter.name]).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def call_with_groups(**arguments: Any) -> None:
        for name, group_type in group_types.items():
            values = {field.name: arguments.pop(field.name) for field in fields(group_type)}
            arguments[name] = group_type(**values)
        command(**arguments)

    # Only among keyword parameters may one without a default follow one that has a default.
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    vars(call_with_groups)["__signature__"] = inspect.Signature(parameters)
    call_with_groups.__annotations__ = {
        parameter.name: parameter.annotation for parameter in parameters
    }
    return call_with_groups
