"""The table's own sum: a row under its columns, or a formula in a line below."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import BadValueError, Place
from ...base.typed_numbers import Notation, normalise, read_forms
from ...base.units import find_unit
from ...model.device import Claim
from .vocabulary import says

_N = r"\d+(?:[.,]\d+)?(?:[eE]-?\d+)?"
_TERM = (
    rf"(?>\(? ?({_N}) ?%?(?: ?[A-Za-z/]+2?(?= ?/))?(?: ?/ ?({_N})(?: ?[A-Za-z]+/[a-z]+2?)?)? ?\)?)"
)
_SUM = re.compile(
    rf"((?:{_TERM} ?+\+ ?+){{1,50}}{_TERM}) ?= ?(?P<result>{_N}) ?(?P<unit>%|[A-Za-z/]+2?)?"
)
_OPEN_SUM = re.compile(rf"(?<=[=:] )(?:{_TERM} ?+\+ ?+){{1,50}}{_TERM}(?= ?[<≤]|\.?$)")
_STATED = re.compile(
    rf"(?i)(?:ratios?|sum|total|ter)\b[^=:]{{0,60}}?(?:[=:]| is) ?"
    rf"(?P<result>{_N}) ?(?P<unit>%|[A-Za-z/]+2?)?(?![\d.,]* ?[+/\d])"
)


class PrintedTotal(NamedTuple):
    claim: Claim
    highest: float  # the printed result, or what its terms come to


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _added(text: str, share: float) -> float:
    terms = re.findall(_TERM, text)
    return sum(
        _number(top) / (_number(under) or 1) if under else _number(top) * share
        for top, under in terms
    )


def totals_in(text: str, place: Place) -> Iterator[PrintedTotal]:
    """Sums of ratios. One of powers or of densities has a unit."""
    text = normalise(text[:1000])
    is_total = says("total", text) or says("together", text) or "+" in text.partition("=")[0]
    if is_total and (bare := _OPEN_SUM.search(text)):
        yield PrintedTotal(Claim("", bare[0], None, place), _added(bare[0], 1.0))
    sums = list(_SUM.finditer(text))
    for found in sums or (
        _STATED.finditer(text)
        if says("total", text) or says("together", text) or "ratio" in text.lower()
        else ()
    ):
        unit = find_unit(found["unit"] or "?")
        if unit in (None, "%"):
            share = 0.01 if unit else 1.0
            added = _added(found[1], share) if sums else 0
            yield PrintedTotal(
                Claim("ratio", found["result"], unit, place),
                max(added, _number(found["result"]) * share),
            )


def total_of(claim: Claim) -> PrintedTotal:
    with suppress(BadValueError):
        figure = read_forms(
            normalise(claim.text[:200]), "number", claim.unit, Notation().of(claim.text)
        )[0]
        return PrintedTotal(claim, figure._replace(unit=figure.unit or claim.unit or "").at())
    return PrintedTotal(claim, 0.0)
