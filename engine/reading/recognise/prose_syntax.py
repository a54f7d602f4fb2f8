"""Tells from the signs and words around a number in a clause what part it plays there.

`before` is always the text from the last number that was read up to this one, and `after` the
text from this number up to the next.
"""

import re

from ...base.units import find_unit
from .numbers import GAP, Number
from .prose_labels import MAX_WORDS_BEFORE
from .vocabulary import mentions, plain_words, technologies, word_list

_MAX_WORDS_AFTER = 4  # that say what the number before them is
_BOUND_WORD_REACH = 7  # words before a number in which "less than" makes it a bound

_OPERATOR = r"[-+*/x×·∙•ꞏ÷^]"
_FUNCTION = r"(?:√|(?i:sqrt|sqr|log\w*))"
# The end of ") x (", "P / " or "sqrt(".
_OPERATOR_BEFORE = re.compile(
    rf"(?:(?:^|[\d)\]π²]|\b[A-Za-z]{{1,2}}) *{_OPERATOR}|{_FUNCTION})[ (\[]*$"
)
# The start of ") / 5", " x G", " √2.4", "π" or "^2".
_OPERATOR_AFTER = re.compile(
    rf"[ )\]²π]*(?:{_OPERATOR}[ (\[]*(?:[-\d.π]|{_FUNCTION}|pi\b|(?<=[*x×] )[A-Z]\b)|{_FUNCTION})"
    r"|[)\]]*π|[-+]\d|\^"
)
_ROOT = re.compile("√|(?i:sqr)")
_ROOT_BEFORE = re.compile(r"(?:√|(?i:sqrt|sqr))[ (\[]*$")  # the end of "√(" or "sqrt "
_TIMES = re.compile(r" ?[*x×]")
_ANTILOGARITHM = re.compile(r"\^|anti")  # as in "10^(3/10)" or "antilog(0.3)"
_EQUALS_BEFORE = re.compile(r"[=≈][ (\[]*$")  # the end of "S = ("
_LABEL_SIGN_BEFORE = re.compile(r"[:=≈][ (\[]*[≥>]? *$")  # the end of "Distance: ≥ "
_BRACKETS_BEFORE = re.compile(r"\(([^()]+)\) $")  # the end of "Gain (dBi) "
_COMPARISON_OR_COLON = re.compile("[<>≤≥:]")
_LESS_THAN_BEFORE = re.compile(r"[<≤≦][^\d=]{0,30}=? *$")  # the end of "≤ " or "< limit = "
_MORE_THAN_BEFORE = re.compile(r"[>≥≧]=? *$")  # the end of ">= "
_RATIO_BEFORE = re.compile(r"(?i)\bratio (is|of) $")
_OF_LIMIT_AFTER = re.compile(r" of (\w+ ){0,2}limit")  # " of the MPE limit"
_BAND_AFTER = re.compile(r"(?i) *(:|band)")  # what follows the number in "900 MHz band"
_GIGAHERTZ_NAME = re.compile(r"\d ?G\b")  # as in "2.4G"
_END_OF_PHRASE = re.compile(r"[,.;:=<≤(]")


def is_operand(clause: str, number: Number, before: str, is_first: bool) -> bool:
    """Tell whether an operator stands next to a number. `is_first` is true if none was read yet."""
    is_after_bullet = is_first and not before.strip("- ")
    if _OPERATOR_BEFORE.search(before) and not is_after_bullet:
        return True
    return bool(_OPERATOR_AFTER.match(clause, number.end))


def may_be_in_equation(clause: str, number: Number) -> bool:
    return "=" in clause or bool(_ROOT_BEFORE.search(clause[: number.start]))


def has_root(clause: str) -> bool:
    return bool(_ROOT.search(clause))


def is_alone_under_root(clause: str, number: Number, before: str) -> bool:
    return bool(_ROOT_BEFORE.search(before)) and not _TIMES.match(clause, number.end)


def is_addition(expression: str) -> bool:
    """Tell whether an expression adds, and takes no root or logarithm."""
    return "+" in expression and not re.search(_FUNCTION, expression)


def converts_decibels(expression: str) -> bool:
    return bool(_ANTILOGARITHM.search(expression))


def follows_equals_sign(before: str) -> bool:
    return bool(_EQUALS_BEFORE.search(before))


def follows_label(number: Number, before: str) -> bool:
    """Tell whether a sign, a gap or a unit in brackets joins a number to the words before it."""
    if _LABEL_SIGN_BEFORE.search(before) or before.endswith(GAP):
        return True
    brackets = _BRACKETS_BEFORE.search(before)
    return bool(brackets and find_unit(brackets[1]) and not number.unit)


def joins_equal_values(before: str) -> bool:
    """Tell whether only brackets, a comma or words such as "or" stand between two numbers."""
    if _COMPARISON_OR_COLON.search(before):
        return False
    words = plain_words(before)
    return not words or words in word_list("same_value")


def is_upper_bound(before: str) -> bool:
    return bool(_LESS_THAN_BEFORE.search(before)) or mentions(_last_words(before), "upper_bound")


def is_lower_bound(before: str) -> bool:
    return bool(_MORE_THAN_BEFORE.search(before)) or mentions(_last_words(before), "lower_bound")


def _last_words(text: str) -> str:
    return " ".join(plain_words(text).split()[-_BOUND_WORD_REACH:])


def is_ratio(number: Number, before: str, after: str) -> bool:
    """Tell whether a number is called a ratio, as in "its ratio is 0.93" or "93 % of the limit"."""
    if number.unit == "%":
        return bool(_OF_LIMIT_AFTER.match(after))
    return not number.unit and bool(_RATIO_BEFORE.search(before))


def may_name_a_band(frequency: Number, after: str) -> bool:
    """Tell whether a frequency may be a band's name, as in "5 GHz" or "the 900 MHz band"."""
    return frequency.unit == "GHz" or bool(_BAND_AFTER.match(after))


def names_a_radio(before: str) -> bool:
    return bool(technologies(before) or _GIGAHERTZ_NAME.search(before))


def words_around(before: str, after: str) -> str:
    """Return the plain words on both sides of a number that may say what it is."""
    _, _, since_colon = before.rpartition(":")
    words = plain_words(since_colon or before).split()[-MAX_WORDS_BEFORE:]
    if ":" in after or "=" in after:
        return " ".join(words)  # the words after it label the next number
    rest_of_phrase = _END_OF_PHRASE.split(after)[0]
    for word in plain_words(rest_of_phrase).split()[:_MAX_WORDS_AFTER]:
        if word in word_list("end_of_label"):
            break
        words.append(word)
    return " ".join(words)
