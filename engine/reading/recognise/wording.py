"""Finds what a header means from its unit and its words, by the `rules` of the vocabulary."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...base.units import UNITS
from ..columns.cells import CHAIN, EACH, FACTOR, NEGATIVE
from .vocabulary import lexicon, plain_words, technologies

BARE = "bare"  # in place of the dimension, where there is no unit
_CHAIN = re.compile(r"\b(?:antenna|chain|port|tx|path|core) (\d|[a-d])\b(?! \d)|\b(main|aux)\b")
_ALL_CHAINS = re.compile(r"\b(?:antenna|chain|port) \d(?: (?:antenna |chain |port )?\d)+\b")
_EACH_CHAIN = re.compile(r"\b(?:per|each|single) (?:chain|antenna|port)\b")
_SHORTEST_MISSPELT = 4
_FACTORS = {"mode": "mode", "transmitting": "time", "receive": "time", "rx": "time"}
# Some rule needs each of these, but none names a quantity by itself.
_COMMON = "mode type band channel antenna tx measured calculated range 1 10 no number exposure"


class Match(NamedTuple):
    key: str
    part: str = ""
    strange: str = ""  # words that were passed over without being known


class _HeaderRule(NamedTuple):
    key: str
    units: frozenset[str]  # or dimensions
    needs: list[frozenset[str]]  # a word of each
    allows: frozenset[str]
    takes_unknown_words: bool
    takes_any_word: bool


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(lexicon()[name].split())


@cache
def _rules() -> list[_HeaderRule]:
    rules = []
    for entry in lexicon()["rules"]:
        needs = [frozenset(words.split("|")) for words in entry["needs"]]
        further = entry.get("may", "").split()
        allows = _listed("neutral").union(_listed("variants"), further, *needs)
        units = frozenset(entry["of"])
        rules.append(
            _HeaderRule(str(entry["key"]), units, needs, allows, "open" in entry, "any" in entry)
        )
    return rules


@cache
def _meaningful() -> frozenset[str]:
    """Return the words that no rule may pass over."""
    needed: set[str] = set()
    for rule in _rules():
        needed.update(*rule.needs)
    return _listed("changing").union(needed.difference(_COMMON.split()))


@cache
def known_words() -> frozenset[str]:
    words = set(_meaningful())
    for rule in _rules():
        words.update(rule.allows)
    for headers in lexicon()["synonyms"].values():
        words.update(" ".join(headers).split())
    return frozenset(words)


def changes_meaning(text: str) -> bool:
    return not _listed("changing").isdisjoint(plain_words(text).split())


def positions_in(words: str) -> frozenset[str]:
    return _listed("positions").intersection(words.split())


def in_english(text: str) -> str:
    """Return plain words. Of a header in two languages, return those in Latin letters."""
    text = re.sub(r"\b[dl]'|\([a-z]( ?[-+*/x] ?[a-z])+\)", " ", text)
    latin = plain_words(re.sub(r"[^\x00-\u024f]+", " ", text))
    if re.search("[a-z]{4}|gain|erp", latin) and not text.isascii():
        text = latin
    for sign, word in lexicon()["ideograms"].items():
        text = text.replace(sign, f" {word} ")
    words: list[str] = []
    for word in plain_words(text).split():
        if word.isdigit() or word not in words:
            words.append(word)
    return " ".join(words)


def respelt(words: str, known: frozenset[str]) -> str:
    """Join the words that a narrow cell broke, and put one wrong letter in a word right."""
    whole: list[str] = []
    for word in words.split():
        are_both_known = bool(whole) and whole[-1] in known and word in known
        if whole and whole[-1] + word in known and not are_both_known:
            whole[-1] += word
        else:
            whole.append(word)
    return plain_words(" ".join(_corrected(word, known) for word in whole))


@lru_cache(maxsize=8192)
def _corrected(word: str, known: frozenset[str]) -> str:
    if word in known or len(word) < _SHORTEST_MISSPELT or not word.isalpha():
        return word
    near = [other for other in _starting_with(word[0], known) if _is_near(word, other)]
    meanings = set(map(plain_words, near))
    return meanings.pop() if len(meanings) == 1 else word


@lru_cache(maxsize=256)
def _starting_with(letter: str, known: frozenset[str]) -> list[str]:
    """Return the known words with this first letter that are long enough to be misspelt."""
    return [word for word in known if len(word) >= _SHORTEST_MISSPELT and word[0] == letter]


def _is_near(word: str, other: str) -> bool:
    """Whether one letter is wrong, missing, extra or swapped with the next."""
    if abs(len(word) - len(other)) > 1:
        return False
    same = 0
    while word[same : same + 1] == other[same : same + 1] and same < len(word):
        same += 1
    one, two = word[same:], other[same:]
    is_swap = one[:2] == two[1::-1] and one[2:] == two[2:]
    is_wrong_letter = one[1:] == two[1:] and len(word) > _SHORTEST_MISSPELT
    return one[1:] == two or one == two[1:] or is_swap or is_wrong_letter


def chain_part(words: str) -> tuple[str, str]:
    """Return the words without those that name a chain, and the part that those stand for."""
    if _ALL_CHAINS.search(words):
        return _ALL_CHAINS.sub("total", words), ""
    if found := _CHAIN.search(words):
        return words.replace(found[0], ""), CHAIN + (found[1] or found[2])
    if found := _EACH_CHAIN.search(words):
        return words.replace(found[0], ""), EACH
    return words, ""


def match(words: str, unit: str | None, text: str) -> Match | None:
    """Return the first rule's key that fits. `text` is the header as typed."""
    words, part = chain_part(words)
    dimension = UNITS[unit].dimension if unit else BARE
    present = set(words.split())
    if part and not present & _meaningful() and dimension in ("power", "gain"):
        present.add(dimension)  # as in "Chain 0 (dBm)"
    for rule in _rules():
        if rule.units.isdisjoint((unit, dimension)):
            continue
        if not all(needed & present for needed in rule.needs):
            continue
        unknown = set() if rule.takes_any_word else present - rule.allows
        may_pass_over = rule.takes_unknown_words and unit and not unknown & _meaningful()
        if unknown and not may_pass_over:
            continue
        strange = [word for word in words.split() if word in unknown] or sorted(technologies(text))
        return Match(rule.key, part or _variant(present, dimension), " ".join(strange))
    return None


def _variant(present: set[str], dimension: str) -> str:
    """Return what tells this column from another of the same key."""
    kinds = present & _FACTORS.keys()
    if kinds and present & {"duty", "time"}:
        return FACTOR + _FACTORS[min(kinds)]
    if NEGATIVE in present:
        return NEGATIVE
    apart = present & (_listed("variants") | {"directional"})
    if dimension == "SAR":
        apart |= present & _listed("positions")
    return " ".join(sorted(apart))
