from typing import Annotated

from typer import Option

from . import options
from .evaluate import print_result
from .options import ResultFormat
from .output import finish
from .settings import OneDevice, ReadingOptions, RuleOptions, evaluate_file, with_groups


@with_groups
def command(
    path: options.DeviceFile,
    sought: Annotated[
        options.SoughtOption,
        Option("--for", case_sensitive=False, help="The quantity to calculate."),
    ],
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    details: options.Details = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Find the highest antenna gain, the highest power or the safe distance.

    Leave the value out for each transmitter to be solved. If all of them have it, all are solved.
    Exits as evaluate does for the device with the calculated values.
    """
    result = evaluate_file(path, judging, reading, one, sought=sought)
    print_result(result, output_format, details, one.explain)
    finish(result.strict_verdict)
