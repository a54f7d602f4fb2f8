"""Writes the cells and sentences that every view of a result shares."""

from collections.abc import Sequence
from typing import NamedTuple

from ...base.formatting import (
    MISSING,
    beside,
    count,
    exact,
    fitting_unit,
    ratio_figure,
    rough_length,
)
from ...base.units import TOLERANCE, Quantity
from ...model.device import Device, name_at
from ...model.result import (
    EVALUATION_REQUIRED,
    MORE_NEEDED,
    VERDICTS,
    Evaluation,
    GroupResult,
    Result,
    Total,
    TransmitterResult,
    label,
    under_strict,
)
from ...model.ruleset import BaseRoute, Route

Entry = TransmitterResult | GroupResult
MOST_NAMES = 6


class ValueAndLimit(NamedTuple):
    """A value and its limit as they are printed, with the unit of both."""

    value: str
    limit: str
    unit: str


def route_of(evaluation: Evaluation, entry: TransmitterResult) -> Route | None:
    route = evaluation.way_of(entry)
    return route if isinstance(route, Route) else None


def comparison(evaluation: Evaluation, entry: TransmitterResult) -> ValueAndLimit:
    """Return the value and the limit that decided.

    If no route decided, return only the first limit that is known.
    """
    deciding_route = route_of(evaluation, entry)
    routes = (deciding_route,) if deciding_route else evaluation.ruleset.routes
    for route in routes:
        if not route.compares:
            continue
        value_name, limit_name = route.compares
        if limit_name in entry.values:
            value = entry.values.get(value_name) if deciding_route else None
            return _value_and_limit(value, entry.values[limit_name])
    return ValueAndLimit(MISSING, MISSING, "")


def _value_and_limit(value: Quantity | None, limit: Quantity) -> ValueAndLimit:
    """Write a value and its limit in the unit that suits the limit."""
    unit, divisor = fitting_unit(limit)
    scaled_value = value.to(limit.unit) / divisor if value else None
    value_text, limit_text = beside(scaled_value, limit.value / divisor)
    return ValueAndLimit(value_text, limit_text, unit)


def comparison_cells(
    evaluation: Evaluation, entries: Sequence[TransmitterResult]
) -> tuple[str, list[tuple[str, str]]]:
    """Return a heading, and each value with its limit. A unit that all share is in the heading."""
    comparisons = [comparison(evaluation, entry) for entry in entries]
    units = {unit for _, limit, unit in comparisons if limit != MISSING}
    if len(units) == 1 and "" not in units:
        return f"Value ({units.pop()})", [(value, limit) for value, limit, _ in comparisons]
    return "Value", [(value, f"{limit} {unit}".strip()) for value, limit, unit in comparisons]


def severity(entry: Entry) -> tuple[int, float]:
    """Return a key by which the entry that is furthest from passing sorts last."""
    return VERDICTS.index(entry.verdict), entry.ratio or 0


def region_table(
    evaluation: Evaluation, entry: TransmitterResult, distance_unit: str | None
) -> tuple[list[str], list[list[str]]]:
    """Return the headings and the rows of the table of a transmitter's regions.

    It has no rows if the transmitter has no regions, or has a caution under which nothing passes.
    """
    rows = []
    value_unit = ""
    if not _has_stopping_caution(evaluation, entry):
        for region in entry.regions:
            value, limit, value_unit = _value_and_limit(region.value, region.limit)
            start = _boundary_text(region.start, distance_unit)
            end = _boundary_text(region.end, distance_unit)
            is_over = region.value.to(region.limit.unit) > region.limit.value * (1 + TOLERANCE)
            rows.append([region.title, start, end, value, limit, "OVER" if is_over else "within"])
    return ["Region", "From", "To", f"Highest ({value_unit})", "Limit", "Result"], rows


def _has_stopping_caution(evaluation: Evaluation, entry: TransmitterResult) -> bool:
    stopping_ids = {rule.id for rule in evaluation.ruleset.cautions if rule.stops}
    return any(caution.id in stopping_ids for caution in entry.cautions)


def _boundary_text(distance: Quantity | None, unit: str | None) -> str:
    return rough_length(distance, unit) if distance else ""


def includes_bound(route: BaseRoute) -> bool:
    """Tell whether a ratio that is equal to a route's bound passes."""
    return "<=" in route.passes.text


def is_within(route: BaseRoute, ratio: float) -> bool:
    """Tell whether a reported ratio is within the bound of its route."""
    # No tolerance is needed: a ratio that counts as equal to its bound is reported as the bound.
    if includes_bound(route):
        return ratio <= route.bound
    return ratio < route.bound


def ratio_text(evaluation: Evaluation, entry: Entry) -> str:
    """Write the ratio of an entry, with enough digits to show on which side of its bound it is."""
    route = evaluation.way_of(entry)
    return ratio_figure(entry.ratio, route.bound if route else 1.0)


def result_word(evaluation: Evaluation, entry: Entry) -> str:
    """Return what a table says of an entry, such as "Pass", "Not exempt" or what is needed."""
    route = evaluation.way_of(entry)
    if isinstance(route, Route) and route.kind == "exemption" and entry.ratio is not None:
        is_over = not is_within(route, entry.ratio)
        if is_over and entry.verdict != "fail":
            return "Not exempt"
        if entry.verdict == "pass":
            return "Exempt"
    if entry.verdict != "inconclusive":
        return entry.verdict.capitalize()
    if isinstance(entry, GroupResult):
        waits = any(evaluation.transmitters[row].waits for row in entry.rows)
    else:
        waits = entry.waits
    return MORE_NEEDED if waits else EVALUATION_REQUIRED


def group_name(evaluation: Evaluation, group: GroupResult) -> str:
    """Return the name of a group, which has a number if its position has several groups."""
    groups = [other for other in evaluation.groups if other.position == group.position]
    if len(groups) == 1:
        return name_at("Simultaneous", group.position)
    number = next(number for number, other in enumerate(groups, 1) if other is group)
    return name_at(f"Simultaneous {number}", group.position)


def entry_name(evaluation: Evaluation, entry: Entry) -> str:
    if isinstance(entry, GroupResult):
        return group_name(evaluation, entry)
    return label(entry)


def remarks(evaluation: Evaluation) -> list[tuple[str, str]]:
    """Return what the table of verdicts has no column for, each with the name of its entry."""
    named_remarks = []
    for transmitter in evaluation.transmitters:
        if values := _further_values(evaluation, transmitter):
            named_remarks.append((transmitter.label, values))
    for entry in evaluation.entries:
        if entry.reason:
            named_remarks.append((entry_name(evaluation, entry), entry.reason))
    return named_remarks


def _further_values(evaluation: Evaluation, entry: TransmitterResult) -> str:
    """Write the values that a route shows besides the two that it compares."""
    route = route_of(evaluation, entry)
    if route is None:
        return ""
    quantities = {name: entry.values[name] for name in route.shows if name in entry.values}
    parts = []
    for name, quantity in quantities.items():
        # Two quantities in one unit are a value and its limit, so their digits must differ.
        number, _ = beside(quantity.value, _other_in_same_unit(name, quantities))
        parts.append(f"{name} {number} {quantity.unit}".strip())
    return ", ".join(parts)


def _other_in_same_unit(name: str, quantities: dict[str, Quantity]) -> float | None:
    for other_name, other in quantities.items():
        if other_name != name and other.unit == quantities[name].unit:
            return other.value
    return None


def largest_sum(group: GroupResult) -> Total | None:
    return max(group.sums, key=lambda total: total.ratio or 0, default=None)


def frequency_text(entry: TransmitterResult) -> str:
    """Write in MHz the frequency that was evaluated, and any range that it is the worst of."""
    frequency = entry.values.get("frequency")
    megahertz = frequency.to("MHz") if frequency else None
    if not entry.frequency_range:
        return exact(megahertz)
    low, high = entry.frequency_range
    return f"{exact(megahertz, digits=6)} ({exact(low)}-{exact(high)})"


def imperial_unit(device: Device) -> str | None:
    """Return "ft" or "in" if the user typed distances in it, and so wants to read them in it.

    A metric distance has no fixed unit, and is printed in the one that suits its size.
    """
    unit = device.distance_unit
    return unit if unit in ("ft", "in") else None


def some_names(names: list[str]) -> str:
    """List the first few names, and count the others."""
    text = ", ".join(names[:MOST_NAMES])
    if len(names) > MOST_NAMES:
        text += f" and {len(names) - MOST_NAMES:,} more"
    return text


def joined_with_and(names: list[str]) -> str:
    """List names as a sentence does: "A, B and C"."""
    if len(names) > MOST_NAMES or len(names) < 2:
        return some_names(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def affected_names(evaluation: Evaluation, labels: list[str]) -> str:
    """Name the transmitters among some entries, or else the sums.

    Return nothing if every transmitter is among them.
    """
    label_set = set(labels)
    transmitters = [entry.label for entry in evaluation.transmitters if entry.label in label_set]
    if len(transmitters) == len(evaluation.transmitters):
        return ""
    return some_names(transmitters or labels)


def ruleset_and_tier(evaluation: Evaluation) -> str:
    return f"{evaluation.ruleset.label}, {evaluation.ruleset.tier_title(evaluation.tier)}"


def verdict_line(result: Result) -> str:
    return verdict_words(result.verdict, result.caution_count, result.strict)


def verdict_words(verdict: str, caution_count: int, strict: bool) -> str:
    """Write a verdict with the number of its cautions, without which it is never printed."""
    cautions = count(caution_count, "caution") if caution_count else "no cautions"
    if under_strict(verdict, caution_count > 0, strict) != verdict:
        return f"INCONCLUSIVE under --strict: within the limits, but with {cautions}"
    return f"{verdict.upper()} with {cautions}"
