"""Finds the numbers in a line of text, each with its unit, and splits the line into clauses."""

import re
from typing import NamedTuple

from ...base.typed_numbers import StoredNumber, normalise
from ...base.units import UNITS, find_unit

GAP = "  "
_DIGITS = r"(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][-+]?\d{1,2}(?!\d))?"
_NUMBER = re.compile(
    rf"(?<![\w.§^])(?:(?<![\w)\]%])[-+])?{_DIGITS}|(?<=[\d)][x√]){_DIGITS}|(?<=sqrt){_DIGITS}"
)
# A raised 2 is often lost, and a density cannot be per centimetre.
_UNIT = re.compile(
    r" *[(\[]? ?([A-Za-z%]+(?: ?/ ?[A-Za-z]+(?: ?[2*](?![\d.]\d))?)?)(?![\w])(?: ?[)\]])?"
)
_SECOND_NUMBER = re.compile(rf" ?(?:\((?=±))?(~|-|to|±) ?([-+]?{_DIGITS})")
_SPACED_THOUSANDS = re.compile(
    r"(?<![\w.,])(?<![Bb]and )(?<![Cc][Hh] )(\d{1,2}) (?=\d{3}(\.\d+)? ?(MHz|㎒|[-–~]))"
    r"|(?<=[:=] )(\d{1,2}) (?=\d{3}(\.\d+)? ?[A-Za-z])"
)
_UNTICKED = re.compile(r"[☐□][^☐□☒☑■]*")
_SHARE = re.compile(r"1 ?[/:] ?\d+(?:\.\d+)?(?![\d.]| ?=)")
_WORDS_NOT_UNITS = ("in", "x", "X", "s", "S", "h", "H", "G", "g", "M", "us", "num", "min", "ms")
_CLAUSE_END = re.compile(
    r"(?<=[a-z)%\d])(?<!\bmax)(?<!\bmin)(?<!\bMax)(?<!\bMin)(?<!req)(?<!\bNo)(?<!Ant)\. +(?=[A-Z])"
    r"|[;；。]|, *(?=[^\W\d][\w ]{0,20}=)"
)


class Number(NamedTuple):
    """A number, a range or a value with its tolerance."""

    text: str  # with a decimal point, and without its unit
    unit: str | None
    start: int
    end: int

    @property
    def dimension(self) -> str | None:
        return UNITS[self.unit].dimension if self.unit else None


def tidy_line(text: str) -> str:
    """Tidy a line's signs, and keep its wide gaps. What a box does not tick is left out."""
    text = _SPACED_THOUSANDS.sub(lambda found: found[0].rstrip(), _UNTICKED.sub("", text))
    return GAP.join(normalise(part) for part in re.split(r"\s{2,}|\t", text.strip()))


def clauses_of(line: str) -> list[str]:
    """Split at the ends of sentences, and where a gap parts two statements that stand abreast."""
    clauses = []
    for sentence in _CLAUSE_END.split(line):
        clause = ""
        for part in sentence.strip().split(GAP):
            opens_statement = re.match(r"[^\W\d][^=:]{0,60}[=:]", part) or not numbers_in(part)
            has_value = any(number.unit for number in numbers_in(clause)) or "=" in clause
            if has_value and opens_statement and not _unit_at(part, 0) and part[:1] not in "<≤=":
                clauses.append(clause)
                clause = ""
            clause = f"{clause}{GAP}{part}" if clause else part
        clauses.append(clause)
    return [clause for clause in clauses if clause]


def numbers_in(text: str, decimal_mark: str = ".") -> list[Number]:
    numbers: list[Number] = []
    position = 0
    while found := _NUMBER.search(text, position):
        number = _with_unit(text, found[0], found.start(), found.end(), decimal_mark)
        number = _with_second_number(text, number, decimal_mark)
        share = _SHARE.match(text, number.start)
        if share and "duty" in text[max(0, number.start - 30) : number.start].lower():
            number = Number(StoredNumber(share[0]), None, *share.span())
        position = number.end
        is_part_of_a_name = not number.unit and re.match(r"-?[A-Za-wyz]", text[position:])
        if not is_part_of_a_name:
            numbers.append(number)
    return numbers


def _unit_at(text: str, position: int) -> tuple[str, int] | None:
    if not (found := _UNIT.match(text, position)):
        return None
    end = found.end()
    if not re.search(r"[(\[]", found[0]):
        end = found.end(1)  # a closing bracket belongs to the unit only if it opened one
    elif found[0][-1] not in ")]":
        return None
    spelling = found[1].replace("*", "2")
    if spelling in _WORDS_NOT_UNITS:
        return None
    if unit := find_unit(spelling) or ("/" in spelling and find_unit(f"{spelling}2")):
        return unit, end
    before_slash = spelling.partition("/")[0].strip()
    if before_slash in _WORDS_NOT_UNITS or spelling.endswith("Hz"):
        return None
    if "/" in spelling and (unit := find_unit(before_slash)):
        return unit, found.start(1) + len(before_slash)
    return None


def _with_unit(text: str, digits: str, start: int, end: int, decimal_mark: str) -> Number:
    unit, end = _unit_at(text, end) or (None, end)
    if unit and not UNITS[unit].decibels:
        digits = digits.lstrip("-")  # it is a dash, since such a quantity cannot be negative
    return Number(StoredNumber(_with_point(digits.lstrip("+"), decimal_mark)), unit, start, end)


def _with_point(digits: str, decimal_mark: str) -> str:
    is_grouped = re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits)
    if is_grouped and (decimal_mark == "." or "." in digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{3,}(,\d{4,})+", digits):
        channels = digits.split(",")
        return f"{channels[0]}~{channels[-1]}"
    return digits.replace(",", ".")


def _with_second_number(text: str, first: Number, decimal_mark: str) -> Number:
    """Take in the end of a range, or a tolerance."""
    if not (found := _SECOND_NUMBER.match(text, first.end)):
        return first
    second = _with_unit(text, found[2], first.start, found.end(), decimal_mark)
    if found[1] == "±":
        is_relative = second.unit in ("dB", "%")
        unit = first.unit or (None if is_relative else second.unit)
        spread = f"{second.text} {second.unit}" if is_relative else second.text
        return Number(StoredNumber(f"{first.text}±{spread}"), unit, first.start, second.end)
    if not second.unit or first.dimension not in (None, second.dimension):
        return first
    if found[1] == "-" and second.dimension != "frequency" and "=" in text[second.end :]:
        return first  # a subtraction
    if first.unit in (None, second.unit):
        return second._replace(text=StoredNumber(f"{first.text}~{second.text}"))
    return second._replace(
        text=StoredNumber(f"{first.text} {first.unit}~{second.text} {second.unit}")
    )
