"""Tells whether a .txt file is a delimited table or the text of a report."""

from contextlib import suppress
from pathlib import Path

from ..base.errors import InputError
from ..model.keys import Vocabulary
from .assemble.devices import WholeTable
from .extract.text import is_markdown_table_rule
from .options import ReadOptions
from .recognise.headers import Headers
from .recognise.outline import has_table
from .table_file import TableFile

_MIN_SHARE_OF_FULL_ROWS = 0.8
_BYTES_SEARCHED = 100_000


def is_delimited(path: Path, options: ReadOptions, vocabulary: Vocabulary) -> bool:
    """Tell whether a file reads as a table without an error, or nearly every line is a row."""
    if options.page is not None or _has_markdown_table(path):
        return False
    file = TableFile(path, options)
    headers = Headers(vocabulary, options.columns)
    return _reads_without_error(file, vocabulary) or _is_mostly_rows(file, headers)


def _has_markdown_table(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        lines = file.read(_BYTES_SEARCHED).decode("latin-1").splitlines()
        return any(map(is_markdown_table_rule, lines))
    return False


def _reads_without_error(file: TableFile, vocabulary: Vocabulary) -> bool:
    """Tell whether the file is a table with a power or a measurement, and no error in it."""
    with suppress(InputError):
        layout = file.layout(vocabulary)
        keys = [key.name for key in vocabulary.with_role("source", "measurement")]
        return bool(layout.with_key(*keys)) and not any(WholeTable(layout, None).problems)
    return False


def _is_mostly_rows(file: TableFile, headers: Headers) -> bool:
    """Tell whether the file has a header, and most of its lines have the same several cells."""
    with suppress(InputError):
        sheet, _ = file.sheet(headers)
        if not has_table(sheet, headers):
            return False
        widths = [len(cells) for cells in sheet.rows]
        full_width = max(widths)
        return full_width > 1 and widths.count(full_width) >= _MIN_SHARE_OF_FULL_ROWS * len(widths)
    return False
