"""Leaves only the characters of a PDF page that a reader sees as its text."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise
from statistics import median

import pypdfium2 as pdfium
from PIL import ImageChops

from .drawing import Drawing
from .geometry import Area, Point, RuledLine, View
from .glyphs import Glyph, glyphs_inside, read_glyphs
from .rendering import Rendering, left_out, set_drawn

_LEAST_CONTRAST = 12  # grey levels, of 255
# A strike runs between these heights above the baseline, in font sizes. An underline is lower.
_LOWEST_STRIKE = 0.12
_HIGHEST_STRIKE = 0.55
_LONGEST_OVERHANG = 1.5  # of a strike beyond its letters, in font sizes
_TOUCHING = 1.0  # points
_GAP_BETWEEN_BANDS = 100  # points
_MOST_BANDS = 8
_MOST_RISE_OF_DOUBLE = 0.12  # in font sizes


class _GlyphsByHeight:
    """Finds the glyphs in an area without looking at the whole page."""

    def __init__(self, glyphs: list[Glyph]) -> None:
        self._glyphs = sorted(glyphs, key=lambda glyph: glyph.centre[1])
        self._middles = [glyph.centre[1] for glyph in self._glyphs]

    def inside(self, area: Area) -> list[Glyph]:
        first = bisect_left(self._middles, area.top)
        last = bisect_right(self._middles, area.bottom)
        left, right = area.left, area.right
        return [glyph for glyph in self._glyphs[first:last] if left <= glyph.centre[0] <= right]


def visible_glyphs(
    page: pdfium.PdfPage, view: View, drawing: Drawing, glyphs: list[Glyph]
) -> tuple[list[Glyph], list[Glyph]]:
    """Return the glyphs that are seen, and those that are on the page but cannot be seen."""
    glyphs = glyphs_inside(glyphs, view.page)
    hidden = _hidden_glyphs(page, view, drawing, glyphs)
    if hidden:
        # PDFium omits a letter that repeats one at the same place, even if that one is hidden.
        hidden_objects = {glyph.text_object for glyph in hidden}
        for glyph in glyphs:
            if glyph not in hidden and not glyph.text.isspace():
                hidden_objects.discard(glyph.text_object)
        set_drawn([drawing.text_objects[address].handle for address in hidden_objects], False)
        glyphs_again, view_again = read_glyphs(page)
        if view_again.angle == view.angle:
            glyphs = glyphs_inside(glyphs_again, view.page)
        glyphs = [glyph for glyph in glyphs if glyph not in hidden]
    return _without_doubles(_without_watermarks(glyphs)), list(hidden)


def _hidden_glyphs(
    page: pdfium.PdfPage, view: View, drawing: Drawing, glyphs: list[Glyph]
) -> set[Glyph]:
    """A pale or covered glyph is hidden if the page looks the same without it."""
    glyphs = [glyph for glyph in glyphs if glyph.text_object in drawing.text_objects]
    suspects = {glyph for glyph in glyphs if glyph.style.may_be_invisible}
    by_height = _GlyphsByHeight(glyphs)
    first_text = min((text.order for text in drawing.text_objects.values()), default=0)
    for cover in drawing.covers:
        if cover.order < first_text:
            continue
        for glyph in by_height.inside(cover.area):
            if drawing.text_objects[glyph.text_object].order < cover.order:
                suspects.add(glyph)
    suspects = {glyph for glyph in suspects if not glyph.text.isspace()}
    if not suspects:
        return set()

    addresses = {glyph.text_object for glyph in suspects}
    handles = [drawing.text_objects[address].handle for address in addresses]
    bands = _bands(suspects)
    with_suspects = [Rendering(page, view, region) for region, _ in bands]
    with left_out(handles):
        without_suspects = [Rendering(page, view, region) for region, _ in bands]
    hidden = set()
    for (_, band), before, after in zip(bands, with_suspects, without_suspects, strict=True):
        for glyph in band:
            area = _inked_area(glyph)
            change = ImageChops.difference(before.crop(area), after.crop(area))
            if not any(change.histogram()[_LEAST_CONTRAST:]):
                hidden.add(glyph)
    return hidden - _marks_between_seen_glyphs(glyphs, hidden)


def _inked_area(glyph: Glyph) -> Area:
    """The area goes below the baseline, to hold a point or a comma."""
    left, top, right, bottom = glyph.area
    return Area(left, top, right, bottom + 0.1 * glyph.size)


def _bands(glyphs: set[Glyph]) -> list[tuple[Area, list[Glyph]]]:
    """Group glyphs by height, so that what lies between a header and a footer is not rendered."""
    groups: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.middle):
        if not groups or glyph.middle - groups[-1][-1].middle > _GAP_BETWEEN_BANDS:
            groups.append([])
        groups[-1].append(glyph)
    if len(groups) > _MOST_BANDS:
        groups = [list(glyphs)]

    bands = []
    for group in groups:
        lefts, tops, rights, bottoms = zip(*map(_inked_area, group), strict=True)
        bands.append((Area(min(lefts), min(tops), max(rights), max(bottoms)), group))
    return bands


def _marks_between_seen_glyphs(glyphs: list[Glyph], hidden: set[Glyph]) -> set[Glyph]:
    """A pale decimal point or minus sign may be too small to change a pixel, yet must stay."""
    marks = set()
    for glyph, following in pairwise(glyphs):
        is_same_run = glyph.text_object == following.text_object
        is_next_seen = following not in hidden and not following.text.isspace()
        if glyph.text in ".,-−" and is_same_run and is_next_seen:
            marks.add(glyph)
    return marks


def _without_watermarks(glyphs: list[Glyph]) -> list[Glyph]:
    """A watermark is aslant, or large and faint, or very large and across other text."""
    if not glyphs:
        return []
    usual_size = median(glyph.size for glyph in glyphs)
    kept = []
    very_large_lines = defaultdict(list)
    large_size = max(1.3 * usual_size, 13)
    very_large_size = max(2 * usual_size, 22)
    for glyph in glyphs:
        is_aslant = 2 < glyph.style.angle % 90 < 88
        if is_aslant or (glyph.size > large_size and glyph.style.is_faint):
            continue
        if glyph.size > very_large_size:
            very_large_lines[round(glyph.base)].append(glyph)
        else:
            kept.append(glyph)
    if not very_large_lines:
        return kept

    by_height = _GlyphsByHeight([glyph for glyph in kept if glyph.text.strip()])
    for line in very_large_lines.values():
        if not by_height.inside(line[0].area.joined(line[-1].area)):
            kept += line
    return kept


def _without_doubles(glyphs: list[Glyph]) -> list[Glyph]:
    """Some programs make bold text by drawing each letter again, slightly moved."""
    crowded = _crowded_places(glyphs)
    if not crowded:
        return glyphs
    kept = []
    by_place: dict[tuple[str, int], list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        if (glyph.text, glyph.centre) not in crowded:
            kept.append(glyph)
            continue
        column = round(glyph.left)
        if not any(_is_double(glyph, other) for other in by_place[glyph.text, column]):
            kept.append(glyph)
            for step in (-1, 0, 1):
                by_place[glyph.text, column + step].append(glyph)
    return kept


def _crowded_places(glyphs: list[Glyph]) -> set[tuple[str, Point]]:
    """Return the text and centre of each glyph that has its like near enough to be a double."""
    reach = _MOST_RISE_OF_DOUBLE * max((glyph.size for glyph in glyphs), default=0)
    row_of = {}
    row, previous = 0, -math.inf
    for middle in sorted({glyph.centre[1] for glyph in glyphs}):
        if middle - previous > reach:
            row += 1
        row_of[middle] = row
        previous = middle

    rows: dict[int, list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        rows[row_of[glyph.centre[1]]].append(glyph)
    crowded = set()
    for row_glyphs in rows.values():
        # Glyphs sort by their text, and then from the left.
        for glyph, following in pairwise(sorted(row_glyphs)):
            if glyph.text == following.text and following.left - glyph.left <= 2:
                crowded.add((glyph.text, glyph.centre))
                crowded.add((following.text, following.centre))
    return crowded


def _is_double(glyph: Glyph, other: Glyph) -> bool:
    if glyph == other:
        return False  # both letters of a ligature such as "ff" have one box
    is_level = abs(glyph.middle - other.middle) < _MOST_RISE_OF_DOUBLE * glyph.size
    return is_level and abs(glyph.left - other.left) < 0.4 * (glyph.right - glyph.left)


def apply_strikes(
    glyphs: list[Glyph], drawing: Drawing, struck_areas: list[Area]
) -> tuple[list[Glyph], list[RuledLine]]:
    """Take the text from struck glyphs. Return the glyphs, and the rules that are no strikes."""
    letters = [glyph for glyph in glyphs if not glyph.text.isspace()]
    by_height = _GlyphsByHeight(letters)
    struck: set[Glyph] = set()
    for area in struck_areas:
        struck.update(by_height.inside(area))

    reach = 0.3 * max((glyph.size for glyph in letters), default=0)
    upright_rules = [rule for rule in drawing.rules if not rule.is_level]
    other_rules = list(upright_rules)
    for rule in drawing.rules:
        if not rule.is_level:
            continue
        near = by_height.inside(Area(rule.start, rule.at - reach, rule.end, rule.at + reach))
        crossed = [glyph for glyph in near if _runs_through(rule, glyph)]
        if crossed and rule not in drawing.white_rules and _is_strike(rule, crossed, upright_rules):
            struck.update(crossed)
        else:
            other_rules.append(rule)

    if not struck:
        return glyphs, other_rules
    result = [glyph._replace(text="") if glyph in struck else glyph for glyph in glyphs]
    return result, other_rules


def _runs_through(rule: RuledLine, glyph: Glyph) -> bool:
    height = glyph.base - rule.at
    is_through = _LOWEST_STRIKE * glyph.size < height < _HIGHEST_STRIKE * glyph.size
    return is_through and not glyph.is_turned


def _is_strike(rule: RuledLine, crossed: list[Glyph], upright_rules: list[RuledLine]) -> bool:
    """A strike ends near its letters. A rule of a table goes on, or ends on upright rules."""
    overhang = _LONGEST_OVERHANG * crossed[0].size
    if rule.start < min(glyph.left for glyph in crossed) - overhang:
        return False
    if rule.end > max(glyph.right for glyph in crossed) + overhang:
        return False
    met = [upright.at for upright in upright_rules if upright.crosses(rule, _TOUCHING)]
    starts_on_rule = any(abs(x - rule.start) <= _TOUCHING for x in met)
    ends_on_rule = any(abs(x - rule.end) <= _TOUCHING for x in met)
    return not (starts_on_rule and ends_on_rule)
