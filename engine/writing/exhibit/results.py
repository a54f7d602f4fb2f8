"""Builds the results of one evaluation: its table, its sums, its positions and its regions."""

from collections.abc import Iterator

from ...base.formatting import exact
from ...explaining.columns import ColumnValues, other_inputs, texts_that_apply
from ...model.device import Device
from ...model.result import Evaluation, GroupResult, Result, Total
from ...model.ruleset import BaseRoute, GroupRoute
from ...model.solution import Solution
from ..text import summary
from ..text.explanation import sum_text
from ..text.positions import position_matrices
from .document import LANDSCAPE_WIDTH, TEXT_WIDTH, Block, DocumentTable, Paragraph
from .result_columns import PrintedColumn, column_cells, column_title, result_columns
from .typesetting import spoken, with_signs


def results_blocks(result: Result, evaluation: Evaluation) -> Iterator[Block]:
    """Yield the results table with its notes, and then a sentence for each sum."""
    device = result.device
    common_inputs, input_columns = [], []
    for column in other_inputs(evaluation, device):
        if _is_stated_once(column, device):
            common_inputs.append(_common_input_text(column))
        else:
            input_columns.append(column)
    if common_inputs:
        yield Paragraph("; ".join(common_inputs), keeps_with_next=True)

    columns = result_columns(evaluation, device, input_columns)
    if isinstance(result, Solution):
        # A solved device is at the very limit, so a rounded value would read back as over it.
        columns = [column for column in columns if not column.is_intermediate]
    yield _fitted_table(evaluation, columns)

    notes = texts_that_apply(evaluation.ruleset.exhibit.table_notes, evaluation, device)
    notes += _combined_input_notes(evaluation, device)
    if notes:
        yield Paragraph(" ".join(notes), is_note=True)
    for number, group in enumerate(evaluation.groups, 1):
        yield from map(Paragraph, _sum_sentences(evaluation, group, number))


def _is_stated_once(column: ColumnValues, device: Device) -> bool:
    """Tell whether an input that every row shares goes above the table, to keep that narrow."""
    assert column.key is not None
    if column.key.role == "measurement" or column.name == "distance":
        return False
    has_footnote_marks = any(footnote.inputs or footnote.cells for footnote in device.footnotes)
    return not has_footnote_marks and bool((column.values == column.values[0]).all())


def _common_input_text(column: ColumnValues) -> str:
    value = column_cells(column)[0]
    return f"{column_title(column)}: {value} {with_signs(column.unit)}".strip()


def _fitted_table(evaluation: Evaluation, columns: list[PrintedColumn]) -> DocumentTable:
    """Return the table without as many optional columns as it takes to fit on a page.

    The page is turned only if the table is too wide without any of them.
    """
    optional_columns = [column for column in columns if column.is_factor]
    optional_columns += [
        column for column in columns if column.is_intermediate and not column.is_factor
    ]
    for width in (TEXT_WIDTH, LANDSCAPE_WIDTH):
        remaining_columns = list(columns)
        table = _table(evaluation, remaining_columns)
        for column in reversed(optional_columns):
            if table.fits(width):
                break
            remaining_columns.remove(column)
            table = _table(evaluation, remaining_columns)
        if table.fits(width):
            break
    return table


def _table(evaluation: Evaluation, columns: list[PrintedColumn]) -> DocumentTable:
    cells_by_column = [column.cells for column in columns]
    entries = evaluation.transmitters
    return DocumentTable(
        headings=[column.heading for column in columns],
        rows=list(zip(*cells_by_column, strict=True)),
        right=[index for index, column in enumerate(columns) if column.is_number],
        marked=[row for row, entry in enumerate(entries) if entry.verdict != "pass"],
    )


def _combined_input_notes(evaluation: Evaluation, device: Device) -> Iterator[str]:
    """Yield the inputs that one column combines, such as the gains behind a directional gain."""
    for column in evaluation.ruleset.exhibit.columns.values():
        keys = [key.name for key in device.vocabulary.typed.values() if key.input in column.covers]
        names_by_text: dict[str, list[str]] = {}
        for transmitter in device.transmitters:
            written = transmitter.written
            inputs = [f"{spoken(key)}: {written[key]}" for key in keys if key in written]
            if len(inputs) > 1:
                names_by_text.setdefault("; ".join(inputs), []).append(transmitter.name)
        for text, names in names_by_text.items():
            yield f"For {summary.joined_with_and(list(dict.fromkeys(names)))}, {text}."


def _sum_sentences(evaluation: Evaluation, group: GroupResult, number: int) -> Iterator[str]:
    """Yield the sums of a group. Those that are zero are left out, and equal ones share a line."""
    route = evaluation.way_of(group)
    lead = "Total exposure ratio"
    if group.position:
        lead += f" at {group.position}"
    elif len(evaluation.groups) > 1:
        lead += f" of group {number}"
    for text, totals in _sums_by_text(evaluation, group).items():
        ratio = totals[0].ratio
        outcome = summary.result_word(evaluation, group)
        is_complete = " = " in text
        if isinstance(route, GroupRoute) and ratio is not None and is_complete:
            text += f" {sign_against_bound(route, ratio)} {exact(route.bound)}"
            if group.verdict == "fail" and summary.is_within(route, ratio):
                outcome = "Within the limit"  # It is another of the group's sums that fails
        yield f"{lead} ({_sum_subject(group, totals)}): {text}. {outcome}."


def _sums_by_text(evaluation: Evaluation, group: GroupResult) -> dict[str, list[Total]]:
    totals = [total for total in group.sums if total.ratio]
    if not totals:
        totals = list(group.sums[:1])
    by_text: dict[str, list[Total]] = {}
    for total in totals:
        by_text.setdefault(sum_text(evaluation, group, total), []).append(total)
    return by_text


def _sum_subject(group: GroupResult, equal_totals: list[Total]) -> str:
    """Name the transmitters in some equal sums, and the sums too if their group has several."""
    names = [term.transmitter for term in equal_totals[0].terms]
    subject = " + ".join(names) if len(names) <= summary.MOST_NAMES else f"{len(names)} radios"
    if len(group.sums) > 1:
        subject += f"; for {'; '.join(total.name for total in equal_totals)}"
    return subject


def sign_against_bound(route: BaseRoute, ratio: float) -> str:
    """Return the sign that stands between a ratio and the bound of its route."""
    is_within = summary.is_within(route, ratio)
    if summary.includes_bound(route):
        return "≤" if is_within else ">"
    return "<" if is_within else "≥"


def position_blocks(result: Result, evaluation: Evaluation) -> Iterator[Block]:
    """Yield the transmitters against their positions, for a device that has any."""
    matrices = position_matrices(result, evaluation)
    if matrices:
        yield Paragraph("The result at each position, with its ratio:", keeps_with_next=True)
    for matrix in matrices:
        yield DocumentTable(matrix.headings, matrix.rows, marked=matrix.marked)


def region_blocks(evaluation: Evaluation, device: Device) -> Iterator[Block]:
    """Yield a table for each transmitter that has regions around its antenna."""
    distance_unit = summary.imperial_unit(device)
    for entry in evaluation.transmitters:
        headings, rows = summary.region_table(evaluation, entry, distance_unit)
        if not rows:
            continue
        headings = [f"Regions of {entry.label}", *map(with_signs, headings[1:])]
        rows = [[*cells, outcome.capitalize()] for *cells, outcome in rows]
        rows_over = [index for index, row in enumerate(rows) if row[-1] == "Over"]
        yield DocumentTable(headings, rows, right=[1, 2, 3, 4], marked=rows_over)
        if entry.frequency_range:
            note = "Each region is at its highest and widest over the range of frequencies."
            yield Paragraph(note, is_note=True)
