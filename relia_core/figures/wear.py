"""The figures of the remaining-life page."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import special

from relia_core.arrays import Array, spread_indices
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.model import WearModel
from relia_core.degradation.outlook import UnitForecast, failure_level
from relia_core.degradation.threshold import Threshold
from relia_core.figures.description import (
    BLUE,
    GREEN,
    GREY,
    MOST_POINTS,
    RED,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.figures.sample_axis import padded
from relia_core.figures.state_timeline import CALM, PALETTE
from relia_core.formatting import level, short, with_unit
from relia_core.monitoring.states import IN_CONTROL

FORECAST, _PAST = "#8E6BC9", "#C9AE91"
STARTING = "Starting case"
_CENTURY = 36500


def colours_of_states(states: tuple[str, ...]) -> dict[str, str]:
    """Single stresses before their combinations, as on the monitor page."""
    active = sorted(
        (name for name in states if name != IN_CONTROL), key=lambda n: (n.count("+"), n.casefold())
    )
    return {IN_CONTROL: CALM} | {
        name: PALETTE[place % len(PALETTE)] for place, name in enumerate(active)
    }


def wear_plot(
    model: WearModel,
    unit: int,
    threshold: Threshold | None,
    now: UnitForecast | None,
    start: UnitForecast | None = None,
) -> Figure:
    """The unit's readings by state, and the fan of its wear up to failure."""
    data = model.data
    rows = np.flatnonzero(data.unit == unit)
    rows = np.union1d(rows[spread_indices(len(rows), MOST_POINTS)], rows[data.wild[rows]])
    time, reading, wild = data.time[rows], data.reading(data.level[rows]), data.wild[rows]
    series = [] if threshold else [_failed_paths(data)]
    series.append(
        Series("trace", "Readings", time[~wild], reading[~wild], colour=GREY, in_legend=False)
    )
    fans = [*_fan(start, is_now=False), *_fan(now, is_now=True)]
    series += fans
    colours = colours_of_states(data.states)
    for state, name in enumerate(data.states):
        if (own := (data.state[rows] == state) & ~wild).any():
            label = clipped(name) if len(data.states) > 1 else "Readings"
            series.append(Series("points", label, time[own], reading[own], colour=colours[name]))
    if wild.any():
        series.append(
            Series("points", "Wild reading", time[wild], reading[wild], colour=RED, marker="x")
        )
    x = Axis(
        with_unit("Age", data.time_unit), padded(np.concatenate([time, *(one.x for one in fans)]))
    )
    failure = float(data.reading(failure_level(model, threshold, unit)))
    label = f"Threshold {short(failure)} {data.wear_unit}".strip() if threshold else "Usual failure"
    series.append(Series("guide", label, np.array(x.limits), np.full(2, failure), colour=RED))
    heights = np.concatenate([one.y for one in series])
    low, high = padded(heights[~np.isnan(heights)])
    y = Axis(with_unit(clipped(data.title), data.wear_unit), (low, high + 0.06 * (high - low)))
    if data.day is not None and 2 < np.ptp(x.limits) < _CENTURY:
        born = data.day[rows[0]] - time[0]
        x = Axis("Date", (born + x.limits[0], born + x.limits[1]), "date")
        series = [replace(one, x=born + one.x) for one in series]
    return Figure("Wear and forecast", x, y, tuple(series))


def _fan(forecast: UnitForecast | None, *, is_now: bool) -> list[Series]:
    """The median path, and for the case on show its interval too."""
    if forecast is None:
        return []
    data, (levels, times) = forecast.model.data, forecast.fan
    age, median = data.time[data.last[forecast.unit]], times[-1, 1]
    # Beyond a few medians an open-ended interval would squeeze the rest of the plot.
    farthest = 4 * max(median if np.isfinite(median) else 0, age, data.interval)
    ages, heights = age + np.minimum(times, farthest), data.reading(levels)
    if not is_now:
        return [Series("line", STARTING, ages[:, 1], heights, colour=GREY, dashed=True)]
    line = Series("line", "Median", ages[:, 1], heights, colour=FORECAST)
    if np.isnan(ages).any():
        return [line]
    steps = np.unique(ages)
    low, high = (np.interp(steps, ages[:, side], heights) for side in (2, 0))
    name = f"{level(forecast.asked.confidence)} interval"
    return [Series("band", name, steps, low, high, FORECAST), line]


def _failed_paths(data: WearData) -> Series:
    """Some of the units that ran to failure, smoothed, as one line with breaks."""
    units = np.flatnonzero(data.ended)
    blocks = Blocks.at(data, data.last[units[spread_indices(len(units), 12)]])
    time, heights = (
        np.where(blocks.count > 0, values, np.nan).T.ravel()
        for values in (blocks.time, data.reading(blocks.level))
    )
    return Series("trace", "Units that failed", time, heights, colour=_PAST)


def survival_plot(
    title: str,
    time: Array,
    curves: Mapping[str, Array],
    unit: str,
    colours: Mapping[str, str] | None = None,
) -> Figure:
    """Reliability against further time. A grey curve is dashed, as the case to compare with."""
    colours = colours or {STARTING: GREY}
    series = [
        Series(
            "line",
            clipped(name),
            time,
            100 * curve,
            colour=colours.get(name, FORECAST),
            dashed=colours.get(name) == GREY,
        )
        for name, curve in curves.items()
    ]
    x = Axis(with_unit("Further running", unit), (0, float(time[-1])))
    return Figure(title, x, Axis("Chance of still working (%)", (0, 102)), tuple(series))


def track_plot(ages: Array, lives: Array, confidence: float, unit: str) -> Figure:
    """The forecast age at failure, as it stood after each inspection."""
    ends = ages[:, None] + np.minimum(lives, 5 * np.median(lives[:, 1]) + lives[:, 1:2])
    ends = np.where(np.isfinite(ends), ends, np.nan)
    series = (
        Series("band", f"{level(confidence)} interval", ages, ends[:, 0], ends[:, 2], FORECAST),
        Series("trace", "Median", ages, ends[:, 1], colour=FORECAST),
    )
    x = Axis(with_unit("Age at the inspection", unit), padded(ages))
    y = Axis(
        with_unit("Forecast age at failure", unit),
        padded(np.append(ends[np.isfinite(ends)], ages[-1])),
    )
    return Figure("The forecast at each inspection", x, y, series)


def threshold_map(
    axes: Mapping[str, Array], life: Array, present: tuple[float, float], unit: str
) -> Figure:
    """Mean remaining life over two state boundaries."""
    across, up = axes.values()
    x, y = (
        Axis(
            clipped(title, 44),
            (1.5 * values[0] - 0.5 * values[1], 1.5 * values[-1] - 0.5 * values[-2]),
        )
        for title, values in axes.items()
    )
    series = (
        Series("grid", with_unit("Mean life left", unit), across, up, cells=life, in_legend=False),
        Series(
            "points",
            "The sliders",
            np.array(present[:1]),
            np.array(present[1:]),
            colour=RED,
            marker="diamond",
        ),
    )
    return Figure("Life left over two state boundaries", x, y, series)


def steps_plot(scores: Array) -> Figure:
    """The steps of wear against the fitted process, both as normal deviates."""
    drawn = spread_indices(len(scores), MOST_POINTS)
    expected = special.ndtri((drawn + 0.5) / len(scores))
    ends = np.array(padded(np.append(expected, scores[drawn])))
    series = (
        Series("line", "A perfect fit", ends, ends, colour=GREY, dashed=True),
        Series("points", "Steps of wear", expected, scores[drawn], colour=BLUE),
    )
    x, y = (
        Axis(f"{side} (standard deviations)", (ends[0], ends[1]))
        for side in ("Expected", "Observed")
    )
    return Figure("Check of the fit", x, y, series)


def shock_plot(step: float, curves: Mapping[str, Array]) -> Figure:
    """Reliability, which falls only at the steps."""
    size = max(int((curve > 1e-3).sum()) for curve in curves.values()) + 2
    series = tuple(
        Series(
            "steps", name, step * np.arange(len(curve[:size])), 100 * curve[:size], colour=colour
        )
        for (name, curve), colour in zip(curves.items(), (BLUE, GREEN), strict=False)
    )
    return Figure(
        "Wear with stress shocks",
        Axis("Age", (0, step * size)),
        Axis("Chance of still working (%)", (0, 102)),
        series,
    )
