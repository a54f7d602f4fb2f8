"""The cells and sentences that every view of a result shares."""

from collections.abc import Sequence
from typing import NamedTuple

from ...base.formatting import (
    MISSING,
    beside,
    count,
    exact,
    fitted,
    fitting_unit,
    length,
    ratio_figure,
    rough_length,
    safe_distance,
    with_unit,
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
    value: str
    limit: str
    unit: str


def route_of(evaluation: Evaluation, entry: TransmitterResult) -> Route | None:
    return way if isinstance(way := evaluation.way_of(entry), Route) else None


def comparison(evaluation: Evaluation, entry: TransmitterResult) -> ValueAndLimit:
    """The value and the limit that decided, or as much of them as is known."""
    route = route_of(evaluation, entry)
    for candidate in [route] if route else evaluation.ruleset.routes:
        if candidate.compares and (limit := entry.values.get(candidate.compares[1])):
            value = entry.values.get(candidate.compares[0])
            return against(value if route else None, limit)
    return ValueAndLimit(MISSING, MISSING, "")


def comparison_cells(
    evaluation: Evaluation, entries: Sequence[TransmitterResult]
) -> tuple[str, list[tuple[str, str]]]:
    """Return a heading, and each value with its limit. A unit that all share is in the heading."""
    compared = [comparison(evaluation, entry) for entry in entries]
    units = {item.unit for item in compared if item.limit != MISSING}
    shared = units.pop() if len(units) == 1 else ""
    if shared:
        return f"Value ({shared})", [(value, limit) for value, limit, _ in compared]
    return "Value", [(value, f"{limit} {unit}".strip()) for value, limit, unit in compared]


def severity(entry: Entry) -> tuple[int, float]:
    """Return a key by which the entry that is furthest from passing sorts last."""
    return VERDICTS.index(entry.verdict), entry.ratio or 0


def against(value: Quantity | None, limit: Quantity) -> ValueAndLimit:
    """In the unit that suits the limit."""
    unit, scale = fitting_unit(limit)
    own = value.to(limit.unit) / scale if value else None
    return ValueAndLimit(*beside(own, limit.value / scale), unit)


def region_table(
    evaluation: Evaluation, entry: TransmitterResult, unit: str | None
) -> tuple[list[str], list[list[str]]]:
    """No rows where the transmitter has no regions. `unit` is for distances."""
    rows, shown_in = [], ""
    stops = {rule.id for rule in evaluation.ruleset.cautions if rule.stops}
    is_stopped = any(caution.id in stops for caution in entry.cautions)
    for title, value, limit, start, end in () if is_stopped else entry.regions:
        *figures, shown_in = against(value, limit)
        places = (rough_length(own, unit) if own else "" for own in (start, end))
        is_over = value.to(limit.unit) > limit.value * (1 + TOLERANCE)
        rows.append([title, *places, *figures, "OVER" if is_over else "within"])
    return ["Region", "From", "To", f"Highest ({shown_in})", "Limit", "Result"], rows


def further_values(evaluation: Evaluation, entry: TransmitterResult) -> str:
    """What else the route shows. Two values in one unit are a figure and its limit."""
    route = route_of(evaluation, entry)
    shown = {n: entry.values[n] for n in (route.shows if route else ()) if n in entry.values}
    parts = []
    for name, value in shown.items():
        other = next((v for n, v in shown.items() if n != name and v.unit == value.unit), None)
        figure = beside(value.value, other.value if other else None)[0]
        parts.append(f"{name} {figure} {value.unit}".strip())
    return ", ".join(parts)


def is_within(way: BaseRoute, ratio: float) -> bool:
    """Of a ratio as reported: one that counts as equal to its bound is the bound."""
    return ratio <= way.bound if "<=" in way.passes.text else ratio < way.bound


def ratio_text(evaluation: Evaluation, entry: Entry) -> str:
    return ratio_figure(entry.ratio, way.bound if (way := evaluation.way_of(entry)) else 1.0)


def result_word(evaluation: Evaluation, entry: Entry) -> str:
    way = evaluation.way_of(entry)
    if isinstance(way, Route) and way.kind == "exemption" and entry.ratio is not None:
        is_over = not is_within(way, entry.ratio)
        if entry.verdict == "pass" or (is_over and entry.verdict == "inconclusive"):
            return "Not exempt" if is_over else "Exempt"
    if entry.verdict != "inconclusive":
        return entry.verdict.capitalize()
    members = [entry] if isinstance(entry, TransmitterResult) else []
    if isinstance(entry, GroupResult):
        members = [evaluation.transmitters[row] for row in entry.rows]
    return MORE_NEEDED if any(member.waits for member in members) else EVALUATION_REQUIRED


def group_name(evaluation: Evaluation, group: GroupResult) -> str:
    groups = [other for other in evaluation.groups if other.position == group.position]
    if len(groups) == 1:
        return name_at("Simultaneous", group.position)
    number = next(number for number, other in enumerate(groups, 1) if other is group)
    return name_at(f"Simultaneous {number}", group.position)


def entry_name(evaluation: Evaluation, entry: Entry) -> str:
    return label(entry) if isinstance(entry, TransmitterResult) else group_name(evaluation, entry)


def remarks(evaluation: Evaluation) -> list[tuple[str, str]]:
    """What the table of verdicts has no column for, by name."""
    found = [(entry.label, further_values(evaluation, entry)) for entry in evaluation.transmitters]
    found += [(entry_name(evaluation, entry), entry.reason or "") for entry in evaluation.entries]
    return [(name, remark) for name, remark in found if remark]


def largest_sum(group: GroupResult) -> Total | None:
    return max(group.sums, key=lambda total: total.ratio or 0, default=None)


def frequency_text(entry: TransmitterResult) -> str:
    """In MHz: where it was judged, and the range that it is the worst point of."""
    at = entry.values.get("frequency")
    if not entry.frequency_range:
        return exact(at.to("MHz") if at else None)
    return (
        f"{exact(at.to('MHz') if at else None, 6)} ({'-'.join(map(exact, entry.frequency_range))})"
    )


def source_cells(entry: TransmitterResult, unit: str | None) -> list[str]:
    """`unit` is for distances."""
    values = entry.values
    return [
        frequency_text(entry),
        length(values["distance"].to("cm") if "distance" in values else None, unit),
        *(with_unit(fitted(values[n]) if n in values else None) for n in ("power", "eirp")),
        safe_distance(values.get("min_distance"), unit),
    ]


def imperial_unit(device: Device) -> str | None:
    """Who types feet or inches reads them. A metric distance takes the unit that suits its size."""
    return device.distance_unit if device.distance_unit in ("ft", "in") else None


SOURCE_HEADINGS = ["MHz", "Distance", "Power", "EIRP", "Min. distance"]


def some_names(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMES:,} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + more


def carriers(evaluation: Evaluation, labels: list[str]) -> str:
    """Name the transmitters among some entries, or else the sums. All transmitters need no name."""
    wanted = set(labels)
    rows = [entry.label for entry in evaluation.transmitters if entry.label in wanted]
    return "" if len(rows) == len(evaluation.transmitters) else some_names(rows or labels)


def listed(names: list[str]) -> str:
    """As in a sentence: "A, B and C"."""
    if len(names) > MOST_NAMES or len(names) < 2:
        return some_names(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def heading(evaluation: Evaluation) -> str:
    return f"{evaluation.ruleset.label}, {evaluation.ruleset.tier_title(evaluation.tier)}"


def verdict_line(result: Result) -> str:
    return verdict_words(result.verdict, result.caution_count, result.strict)


def verdict_words(verdict: str, caution_count: int, strict: bool = False) -> str:
    """The verdict never stands without its cautions."""
    cautions = count(caution_count, "caution") if caution_count else "no cautions"
    if under_strict(verdict, caution_count > 0, strict) != verdict:
        return f"INCONCLUSIVE under --strict: within the limits, but with {cautions}"
    return f"{verdict.upper()} with {cautions}"
