"""The text of a PDF page outside its ruled tables, as paragraphs and aligned tables."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

from ..aligned import Word, find_aligned_tables, line_text
from ..content import Line, Row, Table
from .geometry import Area, PlacedBlock
from .glyphs import Glyph
from .lines import TextLine, lines_of, turned_text

_LINE_PITCH = 1.2  # in font sizes
_MOST_EMPTY_LINES = 4
_LONGEST_HEADING = 12  # words
_NUMBERED_HEADING = re.compile(r"\d+(\.\d+)+\.? [A-Z][A-Za-z]{3}")
_STARTS_ITEM = re.compile(r"(?i)[*•☐☒⁰¹²³⁴-⁹†‡注]|#\s?\w|\(?\d[.)] |\(?(notes?|remarks?|where)\b")
_LABEL_OR_EQUATION = re.compile(r"(\S+ ){0,7}?\S*?(: |：|=)")
_MIDDLE_OF_SENTENCE = re.compile(r"[a-z]{2,} [a-z]{2,}")


class _AlignedRun(NamedTuple):
    table: Table
    lines: list[TextLine]


class _TextBody(NamedTuple):
    """The measures of all the text on a page."""

    left: float
    right: float
    size: float


def flow_blocks(glyphs: list[Glyph], dividers: Sequence[float], page: int) -> list[PlacedBlock]:
    """Return lines and aligned tables. None goes across the heights given as dividers."""
    blocks = _turned_lines([glyph for glyph in glyphs if glyph.is_turned], page)
    lines = lines_of(glyph for glyph in glyphs if not glyph.is_turned)
    if not lines:
        return blocks
    body = _measure(lines)
    heights = sorted(dividers)
    for _, group in groupby(lines, key=lambda line: bisect_right(heights, line.base)):
        remaining = list(group)
        for table, table_lines in _aligned_runs(remaining, body, page):
            start = remaining.index(table_lines[0])
            blocks += _paragraphs(remaining[:start], body, page)
            blocks.append(PlacedBlock(table, _area(table_lines)))
            remaining = remaining[start + len(table_lines) :]
        blocks += _paragraphs(remaining, body, page)
    return blocks


def aligned_table_areas(glyphs: list[Glyph]) -> list[Area]:
    """Return where the glyphs make tables by their alignment alone."""
    lines = lines_of(glyph for glyph in glyphs if not glyph.is_turned)
    if not lines:
        return []
    return [_area(run.lines) for run in _aligned_runs(lines, _measure(lines), page=0)]


def _measure(lines: list[TextLine]) -> _TextBody:
    left = min(line.left for line in lines)
    right = max(line.right for line in lines)
    return _TextBody(left, right, median(line.size for line in lines) or 1)


def _area(lines: list[TextLine]) -> Area:
    body = _measure(lines)
    return Area(body.left, lines[0].base - 0.6 * lines[0].size, body.right, lines[-1].base)


def _in_character_widths(line: TextLine, size: float) -> list[Word]:
    width = size / 2
    return [Word(word.text, word.left / width, word.right / width) for word in line.words]


def _aligned_runs(lines: list[TextLine], body: _TextBody, page: int) -> list[_AlignedRun]:
    spaced_lines: list[list[Word]] = []
    line_by_number = {}
    previous_base = lines[0].base
    for line in lines:
        pitches = (line.base - previous_base) / (_LINE_PITCH * body.size)
        for _ in range(min(int(pitches - 0.7), _MOST_EMPTY_LINES)):
            spaced_lines.append([])
        line_by_number[len(spaced_lines)] = line
        spaced_lines.append(_in_character_widths(line, body.size))
        previous_base = line.base

    runs = []
    for first, last, table, row_lines in find_aligned_tables(spaced_lines, page):
        numbers = [number for number in range(first, last + 1) if number in line_by_number]
        rows = []
        for row, number in zip(table.rows, row_lines, strict=True):
            rows.append(_with_areas(row, line_by_number.get(number)))
        table = table._replace(rows=rows)
        runs.append(_AlignedRun(table, [line_by_number[number] for number in numbers]))
    return runs


def _with_areas(row: Row, line: TextLine | None) -> Row:
    """Give each cell the place of its words, where they are on the row's own line."""
    if line is None:
        return row
    cells, texts, start = [], [word.text for word in line.words], 0
    for cell in row.cells:
        wanted = cell.text.split()
        for first in range(start, len(texts)) if wanted else ():
            if texts[first : first + len(wanted)] == wanted:
                start = first + len(wanted)
                area = line.area_of(line.words[first].left, line.words[start - 1].right)
                cell = cell._replace(area=area)
                break
        cells.append(cell)
    return row._replace(cells=cells)


def _text(line: TextLine) -> str:
    return line_text(_in_character_widths(line, line.size or 1))


def _paragraphs(lines: list[TextLine], body: _TextBody, page: int) -> list[PlacedBlock]:
    paragraphs: list[list[TextLine]] = []
    for line in lines:
        if paragraphs and _is_wrapped(paragraphs[-1][-1], line, body):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])

    blocks = []
    for paragraph in paragraphs:
        text = " ".join(map(_text, paragraph))
        first = paragraph[0]
        stands_out = first.is_bold or first.size > 1.15 * body.size
        is_short = len(text.split()) <= _LONGEST_HEADING
        is_heading = is_short and (stands_out or bool(_NUMBERED_HEADING.match(first.text)))
        blocks.append(PlacedBlock(Line(text, page, is_heading), _area(paragraph)))
    return blocks


def _is_wrapped(upper: TextLine, lower: TextLine, body: _TextBody) -> bool:
    """A line that fills the width goes on in the next, unless that one starts something new."""
    fills_width = upper.right > body.right - 0.12 * (body.right - body.left)
    if not fills_width or len(upper.text) <= 50:
        return False
    if lower.base - upper.base >= 1.7 * lower.size or lower.is_bold != upper.is_bold:
        return False
    if "  " in _text(upper) or "  " in _text(lower):
        return False
    if _STARTS_ITEM.match(lower.text):
        return False
    ends_statement = upper.text.endswith(".") or bool(_LABEL_OR_EQUATION.match(upper.text))
    if _LABEL_OR_EQUATION.match(lower.text):
        return not ends_statement and bool(_MIDDLE_OF_SENTENCE.match(lower.text))
    return not (ends_statement and lower.text[0].isupper())


def _turned_lines(glyphs: list[Glyph], page: int) -> list[PlacedBlock]:
    lines: list[list[Glyph]] = []
    for glyph in glyphs:
        if not lines or abs(glyph.centre[0] - lines[-1][0].centre[0]) > glyph.size / 2:
            lines.append([])
        lines[-1].append(glyph)

    blocks = []
    for line in lines:
        text = turned_text(line)
        if text:
            blocks.append(PlacedBlock(Line(text, page), line[0].area.joined(line[-1].area)))
    return blocks
