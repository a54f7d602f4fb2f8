"""Reads what a line says about which transmitters transmit simultaneously."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ...base.typed_numbers import normalise
from .vocabulary import mentions, pattern, plain_words, says, technologies, word_list

_MAX_LINE_LENGTH = 1000

# The end of a sentence, or a word such as "but" that starts another clause.
_CLAUSE_END = re.compile(r"\. (?=[A-Z])|[。;\n]|,? \b(?:but|while|however|because|since)\b")
# What stands between the names of "BT and WLAN" or "BT/WLAN" in a sentence.
_NAME_SEPARATOR_IN_SENTENCE = re.compile(r"(?i)\+|&|、|,| and | with | or |(?<=[A-Za-z])/")
# What stands between the names of "BT + WLAN" or "BT with WLAN" in a list.
_NAME_SEPARATOR_IN_LIST = re.compile(r"\+|&| and | with |,")
# What stands between the groups of "A + B; A + C" or "A + B, A + C".
_GROUP_SEPARATOR = re.compile(r";|\||, (?=[^,]*\+)| or ")
_GROUP_NUMBER = re.compile(r"^\(?\d\) ?|^\d\. ")  # the start of "(1) A + B" or "1. A + B"
_START_OF_RESULT = re.compile(r"[=<≤]")  # as in "A + B = 0.7"
_ONLY_NUMBERS = re.compile(r"[\d.,/()% ]*")  # a term such as "(0.2/1)", which is no name
_PLUS_OR_SEMICOLON = re.compile(r"[+;]")
# All from the verb on, such as "can transmit simultaneously".
_PREDICATE = re.compile(
    r"(?i)\b(?:can|cannot|may|could|will|do|does|is|are|shall"
    r"|transmits?|operates?|works?|simultaneous\w*)\b.*"
)
# What stands before the first name of "Note 2: The WLAN" or "1. Both BT", but not of "2.4G WLAN".
_INTRODUCTION = re.compile(
    r"(?i)^\W*(?:(?:notes?|remarks?) ?\d*\W+)?(?:\(?\d(?:\)|\.(?!\d ?G)) ?)?(?:the |both |only )?"
)
_REST_OF_WORD = re.compile(r"^\w*")  # the "eously" that follows a match of "simultan"


class SimultaneousStatement(NamedTuple):
    """What a line says about some transmitters.

    A list is "A + B", a sentence is "A and B can transmit simultaneously", and "never" is a
    denial of either.
    """

    kind: Literal["list", "sentence", "never"]
    names: tuple[str, ...]
    text: str


def statements_in(line: str) -> Iterator[SimultaneousStatement]:
    """Yield each statement about simultaneous transmission in a line."""
    text = normalise(line[:_MAX_LINE_LENGTH].replace("\n", ";"))
    if combination := _answered_combination(text):
        yield combination
        return
    if not says("together", text):
        return
    if groups := _listed_groups(text):
        for names in groups:
            yield SimultaneousStatement("list", tuple(names), text)
        return
    for clause in _CLAUSE_END.split(text):
        if statement := _clause_statement(clause):
            yield statement


def _clause_statement(clause: str) -> SimultaneousStatement | None:
    if not says("together", clause):
        return None
    names = _names_in(clause)
    if not says("never", clause):
        is_list = "+" in clause and len(names) > 1
        return SimultaneousStatement("list" if is_list else "sentence", names, clause)
    # "A cannot transmit with B or C" says nothing of B and C.
    if _is_plain_denial(clause) and (len(names) <= 2 or " with " not in clause):
        return SimultaneousStatement("never", names, clause)
    return None


def _after_last_colon(text: str) -> str:
    _, _, ending = text.rpartition(":")
    return ending.strip()


def _without_result(text: str) -> str:
    return _START_OF_RESULT.split(text)[0]


def _answered_combination(text: str) -> SimultaneousStatement | None:
    """Read a row of a table of combinations, such as "WLAN 2.4G + BT  No"."""
    combination, _, answer = _after_last_colon(text).rpartition(" ")
    if not combination and text.count(":") == 1:
        # The colon stands before the answer, as in "WLAN + BT: No".
        combination, _, _ = text.partition(":")
    names = tuple(name.strip() for name in combination.split("+"))
    if len(names) < 2 or not all(map(technologies, names)):
        return None
    if says("yes", answer):
        return SimultaneousStatement("sentence", names, text)
    # That three never transmit at once says nothing of any two.
    if says("no", answer) and len(names) == 2:
        return SimultaneousStatement("never", names, text)
    return None


def _listed_groups(text: str) -> list[list[str]]:
    """Return the names in each group of "Simultaneous transmission: A + B; A + C"."""
    label, colon, listing = text.partition(":")
    while colon and not says("together", label):
        label, colon, listing = listing.partition(":")
    if not colon or says("never", text):
        return []
    groups = []
    for entry in _GROUP_SEPARATOR.split(listing):
        group = _GROUP_NUMBER.sub("", _without_result(entry).strip(" .|"))
        names = [name.strip() for name in _NAME_SEPARATOR_IN_LIST.split(group)]
        if not all(_ONLY_NUMBERS.fullmatch(name) for name in names):
            groups.append(names)
    return groups


def _names_in(clause: str) -> tuple[str, ...]:
    """Return the names of the transmitters that a clause speaks of."""
    names = []
    for piece in _NAME_SEPARATOR_IN_SENTENCE.split(_without_result(clause)):
        name = _INTRODUCTION.sub("", _after_last_colon(piece))
        name = _PREDICATE.sub("", name).strip(" .")
        if not name:
            name = piece.strip(" .")
        if name:
            names.append(name)
    return tuple(names)


def _is_plain_denial(clause: str) -> bool:
    """Tell whether a clause plainly denies simultaneous transmission, and under no condition."""
    if mentions(clause, "hypothetical") or _is_qualified(clause):
        return False
    words = plain_words(clause).split()
    for index, word in enumerate(words):
        if word in word_list("transmitting") and _ends_in_negation(words[:index]):
            return True
    return False


def _ends_in_negation(words: Sequence[str]) -> bool:
    """Tell whether the words deny what follows them, as "will not be able to" does."""
    remaining = list(words)
    while remaining and remaining[-1] in word_list("after_negation"):
        remaining.pop()
    last_word = " ".join(remaining[-1:])
    last_two_words = " ".join(remaining[-2:])
    return last_word in word_list("negation") or last_two_words in word_list("negation")


def _is_qualified(clause: str) -> bool:
    """Tell whether more than names follows "simultaneously", as "on the same antenna" does."""
    ending = pattern("together").split(clause.lower())[-1]
    ending = _REST_OF_WORD.sub("", ending)
    return not all(_is_part_of_a_name(word) for word in _words_beyond_denial(ending))


def _is_part_of_a_name(word: str) -> bool:
    return bool(technologies(word)) or len(word) == 1 or any(map(str.isdigit, word))


def _words_beyond_denial(text: str) -> list[str]:
    """Return the words, up to a reason or a consequence, that no plain denial has."""
    expected = word_list("plain_denial") | word_list("transmitting") | word_list("after_negation")
    other_words = []
    for word in plain_words(text).split():
        if word in word_list("reason"):
            break
        if word not in expected:
            other_words.append(word)
    return other_words


def is_of_the_whole_device(denial: SimultaneousStatement) -> bool:
    """Tell whether a denial has no subject but the device or its radios."""
    sentence = _INTRODUCTION.sub("", _after_last_colon(denial.text))
    return not _words_beyond_denial(sentence)


def continued_lists(lines: Sequence[str]) -> list[str]:
    """Return the lines, with each bare "A + B" below a list of groups made into a list itself."""
    completed_lines = []
    is_in_list = False
    for line in lines:
        if is_in_list and _is_bare_group(line) and not any(statements_in(line)):
            completed_lines.append(f"Simultaneous transmission: {line}")
        else:
            is_in_list = any(statement.kind == "list" for statement in statements_in(line))
            completed_lines.append(line)
    return completed_lines


def _is_bare_group(line: str) -> bool:
    """Tell whether a line has only technologies with plus signs between them."""
    if "+" not in line or ":" in line:
        return False
    return all(technologies(name) for name in _PLUS_OR_SEMICOLON.split(line) if name)
