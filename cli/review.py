from enum import StrEnum
from typing import Annotated

from typer import Option

from . import options
from .output import emit, emit_json, finish, page
from .settings import OneDevice, ReadingOptions, RuleOptions, evaluate_file, with_groups


class ReviewFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    MD = "md"


@with_groups
def command(
    path: options.DeviceFile,
    judging: RuleOptions,
    reading: ReadingOptions,
    one: OneDevice,
    output_format: Annotated[
        ReviewFormat, Option("--format", help="How to print the result.")
    ] = ReviewFormat.TEXT,
) -> None:
    """Recompute an exhibit's values. Exits 1 if one is wrong, or 3 if one is not checked."""
    from ..engine.jobs.review import review_result
    from ..engine.writing.text.explanation import write_working
    from ..engine.writing.text.review import review_markdown, write_review
    from ..engine.writing.text.spreadsheet import review_csv

    result = evaluate_file(path, judging, reading, one, checks_results=False)
    review = review_result(result, judging.request)
    if output_format is ReviewFormat.JSON:
        emit_json(review.to_dict())
    elif output_format is ReviewFormat.CSV:
        emit(review_csv(review), "utf-8")
    elif output_format is ReviewFormat.TEXT:
        with page() as out:
            for evaluation in result.evaluations if one.explain else ():
                write_working(out, result.device, evaluation)
            write_review(out, review)
    else:
        emit(review_markdown(review), "utf-8")
    finish(review.verdict)
