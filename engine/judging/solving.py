"""Finds the highest gain, the highest power or the least distance at which transmitters pass."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Bits, Floats, Indices
from ..base.units import UNITS, base_unit, convert
from ..formulas.arrays import NAN
from ..model.columns import Columns, row_count, take_rows
from ..model.device import Group
from ..model.ruleset import PowerCap
from ..model.solution import Sought
from .breakpoints import breakpoints
from .distances import beyond_last_failures
from .markets import Plan
from .ranges import points_around
from .rows import Job, judge_rows
from .search import Judge, TrialResults, turning_points
from .sweeps import Sweep, at_distance
from .trial_devices import TrialDevice, TrialDevices, TrialGroup, TrialMember
from .trial_distances import FARTHEST, NEAREST, TrialDistances, distances_beyond

# The values that are tried first, in decibels, from the least safe on.
_FIRST_GAINS = np.linspace(80, -60, 15)
_FIRST_POWERS = np.linspace(100, -60, 17)
_COMMON_DISTANCES = np.geomspace(0.1, 1e5, 25)  # cm


class Design(NamedTuple):
    """A device with one input left open in some of its transmitters, which are the unknowns."""

    sought: Sought
    columns: Columns
    groups: Sequence[Group]
    unknowns: Sequence[Sequence[int]]  # the rows of each unknown, one for each of its positions
    put: Callable[[Columns, Floats], Columns]  # takes a value for each row, or NaN to leave the row


class Capped(NamedTuple):
    """The cap on power that an unknown reaches first, and the value that the cap allows."""

    cap: PowerCap
    allows: float
    setting: float  # before it was rounded


class Solver:
    """Solves one design in one market and tier.

    There is a value for each unknown, in the unit of what is sought. It is NaN for a transmitter
    that passes at no value, and infinite for one that passes at all.
    """

    def __init__(self, plan: Plan, design: Design) -> None:
        self.plan = plan
        self.design = design
        self.sought = design.sought
        self._unknown_rows: set[int] = set().union(*design.unknowns)
        self._base_unit = base_unit(UNITS[self.sought.unit].dimension)
        self._sign = -1 if self.sought.is_upper_limit else 1
        self.each_alone = self._trial_devices([_alone(rows) for rows in design.unknowns])

    def alone(self) -> Floats:
        """Return the values with no other radio transmitting."""
        return self._search(self.each_alone, self.design.unknowns)

    def together(self, alone: Floats) -> Floats:
        """Return the values at which all transmitters pass at once, and no less safe than alone."""
        grouped, devices, grouped_rows = [], [], []
        for unknown, rows in enumerate(self.design.unknowns):
            groups = self._groups_of(rows)
            if groups:
                grouped.append(unknown)
                devices.append(_alone(rows) + groups)
                grouped_rows.append(rows)
        values = alone.copy()
        if grouped:
            in_groups = self._search(self._trial_devices(devices), grouped_rows)
            values[grouped] = self.stricter(alone[grouped], in_groups)
        return self._passing_at_once(values)

    def stricter(self, one: Floats | float, other: Floats | float) -> Floats:
        safer_of = np.minimum if self.sought.is_upper_limit else np.maximum
        values: Floats = safer_of(one, other)
        return values

    def setting_of(self, values: Floats) -> Floats:
        """Return values as a search takes them: NaN as the safest, and no limit as the least."""
        first_settings = self._first_settings()
        least_safe, safest = first_settings[0], first_settings[-1]
        settings = self._sign * convert(np.asarray(values), self.sought.unit, self._base_unit)
        without_value = np.where(np.isnan(values), safest, least_safe)
        return np.where(np.isfinite(values), settings, without_value)

    def power_caps(self, jobs: Sequence[Job]) -> list[Capped | None]:
        """Return for each unknown the first cap that it reaches. `jobs` has the ruleset of each."""
        caps: list[Capped | None] = [None] * len(jobs)
        if not self.sought.is_upper_limit:
            return caps
        unknowns_by_job: dict[Job, list[int]] = {}
        for unknown, job in enumerate(jobs):
            if job.ruleset.power_caps:
                unknowns_by_job.setdefault(job, []).append(unknown)
        for job, unknowns in unknowns_by_job.items():
            for unknown, capped in self._capped(job, unknowns):
                caps[unknown] = capped
        return caps

    def _capped(self, job: Job, unknowns: list[int]) -> Iterator[tuple[int, Capped]]:
        job = Job(job.ruleset, job.tier, cautions=True, depth="verdict")
        table = job.caution_table
        bit_of_cap = {cap: table.bit(table.over_cap[cap.name]) for cap in job.ruleset.power_caps}
        any_cap = np.bitwise_or.reduce(list(bit_of_cap.values()))
        # Of a transmitter's positions, the nearest may have a lower cap.
        rows = np.array([self._nearest_row(unknown) for unknown in unknowns])

        def cautions_at(cases: Indices, settings: Floats) -> Bits:
            trial = self._change(take_rows(self.design.columns, rows[cases]), settings)
            return judge_rows(job, trial).cautions

        def judge(cases: Indices, settings: Floats) -> TrialResults:
            is_over = (cautions_at(cases, settings) & any_cap) > 0
            return TrialResults(is_over, np.full(len(settings), NAN))

        first_trials = self._first_trials(len(unknowns))
        settings = turning_points(judge, first_trials)
        allowed = self._rounded(judge, settings)
        one_step_over = self.setting_of(allowed + self.sought.step)
        exceeded = cautions_at(np.arange(len(unknowns)), one_step_over)
        for case in np.flatnonzero(settings != first_trials[0]):
            cap = next(cap for cap, bit in bit_of_cap.items() if exceeded[case] & bit)
            yield unknowns[case], Capped(cap, float(allowed[case]), float(settings[case]))

    def _nearest_row(self, unknown: int) -> int:
        columns = self.design.columns
        distances = np.broadcast_to(columns.get("distance", NAN), row_count(columns))
        return min(self.design.unknowns[unknown], key=lambda row: distances[row])

    def _groups_of(self, rows: Sequence[int]) -> list[TrialGroup]:
        """Return the groups in which an unknown transmits."""
        groups = []
        for group in self.design.groups:
            for row in rows:
                if any(row in modes for modes in group.values()):
                    groups.append(self._trial_group(group, row))
        return groups

    def _trial_group(self, group: Group, row: int) -> TrialGroup:
        varied = TrialMember(row, varies=True)
        radios = []
        for modes in group.values():
            if row in modes:
                radios.append([varied])
                continue
            members = [TrialMember(mode) for mode in modes if mode not in self._unknown_rows]
            if len(members) < len(modes):
                # A copy stands in for another unknown radio, so that all take equal shares.
                members.append(varied)
            radios.append(members)
        return radios

    def _trial_devices(self, devices: Sequence[TrialDevice]) -> TrialDevices:
        return TrialDevices(self.plan, self.design.columns, devices, self._change)

    def _change(self, columns: Columns, settings: Floats) -> Columns:
        return self.design.put(columns, np.abs(settings))

    def _first_settings(self) -> Floats:
        if not self.sought.is_upper_limit:
            return np.array([NEAREST, FARTHEST])
        decibels = _FIRST_GAINS if self.sought.name == "gain" else _FIRST_POWERS
        return -convert(decibels, self.sought.unit, self._base_unit)

    def _first_trials(self, case_count: int) -> Floats:
        return np.repeat(self._first_settings()[:, None], case_count, axis=1)

    def _search(self, devices: TrialDevices, unknowns: Sequence[Sequence[int]]) -> Floats:
        """Return the value for each trial device. `unknowns` has the rows that each one varies."""
        first_trials = self._first_trials(devices.size)
        if self.sought.is_upper_limit:
            settings = turning_points(devices.judge, first_trials)
            has_no_limit = settings == first_trials[0]
            return np.where(has_no_limit, np.inf, self._rounded(devices.judge, settings))

        all_edges = set(breakpoints(self.plan.named.ruleset, "distance"))
        for _, job in devices.jobs:
            all_edges.update(breakpoints(job.ruleset, "distance"))
        edges = sorted(all_edges)
        distances = turning_points(devices.judge, first_trials, edges)
        trials = self._distances_beyond(devices, unknowns, distances, edges)
        distances = beyond_last_failures(devices.judge, distances, trials, edges)
        return self._rounded(devices.judge, distances)

    def _distances_beyond(
        self,
        devices: TrialDevices,
        unknowns: Sequence[Sequence[int]],
        starts: Floats,
        edges: Sequence[float],
    ) -> TrialDistances:
        """Return the trial distances of every ruleset, since a market may change its choice."""
        common = np.append(points_around(edges), _COMMON_DISTANCES)
        common_cases, positions = np.nonzero(common > starts[:, None])
        cases, distances = [common_cases], [common[positions]]
        is_unshown = np.zeros(devices.size, bool)
        # As two radios of one group, an unknown also gets the distances that its sums need.
        groups = [[rows, rows] for rows in unknowns]
        for _, job in devices.jobs:
            trials = distances_beyond(Sweep(job, self.design.columns, groups, at_distance), starts)
            cases.append(trials.cases)
            distances.append(trials.distances)
            is_unshown |= trials.is_unshown
        return TrialDistances.of(cases, distances, is_unshown)

    def _rounded(self, judge: Judge, settings: Floats) -> Floats:
        """Return the nearest round value on the safe side that the evaluator passes."""
        sought, rounded = self.sought, np.full(len(settings), NAN)
        values = convert(np.abs(settings), self._base_unit, sought.unit)
        # A value that is round but for its last digits is tried as it is, before the next.
        steps = np.floor(np.round(values / sought.step, 6))
        for steps_back in (0, 1):
            cases = np.flatnonzero(np.isnan(rounded) & ~np.isnan(steps))
            if len(cases):
                tried = np.round((steps[cases] - steps_back) * sought.step, sought.places) + 0.0
                rounded[cases] = np.where(judge(cases, self.setting_of(tried)).fails, NAN, tried)
        return rounded

    def _passing_at_once(self, values: Floats) -> Floats:
        """Return values with which the whole device passes.

        Values that pass one by one may not pass at once, as where each needs another ruleset. Each
        unknown in turn then takes what it can, while those that follow it stay at their safest.
        """
        answered = np.flatnonzero(~np.isnan(values)).tolist()
        if not answered:
            return values
        answered_rows: set[int] = set()
        for unknown in answered:
            answered_rows.update(self.design.unknowns[unknown])
        known_rows = set(range(row_count(self.design.columns))) - self._unknown_rows
        simultaneous_rows = known_rows & self._rows_in_groups_with(answered_rows)

        safest = np.full(len(values), NAN)
        # A known transmitter that passes at no value of theirs must not take their answers away.
        for rows in (answered_rows | known_rows, answered_rows | simultaneous_rows):
            if self._passes(rows, values):
                return values
            if self._passes(rows, safest):
                return self._one_at_a_time(rows, answered, values)
        return values

    def _rows_in_groups_with(self, rows: set[int]) -> set[int]:
        together: set[int] = set()
        for group in self.design.groups:
            members: set[int] = set().union(*group.values())
            if members & rows:
                together |= members
        return together

    def _passes(self, rows: set[int], values: Floats) -> bool:
        only_case, unused_setting = np.zeros(1, np.intp), np.ones(1)
        return not self._as_one_device(rows, values).judge(only_case, unused_setting).fails[0]

    def _one_at_a_time(self, rows: set[int], unknowns: list[int], limits: Floats) -> Floats:
        values = np.full(len(limits), NAN)
        for unknown in unknowns:
            varied = self.design.unknowns[unknown]
            best = self._search(self._as_one_device(rows, values, varied), [varied])
            values[unknown] = self.stricter(best[0], limits[unknown])
        return values

    def _as_one_device(
        self, rows: set[int], values: Floats, varied: Sequence[int] = ()
    ) -> TrialDevices:
        """Return some rows of the design as one device, with a value for each unknown."""
        setting_of_row = np.full(row_count(self.design.columns), NAN)
        for unknown_rows, setting in zip(
            self.design.unknowns, self.setting_of(values), strict=True
        ):
            setting_of_row[unknown_rows] = setting
        device: TrialDevice = [[[TrialMember(row, row in varied)]] for row in sorted(rows)]
        for group in self.design.groups:
            radios = []
            for modes in group.values():
                members = [TrialMember(row, row in varied) for row in modes if row in rows]
                if members:
                    radios.append(members)
            if len(radios) > 1:
                device.append(radios)
        columns = self._change(self.design.columns, setting_of_row)
        return TrialDevices(self.plan, columns, [device], self._change)


def _alone(rows: Sequence[int]) -> TrialDevice:
    """Return a device in which each of these rows transmits by itself."""
    return [[[TrialMember(row, varies=True)]] for row in rows]
