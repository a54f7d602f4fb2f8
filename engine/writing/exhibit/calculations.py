"""The formulas that an evaluation used, and each transmitter's numbers put into them."""

import ast
from collections.abc import Iterable, Iterator

from ...base.figures import ratio_figure
from ...model.keys import Key
from ...model.result import Evaluation, Step, TransmitterResult, label
from ...model.ruleset import source_of
from ..text import summary
from ..text.explanation import result_text, sum_text
from .document import Block, Equation, Paragraph, Table
from .typesetting import equation, inline, spoken, with_signs


def all_steps(evaluation: Evaluation) -> Iterator[Step]:
    for entry in evaluation.transmitters:
        yield from (step for tried in entry.tried for step in tried.steps)
        yield from (step for step in entry.steps if step.name == "min_distance" or step.rows)
    yield from (
        s for g in evaluation.groups for total in g.sums for t in total.terms for s in t.steps
    )


def _only_renames(step: Step) -> bool:
    return (
        step.expression is not None and isinstance(step.expression.tree, ast.Name) and not step.rows
    )


def formulas(evaluation: Evaluation) -> Iterator[Block]:
    """Table cells stand in their table, and constants in the calculation."""
    used = {
        (step.name, step.formula): step
        for step in all_steps(evaluation)
        if step.expression
        and step.expression.bindings
        and not step.rows
        and not _only_renames(step)
    }
    ratios = {formula for name, formula in used if name == "ratio"}
    legend: dict[str, None] = {}
    for step in used.values():
        assert step.expression is not None
        if step.name == "term" and step.formula in ratios:
            continue
        unit = (
            ""
            if isinstance(step.result, bool) or step.result.unit in ("", "numeric")
            else f"In {step.result.unit}. "
        )
        yield Equation(equation(step.name, step.expression.tree), f"{with_signs(unit)}{step.cite}")
        for name, (quantity, own_unit) in step.expression.bindings.items():
            node, source = (
                evaluation.ruleset.nodes[quantity],
                source_of(evaluation.ruleset.nodes[quantity], evaluation.tier),
            )
            meaning = (
                node.meaning if isinstance(node, Key) else source.title if source else quantity
            )
            legend[f"{spoken(name)}: {meaning}" + (f" ({own_unit})" if own_unit else "")] = None
    if legend:
        yield Paragraph(with_signs("; ".join(legend)) + ".", is_note=True)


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
            yield [
                spoken(step.name),
                ": ".join(filter(None, (source, numbers))),
                with_signs(result),
            ]
        elif limit_unit not in (None, unit) and step.where:
            yield [spoken(step.name), with_signs(f"the same in {unit}"), with_signs(result)]
        limit_unit = unit if step.rows else None


def _transmitter_rows(number: int, entry: TransmitterResult) -> Iterator[list[str]]:
    yield [f"({number}) {entry.name}, at {summary.frequency_text(entry)} MHz"]
    for tried in entry.tried:
        yield from _step_rows(tried.steps)
        yield [f"route {tried.route}", inline(tried.detail), tried.outcome]
    yield from _step_rows(step for step in entry.steps if step.name == "min_distance")


def calculation(evaluation: Evaluation) -> Table:
    numbered = enumerate(evaluation.transmitters, 1)
    rows = [row for number, entry in numbered for row in _transmitter_rows(number, entry)]
    return Table(["Quantity", "With the numbers put in", "Result"], rows, right=[2])


def sums(evaluation: Evaluation) -> Table:
    rows = []
    for group in evaluation.groups:
        rows.append([f"{summary.group_name(evaluation, group).capitalize()}: {label(group)}"])
        for total in group.sums:
            for term in total.terms:
                rows += _step_rows(term.steps[:-1] if term.ratio else ())
                working = (
                    f"{term.route}: {inline(term.steps[-1].numbers)}" if term.steps else "no term"
                )
                rows.append([term.transmitter, working, ratio_figure(term.ratio)])
            terms, is_whole, result = sum_text(evaluation, group, total).rpartition(" = ")
            rows.append(
                [total.name, terms, result] if is_whole else [total.name, result, "incomplete"]
            )
        rows += [
            [f"route {tried.route}", inline(tried.detail), tried.outcome] for tried in group.tried
        ]
    return Table(["Member", "With the numbers put in", "Result"], rows, right=[2])
