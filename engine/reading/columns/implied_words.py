"""Fills in the keys that the name of a band implies, as NFC implies a coil."""

from collections.abc import Sequence

import numpy as np

from ...base.bands import Span, cellular_bands_in, find_band
from ...base.quantities import TOP_FREQUENCY, word_code
from ...formulas.arrays import NAN, Values
from ...model.keys import FREQUENCY, Key
from ..recognise.vocabulary import has_any, plain_words
from .cells import Cells
from .draft import Draft


def add_implied_words(draft: Draft, names: Sequence[Cells]) -> None:
    """`names` are the rows' names and labels, which count only for a key whose role is `band`."""
    frequencies = [cells for cells in draft.written if cells.heading.key == FREQUENCY.name]
    for key in draft.vocabulary.typed.values():
        if key.role == "band":
            for cells in (*names, *frequencies):
                _add_band(draft, key, cells)
            continue
        for band, word in key.implied_by:
            for cells in frequencies:
                is_named = [_names_band(text, band) for text in cells.texts]
                _put(draft, key, word, cells, is_named)


def _names_band(text: str, band: str) -> bool:
    # The first test spares most device files the loading of the labs' vocabulary.
    first_word = band.split()[0].casefold()
    return first_word in text.casefold() and has_any(plain_words(text), [plain_words(band)])


def _add_band(draft: Draft, key: Key, cells: Cells) -> None:
    """A name counts only where the row transmits in that band: Wi-Fi has a band 4 too."""
    named = [cellular_bands_in(text) for text in cells.texts]
    if not any(named):
        return
    for band, word in key.implied_by:
        span = find_band(band)
        assert span is not None
        is_named = [span in spans for spans in named]
        if any(is_named):
            _put(draft, key, word, cells, is_named, _overlaps(draft, span))


def _overlaps(draft: Draft, span: Span) -> Values:
    low = draft.get(FREQUENCY.name)
    return (low <= span[1]) & (np.fmax(low, draft.get(TOP_FREQUENCY)) >= span[0])


def _put(
    draft: Draft, key: Key, word: str, cells: Cells, is_named: list[bool], rows: Values = np.True_
) -> None:
    """`is_named` is by text. What the file itself gives stands."""
    if any(is_named):
        rows = rows & np.array([*is_named, False])[cells.codes] & ~draft.has(key.name)
        if rows.any():
            earlier = draft.columns.get(key.name, NAN)
            draft.columns[key.name] = np.where(rows, word_code(word), earlier)
