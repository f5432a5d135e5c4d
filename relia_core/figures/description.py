"""A figure in neutral terms: plain text and arrays in the user's units."""

from dataclasses import dataclass
from typing import Literal

from relia_core.arrays import Array

# After Okabe and Ito, without their black and yellow, which vanish on a dark or a light page.
COLOURS = ("#1F7FC4", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8E6BC9", "#9C7A54")
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#858B93"
MARKERS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "cross", "star")
MOST_POINTS = 1500
SCALES = ("linear", "log", "date", "category", "hidden")


@dataclass(frozen=True)
class Axis:
    """``scale`` is one of ``SCALES``, or the name of a probability paper, which is in percent.

    A 'date' is days since 1970. A 'category' axis has ``labels`` at 0, 1, 2 and so on.
    """

    title: str
    limits: tuple[float, float]
    scale: str = "linear"
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Series:
    """Something drawn. NaN breaks a line.

    A 'band' fills from ``y`` to ``y_upper``. 'marks' stand on the x axis and need no ``y``.
    A 'guide' is a thin dotted line, labelled with its name at its first point. A 'trace' is a
    thin line through data, and 'bars' are thick pieces of line. ``labels`` name the points.
    A 'grid' is a heat map, whose ``cells`` have a row for each ``y``. 'text' shows its labels.
    """

    kind: Literal[
        "line", "trace", "steps", "bars", "points", "band", "marks", "guide", "grid", "text"
    ]
    name: str
    x: Array
    y: Array
    y_upper: Array | None = None
    colour: str = BLUE
    dashed: bool = False
    marker: str = "circle"
    in_legend: bool = True
    labels: tuple[str, ...] = ()
    cells: Array | None = None


@dataclass(frozen=True, eq=False)
class Figure:
    """``subtitle`` and ``footnote`` make an exported figure stand on its own."""

    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    subtitle: str = ""
    footnote: str = ""


def clipped(label: str, most: int = 28) -> str:
    """A user's label, short enough for a legend. The end stays, since names often differ there."""
    label = " ".join(label.split())
    return label if len(label) <= most else f"{label[: most - 9]}…{label[-8:]}"


def has_bars(figure: Figure) -> bool:
    """Such a figure is flat, and needs its legend even for one colour."""
    return any(series.kind == "bars" for series in figure.series)
