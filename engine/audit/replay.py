"""Recomputes a record from that file alone, and says what differs."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..base.arguments import as_path
from ..base.documents import parse_document
from ..base.errors import InputError, Problem
from ..explaining.market_results import judge_plans
from ..jobs.evaluate import evaluate_request
from ..jobs.request import Request, full_job, joint_vocabulary
from ..judging.markets import Plan
from ..judging.rows import Job
from ..model.device import Device, device_from_json
from ..model.market import MarketOption
from ..model.result import evaluation_json, worst
from ..model.rulefile import RuleFile
from ..model.ruleset import Approval, Caution
from ..rulebook.catalog import Catalog
from ..rulebook.linking import among, gather, link
from ..rulebook.loading import load_named, superseded
from ..rulebook.locations import Folders
from .record import damaged, read_record, section_digests
from .replay_comparison import Recorded, answers, compare, differing

_PARTS = {"device": "input", "options": "input", "result": "result"}


class Difference(NamedTuple):
    part: str  # input, rule or result
    message: str


class Installed(NamedTuple):
    """What rules that are installed now make of the recorded device."""

    recorded: str
    ruleset: str | None
    answer: Literal["same", "different", "unavailable"]
    verdict: str | None = None
    ratio: float | None = None
    recorded_revision: int | None = None


class Replay(NamedTuple):
    record: dict[str, Any]
    recomputed: dict[str, Any]
    differences: list[Difference]
    refined: list[str]  # sound figures that today's searches find otherwise
    installed: list[Installed]
    cautions: list[Caution]  # about the recorded rules, as they stand today
    unread: list[Problem]  # of the installed rules

    @property
    def reproduced(self) -> bool:
        return not self.differences and self.keeps_verdict

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "reproduced": self.reproduced,
            **{k: self.recomputed[k] for k in ("strict", "strict_verdict") if k in self.recomputed},
            "differences": [item._asdict() for item in self.differences],
            "refined": self.refined,
            "cautions": [item._asdict() for item in self.cautions],
            "installed": [item._asdict() for item in self.installed],
            "result": self.recomputed,
        }

    @property
    def keeps_verdict(self) -> bool:
        verdicts = (
            [item["verdict"] for item in result["evaluations"]]
            for result in (self.record["result"], self.recomputed)
        )
        return next(verdicts) == next(verdicts)


def replay(path: str | os.PathLike[str], *, rules: Folders = ()) -> Replay:
    """Recompute a record. `reproduced` tells whether it holds, and `differences` what does not."""
    # A record needs no other file, so a fault in those only limits the second opinion.
    unread: list[Problem] = []
    path, catalog = as_path(path), Catalog(rules, unread)
    record = read_record(path)
    differences = [
        Difference(_PARTS[section], f"the {section} section has been altered")
        for section, found in section_digests(record).items()
        if found != record["sha256"][section]
    ]
    jobs, markets = _recorded_jobs(path, record, differences)
    plans = list(_plans(path, jobs, markets, record["options"].get("markets", [])))
    try:
        device = device_from_json(record["device"], joint_vocabulary(job.ruleset for job in jobs))
    except InputError as error:
        raise damaged(path, error.problems[0].message) from None
    recomputed = replace(
        judge_plans(plans, device, False), strict=record["options"]["strict"]
    ).to_dict()
    stored = record["result"]["evaluations"]
    if not _follows(record["result"], recomputed):
        differences.append(
            Difference("result", "the overall verdict does not match the evaluations")
        )
    refined: list[str] = []
    installed: list[Installed] = []
    for job, old, new in zip(jobs, stored, recomputed["evaluations"], strict=False):
        ref, found = job.ruleset.ref, compare(job, device, old, new)
        if any(old["ruleset"][key] != new["ruleset"][key] for key in ("id", "version", "sha256")):
            differences.append(Difference("rule", f"{ref} does not have the result's hash"))
        if old["ruleset"].get("approval") != new["ruleset"].get("approval"):
            differences.append(Difference("rule", f"{ref} does not have the result's approval"))
        differences += [Difference("result", f"{ref} {line}") for line in found.altered]
        refined += [f"{ref} {line}" for line in found.refined]
    answers_of = (market["evaluation"] for market in recomputed.get("markets", []))
    for job, index in zip(markets, answers_of, strict=True) if markets else zip(jobs, count()):
        installed += _installed(catalog, job, device, stored[index]) if index < len(stored) else []
    files = dict.fromkeys(file for job in (*jobs, *markets) for file in job.ruleset.files)
    caution = superseded(catalog, (_as_installed(catalog, file) for file in files))
    return Replay(
        record, recomputed, differences, refined, installed, [caution] if caution else [], unread
    )


def _recorded_jobs(
    path: Path, record: dict[str, Any], differences: list[Difference]
) -> tuple[list[Job], list[Job]]:
    """Those of its rulesets, and of its markets."""
    held = []
    for entry in record["rules"]:
        file = RuleFile(parse_document(entry["text"], f"{path}[{entry['ref']}]"))
        held.append((entry["ref"], entry["sha256"], file))
        if file.content_sha256 != entry["sha256"]:
            differences.append(Difference("rule", f"{entry['ref']} has been altered"))
    jobs = []
    rulesets = record["options"]["rulesets"]
    for entry in (*rulesets, *record["options"].get("markets", [])):
        files = {ref: file for ref, sha256, file in held if sha256 in entry.get("files", [sha256])}
        if entry["ref"] not in files:
            raise damaged(path, f"it does not contain {entry['ref']}")
        cautions = tuple(Caution(**caution) for caution in entry["cautions"])
        ruleset = link(gather(files[entry["ref"]], among(files)))
        ruleset = replace(
            ruleset,
            file_cautions=cautions,
            signers=tuple(entry.get("signers", ())),
            approval=_recorded_approval(path, entry),
        )
        jobs.append(full_job(ruleset, entry.get("tier", record["options"]["tier"])))
    return jobs[: len(rulesets)], jobs[len(rulesets) :]


def _recorded_approval(path: Path, entry: dict[str, Any]) -> Approval | None:
    if "approval" not in entry:
        return None
    try:
        return Approval(entry["approval"]["by"], date.fromisoformat(entry["approval"]["date"]))
    except ValueError:
        raise damaged(path, f"the approval of {entry['ref']} has no valid date") from None


def _plans(path: Path, jobs: list[Job], markets: list[Job], entries: list[Any]) -> Iterator[Plan]:
    done = 0
    for market, entry in zip(markets, entries, strict=True):
        start, tried, options = (
            int(entry["start"]),
            list(map(int, entry["tried"])),
            market.ruleset.options,
        )
        if not done <= start <= len(jobs) - len(tried) or max(tried) >= len(options):
            raise damaged(path, "a market names a ruleset that is not there")
        yield from map(Plan, jobs[done:start])
        own = {
            id(options[position]): job for position, job in zip(tried, jobs[start:], strict=False)
        }
        yield Plan(market, partial(_job_of, own))
        done = start + len(tried)
    yield from map(Plan, jobs[done:])


def _job_of(own: dict[int, Job], option: MarketOption) -> Job | None:
    return own.get(id(option))


def _follows(stored: dict[str, Any], fresh: dict[str, Any]) -> bool:
    """Whether the answers for the markets and for the whole are those of the evaluations."""

    def outline(result: dict[str, Any]) -> list[Any]:
        return [result["verdict"], [(m["id"], m["verdict"]) for m in result.get("markets", [])]]

    verdicts = [[item["verdict"] for item in result["evaluations"]] for result in (stored, fresh)]
    if verdicts[0] == verdicts[1]:
        if outline(stored) != outline(fresh):
            return False
        pairs = zip(stored.get("markets", []), fresh.get("markets", []), strict=True)
        return all(_same_tests(old, new, "questions" in stored) for old, new in pairs)
    # A finer search may have turned one, which is told apart from an alteration elsewhere.
    speaking = stored.get("markets", stored["evaluations"])
    is_whole = "markets" in stored or len(verdicts[0]) == len(verdicts[1])
    return is_whole and stored["verdict"] == worst(item["verdict"] for item in speaking)


def _same_tests(stored: dict[str, Any], fresh: dict[str, Any], has_questions: bool) -> bool:
    """Before there were questions, a market named more tests, and showed its first ruleset."""
    old = [(item["transmitter"], item.get("position"), item["test"]) for item in stored["owed"]]
    new = [(item["transmitter"], item.get("position"), item["test"]) for item in fresh["owed"]]
    if has_questions or stored["verdict"] != "inconclusive":
        return old == new and stored["evaluation"] == fresh["evaluation"]
    return set(new) <= set(old)


def _as_installed(catalog: Catalog, file: RuleFile) -> RuleFile:
    """A bundled file supersedes no user's file that only shares its name."""
    ours = catalog.find_bundled(file.full_ref)
    if ours and ours.content_sha256 == file.content_sha256:
        return ours
    newest = catalog.newest(file)
    return newest if newest.is_bundled else file


def _installed(catalog: Catalog, job: Job, device: Device, stored: Recorded) -> Iterator[Installed]:
    """Under the same version as it now stands, and under the one in force today."""
    recorded, found = job.ruleset.ref, {}
    for name in (recorded, job.ruleset.id):
        with suppress(InputError):
            ruleset = load_named(catalog, name)
            if ruleset.ref in found:
                continue
            job.ruleset.vocabulary.joined(ruleset.vocabulary)  # refuses a key that changed its kind
            (fresh,) = evaluate_request(
                device, Request(ruleset, job.tier).among(catalog), None, False
            ).shown
            is_same = not differing(answers(stored), answers(evaluation_json(fresh)))
            found[ruleset.ref] = Installed(
                recorded,
                ruleset.ref,
                "same" if is_same else "different",
                fresh.verdict,
                fresh.ratio,
                job.ruleset.revision,
            )
    yield from found.values() or [Installed(recorded, None, "unavailable")]
