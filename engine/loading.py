"""Opens a device file by its kind."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .device import Device
from .devices.yaml_reader import device_from
from .documents import MAX_FILE_BYTES, read_document
from .errors import suggest
from .files import decode, file_error, read_bytes

if TYPE_CHECKING:
    from .tables.layout import Layout

DELIMITED = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")


class ReadOptions(NamedTuple):
    sheet: str | None = None
    columns: Mapping[str, str] | Sequence[str] = ()  # as a mapping, or as "Header=key"
    encoding: str | None = None
    skip_rows: Sequence[int] = ()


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
    devices = load_devices(Path(path), ReadOptions(sheet, columns or (), encoding, skip_rows))
    return pick_device(devices, device, Path(path))


def pick_device(devices: list[Device], name: str | None, path: Path) -> Device:
    names = [item.name for item in devices]
    if name is None and len(devices) > 1:
        remedy = f"choose with --device, or use 'rfcomply batch'; {suggest('', names)}"
        raise file_error(path, f"holds {len(devices):,} devices", remedy)
    if name is not None and name not in names:
        raise file_error(path, f"holds no device '{name}'", suggest(name, names))
    return devices[names.index(name) if name is not None else 0]


def load_devices(path: Path, options: ReadOptions, checks_results: bool = True) -> list[Device]:
    """`checks_results` refuses a table whose own EIRP is above what its inputs give."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".ods", ".numbers", ".parquet"):
        raise file_error(path, f"{suffix} is not read here", "save it as .xlsx or .csv")
    if suffix not in (*DELIMITED, *WORKBOOKS):
        if options.columns or options.sheet:
            raise file_error(path, "--column and --sheet are for tables", "leave them out")
        return [device_from(read_document(path, encoding=options.encoding))]
    from .tables.devices import table_devices

    return table_devices(load_layout(path, options), checks_results)


def load_layout(path: Path, options: ReadOptions) -> "Layout":
    from .tables.delimited import read_delimited
    from .tables.headers import read_overrides
    from .tables.layout import find_layout, has_table
    from .tables.workbook import read_workbook

    overrides = read_overrides(options.columns)
    if path.suffix.lower() not in WORKBOOKS:
        if options.sheet:
            raise file_error(path, "--sheet is for workbooks", "leave it out")
        text, notes = decode(read_bytes(path, MAX_FILE_BYTES), str(path), options.encoding)
        sheet = read_delimited(text, str(path), overrides, notes)
        return find_layout(sheet.without(options.skip_rows), overrides)
    sheets = read_workbook(path, options.sheet)
    tables = [item for item in sheets if has_table(item, overrides)] or sheets[:1]
    if len(tables) > 1:
        names = ", ".join(item.name.removeprefix(str(path)) for item in tables)
        raise file_error(path, f"several sheets hold a table: {names}", "choose one with --sheet")
    layout = find_layout(tables[0].without(options.skip_rows), overrides)
    layout.notes[:0] = [
        f"not read: {item.name}" for item in sheets if item is not tables[0] and item.rows
    ]
    return layout
