"""The plots of an exhibit. Only the full working has them all."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...base.figures import round_up
from ...explaining import curves
from ...model.device import Device
from ...model.result import Evaluation
from ..text import summary
from . import plots
from .document import Picture

_MOST_SHARE_PLOTS = 4
_SIZE = 6.9, 2.2  # inches


def against_distance(
    evaluation: Evaluation, device: Device, least: float | None
) -> Iterator[Picture]:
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
        yield Picture(partial(plots.draw, [panel], _SIZE), caption)


def against_frequency(evaluation: Evaluation, device: Device) -> Iterator[Picture]:
    limits, markers = curves.device_curves(evaluation, device)
    if panels := plots.limit_panels(limits, markers):
        caption = "The limit against frequency" + ", with the transmitters" * bool(markers)
        caption += " by their numbers" * (0 < len(markers) <= plots.MOST_LABELS)
        yield Picture(partial(plots.draw, panels, _SIZE), f"{caption}.")


def shares(evaluation: Evaluation) -> Iterator[Picture]:
    numbers = {entry.name: number for number, entry in enumerate(evaluation.transmitters, 1)}
    for group in sorted(evaluation.groups, key=lambda group: -(group.ratio or 0))[
        :_MOST_SHARE_PLOTS
    ]:
        if total := summary.largest_sum(group):
            terms = [(numbers[term.transmitter], term.member, term.ratio) for term in total.terms]
            whose = f" for {summary.group_name(evaluation, group)}" * (len(evaluation.groups) > 1)
            panel = partial(plots.share_panel, terms)
            yield Picture(
                partial(plots.draw, [panel], _SIZE), f"Each radio's share of the sum{whose}."
            )
