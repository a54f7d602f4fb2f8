"""Finds which rows are the channels, rates and modes of one radio, where a table does not say.

A radio's worst row enters a sum, so rows are joined only where they plainly belong together.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.bands import Span
from ...base.formatting import exact
from ..recognise.facts import in_one_band
from ..recognise.vocabulary import (
    lexicon,
    mentions,
    name_identity,
    pattern,
    plain_words,
    says,
    technologies,
    word_list,
)


class RadioClues(NamedTuple):
    """What tells one row's radio from another's."""

    name: str
    label: str
    caption: str
    radio: str | None  # as the table states it
    technologies: frozenset[str]
    span: Span | None
    gain: str  # as written
    section: object  # the rows of one table or block share it
    is_channel: bool  # with no label, it is still known to be a channel or a mode
    device: str = ""
    power: object = None  # of a worked result: where the text gives its power
    module: str = ""  # as a column of its own names it
    position: str = ""  # of the person or the probe
    mounting: str = ""  # where its antenna may be


class _Identity(NamedTuple):
    device: str
    kind: tuple[object, ...]  # its technology, or what else its modes have in common
    marks: tuple[str, ...]  # as in Ant 1 or Module B
    band: str | None  # None where only nearness in frequency tells


def infer_radios(members: Sequence[RadioClues]) -> list[str | None]:
    """Return each row's radio: the stated one, an inferred one, or None for a row on its own."""
    clusters: dict[_Identity, list[list[int]]] = {}
    repeats: dict[tuple[object, ...], list[object]] = {}
    for row, member in enumerate(members):
        if member.radio:
            continue
        # A row that one table gives twice over stands for two radios.
        twin = (member.section, member.device, _unnumbered(member.label), member.span, member.gain)
        # But two results that are worked from one power are of one radio.
        twins = repeats.setdefault((*twin, member.position), [])
        if (source := member.power or row) not in twins:
            twins.append(source)
        identity = _identity(member)
        if twins[0] != source and not _is_mode(member):
            identity = identity._replace(marks=(*identity.marks, str(twins.index(source) + 1)))
        _add_to_its_band(clusters.setdefault(identity, []), row, members, identity.band is not None)
    radios = [member.radio for member in members]
    taken = {name_identity(text) for m in members for text in (m.name, m.radio) if text}
    for identity, bands in clusters.items():
        for rows in bands:
            if len({members[row].name for row in rows}) == 1:
                continue
            name = _unused(_radio_name(identity, [members[row] for row in rows]), taken)
            for row in rows:
                radios[row] = name
    return _one_for_each_transmitter(members, radios)


def _one_for_each_transmitter(
    members: Sequence[RadioClues], radios: list[str | None]
) -> list[str | None]:
    """A transmitter whose rows at its positions fall in different radios is left on its own."""
    found: dict[tuple[str, str], set[str | None]] = {}
    for member, radio in zip(members, radios, strict=True):
        if member.position:
            found.setdefault((member.device, member.name), set()).add(radio)
    settled = []
    for member, radio in zip(members, radios, strict=True):
        is_split = len(found.get((member.device, member.name), ())) > 1
        settled.append(member.radio if is_split else radio)
    return settled


def _unnumbered(label: str) -> str:
    """LTE 1 and LTE 2 may be bands, but not at one frequency."""
    name, _, number = label.rpartition(" ")
    is_numbered = len(number) == 1 and number.isdigit() and name.isalpha()
    return name if is_numbered and technologies(name) and not marks_in(label) else label


def _add_to_its_band(
    bands: list[list[int]], row: int, members: Sequence[RadioClues], is_one_band: bool
) -> None:
    span = members[row].span
    for rows in bands:
        first = members[rows[0]].span
        is_near = in_one_band(span, first) if span and first else span == first
        if is_one_band or is_near:
            rows.append(row)
            return
    bands.append([row])


def _identity(member: RadioClues) -> _Identity:
    marks = marks_in(member.label) + marks_in(member.caption)
    if member.module and not marks:
        marks = (name_identity(member.module),)
    if member.mounting and not marks_in(member.mounting):
        marks += (name_identity(member.mounting),)
    is_of_several = says("together", member.caption) or mentions(member.caption, "several_radios")
    if is_of_several and not technologies(member.label):
        return _Identity(member.device, (member.name,), marks, None)
    if is_of_several:
        marks += (name_identity(member.label),)
    if member.technologies and "other" not in member.technologies:
        band = band_name(member.technologies, member.span)
        return _Identity(member.device, tuple(sorted(member.technologies)), marks, band)
    if _is_mode(member) or (not member.label and member.is_channel):
        kind = (_modulation_family(member.label), member.gain, name_identity(member.caption))
        return _Identity(member.device, kind, marks, None)
    return _Identity(member.device, (name_identity(member.label) or member.name,), marks, None)


def marks_in(text: str) -> tuple[str, ...]:
    """Return what numbers or letters a module, a radio or an antenna."""
    found = [name_identity(mark[0]) for mark in pattern("numbered").finditer(text.lower())]
    lettered = re.search(r"(?:^|(?<!Cat) )(#? ?[A-D]|#\d)$", text.strip())
    if lone := lettered or pattern("counted").search(text.strip().lower()):
        found.append(name_identity(lone[1]))
    part = pattern("part_number").match(text.lower())
    if part and not technologies(part[0]) and technologies(text):
        found.append(name_identity(part[0]))
    return tuple(found)


def band_name(kinds: frozenset[str], span: Span | None) -> str | None:
    """Return the band of a technology whose bands are each one radio."""
    listed = sorted(kinds.intersection(lexicon()["radio_bands"]))
    bands = lexicon()["radio_bands"][listed[0]] if listed else {}
    for name, (low, high) in bands.items():
        if span and float(low) <= span[0] and span[1] <= float(high):
            return str(name)
    return f"{exact(span[0])}-{exact(span[1])} MHz" if bands and span else None


def _is_mode(member: RadioClues) -> bool:
    """Whether its label names only a channel, a rate or a modulation."""
    words = plain_words(member.label).split()
    known = word_list("mode").union(*lexicon()["modulation_families"])
    if words and all(word.isdigit() for word in words):
        return member.is_channel
    return bool(words) and all(
        w in known or re.fullmatch(r"(ch|le)?\d+([km](bps|hz)?)?", w) for w in words
    )


def _modulation_family(label: str) -> int | None:
    words = set(plain_words(label).split())
    families = lexicon()["modulation_families"]
    # Chosen from the last, since DQPSK is in both and OFDM is not.
    found = [number for number, family in enumerate(families) if words.intersection(family)]
    return max(found, default=None)


def _radio_name(identity: _Identity, members: Sequence[RadioClues]) -> str:
    first, names = members[0], lexicon()["radio_names"]
    if first.technologies:
        words = [" + ".join(str(names.get(kind, kind)) for kind in sorted(first.technologies))]
        return " ".join(filter(None, [*words, identity.band, *identity.marks]))
    labels = {member.label for member in members}
    return first.caption or (first.label if len(labels) == 1 else "") or "Radio"


def _unused(name: str, taken: set[str]) -> str:
    candidates = (name, f"{name} radio", *(f"{name} radio {n}" for n in range(2, len(taken) + 3)))
    found = next(text for text in candidates if name_identity(text) not in taken)
    taken.add(name_identity(found))
    return found
