"""Lays out the answers of `solve` as tables, for the terminal, a spreadsheet and the exhibit."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...base.formatting import MISSING
from ...model.solution import POWER_CAP, InAllMarkets, Solution, Solved, Sought
from .spreadsheet import rows_csv
from .summary import some_names
from .terminal import Page

Answers = Sequence[Solved] | Sequence[InAllMarkets]
_FIELDS_WITH_A_UNIT = ("alone", "together", "by_exposure", "by_power_cap")


class SolvedTable(NamedTuple):
    """The answers in one market and tier, or those that satisfy all markets."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    notes: list[str]
    solved: Sequence[Solved] = ()

    @property
    def value_columns(self) -> list[int]:
        """The indices of the columns of numbers, whose headings end in a unit."""
        return [index for index, heading in enumerate(self.headings) if heading.endswith(")")]


def solved_tables(solution: Solution) -> Iterator[SolvedTable]:
    """Yield a table for each market and tier, and then those that satisfy all markets."""
    yield from _tables_by_market(solution)
    yield from _tables_for_all_markets(solution)


def _tables_by_market(solution: Solution) -> Iterator[SolvedTable]:
    by_market_and_tier: dict[tuple[str, str], list[Solved]] = {}
    for answer in solution.solved:
        name = answer.market or answer.ruleset.label
        by_market_and_tier.setdefault((name, answer.tier), []).append(answer)
    market_titles = {market.id: market.rules.title for market in solution.markets}
    for (name, tier), answers in by_market_and_tier.items():
        ruleset = answers[0].ruleset
        title = f"{market_titles.get(name, ruleset.cite)}, {ruleset.tier_title(tier)}"
        columns = _market_columns(solution.sought, answers)
        notes = list(_market_notes(solution, answers))
        yield SolvedTable(title, list(columns), _as_rows(columns), notes, answers)


def _tables_for_all_markets(solution: Solution) -> Iterator[SolvedTable]:
    by_tier: dict[str, list[InAllMarkets]] = {}
    for answer in solution.in_all_markets:
        by_tier.setdefault(answer.tier, []).append(answer)
    for tier, answers in by_tier.items():
        title = "In all markets" if solution.markets else "Under all these rules"
        if len(by_tier) > 1:
            title += f", {tier}"
        columns = {"Transmitter": [answer.transmitter for answer in answers]}
        columns |= _answer_columns(solution.sought, answers)
        yield SolvedTable(title, list(columns), _as_rows(columns), list(_eirp_note(answers)))


def _as_rows(columns: dict[str, list[str]]) -> list[list[str]]:
    return [list(row) for row in zip(*columns.values(), strict=True)]


def _answer_columns(sought: Sought, answers: Answers) -> dict[str, list[str]]:
    """Return one column of answers, or two if simultaneous transmission changes any of them."""
    alone = [sought.text(answer.alone) for answer in answers]
    together = [sought.text(answer.together) for answer in answers]
    if alone == together:
        return {f"{sought.title} ({sought.unit})": alone}
    return {f"Alone ({sought.unit})": alone, f"Simultaneous ({sought.unit})": together}


def _market_columns(sought: Sought, answers: Sequence[Solved]) -> dict[str, list[str]]:
    """Return the cells of each column of a market's table, by heading."""
    columns = {"Transmitter": [answer.transmitter for answer in answers]}
    if any(answer.cap for answer in answers):
        by_exposure, by_cap = [], []
        for answer in answers:
            by_exposure.append(sought.text(answer.by_exposure))
            by_cap.append(sought.text(answer.cap.allows) if answer.cap else MISSING)
        columns[f"By exposure ({sought.unit})"] = by_exposure
        columns[f"By power cap ({sought.unit})"] = by_cap
    columns |= _answer_columns(sought, answers)
    columns["Limited by"] = list(map(_limited_by, answers))
    return columns


def _limited_by(answer: Solved) -> str:
    if not math.isfinite(answer.alone):
        return MISSING
    if answer.limited_by == POWER_CAP:
        return f"Cap, {answer.cite}"
    return answer.cite


def _eirp_note(answers: Answers) -> Iterator[str]:
    if names := [answer.transmitter for answer in answers if answer.key == "eirp"]:
        yield f"For {some_names(names)} the value is an EIRP, since no antenna gain is given."


def _market_notes(solution: Solution, answers: Sequence[Solved]) -> Iterator[str]:
    names_by_reason: dict[str, list[str]] = {}
    uncapped = []
    for answer in answers:
        if answer.reason:
            names_by_reason.setdefault(answer.reason, []).append(answer.transmitter)
        if not answer.cap and not math.isnan(answer.alone):
            uncapped.append(answer.transmitter)
    for reason, names in names_by_reason.items():
        yield f"{some_names(names)}: {reason}"
    yield from _eirp_note(answers)
    if uncapped and solution.sought.is_upper_limit and not solution.questions:
        yield f"No cap on power is known for {some_names(uncapped)}. Only exposure is considered."


def write_solution(page: Page, solution: Solution) -> None:
    page.title(f"{solution.device.name}: {solution.sought.title.lower()}")
    page.line()
    for table in solved_tables(solution):
        page.title(table.title)
        page.table(table.headings, table.rows, right=table.value_columns)
        for note in table.notes:
            page.item(note, indent=0)
        page.line()
    for note in solution.notes:
        page.item(note, indent=0)


def solution_csv(solution: Solution) -> str:
    sought = solution.sought
    rows = []
    for answer in solution.solved:
        row: dict[str, object] = {"device": solution.device.name}
        for name, content in answer.to_dict(sought).items():
            if name in _FIELDS_WITH_A_UNIT:
                row[f"{name} ({sought.unit})"] = content["value"] if content else None
            else:
                row[name] = content
        rows.append(row)
    return rows_csv(rows)
