"""Builds the section "Conditions and assumptions", which ends with the lab's footnotes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.cautions import FOR_THE_ENGINEER
from ...model.device import Device
from ...model.result import Evaluation, Result, label
from ...model.ruleset import Caution
from ..text.markets import unexplained_entries, with_citations
from ..text.summary import affected_names
from .document import Block, Paragraph, SectionHeading
from .grouping import grouping_text
from .result_columns import footnote_mark
from .typesetting import capitalised, spoken

_MOST_REASONS = 8


class _NoteSubject(NamedTuple):
    """What a note is about. Both lists may have repeats."""

    labels: list[str]  # of transmitters and groups
    titles: list[str]  # of evaluations


def note_blocks(result: Result, titles: list[str]) -> Iterator[Block]:
    """Yield the section, if it has any note. `titles` has one for each evaluation that is shown."""
    device = result.device
    numbered_notes = []
    if grouping := grouping_text(device):
        numbered_notes.append(grouping)
    numbered_notes += _evaluation_notes(result, titles)
    numbered_notes += _setting_notes(device)
    lab_notes = [line for line in device.details.get("notes", "").splitlines() if line.strip()]
    if numbered_notes or device.footnotes or lab_notes:
        yield SectionHeading("Conditions and assumptions")
    for number, text in enumerate(numbered_notes, 1):
        yield Paragraph(text, mark=f"{number}.")
    for footnote in device.footnotes:
        yield Paragraph(footnote.text, mark=footnote_mark(footnote))
    yield from map(Paragraph, lab_notes)


def _evaluation_notes(result: Result, titles: list[str]) -> Iterator[str]:
    """Yield the cautions and the reasons. One that several markets share is given once."""
    subjects: dict[str, _NoteSubject] = {}  # by the text of the note
    for evaluation, title in zip(result.shown, titles, strict=True):
        for text, labels in [*_cautions(result, evaluation), *_reasons(result, evaluation)]:
            subject = subjects.setdefault(" ".join(text.split()), _NoteSubject([], []))
            subject.labels.extend(labels)
            subject.titles.append(title)
    for text, subject in subjects.items():
        scope = _scope_text(subject, result.shown[0], titles)
        yield f"{scope}: {text}" if scope else text


def _scope_text(subject: _NoteSubject, evaluation: Evaluation, all_titles: list[str]) -> str:
    """Name the markets and the transmitters that a note is about, unless it is about them all."""
    parts = []
    titles = dict.fromkeys(subject.titles)
    if len(titles) < len(set(all_titles)):
        parts.append(", ".join(titles))
    if names := affected_names(evaluation, list(dict.fromkeys(subject.labels))):
        parts.append(names)
    return "; ".join(parts)


def _cautions(result: Result, evaluation: Evaluation) -> Iterator[tuple[str, list[str]]]:
    """Yield the condition of the tier and each caution, with the entries that it is about."""
    presentation = evaluation.ruleset.exhibit
    if note := presentation.tier_notes.get(evaluation.tier):
        yield note, []
    for caution, labels in evaluation.cautions.items():
        text = with_citations(_text_for_a_reviewer(evaluation, caution), result)
        if not text:
            continue
        if cite := presentation.cited(caution.cite):
            text += f" [{cite}]"
        yield text, labels


def _text_for_a_reviewer(evaluation: Evaluation, caution: Caution) -> str:
    """Return nothing for a caution that is advice to the engineer, or is about the rule files."""
    if caution.id in FOR_THE_ENGINEER or caution in evaluation.ruleset.file_cautions:
        return ""
    note = evaluation.ruleset.exhibit.notes.get(caution.id)
    return caution.message if note is None else note


def _reasons(result: Result, evaluation: Evaluation) -> Iterator[tuple[str, list[str]]]:
    """Yield why entries are undecided, unless a question or a required test says so."""
    labels_by_reason: dict[str, list[str]] = {}
    for entry in unexplained_entries(result, evaluation):
        reason = with_citations(entry.reason or "", result)
        labels_by_reason.setdefault(f"{capitalised(reason)}.", []).append(label(entry))
    other_labels = []
    for index, (reason, labels) in enumerate(labels_by_reason.items()):
        if index < _MOST_REASONS:
            yield reason, labels
        else:
            other_labels += labels
    if other_labels:
        yield "This calculation does not show compliance.", other_labels


def _setting_notes(device: Device) -> Iterator[str]:
    """Yield what the engineer changed or confirmed after the file was read."""
    for name, key, text in device.input_settings:
        subject = name or "every transmitter"
        yield f"The {spoken(key)} of {subject} was set to {text} for this evaluation."
    for doubt in device.doubts:
        if not doubt.is_checked:
            continue
        if quotation := re.search(r"'.+'(?=\W)", doubt.message):
            yield f"{quotation[0]} in the input data was reviewed, and does not change the result."
        else:
            yield doubt.message
