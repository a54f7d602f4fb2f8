"""The plots of an exhibit. Only the full working has them all."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...base.formatting import round_up
from ...explaining import curves
from ...model.device import Device
from ...model.result import Evaluation, Result
from ..text import summary
from . import plots
from .document import DocumentPicture

_MOST_SHARE_PLOTS = 4
_SIZE = 6.9, 2.2  # inches


def against_distance(
    evaluation: Evaluation, device: Device, least: float | None
) -> Iterator[DocumentPicture]:
    stated = {
        e.values["distance"].to("cm") for e in evaluation.transmitters if "distance" in e.values
    }
    if device.is_measured.any():
        return
    if np.any((curve := curves.ratio_curve(evaluation, device, [least or 0, *stated])).y > 0):
        only = next(iter(stated)) if len(stated) == 1 else None
        panel = partial(plots.distance_panel, curve, least and round_up(least), only)
        caption = (
            "The largest ratio or sum against distance, with every transmitter at that distance."
        )
        yield DocumentPicture(partial(plots.draw, [panel], _SIZE), caption)


def against_frequency(evaluation: Evaluation, device: Device) -> Iterator[DocumentPicture]:
    limits, markers = curves.device_curves(evaluation, device)
    if panels := plots.limit_panels(limits, markers):
        caption = "The limit against frequency" + ", with the transmitters" * bool(markers)
        caption += " by their numbers" * (0 < len(markers) <= plots.MOST_LABELS)
        yield DocumentPicture(partial(plots.draw, panels, _SIZE), f"{caption}.")


def shares(evaluation: Evaluation) -> Iterator[DocumentPicture]:
    for group in sorted(evaluation.groups, key=lambda group: -(group.ratio or 0))[
        :_MOST_SHARE_PLOTS
    ]:
        if total := summary.largest_sum(group):
            terms = [(term.row + 1, term.member, term.ratio) for term in total.terms]
            whose = f" for {summary.group_name(evaluation, group)}" * (len(evaluation.groups) > 1)
            panel = partial(plots.share_panel, terms)
            yield DocumentPicture(
                partial(plots.draw, [panel], _SIZE),
                f"Each radio's contribution to the total exposure ratio{whose}.",
            )


def ratios_against_distance(result: Result, titles: list[str]) -> bytes | None:
    """A curve for each market, as SVG. None where a measurement holds at one distance only."""
    device = result.device
    if device.is_measured.any():
        return None
    stated = sorted({*device.columns.get("distance", np.array([])).tolist()})
    found = (e.values.get("min_distance") for item in result.shown for e in item.entries)
    anchors = [cm for cm in (*stated, *(own.to("cm") for own in found if own)) if cm > 0]
    anchors = [max(own, max(anchors) / 100) for own in anchors]
    own = [
        curves.ratio_curve(item, device, anchors)._replace(label=title)
        for item, title in zip(result.shown, titles, strict=True)
    ]
    if not any(np.any(curve.y > 0) for curve in own):
        return None
    panel = partial(plots.markets_panel, own, stated[0] if len(stated) == 1 else None)
    return plots.draw([panel], (6.4, 3), "svg")
