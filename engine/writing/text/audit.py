"""Prints what the audit commands find: differences, histories, impacts, replays and locks."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ...audit.comparing.changes import Change
from ...audit.comparing.history import Version
from ...audit.comparing.impact import Impact
from ...audit.comparing.sides import Side
from ...audit.comparing.verdict_changes import VerdictChange
from ...audit.locking import Verification
from ...audit.replay import Installed, Replay
from ...base.formatting import MISSING, count, ratio_figure
from . import markdown
from .terminal import Page

_MOST_CHANGES = 12  # for one version in a history, or for one device in an impact
_MOST_DEVICES = 500
_SECTIONS_THAT_MAY_ALTER_LIMITS = {"files", "formulas", "keys"}
_MINOR_SECTIONS = ("dates", "citations", "wording")


def diff_summary(changes: Sequence[Change]) -> str:
    """Return a sentence that counts the differences, and says whether any limit changed."""
    sections = [change.section for change in changes if change.is_difference]
    if not sections:
        return "No difference in meaning."
    total = count(len(sections), "difference")
    if "limits" in sections:
        return f"{total}, {sections.count('limits')} in limits."
    if _SECTIONS_THAT_MAY_ALTER_LIMITS.intersection(sections):
        return f"{total}. No limit in a table changed."
    return f"{total}. No limit changed."


def _comparison_title(old: Side, new: Side, arrow: str) -> str:
    if old.folder:
        return f"{old.folder} {arrow} {new.folder}"
    old_name, new_name = old.ruleset.ref, new.ruleset.ref
    if old_name == new_name:
        old_name += f", revision {old.ruleset.revision}"
        new_name += f", revision {new.ruleset.revision}"
    return f"{old_name} {arrow} {new_name}"


def _arrow(page: Page) -> str:
    """Return an arrow that the page's encoding can write."""
    return "→" if "→".encode(page.encoding, "ignore") else "->"


def write_diff(page: Page, old: Side, new: Side, changes: Sequence[Change]) -> None:
    page.title(_comparison_title(old, new, _arrow(page)))
    for section, section_changes in groupby(changes, lambda change: change.section):
        page.line()
        page.title(section.capitalize())
        for change in section_changes:
            page.item(change.text(_arrow(page)))
    page.line()
    page.line(diff_summary(changes))


def diff_markdown(old: Side, new: Side, changes: Sequence[Change]) -> str:
    blocks = [f"## {_comparison_title(old, new, '→')}", diff_summary(changes)]
    headings = ["Where", "What", "Old", "New", "Effect"]
    for section, section_changes in groupby(changes, lambda change: change.section):
        rows = [_markdown_row(change) for change in section_changes]
        blocks += [f"### {section.capitalize()}", markdown.table(headings, rows)]
    return "\n\n".join(blocks) + "\n"


def _markdown_row(change: Change) -> list[str]:
    return [
        markdown.escaped(change.place),
        markdown.escaped(change.subject),
        markdown.code(change.old),
        markdown.code(change.new),
        change.effect,
    ]


def write_history(page: Page, versions: Sequence[Version]) -> None:
    for index, version in enumerate(versions):
        if index > 0:
            page.line()
        _write_version(page, version)
        if version.changes is not None:
            earlier_ref = versions[index - 1].ruleset.ref
            _write_changes(page, version.changes, earlier_ref, version.ruleset.ref)


def _write_version(page: Page, version: Version) -> None:
    ruleset = version.ruleset
    root = ruleset.file.root
    page.title(f"{ruleset.ref}, revision {ruleset.revision}")
    dates = str(ruleset.effective) if ruleset.effective else ""
    cite_of_dates = root.get("effective", {}).get("cite")
    page.line("; ".join(filter(None, [dates, ruleset.cite, cite_of_dates])), indent=2)
    if "summary" in root:
        page.line(root["summary"].strip(), indent=2)
    for number, reason in root.get("revisions", {}).items():
        page.line(f"Revision {number}: {reason.strip()}", indent=2)
    if version.superseded:
        page.line(f"Superseded: {', '.join(version.superseded)}", indent=2)


def _write_changes(page: Page, changes: Sequence[Change], earlier_ref: str, ref: str) -> None:
    page.line(f"Compared with {earlier_ref}: {diff_summary(changes)}", indent=2)
    major_changes = [change for change in changes if change.section not in _MINOR_SECTIONS]
    for change in major_changes[:_MOST_CHANGES]:
        page.item(change.text(_arrow(page)))
    if len(major_changes) > _MOST_CHANGES:
        page.line(f"For the rest: rfcomply rules diff {earlier_ref} {ref}", indent=2)


def write_impact(page: Page, old: Side, new: Side, impact: Impact) -> None:
    """Print the devices whose result differs between the old rules and the new."""
    page.title(_comparison_title(old, new, _arrow(page)))
    if impact.moves:
        _write_changed_devices(page, impact.moves)
    page.line()
    page.line(f"Of {count(impact.devices, 'device')}: {_impact_counts(impact.moves)}.")
    for text in impact.unjudged:
        page.line(f"Not evaluated: {text}", style="yellow")


def _write_changed_devices(page: Page, changes: Sequence[VerdictChange]) -> None:
    name_counts = Counter(change.device for change in changes)
    named_changes = []
    for change in changes[:_MOST_DEVICES]:
        name = change.device
        if name_counts[name] > 1:
            name += f" ({change.file})"
        named_changes.append((name, change))
    rows = [_impact_row(name, change, _arrow(page)) for name, change in named_changes]
    headings = ["Device", "Verdict", "Old ratio", "New ratio", "Margin (dB)"]
    page.line()
    page.table(headings, rows, right=(2, 3, 4))
    for name, change in named_changes:
        if not change.details:
            continue
        page.line()
        page.title(name)
        for detail in change.details[:_MOST_CHANGES]:
            page.item(detail)
        if len(change.details) > _MOST_CHANGES:
            page.item("... and more; --format json lists all")
    if len(changes) > _MOST_DEVICES:
        page.line(f"... and {len(changes) - _MOST_DEVICES:,} more; --format json lists all")


def _impact_row(name: str, change: VerdictChange, arrow: str) -> list[str]:
    old, new = change.old, change.new
    verdict = f"{old.verdict} {arrow} {new.verdict}" if change.flips else new.verdict
    margin = MISSING if change.change is None else f"{change.change:+.3g}"
    return [name, verdict, ratio_figure(old.ratio), ratio_figure(new.ratio), margin]


def _impact_counts(changes: Sequence[VerdictChange]) -> str:
    verdicts = margins = others = 0
    for change in changes:
        if change.flips:
            verdicts += 1
        elif change.change:
            margins += 1
        else:
            others += 1
    text = f"{verdicts:,} with another verdict, {margins:,} with another margin"
    if others:
        text += f", {others:,} with other changes"
    return text


def write_replay(page: Page, replay: Replay) -> None:
    _write_recorded_facts(page, replay.record)
    for part, message in replay.differences:
        page.item(f"{part}: {message}")
    for message in replay.refined:
        page.item(f"today's search: {message}")
    for caution in replay.cautions:
        page.item(f"Caution {caution.id}: {caution.message}", indent=0)
    _write_installed_answers(page, replay.installed)
    _write_replay_verdict(page, replay)


def _write_recorded_facts(page: Page, record: dict[str, Any]) -> None:
    """Print when a record was made, and who had signed or approved its rules."""
    options = record["options"]
    page.title(record["result"]["device"])
    page.line(f"Recorded by rfcomply {record['engine']['version']}, as of {options['as_of']}.")
    for rules in (*options["rulesets"], *options.get("markets", [])):
        if "signers" in rules:
            page.line(f"{rules['ref']} was recorded as signed by {', '.join(rules['signers'])}.")
        if approval := rules.get("approval"):
            approver = f"{approval['by']} on {approval['date']}"
            page.line(f"{rules['ref']} was recorded as approved by {approver}.")


def _write_installed_answers(page: Page, answers: Sequence[Installed]) -> None:
    """Print whether the rules that are installed now give the recorded answers."""
    revisions = {(installed.recorded, installed.recorded_revision) for installed in answers}
    revision_counts = Counter(ref for ref, _ in revisions)
    for installed in answers:
        if installed.answer == "unavailable":
            page.line(f"No installed rules correspond to {installed.recorded}.")
            continue
        words = "the same answer" if installed.answer == "same" else "a different answer"
        if revision_counts[installed.recorded] > 1:
            words += f" beside {installed.recorded}#{installed.recorded_revision}"
        outcome = f"{installed.verdict}, ratio {ratio_figure(installed.ratio)}"
        page.line(f"The installed {installed.ruleset} gives {words}: {outcome}.")


def _write_replay_verdict(page: Page, replay: Replay) -> None:
    evaluations = _deciding_evaluations(replay.recomputed)
    if replay.differences:
        page.verdict(f"ALTERED: {count(len(replay.differences), 'difference')}", "fail")
        return
    if not replay.keeps_verdict:
        verdicts = ", ".join(evaluation["verdict"] for evaluation in evaluations)
        page.verdict(f"INTACT, but today's search gives another verdict: {verdicts}", "fail")
        return
    caution_ids = {caution.id for caution in replay.cautions}
    for evaluation in evaluations:
        for entry in evaluation["transmitters"] + evaluation["groups"]:
            caution_ids.update(caution["id"] for caution in entry["cautions"])
    verdict = replay.recomputed.get("strict_verdict", replay.recomputed["verdict"])
    line = f"REPRODUCED: {verdict}"
    if replay.record["options"]["strict"]:
        line += " under --strict"
    if caution_ids:
        line += f", with cautions: {', '.join(sorted(caution_ids))}"
    page.title(line)


def _deciding_evaluations(result_json: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the evaluations that the markets chose, or all if the result has no market."""
    evaluations: list[dict[str, Any]] = result_json["evaluations"]
    if not result_json.get("markets"):
        return evaluations
    return [evaluations[market["evaluation"]] for market in result_json["markets"]]


def write_verification(page: Page, verification: Verification) -> None:
    """Print the rule files that differ from their lock, and the state of each signature."""
    unchanged_count = 0
    for ref, file, state, superseded in verification.files:
        if state == "unchanged":
            unchanged_count += 1
        elif ref == file:
            page.line(f"{ref}: {state}")
        else:
            page.line(f"{ref} ({file}): {state}")
        if superseded:
            page.item(f"Caution superseded, {ref}: {superseded}", indent=0)
    page.line(f"{unchanged_count} of {count(len(verification.files), 'file')} as locked")
    for folder, signature in verification.signatures.items():
        page.line(f"{folder}: signature {signature.state}: {signature.message}")
