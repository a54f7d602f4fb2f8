"""A table for a notebook, in which users' text stays text."""

from collections.abc import Iterable, Sequence
from html import escape

from ..base.errors import printable


def html_table(
    caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]], notes: Iterable[str]
) -> str:
    def tagged(tag: str, texts: Iterable[str]) -> str:
        return "".join(f"<{tag}>{escape(printable(text))}</{tag}>" for text in texts)

    body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in rows)
    head = f"{tagged('caption', [caption])}<thead><tr>{tagged('th', headings)}</tr></thead>"
    table = f"<table>{head}<tbody>{body}</tbody></table>"
    # These classes keep a notebook from typesetting what stands between dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{tagged("p", notes)}</div>'
