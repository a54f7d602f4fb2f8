"""Finds what a header means from its unit and its words, by the `rules` of the lexicon."""

import re
from functools import cache
from typing import NamedTuple

from ...base.units import UNITS
from ..columns.cells import CHAIN, EACH, FACTOR, NEGATIVE
from .vocabulary import lexicon, plain_words, technologies

BARE = "bare"  # in place of the dimension, where there is no unit

# "chain 0", "antenna b" or "aux".
_ONE_CHAIN = re.compile(
    r"\b(?:antenna|chain|port|tx|path|core) (?P<number>\d|[a-d])\b(?! \d)|\b(?P<name>main|aux)\b"
)
# "chain 0 1" or "antenna 1 antenna 2", which were typed with a plus sign.
_ALL_CHAINS = re.compile(r"\b(?:antenna|chain|port) \d(?: (?:antenna |chain |port )?\d)+\b")
_EACH_CHAIN = re.compile(r"\b(?:per|each|single) (?:chain|antenna|port)\b")  # "per chain"
# A duty cycle may be given as two factors. These words tell which one a column holds.
_DUTY_FACTORS = {"mode": "mode", "transmitting": "time", "receive": "time", "rx": "time"}
# Some rule needs each of these, but none names a quantity by itself.
_COMMON_WORDS = (
    "mode type band channel antenna tx measured calculated range 1 10 no number exposure"
)


class RuleMatch(NamedTuple):
    """What a rule makes of a header."""

    key: str
    part: str  # what tells the column from another of the same key
    unknown_words: str  # those that the rule passed over


class _HeaderRule(NamedTuple):
    """One entry under `rules` in the lexicon."""

    key: str
    units: frozenset[str]  # or dimensions
    needed_words: list[frozenset[str]]  # a header must have one word of each set
    allowed_words: frozenset[str]
    takes_unknown_words: bool
    takes_any_word: bool


@cache
def _word_set(name: str) -> frozenset[str]:
    """Return an entry of the lexicon that is written as words between spaces."""
    return frozenset(lexicon()[name].split())


@cache
def _header_rules() -> list[_HeaderRule]:
    always_allowed = _word_set("neutral") | _word_set("variants")
    rules = []
    for entry in lexicon()["rules"]:
        needed_words = [frozenset(words.split("|")) for words in entry["needs"]]
        optional_words = entry.get("may", "").split()
        rule = _HeaderRule(
            key=str(entry["key"]),
            units=frozenset(entry["of"]),
            needed_words=needed_words,
            allowed_words=always_allowed.union(optional_words, *needed_words),
            takes_unknown_words="open" in entry,
            takes_any_word="any" in entry,
        )
        rules.append(rule)
    return rules


@cache
def _meaningful_words() -> frozenset[str]:
    """Return the words that no rule may pass over."""
    needed_words: set[str] = set()
    for rule in _header_rules():
        needed_words.update(*rule.needed_words)
    return _word_set("changing").union(needed_words.difference(_COMMON_WORDS.split()))


@cache
def header_words() -> frozenset[str]:
    """Return every word of the lexicon's header rules and synonyms."""
    words = set(_meaningful_words())
    for rule in _header_rules():
        words.update(rule.allowed_words)
    for headers in lexicon()["synonyms"].values():
        words.update(" ".join(headers).split())
    return frozenset(words)


def changes_meaning(text: str) -> bool:
    """Tell whether the text has a word that makes a quantity another one, as "reflected" does."""
    return not _word_set("changing").isdisjoint(plain_words(text).split())


def positions_in(words: str) -> frozenset[str]:
    """Return those of the words that say where SAR was measured, such as "head"."""
    return _word_set("positions").intersection(words.split())


def split_chain(words: str) -> tuple[str, str]:
    """Return the words without those that name a chain, and the part that those stand for."""
    if _ALL_CHAINS.search(words):
        return _ALL_CHAINS.sub("total", words), ""
    if chain := _ONE_CHAIN.search(words):
        chain_name = chain["number"] or chain["name"]
        return words.replace(chain[0], ""), CHAIN + chain_name
    if each_chain := _EACH_CHAIN.search(words):
        return words.replace(each_chain[0], ""), EACH
    return words, ""


def match_rule(words: str, unit: str | None, typed_header: str) -> RuleMatch | None:
    """Apply the first rule that fits a header's plain words and its unit."""
    words, chain = split_chain(words)
    dimension = UNITS[unit].dimension if unit else BARE
    word_set = set(words.split())
    if chain and not word_set & _meaningful_words() and dimension in ("power", "gain"):
        word_set.add(dimension)  # as in "Chain 0 (dBm)"
    for rule in _header_rules():
        if rule.units.isdisjoint((unit, dimension)):
            continue
        if not all(alternatives & word_set for alternatives in rule.needed_words):
            continue
        unknown = set() if rule.takes_any_word else word_set - rule.allowed_words
        may_pass_over = rule.takes_unknown_words and unit and not unknown & _meaningful_words()
        if unknown and not may_pass_over:
            continue
        passed_over = [word for word in words.split() if word in unknown]
        if not passed_over:
            passed_over = sorted(technologies(typed_header))
        part = chain or _variant(word_set, dimension)
        return RuleMatch(rule.key, part, " ".join(passed_over))
    return None


def _variant(words: set[str], dimension: str) -> str:
    """Return what tells this column from another of the same key, such as "peak"."""
    factor_words = words & _DUTY_FACTORS.keys()
    if factor_words and words & {"duty", "time"}:
        return FACTOR + _DUTY_FACTORS[min(factor_words)]
    if NEGATIVE in words:
        return NEGATIVE
    variant_words = words & (_word_set("variants") | {"directional"})
    if dimension == "SAR":
        variant_words |= words & _word_set("positions")
    return " ".join(sorted(variant_words))
