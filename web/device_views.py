"""The page for a device: its table, its result, and what can be downloaded."""

from collections.abc import Callable
from dataclasses import asdict
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, abort, current_app, render_template, send_file

from ..engine.audit.record import write_record
from ..engine.base import formatting
from ..engine.base.errors import InputError
from ..engine.explaining.market_results import row_working
from ..engine.jobs.device_content import device_content
from ..engine.jobs.page_evaluation import PageEvaluation
from ..engine.jobs.request import ALL_TIERS, Request
from ..engine.model.keys import Vocabulary
from ..engine.model.result import Result
from ..engine.model.solution import SOUGHT, Solution
from ..engine.reading.device_files.grids import grid_of, unit_choices
from ..engine.reading.device_files.yaml_reader import device_from, document_of
from ..engine.rulebook.catalog import Catalog
from ..engine.writing.exhibit import front
from ..engine.writing.exhibit.conclusion import qualification
from ..engine.writing.exhibit.formats.html import data_address
from ..engine.writing.exhibit.names import renamer
from ..engine.writing.exhibit.pictures import ratios_against_distance
from ..engine.writing.exhibit.saving import write_report
from ..engine.writing.exhibit.typesetting import capitalised, inline, spoken, with_signs
from ..engine.writing.templates import device_text
from ..engine.writing.text import actions, explanation, markets, review, summary
from ..engine.writing.text.positions import position_matrices
from ..engine.writing.text.solution import solved_tables
from . import fields
from .radios import radio_groups
from .sheet import column_title, reported_keys, sheet_of
from .state import EXAMPLES, State, received

views = Blueprint("device", __name__)
_DOWNLOADS = {
    "pdf": "exhibit.pdf",
    "docx": "exhibit.docx",
    "record": "record.json",
    "device": "device.yaml",
}
_WORDING: dict[str, Any] = {
    "summary": summary,
    "position_matrices": position_matrices,
    "explanation": explanation,
    "figures": formatting,
    "reviewing": review,
    "markets": markets,
    "actions": actions,
    "reported_keys": reported_keys,
}
_WORDING |= {
    own.__name__: own
    for own in (capitalised, inline, spoken, with_signs, column_title, qualification, unit_choices)
}


@views.get("/")
def page() -> str:
    catalog = Catalog(current_app.config["RULES"])
    files = [file for file in catalog.files() if not file.is_library]
    markets = {file.id: file.root["title"] for file in files if file.is_market}
    return render_template(
        "device.html",
        markets=dict(
            sorted(
                markets.items(), key=lambda item: (item[0] != catalog.defaults["market"], item[1])
            )
        ),
        rulesets=list(dict.fromkeys(file.id for file in files if not file.is_market)),
        tiers=[
            *dict.fromkeys(tier for file in files for tier in file.root.get("tiers", ())),
            ALL_TIERS,
        ],
        examples=EXAMPLES,
        sought=SOUGHT.values(),
    )


@views.post("/evaluate")
def evaluate() -> dict[str, Any]:
    with received() as state:
        sitting, keys = state.sitting, _keys(state)
        result = sitting.result or (sitting.review and sitting.review.result)
        headline = _headline(sitting)
        shown = _WORDING | {"sitting": sitting, "state": state, "keys": keys, "front": front}
        shown |= {"titles": markets.titles(result) if result else [], "headline": headline}
        results = render_template(
            "results.html",
            errors=state.without_paths(str(InputError(*sitting.problems))),
            questions=fields.question_fields(sitting),
            answers=fields.given_answers(state),
            solved=list(solved_tables(result)) if isinstance(result, Solution) else [],
            **shown,
        )
        return {
            "table": render_template("table.html", facts=fields.facts(state, keys), **shown),
            "tools": render_template("tools.html", radios=radio_groups(state), **shown),
            "results": results,
            "details": render_template("details.html", **shown),
            "sheet": sheet_of(state, keys),
            "grid": asdict(sitting.grid) if sitting.grid else None,
            "markets": [market.id for market in result.markets] if result else None,
            "verdict": headline,
            "pages": sitting.pages,
        }


@views.post("/grid")
def as_grid() -> dict[str, Any]:
    """Return what was read from a table or a report, as a grid that can take more rows."""
    with received() as state:
        state.said["solve"] = ""  # a solved device has other values than the file
        result = _result(state)
        content = device_content(result, Request(rules=state.request.rules))
        if not result.device.is_named:
            del content["name"]
        document = document_of(_renamed(content, renamer(result.device)))
        return asdict(grid_of(device_from(document, result.device.vocabulary), document.root))


def _renamed(node: Any, rename: Callable[[str], str]) -> Any:
    if isinstance(node, dict):
        return {key: _renamed(value, rename) for key, value in node.items()}
    if isinstance(node, list):
        return [_renamed(item, rename) for item in node]
    return rename(node) if isinstance(node, str) else node


def _headline(sitting: PageEvaluation) -> str:
    if sitting.result is None:
        return "No result"
    line, size = summary.verdict_line(sitting.result), len(sitting.devices)
    return (
        f"{line}, for {sitting.result.device.name} alone of {size:,} devices" if size > 1 else line
    )


def _keys(state: State) -> Vocabulary:
    result, request = (
        state.sitting.result,
        Request(rules=state.request.rules).among(state.request.catalog),
    )
    return result.device.vocabulary if result else request.every_key()


def _result(state: State) -> Result:
    if state.sitting.result is None:
        raise InputError(*state.sitting.problems)
    return state.sitting.result


@views.post("/plot")
def plot() -> str:
    with received() as state:
        picture = ratios_against_distance(result := _result(state), markets.titles(result))
        return render_template("plot.html", address=picture and data_address(picture, "svg+xml"))


@views.post("/working/<int:position>/<int:row>")
def working(position: int, row: int) -> str:
    with received() as state:
        result = _result(state)
        if position >= len(result.shown) or row >= len(result.device.transmitters):
            abort(404)
        return render_template(
            "working.html",
            entry=row_working(result.shown[position], result.device, row),
            **_WORDING,
        )


@views.post("/download/<any(pdf, docx, record, device):kind>")
def download(kind: str) -> Response:
    with received() as state:
        result, path = _result(state), Path(state.scratch, "made", _DOWNLOADS[kind])
        if state.request.only:
            path = path.with_stem(f"{path.stem}-{state.request.only}")
        path.parent.mkdir()
        notes = []
        if kind == "record":
            write_record(result, path)
        elif kind == "device":
            path.write_bytes(device_text(device_content(result, state.request), path).encode())
        else:
            notes = write_report(
                result, path, template=state.upload("template") if kind == "docx" else None
            )
        response = send_file(
            BytesIO(path.read_bytes()), as_attachment=True, download_name=path.name
        )
        response.headers["X-Notes"] = quote(" ".join(notes))
        return response
