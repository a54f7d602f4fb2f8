"""Finds the highest gain, the highest power or the least distance at which transmitters pass."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.units import UNITS, base_unit, convert
from ..formulas.arrays import NAN
from ..model.columns import Columns, row_count, take_rows
from ..model.device import Group
from ..model.ruleset import PowerCap
from ..model.solution import Sought
from .breakpoints import breakpoints
from .distances import FARTHEST, NEAREST, TrialDistances, in_order, last_failures, marks_beyond
from .markets import Plan
from .ranges import points_around
from .rows import Job, judge_rows
from .search import Judge, TrialResults, turning_points
from .sweeps import Sweep, at_distance
from .trial_devices import TrialDevice, TrialDevices, TrialMember

# The values that are tried first, in decibels, from the least safe on.
_GAINS, _POWERS = np.linspace(80, -60, 15), np.linspace(100, -60, 17)
_FIRST = np.zeros(1, int)
_DISTANCE_MARKS = np.geomspace(0.1, 1e5, 25)


class Design(NamedTuple):
    """A device with one input left open in some of its transmitters."""

    sought: Sought
    columns: Columns
    groups: Sequence[Group]
    unknowns: Sequence[Sequence[int]]  # for each such transmitter, its rows
    put: Callable[[Columns, Values], Columns]  # a value for each row, or NaN to leave the row


class Capped(NamedTuple):
    cap: PowerCap
    allows: float
    setting: float  # before it was rounded


class Solver:
    """For one design in one market and tier. Values are in the unit of what is sought.

    NaN is for a transmitter that passes at no value, and infinity for one that passes at all.
    """

    def __init__(self, plan: Plan, design: Design) -> None:
        self.plan, self.design, self.sought = plan, design, design.sought
        self._unknown_rows = {row for rows in design.unknowns for row in rows}
        self._base_unit = base_unit(UNITS[self.sought.unit].dimension)
        self._sign = -1 if self.sought.is_upper_limit else 1
        self.lone = self._trial_devices([self._alone(rows) for rows in design.unknowns])

    def alone(self) -> Values:
        return self._limits(self.lone, self.design.unknowns)

    def together(self, alone: Values) -> Values:
        """Return the values at which all transmitters pass at once, and no higher than alone."""
        unknowns, found = self.design.unknowns, alone.copy()
        devices = [self._with_its_groups(rows) for rows in unknowns]
        grouped = [n for n, device in enumerate(devices) if len(device) > len(unknowns[n])]
        if grouped:
            trials = self._trial_devices([devices[n] for n in grouped])
            shared = self._limits(trials, [unknowns[n] for n in grouped])
            found[grouped] = self.stricter(alone[grouped], shared)
        return self._fitted(found)

    def stricter(self, one: Values, other: Values) -> Values:
        return np.minimum(one, other) if self.sought.is_upper_limit else np.maximum(one, other)

    def setting_of(self, values: Values) -> Values:
        """Return values as a search takes them: NaN as the safest, and no limit as the least."""
        ends = self._first_settings()[[0, -1]]
        settings = self._sign * convert(np.asarray(values), self.sought.unit, self._base_unit)
        return np.where(np.isfinite(values), settings, np.where(np.isnan(values), ends[1], ends[0]))

    def power_caps(self, jobs: Sequence[Job]) -> list[Capped | None]:
        """Return for each transmitter the first cap that it reaches under its own ruleset."""
        found: list[Capped | None] = [None] * len(jobs)
        for job in dict.fromkeys(jobs) if self.sought.is_upper_limit else ():
            cases = [case for case, own_job in enumerate(jobs) if own_job == job]
            if job.ruleset.power_caps:
                for case, capped in self._capped(job, cases):
                    found[case] = capped
        return found

    def _capped(self, job: Job, cases: list[int]) -> Iterator[tuple[int, Capped]]:
        job = Job(job.ruleset, job.tier, cautions=True, depth="verdict")
        bits = {
            cap: job.caution_table.bit(job.caution_table.over_cap[cap.name])
            for cap in job.ruleset.power_caps
        }
        # Of a transmitter's positions, the nearest may have a lower cap.
        distances = np.broadcast_to(
            self.design.columns.get("distance", NAN), row_count(self.design.columns)
        )
        rows = np.array([min(self.design.unknowns[c], key=distances.__getitem__) for c in cases])

        def cautions(positions: Values, settings: Values) -> Values:
            tried = self._change(take_rows(self.design.columns, rows[positions]), settings)
            return judge_rows(job, tried).cautions

        def judge(positions: Values, settings: Values) -> TrialResults:
            is_over = cautions(positions, settings) & np.bitwise_or.reduce(list(bits.values())) > 0
            return TrialResults(is_over, np.full(len(settings), NAN))

        grid = self._first_settings()
        settings = turning_points(judge, np.repeat(grid[:, None], len(cases), axis=1))
        allows = self._rounded(judge, settings)
        exceeded = cautions(np.arange(len(cases)), self.setting_of(allows + self.sought.step))
        for position in np.flatnonzero(settings != grid[0]):
            cap = next(cap for cap, bit in bits.items() if exceeded[position] & bit)
            yield cases[position], Capped(cap, float(allows[position]), float(settings[position]))

    def _alone(self, rows: Sequence[int]) -> list[list[list[TrialMember]]]:
        return [[[TrialMember(row, varies=True)]] for row in rows]

    def _with_its_groups(self, rows: Sequence[int]) -> TrialDevice:
        """Each other radio that is unknown stands in as a copy, so that all take equal shares."""
        device = self._alone(rows)
        for group in self.design.groups:
            for row in rows:
                if not any(row in modes for modes in group.values()):
                    continue
                radios = []
                for modes in group.values():
                    known = [TrialMember(m) for m in modes if m not in self._unknown_rows]
                    if row in modes:
                        radios.append([TrialMember(row, varies=True)])
                    elif len(known) < len(modes):
                        radios.append([*known, TrialMember(row, varies=True)])
                    else:
                        radios.append(known)
                device.append(radios)
        return device

    def _trial_devices(self, devices: Sequence[TrialDevice]) -> TrialDevices:
        return TrialDevices(self.plan, self.design.columns, devices, self._change)

    def _change(self, columns: Columns, settings: Values) -> Columns:
        return self.design.put(columns, np.abs(settings))

    def _first_settings(self) -> Values:
        if not self.sought.is_upper_limit:
            return np.array([NEAREST, FARTHEST])
        decibels = _GAINS if self.sought.name == "gain" else _POWERS
        return -convert(decibels, self.sought.unit, self._base_unit)

    def _limits(self, trials: TrialDevices, unknowns: Sequence[Sequence[int]]) -> Values:
        grid = self._first_settings()
        settings = np.repeat(grid[:, None], trials.size, axis=1)
        if self.sought.is_upper_limit:
            found = turning_points(trials.judge, settings)
            return np.where(found == grid[0], np.inf, self._rounded(trials.judge, found))
        rulesets = [self.plan.named.ruleset, *(job.ruleset for _, job in trials.jobs)]
        edges = sorted({edge for ruleset in rulesets for edge in breakpoints(ruleset, "distance")})
        found = turning_points(trials.judge, settings, edges)
        marks = self._distance_marks(trials, unknowns, found, edges)
        cases, ends = last_failures(trials.judge, marks)
        if len(cases):
            found[cases] = turning_points(lambda n, cm: trials.judge(cases[n], cm), ends, edges)
        found = np.where(found <= NEAREST, 0.0, found)
        return self._rounded(trials.judge, np.where(marks.is_unshown, NAN, found))

    def _distance_marks(
        self,
        trials: TrialDevices,
        unknowns: Sequence[Sequence[int]],
        starts: Values,
        edges: Sequence[float],
    ) -> TrialDistances:
        """A market may change its ruleset on the way, so the marks of each ruleset are tried."""
        common = np.append(points_around(edges), _DISTANCE_MARKS)
        cases, positions = np.nonzero(common > starts[:, None])
        all_cases, all_distances = [cases], [common[positions]]
        is_unshown = np.zeros(trials.size, bool)
        with_sums = [[rows, rows] for rows in unknowns]
        for _, job in trials.jobs:
            marks = marks_beyond(Sweep(job, self.design.columns, with_sums, at_distance), starts)
            all_cases.append(marks.cases)
            all_distances.append(marks.distances)
            is_unshown |= marks.is_unshown
        return TrialDistances(
            *in_order(np.concatenate(all_cases), np.concatenate(all_distances)), is_unshown
        )

    def _rounded(self, judge: Judge, settings: Values) -> Values:
        """Return the nearest round value on the safe side that the evaluator passes."""
        sought, found = self.sought, np.full(len(settings), NAN)
        values = convert(np.abs(settings), self._base_unit, sought.unit)
        # A value that is round but for its last digits is tried as it is, before the next.
        steps = np.floor(np.round(values / sought.step, 6))
        for back in (0, 1):
            cases = np.flatnonzero(np.isnan(found) & ~np.isnan(steps))
            if len(cases):
                tried = np.round((steps[cases] - back) * sought.step, sought.places) + 0.0
                found[cases] = np.where(judge(cases, self.setting_of(tried)).fails, NAN, tried)
        return found

    def _fitted(self, values: Values) -> Values:
        """Answers that pass one by one may not at once, as where each needs another ruleset.

        Each in turn then takes what it can, while those that follow it stay at their safest.
        """
        answered = np.flatnonzero(~np.isnan(values)).tolist()
        safest = np.full(len(values), NAN)
        rows = {row for unknown in answered for row in self.design.unknowns[unknown]}
        known = set(range(row_count(self.design.columns))) - self._unknown_rows
        beside = set()
        for group in self.design.groups:
            members = {row for modes in group.values() for row in modes}
            if members & rows:
                beside |= members & known
        # A known transmitter that passes at no value of theirs must not take their answers away.
        for kept in (rows | known, rows | beside) if rows else ():
            if not self._whole(kept, values).judge(_FIRST, np.ones(1)).fails[0]:
                return values
            if not self._whole(kept, safest).judge(_FIRST, np.ones(1)).fails[0]:
                break
        else:
            return values
        found = safest
        for unknown in answered:
            own_rows = self.design.unknowns[unknown]
            best = self._limits(self._whole(kept, found, own_rows), [own_rows])
            found[unknown] = self.stricter(best[0], values[unknown])
        return found

    def _whole(self, kept: set[int], values: Values, varied: Sequence[int] = ()) -> TrialDevices:
        """Return some rows of the design as one device, with a value for each unknown."""
        by_row = np.full(row_count(self.design.columns), NAN)
        for rows, setting in zip(self.design.unknowns, self.setting_of(values), strict=True):
            by_row[rows] = setting
        device = [[[TrialMember(row, row in varied)]] for row in sorted(kept)]
        for group in self.design.groups:
            radios = []
            for modes in group.values():
                if members := [TrialMember(row, row in varied) for row in modes if row in kept]:
                    radios.append(members)
            if len(radios) > 1:
                device.append(radios)
        columns = self._change(self.design.columns, by_row)
        return TrialDevices(self.plan, columns, [device], self._change)
