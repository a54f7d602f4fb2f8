"""Reads devices, once their rules are known."""

import os
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from numbers import Integral
from pathlib import Path

from ..base.arguments import as_path, require, require_each
from ..base.array_types import Values
from ..judging.limit_lookup import column_values
from ..model.columns import Columns
from ..model.device import Device
from ..model.rulefile import BASE_REF
from ..model.ruleset import Ruleset
from ..reading.opening import DeviceFile, pick_device
from ..reading.options import ReadOptions
from ..rulebook.loading import load_ruleset
from ..rulebook.locations import Folders
from .request import Request


def load_device(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    skip_rows: Sequence[int] = (),
    device: str | None = None,
    rules: Folders = (),
    page: int | None = None,
) -> Device:
    """Read a device: YAML, JSON, a table, or a report. `InputError` has every problem.

    For a table, `columns` maps headers to keys, and `device` picks one of several devices.
    `rules` names folders whose rule files declare keys that the device uses.
    """
    for name, text in {"sheet": sheet, "encoding": encoding, "device": device}.items():
        require(text, str | None, name, "give its name")
    require(columns, Mapping | list | tuple | None, "columns", "map headers to keys")
    require_each(list(columns or ()), str, "a header", "give it as text")
    require(skip_rows, Collection, "skip_rows", "give a list of numbers")
    require_each([*skip_rows, page or 0], Integral, "a row or a page", "give its number")
    path, options = as_path(path), ReadOptions(sheet, columns or (), encoding, skip_rows, page)
    request = Request(rules=rules)
    file = DeviceFile(path, options, radiated, request.likely_vocabulary)
    vocabulary = request.likely_vocabulary(_rules_of(file, request))
    return pick_device(file.devices(vocabulary, ()), device, path)


def read_devices(
    path: Path, options: ReadOptions, request: Request, checks_results: bool = True
) -> list[Device]:
    """`checks_results` refuses a table whose own EIRP is above what its inputs give."""
    check = radiated if checks_results else None
    return devices_in(DeviceFile(path, options, check, request.likely_vocabulary), request)


def devices_in(file: DeviceFile, request: Request) -> list[Device]:
    return file.devices(request.vocabulary(_rules_of(file, request)), file.options.settings)


def _rules_of(file: DeviceFile, request: Request) -> Sequence[str]:
    """Return the rules that the file names or cites. A report is then read with their help."""
    if file.report is None:
        return file.rulesets()
    from .citations import Citations

    file.cited_rules = citations = Citations(file.report.text, request, file.rulesets())
    return citations.names


def radiated(name: str, columns: Columns) -> Values:
    """While transmitting and before any loss, which is the most that a lab may have meant."""
    reductions = [key.input for key in _power_chain().vocabulary.with_role("reduction")]
    peak = {key: values for key, values in columns.items() if key not in reductions}
    return column_values(_power_chain(), "", name, peak)


@cache
def _power_chain() -> Ruleset:
    return load_ruleset(BASE_REF)
