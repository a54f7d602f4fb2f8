"""Finds a table's footnotes, each with the headers and cells that carry its mark."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.device import Footnote
from ..recognise.vocabulary import footnote_marks, says
from .table import TableLayout, TransmitterRow

_MAX_LINES = 160
# "* Peak gain", "Note 2: Peak gain", "[1] Peak gain" or "Notes: 1. Peak gain".
_MARKED_LINE = re.compile(
    r"(?i)(?:(?:notes?|remarks?) ?: ?)?"
    r"(?P<mark>[*†‡※]+\d?(?![\d.])|#\d+|⁽?[⁰¹²³⁴-⁹]+⁾?|(?:note|remark) ?\d+|\[\d\]|\(\d\)"
    r"|\d[.):](?= ))"
    r" ?[:.)=]? ?(?P<text>\S.*)",
    re.DOTALL,
)
_NOT_A_DIGIT = re.compile(r"\D")


class _MarkedInputs(NamedTuple):
    """Where one mark stands. The keys of each dictionary serve as an ordered set."""

    headers: dict[str, None]  # each as the name of an input
    cells: dict[tuple[int, str], None]  # each as a row and the name of an input


def footnotes(layout: TableLayout, rows: Sequence[TransmitterRow]) -> Iterator[Footnote]:
    """Yield the footnotes of a table, as they apply to the rows of one device."""
    if not layout.notes:
        return
    inputs_by_mark = _inputs_by_mark(layout, rows)
    for line in layout.notes[:_MAX_LINES]:
        if match := _MARKED_LINE.fullmatch(line):
            mark = match["mark"]
            headers, cells = inputs_by_mark.get(_mark_identity(mark), _MarkedInputs({}, {}))
            yield Footnote(mark.rstrip(".:"), match["text"], tuple(headers), tuple(cells))
        elif says("note", line):
            _, _, after_colon = line.partition(":")
            if after_colon.strip():
                yield Footnote("", line)


def _inputs_by_mark(
    layout: TableLayout, rows: Sequence[TransmitterRow]
) -> dict[str, _MarkedInputs]:
    inputs_by_mark: dict[str, _MarkedInputs] = {}

    def inputs_with(mark: str) -> _MarkedInputs:
        return inputs_by_mark.setdefault(_mark_identity(mark), _MarkedInputs({}, {}))

    for index, row in enumerate(rows):
        for heading, cell in row.cells.items():
            key = layout.known.inputs.get(heading.key)
            if key is None:
                continue
            for mark in footnote_marks(heading.label):
                inputs_with(mark).headers[key.input] = None
            for mark in footnote_marks(cell.text):
                inputs_with(mark).cells[index, key.input] = None
    return inputs_by_mark


def _mark_identity(mark: str) -> str:
    """Return a mark in the form for comparing it: Note 1, #1 and a raised 1 are one mark."""
    digits = _NOT_A_DIGIT.sub("", unicodedata.normalize("NFKC", mark))
    return digits or mark
