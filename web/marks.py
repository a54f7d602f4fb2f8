"""Puts each error, warning and wrong value on its cell."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..engine.base.errors import Place
from ..engine.base.formatting import with_unit
from ..engine.jobs.page_evaluation import PageEvaluation
from ..engine.model.device import name_at
from ..engine.model.keys import FREQUENCY
from ..engine.reading.account.preview import PreviewCell, PreviewRow
from ..engine.reading.device_files.grids import NAME as GRID_NAME
from ..engine.reading.device_files.grids import cell_place
from ..engine.reading.recognise.headers import CLAIMED
from ..engine.writing.text.review import explanation

_QUOTED_START = 40  # characters of a cell, by which a quote is recognised
_SHORTEST_QUOTE = 6


class CellMark(NamedTuple):
    kind: str  # Error, Warning or Wrong
    text: str
    value: str = ""  # the reported value that is wrong, with its unit


PlacedMark = tuple[Place | None, CellMark]


def marks(
    evaluated: PageEvaluation, clean: Callable[[str], str]
) -> dict[Place | None, list[CellMark]]:
    """Return the marks by the place of their cell. `clean` is applied to each text."""
    by_place: dict[Place | None, list[CellMark]] = defaultdict(list)
    for place, mark in (*_of_problems(evaluated), *_of_warnings(evaluated), *_of_review(evaluated)):
        mark = mark._replace(text=clean(mark.text))
        if mark not in by_place[place]:
            by_place[place].append(mark)
    return dict(by_place)


def grid_rows(evaluated: PageEvaluation) -> list[int]:
    """Return the row of the grid that each transmitter is in."""
    if evaluated.device is None:
        return []
    rows = []
    for number, transmitter in enumerate(evaluated.device.transmitters):
        place = transmitter.place
        rows.append(place.line - 1 if place and place.file == GRID_NAME else number)
    return rows


def _of_problems(evaluated: PageEvaluation) -> Iterator[PlacedMark]:
    for problem in (*evaluated.problems, *evaluated.unreviewed):
        text = "; ".join(filter(None, (problem.message, problem.remedy)))
        yield problem.place, CellMark("Error", text)


def _of_warnings(evaluated: PageEvaluation) -> Iterator[PlacedMark]:
    """Put each warning on the line that it quotes, or else on the rows that it is about."""
    if evaluated.table is None or evaluated.result is None:
        return
    for doubt in evaluated.result.device.doubts:
        rows = [row for row in evaluated.table.rows if _is_quoted(row, doubt.message)]
        if not rows:
            transmitters = set(doubt.rows.tolist())
            rows = [row for row in evaluated.table.rows if row.transmitter in transmitters]
        for row in rows:
            yield _cell_named(row, doubt.message).place, CellMark("Warning", doubt.message)


def _is_quoted(row: PreviewRow, message: str) -> bool:
    if row.is_data or row.is_header:
        return False
    for cell in row.cells:
        start = " ".join(cell.text.split())[:_QUOTED_START]
        if len(cell.text) >= _SHORTEST_QUOTE and start in message:
            return True
    return False


def _cell_named(row: PreviewRow, message: str) -> PreviewCell:
    """Return the cell whose header a message names, or else the row's first with any text."""
    for cell in row.cells:
        is_named = f"'{cell.label}'" in message or message.startswith(f"{cell.label}:")
        if cell.label and (is_named or cell.place.cell in message):
            return cell
    return next((cell for cell in row.cells if cell.text), row.cells[0])


def _of_review(evaluated: PageEvaluation) -> Iterator[PlacedMark]:
    if evaluated.review is None:
        return
    rows: dict[str | None, int] = {}
    if evaluated.grid and evaluated.device:
        for transmitter, number in zip(
            evaluated.device.transmitters, grid_rows(evaluated), strict=True
        ):
            rows[transmitter.name] = rows[transmitter.label] = number
    for claim in evaluated.review.claims:
        if claim.is_wrong:
            row = rows.get(claim.transmitter and name_at(claim.transmitter, claim.position))
            place = claim.place if row is None else cell_place(row, CLAIMED + claim.value)
            text = f"calculated {with_unit(claim.computed)}; {explanation(claim)}".rstrip("; ")
            yield place, CellMark("Wrong", text, claim.claimed)
    for remark in evaluated.review.remarks:
        row = rows.get(remark.transmitter)
        place = remark.place if row is None else cell_place(row, FREQUENCY.name)
        yield place, CellMark("Warning", remark.message)
