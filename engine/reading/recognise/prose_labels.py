"""Finds which quantity the label of a number in a report's text stands for."""

import re
from typing import NamedTuple

from ...base.units import UNITS, find_unit
from .headers import CLAIMED, limit_key, unit_splits
from .report_headers import ReportHeaders
from .vocabulary import mentions, plain_words

MAX_WORDS_BEFORE = 8  # that say what the number after them is
_SYMBOLS_LIKE_UNITS = "SsGgM"  # in a label, "(S)" is a power density and "(G)" a gain
_EQUALS_SIGN = re.compile(r"[=≈]")


class KeyAndUnit(NamedTuple):
    key: str | None  # None if the number is neither an input nor a result
    unit: str | None


def without_signs(label: str) -> str:
    """Return a label with single spaces, and without punctuation at its ends."""
    return " ".join(label.split()).strip(" :=≈,.*-")


def read_label(label: str, unit: str | None, lead_in: str, headers: ReportHeaders) -> KeyAndUnit:
    """Return the key and the unit of a labelled number.

    `unit` is the one after the number, and `lead_in` the line that opens the list it is in.
    """
    if lead_in and unit and not mentions(label, "quantity_names"):
        guess = headers.guess(lead_in, unit)
        if guess.key and guess.is_supported:
            return KeyAndUnit(guess.key, unit)
    words, unit = _words_and_unit(_nearest_label(label), unit, headers)
    guess = headers.guess(words, unit)
    if unit and guess.key is None and guess.is_supported:
        return KeyAndUnit(None, unit)  # its words show it to be something else
    if key := key_by_rules(words.strip(), unit, headers):
        return KeyAndUnit(key, unit)
    if unit is None and len(words.split()) > MAX_WORDS_BEFORE:
        return KeyAndUnit(None, None)
    if unit and not guess.is_supported:
        guess = headers.guess(label, unit)  # the rest of the label may say more
    return KeyAndUnit(guess.key, unit)


def _nearest_label(label: str) -> str:
    """Return the innermost label on the left of an equation: the Gain of "WLAN: Gain = G"."""
    sides = [side for side in _EQUALS_SIGN.split(label) if plain_words(side)]
    if not sides:
        return ""
    parts = [part for part in sides[0].split(":") if plain_words(part)]
    return without_signs(parts[-1]) if parts else ""


def _words_and_unit(label: str, unit: str | None, headers: ReportHeaders) -> tuple[str, str | None]:
    """Take the unit out of a label, if it fits the number. The number's unit comes first."""
    splits = unit_splits(label)
    words, spelling = splits[0] if splits else (label, None)
    label_unit = None
    if spelling and spelling not in _SYMBOLS_LIKE_UNITS:
        label_unit = find_unit(spelling)
    if label_unit is None or (unit and UNITS[label_unit].dimension != UNITS[unit].dimension):
        words = label
    unit = unit or label_unit
    if unit is None and "numeric" in headers.words_of(label).split():
        unit = "numeric"
    return words, unit


def key_by_rules(label: str, unit: str | None, headers: ReportHeaders) -> str | None:
    """Return the input or the result that a label would be as a header, if the unit fits it."""
    if unit is not None and f"({unit})" not in label:
        label = f"{label} ({unit})"
    key = headers.by_rules(label).key or ""
    if key == f"{CLAIMED}limit" and unit:
        return limit_key(UNITS[unit].dimension)
    if key in headers.quantities:
        if unit is None or unit == "dB":
            return key
        return key if headers.quantities[key].dimension == UNITS[unit].dimension else None
    if not key.startswith(CLAIMED):
        return None
    dimension = headers.vocabulary.dimension_of(key.removeprefix(CLAIMED))
    if unit and dimension not in (None, UNITS[unit].dimension):
        return None
    return key
