"""On a terminal, each command prints the same words as in a pipe, and adds only colour."""

import re
import sys

import pytest

from support import EXAMPLES, XKB

COLOUR_CODE = re.compile(r"\x1b\[[\d;]+m")


@pytest.mark.parametrize(
    "arguments",
    [
        ("evaluate", EXAMPLES / "gateway.yaml", "--explain", "--details"),
        ("evaluate", EXAMPLES / "products" / "earbuds.yaml", "--market", "us,ca", "--explain"),
        ("review", XKB),
        ("solve", EXAMPLES / "cellular-module.yaml", "--for", "gain"),
        ("rules", "show", "fcc-mpe"),
        ("rules", "history", "fcc-mpe"),
    ],
    ids=lambda arguments: " ".join(getattr(word, "name", word) for word in arguments),
)
def test_a_terminal_gets_the_same_words_in_colour(cli, monkeypatch, arguments):
    in_a_pipe = cli(*arguments)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    on_a_terminal = cli(*arguments)
    assert COLOUR_CODE.search(on_a_terminal.out)
    assert COLOUR_CODE.sub("", on_a_terminal.out) == in_a_pipe.out
    assert on_a_terminal.code == in_a_pipe.code
