"""Lays out text for a terminal or a pipe. Whatever it is given stays plain text."""

import io
import re
import textwrap
from collections.abc import Collection, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...base.errors import printable

WIDTH = 80
_STYLES = {"pass": "green", "fail": "bold red", "inconclusive": "yellow"}
_RULE_UNDER_HEADINGS = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


class Page:
    def __init__(self, width: int = WIDTH, colour: bool = False, encoding: str = "utf-8") -> None:
        self.encoding = encoding
        self.buffer = io.StringIO()
        self.console = Console(
            file=self.buffer,
            width=width,
            height=25,
            color_system="standard" if colour else None,
            force_terminal=colour,
            legacy_windows=False,
        )

    def text(self, text: str, style: str = "") -> Text:
        # Spelling out what the code page lacks comes first, so that columns stay aligned.
        shown = printable(text).encode(self.encoding, "backslashreplace").decode(self.encoding)
        return Text(shown, style=style, overflow="fold")

    def line(self, text: str = "", indent: int = 0, style: str = "") -> None:
        padded = Padding(self.text(text, style), (0, 0, 0, indent), expand=False)
        self.console.print(padded if text else "")

    def item(self, text: str, indent: int = 2) -> None:
        """One entry of a list, with a hanging indent."""
        lines = textwrap.wrap(self.text(text).plain, self.console.width - indent - 2)
        for index, line in enumerate(lines):
            self.line(line, indent + 2 * bool(index))

    def title(self, text: str) -> None:
        self.line(text, style="bold")

    def verdict(self, text: str, verdict: str) -> None:
        self.line(text, style=_STYLES[verdict])

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str]], right: Collection[int] = ()
    ) -> None:
        table = Table(
            box=_RULE_UNDER_HEADINGS, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
        )
        for index, heading in enumerate(headings):
            table.add_column(
                self.text(heading), overflow="fold", justify="right" if index in right else "left"
            )
        for row in rows:
            styles = (
                _STYLES.get(c, "") if h == "Verdict" else ""
                for h, c in zip(headings, row, strict=True)
            )
            table.add_row(*map(self.text, row, styles))
        self.console.print(table)

    def __str__(self) -> str:
        return re.sub(r" +$", "", self.buffer.getvalue(), flags=re.MULTILINE)
