"""Chooses the data and the captions of an exhibit's plots. Only the appendix has them all."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...base.formatting import round_up
from ...explaining import curves
from ...model.device import Device
from ...model.result import Evaluation, Result
from ..text import summary
from . import plots
from .document import DocumentPicture

_MOST_CONTRIBUTION_PLOTS = 4
_EXHIBIT_SIZE = 6.9, 2.2  # inches
_WEB_SIZE = 6.4, 3
_WIDEST_DISTANCE_RATIO = 100  # between the distances that a plot for the web page must show


def _picture(panels: Sequence[plots.Panel], caption: str) -> DocumentPicture:
    return DocumentPicture(partial(plots.draw, panels, _EXHIBIT_SIZE), caption)


def against_distance(
    evaluation: Evaluation, device: Device, least_cm: float | None
) -> Iterator[DocumentPicture]:
    """Yield the plot of the highest ratio against distance, if there is one to draw."""
    if device.is_measured.any():  # A measurement is valid at one distance only
        return
    stated_distances = set()
    for entry in evaluation.transmitters:
        if "distance" in entry.values:
            stated_distances.add(entry.values["distance"].to("cm"))
    curve = curves.ratio_curve(evaluation, device, [least_cm or 0, *stated_distances])
    if not np.any(curve.y > 0):
        return
    minimum = round_up(least_cm) if least_cm else None
    stated = stated_distances.pop() if len(stated_distances) == 1 else None
    caption = "The largest ratio or sum against distance, with every transmitter at that distance."
    yield _picture([partial(plots.distance_panel, curve, minimum, stated)], caption)


def against_frequency(evaluation: Evaluation, device: Device) -> Iterator[DocumentPicture]:
    """Yield the plot of the limits against frequency, if there is one to draw."""
    limits, markers = curves.device_curves(evaluation, device)
    panels = plots.limit_panels(limits, markers)
    if not panels:
        return
    caption = "The limit against frequency"
    if markers:
        caption += ", with the transmitters"
        if len(markers) <= plots.MOST_LABELS:
            caption += " by their numbers"
    yield _picture(panels, f"{caption}.")


def contributions(evaluation: Evaluation) -> Iterator[DocumentPicture]:
    """Yield a bar chart of the terms of each of the highest total exposure ratios."""
    highest_first = sorted(evaluation.groups, key=lambda group: -(group.ratio or 0))
    for group in highest_first[:_MOST_CONTRIBUTION_PLOTS]:
        total = summary.largest_sum(group)
        if total is None:
            continue
        caption = "Each radio's contribution to the total exposure ratio"
        if len(evaluation.groups) > 1:
            caption += f" for {summary.group_name(evaluation, group)}"
        yield _picture([partial(plots.contribution_panel, total.terms)], f"{caption}.")


def ratios_against_distance(result: Result, titles: list[str]) -> bytes | None:
    """Return an SVG plot with a curve for each market, or None if there is none to draw."""
    device = result.device
    if device.is_measured.any():  # A measurement is valid at one distance only
        return None
    stated_distances = sorted(set(device.columns.get("distance", np.array([])).tolist()))
    distances = _distances_to_show(result, stated_distances)
    market_curves = []
    for evaluation, title in zip(result.shown, titles, strict=True):
        curve = curves.ratio_curve(evaluation, device, distances)
        market_curves.append(curve._replace(label=title))
    if not any(np.any(curve.y > 0) for curve in market_curves):
        return None
    stated = stated_distances[0] if len(stated_distances) == 1 else None
    return plots.draw([partial(plots.markets_panel, market_curves, stated)], _WEB_SIZE, "svg")


def _distances_to_show(result: Result, stated_distances: list[float]) -> list[float]:
    """Return the stated and the minimum distances in cm. A very small one is raised."""
    distances = list(stated_distances)
    for evaluation in result.shown:
        for entry in evaluation.entries:
            if "min_distance" in entry.values:
                distances.append(entry.values["min_distance"].to("cm"))
    distances = [distance for distance in distances if distance > 0]
    smallest = max(distances, default=0) / _WIDEST_DISTANCE_RATIO
    return [max(distance, smallest) for distance in distances]
