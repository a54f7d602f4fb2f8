"""Cells as labs fill them: with footnotes, labels, lists and bounds.

Each is tried only where the plain reading fails, and takes the end that means most exposure.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...base.bands import Span, bands_in, find_band, find_by_wavelength, find_nominal
from ...base.errors import BadValueError
from ...base.fields import MAX_TEXT, TOP_FREQUENCY, CellValue, read_cell
from ...base.typed_numbers import NUMBER, Notation, StoredNumber, normalise
from ...base.units import find_unit
from ...model.keys import DISTANCE, FREQUENCY, Key
from .vocabulary import has_any, lexicon, plain_words, says, technologies, without_footnotes

BAND, LABEL = "band", "label"  # the parts of a heading whose cells name a frequency
DOWN_TO_ZERO = "anything down to 0, and is read as 0"
_MOST_DROPPED = 3  # words
_PREFIX = re.compile(r"(?:^|(?<=[(;] )|(?<=[(;]))([^:=();]*[^\W\d][^:=();]*?) ?[:=] ?")
_ASIDE = re.compile(r" ?\(((?:[^\W\d]|[ ./-])+|(?i:ch|channel|ant|antenna|chain) ?#? ?\d+)\)")
_TOLERANCE = re.compile(
    r" ?\(?(?:\+([\d.,]+) ?(dB)? ?[/,~] ?-[\d.,]+"
    r"|-[\d.,]+ ?(?:dB)? ?[/,~] ?\+([\d.,]+))( ?dB\b)?\)?"
)
_AT_MOST = re.compile(r"(?i)^(?:<=?|≤|≦|max\.?|up to) ?|(?<=[\w%]) max\.?$")
_AT_LEAST = re.compile(r"(?i)^(?:>=?|≥|≧|min\.?|at least) ?|(?<=\w) min\.?$")
_UNDER = re.compile(r"(?:<=?|≤|≦) ?\d ?(mm)?")
_RANGE = re.compile(r"(?<=[\w%]) ?(?:~|-|\.\.| to ) ?(?=[-+]?\d)")
_LIST = re.compile(r" ?(?:[;&、]|/(?= ?[-+\d])|, |\band\b|\bor\b) ?")
_CHANNELS = re.compile(
    r"\d{4,}(?:\.\d+)?(?:,\d{3,}(?:\.\d+)?)+|\d{3}(?:,\d{3}){2,}|\d+\.\d+(?:,\d+\.\d+)+"
)
_FREQUENCY = re.compile(
    rf"(?<![\w.])(?:{NUMBER} ?[-~] ?)?\d[\d.,]* ?[kMG]Hz|\b\d\.\dG\b", re.IGNORECASE
)


class CellReading(NamedTuple):
    cell: CellValue
    doubt: str = ""  # what else it may mean
    factor: float = 1.0


def read_loosely(
    key: Key, text: str, unit: str | None, part: str, notation: Notation
) -> CellReading:
    if part in (BAND, LABEL) and (found := _named_frequency(key, text, unit, part, notation)):
        return CellReading(found)
    try:
        if part == LABEL:
            raise BadValueError(f"'{text[:60]}' names no band", "add a column Frequency (MHz)")
        return CellReading(read_cell(key, text, unit, notation))
    except BadValueError as error:
        if len(text) <= MAX_TEXT and part != LABEL:
            with suppress(BadValueError):
                return _CellParser(key, unit, notation.of(text)).read(text)
        raise error from None


def word_meant(key: Key, text: str) -> str | None:
    said, own = plain_words(without_footnotes(text)), lexicon()["words"].get(key.name, {})
    return key.word_for(next((word for word, others in own.items() if said in others), said))


def names_frequency(text: str) -> bool:
    return _named_frequency(FREQUENCY, text, None, LABEL, Notation()) is not None


def _hull(spans: list[tuple[float, float]]) -> CellValue:
    return CellValue({"frequency": min(spans)[0], TOP_FREQUENCY: max(high for _, high in spans)})


def _span(cell: CellValue) -> tuple[float, float]:
    return cell.values["frequency"], cell.values.get(TOP_FREQUENCY, cell.values["frequency"])


def _named_frequency(
    key: Key, text: str, unit: str | None, part: str, notation: Notation
) -> CellValue | None:
    """Every band in a label. Under Band, 5 GHz is the name of one too."""
    text = normalise(without_footnotes(text[:MAX_TEXT]))
    if part == BAND and (span := find_by_wavelength(text)):
        return _hull([span])
    if part == BAND and (span := find_nominal(text if text[-1:].isalpha() else f"{text}{unit}")):
        return _hull([span])
    if part == BAND and not re.search("[A-FI-JLN-SU-Y]", text.upper()):
        return None
    spans, rest = bands_in(text)
    for found in _FREQUENCY.finditer(rest):
        with suppress(BadValueError):
            span = find_nominal(found[0]) or _span(read_cell(key, found[0], None, notation))
            spans += [span] if span[0] > float(lexicon()["widest_channel_mhz"]) else []
    if not spans and part == LABEL:
        spans = _mode_bands(text)
    return _hull(spans) if spans else None


def _mode_bands(text: str) -> list[Span]:
    """Return the bands in which the technologies that a label names transmit."""
    words = plain_words(text)
    # A modem's band may go by a round frequency, as in CDMA800.
    nominal = [find_nominal(f"{n} MHz") for n in re.findall(r"\b\d{3,4}\b", words)]
    if technologies(text) and any(nominal):
        return list(filter(None, nominal))
    spans: list[Span] = []
    for technology in technologies(text):
        entries = [entry for entry in lexicon()["mode_bands"] if entry["technology"] == technology]
        named = [e for e in entries if has_any(words, map(plain_words, e.get("words", ())))]
        if not (fitting := named or [entry for entry in entries if "words" not in entry]):
            return []  # the band of one technology must not stand for another
        # A band that the label names outweighs one that its mode implies.
        is_band_named = fitting[0].get("is_band") is not None
        for entry in fitting:
            if entry.get("is_band") is not None or not is_band_named:
                spans += filter(None, map(find_band, entry["bands"]))
    return spans


def named_span(text: str) -> Span | None:
    """Return the frequencies that a label stands for, by its bands or else its mode."""
    found = _named_frequency(FREQUENCY, text, None, LABEL, Notation())
    return _span(found) if found else None


def frequency_span(text: str, unit: str | None, part: str, notation: Notation) -> Span | None:
    """Return the ends of the frequency in a cell, if it can be read."""
    try:
        return _span(read_loosely(FREQUENCY, text, unit, part, notation).cell)
    except BadValueError:
        return None


class _CellParser(NamedTuple):
    key: Key
    unit: str | None
    notation: Notation

    def read(self, text: str) -> CellReading:
        if self.key.words:
            return CellReading(self._plain(word_meant(self.key, text) or text))
        doubt = "a negative number" if re.fullmatch(r"\([\d.,]+\)", text) else ""
        text = self._bare(text)
        bound = _UNDER.fullmatch(text) if self.key.name == DISTANCE.name else None
        if bound and (bound[1] or self.unit) == "mm":
            return CellReading(self._plain("0 mm"), DOWN_TO_ZERO)
        with suppress(BadValueError):
            return CellReading(self._plain(text), doubt)
        if self.key.form == "range":
            return CellReading(_hull([_span(self._plain(part)) for part in self._channels(text)]))
        if self.key.form not in ("share", "count") and len(ends := _RANGE.split(text)) == 2:
            return CellReading(self._worst(ends))
        if len(parts := _LIST.split(text)) == 1 or self.key.form in ("share", "count"):
            raise BadValueError(text)
        if self.key.form == "gains":
            return CellReading(self._plain("; ".join(self._with_unit(parts))))
        if self.key.role == "source":
            return CellReading(self._worst(parts), "a power for each chain", len(parts))
        return CellReading(self._worst(parts))

    def _plain(self, text: str) -> CellValue:
        return read_cell(self.key, text, self.unit, self.notation)

    def _bare(self, text: str) -> str:
        """Without what adds nothing. A label that changes the meaning stays, and is refused."""

        def dropped(found: re.Match[str]) -> str:
            words = found[1]
            stays = find_unit(words) or says("changes_a_cell", words) or re.search(r"\d ?dB", words)
            return found[0] if stays or len(words.split()) > _MOST_DROPPED else ""

        if re.search(r"\d ?\* ?[2-9]", text):
            raise BadValueError("a footnote, or a product")
        lines = "; ".join(filter(str.strip, text.splitlines()))
        bare = normalise(
            without_footnotes(re.sub(r"; ?(?=\(|[^\W\d]+$)|(?<=[-~/,]); ", " ", lines))
        )
        bare = _ASIDE.sub(dropped, _PREFIX.sub(dropped, bare))
        bare = re.sub(r"^\(([^()]*)\)$|^\[([^\[\]]*)\]$", r"\1\2", bare)
        bare = _TOLERANCE.sub(lambda f: f" ±{f[1] or f[3]}{f[2] or f[4] or ''}", bare).strip()
        if self.key.worse != "neither":
            bare = (_AT_MOST if self.key.worse == "higher" else _AT_LEAST).sub("", bare)
        return StoredNumber(bare) if isinstance(text, StoredNumber) else bare

    def _channels(self, text: str) -> list[str]:
        is_list = _CHANNELS.fullmatch(re.sub(" ?[kMG]Hz", "", text))
        return list(self._with_unit(text.split(",") if is_list else _LIST.split(text)))

    def _with_unit(self, parts: list[str]) -> Iterator[str]:
        """In 20/22 dBm the last unit is that of all."""
        last = re.search(r"\d ?([A-Za-z%][\w/]*)$", parts[-1])
        for part in parts:
            yield f"{part} {last[1]}" if last and re.fullmatch(r"[-+~\d., ]+", part) else part

    def _worst(self, parts: list[str]) -> CellValue:
        cells = [self._plain(part) for part in self._with_unit(parts)]
        if self.key.worse == "neither" or any(c.values.keys() != {self.key.name} for c in cells):
            raise BadValueError("; ".join(parts))
        worse = min if self.key.worse == "lower" else max
        return worse(cells, key=lambda cell: cell.values[self.key.name])
