"""The appendix: the inputs as they were typed, and every step for every transmitter."""

import ast
from collections.abc import Iterable, Iterator

from ...base.formatting import MISSING, ratio_figure
from ...explaining.market_results import with_working
from ...explaining.separation import Separation
from ...model.device import Device
from ...model.result import Evaluation, Result, Step, TransmitterResult, label
from ..text import summary
from ..text.explanation import result_text, sum_text
from . import pictures
from .document import Block, DocumentTable, Paragraph, SectionHeading
from .typesetting import inline, spoken, with_signs


def appendix(result: Result, titles: list[str], separations: list[Separation]) -> Iterator[Block]:
    device = result.device
    yield from (SectionHeading("Appendix: the full calculation"), _inputs(device))
    for shown, title, own in zip(result.shown, titles, separations, strict=True):
        evaluation = with_working(shown, device)
        yield from (
            SectionHeading(f"{title}: {evaluation.ruleset.label}", 2),
            calculation(evaluation),
        )
        yield from [sums(evaluation)] if evaluation.groups else ()
        for name, remark in summary.remarks(shown):
            yield Paragraph(f"{name}: {remark}.", is_note=True)
        yield from pictures.against_frequency(evaluation, device)
        yield from pictures.against_distance(evaluation, device, own.least)
        yield from pictures.shares(evaluation)


def _inputs(device: Device) -> DocumentTable:
    rows, vocabulary = [], device.vocabulary
    sources = [key.name for key in vocabulary.with_role("source")]
    own_columns = ("frequency", vocabulary.with_form("gains").name, "distance")
    for number, item in enumerate(device.transmitters, 1):
        written = dict(item.written) | ({"radio": item.radio} if item.radio else {})
        # The last form of the first source: a maximum stands for the power beside it.
        given = [vocabulary.keys[name] for name in sources if name in written]
        source = next((key.name for key in reversed(given) if key.input == given[0].input), None)
        power = (
            written.pop(source) + f" ({spoken(source)})" * (source != sources[0])
            if source
            else MISSING
        )
        frequency, gain, distance = (written.pop(key, MISSING) for key in own_columns)
        other = ", ".join(f"{spoken(key)} {text}" for key, text in written.items())
        rows.append([f"({number}) {item.label}", frequency, power, gain, distance, other])
    columns = 6 if any(row[5] for row in rows) else 5
    headings = ["Transmitter", "Frequency", "Power", "Gain", "Distance", "Other"]
    return DocumentTable(headings[:columns], [row[:columns] for row in rows])


def _only_renames(step: Step) -> bool:
    return (
        step.expression is not None and isinstance(step.expression.tree, ast.Name) and not step.rows
    )


def _step_rows(steps: Iterable[Step]) -> Iterator[list[str]]:
    """A step that only renames is left out, unless it changes a limit's unit."""
    limit_unit = None
    for step in steps:
        result, unit = result_text(step), getattr(step.result, "unit", "")
        if not _only_renames(step):
            is_constant = step.numbers.removesuffix(".0") == result.split()[0]
            numbers = "" if is_constant else inline(step.numbers)
            # A quantity is converted where a formula reads it in another unit than its own.
            converted = (
                text for name, text in step.where.items() if text.startswith(f"{name} in ")
            )
            numbers += "".join(f" ({with_signs(spoken(text))})" for text in converted)
            source = f"row {step.rows[0].band.text}" if step.rows else step.meaning * is_constant
            if not is_constant and step.formula != step.numbers:
                numbers = f"{inline(step.formula)} = {numbers}"
            yield [
                spoken(step.name),
                ": ".join(filter(None, (source, numbers))),
                with_signs(result),
            ]
        elif limit_unit not in (None, unit) and step.where:
            yield [spoken(step.name), with_signs(f"the same in {unit}"), with_signs(result)]
        limit_unit = unit if step.rows else None


def _transmitter_rows(number: int, entry: TransmitterResult) -> Iterator[list[str]]:
    yield [f"({number}) {entry.label}, at {summary.frequency_text(entry)} MHz"]
    for tried in entry.tried:
        yield from _step_rows(tried.steps)
        yield [tried.title, inline(tried.detail), tried.outcome]
    yield from _step_rows(step for step in entry.steps if step.name == "min_distance")


def calculation(evaluation: Evaluation) -> DocumentTable:
    numbered = enumerate(evaluation.transmitters, 1)
    rows = [row for number, entry in numbered for row in _transmitter_rows(number, entry)]
    return DocumentTable(["Quantity", "With the numbers put in", "Result"], rows, right=[2])


def sums(evaluation: Evaluation) -> DocumentTable:
    rows = []
    for group in evaluation.groups:
        rows.append([f"{summary.group_name(evaluation, group).capitalize()}: {label(group)}"])
        for total in group.sums:
            for term in total.terms:
                rows += _step_rows(term.steps[:-1] if term.ratio else ())
                working = (
                    f"{term.route}: {inline(term.steps[-1].numbers)}" if term.steps else "no ratio"
                )
                rows.append([term.transmitter, working, ratio_figure(term.ratio)])
            terms, is_whole, result = sum_text(evaluation, group, total).rpartition(" = ")
            rows.append(
                [total.name, terms, result] if is_whole else [total.name, result, "incomplete"]
            )
        rows += [[tried.title, inline(tried.detail), tried.outcome] for tried in group.tried]
    return DocumentTable(["Member", "With the numbers put in", "Result"], rows, right=[2])
