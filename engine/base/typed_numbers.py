"""Numbers as people type them: decimal commas, thousands marks, Unicode signs."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .errors import BadValueError
from .units import TOLERANCE, find_unit, read_unit, to_base, units_of

AGREEMENT = 0.01  # two forms of one value may differ by this share, or by their rounding


def _spelt_out(sign: str) -> str:
    return unicodedata.normalize("NFKC", sign).replace("μ", "u").replace("∕", "/")


NUMBER = (
    r"[+-]? ?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d{1,3})?"
)
_TRANSLATION = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width forms
    | {code: _spelt_out(chr(code)) for code in range(0x3380, 0x33E0)}  # units such as ㎒ and ㎽
    | dict.fromkeys(map(ord, "−‐‑‒–—"), "-")
    | dict.fromkeys(map(ord, "µμΜ"), "u")
    | dict.fromkeys(map(ord, "∼〜"), "~")
    | dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), "")
    | {ord("’"): "'", ord("°"): "deg"}
)
_MARKED = re.compile(r"\d*(?:[.,]\d+)+", re.ASCII)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_BAND = re.compile(r"\b\d\.\d ?[gG]")
_TIMES_TEN = re.compile(r"(?<=\d) ?[x×*] ?10(?:\^|(?=[-+]))(?=[-+]?\d)")
_RAISED_POWER = re.compile(r"(?<=\d) ?[x×*] ?10(⁻?[⁰¹²³⁴-⁹]+)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_TWO_CHANNELS = re.compile(r"\d{3,},\d{4,}")
_FIGURE = re.compile(rf"({NUMBER}) ?([A-Za-z%][A-Za-z/ ]*2?)?", re.ASCII)
STARTS_AS_NUMBER = re.compile(r"[-+±<>≤≥~.,(\[ ]*\d")
_WORDS_AFTER = re.compile(r"[^\W\d]{3,}")
_STANDARD = re.compile(r"802\.1[15]")  # a name, as in 802.11b
_TWO_FORMS = re.compile(r"([^()]+?) ?\(([^()]+)\)")


def normalise(text: str) -> str:
    """Plain ASCII signs and single spaces. Not NFKC, which would read 10³ as 103."""
    text = _RAISED_POWER.sub(lambda found: "e" + found[1].translate(_LOWERED), text)
    text = _TIMES_TEN.sub("e", " ".join(text.translate(_TRANSLATION).split()))
    return re.sub(r"(?<=[mMnt]) ?(²|\^2)", "2", text).replace("+/-", "±").replace("+-", "±")


def _decimal_mark(digits: str) -> str | None:
    """The decimal mark that a number gives away, if it does."""
    marks = re.findall("[.,]", digits)
    if len(set(marks)) == 2:
        return str(marks[-1])
    if len(marks) > 1:
        return {".": ",", ",": "."}[marks[0]] if _GROUPED[marks[0]].fullmatch(digits) else None
    is_open = _GROUPED[marks[0]].fullmatch(digits) or _TWO_CHANNELS.fullmatch(digits)
    return None if is_open else marks[0]


class StoredNumber(str):
    """The text of a number that a workbook stores as one: its point is a decimal point."""


class Notation(NamedTuple):
    """The decimal marks that a file has been seen to use."""

    seen: frozenset[str] = frozenset()
    semicolons: bool = False  # the sign of a locale that groups thousands with points
    commas: bool = False  # they part the cells, so one within a cell may part a list

    def including(self, texts: Iterable[str]) -> "Notation":
        # A band's name, such as Wi-Fi 2.4 GHz or 2.4G, is spelt the same in every locale.
        typed = {
            text for text in texts if not (isinstance(text, StoredNumber) or text[:1].isalpha())
        }
        found = {
            _decimal_mark(digits)
            for text in typed
            for digits in _MARKED.findall(_BAND.sub("", text[:200]))
        }
        return self._replace(seen=self.seen | {mark for mark in found if mark})

    def of(self, text: str) -> "Notation":
        return Notation(frozenset(".")) if isinstance(text, StoredNumber) else self

    def read(self, text: str) -> Decimal:
        mantissa, _, exponent = re.sub("[ ']", "", text).lower().partition("e")
        digits = mantissa.lstrip("+-").rstrip(".")
        if not digits.isdigit():
            digits = self._plain(digits)
        return Decimal(f"{'-' if mantissa[0] == '-' else ''}{digits}e{exponent or 0}")

    def _plain(self, digits: str) -> str:
        mark = _decimal_mark(digits) or self._settled_mark(digits)
        other = "," if mark == "." else "."
        whole, _, fraction = digits.partition(mark)
        if (
            other in whole and not _GROUPED[other].fullmatch(whole)
        ) or not f"0{fraction}".isdigit():
            raise BadValueError(
                f"cannot read the number {digits}", "write one number, as in 2412.5"
            )
        return f"{whole.replace(other, '')}.{fraction}"

    def _settled_mark(self, digits: str) -> str:
        if len(self.seen) == 1 and ("," in digits or "." in self.seen):
            return next(iter(self.seen))
        if ("," not in digits and "," not in self.seen and not self.semicolons) or (
            len(re.findall("[.,]", digits)) > 1
        ):
            return "."
        large, small = re.sub("[.,]", "", digits), digits.replace(",", ".")
        remedy = f"write {large} or {small}0"
        raise BadValueError(f"{digits} could be {large} or {small}", remedy)


def is_number(cell: str) -> bool:
    """With at most a unit: "2.4 GHz" is one, and "1-g SAR" or "2.4 GHz WLAN" is not."""
    text = normalise(cell[:60])
    if not STARTS_AS_NUMBER.match(text) or _STANDARD.match(text):
        return False
    return all(map(find_unit, _WORDS_AFTER.findall(text)))


class TypedQuantity(NamedTuple):
    """A number with the digits that were typed, and its unit if it has one."""

    number: Decimal
    unit: str | None

    def at(self, offset: float = 0.0) -> float:
        """In the base unit, after moving by `offset` units of the last digit."""
        assert self.unit is not None
        digit = Decimal(1).scaleb(int(self.number.as_tuple().exponent))
        moved = float(self.number + digit * Decimal(offset))
        value = to_base(moved, self.unit)
        return float(f"{value:.15g}")

    def agrees_with(self, other: "TypedQuantity") -> bool:
        overlap = self.at(-0.5) < other.at(0.5) and other.at(-0.5) < self.at(0.5)
        return overlap or abs(self.at() - other.at()) <= AGREEMENT * abs(other.at())

    def reproduces(self, computed: float, share: float = AGREEMENT) -> bool:
        """Whether a value in the base unit is within one unit of the last digit, or that share."""
        slack = abs(computed) * TOLERANCE
        within_digit = self.at(-1) - slack <= computed <= self.at(1) + slack
        return within_digit or abs(computed - self.at()) <= share * abs(computed)

    def lies_between(self, one: float, other: float, share: float = AGREEMENT) -> bool:
        """Whether it reproduces one of two values, or any value between them."""
        is_inside = one <= self.at() <= other or other <= self.at() <= one
        return is_inside or self.reproduces(one, share) or self.reproduces(other, share)

    def __str__(self) -> str:
        return f"{self.number:f} {self.unit or ''}".strip()


def read_quantity(text: str, dimension: str, notation: Notation) -> TypedQuantity:
    """From tidy text."""
    if not (found := _FIGURE.fullmatch(text.strip())):
        raise BadValueError(f"'{text}' is not a number with a unit")
    return TypedQuantity(
        notation.read(found[1]), read_unit(found[2], dimension) if found[2] else None
    )


def read_forms(
    text: str, dimension: str, unit: str | None, notation: Notation
) -> list[TypedQuantity]:
    """One figure, or the two of `1.995(3dBi)`, which must agree. `unit` is the heading's."""
    if not (found := _TWO_FORMS.fullmatch(text)):
        return [read_quantity(text, dimension, notation)]
    if find_unit(found[2]):
        return [read_quantity(f"{found[1]} {found[2]}", dimension, notation)]
    forms = [read_quantity(part, dimension, notation) for part in found.groups()]
    if forms[0].unit is None and forms[1].unit is None:
        forms[0] = forms[0]._replace(unit=unit)
    sure, other = sorted(forms, key=lambda form: form.unit is None)
    if sure.unit is None:
        return [sure]
    for candidate in [other.unit] if other.unit else filter(None, [unit, *units_of(dimension)]):
        if sure.agrees_with(other._replace(unit=candidate)):
            return [sure, other] if other.unit else [sure]
    raise BadValueError(f"{forms[0]} and {forms[1]} are not the same {dimension}", "correct one")


def with_heading_unit(text: str, unit: str | None) -> str:
    is_bare = unit and text[-1:].isdigit() and not set(text) & set("/:")
    return f"{text} {unit}" if is_bare else str(text)
