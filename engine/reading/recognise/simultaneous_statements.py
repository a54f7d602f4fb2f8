"""Reads what a line says about which transmitters are on air together."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ...base.typed_numbers import normalise
from .vocabulary import mentions, pattern, plain_words, says, technologies, word_list

_CLAUSE_END = re.compile(r"\. (?=[A-Z])|[。;\n]|,? \b(?:but|while|however|because|since)\b")
_BETWEEN_NAMES = re.compile(r"(?i)\+|&|、|,| and | with | or |(?<=[A-Za-z])/")
_VERB = re.compile(
    r"(?i)\b(?:can|cannot|may|could|will|do|does|is|are|shall|transmits?|operates?|works?|simultaneous\w*)\b.*"
)
_LEAD = re.compile(
    r"(?i)^\W*(?:(?:notes?|remarks?) ?\d*\W+)?(?:\(?\d(?:\)|\.(?!\d ?G)) ?)?(?:the |both |only )?"
)


class SimultaneousStatement(NamedTuple):
    """A list is "A + B", and a sentence "A and B can transmit simultaneously"."""

    kind: Literal["list", "sentence", "never"]
    names: tuple[str, ...]
    text: str


def statements_in(line: str) -> Iterator[SimultaneousStatement]:
    text = normalise(line[:1000].replace("\n", ";"))
    if answered := _answered_combination(text):
        yield answered
        return
    if not says("together", text):
        return
    if groups := _listed_groups(text):
        yield from (SimultaneousStatement("list", tuple(names), text) for names in groups)
        return
    for clause in _CLAUSE_END.split(text):
        if not says("together", clause):
            continue
        names = _names(clause)
        if not says("never", clause):
            is_list = "+" in clause and len(names) > 1
            yield SimultaneousStatement("list" if is_list else "sentence", names, clause)
        elif _denies(clause) and (len(names) <= 2 or " with " not in clause):
            yield SimultaneousStatement("never", names, clause)


def _answered_combination(text: str) -> SimultaneousStatement | None:
    """Read a row of a table of combinations, such as "WLAN 2.4G + BT  No"."""
    combination, _, answer = text.rpartition(":")[2].strip().rpartition(" ")
    if not combination and text.count(":") == 1:
        combination, answer = text.partition(":")[0], text.partition(":")[2].strip()
    names = tuple(name.strip() for name in combination.split("+"))
    if len(names) < 2 or not all(map(technologies, names)):
        return None
    if says("yes", answer):
        return SimultaneousStatement("sentence", names, text)
    # That three are never on air at once says nothing of any two.
    return (
        SimultaneousStatement("never", names, text)
        if says("no", answer) and len(names) == 2
        else None
    )


def _listed_groups(text: str) -> list[list[str]]:
    """Read "Simultaneous transmission: A + B; A + C"."""
    lead, colon, rest = text.partition(":")
    while colon and not says("together", lead):
        lead, colon, rest = rest.partition(":")
    if not colon or says("never", text):
        return []
    groups = []
    for part in re.split(r";|\||, (?=[^,]*\+)| or ", rest):
        listed = re.sub(r"^\(?\d\) ?|^\d\. ", "", re.split(r"[=<≤]", part)[0].strip(" .|"))
        names = [name.strip() for name in re.split(r"\+|&| and | with |,", listed)]
        if not all(re.fullmatch(r"[\d.,/()% ]*", name) for name in names):
            groups.append(names)
    return groups


def _names(clause: str) -> tuple[str, ...]:
    names = []
    for piece in _BETWEEN_NAMES.split(re.split(r"[=<≤]", clause)[0]):
        name = _VERB.sub("", _LEAD.sub("", piece.rpartition(":")[2].strip())).strip(" .")
        names.append(name or piece.strip(" ."))
    return tuple(name for name in names if name)


def _denies(clause: str) -> bool:
    """Whether it plainly says that they do not transmit together, and under no condition."""
    if mentions(clause, "hypothetical") or _is_qualified(clause):
        return False
    words = plain_words(clause).split()
    for position, word in enumerate(words):
        before = words[:position]
        while before and before[-1] in word_list("after_negation"):
            before.pop()
        is_negated = any(" ".join(before[-n:]) in word_list("negation") for n in (1, 2))
        if word in word_list("transmitting") and is_negated:
            return True
    return False


def _is_qualified(clause: str) -> bool:
    """Whether more than names follows "simultaneously", as "on the same antenna" does."""
    ending = re.sub(r"^\w*", "", pattern("together").split(clause.lower())[-1])
    return any(not _is_part_of_a_name(word) for word in _unknown_words(ending))


def _is_part_of_a_name(word: str) -> bool:
    return bool(technologies(word)) or len(word) == 1 or any(map(str.isdigit, word))


def _unknown_words(text: str) -> list[str]:
    """Return the words, up to a reason or a consequence, that no plain denial has."""
    known = word_list("plain_denial") | word_list("transmitting") | word_list("after_negation")
    unknown = []
    for word in plain_words(text).split():
        if word in word_list("reason"):
            break
        if word not in known:
            unknown.append(word)
    return unknown


def is_of_the_whole_device(denial: SimultaneousStatement) -> bool:
    """Whether it has no subject but the device or its radios."""
    return not _unknown_words(_LEAD.sub("", denial.text.rpartition(":")[2].strip()))


def continued_lists(lines: Sequence[str]) -> list[str]:
    """Return the lines, with each bare "A + B" below a list of groups as a list of its own."""
    found, is_in_list = [], False
    for line in lines:
        names = re.split(r"[+;]", line)
        is_bare = "+" in line and ":" not in line and all(map(technologies, filter(None, names)))
        if is_in_list and is_bare and not any(statements_in(line)):
            found.append(f"Simultaneous transmission: {line}")
            continue
        is_in_list = any(statement.kind == "list" for statement in statements_in(line))
        found.append(line)
    return found
