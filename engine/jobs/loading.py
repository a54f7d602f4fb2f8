"""Reads devices, once their rules are known."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..base.errors import InputError
from ..formulas.arrays import Values
from ..judging.probing import column_values
from ..model.device import Device
from ..model.inputs import Columns
from ..model.rulefile import BASE_REF
from ..model.ruleset import Ruleset
from ..reading.opening import DeviceFile, ReadOptions, pick_device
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
) -> Device:
    """Read a device: YAML, JSON, CSV, TSV or XLSX. Raises `InputError` with every problem.

    For a table, `columns` maps headers to keys, and `device` picks one of several devices.
    """
    options = ReadOptions(sheet, columns or (), encoding, skip_rows)
    return pick_device(read_devices(Path(path), options, Request()), device, Path(path))


def read_devices(
    path: Path, options: ReadOptions, request: Request, checks_results: bool = True
) -> list[Device]:
    """`checks_results` refuses a table whose own EIRP is above what its inputs give."""
    file = DeviceFile(path, options)
    # Rules that cannot be found yet are an error only for the evaluation.
    with suppress(InputError):
        request.rulesets(file.rulesets())
    return file.devices(radiated if checks_results else None)


def radiated(name: str, columns: Columns) -> Values:
    """While transmitting and before any loss, which is the most that a lab may have meant."""
    peak = {key: v for key, v in columns.items() if key not in ("duty_cycle", "cable_loss")}
    return column_values(_power_chain(), "", name, peak)


@cache
def _power_chain() -> Ruleset:
    return load_ruleset(BASE_REF)
