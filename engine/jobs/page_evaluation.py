"""One look at a device for a page: its table as it was read, its result, and what is wrong where.

Unlike a command it goes as far as it can, and gives its problems beside what it got.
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
from .loading import devices_in, radiated
from .request import Request
from .review import Review, review_result
from .solve import solve_request, sought_named


@dataclass
class PageEvaluation:
    table: Preview | None = None  # of a table or a document
    grid: DeviceGrid | None = None  # of a device file, or as it was typed
    devices: Sequence[str] = ()
    device: Device | None = None  # as it was read
    pages: int = 0  # of a report
    sources: Sequence[ValueSource] = ()  # of a report's values
    result: Result | None = None
    review: Review | None = None
    problems: list[Problem] = field(default_factory=list)
    unreviewed: list[Problem] = field(default_factory=list)  # they leave the result as it is


def evaluate_upload(
    path: Path, options: ReadOptions, device: str | None, request: Request, sought: str = ""
) -> PageEvaluation:
    """`sought` is the input to solve for, if there is one."""
    sitting, file, chosen = PageEvaluation(), None, None
    try:
        options = options._replace(needs_source=sought != POWER.name)
        file = DeviceFile(path, options, radiated, request.likely_vocabulary)
        devices = _devices(file, request, sitting)
        sitting.devices = [own.name for own in devices]
        chosen = sitting.device = pick_device(devices, device or sitting.devices[0], path)
        if file.document:
            sitting.grid = grid_of(chosen, file.document.root, options.needs_source)
        _judge(sitting, chosen, request, sought)
    except InputError as error:
        sitting.problems += error.problems
    if file and file.table and file.table.flattener:
        sitting.table = preview(file.table.flattener, chosen)
    elif file and file.report:
        _add_report(sitting, file.report)
    return sitting


def _add_report(sitting: PageEvaluation, report: ReportFile) -> None:
    sitting.pages = report.pages
    if report.assembly:
        sitting.table = report_preview(report.assembly, report.last_layout, sitting.device)
    if report.last_layout:
        sitting.sources = value_sources(report.last_layout, report.original)


def _devices(file: DeviceFile, request: Request, sitting: PageEvaluation) -> list[Device]:
    """A table whose own EIRP is too high gets no verdict, but can still be reviewed."""
    try:
        return devices_in(file, request)
    except InputError as error:
        file.radiated = None
        devices = devices_in(file, request)
        sitting.problems += error.problems
        return devices


def evaluate_grid(
    grid: DeviceGrid, settings: Sequence[Setting], request: Request, sought: str = ""
) -> PageEvaluation:
    sitting = PageEvaluation(grid=grid)
    try:
        document = grid.document()
        vocabulary = request.vocabulary(named_rulesets(document.root))
        sitting.device = device_from(document, vocabulary, settings, sought != POWER.name)
        _judge(sitting, sitting.device, request, sought)
    except InputError as error:
        sitting.problems += error.problems
    return sitting


def _judge(sitting: PageEvaluation, device: Device, request: Request, sought: str) -> None:
    if sought:
        solution = solve_request(device, sought_named(sought), request, None, False)
        sitting.result = None if sitting.problems else solution
        return
    result = evaluate_request(device, request, None, False)
    sitting.result = None if sitting.problems else result
    if device.claims or any(item.claims for item in device.transmitters):
        try:
            sitting.review = review_result(result, request)
        except InputError as error:
            sitting.unreviewed += error.problems
