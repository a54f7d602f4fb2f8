"""Reads the labels of a report, where a printed result can confirm what a label only suggests."""

from functools import cached_property

from ...base.typed_numbers import normalise
from ...base.units import UNITS, find_unit
from .headers import CLAIMED, Headers, Meaning, header_readings
from .vocabulary import has_any, lexicon, plain_words, without_footnotes
from .wording import BARE, chain_part

GUESSED = "by its unit"  # in place of the strange words of a header that no rule knows


class ReportHeaders(Headers):
    """A label that no rule knows is read by its unit, and by the few words that narrow it."""

    @cached_property
    def _guessed(self) -> dict[str, Meaning]:
        """The meanings found so far. A long report repeats its headers on page after page."""
        return {}

    def interpret(self, header: str) -> Meaning:
        if header not in self._guessed:
            self._guessed[header] = self._by_rules_or_unit(header)
        return self._guessed[header]

    def _by_rules_or_unit(self, header: str) -> Meaning:
        meaning = super().interpret(header)
        text = normalise(without_footnotes(header[:200]))
        if meaning.key not in (None, "ignore") or not text:
            return meaning
        words, unit = next(header_readings(text), (text, meaning.unit))
        key, _ = self.guess(self.words_of(words), find_unit(unit) if unit else None)
        if key is None or (meaning.key == "ignore" and not key.startswith(CLAIMED)):
            return meaning
        return Meaning(key, unit, meaning.at, chain_part(plain_words(words))[1], GUESSED)

    def by_rules(self, header: str) -> Meaning:
        """Return what the header means without any guess."""
        return super().interpret(header)

    def guess(self, words: str, unit: str | None) -> tuple[str | None, bool]:
        """Return the key that plain words and a unit suggest, and whether a word bore it out."""
        by_unit = lexicon()["by_unit"]
        dimension = UNITS[unit].dimension if unit else BARE
        for entry in by_unit.get(unit) or by_unit.get(dimension, ()):
            key = str(entry["key"]) if "key" in entry else None
            if "words" not in entry:
                return key, False
            # An empty list is for a unit that says enough by itself.
            if not entry["words"] or has_any(words, map(plain_words, entry["words"])):
                return key, True
        return None, False


def tier_named(text: str) -> str:
    """Return the tier that a text names, if it names only one."""
    words = plain_words(text)
    tiers = [str(tier) for tier, names in lexicon()["tiers"].items() if has_any(words, names)]
    return tiers[0] if len(tiers) == 1 else ""
