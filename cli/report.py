"""The command `rfcomply report`, which evaluates a device and writes its exhibit."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..engine.base.files import refuse_same_file
from . import options
from .evaluate import print_result
from .evaluation_steps import evaluate_or_solve, read_device, write_record_if_wanted
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions, with_option_groups
from .options import ResultFormat
from .output import exit_with_verdict, print_note, print_notes


@with_option_groups
def command(
    path: options.DeviceFile,
    output: options.DocumentOutput,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    day: Annotated[
        str | None,
        Option("--date", metavar="DATE", help="The report's date; also SOURCE_DATE_EPOCH."),
    ] = None,
    paper: options.PaperOption = options.Paper.A4,
    logo: Annotated[
        Path | None, Option(metavar="FILE", help="The lab's logo, PNG or JPEG.")
    ] = None,
    report_number: Annotated[
        str | None, Option(metavar="TEXT", help="The lab's own number.")
    ] = None,
    template: Annotated[
        Path | None, Option(metavar="FILE", help="The lab's Word file, with {{ exhibit }} in it.")
    ] = None,
    working: Annotated[
        bool, Option("--working", help="Add every calculation step as an appendix.")
    ] = False,
    sought: Annotated[
        options.SoughtOption | None,
        Option("--solve", case_sensitive=False, help="Add the table that 'solve' gives."),
    ] = None,
    split: Annotated[
        bool, Option("--split", help="Write an exhibit for each market: NAME-us.pdf, NAME-ca.pdf.")
    ] = False,
    details: options.Details = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Write the exhibit, even if the device does not pass. Prints and exits as evaluate does."""
    from ..engine.writing.exhibit.saving import write_report, writer_for

    writer_for(output, template)  # Refuses a format that cannot be written, before any work
    other_files = [file for file in (path, device_options.record, logo) if file is not None]
    _refuse_any_of(output, other_files)
    device = read_device(path, rule_options, reading_options, device_options, sought=sought)
    result = evaluate_or_solve(device, rule_options, device_options, sought)
    write_record_if_wanted(result, device_options, path)

    result_by_file = {}
    if split:
        for ruleset in rule_options.request.rulesets(device.rulesets):
            file = output.with_stem(f"{output.stem}-{ruleset.id}")
            result_by_file[file] = evaluate_or_solve(
                device, rule_options, device_options, sought, only=ruleset.id
            )
            _refuse_any_of(file, other_files)
    else:
        result_by_file[output] = result

    notes: list[str] = []
    for file, file_result in result_by_file.items():
        notes += write_report(
            file_result,
            file,
            template=template,
            working=working,
            date=day,
            paper=paper.value,
            logo=logo,
            report_number=report_number,
        )
        print_note(f"Wrote {file}")
    if not device.is_named:
        notes.append('The file does not name the device. To name it, add --set "name=...".')
    print_notes(dict.fromkeys(notes))
    print_result(result, output_format, details, device_options.explain)
    exit_with_verdict(result.strict_verdict)


def _refuse_any_of(output: Path, other_files: list[Path]) -> None:
    """Refuse to write an exhibit over another file that the command reads or writes."""
    for other_file in other_files:
        refuse_same_file(output, other_file)
