"""A file of sheets, and the one table in it."""

import warnings
from abc import ABC, abstractmethod
from importlib import import_module
from pathlib import Path

from ..base.documents import MAX_FILE_BYTES
from ..base.errors import InputError
from ..base.files import MAX_UNPACKED_BYTES, decode, file_error, read_bytes
from ..model.keys import Vocabulary
from .account.workbooks import WorkbookAccount
from .assemble.groups import regrouped
from .assemble.position_rows import with_a_row_for_each_position
from .assemble.sheet_rows import SheetFlattener
from .assemble.table import TableLayout
from .extract.cell_grid import Workbook, Worksheet
from .extract.delimited import read_delimited
from .extract.sheet import Sheet
from .options import WORKBOOKS, ReadOptions
from .recognise.headers import Headers
from .recognise.outline import has_table, outline


def read_workbook(path: Path, wanted: str | None) -> Workbook:
    """Read the sheet asked for, or all that are visible."""
    data = read_bytes(path, MAX_UNPACKED_BYTES)
    # The first bytes of a file tell its kind better than its name.
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        kind = "xls"
    elif b"opendocument" in data[:200] or path.suffix.lower() == ".ods":
        kind = "ods"
    else:
        kind = "xlsx"
    reader = import_module(f".extract.{kind}", __package__)
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        workbook: Workbook = reader.read(path, data, wanted)
    except InputError:
        raise
    except Exception as error:  # none of the libraries has one exception for a damaged file
        remedy = "save it again as an Excel workbook (.xlsx), without a password"
        raise file_error(path, f"not a readable workbook: {error}", remedy) from None
    return workbook


class SheetFile(ABC):
    """A file of any kind that holds one table."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.flattener: SheetFlattener | None = (
            None  # the last, which shows how far a failed reading got
        )
        self._layouts: dict[Vocabulary, TableLayout] = {}

    @abstractmethod
    def sheet(self, known: Headers) -> tuple[Sheet, list[tuple[str, str]]]:
        """With texts from elsewhere in the file, each after where it is."""

    def layout(self, vocabulary: Vocabulary) -> TableLayout:
        if vocabulary not in self._layouts:
            known, options = Headers(vocabulary, self.options.columns), self.options
            sheet, asides = self.sheet(known)
            sheet = sheet.edited(options.edits).without(options.skip_rows)
            self.flattener = SheetFlattener(outline(sheet, known), known, options.asks)
            layout = regrouped(self.flattener.run(asides), options.grouping)
            self._layouts[vocabulary] = with_a_row_for_each_position(layout)
        return self._layouts[vocabulary]


class TableFile(SheetFile):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        super().__init__(path, options)
        self.content: Workbook | tuple[str, list[str]]
        if path.suffix.lower() in WORKBOOKS:
            self.content = read_workbook(path, options.sheet)
        elif options.sheet:
            raise file_error(path, "--sheet is for workbooks", "leave it out")
        else:
            self.content = decode(read_bytes(path, MAX_FILE_BYTES), str(path), options.encoding)

    def sheet(self, known: Headers) -> tuple[Sheet, list[tuple[str, str]]]:
        if isinstance(self.content, Workbook):
            table = self._worksheet_with_table(self.content, known)
            return WorkbookAccount(self.content, table).sheet(known)
        text, notes = self.content
        return read_delimited(text, str(self.path), known, notes), []

    def _worksheet_with_table(self, workbook: Workbook, known: Headers) -> Worksheet:
        filled = [worksheet for worksheet in workbook.worksheets if worksheet.sheet.rows]
        if len(filled) == 1:
            return filled[0]
        tables = [worksheet for worksheet in filled if has_table(worksheet.sheet, known)]
        if len(tables) > 1:
            names = ", ".join(f"[{worksheet.title}]" for worksheet in tables)
            message = f"several sheets hold a table: {names}"
            raise file_error(self.path, message, "choose one with --sheet")
        if filled:
            return (tables or filled)[0]
        if workbook.hidden_titles and self.options.sheet is None:
            names = ", ".join(f"[{title}]" for title in workbook.hidden_titles)
            message = f"no visible sheet has any cells, and these are hidden: {names}"
            raise file_error(self.path, message, "to read a hidden sheet, name it with --sheet")
        if not workbook.worksheets:
            raise file_error(self.path, "the workbook has no worksheet", "add one with the table")
        return workbook.worksheets[0]
