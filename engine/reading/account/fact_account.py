"""Compares the facts of a report with its rows: which were used, and which rows each is about."""

import re
from collections.abc import Sequence

import numpy as np

from ...base.array_types import Indices
from ...base.fields import TOP_FREQUENCY
from ...model.columns import Columns
from ...model.keys import FREQUENCY
from ..assemble.calculations import Assembly
from ..assemble.choices import Calculation
from ..assemble.radios import marks_in
from ..assemble.scopes import source_names, value_of
from ..assemble.settings import SET
from ..assemble.table import TransmitterRow
from ..confirm.readings import read_cells
from ..recognise.facts import Fact, Form, Subject, in_one_band, printed_figure

TEXT_DIFFERS = "text-differs"
ROUNDING = 1.05  # the factor by which two values may differ and be the same
_BANDS_PER_E_FOLD = 5  # so frequencies within about 20 % count as one band


class FactAccount:
    """The rows that were read from a report, and the facts that none of them used."""

    def __init__(self, assembly: Assembly, calculations: Sequence[Calculation]) -> None:
        self.assembly = assembly
        self.calculations = calculations
        self.report = assembly.report
        self.vocabulary = assembly.vocabulary
        self.sources = source_names(self.vocabulary)  # the keys that give a power

        self.rows: list[TransmitterRow] = []
        used_facts: set[Fact | None] = set()
        for calculation in calculations:
            self.rows += calculation.rows
            for fact in calculation.used_facts:
                used_facts.update((fact, fact.stands_for))
        self.unused = [fact for fact in assembly.facts if fact not in used_facts]

        cells = [row.cells for row in self.rows]
        self.columns: Columns = read_cells(cells, self.report.notation, self.vocabulary).columns
        self.subjects = self._subjects()
        self._rows_by_subject: dict[Subject, Indices] = {}
        measurements = [key.name for key in self.vocabulary.with_role("measurement")]
        self.is_measured = any(_has_key(row, measurements) for row in self.rows)

    def _subjects(self) -> list[Subject]:
        lows = self.columns[FREQUENCY.name]
        highs = self.columns.get(TOP_FREQUENCY, lows)
        subjects = []
        for row, low, high in zip(self.rows, lows.tolist(), highs.tolist(), strict=True):
            span = None if np.isnan(low) else (low, high)
            subjects.append(Subject(row.technologies, span, _module(f"{row.caption} {row.label}")))
        return subjects

    @property
    def every_row(self) -> Indices:
        return np.arange(len(self.rows))

    def rows_of(self, subject: Subject) -> Indices:
        """Return the rows that a fact may be about."""
        subject = subject._replace(label=_module(subject.label))
        if subject not in self._rows_by_subject:
            is_about = [_is_one_radio(subject, other) for other in self.subjects]
            self._rows_by_subject[subject] = np.flatnonzero(is_about)
        return self._rows_by_subject[subject]

    def value(self, fact: Fact) -> float:
        return value_of(fact, self.vocabulary) or 0.0

    def plain_facts(self, keys: Sequence[str]) -> list[Fact]:
        """Return the unused inputs of these keys that the report's words make plain."""
        facts = [fact for fact in self.unused if fact.key in keys and fact.form > Form.LOOSE]
        return [fact for fact in facts if value_of(fact, self.vocabulary) is not None]

    def is_set(self, row: TransmitterRow, name: str) -> bool:
        """Tell whether the user has given the row this input. One power stands for any other."""
        names = self.sources if name in self.sources else [name]
        return any(heading.label == SET and heading.key in names for heading in row.cells)

    def printed(self, key: str) -> list[float]:
        """Return the rows' printed results of one kind, in base units."""
        figures = []
        for row in self.rows:
            for heading, cell in row.cells.items():
                if heading.key == key:
                    figures.append(printed_figure(cell.text, heading.unit, self.report.notation))
        return [figure.at() for figure in figures if figure]

    def powers_without_a_row(self) -> list[Fact]:
        """Return the highest power of each radio that the report names and has no result for."""
        strongest: dict[tuple[object, ...], Fact] = {}
        for fact in self.plain_facts(self.sources):
            subject = self.assembly.frequency_beside(fact)
            if self.is_measured and not subject.technologies:
                continue  # it may be a power of the test system
            if len(self.rows_of(subject)) or self.vocabulary.typed[fact.key].needs:
                continue
            band = None
            if subject.span:
                lowest_frequency, _ = subject.span
                band = round(float(np.log(lowest_frequency)) * _BANDS_PER_E_FOLD)
            radio = (subject.technologies, band, _module(subject.label))
            if radio not in strongest or self.value(fact) > self.value(strongest[radio]):
                strongest[radio] = fact
        return list(strongest.values())


def _has_key(row: TransmitterRow, keys: Sequence[str]) -> bool:
    return any(heading.key in keys for heading in row.cells)


def place_of(fact: Fact) -> str:
    """Return a fact's place, as the start of a sentence."""
    return fact.place.cell[:1].upper() + fact.place.cell[1:]


def _module(label: str) -> str:
    """Return what tells one module or radio from another in a label, as "Module B" does."""
    return " ".join(mark for mark in marks_in(label) if re.match("module|radio|modem", mark))


def _is_one_radio(stated: Subject, row: Subject) -> bool:
    if stated.label and row.label and stated.label != row.label:
        return False
    if stated.technologies and row.technologies:
        return stated.may_be(row)
    if stated.span and row.span:
        return in_one_band(stated.span, row.span)
    return not (stated.is_named and row.technologies)
