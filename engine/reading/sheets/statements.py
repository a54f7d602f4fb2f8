"""Lines outside a table that state a value for all of it, such as `Tune-up tolerance: 1 dB`."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...base.numerals import NUMBER, tidy
from .headers import Headers, Meaning
from .shapes import is_figure, unit_in

_QUANTITY = rf"[±>≥]? ?{NUMBER} ?(?P<unit>[A-Za-z%/]*2?)"
_SEPARATED = re.compile(r"([^:=]{1,60}?) ?[:=] ?(.*)")
# One that ends "at 20 cm" is a title.
_RUN_TOGETHER = re.compile(rf"([^\d:=]{{1,60}}?)(?<! at) ({_QUANTITY})")
_MOST_WORDS = 6


class Statement(NamedTuple):
    label: str
    text: str
    meaning: Meaning

    def may_bear_on_exposure(self, known: Headers) -> bool:
        """Prose is left alone: this is for a short label with a bare quantity."""
        found = re.fullmatch(_QUANTITY, tidy(self.text))
        is_quantity = found is not None and (
            not found["unit"] or unit_in(found["unit"]) is not None
        )
        is_short = len(self.label.split()) <= _MOST_WORDS
        return is_quantity and is_short and known.is_suspicious(self.label, [])


def statements(cells: Sequence[str], known: Headers) -> Iterator[Statement]:
    # A merged cell repeats its text.
    left = [text for text, _ in groupby(cell[:300] for cell in cells[:100] if cell)]
    while left:
        label, text = left.pop(0), ""
        if (found := _SEPARATED.fullmatch(label)) or (
            (found := _RUN_TOGETHER.fullmatch(label)) and unit_in(found["unit"])
        ):
            label, text = found[1], found[2]
        if not text and left and not is_figure(label):
            text = left.pop(0)
        if text and left and unit_in(left[0]):
            text = f"{text} {unit_in(left.pop(0))}"
        if text:
            yield Statement(label, text, known.meaning(label))
