"""Reads devices, once their rules are known."""

import os
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from ..formulas.arrays import Values
from ..judging.probing import column_values
from ..model.columns import Columns
from ..model.device import Device
from ..model.rulefile import BASE_REF
from ..model.ruleset import Ruleset
from ..reading.opening import DeviceFile, pick_device
from ..reading.options import ReadOptions
from ..rulebook.finding import Folders
from ..rulebook.loading import load_ruleset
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
) -> Device:
    """Read a device: YAML, JSON, CSV, TSV, XLSX, XLS or ODS. `InputError` has every problem.

    For a table, `columns` maps headers to keys, and `device` picks one of several devices.
    `rules` names folders whose rule files declare keys that the device uses.
    """
    options = ReadOptions(sheet, columns or (), encoding, skip_rows)
    file, keys = DeviceFile(Path(path), options, radiated), Request(rules=rules).likely_vocabulary
    return pick_device(file.devices(keys(file.rulesets(keys))), device, Path(path))


def read_devices(
    path: Path, options: ReadOptions, request: Request, checks_results: bool = True
) -> list[Device]:
    """`checks_results` refuses a table whose own EIRP is above what its inputs give."""
    file = DeviceFile(path, options, radiated if checks_results else None)
    return file.devices(request.vocabulary(file.rulesets(request.likely_vocabulary)))


def radiated(name: str, columns: Columns) -> Values:
    """While transmitting and before any loss, which is the most that a lab may have meant."""
    reductions = [key.input for key in _power_chain().vocabulary.with_role("reduction")]
    peak = {key: values for key, values in columns.items() if key not in reductions}
    return column_values(_power_chain(), "", name, peak)


@cache
def _power_chain() -> Ruleset:
    return load_ruleset(BASE_REF)
