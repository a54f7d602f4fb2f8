"""Fills in the keys that the name of a band implies, as NFC implies a coil."""

from collections.abc import Sequence

import numpy as np

from ...base.array_types import Floats, Mask
from ...base.bands import Span, cellular_name, find_band
from ...base.fields import TOP_FREQUENCY, word_code
from ...formulas.arrays import NO_ROW
from ...model.keys import FREQUENCY, Key
from ..recognise.vocabulary import has_any, plain_words
from .cells import Cells
from .draft import DraftColumns

_NOMINAL = 0.01  # labs write 850 MHz for a band that ends at 849


def add_implied_words(draft: DraftColumns, names: Sequence[Cells]) -> None:
    """Fill in the keys. The rows' `names` and labels count only for a key whose role is `band`."""
    frequencies = draft.written_under(FREQUENCY.name)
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
    rows_by_numbered_band: dict[Span, Mask] = {}
    is_cellular = is_base_station = has_number = NO_ROW
    for cells in names:
        # A header such as "LTE Band" goes with each of its cells.
        header = cells.heading.label if cellular_name(cells.heading.label).is_cellular else ""
        meanings = [cellular_name(f"{header} {text}") for text in cells.texts]
        is_cellular = is_cellular | _rows(cells, [meaning.is_cellular for meaning in meanings])
        names_a_base = [meaning.is_base_station for meaning in meanings]
        is_base_station = is_base_station | _rows(cells, names_a_base)
        bands: set[Span] = set()
        for meaning in meanings:
            bands.update(meaning.bands)
        for band in bands:
            is_named = _rows(cells, [band in meaning.bands for meaning in meanings])
            rows = is_named & _overlaps(draft, band)
            rows_by_numbered_band[band] = rows_by_numbered_band.get(band, NO_ROW) | rows
            has_number = has_number | rows
    lacks_number = is_cellular & ~has_number
    if not (rows_by_numbered_band or lacks_number.any()):
        return

    # Each step overrules those before it. Within a step, the band that is listed first is put last.
    words = list(reversed(_words_by_band(key).items()))
    if lacks_number.any():
        for fits in (_overlaps, _lies_within):
            for band, word in words:
                _put(draft, key, word, lacks_number & fits(draft, band) & ~is_base_station)
    for band, word in words:
        _put(draft, key, word, rows_by_numbered_band.get(band, NO_ROW) & ~is_base_station)


def _words_by_band(key: Key) -> dict[Span, str]:
    words = {}
    for name, word in key.implied_by:
        band = find_band(name)
        if band:
            words[band] = word
    return words


def _frequency_ranges(draft: DraftColumns) -> tuple[Floats, Floats]:
    low = draft.get(FREQUENCY.name)
    return low, np.fmax(low, draft.get(TOP_FREQUENCY))


def _overlaps(draft: DraftColumns, band: Span) -> Mask:
    low, high = _frequency_ranges(draft)
    band_low, band_high = band
    return (low <= band_high * (1 + _NOMINAL)) & (high >= band_low * (1 - _NOMINAL))


def _lies_within(draft: DraftColumns, band: Span) -> Mask:
    low, high = _frequency_ranges(draft)
    band_low, band_high = band
    return (low >= band_low) & (high <= band_high)


def _rows(cells: Cells, by_text: list[bool]) -> Mask:
    """Return the rows whose text is one of those that are marked."""
    if not any(by_text):
        return NO_ROW
    is_marked: Mask = np.array([*by_text, False])
    return is_marked[cells.codes]


def _put(draft: DraftColumns, key: Key, word: str, rows: Mask) -> None:
    """Give rows a word, unless the file itself gives them one."""
    rows = rows & ~draft.has(key.name)
    if rows.any():
        draft.columns[key.name] = np.where(rows, word_code(word), draft.get(key.name))
