"""The conditions and assumptions that a reviewer needs, and the lab's own footnotes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.cautions import FOR_THE_ENGINEER
from ...model.device import Device
from ...model.result import Evaluation, Result, label
from ...model.ruleset import Caution
from ..text.markets import unexplained, with_citations
from ..text.summary import carriers
from .conditions import conditions
from .document import Block, Paragraph, SectionHeading
from .results import shown_mark
from .typesetting import capitalised, spoken

_MOST_REASONS = 8


class _NoteSubject(NamedTuple):
    """What a note is about."""

    names: dict[str, None]
    titles: dict[str, None]  # of the evaluations


def note_blocks(result: Result, titles: list[str]) -> Iterator[Block]:
    """A note that several markets share is given once."""
    device = result.device
    scopes: dict[str, _NoteSubject] = {}
    for evaluation, title in zip(result.shown, titles, strict=True):
        for text, names in [*_cautions(result, evaluation), *_reasons(result, evaluation)]:
            scope = scopes.setdefault(" ".join(text.split()), _NoteSubject({}, {}))
            scope.names.update(dict.fromkeys(names))
            scope.titles[title] = None
    numbered = list(filter(None, [conditions(device)]))
    numbered += (
        _with_scope(text, scope, result.shown[0], titles) for text, scope in scopes.items()
    )
    numbered += _settings(device)
    of_the_lab = [line for line in device.details.get("notes", "").splitlines() if line.strip()]
    if numbered or device.footnotes or of_the_lab:
        yield SectionHeading("Conditions and assumptions")
    for number, text in enumerate(numbered, 1):
        yield Paragraph(text, mark=f"{number}.")
    for note in device.footnotes:
        yield Paragraph(note.text, mark=shown_mark(note))
    yield from map(Paragraph, of_the_lab)


def _with_scope(text: str, scope: _NoteSubject, evaluation: Evaluation, titles: list[str]) -> str:
    leads = []
    if len(scope.titles) < len(set(titles)):
        leads.append(", ".join(scope.titles))
    if names := carriers(evaluation, list(scope.names)):
        leads.append(names)
    return f"{'; '.join(leads)}: {text}" if leads else text


def _cautions(result: Result, evaluation: Evaluation) -> Iterator[tuple[str, list[str]]]:
    if note := evaluation.ruleset.exhibit.tier_notes.get(evaluation.tier):
        yield note, []
    for caution, names in evaluation.cautions.items():
        if text := with_citations(_for_a_reviewer(evaluation, caution), result):
            cite = evaluation.ruleset.exhibit.cited(caution.cite)
            yield f"{text} [{cite}]" if cite else text, names


def _for_a_reviewer(evaluation: Evaluation, caution: Caution) -> str:
    """Return nothing for a caution that is advice to the engineer, or is about the rule files."""
    if caution.id in FOR_THE_ENGINEER or caution in evaluation.ruleset.file_cautions:
        return ""
    note = evaluation.ruleset.exhibit.notes.get(caution.id)
    return caution.message if note is None else note


def _reasons(result: Result, evaluation: Evaluation) -> Iterator[tuple[str, list[str]]]:
    """Yield why an entry is undecided, unless a question or a required test says so."""
    reasons: dict[str, list[str]] = {}
    for entry in unexplained(result, evaluation):
        text = f"{capitalised(with_citations(entry.reason or '', result))}."
        reasons.setdefault(text, []).append(label(entry))
    yield from list(reasons.items())[:_MOST_REASONS]
    if others := [name for names in list(reasons.values())[_MOST_REASONS:] for name in names]:
        yield "This calculation does not show compliance.", others


def _settings(device: Device) -> Iterator[str]:
    """Yield what the engineer changed or confirmed after the file was read."""
    for name, key, text in device.input_settings:
        subject = name or "every transmitter"
        yield f"The {spoken(key)} of {subject} was set to {text} for this evaluation."
    for doubt in device.doubts:
        if doubt.is_checked:
            quoted = re.search(r"'.+'(?=\W)", doubt.message)
            yield (
                f"{quoted[0]} in the input data was reviewed, and does not change the result."
                if quoted
                else doubt.message
            )
