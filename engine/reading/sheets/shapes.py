"""What a cell or a row looks like: a figure, a blank, a unit, a header or a note."""

import re
from collections.abc import Sequence

from ...base.bands import find_band
from ...base.numerals import tidy
from ...base.spelling import find_unit
from ...model.keys import Key
from .headers import Headers, lexicon, plain_words

_STARTS_AS_NUMBER = re.compile(r"[-+±<>≥~.,(\[ ]*\d")
_NOTE_MARK = re.compile(r"\*|# [^\W\d]|\(?(notes?|remarks?)\b", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|(?i:nan|null)")
LONGEST_BLANK = 7


def is_figure(cell: str) -> bool:
    return bool(_STARTS_AS_NUMBER.match(tidy(cell[:40])) or find_band(tidy(cell[:40])))


def is_blank(cell: str, key: Key | None = None) -> bool:
    """Under a key that has the word, "none" is that word."""
    is_nothing = not cell or (len(cell) < 5 and tidy(cell).lower() in lexicon()["blanks"])
    return is_nothing and not (key and key.word_for(cell))


def is_unnamed(cell: str) -> bool:
    """For a radio or a device: two rows that both say #REF! are not thereby one."""
    return is_blank(cell) or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def unit_in(cell: str) -> str | None:
    bare = tidy(cell[:40]).strip("()[] ")
    return bare if bare and find_unit(bare) else None


def is_unit_row(cells: Sequence[str]) -> bool:
    return any(map(unit_in, cells)) and all(is_blank(cell) or unit_in(cell) for cell in cells)


def header_keys(cells: Sequence[str], known: Headers) -> set[str | None]:
    keys = {known.meaning(cell).key for cell in cells[:500] if cell and not cell[0].isdigit()}
    return keys & {*known.inputs, "band", "name", "radio", "device"}


def is_total(label: str) -> bool:
    return plain_words(label).partition(" ")[0] in lexicon()["totals"]


def is_note(filled: Sequence[str]) -> bool:
    """From the cells that are not empty. A long name is no note, whatever stands beside it."""
    first, *rest = filled
    if len(re.findall(r"[,;\t|] ?-?\d", first)) >= 3:  # a row saved with another delimiter
        return False
    if _NOTE_MARK.match(first) or (len(rest) <= 1 and re.match(r"[^:]*[^\W\d] ?(:|=)", first)):
        return True
    is_prose = len(first.split()) >= 4 and len(re.findall(r"(?<!\S)[a-z]{2,}\b", first)) >= 2
    return is_prose and all(" " in cell for cell in rest)
