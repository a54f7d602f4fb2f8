"""Prints the calculation behind a result, step by step."""

from collections.abc import Iterable

from ...base.formatting import exact, ratio_figure
from ...model.device import Device, Transmitter
from ...model.result import (
    Evaluation,
    GroupResult,
    Step,
    Total,
    TransmitterResult,
    TriedRoute,
    label,
)
from ...model.ruleset import GroupRoute
from .summary import frequency_text
from .terminal import Page


def result_text(step: Step) -> str:
    """Write the result of a step, with its unit."""
    if isinstance(step.result, bool):
        return str(step.result).lower()
    if step.name in ("ratio", "term"):
        return ratio_figure(step.result.value)
    return f"{exact(step.result.value, digits=6)} {step.result.unit}".strip()


def repeats_result(expression: str, result: str) -> bool:
    """Tell whether an expression is only the number of a result, as "2.0" is of "2 mW"."""
    return expression.removesuffix(".0") == result.split()[0]


def equation_parts(step: Step) -> list[str]:
    """Return a step's formula, its numbers and its result, without any that repeats another."""
    result = result_text(step)
    expressions = dict.fromkeys([step.formula, step.numbers])
    parts = [expression for expression in expressions if not repeats_result(expression, result)]
    return [*parts, result]


def sum_text(evaluation: Evaluation, group: GroupResult, total: Total) -> str:
    """Write the terms of a total exposure ratio, and their sum if every term is known."""
    terms = [ratio_figure(term.ratio) if term.route else "(no ratio)" for term in total.terms]
    route = evaluation.way_of(group)
    if isinstance(route, GroupRoute) and route.combine == "largest":
        return f"the largest of {', '.join(terms)} = {ratio_figure(total.ratio)}"
    text = " + ".join(terms)
    if all(term.route for term in total.terms):
        text += f" = {ratio_figure(total.ratio)}"
    return text


def write_working(page: Page, device: Device, evaluation: Evaluation) -> None:
    """Print every step for each transmitter, and then for each group."""
    for transmitter, entry in zip(device.transmitters, evaluation.transmitters, strict=True):
        _write_transmitter(page, transmitter, entry)
    for group in evaluation.groups:
        _write_group(page, evaluation, group)


def _write_transmitter(page: Page, transmitter: Transmitter, entry: TransmitterResult) -> None:
    page.title(f"{entry.label}, at {frequency_text(entry)} MHz")
    page.line(", ".join(f"{key} {text}" for key, text in transmitter.written.items()), indent=2)
    _write_tried_routes(page, entry.tried)
    if entry.steps:
        page.line("Also reported", indent=2, style="bold")
        _write_steps(page, entry.steps)
    page.line()


def _write_group(page: Page, evaluation: Evaluation, group: GroupResult) -> None:
    page.title(f"Simultaneous transmission: {label(group)}")
    _write_tried_routes(page, group.tried)
    for total in group.sums:
        for term in total.terms:
            if term.route:
                title = f"Contribution of {term.transmitter} to '{total.name}', by {term.route}"
                page.line(title, indent=2, style="bold")
                _write_steps(page, term.steps)
        page.line(f"{total.name}: {sum_text(evaluation, group, total)}", indent=2, style="bold")
    page.line()


def _write_tried_routes(page: Page, tried_routes: Iterable[TriedRoute]) -> None:
    for tried in tried_routes:
        page.line(f"Method {tried.route}: {tried.title}", indent=2, style="bold")
        _write_steps(page, tried.steps)
        page.line(f"{tried.outcome}: {tried.detail}", indent=4)
        page.line(f"{tried.cite}; {tried.place.file}:{tried.place.line}", indent=6, style="dim")


def _write_steps(page: Page, steps: Iterable[Step]) -> None:
    for step in steps:
        first_part, *later_parts = equation_parts(step)
        page.line(f"{step.name} = {first_part}", indent=4)
        if later_parts:
            page.line(f"= {' = '.join(later_parts)}", indent=6)
        legend = "".join(f"; {alias} is {meaning}" for alias, meaning in step.where.items())
        if description := f"{step.meaning}{legend}".lstrip("; "):
            page.line(description, indent=6, style="dim")
        source = f"{step.cite} ({step.evidence}); {step.place.file}:{step.place.line}"
        page.line(source, indent=6, style="dim")
