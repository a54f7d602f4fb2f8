"""What a later engine must reproduce of a recorded evaluation. Its sentences may change.

A figure that a search found may change too, as searches grow more precise. Such a figure is sound
if it holds at the point that the record names.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..base.fields import TOP_FREQUENCY
from ..base.units import UNITS, Quantity, units_of
from ..explaining.device_results import judge_device
from ..judging.distances import MIN_DISTANCE, turns_at
from ..judging.rows import Job, judge_rows
from ..model.columns import take_rows
from ..model.device import Device, name_at
from ..model.result import evaluation_json, worst

Facts = dict[str, Any]
Recorded = dict[str, Any]  # an evaluation as JSON
_LAST_DIGITS = 1e-9
_SEARCH_PRECISION = 1e-3
_MOST_REFINEMENT = 0.05  # of a ratio: a released scan missed more only between two of its steps
_RELEASED_STEP = 1e-3
_LATER_CAUTIONS = ("key-unused",)  # those that the first records could not have


class ReplayComparison(NamedTuple):
    altered: list[str]
    refined: list[str]


def _entries(evaluation: Recorded) -> dict[str, Recorded]:
    groups = {f"group {number}": group for number, group in enumerate(evaluation["groups"], 1)}
    return {f"'{_label(entry)}'": entry for entry in evaluation["transmitters"]} | groups


def _label(entry: Recorded) -> str:
    return name_at(entry["name"], entry.get("position"))


def answers(evaluation: Recorded) -> Facts:
    """The verdicts and ratios."""
    owners = {"": evaluation} | _entries(evaluation)
    return {f"{n} {k}".strip(): e[k] for n, e in owners.items() for k in ("verdict", "ratio")}


def _facts(evaluation: Recorded) -> Facts:
    facts = {"tier": evaluation["tier"], "revision": evaluation["ruleset"]["revision"]}
    for name, entry in _entries(evaluation).items():
        facts |= {f"{name} {subject}": fact for subject, fact in _details(entry)}
    return facts | answers(evaluation)


def _details(entry: Recorded) -> Iterator[tuple[str, Any]]:
    yield "method", entry["route"]
    yield from ((f"caution {caution['id']}", "given") for caution in entry["cautions"])
    for end in ("low", "high") if "frequency_range" in entry else ():
        yield f"range, {end} end", entry["frequency_range"][end]
    for key, value in entry["values"].items():
        yield f"{key} in {value['unit'] or 'numbers'}", value["value"]
    for total in entry.get("sums", []):
        yield f"sum '{total['name']}'", total["ratio"]
        for term in total["terms"]:
            yield (subject := f"ratio of '{term['member']}' in '{total['name']}'"), term["ratio"]
            yield f"{subject}, frequency", term.get("frequency", {}).get("value")


def differing(stored: Facts, fresh: Facts, share: float = _LAST_DIGITS) -> list[str]:
    def is_same(name: str) -> bool:
        old, new = stored.get(name), fresh.get(name)
        if isinstance(old, int | float) and isinstance(new, int | float):
            floor = _LAST_DIGITS if " in dB" in name else 0
            return math.isclose(old, new, rel_tol=share, abs_tol=floor)
        return old == new

    return [name for name in stored | fresh if not is_same(name)]


def compare(job: Job, device: Device, stored: Recorded, fresh: Recorded) -> ReplayComparison:
    old, new = _facts(stored), _facts(fresh)
    added = {
        f"{name} caution {c}" for name in _entries(fresh) for c in _LATER_CAUTIONS
    } - old.keys()
    moved = [name for name in differing(old, new) if name not in added]
    unexplained = set(moved)
    if moved and list(_entries(stored)) == list(_entries(fresh)):
        for witness in _witnesses(job, device, stored):
            unexplained &= set(differing(old, witness))
        unexplained -= set(_sound_distances(job, device, stored, new))
        far = differing(answers(stored), answers(fresh), _MOST_REFINEMENT)
        if far and not _has_narrow_peak(job, device, stored, fresh):
            unexplained |= {n for n in far if isinstance(old[n], float) and new[n] is not None}
    if TOP_FREQUENCY in device.columns:
        # A finer scan meets more cautions, and the digest shows one that was taken out.
        unexplained -= {name for name in new.keys() - old.keys() if new[name] == "given"}
    lines = {n: f"{n}: recorded {old.get(n)}, recomputed {new.get(n)}" for n in moved}
    altered = [line for name, line in lines.items() if name in unexplained]
    return ReplayComparison(
        altered, [line for name, line in lines.items() if name not in unexplained]
    )


def _witnesses(job: Job, device: Device, stored: Recorded) -> Iterator[Facts]:
    """The facts with no scan, under each way to sum in turn."""
    if TOP_FREQUENCY not in device.columns:
        return
    points, entries = _at_named_points(device, stored), _entries(stored).values()
    whole = {
        "verdict": worst(entry["verdict"] for entry in entries),
        "ratio": max((e["ratio"] for e in entries if e["ratio"] is not None), default=None),
    }
    for index in range(max(1, len(ways := job.ruleset.group_routes))):
        own = replace(job, ruleset=replace(job.ruleset, group_routes=ways[index : index + 1]))
        found = judge_device(own, points, explain=False)
        found = replace(found, transmitters=found.transmitters[: len(device.transmitters)])
        yield _facts(evaluation_json(found)) | whole


def _at_named_points(device: Device, stored: Recorded) -> Device:
    """Each range at its recorded frequency, and as further modes at those of its terms."""
    rows = {item.label: row for row, item in enumerate(device.transmitters)}
    points = [(rows[_label(e)], e["values"].get("frequency")) for e in stored["transmitters"]]
    groups = []
    for group, entry in zip(device.groups, stored["groups"], strict=True):
        groups.append(dict(group))
        for term in (term for total in entry["sums"] for term in total["terms"]):
            label = name_at(term["transmitter"], entry.get("position"))
            row = rows.get(label, rows.get(term["transmitter"], -1))
            if row in group.get(term["member"], ()):
                groups[-1][term["member"]] = [len(points), *groups[-1][term["member"]]]
                points.append((row, term.get("frequency")))
    columns = take_rows(device.columns, np.array([row for row, _ in points]))
    named = np.array([_in_unit(quantity, "MHz") for _, quantity in points])
    columns["frequency"] = np.fmin(np.fmax(named, columns["frequency"]), columns.pop(TOP_FREQUENCY))
    transmitters = tuple(device.transmitters[row] for row, _ in points)
    return replace(device, transmitters=transmitters, columns=columns, groups=tuple(groups))


def _in_unit(quantity: Recorded | None, unit: str) -> float:
    if quantity and quantity["unit"] in units_of(UNITS[unit].dimension):
        return Quantity(quantity["value"], quantity["unit"]).to(unit)
    return math.nan


def _has_narrow_peak(job: Job, device: Device, stored: Recorded, fresh: Recorded) -> bool:
    if TOP_FREQUENCY not in device.columns:
        return False
    rows, plain = len(device.transmitters), Job(job.ruleset, job.tier)
    peaks = take_rows(_at_named_points(device, fresh).columns, slice(rows))
    old, new = (np.array([t["ratio"] for t in e["transmitters"]], float) for e in (stored, fresh))
    beside = (
        judge_rows(plain, peaks | {"frequency": peaks["frequency"] * (1 + step)}).ratio
        for step in (-_RELEASED_STEP, _RELEASED_STEP)
    )
    most = old * (1 + _MOST_REFINEMENT)
    return bool(((new > most) & (np.fmax(*beside) <= most)).any())


def _sound_distances(job: Job, device: Device, stored: Recorded, fresh: Facts) -> Iterator[str]:
    """A distance is sound where the verdict turns, or is the rule's formula, or was not found."""
    points = _at_named_points(device, stored) if TOP_FREQUENCY in device.columns else device
    formulas = judge_rows(replace(job, terms=False), points.columns).values.get(MIN_DISTANCE)
    groups = zip(device.radios_by_group, points.radios_by_group, strict=True)
    owners = [*(([[row]], [[row]]) for row in range(len(device.transmitters))), *groups]
    for row, ((name, entry), radios) in enumerate(
        zip(_entries(stored).items(), owners, strict=True)
    ):
        subject = f"{name} {MIN_DISTANCE} in "
        if (quantity := entry["values"].get(MIN_DISTANCE)) is None:
            yield from (fact for fact in fresh if fact.startswith(subject))
            continue
        value, fact = quantity["value"], subject + quantity["unit"]
        known = [fresh.get(fact), None if "members" in entry or formulas is None else formulas[row]]
        if any(
            k is not None and math.isclose(k, value, rel_tol=_LAST_DIGITS) for k in known
        ) or any(
            turns_at(job, own.columns, group, _in_unit(quantity, "cm"), _SEARCH_PRECISION)
            for own, group in zip((device, points), radios, strict=True)
        ):
            yield fact
