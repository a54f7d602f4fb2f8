"""Band names, such as LTE B12, from the data file beside this module."""

import re
from functools import cache

from .documents import read_data

_GENERATION = re.compile(r"(?i)(?:wi.?fi|wlan)[ _-]?[4-8]")


def _key(name: str) -> str:
    words = re.sub(r"[\s_-]", "", name.lower()).replace(",", ".")
    words = re.sub(r"^(?:4g)?(?:lte|eutra)(?:fdd|tdd)?(?:band|b)?0*", "lteb", words)
    words = re.sub(r"^(?:5g)?nr(?:band)?n?0*", "nrn", words)
    return words.replace("wlan", "wifi").replace("ghz", "").replace("mhz", "").removesuffix("g")


@cache
def _bands() -> dict[str, tuple[float, float]]:
    return {
        str(name): (float(entry["low"]), float(entry["high"]))
        for entry in read_data(__file__, "bands.yaml")["bands"]
        for name in entry["names"]
    }


@cache
def _by_key() -> dict[str, tuple[float, float]]:
    return {_key(name): span for name, span in _bands().items()}


def band_names() -> list[str]:
    return list(_bands())


def find_band(name: str) -> tuple[float, float] | None:
    """The band's ends in MHz."""
    is_name = re.search("[A-FI-LN-SU-Y]", name.upper()) and not _GENERATION.fullmatch(name)
    return _by_key().get(_key(name)) if is_name else None


@cache
def _nominal() -> dict[str, tuple[float, float]]:
    entries = read_data(__file__, "bands.yaml")["nominal"]
    return {
        _bare(name): (float(e["low"]), float(e["high"])) for e in entries for name in e["names"]
    }


def _bare(name: str) -> str:
    return re.sub(r"\s|hz|band", "", name.lower().replace(",", ".")).replace(".0g", "g")


def find_nominal(name: str) -> tuple[float, float] | None:
    """The ends of a band that goes by a round frequency, as 5 GHz does."""
    return None if re.fullmatch("[2-6] ?[gG]", name) else _nominal().get(_bare(name))


def bands_in(text: str) -> tuple[list[tuple[float, float]], str]:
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
