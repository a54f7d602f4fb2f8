"""Fills in the keys that the name of a band implies, as NFC implies a coil."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ...base.array_types import Values
from ...base.bands import Span, cellular_name, find_band
from ...base.fields import TOP_FREQUENCY, word_code
from ...formulas.arrays import NO_ROW
from ...model.keys import FREQUENCY, Key
from ..recognise.vocabulary import has_any, plain_words
from .cells import Cells
from .draft import DraftColumns

_NOMINAL = 0.01  # labs write 850 MHz for a band that ends at 849


def add_implied_words(draft: DraftColumns, names: Sequence[Cells]) -> None:
    """`names` are the rows' names and labels, which count only for a key whose role is `band`."""
    frequencies = [cells for cells in draft.written if cells.heading.key == FREQUENCY.name]
    for key in draft.vocabulary.typed.values():
        if key.role == "band":
            _add_band(draft, key, [*names, *frequencies])
            continue
        for band, word in key.implied_by:
            for cells in frequencies:
                is_named = [_names_band(text, band) for text in cells.texts]
                _put(draft, key, word, _rows(cells, is_named))


def _names_band(text: str, band: str) -> bool:
    # The first test spares most device files the loading of the labs' vocabulary.
    first_word = band.split()[0].casefold()
    return first_word in text.casefold() and has_any(plain_words(text), [plain_words(band)])


def _add_band(draft: DraftColumns, key: Key, names: Sequence[Cells]) -> None:
    """Take the band that a row numbers, or else the one that its technology has at its frequency.

    A number counts only where the row transmits in that band: Wi-Fi has a band 4 too.
    """
    numbered: dict[Span, Values] = {}
    is_cellular = is_base_station = NO_ROW
    for cells in names:
        # A header such as "LTE Band" goes with each of its cells.
        header = cells.heading.label if cellular_name(cells.heading.label).is_cellular else ""
        named = [cellular_name(f"{header} {text}") for text in cells.texts]
        is_cellular = is_cellular | _rows(cells, [name.is_cellular for name in named])
        is_base_station = is_base_station | _rows(cells, [name.is_base_station for name in named])
        for span in {span for name in named for span in name.bands}:
            rows = _rows(cells, [span in name.bands for name in named]) & _overlaps(draft, span)
            numbered[span] = numbered.get(span, NO_ROW) | rows
    is_unnumbered = is_cellular & ~reduce(np.logical_or, numbered.values(), NO_ROW)
    if not (numbered or is_unnumbered.any()):
        return
    words = {found: word for band, word in key.implied_by if (found := find_band(band))}
    # Each step overrules those before it, and within a step the band that is listed first holds.
    for fits in (_overlaps, _lies_within) if is_unnumbered.any() else ():
        for span, word in reversed(words.items()):
            _put(draft, key, word, is_unnumbered & fits(draft, span) & ~is_base_station)
    for span, word in reversed(words.items()):
        _put(draft, key, word, numbered.get(span, NO_ROW) & ~is_base_station)


def _ends(draft: DraftColumns) -> tuple[Values, Values]:
    low = draft.get(FREQUENCY.name)
    return low, np.fmax(low, draft.get(TOP_FREQUENCY))


def _overlaps(draft: DraftColumns, span: Span) -> Values:
    low, high = _ends(draft)
    return (low <= span[1] * (1 + _NOMINAL)) & (high >= span[0] * (1 - _NOMINAL))


def _lies_within(draft: DraftColumns, span: Span) -> Values:
    low, high = _ends(draft)
    return (low >= span[0]) & (high <= span[1])


def _rows(cells: Cells, by_text: list[bool]) -> Values:
    return np.array([*by_text, False])[cells.codes] if any(by_text) else NO_ROW


def _put(draft: DraftColumns, key: Key, word: str, rows: Values) -> None:
    """What the file itself gives stands."""
    rows = rows & ~draft.has(key.name)
    if rows.any():
        draft.columns[key.name] = np.where(rows, word_code(word), draft.get(key.name))
