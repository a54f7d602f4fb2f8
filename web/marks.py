"""Puts each error, doubt and wrong figure on its cell."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..engine.base.errors import Place
from ..engine.base.figures import with_unit
from ..engine.jobs.sitting import Sitting
from ..engine.reading.device_files.grids import cell_place
from ..engine.reading.recognise.headers import CLAIMED
from ..engine.reading.recognise.positions import spelling_of
from ..engine.writing.text.review import explanation


class Mark(NamedTuple):
    kind: str  # Error, Doubt or Wrong
    text: str


def marks(sitting: Sitting, clean: Callable[[str], str]) -> dict[Place | None, list[Mark]]:
    found: dict[Place | None, list[Mark]] = defaultdict(list)
    for place, kind, text in (*_of_problems(sitting), *_of_doubts(sitting), *_of_review(sitting)):
        if (mark := Mark(kind, clean(text))) not in found[place]:
            found[place].append(mark)
    return dict(found)


def _of_problems(sitting: Sitting) -> Iterator[tuple[Place | None, str, str]]:
    for problem in (*sitting.problems, *sitting.unreviewed):
        yield problem.place, "Error", "; ".join(filter(None, (problem.message, problem.remedy)))


def _of_doubts(sitting: Sitting) -> Iterator[tuple[Place | None, str, str]]:
    """A doubt quotes the header or the line that it is about."""
    rows = sitting.table.rows if sitting.table else []
    for doubt in sitting.result.device.doubts if sitting.result else ():
        own, message = set(doubt.rows.tolist()), doubt.message
        lines = [
            r
            for r in rows
            if not r.is_data
            and not r.is_header
            and any(len(c.text) > 5 and " ".join(c.text.split())[:40] in message for c in r.cells)
        ]
        for row in lines or [row for row in rows if row.transmitter in own]:
            named = (
                c
                for c in row.cells
                if c.label
                and (
                    f"'{c.label}'" in message
                    or message.startswith(f"{c.label}:")
                    or c.place.cell in message
                )
            )
            yield (
                next(named, next((c for c in row.cells if c.text), row.cells[0])).place,
                "Doubt",
                message,
            )


def _of_review(sitting: Sitting) -> Iterator[tuple[Place | None, str, str]]:
    review, grid = sitting.review, sitting.grid
    rows, placed = {}, {}
    for number, row in enumerate(grid.rows if grid else ()):
        rows[row.get("name")] = number
        placed[row.get("name"), spelling_of(row.get("position", ""))] = number
    for claim in (claim for claim in review.claims if claim.is_wrong) if review else ():
        position = spelling_of(claim.position or "")
        at = placed.get((claim.transmitter, position), rows.get(claim.transmitter))
        place = claim.place if at is None else cell_place(at, CLAIMED + claim.value)
        yield (
            place,
            "Wrong",
            f"computed {with_unit(claim.computed)}; {explanation(claim)}".rstrip("; "),
        )
    for remark in review.remarks if review else ():
        yield (
            cell_place(rows[remark.transmitter], "frequency")
            if remark.transmitter in rows
            else remark.place,
            "Doubt",
            remark.message,
        )
