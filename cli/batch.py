import signal
import sys
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..engine import InputError
from ..engine.base.files import refuse_same_file
from ..engine.model.cautions import READING
from ..engine.model.keys import read_distance
from ..engine.model.result import strict_json, under_strict
from ..engine.model.ruleset import Caution
from ..engine.reading.streams import require_polars
from . import options
from .options import Format
from .output import emit_json, finish, page, progress, tell
from .settings import ReadingOptions, RuleOptions, with_groups


@with_groups
def command(
    path: Annotated[Path, Argument(metavar="TABLE", help="CSV, TSV, XLSX, XLS, ODS or Parquet.")],
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help=".csv or .parquet")],
    judging: RuleOptions,
    reading: ReadingOptions,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Evaluate a table of many devices, with one result for each row. Exits as evaluate does."""
    require_polars()
    from ..engine.jobs.batch import BatchSummary, judged_frames, open_batch, overall_verdict
    from ..engine.writing.batch_files import write_batch
    from ..engine.writing.text.actions import write_warnings
    from ..engine.writing.text.batch import write_tallies

    refuse_same_file(output, path)
    distance = None if judging.distance is None else read_distance(judging.distance)
    request = judging.request
    reader = open_batch(path, reading.options, request, distance)
    tell(*map(str, reader.layout.account))
    if not reader.layout.has("device"):
        tell("no device column: all rows are one device")
    plans = request.plans(reader.layout.stated("ruleset")[:1], reader.required.get("tier"))
    given = reader.layout.given
    tallies = [
        BatchSummary(plan, [(o, job.given(given)) for o, job in plan.jobs()]) for plan in plans
    ]
    # Being told to stop must tidy up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with progress("Evaluating") as advance:
        write_batch(
            partial(judged_frames, reader, tallies, lambda share: advance(share, 1)), output
        )
    tell(*reader.notes)
    if reader.problems:
        print(InputError(*reader.problems), file=sys.stderr)
    verdict, doubts = (
        overall_verdict(tallies),
        [Caution(*doubt, READING) for doubt in reader.doubts],
    )
    final = under_strict(verdict, any(tally.cautions for tally in tallies), judging.strict)
    if output_format is Format.JSON:
        evaluations = [tally.to_dict() for tally in tallies]
        cautions = [doubt._asdict() for doubt in doubts]
        emit_json(
            {"format": 1, "verdict": verdict, "evaluations": evaluations, "cautions": cautions}
            | strict_json(judging.strict, final)
        )
    else:
        with page() as out:
            write_warnings(out, doubts)
            write_tallies(out, tallies, verdict, judging.strict)
    finish(final)
