"""Tells what a cell or a row looks like: a value, a blank, a unit, a header or a note."""

import math
import re
import string
from collections.abc import Iterable, Sequence
from functools import cache

from ...base.bands import find_band
from ...base.typed_numbers import STARTS_AS_NUMBER, is_number, normalise
from ...base.units import find_unit
from ...model.keys import Key
from .headers import Headers
from .vocabulary import lexicon, says

HEADER_SEARCH = 100  # the header is sought in so many rows from the top
MAX_COLUMNS_SEARCHED = 500
LONGEST_BLANK = 7  # characters
_MAX_BLANK_WORD_LENGTH = 4  # as "none" has
_MAX_VALUE_LENGTH = 40  # so much of a cell shows whether it is a value or a unit
_MIN_COLUMN_LETTERS = 4
_MIN_WORDS_OF_PROSE = 4
_MIN_UNSPLIT_NUMBERS = 3
_SUM_TOLERANCE = 1e-3

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|(?i:nan|null)")  # "#REF!" or "#DIV/0!"
_LIST_MARKER = re.compile(r"\(?\w[.)]")  # "(d)" or "f."
_LABEL_AND_VALUE = re.compile(r"[^:]*[^\W\d]\)? ?(:|=) ?\S")  # "Gain (dBi): 2"
_LOWER_CASE_WORD = re.compile(r"(?<!\S)[a-z]{2,}\b")  # "the", but not "Power" or "dBm"
_DELIMITED_NUMBER = re.compile(r"[;\t|] ?-?\d|,-?\d")  # each number of "BLE;2402;4;0"
_BARE_TOLERANCE = re.compile(r"±|[-+][\d.,]+ ?/")  # the start of "±1" or "+1/-2"


def is_figure(cell: str) -> bool:
    """Tell whether a cell starts with a number or names a band."""
    text = normalise(cell[:_MAX_VALUE_LENGTH])
    return bool(STARTS_AS_NUMBER.match(text) or find_band(text))


@cache
def dittos() -> frozenset[str]:
    """Return the cells that mean "as above"."""
    return frozenset(map(str, lexicon()["dittos"]))


def is_ditto(cell: str) -> bool:
    return cell in dittos()


def is_blank(cell: str, key: Key | None = None) -> bool:
    """Tell whether a cell means "nothing here". Under a key that has that word, "none" does not."""
    if cell and not _is_word_for_nothing(cell):
        return False
    return not (key and key.word_for(cell))


def _is_word_for_nothing(cell: str) -> bool:
    return len(cell) <= _MAX_BLANK_WORD_LENGTH and normalise(cell).lower() in lexicon()["blanks"]


def filled_cells(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if not is_blank(cell)]


def has_number(cells: Iterable[str]) -> bool:
    return any(map(is_number, cells))


def is_unnamed(cell: str) -> bool:
    """Tell whether a cell names no radio or device. Two rows that both say #REF! are not one."""
    return is_blank(cell) or is_ditto(cell) or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_bare_tolerance(cell: str) -> bool:
    """Tell whether a cell gives a tolerance with no value before it."""
    return bool(_BARE_TOLERANCE.match(normalise(cell)))


def unit_in(cell: str) -> str | None:
    """Return the unit as it is spelt, if the cell holds nothing but a unit."""
    spelling = normalise(cell[:_MAX_VALUE_LENGTH]).strip("()[] ")
    return spelling if spelling and find_unit(spelling) else None


def with_unit_in_brackets(cell: str) -> str:
    """Return a cell that holds only a unit as "(dBm)", and any other as it is."""
    unit = unit_in(cell)
    return f"({unit})" if unit else cell


def is_unit_row(cells: Sequence[str]) -> bool:
    """Tell whether a row holds units and nothing else."""
    return any(map(unit_in, cells)) and all(is_blank(cell) or unit_in(cell) for cell in cells)


def is_lettering(cells: Sequence[str]) -> bool:
    """Tell whether the cells run A, B, C, D, as on a worksheet. That D is no distance."""
    letters = []
    for cell in cells[:MAX_COLUMNS_SEARCHED]:
        letter = cell.strip("(). ")
        if len(letter) == 1:
            letters.append(letter.lower())
    if len(letters) < _MIN_COLUMN_LETTERS:
        return False
    return "".join(letters[:_MIN_COLUMN_LETTERS]) in string.ascii_lowercase


def header_keys(cells: Sequence[str], headers: Headers) -> set[str | None]:
    """Return the keys of inputs and names that a row would give if it were the header."""
    if is_lettering(cells):
        return set()
    keys = set()
    for cell in cells[:MAX_COLUMNS_SEARCHED]:
        if cell and not is_number(cell) and not _LIST_MARKER.fullmatch(cell):
            keys.add(headers.meaning(cell).key)
    return keys & {*headers.inputs, "band", "name", "radio", "device"}


def is_note(filled: Sequence[str]) -> bool:
    """Tell from the cells that are not blank whether a row is a note."""
    first, *others = filled
    if says("note", first):
        return True
    if len(others) <= 1 and _LABEL_AND_VALUE.match(" ".join(filled)):
        return True
    if has_number(others):
        return False  # a long name is no note where numbers stand beside it
    return _is_prose(first) or (says("together", first) and not others)


def _is_prose(cell: str) -> bool:
    return len(cell.split()) >= _MIN_WORDS_OF_PROSE and len(_LOWER_CASE_WORD.findall(cell)) >= 2


def is_unsplit_row(cell: str) -> bool:
    """Tell whether a cell holds a whole row, which was saved with another delimiter."""
    return len(_DELIMITED_NUMBER.findall(cell)) >= _MIN_UNSPLIT_NUMBERS and "=" not in cell


def is_column_sum(total: str, terms: Sequence[str]) -> bool:
    """Tell whether a cell is the plain sum of the bare numbers above it."""
    try:
        stated_sum = _bare_number(total)
        values = [_bare_number(term) for term in filled_cells(terms)]
    except ValueError:
        return False
    return math.isclose(stated_sum, sum(values), rel_tol=_SUM_TOLERANCE)


def _bare_number(cell: str) -> float:
    return float(normalise(cell).replace(",", "."))
