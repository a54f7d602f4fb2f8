"""Writes the line that opens each item: a box to tick, its number, its clause and its evidence."""

from ...model.ruleset import UNCONFIRMED
from ..exhibit.document import Paragraph

BOX = "☐"


def evidence_text(level: str) -> str:
    """Write an evidence level, in capitals if it needs the checker's attention."""
    return level.upper() if level == UNCONFIRMED else level


def as_sentence(text: str) -> str:
    """Return a text on one line, with a full stop unless it already ends a sentence."""
    text = " ".join(text.split())
    return text if text.endswith((".", "?", "!")) else f"{text}."


def item_heading(number: str, title: str, cite: str = "", evidence: str = "") -> Paragraph:
    text = f"{BOX} {number}  {as_sentence(title)}"
    if cite:
        text += f" Clause: {as_sentence(cite)}"
    if evidence:
        text += f" Evidence: {evidence_text(evidence)}."
    return Paragraph(text, keeps_with_next=True)
