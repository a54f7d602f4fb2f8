"""The kinds of file that can be read, and the user's options for reading one."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..model.settings import Setting

# The suffixes of each kind of file. A .txt file may be a table or a report.
DELIMITED = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXTS = (".txt", ".md", ".markdown")
REPORTS = (".pdf", ".docx", ".docm", ".doc", *TEXTS)

# Takes a file's bytes and a function that parses them. It may return an earlier result instead.
ParseCache = Callable[[bytes, Callable[[], Any]], Any]
Progress = Callable[[int, int], None]  # takes how many are done, and how many there are


def _ignore_progress(done: int, total: int) -> None:
    pass


def _parse_without_cache(data: bytes, parse: Callable[[], Any]) -> Any:
    return parse()


class ReadOptions(NamedTuple):
    """How to read a file, as the command line or the web page says."""

    sheet: str | None = None
    columns: Mapping[str, str] | Sequence[str] = ()  # as a mapping, or as "Header=key"
    encoding: str | None = None
    skip_rows: Sequence[int] = ()
    page: int | None = None
    edits: Mapping[tuple[int, int], str] = {}  # retyped cells, by line and column
    grouping: Mapping[tuple[int, str], str] = {}  # by row, its radio or its groups
    progress: Progress = _ignore_progress
    distance: str | None = None  # that the user gives for every transmitter
    asks: bool = False  # ask for a frequency that a table leaves out, and do not refuse the table
    needs_source: bool = True  # false where the power is what is sought
    settings: Sequence[Setting] = ()
    parsed_once: ParseCache = _parse_without_cache  # the web page remembers its documents
