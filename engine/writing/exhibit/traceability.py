"""Builds an exhibit's last section: the software, the rule files and how they were verified."""

import re
from collections.abc import Iterator

from ...base.version import version
from ...model.result import Result
from ...model.ruleset import Ruleset
from ..text.markets import unverified_values
from .document import Block, DocumentTable, SectionHeading


def traceability(result: Result, input_hash: str) -> Iterator[Block]:
    requested = _requested_rules(result)
    rulesets = [ruleset for ruleset, _ in requested]
    labels = dict.fromkeys(ruleset.label for ruleset in rulesets)
    rulesets += [evaluation.ruleset for evaluation in result.shown]
    by_hash = {ruleset.sha256: ruleset for ruleset in rulesets}
    distinct_rulesets = list(by_hash.values())
    rows = [
        ["Made with", f"rfcomply {version()}"],
        # These two are written as the flags take them, so that the exhibit can be read back.
        ["Ruleset", ", ".join(labels)],
        ["Tier", _tier_text(requested)],
    ]
    rows += [["Rule file", _rule_file_text(ruleset)] for ruleset in distinct_rulesets]
    rows.append(["Input", f"SHA-256 {input_hash}"])
    rows += _approval_rows(distinct_rulesets)
    rows += _remark_rows(distinct_rulesets)
    if unverified := unverified_values(result):
        rows.append(["Verification", f"Not verified against the official text: {unverified}."])
    yield SectionHeading("Traceability")
    yield DocumentTable([], rows, is_note=True)


def _requested_rules(result: Result) -> list[tuple[Ruleset, str]]:
    """Return the markets, and the rulesets that were named outright, each with its tier."""
    requested = []
    tried_by_markets: set[int] = set()
    for market in result.markets:
        requested.append((market.rules, market.tier))
        tried_by_markets.update(range(market.start, market.start + len(market.tried)))
    for index, evaluation in enumerate(result.evaluations):
        if index not in tried_by_markets:
            requested.append((evaluation.ruleset, evaluation.tier))
    return requested


def _tier_text(requested: list[tuple[Ruleset, str]]) -> str:
    """Write the tiers as --tier takes them: one for all the rules, or one for each."""
    tier_by_id: dict[str, str] = {}
    for ruleset, tier in requested:
        if tier_by_id.setdefault(ruleset.id, tier) != tier:
            tier_by_id[ruleset.id] = "all"
    tiers = set(tier_by_id.values())
    if len(tiers) == 1:
        return tiers.pop()
    return ", ".join(f"{ruleset_id}={tier}" for ruleset_id, tier in tier_by_id.items())


def _rule_file_text(ruleset: Ruleset) -> str:
    text = f"{ruleset.ref}, revision {ruleset.revision}"
    if ruleset.signers:
        text += f", signed by {', '.join(ruleset.signers)}"
    return f"{text}. SHA-256 {ruleset.sha256}"


def _approval_rows(rulesets: list[Ruleset]) -> Iterator[list[str]]:
    refs_by_approval: dict[str, list[str]] = {}
    for ruleset in rulesets:
        if approval := ruleset.approval:
            refs_by_approval.setdefault(f"{approval.by} on {approval.date}", []).append(ruleset.ref)
    for who_and_when, refs in refs_by_approval.items():
        yield ["Rules approved", f"By {who_and_when}: {', '.join(refs)}"]


def _remark_rows(rulesets: list[Ruleset]) -> list[list[str]]:
    """Return a row for each distinct caution about the rule files."""
    remarks = []
    for ruleset in rulesets:
        remarks += [_without_commands(caution.message) for caution in ruleset.file_cautions]
    return [["Remark", remark] for remark in dict.fromkeys(remarks)]


def _without_commands(message: str) -> str:
    """Drop the sentences that say what to run, which the engineer has read in the terminal."""
    sentences = re.split(r"(?<=\.) ", message)
    shortened = " ".join(sentence for sentence in sentences if "'rfcomply " not in sentence)
    return shortened or message
