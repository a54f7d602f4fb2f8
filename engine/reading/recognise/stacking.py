"""Joins the rows of a stacked header into one label for each column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.units import find_unit
from ..extract.sheet import Sheet
from .headers import Headers, header_identity
from .shapes import is_blank, is_lettering, unit_in, with_unit_in_brackets
from .wording import changes_meaning

_BRACKETED_TEXT = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]")  # " (dBm)" or "[peak]"


class Label(NamedTuple):
    """The header of one column, as one text."""

    text: str
    unread: str = ""  # an upper header that is no part of it


def stacked_labels(sheet: Sheet, rows: Sequence[int], headers: Headers) -> list[Label]:
    """Return a label for each column of a sheet, from the rows of its header."""
    rows = [row for row in rows if not is_lettering(sheet.rows[row])] or rows
    width = max(len(cells) for cells in sheet.rows)
    labels = []
    # A merged header, saved as CSV, stands over its first column alone. So it is carried on to
    # the columns on its right that have nothing at its level.
    carried = [""] * len(rows)
    for column in range(width):
        cells = _header_cells(sheet, rows, column)
        top_level = _first_filled_level(cells)
        carried[top_level:] = cells[top_level:]
        from_left = []
        if not sheet.is_transposed:
            from_left = [cell for cell in carried[:top_level] if cell]
        parts = [cell for cell in dict.fromkeys(cells) if cell]
        labels.append(_choose_label(from_left, parts, headers))
    return labels


def _header_cells(sheet: Sheet, rows: Sequence[int], column: int) -> list[str]:
    """Return a column's header cells from the top, with a unit below the top in brackets."""
    cells = []
    for level, row in enumerate(rows):
        cell = sheet.cell(row, column)
        if is_blank(cell):
            cell = ""
        elif level > 0:
            cell = with_unit_in_brackets(cell)
        cells.append(cell)
    return cells


def _first_filled_level(cells: Sequence[str]) -> int:
    """Return the index of the first cell that has text, or 0 if none has."""
    for level, cell in enumerate(cells):
        if cell:
            return level
    return 0


def _choose_label(from_left: list[str], parts: list[str], headers: Headers) -> Label:
    """Join as many of a column's header cells, and of those carried on to it, as make sense."""
    if not parts:
        return Label("")
    label = _joined(parts)
    wider_label = _joined([*from_left, *parts])
    meaning = headers.meaning(label)
    wider_meaning = headers.meaning(wider_label)
    if from_left and wider_meaning.key:
        # Alone, a unit or "Target" says too little; "Gain (dBi)" takes only a chain from its left.
        adds_a_part = wider_meaning.key == meaning.key and wider_meaning.part
        if not meaning.key or adds_a_part:
            return Label(wider_label)
    if meaning.key and (len(parts) == 1 or not meaning.strange):
        return Label(label)
    for level in range(1, len(parts)):
        upper = " ".join(parts[:level])
        lower = _joined(parts[level:])
        if headers.meaning(lower).key and not changes_meaning(upper):
            return Label(lower, unread=upper)
    return Label(wider_label if unit_in(label) else label)


def _joined(parts: list[str]) -> str:
    """Join header cells from the top down. Of several units, only the lowest stays."""
    texts: list[str] = []
    for part in parts:
        if any(find_unit(bracketed) for bracketed in _BRACKETED_TEXT.findall(part)):
            texts = [_BRACKETED_TEXT.sub(_drop_if_unit, text) for text in texts]
        texts.append(part)
    return " ".join(" ".join(texts).split())


def _drop_if_unit(bracketed: re.Match[str]) -> str:
    return "" if find_unit(bracketed[1]) else bracketed[0]


def identities(cells: Sequence[str]) -> list[str]:
    """Return a row of a header in the form for comparing it, without empty cells at its end."""
    row = [header_identity(cell) for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row
