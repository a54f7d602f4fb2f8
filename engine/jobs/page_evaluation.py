"""Evaluates a device for the web page, which shows the input, the result and the problems together.

A command stops at an input error. These functions go as far as they can, and return the problems
beside whatever they have by then.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..base.errors import InputError, Problem
from ..model.device import Device
from ..model.result import Result
from ..model.settings import Setting
from ..model.solution import POWER
from ..reading.account.preview import Preview, preview
from ..reading.account.report_preview import report_preview
from ..reading.account.sources import ValueSource, value_sources
from ..reading.device_files.grids import DeviceGrid, grid_of
from ..reading.device_files.yaml_reader import device_from, named_rulesets
from ..reading.opening import DeviceFile, pick_device
from ..reading.options import ReadOptions
from ..reading.report_file import ReportFile
from .evaluate import evaluate_request
from .loading import devices_in, peak_radiated_power
from .request import Request
from .review import Review, review_result
from .solve import solve_request, sought_named


@dataclass
class PageEvaluation:
    """All that the page shows about one device. What could not be found stays empty."""

    table: Preview | None = None  # how a table or a report was read
    grid: DeviceGrid | None = None  # of a device file, or as it was typed
    devices: Sequence[str] = ()  # the names of all devices in the file
    device: Device | None = None  # as it was read
    pages: int = 0  # how many a report has
    sources: Sequence[ValueSource] = ()  # where in a report each value was found
    result: Result | None = None
    review: Review | None = None
    problems: list[Problem] = field(default_factory=list)
    unreviewed: list[Problem] = field(default_factory=list)  # these stop only the review


def evaluate_upload(
    path: Path, options: ReadOptions, device: str | None, request: Request, sought: str = ""
) -> PageEvaluation:
    """Evaluate the named device of a file, or its first. `sought` is an input to solve for."""
    evaluation = PageEvaluation()
    options = options._replace(needs_source=sought != POWER.name)
    file = None
    try:
        file = DeviceFile(path, options, peak_radiated_power, request.likely_vocabulary)
        devices = _read_devices(evaluation, file, request)
        evaluation.devices = [candidate.name for candidate in devices]
        evaluation.device = pick_device(devices, device or evaluation.devices[0], path)
        if file.document:
            evaluation.grid = grid_of(evaluation.device, file.document.root, options.needs_source)
        _add_result(evaluation, evaluation.device, request, sought)
    except InputError as error:
        evaluation.problems += error.problems
    if file is None:
        return evaluation
    if file.table and file.table.flattener:
        evaluation.table = preview(file.table.flattener, evaluation.device)
    elif file.report:
        _add_report(evaluation, file.report)
    return evaluation


def evaluate_grid(
    grid: DeviceGrid, settings: Sequence[Setting], request: Request, sought: str = ""
) -> PageEvaluation:
    """Evaluate a device that was typed into the page. `sought` is an input to solve for."""
    evaluation = PageEvaluation(grid=grid)
    needs_source = sought != POWER.name
    try:
        document = grid.document()
        vocabulary = request.vocabulary(named_rulesets(document.root))
        evaluation.device = device_from(document, vocabulary, settings, needs_source)
        _add_result(evaluation, evaluation.device, request, sought)
    except InputError as error:
        evaluation.problems += error.problems
    return evaluation


def _read_devices(evaluation: PageEvaluation, file: DeviceFile, request: Request) -> list[Device]:
    try:
        return devices_in(file, request)
    except InputError as error:
        # A table that reports too high an EIRP gets no verdict, but can still be reviewed.
        file.radiated = None
        devices = devices_in(file, request)
        evaluation.problems += error.problems
        return devices


def _add_result(evaluation: PageEvaluation, device: Device, request: Request, sought: str) -> None:
    """Add the result, unless the input has problems, and a review of any reported values."""
    result: Result
    if sought:
        result = solve_request(device, sought_named(sought), request, None, explain=False)
    else:
        result = evaluate_request(device, request, None, explain=False)
    if not evaluation.problems:
        evaluation.result = result
    if sought:
        return
    if device.claims or any(transmitter.claims for transmitter in device.transmitters):
        try:
            evaluation.review = review_result(result, request)
        except InputError as error:
            evaluation.unreviewed += error.problems


def _add_report(evaluation: PageEvaluation, report: ReportFile) -> None:
    evaluation.pages = report.pages
    if report.assembly:
        evaluation.table = report_preview(report.assembly, report.last_layout, evaluation.device)
    if report.last_layout:
        evaluation.sources = value_sources(report.last_layout, report.original)
