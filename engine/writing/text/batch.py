"""What a batch found, in a few lines."""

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
    for tally in tallies:
        job, devices = tally.plan.named, tally.devices
        size = f"{count(tally.rows, 'row')} in {count(devices.total(), 'device')}"
        page.title(
            f"{job.ruleset.id if tally.plan.is_market else job.ruleset.label}, "
            f"{job.tier} tier: {size}"
        )
        for note in (note for _, own in tally.jobs for note in own.ruleset.notes):
            page.line(note)
        page.line(
            ", ".join(f"{number:,} {state}" for state, number in devices.items() if number), 2
        )
        for caution, number in tally.cautions.items():
            page.line(f"Caution {caution.id}: {count(number, 'device')}", style="yellow")
            page.line(f"{caution.message} [{caution.cite}]", 2)
        page.line()
    if verdict == "error":
        page.verdict(
            f"ERROR in {count(tallies[0].bad_rows, 'row')}: see the column 'error'", "fail"
        )
    else:
        line = verdict_words(verdict, sum(len(tally.cautions) for tally in tallies), strict)
        page.verdict(line, line.split()[0].lower())
