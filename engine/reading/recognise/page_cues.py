"""Tells from the plain text of a page whether it may affect the reading of a report.

The text may be hidden, struck or out of order, so it only chooses pages and is never an input.
"""

import re
from functools import cache

from ...base.typed_numbers import normalise
from ...rulebook.locations import bundled_with
from .vocabulary import has_any, lexicon, pattern, plain_words, word_list

# "dBm", "MHz", "V/m", "5W", "(cm)" or "2uT". These are sought in the text without its spaces,
# because a narrow cell may break a unit.
_UNIT = re.compile(
    r"(?i:dB[mWidµμu)\]]|\ddB|Hz|watt|[VA]/m|W/)|[mkµμun\d(\[]W|m[wW]|[(\[][cm]?m[)\]]"
    r"|[\d(\[][µμumn]T(?![a-z])"
)
# "20 cm", "3m" or "inches".
_DISTANCE = re.compile(
    r"(?i)\d\s?[cmk]?m\b|\b([cm]m|ft|feet|foot|inch(es)?|(centi|milli)?met(er|re)s?)\b"
)
_EQUATION = re.compile(r"[=≈]\s*[-−(\[]*\s*\.?\d")  # "= 0.5" or "≈ (2"
_SPACE_OR_HYPHEN = re.compile(r"[\s-]")
# The entries of the lexicon that make a page worth reading.
_PATTERN_NAMES = ("suspicious", "together")
_CUE_NAMES = ("adverse", "required", "exposure", "sum", "selects_a_page")


def may_bear_on_reading(text: str) -> bool:
    """Tell whether a page has a unit, an equation, a citation or a word that the reader uses."""
    if _UNIT.search("".join(text.split())) or _DISTANCE.search(text) or _EQUATION.search(text):
        return True
    lowered = normalise(text).lower()
    if any(pattern(name).search(lowered) for name in _PATTERN_NAMES):
        return True
    if any(re.search(regex, lowered) for regex in lexicon()["technologies"].values()):
        return True
    words = plain_words(text)
    if any(has_any(words, word_list(name)) for name in _CUE_NAMES):
        return True
    unspaced = _SPACE_OR_HYPHEN.sub("", lowered)
    return any(citation in unspaced for citation in _citations())


@cache
def _citations() -> frozenset[str]:
    """Return the names by which reports cite the bundled rules, without spaces or hyphens."""
    names = set()
    for file in bundled_with("cited_as:"):
        for name in file.root.get("cited_as", ()):
            names.add(_SPACE_OR_HYPHEN.sub("", normalise(name).lower()))
    return frozenset(names)
