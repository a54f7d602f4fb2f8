"""What a column's header means, by the synonyms in the data file beside this module."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ...base.documents import Map, read_data
from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.numerals import tidy
from ...base.spelling import find_unit
from ...base.units import UNITS, VALUE_DIMENSIONS
from ...model.device import DETAIL_KEYS
from ...model.fields import FIELDS, WORD_KEYS
from ..headings import key_heading

CLAIMED = "claimed."
INPUT_KEYS = (*FIELDS, *WORD_KEYS)
DEVICE_KEYS = ("ruleset", "tier", *(key for key in DETAIL_KEYS if key != "notes"))
_OTHER_KEYS = ("name", "label", "radio", "device", "band", "ignore", *DEVICE_KEYS)
_CLAIM_KEYS = tuple(CLAIMED + name for name in (*VALUE_DIMENSIONS, "ratio"))
_HARMLESS = (None, "frequency", "time")  # dimensions
_MAX_HEADER = 200
_AT = re.compile(r"(?:\bat\b|@) ?(?:[rd] ?= ?)?(\d[\d.,]* ?([a-z]+))\b", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING = re.compile(r"(?:[ _]in)?[ _,/]+([A-Za-z]+(?:[/_][A-Za-z]+2?)?)$|(%)$")


class Meaning(NamedTuple):
    key: str | None  # None for an unknown header
    unit: str | None = None  # as spelt
    at: str | None = None  # the distance in "Pd at 20 cm"


Overrides = Mapping[str, Meaning]  # by `header_identity`


@cache
def vocabulary() -> Map:
    return read_data(__file__, "headers.yaml")


def plain_words(text: str) -> str:
    spellings = vocabulary()["spellings"]
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower())
    return " ".join(spellings.get(word, word) for word in words)


@cache
def _keys() -> dict[str, str]:
    own = {plain_words(key): key for key in (*INPUT_KEYS, *_OTHER_KEYS, *_CLAIM_KEYS)}
    listed = vocabulary()["synonyms"].items()
    return own | {plain_words(name): str(key) for key, names in listed for name in names}


def _readings(text: str) -> Iterator[tuple[str, str | None]]:
    """Each way to split a header into words and a unit."""
    units = [found for found in _BRACKETED.finditer(text) if find_unit(found[1])]
    if len(units) == 1:
        yield text.replace(units[0][0], " "), units[0][1].strip()
    elif not units:
        for start in range(len(text)):
            if (found := _TRAILING.match(text, start)) and find_unit(found[1] or found[2]):
                yield text[:start], found[1] or found[2]
        yield text.removeprefix("%"), "%" if text.startswith("%") else None


@cache
def interpret(header: str) -> Meaning:
    text = tidy(header[:_MAX_HEADER]).rstrip(":* ")
    with suppress(BadValueError):
        if heading := key_heading(text.lower()):
            # The spelling tells mW from MW.
            return Meaning(heading.key, text[len(heading.key) + 1 :] or None)
    found = _AT.search(text)
    at = found[1] if found and _dimension(found[2]) == "distance" else None
    readings = list(_readings((_AT.sub(" ", text) if at else text).replace("( )", "").strip()))
    for words, unit in readings:
        key = _keys().get(plain_words(words))
        # "Power density (S)" names a symbol, and "Gain (G)" no gigahertz.
        if key and not (unit in ("S", "s", "G", "g") and key != "frequency"):
            is_factor = key == "gain" and unit is None and "numeric" in words.lower()
            return Meaning(_by_unit(key, _dimension(unit)), "numeric" if is_factor else unit, at)
    if (bare := re.sub(r" ?\([SsGg]\)", "", text)) != text:
        return interpret(bare)
    return Meaning(None, readings[0][1] if readings else None, at)


def _dimension(spelling: str | None) -> str | None:
    return UNITS[unit].dimension if spelling and (unit := find_unit(spelling)) else None


def _by_unit(key: str, dimension: str | None) -> str | None:
    """A unit can show that a header means something else: "Antenna (dBi)" is no label."""
    if (key, dimension) == ("tune_up", "power"):
        return "target_power"
    if (key, dimension) == ("ignore", "power density"):
        return f"{CLAIMED}power_density"
    return None if key in _OTHER_KEYS and dimension not in _HARMLESS else key


def meaning_of(header: str, overrides: Overrides) -> Meaning:
    own = interpret(header)
    chosen = overrides.get(header_identity(header))
    return Meaning(chosen.key, chosen.unit or own.unit, own.at) if chosen else own


def is_suspicious(header: str, cells: Sequence[str]) -> bool:
    """Whether an unknown column may bear on exposure, by its words or its units."""
    words, stems = plain_words(header), vocabulary()["suspicious"]
    if any(stem in words if len(stem) > 4 else f" {stem}" in f" {words}" for stem in stems):
        return True
    endings = (re.search(r"[\d ]([A-Za-z/%]+2?)$", tidy(cell[:_MAX_HEADER])) for cell in cells)
    spelt = [interpret(header).unit, tidy(header), *(found[1] for found in endings if found)]
    has_tolerance = any("±" in tidy(text[:_MAX_HEADER]) for text in (header, *cells))
    return has_tolerance or any(_dimension(unit) not in _HARMLESS for unit in spelt)


def read_overrides(options: Mapping[str, str] | Sequence[str]) -> dict[str, Meaning]:
    """From `Header=key`, where the key may carry a unit: `Pout=power_dbm`."""
    if isinstance(options, Mapping):
        options = [f"{header}={key}" for header, key in options.items()]
    overrides = {}
    for option in options:
        header, found, key = option.rpartition("=")
        if not found:
            remedy = 'write --column "Pout=power_dbm", or --column "Pout=ignore"'
            raise InputError(Problem(f"--column '{option}' has no '='", remedy))
        if (meaning := interpret(key.strip() or "ignore")).key is None:
            remedy = suggest(key, (*INPUT_KEYS, *_OTHER_KEYS, *_CLAIM_KEYS))
            raise InputError(Problem(f"--column: '{key}' is no key", remedy))
        overrides[header_identity(header)] = meaning
    return overrides


def header_identity(header: str) -> str:
    return tidy(header).lower().replace(" ", "")
