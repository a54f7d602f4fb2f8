"""Draws the plots. Those of an exhibit are black and grey, so that they survive a photocopier."""

import io
import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple, cast, get_args

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ...base.array_types import Floats
from ...base.errors import printable
from ...base.files import file_error, write_atomically
from ...base.formatting import exact, length, ratio_figure
from ...base.units import UNITS, convert, units_of
from ...explaining.curves import Curve, Marker, ruleset_curves
from ...model.result import Term
from ...model.ruleset import Ruleset
from .document import PictureFormat
from .fonts import is_in_bundled_font
from .typesetting import capitalised, with_signs

Panel = Callable[[Axes], None]  # draws one plot on the axes that it is given
MOST_LABELS = 12  # with more transmitters, their points have no numbers

_STYLE = {
    "font.size": 8,
    "svg.hashsalt": "rfcomply",
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
}
# Without a date or a version, the same plot always has the same bytes.
_METADATA = {
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
}
_GREY = "0.55"
_LINE_STYLES = [
    ("black", "-"),
    ("black", "--"),
    (_GREY, "-"),
    (_GREY, "--"),
    ("black", ":"),
    (_GREY, ":"),
]
# A logarithmic axis is narrow if the ratio of its ends is under these.
_NARROW_X_RATIO, _NARROW_Y_RATIO = 400, 30
# The size of one number in a label, as a fraction of the axes.
_LABEL_WIDTH, _LABEL_HEIGHT = 0.04, 0.09
_LONGEST_AXIS_IN_CM = 1000  # a longer axis is in metres
_LONGEST_LEGEND_NAME, _LONGEST_BAR_NAME = 40, 18
_MOST_BARS, _LEAST_BAR_SLOTS = 8, 3
_DRAWING_LOCK = threading.Lock()  # matplotlib's settings are those of the whole process


class _TransmitterPoint(NamedTuple):
    frequency: float
    value: float
    number: int


def draw(panels: Sequence[Panel], inches: tuple[float, float], kind: PictureFormat) -> bytes:
    """Draw panels side by side. The user's matplotlib settings have no effect on them."""
    content = io.BytesIO()
    with _DRAWING_LOCK, matplotlib.style.context(["default", _STYLE]):
        figure = Figure(inches, layout="constrained")
        for number, panel in enumerate(panels, 1):
            panel(figure.add_subplot(1, len(panels), number))
        figure.savefig(content, format=kind, dpi=200, metadata=_METADATA[kind])
    return content.getvalue()


def _make_logarithmic(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set(xscale="log", yscale="log", xlabel=x_label, ylabel=with_signs(y_label))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: exact(float(value), digits=3)))
        axis.set_minor_formatter(NullFormatter())
    # A narrow axis would have too few ticks.
    left, right = axes.get_xlim()
    if right < _NARROW_X_RATIO * left:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    bottom, top = axes.get_ylim()
    if top < _NARROW_Y_RATIO * bottom:
        axes.set_ylim(bottom / 5, top * 5)
    axes.grid(color="0.88", linewidth=0.5)


def _plot_curve(axes: Axes, x: Floats, y: Floats, label: str, index: int) -> None:
    """Draw one of several curves. Its index chooses its colour and its dashes."""
    colour, dashes = _LINE_STYLES[index % len(_LINE_STYLES)]
    axes.plot(x, y, dashes, color=colour, linewidth=1.2, label=label)


def _positive_or_nan(values: Floats) -> Floats:
    """Leave a gap in a curve wherever a logarithmic axis cannot show it."""
    return np.where(values > 0, values, np.nan)


def limit_panels(curves: Sequence[Curve], markers: Sequence[Marker] = ()) -> list[Panel]:
    """Return a panel of limits against frequency for each kind of quantity."""
    units: dict[str, str] = {}  # by dimension
    for curve in curves:
        units.setdefault(UNITS[curve.unit].dimension, curve.unit)
    return [partial(_limit_panel, curves, markers, unit) for unit in units.values()]


def _limit_panel(curves: Sequence[Curve], markers: Sequence[Marker], unit: str, axes: Axes) -> None:
    """Draw the curves and the markers that have the same dimension as `unit`."""
    dimension = UNITS[unit].dimension
    unit = _linear_unit(unit)
    curves = [curve for curve in curves if UNITS[curve.unit].dimension == dimension]
    for index, curve in enumerate(curves):
        _plot_curve(axes, curve.x, convert(curve.y, curve.unit, unit), curve.label, index)
    points = _transmitter_points(markers, unit)
    if points:
        axes.plot(
            [point.frequency for point in points],
            [point.value for point in points],
            "o",
            color="black",
            markerfacecolor="white",
            markersize=4,
            label="transmitters",
        )
    y_label = f"{capitalised(dimension)} ({unit})" if unit else "Value"
    _make_logarithmic(axes, "Frequency (MHz)", y_label)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
    if len(points) <= MOST_LABELS:
        _label_points(axes, points)


def _linear_unit(unit: str) -> str:
    """Return a unit of the same dimension that is not in decibels, as a logarithmic axis needs."""
    candidates = (unit, *units_of(UNITS[unit].dimension))
    return next(name for name in candidates if not UNITS[name].decibels)


def _transmitter_points(markers: Sequence[Marker], unit: str) -> list[_TransmitterPoint]:
    points = []
    for marker in markers:
        if UNITS[marker.unit].dimension == UNITS[unit].dimension:
            value = convert(marker.value, marker.unit, unit)
            if value > 0:
                points.append(_TransmitterPoint(marker.frequency, value, marker.number))
    return points


def _label_points(axes: Axes, points: list[_TransmitterPoint]) -> None:
    """Write the number of each transmitter. Points that lie close together share one label."""
    to_fractions = (axes.transScale + axes.transLimits).transform
    numbers_by_spot: dict[tuple[float, float], list[int]] = {}
    for frequency, value, number in sorted(points):
        for spot, numbers in numbers_by_spot.items():
            across, up = np.abs(to_fractions((frequency, value)) - to_fractions(spot))
            if across < _LABEL_WIDTH * (1 + len(numbers)) and up < _LABEL_HEIGHT:
                numbers.append(number)
                break
        else:
            numbers_by_spot[frequency, value] = [number]
    for spot, numbers in numbers_by_spot.items():
        text = ", ".join(map(str, sorted(numbers)))
        axes.annotate(text, spot, xytext=(0, 5), textcoords="offset points", ha="center")


def distance_panel(
    curve: Curve, least_cm: float | None, stated_cm: float | None, axes: Axes
) -> None:
    """Draw the highest ratio against distance, with the minimum and the stated distance."""
    unit, cm_per_unit = "cm", 1
    if curve.x[-1] > _LONGEST_AXIS_IN_CM:
        unit, cm_per_unit = "m", 100
    distances = curve.x / cm_per_unit
    axes.plot(distances, _positive_or_nan(curve.y), color="black", linewidth=1.2)
    axes.axhline(1, color=_GREY, linewidth=1, label="limit")
    for name, centimetres, dashes in (("minimum", least_cm, "--"), ("stated", stated_cm, ":")):
        if centimetres:
            x, label = centimetres / cm_per_unit, f"{name}, {length(centimetres)}"
            axes.axvline(x, color="black", linestyle=dashes, linewidth=0.9, label=label)
    is_undecided = np.isnan(curve.y)
    if is_undecided.any():
        full_height = axes.get_xaxis_transform()
        axes.fill_between(
            distances, 0, 1, is_undecided, color="0.9", transform=full_height, label="undecided"
        )
    _make_logarithmic(axes, f"Distance ({unit})", "Total ratio")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def markets_panel(curves: Sequence[Curve], stated_cm: float | None, axes: Axes) -> None:
    """Draw the highest ratio against distance, with a curve for each market."""
    for index, curve in enumerate(curves):
        name = curve.label
        if len(name) > _LONGEST_LEGEND_NAME:
            name = "…" + name[-(_LONGEST_LEGEND_NAME - 1) :]
        _plot_curve(axes, curve.x, _positive_or_nan(curve.y), name, index)
    axes.axhline(1, color="firebrick", linewidth=1, label="limit")
    if stated_cm and stated_cm > 0:
        label = f"stated, {length(stated_cm)}"
        axes.axvline(stated_cm, color="steelblue", linestyle="-.", linewidth=1, label=label)
    _make_logarithmic(axes, "Distance (cm)", "Largest ratio or sum")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)


def contribution_panel(terms: Sequence[Term], axes: Axes) -> None:
    """Draw a bar for each term of a total exposure ratio. The smallest terms share one bar."""
    largest_first = sorted(terms, key=lambda term: -(term.ratio or 0))
    large_terms, small_terms = largest_first[:_MOST_BARS], largest_first[_MOST_BARS:]
    names = [_bar_name(term) for term in large_terms]
    ratios = [term.ratio for term in large_terms]
    if small_terms:
        names.append(f"{len(small_terms)} others")
        ratios.append(sum(term.ratio or 0 for term in small_terms))
    lengths = [ratio or 0 for ratio in ratios]
    labels = ["no ratio" if ratio is None else ratio_figure(ratio) for ratio in ratios]
    slots = range(len(ratios))
    bars = axes.barh(slots, lengths, height=0.6, color="0.7", edgecolor="black", linewidth=0.6)
    axes.bar_label(bars, labels, padding=3)
    axes.set_yticks(slots, list(map(printable, names)))
    slot_count = max(len(ratios), _LEAST_BAR_SLOTS)
    axes.set(xlabel="Contribution to the total ratio", ylim=(slot_count - 0.4, -0.6))
    axes.locator_params("x", nbins=4)
    right_edge = 1.3 * max(lengths)  # This leaves room for the label of the longest bar
    axes.set_xlim(0, right_edge or 1)


def _bar_name(term: Term) -> str:
    """Return the transmitter's number, and its radio's name if the plots' font can write that."""
    name = term.member
    if not is_in_bundled_font(name):
        name = ""
    elif len(name) > _LONGEST_BAR_NAME:
        name = name[: _LONGEST_BAR_NAME - 1] + "…"
    return f"({term.row + 1}) {name}".strip()


def save_limits(sides: Sequence[tuple[Ruleset, str]], distance: float | None, path: Path) -> None:
    """Save `limits_picture` in the format that the file's name asks for."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in get_args(PictureFormat):
        remedy = "end the name in .png, .svg or .pdf"
        raise file_error(path, "a plot cannot be written in this format", remedy)
    picture = limits_picture(sides, distance, cast(PictureFormat, kind))
    if picture is None:
        message = "these rules have no limit that depends on frequency"
        raise file_error(path, message, "leave out --plot")
    write_atomically(path, picture)


def limits_picture(
    sides: Sequence[tuple[Ruleset, str]], distance: float | None, kind: PictureFormat
) -> bytes | None:
    """Plot the limits of some rulesets, each in one tier. Return None if they have no curve."""
    curves = []
    for ruleset, tier in sides:
        curves += ruleset_curves(ruleset, tier, distance)
    panels = limit_panels(curves)
    if not panels:
        return None
    inches = 3 + 4 * len(panels), 4.2
    return draw(panels, inches, kind)
