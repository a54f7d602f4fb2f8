"""Reads a workbook or a delimited text, and finds the one table in it."""

import warnings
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

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ODS_SIGNATURE = b"opendocument"  # part of the media type, which is first in the archive
_ODS_SIGNATURE_REACH = 200  # bytes


class TableFile:
    """A workbook or a delimited text that holds one table, read from disk once."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path = path
        self.options = options
        # That of the last reading, which shows how far a failed one got.
        self.flattener: SheetFlattener | None = None
        self._layouts: dict[Vocabulary, TableLayout] = {}
        self._content: Workbook | tuple[str, list[str]]  # or a text, with notes on its encoding
        if path.suffix.lower() in WORKBOOKS:
            self._content = _read_workbook(path, options.sheet)
        elif options.sheet:
            raise file_error(path, "--sheet is for workbooks", "leave it out")
        else:
            self._content = decode(read_bytes(path, MAX_FILE_BYTES), str(path), options.encoding)

    def layout(self, vocabulary: Vocabulary) -> TableLayout:
        """Return the table as a row for each transmitter and position, under some rules' keys."""
        if vocabulary not in self._layouts:
            options = self.options
            headers = Headers(vocabulary, options.columns)
            sheet, other_texts = self.sheet(headers)
            sheet = sheet.edited(options.edits).without(options.skip_rows)
            self.flattener = SheetFlattener(outline(sheet, headers), headers, options.asks)
            layout = regrouped(self.flattener.run(other_texts), options.grouping)
            self._layouts[vocabulary] = with_a_row_for_each_position(layout)
        return self._layouts[vocabulary]

    def sheet(self, headers: Headers) -> tuple[Sheet, list[tuple[str, str]]]:
        """Return the sheet that has the table, and the place and text of all else in the file."""
        if isinstance(self._content, Workbook):
            worksheet = self._worksheet_with_table(self._content, headers)
            return WorkbookAccount(self._content, worksheet).sheet(headers)
        text, notes = self._content
        return read_delimited(text, str(self.path), headers, notes), []

    def _worksheet_with_table(self, workbook: Workbook, headers: Headers) -> Worksheet:
        filled = [worksheet for worksheet in workbook.worksheets if worksheet.sheet.rows]
        if len(filled) == 1:
            return filled[0]
        with_table = [worksheet for worksheet in filled if has_table(worksheet.sheet, headers)]
        if len(with_table) > 1:
            names = ", ".join(f"[{worksheet.title}]" for worksheet in with_table)
            message = f"several sheets hold a table: {names}"
            raise file_error(self.path, message, "choose one with --sheet")
        if with_table:
            return with_table[0]
        if filled:
            return filled[0]
        if workbook.hidden_titles and self.options.sheet is None:
            names = ", ".join(f"[{title}]" for title in workbook.hidden_titles)
            message = f"no visible sheet has any cells, and these are hidden: {names}"
            raise file_error(self.path, message, "to read a hidden sheet, name it with --sheet")
        if not workbook.worksheets:
            raise file_error(self.path, "the workbook has no worksheet", "add one with the table")
        return workbook.worksheets[0]


def _read_workbook(path: Path, sheet_name: str | None) -> Workbook:
    """Read the sheet of this name, or else all that are visible."""
    data = read_bytes(path, MAX_UNPACKED_BYTES)
    reader = import_module(f".extract.{_workbook_format(path, data)}", __package__)
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        workbook: Workbook = reader.read(path, data, sheet_name)
    except InputError:
        raise
    except Exception as error:  # none of the libraries has one exception for a damaged file
        remedy = "save it again as an Excel workbook (.xlsx), without a password"
        raise file_error(path, f"not a readable workbook: {error}", remedy) from None
    return workbook


def _workbook_format(path: Path, data: bytes) -> str:
    """Return the module of `extract` for a workbook. Its first bytes tell better than its name."""
    if data.startswith(_XLS_SIGNATURE):
        return "xls"
    if _ODS_SIGNATURE in data[:_ODS_SIGNATURE_REACH] or path.suffix.lower() == ".ods":
        return "ods"
    return "xlsx"
