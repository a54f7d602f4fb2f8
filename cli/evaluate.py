from ..engine import Result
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
    elif output_format is ResultFormat.CSV:
        from ..engine.writing.text.spreadsheet import result_csv

        emit(result_csv(result), "utf-8")
    else:
        from ..engine.writing.text.result import write_result

        with page() as out:
            write_result(out, result, explain)
