"""The command `rfcomply evaluate`, and the printing of a result, which other commands share."""

from ..engine import Result
from ..engine.model.solution import Solution
from . import options
from .evaluation_steps import evaluate_file
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions, with_option_groups
from .options import ResultFormat
from .output import emit, emit_json, exit_with_verdict, terminal_page


@with_option_groups
def command(
    path: options.DeviceFile,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    details: options.Details = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Evaluate a device.

    Exits 0 for pass, 1 for fail, 2 for bad input, and 3 (inconclusive) if a test or more
    information is required.
    """
    result = evaluate_file(path, rule_options, reading_options, device_options)
    print_result(result, output_format, details, device_options.explain)
    exit_with_verdict(result.strict_verdict)


def print_result(result: Result, output_format: ResultFormat, details: bool, explain: bool) -> None:
    if output_format is ResultFormat.JSON:
        emit_json(result.to_dict())
    elif output_format is ResultFormat.CSV:
        emit(_csv_text(result), "utf-8")
    else:
        _print_text(result, details, explain)


def _csv_text(result: Result) -> str:
    from ..engine.writing.text.solution import solution_csv
    from ..engine.writing.text.spreadsheet import result_csv

    return solution_csv(result) if isinstance(result, Solution) else result_csv(result)


def _print_text(result: Result, details: bool, explain: bool) -> None:
    from ..engine.writing.text import actions, overview

    with terminal_page() as page:
        if isinstance(result, Solution):
            from ..engine.writing.text.solution import write_solution

            write_solution(page, result)
        if details or explain:
            from ..engine.writing.text.result import write_details

            write_details(page, result, explain)
        elif isinstance(result, Solution):
            overview.write_reasons(page, result)
            actions.write_actions(page, result)
            actions.write_verdict(page, result)
        else:
            overview.write_overview(page, result)
