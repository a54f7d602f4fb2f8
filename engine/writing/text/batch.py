"""Prints the summary of a batch: how many devices have each verdict and each caution."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...base.formatting import count
from .summary import verdict_words
from .terminal import Page

if TYPE_CHECKING:
    from ...jobs.batch import BatchSummary


def write_tallies(
    page: Page, tallies: Sequence["BatchSummary"], verdict: str, strict: bool
) -> None:
    """Print the counts for each market or ruleset, and then the overall verdict."""
    for tally in tallies:
        _write_tally(page, tally)
    if verdict == "error":
        bad_rows = count(tallies[0].bad_rows, "row")
        page.verdict(f"ERROR in {bad_rows}: see the column 'error'", "fail")
    else:
        caution_count = sum(len(tally.cautions) for tally in tallies)
        line = verdict_words(verdict, caution_count, strict)
        page.verdict(line, verdict=line.split()[0].lower())


def _write_tally(page: Page, tally: "BatchSummary") -> None:
    named_job = tally.plan.named
    name = named_job.ruleset.id if tally.plan.is_market else named_job.ruleset.label
    size = f"{count(tally.rows, 'row')} in {count(tally.devices.total(), 'device')}"
    page.title(f"{name}, {named_job.tier} tier: {size}")
    for _, job in tally.jobs:
        for note in job.ruleset.notes:
            page.line(note)
    counts = [f"{number:,} {state}" for state, number in tally.devices.items() if number]
    page.line(", ".join(counts), indent=2)
    for caution, number in tally.cautions.items():
        page.line(f"Caution {caution.id}: {count(number, 'device')}", style="yellow")
        page.line(f"{caution.message} [{caution.cite}]", indent=2)
    page.line()
