"""Looks up the words that labs use in `vocabulary.yaml`, and puts text in the form to compare."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from ...base.documents import Map, read_data
from ...base.typed_numbers import normalise

# Only so many characters of a text are searched, so that a huge cell cannot stall the reader.
_MAX_TEXT_LENGTH = 2000
_MAX_LABEL_LENGTH = 300

_FOOTNOTE_MARK = re.compile(
    # Raised digits, as in "Gain¹". One after a length squares it, and one after a bare 10 may be
    # its power.
    r"(?<![⁰-⁹¹²³⁻])(?:(?<!/m)(?<!/cm)(?<!/ cm)(?<!/ m)(?<!^10)⁽?[⁰¹²³⁴-⁹]+⁾?)"
    # Signs, as in "20.5*" and "Gain #1".
    r"| ?(?:[*†‡※]+\d?|#\d)(?![\d.]| ?\d)"
    # References, as in "Gain (see note 2)", "Gain [1]" and "20.5 note 1".
    r"| ?[(\[](?:see )?(?:notes?|remarks?|注) ?[\d, &]*[)\]]|(?<=\S) ?\[\d\]|(?<=[\d)]) ?note ?\d",
    re.IGNORECASE,
)
# The place of the missing space in "MaxPower", "Chain0" and "Tx1".
_MISSING_SPACE = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z]{3})(?=\d)|(?<=[Tt][Xx])(?=\d)")
_WORD = re.compile(r"[^\W_]+")  # letters and digits, so "tune_up" is two words
# What "E.I.R.P.", the French "P.I.R.E." and "E.R.P." become when they are split into words.
_SPACED_ACRONYM = re.compile(r"\b(e i r p|p i r e|e r p)\b")
_CLAUSE_END = re.compile(r"[.;] |, but|, while|, and")  # as in "A transmits, but B does not"


@cache
def lexicon() -> Map:
    """Return the content of `vocabulary.yaml`."""
    return read_data(__file__, "vocabulary.yaml")


@cache
def pattern(name: str) -> re.Pattern[str]:
    """Return one of the lexicon's `patterns`. They are written for text in lower case."""
    return re.compile(lexicon()["patterns"][name], re.VERBOSE)


def says(name: str, text: str) -> bool:
    """Tell whether one of the lexicon's `patterns` is found in the text."""
    return bool(pattern(name).search(normalise(text[:_MAX_TEXT_LENGTH]).lower()))


@cache
def word_list(name: str) -> frozenset[str]:
    """Return one of the lists under `cues`, each entry as `plain_words` spells it."""
    return frozenset(plain_words(str(entry)) for entry in lexicon()["cues"][name])


def mentions(text: str, name: str) -> bool:
    """Tell whether the text has a word or a phrase of one of the lists under `cues`."""
    return has_any(plain_words(text[:_MAX_TEXT_LENGTH]), word_list(name))


def without_words(text: str, name: str) -> str:
    """Return the text without the words of one of the lists under `cues`."""
    return " ".join(word for word in text.split() if plain_words(word) not in word_list(name))


def with_its_header(header: str, label: str) -> str:
    """Return a bare number or letter under Antenna or Radio as "Antenna 1"."""
    full_label = f"{header} {label}"
    if len(label) == 1 and says("numbered", full_label):
        return full_label
    return label


def has_any(words: str, phrases: Iterable[str]) -> bool:
    """Tell whether one of the phrases stands, as whole words, in the result of `plain_words`."""
    padded = f" {words} "
    return any(f" {phrase} " in padded for phrase in phrases)


def without_footnotes(text: str) -> str:
    return _FOOTNOTE_MARK.sub("", text).strip()


def footnote_marks(text: str) -> list[str]:
    return [mark.strip() for mark in _FOOTNOTE_MARK.findall(text)]


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Return the words of a text in lower case, without punctuation, in their usual spelling.

    "Maximum E.I.R.P." becomes "max eirp".
    """
    spellings = lexicon()["spellings"]
    words = _WORD.findall(_MISSING_SPACE.sub(" ", text).lower())
    joined = " ".join(spellings.get(word, word) for word in words)
    return _SPACED_ACRONYM.sub(_joined_acronym, joined)


def _joined_acronym(acronym: re.Match[str]) -> str:
    return "erp" if acronym[0] == "e r p" else "eirp"


def name_identity(name: str) -> str:
    """Return a name without its case, spacing and Unicode form, to compare it with others."""
    return "".join(unicodedata.normalize("NFKC", normalise(name)).casefold().split())


def first_spellings(names: Iterable[str]) -> dict[str, str]:
    """Map each name to the first of the names that has the same identity."""
    first_by_identity: dict[str, str] = {}
    spellings = {}
    for name in dict.fromkeys(names):
        spellings[name] = first_by_identity.setdefault(name_identity(name), name)
    return spellings


@lru_cache(maxsize=4096)
def technologies(text: str) -> frozenset[str]:
    """Return the radio technologies that a text names, such as WLAN for "802.11n"."""
    lowered = normalise(text[:_MAX_LABEL_LENGTH]).lower()
    patterns = lexicon()["technologies"]
    return frozenset(str(name) for name, regex in patterns.items() if re.search(regex, lowered))


def affirms_together(text: str) -> bool:
    """Tell whether some clause says that transmitters transmit simultaneously."""
    clauses = _CLAUSE_END.split(text)
    return any(says("together", clause) and not says("never", clause) for clause in clauses)
