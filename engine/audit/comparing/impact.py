"""Which devices a change of rules moves."""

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
from ...reading.options import WORKBOOKS, ReadOptions
from ...rulebook.locations import defaults
from .changes import paired
from .diff import Sides, differing_files, tried_by
from .tiers import Pair, paired_tiers, split_tiers
from .verdict_changes import VerdictChange, moves

_DOCUMENTS = (".yaml", ".yml", ".json")
_DEVICE_FILES = (*_DOCUMENTS, ".csv", ".tsv", *WORKBOOKS, ".parquet")
# Rule files and records lie beside devices, and are known by these keys.
_OTHER_FILES = ({"id", "version"}, {"engine", "result"}, {"evaluations"})


class Impact(NamedTuple):
    devices: int
    moves: list[VerdictChange]  # flips first, and the worst of each kind first
    notes: list[str]
    unjudged: list[str]  # differences whose effect was not worked out


class _ImpactCase(NamedTuple):
    """One way to judge the devices, on either side."""

    requests: list[Request]
    is_named: bool = False  # its rules are named after the device
    any_tier: bool = False  # rules that lack the device's tier are tried in all of theirs


def impact(sides: Sides, paths: Sequence[Path], request: Request, options: ReadOptions) -> Impact:
    """`request` has the tier, and the markets if the sides are to be judged within those."""
    request = replace(request, runs_examples=False)
    cases = list(_of_folders(sides, request) if sides[0].folder else [_of_rulesets(sides, request)])
    notes: list[str] = []
    files = dict.fromkeys(_device_files(paths, notes))
    by_file = each(lambda path: _moves(cases, path, options, notes), files)
    found = [move for _, own in by_file for move in own]
    found.sort(key=lambda m: (not m.flips, -VERDICTS.index(m.new.verdict) * m.flips, m.change or 0))
    size = sum(size for size, _ in by_file)
    return Impact(size, found, list(dict.fromkeys(notes)), list(_unjudged(sides)))


def _requests(sides: Sides, request: Request, pair: Pair | None = None) -> list[Request]:
    tiers = split_tiers(request.tier) if request.tier else (None, None)
    return [
        replace(request, tier=tier, ruleset=ruleset).among(side.catalog)
        for side, tier, ruleset in zip(sides, tiers, pair or (None, None), strict=True)
    ]


def _of_rulesets(sides: Sides, request: Request) -> _ImpactCase:
    """In a market, each side takes the place of the old ruleset."""
    pair = sides[0].ruleset, sides[1].ruleset
    if request.tier != ALL_TIERS:
        paired_tiers(pair, request.tier)  # refuses one that a side lacks
    if request.market is None:
        return _ImpactCase(_requests(sides, request, pair))
    requests = _requests(sides, request)
    tried = {option.ruleset for item in requests[0].rulesets() for option in item.options}
    if not (names := [name for name in tried if id_in(name) == pair[0].id]):
        raise InputError(Problem(f"these markets do not try {pair[0].id}", "leave out --market"))
    for own, side in zip(requests, pair, strict=True):
        for name in names:
            own.stand_in(name, side)
    return _ImpactCase(requests, is_named=True)


def _of_folders(sides: Sides, request: Request) -> Iterator[_ImpactCase]:
    """Under the markets named; or else under each device's own rules, and all that changed."""
    yield _ImpactCase(_requests(sides, request), is_named=True)
    changed = {name for name, *_ in differing_files(sides)}
    for name, old, new in () if request.market else paired(*(side.rulesets for side in sides)):
        if not (old and new) or "#" in name or old.file.is_library or new.file.is_library:
            continue
        if changed & {name, *tried_by(sides[0], old), *tried_by(sides[1], new)}:
            yield _ImpactCase(_requests(sides, request, (old, new)), is_named=True, any_tier=True)


def _unjudged(sides: Sides) -> Iterator[str]:
    if sides[0].folder:
        if len({data_sha256(side.data.get(BANDS, Map())) for side in sides}) > 1:
            yield "The band tables differ, and devices were read with the installed one."
        for name, old, new in differing_files(sides):
            if "#" not in name and not (old and new):
                yield f"{name} is in one folder only."


def _moves(
    cases: list[_ImpactCase], path: Path, options: ReadOptions, notes: list[str]
) -> tuple[int, list[VerdictChange]]:
    """With the number of devices."""
    suffix = path.suffix.lower()
    # One set of options serves files of every kind.
    options = options._replace(sheet=options.sheet if suffix in WORKBOOKS else None)
    options = options._replace(columns=() if suffix in _DOCUMENTS else options.columns)
    found: dict[tuple[int, str], list[VerdictChange]] = {}
    for case in cases:
        size, old = 0, case.requests[0]
        chosen = [item for own in case.requests if own.names_rules for item in own.rulesets()]
        reading = Request(chosen or None, old.tier, old.as_of, runs_examples=False).among(
            case.requests[1].catalog
        )
        for named in read_device_batches(path, options, reading):
            notes += [f"{path}: {note}" for note in named.notes]
            for plans in (every := list(_plans(case, named))):
                label = f" ({_label(plans)})" if case.is_named or every[1:] else ""
                key = size, f"{plans[0].named.ruleset.ref} {plans[0].named.tier}"
                if key not in found:
                    found[key] = list(moves(named, plans, str(path), label))
            size += len(named.names)
    return size, [move for own in found.values() for move in own]


def _label(plans: list[Plan]) -> str:
    jobs = [plan.named for plan in plans]
    names = [job.ruleset.id if job.ruleset.file.is_market else job.ruleset.ref for job in jobs]
    tiers = [job.tier for job in jobs]
    is_usual = set(tiers) == {defaults()["tier"]}
    return ", ".join(
        " to ".join(dict.fromkeys(own)) for own in ([names] if is_usual else [names, tiers])
    )


def _plans(case: _ImpactCase, named: NamedDevices) -> Iterator[list[Plan]]:
    """Each pair of plans to compare."""
    try:
        old, new = (own.plans(named.rulesets, named.tier) for own in case.requests)
    except InputError:
        if not case.any_tier:
            raise
        every = (replace(own, tier=ALL_TIERS).among(own.catalog).plans() for own in case.requests)
        by_tier = paired(*({plan.named.tier: plan for plan in plans} for plans in every))
        yield from ([one, other] for _, one, other in by_tier if one and other)
    else:
        if len(old) != len(new):
            raise InputError(
                Problem("the two rulesets have different tiers", "pair two with --tier OLD=NEW")
            )
        yield from map(list, zip(old, new, strict=True))


def _device_files(paths: Sequence[Path], notes: list[str]) -> Iterator[Path]:
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        visible = (
            p
            for p in sorted(path.rglob("*"))
            if not any(s.startswith((".", "~$")) for s in p.relative_to(path).parts)
        )
        files = [file for file in visible if file.is_file()]
        found = [
            file for file in files if file.suffix.lower() in _DEVICE_FILES and not _is_other(file)
        ]
        if not found:
            raise file_error(path, "no device file here", "give device files or a folder of them")
        notes += [f"not a device file: {file}" for file in sorted({*files} - {*found})]
        yield from found


def _is_other(path: Path) -> bool:
    try:
        keys = read_document(path).root.keys() if path.suffix.lower() in _DOCUMENTS else set()
    except InputError:
        return False
    return "transmitters" not in keys and any(marks <= set(keys) for marks in _OTHER_FILES)
