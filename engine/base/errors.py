"""Problems in what the user gave us, each with its place and a remedy."""

import difflib
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

MAX_SHOWN = 100
Item = TypeVar("Item")
Made = TypeVar("Made")
_QUOTE_WIDTH = 100
# Control codes and direction overrides could redraw a terminal or reorder a verdict.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """One line of inert text, with control characters spelt out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


class Place(NamedTuple):
    file: str
    line: int = 0
    column: int = 0
    width: int = 1
    source: str = ""
    cell: str = ""
    page: int = 0  # of a document
    row: int = 0  # in its table there

    def __str__(self) -> str:
        if self.page:
            return f"{self.file}, {self.cell}"
        if self.cell:
            return f"{self.file}:{self.line} ({self.cell})"
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


class Problem(NamedTuple):
    message: str
    remedy: str = ""
    place: Place | None = None
    code: str = "input"

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}" if self.place else self.message]
        if self.place and self.place.source:
            lines += _quote(self.place, self.remedy)
        elif self.remedy:
            lines.append(f"  {self.remedy}")
        return "\n".join(printable(line) for line in lines)


def _quote(place: Place, remedy: str) -> list[str]:
    column = max(place.column - 1, 0)
    start = 0 if column < _QUOTE_WIDTH - 20 else column - 30
    source = place.source.replace("\t", " ")[start : start + _QUOTE_WIDTH]
    indent = " " * len(printable(source[: column - start]))
    carets = "^" * max(1, min(place.width, len(source) - (column - start)))
    gutter = " " * len(str(place.line))
    return [f"  {place.line} | {source}", f"  {gutter} | {indent}{carets} {remedy}".rstrip()]


class InputError(Exception):
    """Bad input, a bad rule file or a bad call. `problems` holds all that were found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = sorted(set(problems), key=lambda p: (p.place or Place(""), p.message))

    def __str__(self) -> str:
        shown = [str(problem) for problem in self.problems[:MAX_SHOWN]]
        if len(self.problems) > MAX_SHOWN:
            shown.append(f"... and {len(self.problems) - MAX_SHOWN} more")
        return "\n".join(shown)


def each(function: Callable[[Item], Made], items: Iterable[Item]) -> list[Made]:
    """`map`, which raises the problems of all the items together."""
    made, problems = [], []
    for item in items:
        try:
            made.append(function(item))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return made


class BadValueError(ValueError):
    """A value that cannot be read, raised where its place is not known."""

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.message, self.remedy = message, remedy

    def at(self, place: Place | None, code: str = "input") -> Problem:
        return Problem(self.message, self.remedy, place, code)


class MissingError(BadValueError):
    def __init__(self, key: str, remedy: str) -> None:
        super().__init__(f"{key} is missing", remedy)
        self.key = key


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown word: the nearest known one, or else the list."""
    options = sorted(set(known))
    lowered = {option.lower(): option for option in options}
    if near := difflib.get_close_matches(word.lower()[:100], list(lowered)[:500], n=1):
        return f"did you mean '{lowered[near[0]]}'?"
    return "use one of: " + ", ".join(options[:25]) + (", ..." if len(options) > 25 else "")
