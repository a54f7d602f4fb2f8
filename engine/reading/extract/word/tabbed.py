"""Finds the tables that are typed as paragraphs, with tabs or spaces between their columns."""

import re
from collections.abc import Sequence
from itertools import groupby

from ....base.typed_numbers import is_number
from ..aligned import AlignedTable, Word, find_aligned_tables
from ..content import Block, Cell, Line, Row, Table

_TAB_WIDTH = 8  # characters
_LONGEST_ROW = 400  # characters
_FEWEST_COLUMNS = 3


def with_tabbed_tables(blocks: Sequence[Block]) -> list[Block]:
    """Replace lines that make a table by that table. Tidy other lines, and drop empty ones."""
    result: list[Block] = []
    lines: list[Line] = []
    for block in blocks:
        if lines and not (isinstance(block, Line) and block.page == lines[0].page):
            result += _read_lines(lines)
            lines = []
        if isinstance(block, Line):
            lines.append(block)
        else:
            result.append(block)
    return result + _read_lines(lines)


def tidy_spaces(text: str) -> str:
    """Write two spaces for a tab or a wide gap, and one for any other space."""
    phrases = re.split(r"\s{2,}|\t", text.strip())
    return "  ".join(" ".join(phrase.split()) for phrase in phrases)


def _read_lines(lines_and_comments: list[Line]) -> list[Block]:
    """Read lines that follow each other on one page. A comment does not end a table."""
    lines: list[Line] = []
    comments: dict[int, list[Line]] = {}  # by the number of the line before
    for line in lines_and_comments:
        if line.is_comment:
            comments.setdefault(len(lines) - 1, []).append(line)
        else:
            lines.append(line)

    tables = _tables_by_tab_count(lines)
    settled = {number for number, line in enumerate(lines) if len(line.text) > _LONGEST_ROW}
    for first, last, *_ in tables:
        settled.update(range(first, last + 1))
    for is_settled, group in groupby(range(len(lines)), key=lambda number: number in settled):
        if not is_settled:
            tables += _tables_by_alignment(lines, list(group))

    table_at = {table.first_line: table for table in tables}
    blocks: list[Block] = list(comments.get(-1, []))
    end_of_table = -1
    for number, line in enumerate(lines):
        if number in table_at:
            blocks.append(table_at[number].table)
            end_of_table = table_at[number].last_line
        elif number > end_of_table and line.text.strip():
            blocks.append(line._replace(text=tidy_spaces(line.text)))
        blocks += comments.get(number, [])
    return blocks


def _tables_by_tab_count(lines: list[Line]) -> list[AlignedTable]:
    def has_columns(number: int) -> bool:
        return len(_fields(lines[number].text)) >= _FEWEST_COLUMNS

    tables = []
    for is_tabbed, group in groupby(range(len(lines)), key=has_columns):
        numbers = list(group)
        if not is_tabbed or len(numbers) < 2:
            continue
        first, last = numbers[0], numbers[-1]
        rows = _agreeing_rows([line.text for line in lines[first : last + 1]])
        if rows:
            tables.append(AlignedTable(first, last, _table(rows, lines[first].page)))
    return tables


def _fields(text: str) -> list[str]:
    return [field for field in text.split("\t") if field.strip()]


def _agreeing_rows(texts: list[str]) -> list[list[str]]:
    """Several tabs may be one gap, or may enclose empty cells. Take the reading that fits."""
    filled_fields = [_fields(text) for text in texts]
    all_fields = [text.split("\t") for text in texts]
    for fields in filled_fields:
        if fields[0].rstrip().endswith((":", "：")) or "=" in map(str.strip, fields):
            return []  # these are labels with values, or equations
    for rows in (filled_fields, all_fields):
        is_even = all(len(row) == len(rows[0]) for row in rows)
        if is_even and any(map(is_number, rows[-1])):
            return rows
    return []


def _table(rows: list[list[str]], page: int) -> Table:
    table_rows = []
    for number, fields in enumerate(rows, 1):
        cells = [Cell(" ".join(field.split())) for field in fields]
        table_rows.append(Row(cells, page, number))
    return Table(table_rows)


def _tables_by_alignment(lines: list[Line], numbers: list[int]) -> list[AlignedTable]:
    words = [_words(lines[number].text) for number in numbers]
    tables = []
    for first, last, table, _ in find_aligned_tables(words, lines[0].page):
        tables.append(AlignedTable(numbers[first], numbers[last], table))
    return tables


def _words(text: str) -> list[Word]:
    spaced = text.replace("\t", " \t").expandtabs(_TAB_WIDTH)
    return [Word(word[0], word.start(), word.end()) for word in re.finditer(r"\S+", spaced)]
