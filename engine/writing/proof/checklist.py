"""The line that opens each item: a box to tick, its number, its clause and its evidence."""

from ...model.ruleset import UNCONFIRMED
from ..exhibit.document import Paragraph

BOX = "☐"


def evidence_text(level: str) -> str:
    return level.upper() if level == UNCONFIRMED else level


def sentence(text: str) -> str:
    text = " ".join(text.split())
    return text if text.endswith((".", "?", "!")) else f"{text}."


def opening(number: str, title: str, cite: str = "", evidence: str = "") -> Paragraph:
    text = f"{BOX} {number}  {sentence(title)}"
    if cite:
        text += f" Clause: {sentence(cite)}"
    if evidence:
        text += f" Evidence: {evidence_text(evidence)}."
    return Paragraph(text, keeps_with_next=True)
