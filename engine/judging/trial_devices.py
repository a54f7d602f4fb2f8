"""Small devices that a search judges again and again, under a market or a ruleset."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.array_types import Floats, Indices
from ..formulas.arrays import NAN
from ..model.columns import Columns, take_rows
from ..model.grouping import Membership
from .device_batch import BatchVerdicts, DeviceBatch, judge_plan
from .markets import Plan
from .rows import Job
from .search import TrialResults
from .sweeps import Change
from .verdicts import PASS


class TrialMember(NamedTuple):
    """A row of the real device, as one mode of a radio in a trial device."""

    row: int
    varies: bool = False  # whether it takes the setting that is tried


TrialRadio = list[TrialMember]
TrialGroup = list[TrialRadio]
TrialDevice = list[TrialGroup]


class TrialDevices:
    """The cases of a search, of which each is a whole device."""

    def __init__(
        self, plan: Plan, columns: Columns, devices: Sequence[TrialDevice], change: Change
    ) -> None:
        """`change` takes a setting for each row, which is NaN for a row that stays as it is."""
        # A search needs no list of required tests, and no values.
        if plan.is_market:
            plan = plan._replace(named=Job(replace(plan.named.ruleset, owed=()), plan.named.tier))
        self._plan = plan
        self.jobs = []
        for option, job in plan.jobs():
            self.jobs.append((option, Job(job.ruleset, job.tier, depth="verdict")))

        groups: list[list[list[int]]] = []
        varies = []
        for device in devices:
            for group in device:
                groups.append([])
                for radio in group:
                    groups[-1].append([member.row for member in radio])
                    varies += [member.varies for member in radio]
        self.size = len(devices)
        self._change = change
        self._members = Membership.of(groups)
        self._columns = take_rows(columns, self._members.rows)
        self._varies = np.array(varies)
        self._group_counts = np.array([len(device) for device in devices])

    def judge(self, cases: Indices, settings: Floats) -> TrialResults:
        _, verdicts = self.judge_in_full(cases, settings)
        return TrialResults(verdicts.devices["rank"] != PASS, verdicts.devices["ratio"])

    def judge_in_full(self, cases: Indices, settings: Floats) -> tuple[DeviceBatch, BatchVerdicts]:
        """Judge each pair of a device and a setting, as one device of a batch."""
        counts = self._group_counts[cases]
        first_groups = (np.cumsum(self._group_counts) - self._group_counts)[cases]
        device_of_group = np.repeat(np.arange(len(cases)), counts)
        offsets = np.arange(len(device_of_group)) - (np.cumsum(counts) - counts)[device_of_group]
        entries, members = self._members.repeated(first_groups[device_of_group] + offsets)
        device_of_row = device_of_group[members.groups[members.slots]]
        setting_of_row = np.where(self._varies[entries], settings[device_of_row], NAN)
        columns = self._change(take_rows(self._columns, entries), setting_of_row)
        batch = DeviceBatch(columns, members, device_of_group, device_of_row)
        return batch, judge_plan(self._plan, self.jobs, batch)
