"""Serves a page of a PDF, with each value that was used outlined."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from flask import Blueprint, abort, render_template

from ..engine.jobs.page_evaluation import PageEvaluation
from ..engine.writing.exhibit.formats.html import data_address
from .documents import parsed_once
from .marks import marks
from .sheet import column_title
from .state import received

if TYPE_CHECKING:
    from ..engine.reading.extract.pdf.geometry import Area
    from ..engine.reading.extract.pdf.page_view import PageView

views = Blueprint("report", __name__)


class OutlinedValue(NamedTuple):
    area: "Area"
    cell: str  # as the grid names its source
    kind: str  # used, warning, wrong or error
    title: str


@views.post("/page/<int:number>")
def page(number: int) -> str:
    """Page 0 is the one that has most of the values."""
    from ..engine.reading.extract.pdf.page_view import PageView

    with received() as state:
        data = state.file.read_bytes() if state.file else b""
        evaluated = state.evaluated
        if b"%PDF" not in data[:1024] or not evaluated.pages or number > evaluated.pages:
            abort(404, "This file has no such page to show.")
        pages = [source.place.page for source in evaluated.sources]
        number = number or max(pages, key=pages.count, default=1)
        view = parsed_once(data, lambda: PageView(data, number), number)
        return render_template(
            "page.html",
            number=number,
            last=evaluated.pages,
            pages_with_values=sorted(set(pages)),
            area=view.area,
            picture=data_address(view.png, "png"),
            outlines=list(_outlines(evaluated, view, number)),
        )


def _outlines(evaluated: PageEvaluation, view: "PageView", number: int) -> Iterator[OutlinedValue]:
    marks_by_place = marks(evaluated, str)
    for source in evaluated.sources:
        if source.place.page != number:
            continue
        line, column = source.cell
        if source.is_prose:
            area = view.value(source.row_texts[0], source.earlier, source.text)
        else:
            area = view.cell(source.row_texts, source.earlier, column)
        if area is None:
            continue
        notes = marks_by_place.get(source.place, [])
        if source.is_prose:
            # The values of one sentence share its place.
            notes = [note for note in notes if not note.value or source.text in note.value]
        title = f"{column_title(source.key)}: {source.text}."
        for note in notes:
            title += f" {note.text}"
        kinds = [note.kind.lower() for note in notes] or ["used"]
        kind = "wrong" if "wrong" in kinds else kinds[0]
        yield OutlinedValue(area, f"{line},{column}", kind, title)
