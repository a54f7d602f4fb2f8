"""Lines outside a table that state a value for all of it, such as `Tune-up tolerance: 1 dB`."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...base.typed_numbers import NUMBER
from .headers import Headers, Meaning
from .shapes import is_figure, unit_in

_QUANTITY = rf"[±>≥]? ?{NUMBER} ?(?P<unit>[A-Za-z%/]*2?)"
_SEPARATED = re.compile(r"([^:=]{1,60}?) ?[:=] ?(.*)")
# One that ends "at 20 cm" is a title.
_RUN_TOGETHER = re.compile(rf"([^\d:=]{{1,60}}?)(?<! at) ({_QUANTITY})")


_BETWEEN = re.compile(r"\n|(?<=Hz|Bm|Bi|mW|cm|mm)\. +(?=[A-Z])|[;,] +(?=[^\W\d][^:=;,]{1,40}[:=])")


class ValueStatement(NamedTuple):
    label: str
    text: str
    meaning: Meaning


def statements(cells: Sequence[str], known: Headers) -> Iterator[ValueStatement]:
    # A merged cell repeats its text.
    pieces = (piece for cell in cells for piece in _BETWEEN.split(cell[:2000]) if piece)
    left = [text for text, _ in groupby(pieces)]
    while left:
        label, text = left.pop(0), ""
        if (found := _SEPARATED.fullmatch(label)) or (
            (found := _RUN_TOGETHER.fullmatch(label)) and unit_in(found["unit"])
        ):
            label, text = found[1], found[2]
        if not text and left and not is_figure(label) and not _SEPARATED.fullmatch(left[0]):
            text = left.pop(0)
        if text and left and unit_in(left[0]):
            text = f"{text} {unit_in(left.pop(0))}"
        yield ValueStatement(label, text, known.meaning(label))
