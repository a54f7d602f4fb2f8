"""Reads the devices of a file, with the keys of the rules that they will be evaluated under."""

import os
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from numbers import Integral
from pathlib import Path

from ..base.arguments import as_path, require, require_each
from ..base.array_types import Floats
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
    path = as_path(path)
    options = ReadOptions(sheet, columns or (), encoding, skip_rows, page)
    request = Request(rules=rules)
    file = DeviceFile(path, options, peak_radiated_power, request.likely_vocabulary)
    vocabulary = request.likely_vocabulary(_find_rules(file, request))
    return pick_device(file.devices(vocabulary, ()), device, path)


def read_devices(
    path: Path, options: ReadOptions, request: Request, checks_results: bool = True
) -> list[Device]:
    """Open a file, and return its devices.

    With `checks_results`, refuse a table that reports a higher EIRP than its inputs give.
    """
    radiated_power = peak_radiated_power if checks_results else None
    file = DeviceFile(path, options, radiated_power, request.likely_vocabulary)
    return devices_in(file, request)


def devices_in(file: DeviceFile, request: Request) -> list[Device]:
    vocabulary = request.vocabulary(_find_rules(file, request))
    return file.devices(vocabulary, file.options.settings)


def _find_rules(file: DeviceFile, request: Request) -> Sequence[str]:
    """Return the rules that the file names or cites. A report keeps them, to be read with them."""
    if file.report is None:
        return file.rulesets()
    from .citations import Citations

    citations = Citations(file.report.text, request, file.rulesets())
    file.cited_rules = citations
    return citations.names


def peak_radiated_power(name: str, columns: Columns) -> Floats:
    """Return a radiated power, such as the EIRP, while transmitting and before any loss.

    That is the most that a lab may have meant by it.
    """
    base_rules = _base_rules()
    return column_values(base_rules, "", name, without_reductions(base_rules, columns))


def without_reductions(ruleset: Ruleset, columns: Columns) -> Columns:
    """Return the columns without the inputs that lower a power, such as a duty cycle."""
    reductions = [key.input for key in ruleset.vocabulary.with_role("reduction")]
    return {name: values for name, values in columns.items() if name not in reductions}


@cache
def _base_rules() -> Ruleset:
    return load_ruleset(BASE_REF)
