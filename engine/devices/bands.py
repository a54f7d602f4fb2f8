"""Band names, such as LTE B12, from the data file beside this module."""

import re
from functools import cache
from importlib import resources

from ..documents import parse_document


def _key(name: str) -> str:
    words = re.sub(r"[\s_-]", "", name.lower()).replace(",", ".")
    words = re.sub(r"^(?:4g)?(?:lte|eutra)(?:fdd|tdd)?(?:band|b)?0*", "lteb", words)
    words = re.sub(r"^(?:5g)?nr(?:band)?n?0*", "nrn", words)
    return words.replace("wlan", "wifi").replace("ghz", "").replace("mhz", "").removesuffix("g")


@cache
def _bands() -> dict[str, tuple[float, float]]:
    text = (resources.files(__package__) / "bands.yaml").read_text(encoding="utf-8")
    return {
        str(name): (float(entry["low"]), float(entry["high"]))
        for entry in parse_document(text, "bands.yaml").root["bands"]
        for name in entry["names"]
    }


@cache
def _by_key() -> dict[str, tuple[float, float]]:
    return {_key(name): span for name, span in _bands().items()}


def band_names() -> list[str]:
    return list(_bands())


def find_band(name: str) -> tuple[float, float] | None:
    """The band's ends in MHz."""
    return _by_key().get(_key(name)) if re.search("[A-FI-LN-SU-Y]", name.upper()) else None
