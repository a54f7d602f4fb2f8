"""Cautions, doubts and reasons as numbered notes, and the lab's own footnotes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.cautions import READING
from ...model.result import Evaluation, Result, label
from ..text.summary import some_names
from .document import Block, Heading, Paragraph
from .results import shown_mark
from .typesetting import capitalised, spoken

_MOST_REASONS = 8


def without_ids(text: str, result: Result) -> str:
    """A rule's advice may name another ruleset, which a reader knows by its regulation."""
    return re.sub(
        r"(?<![\w@/-])[a-z]+(?:-[a-z0-9]+)+(?![\w@-])", lambda found: result.cite_of(found[0]), text
    )


class _About(NamedTuple):
    names: dict[str, None]
    evaluations: dict[int, None]  # positions among those that are shown


class Notes:
    """One that several markets share is given once."""

    def __init__(self, result: Result, titles: list[str]) -> None:
        self.result, self.titles = result, titles
        self.about: dict[str, _About] = {}
        everywhere = range(len(titles))
        for doubt in result.cautions:
            for position in everywhere:
                self._add(doubt.message, [], position)
        for position, evaluation in enumerate(result.shown):
            for text, names in self._of(evaluation):
                self._add(text, names, position)
        for caution in (c for market in result.markets for c in market.rules.file_cautions):
            for position in everywhere:
                self._add(caution.message, [], position)

    def _add(self, text: str, names: list[str], position: int) -> None:
        own = self.about.setdefault(" ".join(text.split()), _About({}, {}))
        own.names.update(dict.fromkeys(names))
        own.evaluations[position] = None

    def _of(self, evaluation: Evaluation) -> Iterator[tuple[str, list[str]]]:
        of_files = evaluation.ruleset.file_cautions
        for caution, names in evaluation.cautions.items():
            is_cited = caution not in of_files and caution.cite != READING
            text = f"{without_ids(caution.message, self.result)} [{caution.cite}]"
            yield (
                text if is_cited else caution.message,
                [] if caution in of_files else names,
            )
        yield from ((note, []) for note in evaluation.ruleset.notes)
        owing = {
            o.label
            for m in self.result.markets
            for o in m.owed
            if self.result.evaluations[m.evaluation].ruleset.sha256 == evaluation.ruleset.sha256
        }
        reasons: dict[str, list[str]] = {}
        for entry in (e for e in evaluation.entries if e.reason and label(e) not in owing):
            reasons.setdefault(
                f"{capitalised(without_ids(entry.reason or '', self.result))}.", []
            ).append(label(entry))
        yield from list(reasons.items())[:_MOST_REASONS]
        if others := [name for names in list(reasons.values())[_MOST_REASONS:] for name in names]:
            yield "Compliance is not shown; the full working gives each reason.", others

    def numbers(self, position: int) -> list[int]:
        """Of those that bear on one evaluation."""
        return [n for n, own in enumerate(self.about.values(), 1) if position in own.evaluations]

    def blocks(self) -> Iterator[Block]:
        device = self.result.device
        own = [line for line in device.details.get("notes", "").splitlines() if line.strip()]
        arrays = list(self._arrays())
        for name, key, text in device.settings:
            subject = name or "every transmitter"
            own.append(f"The {spoken(key)} of {subject} was set to {text}, over the input file.")
        if self.about or device.footnotes or own or arrays:
            yield Heading("Notes")
        everyone = {item.label for item in device.transmitters}
        for number, (text, (names, positions)) in enumerate(self.about.items(), 1):
            where = [self.titles[n] for n in positions] if len(positions) < len(self.titles) else []
            who = [] if not names or everyone <= names.keys() else [some_names(list(names))]
            lead = "; ".join(filter(None, [", ".join(where), *who]))
            yield Paragraph(f"{lead}: {text}" if lead else text, mark=f"{number}.")
        for note in device.footnotes:
            yield Paragraph(note.text, mark=shown_mark(note))
        yield from map(Paragraph, (*arrays, *own))

    def _arrays(self) -> Iterator[str]:
        """What a column stands for and does not show, as the gains behind a directional one."""
        device, columns = self.result.device, self.result.shown[0].ruleset.exhibit.columns.values()
        for column in (column for column in columns if column.covers):
            keys = [
                key.name for key in device.vocabulary.typed.values() if key.input in column.covers
            ]
            found: dict[str, dict[str, None]] = {}
            for item in device.transmitters:
                if len(given := [f"{k} {item.written[k]}" for k in keys if k in item.written]) > 1:
                    found.setdefault(", ".join(given), {})[item.name] = None
            yield from (
                f"{column.heading} of {some_names(list(n))}: from {text}."
                for text, n in found.items()
            )
