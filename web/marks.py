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


class CellMark(NamedTuple):
    kind: str  # Error, Warning or Wrong
    text: str
    value: str = ""  # the reported value that is wrong, with its unit


Placed = tuple[Place | None, CellMark]


def marks(
    sitting: PageEvaluation, clean: Callable[[str], str]
) -> dict[Place | None, list[CellMark]]:
    found: dict[Place | None, list[CellMark]] = defaultdict(list)
    for place, mark in (*_of_problems(sitting), *_of_warnings(sitting), *_of_review(sitting)):
        mark = mark._replace(text=clean(mark.text))
        if mark not in found[place]:
            found[place].append(mark)
    return dict(found)


def grid_rows(sitting: PageEvaluation) -> list[int]:
    """Return the row of the grid that each transmitter is in."""
    rows = []
    for number, item in enumerate(sitting.device.transmitters if sitting.device else ()):
        is_typed = item.place is not None and item.place.file == GRID_NAME
        rows.append(item.place.line - 1 if item.place and is_typed else number)
    return rows


def _of_problems(sitting: PageEvaluation) -> Iterator[Placed]:
    for problem in (*sitting.problems, *sitting.unreviewed):
        text = "; ".join(filter(None, (problem.message, problem.remedy)))
        yield problem.place, CellMark("Error", text)


def _of_warnings(sitting: PageEvaluation) -> Iterator[Placed]:
    """A warning quotes the header or the line that it is about."""
    rows = sitting.table.rows if sitting.table else []
    for doubt in sitting.result.device.doubts if sitting.result else ():
        concerned = [row for row in rows if _is_quoted(row, doubt.message)]
        transmitters = set(doubt.rows.tolist())
        for row in concerned or [row for row in rows if row.transmitter in transmitters]:
            yield _cell_named(row, doubt.message).place, CellMark("Warning", doubt.message)


def _is_quoted(row: PreviewRow, message: str) -> bool:
    if row.is_data or row.is_header:
        return False
    texts = (" ".join(cell.text.split())[:40] for cell in row.cells if len(cell.text) > 5)
    return any(text in message for text in texts)


def _cell_named(row: PreviewRow, message: str) -> PreviewCell:
    """Return the cell whose header a message names, or else the row's first with any text."""
    for cell in row.cells:
        is_named = f"'{cell.label}'" in message or message.startswith(f"{cell.label}:")
        if cell.label and (is_named or cell.place.cell in message):
            return cell
    return next((cell for cell in row.cells if cell.text), row.cells[0])


def _of_review(sitting: PageEvaluation) -> Iterator[Placed]:
    if sitting.review is None:
        return
    rows: dict[str | None, int] = {}
    if sitting.grid and sitting.device:
        for item, number in zip(sitting.device.transmitters, grid_rows(sitting), strict=True):
            rows[item.name] = rows[item.label] = number
    for claim in sitting.review.claims:
        if claim.is_wrong:
            row = rows.get(claim.transmitter and name_at(claim.transmitter, claim.position))
            place = claim.place if row is None else cell_place(row, CLAIMED + claim.value)
            text = f"calculated {with_unit(claim.computed)}; {explanation(claim)}".rstrip("; ")
            yield place, CellMark("Wrong", text, claim.claimed)
    for remark in sitting.review.remarks:
        row = rows.get(remark.transmitter)
        place = remark.place if row is None else cell_place(row, FREQUENCY.name)
        yield place, CellMark("Warning", remark.message)
