"""Finds the frequencies of a band name, such as LTE B12, in the table beside the rules."""

import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from .documents import Map, read_document

BANDS = "bands.yaml"
Span = tuple[float, float]  # the lowest and the highest frequency, in MHz

# "5G" may be 5 GHz, the band of that name, or a generation of mobile networks.
GHZ_OR_GENERATION = re.compile("[2-6] ?[gG]")
_MAX_LABEL_WORDS = 30
_MAX_NAME_WORDS = 5
_NAME_LETTER = re.compile("[A-FI-LN-SU-Y]")  # any letter but those of MHz, GHz and THz
_LABEL_WORD = re.compile(r"[^\s()\[\],;/+&:_]+")
_PART_OF_A_NAME = re.compile(r"(?i)[bn]?\d{1,3}|band|[\d.]+g")
_WIFI_GENERATION = re.compile(r"(?i)(?:wi.?fi|wlan)[ _-]?[4-8]")
# A capital M may be megahertz.
_WAVELENGTH = re.compile(
    r"(?P<number>[\d.,]+)[ -]?(?P<unit>m|cm|mm|[Mm]et(?:er|re)s?)(?: [Bb]and)?"
)
_BAND_NUMBERS = re.compile(
    r"(?i)(?:bands?|lte|nr|[ft]dd|(?<![a-z])[bn]|(?<=nr)n|(?<=lte)b)[\W_]{0,2}"
    r"(?P<numbers>\d{1,3}(?: ?[/,&+] ?\d{1,3})*)(?!\d)"
)
_CELLULAR = re.compile(
    r"(?i)gsm|gprs|cdma|umts|hs[du]?pa|evdo|e.?utra|emtc|nb.?iot|cat.?(?:m|nb|1)|cellular|wwan"
    r"|(?<![a-z])(?:lte|(?:nr|edge|pcs|ca|dc)(?![a-z]))|band [iv]+\b"
)
_BASE_STATION = re.compile(
    r"(?i)base.?station|small.?cell|femto|downlink|repeater|\b(?:[eg]nb|[eg]nodeb|cbsd|bts|dl)\b"
)
# A text without one of these names no cellular band. Polars reads this pattern too.
MAY_NAME_A_CELLULAR_BAND = (
    r"(?i)band|lte|[ft]dd|[bn][\W_]{0,2}\d|gsm|gprs|cdma|umts|hs[du]?pa|evdo|utra|emtc|iot|cat"
    r"|cell|wwan|nr|edge|pcs|ca|dc|station|femto|downlink|repeater|nb|nodeb|cbsd|bts|dl"
)


@cache
def _band_table() -> Map:
    return read_document(Path(str(resources.files("rfcomply.rules")), BANDS), BANDS).root


@cache
def _spans_by_name(section: str, fold: Callable[[str], str] = str) -> dict[str, Span]:
    """Return the bands of one section of the table, by their names as `fold` writes them."""
    spans = {}
    for entry in _band_table()[section]:
        for name in entry["names"]:
            spans[fold(name)] = (float(entry["low"]), float(entry["high"]))
    return spans


def _fold_band_name(name: str) -> str:
    """Return one text for all spellings of a name, such as "LTE Band 02" and "4G LTE-B2"."""
    folded = re.sub(r"[\s_-]", "", name.lower()).replace(",", ".")
    folded = re.sub(r"^(?:4g)?(?:lte|eutra)(?:fdd|tdd)?(?:band|b)?0*", "lteb", folded)
    folded = re.sub(r"^(?:5g)?nr(?:band)?n?0*", "nrn", folded)
    folded = re.sub(r"^(?:wcdma|umts)(?:band)?(?=[iv]+$)", "wcdmaband", folded)
    return folded.replace("wlan", "wifi").replace("ghz", "").replace("mhz", "").removesuffix("g")


def _fold_nominal_name(name: str) -> str:
    """Return one text for all spellings of a round frequency, such as "5.0 GHz band" and "5GHz"."""
    folded = re.sub(r"\s|hz|band", "", name.lower().replace(",", "."))
    return folded.replace(".0g", "g")


def band_names() -> list[str]:
    return list(_spans_by_name("bands"))


def find_band(name: str) -> Span | None:
    """Return the ends of the band of this name. A plain frequency, or "Wi-Fi 6", names none."""
    if not _NAME_LETTER.search(name.upper()) or _WIFI_GENERATION.fullmatch(name):
        return None
    return _spans_by_name("bands", _fold_band_name).get(_fold_band_name(name))


def find_by_wavelength(name: str) -> Span | None:
    """Return the ends of a band that goes by its wavelength, as "20 m" does.

    Use it only on the whole text of a frequency's cell: in a label, 20 m may be anything.
    """
    wavelength = _WAVELENGTH.fullmatch(name)
    if not wavelength:
        return None
    number = wavelength["number"].replace(",", ".")
    unit = wavelength["unit"] if wavelength["unit"] in ("cm", "mm") else "m"
    return _spans_by_name("by_wavelength").get(f"{number} {unit}")


def find_nominal(name: str) -> Span | None:
    """Return the ends of a band that goes by a round frequency, as "5 GHz" does."""
    if GHZ_OR_GENERATION.fullmatch(name):
        return None
    return _spans_by_name("nominal", _fold_nominal_name).get(_fold_nominal_name(name))


def bands_in(text: str) -> tuple[list[Span], str]:
    """Return the bands that a label names, and its other words.

    Both are empty if the label seems to name a further band that was not found.
    """
    words = _LABEL_WORD.findall(text)[:_MAX_LABEL_WORDS]
    spans = []
    other_words = []
    while words:
        span, word_count = _band_at_start(words)
        if span:
            spans.append(span)
            del words[:word_count]
        else:
            other_words.append(words.pop(0))
    # In "LTE Band 2/4/12" the first band must not stand for all.
    if spans and any(_PART_OF_A_NAME.fullmatch(word) for word in other_words):
        return [], ""
    return spans, " ".join(other_words)


def _band_at_start(words: list[str]) -> tuple[Span | None, int]:
    """Return the band with the longest name that the words start with, and that name's length."""
    for word_count in range(min(_MAX_NAME_WORDS, len(words)), 0, -1):
        if span := find_band(" ".join(words[:word_count])):
            return span, word_count
    return None, 0


class CellularName(NamedTuple):
    """What a row's name says of it as a cellular radio, however it is worded."""

    bands: list[Span]  # the LTE and NR bands that its numbers may stand for
    is_cellular: bool  # it names the technology
    is_base_station: bool


def cellular_name(text: str) -> CellularName:
    bands = []
    for match in _BAND_NUMBERS.finditer(text):
        for number in re.findall(r"\d+", match["numbers"]):
            for name in (f"LTE B{number}", f"NR n{number}"):
                if band := find_band(name):
                    bands.append(band)
    return CellularName(
        bands,
        is_cellular=bool(_CELLULAR.search(text)),
        is_base_station=bool(_BASE_STATION.search(text)),
    )
