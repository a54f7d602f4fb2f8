"""Warns of each input in a report that means more exposure than its rows were read with."""

import math
import re
from collections.abc import Iterator

import numpy as np

from ...base.array_types import Floats
from ...base.units import UNITS
from ...formulas.arrays import NAN
from ...model.doubts import UNBOUNDED, Doubt
from ...model.keys import DISTANCE, FREQUENCY
from ..assemble.choices import cells_of
from ..columns.power_and_gain import TUNE_UP, stated_levels
from ..confirm.readings import read_cells
from ..recognise.facts import Fact, Form, stated_span
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import mentions
from .fact_account import ROUNDING, TEXT_DIFFERS, FactAccount, place_of

_WIDER_RANGE = 1.25  # the factor from which a stated range reaches lower than its rows
_SAME_DISTANCE = 0.1  # the share by which a conclusion may round a safe distance


class UnusedInputs:
    """Compares the inputs that a report states, and that were not used, with those of its rows."""

    def __init__(self, account: FactAccount) -> None:
        self.account = account
        self.report = account.report
        self.levels = stated_levels(account.columns)
        self.gain = account.vocabulary.with_form("gains").name

    def doubts(self) -> Iterator[Doubt]:
        account = self.account
        yield from self._columns_left_out()
        if account.is_measured:
            return  # its text is full of the test system's powers and distances
        keys = account.vocabulary.typed
        powers = account.plain_facts(
            [name for name in account.sources if keys[name].form == "power"]
        )
        yield from self._excesses([power for power in powers if self._is_output(power)])
        yield from self._excesses(account.plain_facts([self.gain]))
        yield from self._excesses(self._distances())
        yield from self._excesses(account.plain_facts([TUNE_UP]))
        yield from self._antennas_without_a_row()
        yield from self._wider_ranges()

    def _columns_left_out(self) -> Iterator[Doubt]:
        """The reading that gives the printed results may leave out a column that the lab forgot."""
        account = self.account
        labelled = []
        for calculation in account.calculations:
            for position, row in enumerate(calculation.rows):
                if any(account.is_set(row, name) for name in ("power", self.gain, TUNE_UP)):
                    labelled.append(row.cells)
                else:
                    labelled.append(cells_of(calculation.as_labelled, position, account.vocabulary))
        checked = read_cells(labelled, self.report.notation, account.vocabulary)
        as_labelled, as_read = stated_levels(checked.columns), self.levels
        with np.errstate(all="ignore"):
            factors = np.fmax(
                as_labelled.power / as_read.power, as_labelled.radiated / as_read.radiated
            )
        factors = np.broadcast_to(factors, len(account.rows))
        rows = np.flatnonzero(factors > ROUNDING)
        if len(rows):
            first = account.rows[rows[0]]
            left_out = [f"'{h.label}'" for h in labelled[rows[0]] if h not in first.cells]
            message = (
                f"From {first.place.cell} on, the reported results do not follow from "
                f"{' and '.join(left_out)} as labelled. The labelled values give a "
                "higher exposure."
            )
            yield Doubt(TEXT_DIFFERS, message, rows, factors[rows])

    def _is_output(self, power: Fact) -> bool:
        """Tell whether a power is transmitted, and not consumed or a threshold of the rules."""
        if power.unit == "W" and mentions(power.label, "rating"):
            return mentions(power.label, "radio_output")
        return not (power.unit in ("mW", "W") and self._quotes_a_rule(power))

    def _quotes_a_rule(self, fact: Fact) -> bool:
        texts = (self._line_of(fact), self.report.section_of(fact.row).title)
        is_symbol = bool(re.search(r"\d ?cm", fact.label))  # as in ERP20cm
        is_quoted = is_symbol or any(mentions(text, "of_a_rule") for text in texts)
        return is_quoted and self.report.is_a_rule_figure(fact)

    def _line_of(self, fact: Fact) -> str:
        lines = self.report.lines_between(fact.row - 1, fact.row + 1)
        return lines[0].text if lines else ""

    def _distances(self) -> list[Fact]:
        """Return the separations that the report states, without those of rules and results."""
        account = self.account
        distances = []
        safe = [value for value in account.printed(f"{CLAIMED}min_distance") if value]
        for fact in account.unused:
            if fact.key != DISTANCE.name or fact.is_computed or not account.value(fact):
                continue
            if any(abs(account.value(fact) / value - 1) < _SAME_DISTANCE for value in safe):
                continue
            line = self._line_of(fact)
            is_of_a_person = mentions(line, "person") and not self._quotes_a_rule(fact)
            is_stated = fact.form is Form.PHRASE and not self.report.is_a_rule_figure(fact)
            if fact.form is Form.LABELLED or is_stated or (is_of_a_person and "<" not in line):
                distances.append(fact)
        return distances

    def _excesses(self, facts: list[Fact]) -> Iterator[Doubt]:
        """Yield one warning for a radio. It quotes every value, so none is checked off unseen."""
        by_rows: dict[tuple[int, ...], dict[Fact, float]] = {}
        for fact in facts:
            rows = self._rows_without_a_setting(fact)
            factor = self._excess(fact, rows)
            if factor > ROUNDING:
                by_rows.setdefault(rows, {})[fact] = factor
        for rows, factors in by_rows.items():
            worst = max(factors, key=lambda fact: factors[fact])
            what = "power" if worst.key in self.account.sources else worst.key.replace("_", "-")
            message = (
                f"{place_of(worst)} states a {what} of {worst}, which gives a higher "
                "exposure than the value used for the results."
            )
            others = dict.fromkeys(str(fact) for fact in factors if not fact.restates(worst))
            if others:
                message += f" So does {', '.join(others)}."
            factor = min(factors[worst], UNBOUNDED)
            distance = self.account.value(worst) if worst.key == DISTANCE.name else math.nan
            yield Doubt(TEXT_DIFFERS, message, np.array(rows), factor, worst.key, distance)

    def _rows_without_a_setting(self, fact: Fact) -> tuple[int, ...]:
        account = self.account
        rows = account.rows_of(account.assembly.frequency_beside(fact)).tolist()
        return tuple(row for row in rows if not account.is_set(account.rows[row], fact.key))

    def _excess(self, fact: Fact, rows: tuple[int, ...]) -> float:
        """Return how many times more exposure a value means than the worst of these rows."""
        account = self.account
        in_rows = np.broadcast_to(self._values_like(fact), len(account.rows))[list(rows)]
        if np.isnan(in_rows).all():
            return 1.0
        is_distance = fact.key == DISTANCE.name
        worst = np.nanmin(in_rows) if is_distance else np.nanmax(in_rows)
        is_linear = bool(fact.unit) and not UNITS[fact.unit or ""].decibels
        if is_linear and fact.figure and fact.figure.reproduces(float(worst)):
            return 1.0
        with np.errstate(all="ignore"):
            factor = float((account.value(fact) / worst) ** (-2 if is_distance else 1))
        if fact.key in account.sources and self._is_a_duty_cycle(1 / factor):
            return 1.0  # the row has this power, averaged
        return factor

    def _values_like(self, fact: Fact) -> Floats:
        """Return what the rows have in place of a fact."""
        levels, keys = self.levels, self.account.vocabulary.typed
        if fact.key == DISTANCE.name:
            return self.account.columns.get(DISTANCE.name, NAN)
        if fact.key not in self.account.sources:
            return levels.gain if fact.key == self.gain else levels.tolerance
        # A power without a label may be the EIRP.
        is_conducted = keys[fact.key].input == keys["power"].input and fact.form is Form.LABELLED
        if is_conducted and not np.isnan(levels.power).all():
            return levels.power
        return np.fmax(levels.power, levels.radiated)

    def _is_a_duty_cycle(self, share: float) -> bool:
        account = self.account
        stated = account.plain_facts([account.vocabulary.with_form("share").name])
        return any(abs(account.value(fact) / share - 1) < ROUNDING - 1 for fact in stated)

    def _antennas_without_a_row(self) -> Iterator[Doubt]:
        """Warn of a radio that has an antenna in the description, and no result."""
        account = self.account
        named = set()
        for fact in account.plain_facts([self.gain]):
            subject = account.assembly.frequency_beside(fact)
            if subject.is_named and not len(account.rows_of(subject)) and subject.span not in named:
                named.add(subject.span)
                radio = subject.label or " + ".join(sorted(subject.technologies)) or "another radio"
                message = (
                    f"{place_of(fact)} gives an antenna of {fact} for {radio}, which has no result."
                )
                yield Doubt(TEXT_DIFFERS, message, account.every_row)

    def _wider_ranges(self) -> Iterator[Doubt]:
        """Warn of a stated range that starts below its rows, where the limit may be lower."""
        for fact in self.account.unused:
            if fact.key != FREQUENCY.name or fact.form is not Form.LABELLED:
                continue
            span = stated_span(fact.text, fact.unit)
            if not span:
                continue
            bottom, top = span
            lows = {}
            for row, subject in enumerate(self.account.subjects):
                if subject.span and bottom <= subject.span[0] <= top:
                    lows[row] = subject.span[0]
            factor = min(lows.values(), default=0.0) / bottom
            if factor > _WIDER_RANGE:
                message = f"{place_of(fact)} states a range of {fact}, whose lower end has no row."
                yield Doubt(TEXT_DIFFERS, message, np.array(list(lows)), factor, FREQUENCY.name)
