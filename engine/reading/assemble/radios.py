"""Finds which rows are the channels, rates and modes of one radio, where a table does not say.

A radio's worst row enters a sum, so rows are joined only where they plainly belong together.
"""

import re
from collections.abc import Iterable, Sequence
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
from .transmitters import Written

# The end of "WLAN A", "WLAN #B" or "WLAN #2", but not of "LTE Cat A".
_FINAL_LETTER_OR_NUMBER = re.compile(r"(?:^|(?<!Cat) )(#? ?[A-D]|#\d)$")
_CHANNEL_OR_RATE = re.compile(r"(ch|le)?\d+([km](bps|hz)?)?")  # "ch11", "le2m" or "54mbps"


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
    power: Written | None = None  # of a worked result: where the text gives its power
    module: str = ""  # as a column of its own names it
    position: str = ""  # of the person or the probe
    mounting: str = ""  # where its antenna may be


class _RadioIdentity(NamedTuple):
    """What all rows of one radio have in common."""

    device: str
    kind: tuple[object, ...]  # its technology, or what else its modes share
    marks: tuple[str, ...]  # as in Ant 1 or Module B
    band: str | None  # None where only nearness in frequency tells


def infer_radios(rows: Sequence[RadioClues]) -> list[str | None]:
    """Return each row's radio: the stated one, an inferred one, or None for a row on its own."""
    radios = [row.radio for row in rows]
    used_names = {name_identity(row.name) for row in rows if row.name}
    used_names |= {name_identity(radio) for radio in radios if radio}
    for identity, indices in _indices_by_identity(rows).items():
        for band in _split_by_band(identity, indices, rows):
            modes = [rows[index] for index in band]
            if len({mode.name for mode in modes}) == 1:
                continue
            name = _unused_name(_radio_name(identity, modes), used_names)
            used_names.add(name_identity(name))
            for index in band:
                radios[index] = name
    return _without_split_transmitters(rows, radios)


def _indices_by_identity(rows: Sequence[RadioClues]) -> dict[_RadioIdentity, list[int]]:
    """Group the rows that state no radio by what they have in common."""
    indices_by_identity: dict[_RadioIdentity, list[int]] = {}
    occurrences_by_content: dict[tuple[object, ...], list[Written | int]] = {}
    for index, row in enumerate(rows):
        if row.radio:
            continue
        # A row that one table gives twice over stands for two radios.
        label = _without_number(row.label)
        content = (row.section, row.device, label, row.span, row.gain, row.position)
        occurrences = occurrences_by_content.setdefault(content, [])
        # But two results that are worked from one power are of one radio.
        occurrence = row.power or index
        if occurrence not in occurrences:
            occurrences.append(occurrence)
        identity = _identity_of(row)
        if occurrence != occurrences[0] and not _is_mode(row):
            number = occurrences.index(occurrence) + 1
            identity = identity._replace(marks=(*identity.marks, str(number)))
        indices_by_identity.setdefault(identity, []).append(index)
    return indices_by_identity


def _split_by_band(
    identity: _RadioIdentity, indices: list[int], rows: Sequence[RadioClues]
) -> list[list[int]]:
    """Split the rows of one identity by nearness in frequency, unless it names their band."""
    if identity.band is not None:
        return [indices]
    bands: list[list[int]] = []
    for index in indices:
        for band in bands:
            if _are_near(rows[index].span, rows[band[0]].span):
                band.append(index)
                break
        else:
            bands.append([index])
    return bands


def _are_near(one: Span | None, other: Span | None) -> bool:
    if one and other:
        return in_one_band(one, other)
    return one == other


def _without_split_transmitters(
    rows: Sequence[RadioClues], radios: list[str | None]
) -> list[str | None]:
    """Infer no radio for a transmitter whose rows at its positions fall in different radios."""
    radios_by_transmitter: dict[tuple[str, str], set[str | None]] = {}
    for row, radio in zip(rows, radios, strict=True):
        if row.position:
            radios_by_transmitter.setdefault((row.device, row.name), set()).add(radio)
    final_radios = []
    for row, radio in zip(rows, radios, strict=True):
        is_split = len(radios_by_transmitter.get((row.device, row.name), ())) > 1
        final_radios.append(row.radio if is_split else radio)
    return final_radios


def _without_number(label: str) -> str:
    """Return "LTE" for "LTE 1". LTE 1 and LTE 2 may be bands, but not at one frequency."""
    name, _, number = label.rpartition(" ")
    is_numbered = len(number) == 1 and number.isdigit() and name.isalpha()
    if is_numbered and technologies(name) and not marks_in(label):
        return name
    return label


def _identity_of(row: RadioClues) -> _RadioIdentity:
    marks = marks_in(row.label) + marks_in(row.caption)
    if row.module and not marks:
        marks = (name_identity(row.module),)
    if row.mounting and not marks_in(row.mounting):
        marks += (name_identity(row.mounting),)
    lists_several_radios = says("together", row.caption) or mentions(row.caption, "several_radios")
    if lists_several_radios:
        if not technologies(row.label):
            return _RadioIdentity(row.device, (row.name,), marks, band=None)
        marks += (name_identity(row.label),)
    if row.technologies and "other" not in row.technologies:
        band = _band_name(row.technologies, row.span)
        return _RadioIdentity(row.device, tuple(sorted(row.technologies)), marks, band)
    if _is_mode(row) or (not row.label and row.is_channel):
        kind = (_modulation_family(row.label), row.gain, name_identity(row.caption))
        return _RadioIdentity(row.device, kind, marks, band=None)
    name = name_identity(row.label) or row.name
    return _RadioIdentity(row.device, (name,), marks, band=None)


def marks_in(text: str) -> tuple[str, ...]:
    """Return the numbers and letters that tell one module, radio or antenna from another."""
    lowered = text.lower()
    marks = [match[0] for match in pattern("numbered").finditer(lowered)]
    suffix = _FINAL_LETTER_OR_NUMBER.search(text.strip())
    if suffix is None:
        suffix = pattern("counted").search(lowered.strip())
    if suffix:
        marks.append(suffix[1])
    part_number = pattern("part_number").match(lowered)
    if part_number and not technologies(part_number[0]) and technologies(text):
        marks.append(part_number[0])
    return tuple(map(name_identity, marks))


def _band_name(row_technologies: frozenset[str], span: Span | None) -> str | None:
    """Return the band of a row, if its technology is one whose bands are each one radio."""
    bands_by_technology = lexicon()["radio_bands"]
    technologies_with_bands = row_technologies.intersection(bands_by_technology)
    if not technologies_with_bands or not span:
        return None
    low, high = span
    bands = bands_by_technology[min(technologies_with_bands)]
    for name, (band_low, band_high) in bands.items():
        if float(band_low) <= low and high <= float(band_high):
            return str(name)
    return f"{exact(low)}-{exact(high)} MHz"


def _is_mode(row: RadioClues) -> bool:
    """Tell whether a row's label names only a channel, a rate or a modulation."""
    words = plain_words(row.label).split()
    if not words:
        return False
    if all(word.isdigit() for word in words):
        return row.is_channel
    mode_words = word_list("mode").union(*lexicon()["modulation_families"])
    return all(word in mode_words or _CHANNEL_OR_RATE.fullmatch(word) for word in words)


def _modulation_family(label: str) -> int | None:
    """Return the index in the lexicon of the family of modulations that a label names."""
    words = set(plain_words(label).split())
    families = lexicon()["modulation_families"]
    indices = [index for index, family in enumerate(families) if words.intersection(family)]
    # The last is chosen, since DQPSK is in both and OFDM is not.
    return max(indices, default=None)


def name_of_technologies(names: Iterable[str]) -> str:
    """Return what a radio with these technologies is called, such as "5G NR + Cellular"."""
    radio_names = lexicon()["radio_names"]
    return " + ".join(str(radio_names.get(name, name)) for name in sorted(names))


def _radio_name(identity: _RadioIdentity, modes: Sequence[RadioClues]) -> str:
    first = modes[0]
    if first.technologies:
        parts = [name_of_technologies(first.technologies), identity.band, *identity.marks]
        return " ".join(filter(None, parts))
    if first.caption:
        return first.caption
    if first.label and all(mode.label == first.label for mode in modes):
        return first.label
    return "Radio"


def _unused_name(name: str, used_names: set[str]) -> str:
    """Return the first of "X", "X radio", "X radio 2" and so on whose identity is not yet used."""
    if name_identity(name) not in used_names:
        return name
    candidate = f"{name} radio"
    number = 1
    while name_identity(candidate) in used_names:
        number += 1
        candidate = f"{name} radio {number}"
    return candidate
