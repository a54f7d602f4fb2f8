"""Finds pairs of wrong values in a report that stand in each other's place."""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from ..base.typed_numbers import TypedQuantity
from ..base.units import Quantity
from ..model.device import Device
from .claims import in_base_unit

_MAX_PAIRED_VALUES = 300


class ValueComparison(NamedTuple):
    """A value of one row, as it is reported and as it is computed."""

    row: int
    name: str
    reported: TypedQuantity
    computed: Quantity | None
    tolerance: float

    def would_accept(self, other: TypedQuantity) -> bool:
        """Tell whether the digits of a reported value would have been right in this place."""
        if self.computed is None:
            return False
        in_this_place = other._replace(unit=self.reported.unit)
        return in_this_place.reproduces(in_base_unit(self.computed), self.tolerance)


def swap_causes(device: Device, comparisons: Mapping[int, ValueComparison]) -> dict[int, str]:
    """Return a cause for each value that is swapped with another, by its key in `comparisons`."""
    wrong_keys = []
    for key, comparison in comparisons.items():
        if not comparison.would_accept(comparison.reported):
            wrong_keys.append(key)
    causes = {}
    for first_key, second_key in combinations(wrong_keys[:_MAX_PAIRED_VALUES], 2):
        if cause := _describe_swap(device, comparisons[first_key], comparisons[second_key]):
            causes[first_key] = cause
            causes[second_key] = cause
    return causes


def _describe_swap(device: Device, first: ValueComparison, second: ValueComparison) -> str | None:
    if not (first.would_accept(second.reported) and second.would_accept(first.reported)):
        return None
    if first.row == second.row:
        return f"the headings of {first.name} and {second.name} are swapped"
    if first.name == second.name:
        first_label = device.transmitters[first.row].label
        second_label = device.transmitters[second.row].label
        return f"a result or an input is swapped between {first_label} and {second_label}"
    return None
