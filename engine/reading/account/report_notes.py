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
from .notes import hints

_LINES_OF_NOTES = 12
_MOST_PASSES = 10


def weigh_notes(
    layout: TableLayout, assembly: Assembly, calculations: Sequence[Calculation]
) -> None:
    report, everyone = assembly.report, np.arange(len(layout.rows))
    positions = {row: position for position, row in enumerate(layout.rows)}
    for table in assembly.read:
        own = [c for c in calculations if c.table is table.table]
        rows = np.array([positions[row] for calculation in own for row in calculation.rows], int)
        for line in (*table.above[-2:], *table.below[:_LINES_OF_NOTES]):
            if _is_a_note(line, line in table.below):
                layout.notes += [line.text] if line in table.below else []
                text = _without_quantities(line.text)
                layout.remark(str(report.origin(line.row)), text, rows)
    _weigh_conclusions(layout, report)
    _weigh_class_of_device(layout, report)
    for line in (line for line in report.lines if line.kind == "comment"):
        where = f"a comment, {report.origin(line.row)}"
        numbers = numbers_in(tidy_line(line.text))
        is_correction = any(
            not number.unit or number.dimension == "frequency" for number in numbers
        )
        if is_correction or (numbers and not hints(line.text)):
            quoted = f"{where.capitalize()}: '{row_text([line.text])}'"
            message = f"{quoted} may correct a value, and is not applied."
            layout.doubts.append(Doubt("not-applied", message, everyone, UNBOUNDED))
        else:
            layout.remark(where, line.text, everyone)


def _weigh_conclusions(layout: TableLayout, report: RecognisedReport) -> None:
    """A report that finds against its own device does not pass unasked."""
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
    """A rule's own sentence says under which condition a test is required."""
    words = plain_words(clause).split()
    if {"no", "neither"}.intersection(words) or word_list("conditional").intersection(words[:2]):
        return False
    is_required = mentions(clause, "required") and not mentions(clause, "conditional")
    return is_required or mentions(clause, "adverse")


def _weigh_class_of_device(layout: TableLayout, report: RecognisedReport) -> None:
    """A device that is ticked as portable is nearer than a calculation of power density assumes."""
    density = f"{CLAIMED}power_density"
    rows = np.flatnonzero([bool(row.under(density)) for row in layout.rows])
    for line in report.lines if len(rows) else ():
        if re.search(r"(?i)[☒☑■] ?portable", line.text):
            layout.remark(str(report.origin(line.row)), "The device is portable", rows)
            return


def _is_a_note(line: ReportLine, is_below: bool) -> bool:
    """A legend or a sentence of the regulation is none."""
    if line.kind == "comment" or mentions(line.text, "limits"):
        return False
    return says("note", line.text) or (
        "=" not in line.text and (is_below or len(line.text.split()) <= 12)
    )


def _without_quantities(text: str) -> str:
    """Powers, gains and distances are facts, and are weighed as such."""
    line = tidy_line(text)
    for number in reversed(numbers_in(line)):
        if number.dimension not in (None, "number"):
            line = f"{line[: number.start]}…{line[number.end :]}"
    return re.sub(r"(?i)\bpass\W*fail\b", "", line)


def add_sums(layout: TableLayout, sums: Iterable[PrintedSum], report: RecognisedReport) -> None:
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
    """Nobody can edit a report, so such a cell is left out, and nothing passes without it."""
    for _ in range(_MOST_PASSES):
        body = read_cells(
            [row.cells for row in layout.rows], report.notation, layout.known.vocabulary
        )
        faults = [fault for fault in body.faults if len(fault.rows)]
        faults = [fault for fault in faults if not isinstance(fault.error, DisagreementError)]
        if not any(fault.cells for fault in faults):
            return
        for rows, cells, error in faults:
            for position in rows.tolist() if cells else ():
                if cells and cells.heading in layout.rows[position].cells:
                    _drop(layout, position, cells.heading, error)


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
