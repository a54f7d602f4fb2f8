"""Finds what a reviewer would point out besides wrong values, such as a frequency out of band."""

import re
from collections.abc import Iterator

from ..base.bands import Span, bands_in, find_band
from ..base.fields import TOP_FREQUENCY
from ..base.formatting import exact
from ..base.typed_numbers import AGREEMENT, Notation
from ..model.device import Device
from ..model.result import Evaluation
from ..reading.recognise.facts import printed_figure
from .claims import in_base_unit
from .findings import Remark

_MAX_SWAP_CANDIDATES = 300
# One band by its number, as in "LTE FDD Band 13", but not the first of "LTE Band 2/4/12".
_LTE_BAND = re.compile(r"(?i)\b(?:lte|cat.?m|nb.?iot).*?\b(?:band|b) ?(\d+)\b(?! ?[/,&+])")


def remarks_on_bands(device: Device) -> Iterator[Remark]:
    """Yield a remark for each row whose frequency is outside the band that its name gives."""
    lowest = device.columns["frequency"]
    highest = device.columns.get(TOP_FREQUENCY, lowest)
    bands_by_row = [_bands_in_name(transmitter.name) for transmitter in device.transmitters]

    def is_in_band_of(row: int, naming_row: int) -> bool:
        for bottom, top in bands_by_row[naming_row]:
            if bottom * (1 - AGREEMENT) <= highest[row] and lowest[row] <= top * (1 + AGREEMENT):
                return True
        return False

    rows_outside = []
    for row, bands in enumerate(bands_by_row):
        if bands and not is_in_band_of(row, row):
            rows_outside.append(row)
    for row in rows_outside:
        transmitter = device.transmitters[row]
        ranges = " and ".join(f"{exact(low)} to {exact(high)}" for low, high in bands_by_row[row])
        message = (
            f"{transmitter.name} is evaluated at {exact(lowest[row])} MHz, "
            f"but that band transmits from {ranges} MHz."
        )
        for other_row in rows_outside[:_MAX_SWAP_CANDIDATES]:
            if is_in_band_of(row, other_row) and is_in_band_of(other_row, row):
                message += f" It seems to be swapped with {device.transmitters[other_row].name}."
                break
        yield Remark("outside-band", transmitter.name, message, transmitter.place)


def _bands_in_name(name: str) -> list[Span]:
    match = _LTE_BAND.search(name)
    if match:
        band = find_band(f"LTE B{match[1]}")
        if band:
            return [band]
    bands, _ = bands_in(name)
    return bands


def remarks_on_unchecked_tables(device: Device) -> Iterator[Remark]:
    for entry in device.reading:
        if entry.use == "unchecked":
            message = f"{entry.text[:1].upper()}{entry.text[1:]}. Its values are not checked."
            yield Remark("table-unchecked", "", message, None)


def remarks_on_power_caps(device: Device, evaluation: Evaluation) -> Iterator[Remark]:
    """Yield a remark for each reported highest gain that the band's cap on power does not allow.

    Such a gain may still be right as far as exposure goes.
    """
    notation = Notation(device.decimal_marks)
    for transmitter, result in zip(device.transmitters, evaluation.transmitters, strict=True):
        allowed = result.values.get("capped_gain")
        if allowed is None:
            continue
        for claim in transmitter.claims:
            if claim.value != "max_gain":
                continue
            reported = printed_figure(claim.text, claim.unit, notation)
            if reported and reported.unit and reported.at(-1) > in_base_unit(allowed):
                message = (
                    f"For {transmitter.name} the reported highest gain is {reported}, but the "
                    f"band's cap on power allows {exact(allowed.to('dBi'), 3)} dBi."
                )
                yield Remark("over-power-cap", transmitter.name, message, claim.place)
