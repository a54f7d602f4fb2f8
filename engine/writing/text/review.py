"""Writes a review: the reported values, and what is wrong with those that cannot be reproduced."""

from ...base.errors import Place
from ...base.formatting import count, with_unit
from ...jobs.findings import Finding
from ...jobs.review import Review
from ...model.device import name_at
from ...model.result import Result
from . import markdown
from .actions import write_cautions, write_questions, write_warnings
from .markdown import escaped
from .result import write_remarks
from .summary import ruleset_and_tier, some_names, verdict_line
from .terminal import Page

_HEADINGS = ["Transmitter", "Value", "Reported", "Computed", "Agrees"]


def write_review(page: Page, review: Review) -> None:
    result = review.result
    page.title(f"{result.device.name}: {'; '.join(map(ruleset_and_tier, review.methods))}")
    page.line()
    page.table(_HEADINGS, list(map(_row, review.claims)), right=(2, 3))
    page.line()
    errors = [finding for finding in review.claims if finding.is_wrong]
    for finding in errors:
        page.line(_error_line(finding), style="bold")
        if details := explanation(finding):
            page.line(details, indent=2)
    notes = _remark_lines(review) + _unchecked_lines(review)
    for note in notes:
        page.item(note, indent=0)
    if errors or notes:
        page.line()
    for evaluation in result.shown:
        write_remarks(page, evaluation)
    write_cautions(page, result)
    write_warnings(page, result.cautions)
    write_questions(page, result)
    page.line(f"Recomputed: {verdict_line(result)}")
    page.verdict(tally(review), review.verdict)


def review_markdown(review: Review) -> str:
    """Write a review as a Markdown document to send back to the lab."""
    result = review.result
    methods = [f"{method.ruleset.cite}, {method.tier} tier" for method in review.methods]
    rules = "; ".join(dict.fromkeys(methods))
    questions = [f"{question.message} {question.answer}" for question in result.questions]
    blocks = [
        f"# Review of {escaped(result.device.name)}",
        f"**{tally(review)}.** Recomputed under {escaped(rules)}: {verdict_line(result)}.",
    ]
    blocks += _numbered_section("Findings", _error_sentences(review) + _remark_lines(review))
    blocks += _numbered_section("Not checked", _unchecked_lines(review))
    blocks += _numbered_section("More information needed", questions)
    blocks += _numbered_section("Cautions", _caution_messages(result))
    blocks += ["## All reported values", _markdown_table(review)]
    if result.device.reading:
        bullets = [f"- {escaped(entry.text)}" for entry in result.device.reading]
        blocks += ["## How the file was read", "\n".join(bullets)]
    return "\n\n".join(blocks) + "\n"


def _numbered_section(title: str, texts: list[str]) -> list[str]:
    """Return a heading and a numbered list, or nothing if there are no texts."""
    if not texts:
        return []
    lines = [f"{number}. {escaped(text)}" for number, text in enumerate(texts, 1)]
    return [f"## {title}", "\n".join(lines)]


def _error_sentences(review: Review) -> list[str]:
    sentences = []
    for finding in review.claims:
        if finding.is_wrong:
            text = f"{_error_line(finding)}. {explanation(finding)}"
            sentences.append(text.rstrip(". ") + ".")
    return sentences


def _caution_messages(result: Result) -> list[str]:
    messages = [warning.message for warning in result.cautions]
    for evaluation in result.shown:
        messages += [f"{caution.message} [{caution.cite}]" for caution in evaluation.cautions]
    return messages


def _markdown_table(review: Review) -> str:
    rows = []
    for finding in review.claims:
        place = _place_prefix(finding.place).rstrip(": ")
        rows.append([escaped(cell) for cell in (*_row(finding), place)])
    return markdown.table([*_HEADINGS, "Where"], rows)


def tally(review: Review) -> str:
    """Return a line that counts the values that were reproduced, are wrong or were not checked."""
    checked = [finding for finding in review.claims if finding.checked]
    errors = [finding for finding in checked if finding.is_wrong]
    total = count(len(checked), "figure")
    line = f"{len(errors)} of {total} cannot be reproduced" if errors else f"{total} reproduced"
    unchecked_count = len(review.claims) - len(checked)
    if unchecked_count:
        line += f"; {unchecked_count} not checked"
    return line


def _remark_lines(review: Review) -> list[str]:
    return [f"{_place_prefix(remark.place)}{remark.message}" for remark in review.remarks]


def _unchecked_lines(review: Review) -> list[str]:
    """Return a line for each reason why values are not checked."""
    by_reason: dict[str | None, list[str]] = {}
    for finding in review.claims:
        if not finding.checked:
            by_reason.setdefault(finding.cause, []).append(f"{_name(finding)} {finding.value}")
    return [f"Not checked: {some_names(names)}: {reason}." for reason, names in by_reason.items()]


def _row(finding: Finding) -> list[str]:
    computed = with_unit(finding.computed)
    return [_name(finding), finding.value, finding.claimed, computed, _agreement_word(finding)]


def _place_prefix(place: Place | None) -> str:
    """Return the place as the start of a line, or nothing if the file has no pages."""
    return f"{place.cell.capitalize()}: " if place and place.page else ""


def _error_line(finding: Finding) -> str:
    subject = f"{_place_prefix(finding.place)}{_name(finding)}"
    if finding.computed is None:
        return f"{subject}: one input is given as two values"
    values = f"{finding.claimed} reported, {with_unit(finding.computed)} computed"
    return f"{subject}, {finding.value}: {values}"


def _agreement_word(finding: Finding) -> str:
    if not finding.checked:
        return "not checked"
    if not finding.agrees:
        return "NO"
    return "roughly" if finding.cause else "yes"


def _name(finding: Finding) -> str:
    if finding.transmitter is None:
        return "total"
    return name_at(finding.transmitter, finding.position)


def explanation(finding: Finding) -> str:
    """Say whether an error is conservative, whether it changes the verdict, and what caused it."""
    parts = []
    if finding.unsafe:
        parts.append("the error is not conservative")
    elif finding.unsafe is not None:
        parts.append("the error is conservative")
    if finding.verdict_changes:
        parts.append("the verdict changes")
    elif finding.verdict_changes is not None:
        parts.append("the verdict does not change")
    if finding.cause and finding.computed:
        parts.append(f"likely cause: {finding.cause}")
    elif finding.cause:
        parts.append(finding.cause)
    return "; ".join(parts)
