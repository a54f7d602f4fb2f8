"""Rebuilds, from a record alone, the rulesets and markets under which it was evaluated."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from ..base.documents import parse_document
from ..jobs.request import full_job
from ..judging.markets import Plan
from ..judging.rows import Job
from ..model.rulefile import RuleFile
from ..model.ruleset import Approval, Caution
from ..rulebook.linking import among, gather, link
from .record import damaged_record_error


class RecordedRules(NamedTuple):
    """The rules of a record, ready to evaluate its device again."""

    ruleset_jobs: list[Job]  # one for each recorded evaluation
    market_jobs: list[Job]
    plans: list[Plan]
    altered_refs: list[str]  # the files whose text does not have its recorded hash


class _RecordedFile(NamedTuple):
    """A rule file in a record, with the name and the hash that the record gives for it."""

    ref: str
    sha256: str
    file: RuleFile


def restore_rules(path: Path, record: dict[str, Any]) -> RecordedRules:
    """Link the rule files that a record holds. `path` names the record in errors."""
    files = []
    altered_refs = []
    for entry in record["rules"]:
        file = RuleFile(parse_document(entry["text"], f"{path}[{entry['ref']}]"))
        files.append(_RecordedFile(entry["ref"], entry["sha256"], file))
        if file.content_sha256 != entry["sha256"]:
            altered_refs.append(entry["ref"])
    options = record["options"]
    tier = options["tier"]
    market_entries = options.get("markets", [])
    ruleset_jobs = [_restore_job(path, entry, files, tier) for entry in options["rulesets"]]
    market_jobs = [_restore_job(path, entry, files, tier) for entry in market_entries]
    plans = _restore_plans(path, ruleset_jobs, market_jobs, market_entries)
    return RecordedRules(ruleset_jobs, market_jobs, plans, altered_refs)


def _restore_job(
    path: Path, entry: dict[str, Any], recorded_files: list[_RecordedFile], default_tier: str
) -> Job:
    """Return the job of one ruleset or market in the record's options."""
    # Two rulesets may use different revisions of one file. The hashes tell which is whose.
    files = {}
    for recorded in recorded_files:
        if "files" not in entry or recorded.sha256 in entry["files"]:
            files[recorded.ref] = recorded.file
    if entry["ref"] not in files:
        raise damaged_record_error(path, f"it does not contain {entry['ref']}")
    cautions = tuple(Caution(**caution) for caution in entry["cautions"])
    ruleset = replace(
        link(gather(files[entry["ref"]], among(files))),
        file_cautions=cautions,
        signers=tuple(entry.get("signers", ())),
        approval=_restore_approval(path, entry),
    )
    return full_job(ruleset, entry.get("tier", default_tier))


def _restore_approval(path: Path, entry: dict[str, Any]) -> Approval | None:
    if "approval" not in entry:
        return None
    try:
        return Approval(entry["approval"]["by"], date.fromisoformat(entry["approval"]["date"]))
    except ValueError:
        cause = f"the approval of {entry['ref']} has no valid date"
        raise damaged_record_error(path, cause) from None


def _restore_plans(
    path: Path, ruleset_jobs: list[Job], market_jobs: list[Job], market_entries: list[Any]
) -> list[Plan]:
    """Return a plan for each market, and for each ruleset that was named outright, in order.

    A market's rulesets are consecutive among `ruleset_jobs`. Its entry has the position of the
    first in `start`, and the positions of their options in the market in `tried`.
    """
    plans = []
    next_job = 0
    for market, entry in zip(market_jobs, market_entries, strict=True):
        start = int(entry["start"])
        option_positions = [int(position) for position in entry["tried"]]
        end = start + len(option_positions)
        has_jobs = next_job <= start and end <= len(ruleset_jobs)
        if not has_jobs or max(option_positions) >= len(market.ruleset.options):
            raise damaged_record_error(path, "a market names a ruleset that is not there")
        plans += [Plan(job) for job in ruleset_jobs[next_job:start]]
        plans.append(_market_plan(market, option_positions, ruleset_jobs[start:end]))
        next_job = end
    plans += [Plan(job) for job in ruleset_jobs[next_job:]]
    return plans


def _market_plan(market: Job, option_positions: list[int], jobs: list[Job]) -> Plan:
    # Two options of a market may be equal, so each is known by its identity.
    job_by_option_id = {}
    for position, job in zip(option_positions, jobs, strict=True):
        job_by_option_id[id(market.ruleset.options[position])] = job
    return Plan(market, lambda option: job_by_option_id.get(id(option)))
