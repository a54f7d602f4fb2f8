"""Reads numbers and quantities as people type them, keeping the digits that they typed.

There are three steps:

1. `normalise` turns Unicode signs and powers of ten into plain text.
2. `Notation` tells decimal marks from thousands marks, by what the rest of the file uses.
3. `read_quantity` and `read_forms` give a `TypedQuantity`, which knows how far it was rounded.

`units.py` knows the spellings of units, and `fields.py` what may be written under each key.
"""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .errors import BadValueError
from .units import TOLERANCE, find_unit, read_unit, to_base, units_of, without_noise

AGREEMENT = 0.01  # two forms of one value may differ by this fraction, or by their rounding
NUMBER = (
    r"[+-]? ?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d{1,3})?"
)
STARTS_AS_NUMBER = re.compile(r"[-+±<>≤≥~.,(\[ ]*\d")

# For plain text.
_TIMES_TEN = re.compile(r"(?<=\d) ?[x×*] ?10(?:\^|(?=[-+]))(?=[-+]?\d)")
_TIMES_TEN_RAISED = re.compile(r"(?<=\d) ?[x×*] ?10(⁻?[⁰¹²³⁴-⁹]+)")
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SQUARED = re.compile(r"(?<=[mMnt]) ?(²|\^2)")
_LONG_WORD = re.compile(r"[^\W\d]{3,}")
_STANDARD = re.compile(r"802\.1[15]")  # a name, as in 802.11b
_CHARACTERS_TO_TELL_A_NUMBER = 60

# For decimal marks.
_OTHER_MARK = {".": ",", ",": "."}
_DIGITS_WITH_MARKS = re.compile(r"\d*(?:[.,]\d+)+", re.ASCII)
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_TWO_CHANNELS = re.compile(r"\d{3,},\d{4,}")  # as in 2412,2437
_BAND_NAME = re.compile(r"\b\d\.\d ?[gG]")
_CHARACTERS_TO_FIND_MARKS = 200

# For quantities.
_NUMBER_AND_UNIT = re.compile(rf"({NUMBER}) ?([A-Za-z%][A-Za-z/ ]*2?)?", re.ASCII)
_TWO_FORMS = re.compile(r"([^()]+?) ?\(([^()]+)\)")


def _plain_sign_table() -> dict[int, str]:
    """Return the table that `str.translate` needs to replace Unicode signs."""
    table = {}
    for code in range(0xFF01, 0xFF5F):  # the full-width forms of ASCII
        table[code] = chr(code - 0xFEE0)
    for code in range(0x3380, 0x33E0):  # units in one character, such as ㎒ and ㎽
        letters = unicodedata.normalize("NFKC", chr(code))
        table[code] = letters.replace("μ", "u").replace("∕", "/")
    replacements = {
        "−‐‑‒–—": "-",
        "µμΜ": "u",
        "∼〜": "~",
        "\u200b\u200e\u200f\ufeff": "",
        "’": "'",
        "°": "deg",
    }
    for signs, replacement in replacements.items():
        for sign in signs:
            table[ord(sign)] = replacement
    return table


_PLAIN_SIGNS = _plain_sign_table()


def normalise(text: str) -> str:
    """Return the text with plain signs, single spaces, and powers of ten written as in 1e3."""
    # NFKC would not do, because it reads 10³ as 103.
    text = _TIMES_TEN_RAISED.sub(lambda match: "e" + match[1].translate(_FROM_SUPERSCRIPT), text)
    text = " ".join(text.translate(_PLAIN_SIGNS).split())
    text = _TIMES_TEN.sub("e", text)
    text = _SQUARED.sub("2", text)
    return text.replace("+/-", "±").replace("+-", "±")


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number with at most a unit.

    "2.4 GHz" is one, and "1-g SAR" and "2.4 GHz WLAN" are not.
    """
    text = normalise(cell[:_CHARACTERS_TO_TELL_A_NUMBER])
    if not STARTS_AS_NUMBER.match(text) or _STANDARD.match(text):
        return False
    return all(find_unit(word) for word in _LONG_WORD.findall(text))


def with_heading_unit(text: str, unit: str | None) -> str:
    """Return a cell's text with the unit of its heading, unless it has a unit or is a fraction."""
    is_fraction = "/" in text or ":" in text
    if unit and text[-1:].isdigit() and not is_fraction:
        return f"{text} {unit}"
    return str(text)


class StoredNumber(str):
    """The text of a number that a workbook stores as one: its point is a decimal point."""


class Notation(NamedTuple):
    """How a file writes numbers. It decides whether 1,234 is about one or about a thousand."""

    seen: frozenset[str] = frozenset()  # the decimal marks that the file is known to use
    semicolons: bool = False  # they separate its cells, as where points group thousands
    commas: bool = False  # they separate its cells, so one within a cell may separate a list

    def including(self, texts: Iterable[str]) -> "Notation":
        """Return this notation with the decimal marks that some more texts show."""
        marks = set(self.seen)
        # A band's name, such as Wi-Fi 2.4 GHz or 2.4G, is spelt the same in every locale.
        distinct_texts = {text for text in texts if _may_show_locale(text)}
        for text in distinct_texts:
            without_bands = _BAND_NAME.sub("", text[:_CHARACTERS_TO_FIND_MARKS])
            for digits in _DIGITS_WITH_MARKS.findall(without_bands):
                if mark := _evident_decimal_mark(digits):
                    marks.add(mark)
        return self._replace(seen=frozenset(marks))

    def of(self, text: str) -> "Notation":
        """Return the notation in which to read the text of one cell."""
        if isinstance(text, StoredNumber):
            return Notation(seen=frozenset("."))
        return self

    def read(self, text: str) -> Decimal:
        """Read a text that matches `NUMBER`. Trailing zeros are kept."""
        mantissa, _, exponent = re.sub("[ ']", "", text).lower().partition("e")
        digits = mantissa.lstrip("+-").rstrip(".")
        if not digits.isdigit():
            digits = self._with_decimal_point(digits)
        sign = "-" if mantissa[0] == "-" else ""
        return Decimal(f"{sign}{digits}e{exponent or 0}")

    def _with_decimal_point(self, digits: str) -> str:
        """Return the digits without thousands marks, and with a point as their decimal mark."""
        decimal_mark = _evident_decimal_mark(digits) or self._assumed_decimal_mark(digits)
        thousands_mark = _OTHER_MARK[decimal_mark]
        integer, _, fraction = digits.partition(decimal_mark)
        is_misgrouped = thousands_mark in integer and not _is_grouped(integer, thousands_mark)
        if is_misgrouped or (fraction and not fraction.isdigit()):
            message = f"cannot read the number {digits}"
            raise BadValueError(message, "write one number, as in 2412.5")
        return f"{integer.replace(thousands_mark, '')}.{fraction}"

    def _assumed_decimal_mark(self, digits: str) -> str:
        """Return the decimal mark of digits that do not show it, or refuse to guess."""
        has_comma = "," in digits
        if len(self.seen) == 1 and (has_comma or "." in self.seen):
            (only_mark,) = self.seen
            return only_mark
        may_use_decimal_comma = has_comma or "," in self.seen or self.semicolons
        mark_count = digits.count(".") + digits.count(",")
        if not may_use_decimal_comma or mark_count > 1:
            return "."
        as_thousands = re.sub("[.,]", "", digits)
        as_decimal = digits.replace(",", ".")
        remedy = f"write {as_thousands} or {as_decimal}0"
        raise BadValueError(f"{digits} could be {as_thousands} or {as_decimal}", remedy)


def _may_show_locale(text: str) -> bool:
    return not isinstance(text, StoredNumber) and not text[:1].isalpha()


def _is_grouped(digits: str, mark: str) -> bool:
    """Tell whether the mark splits the digits into thousands, as in 1,234,567."""
    return bool(_THOUSANDS[mark].fullmatch(digits))


def _evident_decimal_mark(digits: str) -> str | None:
    """Return the decimal mark that a number shows by itself. 1,5 shows one, and 1,500 does not."""
    marks: list[str] = re.findall("[.,]", digits)
    if "." in marks and "," in marks:
        return marks[-1]
    mark = marks[0]
    if len(marks) > 1:
        return _OTHER_MARK[mark] if _is_grouped(digits, mark) else None
    if _is_grouped(digits, mark) or _TWO_CHANNELS.fullmatch(digits):
        return None
    return mark


class TypedQuantity(NamedTuple):
    """A number with the digits that were typed, and its unit if it has one."""

    number: Decimal
    unit: str | None

    def at(self, offset: float = 0.0) -> float:
        """Return the value in the base unit, moved by `offset` units of its last digit."""
        assert self.unit is not None
        last_digit = Decimal(1).scaleb(int(self.number.as_tuple().exponent))
        value = float(self.number + last_digit * Decimal(offset))
        return without_noise(to_base(value, self.unit))

    def agrees_with(self, other: "TypedQuantity") -> bool:
        """Tell whether both may be one value rounded, or are within `AGREEMENT` of each other."""
        roundings_overlap = self.at(-0.5) < other.at(0.5) and other.at(-0.5) < self.at(0.5)
        return roundings_overlap or abs(self.at() - other.at()) <= AGREEMENT * abs(other.at())

    def reproduces(self, computed: float, share: float = AGREEMENT) -> bool:
        """Tell whether this matches a computed value, which is in the base unit.

        They may differ by one unit of the last digit, or by the fraction `share` of that value.
        """
        slack = abs(computed) * TOLERANCE
        is_within_digit = self.at(-1) - slack <= computed <= self.at(1) + slack
        return is_within_digit or abs(computed - self.at()) <= share * abs(computed)

    def lies_between(self, one: float, other: float, share: float = AGREEMENT) -> bool:
        """Tell whether this reproduces one of two values, or any value between them."""
        is_inside = one <= self.at() <= other or other <= self.at() <= one
        return is_inside or self.reproduces(one, share) or self.reproduces(other, share)

    def __str__(self) -> str:
        return f"{self.number:f} {self.unit or ''}".strip()


def read_quantity(text: str, dimension: str, notation: Notation) -> TypedQuantity:
    """Read a number, with or without a unit, from text that has been normalised."""
    match = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if not match:
        raise BadValueError(f"'{text}' is not a number with a unit")
    digits, spelling = match.groups()
    number = notation.read(digits)
    unit = read_unit(spelling, dimension) if spelling else None
    return TypedQuantity(number, unit)


def read_forms(
    text: str, dimension: str, unit: str | None, notation: Notation
) -> list[TypedQuantity]:
    """Read one quantity, or the two forms of it in `1.995(3dBi)`, which must agree.

    `unit` is that of the heading. A second form that has no unit is checked, but not returned.
    """
    match = _TWO_FORMS.fullmatch(text)
    if not match:
        return [read_quantity(text, dimension, notation)]
    outer_text, bracketed_text = match.groups()
    if find_unit(bracketed_text):  # as in 20 (cm)
        return [read_quantity(f"{outer_text} {bracketed_text}", dimension, notation)]
    outer = read_quantity(outer_text, dimension, notation)
    bracketed = read_quantity(bracketed_text, dimension, notation)
    if outer.unit is None and bracketed.unit is None:
        if unit is None:
            return [outer]
        outer = outer._replace(unit=unit)

    main_form, other_form = outer, bracketed
    if outer.unit is None:
        main_form, other_form = bracketed, outer
    if other_form.unit:
        if main_form.agrees_with(other_form):
            return [main_form, other_form]
    else:
        for possible_unit in (unit, *units_of(dimension)):
            if possible_unit and main_form.agrees_with(other_form._replace(unit=possible_unit)):
                return [main_form]
    raise BadValueError(f"{outer} and {bracketed} are not the same {dimension}", "correct one")
