"""The command `rfcomply review`, which checks the values that an exhibit reports."""

from enum import StrEnum
from typing import Annotated

from typer import Option

from . import options
from .evaluation_steps import evaluate_file
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions, with_option_groups
from .output import emit, emit_json, exit_with_verdict, terminal_page


class ReviewFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    MD = "md"


@with_option_groups
def command(
    path: options.DeviceFile,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
    output_format: Annotated[
        ReviewFormat, Option("--format", help="How to print the result.")
    ] = ReviewFormat.TEXT,
) -> None:
    """Recompute an exhibit's values. Exits 1 if one is wrong, or 3 if one is not checked."""
    from ..engine.jobs.review import review_result
    from ..engine.writing.text.explanation import write_working
    from ..engine.writing.text.review import review_markdown, write_review
    from ..engine.writing.text.spreadsheet import review_csv

    result = evaluate_file(
        path, rule_options, reading_options, device_options, checks_results=False
    )
    review = review_result(result, rule_options.request)
    if output_format is ReviewFormat.JSON:
        emit_json(review.to_dict())
    elif output_format is ReviewFormat.CSV:
        emit(review_csv(review), "utf-8")
    elif output_format is ReviewFormat.TEXT:
        with terminal_page() as page:
            if device_options.explain:
                for evaluation in result.evaluations:
                    write_working(page, result.device, evaluation)
            write_review(page, review)
    else:
        emit(review_markdown(review), "utf-8")
    exit_with_verdict(review.verdict)
