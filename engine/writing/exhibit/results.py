"""The results table of one evaluation, its regions and its sums."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.formatting import MISSING, beside, exact, figure, fitting_unit, round_up, value_heading
from ...base.units import UNITS, Quantity
from ...explaining.columns import (
    ColumnValues,
    chosen_columns,
    compared_columns,
    other_inputs,
    texts_that_apply,
)
from ...model.device import Device, Footnote
from ...model.result import Evaluation, GroupResult, Result, Total
from ...model.ruleset import BaseRoute, GroupRoute, Route
from ..text import summary
from ..text.explanation import sum_text
from ..text.positions import position_matrices
from ..text.summary import result_word
from .document import LANDSCAPE_WIDTH, TEXT_WIDTH, Block, DocumentTable, Paragraph
from .typesetting import capitalised, spoken, with_signs

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class _ResultColumn(NamedTuple):
    heading: str
    cells: list[str]
    is_figure: bool = True
    is_step: bool = False  # it repeats what other columns give, and is not compared with a limit
    is_part: bool = False  # of a product that has a column too, as a tolerance is


def shown_mark(note: Footnote) -> str:
    """A bare number must not join the figure before it."""
    is_number = re.fullmatch(r"(?i)(?:note|remark)? ?\(?\d+\)?", note.mark)
    return re.sub(r"\D", "", note.mark).translate(_RAISED) if is_number else note.mark


def routes_of(evaluation: Evaluation) -> dict[Route, str]:
    """Those that were used, each with its letter."""
    ways = (evaluation.way_of(entry) for entry in evaluation.transmitters)
    routes = [way for way in dict.fromkeys(ways) if isinstance(way, Route)]
    return {route: chr(ord("A") + number % 26) for number, route in enumerate(routes)}


def number_text(value: float, unit: str, is_input: bool) -> str:
    """An input keeps its own digits, if it has few."""
    if np.isnan(value):
        return MISSING
    if not np.isfinite(value):
        return str(value)
    if UNITS[unit].decibels:
        places = 2 if abs(round(value, 2) - value) < 1e-9 or not is_input else 3
        return f"{round(value, places) + 0.0:.{places}f}"
    return exact(value, 6) if is_input and exact(value, 6) == exact(value) else figure(value)


def fitted_column(column: ColumnValues) -> ColumnValues:
    """Not in MW, which a reader may take for mW."""
    unit, scale = fitting_unit(Quantity(float(np.nanmax(np.abs(column.values))), column.unit))
    unit = "kW" if unit in ("MW", "GW") else unit
    if scale <= 1 or column.key:
        return column
    return column._replace(unit=unit, values=column.values * Quantity(1, column.unit).to(unit))


class Results:
    """A solved device has no steps: at the very limit, a rounded one reads back as over it."""

    def __init__(self, evaluation: Evaluation, device: Device, has_steps: bool = True) -> None:
        self.has_steps = has_steps
        self.evaluation, self.device, self.entries = evaluation, device, evaluation.transmitters
        self.others = list(other_inputs(evaluation, device))

    def blocks(self) -> Iterator[Block]:
        settings = [item for item in self.others if self._is_setting(item)]
        if settings:
            parts = (
                f"{self._title(c)}: {self._cells(c)[0]} {with_signs(c.unit)}".strip()
                for c in settings
            )
            yield Paragraph("; ".join(parts), keeps_with_next=True)
        own = [item for item in self.others if not self._is_setting(item)]
        columns = [*self._labels(), *self._figures(own), *self._verdicts()]
        yield self._table(self._fitted(columns))
        style = self.evaluation.ruleset.exhibit
        notes = texts_that_apply(style.table_notes, self.evaluation, self.device)
        if notes := [*notes, *self._arrays()]:
            yield Paragraph(" ".join(notes), is_note=True)
        for number, group in enumerate(self.evaluation.groups, 1):
            yield from map(Paragraph, self._sums(number, group))

    def _fitted(self, columns: list[_ResultColumn]) -> list[_ResultColumn]:
        """Drop columns that repeat others, to keep the page upright if that can be done."""
        if not self.has_steps:
            columns = [column for column in columns if not column.is_step]
        repeated = [column for column in columns if column.is_part]
        repeated += (column for column in columns if column.is_step)
        for width in (TEXT_WIDTH, LANDSCAPE_WIDTH):
            kept, spare = list(columns), list(repeated)
            while spare and not self._table(kept).fits(width):
                kept.remove(spare.pop())
            if self._table(kept).fits(width):
                break
        return kept

    def _arrays(self) -> Iterator[str]:
        """Yield what a column stands for and does not show, as the gains of a directional one."""
        for column in self.evaluation.ruleset.exhibit.columns.values():
            keys = [k for k in self.device.vocabulary.typed.values() if k.input in column.covers]
            names: dict[str, dict[str, None]] = {}
            for item in self.device.transmitters:
                given = [key.name for key in keys if key.name in item.written]
                if len(given) > 1:
                    text = "; ".join(f"{spoken(name)}: {item.written[name]}" for name in given)
                    names.setdefault(text, {})[item.name] = None
            for text, transmitters in names.items():
                yield f"For {summary.listed(list(transmitters))}, {text}."

    def _table(self, columns: list[_ResultColumn]) -> DocumentTable:
        return DocumentTable(
            [column.heading for column in columns],
            list(zip(*(column.cells for column in columns), strict=True)),
            [number for number, column in enumerate(columns) if column.is_figure],
            [row for row, entry in enumerate(self.entries) if entry.verdict != "pass"],
        )

    def _is_setting(self, column: ColumnValues) -> bool:
        """What every row shares is said once, to keep the table narrow."""
        assert column.key is not None
        is_wanted = column.key.role == "measurement" or column.name == "distance"
        is_marked = any(note.inputs or note.cells for note in self.device.footnotes)
        return not (is_wanted or is_marked) and bool((column.values == column.values[0]).all())

    def _labels(self) -> Iterator[_ResultColumn]:
        entries = self.entries
        yield _ResultColumn("Transmitter name", [entry.name for entry in entries], False)
        if self.device.positions:
            yield _ResultColumn(
                "Test position", [entry.position or "All" for entry in entries], False
            )
        radios = list({entry.name: entry.radio for entry in entries if entry.radio}.values())
        if len(set(radios)) < len(radios):
            yield _ResultColumn("Radio", [entry.radio or MISSING for entry in entries], False)
        if any(groups := self.device.group_texts):
            yield _ResultColumn("Sum group", groups, False)
        yield from self._frequencies()

    def _frequencies(self) -> Iterator[_ResultColumn]:
        stated, worst = [], []
        is_inside_a_range = False
        for entry in self.entries:
            if "frequency" not in entry.values:
                stated.append(MISSING)
                worst.append(MISSING)
                continue
            judged = entry.values["frequency"].to("MHz")
            span = entry.frequency_range or (judged,)
            stated.append("–".join(map(exact, span)))
            worst.append(exact(judged, 6))
            is_inside_a_range = is_inside_a_range or worst[-1] != exact(span[0], 6)
        yield self._marked(_ResultColumn("Frequency (MHz)", stated), ("frequency",))
        if is_inside_a_range:
            yield _ResultColumn("Worst case freq. (MHz)", worst)

    def _figures(self, others: list[ColumnValues]) -> Iterator[_ResultColumn]:
        compared = {column.name: column for column in compared_columns(self.evaluation)}
        chosen = chosen_columns(self.evaluation, self.device)
        columns = [
            *(c for c in chosen if c.inputs or c.name not in compared),
            *others,
            *compared.values(),
        ]
        pairs = [route.compares for route in routes_of(self.evaluation) if route.compares]
        partners = {one: compared.get(other) for pair in pairs for one, other in (pair, pair[::-1])}
        rules = self.evaluation.ruleset.exhibit.columns
        parts = {part for c in chosen if c.name in rules for part in rules[c.name].product_of}
        for number, column in enumerate(columns):
            if any(_repeats(column, earlier) for earlier in columns[:number]):
                continue
            partner = None if column.inputs else partners.get(column.name)
            own = column if partner else fitted_column(column)
            title = self._title(own)
            if own.key and own.key.role == "measurement":
                title += ", as reported" * any(_repeats(other, column) for other in columns)
            if own.unit and re.fullmatch("[A-Z]", own.symbol) and own.symbol not in title.split():
                title += f" {own.symbol}"
            heading = value_heading(title, with_signs(own.unit))
            is_word = own.key and own.key.words
            is_second_unit = any(earlier.name == own.name for earlier in columns[:number])
            is_radiated = not (own.inputs or own.key) and UNITS[own.unit].dimension == "power"
            is_step = own.name not in compared and (is_second_unit or is_radiated)
            cells = self._cells(own, partner)
            yield self._marked(
                _ResultColumn(heading, cells, not is_word, is_step, own.name in parts), own.inputs
            )

    def _title(self, column: ColumnValues) -> str:
        return column.heading or capitalised(spoken(column.name))

    def _cells(self, column: ColumnValues, other: ColumnValues | None = None) -> list[str]:
        """`other` is what it is compared with."""
        values = column.values.tolist()
        if column.key and column.key.words:
            default = column.key.default
            known = (default if np.isnan(value) else value for value in values)
            return [MISSING if own is None else str(column.key.spelt(own)) for own in known]
        if column.name == "min_distance":
            values = [value if np.isnan(value) else round_up(value) for value in values]
        cells = [number_text(value, column.unit, bool(column.inputs)) for value in values]
        if other and other.unit == column.unit:
            pairs = zip(cells, values, other.values.tolist(), strict=True)
            return [cell if np.isnan(a + b) else beside(a, b)[0] for cell, a, b in pairs]
        return cells

    def _marked(self, column: _ResultColumn, inputs: tuple[str, ...]) -> _ResultColumn:
        """With the marks of the lab's own footnotes."""
        heading, cells = column.heading, list(column.cells)
        for note in self.device.footnotes:
            heading += f" {shown_mark(note)}" * bool(set(note.inputs) & set(inputs))
            for row in {
                row for row, name in note.cells if name in inputs and cells[row] != MISSING
            }:
                cells[row] += f" {shown_mark(note)}"
        return column._replace(heading=heading, cells=cells)

    def _verdicts(self) -> Iterator[_ResultColumn]:
        evaluation, routes = self.evaluation, routes_of(self.evaluation)
        if routes:
            yield _ResultColumn(
                "Ratio", [summary.ratio_text(evaluation, entry) for entry in self.entries]
            )
        if len(routes) > 1:
            ways = (summary.route_of(evaluation, entry) for entry in self.entries)
            yield _ResultColumn("Method", [routes[way] if way else MISSING for way in ways], False)
        yield _ResultColumn(
            "Result", [result_word(evaluation, entry) for entry in self.entries], False
        )

    def _sums(self, number: int, group: GroupResult) -> Iterator[str]:
        """Sums that come to nothing are left out, and those that are alike are one line."""
        way = self.evaluation.way_of(group)
        lines: dict[str, list[Total]] = {}
        for total in [total for total in group.sums if total.ratio] or group.sums[:1]:
            lines.setdefault(sum_text(self.evaluation, group, total), []).append(total)
        for text, totals in lines.items():
            names = [term.transmitter for term in totals[0].terms]
            who = " + ".join(names) if len(names) <= summary.MOST_NAMES else f"{len(names)} radios"
            lead = "Total exposure ratio"
            if group.position:
                lead += f" at {group.position}"
            elif len(self.evaluation.groups) > 1:
                lead += f" of group {number}"
            if len(group.sums) > 1:
                who += f"; for {'; '.join(total.name for total in totals)}"
            word, ratio = result_word(self.evaluation, group), totals[0].ratio
            if isinstance(way, GroupRoute) and ratio is not None and " = " in text:
                text += f" {held_to(way, ratio)}"
                if group.verdict == "fail" and summary.is_within(way, ratio):
                    word = "Within the limit"  # another of the group's sums is not
            yield f"{lead} ({who}): {text}. {word}."


def _repeats(column: ColumnValues, earlier: ColumnValues) -> bool:
    """As a result may repeat a measurement."""
    if column.inputs or not earlier.key or column.unit != earlier.unit:
        return False
    return bool(
        (np.isclose(column.values, earlier.values, 1e-9, 0) | np.isnan(column.values)).all()
    )


def held_to(way: BaseRoute, ratio: float) -> str:
    """As in "≤ 1", or "> 1"."""
    sign, opposite = ("≤", ">") if "<=" in way.passes.text else ("<", "≥")
    return f"{sign if summary.is_within(way, ratio) else opposite} {exact(way.bound)}"


def matrices(result: Result, evaluation: Evaluation) -> Iterator[Block]:
    """Yield the transmitters against their positions, for a device that has any."""
    found = position_matrices(result, evaluation)
    if found:
        yield Paragraph("The result at each position, with its ratio:", keeps_with_next=True)
    for headings, rows, marked in found:
        yield DocumentTable(headings, rows, marked=marked)


def regions(evaluation: Evaluation, device: Device) -> Iterator[Block]:
    for entry in evaluation.transmitters:
        headings, rows = summary.region_table(evaluation, entry, summary.imperial_unit(device))
        if rows:
            rows = [[*row[:-1], row[-1].capitalize()] for row in rows]
            over = [number for number, row in enumerate(rows) if row[-1] == "Over"]
            yield DocumentTable(
                [f"Regions of {entry.label}", *map(with_signs, headings[1:])],
                rows,
                [1, 2, 3, 4],
                over,
            )
            if entry.frequency_range:
                note = "Each region is at its highest and widest over the range of frequencies."
                yield Paragraph(note, is_note=True)
