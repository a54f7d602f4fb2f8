"""The words that labs use, from the data file beside this module."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from ...base.documents import Map, read_data
from ...base.typed_numbers import normalise

# A raised digit after a length squares it, and one after a bare 10 may be its power.
_FOOTNOTE = re.compile(
    r"(?<![⁰-⁹¹²³⁻])(?:(?<!/m)(?<!/cm)(?<!/ cm)(?<!/ m)(?<!^10)⁽?[⁰¹²³⁴-⁹]+⁾?)"
    r"| ?(?:[*†‡※]+\d?|#\d)(?![\d.]| ?\d)"
    r"| ?[(\[](?:see )?(?:notes?|remarks?|注) ?[\d, &]*[)\]]|(?<=\S) ?\[\d\]|(?<=[\d)]) ?note ?\d",
    re.IGNORECASE,
)


@cache
def lexicon() -> Map:
    return read_data(__file__, "vocabulary.yaml")


@cache
def pattern(name: str) -> re.Pattern[str]:
    """For text in lower case."""
    return re.compile(lexicon()["patterns"][name], re.VERBOSE)


def says(name: str, text: str) -> bool:
    return bool(pattern(name).search(normalise(text[:2000]).lower()))


@cache
def word_list(name: str) -> frozenset[str]:
    """Return one of the lists under `cues`, each entry as `plain_words` spells it."""
    return frozenset(plain_words(str(entry)) for entry in lexicon()["cues"][name])


def mentions(text: str, name: str) -> bool:
    """Whether the text has a word or a phrase of one of the lists under `cues`."""
    return has_any(plain_words(text[:2000]), word_list(name))


def without_words(text: str, name: str) -> str:
    """Return the text without the words of one of the lists under `cues`."""
    return " ".join(word for word in text.split() if plain_words(word) not in word_list(name))


def with_its_header(header: str, label: str) -> str:
    """Return a bare number or letter under Antenna or Radio as "Antenna 1"."""
    whole = f"{header} {label}"
    return whole if len(label) == 1 and says("numbered", whole) else label


def has_any(words: str, phrases: Iterable[str]) -> bool:
    padded = f" {words} "
    return any(f" {phrase} " in padded for phrase in phrases)


def without_footnotes(text: str) -> str:
    return _FOOTNOTE.sub("", text).strip()


def footnote_marks(text: str) -> list[str]:
    return [found.strip() for found in _FOOTNOTE.findall(text)]


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    spellings = lexicon()["spellings"]
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z]{3})(?=\d)|(?<=[Tt][Xx])(?=\d)", " ", text)
    words = re.findall(r"[^\W_]+", text.lower())
    joined = " ".join(spellings.get(word, word) for word in words)
    return re.sub(
        r"\b(e i r p|p i r e|e r p)\b", lambda f: "erp" if f[0] == "e r p" else "eirp", joined
    )


def name_identity(name: str) -> str:
    """What is left of a name without its case, spacing and Unicode form."""
    return "".join(unicodedata.normalize("NFKC", normalise(name)).casefold().split())


def first_spellings(names: Iterable[str]) -> dict[str, str]:
    """For each name, the first of them that has its identity."""
    spelt: dict[str, str] = {}
    return {name: spelt.setdefault(name_identity(name), name) for name in dict.fromkeys(names)}


@lru_cache(maxsize=4096)
def technologies(text: str) -> frozenset[str]:
    lowered = normalise(text[:300]).lower()
    known = lexicon()["technologies"].items()
    return frozenset(str(name) for name, words in known if re.search(words, lowered))


def affirms_together(text: str) -> bool:
    """Whether some clause says that transmitters are on air at once."""
    clauses = re.split(r"[.;] |, but|, while|, and", text)
    return any(says("together", clause) and not says("never", clause) for clause in clauses)
