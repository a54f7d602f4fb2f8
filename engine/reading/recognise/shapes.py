"""What a cell or a row looks like: a figure, a blank, a unit, a header or a note."""

import math
import re
import string
from collections.abc import Sequence
from functools import cache

from ...base.bands import find_band
from ...base.typed_numbers import STARTS_AS_NUMBER, is_number, normalise
from ...base.units import find_unit
from ...model.keys import Key
from .headers import Headers
from .vocabulary import lexicon, says

HEADER_SEARCH = 100  # rows
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|(?i:nan|null)")
LONGEST_BLANK = 7


def is_figure(cell: str) -> bool:
    return bool(STARTS_AS_NUMBER.match(normalise(cell[:40])) or find_band(normalise(cell[:40])))


@cache
def dittos() -> frozenset[str]:
    return frozenset(map(str, lexicon()["dittos"]))


def is_ditto(cell: str) -> bool:
    return cell in dittos()


def is_blank(cell: str, key: Key | None = None) -> bool:
    """Under a key that has the word, "none" is that word."""
    is_nothing = not cell or (len(cell) < 5 and normalise(cell).lower() in lexicon()["blanks"])
    return is_nothing and not (key and key.word_for(cell))


def is_unnamed(cell: str) -> bool:
    """For a radio or a device: two rows that both say #REF! are not thereby one."""
    return is_blank(cell) or is_ditto(cell) or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def unit_in(cell: str) -> str | None:
    bare = normalise(cell[:40]).strip("()[] ")
    return bare if bare and find_unit(bare) else None


def is_unit_row(cells: Sequence[str]) -> bool:
    return any(map(unit_in, cells)) and all(is_blank(cell) or unit_in(cell) for cell in cells)


def is_lettering(cells: Sequence[str]) -> bool:
    """A, B, C down the side of a worksheet, where D is no distance."""
    letters = [bare.lower() for cell in cells[:500] if len(bare := cell.strip("(). ")) == 1]
    return len(letters) >= 4 and "".join(letters[:4]) in string.ascii_lowercase


def header_keys(cells: Sequence[str], known: Headers) -> set[str | None]:
    named = (c for c in cells[:500] if c and not is_number(c) and not re.fullmatch(r"\(?\w[.)]", c))
    keys = set() if is_lettering(cells) else {known.meaning(cell).key for cell in named}
    return keys & {*known.inputs, "band", "name", "radio", "device"}


def is_note(filled: Sequence[str]) -> bool:
    """From the cells that are not empty. A long name is no note, whatever stands beside it."""
    first, *rest = filled
    if says("note", first) or (
        len(rest) <= 1 and re.match(r"[^:]*[^\W\d]\)? ?(:|=) ?\S", " ".join(filled))
    ):
        return True
    is_prose = len(first.split()) >= 4 and len(re.findall(r"(?<!\S)[a-z]{2,}\b", first)) >= 2
    return (is_prose or (says("together", first) and not rest)) and not any(map(is_number, rest))


def is_run_together(cell: str) -> bool:
    """A row that was saved with another delimiter."""
    return len(re.findall(r"[;\t|] ?-?\d|,-?\d", cell)) >= 3 and "=" not in cell


def is_column_sum(total: str, terms: Sequence[str]) -> bool:
    """Whether a cell is the plain sum of the bare numbers above it."""
    texts = [total, *(term for term in terms if not is_blank(term))]
    try:
        stated, *added = (float(normalise(text).replace(",", ".")) for text in texts)
    except ValueError:
        return False
    return math.isclose(stated, sum(added), rel_tol=1e-3)
