"""Warns where a file may have more radios, or more simultaneous transmission, than was read."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.doubts import UNBOUNDED, Doubt
from ..extract.sheet import row_text
from ..recognise.simultaneous_statements import SimultaneousStatement
from ..recognise.vocabulary import (
    lexicon,
    mentions,
    pattern,
    plain_words,
    says,
    technologies,
    word_list,
)
from .radios import infer_radios
from .row_radios import RadioId, RowRadios
from .simultaneous import GROUPS_UNREAD, IN_NO_GROUP, SIMULTANEOUS, groups_in
from .table import TableLayout
from .transmitters import Written

_MISSED_RADIO_FACTOR = 2.0  # a radio that was missed may be like the strongest
_BANDS_PER_LOG_UNIT = 5  # so frequencies count as one band within about 20 %
_COUNT_WORD_REACH = 3  # words after a count in which "radios" may follow
_MAX_WORDS_IN_RADIO_NAME = 4
_NOTE_LABEL = re.compile(r"(?i)^notes? ?\d*:")  # the start of "Note 2: LTE ..."

LocatedText = tuple[str, str]  # where a line is, and what it says


class LocatedStatement(NamedTuple):
    """A statement about simultaneous transmission, with where it is in the file."""

    where: str
    statement: SimultaneousStatement

    def quoted(self) -> str:
        return _quoted(self.where, self.statement.text)


def _quoted(where: str, text: str) -> str:
    return f"{where}: '{row_text([text])}'"


class GroupWarnings:
    """Adds warnings to a table about what its radios and groups do not take into account."""

    def __init__(self, table: TableLayout, radios: RowRadios) -> None:
        self.table = table
        self.radios = radios

    def check_unapplied(self, located: LocatedStatement) -> bool:
        """Warn if a statement that was not applied may add exposure, and tell whether it may."""
        statement = located.statement
        factor = self._stated_radios_per_radio_found(statement.text)
        if factor > 1:
            # The radios that were missed may all be like the strongest.
            factor = max(factor, _MISSED_RADIO_FACTOR)
            self._warn_of_more_radios(located.quoted(), self.radios.rows, factor)
            return True
        if not _stated_count(statement.text) and self._may_add_exposure(statement):
            self.warn_of_unclear_rows(located, by_band=not mentions(statement.text, "aggregation"))
            return True
        return False

    def _stated_radios_per_radio_found(self, text: str) -> float:
        """Return how many times more radios a sentence lets transmit at once than were found."""
        if mentions(text, "conditional") or not mentions(text, "radio_words"):
            return 1.0
        radio_count = len(self.radios.radios_of(self.radios.rows))
        stated_count = _stated_count(text)
        if not stated_count and radio_count == 1 and "all" in plain_words(text).split():
            stated_count = len({clues.label for clues in self.radios.clues})
        return stated_count / radio_count

    def _may_add_exposure(self, statement: SimultaneousStatement) -> bool:
        """Tell a statement about the radios from a heading or a formula, which names none."""
        text = statement.text
        if mentions(text, "aggregation"):
            return True
        if statement.kind == "list":
            return not self.table.is_report or bool(technologies(text))
        if self.table.is_report:
            return mentions(text, "rows_of_a_radio") and not mentions(text, "hypothetical")
        return bool(technologies(text)) or mentions(text, "names_radios") or not text.isascii()

    def _warn_of_more_radios(self, quote: str, rows: Sequence[int], factor: float) -> None:
        message = f"{quote} names more radios than were found."
        self.table.doubts.append(Doubt(GROUPS_UNREAD, message, np.array(rows), factor))

    def warn_of_unclear_rows(self, located: LocatedStatement, by_band: bool) -> None:
        """Warn that a statement is not applied.

        At worst, all rows of a radio transmit at once. With `by_band`, only one row in each band
        of an inferred radio does.
        """
        statement = located.statement
        row_count = len(self.radios.rows)
        if self.radios.has_groups_column:
            factors = np.full(row_count, row_count, float)
        else:
            by_band = by_band and not mentions(statement.text, "mode")
            factors = np.array(self._most_simultaneous_modes(by_band), float)
        if factors.max() <= 1 and statement.kind != "list":
            return
        message = f"{located.quoted()} is not applied, since it is not clear which rows it means."
        if not self.table.is_report:
            message += " To state groups, give the columns Radio and Simultaneous alone."
        self.table.doubts.append(Doubt(GROUPS_UNREAD, message, np.arange(row_count), factors))

    def _most_simultaneous_modes(self, by_band: bool) -> list[int]:
        """Return, for each row, how many rows or bands its radio has."""
        modes_by_radio: dict[RadioId, set[int]] = {}
        for row, clues in enumerate(self.radios.clues):
            modes = modes_by_radio.setdefault(self.radios.radio_of(row), set())
            if by_band and not clues.radio:
                lowest_frequency, _ = clues.span or (0, 0)
                modes.add(round(np.log(lowest_frequency + 1) * _BANDS_PER_LOG_UNIT))
            else:
                modes.add(row)
        return [len(modes_by_radio[self.radios.radio_of(row)]) for row in self.radios.rows]

    def check_count_in_title(self, where: str, text: str) -> None:
        """Warn if a title such as "Tri-band router" counts rows that were taken as one radio."""
        multiple = pattern("multiple").search(text.lower())
        if not multiple or self.radios.has_groups_column:
            return
        prefix, noun = multiple.group(1, 2)
        stated_count = int(lexicon()["multiples"][prefix])
        technology = lexicon()["multiples_of"][noun]
        clues = self.radios.clues
        rows = [row for row in self.radios.rows if technology in clues[row].technologies]
        is_inferred = not any(clues[row].radio for row in rows)
        if is_inferred and len(self.radios.radios_of(rows)) < min(stated_count, len(rows)):
            self._warn_of_more_radios(_quoted(where, text), rows, _MISSED_RADIO_FACTOR)

    def check_modes_left_out(self) -> None:
        """Warn of an empty cell under Simultaneous, if another mode of its radio is in a group."""
        texts_by_row = [row.texts_under(SIMULTANEOUS) for row in self.table.rows]
        radio_names = infer_radios(self.radios.clues)
        grouped_radios = set()
        for radio, texts in zip(radio_names, texts_by_row, strict=True):
            if radio and any(map(groups_in, texts)):
                grouped_radios.add(radio)
        for row, clues in enumerate(self.radios.clues):
            if radio_names[row] in grouped_radios and not texts_by_row[row] and not clues.radio:
                message = f"{clues.name} is in no group, though another mode of its radio is."
                self.table.doubts.append(Doubt(IN_NO_GROUP, message, np.array([row]), UNBOUNDED))


def _stated_count(text: str) -> int:
    """Return the number in "both radios" or "twelve identical modules", or else 0."""
    words = plain_words(text).split()
    counts = lexicon()["counts"]
    for index, word in enumerate(words[:-1]):
        next_words = words[index + 1 : index + 1 + _COUNT_WORD_REACH]
        if word in counts and word_list("radio_words").intersection(next_words):
            return int(counts[word])
        if word.isdigit() and next_words[0] in ("radios", "modules", "identical"):
            return int(word)
    return 0


def warn_of_absent_radios(table: TableLayout, notes: Sequence[LocatedText]) -> None:
    """Warn of a line such as "LTE: see its own report", whose transmitter has no row."""
    texts = set()
    for row in table.rows:
        texts.add(row.caption)
        texts.update(row.texts_under("name", "label", "radio"))
    present: set[str] = set()
    for text in texts:
        present |= technologies(text)
    if not present:
        return
    for where, note in notes:
        name, colon, comment = _NOTE_LABEL.sub("", note).partition(":")
        if not colon or len(name.split()) > _MAX_WORDS_IN_RADIO_NAME:
            continue
        is_absent = technologies(name) and technologies(name).isdisjoint(present)
        if is_absent and not says("silent", comment.strip()):
            message = f"{_quoted(where, note)} names a radio that has no row."
            table.doubts.append(Doubt("not-applied", message, table.every_row(), UNBOUNDED))


def warn_of_shared_frequency(table: TableLayout) -> None:
    """Warn where one frequency, such as that in a line above the table, serves different radios."""
    rows_by_cell: dict[Written, list[int]] = {}
    for index, row in enumerate(table.rows):
        for cell in row.under("frequency"):
            rows_by_cell.setdefault(cell, []).append(index)
    for cell, rows in rows_by_cell.items():
        if len(rows) > 1 and _may_differ_in_band(table, rows):
            message = f"'{cell.text}' is taken as the frequency of radios of several kinds."
            doubt = Doubt("one-frequency", message, np.array(rows), UNBOUNDED, "frequency")
            table.doubts.append(doubt)


def _may_differ_in_band(table: TableLayout, rows: Sequence[int]) -> bool:
    """Tell whether the rows name several kinds of radio, not all of which share a band."""
    kinds_of_radio = set()
    for row in rows:
        for text in table.rows[row].texts_under("name", "label", "radio"):
            if named_technologies := technologies(text):
                kinds_of_radio.add(named_technologies)
    share_a_band = set(lexicon()["share_a_band"])
    return len(kinds_of_radio) > 1 and not all(kind <= share_a_band for kind in kinds_of_radio)
