"""How to read a file, as the user has said."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..model.settings import Setting

DELIMITED = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXTS = (".txt", ".md", ".markdown")
REPORTS = (".pdf", ".docx", ".docm", ".doc", *TEXTS)

ParsedOnce = Callable[[bytes, Callable[[], Any]], Any]  # a file's bytes, and how to parse them
Progress = Callable[[int, int], None]  # so many done, of so many


def _unwatched(done: int, total: int) -> None:
    pass


def _parse_now(data: bytes, parse: Callable[[], Any]) -> Any:
    return parse()


class ReadOptions(NamedTuple):
    sheet: str | None = None
    columns: Mapping[str, str] | Sequence[str] = ()  # as a mapping, or as "Header=key"
    encoding: str | None = None
    skip_rows: Sequence[int] = ()
    page: int | None = None
    edits: Mapping[tuple[int, int], str] = {}  # by line and column
    grouping: Mapping[tuple[int, str], str] = {}  # by row, its radio or its groups
    progress: Progress = _unwatched
    distance: str | None = None  # that the user gives for every transmitter
    asks: bool = False  # for a frequency that a table leaves out, where it would be refused
    needs_source: bool = True  # false where the power is what is sought
    settings: Sequence[Setting] = ()
    parsed_once: ParsedOnce = _parse_now  # a page gives one that remembers its documents
