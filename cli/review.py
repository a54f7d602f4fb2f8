from . import options
from .options import ResultFormat
from .output import emit, emit_json, finish_comparison, page
from .settings import Judging, OneDevice, Reading, evaluate_file, with_groups


@with_groups
def command(
    path: options.DeviceFile,
    judging: Judging,
    reading: Reading,
    one: OneDevice,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Recompute an exhibit's printed figures. Exits 0 if all follow, 1 if not."""
    from ..engine.jobs.review import review
    from ..engine.writing.text.explanation import write_working
    from ..engine.writing.text.review import write_review
    from ..engine.writing.text.spreadsheet import rows_csv

    result = evaluate_file(path, judging, reading, one, checks_results=False)
    findings = review(result)
    if output_format is ResultFormat.JSON:
        emit_json(result.to_dict() | {"claims": [finding.to_dict() for finding in findings]})
    elif output_format is ResultFormat.CSV:
        figures = (
            dict(zip(("computed", "unit"), f.computed or (None, None), strict=True))
            for f in findings
        )
        emit(
            rows_csv([f._asdict() | own for f, own in zip(findings, figures, strict=True)]), "utf-8"
        )
    else:
        with page() as out:
            for evaluation in result.evaluations if one.explain else ():
                write_working(out, result.device, evaluation)
            write_review(out, result, findings)
    finish_comparison(finding for finding in findings if not finding.agrees)
