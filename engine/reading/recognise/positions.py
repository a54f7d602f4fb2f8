"""Recognises the names of test positions, in cells and in headers."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...base.typed_numbers import normalise
from .spelling import correct_spelling
from .vocabulary import has_any, lexicon, name_identity, plain_words, without_footnotes

POSITION = "position"
_MAX_TEXT_LENGTH = 200

_DISTANCE = re.compile(r"(?i)\d+(?:[.,]\d+)? ?[cm]m\b")  # "5 mm" or "1,5cm"
# What is left of "Distance to the top of EUT" or "SAR (top)" around the position that was taken
# out. The "at" of "at 5 mm" stays.
_LEFTOVER_WORDS = re.compile(r"(?i)\( *\)|\b(?:to|from|at|of|the|eut|dut)\b(?! ?\d)")


class Spelling(NamedTuple):
    """A position's name in parts. In "Top edge (5 mm)", top is the place; the rest qualify it."""

    place: str
    qualifier: str
    scheme: str  # directions, numbers or letters; empty for any other name

    def plainly_differs(self, other: "Spelling") -> bool:
        """Tell whether the two cannot be one place. Edge 1 may be the top, but it is not edge 2."""
        return bool(self.scheme) and self.scheme == other.scheme and self.place != other.place


@cache
def position_words(name: str) -> frozenset[str]:
    """Return one of the lists under `test_positions` in the lexicon."""
    return frozenset(map(str, lexicon()["test_positions"][name]))


@lru_cache(maxsize=4096)
def spelling_of(text: str) -> Spelling:
    """Split the name of a position into its parts, so that "Rear side" has the place of "Back"."""
    text = normalise(without_footnotes(text[:_MAX_TEXT_LENGTH])).replace("_", " ")
    qualifiers = [name_identity(distance) for distance in _DISTANCE.findall(text)]
    synonyms = lexicon()["test_positions"]["spellings"]
    dictionary = position_words("directions") | position_words("qualifiers") | set(synonyms)
    place_words = []
    for word in plain_words(_DISTANCE.sub(" ", text)).split():
        if word not in dictionary:
            word = correct_spelling(word, dictionary)
        word = str(synonyms.get(word, word))
        if word in position_words("qualifiers"):
            qualifiers.append(word)
        elif word not in position_words("fillers"):
            place_words.append(word)
    if not place_words:
        return Spelling(name_identity(text), "", "")
    place = "".join(sorted(place_words, key=_sort_key))
    return Spelling(place, " ".join(qualifiers), _naming_scheme(place_words))


def is_everywhere(text: str) -> bool:
    """Tell whether a cell stands for every position, as "All" or "Worst case" does."""
    return spelling_of(text).place in position_words("everywhere")


def names_a_test(header: str) -> bool:
    """Tell whether a header is about the test, as "Test position" is.

    A bare "Position" may say where an antenna is mounted.
    """
    return has_any(plain_words(header), position_words("headers"))


def _sort_key(word: str) -> str:
    """Sort only the directions: Left cheek is Cheek left, but point 1.2 is not point 2.1."""
    return word if word in position_words("directions") else ""


def _naming_scheme(place_words: list[str]) -> str:
    if position_words("directions").issuperset(place_words):
        return "directions"
    if len(place_words) != 1:
        return ""
    if place_words[0].isdigit():
        return "numbers"
    return "letters" if len(place_words[0]) == 1 else ""


def _any_word_of(list_name: str) -> str:
    """Return a regular expression for any word of a list, with the longer words tried first."""
    words = sorted(position_words(list_name), key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(words)})"


@cache
def _position_in_header() -> re.Pattern[str]:
    direction = f"(?:{_any_word_of('directions')}|rear)"
    # "top", "left cheek" or "keyboard"
    place = f"(?:{direction}(?:[ _-]?{direction})?|{_any_word_of('parts')})"
    device_part = f"(?:{_any_word_of('parts')}|laptop|tablet)"
    # "top edge" or "bottom side of the laptop"
    named = f"{place}(?:[ _-]?{_any_word_of('qualifiers')})?(?: of (?:the )?{device_part})?"
    # "edge 1" or "test position A"
    numbered = rf"(?:test )?{_any_word_of('numbered')}(?:[ _#-]*\d\d?|[ _#-]+[a-h])"
    # "Back-off", "back lobe" and "front to back" name no position.
    return re.compile(rf"(?i)(?<![a-z])(?:{numbered}|{named})(?![a-z\d]|[ -]?(?:off|lobe|to)\b)")


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """Return the position that a header names, or nothing, and the rest of the header."""
    text = normalise(header[:_MAX_TEXT_LENGTH])
    position = _position_in_header().search(text)
    if position is None:
        return "", header
    remainder = _position_in_header().sub(" ", text).replace("_", " ")
    remainder = _LEFTOVER_WORDS.sub(" ", remainder)
    remainder = " ".join(remainder.split()).strip(",:- ")
    return position[0].replace("_", " "), remainder


def position_in(header: str) -> str:
    """Return the position that a header names, or nothing."""
    position, _ = split_header(header)
    return position
