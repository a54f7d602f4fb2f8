"""Judges many devices at once under a ruleset or a market."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..model.columns import Columns, take_rows
from ..model.grouping import Membership
from ..model.market import MarketOption
from .input_warnings import judge_devices
from .markets import NO_RULESET, Plan, RulesetChoice
from .missing_inputs import is_waiting
from .rows import Job
from .undecided_sums import shares_of_open_sums
from .verdicts import INCONCLUSIVE, PASS

USABLE = -2
_OF_ROWS = ("rank", "route", "ratio", "cautions", "frequency")
_OF_MARKET_ROWS = (*_OF_ROWS, "share", "unmet", "owed")
_OF_GROUPS = ("rank", "ratio")
_OF_DEVICES = ("rank", "ratio", "cautions", "job")
_KINDS: dict[str, type] = {
    **dict.fromkeys(("rank", "route", "job"), np.int8),
    **dict.fromkeys(("ratio", "frequency", "share"), np.float64),
    "cautions": np.uint64,
    "unmet": np.int16,
    "owed": np.uint32,
}


class DeviceBatch(NamedTuple):
    columns: Columns
    members: Membership
    owners: Values  # by group: its device, rising
    devices: Values  # by row

    def masks(self, kept: Values) -> tuple[Values, Values, Values]:
        """Of rows, groups and devices, from one of devices."""
        return kept[self.devices], kept[self.owners], kept

    def only(self, kept: Values) -> "DeviceBatch":
        """From a mask of devices."""
        if kept.all():
            return self
        rows, groups, _ = self.masks(kept)
        slots, entries = groups[self.members.groups], rows[self.members.rows]
        row_at, group_at, slot_at, device_at = (m.cumsum() - 1 for m in (rows, groups, slots, kept))
        members = Membership(
            row_at[self.members.rows[entries]],
            slot_at[self.members.slots[entries]],
            group_at[self.members.groups[slots]],
            int(groups.sum()),
        )
        columns = take_rows(self.columns, np.flatnonzero(rows))
        return DeviceBatch(
            columns, members, device_at[self.owners[groups]], device_at[self.devices[rows]]
        )


class BatchVerdicts(NamedTuple):
    rows: dict[str, Values]  # for a market also `owed`, with a bit for each of its rules
    groups: dict[str, Values]
    devices: dict[str, Values]  # `job` is the position of the one that speaks for the device

    @classmethod
    def with_room_for(cls, fleet: DeviceBatch) -> "BatchVerdicts":
        """Return one that is yet to be filled, for a market."""
        sizes = len(fleet.devices), fleet.members.size, fleet.devices.max() + 1
        parts = []
        for names, size in zip((_OF_MARKET_ROWS, _OF_GROUPS, _OF_DEVICES), sizes, strict=True):
            parts.append({name: np.zeros(size, _KINDS[name]) for name in names})
        return cls(*parts)

    def put(
        self, masks: Sequence[Values], other: "BatchVerdicts", other_masks: Sequence[Values]
    ) -> None:
        for part, mask, source, taken in zip(self, masks, other, other_masks, strict=True):
            for name, values in source.items():
                part[name][mask] = values[taken]


def _judge(job: Job, fleet: DeviceBatch, position: int, is_market: bool) -> BatchVerdicts:
    job = replace(job, values=(), terms=True)
    rows, groups, whole = judge_devices(job, *fleet[:3])
    by_row = {name: getattr(rows, name) for name in _OF_ROWS}
    if is_market and (groups.rank == INCONCLUSIVE).any():
        by_row["share"] = shares_of_open_sums(job, rows, fleet.members)
    elif is_market:
        by_row["share"] = np.full(len(rows.rank), np.nan)
    return BatchVerdicts(
        by_row,
        {"rank": groups.rank, "ratio": groups.ratio},
        whole._asdict() | {"job": np.full(len(whole.rank), position, np.int8)},
    )


def judge_plan(
    plan: Plan, jobs: Sequence[tuple[MarketOption | None, Job]], fleet: DeviceBatch
) -> BatchVerdicts:
    """Judge each device under the ruleset that was named, or that the market chooses for it."""
    if not plan.is_market:
        return _judge(jobs[0][1], fleet, 0, is_market=False)
    choice = RulesetChoice(plan.named, fleet.columns, fleet.devices)
    result = BatchVerdicts.with_room_for(fleet)
    undecided_by_job = []
    for position, (option, job) in enumerate(jobs):
        assert option is not None
        usable = choice.tries(option)
        if usable.any():
            usable &= choice.allows(choice.tests.unmet(option))
        if not usable.any():
            continue
        judged = fleet.only(usable)
        found = _judge(job, judged, position, is_market=True)
        speaks = choice.record(position, usable, found.rows["rank"], found.devices["rank"])
        result.put(fleet.masks(speaks), found, judged.masks(speaks[usable]))
        rows = np.flatnonzero(usable[fleet.devices])
        undecided_by_job.append((job, rows[found.rows["rank"] != PASS]))
    result.rows["unmet"][:] = USABLE
    if (is_barred := choice.speaker == NO_RULESET).any():
        _put_barred(result, fleet, is_barred, choice, *jobs[0])
    owed = result.rows["owed"]
    for rule, rows in choice.required_tests(result.rows.pop("share"), fleet.members):
        owed[rows] |= np.uint32(1 << plan.named.ruleset.owed.index(rule))
    for job, rows in undecided_by_job:
        if len(owing := rows[owed[rows] > 0]):
            owed[owing[is_waiting(job, take_rows(fleet.columns, owing))]] = 0
    return result


def _put_barred(
    result: BatchVerdicts,
    fleet: DeviceBatch,
    is_barred: Values,
    choice: RulesetChoice,
    option: MarketOption | None,
    job: Job,
) -> None:
    """Where no ruleset may be used, the first gives its values and decides nothing."""
    assert option is not None
    masks, barred = fleet.masks(is_barred), fleet.only(is_barred)
    result.put(masks, _judge(job, barred, 0, is_market=False), barred.masks(is_barred[is_barred]))
    for part, mask in zip(result, masks, strict=True):
        part["rank"][mask] = INCONCLUSIVE
    # The condition that each row does not meet, or -1.
    result.rows["unmet"][masks[0]] = choice.tests.unmet(option)[masks[0]]
