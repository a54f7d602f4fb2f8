"""Reads devices, once their rules are known."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from numbers import Integral
from pathlib import Path

from ..base.arguments import as_path, require, require_each
from ..base.numerals import tidy
from ..formulas.arrays import Values
from ..judging.probing import column_values
from ..model.columns import Columns
from ..model.device import Device
from ..model.rulefile import BASE_REF
from ..model.ruleset import Ruleset
from ..reading.opening import DeviceFile, pick_device
from ..reading.options import ReadOptions
from ..rulebook.finding import Folders, bundled_with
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
    page: int | None = None,
) -> Device:
    """Read a device: YAML, JSON, a table, or a PDF or Word file. `InputError` has every problem.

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
    file, keys = DeviceFile(path, options, radiated), Request(rules=rules).likely_vocabulary
    return pick_device(file.devices(keys(file.rulesets(keys))), device, path)


def read_devices(
    path: Path, options: ReadOptions, request: Request, checks_results: bool = True
) -> list[Device]:
    """`checks_results` refuses a table whose own EIRP is above what its inputs give."""
    return devices_in(DeviceFile(path, options, radiated if checks_results else None), request)


def devices_in(file: DeviceFile, request: Request) -> list[Device]:
    stated = file.rulesets(request.likely_vocabulary)
    devices = file.devices(request.vocabulary(stated))
    if (
        file.prose
        and not (stated or request.names_rules)
        and (cited := _cited(file.prose, request))
    ):
        message = (
            f"No rules were named, so the default holds. The document cites {'; '.join(cited)}. "
            "Name them, or the market."
        )
        return [device.with_doubt("other-rules", message) for device in devices]
    return devices


def _cited(prose: str, request: Request) -> list[str]:
    """Other rulesets than those that the default tries."""

    def squeezed(text: str) -> str:
        return re.sub(r"[\s-]", "", tidy(text)).lower()

    tried = {
        name
        for item in request.rulesets()
        for name in (item.id, *(o.ruleset for o in item.options))
    }
    text, found = squeezed(prose), {}
    for file in (*request.catalog.own, *bundled_with("cited_as:")):
        names = () if file.id in tried or file.problems else file.root.get("cited_as", ())
        if name := next((name for name in names if squeezed(name) in text), None):
            found[file.id] = f"{name} (--ruleset {file.id})"
    return list(found.values())


def radiated(name: str, columns: Columns) -> Values:
    """While transmitting and before any loss, which is the most that a lab may have meant."""
    reductions = [key.input for key in _power_chain().vocabulary.with_role("reduction")]
    peak = {key: values for key, values in columns.items() if key not in reductions}
    return column_values(_power_chain(), "", name, peak)


@cache
def _power_chain() -> Ruleset:
    return load_ruleset(BASE_REF)
