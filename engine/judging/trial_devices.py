"""Small devices that a search judges again and again under a market or a ruleset."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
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
    row: int
    varies: bool = False


TrialDevice = Sequence[Sequence[Sequence[TrialMember]]]  # its groups, their radios, and their modes


class TrialDevices:
    """`change` takes a setting for each row, which is NaN for a row that stays as it is."""

    def __init__(
        self, plan: Plan, columns: Columns, devices: Sequence[TrialDevice], change: Change
    ) -> None:
        # A search needs no list of required tests, and no values.
        market = Job(replace(plan.named.ruleset, owed=()), plan.named.tier)
        self.plan = plan._replace(named=market) if plan.is_market else plan
        self.jobs = [(o, Job(job.ruleset, job.tier, depth="verdict")) for o, job in plan.jobs()]
        self.size, self._change = len(devices), change
        groups = [group for device in devices for group in device]
        members = [member for group in groups for radio in group for member in radio]
        self._members = Membership.of([[[m.row for m in radio] for radio in g] for g in groups])
        self._columns = take_rows(columns, self._members.rows)
        self._varies = np.array([member.varies for member in members])
        self._group_counts = np.array([len(device) for device in devices])

    def judge(self, cases: Values, settings: Values) -> TrialResults:
        devices = self.judged(cases, settings)[1].devices
        return TrialResults(devices["rank"] != PASS, devices["ratio"])

    def judged(self, cases: Values, settings: Values) -> tuple[DeviceBatch, BatchVerdicts]:
        """Judge each pair of a device and a setting."""
        counts = self._group_counts[cases]
        firsts = (np.cumsum(self._group_counts) - self._group_counts)[cases]
        owners = np.repeat(np.arange(len(cases)), counts)
        within_owner = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        entries, members = self._members.repeated(firsts[owners] + within_owner)
        devices = owners[members.groups[members.slots]]
        by_row = np.where(self._varies[entries], settings[devices], NAN)
        columns = self._change(take_rows(self._columns, entries), by_row)
        fleet = DeviceBatch(columns, members, owners, devices)
        return fleet, judge_plan(self.plan, self.jobs, fleet)
