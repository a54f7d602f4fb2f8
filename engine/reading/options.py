"""How to read a file, as the user has said."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

DELIMITED = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


class ReadOptions(NamedTuple):
    sheet: str | None = None
    columns: Mapping[str, str] | Sequence[str] = ()  # as a mapping, or as "Header=key"
    encoding: str | None = None
    skip_rows: Sequence[int] = ()
