"""The command `rfcomply solve`, which finds the highest gain or power, or the safe distance."""

from typing import Annotated

from typer import Option

from . import options
from .evaluate import print_result
from .evaluation_steps import evaluate_file
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions, with_option_groups
from .options import ResultFormat
from .output import exit_with_verdict


@with_option_groups
def command(
    path: options.DeviceFile,
    sought: Annotated[
        options.SoughtOption,
        Option("--for", case_sensitive=False, help="The quantity to calculate."),
    ],
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    details: options.Details = False,
    output_format: options.ResultFormatOption = ResultFormat.TEXT,
) -> None:
    """Find the highest antenna gain, the highest power or the safe distance.

    Leave the value out for each transmitter to be solved. If all of them have it, all are solved.
    Exits as evaluate does for the device with the calculated values.
    """
    result = evaluate_file(path, rule_options, reading_options, device_options, sought=sought)
    print_result(result, output_format, details, device_options.explain)
    exit_with_verdict(result.strict_verdict)
