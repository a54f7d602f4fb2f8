"""A fact is a quantity that a report states, with its role, its subject and its place."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...base.bands import Span
from ...base.errors import BadValueError, Place
from ...base.typed_numbers import (
    Notation,
    StoredNumber,
    TypedQuantity,
    normalise,
    read_forms,
    with_heading_unit,
)
from ...base.units import UNITS
from .cell_syntax import frequency_span, named_span
from .vocabulary import lexicon, name_identity, technologies, without_footnotes

TERM = "term"  # in place of a key, for a number in an equation that has no unit
MAX_LABEL_LENGTH = 100
_MAX_FIGURE_LENGTH = 200


class Form(IntEnum):
    """How plainly a report says what a quantity is. A higher form is more reliable."""

    LOOSE = 0  # only its unit, or its place in an equation, says so
    PHRASE = 1  # the words of a sentence say so
    LABELLED = 2  # a label or a header says so


class Subject(NamedTuple):
    """The radio that a fact or a row is about, as far as the report says."""

    technologies: frozenset[str] = frozenset()
    span: Span | None = None
    label: str = ""

    @property
    def is_named(self) -> bool:
        """Tell whether the report gives the radio's technology or its frequencies."""
        return bool(self.technologies or self.span)

    def within(self, wider: "Subject") -> "Subject":
        """Fill in what a row leaves out from its caption, unless that is about another radio."""
        if not self.may_be(wider):
            return self
        span = self.span or wider.span
        if self.span and wider.span and _contains(self.span, wider.span):
            span = wider.span
        return Subject(self.technologies or wider.technologies, span, self.label or wider.label)

    def may_be(self, other: "Subject") -> bool:
        """Tell whether the two can be one radio: neither technology nor band sets them apart."""
        if self.technologies and other.technologies and not self.technologies & other.technologies:
            return False
        if self.span and other.span:
            return in_one_band(self.span, other.span)
        return True

    def has_label_of(self, other: "Subject") -> bool:
        return bool(self.label) and name_identity(self.label) == name_identity(other.label)


@lru_cache(maxsize=4096)
def subject_of(text: str) -> Subject:
    """Return the radio that a label, a caption or the start of a sentence names."""
    label = " ".join(text.split())[:MAX_LABEL_LENGTH]
    return Subject(technologies(text), named_span(text), label)


def stated_span(text: str, unit: str | None) -> Span | None:
    """Return the ends of a frequency. One without a unit is in GHz if it is written as 2.402."""
    span = frequency_span(text, unit or "MHz", "", Notation())
    if unit or span is None:
        return span
    low, _ = span
    if low < float(lexicon()["bare_frequencies"]["ghz_under"]):
        return frequency_span(text, "GHz", "", Notation())
    return span


def span_text(span: Span) -> str:
    """Return a range of frequencies in MHz, as a cell would give it."""
    low, high = (f"{end:.10g}" for end in span)
    return StoredNumber(low if low == high else f"{low}-{high}")


def in_one_band(one: Span, other: Span) -> bool:
    """Tell whether two ranges of frequencies overlap or lie close together."""
    factor = float(lexicon()["same_band"])
    low, high = one
    other_low, other_high = other
    return low <= other_high * factor and other_low <= high * factor


def _contains(outer: Span, inner: Span) -> bool:
    outer_low, outer_high = outer
    inner_low, inner_high = inner
    return outer_low <= inner_low and inner_high <= outer_high


@dataclass(frozen=True, eq=False)
class Fact:
    """One quantity in the text of a report, such as the gain in "Antenna gain: 2 dBi"."""

    key: str  # a device key, a reported result such as claimed.limit, or TERM
    text: str  # without its unit, where all of it has one
    unit: str | None
    label: str
    form: Form
    subject: Subject
    row: int  # in the report's sheet
    place: Place
    is_computed: bool = False  # it ends a worked equation
    stands_for: "Fact | None" = None  # the fact that this is one reading of

    def __str__(self) -> str:
        return with_heading_unit(self.text, self.unit)

    @cached_property
    def figure(self) -> TypedQuantity | None:
        """Return the value, or None if the text is not a single number."""
        return printed_figure(self.text, self.unit, Notation())

    def restates(self, other: "Fact") -> bool:
        """Tell whether the two are one value, perhaps in two units."""
        if not (self.figure and other.figure and self.unit and other.unit):
            return self.text == other.text and self.unit == other.unit
        is_same_dimension = UNITS[self.unit].dimension == UNITS[other.unit].dimension
        return is_same_dimension and self.figure.agrees_with(other.figure)


def printed_figure(text: str, unit: str | None, notation: Notation) -> TypedQuantity | None:
    """Return the one number in a text, in `unit` unless the text gives another."""
    plain_text = normalise(without_footnotes(text[:_MAX_FIGURE_LENGTH]))
    try:
        figure = read_forms(plain_text, UNITS[unit or ""].dimension, unit, notation.of(text))[0]
    except BadValueError:
        return None
    return figure._replace(unit=figure.unit or unit or "")
