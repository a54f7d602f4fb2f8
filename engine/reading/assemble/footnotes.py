"""A table's own footnotes, each with the headers and cells that carry its mark."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ...model.device import Footnote
from ..recognise.vocabulary import footnote_marks, says
from .table import TableLayout, TransmitterRow

_MOST = 40
_MARKED = re.compile(
    r"(?i)(?:(?:notes?|remarks?) ?: ?)?"
    r"([*†‡※]+\d?(?![\d.])|#\d+|⁽?[⁰¹²³⁴-⁹]+⁾?|(?:note|remark) ?\d+|\[\d\]|\(\d\)|\d[.):](?= ))"
    r" ?[:.)=]? ?(\S.*)",
    re.DOTALL,
)


def _identity(mark: str) -> str:
    """Note 1, #1 and a raised 1 are one mark."""
    return re.sub(r"\D", "", unicodedata.normalize("NFKC", mark)) or mark


def footnotes(layout: TableLayout, rows: Sequence[TransmitterRow]) -> Iterator[Footnote]:
    keys = layout.known.inputs
    carried: dict[str, dict[tuple[int | None, str], None]] = {}
    for number, row in enumerate(rows if layout.notes else ()):
        for heading, cell in (item for item in row.cells.items() if item[0].key in keys):
            for at, text in ((None, heading.label), (number, cell.text)):
                for mark in footnote_marks(text):
                    carried.setdefault(_identity(mark), {})[at, keys[heading.key].input] = None
    for text in layout.notes[: 4 * _MOST]:
        if found := _MARKED.fullmatch(text):
            places = carried.get(_identity(found[1]), {})
            inputs = tuple(name for at, name in places if at is None)
            cells = tuple((at, name) for at, name in places if at is not None)
            yield Footnote(found[1].rstrip(".:"), found[2], inputs, cells)
        elif says("note", text) and text.partition(":")[2].strip():
            yield Footnote("", text)
