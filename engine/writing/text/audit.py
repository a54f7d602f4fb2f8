"""Differences, histories and replays as text."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from ...audit.comparing.changes import Change
from ...audit.comparing.history import Version
from ...audit.comparing.impact import Impact
from ...audit.comparing.sides import Side
from ...audit.locking import Verification
from ...audit.replay import Replay
from ...base.formatting import MISSING, count, ratio_figure
from . import markdown
from .terminal import Page

_MOST_IN_HISTORY = 12
_MOST_MOVES = 500


def diff_summary(changes: Sequence[Change]) -> str:
    differences = [change for change in changes if change.is_difference]
    if not differences:
        return "No difference in meaning."
    sections = [change.section for change in differences]
    if "limits" in sections:
        return f"{count(len(differences), 'difference')}, {sections.count('limits')} in limits."
    limits = (
        "No limit in a table changed"
        if {"files", "formulas", "keys"} & set(sections)
        else "No limit changed"
    )
    return f"{count(len(differences), 'difference')}. {limits}."


def _sides(old: Side, new: Side, arrow: str) -> str:
    if old.folder:
        return f"{old.folder} {arrow} {new.folder}"
    one, other = old.ruleset, new.ruleset
    names = (
        f"{r.ref}, revision {r.revision}" if one.ref == other.ref else r.ref for r in (one, other)
    )
    return f" {arrow} ".join(names)


def _arrow(page: Page) -> str:
    return "→" if "→".encode(page.encoding, "ignore") else "->"


def write_diff(page: Page, old: Side, new: Side, changes: Sequence[Change]) -> None:
    page.title(_sides(old, new, _arrow(page)))
    for section, listed in groupby(changes, lambda change: change.section):
        page.line()
        page.title(section.capitalize())
        for change in listed:
            page.item(change.text(_arrow(page)))
    page.line()
    page.line(diff_summary(changes))


def diff_markdown(old: Side, new: Side, changes: Sequence[Change]) -> str:
    blocks = [f"## {_sides(old, new, '→')}", diff_summary(changes)]
    for section, listed in groupby(changes, lambda change: change.section):
        rows = [
            [
                *map(markdown.escaped, (c.place, c.subject)),
                *map(markdown.code, (c.old, c.new)),
                c.effect,
            ]
            for c in listed
        ]
        headings = ["Where", "What", "Old", "New", "Effect"]
        blocks += [f"### {section.capitalize()}", markdown.table(headings, rows)]
    return "\n\n".join(blocks) + "\n"


def write_history(page: Page, versions: Sequence[Version]) -> None:
    for index, (ruleset, changes, superseded) in enumerate(versions):
        root = ruleset.file.root
        if index:
            page.line()
        page.title(f"{ruleset.ref}, revision {ruleset.revision}")
        dates = [str(ruleset.effective)] if ruleset.effective else []
        page.line(
            "; ".join(filter(None, [*dates, ruleset.cite, root.get("effective", {}).get("cite")])),
            2,
        )
        if "summary" in root:
            page.line(root["summary"].strip(), 2)
        for number, reason in root.get("revisions", {}).items():
            page.line(f"Revision {number}: {reason.strip()}", 2)
        if superseded:
            page.line(f"Superseded: {', '.join(superseded)}", 2)
        if changes is not None:
            earlier = versions[index - 1].ruleset.ref
            page.line(f"Compared with {earlier}: {diff_summary(changes)}", 2)
            notable = [c for c in changes if c.section not in ("dates", "citations", "wording")]
            for change in notable[:_MOST_IN_HISTORY]:
                page.item(change.text(_arrow(page)))
            if len(notable) > _MOST_IN_HISTORY:
                page.line(f"For the rest: rfcomply rules diff {earlier} {ruleset.ref}", 2)


def write_impact(page: Page, old: Side, new: Side, found: Impact) -> None:
    page.title(_sides(old, new, _arrow(page)))
    if found.moves:
        names = Counter(move.device for move in found.moves)
        rows = [
            [
                move.device if names[move.device] == 1 else f"{move.device} ({move.file})",
                f"{move.old.verdict} {_arrow(page)} {move.new.verdict}"
                if move.flips
                else move.new.verdict,
                ratio_figure(move.old.ratio),
                ratio_figure(move.new.ratio),
                MISSING if move.change is None else f"{move.change:+.3g}",
            ]
            for move in found.moves[:_MOST_MOVES]
        ]
        page.line()
        page.table(
            ["Device", "Verdict", "Old ratio", "New ratio", "Margin (dB)"], rows, right=(2, 3, 4)
        )
        for row, move in zip(rows, found.moves, strict=False):
            if move.details:
                page.line()
                page.line(row[0], style="bold")
                for detail in move.details[:_MOST_IN_HISTORY]:
                    page.item(detail)
                if move.details[_MOST_IN_HISTORY:]:
                    page.item("... and more; --format json lists all")
        if len(found.moves) > _MOST_MOVES:
            page.line(f"... and {len(found.moves) - _MOST_MOVES:,} more; --format json lists all")
    flips = sum(move.flips for move in found.moves)
    page.line()
    others = sum(not move.flips and not move.change for move in found.moves)
    moved = (
        f"{flips:,} with another verdict, {len(found.moves) - flips - others:,} with another margin"
    )
    moved += f", {others:,} with other changes" * bool(others)
    page.line(f"Of {count(found.devices, 'device')}: {moved}.")
    for text in found.unjudged:
        page.line(f"Not evaluated: {text}", style="yellow")


def write_replay(page: Page, replayed: Replay) -> None:
    record = replayed.record
    page.title(record["result"]["device"])
    page.line(
        f"Recorded by rfcomply {record['engine']['version']}, as of {record['options']['as_of']}."
    )
    for item in (*record["options"]["rulesets"], *record["options"].get("markets", [])):
        if "signers" in item:
            page.line(f"{item['ref']} was recorded as signed by {', '.join(item['signers'])}.")
        if approval := item.get("approval"):
            approver = f"{approval['by']} on {approval['date']}"
            page.line(f"{item['ref']} was recorded as approved by {approver}.")
    for part, message in replayed.differences:
        page.item(f"{part}: {message}")
    for message in replayed.refined:
        page.item(f"today's search: {message}")
    for caution in replayed.cautions:
        page.item(f"Caution {caution.id}: {caution.message}", 0)
    revisions = {(item.recorded, item.recorded_revision) for item in replayed.installed}
    for recorded, ruleset, answer, verdict, ratio, revision in replayed.installed:
        if answer == "unavailable":
            page.line(f"No installed rules correspond to {recorded}.")
        else:
            words = "the same answer" if answer == "same" else "a different answer"
            if sum(ref == recorded for ref, _ in revisions) > 1:
                words += f" beside {recorded}#{revision}"
            page.line(
                f"The installed {ruleset} gives {words}: {verdict}, ratio {ratio_figure(ratio)}."
            )
    every = replayed.recomputed["evaluations"]
    shown = [every[m["evaluation"]] for m in replayed.recomputed.get("markets", [])] or every
    if replayed.differences:
        page.verdict(f"ALTERED: {count(len(replayed.differences), 'difference')}", "fail")
    elif not replayed.keeps_verdict:
        verdicts = ", ".join(item["verdict"] for item in shown)
        page.verdict(f"INTACT, but today's search gives another verdict: {verdicts}", "fail")
    else:
        entries = (t for e in shown for t in e["transmitters"] + e["groups"])
        ids = {caution["id"] for entry in entries for caution in entry["cautions"]}
        cautions = sorted(ids | {caution.id for caution in replayed.cautions})
        remark = f", with cautions: {', '.join(cautions)}" if cautions else ""
        verdict = replayed.recomputed.get("strict_verdict", replayed.recomputed["verdict"])
        page.title(
            f"REPRODUCED: {verdict}{' under --strict' * record['options']['strict']}{remark}"
        )


def write_verification(page: Page, found: Verification) -> None:
    for ref, file, state, superseded in found.files:
        if state != "unchanged":
            page.line(f"{ref}: {state}" if ref == file else f"{ref} ({file}): {state}")
        if superseded:
            page.item(f"Caution superseded, {ref}: {superseded}", 0)
    unchanged = sum(status.state == "unchanged" for status in found.files)
    page.line(f"{unchanged} of {count(len(found.files), 'file')} as locked")
    for folder, signature in found.signatures.items():
        page.line(f"{folder}: signature {signature.state}: {signature.message}")
