"""Reads the labels of a report, where a reported result can confirm what a label only suggests."""

from functools import cached_property
from typing import NamedTuple

from ...base.typed_numbers import normalise
from ...base.units import UNITS, find_unit
from .headers import CLAIMED, MAX_HEADER_LENGTH, Headers, Meaning, unit_splits
from .vocabulary import has_any, lexicon, plain_words, without_footnotes
from .wording import BARE, split_chain

GUESSED = "by its unit"  # in place of the unknown words of a header that no rule knows


class KeyGuess(NamedTuple):
    """The key that a unit suggests for a label."""

    key: str | None  # None if the quantity is neither an input nor a result
    is_supported: bool  # by a word of the label, and not by the unit alone


class ReportHeaders(Headers):
    """Reads a label that no rule knows by its unit, and by the few words that narrow it."""

    @cached_property
    def _meanings_with_guesses(self) -> dict[str, Meaning]:
        """Hold the meanings found so far. A long report repeats its headers on page after page."""
        return {}

    def interpret(self, header: str) -> Meaning:
        if header not in self._meanings_with_guesses:
            self._meanings_with_guesses[header] = self._by_rules_or_unit(header)
        return self._meanings_with_guesses[header]

    def _by_rules_or_unit(self, header: str) -> Meaning:
        meaning = self.by_rules(header)
        text = normalise(without_footnotes(header[:MAX_HEADER_LENGTH]))
        if meaning.key not in (None, "ignore") or not text:
            return meaning
        splits = unit_splits(text)
        words, unit = splits[0] if splits else (text, meaning.unit)
        key = self.guess(words, find_unit(unit) if unit else None).key
        if key is None or (meaning.key == "ignore" and not key.startswith(CLAIMED)):
            return meaning
        _, chain = split_chain(plain_words(words))
        return Meaning(key, unit, meaning.at, chain, GUESSED)

    def by_rules(self, header: str) -> Meaning:
        """Return what the header means without any guess."""
        return super().interpret(header)

    def guess(self, label: str, unit: str | None) -> KeyGuess:
        """Return the key that a label and a unit suggest, once its spelling is corrected."""
        return guess_key(self.words_of(label), unit)


def guess_key(words: str, unit: str | None) -> KeyGuess:
    """Return the key that plain words and a unit suggest, by `by_unit` in the lexicon."""
    by_unit = lexicon()["by_unit"]
    dimension = UNITS[unit].dimension if unit else BARE
    entries = by_unit.get(unit) or by_unit.get(dimension, ())
    for entry in entries:
        key = str(entry["key"]) if "key" in entry else None
        if "words" not in entry:
            return KeyGuess(key, is_supported=False)
        # An empty list is for a unit that says enough by itself.
        if not entry["words"] or has_any(words, map(plain_words, entry["words"])):
            return KeyGuess(key, is_supported=True)
    return KeyGuess(None, is_supported=False)


def tier_named(text: str) -> str:
    """Return the tier that a text names, or nothing unless it names exactly one."""
    words = plain_words(text)
    tiers = [str(tier) for tier, names in lexicon()["tiers"].items() if has_any(words, names)]
    return tiers[0] if len(tiers) == 1 else ""
