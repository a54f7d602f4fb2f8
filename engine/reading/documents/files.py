"""A PDF or Word file, as a file that holds one table."""

from pathlib import Path

from ...base.files import file_error
from ...model.keys import Vocabulary
from ..options import ReadOptions
from ..sheets.headers import Headers
from ..sheets.layout import find_layout
from ..sheets.table import Layout
from .choosing import Chooser, read_document_file


class DocumentFile:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        if options.sheet:
            raise file_error(path, "--sheet is for workbooks", "give --page")
        self.path, self.options, self.content = path, options, read_document_file(path, options)
        self._layouts: dict[Vocabulary, Layout] = {}

    def layout(self, vocabulary: Vocabulary) -> Layout:
        if vocabulary not in self._layouts:
            known = Headers(vocabulary, self.options.columns)
            sheet = Chooser(self.path, self.content, self.options.page, known).sheet()
            self._layouts[vocabulary] = find_layout(sheet.without(self.options.skip_rows), known)
        return self._layouts[vocabulary]
