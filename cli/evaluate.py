from ..engine import Result
from ..engine.model.solution import Solution
from . import options
from .options import ResultFormat
from .output import emit, emit_json, finish, page
from .settings import OneDevice, ReadingOptions, RuleOptions, evaluate_file, with_groups


@with_groups
def command(
    path: options.DeviceFile,
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    details: options.Details = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Evaluate a device.

    Exits 0 for pass, 1 for fail, 2 for bad input, and 3 (inconclusive) if a test or more
    information is required.
    """
    result = evaluate_file(path, judging, reading, one)
    print_result(result, output_format, details, one.explain)
    finish(result.strict_verdict)


def print_result(result: Result, output_format: ResultFormat, details: bool, explain: bool) -> None:
    if output_format is ResultFormat.JSON:
        emit_json(result.to_dict())
    elif output_format is ResultFormat.CSV:
        emit(_csv(result), "utf-8")
    else:
        _print_text(result, details, explain)


def _csv(result: Result) -> str:
    from ..engine.writing.text.solution import solution_csv
    from ..engine.writing.text.spreadsheet import result_csv

    return solution_csv(result) if isinstance(result, Solution) else result_csv(result)


def _print_text(result: Result, details: bool, explain: bool) -> None:
    from ..engine.writing.text import actions, overview

    with page() as out:
        if isinstance(result, Solution):
            from ..engine.writing.text.solution import write_solution

            write_solution(out, result)
        if details or explain:
            from ..engine.writing.text.result import write_details

            write_details(out, result, explain)
        elif isinstance(result, Solution):
            overview.write_reasons(out, result)
            actions.write_actions(out, result)
            actions.write_verdict(out, result)
        else:
            overview.write_overview(out, result)
