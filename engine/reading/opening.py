"""Opens a device file by its kind."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..base.documents import MAX_FILE_BYTES, Document, read_document
from ..base.errors import suggest
from ..base.files import decode, file_error, read_bytes
from ..model.device import Device
from .yaml_reader import device_from, named_rulesets

if TYPE_CHECKING:
    from .sheets.layout import Layout
    from .sheets.results import Radiated

DELIMITED = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")


class ReadOptions(NamedTuple):
    sheet: str | None = None
    columns: Mapping[str, str] | Sequence[str] = ()  # as a mapping, or as "Header=key"
    encoding: str | None = None
    skip_rows: Sequence[int] = ()


def pick_device(devices: list[Device], name: str | None, path: Path) -> Device:
    names = [item.name for item in devices]
    if name is None and len(devices) > 1:
        remedy = f"choose with --device, or use 'rfcomply batch'; {suggest('', names)}"
        raise file_error(path, f"holds {len(devices):,} devices", remedy)
    if name is not None and name not in names:
        raise file_error(path, f"holds no device '{name}'", suggest(name, names))
    return devices[names.index(name) if name is not None else 0]


class DeviceFile:
    """Opened far enough to tell which rules it names."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.content: Document | Layout
        if (suffix := path.suffix.lower()) in (".xls", ".ods", ".numbers", ".parquet"):
            raise file_error(path, f"{suffix} is not read here", "save it as .xlsx or .csv")
        if suffix in (*DELIMITED, *WORKBOOKS):
            self.content = load_layout(path, options)
        elif options.columns or options.sheet:
            raise file_error(path, "--column and --sheet are for tables", "leave them out")
        else:
            self.content = read_document(path, encoding=options.encoding)

    def rulesets(self) -> Sequence[str]:
        if isinstance(self.content, Document):
            return named_rulesets(self.content.root)
        return self.content.stated("ruleset")

    def devices(self, radiated: "Radiated | None") -> list[Device]:
        if isinstance(self.content, Document):
            return [device_from(self.content)]
        from .sheets.devices import table_devices

        return table_devices(self.content, radiated)


def load_layout(path: Path, options: ReadOptions) -> "Layout":
    from .sheets.delimited import read_delimited
    from .sheets.headers import read_overrides
    from .sheets.layout import find_layout, has_table
    from .sheets.workbook import read_workbook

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
