from ..engine import evaluate, load_device
from ..engine.files import refuse_same_file, write_atomically
from . import options
from .options import ResultFormat
from .output import emit, emit_json, finish, page, tell


def command(
    path: options.DeviceFile,
    ruleset: options.Rulesets = None,
    tier: options.Tier = None,
    as_of: options.AsOf = None,
    rules: options.RuleFolders = None,
    distance: options.Distance = None,
    strict: options.Strict = False,
    explain: options.Explain = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
    record: options.Record = None,
) -> None:
    """Judge a device. Exits 0 for pass, 1 for fail, 2 for bad input, 3 for inconclusive."""
    device = load_device(path)
    tell(*device.reading)
    result = evaluate(
        device,
        ruleset or None,
        tier,
        as_of=as_of,
        rules=rules or (),
        distance=distance,
        explain=explain,
    )
    if record:
        from ..engine.audit.record import record_text

        refuse_same_file(record, path)
        write_atomically(record, record_text(result, as_of, distance, strict))
    if output_format is ResultFormat.JSON:
        emit_json(result.to_dict())
    elif output_format is ResultFormat.CSV:
        from ..engine.render.spreadsheet import result_csv

        emit(result_csv(result), "utf-8")
    else:
        from ..engine.render.text import write_result

        with page() as out:
            write_result(out, result, explain, strict)
    finish(result.verdict, result.caution_count > 0, strict)
