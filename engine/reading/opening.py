"""Opens a file by its kind: a device file, a table or a report."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.documents import YamlDocument, read_document
from ..base.errors import suggest
from ..base.files import file_error
from ..model.device import Device
from ..model.keys import Vocabulary
from ..model.settings import Setting
from .assemble.settings import with_name
from .device_files.yaml_reader import device_from, named_rulesets
from .options import DELIMITED, REPORTS, WORKBOOKS, ReadOptions

# The readers of tables and reports are imported late, so that a YAML file opens quickly.
if TYPE_CHECKING:
    from .columns.table_columns import Radiated
    from .report_file import CitedRules, ReportFile
    from .table_file import TableFile


def pick_device(devices: list[Device], name: str | None, path: Path) -> Device:
    """Return the device of this name from a file, or its only device if no name is given."""
    names = [device.name for device in devices]
    if name is None:
        if len(devices) > 1:
            remedy = f"choose with --device, or use 'rfcomply batch'; {suggest('', names)}"
            raise file_error(path, f"contains {len(devices):,} devices", remedy)
        return with_name(devices[0])
    if name not in names:
        raise file_error(path, f"contains no device '{name}'", suggest(name, names))
    return with_name(devices[names.index(name)])


class DeviceFile:
    """A file that is read from disk once, and can then be understood under any rules' keys.

    Exactly one of `document`, `table` and `report` is set. `keys` returns the keys with which the
    header of a table is found before the rules are known.
    """

    def __init__(
        self,
        path: Path,
        options: ReadOptions,
        radiated: "Radiated | None",
        keys: Callable[[], Vocabulary],
    ) -> None:
        self.path = path
        self.options = options
        self.radiated = radiated
        self.keys = keys
        self.document: YamlDocument | None = None
        self.table: TableFile | None = None
        self.report: ReportFile | None = None
        self.cited_rules: CitedRules | None = None  # a report's, once they are known
        self._open()

    def _open(self) -> None:
        path, options = self.path, self.options
        suffix = path.suffix.lower()
        if suffix in (".numbers", ".parquet"):
            raise file_error(path, f"{suffix} is not read here", "save it as .xlsx or .csv")
        if suffix in (*DELIMITED, *WORKBOOKS):
            self._open_table(may_be_a_report=suffix in REPORTS)
        if suffix in REPORTS and self.table is None:
            self._open_report()
        elif options.page is not None:
            raise file_error(path, "--page is for reports", "leave it out")
        elif self.table is None:
            if options.columns or options.sheet:
                raise file_error(path, "--column and --sheet are for tables", "leave them out")
            self.document = read_document(path, encoding=options.encoding)

    def _open_report(self) -> None:
        from .report_file import ReportFile

        self.report = ReportFile(self.path, self.options)

    def _open_table(self, may_be_a_report: bool) -> None:
        from .delimited_or_report import is_delimited
        from .table_file import TableFile

        if not may_be_a_report or is_delimited(self.path, self.options, self.keys()):
            self.table = TableFile(self.path, self.options._replace(asks=True))

    def rulesets(self) -> Sequence[str]:
        """Return the rulesets under which the file asks to be evaluated."""
        if self.table:
            return self.table.layout(self.keys()).stated("ruleset")
        if self.report:
            return [self.report.exhibit.rulesets] if self.report.exhibit else []
        assert self.document is not None
        return named_rulesets(self.document.root)

    def devices(self, vocabulary: Vocabulary, settings: Sequence[Setting]) -> list[Device]:
        """Return the devices in the file, under some rules' keys and with the user's settings."""
        if self.document:
            return [device_from(self.document, vocabulary, settings, self.options.needs_source)]
        from .assemble.devices import table_devices

        if self.table:
            layout = self.table.layout(vocabulary).with_settings(settings)
            return table_devices(layout, self.radiated, self._read_again, self.options.needs_source)
        assert self.report is not None and self.cited_rules is not None
        layout = self.report.layout(vocabulary, settings, self.cited_rules)
        devices = table_devices(layout, None, self._read_again)
        return [self.cited_rules.named_in(device) for device in devices]

    def _read_again(self, name: str, vocabulary: Vocabulary, settings: Sequence[Setting]) -> Device:
        """Return one device of the file under other keys or settings."""
        return pick_device(self.devices(vocabulary, settings), name, self.path)
