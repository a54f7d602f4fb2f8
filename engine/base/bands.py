"""Band names, such as LTE B12, from the data file beside this module."""

import re
from functools import cache

from .documents import read_data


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
    return _by_key().get(_key(name)) if re.search("[A-FI-LN-SU-Y]", name.upper()) else None
