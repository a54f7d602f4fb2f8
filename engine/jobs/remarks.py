"""Beyond a wrong figure: things that were swapped, and a band that does not fit."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ..base.bands import bands_in, find_band
from ..base.errors import Place
from ..base.fields import TOP_FREQUENCY
from ..base.formatting import exact
from ..base.typed_numbers import AGREEMENT, Notation, TypedQuantity
from ..base.units import Quantity, to_base
from ..model.device import Device
from ..model.result import Evaluation
from ..reading.recognise.facts import printed_figure

_MOST_PAIRED = 300  # wrong figures


class Remark(NamedTuple):
    id: str
    transmitter: str
    message: str
    place: Place | None

    def to_dict(self) -> dict[str, Any]:
        return {"id": self.id, "transmitter": self.transmitter, "message": self.message} | cited(
            self.place
        )


def cited(place: Place | None) -> dict[str, Any]:
    """For what stands in a document. A line of text is in no row."""
    return (
        {"page": place.page, "row": place.row or None, "place": place.cell}
        if place and place.page
        else {}
    )


def in_base_unit(quantity: Quantity) -> float:
    return float(to_base(*quantity))


class Printed(NamedTuple):
    row: int | None
    value: str
    figure: TypedQuantity
    computed: Quantity | None
    share: float

    def fits(self, figure: TypedQuantity) -> bool:
        """Whether that figure would have been right in this place."""
        own = figure._replace(unit=self.figure.unit)
        return self.computed is not None and own.reproduces(in_base_unit(self.computed), self.share)


def swapped(device: Device, figures: Sequence[Printed]) -> Iterator[tuple[int, str]]:
    """The cause of each wrong figure that stands in another's place, by its position."""
    wrong = [
        (n, own)
        for n, own in enumerate(figures)
        if own.row is not None and not own.fits(own.figure)
    ]
    for (at, one), (other_at, other) in combinations(wrong[:_MOST_PAIRED], 2):
        if not (one.fits(other.figure) and other.fits(one.figure)):
            continue
        names = [device.transmitters[own.row or 0].label for own in (one, other)]
        if one.row == other.row:
            cause = f"the headings of {one.value} and {other.value} are swapped"
        elif one.value == other.value:
            cause = f"a result or an input is swapped between {names[0]} and {names[1]}"
        else:
            continue
        yield from ((at, cause), (other_at, cause))


def _named_bands(name: str) -> list[tuple[float, float]]:
    numbered = re.search(r"(?i)\b(?:lte|cat.?m|nb.?iot).*?\b(?:band|b) ?(\d+)\b(?! ?[/,&+])", name)
    return [band] if numbered and (band := find_band(f"LTE B{numbered[1]}")) else bands_in(name)[0]


def outside_their_bands(device: Device) -> Iterator[Remark]:
    lows = device.columns["frequency"]
    highs, bands = (
        ({TOP_FREQUENCY: lows} | device.columns)[TOP_FREQUENCY],
        [_named_bands(t.name) for t in device.transmitters],
    )

    def fits(row: int, named: int) -> bool:
        return any(
            low * (1 - AGREEMENT) <= highs[row] and lows[row] <= high * (1 + AGREEMENT)
            for low, high in bands[named]
        )

    strays = [row for row, own in enumerate(bands) if own and not fits(row, row)]
    for row in strays:
        item, spans = (
            device.transmitters[row],
            (f"{exact(low)} to {exact(high)}" for low, high in bands[row]),
        )
        message = f"{item.name} is evaluated at {exact(lows[row])} MHz, "
        message += f"but that band transmits from {' and '.join(spans)} MHz."
        for other in [own for own in strays[:_MOST_PAIRED] if fits(row, own) and fits(own, row)][
            :1
        ]:
            message += f" It seems to be swapped with {device.transmitters[other].name}."
        yield Remark("outside-band", item.name, message, item.place)


def unchecked(device: Device) -> Iterator[Remark]:
    for entry in (entry for entry in device.reading if entry.use == "unchecked"):
        message = f"{entry.text[:1].upper()}{entry.text[1:]}. Its values are not checked."
        yield Remark("table-unchecked", "", message, None)


def gains_over_their_caps(device: Device, evaluation: Evaluation) -> Iterator[Remark]:
    """A highest gain may be right for exposure, and still be more than the band allows."""
    for item, entry in zip(device.transmitters, evaluation.transmitters, strict=True):
        capped = entry.values.get("capped_gain")
        for claim in item.claims:
            if capped is None or claim.value != "max_gain":
                continue
            figure = printed_figure(claim.text, claim.unit, Notation(device.decimal_marks))
            if figure and figure.unit and figure.at(-1) > in_base_unit(capped):
                message = (
                    f"For {item.name} the reported highest gain is {figure}, but the band's cap "
                    f"on power allows {exact(capped.to('dBi'), 3)} dBi."
                )
                yield Remark("over-power-cap", item.name, message, claim.place)
