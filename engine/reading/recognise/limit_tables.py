"""Tells a regulation's table of limits, which most reports quote, from a table about the device."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...base.typed_numbers import is_number
from .numbers import numbers_in, tidy_line
from .positions import POSITION, position_in
from .rule_figures import RuleFigures
from .table_rows import TableRows
from .vocabulary import mentions, says

_MIN_NUMBERS = 4  # fewer may be in the rules by chance
_MIN_SHARE_IN_RULES = 0.7
_MIN_AXIS_NUMBERS = 4
_MIN_GRID_COLUMNS = 5
_MAX_FORMULA_LENGTH = 24
_RESULT_KEY_ENDINGS = ("density", "ratio", "value")

# "180/f", "f/1500" or "0.02619 f".
_FORMULA_OF_FREQUENCY = re.compile(
    r"[\d)] ?/ ?\(?[fFƒ]|(?<![A-Za-z])[fFƒ] ?[/*^]|\d ?[*x×]? ?[fƒ](?![a-z])"
)
_WORD = re.compile("[A-Za-z]{4}")  # longer than a symbol or a unit


class _NumberCount(NamedTuple):
    total: int
    in_rules: int


def holds_limits(
    table: TableRows, labels: Sequence[str], rows: Sequence[int], rule_figures: RuleFigures
) -> bool:
    """Tell whether rows have formulas of frequency or the numbers of the rules, and no power."""
    keys = [table.headers.by_rules(label).key or "" for label in labels if label]
    has_inputs = any(_describes_a_device(table, key) for key in keys)
    cells: list[str] = []
    for row in rows:
        cells += table.filled(row)
    if any(_is_formula_of_frequency(cell) for cell in cells):
        return not has_inputs
    count = _count_numbers(cells, rule_figures)
    has_enough_numbers = bool(labels) and len(rows) > 1 and count.total >= _MIN_NUMBERS
    header_text = " ".join(labels)
    if has_inputs:
        # A column of powers may be limits, as under Pmax, if its rows are parts of the body.
        is_by_body_part = mentions(header_text, "exposed_part") and "frequency" not in keys
        return has_enough_numbers and is_by_body_part and count.in_rules == count.total
    if says("limit_table", header_text):
        return True
    texts = [*labels, *(cell for cell in cells if not is_number(cell))]
    if POSITION in keys and any(map(position_in, texts)):
        return False  # no limit is for one side of a device
    if _is_grid(table, rows) and any(map(_may_title_limits, texts)):
        return True
    if len(labels) >= _MIN_GRID_COLUMNS and set(keys) == {"frequency", "distance"}:
        return True  # thresholds by frequency and distance
    has_results = any(key.endswith(_RESULT_KEY_ENDINGS) for key in keys)
    needed_share = 1.0 if has_results else _MIN_SHARE_IN_RULES
    return has_enough_numbers and count.in_rules >= needed_share * count.total


def _describes_a_device(table: TableRows, key_name: str) -> bool:
    """Tell whether a key is an input that no table of limits has, such as a power or a gain."""
    key = table.headers.inputs.get(key_name)
    return key is not None and (bool(key.role) or key.form == "gains")


def _is_formula_of_frequency(cell: str) -> bool:
    if len(cell) > _MAX_FORMULA_LENGTH or _WORD.search(cell):
        return False
    return bool(_FORMULA_OF_FREQUENCY.search(cell))


def _count_numbers(cells: Sequence[str], rule_figures: RuleFigures) -> _NumberCount:
    total = 0
    in_rules = 0
    for cell in filter(is_number, cells):
        for number in numbers_in(tidy_line(cell)):
            total += 1
            if rule_figures.contains(number._replace(unit=None)):
                in_rules += 1
    return _NumberCount(total, in_rules)


def _is_grid(table: TableRows, rows: Sequence[int]) -> bool:
    top = rows[0]
    return len(rows) > 1 and len(table.numbers(top)) >= _MIN_AXIS_NUMBERS and table.is_axis(top)


def _may_title_limits(text: str) -> bool:
    return mentions(text, "regulation") or text == "MHz"
