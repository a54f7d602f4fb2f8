"""Problems in what the user gave us, each with its place and a remedy."""

import difflib
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

MAX_SHOWN = 100
Input = TypeVar("Input")
Output = TypeVar("Output")
_QUOTE_WIDTH = 100
_LAST_UNSHIFTED_COLUMN = _QUOTE_WIDTH - 20  # from here on, a quote leaves out the line's start
_CONTEXT_WIDTH = 30  # what such a quote shows before the problem
_MAX_LISTED_OPTIONS = 25
# These bound the time that the search for a near word takes.
_MAX_COMPARED_LENGTH = 100
_MAX_COMPARED_OPTIONS = 500
# Control codes and direction overrides could redraw a terminal or reorder a verdict.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """Return the text as one harmless line, with its control characters written as escapes."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0]).strip("'"), text)


class Place(NamedTuple):
    """Where something is in a file. The numbers count from 1, and are 0 where they do not apply."""

    file: str
    line: int = 0
    column: int = 0
    width: int = 1  # how many characters to underline
    source: str = ""  # the text of the line
    cell: str = ""
    page: int = 0  # in a document
    row: int = 0  # in its table on that page

    def __str__(self) -> str:
        if self.page:
            return f"{self.file}, {self.cell}"
        if self.cell:
            return f"{self.file}:{self.line} ({self.cell})"
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


class Problem(NamedTuple):
    """One thing that is wrong with the input, and what the user can do about it."""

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
    """Return the line of the source, and under it a line of carets with the remedy."""
    column = max(place.column - 1, 0)
    start = 0 if column < _LAST_UNSHIFTED_COLUMN else column - _CONTEXT_WIDTH
    source = place.source.replace("\t", " ")[start : start + _QUOTE_WIDTH]
    offset = column - start
    indent = " " * len(printable(source[:offset]))
    carets = "^" * max(1, min(place.width, len(source) - offset))
    gutter = " " * len(str(place.line))
    return [f"  {place.line} | {source}", f"  {gutter} | {indent}{carets} {remedy}".rstrip()]


class InputError(Exception):
    """Bad input, a bad rule file or a bad call. `problems` holds all that were found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = sorted(set(problems), key=_file_order)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MAX_SHOWN]]
        if len(self.problems) > MAX_SHOWN:
            lines.append(f"... and {len(self.problems) - MAX_SHOWN} more")
        return "\n".join(lines)


def _file_order(problem: Problem) -> tuple[Place, str]:
    return problem.place or Place(""), problem.message


def each(function: Callable[[Input], Output], items: Iterable[Input]) -> list[Output]:
    """Apply a function to every item, and raise the problems of all of them together."""
    results = []
    problems = []
    for argument in items:
        try:
            results.append(function(argument))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return results


class BadValueError(ValueError):
    """A value that cannot be read, raised where its place is not known."""

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.remedy = remedy

    def at(self, place: Place | None, code: str = "input") -> Problem:
        return Problem(self.message, self.remedy, place, code)


class MissingError(BadValueError):
    """A required key has no value."""

    def __init__(self, key: str, remedy: str) -> None:
        super().__init__(f"{key} is missing", remedy)
        self.key = key


def suggest(word: str, known: Iterable[str]) -> str:
    """Return a remedy for an unknown word: the nearest known word, or else a list of them."""
    options = sorted(set(known))
    by_lower_case = {option.lower(): option for option in options}
    candidates = list(by_lower_case)[:_MAX_COMPARED_OPTIONS]
    nearest = difflib.get_close_matches(word.lower()[:_MAX_COMPARED_LENGTH], candidates, n=1)
    if nearest:
        return f"did you mean '{by_lower_case[nearest[0]]}'?"
    listed_options = options[:_MAX_LISTED_OPTIONS]
    if len(options) > _MAX_LISTED_OPTIONS:
        listed_options.append("...")
    return "use one of: " + ", ".join(listed_options)
