"""Compares reported values with those that one ruleset gives, in one tier."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from ..base.errors import BadValueError
from ..base.typed_numbers import TypedQuantity, with_heading_unit
from ..base.units import UNITS, Quantity, base_unit
from ..explaining.device_results import judge_device
from ..judging.route_values import RATIO, ValueAtEnds, route_values
from ..judging.rows import Job
from ..judging.verdicts import within
from ..model.device import Claim, Device
from ..model.result import Evaluation, GroupResult, TransmitterResult
from .claims import RowClaim, in_base_unit, read_claim, tolerance_for
from .common_errors import ComputedValues, WrongCalculation, wrong_calculations
from .findings import Finding
from .loading import without_reductions
from .swaps import ValueComparison

# A value that agrees to its last digit, and is still off by more than this fraction, gets a note.
_COARSE_ROUNDING = 0.2
_MAX_POWER_OF_TEN = 19  # by which a value is said to be off


class Reviewer:
    """Checks the claims of one device against one ruleset, in one tier.

    Where a method takes a row of None, the claim is about the device's total.
    """

    def __init__(self, job: Job, device: Device, evaluation: Evaluation | None = None) -> None:
        """`evaluation` spares evaluating the device again, if that has been done for this job."""
        self.ruleset = job.ruleset
        self._job = job
        self._device = device
        self._given_evaluation = evaluation
        self._values_job = Job(job.ruleset, job.tier, tuple(job.ruleset.value_units))
        self._route_values_cache: dict[tuple[str, bool], dict[str, list[ValueAtEnds]]] = {}

    @cached_property
    def evaluation(self) -> Evaluation:
        if self._given_evaluation is not None:
            return self._given_evaluation
        return judge_device(self._job, self._device, explain=False)

    @cached_property
    def _correct_values(self) -> ComputedValues:
        return ComputedValues(self._values_job, self._device, self._device.columns)

    @cached_property
    def _wrong_calculations(self) -> list[WrongCalculation]:
        return list(wrong_calculations(self._values_job, self._device))

    def count_agreements(self, claims: Sequence[RowClaim]) -> int:
        """Return how many of the rows' claims these rules give, which shows how well they fit."""
        count = 0
        for row, claim in claims:
            if row is None:
                continue
            with suppress(BadValueError):
                if self.matching_value(row, claim) or self._matches_end_of_range(row, claim):
                    count += 1
        return count

    def can_compute(self, row: int | None, claim: Claim) -> bool:
        return self._computed_value(row, claim) is not None

    def as_meant(self, row: int | None, claim: Claim) -> Claim:
        """Return the claim under the name of the value that the lab meant.

        A reported limit on power, or a highest gain, may be that of the band's cap on power.
        """
        declared = self.ruleset.vocabulary.values
        caps = [name for name in claim.other_values if name in declared and declared[name].needs]
        if row is None or not caps:
            return claim
        other_values = tuple(name for name in claim.other_values if name not in caps)
        readings = [claim._replace(other_values=other_values)]
        readings += [claim._replace(value=name, other_values=()) for name in caps]
        computable = [reading for reading in readings if self.can_compute(row, reading)]
        for reading in computable:
            if self.finding(row, reading).agrees:
                return reading
        return computable[0] if computable else claim

    def matching_value(self, row: int, claim: Claim) -> Quantity | None:
        """Return the value of any route that agrees with the claim."""
        reported = self._read(claim)
        tolerance = self._tolerance(row, claim)
        unit = _base_unit_of(reported)
        # Where the row's frequency is taken from elsewhere, the lab may have used any in the range.
        is_any_frequency = "frequency" in self._device.transmitters[row].assumed
        for at_bottom, at_top in self._values_at_ends(row, claim):
            if is_any_frequency and reported.lies_between(at_bottom, at_top, tolerance):
                low, high = sorted((at_bottom, at_top))
                nearest = min(max(reported.at(), low), high)
                return Quantity(nearest, unit)
            if reported.reproduces(at_bottom, tolerance) and reported.reproduces(at_top, tolerance):
                return Quantity(at_bottom, unit)
        return None

    def comparison(self, row: int, claim: Claim) -> ValueComparison:
        return ValueComparison(
            row=row,
            name=claim.value,
            reported=self._read(claim),
            computed=self._computed_value(row, claim),
            tolerance=self._tolerance(row, claim),
        )

    def finding(self, row: int | None, claim: Claim) -> Finding:
        """Compare a claim with the computed value. If it is wrong, say why and with what effect."""
        reported = self._read(claim)
        assert reported.unit is not None
        finding = blank_finding(self._device, row, claim)
        computed = self._computed_value(row, claim)
        if computed is None:
            reason = "this value cannot be calculated from the inputs under these rules"
            return finding.unchecked(reason)
        in_reported_unit = Quantity(computed.to(reported.unit), reported.unit)
        shown = in_reported_unit if math.isfinite(in_reported_unit.value) else computed
        finding = finding._replace(computed=shown)

        correct = in_base_unit(computed)
        if reported.reproduces(correct, self._tolerance(row, claim)):
            if _has_too_few_digits(reported, correct):
                finding = finding._replace(cause="the reported value has too few digits")
            return finding._replace(agrees=True)

        causes = dict.fromkeys(self._possible_causes(row, claim, correct))
        finding = finding._replace(cause=" or ".join(causes) or None)
        factor = self._factor_on_ratio(claim, correct)
        if factor is None:
            return finding
        finding = finding._replace(unsafe=factor < 1)
        if any(claim.value == region.value for region in self.ruleset.regions):
            return finding  # The value of a region does not decide the verdict
        return finding._replace(verdict_changes=self._changes_verdict(row, factor))

    def _read(self, claim: Claim) -> TypedQuantity:
        return read_claim(self.ruleset, self._device, claim)

    def _tolerance(self, row: int | None, claim: Claim) -> float:
        return tolerance_for(self.ruleset, self._device, row, claim.value)

    def _route_values(self, tier: str, at_peak_power: bool) -> dict[str, list[ValueAtEnds]]:
        if (tier, at_peak_power) not in self._route_values_cache:
            columns = self._device.columns
            if at_peak_power:
                columns = without_reductions(self.ruleset, columns)
            values = route_values(Job(self.ruleset, tier), columns)
            self._route_values_cache[tier, at_peak_power] = values
        return self._route_values_cache[tier, at_peak_power]

    def _possible_calculations(self, claim: Claim) -> Iterator[dict[str, list[ValueAtEnds]]]:
        """Yield the values of all routes, for each way in which the lab may have calculated."""
        yield self._route_values(self._job.tier, at_peak_power=False)
        if claim.tier in self.ruleset.tiers:
            yield self._route_values(claim.tier, at_peak_power=False)
        if claim.value in self.ruleset.values and self._device.cited is not None:
            # A report may print the EIRP before its duty cycle.
            yield self._route_values(self._job.tier, at_peak_power=True)

    def _values_at_ends(self, row: int, claim: Claim) -> Iterator[tuple[float, float]]:
        """Yield each value that the claim may stand for, at the two ends of the row's range."""
        for values_by_name in self._possible_calculations(claim):
            for name in (claim.value, *claim.other_values):
                for value in values_by_name.get(name, ()):
                    if np.isfinite(value.at_bottom[row]):
                        yield float(value.at_bottom[row]), float(value.at_top[row])

    def _matches_end_of_range(self, row: int, claim: Claim) -> bool:
        reported = self._read(claim)
        tolerance = self._tolerance(row, claim)
        for at_bottom, at_top in self._values_at_ends(row, claim):
            if reported.reproduces(at_bottom, tolerance) or reported.reproduces(at_top, tolerance):
                return True
        return False

    def _computed_value(self, row: int | None, claim: Claim) -> Quantity | None:
        """Return the value that agrees with the claim, or else the one that decided."""
        reported = self._read(claim)
        tolerance = self._tolerance(row, claim)
        candidates = self._totals(claim) if row is None else self._row_values(row, claim)
        for candidate in candidates:
            if reported.reproduces(in_base_unit(candidate), tolerance):
                return candidate
        if row is not None:
            of_any_route = self.matching_value(row, claim)
            if of_any_route is not None:
                return of_any_route
        return candidates[0] if candidates else None

    def _row_values(self, row: int, claim: Claim) -> list[Quantity]:
        """Return the row's values of the claim's name, or else that of a route that has one."""
        # The evaluation may have a distance that a search found, and not that of the formula.
        evaluated = self.evaluation.transmitters[row].values.get(claim.value)
        by_formula = self._correct_values.get(row, claim.value)
        values = [value for value in (by_formula, evaluated) if value is not None]
        if values:
            return values
        for at_bottom, _ in self._values_at_ends(row, claim):
            return [Quantity(at_bottom, _base_unit_of(self._read(claim)))]
        return []

    def _totals(self, claim: Claim) -> list[Quantity]:
        """Return the totals that a claim may stand for: the sum of its terms, or the largest."""
        ratios = self._correct_values.outcomes.ratio
        if claim.terms:
            total = float(sum(ratios[row] for row, _ in claim.terms))
            return [Quantity(total, "")] if math.isfinite(total) else []
        largest = self._correct_values.get(None, claim.value)
        if largest is None or not np.isfinite(ratios).all():
            return []
        totals = [largest]
        reported_total = self._read(claim).at()
        if any(self._read(other).at() > reported_total for other in self._device.claims):
            # A total that is not the largest of those reported may be that of any group.
            for group in self.evaluation.groups:
                for group_sum in group.sums:
                    if group_sum.ratio:
                        totals.append(Quantity(group_sum.ratio, ""))
        return totals

    def _possible_causes(self, row: int | None, claim: Claim, correct: float) -> Iterator[str]:
        """Yield each error that would give the reported value in place of the correct one."""
        reported = self._read(claim)
        tolerance = self._tolerance(row, claim)
        for calculation in self._wrong_calculations:
            wrong = calculation.values.get(row, claim.value)
            if wrong is not None and reported.reproduces(in_base_unit(wrong), tolerance):
                yield calculation.cause
        if reported.at() > 0 and correct > 0:
            exponent = round(math.log10(reported.at()) - math.log10(correct))
            if 0 < abs(exponent) <= _MAX_POWER_OF_TEN:
                factor = 10.0**exponent
                if reported.reproduces(correct * factor, tolerance):
                    yield f"a power of ten (times {factor:g})"

    def _factor_on_ratio(self, claim: Claim, correct: float) -> float | None:
        """Return by what factor the reported value would change the ratio, if the rules say."""
        declared = self.ruleset.vocabulary.values.get(claim.value)
        if claim.value == RATIO:
            exponent = 1.0
        elif declared is not None and declared.effect is not None:
            exponent = declared.effect
        else:
            return None
        reported = np.float64(max(self._read(claim).at(), 0))
        with np.errstate(all="ignore"):
            return float((reported / correct) ** exponent)

    def _changes_verdict(self, row: int | None, factor: float) -> bool | None:
        """Tell whether a ratio times `factor` would change the verdict of its row, or of a sum."""
        evaluation = self.evaluation
        if row is None:
            entries = evaluation.groups or evaluation.transmitters
            with_ratios = [entry for entry in entries if entry.ratio is not None]
            if not with_ratios:
                return None
            worst = max(with_ratios, key=lambda entry: entry.ratio or 0)
            return self._crosses_limit(worst, self._correct_values.total * factor)
        transmitter = evaluation.transmitters[row]
        if transmitter.ratio is None:
            return None
        if self._crosses_limit(transmitter, transmitter.ratio * factor):
            return True
        for group in evaluation.groups:
            if group.ratio is None:
                continue
            if self._crosses_limit(group, _total_with_scaled_row(group, row, factor)):
                return True
        return False

    def _crosses_limit(self, entry: TransmitterResult | GroupResult, other_ratio: float) -> bool:
        """Tell whether another ratio is on the other side of the limit than the entry's is."""
        route = self.evaluation.way_of(entry)
        assert route is not None
        is_within = within(route, np.float64(entry.ratio or 0))
        return bool(within(route, np.float64(other_ratio)) != is_within)


def blank_finding(device: Device, row: int | None, claim: Claim) -> Finding:
    """Return a finding that says which claim it is about, and has no computed value yet."""
    claimed = with_heading_unit(claim.text, claim.unit)
    finding = Finding(None, claim.value, claimed, computed=None, agrees=False, place=claim.place)
    if row is None:
        return finding
    transmitter = device.transmitters[row]
    return finding._replace(transmitter=transmitter.name, position=transmitter.position)


def _base_unit_of(reported: TypedQuantity) -> str:
    return base_unit(UNITS[reported.unit or ""].dimension)


def _has_too_few_digits(reported: TypedQuantity, correct: float) -> bool:
    allowed_difference = _COARSE_ROUNDING * abs(reported.at())
    return allowed_difference > 0 and abs(reported.at() - correct) > allowed_difference


def _total_with_scaled_row(group: GroupResult, row: int, factor: float) -> float:
    """Return the largest sum of a group, with the terms of one row multiplied by `factor`."""
    totals = []
    for group_sum in group.sums:
        ratios = []
        for term in group_sum.terms:
            ratio = term.ratio or 0
            ratios.append(ratio * factor if term.row == row else ratio)
        totals.append(sum(ratios))
    return max(totals)
