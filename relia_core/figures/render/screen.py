"""Draw a figure with Plotly. Colours are explicit, since Streamlit replaces Plotly's own."""

import base64
import html
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.axes import label_side, place, ticks
from relia_core.figures.description import Axis, Figure, Series, has_bars

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d", "autoScale2d"],
}
_GRID, _FINE_GRID = "rgba(133,139,147,0.32)", "rgba(133,139,147,0.13)"
_DAY = 86_400_000


def as_text(text: str) -> str:
    """Text that Plotly shows as it is, rather than as HTML, a formula or a template."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("{", "&#123;")


def plotly_figure(figure: Figure, indent: int = 10) -> dict[str, Any]:
    """The figure without its titles, and with the page's own background and text colour."""
    traces = [trace for series in figure.series for trace in _traces(figure, series)]
    return {
        "data": [{name: _packed(value) for name, value in one.items()} for one in traces],
        "layout": {
            "template": {},
            "xaxis": _axis(figure.x),
            "yaxis": _axis(figure.y),
            "annotations": [_label(figure, s) for s in figure.series if s.kind == "guide"],
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "showlegend": sum(trace["showlegend"] for trace in traces) > 1 or has_bars(figure),
            "margin": {"l": indent, "r": 28, "t": 30, "b": 10, "pad": 0},
            "hovermode": "closest",
            "modebar": {"orientation": "v"},
        },
    }


def axis_value(reported: float | str) -> float:
    """A place on a linear or date axis, from the way in which Plotly reports it."""
    if isinstance(reported, str):
        return float(np.datetime64(reported.replace(" ", "T"), "ms").astype(np.int64)) / _DAY
    return reported


def _packed(value: Any) -> Any:
    """An array in Plotly's binary form, which is quicker than a list and can hold NaN."""
    if not isinstance(value, np.ndarray):
        return value
    content = base64.b64encode(value.astype("<f8").tobytes()).decode()
    return {"dtype": "f8", "bdata": content, "shape": ", ".join(map(str, value.shape))}


def _placed(axis: Axis, values: Array) -> Any:
    """Dates go as text, since Plotly would move numbers into the browser's time zone."""
    if axis.scale != "date":
        return place(axis, values)
    known = np.isfinite(values)
    moments = np.round(np.where(known, values, 0) * _DAY).astype("datetime64[ms]")
    return np.where(known, np.datetime_as_string(moments), np.array(None)).tolist()


def _layout_value(axis: Axis, values: Array) -> list[Any]:
    """Plotly's layout, unlike its traces, takes the logarithm on a log axis."""
    placed = _placed(axis, values)
    if axis.scale == "date":
        return placed
    return list(map(float, np.log10(placed) if axis.scale == "log" else placed))


def _axis(axis: Axis) -> dict[str, Any]:
    layout: dict[str, Any] = {
        "title": {"text": as_text(axis.title), "standoff": 14, "font": {"size": 13.5}},
        "type": axis.scale if axis.scale in ("log", "date") else "linear",
        "range": _layout_value(axis, np.array(axis.limits)),
        "visible": axis.scale != "hidden",
        "showgrid": True,
        "gridcolor": _GRID,
        "showline": True,
        "linecolor": _GRID,
        "mirror": True,
        "zeroline": False,
        "automargin": True,
        # Otherwise each redraw measures every label, to hide those that the edge would cut.
        "ticklabeloverflow": "allow",
        "exponentformat": "power",
        "minexponent": 6,
        "separatethousands": True,
    }
    if found := ticks(axis):
        major, labels, minor = found
        layout |= {"tickvals": major.tolist(), "ticktext": list(map(as_text, labels))}
        if len(minor):
            layout["minor"] = {
                "tickvals": minor.tolist(),
                "showgrid": True,
                "gridcolor": _FINE_GRID,
            }
    return layout


def _hover(axis: Axis, letter: str, column: int) -> str:
    if axis.scale == "category":
        return ""
    value = f"{letter}|%Y-%m-%d %H:%M" if axis.scale == "date" else f"customdata[{column}]:,.4~r"
    return f"<br>{as_text(axis.title)}: %{{{value}}}"


def _traces(figure: Figure, series: Series) -> list[dict[str, Any]]:
    x_axis, y_axis, colour = figure.x, figure.y, series.colour
    if series.kind == "grid":
        return [_heat_map(figure, series)]
    on_axis = series.kind == "marks"
    y = np.full(len(series.x), y_axis.limits[0]) if on_axis else series.y
    hover = _hover(x_axis, "x", 0) + ("" if on_axis else _hover(y_axis, "y", 1))
    trace: dict[str, Any] = {
        "type": "scatter",
        "name": as_text(series.name),
        "x": _placed(x_axis, series.x),
        "y": _placed(y_axis, y),
        "customdata": np.column_stack([series.x, y]),
        "hovertemplate": f"<b>%{{fullData.name}}</b>{hover}<extra></extra>",
        "showlegend": series.in_legend and series.kind != "guide",
        "mode": "lines",
        "line": {"color": colour, "width": 2.2, "dash": "dash" if series.dashed else "solid"},
    }
    if series.labels:
        trace["text"] = list(map(as_text, series.labels))
        trace["hovertemplate"] = trace["hovertemplate"].replace("</b>", "</b><br>%{text}", 1)
    if x_axis.scale == "hidden":
        trace |= {"hoverinfo": "skip", "hovertemplate": None}
    if series.kind == "text":
        trace |= {"mode": "text", "textfont": {"size": 13}}
    elif series.kind == "trace":
        trace["line"] |= {"width": 1.3}
        if len(y) <= 200:
            trace |= {"mode": "lines+markers", "marker": {"color": colour, "size": 4}}
    elif series.kind == "bars":
        trace["line"] |= {"width": 22}
    elif series.kind == "points":
        size = 8 if len(y) <= 100 else 5
        trace |= {
            "mode": "markers",
            "marker": {"color": colour, "size": size, "symbol": series.marker},
        }
    elif on_axis:
        marker = {"color": colour, "size": 14, "symbol": "line-ns-open", "line": {"width": 1.5}}
        trace |= {"mode": "markers", "marker": marker}
    elif series.kind == "steps":
        trace["line"] |= {"shape": "hv", "width": 1.6}
    elif series.kind == "guide":
        trace["line"] |= {"width": 1.3, "dash": "dot"}
    elif series.kind == "band":
        assert series.y_upper is not None
        trace["line"] |= {"width": 0.6}
        red, green, blue = bytes.fromhex(colour[1:])
        upper = trace | {
            "y": _placed(y_axis, series.y_upper),
            "customdata": np.column_stack([series.x, series.y_upper]),
            "fill": "tonexty",
            "fillcolor": f"rgba({red},{green},{blue},0.15)",
        }
        return [trace | {"showlegend": False}, upper]
    return [trace]


def _heat_map(figure: Figure, series: Series) -> dict[str, Any]:
    lines = ((series.name, "z"), (figure.x.title, "x"), (figure.y.title, "y"))
    return {
        "type": "heatmap",
        "x": series.x,
        "y": series.y,
        "z": series.cells,
        "colorscale": "Viridis",
        "colorbar": {
            "title": {"text": as_text(series.name), "side": "right"},
            "tickformat": ",.3~r",
        },
        "hovertemplate": "<br>".join(f"{as_text(name)}: %{{{v}:,.4~r}}" for name, v in lines)
        + "<extra></extra>",
        "showlegend": False,
    }


def _label(figure: Figure, guide: Series) -> dict[str, Any]:
    from_top, from_right = label_side(figure, guide)
    return {
        "text": as_text(guide.name),
        "x": _layout_value(figure.x, guide.x[:1])[0],
        "y": _layout_value(figure.y, guide.y[:1])[0],
        "xanchor": "right" if from_right else "left",
        "yanchor": "top" if from_top else "bottom",
        "xshift": -3 if from_right else 3,
        "showarrow": False,
        "font": {"size": 13},
    }
