"""Which devices a change of rules moves."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import batch
from ..device import Device
from ..documents import read_document
from ..errors import InputError, Problem
from ..evaluating import choose_jobs
from ..evaluation.groups import Membership, judge_wholes
from ..evaluation.rows import Job, judge_rows
from ..evaluation.verdicts import VERDICTS
from ..files import file_error
from ..loading import DELIMITED, WORKBOOKS, ReadOptions, load_devices
from ..rulesets.model import Ruleset
from .tiers import split_tiers

_LARGE_TABLE_BYTES = 100_000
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
    problems: list[Problem]
    notes: list[str]


def impact(
    pair: tuple[Ruleset, Ruleset],
    paths: Sequence[Path],
    tier: str | None,
    options: ReadOptions,
) -> Impact:
    everything: list[Move] = []
    problems: list[Problem] = []
    notes: list[str] = []
    for path in dict.fromkeys(_device_files(paths, notes)):
        try:
            everything += _moves(pair, path, tier, options, notes)
        except InputError as error:
            problems += error.problems
    moves = [move for move in everything if move.has_moved]
    moves.sort(key=lambda m: (not m.flips, -VERDICTS.index(m.new.verdict) * m.flips, m.change or 0))
    return Impact(len(everything), moves, problems, notes)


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
    pair: tuple[Ruleset, Ruleset],
    path: Path,
    tier: str | None,
    options: ReadOptions,
    notes: list[str],
) -> list[Move]:
    suffix = path.suffix.lower()
    # One set of options serves files of every kind.
    options = options._replace(sheet=options.sheet if suffix in WORKBOOKS else None)
    options = options._replace(columns=() if suffix in _DOCUMENTS else options.columns)
    sides = list(zip(pair, split_tiers(tier) if tier else (None, None), strict=True))
    is_large = suffix in DELIMITED and path.is_file() and path.stat().st_size > _LARGE_TABLE_BYTES
    if suffix == ".parquet" or (is_large and batch.is_available()):
        batch.require_polars()
        from ..batch.parts import PartReader
        from ..batch.running import batch_jobs, device_standings
        from ..batch.sources import open_source

        reader = PartReader(open_source(path, options), None)
        old, new = (
            device_standings(reader, *batch_jobs(reader, [r], t, None, ())) for r, t in sides
        )
        notes += [f"{path}: {note}" for note in (*reader.layout.notes, *reader.notes)]
        return [
            Move(a[0], str(path), Standing(*a[1:]), Standing(*b[1:]))
            for a, b in zip(old, new, strict=True)
        ]
    devices = load_devices(path, options)
    notes += [f"{path}: {note}" for note in devices[0].reading]
    return [
        Move(d.name, str(path), *(_standing(r, t or d.tier, d) for r, t in sides)) for d in devices
    ]


def _standing(ruleset: Ruleset, tier: str | None, device: Device) -> Standing:
    job = Job(ruleset, choose_jobs(ruleset, tier, None, ())[0].tier, terms=bool(device.groups))
    whole = judge_wholes(
        job, judge_rows(job, device.columns), Membership.of(device.everything_on_air)
    )
    ratio = float(np.fmax.reduce(whole.ratio))
    return Standing(VERDICTS[whole.rank.max()], None if math.isnan(ratio) else ratio)
