from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..engine.base.files import refuse_same_file
from . import options
from .evaluate import print_result
from .options import ResultFormat
from .output import finish, tell
from .settings import (
    OneDevice,
    ReadingOptions,
    RuleOptions,
    judge,
    keep_record,
    read_device,
    with_groups,
)


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


@with_groups
def command(
    path: options.DeviceFile,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help=".pdf, .docx, .html or .md")
    ],
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    day: Annotated[
        str | None,
        Option("--date", metavar="DATE", help="The report's date; also SOURCE_DATE_EPOCH."),
    ] = None,
    paper: Annotated[Paper, Option(case_sensitive=False, help="The size of a page.")] = Paper.A4,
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

    writer_for(output, template)
    inputs = list(filter(None, (path, one.record, logo)))
    for other in inputs:
        refuse_same_file(output, other)
    device = read_device(path, judging, reading, one, sought=sought)
    result = judge(device, judging, one, sought)
    keep_record(result, one, path)
    exhibits = {output: result}
    if split:
        exhibits = {}
        for ruleset in judging.request.rulesets(device.rulesets):
            part = output.with_stem(f"{output.stem}-{ruleset.id}")
            exhibits[part] = judge(device, judging, one, sought, only=ruleset.id)
            for other in inputs:
                refuse_same_file(part, other)
    cover: dict[str, Any] = {
        "date": day,
        "paper": paper.value,
        "logo": logo,
        "report_number": report_number,
    }
    notes: list[str] = []
    for file, content in exhibits.items():
        notes += write_report(content, file, template=template, working=working, **cover)
        tell(f"Wrote {file}")
    if not device.is_named:
        notes.append('The file does not name the device. To name it, add --set "name=...".')
    tell(*dict.fromkeys(notes))
    print_result(result, output_format, details, one.explain)
    finish(result.strict_verdict)
