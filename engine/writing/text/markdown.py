"""Writes Markdown in which the user's text cannot become markup."""

import re
from collections.abc import Iterable, Sequence

from ...base.errors import printable
from ...base.formatting import MISSING

_MARKUP = re.compile(r"[\\`*\[\]|#~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|:(?=//)|(?<=www)\.")
_LIST_START = re.compile(r"^(\s*\d*)([-+.)=])(?=\s|$|[-=])")
_PLAIN_FORMULA = re.compile(r"[\w .,+\-*/()<>=!']+")


def escaped(text: str) -> str:
    if text == MISSING:
        return text
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = _MARKUP.sub(r"\\\g<0>", text)
    return _LIST_START.sub(r"\1\\\2", text)


def code(text: str) -> str:
    """Write a table cell as code, so that a formula keeps its * and <. Other text is escaped."""
    return f"`{text}`" if _PLAIN_FORMULA.fullmatch(text) else escaped(text)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Write a table of cells that are already escaped."""
    separators = ["---"] * len(headings)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, separators, *rows))
