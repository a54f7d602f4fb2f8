"""The command `rfcomply batch`, which evaluates a table of many devices."""

import signal
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..engine import InputError
from ..engine.base.files import refuse_same_file
from ..engine.model.cautions import READING
from ..engine.model.keys import read_distance
from ..engine.model.result import strict_json, under_strict
from ..engine.model.ruleset import Caution
from ..engine.reading.streams import require_polars
from . import options
from .option_groups import ReadingOptions, RuleOptions, with_option_groups
from .options import Format
from .output import emit_json, exit_with_verdict, print_note, print_notes, progress, terminal_page

if TYPE_CHECKING:
    from ..engine.jobs.batch import BatchSummary


@with_option_groups
def command(
    path: Annotated[Path, Argument(metavar="TABLE", help="CSV, TSV, XLSX, XLS, ODS or Parquet.")],
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help=".csv or .parquet")],
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Evaluate a table of many devices, with one result for each row. Exits as evaluate does."""
    require_polars()
    from ..engine.jobs.batch import BatchSummary, output_frames, overall_verdict
    from ..engine.jobs.batch_input import open_batch
    from ..engine.writing.batch_files import write_batch
    from ..engine.writing.text.actions import write_warnings
    from ..engine.writing.text.batch import write_tallies

    refuse_same_file(output, path)
    distance = None
    if rule_options.distance is not None:
        distance = read_distance(rule_options.distance)
    request = rule_options.request
    reader = open_batch(path, reading_options.read_options, request, distance)
    print_notes(reader.layout.account)
    if not reader.layout.has("device"):
        print_note("no device column: all rows are one device")
    plans = request.plans(reader.layout.stated("ruleset")[:1], reader.required.get("tier"))
    summaries = [BatchSummary.start(plan, reader) for plan in plans]

    # Being told to stop must tidy up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with progress("Evaluating") as advance:
        frames = partial(output_frames, reader, summaries, lambda share: advance(share, 1))
        write_batch(frames, output)
    print_notes(reader.notes)
    if reader.problems:
        print(InputError(*reader.problems), file=sys.stderr)

    verdict = overall_verdict(summaries)
    has_cautions = any(summary.cautions for summary in summaries)
    strict_verdict = under_strict(verdict, has_cautions, rule_options.strict)
    warnings = [Caution(doubt_id, message, READING) for doubt_id, message in reader.doubts]
    if output_format is Format.JSON:
        content = _batch_json(verdict, summaries, warnings)
        emit_json(content | strict_json(rule_options.strict, strict_verdict))
    else:
        with terminal_page() as page:
            write_warnings(page, warnings)
            write_tallies(page, summaries, verdict, rule_options.strict)
    exit_with_verdict(strict_verdict)


def _batch_json(
    verdict: str, summaries: list["BatchSummary"], warnings: list[Caution]
) -> dict[str, object]:
    return {
        "format": 1,
        "verdict": verdict,
        "evaluations": [summary.to_dict() for summary in summaries],
        "cautions": [warning._asdict() for warning in warnings],
    }
