"""Finds in a text the words and quantities that may affect the exposure."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ...base.typed_numbers import normalise
from ...base.units import UNITS, base_unit, convert, find_unit
from ...model.doubts import UNBOUNDED
from ...model.keys import Vocabulary
from ..recognise.vocabulary import lexicon, plain_words, says

LONGEST_TEXT = 2000
SMALLEST = 1e-9  # stands for 0 where that would be a divisor
_LONGEST_NUMBER = 200
_MOST_DECIBELS = 300
_CHARACTERS_BEFORE, _CHARACTERS_AFTER = 60, 25  # of a quantity, that may say what it is
# A number and what may be its unit: "3 dBi", "1.2e-3 (mW/cm2"
_QUANTITY = re.compile(
    r"(?<![\w.])(-?\d{1,9}(?:[.,]\d{1,12})?(?:[eE][-+]?\d\d?)?) ?\(?([A-Za-z%][A-Za-z/]*2?)"
)
_NO_UNITS = ("in", "M", "x", "X", "num")  # 2 in 1, a bandwidth of 20M, and 2x2
# A cell that starts with a number: its digits, and all that follows the number. "≤ 1.5 dB"
_LEADING_NUMBER = re.compile(r"[-+±<>≤≥~ ]*(\d+(?:[.,]\d+)?)[\d.,eE+-]*(.*)")
_BETWEEN_SENTENCES = re.compile(r"(?<=[.;]) +(?=[A-Z])")
_IN_BRACKETS = re.compile(r"[(\[].*?[)\]]")


class Hint(NamedTuple):
    """A quantity or a word that may affect the exposure."""

    value: float  # a factor, or a quantity in its base unit
    dimension: str = ""  # of a quantity that can be compared with the row's; empty for a factor
    # For a quantity, the keys whose product it stands for. For a word, those that account for it.
    against: tuple[str, ...] = ()
    effect: float = 1.0  # the exposure goes with this power of the quantity


NO_BOUND = Hint(UNBOUNDED)


@lru_cache(maxsize=4096)
def hints(text: str) -> tuple[Hint, ...]:
    """Return the hints in a text, by the lists of the vocabulary."""
    text = normalise(text[:LONGEST_TEXT])
    all_hints = []
    for entry in lexicon()["bearing"]:
        if re.search(entry["words"], text.lower(), re.VERBOSE):
            factor = float(entry.get("factor", UNBOUNDED))
            all_hints.append(Hint(factor, against=tuple(entry.get("unless", ()))))
    for entry in lexicon()["stand_for"]:
        if re.search(entry["words"], text.lower(), re.VERBOSE) and not says("never", text):
            all_hints += hints(entry["text"])
    for quantity in _QUANTITY.finditer(text):
        digits, spelling = quantity.groups()
        unit = None if spelling in _NO_UNITS else find_unit(spelling)
        if not unit:
            continue
        without_thousands_mark = re.sub(r",(?=\d{3}$)", "", digits)
        number = float(without_thousands_mark.replace(",", "."))
        hint = _of_quantity(number, unit, _clause_around(quantity))
        if hint:
            all_hints.append(hint)
    return tuple(all_hints)


def _clause_around(quantity: re.Match[str]) -> str:
    """Return a quantity with the words of its clause, which say what it is."""
    text = quantity.string
    before = re.split(r"[;|]|[.,] ", text[: quantity.start()])[-1]
    after = re.split(r"[;|.,\d]", text[quantity.end() :])[0]
    return f"{before[-_CHARACTERS_BEFORE:]} {quantity[0]} {after[:_CHARACTERS_AFTER]}".lower()


def _of_quantity(number: float, unit: str, clause: str) -> Hint | None:
    """Return the hint of the first entry under `quantities` that fits, unless that is harmless."""
    dimension = UNITS[unit].dimension
    if dimension == "number":
        number = abs(number)
    if UNITS[unit].decibels:
        number = min(number, _MOST_DECIBELS)
    for entry in lexicon()["quantities"]:
        is_of_this_kind = unit in entry["of"] or dimension in entry["of"]
        if not (is_of_this_kind and re.search(entry.get("words", ""), clause)):
            continue
        value = float(convert(number, unit, base_unit(dimension)))
        if "adds" in entry and unit == "%":
            value += 1  # 20 % more is a factor of 1.2
        if "against" in entry:
            return Hint(value, dimension, tuple(entry["against"]), float(entry.get("effect", 1)))
        if "harmless" in entry:
            return None
        return Hint(value) if dimension == "number" else NO_BOUND
    return None


def hints_of_unknown_column(label: str, text: str, vocabulary: Vocabulary) -> tuple[Hint, ...]:
    """Return the hints of one cell under a header that is not known."""
    if says("no", text):
        return (NO_BOUND,) if says("verdict", label) else ()
    for key in vocabulary.typed.values():
        if key.name not in lexicon()["words"] and key.word_for(text):
            return (NO_BOUND,)
    is_suspicious = says("suspicious", label)
    number = _LEADING_NUMBER.fullmatch(normalise(text[:_LONGEST_NUMBER]))
    if number:
        digits, after_number = number.groups()
        has_unit = bool(after_number.strip() and find_unit(after_number.strip()))
        if is_suspicious and not has_unit:
            if after_number or not says("factor", label):
                return (NO_BOUND,)
            value = max(float(digits.replace(",", ".")), SMALLEST)
            return (Hint(max(value, 1 / value)),)  # it may multiply or divide
        # The vocabulary reads some quantities, such as a field, differently when they fill a cell.
        as_a_cell = hints(f"cell {text}")
        if as_a_cell != hints(text):
            return as_a_cell
    with_label = hints(f"{label}: {text}")
    if not with_label and (number or is_suspicious):
        return (Hint(1.0),)  # it is named, and holds back no pass
    return with_label


def without_derivations(text: str, labels: Iterable[str]) -> str:
    """Return a note in which each formula that derives a column is reduced to its quantities."""
    if "=" not in text:
        return text
    columns = {_words_of_label(label) for label in labels} - {frozenset()}
    sentences = []
    for sentence in _BETWEEN_SENTENCES.split(text[:LONGEST_TEXT]):
        _, _, after_colon = sentence.rpartition(":")
        name, _, formula = after_colon.partition("=")
        is_formula = re.search(r"(?i)\+|log", formula) and not says("never", formula)
        if is_formula and _words_of_label(name) in columns:
            quantities = [match[0] for match in _QUANTITY.finditer(formula) if find_unit(match[2])]
            sentence = ", ".join(f"{name.strip()} {quantity}" for quantity in quantities)
        if sentence:
            sentences.append(sentence)
    return " ".join(sentences)


def _words_of_label(label: str) -> frozenset[str]:
    words = plain_words(_IN_BRACKETS.sub(" ", label)).split()
    return frozenset(words).difference(lexicon()["neutral"].split())
