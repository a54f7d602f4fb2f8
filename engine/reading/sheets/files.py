"""A file of sheets, and the one table in it."""

from pathlib import Path

from ...base.documents import MAX_FILE_BYTES
from ...base.files import decode, file_error, read_bytes
from ...model.keys import Vocabulary
from ..options import WORKBOOKS, ReadOptions
from .delimited import read_delimited
from .headers import Headers
from .layout import Layout, find_layout, has_table
from .sheet import Sheet
from .workbook import read_workbook


class TableFile:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.content: list[Sheet] | tuple[str, list[str]]
        if path.suffix.lower() in WORKBOOKS:
            self.content = read_workbook(path, options.sheet)
        elif options.sheet:
            raise file_error(path, "--sheet is for workbooks", "leave it out")
        else:
            self.content = decode(read_bytes(path, MAX_FILE_BYTES), str(path), options.encoding)
        self._layouts: dict[Vocabulary, Layout] = {}

    def layout(self, vocabulary: Vocabulary) -> Layout:
        if vocabulary not in self._layouts:
            self._layouts[vocabulary] = self._layout(Headers(vocabulary, self.options.columns))
        return self._layouts[vocabulary]

    def _layout(self, known: Headers) -> Layout:
        path, sheets = self.path, self.content
        if isinstance(sheets, tuple):
            sheets = [read_delimited(sheets[0], str(path), known, sheets[1])]
        tables = [item for item in sheets if has_table(item, known)] if sheets[1:] else []
        if len(tables) > 1:
            names = ", ".join(item.name.removeprefix(str(path)) for item in tables)
            raise file_error(
                path, f"several sheets hold a table: {names}", "choose one with --sheet"
            )
        table = (tables or sheets)[0]
        layout = find_layout(table.without(self.options.skip_rows), known)
        layout.notes[:0] = [f"not read: {s.name}" for s in sheets if s is not table and s.rows]
        return layout
