"""Judges one batch of devices under both sides, and describes how the results differ."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.array_types import Bits, Codes, Floats, Indices, Values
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
from .changes import RELATIVE_TOLERANCE
from .pairing import Pair

_VALUE_TOLERANCE = 1e-6  # relative, for reported values other than the ratio

_NameSets = NDArray[np.object_]  # a frozenset of names for each row or device
_VerdictColumns = dict[str, Values]  # `rank`, `ratio` and more, for rows, groups or devices


class VerdictAndRatio(NamedTuple):
    verdict: str
    ratio: float | None

    @property
    def margin(self) -> float | None:
        """Return the margin to the limit in dB, or None where the ratio is zero or unknown."""
        if not self.ratio:
            return None
        return -10 * math.log10(self.ratio) + 0.0  # adding zero turns -0.0 into 0.0

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"margin": self.margin}


class VerdictChange(NamedTuple):
    """A device whose result is not the same under the two sides."""

    device: str
    file: str
    old: VerdictAndRatio
    new: VerdictAndRatio
    details: list[str]  # what the verdict and the largest ratio do not show

    @property
    def flips(self) -> bool:
        """Tell whether the verdict itself has changed."""
        return self.old.verdict != self.new.verdict

    @property
    def change(self) -> float | None:
        """Return the change of the margin, in dB."""
        if self.old.margin is None or self.new.margin is None:
            return None
        return self.new.margin - self.old.margin

    def to_dict(self) -> dict[str, Any]:
        return {
            "device": self.device,
            "file": self.file,
            "flips": self.flips,
            "old": self.old.to_dict(),
            "new": self.new.to_dict(),
            "details": self.details,
        }


class _ResultDifference(NamedTuple):
    position: int  # of the row, group or device
    text: str


def verdict_changes(
    devices: NamedDevices, plans: Pair[Plan], file: str, name_suffix: str
) -> Iterator[VerdictChange]:
    """Yield a change for each device whose result differs in any way under the two plans."""
    old = _JudgedBatch(devices, plans.old)
    new = _JudgedBatch(devices, plans.new)
    details: dict[int, list[str]] = defaultdict(list)  # by device
    for device in _changed_positions(old.devices, new.devices).tolist():
        details[device] = []
    for device, text in _row_details(devices, old, new):
        details[device].append(text)
    for device, text in _group_details(old, new):
        details[device].append(text)
    for device, text in _device_details(old, new):
        is_given_for_a_row = any(detail.endswith(text) for detail in details[device])
        if not is_given_for_a_row:
            details[device].append(text)
    for device in sorted(details):
        yield VerdictChange(
            devices.names[device] + name_suffix,
            file,
            _result_at(old.devices, device),
            _result_at(new.devices, device),
            details[device],
        )


class _JudgedBatch:
    """The results of a batch of devices under one side, in forms that the other side's match.

    A job is one ruleset of the plan. In a market, each device has the results of the job that
    decides for it. Routes and cautions are numbered differently in each ruleset, so they are given
    here by name.
    """

    def __init__(self, devices: NamedDevices, plan: Plan) -> None:
        self.plan = plan
        self.batch = devices.fleet
        options_and_jobs = [(option, job.given(devices.keys)) for option, job in plan.jobs()]
        self.options = [option for option, _ in options_and_jobs]
        self.jobs = [job for _, job in options_and_jobs]
        self.rows, self.groups, self.devices = judge_plan(plan, options_and_jobs, self.batch)
        self.job_by_device: Codes = self.devices["job"]
        self.job_by_row: Codes = self.job_by_device[self.batch.devices]

    def rulesets(self) -> _NameSets:
        """Return the ruleset that a market takes for each device. Without a market, it has none."""
        names_by_job = []
        for option in self.options:
            names = [option.ruleset] if option else []
            names_by_job.append(frozenset(names))
        return np.array(names_by_job)[self.job_by_device]

    def routes(self) -> _NameSets:
        """Return the route that decides each row."""
        routes = np.empty(len(self.job_by_row), object)
        for position, job in enumerate(self.jobs):
            names_by_route = [frozenset([route.id]) for route in job.ruleset.routes]
            names_by_route.append(frozenset())  # a row with no route has the position -1
            in_job = self.job_by_row == position
            routes[in_job] = np.array(names_by_route)[self.rows["route"][in_job]]
        return routes

    def row_cautions(self) -> _NameSets:
        return self._cautions(self.rows["cautions"], self.job_by_row)

    def device_cautions(self) -> _NameSets:
        return self._cautions(self.devices["cautions"], self.job_by_device)

    def _cautions(self, caution_bits: Bits, job_positions: Codes) -> _NameSets:
        cautions = np.empty(len(caution_bits), object)
        for position, job in enumerate(self.jobs):
            in_job = job_positions == position
            distinct_bits, inverse = np.unique(caution_bits[in_job], return_inverse=True)
            names = [_caution_names(job, bits) for bits in distinct_bits]
            cautions[in_job] = np.array(names, object)[inverse]
        return cautions

    def required_tests(self) -> _NameSets:
        """Return the tests that a market requires for each row."""
        rules = self.plan.named.ruleset.owed
        test_bits = self.rows.get("owed", np.zeros_like(self.rows["rank"]))
        distinct_bits, inverse = np.unique(test_bits, return_inverse=True)
        test_sets = []
        for bits in distinct_bits.tolist():
            tests = [rule.test for bit, rule in enumerate(rules) if bits & (1 << bit)]
            test_sets.append(frozenset(tests))
        return np.array(test_sets)[inverse]

    def reported_values(self) -> dict[str, Floats]:
        """Return each reported value in its base unit. It is NaN where the rules do not give it."""
        by_name: dict[str, Floats] = defaultdict(lambda: np.full(len(self.job_by_row), np.nan))
        for position, job in enumerate(self.jobs):
            rows = np.flatnonzero(self.job_by_row == position)
            if len(rows) == 0:
                continue
            columns = take_rows(self.batch.columns, rows)
            values_job = Job(job.ruleset, job.tier, job.values)
            outcomes = judge_rows(values_job, columns)
            verified = with_verified_distance(values_job, columns, outcomes.rank, outcomes.values)
            for name, values in verified.items():
                by_name[name][rows] = to_base(values, job.ruleset.value_units[name])
        return by_name


def _caution_names(job: Job, bits: int) -> frozenset[str]:
    names = set()
    for caution in job.caution_table.decode(bits):
        if caution in job.caution_table.of_files:
            continue  # cautions about the rule files differ between any two revisions
        if caution.id == UNCONFIRMED:
            names.add(f"{caution.id} ({caution.cite})")
        else:
            names.add(caution.id)
    return frozenset(names)


def _row_details(
    devices: NamedDevices, old: _JudgedBatch, new: _JudgedBatch
) -> Iterator[_ResultDifference]:
    """Yield what differs in each row, with the position of the row's device."""
    device_by_row = devices.fleet.devices
    row_counts = np.bincount(device_by_row)
    differences = []
    for difference in _verdict_differences(old.rows, new.rows):
        # The result of a device's only row is the device's result.
        if row_counts[device_by_row[difference.position]] > 1:
            differences.append(difference)
    differences += _value_differences(old, new)
    differences += _name_differences("method", old.routes(), new.routes())
    differences += _name_differences("caution", old.row_cautions(), new.row_cautions())
    differences += _name_differences("required test:", old.required_tests(), new.required_tests())
    differences.sort(key=lambda difference: difference.position)
    for row, text in differences:
        row_name = devices.row_names[row] or "a row"
        yield _ResultDifference(int(device_by_row[row]), f"{row_name}: {text}")


def _group_details(old: _JudgedBatch, new: _JudgedBatch) -> Iterator[_ResultDifference]:
    """Yield what differs in each group of several radios, with the position of its device."""
    radio_counts = np.bincount(old.batch.members.groups)
    for group, text in _verdict_differences(old.groups, new.groups):
        if radio_counts[group] > 1:
            device = int(old.batch.owners[group])
            yield _ResultDifference(device, f"a group of {radio_counts[group]}: {text}")


def _device_details(old: _JudgedBatch, new: _JudgedBatch) -> Iterator[_ResultDifference]:
    yield from _name_differences("ruleset", old.rulesets(), new.rulesets())
    yield from _name_differences("caution", old.device_cautions(), new.device_cautions())


def _changed_positions(old: _VerdictColumns, new: _VerdictColumns) -> Indices:
    """Return the positions at which the verdict or the ratio differs."""
    has_same_ratio = np.isclose(
        old["ratio"], new["ratio"], rtol=RELATIVE_TOLERANCE, atol=0, equal_nan=True
    )
    return np.flatnonzero((old["rank"] != new["rank"]) | ~has_same_ratio)


def _result_at(columns: _VerdictColumns, position: int) -> VerdictAndRatio:
    return VerdictAndRatio(VERDICTS[columns["rank"][position]], number(columns["ratio"][position]))


def _verdict_differences(old: _VerdictColumns, new: _VerdictColumns) -> Iterator[_ResultDifference]:
    for position in _changed_positions(old, new).tolist():
        old_result = _result_at(old, position)
        new_result = _result_at(new, position)
        old_text = f"{old_result.verdict} at {ratio_figure(old_result.ratio)}"
        new_text = f"{new_result.verdict} at {ratio_figure(new_result.ratio)}"
        yield _ResultDifference(position, f"{old_text}, now {new_text}")


def _value_differences(old: _JudgedBatch, new: _JudgedBatch) -> Iterator[_ResultDifference]:
    """Yield the reported values that differ in rows whose verdict and ratio are the same."""
    old_values = old.reported_values()
    new_values = new.reported_values()
    changed_rows = _changed_positions(old.rows, new.rows)
    shared_names = [name for name in old_values if name in new_values and name != MIN_DISTANCE]
    for name in [MIN_DISTANCE, *shared_names]:
        old_column = old_values[name]
        new_column = new_values[name]
        differs = ~np.isclose(old_column, new_column, rtol=_VALUE_TOLERANCE, atol=0, equal_nan=True)
        differs[changed_rows] = False
        for row in np.flatnonzero(differs).tolist():
            if name == MIN_DISTANCE:
                old_text = length(number(old_column[row]))
                new_text = length(number(new_column[row]))
                yield _ResultDifference(row, f"minimum distance {old_text}, now {new_text}")
            else:
                yield _ResultDifference(row, f"{name} changes")


def _name_differences(noun: str, old: _NameSets, new: _NameSets) -> Iterator[_ResultDifference]:
    """Yield the names that were added and removed at each position."""
    for position in np.flatnonzero(old != new).tolist():
        phrases = []
        if added := new[position] - old[position]:
            phrases.append(f"new {noun} {', '.join(sorted(added))}")
        if removed := old[position] - new[position]:
            phrases.append(f"removed {noun} {', '.join(sorted(removed))}")
        yield _ResultDifference(position, "; ".join(phrases))
