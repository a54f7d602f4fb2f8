"""Finds the tables that have no rules, by the alignment of their columns.

Plain text and PDF pages both come here, as lines of words with their places.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.typed_numbers import is_number
from .content import Cell, Row, Table

_COLUMN_GAP = 1.5  # in widths of a character; a space is at most 1
_LONGEST_CELL = 7  # words
_MOST_LINES_BETWEEN_ROWS = 4
_MOST_HEADER_LINES = 14
_LIST_ITEM = re.compile(r"\d+[.)] ")
_PAGE_NUMBER = re.compile(r"(?i)\bpage +\d+ *(of|/) *\d+")
_JOINING_SIGN = re.compile(r"[-–~±/+<>≤≥]|\+/-|to")


class Word(NamedTuple):
    """A word, or several that stand together. Its ends are in widths of a character."""

    text: str
    left: float
    right: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


Words = Sequence[Word]


class AlignedTable(NamedTuple):
    first_line: int
    last_line: int
    table: Table
    row_lines: Sequence[int] = ()


def find_aligned_tables(lines: Sequence[Words], page: int) -> list[AlignedTable]:
    """Return the tables among the lines of one page. An empty line stands for a vertical gap."""
    tables: list[AlignedTable] = []
    for run in _runs_of_rows(lines):
        earliest = tables[-1].last_line + 1 if tables else 0
        top = _start_of_body(lines, run[0], earliest)
        columns = _columns([_cells(lines[number]) for number in run])
        first = _start_of_header(lines, top, earliest, columns)
        header = _header(lines[first:top], columns)
        if not any(header) and len(run) == 1:
            continue
        last = _end_of_body(lines, run[-1], columns)
        body = _body(lines, run, range(top, last + 1), columns)
        if any(header):
            body.insert(0, [Cell(text) for text in header])
        rows = [Row(cells, page, number) for number, cells in enumerate(body, 1)]
        tables.append(AlignedTable(first, last, Table(rows), [first, *run][-len(rows) :]))
    return tables


def line_text(words: Words) -> str:
    """Return the text of a line, with two spaces for each wide gap."""
    return "  ".join(phrase.text for phrase in _phrases(words))


def _joined(first: Word, second: Word) -> Word:
    return Word(f"{first.text} {second.text}", first.left, second.right)


def _phrases(words: Words) -> list[Word]:
    """Join the words that no wide gap parts."""
    phrases: list[Word] = []
    for word in words:
        if phrases and word.left - phrases[-1].right < _COLUMN_GAP:
            phrases[-1] = _joined(phrases[-1], word)
        else:
            phrases.append(word)
    return phrases


def _cells(words: Words) -> list[Word]:
    """Join words as `_phrases` does, but keep apart two numbers that one space parts."""
    cells: list[Word] = []
    has_gaps = len(_phrases(words)) > 2
    for word in words:
        if cells and (_continues(cells[-1], word) or (has_gaps and _is_thousands(cells[-1], word))):
            cells[-1] = _joined(cells[-1], word)
        else:
            cells.append(word)
    return cells


def _is_thousands(cell: Word, word: Word) -> bool:
    is_adjacent = word.left - cell.right < _COLUMN_GAP
    return is_adjacent and bool(re.fullmatch(r"\d \d{3}(\.\d+)?", f"{cell.text} {word.text}"))


def _continues(cell: Word, word: Word) -> bool:
    if word.left - cell.right >= _COLUMN_GAP:
        return False
    last = cell.text.rpartition(" ")[2]
    if _JOINING_SIGN.fullmatch(last) or _JOINING_SIGN.fullmatch(word.text):
        return True
    if word.text[0] in "(±~" or last[-1] in "(±~/-":
        return True
    if is_number(cell.text):
        return is_number(f"{cell.text} {word.text}") and not is_number(word.text)
    # A name may end in a small whole number, as "Band 12" does.
    return not is_number(word.text) or bool(re.fullmatch(r"\d{1,2}|\d\.\d+G\w*", word.text))


def _is_prose(words: Words) -> bool:
    text = " ".join(word.text for word in words)
    phrases = _phrases(words)
    # Among several cells, an equals sign that no number follows is in a header.
    if "=" in text and (len(phrases) < 4 or re.search(r"= ?[-(\d]", text)):
        return True
    for phrase in phrases if len(phrases) < 3 or _LIST_ITEM.match(text) else ():
        small_words = re.findall(r"(?<!\S)[a-z]{2,}\b", phrase.text)
        if len(phrase.text.split()) > _LONGEST_CELL and len(small_words) >= 5:
            return True
    return False


def _is_row(words: Words) -> bool:
    cells = _cells(words)
    numbers = [cell for cell in cells if is_number(cell.text)]
    if all(cell.text == "2" for cell in numbers):
        return False  # raised above the units of a header
    if len(numbers) < 2 or _is_prose(words) or any(":" in cell.text for cell in cells):
        return False
    if _PAGE_NUMBER.search(line_text(words)):
        return False
    has_gaps = len(_phrases(words)) > 1
    return has_gaps or (len(numbers) >= 3 and 2 * len(numbers) > len(cells))


def _may_stand_between_rows(words: Words) -> bool:
    """A wrapped or merged cell may, and a new header or a sentence may not."""
    if not words:
        return True
    has_number = any(is_number(cell.text) for cell in _cells(words))
    is_header = len(_phrases(words)) >= 3 and not has_number
    return not (is_header or _is_prose(words) or len(words) > _LONGEST_CELL)


def _runs_of_rows(lines: Sequence[Words]) -> list[list[int]]:
    runs: list[list[int]] = []
    for number, words in enumerate(lines):
        if not _is_row(words):
            continue
        if runs and number - runs[-1][-1] <= _MOST_LINES_BETWEEN_ROWS:
            between = lines[runs[-1][-1] + 1 : number]
            if all(map(_may_stand_between_rows, between)):
                runs[-1].append(number)
                continue
        runs.append([number])
    return runs


def _overlap(one: Word, other: Word) -> float:
    return min(one.right, other.right) - max(one.left, other.left)


def _nearest_column(word: Word, columns: Words) -> int:
    def nearness(number: int) -> tuple[float, float]:
        column = columns[number]
        return _overlap(word, column), -abs(word.middle - column.middle)

    return max(range(len(columns)), key=nearness)


def _columns(rows: Sequence[Words]) -> list[Word]:
    """The fullest row sets the columns. Another adds one only where two of its cells would meet."""
    fullest: Words = max(rows, key=len)
    columns = list(fullest)
    for cells in rows:
        if len(cells) == len(columns):
            continue
        taken = [_nearest_column(cell, columns) for cell in cells]
        for cell, number in zip(cells, taken, strict=True):
            is_apart = all(_overlap(cell, column) <= 0 for column in columns)
            if is_apart and (taken.count(number) > 1 or cell.right < columns[0].left):
                columns.append(cell)
        columns.sort(key=lambda column: column.left)
    return columns


def _start_of_header(lines: Sequence[Words], top: int, earliest: int, columns: Words) -> int:
    first, empty_lines = top, 0
    for number in range(top - 1, max(earliest, top - _MOST_HEADER_LINES) - 1, -1):
        words = lines[number]
        if not words:
            empty_lines += 1
            if empty_lines > 2:
                break
            continue
        text = line_text(words)
        numbers = [word for word in words if is_number(word.text) and "." in word.text]
        if (
            len(numbers) > 1
            or _is_prose(words)
            or re.search(r"[:：]|^\d+(\.\d+)*\.? +[A-Z]\w\w", text)
        ):
            break
        if len(_phrases(words)) > 1 or (first == top and len(words) >= len(columns)):
            first = number
        elif len(words) > 3:
            break
        elif empty_lines == 0 and words[0].left > columns[0].right:
            first = number
        empty_lines = 0
    return first


def _header(lines: Sequence[Words], columns: list[Word]) -> list[str]:
    """Give each column the words above it. A name column that is merged may have no cell yet."""
    parts: list[list[str]] = [[] for _ in columns]
    for words in lines:
        for number, text in _header_parts(words, columns):
            parts[number].append(text)
    return [" ".join(texts) for texts in parts]


def _header_parts(words: Words, columns: Words) -> list[tuple[int, str]]:
    phrases = _phrases(words)
    if len(phrases) == len(columns):
        return [(number, phrase.text) for number, phrase in enumerate(phrases)]
    parts = []
    for phrase in phrases:
        under = [number for number, column in enumerate(columns) if _overlap(phrase, column) > 0]
        if len(under) <= 1:
            parts.append((_nearest_column(phrase, columns), phrase.text))
            continue
        for word in words:
            if _overlap(word, phrase) > 0:
                parts.append((_nearest_column(word, columns), word.text))
    return parts


def _start_of_body(lines: Sequence[Words], first_row: int, earliest: int) -> int:
    """The line before the first row belongs to it if it only starts a cell, as "2402 to" does."""
    cells = _cells(lines[first_row - 1]) if first_row > earliest else []
    if len(cells) == 1 and re.fullmatch(r"\d[\d.,]* ?\w* ?(to|[-–~])", cells[0].text):
        return first_row - 1
    return first_row


def _end_of_body(lines: Sequence[Words], last_row: int, columns: Words) -> int:
    """The line after the last row belongs to it where it only finishes cells, as "(3 dBi)" does."""
    following = lines[last_row + 1] if last_row + 1 < len(lines) else ()
    cells = _cells(following)
    if cells and all(cell.text.startswith("(") and is_number(cell.text) for cell in cells):
        return last_row + 1
    is_wrapped = _start_of_body(lines, last_row, 0) < last_row
    if is_wrapped and len(cells) == 1 and is_number(cells[0].text):
        return last_row + 1
    return last_row


def _body(lines: Sequence[Words], run: list[int], body: range, columns: Words) -> list[list[Cell]]:
    rows: list[list[str]] = []
    # For each column, the texts that stand between rows, each by its height counted in rows.
    between: list[dict[float, str]] = [{} for _ in columns]
    for number in body:
        cells = _cells(lines[number])
        if number in run:
            rows.append(_spread(cells, columns))
            continue
        for cell in cells:
            texts = between[_nearest_column(cell, columns)]
            height = len(rows) - 0.5
            texts[height] = f"{texts.get(height, '')} {cell.text}".strip()
    by_column = []
    for number, texts in enumerate(between):
        by_column.append(_with_merged_cells([row[number] for row in rows], texts))
    return [list(cells) for cells in zip(*by_column, strict=True)]


def _spread(cells: Words, columns: Words) -> list[str]:
    if len(cells) == len(columns):
        return [cell.text for cell in cells]
    texts = [""] * len(columns)
    for cell in cells:
        number = _nearest_column(cell, columns)
        texts[number] = f"{texts[number]} {cell.text}".strip()
    return texts


def _with_merged_cells(texts: list[str], between: dict[float, str]) -> list[Cell]:
    """A cell that covers several rows is printed once, at their middle or at their top."""
    printed: dict[float, str] = {row: text for row, text in enumerate(texts) if text}
    unfinished = ""
    for height, text in between.items():
        above, below = math.floor(height), math.floor(height) + 1
        if unfinished and above not in printed:
            printed[above], unfinished = f"{unfinished} {text}", ""
        elif below not in printed and _JOINING_SIGN.fullmatch(text.rpartition(" ")[2]):
            unfinished = text
        elif above in printed and (below in printed or below == len(texts)):
            printed[above] += f" {text}"
        else:
            printed[height] = text
    heights = sorted(printed)
    if not heights:
        return [Cell("")] * len(texts)
    owners = _centred_cells(heights, len(texts))
    cells = []
    for row in range(len(texts)):
        if owners:
            owner = owners[row]
        elif heights[0] == 0:
            owner = max(height for height in heights if height <= row)
        else:
            owner = min(heights, key=lambda height: abs(height - row))
        cells.append(Cell(printed[owner], (0 if owner == row else 1, 0)))
    return cells


def _centred_cells(heights: list[float], size: int) -> list[float]:
    """Return each row's cell if cells centred at these heights cover the rows exactly."""
    owners: list[float] = []
    for height in heights:
        last_row = round(2 * height) - len(owners)
        if last_row < len(owners):
            return []
        owners += [height] * (last_row - len(owners) + 1)
    return owners if len(owners) == size else []
