"""Holds one printed value against what one method gives."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import BadValueError, Place, suggest
from ..base.typed_numbers import (
    AGREEMENT,
    Notation,
    TypedQuantity,
    normalise,
    read_forms,
    with_heading_unit,
)
from ..base.units import UNITS, Quantity, base_unit
from ..explaining.device_results import judge_device
from ..formulas.arrays import NAN
from ..judging.route_values import RATIO, ValueAtEnds, route_values
from ..judging.rows import Job
from ..judging.verdicts import within
from ..model.device import Claim, Device
from ..model.result import Evaluation, GroupResult, TransmitterResult
from ..reading.columns.table_columns import FIELD_AGREEMENT
from ..reading.recognise.vocabulary import without_footnotes
from .common_errors import ComputedValues, slipped
from .remarks import Printed, cited, in_base_unit

_UNREADABLE = 'write one number, or leave the column out with --column "Header=ignore"'
_ROUGH = 0.2


class Finding(NamedTuple):
    transmitter: str | None  # None for the device's total
    value: str
    claimed: str
    computed: Quantity | None  # in the claim's unit
    agrees: bool
    unsafe: bool | None = None
    verdict_changes: bool | None = None
    cause: str | None = None
    place: Place | None = None
    checked: bool = True
    position: str | None = None

    @property
    def is_wrong(self) -> bool:
        return self.checked and not self.agrees

    def unchecked(self, reason: str) -> "Finding":
        where: dict[str, Any] = {"place": self.place, "position": self.position}
        return Finding(*self[:3], None, False, cause=reason, checked=False, **where)

    def to_dict(self) -> dict[str, Any]:
        fields = {key: value for key, value in self._asdict().items() if key != "place"}
        if self.position is None:
            del fields["position"]
        computed = self.computed._asdict() if self.computed else None
        return fields | {"computed": computed} | cited(self.place)


class Reviewer:
    """One ruleset in one tier, over one device."""

    def __init__(self, job: Job, device: Device, evaluation: Evaluation | None = None) -> None:
        self.job, self.device, self._evaluation = job, device, evaluation
        self._by_route: dict[tuple[str, bool], dict[str, list[ValueAtEnds]]] = {}

    @cached_property
    def evaluation(self) -> Evaluation:
        return self._evaluation or judge_device(self.job, self.device, explain=False)

    @cached_property
    def figures(self) -> ComputedValues:
        job = Job(self.job.ruleset, self.job.tier, tuple(self.job.ruleset.value_units))
        return ComputedValues(job, self.device, self.device.columns)

    @cached_property
    def slips(self) -> list[tuple[str, ComputedValues]]:
        job = Job(self.job.ruleset, self.job.tier, tuple(self.job.ruleset.value_units))
        return list(slipped(job, self.device))

    def _route_values(self, tier: str, while_on_air: bool) -> dict[str, list[ValueAtEnds]]:
        if (tier, while_on_air) not in self._by_route:
            ruleset, columns = self.job.ruleset, self.device.columns
            if while_on_air:
                reductions = [key.input for key in ruleset.vocabulary.with_role("reduction")]
                columns = {name: columns[name] for name in columns if name not in reductions}
            self._by_route[tier, while_on_air] = route_values(Job(ruleset, tier), columns)
        return self._by_route[tier, while_on_air]

    def _spans(self, row: int, claim: Claim) -> Iterator[tuple[float, float]]:
        """Yield each value that the claim may stand for, at the two ends of the row's range."""
        ruleset = self.job.ruleset
        cases = [(self.job.tier, False)]
        if claim.tier in ruleset.tiers:
            cases.append((claim.tier, False))
        if claim.value in ruleset.values and self.device.cited is not None:
            cases.append((self.job.tier, True))  # a report may print the EIRP before its duty cycle
        for case in cases:
            for name in (claim.value, *claim.other_values):
                for at_bottom, at_top, _ in self._route_values(*case).get(name, ()):
                    if np.isfinite(at_bottom[row]):
                        yield float(at_bottom[row]), float(at_top[row])

    def as_meant(self, row: int | None, claim: Claim) -> Claim:
        """A limit on power or a highest gain may be the band's cap, and is then named as that."""
        about = self.job.ruleset.vocabulary.values
        caps = [name for name in claim.other_values if name in about and about[name].needs]
        if row is None or not caps:
            return claim
        others = tuple(name for name in claim.other_values if name not in caps)
        readings = [claim._replace(other_values=others)]
        readings += [claim._replace(value=name, other_values=()) for name in caps]
        given = [reading for reading in readings if self.gives(row, reading)]
        agreeing = [reading for reading in given if self.finding(row, reading).agrees]
        return (agreeing or given or [claim])[0]

    def gives(self, row: int | None, claim: Claim) -> bool:
        return self._computed(row, claim) is not None

    def reproduced(self, row: int, claim: Claim) -> Quantity | None:
        """Return the value of any route that agrees with the claim.

        Where the row's frequency is taken from elsewhere, the lab may have used any in that range.
        """
        figure, share = self._read(claim), self._share(row, claim.value)
        unit = base_unit(UNITS[figure.unit or ""].dimension)
        is_any_frequency = "frequency" in self.device.transmitters[row].assumed
        for at_bottom, at_top in self._spans(row, claim):
            if is_any_frequency and figure.lies_between(at_bottom, at_top, share):
                low, high = sorted((at_bottom, at_top))
                return Quantity(min(max(figure.at(), low), high), unit)
            if figure.reproduces(at_bottom, share) and figure.reproduces(at_top, share):
                return Quantity(at_bottom, unit)
        return None

    def agreements(self, claims: list[tuple[int | None, Claim]]) -> int:
        found = 0
        for row, claim in claims:
            with suppress(BadValueError):
                if row is not None and (
                    self.reproduced(row, claim) or self._is_worst_case(row, claim)
                ):
                    found += 1
        return found

    def _is_worst_case(self, row: int, claim: Claim) -> bool:
        figure, share = self._read(claim), self._share(row, claim.value)
        return any(
            figure.reproduces(end, share) for span in self._spans(row, claim) for end in span
        )

    def printed(self, row: int | None, claim: Claim) -> Printed:
        figure, computed = self._read(claim), self._computed(row, claim)
        return Printed(row, claim.value, figure, computed, self._share(row, claim.value))

    def _computed(self, row: int | None, claim: Claim) -> Quantity | None:
        """Return the value that agrees with the claim, or else the one that decided."""
        figure, share = self._read(claim), self._share(row, claim.value)
        candidates = self._totals(claim) if row is None else self._row_values(row, claim)
        for value in candidates:
            if figure.reproduces(in_base_unit(value), share):
                return value
        reproduced = None if row is None else self.reproduced(row, claim)
        return reproduced or next(iter(candidates), None)

    def _row_values(self, row: int, claim: Claim) -> list[Quantity]:
        """A distance may be one that a search found, and a value that of another route."""
        searched = self.evaluation.transmitters[row].values.get(claim.value)
        found = [value for value in (self.figures.get(row, claim.value), searched) if value]
        unit = base_unit(UNITS[self._read(claim).unit or ""].dimension)
        return found or [Quantity(span[0], unit) for span in self._spans(row, claim)][:1]

    def _totals(self, claim: Claim) -> list[Quantity]:
        """Return the sum of the claim's terms, or the largest. A lesser one is any group's."""
        ratios = self.figures.outcomes.ratio
        if claim.terms:
            total = float(sum(ratios[row] for row, _ in claim.terms))
            return [Quantity(total, "")] if math.isfinite(total) else []
        largest = self.figures.get(None, claim.value)
        if largest is None or not np.isfinite(ratios).all():
            return []
        figure = self._read(claim)
        is_lesser = any(self._read(other).at() > figure.at() for other in self.device.claims)
        groups = self.evaluation.groups if is_lesser else ()
        return [largest, *(Quantity(t.ratio, "") for g in groups for t in g.sums if t.ratio)]

    def finding(self, row: int | None, claim: Claim) -> Finding:
        figure = self._read(claim)
        assert figure.unit is not None
        name = None if row is None else self.device.transmitters[row].name
        typed = with_heading_unit(claim.text, claim.unit)
        if (computed := self._computed(row, claim)) is None:
            lack = "this value cannot be calculated from the inputs under these rules"
            return Finding(name, claim.value, typed, None, False, cause=lack, checked=False)
        shown = Quantity(computed.to(figure.unit), figure.unit)
        head = (name, claim.value, typed, shown if math.isfinite(shown.value) else computed)
        value, share = in_base_unit(computed), self._share(row, claim.value)
        if figure.reproduces(value, share):
            is_rough = abs(figure.at() - value) > _ROUGH * abs(figure.at()) > 0
            return Finding(
                *head, True, cause="the reported value has too few digits" if is_rough else None
            )
        cause = (
            " or ".join(dict.fromkeys(self._causes(row, claim.value, figure, value, share))) or None
        )
        effects = {name: item.effect for name, item in self.job.ruleset.vocabulary.values.items()}
        if (effect := (effects | {"ratio": 1}).get(claim.value)) is None:
            return Finding(*head, False, cause=cause)
        with np.errstate(all="ignore"):
            factor = float((np.float64(max(figure.at(), 0)) / value) ** effect)
        decides = all(claim.value != region.value for region in self.job.ruleset.regions)
        turns = self._turns_verdict(row, factor) if decides else None
        return Finding(*head, False, factor < 1, turns, cause)

    def _read(self, claim: Claim) -> TypedQuantity:
        units = self.job.ruleset.value_units
        dimensions = {n: d for n, (d, *_) in self.job.ruleset.vocabulary.values.items() if d} | {
            name: UNITS[unit].dimension for name, unit in units.items()
        }
        dimensions[RATIO] = "number"
        if claim.value in self.job.ruleset.vocabulary.values:
            dimensions.setdefault(claim.value, UNITS[claim.unit or ""].dimension)
        if claim.value not in dimensions:
            raise BadValueError(
                f"'{claim.value}' is not the name of a value", suggest(claim.value, dimensions)
            )
        dimension = dimensions[claim.value]
        notation = Notation(self.device.decimal_marks).of(claim.text)
        if claim.unit and UNITS[claim.unit].dimension != dimension:
            remedy = 'say what the column is, as in --column "Header=claimed.threshold"'
            raise BadValueError(f"{claim.unit} is not a unit of {claim.value}", remedy)
        try:
            figure = read_forms(
                normalise(without_footnotes(claim.text[:200])), dimension, claim.unit, notation
            )[0]
        except BadValueError as error:
            raise BadValueError(error.message, error.remedy or _UNREADABLE) from None
        unit = figure.unit or claim.unit or ""
        if not unit and (dimension != "number" or units.get(claim.value)):
            example = units.get(claim.value, base_unit(dimension))
            raise BadValueError(f"{claim.value} needs a unit", f"write {figure} {example}")
        if not math.isfinite((figure := figure._replace(unit=unit)).at(1)):
            raise BadValueError("this is not a usable number", "write the value as it is reported")
        return figure

    def _share(self, row: int | None, name: str) -> float:
        """More is allowed for a figure that rests on a power given as a field."""
        ruleset = self.job.ruleset
        offered = (ruleset.values, *(route.values for route in ruleset.routes))
        behind = ruleset.behind(values[name] for values in offered if name in values)
        for key in ruleset.vocabulary.with_role("source"):
            if key.dimension == "electric field" and (name == "ratio" or key.input in behind):
                fields = np.broadcast_to(
                    self.device.columns.get(key.input, NAN), len(self.device.transmitters)
                )
                if np.isfinite(fields if row is None else fields[row]).any():
                    return FIELD_AGREEMENT
        return AGREEMENT

    def _causes(
        self, row: int | None, name: str, figure: TypedQuantity, value: float, share: float
    ) -> Iterator[str]:
        for cause, figures in self.slips:
            if (other := figures.get(row, name)) and figure.reproduces(in_base_unit(other), share):
                yield cause
        if figure.at() > 0 and value > 0:
            decades = round(math.log10(figure.at()) - math.log10(value))
            if 0 < abs(decades) < 20 and figure.reproduces(value * 10.0**decades, share):
                yield f"a power of ten (times {10.0**decades:g})"

    def _turns_verdict(self, row: int | None, factor: float) -> bool | None:
        """Whether the printed figure, followed through, would turn a row or a sum that it is in."""
        evaluation = self.evaluation
        if row is None:
            entries = [
                e for e in evaluation.groups or evaluation.transmitters if e.ratio is not None
            ]
            largest = max(entries, key=lambda entry: entry.ratio or 0)
            return self._turns(largest, self.figures.total * factor)
        entry = evaluation.transmitters[row]
        if entry.ratio is None:
            return None
        turns = [self._turns(entry, entry.ratio * factor)]
        for group in (group for group in evaluation.groups if group.ratio is not None):
            totals = (
                sum((t.ratio or 0) * (factor if t.row == row else 1) for t in total.terms)
                for total in group.sums
            )
            turns.append(self._turns(group, max(totals)))
        return any(turns)

    def _turns(self, entry: TransmitterResult | GroupResult, ratio: float) -> bool:
        way = self.evaluation.way_of(entry)
        assert way is not None
        return bool(within(way, np.float64(ratio)) != within(way, np.float64(entry.ratio or 0)))
