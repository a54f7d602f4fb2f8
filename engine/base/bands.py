"""Band names, such as LTE B12, from the table beside the rules."""

import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from .documents import Map, read_document

BANDS = "bands.yaml"
Span = tuple[float, float]  # in MHz

_GENERATION = re.compile(r"(?i)(?:wi.?fi|wlan)[ _-]?[4-8]")
# A capital M may be megahertz.
_WAVELENGTH = re.compile(r"([\d.,]+)[ -]?(m|cm|mm|[Mm]et(?:er|re)s?)(?: [Bb]and)?")
_NUMBERED = re.compile(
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
def _table() -> Map:
    return read_document(Path(str(resources.files("rfcomply.rules")), BANDS), BANDS).root


@cache
def _spans(section: str, spelling: Callable[[str], str] = str) -> dict[str, Span]:
    return {
        spelling(name): (float(entry["low"]), float(entry["high"]))
        for entry in _table()[section]
        for name in entry["names"]
    }


def _key(name: str) -> str:
    words = re.sub(r"[\s_-]", "", name.lower()).replace(",", ".")
    words = re.sub(r"^(?:4g)?(?:lte|eutra)(?:fdd|tdd)?(?:band|b)?0*", "lteb", words)
    words = re.sub(r"^(?:5g)?nr(?:band)?n?0*", "nrn", words)
    words = re.sub(r"^(?:wcdma|umts)(?:band)?(?=[iv]+$)", "wcdmaband", words)
    return words.replace("wlan", "wifi").replace("ghz", "").replace("mhz", "").removesuffix("g")


def _bare(name: str) -> str:
    return re.sub(r"\s|hz|band", "", name.lower().replace(",", ".")).replace(".0g", "g")


def band_names() -> list[str]:
    return list(_spans("bands"))


def find_band(name: str) -> Span | None:
    is_name = re.search("[A-FI-LN-SU-Y]", name.upper()) and not _GENERATION.fullmatch(name)
    return _spans("bands", _key).get(_key(name)) if is_name else None


def find_by_wavelength(name: str) -> Span | None:
    """Only for the whole of a frequency's cell: in a label, 20 m may be anything."""
    if not (found := _WAVELENGTH.fullmatch(name)):
        return None
    unit = found[2] if len(found[2]) < 3 else "m"
    return _spans("by_wavelength").get(f"{found[1].replace(',', '.')} {unit}")


def find_nominal(name: str) -> Span | None:
    """The ends of a band that goes by a round frequency, as 5 GHz does."""
    return None if re.fullmatch("[2-6] ?[gG]", name) else _spans("nominal", _bare).get(_bare(name))


def bands_in(text: str) -> tuple[list[Span], str]:
    """The bands that a label names, and its other words. None if it has a number left over."""
    words, spans, rest = re.findall(r"[^\s()\[\],;/+&:_]+", text)[:30], [], []
    while words:
        for size in range(min(5, len(words)), 0, -1):
            if span := find_band(" ".join(words[:size])):
                spans.append(span)
                break
        else:
            rest.append(words[0])
        del words[:size]
    # In "LTE Band 2/4/12" the first band must not stand for all.
    has_more = spans and any(re.fullmatch(r"(?i)[bn]?\d{1,3}|band|[\d.]+g", word) for word in rest)
    return ([], "") if has_more else (spans, " ".join(rest))


class CellularName(NamedTuple):
    """What a row's name says of it as a cellular radio, however it is worded."""

    bands: list[Span]  # that it may name by their numbers
    is_cellular: bool  # it names the technology
    is_base_station: bool


def cellular_name(text: str) -> CellularName:
    names = []
    for found in _NUMBERED.finditer(text):
        for number in re.findall(r"\d+", found["numbers"]):
            names += [f"LTE B{number}", f"NR n{number}"]
    bands = list(filter(None, map(find_band, names)))
    return CellularName(bands, bool(_CELLULAR.search(text)), bool(_BASE_STATION.search(text)))
