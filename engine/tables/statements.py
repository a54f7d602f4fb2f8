"""Lines outside a table that state a value for all of it, such as `Tune-up tolerance: 1 dB`."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..devices.numerals import NUMBER, tidy
from .headers import Meaning, Overrides, is_suspicious, meaning_of
from .shapes import is_figure, unit_in

_QUANTITY = rf"[±>≥]? ?{NUMBER} ?[A-Za-z%/]*2?"
_IN_ONE_CELL = re.compile(rf"([^:=]{{1,60}}?) ?[:=] ?(.*)|([^\d:=]{{1,60}}?) ({_QUANTITY})")
_MOST_WORDS = 6


class Statement(NamedTuple):
    label: str
    text: str
    meaning: Meaning

    @property
    def may_bear_on_exposure(self) -> bool:
        """Prose is left alone: this is for a short label with a bare quantity."""
        is_quantity = re.fullmatch(_QUANTITY, tidy(self.text)) is not None
        is_short = len(self.label.split()) <= _MOST_WORDS
        return is_quantity and is_short and is_suspicious(self.label, [])


def statements(cells: Sequence[str], overrides: Overrides) -> Iterator[Statement]:
    # A merged cell repeats its text.
    left = [text for text, _ in groupby(cell[:300] for cell in cells[:100] if cell)]
    while left:
        label, text = left.pop(0), ""
        if found := _IN_ONE_CELL.fullmatch(label):
            label, text = found[1] or found[3], found[2] or found[4] or ""
        if not text and left and not is_figure(label):
            text = left.pop(0)
        if text and left and unit_in(left[0]):
            text = f"{text} {unit_in(left.pop(0))}"
        if text:
            yield Statement(label, text, meaning_of(label, overrides))
