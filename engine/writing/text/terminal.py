"""Lays out text for a terminal or a pipe. Whatever it is given stays plain text."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest

from ...base.errors import printable

WIDTH = 80
_GAP = "  "
_STYLES = {"pass": "green", "fail": "bold red", "inconclusive": "yellow"}
_VERDICT_HEADINGS = ("Verdict", "Result")
_CODES = {"bold": "1", "green": "32", "yellow": "33", "bold red": "1;31"}


def _style_of(answer: str) -> str:
    word = answer.lower().partition(":")[0]
    if word in ("exempt", "within"):
        return _STYLES["pass"]
    return _STYLES.get("fail" if word == "over" else word, _STYLES["inconclusive"])


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(text: str, width: int) -> list[str]:
    """Between words. Only a word that is too long for any line is cut."""
    if _width(text) <= width:
        return [text]
    lines, used = [""], 0
    for word in re.findall(r" *[^ ]+ *", text):
        size = _width(word.rstrip(" "))
        if used and used + size > width:
            lines.append("")
            used = 0
        for part in word if size > width else [word]:
            if used and used + _width(part.rstrip(" ")) > width and part != " ":
                lines.append("")
                used = 0
            lines[-1] += part
            used += _width(part)
    return [line.rstrip(" ") for line in lines]


def _fitted(widths: list[int], room: int) -> list[int]:
    """The widest columns give way."""
    widths = [min(width, max(room, 1)) for width in widths]
    while sum(widths) > room and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    return widths


class Page:
    """rich's own tables take many times as long as the evaluation that fills them."""

    def __init__(self, width: int = WIDTH, colour: bool = False, encoding: str = "utf-8") -> None:
        self.width, self.colour, self.encoding = width, colour, encoding
        self.lines: list[str] = []

    def _shown(self, text: str) -> str:
        # Spelling out what the code page lacks comes first, so that columns stay aligned.
        if text.isascii() and text.isprintable():
            return text
        return printable(text).encode(self.encoding, "backslashreplace").decode(self.encoding)

    def _styled(self, text: str, style: str) -> str:
        return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if self.colour and style and text else text

    def line(self, text: str = "", indent: int = 0, style: str = "") -> None:
        for line in _wrapped(self._shown(text), self.width - indent):
            self.lines.append(" " * indent + self._styled(line, style))

    def item(self, text: str, indent: int = 2) -> None:
        """One entry of a list, with a hanging indent."""
        first, *rest = _wrapped(self._shown(text), self.width - indent - 2)
        self.lines += [" " * indent + first, *(" " * (indent + 2) + line for line in rest)]

    def title(self, text: str) -> None:
        self.line(text, style="bold")

    def verdict(self, text: str, verdict: str) -> None:
        self.line(text, style=_STYLES[verdict])

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str]], right: Collection[int] = ()
    ) -> None:
        head, *body = cells = [list(map(self._shown, row)) for row in (headings, *rows)]
        gaps = len(_GAP) * (len(head) - 1)
        natural = [max(map(_width, column)) for column in zip(*cells, strict=True)]
        widths = _fitted(natural, self.width - gaps)

        def write(parts: Iterable[Sequence[str]], styles: Sequence[str]) -> None:
            for line in parts:
                padded = []
                for index, text in enumerate(line):
                    space, own = (
                        " " * (widths[index] - _width(text)),
                        self._styled(text, styles[index]),
                    )
                    padded.append(space + own if index in right else own + space)
                self.lines.append(_GAP.join(padded))

        upwards = (_wrapped(*pair)[::-1] for pair in zip(head, widths, strict=True))
        write(list(zip_longest(*upwards, fillvalue=""))[::-1], ["bold"] * len(head))
        self.lines.append("-" * (sum(widths) + gaps))
        for row in body:
            pairs = zip(head, row, strict=True)
            styles = [_style_of(text) if name in _VERDICT_HEADINGS else "" for name, text in pairs]
            write(zip_longest(*map(_wrapped, row, widths), fillvalue=""), styles)

    def __str__(self) -> str:
        return "".join(line.rstrip(" ") + "\n" for line in self.lines)
