"""Translates the words of a header into English, and corrects broken and misspelt ones."""

import re
from functools import lru_cache

from .vocabulary import lexicon, plain_words

_MIN_MISSPELT_LENGTH = 4  # a shorter word is too like other words to be corrected
# The French "d'" and "l'", and a formula over column letters such as "(a + b)".
_ELISION_OR_FORMULA = re.compile(r"\b[dl]'|\([a-z]( ?[-+*/x] ?[a-z])+\)")
_NON_LATIN_TEXT = re.compile(r"[^\x00-\u024f]+")  # such as "频率"
_LATIN_WORD = re.compile("[a-z]{4}|gain|erp")  # such as "power", but not a unit such as "dbm"


def in_english(text: str) -> str:
    """Return a header's plain words, each once. Of two languages, the one in Latin letters wins."""
    text = _ELISION_OR_FORMULA.sub(" ", text)
    latin_words = plain_words(_NON_LATIN_TEXT.sub(" ", text))
    if _LATIN_WORD.search(latin_words) and not text.isascii():
        text = latin_words
    for ideograms, translation in lexicon()["ideograms"].items():
        text = text.replace(ideograms, f" {translation} ")
    words: list[str] = []
    for word in plain_words(text).split():
        if word.isdigit() or word not in words:
            words.append(word)
    return " ".join(words)


def correct_spelling(words: str, dictionary: frozenset[str]) -> str:
    """Join the words that a narrow cell broke, and put one wrong letter in a word right."""
    joined: list[str] = []
    for word in words.split():
        if joined and _are_one_word(joined[-1], word, dictionary):
            joined[-1] += word
        else:
            joined.append(word)
    return plain_words(" ".join(_corrected(word, dictionary) for word in joined))


def _are_one_word(start: str, end: str, dictionary: frozenset[str]) -> bool:
    are_both_words = start in dictionary and end in dictionary
    return start + end in dictionary and not are_both_words


@lru_cache(maxsize=8192)
def _corrected(word: str, dictionary: frozenset[str]) -> str:
    """Return what a misspelt word must mean, or the word itself if that is not clear."""
    if word in dictionary or len(word) < _MIN_MISSPELT_LENGTH or not word.isalpha():
        return word
    corrections = set()
    for candidate in _words_starting_with(word[0], dictionary):
        if _is_one_typo_away(word, candidate):
            corrections.add(plain_words(candidate))
    return corrections.pop() if len(corrections) == 1 else word


@lru_cache(maxsize=256)
def _words_starting_with(letter: str, dictionary: frozenset[str]) -> list[str]:
    """Return the words with this first letter that are long enough to be misspelt."""
    return [word for word in dictionary if len(word) >= _MIN_MISSPELT_LENGTH and word[0] == letter]


def _is_one_typo_away(typed: str, correct: str) -> bool:
    """Tell whether one letter is wrong, missing, extra or swapped with the next."""
    if abs(len(typed) - len(correct)) > 1:
        return False
    start = 0  # of the first difference
    while start < min(len(typed), len(correct)) and typed[start] == correct[start]:
        start += 1
    typed_end, correct_end = typed[start:], correct[start:]
    is_extra = typed_end[1:] == correct_end
    is_missing = typed_end == correct_end[1:]
    is_swapped = typed_end[:2] == correct_end[:2][::-1] and typed_end[2:] == correct_end[2:]
    is_wrong = typed_end[1:] == correct_end[1:] and len(typed) > _MIN_MISSPELT_LENGTH
    return is_extra or is_missing or is_swapped or is_wrong
