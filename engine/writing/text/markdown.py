"""Markdown in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence

from ...base.errors import printable
from ...base.formatting import MISSING

_MARKUP = re.compile(r"[\\`*\[\]|#~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|:(?=//)|(?<=www)\.")
_LIST_START = re.compile(r"^(\s*\d*)([-+.)=])(?=\s|$|[-=])")


def escaped(text: str) -> str:
    if text == MISSING:
        return text
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _LIST_START.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", text))


def code(text: str) -> str:
    """For a table cell. Formulas keep their * and <; anything stranger is escaped instead."""
    return f"`{text}`" if re.fullmatch(r"[\w .,+\-*/()<>=!']+", text) else escaped(text)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Of cells that are escaped already."""
    return "\n".join(
        f"| {' | '.join(cells)} |" for cells in (headings, ["---"] * len(headings), *rows)
    )
