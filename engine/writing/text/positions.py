"""A matrix of transmitters against positions, which says where a test is required."""

from collections.abc import Sequence
from typing import NamedTuple

from ...base.formatting import MISSING
from ...model.result import (
    MORE_NEEDED,
    Evaluation,
    GroupResult,
    Result,
    TransmitterResult,
)
from . import summary
from .markets import markets_of, title_of_test
from .terminal import Page

TOGETHER = "Simultaneous transmission"
_TERMINAL_COLUMNS = 3
_MOST_NAMES = 24  # with more, a row is a radio


class Matrix(NamedTuple):
    headings: list[str]
    rows: list[list[str]]
    marked: list[int]  # the rows with a cell that does not pass


def position_matrices(result: Result, evaluation: Evaluation, width: int = 6) -> list[Matrix]:
    """Return one for every `width` positions, and none for a device without positions."""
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
    tests = _required_tests(result, evaluation)
    by_name = len({entry.name for entry in evaluation.transmitters}) <= _MOST_NAMES
    lines: dict[str, list[summary.Entry]] = {}
    for entry in evaluation.transmitters:
        lines.setdefault(entry.name if by_name else entry.radio or entry.name, []).append(entry)
    sums: list[summary.Entry] = list(evaluation.groups)
    rows: list[list[str]] = []
    marked = []
    for name, entries in [*lines.items(), *([(TOGETHER, sums)] if sums else [])]:
        cells, has_open_cell = [], False
        for position in positions:
            here = [entry for entry in entries if entry.position in (position, None)]
            cells.append(_cell(evaluation, here, tests))
            has_open_cell |= any(e.verdict != "pass" or _tests_of(e, tests) for e in here)
        if has_open_cell:
            marked.append(len(rows))
        rows.append([name, *cells])
    return Matrix(["Transmitter", *positions], rows, marked)


def _required_tests(result: Result, evaluation: Evaluation) -> dict[str, list[str]]:
    """Return them by the label of each row, for the markets that this evaluation speaks for."""
    tests: dict[str, list[str]] = {}
    for market in markets_of(result, evaluation):
        for owed in market.owed:
            tests.setdefault(owed.label, []).append(title_of_test(market, owed))
    return tests


def _tests_of(entry: summary.Entry, tests: dict[str, list[str]]) -> list[str]:
    return [] if isinstance(entry, GroupResult) else tests.get(entry.label, [])


def _cell(
    evaluation: Evaluation, entries: Sequence[summary.Entry], tests: dict[str, list[str]]
) -> str:
    """Return what holds for the worst of some entries, with its ratio."""
    if not entries:
        return MISSING
    entry = max(entries, key=summary.severity)
    required = dict.fromkeys(test for item in entries for test in _tests_of(item, tests))
    word = f"{', '.join(required)} required" if required else _word(evaluation, entry)
    if entry.ratio is None:
        return word
    return f"{word} ({summary.ratio_text(evaluation, entry)})"


def _word(evaluation: Evaluation, entry: summary.Entry) -> str:
    if isinstance(entry, TransmitterResult) and entry.awaits:
        return MORE_NEEDED
    return summary.result_word(evaluation, entry)
