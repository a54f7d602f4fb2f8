"""A review as text: the printed figures, and what is wrong with those that do not follow."""

from ...base.errors import Place
from ...base.formatting import count, with_unit
from ...jobs.findings import Finding
from ...jobs.review import Review
from ...model.device import name_at
from . import markdown
from .actions import write_cautions, write_questions, write_warnings
from .result import write_remarks
from .summary import heading, some_names, verdict_line
from .terminal import Page

_HEADINGS = ["Transmitter", "Value", "Reported", "Computed", "Agrees"]


def write_review(page: Page, review: Review) -> None:
    result, findings = review.result, review.claims
    page.title(f"{result.device.name}: {'; '.join(map(heading, review.methods))}")
    page.line()
    page.table(_HEADINGS, list(map(_row, findings)), right=(2, 3))
    page.line()
    wrong = [finding for finding in findings if finding.is_wrong]
    for finding in wrong:
        page.line(_figures(finding), style="bold")
        if remarks := explanation(finding):
            page.line(remarks, 2)
    for remark in review.remarks:
        page.item(f"{_at(remark.place)}{remark.message}", 0)
    unchecked = _unchecked(review)
    for text in unchecked:
        page.item(text, 0)
    if wrong or unchecked or review.remarks:
        page.line()
    for evaluation in result.shown:
        write_remarks(page, evaluation)
    write_cautions(page, result)
    write_warnings(page, result.cautions)
    write_questions(page, result)
    page.line(f"Recomputed: {verdict_line(result)}")
    page.verdict(tally(review), review.verdict)


def review_markdown(review: Review) -> str:
    """To send back to the lab."""
    result, escaped = review.result, markdown.escaped
    wrong = (
        f"{_figures(f)}. {explanation(f)}".rstrip(". ") + "." for f in review.claims if f.is_wrong
    )
    remarks = (f"{_at(remark.place)}{remark.message}" for remark in review.remarks)
    cautions = [f"{c.message} [{c.cite}]" for item in result.shown for c in item.cautions]
    rules = "; ".join(
        dict.fromkeys(f"{item.ruleset.cite}, {item.tier} tier" for item in review.methods)
    )
    blocks = [
        f"# Review of {escaped(result.device.name)}",
        f"**{tally(review)}.** Recomputed under {escaped(rules)}: {verdict_line(result)}.",
    ]
    lists = {
        "Findings": [*wrong, *remarks],
        "Not checked": _unchecked(review),
        "More information needed": [f"{q.message} {q.answer}" for q in result.questions],
        "Cautions": [*(c.message for c in result.cautions), *cautions],
    }
    for title, items in lists.items():
        numbered = (f"{number}. {escaped(text)}" for number, text in enumerate(items, 1))
        blocks += [f"## {title}", "\n".join(numbered)] if items else []
    rows = [[*map(escaped, _row(f)), escaped(_at(f.place).rstrip(": "))] for f in review.claims]
    blocks += ["## All reported values", markdown.table([*_HEADINGS, "Where"], rows)]
    if reading := result.device.reading:
        blocks += [
            "## How the file was read",
            "\n".join(f"- {escaped(entry.text)}" for entry in reading),
        ]
    return "\n\n".join(blocks) + "\n"


def tally(review: Review) -> str:
    checked = [finding for finding in review.claims if finding.checked]
    wrong = [finding for finding in checked if finding.is_wrong]
    total = count(len(checked), "figure")
    line = f"{len(wrong)} of {total} cannot be reproduced" if wrong else f"{total} reproduced"
    unchecked = len(review.claims) - len(checked)
    return f"{line}; {unchecked} not checked" if unchecked else line


def _unchecked(review: Review) -> list[str]:
    """Return a line for each reason why values are not checked."""
    by_reason: dict[str | None, list[str]] = {}
    for finding in review.claims:
        if not finding.checked:
            by_reason.setdefault(finding.cause, []).append(f"{_name(finding)} {finding.value}")
    return [f"Not checked: {some_names(names)}: {reason}." for reason, names in by_reason.items()]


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
    if finding.computed is None:
        return f"{_at(finding.place)}{_name(finding)}: one input is given as two values"
    figures = f"{finding.claimed} reported, {with_unit(finding.computed)} computed"
    return f"{_at(finding.place)}{_name(finding)}, {finding.value}: {figures}"


def _follows(finding: Finding) -> str:
    if not finding.checked:
        return "not checked"
    if not finding.agrees:
        return "NO"
    return "roughly" if finding.cause else "yes"


def _name(finding: Finding) -> str:
    return (
        "total" if finding.transmitter is None else name_at(finding.transmitter, finding.position)
    )


def explanation(finding: Finding) -> str:
    side = {True: "the error is not conservative", False: "the error is conservative", None: ""}
    verdict = {True: "the verdict changes", False: "the verdict does not change", None: ""}
    cause = (
        f"likely cause: {finding.cause}" if finding.computed and finding.cause else finding.cause
    )
    return "; ".join(filter(None, (side[finding.unsafe], verdict[finding.verdict_changes], cause)))
