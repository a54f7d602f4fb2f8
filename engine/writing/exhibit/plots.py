"""The plots, in black and grey so that they survive a photocopier."""

import io
import threading
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import cast, get_args

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ...base.errors import printable
from ...base.files import file_error, write_atomically
from ...base.formatting import exact, length, ratio_figure
from ...base.units import UNITS, convert
from ...explaining.curves import Curve, Marker, ruleset_curves
from ...model.ruleset import Ruleset
from .document import PictureFormat
from .fonts import is_covered
from .typesetting import with_signs

Panel = Callable[[Axes], None]
_STYLE = {
    "font.size": 8,
    "svg.hashsalt": "rfcomply",
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
}
_UNDATED = {
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
}
_LINES = [
    ("black", "-"),
    ("black", "--"),
    ("0.55", "-"),
    ("0.55", "--"),
    ("black", ":"),
    ("0.55", ":"),
]
MOST_LABELS = 12
_DRAWING = threading.Lock()  # matplotlib's settings are those of the whole process


def draw(panels: Sequence[Panel], size: tuple[float, float], kind: PictureFormat) -> bytes:
    """Side by side, in inches. A user's own matplotlib settings play no part."""
    with _DRAWING, matplotlib.style.context(["default", _STYLE]):
        figure = Figure(size, layout="constrained")
        for index, panel in enumerate(panels, 1):
            panel(figure.add_subplot(1, len(panels), index))
        figure.savefig(content := io.BytesIO(), format=kind, dpi=200, metadata=_UNDATED[kind])
    return content.getvalue()


def _logarithmic(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set(xscale="log", yscale="log", xlabel=x_label, ylabel=with_signs(y_label))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: exact(float(value), 3)))
        axis.set_minor_formatter(NullFormatter())
    if axes.get_xlim()[1] < 400 * axes.get_xlim()[0]:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    low, high = axes.get_ylim()
    if high < 30 * low:
        axes.set_ylim(low / 5, high * 5)
    axes.grid(color="0.88", linewidth=0.5)


def limit_panels(curves: Sequence[Curve], markers: Sequence[Marker] = ()) -> list[Panel]:
    """One for each kind of quantity."""
    units: dict[str, str] = {}
    for curve in curves:
        units.setdefault(UNITS[curve.unit].dimension, curve.unit)
    return [partial(_limits, curves, markers, unit) for unit in units.values()]


def _limits(curves: Sequence[Curve], markers: Sequence[Marker], unit: str, axes: Axes) -> None:
    dimension = UNITS[unit].dimension
    own = [curve for curve in curves if UNITS[curve.unit].dimension == dimension]
    # Logarithmic axes need a linear unit.
    unit = next(
        n
        for n, u in {unit: UNITS[unit], **UNITS}.items()
        if u.dimension == dimension and not u.decibels
    )
    for curve, (colour, dashes) in zip(own, cycle(_LINES), strict=False):
        axes.plot(
            curve.x,
            convert(curve.y, curve.unit, unit),
            dashes,
            color=colour,
            linewidth=1.2,
            label=curve.label,
        )
    points = [
        (m.frequency, convert(m.value, m.unit, unit), m.number)
        for m in markers
        if UNITS[m.unit].dimension == dimension and convert(m.value, m.unit, unit) > 0
    ]
    if points:
        x, y, _ = zip(*points, strict=True)
        axes.plot(
            x, y, "o", color="black", markerfacecolor="white", markersize=4, label="transmitters"
        )
    _logarithmic(
        axes,
        "Frequency (MHz)",
        f"{dimension[0].upper()}{dimension[1:]} ({unit})" if unit else "Value",
    )
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
    _label(axes, points if len(points) <= MOST_LABELS else [])


def _label(axes: Axes, points: list[tuple[float, float, int]]) -> None:
    """Points that lie close together share one label."""
    labels: list[tuple[tuple[float, float], list[int]]] = []
    on_page = axes.transScale + axes.transLimits
    for frequency, value, number in sorted(points):
        for spot, numbers in labels:
            across, up = np.abs(on_page.transform((frequency, value)) - on_page.transform(spot))
            if across < 0.04 * (1 + len(numbers)) and up < 0.09:
                numbers.append(number)
                break
        else:
            labels.append(((frequency, value), [number]))
    for spot, numbers in labels:
        axes.annotate(
            ", ".join(map(str, sorted(numbers))),
            spot,
            (0, 5),
            textcoords="offset points",
            ha="center",
        )


def distance_panel(curve: Curve, least: float | None, stated: float | None, axes: Axes) -> None:
    unit, scale = ("m", 100) if curve.x[-1] > 1000 else ("cm", 1)
    curve = curve._replace(x=curve.x / scale)
    axes.plot(curve.x, np.where(curve.y > 0, curve.y, np.nan), color="black", linewidth=1.2)
    axes.axhline(1, color="0.55", linewidth=1, label="limit")
    if least:
        axes.axvline(
            least / scale,
            color="black",
            linestyle="--",
            linewidth=0.9,
            label=f"minimum, {length(least)}",
        )
    if stated:
        axes.axvline(
            stated / scale,
            color="black",
            linestyle=":",
            linewidth=0.9,
            label=f"stated, {length(stated)}",
        )
    if np.isnan(curve.y).any():
        whole_height = axes.get_xaxis_transform()
        axes.fill_between(
            curve.x, 0, 1, np.isnan(curve.y), color="0.9", transform=whole_height, label="undecided"
        )
    _logarithmic(axes, f"Distance ({unit})", "Total ratio")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def markets_panel(curves: Sequence[Curve], stated: float | None, axes: Axes) -> None:
    for curve, (colour, dashes) in zip(curves, cycle(_LINES), strict=False):
        name = curve.label if len(curve.label) <= 40 else f"…{curve.label[-39:]}"
        axes.plot(
            curve.x,
            np.where(curve.y > 0, curve.y, np.nan),
            dashes,
            color=colour,
            linewidth=1.2,
            label=name,
        )
    axes.axhline(1, color="firebrick", linewidth=1, label="limit")
    if stated and stated > 0:
        axes.axvline(
            stated,
            color="steelblue",
            linestyle="-.",
            linewidth=1,
            label=f"stated, {length(stated)}",
        )
    _logarithmic(axes, "Distance (cm)", "Largest ratio or sum")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)


def _short(name: str) -> str:
    """The number before it stands for a name that the plots' font lacks."""
    return "" if not is_covered(name) else name if len(name) <= 18 else f"{name[:17]}…"


def share_panel(shares: Sequence[tuple[int, str, float | None]], axes: Axes) -> None:
    """Each share is a transmitter's number, a member's name and its term."""
    shares = sorted(shares, key=lambda share: -(share[2] or 0))
    names = [f"({number}) {_short(name)}".strip() for number, name, _ in shares[:8]]
    terms = [term for _, _, term in shares[:8]]
    if rest := shares[8:]:
        names.append(f"{len(rest)} others")
        terms.append(sum(term or 0 for _, _, term in rest))
    bars = axes.barh(
        range(len(terms)),
        [term or 0 for term in terms],
        0.6,
        color="0.7",
        edgecolor="black",
        linewidth=0.6,
    )
    axes.bar_label(
        bars, ["no ratio" if term is None else ratio_figure(term) for term in terms], padding=3
    )
    axes.set_yticks(range(len(names)), list(map(printable, names)))
    axes.set(xlabel="Contribution to the total ratio", ylim=(max(len(terms), 3) - 0.4, -0.6))
    axes.locator_params("x", nbins=4)
    axes.set_xlim(0, 1.3 * max(term or 0 for term in terms) or 1)


def save_limits(sides: Sequence[tuple[Ruleset, str]], distance: float | None, path: Path) -> None:
    """The limits of some rulesets and tiers, as a picture of its own."""
    if (kind := path.suffix.lower().lstrip(".")) not in get_args(PictureFormat):
        raise file_error(
            path, "a plot cannot be written in this format", "end the name in .png, .svg or .pdf"
        )
    if (picture := limits_picture(sides, distance, cast(PictureFormat, kind))) is None:
        raise file_error(
            path, "these rules have no limit that depends on frequency", "leave out --plot"
        )
    write_atomically(path, picture)


def limits_picture(
    sides: Sequence[tuple[Ruleset, str]], distance: float | None, kind: PictureFormat
) -> bytes | None:
    curves = [curve for ruleset, tier in sides for curve in ruleset_curves(ruleset, tier, distance)]
    panels = limit_panels(curves)
    return draw(panels, (3 + 4 * len(panels), 4.2), kind) if panels else None
