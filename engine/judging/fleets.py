"""Judges many devices at once under a ruleset or a market."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Values
from ..model.columns import Columns, take_rows
from ..model.grouping import Membership
from ..model.market import Option
from .holding import judge_fleet
from .markets import Plan, Tests
from .rows import Job
from .verdicts import INCONCLUSIVE, PASS

_OF_ROWS = ("rank", "route", "ratio", "cautions", "frequency")


class Fleet(NamedTuple):
    columns: Columns
    members: Membership
    owners: Values  # by group: its device, rising
    devices: Values  # by row

    def only(self, kept: Values) -> "Fleet":
        """From a mask of devices."""
        if kept.all():
            return self
        rows, groups = kept[self.devices], kept[self.owners]
        slots, entries = groups[self.members.groups], rows[self.members.rows]
        row_at, group_at, slot_at, device_at = (m.cumsum() - 1 for m in (rows, groups, slots, kept))
        members = Membership(
            row_at[self.members.rows[entries]],
            slot_at[self.members.slots[entries]],
            group_at[self.members.groups[slots]],
            int(groups.sum()),
        )
        columns = take_rows(self.columns, np.flatnonzero(rows))
        return Fleet(
            columns, members, device_at[self.owners[groups]], device_at[self.devices[rows]]
        )


class Judged(NamedTuple):
    rows: dict[str, Values]  # for a market also `owed`, with a bit for each of its rules
    devices: dict[str, Values]  # `job` is the position of the one that speaks for the device


def _judge(job: Job, fleet: Fleet) -> Judged:
    rows, whole = judge_fleet(replace(job, values=(), terms=True), *fleet[:3])
    position = np.zeros(len(whole.rank), np.int8)
    return Judged(
        {name: getattr(rows, name) for name in _OF_ROWS}, whole._asdict() | {"job": position}
    )


def judge_plan(plan: Plan, jobs: Sequence[tuple[Option | None, Job]], fleet: Fleet) -> Judged:
    """The first ruleset that may be used and passes or fails decides."""
    if not plan.is_market:
        return _judge(jobs[0][1], fleet)
    tests, devices, size = Tests(plan.named, fleet.columns), fleet.devices, fleet.owners[-1] + 1
    result = Judged(
        *({n: _own(n, v) for n, v in part.items()} for part in _judge(jobs[0][1], fleet))
    )
    first = Judged(*({name: values.copy() for name, values in part.items()} for part in result))
    result.rows["rank"][:] = result.devices["rank"][:] = INCONCLUSIVE
    undecided, fewest = np.ones(len(devices), bool), np.full(size, np.inf)
    for position, (option, job) in enumerate(jobs):
        assert option is not None
        is_open = result.devices["rank"] == INCONCLUSIVE
        if not is_open.any():
            break
        usable = is_open & (np.bincount(devices, tests.unmet(option) >= 0) == 0)
        usable &= np.bincount(devices, tests.somewhere(option.some)) > 0
        if not usable.any():
            continue
        rows = usable[devices]
        found = (
            _judge(job, fleet.only(usable))
            if position
            else Judged(
                *(
                    {n: v[m] for n, v in p.items()}
                    for p, m in zip(first, (rows, usable), strict=True)
                )
            )
        )
        found.devices["job"][:] = position
        speaks = usable.copy()
        speaks[usable] = (found.devices["rank"] != INCONCLUSIVE) | np.isinf(fewest[usable])
        for whole, part, among, taken in (
            (result.rows, found.rows, rows, speaks[devices]),
            (result.devices, found.devices, usable, speaks),
        ):
            for name, values in part.items():
                whole[name][taken] = values[taken[among]]
        left = np.zeros(len(devices), bool)
        left[rows] = found.rows["rank"] != PASS
        closer = usable & ((counts := np.bincount(devices, left)) < fewest)
        undecided, fewest = (
            np.where(closer[devices], left, undecided),
            np.where(closer, counts, fewest),
        )
    is_open = (result.devices["rank"] == INCONCLUSIVE)[devices]
    result.rows["owed"] = owed = np.zeros(len(devices), np.uint32)
    owing = (
        tests.owed(is_open & undecided, is_open & (fewest == 0)[devices], devices)
        if is_open.any()
        else ()
    )
    for rule, rows in owing:
        owed[rows] |= np.uint32(1 << plan.named.ruleset.owed.index(rule))
    return result


def _own(name: str, values: Values) -> Values:
    """A copy that can hold any ruleset's."""
    return np.array(values, np.uint64 if name == "cautions" else None)
