"""Judges many devices at once, under a ruleset or a market."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.array_types import Indices, Mask, Values
from ..model.columns import Columns, take_rows
from ..model.grouping import Membership
from ..model.market import MarketOption
from .groups import GroupVerdicts, group_verdicts
from .input_warnings import judge_with_warnings
from .markets import NO_RULESET, Plan, RulesetChoice
from .missing_inputs import is_waiting
from .outcomes import Outcomes
from .rows import Job
from .undecided_sums import shares_of_open_sums
from .verdicts import INCONCLUSIVE, PASS

# In the column `unmet`: the row's device has a ruleset that may be used. Other values are the
# position of the market's condition that the row does not meet, or -1 if it is another row's fault.
USABLE = -2
_ROW_COLUMNS = {
    "rank": np.int8,
    "route": np.int8,
    "ratio": np.float64,
    "cautions": np.uint64,
    "frequency": np.float64,
}
_MARKET_ROW_COLUMNS = {"share": np.float64, "unmet": np.int16, "owed": np.uint32}
_GROUP_COLUMNS = {"rank": np.int8, "ratio": np.float64}
_DEVICE_COLUMNS = {"rank": np.int8, "ratio": np.float64, "cautions": np.uint64, "job": np.int8}


class Selection(NamedTuple):
    """Some devices of a batch, with their groups and their rows."""

    rows: Mask
    groups: Mask
    devices: Mask


class DeviceBatch(NamedTuple):
    """Whole devices, as rows and the groups in which those transmit."""

    columns: Columns
    members: Membership
    owners: Indices  # by group: its device, rising
    devices: Indices  # by row: its device

    def select(self, devices: Mask) -> Selection:
        return Selection(devices[self.devices], devices[self.owners], devices)

    def only(self, devices: Mask) -> "DeviceBatch":
        """Return a batch of some of the devices, with everything numbered anew."""
        if devices.all():
            return self
        rows, groups, _ = self.select(devices)
        slots = groups[self.members.groups]
        entries = rows[self.members.rows]
        members = Membership(
            rows=_new_numbers(rows)[self.members.rows[entries]],
            slots=_new_numbers(slots)[self.members.slots[entries]],
            groups=_new_numbers(groups)[self.members.groups[slots]],
            size=int(groups.sum()),
        )
        device_numbers = _new_numbers(devices)
        return DeviceBatch(
            columns=take_rows(self.columns, np.flatnonzero(rows)),
            members=members,
            owners=device_numbers[self.owners[groups]],
            devices=device_numbers[self.devices[rows]],
        )


def _new_numbers(is_kept: Mask) -> Indices:
    """Return the position that each kept element has among those that are kept."""
    return np.cumsum(is_kept, dtype=np.intp) - 1


class BatchVerdicts(NamedTuple):
    """The results of a batch, as columns by name."""

    rows: dict[
        str, Values
    ]  # for a market also `owed`, with a bit for each test that it may require
    groups: dict[str, Values]
    devices: dict[str, Values]  # `job` is the position of the job whose results are given

    @classmethod
    def with_room_for(cls, batch: DeviceBatch) -> "BatchVerdicts":
        """Return columns for a market that are yet to be filled."""
        row_types = _ROW_COLUMNS | _MARKET_ROW_COLUMNS
        row_count, device_count = len(batch.devices), batch.devices.max() + 1
        return cls(
            {name: np.zeros(row_count, kind) for name, kind in row_types.items()},
            {name: np.zeros(batch.members.size, kind) for name, kind in _GROUP_COLUMNS.items()},
            {name: np.zeros(device_count, kind) for name, kind in _DEVICE_COLUMNS.items()},
        )

    def put(self, target: Selection, other: "BatchVerdicts", source: Selection) -> None:
        """Copy the results of some devices of another batch to some devices of this one."""
        for name, values in other.rows.items():
            self.rows[name][target.rows] = values[source.rows]
        for name, values in other.groups.items():
            self.groups[name][target.groups] = values[source.groups]
        for name, values in other.devices.items():
            self.devices[name][target.devices] = values[source.devices]


def judge_devices(
    job: Job, columns: Columns, members: Membership, owners: Indices
) -> tuple[Outcomes, GroupVerdicts, GroupVerdicts]:
    """Return the results of the rows, of the groups, and of each device as its worst group."""
    rows = judge_with_warnings(job, columns, members).outcomes
    groups = group_verdicts(job, rows, members)
    device_count = owners[-1] + 1
    if members.size == device_count:
        return rows, groups, groups
    first_groups = np.searchsorted(owners, np.arange(device_count))
    devices = GroupVerdicts(
        rank=np.maximum.reduceat(groups.rank, first_groups),
        ratio=np.fmax.reduceat(groups.ratio, first_groups),
        cautions=np.bitwise_or.reduceat(groups.cautions, first_groups),
    )
    return rows, groups, devices


def judge_plan(
    plan: Plan, jobs: Sequence[tuple[MarketOption | None, Job]], batch: DeviceBatch
) -> BatchVerdicts:
    """Judge each device under the ruleset that was named, or that the market chooses for it."""
    first_option, first_job = jobs[0]
    if first_option is None:
        return _judge_under(first_job, batch, 0)
    choice = RulesetChoice(plan.named, batch.columns, batch.devices)
    result = BatchVerdicts.with_room_for(batch)
    undecided_rows_by_job = []
    for position, (option, job) in enumerate(jobs):
        assert option is not None
        may_use = choice.tries(option)
        if may_use.any():
            may_use &= choice.allows(choice.conditions.unmet(option))
        if not may_use.any():
            continue
        part = batch.only(may_use)
        verdicts = _judge_under(job, part, position, with_shares=True)
        is_best = choice.record(position, may_use, verdicts.rows["rank"], verdicts.devices["rank"])
        result.put(batch.select(is_best), verdicts, part.select(is_best[may_use]))
        rows = np.flatnonzero(may_use[batch.devices])
        undecided_rows_by_job.append((job, rows[verdicts.rows["rank"] != PASS]))

    result.rows["unmet"][:] = USABLE
    _put_devices_without_ruleset(result, batch, choice, first_option, first_job)

    owed = result.rows["owed"]
    for rule, needs_test in choice.required_tests(result.rows.pop("share"), batch.members):
        owed[needs_test] |= np.uint32(1 << plan.named.ruleset.owed.index(rule))
    # No test is required of a row that an answer of the user may yet let pass.
    for job, rows in undecided_rows_by_job:
        owing = rows[owed[rows] > 0]
        if len(owing):
            owed[owing[is_waiting(job, take_rows(batch.columns, owing))]] = 0
    return result


def _judge_under(
    job: Job, batch: DeviceBatch, position: int, with_shares: bool = False
) -> BatchVerdicts:
    """Judge every device under one ruleset, whose job has this `position`."""
    job = replace(job, values=(), terms=True)
    rows, groups, devices = judge_devices(job, batch.columns, batch.members, batch.owners)
    by_row = {name: getattr(rows, name) for name in _ROW_COLUMNS}
    if with_shares and (groups.rank == INCONCLUSIVE).any():
        by_row["share"] = shares_of_open_sums(job, rows, batch.members)
    elif with_shares:
        by_row["share"] = np.full(len(rows.rank), np.nan)
    by_device = devices._asdict()
    by_device["job"] = np.full(len(devices.rank), position, np.int8)
    return BatchVerdicts(by_row, {"rank": groups.rank, "ratio": groups.ratio}, by_device)


def _put_devices_without_ruleset(
    result: BatchVerdicts, batch: DeviceBatch, choice: RulesetChoice, option: MarketOption, job: Job
) -> None:
    """Where no ruleset may be used, the market's first gives the values and decides nothing."""
    has_no_ruleset = choice.chosen == NO_RULESET
    if not has_no_ruleset.any():
        return
    target = batch.select(has_no_ruleset)
    part = batch.only(has_no_ruleset)
    result.put(target, _judge_under(job, part, 0), part.select(has_no_ruleset[has_no_ruleset]))
    result.rows["rank"][target.rows] = INCONCLUSIVE
    result.groups["rank"][target.groups] = INCONCLUSIVE
    result.devices["rank"][target.devices] = INCONCLUSIVE
    result.rows["unmet"][target.rows] = choice.conditions.unmet(option)[target.rows]
