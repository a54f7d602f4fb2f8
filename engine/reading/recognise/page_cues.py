"""Tells from the plain text of a page whether it may bear on the reading of a report.

The text may be hidden, struck or out of order, so it only chooses pages and is never an input.
"""

import re
from functools import cache

from ...base.typed_numbers import normalise
from ...rulebook.locations import bundled_with
from .vocabulary import has_any, lexicon, pattern, plain_words, word_list

# These are sought in the text without its spaces, because a narrow cell may break a unit.
_UNIT = re.compile(
    r"(?i:dB[mWidµμu)\]]|\ddB|Hz|watt|[VA]/m|W/)|[mkµμun\d(\[]W|m[wW]|[(\[][cm]?m[)\]]"
    r"|[\d(\[][µμumn]T(?![a-z])"
)
_DISTANCE = re.compile(
    r"(?i)\d\s?[cmk]?m\b|\b([cm]m|ft|feet|foot|inch(es)?|(centi|milli)?met(er|re)s?)\b"
)
_EQUATION = re.compile(r"[=≈]\s*[-−(\[]*\s*\.?\d")
_PATTERNS = ("suspicious", "together")
_CUES = ("adverse", "required", "exposure", "sum", "selects_a_page")


def may_bear_on_reading(text: str) -> bool:
    """Tell whether it has a unit, an equation, a citation, or a word that the reader acts on."""
    if _UNIT.search("".join(text.split())) or _DISTANCE.search(text) or _EQUATION.search(text):
        return True
    lowered = normalise(text).lower()
    if any(pattern(name).search(lowered) for name in _PATTERNS):
        return True
    if any(re.search(words, lowered) for words in lexicon()["technologies"].values()):
        return True
    words = plain_words(text)
    if any(has_any(words, word_list(name)) for name in _CUES):
        return True
    squeezed = _squeezed(lowered)
    return any(citation in squeezed for citation in _citations())


@cache
def _citations() -> frozenset[str]:
    names = set()
    for file in bundled_with("cited_as:"):
        for name in file.root.get("cited_as", ()):
            names.add(_squeezed(normalise(name).lower()))
    return frozenset(names)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s-]", "", text)
