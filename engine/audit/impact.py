"""Which devices a change of rules moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

from ..base.documents import read_document
from ..base.errors import InputError, Problem, each
from ..base.files import file_error
from ..formulas.arrays import number
from ..jobs.fleets import Named, read_fleets
from ..jobs.request import Request
from ..judging.fleets import judge_plan
from ..judging.markets import Plan
from ..model.result import VERDICTS
from ..reading.options import WORKBOOKS, ReadOptions
from .tiers import Pair, paired_tiers, split_tiers

_DOCUMENTS = (".yaml", ".yml", ".json")
_DEVICE_FILES = (*_DOCUMENTS, ".csv", ".tsv", *WORKBOOKS, ".parquet")
# Rule files and records lie beside devices, and are known by these keys.
_OTHER_FILES = ({"id", "version"}, {"engine", "result"}, {"evaluations"})


class Standing(NamedTuple):
    verdict: str
    ratio: float | None

    @property
    def margin(self) -> float | None:
        """In dB."""
        return -10 * math.log10(self.ratio) + 0.0 if self.ratio else None


class Move(NamedTuple):
    device: str
    file: str
    old: Standing
    new: Standing

    @property
    def flips(self) -> bool:
        return self.old.verdict != self.new.verdict

    @property
    def has_moved(self) -> bool:
        if self.old.ratio is None or self.new.ratio is None:
            return self.old != self.new
        return self.flips or not math.isclose(self.old.ratio, self.new.ratio, rel_tol=1e-9)

    @property
    def change(self) -> float | None:
        """Of the margin, in dB."""
        old, new = self.old.margin, self.new.margin
        return None if old is None or new is None else new - old

    def to_dict(self) -> dict[str, Any]:
        sides = {
            k: s._asdict() | {"margin": s.margin} for k, s in (("old", self.old), ("new", self.new))
        }
        return {"device": self.device, "file": self.file, "flips": self.flips, **sides}


class Impact(NamedTuple):
    devices: int
    moves: list[Move]  # flips first, and the worst of each kind first
    notes: list[str]


def impact(pair: Pair, paths: Sequence[Path], request: Request, options: ReadOptions) -> Impact:
    """`request` has the tier, and the markets if the sides are to be judged within those."""
    tier = request.tier
    tried = (
        {o.ruleset for item in request.rulesets() for o in item.options}
        if request.market
        else {pair[0].id}
    )
    if pair[0].id not in tried:
        raise InputError(Problem(f"these markets do not try {pair[0].id}", "leave out --market"))
    notes: list[str] = []
    paired_tiers(pair, tier)  # refuses one that a side lacks
    files = dict.fromkeys(_device_files(paths, notes))
    by_file = each(lambda path: list(_moves(pair, path, request, options, notes)), files)
    everything = list(chain.from_iterable(by_file))
    moves = [move for move in everything if move.has_moved]
    moves.sort(key=lambda m: (not m.flips, -VERDICTS.index(m.new.verdict) * m.flips, m.change or 0))
    return Impact(len(everything), moves, list(dict.fromkeys(notes)))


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


def _moves(
    pair: Pair, path: Path, request: Request, options: ReadOptions, notes: list[str]
) -> Iterator[Move]:
    suffix = path.suffix.lower()
    # One set of options serves files of every kind.
    options = options._replace(sheet=options.sheet if suffix in WORKBOOKS else None)
    options = options._replace(columns=() if suffix in _DOCUMENTS else options.columns)
    tier = request.tier
    tiers = split_tiers(tier) if tier else (None, None)
    for named in read_fleets(path, options, Request(pair, tier, request.as_of, request.rules)):
        notes += [f"{path}: {note}" for note in named.notes]
        for plans in _plans(pair, tiers, named.tier, request):
            where = f" ({plans[0].named.ruleset.id})" if request.market else ""
            names = (name + where for name in named.names)
            yield from map(Move, names, repeat(str(path)), *(_standings(named, p) for p in plans))


def _standings(named: Named, plan: Plan) -> Iterator[Standing]:
    whole = judge_plan(plan, plan.jobs(), named.fleet).devices
    pairs = zip(whole["rank"], whole["ratio"], strict=True)
    return (Standing(VERDICTS[rank], number(ratio)) for rank, ratio in pairs)


def _plans(
    pair: Pair, tiers: Sequence[str | None], stated: str | None, request: Request
) -> Iterator[list[Plan]]:
    """Each pair of plans to compare. In a market, each side takes the place of the old ruleset."""
    requests = [replace(request, tier=tier) for tier in tiers]
    if request.market is None:
        yield [
            replace(own, ruleset=side).plans(tier=stated)[0]
            for own, side in zip(requests, pair, strict=True)
        ]
        return
    for own, side in zip(requests, pair, strict=True):
        own.stand_in(pair[0].id, side)
    yield from map(list, zip(*(own.plans(tier=stated) for own in requests), strict=True))
