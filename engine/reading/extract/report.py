"""Opens a report of any format, and lays it out as one sheet: a row for each line and table row."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ...base.documents import MAX_FILE_BYTES
from ...base.files import decode, file_error, read_bytes
from ...model.doubts import ReadingEntry
from ..options import TEXTS, ReadOptions
from .content import MAX_DOCUMENT_BYTES, Block, Content, Line, Picture
from .sheet import MAX_CELLS, CellInfo, Origin, Sheet

MAX_REPORT_ROWS = 100_000
_LONGEST_PIECE = 1000  # characters
_CONTINUED = re.compile(r"(?i)\W*(table [\w.]+\W*)?(to be )?cont(inued|'d|\.)\b[\w\s]{0,30}\W*")


def read_report(
    path: Path, options: ReadOptions, is_wanted: Callable[[str], bool]
) -> tuple[Content, Sheet]:
    """Return the report's content, and that content as a sheet.

    `is_wanted` tells from its plain text whether a page of a long PDF must be taken apart.
    """
    notes: list[str] = []
    if path.suffix.lower() in TEXTS:
        from .text import read_text

        text, notes = decode(read_bytes(path, MAX_FILE_BYTES), str(path), options.encoding)
        content = read_text(text, str(path))
    else:
        data = read_bytes(path, MAX_DOCUMENT_BYTES)
        content = options.parsed_once(
            data, lambda: _read_pdf_or_word(path, data, options, is_wanted)
        )
    if options.page is not None and not 1 <= options.page <= content.pages:
        raise file_error(path, f"has no page {options.page}", f"give one from 1 to {content.pages}")
    return content, _sheet_of(str(path), content.blocks, notes)


def _read_pdf_or_word(
    path: Path, data: bytes, options: ReadOptions, is_wanted: Callable[[str], bool]
) -> Content:
    """A file's first bytes tell its kind better than its name."""
    is_named_pdf = path.suffix.lower() == ".pdf" and not data.startswith(b"PK")
    if b"%PDF" in data[:1024] or is_named_pdf:
        from .pdf import pages

        return pages.read(path, data, options.progress, is_wanted)
    from . import word

    return word.read(path, data, options.progress)


def _pieces(text: str) -> Iterator[str]:
    """Yield a long paragraph in parts that end with a sentence, so that none of it goes unread."""
    while len(text) > _LONGEST_PIECE:
        start = text[:_LONGEST_PIECE]
        end = start.rfind(". ") + 1 or start.rfind(" ") + 1 or _LONGEST_PIECE
        yield text[:end]
        text = text[end:].lstrip()
    yield text


def _sheet_of(name: str, blocks: Sequence[Block], notes: list[str]) -> Sheet:
    rows: list[list[str]] = []
    origins: dict[int, Origin] = {}
    marks: dict[tuple[int, int], CellInfo] = {}

    def add(cells: list[str], origin: Origin) -> None:
        rows.append(cells)
        origins[len(rows)] = origin

    for number, block in enumerate(blocks):
        if isinstance(block, Picture):
            add([""], Origin(block.page, kind=block.kind, block=number))
        elif isinstance(block, Line):
            kind = "heading" if block.is_heading else "line"
            if block.is_comment:
                kind = "comment"
            if not _CONTINUED.fullmatch(block.text):
                for text in _pieces(block.text):
                    add([text], Origin(block.page, kind=kind, block=number, line=block.number))
        else:
            for row in block.rows:
                for column, cell in enumerate(row.cells):
                    if any(cell.copies):
                        marks[len(rows), column] = CellInfo(copies=cell.copies)
                table = block.number if row.page == block.page else 1
                line = row.number if block.is_in_text else 0
                add(row.texts, Origin(row.page, table, row.number, "row", number, line))
    if len(rows) > MAX_REPORT_ROWS or sum(map(len, rows)) > MAX_CELLS:
        message = f"over the limit of {MAX_REPORT_ROWS:,} lines or {MAX_CELLS:,} cells"
        raise file_error(name, message, "copy the pages with the results to a new file")
    lines = range(1, len(rows) + 1)
    return Sheet(
        name, rows, lines, marks=marks, origins=origins, notes=tuple(map(ReadingEntry, notes))
    )
