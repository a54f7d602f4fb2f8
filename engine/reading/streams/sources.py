"""Reads a table of any length as its layout and a stream of parts."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np
import polars as pl

from ...base.array_types import Indices
from ...base.documents import MAX_FILE_BYTES
from ...base.errors import BadValueError, Place
from ...base.files import MEGABYTE, file_error, find_encoding, opened
from ...base.typed_numbers import Notation
from ...model.keys import Vocabulary
from ..assemble.sheet_rows import find_layout, layout_of_columns
from ..assemble.table import TableLayout
from ..extract.delimited import DELIMITERS, read_delimited, records
from ..extract.sheet import MAX_CELLS, MAX_ROWS, Sheet, place_in
from ..options import DELIMITED, WORKBOOKS, ReadOptions
from ..recognise.headers import Headers
from ..table_file import TableFile
from .column_rules import without_inferred_radios
from .series import row_texts

PART_CHARACTERS = 6 * MEGABYTE
PART_ROWS = 125_000
MAX_LINE = MEGABYTE
WHOLE_ROWS = MAX_ROWS
_HEAD_LINES = 400
_CHARACTERS_FOR_WIDTH = 2000
_MOST_LINES_IN_A_CELL = 100
TOO_LONG = BadValueError(
    "another header, a section or a line that may affect the result for only some rows, "
    f"in over {MAX_ROWS:,} rows",
    "keep one header and put the rest in columns, or give --skip-row",
)


class TablePart(NamedTuple):
    cells: pl.DataFrame  # trimmed, in columns named by position
    lines: Indices
    progress: float  # the share of the table read so far


RowsByLine = Mapping[int, Sequence[str]]


class TableSource(NamedTuple):
    layout: TableLayout  # of the first rows
    parts: Callable[[], Iterator[TablePart]]
    # The layout with some later rows added, and whether any of those is no transmitter
    lay_out: Callable[[RowsByLine, bool], TableLayout]
    rows: int  # about how many
    skip_rows: Sequence[int]

    def place(self, part: TablePart, row: int, column: int) -> Place:
        cells = row_texts(part.cells.row(row))
        return place_in(self.layout.sheet.name, int(part.lines[row]), cells, column)


def open_source(
    path: Path, options: ReadOptions, vocabulary: Vocabulary
) -> TableSource | TableLayout:
    """Open a table. One that is short enough is read whole, and only its layout is returned."""
    suffix = path.suffix.lower()
    if suffix not in (*DELIMITED, *WORKBOOKS, ".parquet"):
        raise file_error(
            path, "not a table", "give a .csv, .tsv, .xlsx, .xls, .ods or .parquet file"
        )
    known = Headers(vocabulary, options.columns)
    if suffix == ".parquet":
        return _parquet(path, options, known)
    if suffix in DELIMITED and not options.sheet:
        source = _delimited(path, options, known)
        if source:
            return source
    return TableFile(path, options).layout(vocabulary)


def _frame(rows: Sequence[Sequence[str]], width: int) -> pl.DataFrame:
    """Return rows of texts as a frame. Cells beyond `width` share one further column."""
    columns = []
    for column in range(width):
        columns.append([row[column] if column < len(row) else None for row in rows])
    columns.append([" ".join(row[width:]).strip() or None for row in rows])
    return pl.DataFrame([pl.Series(str(c), cells, pl.String) for c, cells in enumerate(columns)])


def _with_rows(sheet: Sheet, rows: RowsByLine) -> Sheet:
    by_line = dict(zip(sheet.lines, sheet.rows, strict=True)) | dict(rows)
    lines = sorted(by_line)
    return replace(sheet, rows=[by_line[line] for line in lines], lines=lines)


def _parquet(path: Path, options: ReadOptions, known: Headers) -> TableSource:
    with opened(path):
        pass

    def read(query: Callable[[pl.LazyFrame], pl.LazyFrame]) -> pl.DataFrame:
        try:
            return query(pl.scan_parquet(path.resolve(), glob=False)).collect()
        except (pl.exceptions.PolarsError, OSError) as error:
            message = f"not a readable Parquet table: {str(error).splitlines()[0]}"
            raise file_error(
                path, message, "write it again, with columns of numbers or text"
            ) from None

    head = read(lambda table: table.head(_HEAD_LINES))
    size: int = read(lambda table: table.select(pl.len())).item()
    # As in a CSV file, 3,6 may be a list.
    header = Sheet(str(path), [head.columns], [0], Notation(commas=True))
    first_rows = {}
    for line, values in enumerate(head.fill_nan(None).iter_rows(), 1):
        if line not in options.skip_rows:
            first_rows[line] = [text.strip() for text in row_texts(values)]

    def lay_out(rows: RowsByLine, has_text_rows: bool) -> TableLayout:
        sheet = _with_rows(header, {**first_rows, **rows})
        if has_text_rows:
            return without_inferred_radios(find_layout(sheet, known))
        sample = {}
        for position, name in enumerate(head.columns):
            sample[name] = [cells[position] for cells in sheet.rows[1:]]
        layout = layout_of_columns(sheet.name, sample, known)
        return without_inferred_radios(replace(layout, sheet=sheet))

    layout = lay_out({}, has_text_rows=False)
    ignored = {role.column for role in layout.with_key("ignore")}
    columns = []
    for position, kind in enumerate(head.dtypes):
        cells = pl.lit(None, pl.String) if position in ignored else _parquet_cells(position, kind)
        columns.append(cells.alias(str(position)))

    def part(start: int) -> TablePart:
        cells = read(lambda table: table.slice(start, PART_ROWS).select(columns))
        return TablePart(cells, np.arange(len(cells)) + start + 1, (start + len(cells)) / size)

    def parts() -> Iterator[TablePart]:
        return map(part, range(0, size, PART_ROWS))

    return TableSource(layout, parts, lay_out, size, options.skip_rows)


def _parquet_cells(position: int, kind: pl.DataType) -> pl.Expr:
    cells = pl.nth(position)
    if kind == pl.Float64:
        return cells.fill_nan(None)
    if kind.is_float():  # Through text, a 32-bit 1.34 stays 1.34
        return cells.fill_nan(None).cast(pl.String).cast(pl.Float64)
    return cells.cast(pl.String).str.strip_chars()


def _delimited(path: Path, options: ReadOptions, known: Headers) -> TableSource | None:
    """Open a delimited file, or return None if it is short or transposed, and so is read whole."""
    with opened(path) as raw:
        encoding, notes = find_encoding(raw, options.encoding)
    try:
        with path.open(encoding=encoding) as file:
            head = _to_end_of_row(file, "".join(islice(_lines(file), _HEAD_LINES)))
            most_rows = min(WHOLE_ROWS, MAX_CELLS // (2 * _estimated_width(head)))
            most = max(0, most_rows - _HEAD_LINES)
            is_short = sum(1 for _ in islice(_lines(file), most + 1)) <= most
            if is_short and path.stat().st_size <= MAX_FILE_BYTES:
                return None
    except UnicodeDecodeError:
        return None
    sheet = read_delimited(head.lstrip("\ufeff"), str(path), known, notes)
    sheet = sheet.without(options.skip_rows)
    layout = without_inferred_radios(find_layout(sheet, known))
    if layout.sheet.is_transposed or not layout.rows:
        return None

    def lay_out(rows: RowsByLine, has_text_rows: bool) -> TableLayout:
        return without_inferred_radios(find_layout(_with_rows(sheet, rows), known))

    parts = partial(_text_parts, path, encoding, layout)
    size = path.stat().st_size * _HEAD_LINES // len(head)
    return TableSource(layout, parts, lay_out, size, options.skip_rows)


def _estimated_width(head: str) -> int:
    start = head[:_CHARACTERS_FOR_WIDTH]
    line_count = max(1, start.count("\n"))
    return 1 + max(start.count(delimiter) // line_count for delimiter in DELIMITERS)


def _lines(file: TextIO) -> Iterator[str]:
    for line in iter(partial(file.readline, MAX_LINE), ""):
        if len(line) == MAX_LINE:
            message = f"a line is over the limit of {MAX_LINE:,} characters"
            raise file_error(file.name, message, "check that this is a table")
        yield line


def _to_end_of_row(file: TextIO, text: str) -> str:
    """Read on to the end of the line, and past the line breaks inside an open quote."""
    more = [] if text.endswith("\n") else list(islice(_lines(file), 1))
    quotes = text.count('"') + sum(line.count('"') for line in more)
    while quotes % 2 and len(more) < _MOST_LINES_IN_A_CELL:
        line = next(_lines(file), "")
        if not line:
            break
        more.append(line)
        quotes += line.count('"')
    return text + "".join(more)


def _text_parts(path: Path, encoding: str, layout: TableLayout) -> Iterator[TablePart]:
    sheet, size = layout.sheet, path.stat().st_size
    line, width = sheet.lines[layout.rows[0].index], max(map(len, sheet.rows))
    try:
        with path.open(encoding=encoding) as file:
            list(islice(_lines(file), line - 1))
            while text := _to_end_of_row(file, file.read(PART_CHARACTERS)).rstrip("\x1a"):
                count = text.count("\n")
                if not text.endswith("\n"):
                    count += 1
                cells = _split_quickly(text, sheet.delimiter, width, count)
                if cells is not None:
                    lines = np.arange(line, line + count)
                else:
                    numbered_rows = list(records(text, sheet.delimiter, sheet.name, line))
                    cells = _frame([row for _, row in numbered_rows], width)
                    lines = np.array([number for number, _ in numbered_rows], int)
                yield TablePart(cells, lines, os.lseek(file.fileno(), 0, os.SEEK_CUR) / size)
                line += count
    except UnicodeDecodeError:
        raise file_error(
            path, f"not text in a known encoding after line {line}", "save it as UTF-8"
        ) from None


def _split_quickly(text: str, delimiter: str, width: int, count: int) -> pl.DataFrame | None:
    """Split a text with Polars, or return None unless every line is one plain row."""
    if f'{delimiter} "' in text:
        return None
    header = delimiter.join(map(str, range(width)))
    try:
        cells = pl.read_csv(f"{header}\n{text}".encode(), separator=delimiter, infer_schema=False)
    except pl.exceptions.PolarsError:
        return None
    if len(cells) != count:
        return None
    may_be_padded = not text.isascii() or " " in text or (delimiter != "\t" and "\t" in text)
    return cells.select(pl.all().str.strip_chars()) if may_be_padded else cells
