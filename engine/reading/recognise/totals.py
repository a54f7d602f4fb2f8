"""Reads the total exposure ratio that a sheet reports, under its columns or in a line below."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import BadValueError, Place
from ...base.typed_numbers import Notation, normalise, read_forms
from ...base.units import find_unit
from ...model.device import Claim
from .vocabulary import says

_MAX_LINE_LENGTH = 1000
_MAX_CELL_LENGTH = 200
# What turns a value into a ratio, by its unit. A sum in any other unit is not one of ratios.
_SCALE_BY_UNIT = {None: 1.0, "%": 0.01}

_DIGITS = r"\d+(?:[.,]\d+)?(?:[eE]-?\d+)?"  # "0,25" or "1.2e-3"
# "0.2", "20 %" or "(0.2 mW/cm2 / 1.0 mW/cm2)". Its two groups are the value and the limit.
_TERM = (
    rf"(?>\(? ?({_DIGITS}) ?%?(?: ?[A-Za-z/]+2?(?= ?/))?"
    rf"(?: ?/ ?({_DIGITS})(?: ?[A-Za-z]+/[a-z]+2?)?)? ?\)?)"
)
_TERMS = rf"(?:{_TERM} ?+\+ ?+){{1,50}}{_TERM}"  # "0.2/1 + 0.3/0.6"
_RESULT = rf"(?P<result>{_DIGITS}) ?(?P<unit>%|[A-Za-z/]+2?)?"  # "0.7" or "70 %"
# "0.2 + 0.5 = 0.7".
_SUM_WITH_RESULT = re.compile(rf"(?P<terms>{_TERMS}) ?= ?{_RESULT}")
# The terms of "Total: 0.2 + 0.5 < 1".
_SUM_WITHOUT_RESULT = re.compile(rf"(?<=[=:] ){_TERMS}(?= ?[<≤]|\.?$)")
# "The sum of the ratios is 0.7" or "TER = 70 %".
_RESULT_WITHOUT_TERMS = re.compile(
    rf"(?i)(?:ratios?|sum|total|ter)\b[^=:]{{0,60}}?(?:[=:]| is) ?{_RESULT}(?![\d.,]* ?[+/\d])"
)


class PrintedTotal(NamedTuple):
    """A total exposure ratio that a sheet reports."""

    claim: Claim
    highest: float  # the reported result or what its terms come to, whichever is higher


def totals_in(text: str, place: Place) -> Iterator[PrintedTotal]:
    """Yield the sums of ratios in a line, and not those with a unit of power or density."""
    text = normalise(text[:_MAX_LINE_LENGTH])
    speaks_of_total = says("total", text) or says("together", text)
    left_side, _, _ = text.partition("=")
    if speaks_of_total or "+" in left_side:
        terms = _SUM_WITHOUT_RESULT.search(text)
        if terms:
            yield PrintedTotal(Claim("", terms[0], None, place), _sum_of_terms(terms[0], 1.0))
    matches = list(_SUM_WITH_RESULT.finditer(text))
    has_terms = bool(matches)
    if not has_terms and (speaks_of_total or "ratio" in text.lower()):
        matches = list(_RESULT_WITHOUT_TERMS.finditer(text))
    for match in matches:
        unit = find_unit(match["unit"]) if match["unit"] else None
        if unit not in _SCALE_BY_UNIT:
            continue
        scale = _SCALE_BY_UNIT[unit]
        highest = _to_float(match["result"]) * scale
        if has_terms:
            highest = max(_sum_of_terms(match["terms"], scale), highest)
        yield PrintedTotal(Claim("ratio", match["result"], unit, place), highest)


def _sum_of_terms(terms: str, scale: float) -> float:
    """Add up terms. One with a limit is divided by it, and any other is multiplied by `scale`."""
    ratios = []
    for value, limit in re.findall(_TERM, terms):
        if limit:
            divisor = _to_float(limit) or 1  # a limit of 0 is passed over
            ratios.append(_to_float(value) / divisor)
        else:
            ratios.append(_to_float(value) * scale)
    return sum(ratios)


def _to_float(digits: str) -> float:
    return float(digits.replace(",", "."))


def total_of(claim: Claim) -> PrintedTotal:
    """Return the total in a cell. It counts as 0 if the cell is no number."""
    text = normalise(claim.text[:_MAX_CELL_LENGTH])
    with suppress(BadValueError):
        figure = read_forms(text, "number", claim.unit, Notation().of(claim.text))[0]
        figure = figure._replace(unit=figure.unit or claim.unit or "")
        return PrintedTotal(claim, figure.at())
    return PrintedTotal(claim, 0.0)
