from ..engine import Result
from ..engine.model.solution import Solution
from . import options
from .options import ResultFormat
from .output import emit, emit_json, finish, page
from .settings import Judging, OneDevice, Reading, evaluate_file, with_groups


@with_groups
def command(
    path: options.DeviceFile,
    judging: Judging,
    reading: Reading,
    one: OneDevice,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Judge a device. Exits 0 for pass, 1 for fail, 2 for bad input, 3 for inconclusive."""
    result = evaluate_file(path, judging, reading, one)
    print_result(result, output_format, one.explain)
    finish(result.strict_verdict)


def print_result(result: Result, output_format: ResultFormat, explain: bool) -> None:
    if output_format is ResultFormat.JSON:
        emit_json(result.to_dict())
    elif isinstance(result, Solution):
        _print_solution(result, output_format, explain)
    elif output_format is ResultFormat.CSV:
        from ..engine.writing.text.spreadsheet import result_csv

        emit(result_csv(result), "utf-8")
    else:
        from ..engine.writing.text.result import write_result

        with page() as out:
            write_result(out, result, explain)


def _print_solution(solution: Solution, output_format: ResultFormat, explain: bool) -> None:
    from ..engine.writing.text.result import write_result
    from ..engine.writing.text.solution import solution_csv, write_solution

    if output_format is ResultFormat.CSV:
        emit(solution_csv(solution), "utf-8")
        return
    with page() as out:
        write_solution(out, solution)
        write_result(out, solution, explain)
