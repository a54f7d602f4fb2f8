"""An exhibit's last section: the software and the rule files, and how far they were verified."""

import re
from collections.abc import Iterator

from ...base.version import version
from ...model.result import Result
from ...model.ruleset import Ruleset
from ..text.markets import unverified
from .document import Block, DocumentTable, SectionHeading


def traceability(result: Result, input_hash: str) -> Iterator[Block]:
    """Ruleset and Tier are written as the flags take them, so that the exhibit can be read back."""
    asked = _asked(result)
    used = {ruleset.sha256: ruleset for ruleset, _ in asked}
    used |= {item.ruleset.sha256: item.ruleset for item in result.shown}
    rows = [
        ["Made with", f"rfcomply {version()}"],
        ["Ruleset", ", ".join(dict.fromkeys(ruleset.label for ruleset, _ in asked))],
        ["Tier", _tiers(asked)],
        *(["Rule file", _about(ruleset)] for ruleset in used.values()),
        ["Input", f"SHA-256 {input_hash}"],
    ]
    approved: dict[str, list[str]] = {}
    remarks: dict[str, None] = {}
    for ruleset in used.values():
        if ruleset.approval:
            by, day = ruleset.approval
            approved.setdefault(f"{by} on {day}", []).append(ruleset.ref)
        remarks.update(dict.fromkeys(_without_commands(c.message) for c in ruleset.file_cautions))
    for approver, names in approved.items():
        rows.append(["Rules approved", f"By {approver}: {', '.join(names)}"])
    rows += (["Remark", remark] for remark in remarks)
    if names_of_values := unverified(result):
        rows.append(["Verification", f"Not verified against the official text: {names_of_values}."])
    yield SectionHeading("Traceability")
    yield DocumentTable([], rows, is_note=True)


def _without_commands(message: str) -> str:
    """What to run is advice for the engineer, who has it in the terminal."""
    sentences = re.split(r"(?<=\.) ", message)
    return " ".join(sentence for sentence in sentences if "'rfcomply " not in sentence) or message


def _asked(result: Result) -> list[tuple[Ruleset, str]]:
    """Return the markets, and the rulesets that were named outright, each with its tier."""
    asked = [(market.rules, market.tier) for market in result.markets]
    of_markets = {market.start + n for market in result.markets for n in range(len(market.tried))}
    for number, evaluation in enumerate(result.evaluations):
        if number not in of_markets:
            asked.append((evaluation.ruleset, evaluation.tier))
    return asked


def _tiers(asked: list[tuple[Ruleset, str]]) -> str:
    words: dict[str, str] = {}
    for ruleset, tier in asked:
        words[ruleset.id] = tier if words.get(ruleset.id, tier) == tier else "all"
    if len(set(words.values())) == 1:
        return min(words.values())
    return ", ".join(f"{name}={tier}" for name, tier in words.items())


def _about(ruleset: Ruleset) -> str:
    signed = f", signed by {', '.join(ruleset.signers)}" if ruleset.signers else ""
    return f"{ruleset.ref}, revision {ruleset.revision}{signed}. SHA-256 {ruleset.sha256}"
