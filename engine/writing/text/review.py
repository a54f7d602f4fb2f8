"""A review as text: the printed figures, and what is wrong with those that do not follow."""

from ...base.errors import Place
from ...base.figures import count, with_unit
from ...jobs.review import Finding, Review
from . import markdown
from .result import write_doubts, write_remarks
from .summary import heading, verdict_line
from .terminal import Page

_HEADINGS = ["Transmitter", "Value", "Claimed", "Computed", "Follows"]


def write_review(page: Page, review: Review) -> None:
    result, findings = review.result, review.claims
    page.title(f"{result.device.name}: {'; '.join(map(heading, result.evaluations))}")
    page.line()
    page.table(_HEADINGS, list(map(_row, findings)), right=(2, 3))
    page.line()
    wrong = [finding for finding in findings if not finding.agrees]
    for finding in wrong:
        page.line(_figures(finding), style="bold")
        if remarks := explanation(finding):
            page.line(remarks, 2)
    for remark in review.remarks:
        page.item(f"{_at(remark.place)}{remark.message}", 0)
    if wrong or review.remarks:
        page.line()
    for evaluation in result.shown:
        write_remarks(page, evaluation)
    write_doubts(page, result.cautions)
    page.line(f"Recomputed: {verdict_line(result)}")
    page.verdict(tally(review), "pass" if review.agrees else "fail")


def review_markdown(review: Review) -> str:
    """To send back to the lab."""
    result, escaped = review.result, markdown.escaped
    wrong = (
        f"{_figures(f)}. {explanation(f)}".rstrip(". ") + "." for f in review.claims if not f.agrees
    )
    remarks = (f"{_at(remark.place)}{remark.message}" for remark in review.remarks)
    cautions = [f"{c.message} [{c.cite}]" for item in result.shown for c in item.cautions]
    rules = "; ".join(
        dict.fromkeys(f"{item.ruleset.cite}, {item.tier} tier" for item in result.evaluations)
    )
    blocks = [
        f"# Review of {escaped(result.device.name)}",
        f"**{tally(review)}.** Recomputed under {escaped(rules)}: {verdict_line(result)}.",
    ]
    lists = {
        "Findings": [*wrong, *remarks],
        "Cautions": [*(c.message for c in result.cautions), *cautions],
    }
    for title, items in lists.items():
        numbered = (f"{number}. {escaped(text)}" for number, text in enumerate(items, 1))
        blocks += [f"## {title}", "\n".join(numbered)] if items else []
    rows = [[*map(escaped, _row(f)), escaped(_at(f.place).rstrip(": "))] for f in review.claims]
    blocks += ["## Every figure", markdown.table([*_HEADINGS, "Where"], rows)]
    if reading := result.device.reading:
        blocks += ["## What was read", "\n".join(f"- {escaped(entry.text)}" for entry in reading)]
    return "\n\n".join(blocks) + "\n"


def tally(review: Review) -> str:
    wrong, total = sum(not f.agrees for f in review.claims), count(len(review.claims), "figure")
    return f"{wrong} of {total} cannot be reproduced" if wrong else f"{total} reproduced"


def _row(finding: Finding) -> list[str]:
    return [
        _name(finding),
        finding.value,
        finding.claimed,
        with_unit(finding.computed),
        _follows(finding),
    ]


def _at(place: Place | None) -> str:
    return f"{place.cell.capitalize()}: " if place and place.page else ""


def _figures(finding: Finding) -> str:
    figures = f"{finding.claimed} claimed, {with_unit(finding.computed)} computed"
    return f"{_at(finding.place)}{_name(finding)}, {finding.value}: {figures}"


def _follows(finding: Finding) -> str:
    return "NO" if not finding.agrees else "roughly" if finding.cause else "yes"


def _name(finding: Finding) -> str:
    return "total" if finding.transmitter is None else finding.transmitter


def explanation(finding: Finding) -> str:
    side = {True: "errs on the unsafe side", False: "errs on the safe side", None: ""}
    verdict = {True: "the verdict changes", False: "verdict unchanged", None: ""}
    cause = (
        f"likely cause: {finding.cause}" if finding.computed and finding.cause else finding.cause
    )
    return "; ".join(filter(None, (side[finding.unsafe], verdict[finding.verdict_changes], cause)))
