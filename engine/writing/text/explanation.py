"""The working behind a result, step by step."""

from collections.abc import Iterable

from ...base.formatting import exact, ratio_figure
from ...model.device import Device
from ...model.result import Evaluation, GroupResult, Step, Total, TriedRoute, label
from ...model.ruleset import GroupRoute
from .summary import frequency_text
from .terminal import Page


def result_text(step: Step) -> str:
    if isinstance(step.result, bool):
        return str(step.result).lower()
    if step.name in ("ratio", "term"):
        return ratio_figure(step.result.value)
    return f"{exact(step.result.value, 6)} {step.result.unit}".strip()


def equation_parts(step: Step) -> list[str]:
    """The formula, the numbers and the result, without any that repeats its neighbour."""
    result = result_text(step)
    parts = dict.fromkeys([step.formula, step.numbers])
    return [*(part for part in parts if part.removesuffix(".0") != result.split()[0]), result]


def sum_text(evaluation: Evaluation, group: GroupResult, total: Total) -> str:
    terms = [ratio_figure(term.ratio) if term.route else "(no ratio)" for term in total.terms]
    if isinstance(way := evaluation.way_of(group), GroupRoute) and way.combine == "largest":
        return f"the largest of {', '.join(terms)} = {ratio_figure(total.ratio)}"
    is_whole = all(term.route for term in total.terms)
    return " + ".join(terms) + (f" = {ratio_figure(total.ratio)}" if is_whole else "")


def write_working(page: Page, device: Device, evaluation: Evaluation) -> None:
    for transmitter, entry in zip(device.transmitters, evaluation.transmitters, strict=True):
        page.title(f"{entry.label}, at {frequency_text(entry)} MHz")
        page.line(", ".join(f"{key} {text}" for key, text in transmitter.written.items()), 2)
        _write_tried(page, entry.tried)
        if entry.steps:
            page.line("Also reported", 2, "bold")
            _write_steps(page, entry.steps)
        page.line()
    for group in evaluation.groups:
        page.title(f"Simultaneous transmission: {label(group)}")
        _write_tried(page, group.tried)
        for total in group.sums:
            for term in (term for term in total.terms if term.route):
                page.line(
                    f"Contribution of {term.transmitter} to '{total.name}', by {term.route}",
                    2,
                    "bold",
                )
                _write_steps(page, term.steps)
            page.line(f"{total.name}: {sum_text(evaluation, group, total)}", 2, "bold")
        page.line()


def _write_tried(page: Page, tried: Iterable[TriedRoute]) -> None:
    for item in tried:
        page.line(f"Method {item.route}: {item.title}", 2, "bold")
        _write_steps(page, item.steps)
        page.line(f"{item.outcome}: {item.detail}", 4)
        page.line(f"{item.cite}; {item.place.file}:{item.place.line}", 6, "dim")


def _write_steps(page: Page, steps: Iterable[Step]) -> None:
    for step in steps:
        first, *rest = equation_parts(step)
        page.line(f"{step.name} = {first}", 4)
        if rest:
            page.line(" ".join(f"= {part}" for part in rest), 6)
        where = "".join(f"; {alias} is {meaning}" for alias, meaning in step.where.items())
        if about := f"{step.meaning}{where}".lstrip("; "):
            page.line(about, 6, "dim")
        page.line(f"{step.cite} ({step.evidence}); {step.place.file}:{step.place.line}", 6, "dim")
