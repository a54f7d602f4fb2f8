"""What differs between two judgements of the same devices."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.formatting import length, ratio_figure
from ...base.units import to_base
from ...formulas.arrays import number
from ...jobs.batch_devices import NamedDevices
from ...judging.device_batch import judge_plan
from ...judging.distances import MIN_DISTANCE, with_verified_distance
from ...judging.markets import Plan
from ...judging.rows import Job, judge_rows
from ...model.columns import take_rows
from ...model.result import VERDICTS
from ...model.ruleset import UNCONFIRMED

_SAME = 1e-9


class VerdictAndRatio(NamedTuple):
    verdict: str
    ratio: float | None

    @property
    def margin(self) -> float | None:
        """In dB."""
        return -10 * math.log10(self.ratio) + 0.0 if self.ratio else None


class VerdictChange(NamedTuple):
    device: str
    file: str
    old: VerdictAndRatio
    new: VerdictAndRatio
    details: list[str]  # what the verdict and the largest ratio do not show

    @property
    def flips(self) -> bool:
        return self.old.verdict != self.new.verdict

    @property
    def change(self) -> float | None:
        """Of the margin, in dB."""
        old, new = self.old.margin, self.new.margin
        return None if old is None or new is None else new - old

    def to_dict(self) -> dict[str, Any]:
        sides = {
            k: s._asdict() | {"margin": s.margin} for k, s in (("old", self.old), ("new", self.new))
        }
        return {
            "device": self.device,
            "file": self.file,
            "flips": self.flips,
            **sides,
            "details": self.details,
        }


class _Judgement:
    def __init__(self, named: NamedDevices, plan: Plan) -> None:
        self.plan, self.jobs = (
            plan,
            [(option, job.given(named.keys)) for option, job in plan.jobs()],
        )
        self.fleet = named.fleet
        self.rows, self.groups, self.devices = judge_plan(plan, self.jobs, named.fleet)

    def standing(self, device: int) -> VerdictAndRatio:
        return VerdictAndRatio(
            VERDICTS[self.devices["rank"][device]], number(self.devices["ratio"][device])
        )

    def rulesets(self) -> Values:
        """The one that speaks for each device. Outside a market that is the side itself."""
        names = [option.ruleset if option else "" for option, _ in self.jobs]
        return np.array([frozenset(filter(None, [name])) for name in names])[self.devices["job"]]

    def routes(self) -> Values:
        found = np.empty(len(self.rows["rank"]), object)
        for position, (_, job) in enumerate(self.jobs):
            names = np.array(
                [*(frozenset([route.id]) for route in job.ruleset.routes), frozenset()]
            )
            own = self.devices["job"][self.fleet.devices] == position
            found[own] = names[self.rows["route"][own]]
        return found

    def cautions(self, bits: Values, owners: Values | slice) -> Values:
        """Not those about the rule files, which differ between any two revisions."""
        found = np.empty(len(bits), object)
        for position, (_, job) in enumerate(self.jobs):
            own = self.devices["job"][owners] == position
            distinct, at = np.unique(bits[own], return_inverse=True)
            kept = (
                set(job.caution_table.decode(item)) - set(job.caution_table.of_files)
                for item in distinct
            )
            names = [
                frozenset(f"{c.id} ({c.cite})" if c.id == UNCONFIRMED else c.id for c in k)
                for k in kept
            ]
            found[own] = np.array(names, object)[at]
        return found

    def values(self) -> dict[str, Values]:
        """In base units. One that the rules do not give is NaN."""
        found: dict[str, Values] = defaultdict(lambda: np.full(len(self.rows["rank"]), np.nan))
        for position, (_, job) in enumerate(self.jobs):
            own = np.flatnonzero(self.devices["job"][self.fleet.devices] == position)
            if len(own):
                columns, units = take_rows(self.fleet.columns, own), job.ruleset.value_units
                rows = judge_rows(plain := Job(job.ruleset, job.tier, job.values), columns)
                sound = with_verified_distance(plain, columns, rows.rank, rows.values)
                for name, values in sound.items():
                    found[name][own] = to_base(values, units[name])
        return found

    def owed(self) -> Values:
        bits, rules = self.rows.get("owed", self.rows["rank"] * 0), self.plan.named.ruleset.owed
        distinct, at = np.unique(bits, return_inverse=True)
        tests = [
            frozenset(r.test for n, r in enumerate(rules) if int(own) >> n & 1) for own in distinct
        ]
        return np.array(tests)[at]


def _moved(old: dict[str, Values], new: dict[str, Values]) -> Values:
    is_same = np.isclose(old["ratio"], new["ratio"], rtol=_SAME, atol=0, equal_nan=True)
    return np.flatnonzero((old["rank"] != new["rank"]) | ~is_same)


def _standings(old: dict[str, Values], new: dict[str, Values]) -> Iterator[tuple[int, str]]:
    for at in _moved(old, new):
        before, after = (
            f"{VERDICTS[s['rank'][at]]} at {ratio_figure(number(s['ratio'][at]))}"
            for s in (old, new)
        )
        yield at, f"{before}, now {after}"


def _values(old: _Judgement, new: _Judgement) -> Iterator[tuple[int, str]]:
    """Where the ratio does not tell of them."""
    before, after, moved = old.values(), new.values(), _moved(old.rows, new.rows)
    for name in dict.fromkeys([MIN_DISTANCE, *(name for name in before if name in after)]):
        one, other = before[name], after[name]
        differs: Values = ~np.isclose(one, other, rtol=1e-6, atol=0, equal_nan=True)
        differs[moved] = False
        for at in np.flatnonzero(differs).tolist():
            if name == MIN_DISTANCE:
                was, now = (length(number(side[at])) for side in (one, other))
                yield at, f"minimum distance {was}, now {now}"
            else:
                yield at, f"{name} changes"


def _sets(noun: str, sides: Iterable[Values]) -> Iterator[tuple[int, str]]:
    old, new = sides
    for at in np.flatnonzero(old != new).tolist():
        parts = ((f"new {noun}", new[at] - old[at]), (f"removed {noun}", old[at] - new[at]))
        yield at, "; ".join(f"{lead} {', '.join(sorted(names))}" for lead, names in parts if names)


def moves(
    named: NamedDevices, plans: list[Plan], file: str, suffix: str
) -> Iterator[VerdictChange]:
    """`suffix` follows each device's name."""
    (old, new), fleet = (_Judgement(named, plan) for plan in plans), named.fleet
    details: dict[int, list[str]] = defaultdict(
        list, {at: [] for at in _moved(old.devices, new.devices)}
    )
    sizes, radios = np.bincount(fleet.devices), np.bincount(fleet.members.groups)
    row_cautions = [side.cautions(side.rows["cautions"], fleet.devices) for side in (old, new)]
    of_rows = [
        *(
            (at, text)
            for at, text in _standings(old.rows, new.rows)
            if sizes[fleet.devices[at]] > 1
        ),
        *_values(old, new),
        *_sets("method", (old.routes(), new.routes())),
        *_sets("caution", row_cautions),
        *_sets("required test:", (old.owed(), new.owed())),
    ]
    for row, text in sorted(of_rows, key=lambda item: item[0]):
        details[fleet.devices[row]].append(f"{named.row_names[row] or 'a row'}: {text}")
    for group, text in _standings(old.groups, new.groups):
        if radios[group] > 1:
            details[fleet.owners[group]].append(f"a group of {radios[group]}: {text}")
    cautions = (side.cautions(side.devices["cautions"], slice(None)) for side in (old, new))
    for device, text in (
        *_sets("ruleset", (old.rulesets(), new.rulesets())),
        *_sets("caution", cautions),
    ):
        details[device] += [] if any(own.endswith(text) for own in details[device]) else [text]
    for device, own in sorted(details.items()):
        yield VerdictChange(
            named.names[device] + suffix, file, old.standing(device), new.standing(device), own
        )
