"""Keeps the radio of each row of a table, and finds the rows that a name in its text stands for."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from ...base.bands import Span, find_band
from ...base.typed_numbers import Notation
from ..recognise.cell_syntax import frequency_span, named_span
from ..recognise.facts import in_one_band
from ..recognise.positions import POSITION, names_a_test, position_words
from ..recognise.vocabulary import (
    has_any,
    lexicon,
    mentions,
    name_identity,
    plain_words,
    technologies,
    with_its_header,
)
from .frequency_spans import covering_span
from .radios import RadioClues, infer_radios, marks_in
from .simultaneous import SIMULTANEOUS
from .table import TableLayout, TransmitterRow
from .transmitters import Written

_WIFI_BAND = re.compile(r"(?<![\d.])(?P<gigahertz>[256](?:\.4)?) ?G")  # "2.4G" or "5 GHz"
_DIGIT = re.compile(r"\d")

RadioId = str | int  # the identity of a radio's name, or the index of a row that is a radio alone


class RowRadios:
    """The radio of each row: as the table states it, or else as it is inferred."""

    def __init__(self, table: TableLayout) -> None:
        self.clues = _clues_by_row(table)
        self.rows = range(len(self.clues))
        self.has_groups_column = any(row.under(SIMULTANEOUS) for row in table.rows)
        # A row whose radio has no name is a radio by itself.
        if self.has_groups_column:
            self.names = [clues.radio for clues in self.clues]
        else:
            self.names = infer_radios(self.clues)

    def radio_of(self, row: int) -> RadioId:
        name = self.names[row]
        return name_identity(name) if name else row

    def radios_of(self, rows: Iterable[int]) -> set[RadioId]:
        return set(map(self.radio_of, rows))

    def inferred_name(self, row: int) -> str | None:
        """Return the name of a row's radio, unless the table itself states it."""
        return None if self.clues[row].radio else self.names[row]

    def with_other_modes(self, rows: Iterable[int]) -> set[int]:
        """Return these rows and all others of their radios."""
        radios = self.radios_of(rows)
        return {row for row in self.rows if self.radio_of(row) in radios}

    def rows_named(self, name: str) -> list[int]:
        """Return the rows with this name, else with its words, else of its technology and band."""
        if not name_identity(name):
            return []
        return self._rows_called(name) or self._rows_with_words(name) or self._rows_of_kind(name)

    def _rows_called(self, name: str) -> list[int]:
        identity = name_identity(name)
        rows = []
        for row, clues in enumerate(self.clues):
            texts = [*_naming_texts(clues), f"{clues.caption} {clues.label}"]
            if identity in map(name_identity, texts):
                rows.append(row)
        return rows

    def _rows_with_words(self, name: str) -> list[int]:
        words = set(plain_words(name).split())
        if not words:
            return []
        rows = []
        for row, clues in enumerate(self.clues):
            row_words = plain_words(" ".join(_naming_texts(clues))).split()
            if words.issubset(row_words):
                rows.append(row)
        return rows

    def _rows_of_kind(self, name: str) -> list[int]:
        """Return the rows that fit the technology, the band and the marks in a name."""
        named_technologies = technologies(name)
        span = _band_named(name)
        marks = set(marks_in(name))
        rows = []
        for row, clues in enumerate(self.clues):
            if named_technologies:
                has_technology = bool(named_technologies & clues.technologies)
            else:
                # A bare 2.4G or 5G is Wi-Fi.
                has_technology = span is not None and clues.technologies <= {"WLAN"}
            is_in_other_band = span and clues.span and not in_one_band(span, clues.span)
            if not has_technology or is_in_other_band:
                continue
            if marks.issubset(marks_in(f"{clues.caption} {clues.label}")):
                rows.append(row)
        return rows

    def separate(self, names: Sequence[str], rows_by_name: Sequence[list[int]]) -> bool:
        """Split any inferred radio whose rows are said to transmit simultaneously.

        Return False, and change nothing, if two of the names share a row or a stated radio.
        """
        all_rows = list(chain.from_iterable(rows_by_name))
        if len(set(all_rows)) < len(all_rows):
            return False
        name_counts: Counter[RadioId] = Counter()
        for rows in rows_by_name:
            name_counts.update(self.radios_of(rows))
        rows_to_split = {row for row in all_rows if name_counts[self.radio_of(row)] > 1}
        if any(self.clues[row].radio for row in rows_to_split):
            return False
        for name, rows in zip(names, rows_by_name, strict=True):
            new_radio = [row for row in rows if row in rows_to_split]
            for row in new_radio:
                self.names[row] = f"{self.names[row]}, {name}" if len(new_radio) > 1 else None
        return True


def _naming_texts(clues: RadioClues) -> list[str]:
    return [clues.name, clues.label, clues.caption, clues.radio or ""]


def _band_named(name: str) -> Span | None:
    """Return the band in a radio's name. 5G is that of Wi-Fi, unless a modem is named."""
    band = _WIFI_BAND.search(name)
    if band and technologies(name) <= {"WLAN"}:
        return find_band(f"Wi-Fi {band['gigahertz']} GHz")
    return named_span(name) if _DIGIT.search(name) else None


def _clues_by_row(table: TableLayout) -> list[RadioClues]:
    gain_key = table.known.vocabulary.with_form("gains").name
    frequencies = []
    for row in table.rows:
        frequencies += row.texts_under("frequency")
    notation = table.sheet.notation.including(frequencies)
    clues_by_row = []
    for row, name, device in zip(table.rows, table.names(), table.devices, strict=True):
        label, caption = _label_and_caption(row, table)
        radio = row.named("radio")
        has_channel = any(mentions(heading.label, "channel") for heading in row.cells)
        clues = RadioClues(
            name=name.text,
            label=label,
            caption=caption,
            radio=radio.text if radio else None,
            technologies=technologies(label) or _sole_technology(row.caption) or row.technologies,
            span=_frequency_span(row, notation),
            gain=" ".join(row.texts_under(gain_key)),
            section=row.block,
            is_channel=has_channel or bool(row.caption) or table.is_report,
            device=device,
            power=_power_of_worked_result(row, table),
            module=_module(row),
            position=row.position or "",
            mounting=_mounting(row, table),
        )
        clues_by_row.append(clues)
    return clues_by_row


def _label_and_caption(row: TransmitterRow, table: TableLayout) -> tuple[str, str]:
    if row.block is None:
        return row.caption, ""  # a worked result has its title for a label
    if not table.is_report and row.under("name"):
        texts = row.texts_under("name")
    else:
        texts = [with_its_header(header, text) for header, text in row.labels]
    return " ".join(texts), row.caption


def _frequency_span(row: TransmitterRow, notation: Notation) -> Span | None:
    """Return the range that covers every frequency of a row that can be read."""
    spans = []
    for heading, cell in row.cells.items():
        if heading.key != "frequency":
            continue
        if span := frequency_span(cell.text, heading.unit, heading.part, notation):
            spans.append(span)
    return covering_span(spans) if spans else None


def _sole_technology(caption: str) -> frozenset[str]:
    """Return the technologies of a caption, if it names only one, or only those of a modem."""
    named_technologies = technologies(caption)
    modem_technologies = lexicon()["radio_bands"].keys() - {"WLAN"}
    if len(named_technologies) == 1 or named_technologies <= modem_technologies:
        return named_technologies
    return frozenset()


def _power_of_worked_result(row: TransmitterRow, table: TableLayout) -> Written | None:
    if row.block is not None:
        return None
    for key in table.known.vocabulary.with_role("source"):
        if cells := row.under(key.name):
            return cells[0]
    return None


def _module(row: TransmitterRow) -> str:
    """Return a label under Module or Modem, where another label gives the mode."""
    labels = row.labels
    if len(labels) < 2:
        return ""
    for header, text in labels:
        if mentions(header, "radio_words") and not technologies(text):
            return text
    return ""


def _mounting(row: TransmitterRow, table: TableLayout) -> str:
    """Return a cell under Position or Location that was not taken as that of a person."""
    for header, text in row.labels:
        may_be_mounting = table.known.meaning(header).key == POSITION and not names_a_test(header)
        if may_be_mounting and not has_any(plain_words(text), position_words("on_the_body")):
            measurements = table.known.vocabulary.with_role("measurement")
            is_measured = any(row.under(key.name) for key in measurements)
            return "" if is_measured else text
    return ""
