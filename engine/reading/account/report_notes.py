"""Weighs a report's notes, comments and sums, and the cells that cannot be read."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from ...base.errors import BadValueError, InputError
from ...model.device import Claim
from ...model.doubts import UNBOUNDED, Doubt
from ..assemble.calculations import Assembly
from ..assemble.choices import Calculation
from ..assemble.report_rows import claim_of_sum
from ..assemble.settings import SET
from ..assemble.table import TableLayout
from ..columns.cells import Heading
from ..columns.duplicate_columns import DisagreementError
from ..confirm.readings import read_cells
from ..extract.sheet import row_text
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from ..recognise.printed_sums import PrintedSum
from ..recognise.report import RecognisedReport, ReportLine
from ..recognise.vocabulary import mentions, plain_words, says, word_list
from .hints import hints

_LINES_ABOVE, _LINES_BELOW = 2, 12  # of a table, that may be its notes
_MOST_WORDS_OF_A_CAPTION = 12
_MOST_PASSES = 10


def weigh_notes(
    layout: TableLayout, assembly: Assembly, calculations: Sequence[Calculation]
) -> None:
    """Add to the layout the text of a report that may affect its rows."""
    report = assembly.report
    positions = {row: position for position, row in enumerate(layout.rows)}
    for table in assembly.read:
        rows = []
        for calculation in calculations:
            if calculation.table is table.table:
                rows += [positions[row] for row in calculation.rows]
        for line in (*table.above[-_LINES_ABOVE:], *table.below[:_LINES_BELOW]):
            is_below = line in table.below
            if not _is_a_note(line, is_below):
                continue
            if is_below:
                layout.notes.append(line.text)
            where = str(report.origin(line.row))
            layout.remark(where, _without_quantities(line.text), np.array(rows, int))
    _weigh_conclusions(layout, report)
    _weigh_class_of_device(layout, report)
    for line in report.lines:
        if line.kind == "comment":
            _weigh_comment(layout, line.text, f"a comment, {report.origin(line.row)}")


def _weigh_comment(layout: TableLayout, text: str, where: str) -> None:
    """A reviewer's comment with a number that cannot be weighed may correct any value."""
    every_row = np.arange(len(layout.rows))
    numbers = numbers_in(tidy_line(text))
    is_correction = any(not number.unit or number.dimension == "frequency" for number in numbers)
    if is_correction or (numbers and not hints(text)):
        quoted = f"{where.capitalize()}: '{row_text([text])}'"
        message = f"{quoted} may correct a value, and is not applied."
        layout.doubts.append(Doubt("not-applied", message, every_row, UNBOUNDED))
    else:
        layout.remark(where, text, every_row)


def _weigh_conclusions(layout: TableLayout, report: RecognisedReport) -> None:
    """Hold back a pass where the report itself says that the device does not pass."""
    first = min(row.index for row in layout.rows)
    for line in report.lines_between(first, len(report.sheet.rows)):
        for clause in re.split(r"[.;] ", tidy_line(line.text)):
            if _speaks_against_a_pass(clause):
                where = str(report.origin(line.row)).capitalize()
                message = f"{where}: '{row_text([clause])}' suggests that the device does not pass."
                rows = np.arange(len(layout.rows))
                layout.doubts.append(Doubt("not-applied", message, rows, UNBOUNDED))
                break


def _speaks_against_a_pass(clause: str) -> bool:
    """Tell whether a clause reports a failure or a required test, and does not quote a rule."""
    words = plain_words(clause).split()
    if {"no", "neither"}.intersection(words) or word_list("conditional").intersection(words[:2]):
        return False
    is_required = mentions(clause, "required") and not mentions(clause, "conditional")
    return is_required or mentions(clause, "adverse")


def _weigh_class_of_device(layout: TableLayout, report: RecognisedReport) -> None:
    """A device that is ticked as portable is nearer than a calculation of power density assumes."""
    density = f"{CLAIMED}power_density"
    rows = np.flatnonzero([bool(row.under(density)) for row in layout.rows])
    if not len(rows):
        return
    for line in report.lines:
        if re.search(r"(?i)[☒☑■] ?portable", line.text):
            layout.remark(str(report.origin(line.row)), "The device is portable", rows)
            return


def _is_a_note(line: ReportLine, is_below: bool) -> bool:
    """Tell whether a line near a table is a note, and no legend or sentence of the regulation."""
    if line.kind == "comment" or mentions(line.text, "limits"):
        return False
    if says("note", line.text):
        return True
    is_legend = "=" in line.text
    return not is_legend and (is_below or len(line.text.split()) <= _MOST_WORDS_OF_A_CAPTION)


def _without_quantities(text: str) -> str:
    """Return a line without its powers, gains and distances, which are weighed as facts."""
    line = tidy_line(text)
    for number in reversed(numbers_in(line)):
        if number.dimension not in (None, "number"):
            line = f"{line[: number.start]}…{line[number.end :]}"
    return re.sub(r"(?i)\bpass\W*fail\b", "", line)


def add_sums(layout: TableLayout, sums: Iterable[PrintedSum], report: RecognisedReport) -> None:
    """Add a report's totals for the review, and a doubt for each that is over the limit."""
    seen = set()
    for total in sums:
        if total.highest_ratio > 1:
            message = (
                f"The reported total, {total.text} ({total.place.cell}), or the sum of "
                f"its parts, is {total.highest_ratio:.4g} times the limit."
            )
            layout.doubts.append(
                Doubt("own-total", message, np.arange(len(layout.rows)), UNBOUNDED)
            )
        if total.text in seen or len(layout.rows) == 1:
            continue
        seen.add(total.text)
        if total.is_ratio:
            layout.totals.append((0, claim_of_sum(total, layout.rows, report)))
        elif total.terms and not total.adds_up:
            reason = "it is not a sum of ratios, and its parts do not add up to it"
            layout.totals.append(
                (0, Claim("ratio", total.text, None, total.place, unchecked=reason))
            )


def drop_unreadable_cells(layout: TableLayout, report: RecognisedReport) -> None:
    """Leave out each cell that cannot be read, with a doubt that holds back a pass.

    In a table such a cell is an error, but nobody can edit a report.
    """
    for _ in range(_MOST_PASSES):
        cells_by_row = [row.cells for row in layout.rows]
        faults = read_cells(cells_by_row, report.notation, layout.known.vocabulary).faults
        has_unreadable_cells = False
        for rows, cells, error in faults:
            if cells is None or isinstance(error, DisagreementError):
                continue
            for position in rows.tolist():
                has_unreadable_cells = True
                if cells.heading in layout.rows[position].cells:
                    _drop(layout, position, cells.heading, error)
        if not has_unreadable_cells:
            return


def _drop(layout: TableLayout, position: int, heading: Heading, error: BadValueError) -> None:
    row = layout.rows[position]
    if heading.label == SET:
        raise InputError(error.at(row.cells[heading].place))
    cell = row.cells.pop(heading)
    key = heading.key.removeprefix(CLAIMED)
    reason = f"'{cell.text}' under '{heading.label}' could not be read"
    row.unchecked = dict.fromkeys(row.cells, reason)
    message = f"{cell.place.cell.capitalize()}: {reason}, and is not used: {error.message}."
    layout.doubts.append(Doubt("cell-unclear", message, np.array([position]), UNBOUNDED, key))
