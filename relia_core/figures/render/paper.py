"""Draw a figure with matplotlib, for PNG, SVG and PDF files."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from relia_core.figures.axes import label_side, place, ticks
from relia_core.figures.description import MARKERS, Axis, Figure, Series, has_bars
from relia_core.formatting import short

_STYLE: Any = {
    "text.parse_math": False,
    "font.size": 9.5,
    "pdf.fonttype": 42,
    "axes.edgecolor": "#6B7280",
    "axes.axisbelow": True,
    "svg.hashsalt": "relia",
}
_MARKERS = dict(zip(MARKERS, "osD^XvP*", strict=True))
# matplotlib's settings are global, and each visitor's download runs in a thread of its own.
_LOCK = threading.Lock()


@contextmanager
def _drawing() -> Iterator[None]:
    """Relia's style, in which users' text stays text, for one thread at a time."""
    with _LOCK, mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def render(figure: Figure, file_format: str) -> bytes:
    """The figure as wide as the text of an A4 or Letter page, at 300 dpi."""
    with _drawing():
        # Within a report it has no title and no footnote, and needs less height.
        height = 5.8 if figure.title else 4.2
        if figure.y.scale == "hidden":
            height = min((2.2 if figure.title else 0.9) + 0.55 * np.ptp(figure.y.limits), 9.5)
        elif has_bars(figure):
            height = max(3.0, (2.2 if figure.title else 1.2) + 0.32 * min(len(figure.y.labels), 12))
        canvas = Canvas(figsize=(7.2, height))
        canvas.set_layout_engine("constrained", w_pad=0.08, h_pad=0.06)
        axes = canvas.subplots()
        drawn = [(_draw(axes, figure, series), series) for series in figure.series]
        _set_axis(axes, figure.x, "x")
        _set_axis(axes, figure.y, "y")
        if figure.title:
            canvas.suptitle(
                textwrap.fill(figure.title, 68), x=0.012, ha="left", size=13, weight="bold"
            )
        axes.set_title(textwrap.fill(figure.subtitle, 92), loc="left", size=9.5)
        named = [(artist, s.name) for artist, s in drawn if s.in_legend and s.kind != "guide"]
        if len(named) > 1 or has_bars(figure):
            widest = max(len(name) for _, name in named)
            axes.legend(
                [artist for artist, _ in named],
                [name for _, name in named],
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                borderaxespad=0.5 if figure.x.scale == "hidden" else 4.2,
                ncols=max(1, min(4, len(named), 125 // (widest + 7))),
                frameon=False,
                fontsize=8.5,
            )
        if footnote := textwrap.fill(figure.footnote, 128):
            canvas.supxlabel(footnote, x=0.012, ha="left", size=7, color="#4B5563")
        buffer = io.BytesIO()
        canvas.savefig(buffer, format=file_format, dpi=300)
    return buffer.getvalue()


def _set_axis(axes: Axes, axis: Axis, letter: str) -> None:
    drawn = axes.xaxis if letter == "x" else axes.yaxis
    axes.set(**{f"{letter}scale": "log" if axis.scale == "log" else "linear"})
    axes.set(**{f"{letter}label": axis.title, f"{letter}lim": place(axis, np.array(axis.limits))})
    if axis.scale == "hidden":
        axes.set_axis_off()
    if found := ticks(axis):
        major, labels, minor = found
        drawn.set_major_locator(ticker.FixedLocator(major.tolist()))
        drawn.set_major_formatter(ticker.FixedFormatter(labels))
        drawn.set_minor_locator(ticker.FixedLocator(minor.tolist()))
        drawn.set_minor_formatter(ticker.NullFormatter())
    elif axis.scale == "date":
        locator = dates.AutoDateLocator()
        drawn.set_major_locator(locator)
        drawn.set_major_formatter(dates.ConciseDateFormatter(locator))
    else:
        drawn.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 2.5, 5, 10]))
        drawn.set_major_formatter(lambda value, _: short(value))
    drawn.grid(True, "major", color="#C9CED6", linewidth=0.6)
    drawn.grid(True, "minor", color="#EBEDF0", linewidth=0.4)
    drawn.set_tick_params(which="minor", length=0)


def _draw(axes: Axes, figure: Figure, series: Series) -> Any:
    x, y, colour = place(figure.x, series.x), place(figure.y, series.y), series.colour
    if series.kind == "grid":
        assert series.cells is not None
        mesh = axes.pcolormesh(x, y, series.cells, shading="nearest", cmap="viridis")
        return axes.figure.colorbar(
            mesh, label=series.name, format=ticker.FuncFormatter(lambda v, _: short(v))
        )
    if series.kind == "text":
        return [
            axes.text(a, b, text, ha="center", va="center")
            for a, b, text in zip(x, y, series.labels, strict=True)
        ]
    if series.kind == "band":
        assert series.y_upper is not None
        upper = place(figure.y, series.y_upper)
        return axes.fill_between(x, y, upper, facecolor=(colour, 0.15), edgecolor=colour, lw=0.4)
    if series.kind == "marks":
        base, on_axis = np.full(len(x), 0.014), axes.get_xaxis_transform()
        return axes.plot(x, base, "|", color=colour, markersize=8, transform=on_axis)[0]
    if series.kind == "points":
        size = 5 if len(x) <= 100 else 2.5
        return axes.plot(x, y, _MARKERS[series.marker], color=colour, markersize=size, zorder=3)[0]
    if series.kind == "guide":
        from_top, from_right = label_side(figure, series)
        offset, side = (
            (-4 if from_right else 4, -11 if from_top else 3),
            "right" if from_right else "left",
        )
        axes.annotate(
            series.name, (x[0], y[0]), offset, textcoords="offset points", size=8.5, ha=side
        )
        return axes.plot(x, y, ":", color=colour, linewidth=1.1)[0]
    if series.kind == "bars":
        # The legend gets a thin line, since a bar's own width would overlap its neighbours there.
        axes.plot(x, y, color=colour, linewidth=18, solid_capstyle="butt")
        return axes.plot([], [], color=colour, linewidth=7)[0]
    if series.kind == "trace":
        return axes.plot(x, y, ".-" if len(x) <= 200 else "-", color=colour, lw=0.9, markersize=4)[
            0
        ]
    steps = series.kind == "steps"
    return axes.plot(
        x,
        y,
        "--" if series.dashed else "-",
        color=colour,
        linewidth=1.1 if steps else 1.6,
        drawstyle="steps-post" if steps else "default",
    )[0]
