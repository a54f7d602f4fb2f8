"""The answers of `solve` as tables, for the terminal, a spreadsheet and the exhibit."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...base.formatting import MISSING
from ...model.solution import POWER_CAP, InAllMarkets, Solution, Solved, Sought
from .spreadsheet import rows_csv
from .summary import some_names
from .terminal import Page


class SolvedTable(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]
    notes: list[str]
    solved: Sequence[Solved] = ()

    @property
    def value_columns(self) -> list[int]:
        return [number for number, heading in enumerate(self.headings) if heading.endswith(")")]


def solved_tables(solution: Solution) -> Iterator[SolvedTable]:
    """Yield a table for each market and tier, and then those that satisfy all markets."""
    parts: dict[tuple[str, str], list[Solved]] = {}
    for item in solution.solved:
        parts.setdefault((item.market or item.ruleset.label, item.tier), []).append(item)
    titles = {market.id: market.rules.title for market in solution.markets}
    for (name, tier), solved in parts.items():
        ruleset = solved[0].ruleset
        title = f"{titles.get(name, ruleset.cite)}, {ruleset.tier_title(tier)}"
        yield _table(title, solution.sought, solved, bool(solution.questions))
    tiers: dict[str, list[InAllMarkets]] = {}
    for common in solution.in_all_markets:
        tiers.setdefault(common.tier, []).append(common)
    for tier, rows in tiers.items():
        title = "In all markets" if solution.markets else "Under all these rules"
        columns = _answer_columns(solution.sought, rows)
        cells = list(map(list, zip(*columns.values(), strict=True)))
        yield SolvedTable(
            f"{title}, {tier}" if len(tiers) > 1 else title,
            list(columns),
            cells,
            list(_radiated(rows)),
        )


def _answer_columns(
    sought: Sought, rows: Sequence[Solved] | Sequence[InAllMarkets]
) -> dict[str, list[str]]:
    alone = [sought.text(item.alone) for item in rows]
    together = [sought.text(item.together) for item in rows]
    columns = {"Transmitter": [item.transmitter for item in rows]}
    if alone == together:
        return columns | {f"{sought.title} ({sought.unit})": alone}
    return columns | {f"Alone ({sought.unit})": alone, f"Simultaneous ({sought.unit})": together}


def _table(title: str, sought: Sought, solved: Sequence[Solved], waits: bool) -> SolvedTable:
    answers = _answer_columns(sought, solved)
    columns = {"Transmitter": answers.pop("Transmitter")}
    if any(item.cap for item in solved):
        columns[f"By exposure ({sought.unit})"] = [sought.text(s.by_exposure) for s in solved]
        columns[f"By power cap ({sought.unit})"] = [
            sought.text(item.cap.allows) if item.cap else MISSING for item in solved
        ]
    columns |= answers
    columns["Limited by"] = [_limited_by(item) for item in solved]
    rows = list(map(list, zip(*columns.values(), strict=True)))
    return SolvedTable(title, list(columns), rows, list(_notes(sought, solved, waits)), solved)


def _limited_by(item: Solved) -> str:
    if not math.isfinite(item.alone):
        return MISSING
    return f"Cap, {item.cite}" if item.limited_by == POWER_CAP else item.cite


def _radiated(rows: Sequence[Solved] | Sequence[InAllMarkets]) -> Iterator[str]:
    if radiated := [item.transmitter for item in rows if item.key == "eirp"]:
        yield f"For {some_names(radiated)} the value is an EIRP, since no antenna gain is given."


def _notes(sought: Sought, solved: Sequence[Solved], waits: bool) -> Iterator[str]:
    reasons: dict[str, list[str]] = {}
    for item in solved:
        if item.reason:
            reasons.setdefault(item.reason, []).append(item.transmitter)
    yield from (f"{some_names(names)}: {reason}" for reason, names in reasons.items())
    yield from _radiated(solved)
    uncapped = [item.transmitter for item in solved if not item.cap and not math.isnan(item.alone)]
    if uncapped and sought.is_upper_limit and not waits:
        yield f"No cap on power is known for {some_names(uncapped)}. Only exposure is considered."


def write_solution(page: Page, solution: Solution) -> None:
    sought = solution.sought
    page.title(f"{solution.device.name}: {sought.title.lower()}")
    page.line()
    for table in solved_tables(solution):
        page.title(table.title)
        page.table(table.headings, table.rows, right=table.value_columns)
        for note in table.notes:
            page.item(note, indent=0)
        page.line()
    for sentence in solution.notes:
        page.item(sentence, indent=0)


def solution_csv(solution: Solution) -> str:
    sought, rows = solution.sought, []
    for item in solution.solved:
        row: dict[str, object] = {"device": solution.device.name}
        for name, value in item.to_dict(sought).items():
            if name in (
                "alone",
                "together",
                "by_exposure",
                "by_power_cap",
            ):
                row[f"{name} ({sought.unit})"] = value["value"] if value else None
            else:
                row[name] = value
        rows.append(row)
    return rows_csv(rows)
