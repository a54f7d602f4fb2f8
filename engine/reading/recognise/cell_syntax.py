"""Reads cells as labs fill them: with footnotes, labels, lists, bounds and the names of bands.

Each form is tried only where the plain reading fails. Of several values, the one that means most
exposure is taken.
"""

import re
from contextlib import suppress
from typing import NamedTuple

from ...base.bands import Span, bands_in, find_band, find_by_wavelength, find_nominal
from ...base.documents import Map
from ...base.errors import BadValueError
from ...base.fields import MAX_TEXT, TOP_FREQUENCY, CellValue, read_cell
from ...base.typed_numbers import NUMBER, Notation, StoredNumber, normalise
from ...base.units import find_unit
from ...model.keys import DISTANCE, FREQUENCY, Key
from .vocabulary import has_any, lexicon, plain_words, says, technologies, without_footnotes

# The parts of a heading whose cells give a frequency by naming a band or a mode.
BAND = "band"
LABEL = "label"
DOWN_TO_ZERO = "anything down to 0, and is read as 0"
_MAX_DROPPED_WORDS = 3
_MAX_QUOTED_LENGTH = 60

# The label in "Ant 1: 2.5" or "G = 3 dBi".
_LEADING_LABEL = re.compile(r"(?:^|(?<=[(;] )|(?<=[(;]))([^:=();]*[^\W\d][^:=();]*?) ?[:=] ?")
# The label in "2.5 (PCB)" or "2412 (CH 1)".
_BRACKETED_LABEL = re.compile(
    r" ?\(((?:[^\W\d]|[ ./-])+|(?i:ch|channel|ant|antenna|chain) ?#? ?\d+)\)"
)
_DECIBELS = re.compile(r"\d ?dB")  # as in "+1 dB"
# The tolerance in "20 +1/-2 dB" or "20 (-2/+1)".
_UNEVEN_TOLERANCE = re.compile(
    r" ?\(?(?:\+(?P<plus_first>[\d.,]+) ?(?P<inner_unit>dB)? ?[/,~] ?-[\d.,]+"
    r"|-[\d.,]+ ?(?:dB)? ?[/,~] ?\+(?P<plus_last>[\d.,]+))(?P<last_unit> ?dB\b)?\)?"
)
# The bound in "≤ 20 dBm" or "20 dBm max".
_AT_MOST = re.compile(r"(?i)^(?:<=?|≤|≦|max\.?|up to) ?|(?<=[\w%]) max\.?$")
# The bound in "≥ 20 cm" or "20 cm min".
_AT_LEAST = re.compile(r"(?i)^(?:>=?|≥|≧|min\.?|at least) ?|(?<=\w) min\.?$")
_UNDER_FEW_MILLIMETRES = re.compile(r"(?:<=?|≤|≦) ?\d ?(?P<unit>mm)?")  # "< 5 mm"
# What stands between the ends of "18~20" or "18 to 20".
_RANGE_SEPARATOR = re.compile(r"(?<=[\w%]) ?(?:~|-|\.\.| to ) ?(?=[-+]?\d)")
# What stands between the values of "20/22", "20; 22" or "20 and 22".
_LIST_SEPARATOR = re.compile(r" ?(?:[;&、]|/(?= ?[-+\d])|, |\band\b|\bor\b) ?")
# Commas that are no decimal or thousands marks: "2402,2480", "902,915,928" or "2.402,2.480".
_CHANNELS_WITH_COMMAS = re.compile(
    r"\d{4,}(?:\.\d+)?(?:,\d{3,}(?:\.\d+)?)+|\d{3}(?:,\d{3}){2,}|\d+\.\d+(?:,\d+\.\d+)+"
)
_FREQUENCY_UNIT = re.compile(" ?[kMG]Hz")
# The frequency in "LoRa 902-928 MHz" or "WLAN 2.4G".
_FREQUENCY_IN_LABEL = re.compile(
    rf"(?<![\w.])(?:{NUMBER} ?[-~] ?)?\d[\d.,]* ?[kMG]Hz|\b\d\.\dG\b", re.IGNORECASE
)
_LETTER_OF_A_NAME = re.compile("[A-FI-JLN-SU-Y]")  # any that is not in KHZ, MHZ, GHZ or THZ
_ROUND_FREQUENCY = re.compile(r"\b\d{3,4}\b")  # the 800 of "cdma 800"
_BRACKETED_NUMBER = re.compile(r"\([\d.,]+\)")  # "(2.5)", as a spreadsheet may show -2.5
_ALL_IN_BRACKETS = re.compile(r"^\(([^()]*)\)$|^\[([^\[\]]*)\]$")  # "(20 dBm)" or "[20 dBm]"
_FOOTNOTE_OR_PRODUCT = re.compile(r"\d ?\* ?[2-9]")  # "100*2"
# A line break, written as a semicolon, that only wraps one value: "20; (dBm)" or "2402-; 2480".
_WRAPPING_BREAK = re.compile(r"; ?(?=\(|[^\W\d]+$)|(?<=[-~/,]); ")
_FINAL_UNIT = re.compile(r"\d ?(?P<unit>[A-Za-z%][\w/]*)$")  # the end of "22 dBm"
_WITHOUT_UNIT = re.compile(r"[-+~\d., ]+")  # "20" or "18~20"


class CellReading(NamedTuple):
    """The value of a cell, with a warning if the cell can be read in another way."""

    cell: CellValue
    doubt: str = ""  # what else it may mean
    factor: float = 1.0  # how many times higher the exposure would then be


def read_loosely(
    key: Key, text: str, unit: str | None, part: str, notation: Notation
) -> CellReading:
    """Read a cell in any form that labs use. If none fits, raise the plain reading's error."""
    if part in (BAND, LABEL):
        frequency = _named_frequency(key, text, unit, part, notation)
        if frequency:
            return CellReading(frequency)
    if part == LABEL:
        message = f"'{text[:_MAX_QUOTED_LENGTH]}' names no band"
        raise BadValueError(message, "add a column Frequency (MHz)")
    try:
        return CellReading(read_cell(key, text, unit, notation))
    except BadValueError as error:
        if len(text) <= MAX_TEXT:
            with suppress(BadValueError):
                return _CellParser(key, unit, notation.of(text)).read(text)
        raise error from None


def word_meant(key: Key, text: str) -> str | None:
    """Return the word of a key that a cell means, such as "extremity" for "Wrist"."""
    typed_words = plain_words(without_footnotes(text))
    for word, synonyms in lexicon()["words"].get(key.name, {}).items():
        if typed_words in synonyms:
            return key.word_for(word)
    return key.word_for(typed_words)


def names_frequency(text: str) -> bool:
    """Tell whether a label gives a frequency, by a band or a mode."""
    return named_span(text) is not None


def named_span(text: str) -> Span | None:
    """Return the frequencies that a label stands for, by its bands or else its mode."""
    frequency = _named_frequency(FREQUENCY, text, None, LABEL, Notation())
    return _span_of(frequency) if frequency else None


def frequency_span(text: str, unit: str | None, part: str, notation: Notation) -> Span | None:
    """Return the ends of the frequency in a cell, if it can be read."""
    try:
        return _span_of(read_loosely(FREQUENCY, text, unit, part, notation).cell)
    except BadValueError:
        return None


def _covering_range(spans: list[Span]) -> CellValue:
    """Return the narrowest range of frequencies that has all of the spans in it."""
    lowest, _ = min(spans)
    highest = max(high for _, high in spans)
    return CellValue({"frequency": lowest, TOP_FREQUENCY: highest})


def _span_of(cell: CellValue) -> Span:
    low = cell.values["frequency"]
    return low, cell.values.get(TOP_FREQUENCY, low)


def _named_frequency(
    key: Key, text: str, unit: str | None, part: str, notation: Notation
) -> CellValue | None:
    """Return the range that covers every band and frequency that a label names."""
    text = normalise(without_footnotes(text[:MAX_TEXT]))
    if part == BAND:
        # Under Band, "20 m" and "5 GHz" are the names of bands too.
        with_unit = text if text[-1:].isalpha() else f"{text}{unit}"
        band = find_by_wavelength(text) or find_nominal(with_unit)
        if band:
            return _covering_range([band])
        if not _LETTER_OF_A_NAME.search(text.upper()):
            return None
    spans, text_without_bands = bands_in(text)
    spans += _frequencies_in(text_without_bands, key, notation)
    if not spans and part == LABEL:
        spans = _bands_of_mode(text)
    return _covering_range(spans) if spans else None


def _frequencies_in(label: str, key: Key, notation: Notation) -> list[Span]:
    """Return the frequencies in a label that are too high to be the width of a channel."""
    spans = []
    for match in _FREQUENCY_IN_LABEL.finditer(label):
        with suppress(BadValueError):
            span = find_nominal(match[0]) or _span_of(read_cell(key, match[0], None, notation))
            low, _ = span
            if low > float(lexicon()["widest_channel_mhz"]):
                spans.append(span)
    return spans


def _bands_of_mode(label: str) -> list[Span]:
    """Return the bands in which the technologies that a label names transmit."""
    words = plain_words(label)
    spans: list[Span] = []
    # A modem's band may go by a round frequency, as in CDMA800.
    for megahertz in _ROUND_FREQUENCY.findall(words):
        if band := find_nominal(f"{megahertz} MHz"):
            spans.append(band)
    if spans:
        return spans if technologies(label) else []
    for technology in technologies(label):
        entries = _mode_band_entries(technology, words)
        if not entries:
            return []  # the band of one technology must not stand for another
        for entry in entries:
            spans += filter(None, map(find_band, entry["bands"]))
    return spans


def _mode_band_entries(technology: str, words: str) -> list[Map]:
    """Return the entries of the lexicon's `mode_bands` that fit a technology and a mode."""
    by_mode: list[Map] = []
    defaults: list[Map] = []
    for entry in lexicon()["mode_bands"]:
        if entry["technology"] != technology:
            continue
        if "words" not in entry:
            defaults.append(entry)
        elif has_any(words, map(plain_words, entry["words"])):
            by_mode.append(entry)
    entries = by_mode or defaults
    if entries and entries[0].get("is_band") is not None:
        # A band that the label names outweighs one that its mode implies.
        return [entry for entry in entries if entry.get("is_band") is not None]
    return entries


class _CellParser(NamedTuple):
    """Reads the cells of one column that are more than a plain value."""

    key: Key
    unit: str | None
    notation: Notation

    def read(self, text: str) -> CellReading:
        if self.key.words:
            return CellReading(self._read_plainly(word_meant(self.key, text) or text))
        doubt = "a negative number" if _BRACKETED_NUMBER.fullmatch(text) else ""
        text = self._simplified(text)
        if self._is_under_few_millimetres(text):
            return CellReading(self._read_plainly("0 mm"), DOWN_TO_ZERO)
        with suppress(BadValueError):
            return CellReading(self._read_plainly(text), doubt)
        return self._read_several(text)

    def _read_plainly(self, text: str) -> CellValue:
        return read_cell(self.key, text, self.unit, self.notation)

    def _is_under_few_millimetres(self, text: str) -> bool:
        if self.key.name != DISTANCE.name:
            return False
        bound = _UNDER_FEW_MILLIMETRES.fullmatch(text)
        return bound is not None and (bound["unit"] or self.unit) == "mm"

    def _read_several(self, text: str) -> CellReading:
        """Read a range or a list of values."""
        if self.key.form == "range":
            spans = [_span_of(self._read_plainly(channel)) for channel in _split_channels(text)]
            return CellReading(_covering_range(spans))
        if self.key.form in ("share", "count"):
            raise BadValueError(text)
        ends = _RANGE_SEPARATOR.split(text)
        if len(ends) == 2:
            return CellReading(self._read_worst(ends))
        values = _LIST_SEPARATOR.split(text)
        if len(values) == 1:
            raise BadValueError(text)
        if self.key.form == "gains":
            return CellReading(self._read_plainly("; ".join(_with_final_unit(values))))
        if self.key.role == "source":
            return CellReading(self._read_worst(values), "a power for each chain", len(values))
        return CellReading(self._read_worst(values))

    def _read_worst(self, values: list[str]) -> CellValue:
        """Return the value that means most exposure. Each must be a single number."""
        name = self.key.name
        cells = [self._read_plainly(value) for value in _with_final_unit(values)]
        if self.key.worse == "neither" or any(cell.values.keys() != {name} for cell in cells):
            raise BadValueError("; ".join(values))
        worst_of = min if self.key.worse == "lower" else max
        return worst_of(cells, key=lambda cell: cell.values[name])

    def _simplified(self, text: str) -> str:
        """Return the cell without the footnotes, labels, brackets and bounds that add nothing."""
        if _FOOTNOTE_OR_PRODUCT.search(text):
            raise BadValueError("a footnote, or a product")
        simple = "; ".join(line for line in text.splitlines() if line.strip())
        simple = _WRAPPING_BREAK.sub(" ", simple)
        simple = normalise(without_footnotes(simple))
        simple = _LEADING_LABEL.sub(_drop_harmless_label, simple)
        simple = _BRACKETED_LABEL.sub(_drop_harmless_label, simple)
        simple = _ALL_IN_BRACKETS.sub(r"\1\2", simple)
        simple = _UNEVEN_TOLERANCE.sub(_as_plus_minus, simple).strip()
        if self.key.worse == "higher":
            simple = _AT_MOST.sub("", simple)
        elif self.key.worse == "lower":
            simple = _AT_LEAST.sub("", simple)
        return StoredNumber(simple) if isinstance(text, StoredNumber) else simple


def _drop_harmless_label(match: re.Match[str]) -> str:
    """Replace a label with nothing. One that changes the meaning stays, so the cell is refused."""
    label = match[1]
    changes_meaning = find_unit(label) or says("changes_a_cell", label) or _DECIBELS.search(label)
    if changes_meaning or len(label.split()) > _MAX_DROPPED_WORDS:
        return match[0]
    return ""


def _as_plus_minus(tolerance: re.Match[str]) -> str:
    """Replace "+1/-2 dB" with "±1 dB", since only the upper side matters."""
    upper_side = tolerance["plus_first"] or tolerance["plus_last"]
    unit = tolerance["inner_unit"] or tolerance["last_unit"] or ""
    return f" ±{upper_side}{unit}"


def _split_channels(text: str) -> list[str]:
    if _CHANNELS_WITH_COMMAS.fullmatch(_FREQUENCY_UNIT.sub("", text)):
        return _with_final_unit(text.split(","))
    return _with_final_unit(_LIST_SEPARATOR.split(text))


def _with_final_unit(values: list[str]) -> list[str]:
    """Give the unit of the last value to those that have none, as in "20/22 dBm"."""
    final = _FINAL_UNIT.search(values[-1])
    if final is None:
        return values
    completed = []
    for value in values:
        if _WITHOUT_UNIT.fullmatch(value):
            value = f"{value} {final['unit']}"
        completed.append(value)
    return completed
