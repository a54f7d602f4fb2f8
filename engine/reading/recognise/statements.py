"""Reads lines outside a table that state a value for all of it, such as `Tolerance: 1 dB`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...base.typed_numbers import NUMBER
from .headers import Headers, Meaning
from .shapes import is_figure, unit_in

_MAX_CELL_LENGTH = 2000

_QUANTITY = rf"[±>≥]? ?{NUMBER} ?(?P<unit>[A-Za-z%/]*2?)"  # "±1 dB"
# "Distance: 20 cm" or "G = 2".
_WITH_SIGN = re.compile(r"(?P<label>[^:=]{1,60}?) ?[:=] ?(?P<value>.*)")
# "Distance 20 cm". A line that ends "at 20 cm" is a title.
_WITHOUT_SIGN = re.compile(rf"(?P<label>[^\d:=]{{1,60}}?)(?<! at) (?P<value>{_QUANTITY})")
# What stands between the statements of "Gain 2 dBi. Distance 20 cm" or "P = 2 mW, G = 1".
_STATEMENT_SEPARATOR = re.compile(
    r"\n|(?<=Hz|Bm|Bi|mW|cm|mm)\. +(?=[A-Z])|[;,] +(?=[^\W\d][^:=;,]{1,40}[:=])"
)


class ValueStatement(NamedTuple):
    """A label and the value that is stated for it."""

    label: str
    text: str  # empty if no value follows the label
    meaning: Meaning


def statements(cells: Sequence[str], headers: Headers) -> Iterator[ValueStatement]:
    """Yield the statements of a row. A label, its value and its unit may each have a cell."""
    pieces = _pieces_of(cells)
    while pieces:
        label, value = _split_statement(pieces.pop(0))
        if not value and pieces and not is_figure(label) and not _WITH_SIGN.fullmatch(pieces[0]):
            value = pieces.pop(0)
        if value and pieces and unit_in(pieces[0]):
            unit = unit_in(pieces.pop(0))
            value = f"{value} {unit}"
        yield ValueStatement(label, value, headers.meaning(label))


def _pieces_of(cells: Sequence[str]) -> list[str]:
    """Return the cells of a row, split wherever one holds several statements."""
    pieces: list[str] = []
    for cell in cells:
        for piece in _STATEMENT_SEPARATOR.split(cell[:_MAX_CELL_LENGTH]):
            is_repeat = pieces and piece == pieces[-1]  # a merged cell repeats its text
            if piece and not is_repeat:
                pieces.append(piece)
    return pieces


def _split_statement(text: str) -> tuple[str, str]:
    """Return the label and the value in a text. If it has no value, all of it is the label."""
    if match := _WITH_SIGN.fullmatch(text):
        return match["label"], match["value"]
    match = _WITHOUT_SIGN.fullmatch(text)
    if match and unit_in(match["unit"]):
        return match["label"], match["value"]
    return text, ""
