"""Compares a recorded evaluation with the same evaluation by this engine, fact by fact.

A later engine must reproduce the facts, but its sentences may change. A value that a search found
may change too, as searches grow more precise. Such a value is sound if it holds at the point that
the record names.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..base.array_types import Floats
from ..base.fields import TOP_FREQUENCY
from ..base.units import UNITS, Quantity, units_of
from ..explaining.device_results import judge_device
from ..judging.distances import MIN_DISTANCE, turns_at
from ..judging.rows import Job, judge_rows
from ..model.columns import take_rows
from ..model.device import Device, name_at
from ..model.result import evaluation_json, worst

JsonObject = dict[str, Any]  # a record, or a part of one such as an evaluation
Facts = dict[str, Any]  # by a name such as "'Wi-Fi' limit in mW/cm2"

# These four are relative.
_ROUNDING_TOLERANCE = 1e-9
_DISTANCE_PRECISION = 1e-3
_LARGEST_REFINEMENT = 0.05  # of a ratio: a released scan missed more only between two of its steps
_RELEASED_SCAN_STEP = 1e-3
_LATER_CAUTIONS = ("key-unused",)  # those that the first records could not have
_CAUTION_GIVEN = "given"


class ReplayComparison(NamedTuple):
    """A line of text for each fact that differs."""

    altered: list[str]
    refined: list[str]  # those that a more precise search explains


def compare_evaluations(
    job: Job, device: Device, recorded: JsonObject, recomputed: JsonObject
) -> ReplayComparison:
    """Sort the facts that differ into those that were altered and those that were refined."""
    old = _facts_of(recorded)
    new = _facts_of(recomputed)
    newly_possible = _later_caution_names(recomputed) - old.keys()
    changed = [name for name in differing_facts(old, new) if name not in newly_possible]
    unexplained = set(changed)
    has_same_entries = list(_entries_of(recorded)) == list(_entries_of(recomputed))
    if changed and has_same_entries:
        if _has_ranges(device):
            for facts in _facts_at_recorded_frequencies(job, device, recorded):
                unexplained &= set(differing_facts(old, facts))
        unexplained -= set(_sound_distances(job, device, recorded, new))
        unexplained |= _ratios_beyond_refinement(job, device, recorded, recomputed)
    if _has_ranges(device):
        # A finer scan meets more cautions. If one was deleted from the record, its digest shows it.
        unexplained -= {name for name in new.keys() - old.keys() if new[name] == _CAUTION_GIVEN}
    comparison = ReplayComparison([], [])
    for name in changed:
        line = f"{name}: recorded {old.get(name)}, recomputed {new.get(name)}"
        if name in unexplained:
            comparison.altered.append(line)
        else:
            comparison.refined.append(line)
    return comparison


def _has_ranges(device: Device) -> bool:
    """Tell whether a transmitter has a frequency range, whose worst case a scan has to find."""
    return TOP_FREQUENCY in device.columns


# The facts of an evaluation


def _entries_of(evaluation: JsonObject) -> dict[str, JsonObject]:
    """Return the transmitters and then the groups, each by the name that its facts start with."""
    entries = {f"'{_label(entry)}'": entry for entry in evaluation["transmitters"]}
    for number, group in enumerate(evaluation["groups"], 1):
        entries[f"group {number}"] = group
    return entries


def _label(transmitter: JsonObject) -> str:
    return name_at(transmitter["name"], transmitter.get("position"))


def verdicts_and_ratios(evaluation: JsonObject) -> Facts:
    """Return the verdict and the ratio of the evaluation, and of each transmitter and group."""
    facts = {"verdict": evaluation["verdict"], "ratio": evaluation["ratio"]}
    for name, entry in _entries_of(evaluation).items():
        facts[f"{name} verdict"] = entry["verdict"]
        facts[f"{name} ratio"] = entry["ratio"]
    return facts


def _facts_of(evaluation: JsonObject) -> Facts:
    """Return all that a later engine must reproduce."""
    facts = {"tier": evaluation["tier"], "revision": evaluation["ruleset"]["revision"]}
    for name, entry in _entries_of(evaluation).items():
        for subject, fact in _details_of(entry).items():
            facts[f"{name} {subject}"] = fact
    return facts | verdicts_and_ratios(evaluation)


def _details_of(entry: JsonObject) -> Facts:
    """Return the facts of a transmitter or a group, other than its verdict and its ratio."""
    facts = {"method": entry["route"]}
    for caution in entry["cautions"]:
        facts[f"caution {caution['id']}"] = _CAUTION_GIVEN
    if "frequency_range" in entry:
        facts["range, low end"] = entry["frequency_range"]["low"]
        facts["range, high end"] = entry["frequency_range"]["high"]
    for name, quantity in entry["values"].items():
        facts[f"{name} in {quantity['unit'] or 'numbers'}"] = quantity["value"]
    for total in entry.get("sums", []):
        facts[f"sum '{total['name']}'"] = total["ratio"]
        for term in total["terms"]:
            subject = f"ratio of '{term['member']}' in '{total['name']}'"
            facts[subject] = term["ratio"]
            facts[f"{subject}, frequency"] = term.get("frequency", {}).get("value")
    return facts


def _later_caution_names(evaluation: JsonObject) -> set[str]:
    """Return the names that the facts for `_LATER_CAUTIONS` would have in an evaluation."""
    names = set()
    for entry_name in _entries_of(evaluation):
        for caution_id in _LATER_CAUTIONS:
            names.add(f"{entry_name} caution {caution_id}")
    return names


def differing_facts(old: Facts, new: Facts, tolerance: float = _ROUNDING_TOLERANCE) -> list[str]:
    """Return the names of the facts that differ. For numbers, `tolerance` is relative."""
    names = []
    for name in old | new:
        old_value = old.get(name)
        new_value = new.get(name)
        if isinstance(old_value, int | float) and isinstance(new_value, int | float):
            # A level in decibels may be zero, where a relative tolerance allows nothing.
            absolute = _ROUNDING_TOLERANCE if " in dB" in name else 0
            is_same = math.isclose(old_value, new_value, rel_tol=tolerance, abs_tol=absolute)
        else:
            is_same = old_value == new_value
        if not is_same:
            names.append(name)
    return names


# Whether a value that a search found is sound


def _facts_at_recorded_frequencies(
    job: Job, device: Device, recorded: JsonObject
) -> Iterator[Facts]:
    """Evaluate without a scan, at the recorded frequencies, under each way to sum in turn."""
    fixed_device = _at_named_frequencies(device, recorded)
    entries = _entries_of(recorded).values()
    ratios = [entry["ratio"] for entry in entries if entry["ratio"] is not None]
    overall = {
        "verdict": worst(entry["verdict"] for entry in entries),
        "ratio": max(ratios, default=None),
    }
    rulesets = [replace(job.ruleset, group_routes=(route,)) for route in job.ruleset.group_routes]
    for ruleset in rulesets or [job.ruleset]:
        evaluation = judge_device(replace(job, ruleset=ruleset), fixed_device, explain=False)
        # The rows that were added for the terms of sums have no facts in the record.
        transmitters = evaluation.transmitters[: len(device.transmitters)]
        evaluation = replace(evaluation, transmitters=transmitters)
        yield _facts_of(evaluation_json(evaluation)) | overall


def _at_named_frequencies(device: Device, evaluation: JsonObject) -> Device:
    """Return the device with each range replaced by the frequency that an evaluation names.

    A term of a sum may name another frequency, so it is added as one more mode of its radio.
    """
    row_by_label = {transmitter.label: row for row, transmitter in enumerate(device.transmitters)}
    rows = []  # of `device`, for each row of the new device
    frequencies = []
    for entry in evaluation["transmitters"]:
        rows.append(row_by_label[_label(entry)])
        frequencies.append(entry["values"].get("frequency"))
    groups = []
    for group, entry in zip(device.groups, evaluation["groups"], strict=True):
        new_group = dict(group)
        for term in _terms_of(entry):
            radio = term["member"]
            label = name_at(term["transmitter"], entry.get("position"))
            if label not in row_by_label:
                label = term["transmitter"]
            if label in row_by_label and row_by_label[label] in group.get(radio, ()):
                new_group[radio] = [len(rows), *new_group[radio]]
                rows.append(row_by_label[label])
                frequencies.append(term.get("frequency"))
        groups.append(new_group)
    columns = take_rows(device.columns, np.array(rows))
    named = np.array([_value_in(frequency, "MHz") for frequency in frequencies])
    range_low = columns["frequency"]
    range_high = columns.pop(TOP_FREQUENCY)
    # A frequency outside the range would prove nothing, so it is brought within it.
    columns["frequency"] = np.fmin(np.fmax(named, range_low), range_high)
    transmitters = tuple(device.transmitters[row] for row in rows)
    return replace(device, transmitters=transmitters, columns=columns, groups=tuple(groups))


def _terms_of(group: JsonObject) -> Iterator[JsonObject]:
    for total in group["sums"]:
        yield from total["terms"]


def _value_in(quantity: JsonObject | None, unit: str) -> float:
    """Convert a recorded quantity. The result is NaN if it is absent or of another dimension."""
    if quantity and quantity["unit"] in units_of(UNITS[unit].dimension):
        return Quantity(quantity["value"], quantity["unit"]).to(unit)
    return math.nan


def _ratios_beyond_refinement(
    job: Job, device: Device, recorded: JsonObject, recomputed: JsonObject
) -> set[str]:
    """Return the names of the ratios that differ by more than a finer scan can explain."""
    old = verdicts_and_ratios(recorded)
    new = verdicts_and_ratios(recomputed)
    names = differing_facts(old, new, _LARGEST_REFINEMENT)
    if not names or _has_narrow_peak(job, device, recorded, recomputed):
        return set()
    return {name for name in names if isinstance(old[name], float) and new[name] is not None}


def _has_narrow_peak(
    job: Job, device: Device, recorded: JsonObject, recomputed: JsonObject
) -> bool:
    """Tell whether a recomputed worst case is so narrow that a released scan could step over it."""
    if not _has_ranges(device):
        return False
    peak_columns = _at_named_frequencies(device, recomputed).columns
    peak_columns = take_rows(peak_columns, np.arange(len(device.transmitters)))
    ratio_job = Job(job.ruleset, job.tier)

    def ratios_at(factor: float) -> Floats:
        frequencies = peak_columns["frequency"] * factor
        return judge_rows(ratio_job, peak_columns | {"frequency": frequencies}).ratio

    beside_peak = np.fmax(ratios_at(1 - _RELEASED_SCAN_STEP), ratios_at(1 + _RELEASED_SCAN_STEP))
    highest_refined = _transmitter_ratios(recorded) * (1 + _LARGEST_REFINEMENT)
    is_peak = _transmitter_ratios(recomputed) > highest_refined
    return bool((is_peak & (beside_peak <= highest_refined)).any())


def _transmitter_ratios(evaluation: JsonObject) -> Floats:
    return np.array([entry["ratio"] for entry in evaluation["transmitters"]], float)


def _sound_distances(
    job: Job, device: Device, recorded: JsonObject, new_facts: Facts
) -> Iterator[str]:
    """Yield the names of the recorded minimum distances that are sound.

    One is sound if it was not found, is found again, is what the rule's formula gives, or is where
    the verdict changes: over the whole ranges, or at the recorded frequencies.
    """
    fixed_device = _at_named_frequencies(device, recorded) if _has_ranges(device) else device
    outcomes = judge_rows(replace(job, terms=False), fixed_device.columns)
    formula_distances = outcomes.values.get(MIN_DISTANCE)
    # For each entry, these have the radios that are on air, each as a list of its rows.
    lone_transmitters = [[[row]] for row in range(len(device.transmitters))]
    radios_by_entry = lone_transmitters + device.radios_by_group
    fixed_radios_by_entry = lone_transmitters + fixed_device.radios_by_group
    entries = zip(_entries_of(recorded).items(), radios_by_entry, strict=True)
    for position, ((entry_name, entry), radios) in enumerate(entries):
        name_prefix = f"{entry_name} {MIN_DISTANCE} in "
        quantity = entry["values"].get(MIN_DISTANCE)
        if quantity is None:
            yield from [name for name in new_facts if name.startswith(name_prefix)]
            continue
        name = name_prefix + quantity["unit"]
        candidates = [new_facts.get(name)]
        is_group = "members" in entry
        if formula_distances is not None and not is_group:
            candidates.append(formula_distances[position])
        distance = _value_in(quantity, "cm")
        fixed_radios = fixed_radios_by_entry[position]
        if (
            any(_is_close(candidate, quantity["value"]) for candidate in candidates)
            or turns_at(job, device.columns, radios, distance, _DISTANCE_PRECISION)
            or turns_at(job, fixed_device.columns, fixed_radios, distance, _DISTANCE_PRECISION)
        ):
            yield name


def _is_close(candidate: float | None, value: float) -> bool:
    return candidate is not None and math.isclose(candidate, value, rel_tol=_ROUNDING_TOLERANCE)
