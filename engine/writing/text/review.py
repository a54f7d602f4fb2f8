"""A review as text: the printed figures, and what is wrong with those that do not follow."""

from collections.abc import Sequence

from ...base.figures import count, with_unit
from ...jobs.review import Finding
from ...model.result import Result
from .result import write_remarks
from .summary import heading, verdict_line
from .terminal import Page


def write_review(page: Page, result: Result, findings: Sequence[Finding]) -> None:
    page.title(f"{result.device.name}: {'; '.join(map(heading, result.evaluations))}")
    page.line()
    rows = [[_name(f), f.value, f.claimed, with_unit(f.computed), _follows(f)] for f in findings]
    page.table(["Transmitter", "Value", "Claimed", "Computed", "Follows"], rows, right=(2, 3))
    page.line()
    wrong = [finding for finding in findings if not finding.agrees]
    for finding in wrong:
        figures = f"{finding.claimed} claimed, {with_unit(finding.computed)} computed"
        page.line(f"{_name(finding)}, {finding.value}: {figures}", style="bold")
        if remarks := _remarks(finding):
            page.line(remarks, 2)
    if wrong:
        page.line()
    for evaluation in result.shown:
        write_remarks(page, evaluation)
    page.line(f"Recomputed: {verdict_line(result)}")
    total = count(len(findings), "figure")
    if wrong:
        page.verdict(f"{len(wrong)} of {total} cannot be reproduced", "fail")
    else:
        page.verdict(f"{total} reproduced", "pass")


def _follows(finding: Finding) -> str:
    return "NO" if not finding.agrees else "roughly" if finding.cause else "yes"


def _name(finding: Finding) -> str:
    return "total" if finding.transmitter is None else finding.transmitter


def _remarks(finding: Finding) -> str:
    side = {True: "errs on the unsafe side", False: "errs on the safe side", None: ""}
    verdict = {True: "the verdict changes", False: "verdict unchanged", None: ""}
    cause = (
        f"likely cause: {finding.cause}" if finding.computed and finding.cause else finding.cause
    )
    return "; ".join(filter(None, (side[finding.unsafe], verdict[finding.verdict_changes], cause)))
