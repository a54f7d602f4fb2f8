"""Writes the HTML table that a notebook shows for a result. All text in it is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from ..base.errors import printable


def html_table(
    caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]], notes: Iterable[str]
) -> str:
    head = f"<thead><tr>{_elements('th', headings)}</tr></thead>"
    body = "".join(f"<tr>{_elements('td', row)}</tr>" for row in rows)
    table = f"<table>{_elements('caption', [caption])}{head}<tbody>{body}</tbody></table>"
    # These classes keep a notebook from typesetting what stands between dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{_elements("p", notes)}</div>'


def _elements(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(printable(text))}</{tag}>" for text in texts)
