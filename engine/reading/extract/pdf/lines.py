"""From the characters of a PDF to lines of words, and to the text of a cell."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ....base.typed_numbers import is_number
from ....base.units import find_unit
from ..aligned import Word
from ..cell_grid import raised
from .geometry import Area
from .glyphs import Glyph

# These are in font sizes.
_WORD_GAP = 0.17
_PHRASE_GAP = 0.75
_HIGHEST_IN_LINE = 0.6
_LOWEST_IN_LINE = -0.35

_CELL_PADDING = 11.0  # points, at most, on both sides together


class TextLine(NamedTuple):
    words: list[Word]  # with their ends in points
    base: float
    size: float
    is_bold: bool

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    def area_of(self, left: float, right: float) -> Area:
        return Area(left, self.base - 0.9 * self.size, right, self.base + 0.3 * self.size)

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right


def lines_of(glyphs: Iterable[Glyph]) -> list[TextLine]:
    """Return the lines that the glyphs make, from the top."""
    lines = []
    for line_glyphs in _group_by_baseline(glyphs):
        words = []
        for phrase in _phrases(line_glyphs):
            words += _words(phrase)
        if words:
            largest = line_glyphs[0]
            is_bold = all(glyph.style.is_bold for glyph in line_glyphs if glyph.text.strip())
            lines.append(TextLine(words, largest.base, largest.size, is_bold))
    return sorted(lines, key=lambda line: line.base)


def _precedence(glyph: Glyph) -> tuple[bool, bool, int]:
    """The largest printed characters set a line, so that raised or lowered ones can join it."""
    return glyph.text.isspace(), glyph.is_field, -round(glyph.size)


def _group_by_baseline(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    lines: list[list[Glyph]] = []
    line_by_place: dict[tuple[float, int], list[Glyph]] = {}
    last_base, last_size = math.nan, math.nan
    for glyph in sorted(glyphs, key=_precedence):
        if glyph.base != last_base or glyph.size != last_size:  # rounding is slow
            last_base, last_size = glyph.base, glyph.size
            place = (round(last_base, 1), round(last_size))
        if place not in line_by_place:
            line = _nearest_line(glyph, lines)
            if line is None:
                line = []
                lines.append(line)
            line_by_place[place] = line
        line_by_place[place].append(glyph)
    return lines


def _nearest_line(glyph: Glyph, lines: list[list[Glyph]]) -> list[Glyph] | None:
    # The baseline of a form field is only an estimate.
    lowest = -_HIGHEST_IN_LINE if glyph.is_field else _LOWEST_IN_LINE
    near = []
    for line in lines:
        rise = (line[0].base - glyph.base) / (line[0].size or 1)
        if lowest < rise < _HIGHEST_IN_LINE:
            near.append(line)
    return min(near, key=lambda line: abs(line[0].base - glyph.base), default=None)


def _phrases(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Split a line at its wide gaps, and around each form field."""
    widest_gap = _PHRASE_GAP * glyphs[0].size
    phrases: list[list[Glyph]] = []
    end = -math.inf
    for glyph in sorted(glyphs, key=lambda glyph: glyph.left + glyph.right):
        if glyph.left - end > widest_gap or glyph.is_field or phrases[-1][-1].is_field:
            phrases.append([])
        phrases[-1].append(glyph)
        if glyph.right > end:
            end = glyph.right
    return phrases


def _words(phrase: list[Glyph]) -> list[Word]:
    largest = min(phrase, key=_precedence)
    widest_gap = _WORD_GAP * largest.size
    runs: list[list[Glyph]] = []
    end = -math.inf
    is_after_space = True
    for piece in _with_raised_runs(phrase, largest):
        if piece.text.isspace():
            is_after_space = True
        elif is_after_space or piece.left - end > widest_gap:
            runs.append([piece])
            is_after_space = False
        else:
            runs[-1].append(piece)
        if piece.right > end:
            end = piece.right

    words = []
    for run in runs:
        text = "".join([piece.text for piece in run])
        if text:
            words.append(Word(text, run[0].left, run[-1].right))
    return words


def _with_raised_runs(phrase: list[Glyph], largest: Glyph) -> list[Glyph]:
    """A raised run counts as one character, which belongs to the word before it."""
    small_size, least_rise = 0.9 * largest.size, 0.15 * largest.size

    def is_raised(glyph: Glyph) -> bool:
        return glyph.size < small_size and largest.base - glyph.base > least_rise

    pieces: list[Glyph] = []
    for is_raised_run, group in groupby(phrase, is_raised):
        run = list(group)
        if not is_raised_run:
            pieces += run
            continue
        text = "".join(glyph.text for glyph in run)
        start = pieces[-1].right if pieces else run[0].left
        pieces.append(run[-1]._replace(text=raised(text), left=start))
        if text.endswith(" "):
            pieces.append(run[-1])
    return pieces


def turned_text(glyphs: Sequence[Glyph]) -> str:
    """Return text that is turned by a right angle, in the order in which it is drawn."""
    pieces = [glyph.text for glyph in glyphs[:1]]
    for previous, glyph in pairwise(glyphs):
        if math.dist(previous.centre, glyph.centre) > 1.05 * glyph.size:
            pieces.append(" ")
        pieces.append(glyph.text)
    return " ".join("".join(pieces).split())


def cell_text(glyphs: Sequence[Glyph], width: float) -> str:
    """Return the text of a cell that has the given width."""
    if all(glyph.is_turned for glyph in glyphs):
        return turned_text(glyphs)
    lines = lines_of(glyphs)
    text = lines[0].text if lines else ""
    for upper, lower in pairwise(lines):
        one_more_character = upper.right - upper.left + 0.6 * lower.size
        is_full = one_more_character > width - _CELL_PADDING
        text += _separator(upper.text, lower.text, is_full) + lower.text
    return text


def _separator(upper: str, lower: str, is_full: bool) -> str:
    """Return what stands between two lines of a cell. `is_full` says that the upper fills it."""
    ends_open = re.search(r"\S[-–/~±]$|[(\[]$|^[-−]$", upper)
    starts_open = re.match(r"[)\]/~±]", lower)
    if ends_open or starts_open or _is_broken_unit(upper, lower):
        return ""
    if not (is_number(upper) and is_number(lower)):
        return " "
    if is_full and _is_broken_number(upper, lower):
        return ""
    return "\n"


def _is_broken_unit(upper: str, lower: str) -> bool:
    """Tell whether the break is inside a unit in brackets, as in "(mW/c" and "m2)"."""
    start = re.search(r"[(\[]([^\s()\[\]]+)$", upper)
    end = re.match(r"([^\s()\[\]]+)[)\]]", lower)
    if not (start and end):
        return False
    return find_unit((start[1] + end[1]).replace("²", "2")) is not None


def _is_broken_number(upper: str, lower: str) -> bool:
    # Two numbers of one form are a list, however narrow their cell is.
    has_same_length = len(lower) > 1 and abs(len(upper) - len(lower)) <= 1
    if has_same_length and ("." in upper) == ("." in lower):
        return False
    return bool(re.fullmatch(r"-?\d+(\.\d+)?([Ee]-?\d+|[-–~]\d+(\.\d+)?)?", upper + lower))
