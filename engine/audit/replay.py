"""Recomputes a record from that file alone, and says what differs."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from ..base.arguments import as_path
from ..base.errors import InputError, Problem
from ..explaining.market_results import judge_plans
from ..jobs.evaluate import evaluate_request
from ..jobs.request import Request, joint_vocabulary
from ..judging.rows import Job
from ..model.device import Device, device_from_json
from ..model.result import evaluation_json, worst
from ..model.rulefile import RuleFile
from ..model.ruleset import Caution, Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.loading import load_named, superseded
from ..rulebook.locations import Folders
from .record import damaged_record_error, read_record, section_digests
from .recorded_rules import RecordedRules, restore_rules
from .replay_comparison import JsonObject, compare_evaluations, differing_facts, verdicts_and_ratios

_PART_BY_SECTION = {"device": "input", "options": "input", "result": "result"}


class Difference(NamedTuple):
    """One sign that a record has been altered."""

    part: str  # input, rule or result
    message: str


class Installed(NamedTuple):
    """The result that rules which are installed now give for the recorded device."""

    recorded: str  # the recorded ruleset or market
    ruleset: str | None  # the installed one
    answer: Literal["same", "different", "unavailable"]
    verdict: str | None = None
    ratio: float | None = None
    recorded_revision: int | None = None


class Replay(NamedTuple):
    """A record, its recomputed result, and how the two differ."""

    record: dict[str, Any]
    recomputed: dict[str, Any]
    differences: list[Difference]
    refined: list[str]  # recorded values that are sound, though today's searches find others
    installed: list[Installed]
    cautions: list[Caution]  # about the recorded rules, as they stand today
    unread: list[Problem]  # in installed rule files that had to be left out

    @property
    def reproduced(self) -> bool:
        """Tell whether the record is unaltered, and its verdicts are found again."""
        return not self.differences and self.keeps_verdict

    @property
    def keeps_verdict(self) -> bool:
        """Tell whether each evaluation has its recorded verdict when it is recomputed."""
        return _verdicts_in(self.record["result"]) == _verdicts_in(self.recomputed)

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {"format": 1, "reproduced": self.reproduced}
        for key in ("strict", "strict_verdict"):
            if key in self.recomputed:
                content[key] = self.recomputed[key]
        return content | {
            "differences": [difference._asdict() for difference in self.differences],
            "refined": self.refined,
            "cautions": [caution._asdict() for caution in self.cautions],
            "installed": [answer._asdict() for answer in self.installed],
            "result": self.recomputed,
        }


def replay(path: str | os.PathLike[str], *, rules: Folders = ()) -> Replay:
    """Recompute a record. `reproduced` tells whether it holds, and `differences` what does not."""
    path = as_path(path)
    # A record needs no other file, so a fault in an installed one only limits `installed`.
    unread: list[Problem] = []
    catalog = Catalog(rules, unread)
    record = read_record(path)
    differences = list(_altered_sections(record))
    recorded_rules = restore_rules(path, record)
    for ref in recorded_rules.altered_refs:
        differences.append(Difference("rule", f"{ref} has been altered"))

    jobs = recorded_rules.ruleset_jobs
    try:
        device = device_from_json(record["device"], joint_vocabulary(job.ruleset for job in jobs))
    except InputError as error:
        raise damaged_record_error(path, error.problems[0].message) from None
    result = judge_plans(recorded_rules.plans, device, explain=False)
    recomputed = replace(result, strict=record["options"]["strict"]).to_dict()

    if not _has_consistent_verdicts(record["result"], recomputed):
        message = "the overall verdict does not match the evaluations"
        differences.append(Difference("result", message))
    refined: list[str] = []
    evaluations = record["result"]["evaluations"]
    for job, old, new in zip(jobs, evaluations, recomputed["evaluations"], strict=False):
        ref = job.ruleset.ref
        comparison = compare_evaluations(job, device, old, new)
        differences += _ruleset_differences(ref, old["ruleset"], new["ruleset"])
        differences += [Difference("result", f"{ref} {line}") for line in comparison.altered]
        refined += [f"{ref} {line}" for line in comparison.refined]

    installed: list[Installed] = []
    for job, position in _requested_jobs(recorded_rules, recomputed):
        if position < len(evaluations):
            installed += _installed_answers(catalog, job, device, evaluations[position])
    cautions = _superseded_cautions(catalog, recorded_rules)
    return Replay(record, recomputed, differences, refined, installed, cautions, unread)


# Whether the record has been altered


def _altered_sections(record: JsonObject) -> Iterator[Difference]:
    for section, digest in section_digests(record).items():
        if digest != record["sha256"][section]:
            yield Difference(_PART_BY_SECTION[section], f"the {section} section has been altered")


def _ruleset_differences(
    ref: str, recorded: JsonObject, recomputed: JsonObject
) -> Iterator[Difference]:
    """Compare the ruleset that a recorded evaluation names with the one that the record holds."""
    if any(recorded[key] != recomputed[key] for key in ("id", "version", "sha256")):
        yield Difference("rule", f"{ref} does not have the result's hash")
    if recorded.get("approval") != recomputed.get("approval"):
        yield Difference("rule", f"{ref} does not have the result's approval")


def _verdicts_in(result: JsonObject) -> list[str]:
    return [evaluation["verdict"] for evaluation in result["evaluations"]]


def _has_consistent_verdicts(recorded: JsonObject, recomputed: JsonObject) -> bool:
    """Tell whether the overall verdict and those of the markets follow from the evaluations."""
    if _verdicts_in(recorded) == _verdicts_in(recomputed):
        return recorded["verdict"] == recomputed["verdict"] and _markets_agree(recorded, recomputed)
    # A finer search may have changed a verdict, and `compare_evaluations` tells that from an
    # alteration. Here the record need only agree with itself.
    if "markets" in recorded:
        deciding = recorded["markets"]
    elif len(recorded["evaluations"]) == len(recomputed["evaluations"]):
        deciding = recorded["evaluations"]
    else:
        return False
    overall_verdict: str = recorded["verdict"]
    return overall_verdict == worst(entry["verdict"] for entry in deciding)


def _markets_agree(recorded: JsonObject, recomputed: JsonObject) -> bool:
    """Tell whether each market has the same verdict, required tests and deciding evaluation."""
    old_markets = recorded.get("markets", [])
    new_markets = recomputed.get("markets", [])
    if len(old_markets) != len(new_markets):
        return False
    for old, new in zip(old_markets, new_markets, strict=True):
        if old["id"] != new["id"] or old["verdict"] != new["verdict"]:
            return False
        old_tests = _required_tests(old)
        new_tests = _required_tests(new)
        if "questions" not in recorded and old["verdict"] == "inconclusive":
            # In a record without questions, a market names more tests and shows its first ruleset.
            agrees = set(new_tests) <= set(old_tests)
        else:
            agrees = old_tests == new_tests and old["evaluation"] == new["evaluation"]
        if not agrees:
            return False
    return True


class _RecordedTest(NamedTuple):
    """What identifies a required test. The wording of its message may change."""

    transmitter: str
    position: str | None
    test: str


def _required_tests(market: JsonObject) -> list[_RecordedTest]:
    tests = []
    for entry in market["owed"]:
        tests.append(_RecordedTest(entry["transmitter"], entry.get("position"), entry["test"]))
    return tests


# What the installed rules give


def _requested_jobs(rules: RecordedRules, recomputed: JsonObject) -> list[tuple[Job, int]]:
    """Return the markets, or else the rulesets, each with the position of its evaluation."""
    if not rules.market_jobs:
        return [(job, position) for position, job in enumerate(rules.ruleset_jobs)]
    positions = [market["evaluation"] for market in recomputed.get("markets", [])]
    return list(zip(rules.market_jobs, positions, strict=True))


def _installed_answers(
    catalog: Catalog, job: Job, device: Device, recorded: JsonObject
) -> list[Installed]:
    """Evaluate under the same version as it now stands, and under the version in force today."""
    answers: dict[str, Installed] = {}
    for name in (job.ruleset.ref, job.ruleset.id):
        with suppress(InputError):
            ruleset = load_named(catalog, name)
            if ruleset.ref not in answers:
                answers[ruleset.ref] = _answer_under(ruleset, catalog, job, device, recorded)
    if not answers:
        return [Installed(job.ruleset.ref, None, "unavailable")]
    return list(answers.values())


def _answer_under(
    ruleset: Ruleset, catalog: Catalog, recorded_job: Job, device: Device, recorded: JsonObject
) -> Installed:
    """Evaluate the device under an installed ruleset, and raise if that cannot be done."""
    recorded_ruleset = recorded_job.ruleset
    recorded_ruleset.vocabulary.joined(ruleset.vocabulary)  # refuses a key that changed its kind
    request = Request(ruleset, recorded_job.tier).among(catalog)
    (evaluation,) = evaluate_request(device, request, distance=None, explain=False).shown
    differences = differing_facts(
        verdicts_and_ratios(recorded), verdicts_and_ratios(evaluation_json(evaluation))
    )
    return Installed(
        recorded_ruleset.ref,
        ruleset.ref,
        "different" if differences else "same",
        evaluation.verdict,
        evaluation.ratio,
        recorded_ruleset.revision,
    )


def _superseded_cautions(catalog: Catalog, rules: RecordedRules) -> list[Caution]:
    """Return a caution if a recorded rule file has since been corrected."""
    files: list[RuleFile] = []
    for job in (*rules.ruleset_jobs, *rules.market_jobs):
        files += job.ruleset.files
    installed_files = [_as_installed(catalog, file) for file in dict.fromkeys(files)]
    caution = superseded(catalog, installed_files)
    return [caution] if caution else []


def _as_installed(catalog: Catalog, file: RuleFile) -> RuleFile:
    """Return the file whose later revisions count as corrections of a recorded file."""
    bundled = catalog.find_bundled(file.full_ref)
    if bundled and bundled.content_sha256 == file.content_sha256:
        return bundled
    # A bundled file supersedes no user's file that only shares its name. Returning the newest
    # revision itself keeps the caution away.
    newest = catalog.newest(file)
    return newest if newest.is_bundled else file
