"""Finds the sum over simultaneous transmitters that a line of a report prints."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import Place
from .numbers import Number, numbers_in, tidy_line
from .vocabulary import mentions

_SUMMED_DIMENSIONS = (
    None,
    "number",
    "power density",
    "electric field",
    "magnetic field",
    "SAR",
    "power",
)
_ROUNDING_TOLERANCE = 0.05
_MAX_LINE_LENGTH = 1000
# So many characters next to a total are searched for each kind of word.
_SUM_WORD_REACH = 120
_INPUT_WORD_REACH = 40
_COMPARISON_REACH = 60

_COMPARISON = re.compile(r"[<≤≦>≥]|(?i:less|lower|below|under|limit)")  # "<" or "is less than"
_EQUALS_SIGN = re.compile("[=≈]")
_BEFORE_A_RESULT = re.compile(r"(?:[=:≈]| is) *$")  # the end of "Total = " or "The sum is "
_OPERATOR = re.compile(r" *[+/*x×]")  # after a number that is only a term: " + 0.3"
_PRODUCT_OR_ROOT = re.compile(r"[*x×√] ?\(?\d")  # "x 2" or "√(2.4"


class SumTerm(NamedTuple):
    """One term of a sum: a value, perhaps over its limit."""

    value: str
    limit: str = ""


class PrintedSum(NamedTuple):
    """A sum as a report prints it, such as "0.2/1 + 0.3/0.6 = 0.7 < 1"."""

    text: str  # the total
    unit: str | None
    place: Place
    terms: tuple[SumTerm, ...] = ()
    limit: str = ""

    @property
    def is_ratio(self) -> bool:
        """Tell whether the sum is one of ratios."""
        limit = _number_or_zero(self.limit)
        if limit == 1:
            return True  # whatever unit follows the total
        return self.unit in (None, "%") and limit in (0, 100)

    @property
    def _scale(self) -> float:
        return 0.01 if self.unit == "%" else 1.0

    def term_ratios(self) -> list[float]:
        """Return each term over its limit, or as it stands if it has no limit."""
        ratios = []
        for term in self.terms:
            value = _number_or_zero(term.value)
            limit = _number_or_zero(term.limit)
            ratios.append(value / limit if limit else value * self._scale)
        return ratios

    @property
    def adds_up(self) -> bool:
        """Tell whether the printed total is that of its terms, but for rounding."""
        total = _number_or_zero(self.text)
        return math.isclose(total, sum(self.term_ratios()), rel_tol=_ROUNDING_TOLERANCE)

    @property
    def highest_ratio(self) -> float:
        """Return the total or the sum of its terms, whichever is higher, over the limit.

        It is 0 where the limit is unknown.
        """
        total = _number_or_zero(self.text) * self._scale
        highest = max(total, sum(self.term_ratios()))
        if self.is_ratio:
            return highest
        limit = _number_or_zero(self.limit)
        return highest / limit if limit else 0.0


def _number_or_zero(text: str) -> float:
    with suppress(ValueError):
        return float(text.replace(",", "."))
    return 0.0


def printed_sum(text: str, place: Place, decimal_mark: str) -> PrintedSum | None:
    """Return the first sum in a line, if its words or its form show that it has one."""
    line = tidy_line(text[:_MAX_LINE_LENGTH])
    numbers = numbers_in(line, decimal_mark)
    if any(number.unit and number.unit.startswith("dB") for number in numbers):
        return None
    for index, total in enumerate(numbers):
        before = line[: total.start]
        is_result = _BEFORE_A_RESULT.search(before) and not _OPERATOR.match(line, total.end)
        if not is_result or total.dimension not in _SUMMED_DIMENSIONS:
            continue
        addition = _last_addition(before)
        terms = _terms_of(addition, decimal_mark)
        limit = _limit_after(line, total, numbers[index + 1 :])
        candidate = PrintedSum(total.text, total.unit, place, terms, limit)
        is_called_a_sum = total.dimension != "power" and _is_called_a_sum(candidate, before)
        if is_called_a_sum or _has_form_of_a_sum(candidate, addition):
            return candidate
    return None


def _last_addition(text: str) -> str:
    """Return the last side of an equation that has a plus sign, without its label."""
    for side in reversed(_EQUALS_SIGN.split(text)):
        if "+" in side:
            _, _, addition = side.rpartition(":")
            return addition
    return ""


def _is_called_a_sum(candidate: PrintedSum, before: str) -> bool:
    """Tell whether the words before a total call it a sum, and not one of inputs."""
    if not mentions(before[-_SUM_WORD_REACH:], "sum"):
        return False
    if mentions(before[-_INPUT_WORD_REACH:], "inputs"):
        return False
    if candidate.terms or candidate.limit or candidate.unit:
        return True
    return mentions(before, "of_a_sum")


def _has_form_of_a_sum(candidate: PrintedSum, addition: str) -> bool:
    """Tell whether a plain addition has a limit, for its total or for a term."""
    if not addition or _PRODUCT_OR_ROOT.search(addition):
        return False
    return bool(candidate.limit) or any(term.limit for term in candidate.terms)


def _limit_after(line: str, total: Number, later_numbers: list[Number]) -> str:
    """Return the next number of the line if the total is compared with it."""
    if not later_numbers:
        return ""
    limit = later_numbers[0]
    between = line[total.end : limit.start]
    return limit.text if _COMPARISON.search(between[:_COMPARISON_REACH]) else ""


def _terms_of(addition: str, decimal_mark: str) -> tuple[SumTerm, ...]:
    """Return the terms if each is a number, or a number over its limit."""
    terms = []
    for text in addition.split("+"):
        numbers = numbers_in(text, decimal_mark)
        numbers = [number for number in numbers if number.dimension != "frequency"]
        if not numbers:
            return ()
        terms.append(_term_of(text, numbers))
    return tuple(terms)


def _term_of(text: str, numbers: list[Number]) -> SumTerm:
    """Return the number or the fraction with which the text of a term ends."""
    if len(numbers) > 1:
        value, limit = numbers[-2:]
        if "/" in text[value.end : limit.start]:
            return SumTerm(value.text, limit.text)
    return SumTerm(numbers[-1].text)
