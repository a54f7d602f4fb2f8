"""Lays out text for a terminal or a pipe. Whatever it is given stays plain text."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest

from ...base.errors import printable

WIDTH = 80
_COLUMN_GAP = "  "
_HANGING_INDENT = 2
_VERDICT_STYLES = {"pass": "green", "fail": "bold red", "inconclusive": "yellow"}
_VERDICT_HEADINGS = ("Verdict", "Result")  # the columns whose cells are coloured
_ANSI_CODES = {"bold": "1", "dim": "2", "green": "32", "yellow": "33", "bold red": "1;31"}


def _style_of_answer(answer: str) -> str:
    word, _, _details = answer.lower().partition(":")
    if word in ("pass", "exempt", "within"):
        return _VERDICT_STYLES["pass"]
    if word in ("fail", "over"):
        return _VERDICT_STYLES["fail"]
    return _VERDICT_STYLES["inconclusive"]


def _width(text: str) -> int:
    """Return how many columns of a terminal a text takes."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(text: str, width: int) -> list[str]:
    """Break a text into lines between its words. Only a word too long for any line is cut."""
    if _width(text) <= width:
        return [text]
    lines, used_width = [""], 0
    for word in re.findall(r" *[^ ]+ *", text):
        word_width = _width(word.rstrip(" "))
        if used_width and used_width + word_width > width:
            lines.append("")
            used_width = 0
        pieces = list(word) if word_width > width else [word]
        for piece in pieces:
            if used_width and used_width + _width(piece.rstrip(" ")) > width and piece != " ":
                lines.append("")
                used_width = 0
            lines[-1] += piece
            used_width += _width(piece)
    return [line.rstrip(" ") for line in lines]


def _column_widths(rows: list[list[str]], room: int) -> list[int]:
    """Return the width of each column. The widest are narrowed until all fit in `room`."""
    widths = []
    for column in zip(*rows, strict=True):
        widest_cell = max(map(_width, column))
        widths.append(min(widest_cell, max(room, 1)))
    while sum(widths) > room and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    return widths


def _row_lines(cells: list[str], widths: list[int]) -> list[tuple[str, ...]]:
    """Return the lines of a table row, with every cell starting on the first."""
    wrapped_cells = map(_wrapped, cells, widths)
    return list(zip_longest(*wrapped_cells, fillvalue=""))


def _heading_lines(headings: list[str], widths: list[int]) -> list[tuple[str, ...]]:
    """Return the lines of a table's headings, with every heading ending on the last."""
    wrapped_headings = list(map(_wrapped, headings, widths))
    height = max(map(len, wrapped_headings))
    columns = [[""] * (height - len(lines)) + lines for lines in wrapped_headings]
    return list(zip(*columns, strict=True))


class Page:
    """Collects the lines of a command's output, wrapped to one width.

    It lays out tables itself, because those of rich take many times as long as the evaluation
    that fills them.
    """

    def __init__(self, width: int = WIDTH, colour: bool = False, encoding: str = "utf-8") -> None:
        self.width = width
        self.colour = colour
        self.encoding = encoding
        self.lines: list[str] = []

    def _escaped(self, text: str) -> str:
        """Spell out control characters, and those that the encoding lacks."""
        # This is done before the layout, so that columns stay aligned.
        if text.isascii() and text.isprintable():
            return text
        return printable(text).encode(self.encoding, "backslashreplace").decode(self.encoding)

    def _styled(self, text: str, style: str) -> str:
        if self.colour and style and text:
            return f"\x1b[{_ANSI_CODES[style]}m{text}\x1b[0m"
        return text

    def line(self, text: str = "", indent: int = 0, style: str = "") -> None:
        for line in _wrapped(self._escaped(text), self.width - indent):
            self.lines.append(" " * indent + self._styled(line, style))

    def item(self, text: str, indent: int = 2) -> None:
        """Print one entry of a list, with a hanging indent."""
        later_indent = indent + _HANGING_INDENT
        first_line, *later_lines = _wrapped(self._escaped(text), self.width - later_indent)
        self.lines.append(" " * indent + first_line)
        for line in later_lines:
            self.lines.append(" " * later_indent + line)

    def notes(self, texts: Sequence[str]) -> None:
        """Print a list at the left margin, and a blank line after it unless it is empty."""
        for text in texts:
            self.item(text, indent=0)
        if texts:
            self.line()

    def title(self, text: str) -> None:
        self.line(text, style="bold")

    def verdict(self, text: str, verdict: str) -> None:
        """Print a line in the colour of a verdict."""
        self.line(text, style=_VERDICT_STYLES[verdict])

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str]], right: Collection[int] = ()
    ) -> None:
        """Print a table. `right` has the indices of the columns that are aligned to the right."""
        head = list(map(self._escaped, headings))
        body = [list(map(self._escaped, row)) for row in rows]
        gaps_width = len(_COLUMN_GAP) * (len(head) - 1)
        widths = _column_widths([head, *body], self.width - gaps_width)
        for cells in _heading_lines(head, widths):
            self._table_line(cells, widths, ["bold"] * len(head), right)
        self.lines.append("-" * (sum(widths) + gaps_width))
        for row in body:
            styles = []
            for heading, cell in zip(head, row, strict=True):
                styles.append(_style_of_answer(cell) if heading in _VERDICT_HEADINGS else "")
            for cells in _row_lines(row, widths):
                self._table_line(cells, widths, styles, right)

    def _table_line(
        self, cells: Sequence[str], widths: list[int], styles: list[str], right: Collection[int]
    ) -> None:
        padded_cells = []
        for index, cell in enumerate(cells):
            padding = " " * (widths[index] - _width(cell))
            text = self._styled(cell, styles[index])
            padded_cells.append(padding + text if index in right else text + padding)
        self.lines.append(_COLUMN_GAP.join(padded_cells))

    def __str__(self) -> str:
        return "".join(line.rstrip(" ") + "\n" for line in self.lines)
