"""Builds the exhibit's section on the highest gain, the highest power or the safe distance."""

import math
from collections.abc import Iterator, Sequence

from ...base.formatting import ratio_figure
from ...model.solution import POWER_CAP, Cap, Solution, Solved, Sought
from ..text.solution import solved_tables
from .document import Block, DocumentTable, Paragraph, SectionHeading


def solution_blocks(solution: Solution) -> Iterator[Block]:
    sought, tables = solution.sought, list(solved_tables(solution))
    yield SectionHeading(sought.title)
    for table in tables:
        if len(tables) > 1:
            yield SectionHeading(table.title, level=2)
        yield DocumentTable(table.headings, table.rows, right=table.value_columns)
        if notes := [*_power_caps_note(table.solved), *table.notes]:
            yield Paragraph(" ".join(notes), is_note=True)
    for note in solution.notes:
        yield Paragraph(note, is_note=True)
    yield Paragraph(" ".join(_method_sentences(sought, solution.solved)))
    if strictest := _strictest_answer(solution):
        yield Paragraph(" ".join(_worked_sentences(sought, strictest)))


def _strictest_answer(solution: Solution) -> Solved | None:
    answers = [answer for answer in solution.solved if math.isfinite(answer.alone)]
    choose = min if solution.sought.is_upper_limit else max
    return choose(answers, key=lambda answer: answer.alone, default=None)


def _power_caps_note(answers: Sequence[Solved]) -> Iterator[str]:
    caps = [f"{answer.cap.title} ({answer.cap.cite})" for answer in answers if answer.cap]
    if caps:
        yield f"Power caps: {'; '.join(dict.fromkeys(caps))}."


def _method_sentences(sought: Sought, answers: Sequence[Solved]) -> Iterator[str]:
    step = f"{abs(sought.step):g}"
    if sought.is_upper_limit:
        yield (
            f"Each value is the highest {sought.name} at which the transmitter passes without a "
            f"measurement, rounded down to {step} dB."
        )
    else:
        yield (
            "Each value is the least separation distance from which the transmitter passes, "
            f"rounded up to {step} {sought.unit}."
        )
    if any(answer.cap for answer in answers):
        yield (
            "It is the lower of what exposure allows and what the band's cap on power allows. "
            "A duty cycle counts for exposure, and not for the cap."
        )
    if any(sought.text(answer.alone) != sought.text(answer.together) for answer in answers):
        yield (
            "For simultaneous transmission the other radios are at their worst case, and radios "
            f"whose {sought.name} is also sought share the remaining exposure ratio equally."
        )
    yield "The results below are calculated with the strictest of these values."


def _worked_sentences(sought: Sought, answer: Solved) -> Iterator[str]:
    yield f"Worked example, {answer.transmitter} alone ({answer.method})."
    if math.isfinite(answer.by_exposure) and math.isfinite(answer.ratio):
        ratio = ratio_figure(answer.ratio)
        yield f"At {_with_unit(sought, answer.by_exposure)} the ratio is {ratio}."
        next_value = answer.by_exposure + sought.step
        if next_value >= 0 or sought.is_upper_limit:  # A distance cannot be negative
            yield f"At {_with_unit(sought, next_value)} the transmitter no longer passes."
    if answer.cap:
        yield f"The cap of {answer.cap.title} allows {_cap_calculation(sought, answer.cap)}."
        limited_by = "the cap" if answer.limited_by == POWER_CAP else "exposure"
        yield f"The lower value is that of {limited_by}: {_with_unit(sought, answer.alone)}."


def _cap_calculation(sought: Sought, cap: Cap) -> str:
    allowed = _with_unit(sought, cap.allows)
    if sought.name == "gain":
        return f"{cap.level:.2f} dBm − {cap.level - cap.allows:.2f} dBm at the antenna = {allowed}"
    return f"{cap.level:.2f} dBm, which is reached at {allowed}"


def _with_unit(sought: Sought, value: float) -> str:
    return f"{sought.text(value)} {sought.unit}"
