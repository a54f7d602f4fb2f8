"""Judges the user's devices under both sides, and lists those whose results change."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...base.bands import BANDS
from ...base.documents import Map, read_document
from ...base.errors import InputError, Problem, each
from ...base.files import file_error
from ...jobs.batch_devices import NamedDevices, read_device_batches
from ...jobs.request import ALL_TIERS, Request
from ...judging.markets import Plan
from ...model.result import VERDICTS
from ...model.rulefile import data_sha256, id_in
from ...model.ruleset import Ruleset
from ...reading.options import WORKBOOKS, ReadOptions
from ...rulebook.locations import defaults
from .pairing import (
    Pair,
    differing_files,
    is_superseded_name,
    pair_by_name,
    pair_label,
    pair_tiers,
    parse_tier_option,
    rulesets_tried_by,
)
from .sides import Side, Sides
from .verdict_changes import VerdictChange, verdict_changes

_DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")
_DEVICE_SUFFIXES = (*_DOCUMENT_SUFFIXES, ".csv", ".tsv", *WORKBOOKS, ".parquet")
_HIDDEN_PREFIXES = (".", "~$")
# Rule files, records and results lie beside devices, and are known by these keys.
_KEYS_OF_OTHER_FILES = ({"id", "version"}, {"engine", "result"}, {"evaluations"})
_NO_CHOICE = Pair(None, None)


class Impact(NamedTuple):
    """What a change of rules does to a set of devices."""

    devices: int  # how many were judged
    moves: list[VerdictChange]  # other verdicts first, and the worst of each kind first
    notes: list[str]
    unjudged: list[str]  # differences whose effect was not worked out


class _ImpactCase(NamedTuple):
    """One way to judge the devices, with a request for each side."""

    requests: Pair[Request]
    shows_rules: bool = False  # the output names the rules after each device
    any_tier: bool = False  # rules that lack the device's tier are tried in all of theirs


class _FileImpact(NamedTuple):
    device_count: int
    changes: list[VerdictChange]


def impact(sides: Sides, paths: Sequence[Path], request: Request, options: ReadOptions) -> Impact:
    """Judge the devices in some files and folders under both sides.

    `request` has the tier, and the markets if the sides are to be judged within those.
    """
    old_side, _ = sides
    request = replace(request, runs_examples=False)
    if old_side.folder:
        cases = list(_cases_for_folders(sides, request))
        unjudged = list(_unjudged_differences(sides))
    else:
        cases = [_case_for_rulesets(sides, request)]
        unjudged = []
    notes: list[str] = []
    files = _device_files(paths, notes)
    device_count = 0
    changes = []
    for file_impact in each(lambda path: _judge_file(path, cases, options, notes), files):
        device_count += file_impact.device_count
        changes += file_impact.changes
    changes.sort(key=_worst_first)
    return Impact(device_count, changes, list(dict.fromkeys(notes)), unjudged)


def _worst_first(change: VerdictChange) -> tuple[int, float]:
    """Return a key that sorts other verdicts first, by the new verdict, and then by margin lost."""
    margin_change = change.change or 0
    if change.flips:
        return -VERDICTS.index(change.new.verdict), margin_change
    return 1, margin_change


# The ways to judge the devices


def _case_for_rulesets(sides: Sides, request: Request) -> _ImpactCase:
    """Judge under the two rulesets. In a market, each takes the place of the old ruleset."""
    old_side, new_side = sides
    rulesets = Pair(old_side.ruleset, new_side.ruleset)
    if request.tier != ALL_TIERS:
        pair_tiers(rulesets, request.tier)  # refuses a tier that a side lacks
    if request.market is None:
        return _ImpactCase(_requests_for(sides, request, rulesets))
    requests = _requests_for(sides, request)
    names = set()
    for market in requests.old.rulesets():
        for option in market.options:
            if id_in(option.ruleset) == rulesets.old.id:
                names.add(option.ruleset)
    if not names:
        message = f"these markets do not try {rulesets.old.id}"
        raise InputError(Problem(message, "leave out --market"))
    for name in names:
        requests.old.stand_in(name, rulesets.old)
        requests.new.stand_in(name, rulesets.new)
    return _ImpactCase(requests, shows_rules=True)


def _cases_for_folders(sides: Sides, request: Request) -> Iterator[_ImpactCase]:
    """Judge under the markets named; or else under each device's rules, and all that changed."""
    yield _ImpactCase(_requests_for(sides, request), shows_rules=True)
    if request.market:
        return
    old_side, new_side = sides
    changed_names = set(differing_files(sides))
    for name, (old, new) in pair_by_name(old_side.rulesets, new_side.rulesets).items():
        if old is None or new is None or is_superseded_name(name):
            continue
        if old.file.is_library or new.file.is_library:
            continue
        names = {name, *rulesets_tried_by(old, old_side), *rulesets_tried_by(new, new_side)}
        if names & changed_names:
            requests = _requests_for(sides, request, Pair(old, new))
            yield _ImpactCase(requests, shows_rules=True, any_tier=True)


def _requests_for(
    sides: Sides, request: Request, rulesets: Pair[Ruleset | None] = _NO_CHOICE
) -> Pair[Request]:
    """Return a copy of the request for each side, with that side's tier, ruleset and catalog."""
    old_side, new_side = sides
    tiers: Pair[str | None] = _NO_CHOICE
    if request.tier:
        tiers = parse_tier_option(request.tier)
    return Pair(
        replace(request, tier=tiers.old, ruleset=rulesets.old).among(old_side.catalog),
        replace(request, tier=tiers.new, ruleset=rulesets.new).among(new_side.catalog),
    )


def _unjudged_differences(sides: Sides) -> Iterator[str]:
    """Yield the differences between two folders whose effect on devices cannot be worked out."""
    old_side, new_side = sides
    if _bands_hash(old_side) != _bands_hash(new_side):
        yield "The band tables differ, and devices were read with the installed one."
    for name, (old, new) in differing_files(sides).items():
        if (old is None or new is None) and not is_superseded_name(name):
            yield f"{name} is in one folder only."


def _bands_hash(side: Side) -> str:
    return data_sha256(side.data.get(BANDS, Map()))


# Judging one file


def _judge_file(
    path: Path, cases: list[_ImpactCase], options: ReadOptions, notes: list[str]
) -> _FileImpact:
    """Judge a file's devices in every case, and add to `notes` what reading it gives."""
    options = _options_for(path, options)
    changes: list[VerdictChange] = []
    already_judged = set()  # two cases may come to the same rules and tier
    device_count = 0
    for case in cases:
        device_count = 0
        for devices in read_device_batches(path, options, _reading_request(case.requests)):
            notes += [f"{path}: {note}" for note in devices.notes]
            plan_pairs = _pair_plans(case, devices)
            shows_rules = case.shows_rules or len(plan_pairs) > 1
            for plans in plan_pairs:
                # The number of devices before a batch identifies it within the file.
                batch_and_rules = (device_count, plans.old.named.ruleset.ref, plans.old.named.tier)
                if batch_and_rules in already_judged:
                    continue
                already_judged.add(batch_and_rules)
                name_suffix = f" ({_rules_label(plans)})" if shows_rules else ""
                changes += verdict_changes(devices, plans, str(path), name_suffix)
            device_count += len(devices.names)
    return _FileImpact(device_count, changes)


def _options_for(path: Path, options: ReadOptions) -> ReadOptions:
    """Drop the options that do not apply to this kind of file, as one set serves all the files."""
    suffix = path.suffix.lower()
    if suffix not in WORKBOOKS:
        options = options._replace(sheet=None)
    if suffix in _DOCUMENT_SUFFIXES:
        options = options._replace(columns=())
    return options


def _reading_request(requests: Pair[Request]) -> Request:
    """Return a request under which a file is read with the device keys of both sides."""
    rulesets = []
    for request in requests:
        if request.names_rules:
            rulesets += request.rulesets()
    reading = Request(rulesets or None, requests.old.tier, requests.old.as_of, runs_examples=False)
    return reading.among(requests.new.catalog)


def _pair_plans(case: _ImpactCase, devices: NamedDevices) -> list[Pair[Plan]]:
    """Return each pair of plans under which the devices are to be compared."""
    try:
        old_plans = case.requests.old.plans(devices.rulesets, devices.tier)
        new_plans = case.requests.new.plans(devices.rulesets, devices.tier)
    except InputError:
        if not case.any_tier:
            raise
        old_by_tier = _plans_by_tier(case.requests.old)
        new_by_tier = _plans_by_tier(case.requests.new)
        shared_tiers = [tier for tier in old_by_tier if tier in new_by_tier]
        return [Pair(old_by_tier[tier], new_by_tier[tier]) for tier in shared_tiers]
    if len(old_plans) != len(new_plans):
        message = "the two rulesets have different tiers"
        raise InputError(Problem(message, "pair two with --tier OLD=NEW"))
    return [Pair(old, new) for old, new in zip(old_plans, new_plans, strict=True)]


def _plans_by_tier(request: Request) -> dict[str, Plan]:
    plans = replace(request, tier=ALL_TIERS).among(request.catalog).plans()
    return {plan.named.tier: plan for plan in plans}


def _rules_label(plans: Pair[Plan]) -> str:
    """Name the rules of two plans, and their tiers unless both are the default."""
    old_job, new_job = plans.old.named, plans.new.named
    names = Pair(_short_name(old_job.ruleset), _short_name(new_job.ruleset))
    label = pair_label(names, " to ")
    if old_job.tier == new_job.tier == defaults()["tier"]:
        return label
    return f"{label}, {pair_label(Pair(old_job.tier, new_job.tier), ' to ')}"


def _short_name(ruleset: Ruleset) -> str:
    return ruleset.id if ruleset.file.is_market else ruleset.ref


# Finding the device files


def _device_files(paths: Sequence[Path], notes: list[str]) -> list[Path]:
    """Return each named file and each device file in a named folder, and note the other files."""
    device_files = []
    for path in paths:
        if not path.is_dir():
            device_files.append(path)
            continue
        files_in_folder = []
        for file in _visible_files(path):
            if _is_device_file(file):
                files_in_folder.append(file)
            else:
                notes.append(f"not a device file: {file}")
        if not files_in_folder:
            raise file_error(path, "no device file here", "give device files or a folder of them")
        device_files += files_in_folder
    return list(dict.fromkeys(device_files))


def _visible_files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        names = path.relative_to(folder).parts
        is_hidden = any(name.startswith(_HIDDEN_PREFIXES) for name in names)
        if not is_hidden and path.is_file():
            yield path


def _is_device_file(path: Path) -> bool:
    suffix = path.suffix.lower()
    if suffix not in _DOCUMENT_SUFFIXES:
        return suffix in _DEVICE_SUFFIXES
    try:
        keys = set(read_document(path).root)
    except InputError:
        return True  # so that its error is reported, and no device is passed over
    if "transmitters" in keys:
        return True
    return not any(other_keys <= keys for other_keys in _KEYS_OF_OTHER_FILES)
