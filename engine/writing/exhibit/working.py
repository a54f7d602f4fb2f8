"""Builds the appendix: the inputs as they were typed, and every step for every transmitter."""

import ast
from collections.abc import Iterable, Iterator

from ...base.formatting import MISSING, ratio_figure
from ...explaining.market_results import with_working
from ...explaining.separation import Separation
from ...model.device import Device, Transmitter
from ...model.keys import Vocabulary
from ...model.result import Evaluation, GroupResult, Result, Step, Total, TriedRoute, label
from ..text import summary
from ..text.explanation import repeats_result, result_text, sum_text
from . import pictures
from .document import Block, DocumentTable, Paragraph, SectionHeading
from .typesetting import inline, spoken, with_signs


def appendix(result: Result, titles: list[str], separations: list[Separation]) -> Iterator[Block]:
    device = result.device
    yield SectionHeading("Appendix: the full calculation")
    yield _input_table(device)
    for without_steps, title, separation in zip(result.shown, titles, separations, strict=True):
        evaluation = with_working(without_steps, device)
        yield SectionHeading(f"{title}: {evaluation.ruleset.label}", level=2)
        yield _transmitter_table(evaluation)
        if evaluation.groups:
            yield _group_table(evaluation)
        for name, remark in summary.remarks(without_steps):
            yield Paragraph(f"{name}: {remark}.", is_note=True)
        yield from pictures.against_frequency(evaluation, device)
        yield from pictures.against_distance(evaluation, device, separation.least)
        yield from pictures.contributions(evaluation)


def _input_table(device: Device) -> DocumentTable:
    headings = ["Transmitter", "Frequency", "Power", "Gain", "Distance", "Other"]
    rows = []
    for number, transmitter in enumerate(device.transmitters, 1):
        cells = _input_cells(transmitter, device.vocabulary)
        rows.append([f"({number}) {transmitter.label}", *cells])
    has_other_inputs = any(row[-1] for row in rows)
    if has_other_inputs:
        return DocumentTable(headings, rows)
    return DocumentTable(headings[:-1], [row[:-1] for row in rows])


def _input_cells(transmitter: Transmitter, vocabulary: Vocabulary) -> list[str]:
    """Return the frequency, the power, the gain, the distance and all other inputs, as typed."""
    inputs = dict(transmitter.written)
    if transmitter.radio:
        inputs["radio"] = transmitter.radio
    power = _pop_power(inputs, vocabulary)
    frequency = inputs.pop("frequency", MISSING)
    gain = inputs.pop(vocabulary.with_form("gains").name, MISSING)
    distance = inputs.pop("distance", MISSING)
    others = ", ".join(f"{spoken(key)} {text}" for key, text in inputs.items())
    return [frequency, power, gain, distance, others]


def _pop_power(inputs: dict[str, str], vocabulary: Vocabulary) -> str:
    """Remove the power from the inputs and return it, with its key unless that is the usual one."""
    source_keys = list(vocabulary.with_role("source"))
    given_keys = [key for key in source_keys if key.name in inputs]
    if not given_keys:
        return MISSING
    # Take the last form of the first source, since a maximum stands for the power beside it.
    forms = [key.name for key in given_keys if key.input == given_keys[0].input]
    name = forms[-1]
    power = inputs.pop(name)
    if name != source_keys[0].name:
        power += f" ({spoken(name)})"
    return power


def _transmitter_table(evaluation: Evaluation) -> DocumentTable:
    rows = []
    for number, entry in enumerate(evaluation.transmitters, 1):
        rows.append([f"({number}) {entry.label}, at {summary.frequency_text(entry)} MHz"])
        for tried in entry.tried:
            rows += _step_rows(tried.steps)
            rows.append(_outcome_row(tried))
        rows += _step_rows(step for step in entry.steps if step.name == "min_distance")
    return DocumentTable(["Quantity", "With the numbers put in", "Result"], rows, right=[2])


def _group_table(evaluation: Evaluation) -> DocumentTable:
    rows = []
    for group in evaluation.groups:
        rows.append([f"{summary.group_name(evaluation, group).capitalize()}: {label(group)}"])
        for total in group.sums:
            rows += _sum_rows(evaluation, group, total)
        rows += map(_outcome_row, group.tried)
    return DocumentTable(["Member", "With the numbers put in", "Result"], rows, right=[2])


def _sum_rows(evaluation: Evaluation, group: GroupResult, total: Total) -> Iterator[list[str]]:
    """Yield the steps of each term of a sum, and then the sum itself."""
    for term in total.terms:
        if term.ratio:
            yield from _step_rows(term.steps[:-1])
        calculation = "no ratio"
        if term.steps:
            calculation = f"{term.route}: {inline(term.steps[-1].numbers)}"
        yield [term.transmitter, calculation, ratio_figure(term.ratio)]
    text = sum_text(evaluation, group, total)
    if " = " in text:
        terms, _, ratio = text.rpartition(" = ")
        yield [total.name, terms, ratio]
    else:
        yield [total.name, text, "incomplete"]


def _outcome_row(tried: TriedRoute) -> list[str]:
    return [tried.title, inline(tried.detail), tried.outcome]


def _step_rows(steps: Iterable[Step]) -> Iterator[list[str]]:
    """Yield a row for each step. One that only renames is left out, unless it converts a limit."""
    limit_unit = None  # that of the previous step, if it looked up a limit
    for step in steps:
        name, result = spoken(step.name), with_signs(result_text(step))
        unit = "" if isinstance(step.result, bool) else step.result.unit
        if not _only_renames(step):
            yield [name, _calculation_text(step), result]
        elif limit_unit is not None and limit_unit != unit and step.where:
            yield [name, with_signs(f"the same in {unit}"), result]
        limit_unit = unit if step.rows else None


def _only_renames(step: Step) -> bool:
    if step.expression is None or step.rows:
        return False
    return isinstance(step.expression.tree, ast.Name)


def _calculation_text(step: Step) -> str:
    """Write where the value of a step comes from, and its formula with the numbers put in."""
    is_constant = repeats_result(step.numbers, result_text(step))
    source = ""
    if step.rows:
        source = f"row {step.rows[0].band.text}"
    elif is_constant:
        source = step.meaning
    calculation = ""
    if not is_constant:
        calculation = inline(step.numbers)
        if step.formula != step.numbers:
            calculation = f"{inline(step.formula)} = {calculation}"
    # Say so where the formula reads a quantity in another unit than the one it is defined in.
    for name, meaning in step.where.items():
        if meaning.startswith(f"{name} in "):
            calculation += f" ({with_signs(spoken(meaning))})"
    return ": ".join(filter(None, (source, calculation)))
