"""The names of positions: their spellings, and the headers that hold them."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...base.typed_numbers import normalise
from .vocabulary import has_any, lexicon, name_identity, plain_words, without_footnotes
from .wording import respelt

POSITION = "position"
_DISTANCE = re.compile(r"(?i)\d+(?:[.,]\d+)? ?[cm]m\b")


class Spelling(NamedTuple):
    """In "Top edge (5 mm)", top is the place, and the rest qualifies it."""

    place: str
    qualifier: str
    scheme: str  # directions, numbers or letters; empty for any other name

    def plainly_differs(self, other: "Spelling") -> bool:
        """Edge 1 may be the top, but it is not edge 2."""
        return bool(self.scheme) and self.scheme == other.scheme and self.place != other.place


@cache
def position_words(name: str) -> frozenset[str]:
    return frozenset(map(str, lexicon()["test_positions"][name]))


@lru_cache(maxsize=4096)
def spelling_of(text: str) -> Spelling:
    text = normalise(without_footnotes(text[:200])).replace("_", " ")
    qualifiers = [name_identity(distance) for distance in _DISTANCE.findall(text)]
    synonyms = lexicon()["test_positions"]["spellings"]
    known = position_words("directions") | position_words("qualifiers") | set(synonyms)
    places = []
    for written in plain_words(_DISTANCE.sub(" ", text)).split():
        word = written if written in known else respelt(written, known)
        word = str(synonyms.get(word, word))
        if word in position_words("qualifiers"):
            qualifiers.append(word)
        elif word not in position_words("fillers"):
            places.append(word)
    if not places:
        return Spelling(name_identity(text), "", "")
    return Spelling("".join(sorted(places, key=_order)), " ".join(qualifiers), _scheme(places))


def is_everywhere(text: str) -> bool:
    """A cell such as "All" or "Worst case" names no one position."""
    return spelling_of(text).place in position_words("everywhere")


def names_a_test(header: str) -> bool:
    """Test position does, and a bare Position may say where an antenna is mounted."""
    return has_any(plain_words(header), position_words("headers"))


def _order(word: str) -> str:
    """Left cheek is Cheek left, but point 1.2 is not point 2.1."""
    return word if word in position_words("directions") else ""


def _scheme(places: list[str]) -> str:
    if position_words("directions").issuperset(places):
        return "directions"
    if len(places) == 1 and places[0].isdigit():
        return "numbers"
    return "letters" if len(places) == 1 and len(places[0]) == 1 else ""


@cache
def _in_header() -> re.Pattern[str]:
    def any_of(*names: str) -> str:
        words = frozenset().union(*map(position_words, names))
        return f"(?:{'|'.join(sorted(words, key=lambda word: (-len(word), word)))})"

    direction = f"(?:{any_of('directions')}|rear)"
    place = f"(?:{direction}(?:[ _-]?{direction})?|{any_of('parts')})"
    whole = f"(?:{any_of('parts')}|laptop|tablet)"
    named = f"{place}(?:[ _-]?{any_of('qualifiers')})?(?: of (?:the )?{whole})?"
    numbered = rf"(?:test )?{any_of('numbered')}(?:[ _#-]*\d\d?|[ _#-]+[a-h])"
    return re.compile(rf"(?i)(?<![a-z])(?:{numbered}|{named})(?![a-z\d]|[ -]?(?:off|lobe|to)\b)")


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """Return the position that a header names, or nothing, and the rest of the header."""
    text = normalise(header[:200])
    found = _in_header().search(text)
    if found is None:
        return "", header
    rest = _in_header().sub(" ", text).replace("_", " ")
    rest = re.sub(r"(?i)\( *\)|\b(?:to|from|at|of|the|eut|dut)\b(?! ?\d)", " ", rest)
    return found[0].replace("_", " "), " ".join(rest.split()).strip(",:- ")
