"""Finds the numbers in a line of text, each with its unit, and splits the line into clauses."""

import re
from typing import NamedTuple

from ...base.typed_numbers import StoredNumber, normalise
from ...base.units import UNITS, find_unit

GAP = "  "  # stands for any wide gap in a tidied line
_DUTY_WORD_REACH = 30  # characters before a fraction in which "duty" makes it a duty cycle
_WORDS_NOT_UNITS = ("in", "x", "X", "s", "S", "h", "H", "G", "g", "M", "us", "num", "min", "ms")

_DIGITS = r"(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][-+]?\d{1,2}(?!\d))?"  # "2,412.5", ".5" or "1.2e-3"
# "-3.5" where it is no part of a name such as "HT20", and the 4 of "2x4" or "sqrt4".
_NUMBER = re.compile(
    rf"(?<![\w.§^])(?:(?<![\w)\]%])[-+])?{_DIGITS}|(?<=[\d)][x√]){_DIGITS}|(?<=sqrt){_DIGITS}"
)
# " dBm", " (mW/cm2)", or " mW/cm*" where a font has no raised 2.
_UNIT = re.compile(
    r" *[(\[]? ?(?P<unit>[A-Za-z%]+(?: ?/ ?[A-Za-z]+(?: ?[2*](?![\d.]\d))?)?)(?![\w])(?: ?[)\]])?"
)
_OPENING_BRACKET = re.compile(r"[(\[]")
# What follows the first number of "2402-2480", "18 to 20" or "20 (±1)".
_SECOND_NUMBER = re.compile(rf" ?(?:\((?=±))?(?P<sign>~|-|to|±) ?(?P<digits>[-+]?{_DIGITS})")
# The first digits and the space of "2 412 MHz" or "Power: 1 000 mW", but not of "Band 5 824 MHz".
_SPACED_THOUSANDS = re.compile(
    r"(?<![\w.,])(?<![Bb]and )(?<![Cc][Hh] )(\d{1,2}) (?=\d{3}(\.\d+)? ?(MHz|㎒|[-–~]))"
    r"|(?<=[:=] )(\d{1,2}) (?=\d{3}(\.\d+)? ?[A-Za-z])"
)
_COMMA_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")  # "1,500" or "1,500.5"
_CHANNELS_WITH_COMMAS = re.compile(r"\d{3,}(,\d{4,})+")  # "2402,2441,2480"
_FRACTION = re.compile(r"1 ?[/:] ?\d+(?:\.\d+)?(?![\d.]| ?=)")  # "1/8" or "1:8.3"
_END_OF_A_NAME = re.compile(r"-?[A-Za-wyz]")  # what follows the number in "11b" or "10-g"
_UNTICKED_OPTION = re.compile(r"[☐□][^☐□☒☑■]*")  # "☐ Portable", up to the next box
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_CLAUSE_END = re.compile(
    # A full stop that does not end an abbreviation such as "Max." or "Freq."
    r"(?<=[a-z)%\d])(?<!\bmax)(?<!\bmin)(?<!\bMax)(?<!\bMin)(?<!req)(?<!\bNo)(?<!Ant)\. +(?=[A-Z])"
    # A semicolon, or the comma in "P = 2 mW, G = 1".
    r"|[;；。]|, *(?=[^\W\d][\w ]{0,20}=)"
)
_LABEL_AND_SIGN = re.compile(r"[^\W\d][^=:]{0,60}[=:]")  # "Gain:" or "G ="


class Number(NamedTuple):
    """A number, a range or a value with its tolerance, as it stands in a text."""

    text: str  # with a decimal point, and without its unit
    unit: str | None
    start: int
    end: int

    @property
    def dimension(self) -> str | None:
        return UNITS[self.unit].dimension if self.unit else None


def tidy_line(text: str) -> str:
    """Tidy a line's signs, and keep its wide gaps. An option that is not ticked is left out."""
    text = _UNTICKED_OPTION.sub("", text)
    text = _SPACED_THOUSANDS.sub(lambda thousands: thousands[0].rstrip(), text)
    return GAP.join(normalise(part) for part in _WIDE_GAP.split(text.strip()))


def clauses_of(line: str) -> list[str]:
    """Split a tidied line at the ends of sentences, and at a gap between two statements."""
    clauses = []
    for sentence in _CLAUSE_END.split(line):
        clause = ""
        for part in sentence.strip().split(GAP):
            if not clause:
                clause = part
            elif _has_value(clause) and _starts_statement(part):
                clauses.append(clause)
                clause = part
            else:
                clause = f"{clause}{GAP}{part}"
        if clause:
            clauses.append(clause)
    return clauses


def _has_value(clause: str) -> bool:
    return "=" in clause or any(number.unit for number in numbers_in(clause))


def _starts_statement(text: str) -> bool:
    """Tell whether the text after a gap starts anew, and does not finish the clause before it."""
    if _unit_at(text, 0) or text[:1] in "<≤=":
        return False
    return bool(_LABEL_AND_SIGN.match(text)) or not numbers_in(text)


def numbers_in(text: str, decimal_mark: str = ".") -> list[Number]:
    """Return the numbers of a tidied line, without those that are part of a name."""
    numbers: list[Number] = []
    position = 0
    while digits := _NUMBER.search(text, position):
        number = _with_unit(text, digits[0], digits.start(), digits.end(), decimal_mark)
        number = _with_second_number(text, number, decimal_mark)
        number = _duty_fraction_at(text, number.start) or number
        position = number.end
        if number.unit or not _END_OF_A_NAME.match(text, position):
            numbers.append(number)
    return numbers


def _duty_fraction_at(text: str, start: int) -> Number | None:
    """Return a duty cycle that is written as a fraction, as in "Duty cycle 1/8"."""
    fraction = _FRACTION.match(text, start)
    if fraction and "duty" in text[max(0, start - _DUTY_WORD_REACH) : start].lower():
        return Number(StoredNumber(fraction[0]), None, fraction.start(), fraction.end())
    return None


def _unit_at(text: str, position: int) -> tuple[str, int] | None:
    """Return the unit that starts at a position, and where it ends."""
    match = _UNIT.match(text, position)
    if match is None:
        return None
    end = match.end()
    if not _OPENING_BRACKET.search(match[0]):
        end = match.end("unit")  # a closing bracket belongs to the unit only if it opened one
    elif not match[0].endswith((")", "]")):
        return None
    spelling = match["unit"].replace("*", "2")
    if spelling in _WORDS_NOT_UNITS:
        return None
    if unit := find_unit(spelling):
        return unit, end
    if "/" not in spelling:
        return None
    # A raised 2 is often lost, and a density cannot be per centimetre.
    if unit := find_unit(f"{spelling}2"):
        return unit, end
    # The slash may be a division, as in "2 mW/d".
    before_slash = spelling.partition("/")[0].strip()
    if before_slash in _WORDS_NOT_UNITS or spelling.endswith("Hz"):
        return None
    if unit := find_unit(before_slash):
        return unit, match.start("unit") + len(before_slash)
    return None


def _with_unit(text: str, digits: str, start: int, end: int, decimal_mark: str) -> Number:
    """Return the number for some digits of a text, with the unit that follows their end."""
    unit = None
    if unit_and_end := _unit_at(text, end):
        unit, end = unit_and_end
        if not UNITS[unit].decibels:
            digits = digits.lstrip("-")  # it is a dash, since such a quantity cannot be negative
    digits = _with_decimal_point(digits.lstrip("+"), decimal_mark)
    return Number(StoredNumber(digits), unit, start, end)


def _with_decimal_point(digits: str, decimal_mark: str) -> str:
    """Return the digits without commas. A list of channels becomes a range."""
    if _COMMA_THOUSANDS.fullmatch(digits) and (decimal_mark == "." or "." in digits):
        return digits.replace(",", "")
    if _CHANNELS_WITH_COMMAS.fullmatch(digits):
        channels = digits.split(",")
        return f"{channels[0]}~{channels[-1]}"
    return digits.replace(",", ".")


def _with_second_number(text: str, first: Number, decimal_mark: str) -> Number:
    """Return a number together with the end of its range or its tolerance, if one follows."""
    match = _SECOND_NUMBER.match(text, first.end)
    if match is None:
        return first
    second = _with_unit(text, match["digits"], first.start, match.end(), decimal_mark)
    if match["sign"] == "±":
        return _with_tolerance(first, second)
    if not second.unit or first.dimension not in (None, second.dimension):
        return first
    if match["sign"] == "-" and second.dimension != "frequency" and "=" in text[second.end :]:
        return first  # a subtraction
    if first.unit in (None, second.unit):
        range_text = f"{first.text}~{second.text}"
    else:
        range_text = f"{first.text} {first.unit}~{second.text} {second.unit}"
    return second._replace(text=StoredNumber(range_text))


def _with_tolerance(value: Number, tolerance: Number) -> Number:
    if tolerance.unit in ("dB", "%"):
        text = f"{value.text}±{tolerance.text} {tolerance.unit}"
        unit = value.unit
    else:
        text = f"{value.text}±{tolerance.text}"
        unit = value.unit or tolerance.unit
    return Number(StoredNumber(text), unit, value.start, tolerance.end)
