"""Serves the page for a device: its table, its result, and what can be downloaded."""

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
# The modules and functions that the templates call to word a result.
_WORDING: dict[str, Any] = {
    "summary": summary,
    "position_matrices": position_matrices,
    "explanation": explanation,
    "figures": formatting,
    "reviewing": review,
    "markets": markets,
    "actions": actions,
    "reported_keys": reported_keys,
    "capitalised": capitalised,
    "inline": inline,
    "spoken": spoken,
    "with_signs": with_signs,
    "column_title": column_title,
    "qualification": qualification,
    "unit_choices": unit_choices,
    "front": front,
}


@views.get("/")
def page() -> str:
    catalog = Catalog(current_app.config["RULES"])
    files = [file for file in catalog.files() if not file.is_library]
    market_titles = {file.id: file.root["title"] for file in files if file.is_market}
    default_market = catalog.defaults["market"]
    default_first = sorted(
        market_titles, key=lambda id_: (id_ != default_market, market_titles[id_])
    )
    tiers = []
    for file in files:
        tiers += file.root.get("tiers", ())
    return render_template(
        "device.html",
        markets={market: market_titles[market] for market in default_first},
        rulesets=list(dict.fromkeys(file.id for file in files if not file.is_market)),
        tiers=[*dict.fromkeys(tiers), ALL_TIERS],
        examples=EXAMPLES,
        sought=SOUGHT.values(),
    )


@views.post("/evaluate")
def evaluate() -> dict[str, Any]:
    """Return every part of the page that depends on the device."""
    with received() as state:
        evaluated, keys = state.evaluated, _keys(state)
        result = evaluated.result
        if result is None and evaluated.review:
            result = evaluated.review.result
        headline = _headline(evaluated)
        context = _WORDING | {
            "evaluated": evaluated,
            "state": state,
            "keys": keys,
            "titles": markets.titles(result) if result else [],
            "headline": headline,
        }
        results = render_template(
            "results.html",
            errors=state.without_paths(str(InputError(*evaluated.problems))),
            questions=fields.question_fields(evaluated),
            answers=fields.given_answers(state),
            solved=list(solved_tables(result)) if isinstance(result, Solution) else [],
            **context,
        )
        device_fields = fields.device_fields(state, keys)
        return {
            "table": render_template("table.html", facts=device_fields, **context),
            "tools": render_template("tools.html", radios=radio_groups(state), **context),
            "results": results,
            "details": render_template("details.html", **context),
            "sheet": sheet_of(state, keys),
            "grid": asdict(evaluated.grid) if evaluated.grid else None,
            "markets": [market.id for market in result.markets] if result else None,
            "verdict": headline,
            "pages": evaluated.pages,
        }


@views.post("/grid")
def as_grid() -> dict[str, Any]:
    """Return what was read from a table or a report, as a grid that can take more rows."""
    with received() as state:
        state.sent["solve"] = ""  # a solved device has other values than the file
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


def _headline(evaluated: PageEvaluation) -> str:
    if evaluated.result is None:
        return "No result"
    line = summary.verdict_line(evaluated.result)
    if len(evaluated.devices) > 1:
        line += f", for {evaluated.result.device.name} alone of {len(evaluated.devices):,} devices"
    return line


def _keys(state: State) -> Vocabulary:
    """Return the keys of the result's rules, or those of all rules while there is no result."""
    if state.evaluated.result:
        return state.evaluated.result.device.vocabulary
    return Request(rules=state.request.rules).among(state.request.catalog).every_key()


def _result(state: State) -> Result:
    if state.evaluated.result is None:
        raise InputError(*state.evaluated.problems)
    return state.evaluated.result


@views.post("/plot")
def plot() -> str:
    with received() as state:
        result = _result(state)
        picture = ratios_against_distance(result, markets.titles(result))
        address = data_address(picture, "svg+xml") if picture else None
        return render_template("plot.html", address=address)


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
        result = _result(state)
        path = Path(state.scratch, "made", _DOWNLOADS[kind])
        if state.request.only:
            path = path.with_stem(f"{path.stem}-{state.request.only}")
        path.parent.mkdir()
        notes = []
        if kind == "record":
            write_record(result, path)
        elif kind == "device":
            path.write_bytes(device_text(device_content(result, state.request), path).encode())
        else:
            template = state.upload("template") if kind == "docx" else None
            notes = write_report(result, path, template=template)
        response = send_file(
            BytesIO(path.read_bytes()), as_attachment=True, download_name=path.name
        )
        response.headers["X-Notes"] = quote(" ".join(notes))
        return response
