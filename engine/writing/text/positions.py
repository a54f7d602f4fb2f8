"""Builds the matrix of transmitters against positions, which says where a test is required."""

from collections.abc import Sequence
from typing import NamedTuple

from ...base.formatting import MISSING
from ...model.result import MORE_NEEDED, Evaluation, Result, TransmitterResult
from . import summary
from .markets import markets_of, title_of_test
from .summary import Entry
from .terminal import Page

_TERMINAL_COLUMNS = 3
_MOST_TRANSMITTER_ROWS = 24  # with more transmitters, each row of the matrix is a radio


class Matrix(NamedTuple):
    """A table with a row for each transmitter and a column for each position."""

    headings: list[str]
    rows: list[list[str]]
    marked: list[int]  # the rows with a cell that does not pass


def position_matrices(result: Result, evaluation: Evaluation, width: int = 6) -> list[Matrix]:
    """Return a matrix for every `width` positions, and none for a device without positions."""
    positions = result.device.positions
    matrices = []
    for start in range(0, len(positions), width):
        matrices.append(_matrix(result, evaluation, positions[start : start + width]))
    return matrices


def write_positions(page: Page, result: Result, evaluation: Evaluation) -> None:
    for matrix in position_matrices(result, evaluation, _TERMINAL_COLUMNS):
        page.table(matrix.headings, matrix.rows)
        page.line()


def _matrix(result: Result, evaluation: Evaluation, positions: list[str]) -> Matrix:
    tests_by_label = _tests_by_label(result, evaluation)
    rows: list[list[str]] = []
    marked = []
    for name, entries in _entries_by_row(evaluation):
        cells = []
        row_passes = True
        for position in positions:
            entries_here = [entry for entry in entries if entry.position in (position, None)]
            tests = _distinct_tests(entries_here, tests_by_label)
            cells.append(_cell(evaluation, entries_here, tests))
            if tests or any(entry.verdict != "pass" for entry in entries_here):
                row_passes = False
        if not row_passes:
            marked.append(len(rows))
        rows.append([name, *cells])
    return Matrix(["Transmitter", *positions], rows, marked)


def _entries_by_row(evaluation: Evaluation) -> list[tuple[str, list[Entry]]]:
    """Return the name of each row of the matrix, with the entries that the row stands for."""
    names = {entry.name for entry in evaluation.transmitters}
    is_by_radio = len(names) > _MOST_TRANSMITTER_ROWS
    entries_by_name: dict[str, list[Entry]] = {}
    for entry in evaluation.transmitters:
        name = entry.radio if is_by_radio and entry.radio else entry.name
        entries_by_name.setdefault(name, []).append(entry)
    rows = list(entries_by_name.items())
    if evaluation.groups:
        rows.append(("Simultaneous transmission", list(evaluation.groups)))
    return rows


def _tests_by_label(result: Result, evaluation: Evaluation) -> dict[str, list[str]]:
    """Return the tests that the markets of an evaluation require, by the label of each row."""
    tests: dict[str, list[str]] = {}
    for market in markets_of(result, evaluation):
        for owed in market.owed:
            tests.setdefault(owed.label, []).append(title_of_test(market, owed))
    return tests


def _distinct_tests(entries: Sequence[Entry], tests_by_label: dict[str, list[str]]) -> list[str]:
    tests = []
    for entry in entries:
        if isinstance(entry, TransmitterResult):
            tests += tests_by_label.get(entry.label, [])
    return list(dict.fromkeys(tests))


def _cell(evaluation: Evaluation, entries: Sequence[Entry], tests: list[str]) -> str:
    """Write the required tests, or else the result of the worst entry, with that entry's ratio."""
    if not entries:
        return MISSING
    worst = max(entries, key=summary.severity)
    if tests:
        words = f"{', '.join(tests)} required"
    elif isinstance(worst, TransmitterResult) and worst.awaits:
        words = MORE_NEEDED
    else:
        words = summary.result_word(evaluation, worst)
    if worst.ratio is None:
        return words
    return f"{words} ({summary.ratio_text(evaluation, worst)})"
