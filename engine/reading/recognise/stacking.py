"""Joins the rows of a stacked header into one label for each column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.units import find_unit
from ..extract.sheet import Sheet
from .headers import Headers, header_identity
from .shapes import is_blank, is_lettering, unit_in
from .wording import changes_meaning

_BRACKETS = re.compile(r" ?[(\[]([^()\[\]]*)[)\]]")


class Label(NamedTuple):
    text: str
    unread: str = ""  # an upper header that is no part of it


def stacked_labels(sheet: Sheet, rows: Sequence[int], known: Headers) -> list[Label]:
    """A merged header, saved as CSV, stands over its first column alone, so it is carried on."""
    rows = [row for row in rows if not is_lettering(sheet.rows[row])] or rows
    labels, carried = [], [""] * len(rows)
    for column in range(max(map(len, sheet.rows))):
        cells = [sheet.cell(row, column) for row in rows]
        cells = [
            "" if is_blank(cell) else f"({unit_in(cell)})" if n and unit_in(cell) else cell
            for n, cell in enumerate(cells)
        ]
        lowest = max((n for n, cell in enumerate(cells) if cell), default=-1)
        first = next((n for n, cell in enumerate(cells) if cell), 0)
        carried = carried[:first] + cells[first:]
        borrowed = [] if sheet.is_transposed or lowest < 0 else [c for c in carried[:first] if c]
        labels.append(_label(borrowed, list(dict.fromkeys(filter(None, cells))), known))
    return labels


def _label(borrowed: list[str], own: list[str], known: Headers) -> Label:
    if not own:
        return Label("")
    whole = _joined(own)
    wider = _joined([*borrowed, *own])
    alone, together = known.meaning(whole), known.meaning(wider)
    # Alone, a unit or "Target" says too little; "Gain (dBi)" takes only a chain from its left.
    if (
        borrowed
        and together.key
        and (not alone.key or (together.key == alone.key and together.part))
    ):
        return Label(wider)
    if alone.key and not (alone.strange and own[1:]):
        return Label(whole)
    for start in range(1, len(own)):
        upper, lower = " ".join(own[:start]), _joined(own[start:])
        if known.meaning(lower).key and not changes_meaning(upper):
            return Label(lower, upper)
    return Label(wider if unit_in(whole) else whole)


def _joined(parts: list[str]) -> str:
    """The lowest unit holds."""
    kept: list[str] = []
    for part in parts:
        if any(find_unit(found) for found in _BRACKETS.findall(part)):
            kept = [_BRACKETS.sub(lambda f: "" if find_unit(f[1]) else f[0], text) for text in kept]
        kept.append(part)
    return " ".join(" ".join(kept).split())


def identities(cells: Sequence[str]) -> list[str]:
    found = [header_identity(cell) for cell in cells]
    while found and not found[-1]:
        found.pop()
    return found
