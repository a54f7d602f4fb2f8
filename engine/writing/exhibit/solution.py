"""The exhibit's section on the highest gain, the highest power or the safe distance."""

import math
from collections.abc import Iterator, Sequence

from ...base.formatting import ratio_figure
from ...model.solution import POWER_CAP, Solution, Solved, Sought
from ..text.solution import solved_tables
from .document import Block, DocumentTable, Paragraph, SectionHeading


def solution_blocks(solution: Solution) -> Iterator[Block]:
    sought, tables = solution.sought, list(solved_tables(solution))
    yield SectionHeading(sought.title)
    for table in tables:
        if len(tables) > 1:
            yield SectionHeading(table.title, 2)
        yield DocumentTable(table.headings, table.rows, table.value_columns)
        if notes := [*_caps(table.solved), *table.notes]:
            yield Paragraph(" ".join(notes), is_note=True)
    yield from (Paragraph(sentence, is_note=True) for sentence in solution.notes)
    yield Paragraph(" ".join(_method(sought, solution.solved)))
    answered = [item for item in solution.solved if math.isfinite(item.alone)]
    if answered:
        strictest = min if sought.is_upper_limit else max
        yield Paragraph(_worked(sought, strictest(answered, key=lambda item: item.alone)))


def _caps(solved: Sequence[Solved]) -> Iterator[str]:
    caps = dict.fromkeys(f"{item.cap.title} ({item.cap.cite})" for item in solved if item.cap)
    if caps:
        yield f"Power caps: {'; '.join(caps)}."


def _method(sought: Sought, solved: Sequence[Solved]) -> Iterator[str]:
    step = f"{abs(sought.step):g} {'dB' if sought.is_upper_limit else sought.unit}"
    if sought.is_upper_limit:
        yield (
            f"Each value is the highest {sought.name} at which the transmitter passes without a "
            f"measurement, rounded down to {step}."
        )
    else:
        yield (
            "Each value is the least separation distance from which the transmitter passes, "
            f"rounded up to {step}."
        )
    if any(item.cap for item in solved):
        yield (
            "It is the lower of what exposure allows and what the band's cap on power allows. "
            "A duty cycle counts for exposure, and not for the cap."
        )
    if any(sought.text(item.alone) != sought.text(item.together) for item in solved):
        yield (
            "For simultaneous transmission the other radios are at their worst case, and radios "
            f"whose {sought.name} is also sought share the remaining exposure ratio equally."
        )
    yield "The results below are calculated with the strictest of these values."


def _worked(sought: Sought, item: Solved) -> str:
    def amount(value: float) -> str:
        return f"{sought.text(value)} {sought.unit}"

    sentences = [f"Worked example, {item.transmitter} alone ({item.method})."]
    if math.isfinite(item.by_exposure) and math.isfinite(item.ratio):
        sentences.append(f"At {amount(item.by_exposure)} the ratio is {ratio_figure(item.ratio)}.")
        next_value = item.by_exposure + sought.step
        if next_value >= 0 or sought.is_upper_limit:
            sentences.append(f"At {amount(next_value)} the transmitter no longer passes.")
    if item.cap:
        level, allows = item.cap.level, item.cap.allows
        if sought.name == "gain":
            working = (
                f"{level:.2f} dBm − {level - allows:.2f} dBm at the antenna = {amount(allows)}"
            )
        else:
            working = f"{level:.2f} dBm, which is reached at {amount(allows)}"
        sentences.append(f"The cap of {item.cap.title} allows {working}.")
        lower = "the cap" if item.limited_by == POWER_CAP else "exposure"
        sentences.append(f"The lower value is that of {lower}: {amount(item.alone)}.")
    return " ".join(sentences)
